"""The protocol's section on the hull: the source and its working, the elements and the displacement."""

from collections.abc import Iterator, Sequence

from inclining.document.blocks import Block, Content, Figure, Paragraph, Table
from inclining.model.result import Buoyancy, Elements, Result
from inclining.model.trial import Weight
from inclining.report.formula import Function, Quantity, Term, angle, given
from inclining.report.parts import figure, pairs, row
from inclining.report.protocol.sections.waterline import density
from inclining.report.protocol.writer import Writer, total

_ELEMENTS = ("T", "d", "V", "x_c", "z_c", "r", "z_m")


def blocks(w: Writer) -> list[Block]:
    choice, hull = Paragraph(w.wording.say(w.result.choice)), w.result.solution.surveyed
    if hull is None:
        return [choice, *_source(w), *_given(w)]
    return [choice, *_source(w), *w.see("hull", "hull"), _elements(w), *_displacement(w, hull)]


def _source(w: Writer) -> list[Block]:
    source = w.trial.hydrostatics.source
    return [w.body("hull.source", source=source)] if source else []


def _given(w: Writer) -> Iterator[Block]:
    known, late, found = w.result.solution.buoyancy, late_weights(w.result), w.result.inclined.displacement
    before = found - sum(weight.mass for weight in late)
    cells = [Figure(before, w.mass_digits), *_element_cells(w, known.draught, known.trim, known)]
    names = (w("quantity.displacement"), *(w(f"element.{name}") for name in _ELEMENTS))
    yield pairs(zip(names, cells, strict=True), w("hull.table"))
    if late:
        yield w.body("hull.late_alone", names=tuple(w("quoted", name=weight.name) for weight in late))
        yield w.formula(w.mass("D", found), w.mass("D′", before) + late_sum(w), "t")


def _element_cells(
    w: Writer, draught: float | None, trim: float | None, hull: Elements | Buoyancy
) -> list[Content]:
    lengths = map(figure, (w.x(hull.x_c), hull.z_c, hull.r, hull.z_m))
    return [figure(draught), figure(trim), figure(hull.volume, w.mass_digits), *lengths]


def late_weights(result: Result) -> list[Weight]:
    """Return the inclining weights that came aboard between the draught survey and the shifts."""
    weights = result.trial.experiment.weights if result.solution.heel else ()
    return [weight for weight in weights if weight.after_survey]


def late_sum(w: Writer, axis: str = "", weights: Sequence[Weight] | None = None) -> Term:
    """Return Σm of the late weights, or their moment Σm·x, Σm·y or Σm·z."""
    terms: list[Term] = []
    for weight in late_weights(w.result) if weights is None else weights:
        mass = given("m", weight.mass, 2, "t")
        arm = w.x(weight.x) if axis == "x" else getattr(weight, axis, None)
        terms += [mass] if not axis else [] if arm is None else [mass * given(axis, arm, 2)]
    return total(w("symbol.late_moment", axis=axis) if axis else w("symbol.late"), terms, w.mass_digits)


def _elements(w: Writer) -> Table:
    solution, waterline = w.result.solution, w.result.waterline
    states = [("hull.at_survey", waterline and waterline.surface, solution.surveyed)]
    if late_weights(w.result):
        states.append(("hull.with_weights", solution.surface, solution.elements))
    rows = (
        row(w(name), *_element_cells(w, surface.draught, surface.trim, hull))
        for name, surface, hull in states
        if surface and hull
    )
    return w.table(w("hull.table"), ("waterline", *_ELEMENTS), rows)


def _displacement(w: Writer, hull: Elements) -> Iterator[Block]:
    result, solution = w.result, w.result.solution
    water, found, late = density(w), w.mass("D", result.inclined.displacement), late_weights(result)
    if not (late and solution.surface and result.waterline):
        yield w.formula(found, water * w.volume("V", hull.volume), "t")
        return
    surveyed = w.mass("D′", water.value * hull.volume)
    length, trim = given("L", result.trial.vessel.L, 2), Quantity("d", solution.surface.trim)
    placed = [weight for weight in late if weight.x is not None]  # the others are taken not to trim her
    trimming = late_sum(w, "x") - late_sum(w, "", placed) * w.abscissa("x′_f", hull.x_f)
    yield w.body("hull.late", names=tuple(w("quoted", name=weight.name) for weight in late))
    yield w.formula(surveyed, water * w.volume("V′", hull.volume), "t")
    yield w.formula(found, surveyed + late_sum(w), "t")
    change = trimming * length / (surveyed * Quantity("R′", hull.r_long, 1))
    yield w.formula(trim, w.forward(Quantity("d′", result.waterline.surface.trim), 1, change), "m")
    yield w.formula(angle("ψ", solution.trim_angle), Function("arctan", trim / length))
