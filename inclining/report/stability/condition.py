"""A condition's page: its loads, how she floats, the curve and the criteria."""

from collections.abc import Mapping

import numpy as np

from inclining.document.blocks import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    RED,
    VIOLET,
    Block,
    Chart,
    Charts,
    Content,
    Figure,
    Paragraph,
    Row,
    Series,
    Table,
)
from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.loading import Stowed
from inclining.model.notice import Level
from inclining.report.fitting import fitted
from inclining.report.parts import figure, mass_digits, row
from inclining.report.stability import verdict
from inclining.stability.result import Criterion, LoadedCondition, LoadedWeight, RightingCurve, Stability

_DIGITS = {"": 2, "m": 3, "deg": 1, "m·rad": 4}
_MOST_DIGITS = 8
_SIGNS = {"min": "≥", "max": "≤"}
_LEAST_HEEL = 28  # degrees that the chart always shows
_TABLED = np.array([0.0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70])
_COLOURS = {"crowding": RED, "wind": GREEN, "turning": VIOLET, "steady": GREEN, "gust": AMBER}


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
        "floating": [_floating(condition, wording)] if condition.surface else [],
        "chart": [Charts((_chart(levers, wording),), in_workbook=True)] if levers else [],
        "checks": [_checks(stability, condition, wording)] if condition.surface and condition.checks else [],
        "notes": _notes(condition, wording),
    }
    return {name: fitted(blocks, wording) for name, blocks in parts.items()}


def source_numbers(stability: Stability, lang: str) -> dict[tuple[str, str], int]:
    """Number the sources of the limits, each with its mark."""
    clauses = (check.clause for condition in stability.conditions for check in condition.checks)
    distinct = dict.fromkeys((clause.source[lang], clause.mark) for clause in clauses)
    return {source: number for number, source in enumerate(distinct, 1)}


def _loads(stability: Stability, condition: LoadedCondition, wording: Wording) -> Table:
    digits, vessel = mass_digits(stability.lightship.displacement), stability.trial.vessel
    loading = condition.loading

    def cells(name: Text | str, part: LoadedWeight | Stowed, moment: float | None) -> list[Content]:
        mass, x, y, z = (
            (part.mass, vessel.file_x(part.x), part.y, part.z)
            if isinstance(part, Stowed)
            else (part.displacement, part.x_g, part.y_g, part.z_g)
        )
        places = map(figure, (x, y, z))
        return [
            name,
            Figure(mass, digits),
            *places,
            Figure(mass * z, digits),
            "" if moment is None else Figure(moment, digits),
        ]

    rows = [
        row(*cells(wording("stability.lightship"), stability.lightship, None)),
        *(row(*cells(load.name, load, None)) for load in loading.loads),
        *(row(*cells(tank.name, tank, free_surface_moment(tank))) for tank in loading.tanks),
        row(*cells(wording("stability.total"), condition.weight, condition.free_surface), style="total"),
    ]
    header = tuple(
        wording(f"stability.column.{name}") for name in ("load", "mass", "x", "y", "z", "mz", "surface")
    )
    return Table(header, tuple(rows), widths=(5.4, 1.9, 1.8, 1.8, 1.8, 2.0, 2.3))


