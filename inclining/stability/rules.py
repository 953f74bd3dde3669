"""Applying a rule set's limits to a processed trial."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from inclining.model.notice import Notice, note, warning
from inclining.model.result import Check, Heel, Method, Result
from inclining.model.rule_set import ErrorLimit, Limits, RuleSet, WorstConditionLimit
from inclining.model.trial import Draught, Freeboard, Trial, WorstCondition
from inclining.stability.statistics import centred

_KINDS: Mapping[str, tuple[Literal["min", "max"], Literal["", "m", "mm", "deg", "percent", "m/s"]]] = {
    "wind": ("max", "m/s"),
    "initial_list": ("max", "deg"),
    "trim": ("max", "percent"),
    "waterline_stations": ("min", ""),
    "missing_loads": ("max", "percent"),
    "surplus_loads": ("max", "percent"),
    "instruments": ("min", ""),
    "shifts": ("min", ""),
    "shifts_set_aside": ("max", ""),
    "heel_min": ("min", "deg"),
    "heel_max": ("max", "deg"),
    "deflection": ("min", "mm"),
    "h_min": ("min", "m"),
    "h_scatter": ("max", "m"),
    "h_relative_error": ("max", "percent"),
    "h_error": ("max", "m"),
    "worst_condition_error": ("max", "m"),
    "displacement_change": ("max", "percent"),
    "x_g_change": ("max", "percent"),
}

SURVEY_VERDICT = ("displacement_change", "x_g_change")
"""The checks of a lightweight survey whose failure calls for a new inclining."""

ROUNDING = 1e-9
"""A value that equals its limit passes, though floating point may leave it this far beyond."""


def judge(result: Result) -> tuple[Check, ...]:
    """Return every check of the rule set that applies: to an inclining, or to a lightweight survey."""
    limits, heel, lightship = result.rules.limits, result.solution.heel, result.lightship.displacement
    common = (
        *check_trim(limits, result.trial, result.method, result.solution.surface.trim),
        *_stations(result),
        *_loads(result),
    )
    if heel is None:
        return (*common, *_change(result))
    return (
        *_conditions(result),
        *common,
        *_experiment(result, heel),
        *check(limits, "h_min", heel.h),
        *_scatter(limits, heel),
        *check_error(limits, heel.error, heel.h, lightship, result.trial.worst_condition),
    )


def reduces_h(rules: RuleSet, checks: Iterable[Check]) -> bool:
    """Return True if the rule set wants h − ε carried forward, because an accuracy check failed."""
    return any(each.passed is False and each.id in rules.reduce_h_on for each in checks)


def must_reincline(rules: RuleSet, checks: Iterable[Check]) -> bool | None:
    """Return a lightweight survey's verdict, or None without limits or an approved lightship to judge by."""
    outcomes = {each.id: each.passed for each in checks}
    wanted = [outcomes.get(name) for name in SURVEY_VERDICT if getattr(rules.limits, name)]
    if False in wanted:
        return True
    return False if wanted and None not in wanted else None


def verdict_doubts(result: Result) -> Iterator[Notice]:
    """Yield a warning for each limit of a lightweight survey that lies within the change's 95 % interval."""
    approved, widths = result.trial.approved, result.uncertainty.lightship
    if approved is None:
        return
    doubts = {
        "displacement_change": 100 * widths["displacement"] / approved.displacement,
        "x_g_change": 100 * widths["x_g"] / result.trial.vessel.L,
    }
    for made in result.checks:
        if made.id not in doubts or made.value is None or made.limit is None:
            continue
        if abs(made.value - made.limit) < doubts[made.id]:
            name = note(f"rules.check.{made.id}")
            yield warning(
                "rules.verdict_in_doubt", name=name, value=made.value, doubt=doubts[made.id], limit=made.limit
            )


def check(limits: Limits, name: str, value: float | None) -> Iterator[Check]:
    """Yield the named check, whose limit is one number, if the rule set has it."""
    if clause := getattr(limits, name):
        yield _compare(limits, name, value, clause.limit)


def check_trim(limits: Limits, trial: Trial, method: Method, trim: float) -> Iterator[Check]:
    """Yield the check of a trim in metres. It has no limit where the hydrostatics are for that trim."""
    tabulated = [point.trim for point in trial.hydrostatics.points]
    allowed_for = min(tabulated) <= trim <= max(tabulated) if method == "table" else method != "power-law"
    for made in check(limits, "trim", _percent(abs(trim), trial.vessel.L)):
        yield replace(made, passed=True, limit=None) if allowed_for else made


def check_error(
    limits: Limits, error: float | None, h: float, lightship: float, worst: WorstCondition | None
) -> Iterator[Check]:
    """Yield the checks of the error ε of h, both in metres; `lightship` is in tonnes."""
    yield from check(limits, "h_relative_error", None if error is None else _percent(error, h))
    if limits.h_error:
        yield _compare(limits, "h_error", error, _allowed_error(limits.h_error, h))
    if limits.worst_condition_error:
        value = (
            error * lightship / worst.displacement if worst and error is not None and lightship > 0 else None
        )
        allowed = _allowed_in_service(limits.worst_condition_error, worst) if worst else None
        yield _compare(limits, "worst_condition_error", value, allowed)


def _allowed_error(limit: ErrorLimit, h: float) -> float:
    return min(bound.constant + bound.per_h * h for bound in limit.least_of)


