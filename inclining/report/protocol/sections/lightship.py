"""The protocol's sections on the lightship, its change since approval, and its uncertainty."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from inclining.document.blocks import Block, Content, Figure, Paragraph, Row, Table
from inclining.language.text import Text
from inclining.model.result import Change, Condition, Item
from inclining.model.trial import Approved
from inclining.report.formula import Function, Quantity, Sum, given
from inclining.report.parts import LENGTH_DIGITS, figure, row
from inclining.report.protocol.verdict import CENTRE
from inclining.report.protocol.writer import Writer, typed
from inclining.stability.lightship import moments

MOMENT_COLUMNS = ("mass", "x", "y", "z", "M_x", "M_y", "M_z")
_KINDS = ("weight", "surplus", "tank", "missing", "relocated_from", "relocated_to")
_BUDGET_DIGITS = 4  # the lesser causes are under a millimetre


def blocks(w: Writer) -> list[Block]:
    result = w.result
    change = (
        _change(w, result.trial.approved, result.change) if result.trial.approved and result.change else ()
    )
    return [_table(w), *_formulas(w), *change]


def sum_cells(w: Writer, items: Sequence[Item], sign: float = 1.0) -> list[Content]:
    """Return the items' mass, common centre and moments, under `MOMENT_COLUMNS`."""
    mass, *about = (sign * value for value in moments(items))
    return [
        Figure(mass, w.mass_digits),
        *(Figure(moment / mass, LENGTH_DIGITS) for moment in about),
        *(Figure(moment, w.mass_digits) for moment in about),
    ]


def _condition(w: Writer, name: Text, condition: Condition) -> Row:
    centre = [getattr(condition, key) for key in CENTRE]
    about = (
        None if value is None else Figure(condition.displacement * value, w.mass_digits) for value in centre
    )
    return row(
        name, Figure(condition.displacement, w.mass_digits), *map(figure, centre), *about, style="total"
    )


def _table(w: Writer) -> Table:
    solution = w.result.solution
    rows = [_condition(w, w("column.inclined" if solution.heel else "column.surveyed"), solution.inclined)]
    ordered = sorted(solution.items, key=lambda item: _KINDS.index(item.kind))
    for kind, items in groupby(ordered, lambda item: item.kind):
        name = w(f"lightship.{kind}", act=w.act("surplus" if kind.startswith("relocated") else kind))
        rows.append(row(name, *sum_cells(w, list(items))))
    if solution.items:
        mass, *about = (Figure(value, w.mass_digits) for value in moments(solution.items))
        rows.append(row(w("lightship.sum"), mass, "", "", "", *about))
    rows.append(_condition(w, w("column.lightship"), solution.lightship))
    return w.table(w("lightship.table"), ("name", *MOMENT_COLUMNS), rows)


def _formulas(w: Writer) -> Iterator[Block]:
    solution = w.result.solution
    if not solution.items:
        yield w.body("lightship.as_found")
        return
    mass, *about = moments(solution.items)
    afloat, light = (
        w.mass("D", solution.inclined.displacement),
        w.mass(w("symbol.light_displacement"), solution.lightship.displacement),
    )
    yield w.formula(light, afloat + w.mass("Σm", mass), "t")
    for key, moment in zip(CENTRE, about, strict=True):
        if (value := getattr(solution.lightship, key)) is not None:
            whole = afloat * Quantity(key, getattr(solution.inclined, key)) + w.mass(f"ΣM_{key[0]}", moment)
            yield w.formula(_light(w, key, value), whole / light, "m")


def _light(w: Writer, key: str, value: float) -> Quantity:
    return Quantity(w("symbol.light_centre", axis=key[0]), value)


def change_table(w: Writer, approved: Approved, change: Change, title: Text | None = None) -> Table:
    """Return the approved lightship, the one found and their difference."""
    rows = []
    for key in ("displacement", *CENTRE):
        if (difference := getattr(change, key)) is not None:
            digits = w.mass_digits if key == "displacement" else LENGTH_DIGITS
            before = typed([getattr(approved, key)], digits)[0]
            found = Figure(getattr(w.result.lightship, key), digits)
            rows.append(row(w(f"quantity.{key}"), before, found, Figure(difference, digits, True)))
    return w.table(title or "", ("quantity", "approved", "found", "change"), rows)


def _change(w: Writer, approved: Approved, change: Change) -> Iterator[Block]:
    yield w.subheading("change.heading")
    if approved.source:
        yield w.body("change.source", source=approved.source)
    yield change_table(w, approved, change, w("change.table"))
    length = given("L", w.result.trial.vessel.L, 2)
    displacement = given(w("symbol.approved_displacement"), approved.displacement, w.mass_digits)
    for name, difference, whole in (
        ("mass_share", w.mass("ΔD", change.displacement), displacement),
        ("length_share", Quantity("Δx_g", change.x_g), length),
    ):
        share = w.quantity(name, 100 * difference.value / whole.value, 2)
        yield w.formula(share, 100 * difference / whole, "percent")


def uncertainty(w: Writer) -> list[Block]:
    """Return how the intervals were found and, after an inclining, the budget of z_g."""
    doubt, z_g = w.result.uncertainty, w.result.lightship.z_g
    blocks: list[Block] = [w.body("uncertainty.intro", accuracy=_accuracy(w))]
    if z_g is None or doubt.z_g_upper is None:
        return blocks
    width = Quantity("U", doubt.lightship["z_g"])
    variance = math.fsum(part**2 for part in doubt.budget.values())
    rows = [
        row(
            w(f"cause.{cause}"),
            Figure(part, _BUDGET_DIGITS),
            figure(100 * part**2 / variance if variance else None, 0),
        )
        for cause, part in doubt.budget.items()
    ]
    squares = Sum(
        w("symbol.budget"), (Quantity("U_i", part, _BUDGET_DIGITS) ** 2 for part in doubt.budget.values())
    )
    blocks += [
        w.table(w("uncertainty.table"), ("cause", "half_width", "share"), rows),
        w.formula(width, Function("sqrt", squares), "m"),
        w.formula(w.quantity("upper", doubt.z_g_upper), _light(w, "z_g", z_g) + width, "m"),
    ]
    return blocks + advice(w)


def advice(w: Writer) -> list[Block]:
    found = w.result.uncertainty.advice
    return [Paragraph(w("uncertainty.advice", advice=found))] if found and w.result.possible else []


def _accuracy(w: Writer) -> tuple[Text, ...]:
    accuracy = w.result.trial.accuracy
    return tuple(w.wording(f"trial.accuracy.{name}", value=value) for name, value in accuracy)
