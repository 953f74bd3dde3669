"""Each criterion's outcome over the band, and what to measure if the band lies across its limit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from inclining.model.criteria import Criteria
from inclining.model.notice import Notice, note
from inclining.model.result import NORMAL_95, Array
from inclining.model.trial import Trial
from inclining.stability.band import Band
from inclining.stability.criteria.checks import (
    CONDITIONAL,
    CriterionChecks,
    Measure,
    bound_of,
    limits_for,
    unit_of,
)
from inclining.stability.criteria.heeling import ConditionData
from inclining.stability.curves import Curves
from inclining.stability.lightship import has_trial
from inclining.stability.result import Criterion, Outcome

_OF_OPENINGS = ("flooding_angle", "flooding_margin", "residual_clearance")
_ADVISED = ("unlike", "draughts", "density", "readings", "weights", "loads")


def judge(
    criteria: Criteria, band: Band, setting: ConditionData
) -> tuple[tuple[Criterion, ...], list[Notice]]:
    """Return every criterion that applies, and what was assumed or allowed in checking them.

    Each is measured on the band's edges, and on the two ships at 95 % along the mix of errors that
    moves it most, which the edges miss when it hangs on the curve's slope.
    """
    nearby = CriterionChecks(
        criteria, Curves(np.vstack([band.best, band.best + band.errors])), setting
    ).measures
    slopes = {name: _slope(measure) for name, measure in nearby.items()}
    mixes = np.array([slope / (np.linalg.norm(slope) or 1.0) for slope in slopes.values()])
    steps = NORMAL_95 * mixes.reshape(len(slopes), len(band.errors)) @ band.errors
    rows = np.vstack([band.best, band.edges(), band.best - steps, band.best + steps])
    checker, checks = CriterionChecks(criteria, Curves(rows), setting), []
    for name, measure in checker.measures.items():
        if measure.applies.any():
            check = _criterion(name, checker, setting.trial)
            if check.outcome == "cannot tell":
                shares = _shares(slopes[name], band.error_sources)
                check = replace(check, advice=advice(shares, _for_shape(setting)))
            checks.append(check)
    return tuple(checks), list(checker.notices())


def _criterion(name: str, checker: CriterionChecks, trial: Trial) -> Criterion:
    """Judge one measure over all rows, and give the figures of the first, to its worse side."""
    measure = checker.measures[name]
    margins = worse_side(measure)
    outcome = outcome_of(margins.min(), margins.max(), measure.missing_data)
    own = min((0, len(margins)), key=lambda n: (not measure.applies[n], measure.margin[n]))
    missing_data = measure.missing_data if outcome == "not checked" else ()
    limit, capsizes = float(measure.limit[own]), bool(checker.capsizes(name)[own])
    check = Criterion(
        name, outcome, bound_of(name), unit_of(name), checker.limits[name], limit, missing_data=missing_data
    )
    # A value on the curve still informs when the openings are unknown; one that lacks a moment would mislead.
    no_moment = any(lack.id != "lacks.openings" for lack in missing_data)
    if capsizes or no_moment or (name in _OF_OPENINGS and not trial.hull.openings):
        return replace(check, capsizes=capsizes)
    margin = float(measure.margin[own])
    reach = [margin, *margins[np.isfinite(margins)].tolist()]
    return replace(check, value=float(measure.value[own]), margin=margin, band=(min(reach), max(reach)))


def worse_side(measure: Measure) -> Array:
    """Return each row's lesser margin; infinite where the limit does not apply."""
    return np.asarray(np.where(measure.applies, measure.margin, np.inf).reshape(2, -1).min(axis=0))


def _slope(measure: Measure) -> Array:
    """Return what each error does to the margin, on the side where the best row is worse."""
    margins = min(measure.margin.reshape(2, -1), key=lambda side: side[0])
    return np.asarray(margins[1:] - margins[0])


def outcome_of(least: float, most: float, missing_data: Sequence[Notice] = ()) -> Outcome:
    """Judge the margins at the two ends of a band."""
    if most < 0:
        return "fails"
    return "not checked" if missing_data else "meets" if least >= 0 else "cannot tell"


def _shares(slope: Array, error_sources: Sequence[str]) -> dict[str, float]:
    return {
        cause: float(np.sum(slope[np.array(error_sources) == cause] ** 2))
        for cause in dict.fromkeys(error_sources)
    }


def _for_shape(setting: ConditionData) -> str:
    trial = setting.trial
    if not setting.geometry.recovered or trial.hydrostatics.offsets:
        return "offsets"
    # Breadths are taped at a surveyed waterline.
    return "breadths" if has_trial(trial) and not trial.survey.breadths else "sections"


def advice(variances: Mapping[str, float], for_hull: str) -> Notice:
    """Name the measurement that attacks the largest cause of doubt; `for_hull`, if that is the hull."""
    cause = max(variances, key=lambda name: variances[name], default="hydrostatics")
    total = sum(variances.values())
    share = variances[cause] / total if total else 1.0
    if cause == "hydrostatics":
        cause = for_hull
    elif cause not in _ADVISED:
        cause = "other"
    return note(f"stability.advice.{cause}", share=share)


def unchecked(criteria: Criteria, trial: Trial, why: Notice) -> Iterator[Criterion]:
    """Yield the criteria of a condition that has no curve."""
    for name, rule in limits_for(criteria, trial).items():
        if name not in CONDITIONAL:
            yield Criterion(
                name, "not checked", bound_of(name), unit_of(name), rule, None, missing_data=(why,)
            )
