"""Applying a rule set's limits to a processed trial."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from inclining.experiment.conversion import change_checks, predict
from inclining.experiment.statistics import centred
from inclining.hydrostatics.given import stated_trim
from inclining.hydrostatics.table.column import FEWEST_ROWS
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Check, Heel, Method, Result
from inclining.model.rule_set import ChangeLimit, Clause, ErrorLimit, Limits, RuleSet, WorstConditionLimit
from inclining.model.trial import Draught, Experiment, Freeboard, Trial, WorstCondition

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

_SAME_TRIM = 0.001  # of L: a table for a trim this near the ship's is for her actual trim
_BALLAST = re.compile(r"балласт|ballast|\b(бц|wbt?)\b", re.IGNORECASE)


def judge(result: Result) -> tuple[Check, ...]:
    """Return every check of the rule set that applies: to an inclining, or to a lightweight survey."""
    limits, heel, lightship = result.rules.limits, result.solution.heel, result.lightship.displacement
    common = (
        *check_trim(limits, result.trial, result.method, result.solution.buoyancy.trim),
        *_stations(result),
        *_loads(result),
    )
    if heel is None:
        return (*common, *_change(result), *_conversion(result))
    return (
        *_conditions(result),
        *common,
        *check_experiment(limits, result.trial.experiment, heel),
        *check_height(limits, heel, lightship, result.trial.worst_condition),
    )


def _conversion(result: Result) -> Iterator[Check]:
    """Yield, as failed, each change in the weight list that calls for an inclining and not a weighing."""
    prediction, clause = predict(result.trial), result.rules.conversion
    for each in change_checks(prediction, result.trial.vessel.length, result.rules) if prediction else ():
        if clause and each.limits and each.requirement == "inclining":
            unit: Literal["", "m"] = "" if each.name == "displacement" else "m"
            source = dict(clause.source)
            yield Check(
                f"conversion_{each.name}",
                False,
                each.change,
                max(each.limits),
                "max",
                unit,
                source,
                clause.mark,
            )


def reduces_h(rules: RuleSet, checks: Iterable[Check]) -> bool:
    """Return True if the rule set wants h − ε carried forward, because an accuracy check failed."""
    return any(each.passed is False and each.id in rules.reduce_h_on for each in checks)


def must_reincline(result: Result) -> bool | None:
    """Return a lightweight survey's verdict, or None without limits or an approved lightship to judge by.

    The inclining is waived only if the whole 95 % interval of each change is inside its limit.
    """
    outcomes = {each.id: each.passed for each in result.checks}
    wanted = [outcomes.get(name) for name in SURVEY_VERDICT if getattr(result.rules.limits, name)]
    if False in wanted or any(_across_the_limit(result)):
        return True
    return False if wanted and None not in wanted else None


def verdict_warnings(result: Result) -> Iterator[Notice]:
    """Yield a warning for each limit of a lightweight survey that lies within the change's 95 % interval."""
    for made, width in _across_the_limit(result):
        name = note(f"rules.check.{made.id}")
        yield warning("rules.verdict_in_doubt", name=name, value=made.value, doubt=width, limit=made.limit)
    if result.solution.heel is None and result.change and result.change.reincline is False:
        yield assumption("rules.z_g_untested")


def _across_the_limit(result: Result) -> Iterator[tuple[Check, float]]:
    """Yield each such check, with the half-width of its change in per cent."""
    approved, widths = result.trial.approved, result.uncertainty.lightship
    if approved is None:
        return
    shares = {
        "displacement_change": 100 * widths.get("displacement", 0.0) / approved.displacement,
        "x_g_change": 100 * widths.get("x_g", 0.0) / (result.trial.vessel.length or math.inf),
    }
    for made in result.checks:
        gap = math.inf if made.value is None or made.limit is None else abs(made.value - made.limit)
        if gap < shares.get(made.id, 0.0):
            yield made, shares[made.id]


def check(limits: Limits, name: str, value: float | None, missing_data: str = "") -> Iterator[Check]:
    """Yield the named check, whose limit is one number, if the rule set has it.

    `lacks` names the phrase that says why, should there be no value.
    """
    if clause := getattr(limits, name):
        yield _compare(clause, name, value, clause.limit, missing_data)


