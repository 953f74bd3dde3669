"""The ice that a condition carries as an overload (Maritime Register, part IV, 2.4.5 and 2.4.6)."""

from collections.abc import Iterator

from inclining.model.loading import Icing, Stowed
from inclining.model.notice import Notice, assumption
from inclining.stability.criteria.setting import Duty, joined
from inclining.stability.profile import SideArea
from inclining.stability.ship import Ship

_DECK, _SIDE = 0.030, 0.015  # t/m², for a set that has no allowance of its own


def ice_loads(ship: Ship, duty: Duty, density: float) -> tuple[Stowed, ...]:
    """Return the ice on the open decks and on the windage. Their names are keys of the wording."""
    if not duty.loading.ice:
        return ()
    vessel, rule, icing = duty.trial.vessel, duty.criteria.ice, duty.service.icing or Icing()
    depth = ship.geometry.depth if ship.geometry else vessel.depth or 0.0
    # A box's draught is less than hers, and so leaves more of her side to the ice.
    least = ship.light.weight.displacement / (density * vessel.L * vessel.B)
    side = SideArea(vessel.L * max(depth - least, 0.0), (depth + least) / 2)
    parts = [ship.geometry.profile.parted(least, 0.0)[1] if ship.geometry else side]
    parts += [SideArea(part.area, part.z) for part in duty.trial.hull.windage]
    parts += [SideArea(load.side_area, load.z) for load in duty.loading.loads if load.side_area]
    sail, share = joined(parts), icing.share or 1.0
    deck_z = icing.deck_z or max(depth, *(part.z for part in parts))
    on_deck = share * (rule.deck if rule else _DECK) * (icing.deck_area or vessel.L * vessel.B)
    on_side = share * (rule.side if rule else _SIDE) * sail.area
    return (
        Stowed(name="deck", mass=on_deck, x=vessel.midships, y=0.0, z=deck_z),
        Stowed(name="side", mass=on_side, x=vessel.midships, y=0.0, z=sail.z),
    )


def ice_notices(duty: Duty) -> Iterator[Notice]:
    """Yield what was assumed of the ice."""
    icing = duty.service.icing or Icing()
    if duty.loading.ice and not duty.criteria.ice:
        yield assumption("criteria.ice_borrowed")
    if duty.loading.ice and not (icing.deck_area and icing.deck_z):
        yield assumption("criteria.ice_decks")
