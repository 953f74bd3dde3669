"""A hydrostatic table in the protocol: the rows used, and each step from them to the ship's waterline."""

from collections.abc import Iterable

from inclining.document.blocks import Block, Figure, Heading, Paragraph, Table
from inclining.hydrostatics.table.column import ELEMENTS
from inclining.hydrostatics.table.hull import HydrostaticTable, Working
from inclining.hydrostatics.table.trim import Corrected
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Array, Floating
from inclining.model.trial import Trial, Vessel
from inclining.report.formula import Quantity, Term, formula, given
from inclining.report.parts import LENGTH_DIGITS, figure, mass_digits, points_table, row
from inclining.report.sources.axes import file_points

WEIGHT_DIGITS = 4
SLOPE_DIGITS = 5
NEGLIGIBLE = 0.0005  # m: a trim or a sag that prints as zero


def file_rows(trial: Trial, indices: Iterable[int], title: Text, wording: Wording) -> Table:
    """Return some of the points as the file has them, with only the columns that they fill."""
    return points_table(
        file_points(trial, indices),
        wording("shapes.column.row"),
        lambda key: wording(f"recover.column.{key}"),
        title,
        least=1,
    )


def source(
    trial: Trial, table: HydrostaticTable, surfaces: Iterable[Floating], wording: Wording
) -> list[Block]:
    """Return what the table holds, and the rows that the waterlines are read from."""
    used = {
        index for surface in surfaces for _, found in _counting(table.work(surface)) for index in found.rows
    }
    about = wording(
        "shapes.report.table",
        count=len(table.rows),
        low=min(column.low for column in table.columns),
        high=max(column.high for column in table.columns),
        trims=[column.trim for column in table.columns],
        density=trial.hydrostatics.water_density,
    )
    return [
        Heading(wording("shapes.report.table_heading"), 2),
        Paragraph(about),
        file_rows(trial, sorted(used), wording("shapes.report.rows_used"), wording),
    ]


def reading(trial: Trial, table: HydrostaticTable, surface: Floating, wording: Wording) -> list[Block]:
    """Return the table read at `surface`: each column's corrections, then the sum over the trims."""
    working = table.work(surface)
    counting = _counting(working)
    digits = mass_digits(float(working.values[0, 0]))
    section: list[Block] = []
    # Between many trims only hog or sag is corrected for, alike in each, so one shows the way.
    shown = [max(counting, key=lambda pair: pair[0])] if working.across else counting
    for _, found in shown:
        if max(abs(found.slope) * trial.vessel.L, abs(surface.sag)) >= NEGLIGIBLE:
            section += _correction(found, surface, trial.vessel, digits, wording)
    if section and len(counting) == 1:
        return section
    header = ("trim", "weight", "read_at", *ELEMENTS)
    rows = [
        row(
            Figure(c.trim, LENGTH_DIGITS),
            Figure(weight, WEIGHT_DIGITS),
            figure(c.draught),
            *_cells(c.elements, trial.vessel, digits),
        )
        for weight, c in counting
    ]
    if len(rows) > 1:
        total = _cells(working.weights @ working.values, trial.vessel, digits)
        rows.append(
            row(Figure(surface.trim, LENGTH_DIGITS), Figure(1, WEIGHT_DIGITS), "", *total, style="total")
        )
        section.append(Paragraph(wording("shapes.report.between_trims")))
    names = (wording(f"{'shapes' if key in header[1:3] else 'recover'}.column.{key}") for key in header)
    return [*section, Table(tuple(names), tuple(rows), wording("shapes.report.interpolated"))]


def _counting(working: Working) -> list[tuple[float, Corrected]]:
    """Return the columns whose weight does not print as zero."""
    weighted = zip(working.weights.tolist(), working.columns, strict=True)
    return [(weight, found) for weight, found in weighted if round(weight, WEIGHT_DIGITS)]


def _cells(elements: Array, vessel: Vessel, digits: int, signed: bool = False) -> list[Figure]:
    volume, x_c, *others = elements.tolist()
    lengths = (vessel.file_x(x_c), *others)
    return [Figure(volume, digits, signed), *(Figure(length, LENGTH_DIGITS, signed) for length in lengths)]


def _correction(
    found: Corrected, surface: Floating, vessel: Vessel, digits: int, wording: Wording
) -> list[Block]:
    plane, length = found.plane, given("L", vessel.L)
    trimmed, bent = abs(found.slope) * vessel.L >= NEGLIGIBLE, abs(surface.sag) >= NEGLIGIBLE
    area, radius = Quantity("S", plane.area.value, 1), Quantity("R", plane.r_long.value, 2)
    volume, read_volume = Quantity("V_T", plane.volume, digits), Quantity("V_0", found.read[0], digits)
    slope, sinkage = Quantity("k", found.slope, SLOPE_DIGITS), Quantity("δT", found.sinkage, 4)
    x_f, aft = Quantity("x_f", vessel.file_x(plane.x_f.value)), vessel.file_runs_aft
    lever: Term = x_f
    if vessel.midships:
        lever -= given("x_m", vessel.file_x(vessel.midships))

    figures = {"volume": plane.volume, "area": area.value, "x_f": x_f.value, "r_long": radius.value}
    section: list[Block] = [Paragraph(wording("shapes.report.waterplane", trim=found.trim, **figures))]
    if plane.derived:
        derived = [wording(f"shapes.derived.{name}", fullness=plane.fullness) for name in plane.derived]
        section.append(Paragraph(wording("shapes.report.derived", names=derived), "small"))
    draught: Term = Quantity("T", surface.draught)
    shifts: list[Term] = []
    if trimmed:
        difference = Quantity("d", surface.trim) - given("d_0", found.trim)
        section += [Paragraph(wording("shapes.report.trim")), formula(wording, slope, difference / length)]
        draught = draught - lever * slope if aft else draught + lever * slope
        shifts.append((-1 * radius if aft else radius) * slope * volume / read_volume)
    if bent:
        layer = -4 * Quantity("f", surface.sag) * (radius * volume / area + lever**2) / length**2
        section += [Paragraph(wording("shapes.report.sag")), formula(wording, sinkage, layer, "m")]
        draught += sinkage
        shifts.append(sinkage * area * lever / read_volume)
    section += [
        Paragraph(wording("shapes.report.read_at")),
        formula(wording, Quantity("T_0", found.draught), draught, "m"),
        Paragraph(wording("shapes.report.shift")),
        formula(wording, Quantity("δx_c", vessel.file_x(found.added[1])), sum(shifts[1:], shifts[0]), "m"),
    ]
    if trimmed:
        mean_slope = given("d_0", found.trim) / length + slope / 2 if found.trim else slope / 2
        rise = radius * slope * volume / read_volume * mean_slope
        section.append(formula(wording, Quantity("δz_c", found.added[2]), rise, "m"))
        section.append(Paragraph(wording("shapes.report.flare"), "small"))
    rows = (
        row(wording("shapes.report.as_read"), *_cells(found.read, vessel, digits)),
        row(wording("shapes.report.added"), *_cells(found.added, vessel, digits, signed=True)),
        row(wording("shapes.report.corrected"), *_cells(found.elements, vessel, digits), style="total"),
    )
    header = (Text(), *(wording(f"recover.column.{name}") for name in ELEMENTS))
    return [*section, Table(header, rows, wording("shapes.report.corrections", trim=found.trim))]