def _floating(condition: LoadedCondition, wording: Wording) -> Table:
    """Return the figures in one row under their names, which keeps the condition to a page."""
    surface, levers = condition.surface, condition.levers
    assert surface is not None
    cells = {
        "fore": figure(surface.fore),
        "aft": figure(surface.aft),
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


def _chart(levers: RightingCurve, wording: Wording) -> Chart:
    heels = np.arange(0.0, 88.0, 0.5)
    # A broad, shallow ship's curve plunges once it has vanished, and would flatten the part that matters.
    lost = (heels > max(levers.peak_angle, _LEAST_HEEL)) & (
        levers.lever(heels, levers.side) < -levers.peak / 3
    )
    heels = heels[: lost.argmax() + 1] if lost.any() else heels
    last = heels[-1]
    gz, uncertainty = levers.lever(heels, levers.side), levers.half_width(heels, levers.side)
    x, top = tuple(heels.tolist()), max(levers.peak, 0.0)
    lower, upper = (tuple(edge.tolist()) for edge in (gz - uncertainty, gz + uncertainty))
    series = [
        Series(x, lower, "band", wording("stability.chart.band"), BLUE, upper),
        Series(x, tuple(gz.tolist()), "line", wording("stability.chart.gz"), BLUE),
    ]
    for name, lever in levers.heeling.items():
        label = wording(f"stability.chart.{name}", lever=lever)
        series.append(Series.through([(0, lever), (last, lever)], "dashed", _COLOURS[name], label))
    for name, style in (("deck_angle", "thin"), ("flooding_angle", "chain")):
        if (angle := getattr(levers, name)) is not None and angle <= last:
            label = wording(f"stability.chart.{name}", angle=angle, name=levers.opening or "")
            series.append(Series.through([(angle, 0), (angle, top)], style, GREY, label))  # type: ignore[arg-type]
    title = wording("stability.chart.title", side=verdict.side_name(levers.side, wording))
    return Chart(title, wording("stability.chart.heel"), wording("stability.column.gz"), tuple(series), 115.0)


def levers_table(levers: RightingCurve, title: Text, wording: Wording) -> Table:
    """Return GZ, its half-width and its area, to the worse side."""
    lines = {"gz": levers.lever, "gz_doubt": levers.half_width, "area": levers.area}
    rows = (
        row(wording(f"stability.column.{name}"), *map(figure, read(_TABLED, levers.side).tolist()))
        for name, read in lines.items()
    )
    return Table((wording("stability.chart.heel"), *(f"{heel:.0f}" for heel in _TABLED)), tuple(rows), title)


def _checks(stability: Stability, condition: LoadedCondition, wording: Wording) -> Table:
    columns = ("check", "value", "", "limit", "margin", "least", "outcome", "source")
    header = tuple(name and wording(f"criteria.column.{name}") for name in columns)
    numbers = source_numbers(stability, wording.lang)
    rows = tuple(_check(check, numbers, wording) for check in condition.checks)
    return Table(header, rows, widths=(8.0, 1.7, 0.5, 1.5, 1.6, 1.6, 2.4, 0.9))


def _check(check: Criterion, numbers: Mapping[tuple[str, str], int], wording: Wording) -> Row:
    digits = _DIGITS[check.unit]
    # A margin that decides the outcome never prints as zero.
    deciding = abs(check.band[0]) if check.band else 0.0
    while deciding > 10.0**-_MOST_DIGITS and not round(deciding, digits):
        digits += 1
    name = verdict.check_name(check.id, check.clause, wording)
    return row(
        wording(f"criteria.unit.{check.unit.replace('·', '_')}", name=name) if check.unit else name,
        figure(check.value, digits),
        "" if check.limit is None else _SIGNS[check.bound],
        figure(check.limit, digits),
        *(
            figure(margin, digits, signed=True)
            for margin in (check.margin, check.band[0] if check.band else None)
        ),
        verdict.outcome(check.outcome, wording),
        f"[{numbers[check.clause.source[wording.lang], check.clause.mark]}]",
        style="failed" if check.outcome == "fails" else "plain",
    )


def _notes(condition: LoadedCondition, wording: Wording) -> list[Block]:
    """Return the figures behind the levers, and what was assumed or is out of range."""
    facts = [wording("stability.working.density", value=condition.density)]
    if levers := condition.levers:
        facts.append(wording("stability.working.peak", value=levers.peak, angle=levers.peak_angle))
        if levers.vanishing_angle is not None:
            facts.append(wording("stability.working.vanishing", value=levers.vanishing_angle))
        facts += [wording(f"stability.working.{name}", value=value) for name, value in levers.working.items()]
    said = {level: [wording.say(n) for n in condition.notices if n.level is level] for level in Level}
    small = [wording("stability.band_columns")] * (condition.h is not None)
    small += [join("; ", facts) + ".", *said[Level.ASSUMPTION]]
    warned = [Paragraph(join(" ", said[Level.WARNING]), "warning")] if said[Level.WARNING] else []
    return [Paragraph(join(" ", small), "small"), *warned]
