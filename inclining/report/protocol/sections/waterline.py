"""The protocol's section on the waterline: draughts, residuals, trim, list, and hog or sag."""

import math
from collections.abc import Iterator

import numpy as np

from inclining.document.blocks import GREY, Block, Chart, Charts, Content, Series, Table
from inclining.experiment.waterline import stations, surface_terms
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import DraughtReading, Floating, Waterline
from inclining.model.trial import Vessel
from inclining.report.formula import Function, Quantity, angle, given
from inclining.report.parts import figure, row, table
from inclining.report.protocol.writer import SIDES, Writer

DRAUGHTS = ("fore", "middle", "aft", "trim")
_CURVE_POINTS = 41


def blocks(w: Writer) -> list[Block]:
    waterline, after = w.result.waterline, w.result.waterline_after
    if waterline is None:  # one station gives the list, though no trim
        return (
            [w.body("waterline.reduction", act=w.act("waterline")), *_list(w)]
            if w.result.solution.listing
            else []
        )
    return [
        w.body("waterline.reduction", act=w.act("waterline")),
        *_list(w),
        w.body("waterline.parabola" if waterline.sag_measured else "waterline.straight"),
        _readings(w, waterline),
        *_draughts(w, waterline),
        *_sag(w, waterline),
        *([brief(waterline, w.wording, after, w("waterline.before_and_after"))] if after else []),
    ]


def plot(w: Writer) -> list[Block]:
    """Return the waterline drawn through its readings, for the annex."""
    return [charts(w.result.waterline, w.trial.vessel, w.wording)] if w.result.waterline else []


def list_angle(w: Writer) -> Quantity:
    return angle(w("symbol.list"), listing.angle if (listing := w.result.solution.listing) else 0.0)


def density(w: Writer) -> Quantity:
    return given("γ", (w.trial.conditions and w.trial.conditions.water_density) or 0.0, 3, "t/m³")


def _list(w: Writer) -> Iterator[Block]:
    if (listing := w.result.solution.listing) is None:
        # Without a hull the list is left unknown, and so is y_g.
        yield from [w.body("waterline.no_list")] * bool(w.result.solution.hull)
        return
    port, starboard = listing.marks
    difference = w.quantity("starboard", starboard.draught) - w.quantity("port", port.draught)
    yield w.body("waterline.list", x=w.x(port.x))
    yield w.formula(list_angle(w), Function("arctan", difference / given("b", starboard.y - port.y, 2)))


def levels(surface: Floating, vessel: Vessel, xs: list[float]) -> list[float]:
    """Return the draught at each x."""
    terms = surface_terms(xs, vessel)
    return [float(draught) for draught in terms @ (surface.draught, surface.trim, surface.sag)]


def _readings(w: Writer, waterline: Waterline) -> Table:
    rows = sorted(stations(waterline.marks), key=lambda station: station[0].x)
    xs = [station[0].x for station in rows]
    by_side = [{mark.place[-1]: mark for mark in station} for station in rows]
    sides: dict[str, list[DraughtReading | None]] = {
        side: [marks.get(side) for marks in by_side] for side in SIDES
    }
    return w.columns(
        w("waterline.table"),
        ("x", w.typed([w.x(x) for x in xs], 2)),
        ("read_from", [w(f"waterline.{station[0].place[1]}") for station in rows]),
        *(
            (f"draught_{side}", [figure(m.draught) if m else None for m in marks])
            for side, marks in sides.items()
        ),
        ("fitted", [figure(level) for level in levels(waterline.surface, w.trial.vessel, xs)]),
        *(
            (f"residual_{side}", [figure(1000 * m.residual, 0, signed=True) if m else None for m in marks])
            for side, marks in sides.items()
        ),
    )


