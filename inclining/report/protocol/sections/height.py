"""The protocol's section on the metacentric height: by shifts, by least squares, by levers, as adopted."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Content, Figure, Paragraph, Row, Series, Table
from inclining.language.text import Text
from inclining.model.result import Array, Heel, Levers, Line, Shift
from inclining.report.formula import Function, Quantity, Term, angle
from inclining.report.parts import LENGTH_DIGITS, figure, row, significant_digits
from inclining.report.protocol.sections.experiment import TANGENT_DIGITS, moment_digits
from inclining.report.protocol.writer import Writer, rows_of, total
from inclining.stability.heel import metacentric_height
from inclining.stability.statistics import centred

_FIGURES = 5  # of a slope or a sum of squares
_ERROR_DIGITS = 4  # ε is a few millimetres in a good trial
_LEVER_DIGITS = 5  # a lever is z_g × sin θ, so it must be thirty times finer than z_g


def blocks(w: Writer, heel: Heel) -> list[Block]:
    levers = w.result.solution.levers
    return [
        *_by_shifts(w, heel),
        *_confidence(w, heel),
        w.subheading("height.by_line"),
        *_by_line(w, heel),
        _instruments(w, heel),
        _plots(w, heel),
        *(_by_levers(w, heel, levers) if levers else ()),
        w.subheading("height.adopted"),
        *_adopted(w, heel),
    ]


def _span(shift: Shift) -> str:
    return f"{shift.start + 1}–{shift.end + 1}"


def _by_shifts(w: Writer, heel: Heel) -> Iterator[Block]:
    first = heel.counted[0]
    moment = Quantity("ΔM", first.moment, moment_digits(heel))
    tangent = w.quantity("tangent_change", first.tangent, TANGENT_DIGITS)
    yield w.body("height.intro", shift=_span(first))
    yield w.formula(Quantity("h_i", first.h or 0.0), moment / (_displacement(w) * tangent), "m")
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


def _significant(name: str, value: float) -> Quantity:
    return Quantity(name, value, significant_digits(value, _FIGURES))


def _slope(names: str, x: Sequence[float] | Array, y: Sequence[float] | Array, runs: Sequence[int]) -> Term:
    """Return the least-squares slope of y on x as S_xy / S_xx; `names` are the two variables' letters."""
    spread = centred(x, runs)
    product, square = float(spread @ centred(y, runs)), float(spread @ spread)
    return _significant(f"S_{names}", product) / _significant(f"S_{names[0] * 2}", square)


def _by_line(w: Writer, heel: Heel) -> Iterator[Block]:
    points = [(p.heeling_moment, p.tangent, p.run) for p in heel.positions if p.tangent is not None]
    moments, tangents, runs = zip(*points, strict=True)
    slope = _significant("k", heel.line.slope)
    if len(set(runs)) > 1:
        yield w.body("height.runs")
    yield w.body("height.line")
    yield w.formula(slope, _slope("Mθ", moments, tangents, runs))
    yield w.formula(w.quantity("h_line", heel.line.h or 0.0), 1 / (_displacement(w) * slope), "m")


def _instruments(w: Writer, heel: Heel) -> Table:
    digits = significant_digits(heel.line.slope, _FIGURES)

    def cells(h_shifts: float | None, line: Line | None) -> tuple[Content, ...]:
        slope, h_line = (line.slope, line.h) if line else (None, None)
        return figure(h_shifts), figure(slope, digits), figure(h_line)

    named = zip(w.result.trial.experiment.instruments, heel.instruments, strict=True)
    rows: list[Row] = [
        row(str(number), instrument.name, *cells(found.h_shifts, found.line))
        for number, (instrument, found) in enumerate(named, 1)
    ]
    if len(rows) > 1:
        rows.append(row("", w("height.together"), *cells(heel.h_shifts, heel.line), style="total"))
    return w.table(w("height.instruments"), ("number", "instrument", "h_shifts", "slope", "h_line"), rows)