def check_trim(limits: Limits, trial: Trial, method: Method, trim: float | None) -> Iterator[Check]:
    """Yield the check of a trim in metres. It has no limit where the hydrostatics are for that trim."""
    hull, length = trial.hydrostatics, trial.vessel.length
    if trim is None or length is None:
        yield from check(limits, "trim", None, "trim")
        return
    allowed_for, away = method != "power-law", abs(trim)
    if method == "given":
        allowed_for = hull.at_waterline is not None or stated_trim(hull.points[0]) is not None
    elif method == "table":
        rows = Counter(point.trim for point in hull.points)
        columns = [tabulated for tabulated, count in rows.items() if count >= FEWEST_ROWS]
        nearest = min(max(trim, min(columns)), max(columns))
        allowed_for = abs(trim - nearest) <= (_SAME_TRIM * length if nearest else 0.0)
        away = max(away, abs(trim - nearest))  # a table for the opposite trim is worse than a level one
    for made in check(limits, "trim", _percent(away, length)):
        yield replace(made, passed=True, limit=None) if allowed_for else made


def check_height(
    limits: Limits, heel: Heel, lightship: float | None, worst: WorstCondition | None
) -> Iterator[Check]:
    """Yield the checks of the measured h and of its scatter."""
    yield from check(limits, "h_min", heel.h)
    if limits.h_scatter:
        furthest = allowed = None
        if heel.deviation is not None:
            furthest = max(abs(shift.h - heel.h_shifts) for shift in heel.counted if shift.h is not None)
            allowed = limits.h_scatter.limit * heel.deviation
        yield _compare(limits.h_scatter, "h_scatter", furthest, allowed, "second_shift")
    yield from check_error(limits, heel.error, heel.h, lightship, worst)


def check_error(
    limits: Limits, error: float | None, h: float, lightship: float | None, worst: WorstCondition | None
) -> Iterator[Check]:
    """Yield the checks of the error ε of h, both in metres; `lightship` is in tonnes."""
    missing_data = "second_shift" if error is None else "possible_result"
    yield from check(limits, "h_relative_error", None if error is None else _percent(error, h), missing_data)
    if limits.h_error:
        yield _compare(limits.h_error, "h_error", error, _allowed_error(limits.h_error, h), missing_data)
    if clause := limits.worst_condition_error:
        value = None
        if worst and error is not None and lightship and lightship > 0:
            value = error * lightship / worst.displacement
        allowed = _allowed_in_service(clause, worst) if worst else None
        missing_data = (
            "worst_condition" if worst is None else "lightship" if lightship is None else missing_data
        )
        yield _compare(clause, "worst_condition_error", value, allowed, missing_data)


def _allowed_error(limit: ErrorLimit, h: float) -> float:
    return min(bound.constant + bound.per_h * h for bound in limit.least_of)


def _allowed_in_service(limit: WorstConditionLimit, worst: WorstCondition) -> float:
    return max(limit.floor, min(limit.per_h * worst.h, limit.per_lever * worst.max_lever))


def _conditions(result: Result) -> Iterator[Check]:
    limits, conditions, solution = result.rules.limits, result.trial.conditions, result.solution
    yield from check(limits, "wind", conditions.wind if conditions else None, "wind")
    if solution.listing is None:
        yield from check(
            limits, "initial_list", None, "initial_list" if result.trial.vessel.breadth else "list"
        )
        return
    least = abs(solution.tan_list)
    for made in check(limits, "initial_list", math.degrees(math.atan(least))):
        # The moulded breadth gives the least list that readings near an end can mean.
        most = math.degrees(math.atan(least + solution.listing.slack))
        in_doubt = made.passed and made.limit is not None and most > made.limit + ROUNDING
        yield replace(made, passed=None, missing_data=note("rules.lacks.list_breadth")) if in_doubt else made


def _stations(result: Result) -> Iterator[Check]:
    limits, survey = result.rules.limits, result.trial.survey
    if not (survey.freeboards or survey.draughts):
        yield from check(limits, "waterline_stations", None, "survey")
    elif stations := limits.waterline_stations:
        count, needed = _stations_a_side([*survey.freeboards, *survey.draughts]), stations.limit
        marks = _stations_a_side(survey.draughts)
        if count < needed and stations.draught_marks and marks >= min(stations.draught_marks, count or 1):
            count, needed = marks, stations.draught_marks
        yield _compare(stations, "waterline_stations", count, needed)


def _stations_a_side(rows: Sequence[Freeboard | Draught]) -> int:
    """Return the number of stations read, on the side that has fewer."""
    port = {row.x for row in rows if row.port is not None}
    starboard = {row.x for row in rows if row.starboard is not None}
    return min(len(port), len(starboard))


