"""The protocol's section on the metacentric height: by shifts, by least squares, by levers, as adopted."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from inclining.document.blocks import (
    Block,
    Content,
    Figure,
    Paragraph,
    Row,
    Table,
)
from inclining.experiment.heel.height import metacentric_height
from inclining.experiment.statistics import centred
from inclining.language.text import Text, join
from inclining.model.result import FittedLine, Heel, LeverCorrection, Shift
from inclining.report.formula import Function, Quantity, Term
from inclining.report.parts import LENGTH_DIGITS, figure, row, significant_digits
from inclining.report.protocol.sections.centre import Metacentre
from inclining.report.protocol.sections.experiment import TANGENT_DIGITS, moment_digits
from inclining.report.protocol.sections.plots import control_plots, residuals
from inclining.report.protocol.writer import Writer, total

_FIGURES = 5  # of a slope or a sum of squares
_ERROR_DIGITS = 4  # ε is a few millimetres in a good trial
_LEVER_DIGITS = 5  # a lever is z_g × sin θ, so it must be thirty times finer than z_g


def blocks(w: Writer, heel: Heel) -> list[Block]:
    return [
        *_by_shifts(w, heel),
        *_confidence(w, heel),
        # The line through two points is the one shift over again.
        *([w.subheading("height.by_line"), *_by_line(w, heel)] if len(heel.shifts) > 1 else ()),
        *([_instruments(w, heel)] if len(heel.instruments) > 1 else ()),
        *([control_plots(w, heel)] if len(heel.shifts) > 1 else ()),
        w.subheading("height.adopted"),
        *_adopted(w, heel),
    ]


def details(w: Writer, heel: Heel) -> list[Block]:
    """Return the residuals of the control plots and the correction for the hull's form, for the annex."""
    levers = w.result.solution.levers
    return [
        *([residuals(w, heel)] if len(heel.shifts) > 1 else ()),
        *(_by_levers(w, heel, levers) if levers else ()),
    ]


def _span(shift: Shift) -> str:
    return f"{shift.start + 1}–{shift.end + 1}"


def _by_shifts(w: Writer, heel: Heel) -> Iterator[Block]:
    first = heel.counted[0]
    moment = Quantity("ΔM", first.moment, moment_digits(heel), unit="t·m")
    tangent = w.quantity("tangent_change", first.tangent, TANGENT_DIGITS)
    yield w.body("height.intro" if len(heel.shifts) > 1 else "height.single", shift=_span(first))
    yield w.formula(Quantity("h_i", first.h or 0.0), moment / (_displacement(w) * tangent), "m")
    if len(heel.shifts) > 1:
        yield _shifts(w, heel)
    yield from set_aside_shifts(w, heel)


def set_aside_shifts(w: Writer, heel: Heel) -> Iterator[Block]:
    """Yield why each struck shift is not counted."""
    for shift in heel.shifts:
        if shift.set_aside:
            yield Paragraph(w("height.set_aside", shift=_span(shift), reason=shift.set_aside), "item")


def _displacement(w: Writer) -> Quantity:
    return w.mass("D", w.result.inclined.displacement)


def _shifts(w: Writer, heel: Heel) -> Table:
    displacement = w.result.inclined.displacement
    each = range(len(heel.instruments)) if len(heel.instruments) > 1 else range(0)
    rows = [
        row(
            _span(shift),
            Figure(shift.moment, moment_digits(heel), True),
            *(figure(metacentric_height(shift.moment, displacement, shift.tangents[n] or 0.0)) for n in each),
            Figure(shift.tangent, TANGENT_DIGITS, True),
            figure(shift.h),
            figure(None if shift.h is None else shift.h - heel.h_shifts, signed=True),
            style="struck" if shift.set_aside else "plain",
        )
        for shift in heel.shifts
    ]
    means = (figure(heel.instruments[n].h_shifts) for n in each)
    rows.append(row(w("height.mean"), "", *means, "", figure(heel.h_shifts), "", style="total"))
    by_instrument = (w("column.h_of", number=n + 1) for n in each)
    columns: list[str | Text] = [
        "shift",
        "moment_change",
        *by_instrument,
        "tangent_change",
        "h_i",
        "deviation",
    ]
    return w.table(w("height.table"), columns, rows)


def _error(heel: Heel) -> Quantity:
    return Quantity("ε", heel.error or 0.0, _ERROR_DIGITS)


def _confidence(w: Writer, heel: Heel) -> Iterator[Block]:
    if heel.student is None or heel.error is None:
        yield w.body("height.one_shift")
        return
    heights = [shift.h for shift in heel.counted if shift.h is not None]
    count, mean = Quantity("n", len(heights), 0), w.quantity("h_mean", heel.h_shifts)
    yield w.body("height.confidence", count=len(heights), level=w.result.rules.confidence, t=heel.student)
    yield w.formula(mean, total("Σh_i", [Quantity("h_i", h) for h in heights], LENGTH_DIGITS) / count, "m")
    deviations = [Quantity("δ", h - heel.h_shifts) ** 2 for h in heights]
    squares = total(w("symbol.squares"), deviations, 2 * _ERROR_DIGITS)
    error = Quantity("t", heel.student) * Function("sqrt", squares / (count * (count - 1)))
    yield w.formula(_error(heel), error, "m")
    if heel.h > 0:
        relative = w.quantity("relative_error", 100 * heel.error / heel.h, 2)
        yield w.formula(relative, 100 * _error(heel) / Quantity("h", heel.h), "percent")


