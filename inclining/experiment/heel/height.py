"""The metacentric height from the positions: shift by shift, and by least squares."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median, stdev

from inclining.experiment.heel.readings import positions
from inclining.experiment.statistics import centred, student
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.model.result import FittedLine, Heel, InstrumentResult, Position, Shift
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Experiment

# A shift under this fraction of the usual moment divides noise by noise, and would swamp the mean.
_SMALL_SHIFT = 0.1
# Below these a moment (t·m) or a tangent is the rounding of the arithmetic, not a change.
_NO_MOMENT = 1e-9
_NO_HEEL = 1e-12


def metacentric_height(moment: float, displacement: float, tan_heel: float) -> float | None:
    """Return h = ΔM / (D·Δtan θ) in metres, for t·m and tonnes; None if the ship did not heel."""
    return moment / (displacement * tan_heel) if abs(tan_heel) > _NO_HEEL else None


def find_heel(experiment: Experiment, displacement: float, tan_list: float, rules: RuleSet) -> Heel:
    """Work the experiment through to h, with ε = t·√(Σ(h_i − h)² / (n(n − 1))) over the shifts."""
    places = positions(experiment, tan_list)
    shifts = _without_small(list(_shifts(experiment, places, displacement)))
    if rules.drop_worst_shift:
        shifts = _without_worst(shifts)
    heights = [shift.h for shift in shifts if shift.set_aside is None and shift.h is not None]
    line = _line(places, [place.tangent for place in places], displacement)
    if not heights or line is None or line.h is None:
        raise InputError([note("trial.no_usable_shift", ("experiment", "steps"))])
    deviation = t = error = None
    if len(heights) > 1:
        deviation, t = stdev(heights), student(rules.confidence, len(heights) - 1)
        error = t * deviation / math.sqrt(len(heights))
    return Heel(
        positions=places,
        shifts=tuple(shifts),
        instruments=tuple(
            _instrument(index, places, shifts, displacement) for index in range(len(experiment.instruments))
        ),
        h_shifts=fmean(heights),
        line=line,
        h=line.h if rules.adopt == "line" else fmean(heights),
        deviation=deviation,
        student=t,
        error=error,
    )


def _shifts(experiment: Experiment, places: Sequence[Position], displacement: float) -> Iterator[Shift]:
    """Pair each position with the last one before it that has a usable reading."""
    usable = [index for index, place in enumerate(places) if place.tangent is not None]
    for start, end in pairwise(usable):
        before, after = places[start], places[end]
        changes = tuple(
            None if a is None or b is None else b - a
            for a, b in zip(before.used_tangents, after.used_tangents, strict=True)
        )
        known = [change for change in changes if change is not None]
        if not known or abs(after.moment - before.moment) < _NO_MOMENT:
            continue
        moment = after.heeling_moment - before.heeling_moment
        h = metacentric_height(moment, displacement, fmean(known))
        reasons = [step.set_aside for step in experiment.steps[start + 1 : end + 1] if step.set_aside]
        set_aside: Notice | None = None
        if reasons:
            set_aside = note("trial.shift_set_aside", reason=tuple(reasons))
        elif h is None:
            set_aside = note("trial.shift_without_heel")
        yield Shift(start, end, moment, changes, fmean(known), h, set_aside)


def _without_small(shifts: list[Shift]) -> list[Shift]:
    least = _SMALL_SHIFT * median(abs(shift.moment) for shift in shifts) if shifts else 0.0
    small = note("trial.shift_too_small", fraction=_SMALL_SHIFT)
    return [replace(s, set_aside=s.set_aside or small) if abs(s.moment) < least else s for s in shifts]


def _without_worst(shifts: list[Shift]) -> list[Shift]:
    """Set aside the one shift furthest from the mean, if it lies beyond two standard deviations."""
    heights = {n: s.h for n, s in enumerate(shifts) if s.set_aside is None and s.h is not None}
    if len(heights) < 3:
        return shifts
    mean, limit = fmean(heights.values()), 2 * stdev(heights.values())
    worst = max(heights, key=lambda n: abs(heights[n] - mean))
    gap = abs(heights[worst] - mean)
    if gap <= limit or math.isclose(heights[worst], mean):
        return shifts
    reason = note("trial.shift_beyond_two_sigma", gap=gap, limit=limit)
    return [replace(shift, set_aside=reason) if n == worst else shift for n, shift in enumerate(shifts)]


def _line(
    places: Sequence[Position], tangents: Sequence[float | None], displacement: float
) -> FittedLine | None:
    """Fit tan θ on the moment, which is the better known of the two. Each run has its own zero."""
    points = [(p.run, p.heeling_moment, t) for p, t in zip(places, tangents, strict=True) if t is not None]
    if not points:
        return None
    runs, moments, heels = zip(*points, strict=True)
    spread = centred(moments, runs)
    if abs(spread).max() < _NO_MOMENT:
        return None
    slope = float(spread @ centred(heels, runs) / (spread @ spread))
    intercept = fmean(heel - slope * moment for run, moment, heel in points if run == runs[0])
    reach = float(abs(spread).max())
    return FittedLine(slope, intercept, metacentric_height(reach, displacement, slope * reach))


def _instrument(
    index: int, places: Sequence[Position], shifts: Sequence[Shift], displacement: float
) -> InstrumentResult:
    heights = [
        h
        for shift in shifts
        if shift.set_aside is None
        and (h := metacentric_height(shift.moment, displacement, shift.tangents[index] or 0.0)) is not None
    ]
    line = _line(places, [place.used_tangents[index] for place in places], displacement)
    return InstrumentResult(fmean(heights) if heights else None, line)
