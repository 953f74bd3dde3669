"""The ship on a level keel at round draughts: her cross curves and her limiting KG."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple

import numpy as np

from inclining.model.criteria import Criteria
from inclining.model.loading import Loading
from inclining.model.trial import Trial
from inclining.stability.criteria.limiting_kg import find_limiting_kg
from inclining.stability.criteria.setting import Duty
from inclining.stability.curves import HEELS
from inclining.stability.damage.any_fill import work_any_fill
from inclining.stability.damage.verdict import Progress, with_damage
from inclining.stability.floating import float_condition
from inclining.stability.levers import Heeled
from inclining.stability.result import CrossCurve, DamagePlan, LoadedCondition, LoadedWeight
from inclining.stability.ship import Ship

_CROSS_HEELS = (5, 10, 15, 20, 30, 40, 50, 60, 70)
DRAUGHTS = 7  # at the most, within the range of the conditions


def cross_curves(
    ship: Ship,
    trial: Trial,
    criteria: Criteria,
    density: float,
    conditions: Sequence[LoadedCondition],
    plan: DamagePlan,
    tick: Progress | None = None,
) -> Iterator[CrossCurve]:
    """Yield the ship on a level keel, with all passengers and no deck cargo, from light to deepest."""
    geometry, light = ship.geometry, ship.light.weight
    loading = Loading(name="-", passengers=trial.particulars.passengers if trial.particulars else None)
    if geometry is None:
        return
    z_g = light.z_g  # any likely height serves, for the little that it does to the trim
    draughts = [each.surface.draught for each in conditions if each.surface]
    if empty := Heeled.of(trial, geometry, np.array(astuple(light)), density, 0.0):
        draughts.append(empty.plane[0])
    for draught in round_draughts(min(draughts), max(draughts)) if draughts else ():
        if not geometry.best.body.low[2] < draught < geometry.depth:
            continue
        volume, x_c, z_c, r = geometry.best.body.cut(*np.array([[0.0], [draught], [0.0]])).elements[:, 0]
        weight = LoadedWeight(float(density * volume), float(x_c + trial.vessel.midships), 0.0, z_g)
        loaded = LoadedCondition(loading, density, weight, 0.0)
        afloat = float_condition(ship, Duty(trial, criteria, loading), loaded)
        if afloat and isinstance(afloat.heeled, Heeled):
            kn = np.interp(_CROSS_HEELS, HEELS, afloat.heeled.attitude(afloat.heeled.weight[None]).kn[0])
            limiting_kg = find_limiting_kg(afloat.with_twins, afloat.setting)
            limiting_kg = with_damage(limiting_kg, afloat, work_any_fill(ship, afloat, plan, tick))
            levers = dict(zip(_CROSS_HEELS, kn.tolist(), strict=True))
            yield CrossCurve(draught, weight.displacement, float(z_c + r), levers, limiting_kg)


def round_draughts(least: float, most: float, count: int = DRAUGHTS) -> list[float]:
    """Return round draughts that reach a little beyond both, in at most `count` steps between them."""
    least, most = 0.95 * least, 1.05 * most
    decade = 10.0 ** math.floor(math.log10((most - least) / count))
    step = next(n * decade for n in (1, 2, 5, 10) if (most - least) / (n * decade) <= count)
    return [round(n * step, 9) for n in range(max(math.floor(least / step), 1), math.ceil(most / step) + 1)]
