"""The protocol's sections on the lightship, its change since approval, and its uncertainty."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress, groupby

from inclining.document.blocks import Block, Content, Figure, Paragraph, Row, Table
from inclining.experiment.assumptions import accuracies_used
from inclining.experiment.lightship import moments
from inclining.language.text import Text, join
from inclining.model.notice import Level
from inclining.model.result import Change, Lightship, LightshipItem
from inclining.model.trial import Approved
from inclining.report.formula import Function, Quantity, Sum, given
from inclining.report.parts import figure, row
from inclining.report.protocol.sections.waterline import DRAUGHTS, draught_cells
from inclining.report.protocol.writer import CENTRE, Writer

_KINDS = ("weight", "surplus", "tank", "missing", "relocated_from", "relocated_to")
_BUDGET_DIGITS = 4  # the lesser sources are under a millimetre


def blocks(w: Writer) -> list[Block]:
    result, approved = w.result, w.trial.approved
    if (displacement := result.lightship.displacement) is None:
        return []
    change = _change(w, approved, result.change) if approved and result.change else ()
    return [_table(w), *_formulas(w, displacement), *_afloat(w), *change]


def _sums(w: Writer, items: Sequence[LightshipItem]) -> tuple[float, list[float | None]]:
    """Return the items' mass, and their moments in the file's axes."""
    mass, about_x, *others = moments(items)
    return mass, [w.x(about_x), *others]


def _cells(w: Writer, mass: float, about: Sequence[float | None], *, centre: bool = True) -> list[Content]:
    arms = (figure(moment and moment / mass) if centre else "" for moment in about)
    return [Figure(mass, w.mass_digits), *arms, *(figure(moment, w.moment_digits) for moment in about)]


def sum_cells(w: Writer, items: Sequence[LightshipItem], sign: float = 1.0) -> list[Content]:
    """Return the items' mass, their common centre and their moments."""
    mass, about = _sums(w, items)
    return _cells(w, sign * mass, [moment and sign * moment for moment in about])


def _condition(w: Writer, name: str, condition: Lightship) -> Row:
    mass, centre = condition.displacement or 0.0, (getattr(condition, key) for key in CENTRE)
    return row(w.heading(name), *_cells(w, mass, [arm and mass * arm for arm in centre]), style="total")


def _table(w: Writer) -> Table:
    result, solution = w.result, w.result.solution
    rows = [_condition(w, "inclined" if solution.heel else "surveyed", result.inclined)]
    ordered = sorted(solution.items, key=lambda item: _KINDS.index(item.kind))
    for kind, items in groupby(ordered, lambda item: item.kind):
        name = w(f"lightship.{kind}", act=w.act("surplus" if kind.startswith("relocated") else kind))
        rows.append(row(name, *sum_cells(w, list(items))))
    if len(rows) > 2:
        rows.append(row(w("lightship.sum"), *_cells(w, *_sums(w, solution.items), centre=False)))
    rows.append(_condition(w, "lightship", result.lightship))
    # An axis for which no result is found would only fill the table with dashes.
    axes = [getattr(result.lightship, key) is not None for key in CENTRE]
    axes[2] |= solution.h_basis == "approved"  # ΣM_z then serves the trim term
    shown = [True, True, *axes, *axes]
    rows = [row(*compress(each.cells, shown), style=each.style) for each in rows]
    header = compress(("name", "mass", "x", "y", "z", "M_x", "M_y", "M_z"), shown)
    return w.table(w("lightship.table"), header, rows)


def _formulas(w: Writer, displacement: float) -> Iterator[Block]:
    result, items = w.result, w.result.solution.items
    if not items:
        yield w.body("lightship.as_found")
        return
    if "missing" not in w.acts and all(item.kind == "weight" for item in items):
        yield w.body("lightship.no_loads")
    mass, about = _sums(w, items)
    afloat, light = (
        w.mass("D", result.inclined.displacement),
        w.mass(w("symbol.light_displacement"), displacement),
    )
    yield w.formula(light, afloat + w.mass("Σm", mass), "t")
    for key, moment in zip(CENTRE, about, strict=True):
        if (value := getattr(result.lightship, key)) is not None and moment is not None:
            whole = afloat * Quantity(key, getattr(result.inclined, key)) + w.mass(f"ΣM_{key[0]}", moment)
            yield w.formula(_light(w, key, value), whole / light, "m")


def _light(w: Writer, key: str, value: float) -> Quantity:
    return Quantity(w("symbol.light_centre", axis=key[0]), value)