def _significant(name: str, value: float, unit: str) -> Quantity:
    return Quantity(name, value, significant_digits(value, _FIGURES), unit=unit)


def _spread(heel: Heel, name: str, values: Sequence[float], unit: str = "t·m") -> Quantity:
    """Return Σ ΔM·Δvalue over the positions with a reading, each Δ from the mean of its run."""
    moments, runs = zip(
        *((p.heeling_moment, p.run) for p in heel.positions if p.tangent is not None), strict=True
    )
    return _significant(name, float(centred(moments, runs) @ centred(values, runs)), unit)


def _by_line(w: Writer, heel: Heel) -> Iterator[Block]:
    points = [(p.heeling_moment, p.tangent, p.run) for p in heel.positions if p.tangent is not None]
    moments, tangents, runs = zip(*points, strict=True)
    slope = _significant("k", heel.line.slope, "1/(t·m)")
    if len(set(runs)) > 1:
        yield w.body("height.runs")
    yield w.body("height.line")
    yield w.formula(slope, _spread(heel, "S_Mθ", tangents) / _spread(heel, "S_MM", moments, "(t·m)²"))
    yield w.formula(w.quantity("h_line", heel.line.h or 0.0), 1 / (_displacement(w) * slope), "m")


def _instruments(w: Writer, heel: Heel) -> Table:
    digits = significant_digits(heel.line.slope, _FIGURES)

    def cells(h_shifts: float | None, line: FittedLine | None) -> tuple[Content, ...]:
        slope, h_line = (line.slope, line.h) if line else (None, None)
        return figure(h_shifts), figure(slope, digits), figure(h_line)

    named = zip(w.result.trial.experiment.instruments, heel.instruments, strict=True)
    rows: list[Row] = [
        row(str(number), instrument.name, *cells(found.h_shifts, found.line))
        for number, (instrument, found) in enumerate(named, 1)
    ]
    rows.append(row("", w("height.together"), *cells(heel.h_shifts, heel.line), style="total"))
    return w.table(w("height.instruments"), ("number", "instrument", "h_shifts", "slope", "h_line"), rows)


def _by_levers(w: Writer, heel: Heel, levers: LeverCorrection) -> Iterator[Block]:
    solution = w.result.solution
    across, along = np.tan(levers.heels).tolist(), (levers.cross_levers / np.cos(levers.heels)).tolist()
    yield w.subheading("levers.heading")
    yield w.body("levers.intro")
    yield w.columns(
        w("levers.table"),
        ("step", [str(step + 1) for step in levers.steps]),
        ("heel", [Figure(math.degrees(value), 3, True) for value in levers.heels]),
        *(
            (name, [Figure(value, _LEVER_DIGITS, True) for value in values])
            for name, values in (("cross_lever", levers.cross_levers), ("u", across), ("v", along))
        ),
    )
    metacentre: Term
    if w.result.rules.adopt == "line":
        yield w.body("levers.sums")
        metacentre = _spread(heel, "S_Mv", along) / _spread(heel, "S_Mu", across)
    else:
        u, v = (dict(zip(levers.steps, values, strict=True)) for values in (across, along))
        slopes = [
            Quantity("s", (v[s.end] - v[s.start]) / (u[s.end] - u[s.start]))
            for s in heel.counted
            if u[s.end] != u[s.start]
        ]
        metacentre = total("Σ(Δv/Δu)", slopes, LENGTH_DIGITS) / Quantity("n", len(slopes), 0)
    acting, measured = Quantity("z′_m", levers.metacentre), w.quantity("h_measured", heel.h, _ERROR_DIGITS)
    yield w.formula(acting, metacentre, "m")
    height = Metacentre(w, solution.buoyancy, solution.trim_angle).height_for(acting - measured)
    upright = w.quantity("h_levers", levers.h, _ERROR_DIGITS)
    yield w.formula(upright, height, "m")
    yield w.formula(w.quantity("form_correction", levers.correction, _ERROR_DIGITS), upright - measured, "m")


def _adopted(w: Writer, heel: Heel) -> Iterator[Block]:
    rules, solution = w.result.rules, w.result.solution
    yield w.body(f"height.measured.{rules.adopt}", rules=w.rules, h=heel.h)
    if levers := solution.levers:
        gap, share = levers.z_g - levers.z_g_plain, rules.levers_beyond
        limit = (share or 0.0) * (solution.buoyancy.z_m or 0.0)
        if share is None:
            outcome = "not_allowed"
        elif solution.form_correction:
            outcome = "adopted"
        else:
            outcome = "close" if abs(gap) <= limit else "less_safe"
        compared = w("levers.compared", z_g=levers.z_g, plain=levers.z_g_plain, gap=gap)
        where = (paragraph.text for paragraph in w.see("details", "levers"))
        yield Paragraph(join(" ", [compared, w(f"levers.{outcome}", share=share, limit=limit), *where]))
    carried: Term = w.quantity("h_measured", heel.h)
    if solution.form_correction:
        carried += w.quantity("form_correction", solution.form_correction, _ERROR_DIGITS)
    if solution.reduction:
        yield w.body("height.reduced")
        carried -= _error(heel)
    if solution.h_basis != "measured":
        yield w.formula(Quantity("h", solution.h or 0.0), carried, "m")
    yield w.body("height.carried", h=solution.h)