def _allowed_in_service(limit: WorstConditionLimit, worst: WorstCondition) -> float:
    return max(limit.floor, min(limit.per_h * worst.h, limit.per_lever * worst.max_lever))


def _conditions(result: Result) -> Iterator[Check]:
    limits, conditions, waterline = result.rules.limits, result.trial.conditions, result.waterline
    yield from check(limits, "wind", conditions.wind if conditions else None)
    initial_list = abs(math.degrees(waterline.list_angle)) if waterline.list_marks else None
    yield from check(limits, "initial_list", initial_list)


def _stations(result: Result) -> Iterator[Check]:
    limits, survey = result.rules.limits, result.trial.survey
    if stations := limits.waterline_stations:
        count, needed = _stations_a_side([*survey.freeboards, *survey.draughts]), stations.limit
        marks = _stations_a_side(survey.draughts)
        if count < needed and stations.draught_marks and marks >= min(stations.draught_marks, count or 1):
            count, needed = marks, stations.draught_marks
        yield _compare(limits, "waterline_stations", count, needed)


def _stations_a_side(rows: Sequence[Freeboard | Draught]) -> int:
    """Return the number of stations read, on the side that has fewer."""
    port = {row.x for row in rows if row.port is not None}
    starboard = {row.x for row in rows if row.starboard is not None}
    return min(len(port), len(starboard))


def _loads(result: Result) -> Iterator[Check]:
    limits, loads, lightship = result.rules.limits, result.trial.loads, result.lightship.displacement
    tanks = loads.tanks if limits.surplus_loads and limits.surplus_loads.with_tanks else ()
    for name, items in (("missing_loads", loads.missing), ("surplus_loads", loads.surplus + tanks)):
        yield from check(limits, name, _percent(math.fsum(item.mass for item in items), lightship))


def _experiment(result: Result, heel: Heel) -> Iterator[Check]:
    limits, working = result.rules.limits, _working_instruments(heel)
    yield from check(limits, "instruments", len(working))
    if shifts := limits.shifts:
        straight = shifts.if_straight
        needed = straight.limit if straight and _is_straight(heel, straight.tolerance) else shifts.limit
        yield _compare(limits, "shifts", len(heel.counted), needed)
    yield from check(limits, "shifts_set_aside", len(heel.shifts) - len(heel.counted))
    lesser, greater = sorted(_sides(heel))
    yield from check(limits, "heel_min", math.degrees(math.atan(lesser)))
    yield from check(limits, "heel_max", math.degrees(math.atan(greater)))
    # From the ship's heel, so that one reading missed at the extreme does not shorten the deflection.
    instruments = [result.trial.experiment.instruments[index] for index in working]
    lengths = [each.length for each in instruments if each.length and each.kind != "inclinometer"]
    yield from check(limits, "deflection", 1000 * min(lengths) * lesser if lengths else None)


def _working_instruments(heel: Heel) -> list[int]:
    """Return the instruments read in most of the shifts that count: a few stray readings check nothing."""
    return [
        index
        for index in range(len(heel.instruments))
        if 2 * sum(shift.tangents[index] is not None for shift in heel.counted) > len(heel.counted)
    ]


def _sides(heel: Heel) -> tuple[float, float]:
    """Return the greatest tan θ to port and to starboard of the first position, in the shifts that count."""
    reached = [
        heel.positions[step].tangent or 0.0 for shift in heel.counted for step in (shift.start, shift.end)
    ]
    return abs(min(0.0, *reached)), max(0.0, *reached)


def _is_straight(heel: Heel, tolerance: float) -> bool:
    """Say whether every position is within `tolerance`, in % of the greatest tan θ, of the fitted line."""
    read = [place for place in heel.positions if place.tangent is not None]
    offsets = [(place.tangent or 0.0) - heel.line.slope * place.heeling_moment for place in read]
    furthest = abs(centred(offsets, [place.run for place in read])).max()
    return bool(furthest <= tolerance / 100 * max(_sides(heel)))


def _scatter(limits: Limits, heel: Heel) -> Iterator[Check]:
    if limits.h_scatter:
        furthest = allowed = None
        if heel.deviation is not None:
            furthest = max(abs(shift.h - heel.h_shifts) for shift in heel.counted if shift.h is not None)
            allowed = limits.h_scatter.limit * heel.deviation
        yield _compare(limits, "h_scatter", furthest, allowed)


def _change(result: Result) -> Iterator[Check]:
    approved, found = result.trial.approved, result.lightship
    displacement = x_g = None
    if approved:
        displacement = _percent(abs(found.displacement - approved.displacement), approved.displacement)
        x_g = _percent(abs(found.x_g - approved.x_g), result.trial.vessel.L)
    yield from check(result.rules.limits, "displacement_change", displacement)
    yield from check(result.rules.limits, "x_g_change", x_g)


def _percent(part: float, whole: float) -> float | None:
    """Return None for a whole that cannot be, since a negative share would pass any upper limit."""
    return 100 * part / whole if whole > 0 else None


def _compare(limits: Limits, name: str, value: float | None, limit: float | None) -> Check:
    clause, (bound, unit) = getattr(limits, name), _KINDS[name]
    passed = None
    if value is not None and limit is not None:
        passed = bool((limit - value if bound == "max" else value - limit) >= -ROUNDING)
    return Check(name, passed, value, limit, bound, unit, dict(clause.source), clause.mark)