def _afloat(w: Writer) -> Iterator[Block]:
    if light := w.result.light_afloat:
        cells = (*draught_cells(light.surface), figure(light.h))
        yield w.table(w("lightship.afloat"), (*DRAUGHTS, w("quantity.h")), [row(*cells)])


def change_table(w: Writer, approved: Approved, title: Text | None = None) -> Table:
    """Return the approved lightship, the one found and their difference."""
    light = w.result.light_afloat
    lines = {
        key: (getattr(approved, key), getattr(w.result.lightship, key)) for key in ("displacement", *CENTRE)
    }
    lines |= {"x_g": (w.x(approved.x_g), lines["x_g"][1]), "h": (approved.h, light and light.h)}
    rows = (
        row(
            w(f"quantity.{key}"),
            *w.typed([before], w.digits(key)),
            figure(found, w.digits(key)),
            figure(None if found is None else found - before, w.digits(key), signed=True),
        )
        for key, (before, found) in lines.items()
        if before is not None and (found is not None or key == "h")
    )
    return w.table(
        title or "", ("quantity", "sister" if approved.sister else "approved", "found", "change"), rows
    )


def _change(w: Writer, approved: Approved, change: Change) -> Iterator[Block]:
    yield w.subheading("change.sister" if approved.sister else "change.heading")
    if approved.source:
        yield w.body("change.source", source=approved.source)
    yield change_table(w, approved, w("change.table"))
    heel, light = w.result.solution.heel, w.result.light_afloat
    if approved.h is not None and heel and not (light and light.h is not None):
        yield w.body("change.h_as_inclined", h=w.result.solution.h_solid)
    shares = []
    if change.displacement is not None:
        displacement = given(w("symbol.approved_displacement"), approved.displacement, w.mass_digits, "t")
        shares.append(("mass_share", w.mass("ΔD", change.displacement), displacement))
    if (
        approved.x_g is not None
        and (x_g := w.result.solution.lightship.x_g) is not None
        and w.trial.vessel.length
    ):
        shares.append(
            ("length_share", w.abscissa("Δx_g", x_g - approved.x_g), given("L", w.trial.vessel.L, 2))
        )
    for name, difference, whole in shares:
        share = w.quantity(name, 100 * difference.value / whole.value, 2)
        yield w.formula(share, 100 * difference / whole, "percent")


def uncertainty(w: Writer) -> list[Block]:
    """Return how the intervals were found and, after an inclining, the upper end of that of z_g."""
    sentences = [w("uncertainty.intro", accuracy=_accuracy(w))]
    if (upper := w.result.uncertainty.z_g_upper) is not None and w.result.possible:
        sentences += [w("verdict.upper", z_g=upper), w("uncertainty.upper_use")]
        sentences += [w("verdict.despite_blunders")] * bool(w.result.notices_of(Level.BLUNDER))
    return [Paragraph(join(" ", sentences))]


def budget(w: Writer) -> list[Block]:
    """Return the error sources of z_g, and what would lessen it most."""
    uncertainty, z_g = w.result.uncertainty, w.result.lightship.z_g
    if z_g is None or uncertainty.z_g_upper is None:
        return []
    width = Quantity("U", uncertainty.lightship["z_g"])
    parts = {source: part for source, part in uncertainty.budget.items() if part} or uncertainty.budget
    variance = math.fsum(part**2 for part in parts.values())
    rows = [
        row(
            w(f"cause.{source}"),
            Figure(part, _BUDGET_DIGITS),
            figure(100 * part**2 / variance if variance else None, 0),
        )
        for source, part in parts.items()
    ]
    squares = Sum(w("symbol.budget"), (Quantity("U_i", part, _BUDGET_DIGITS) ** 2 for part in parts.values()))
    blocks: list[Block] = [
        w.subheading("section.uncertainty"),
        w.table(w("uncertainty.table"), ("cause", "half_width", "share"), rows),
        w.formula(width, Function("sqrt", squares), "m"),
        w.formula(w.quantity("upper", uncertainty.z_g_upper), _light(w, "z_g", z_g) + width, "m"),
    ]
    return blocks + advice(w)


def advice(w: Writer) -> list[Block]:
    found = w.result.uncertainty.advice
    return [Paragraph(w("uncertainty.advice", advice=found))] if found and w.result.possible else []


def _accuracy(w: Writer) -> tuple[Text, ...]:
    accuracy = w.result.trial.accuracy
    names = accuracies_used(w.result.solution)
    return tuple(w.wording(f"trial.accuracy.{name}", value=getattr(accuracy, name)) for name in names)
