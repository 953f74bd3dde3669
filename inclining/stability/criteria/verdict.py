"""Each criterion's outcome over the band, and what to measure if the band lies across its limit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from inclining.hydrostatics.what_to_tape import next_to_tape
from inclining.model.criteria import Requirement
from inclining.model.notice import Notice, note
from inclining.model.result import NORMAL_95, Array
from inclining.stability.band import Band
from inclining.stability.criteria.checks import CriterionChecks, Measure
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import ConditionData, Duty
from inclining.stability.curves import NO_OPENING, Curves
from inclining.stability.lightship import has_trial
from inclining.stability.result import Criterion, Outcome

_ADVISED = ("unlike", "draughts", "density", "readings", "weights", "loads", "cross_curves")
# A value on the curve still informs when these are not known; one that lacks a moment would mislead.
_SHORTEN_THE_CURVE = ("lacks.openings", "lacks.flooding_angle", "lacks.deck_angle", "lacks.bilge_angle")
_OF_THE_LIMIT = ("lacks.crane_heel", "lacks.wave_height", "lacks.lifting_waters")


def judge(
    band: Band, setting: ConditionData, rules: Sequence[Requirement] | None = None
) -> tuple[tuple[Criterion, ...], list[Notice]]:
    """Return every criterion that applies, and what was assumed or allowed in checking them.

    `rules` are the intact criteria of the setting's set, unless others are given for a damaged ship's band.
    """
    curves, slopes = judged_curves(band, setting, rules)
    checker, checks = CriterionChecks(curves, setting, rules), []
    for index, measure in checker.measures.items():
        check = _criterion(measure)
        if check.outcome == "cannot tell" and not check.missing_data and index in slopes:
            shares = _shares(slopes[index], band.error_sources)
            check = replace(check, advice=advice(shares, _for_shape(setting)))
        checks.append(check)
    return tuple(checks), list(checker.notices())


def judged_curves(
    band: Band, setting: ConditionData, rules: Sequence[Requirement] | None = None
) -> tuple[Curves, dict[int, Array]]:
    """Return the ships on which the criteria must hold, the best first; and the errors' effect on margins.

    They are the band's edges, and for each criterion the two ships at 95 % along the mix of errors that
    moves it most, which the edges miss when it hangs on the curve's slope.
    """
    if not band.errors.any():
        return Curves(band.best[None]), {}
    nearby = CriterionChecks(Curves(np.vstack([band.best, band.best + band.errors])), setting, rules)
    slopes = {index: _slope(measure) for index, measure in nearby.measures.items()}
    mixes = np.array([slope / (np.linalg.norm(slope) or 1.0) for slope in slopes.values()])
    steps = NORMAL_95 * mixes.reshape(len(slopes), len(band.errors)) @ band.errors
    return Curves(np.vstack([band.best, band.edges(), band.best - steps, band.best + steps])), slopes


def _criterion(measure: Measure) -> Criterion:
    """Judge one measure over all rows, and give the figures of the first, to its worse side."""
    rule, margins = measure.rule, worse_side(measure)
    outcome = outcome_of(margins.min(), margins.max(), measure.missing_data)
    missing_data = measure.missing_data if outcome == "not checked" else ()
    if measure.unsure and margins.min() < 0:
        outcome = "not checked" if measure.missing_data else "cannot tell"
        missing_data = (*measure.unsure, *(n for n in measure.missing_data if n not in measure.unsure))
    port = len(margins)
    is_port = (not measure.applies[port], measure.margin[port] + 1e-9) < (
        not measure.applies[0],
        measure.margin[0],
    )
    own = port if is_port else 0
    check = Criterion(
        rule,
        outcome,
        None if np.isnan(measure.limit[own]) else float(measure.limit[own]),
        missing_data=missing_data,
        capsizes=bool(measure.capsizes[own]),
        side=-1 if is_port else 1,
        clauses=measure.clauses,
    )
    lacks = {datum.id for datum in measure.missing_data} if outcome == "not checked" else set()
    is_of_openings = rule.measure == "clearance" or (rule.measure == "angle" and rule.end == ("flooding",))
    if rule.measure == "clearance" and measure.value[own] > NO_OPENING / 2:
        return check
    if check.capsizes or lacks - {*_SHORTEN_THE_CURVE, *_OF_THE_LIMIT} or (is_of_openings and lacks):
        return replace(check, limit=None) if rule.measure == "dynamic_moment" else check
    check = replace(
        check,
        value=float(measure.value[own]),
        span=(float(measure.start[own]), float(measure.end[own])) if rule.end else None,
        reach=float(measure.reach[own]) if rule.measure == "dynamic_moment" else None,
        working=tuple(on_curve(step, own) for step in measure.working),
    )
    if check.limit is None:
        return check
    margin = float(measure.margin[own])
    reach = [margin, *margins[np.isfinite(margins)].tolist()]
    return replace(check, margin=margin, band=(min(reach), max(reach)))


def on_curve(step: Notice, curve: int) -> Notice:
    """Return a step of the working with the figures of one curve."""
    figures = {
        name: float(value[curve] if value.ndim else value)
        for name, value in step.values.items()
        if isinstance(value, np.ndarray)
    }
    return replace(step, values={**step.values, **figures})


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
        source: float(np.sum(slope[np.array(error_sources) == source] ** 2))
        for source in dict.fromkeys(error_sources)
    }


def _for_shape(setting: ConditionData) -> Notice | str:
    trial = setting.trial
    if (taping := next_to_tape(trial)) is None:
        return "offsets"
    # Breadths are taped at a surveyed waterline.
    return "breadths" if has_trial(trial) and not trial.survey.breadths else taping


def advice(variances: Mapping[str, float], for_hull: Notice | str) -> Notice:
    """Name the measurement that attacks the largest source of error; `for_hull`, if that is the hull."""
    source = max(variances, key=lambda name: variances[name], default="hydrostatics")
    total = sum(variances.values())
    share = variances[source] / total if total else 1.0
    if source == "hydrostatics":
        if isinstance(for_hull, Notice):
            return replace(for_hull, values={**for_hull.values, "share": share})
        source = for_hull
    elif source not in _ADVISED:
        source = "other"
    return note(f"stability.advice.{source}", share=share)


def unchecked(duty: Duty, why: Notice, rules: Sequence[Requirement] | None = None) -> Iterator[Criterion]:
    """Yield the criteria of a condition that has no curve, less those for curves of a special shape."""
    for rule in duty.criteria.criteria if rules is None else rules:
        if binding(rule, duty) and not any(s.relaxed or "between_peaks" in s.above for s in rule.when):
            yield Criterion(rule, "not checked", None, missing_data=(why,))