def _draughts(w: Writer, waterline: Waterline) -> Iterator[Block]:
    surface, length = waterline.surface, w.trial.vessel.L
    middle, trim = w.quantity("middle", surface.draught), Quantity("d", surface.trim)
    yield w.body(
        "waterline.found", draught=surface.draught, trim=surface.trim, share=abs(surface.trim) / length
    )
    for name, value, end in (
        ("fore", surface.fore, middle + trim / 2),
        ("aft", surface.aft, middle - trim / 2),
    ):
        bent = end - Quantity("f", surface.sag) if waterline.sag_measured else end
        yield w.formula(w.quantity(name, value), bent, "m")
    yield w.formula(angle("ψ", waterline.trim_angle), Function("arctan", trim / given("L", length, 2)))


def _sag(w: Writer, waterline: Waterline) -> Iterator[Block]:
    sag, hull = waterline.surface.sag, w.result.solution.surveyed
    if not waterline.sag_measured:
        return
    kind = w("waterline.sag" if sag > 0 else "waterline.hog")
    if not round(sag, 3):
        yield w.body("waterline.no_sag")
    elif hull is None:
        yield w.body("waterline.bend_alone", kind=kind, sag=sag)
    else:
        water = density(w)
        yield w.body("waterline.bend", kind=kind, sag=sag)
        yield w.formula(
            w.mass("δD", water.value * hull.sag_volume), water * w.volume("δV", hull.sag_volume), "t"
        )


def charts(waterline: Waterline, vessel: Vessel, wording: Wording) -> Charts:
    """Return the waterline with its readings, and their residuals."""

    def w(key: str) -> Text:
        return wording(f"protocol.{key}")

    reach = [
        vessel.midships - vessel.L / 2,
        vessel.midships + vessel.L / 2,
        *(mark.x for mark in waterline.marks),
    ]
    xs = np.linspace(min(reach), max(reach), _CURVE_POINTS).tolist()
    along = tuple(map(vessel.file_x, xs))
    draughts = [
        Series(along, tuple(levels(waterline.surface, vessel, xs)), "line", w("waterline.curve"), GREY)
    ]
    residuals = [Series((along[0], along[-1]), (0.0, 0.0), "line", colour=GREY)]
    for colour, side in enumerate(SIDES):
        if marks := [mark for mark in waterline.marks if mark.place[-1] == side]:
            places, label = tuple(vessel.file_x(mark.x) for mark in marks), w(f"waterline.{side}")
            draughts.append(Series(places, tuple(mark.draught for mark in marks), "points", label, colour))
            # Rounded, or the axis would stretch the arithmetic's noise in an exact fit over the whole chart.
            millimetres = tuple(round(1000 * mark.residual, 3) for mark in marks)
            residuals.append(Series(places, millimetres, "points", label, colour))
    pair = (
        Chart(w("waterline.chart"), w("column.x"), w("waterline.axis"), tuple(draughts)),
        Chart(w("waterline.residuals"), w("column.x"), w("waterline.residual_axis"), tuple(residuals)),
    )
    return Charts(pair, w("waterline.caption"), 2)


def draught_cells(surface: Floating) -> list[Content]:
    """Return the cells that stand under `DRAUGHTS`."""
    return [*map(figure, (surface.fore, surface.draught, surface.aft)), figure(surface.trim, signed=True)]


def brief(
    before: Waterline, wording: Wording, after: Waterline | None = None, title: Text | str = ""
) -> Table:
    """Return the waterline in one row, and in a second if it was read again after the shifts."""
    rows = (
        row(
            wording(f"protocol.waterline.{when}") if after else None,
            *draught_cells(line.surface),
            figure(line.surface.sag if line.sag_measured else None, signed=True),
            figure(math.degrees(line.list_angle) if line.list_marks else None, 2, signed=True),
        )
        for when, line in (("before", before), ("after", after))
        if line
    )
    header = (wording(f"protocol.column.{name}") for name in ("waterline", *DRAUGHTS, "sag", "list"))
    return table(header, rows, title)
