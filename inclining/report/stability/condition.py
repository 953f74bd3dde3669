"""A condition's page: its loads, how she floats, the curve and the criteria."""

from collections.abc import Mapping, Sequence

import numpy as np

from inclining.document.blocks import Block, Charts, Content, Figure, Paragraph, Row, Table
from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.criteria import Requirement
from inclining.model.loading import People, Stowed
from inclining.model.notice import Level
from inclining.report.fitting import fitted
from inclining.report.parts import figure, mass_digits, row
from inclining.report.stability import verdict
from inclining.report.stability.charts import static_chart
from inclining.report.stability.names import with_unit
from inclining.stability.criteria.measures import MOST_RATIO
from inclining.stability.result import Criterion, LoadedCondition, LoadedWeight, RightingCurve, Stability

DIGITS = {"": 2, "m": 3, "deg": 1, "m·rad": 4, "kN·m": 1}
_BETWEEN = ("area", "residual_area", "area_ratio", "dynamic_moment")
_MOST_DIGITS = 8
_SIGNS = {"min": "≥", "max": "≤"}
_TABLED = np.array([0.0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70])


def sized(stability: Stability, wording: Wording) -> Wording:
    return wording.sized(stability.lightship.displacement)


def condition_blocks(
    stability: Stability, condition: LoadedCondition, wording: Wording
) -> dict[str, list[Block]]:
    """Return a page's parts by name, in order: verdict, loads, floating, chart, checks, notes."""
    wording, levers = sized(stability, wording), condition.levers
    parts: dict[str, list[Block]] = {
        "verdict": [verdict.of_condition(stability, condition, wording)],
        "loads": [_loads(stability, condition, wording)],
        "floating": [_floating(condition, wording)] if condition.h is not None else [],
        "chart": [Charts((static_chart(levers, stability.criteria, wording),), in_workbook=True)]
        if levers
        else [],
        "checks": [checks_table(stability, condition.checks, wording)]
        if condition.h is not None and condition.checks
        else [],
        "notes": _notes(condition, wording),
    }
    return {name: fitted(blocks, wording) for name, blocks in parts.items()}


def source_numbers(stability: Stability, lang: str) -> dict[tuple[str, str], int]:
    """Number the sources of the limits, each with its mark."""
    clauses = (check.rule for each in stability.conditions for check in each.all_checks)
    distinct = dict.fromkeys((clause.source[lang], clause.mark) for clause in clauses)
    return {source: number for number, source in enumerate(distinct, 1)}


def _loads(stability: Stability, condition: LoadedCondition, wording: Wording) -> Table:
    digits, vessel = mass_digits(stability.lightship.displacement), stability.trial.vessel
    loading = condition.loading

    def cells(name: Text | str, part: LoadedWeight | Stowed | People, moment: float | None) -> list[Content]:
        mass, x, y, z = (
            (part.displacement, part.x_g, part.y_g, part.z_g)
            if isinstance(part, LoadedWeight)
            else (part.mass, vessel.file_x(part.x), part.y, part.z)
        )
        moments = (Figure(mass * arm, digits) for arm in (x, z))
        surface = "" if moment is None else Figure(moment, digits)
        return [name, Figure(mass, digits), *map(figure, (x, y, z)), *moments, surface]

    solid: list[tuple[Text | str, LoadedWeight | Stowed | People]] = [
        (wording("stability.lightship"), stability.lightship),
        *(
            (wording("stability.people", name=each.name, count=int(each.count)), each)
            for each in loading.people
        ),
        *((load.name, load) for load in loading.loads),
        *((wording("stability.on_hook", name=load.name), load) for load in loading.hook),
        *((wording(f"stability.ice.{ice.name}"), ice) for ice in condition.ice),
    ]
    rows = [
        *(row(*cells(name, part, None)) for name, part in solid),
        *(row(*cells(tank.name, tank, free_surface_moment(tank))) for tank in loading.tanks),
        *(
            row(
                *cells(
                    wording("spaces.filled", name=load.name, share=load.share), tank, tank.free_surface_moment
                )
            )
            for load, tank in zip(condition.tanks, condition.tank_rows, strict=True)
        ),
        row(*cells(wording("stability.total"), condition.weight, condition.free_surface), style="total"),
    ]
    columns = ("load", "mass", "x", "y", "z", "mx", "mz", "surface")
    header = tuple(wording(f"stability.column.{name}") for name in columns)
    return Table(header, tuple(rows), widths=(5.2, 1.7, 1.7, 1.5, 1.5, 1.9, 1.8, 2.0))


