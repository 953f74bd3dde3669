"""The protocol's section on the waterline: draughts, residuals, trim, list, and hog or sag."""

import math
from collections.abc import Iterator

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Series, Table
from inclining.model.result import Mark
from inclining.report.formula import Function, Quantity, angle, given
from inclining.report.parts import figure, row
from inclining.report.protocol.writer import Writer, rows_of, typed
from inclining.stability.solution import water_density
from inclining.stability.waterline import stations, surface_terms

SIDES = ("port", "starboard")
_CURVE_POINTS = 41


def blocks(w: Writer) -> list[Block]:
    return [
        w.body("waterline.reduction", act=w.act("waterline")),
        *_list(w),
        w.body("waterline.parabola" if w.result.waterline.sag_measured else "waterline.straight"),
        _readings(w),
        *_draughts(w),
        *_sag(w),
        _chart(w),
    ]


def list_angle(w: Writer) -> Quantity:
    return angle(w("symbol.list"), w.result.waterline.list_angle)


def _list(w: Writer) -> Iterator[Block]:
    pair = w.result.waterline.list_marks
    if pair is None:
        yield w.body("waterline.no_list")
        return
    port, starboard = pair
    difference = w.quantity("starboard", starboard.draught) - w.quantity("port", port.draught)
    yield w.body("waterline.list", x=port.x)
    yield w.formula(list_angle(w), Function("arctan", difference / given("b", starboard.y - port.y, 2)))


def _fitted(w: Writer, xs: list[float]) -> list[float]:
    surface = w.result.waterline.surface
    terms = surface_terms(xs, w.result.trial.vessel)
    return [float(draught) for draught in terms @ (surface.draught, surface.trim, surface.sag)]


def _readings(w: Writer) -> Table:
    rows = sorted(stations(w.result.waterline.marks), key=lambda station: station[0].x)
    xs = [station[0].x for station in rows]
    by_side = [{mark.place[-1]: mark for mark in station} for station in rows]
    sides: list[list[Mark | None]] = [[marks.get(side) for marks in by_side] for side in SIDES]
    return w.table(
        w("waterline.table"),
        (
            "x",
            "read_from",
            "draught_port",
            "draught_starboard",
            "fitted",
            "residual_port",
            "residual_starboard",
        ),
        rows_of(
            typed(xs, 2),
            (w(f"waterline.{station[0].place[1]}") for station in rows),
            *([figure(mark.draught) if mark else None for mark in side] for side in sides),
            map(figure, _fitted(w, xs)),
            *(
                [figure(1000 * mark.residual, 0, signed=True) if mark else None for mark in side]
                for side in sides
            ),
        ),
    )


def _draughts(w: Writer) -> Iterator[Block]:
    waterline, length = w.result.waterline, w.result.trial.vessel.L
    surface = waterline.surface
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


def _sag(w: Writer) -> Iterator[Block]:
    waterline, volume = w.result.waterline, w.result.solution.surveyed.sag_volume
    if not waterline.sag_measured:
        return
    sag, density = waterline.surface.sag, water_density(w.result.trial)
    if not round(sag, 3):
        yield w.body("waterline.no_sag")
        return
    yield w.body("waterline.bend", kind=w("waterline.sag" if sag > 0 else "waterline.hog"), sag=sag)
    yield w.formula(w.mass("δD", density * volume), given("γ", density, 3) * w.mass("δV", volume), "t")


def _chart(w: Writer) -> Charts:
    waterline, vessel = w.result.waterline, w.result.trial.vessel
    ends = [vessel.midships - vessel.L / 2, vessel.midships + vessel.L / 2]
    reach = [*ends, *(mark.x for mark in waterline.marks)]
    xs = np.linspace(min(reach), max(reach), _CURVE_POINTS).tolist()
    draughts = [Series(tuple(xs), tuple(_fitted(w, xs)), "line", w("waterline.curve"), 5)]
    residuals = [Series((xs[0], xs[-1]), (0.0, 0.0), "line", colour=5)]
    for colour, side in enumerate(SIDES):
        if marks := [mark for mark in waterline.marks if mark.place[-1] == side]:
            places, label = tuple(mark.x for mark in marks), w(f"waterline.{side}")
            draughts.append(Series(places, tuple(mark.draught for mark in marks), "points", label, colour))
            # Rounded, or the axis would stretch the arithmetic's noise in an exact fit over the whole chart.
            millimetres = tuple(round(1000 * mark.residual, 3) for mark in marks)
            residuals.append(Series(places, millimetres, "points", label, colour))
    charts = (
        Chart(w("waterline.chart"), w("column.x"), w("waterline.axis"), tuple(draughts)),
        Chart(w("waterline.residuals"), w("column.x"), w("waterline.residual_axis"), tuple(residuals)),
    )
    return Charts(charts, w("waterline.caption"), 2)


def brief(w: Writer) -> Table:
    """Return the waterline in one row, for the terminal."""
    waterline = w.result.waterline
    surface = waterline.surface
    cells = (
        *map(figure, (surface.fore, surface.draught, surface.aft)),
        figure(surface.trim, signed=True),
        figure(surface.sag if waterline.sag_measured else None, signed=True),
        figure(math.degrees(waterline.list_angle) if waterline.list_marks else None, 2, signed=True),
    )
    return w.table("", ("fore", "middle", "aft", "trim", "sag", "list"), [row(*cells)])
