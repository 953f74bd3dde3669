"""The free surfaces that a rule prescribes, beyond those that a condition really has."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from inclining.geometry.triangles import X, Y
from inclining.model.criteria import FreeSurfaceRule
from inclining.stability.inside.spaces import Compartment
from inclining.stability.inside.tanks import TankLoad, greatest_free_surface

_MIRRORED = 0.15  # of a tank's size: two whose bounds mirror one another so closely are a pair


def prescribed_surfaces(
    rule: FreeSurfaceRule, tanks: Sequence[Compartment], loads: Sequence[TankLoad]
) -> Iterator[tuple[tuple[str, ...], float]]:
    """Yield the names of tanks, and the moment in t·m that the rule adds for them.

    A nominally full cargo tank is taken a little slack. For each liquid that is used up or gathered under
    way, the worst tank or pair of tanks is taken as slack whatever it holds (Maritime Register, part IV,
    1.4.7.1 and 1.4.7.3). A tank of unstated use is taken for one of those.
    """
    for load in loads:
        if load.liquid is None and load.share and (moment := when_full(rule, load.tank)):
            yield (load.name,), moment
    liquids = defaultdict(list)
    for tank in tanks if rule.consumables else ():
        if tank.given.use in (None, "stores", "waste"):
            liquids[tank.given.density, tank.given.use == "waste"].append(tank)
    for alike in liquids.values():
        greatest = {tank.name: greatest_free_surface(tank) for tank in alike}
        sets = [
            tuple(other.name for other in alike if other is tank or _are_a_pair(tank, other))
            for tank in alike
        ]
        worst = max(sets, key=lambda names: sum(map(greatest.__getitem__, names)))
        actual = sum(load.free_surface_moment for load in loads if load.name in greatest)
        if (more := sum(map(greatest.__getitem__, worst)) - actual) > 1e-6 * max(greatest.values()):
            yield worst, more


def when_full(rule: FreeSurfaceRule | None, tank: Compartment) -> float:
    """Return the free-surface moment, t·m, that the rule gives a tank that is nominally full."""
    if rule and rule.full and tank.given.use == "cargo":
        return TankLoad(tank, rule.full / 100).moment_at(math.radians(rule.full_heel))
    return 0.0


def _are_a_pair(one: Compartment, other: Compartment) -> bool:
    own, theirs = one.solid, other.solid
    size = own.high - own.low
    abreast = min(own.high[X], theirs.high[X]) - max(own.low[X], theirs.low[X]) > size[X] / 2
    return bool(
        abreast and abs(own.low[Y] + own.high[Y] + theirs.low[Y] + theirs.high[Y]) < 2 * _MIRRORED * size[Y]
    )