def _floating(condition: LoadedCondition, wording: Wording) -> Table:
    """Return the figures in one row under their names, which keeps the condition to a page."""
    surface, levers = condition.surface, condition.levers
    cells = {
        "fore": figure(surface.fore if surface else None),
        "aft": figure(surface.aft if surface else None),
        "list": figure(condition.list, 2),
        "z_g_corrected": figure(condition.z_g_corrected),
        "h": figure(condition.h),
        "h_doubt": figure(condition.h_uncertainty),
    }
    if levers and condition.limiting_kg:
        cells["deck_angle"] = figure(levers.deck_angle, 1)
        cells["flooding_angle"] = figure(levers.flooding_angle, 1)
        cells["ceiling"] = figure(condition.limiting_kg.z_g)
    return Table(tuple(wording(f"stability.column.{name}") for name in cells), (row(*cells.values()),))


def levers_table(levers: RightingCurve, title: Text, wording: Wording) -> Table:
    """Return GZ, its half-width and its area, to the worse side."""
    lines = {"gz": levers.lever, "gz_doubt": levers.half_width, "area": levers.area}
    rows = (
        row(wording(f"stability.column.{name}"), *map(figure, read(_TABLED, levers.side).tolist()))
        for name, read in lines.items()
    )
    return Table((wording("stability.chart.heel"), *(f"{heel:.0f}" for heel in _TABLED)), tuple(rows), title)


def checks_table(stability: Stability, checks: Sequence[Criterion], wording: Wording) -> Table:
    columns = ("check", "value", "", "limit", "margin", "least", "outcome", "source")
    header = tuple(name and wording(f"criteria.column.{name}") for name in columns)
    numbers = source_numbers(stability, wording.lang)
    rows = tuple(_check(check, numbers, wording) for check in checks)
    return Table(header, rows, widths=(6.2, 1.8, 0.5, 1.5, 1.6, 1.7, 2.9, 1.8))


def _check(check: Criterion, numbers: Mapping[tuple[str, str], int], wording: Wording) -> Row:
    digits = DIGITS[check.unit]
    # A margin that decides the outcome never prints as zero.
    deciding = abs(check.band[0]) if check.band else 0.0
    while deciding > 10.0**-_MOST_DIGITS and not round(deciding, digits):
        digits += 1
    name = with_unit(check.rule, wording)
    rule = check.rule
    if check.span and rule.measure in _BETWEEN and not _is_as_named(rule, check.span):
        name = wording("criteria.between", name=name, start=check.span[0], end=check.span[1])
    if check.stage and check.stage < 1:
        name = wording("spaces.at_stage", name=name, share=check.stage)
    is_capped = not check.unit and (check.value or 0.0) >= MOST_RATIO
    return row(
        name,
        f"≥ {MOST_RATIO:.0f}" if is_capped else figure(check.value, digits),
        "" if check.limit is None else _SIGNS[check.bound],
        figure(check.limit, digits),
        *(
            figure(None if is_capped else margin, digits, signed=True)
            for margin in (check.margin, check.band[0] if check.band else None)
        ),
        verdict.outcome(check.outcome, wording),
        f"[{numbers[check.rule.source[wording.lang], check.rule.mark]}]",
        style="failed" if check.outcome == "fails" else "plain",
    )


def _is_as_named(rule: Requirement, span: tuple[float, float]) -> bool:
    """Whether a plain area ran between the angles that its name gives."""
    return rule.measure == "area" and not rule.title and "peak" not in rule.end and span[1] in rule.end


def _notes(condition: LoadedCondition, wording: Wording) -> list[Block]:
    """Return the curve's main figures, and what was assumed or is out of range."""
    facts = [wording("stability.working.density", value=condition.density)]
    if levers := condition.levers:
        facts.append(wording("stability.working.peak", value=levers.peak, angle=levers.peak_angle))
        if levers.vanishing_angle is not None:
            facts.append(wording("stability.working.vanishing", value=levers.vanishing_angle))
    facts += [
        wording("stability.working.given", name=m.name, value=m.moment) for m in condition.loading.moments
    ]
    said = {level: [wording.say(n) for n in condition.notices if n.level is level] for level in Level}
    small = [wording("stability.band_columns")] * (condition.h is not None)
    small += [join("; ", facts) + ".", *said[Level.ASSUMPTION]]
    warned = [Paragraph(join(" ", said[Level.WARNING]), "warning")] if said[Level.WARNING] else []
    return [Paragraph(join(" ", small), "small"), *warned]
