"""The highest z_g that passes, and the cross curves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple

import numpy as np

from inclining.model.criteria import Criteria
from inclining.model.loading import Loading
from inclining.model.trial import Trial
from inclining.stability.band import Band
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.heeling import ConditionData
from inclining.stability.criteria.verdict import worse_side
from inclining.stability.curves import GZ, HEELS, Z_G, Curves, H
from inclining.stability.levers import SIN, Heeled
from inclining.stability.result import CrossCurve, LimitingKG, LoadedCondition
from inclining.stability.ship import Ship

# A lower G is not always better, since she rolls harder; so heights are scanned, and not bisected.
_HEIGHTS, _SCANS = 20, 3
_CROSS_HEELS = (5, 10, 15, 20, 30, 40, 50, 60, 70)
_DRAUGHTS = 7  # at the most, within the range of the conditions


def find_limiting_kg(criteria: Criteria, heeled: Heeled, band: Band, setting: ConditionData) -> LimitingKG:
    """Return the highest z_g, free surfaces included, at which the band's weak edges fail no check."""
    best, weakest, correction = band.best, band.edges()[:2], heeled.free_surface / heeled.weight[0]
    own = best[Z_G] + correction
    low, high, governs = 0.0, own + best[H], None
    for scan in range(_SCANS):
        heights = np.linspace(low, high, _HEIGHTS)
        rows, rise = np.repeat(weakest, _HEIGHTS, axis=0), np.tile(heights - own, 2)
        rows[:, GZ] -= rise[:, None] * SIN
        rows[:, H] -= rise
        rows[:, Z_G] += rise
        measures = CriterionChecks(criteria, Curves(rows), setting).measures
        complete = not any(measure.missing_data for measure in measures.values())
        failed = {
            name: worse_side(measure).reshape(2, -1).min(axis=0) < 0 for name, measure in measures.items()
        }
        passing = np.flatnonzero(~np.any([np.zeros(_HEIGHTS, dtype=bool), *failed.values()], axis=0))
        if not len(passing):
            if scan:  # rounding, at the very height that has just passed
                break
            return LimitingKG(None, None, max(failed, key=lambda name: failed[name].sum()), complete)
        above = min(passing[-1] + 1, _HEIGHTS - 1)
        governs = next((name for name, fails in failed.items() if fails[above]), governs)
        low, high = float(heights[passing[-1]]), float(heights[above])
    return LimitingKG(low, float(own + best[H] - low), governs, complete)


def cross_curves(
    ship: Ship, trial: Trial, criteria: Criteria, density: float, conditions: Sequence[LoadedCondition]
) -> Iterator[CrossCurve]:
    """Yield the ship on a level keel, with all passengers and no deck cargo, from light to deepest."""
    geometry, light, loading = ship.geometry, ship.light.weight, Loading(name="-")
    if geometry is None:
        return
    z_g = light.z_g  # any likely height serves, for the little that it does to the trim
    draughts = [each.surface.draught for each in conditions if each.surface]
    if empty := Heeled.of(trial, geometry, np.array(astuple(light)), density, 0.0):
        draughts.append(empty.plane[0])
    for draught in _round_draughts(min(draughts), max(draughts)) if draughts else ():
        if not geometry.best.body.low[2] < draught < geometry.depth:
            continue
        volume, x_c, z_c, r = geometry.best.body.cut(*np.array([[0.0], [draught], [0.0]])).elements[:, 0]
        weight = np.array([density * volume, x_c + trial.vessel.midships, 0.0, z_g])
        if heeled := Heeled.of(trial, geometry, weight, density, 0.0):
            kn = np.interp(_CROSS_HEELS, HEELS, heeled.attitude(weight[None]).kn[0])
            setting = ConditionData(trial, loading, density, geometry, draught, 0.0)
            limiting_kg = find_limiting_kg(criteria, heeled, Band.of(ship, heeled), setting)
            levers = dict(zip(_CROSS_HEELS, kn.tolist(), strict=True))
            yield CrossCurve(draught, float(weight[0]), float(z_c + r), levers, limiting_kg)


def _round_draughts(least: float, most: float) -> list[float]:
    least, most = 0.95 * least, 1.05 * most
    decade = 10.0 ** math.floor(math.log10((most - least) / _DRAUGHTS))
    step = next(n * decade for n in (1, 2, 5, 10) if (most - least) / (n * decade) <= _DRAUGHTS)
    return [round(n * step, 9) for n in range(max(math.floor(least / step), 1), math.ceil(most / step) + 1)]
