"""The limiting KG: how high the centre of gravity may lie."""

from collections.abc import Sequence

import numpy as np

from inclining.model.criteria import Requirement
from inclining.model.result import Array
from inclining.stability.band import Band
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.setting import ConditionData
from inclining.stability.criteria.verdict import worse_side
from inclining.stability.curves import DISPLACEMENT, GZ, Z_G, Curves, H
from inclining.stability.levers import SIN
from inclining.stability.result import LimitingKG

# A lower G is not always better, since she rolls harder; so heights are scanned, and not bisected.
_HEIGHTS, _SCANS = 20, 3


def find_limiting_kg(
    band: Band,
    setting: ConditionData,
    rules: Sequence[Requirement] | None = None,
    highest: float | None = None,
) -> LimitingKG:
    """Return the limiting KG: the highest centre of gravity that passes every criterion.

    It includes the free-surface correction, and must pass at the unfavourable edges of the 95 % band of GZ.
    Metres above the baseline. `rules` are as for `judge`. The search ends at `highest`, or at the metacentre.
    """
    best, weakest = band.best, band.edges()[:2]
    own = best[Z_G] + setting.free_surface / best[DISPLACEMENT]
    low, high, governs = 0.0, own + best[H] if highest is None else highest, None
    for scan in range(_SCANS):
        heights = np.linspace(low, high, _HEIGHTS)
        measures = CriterionChecks(raised(weakest, heights - own), setting, rules).measures.values()
        complete = not any(measure.missing_data for measure in measures)
        failed = [(each.rule, worse_side(each).reshape(2, -1).min(axis=0) < 0) for each in measures]
        passing = np.flatnonzero(~np.any([np.zeros(_HEIGHTS, dtype=bool), *(f for _, f in failed)], axis=0))
        if not len(passing):
            if scan:  # rounding, at the very height that has just passed
                break
            return LimitingKG(None, None, max(failed, key=lambda each: each[1].sum())[0], complete)
        above = min(passing[-1] + 1, _HEIGHTS - 1)
        governs = next((rule for rule, fails in failed if fails[above]), governs)
        low, high = float(heights[passing[-1]]), float(heights[above])
    return LimitingKG(low, float(own + best[H] - low), governs, complete)


def raised(rows: Array, rises: Array) -> Curves:
    """Return the curves of each row with G raised by each of these heights in turn."""
    rise, rows = np.tile(rises, len(rows)), np.repeat(rows, len(rises), axis=0)
    rows[:, GZ] -= rise[:, None] * SIN
    rows[:, H] -= rise
    rows[:, Z_G] += rise
    return Curves(rows)
