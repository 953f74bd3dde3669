"""The recovered curves against the draught, each with its 95 % band."""

from collections.abc import Sequence

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Series
from inclining.hydrostatics.points import normalise
from inclining.language.wording import Wording
from inclining.recover import RecoveredRow, Recovery
from inclining.report.sources.axes import in_file

DRAWN = (
    "displacement",
    "x_c",
    "z_c",
    "r",
    "z_m",
    "waterplane_area",
    "tonnes_per_cm",
    "x_f",
    "moment_to_trim",
)
MOST_TRIMS = 4  # more bands would hide one another
MOST_POINTS = 30  # more would hide the curve


def curves_with_bands(recovery: Recovery, wording: Wording) -> list[Block]:
    """Return a chart for each element, and one of the bands' width; none for a single draught."""
    if len({line.draught for line in recovery.rows}) < 2:
        return []
    trims = sorted({line.trim for line in recovery.rows})
    shown = [trims[round(at)] for at in np.linspace(0, len(trims) - 1, min(len(trims), MOST_TRIMS))]
    groups = [[line for line in recovery.rows if line.trim == trim] for trim in shown]
    level = min(groups, key=lambda lines: abs(lines[0].trim))
    charts = [*(_chart(recovery, name, groups, wording) for name in DRAWN), _widths(level, wording)]
    return [Charts(tuple(charts), wording("recover.chart.caption"), 2)]


def _chart(
    recovery: Recovery, name: str, groups: Sequence[Sequence[RecoveredRow]], wording: Wording
) -> Chart:
    series = []
    for colour, lines in enumerate(groups):
        draughts, values = (
            tuple(line.draught for line in lines),
            np.array([line.values[name] for line in lines]),
        )
        if all(name in line.uncertainty for line in lines):
            widths = np.array([line.uncertainty[name] for line in lines])
            low, high = tuple((values - widths).tolist()), tuple((values + widths).tolist())
            series.append(Series(draughts, low, "band", colour=colour, upper=high))
        label = wording("recover.chart.trim", trim=lines[0].trim) if len(groups) > 1 else ""
        series.append(Series(draughts, tuple(values.tolist()), "line", label, colour))
        if 0 < len(given := _given(recovery, name, lines)) <= MOST_POINTS:
            x, y = zip(*given, strict=True)
            series.append(Series(x, y, "points", colour=colour))
    titles = wording(f"recover.chart.{name}"), wording("recover.column.draught")
    return Chart(*titles, wording(f"recover.column.{name}"), tuple(series))


def _given(recovery: Recovery, name: str, lines: Sequence[RecoveredRow]) -> list[tuple[float, float]]:
    """Return the file's own figures along one curve. A row without a draught is placed by its volume."""
    draughts, volumes = [line.draught for line in lines], [line.values["volume"] for line in lines]
    points = []
    for row in normalise(recovery.trial):
        value = getattr(recovery.trial.hydrostatics.points[row.index], name)
        draught = row.number("draught")
        if draught is None:
            draught = float(np.interp(row.number("volume") or 0.0, volumes, draughts, left=0.0, right=0.0))
        if value is not None and row.trim == lines[0].trim and draughts[0] <= draught <= draughts[-1]:
            points.append((draught, in_file(name, value, recovery.trial.vessel)))
    return points


def _widths(lines: Sequence[RecoveredRow], wording: Wording) -> Chart:
    """The bands of D and z_m are often thinner than their curves, so they get a chart of their own."""
    series = tuple(
        Series(
            tuple(line.draught for line in lines),
            tuple(100 * line.uncertainty[name] / line.values[name] for line in lines),
            "dashed" if colour else "line",
            wording(f"recover.chart.{name}"),
            colour,
        )
        for colour, name in enumerate(("displacement", "z_m"))
    )
    title = wording("recover.chart.widths", trim=lines[0].trim)
    return Chart(title, wording("recover.column.draught"), "± %", series)
