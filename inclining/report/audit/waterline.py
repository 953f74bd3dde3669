"""The live calculation from freeboards and draught marks to the waterline; see `stability.waterline`."""

from dataclasses import dataclass

from inclining.model.result import Waterline
from inclining.model.trial import Freeboard, Trial
from inclining.report.audit.page import AuditSheet
from inclining.report.audit.terms import CellFormula, atan, degrees, intercept, plane, slope


@dataclass(frozen=True)
class Surface:
    """The cells of a waterline, and of the dimensions that it is measured by."""

    length: CellFormula
    breadth: CellFormula
    midships: CellFormula
    draught: CellFormula
    trim: CellFormula
    sag: CellFormula
    trim_angle: CellFormula
    tan_list: CellFormula


def write_waterline(page: AuditSheet, trial: Trial, waterline: Waterline) -> Surface:
    """Write the readings and the least-squares waterline through them."""
    vessel = trial.vessel
    length, breadth = page.line("length", vessel.L), page.line("breadth", vessel.B)
    midships, keel = page.line("midships", page.x(vessel.midships)), page.line("keel", vessel.keel_thickness)

    places = [(str(mark.place[1]), int(mark.place[2]), str(mark.place[3])) for mark in waterline.marks]
    rows = [getattr(trial.survey, kind)[number] for kind, number, _ in places]
    sides = [side for _, _, side in places]
    labels = [page.words(f"mark.{kind}.{side}", number=number + 1) for kind, number, side in places]
    table = page.table("mark.name", labels)
    x = table.add("x", (page.x(row.x) for row in rows))
    deck = table.add("mark.deck", (row.deck_height if isinstance(row, Freeboard) else None for row in rows))
    read = table.add("mark.reading", (getattr(row, side) for row, side in zip(rows, sides, strict=True)))
    across = table.add("mark.breadth", (row.breadth or breadth for row in rows), 3)
    y = table.add("y", ((-b if side == "port" else b) / 2 for b, side in zip(across, sides, strict=True)), 3)
    draughts = table.add(
        "mark.draught",
        (deck[n] - read[n] if isinstance(row, Freeboard) else read[n] - keel for n, row in enumerate(rows)),
    )

    if waterline.list_marks:
        port, starboard = map(waterline.marks.index, waterline.list_marks)
        tan_list = page.line("tan_list", (draughts[starboard] - draughts[port]) / (y[starboard] - y[port]), 6)
    else:
        tan_list = page.line("tan_list_assumed", 0.0)
    page.line("list", degrees(atan(tan_list)), 3)

    upright = table.add("mark.upright", (t - side * tan_list for t, side in zip(draughts, y, strict=True)))
    xi = table.add("mark.xi", (page.forward(place - midships) / length for place in x))
    bend = table.add("mark.bend", (-4 * share**2 for share in xi))
    page.heading("fit")
    if waterline.sag_measured:
        fitted = zip(("draught_mid", "trim", "sag"), plane(upright, xi, bend), strict=True)
        draught, trim, sag = (page.line(key, term) for key, term in fitted)
    else:
        draught, trim = (
            page.line("draught_mid", intercept(upright, xi)),
            page.line("trim", slope(upright, xi)),
        )
        sag = page.line("sag_assumed", 0.0)
    table.add("mark.residual", (t - (draught + trim * xi[n] + sag * bend[n]) for n, t in enumerate(upright)))
    page.line("draught_fore", draught + trim / 2 - sag)
    page.line("draught_aft", draught - trim / 2 - sag)
    trim_angle = page.line("trim_angle", atan(trim / length), 6)
    return Surface(length, breadth, midships, draught, trim, sag, trim_angle, tan_list)