def _loads(result: Result) -> Iterator[Check]:
    limits, loads, lightship = result.rules.limits, result.trial.loads, result.lightship.displacement
    clause = limits.surplus_loads
    tanks = loads.tanks if clause and clause.with_tanks else ()
    tanks = tuple(
        tank for tank in tanks if (clause and clause.with_ballast) or not _BALLAST.search(tank.name)
    )
    # A whole trial that lists no loads has none; a partial record may just not say.
    is_silent = result.method == "given" and not any(rows for _, rows in loads.tables.items())
    for name, items in (("missing_loads", loads.missing), ("surplus_loads", loads.surplus + tanks)):
        if lightship is None or is_silent:
            yield from check(limits, name, None, "loads" if is_silent else "lightship")
        else:
            yield from check(limits, name, _percent(math.fsum(item.mass for item in items), lightship))


def check_experiment(limits: Limits, experiment: Experiment, heel: Heel) -> Iterator[Check]:
    """Yield the checks of the instruments, the shifts and the heel."""
    working = [experiment.instruments[index] for index in _working_instruments(heel)]
    yield from check(limits, "instruments", len(working))
    if shifts := limits.shifts:
        straight = shifts.if_straight
        needed = straight.limit if straight and _is_straight(heel, straight.tolerance) else shifts.limit
        yield _compare(shifts, "shifts", len(heel.counted), needed)
    yield from check(limits, "shifts_set_aside", _set_aside(experiment, heel))
    lesser, greater = sorted(heel_to_sides(heel))
    yield from check(limits, "heel_min", lesser)
    yield from check(limits, "heel_max", greater)
    # From the ship's heel, so that one reading missed at the extreme does not shorten the deflection.
    lengths = [each.length for each in working if each.length and each.kind in ("pendulum", "u-tube")]
    deflection = 1000 * min(lengths) * min(_sides(heel)) if lengths else None
    yield from check(limits, "deflection", deflection, "deflection")


def heel_to_sides(heel: Heel) -> tuple[float, float]:
    """Return the greatest heel to port and to starboard of the first position, in degrees."""
    port, starboard = (math.degrees(math.atan(tangent)) for tangent in _sides(heel))
    return port, starboard


def _set_aside(experiment: Experiment, heel: Heel) -> int:
    """Count the shifts set aside. Taking a weight back in order to repeat its shift is no measurement."""
    count, undone = len(heel.shifts) - len(heel.counted), None
    for first, second in pairwise(heel.shifts):
        by_hand = all(experiment.steps[shift.end].set_aside for shift in (first, second))
        start, end = heel.positions[first.start].moment, heel.positions[second.end].moment
        if by_hand and first is not undone and abs(end - start) < ROUNDING * abs(first.moment):
            count, undone = count - 1, second
    return count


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


def _change(result: Result) -> Iterator[Check]:
    approved, found, length = result.trial.approved, result.solution.lightship, result.trial.vessel.length
    changes: dict[str, float | None] = dict.fromkeys(SURVEY_VERDICT)
    if approved and found.displacement:
        gain = found.displacement - approved.displacement
        changes["displacement_change"] = _percent(abs(gain), approved.displacement)
    if approved and approved.x_g is not None and found.x_g is not None and length:
        changes["x_g_change"] = _percent(abs(found.x_g - approved.x_g), length)
    for name, value in changes.items():
        if clause := getattr(result.rules.limits, name):
            clause, limit = (
                _for_a_sister(clause, length) if approved and approved.sister else (clause, clause.limit)
            )
            missing_data = "approved" if approved is None else "length" if length is None else "x_g"
            yield _compare(clause, name, value, limit, missing_data)


def _for_a_sister(usual: ChangeLimit, length: float | None) -> tuple[Clause, float | None]:
    clause = usual.sister or usual
    if usual.sister and (long := usual.sister.long_ships):
        ends = ([long.beyond, long.reached_at], [clause.limit, long.limit])
        return clause, float(np.interp(length, *ends)) if length else None
    return clause, clause.limit


def _percent(part: float, whole: float) -> float | None:
    """Return None for a whole that cannot be, since a negative share would pass any upper limit."""
    return 100 * part / whole if whole > 0 else None


def _compare(
    clause: Clause, name: str, value: float | None, limit: float | None, missing_data: str = ""
) -> Check:
    bound, unit = _KINDS[name]
    made = Check(name, None, value, limit, bound, unit, dict(clause.source), clause.mark)
    if value is None or limit is None:
        return replace(made, missing_data=note(f"rules.lacks.{missing_data}") if missing_data else None)
    return replace(made, passed=bool((limit - value if bound == "max" else value - limit) >= -ROUNDING))
