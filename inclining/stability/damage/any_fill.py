"""Cases of damage for a table of limits, which must hold whatever the breached tanks contain.

An empty tank takes in the most water. But a ship that loses liquid from low down is left with a higher G, and
that can be worse. So each case is also worked with its tanks filled, at the same displacement and G.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from inclining.geometry.solid import upright
from inclining.geometry.triangles import Y
from inclining.stability.damage.verdict import Progress, WorkedCase, work_cases
from inclining.stability.floating import Afloat
from inclining.stability.inside.spaces import Compartment
from inclining.stability.inside.tanks import TankLoad
from inclining.stability.result import DamagePlan
from inclining.stability.ship import Ship

_EVERY_SET = 3  # of so many breached tanks, every combination is filled


def work_any_fill(
    ship: Ship, intact: Afloat, plan: DamagePlan, tick: Progress | None = None
) -> list[WorkedCase]:
    """Return the cases of a ship whose tanks are not named: with them empty, and with them filled."""
    empty, heeled = work_cases(ship, intact, plan, tick), intact.shaped
    worked, deadweight = list(empty), float(heeled.weight[0]) - ship.light.weight.displacement
    for each in empty if deadweight > 0 else ():
        tanks = [_to_the_waterline(part, heeled.plane) for part in each.flooded.open if part.kind == "tank"]
        for loads in _sets([load for load in tanks if load.share > 0]):
            fits = min(1.0, deadweight / sum(load.mass for load in loads))
            held = tuple(replace(load, share=fits * load.share) for load in loads)
            filled = replace(intact, heeled=replace(heeled, tanks=held))
            worked += work_cases(ship, filled, replace(plan, cases=(each.flooded.case,)))
    return worked


def _to_the_waterline(tank: Compartment, plane: tuple[float, float]) -> TankLoad:
    """Liquid above the waterline does her no good, so its loss does no harm."""
    return TankLoad(tank, min(1.0, float(upright(tank.solid, *plane).volume[0]) / tank.solid.volume))


def _sets(loads: Sequence[TankLoad]) -> Iterator[tuple[TankLoad, ...]]:
    """Yield which tanks to fill. Of many: all, and those on the centreline, whose loss eases no list."""
    if len(loads) <= _EVERY_SET:
        for count in range(1, len(loads) + 1):
            yield from combinations(loads, count)
        return
    yield tuple(loads)
    central = tuple(load for load in loads if load.tank.solid.low[Y] < 0 < load.tank.solid.high[Y])
    if 0 < len(central) < len(loads):
        yield central