def _plots(w: Writer, heel: Heel) -> Charts:
    instruments = w.result.trial.experiment.instruments
    charts = tuple(
        Chart(
            w("height.plot", number=n + 1, name=instruments[n].name),
            w("column.moment"),
            w("height.axis"),
            series,
        )
        for n in range(len(instruments))
        if (series := tuple(_plot(w, heel, n)))
    )
    return Charts(charts, w("height.caption"), 2)


def _plot(w: Writer, heel: Heel, index: int) -> Iterator[Series]:
    read = [
        (str(number), place, tangent)
        for number, place in enumerate(heel.positions, 1)
        if (tangent := place.tangents[index]) is not None
    ]
    if line := heel.instruments[index].line:
        used = [(place, tangent) for _, place, tangent in read if place.used[index]]
        for order, run in enumerate(sorted({place.run for place, _ in used})):
            points = np.array(
                [(place.heeling_moment, tangent) for place, tangent in used if place.run == run]
            )
            middle = points.mean(axis=0)
            ends = (float(points[:, 0].min()), float(points[:, 0].max()))
            heights = tuple(float(middle[1] + line.slope * (end - middle[0])) for end in ends)
            yield Series(ends, heights, "line", "" if order else w("height.fitted"), 5)
    for counts in (True, False):
        if shown := [(tag, p.heeling_moment, tangent) for tag, p, tangent in read if p.used[index] is counts]:
            tags, moments, tangents = zip(*shown, strict=True)
            label = w("height.points" if counts else "height.struck")
            yield Series(
                moments, tangents, "points" if counts else "crosses", label, int(not counts), tags=tags
            )


def _by_levers(w: Writer, heel: Heel, levers: Levers) -> Iterator[Block]:
    solution = w.result.solution
    across = np.tan(levers.heels)
    along = (np.array(levers.cross_levers) - levers.heeling_levers) / np.cos(levers.heels)
    yield w.subheading("levers.heading")
    yield w.body("levers.intro")
    yield w.table(
        w("levers.table"),
        ("step", "heel", "cross_lever", "heeling_lever", "u", "v"),
        rows_of(
            (str(step + 1) for step in levers.steps),
            (Figure(math.degrees(value), 3, True) for value in levers.heels),
            *(
                [Figure(float(value), _LEVER_DIGITS, True) for value in column]
                for column in (levers.cross_levers, levers.heeling_levers, across, along)
            ),
        ),
    )
    z = Quantity("z", levers.z_g + solution.free_surface / solution.inclined.displacement)
    yield w.formula(z, _slope("uv", across, along, [heel.positions[n].run for n in levers.steps]), "m")
    hull, cosine = solution.elements, Function("cos", angle("ψ", solution.trim_angle))
    height = Quantity("r", hull.r) - (z - Quantity("z_c", hull.z_c)) / cosine
    yield w.formula(w.quantity("h_levers", levers.h), height, "m")


def _adopted(w: Writer, heel: Heel) -> Iterator[Block]:
    rules, solution = w.result.rules, w.result.solution
    yield w.body(f"height.measured.{rules.adopt}", rules=rules.name, h=heel.h)
    if levers := solution.levers:
        gap, share = levers.z_g - levers.z_g_plain, rules.levers_beyond
        limit = (share or 0.0) * solution.elements.z_m
        if share is None:
            outcome = "not_allowed"
        elif solution.h_basis == "levers":
            outcome = "adopted"
        else:
            outcome = "close" if abs(gap) <= limit else "less_safe"
        compared = w("levers.compared", z_g=levers.z_g, plain=levers.z_g_plain, gap=gap)
        yield Paragraph(compared + " " + w(f"levers.{outcome}", share=share, limit=limit))
    if solution.h_basis == "reduced":
        yield w.body("height.reduced")
        yield w.formula(
            Quantity("h", solution.h or 0.0), w.quantity("h_measured", heel.h) - _error(heel), "m"
        )
    yield w.body("height.carried", h=solution.h)
