"""The protocol's section on the hull: the source and its working, the elements and the displacement."""

from collections.abc import Iterator

from inclining.document.blocks import Block, Paragraph, Table
from inclining.model.result import Result
from inclining.model.trial import Weight
from inclining.report.formula import Function, Quantity, Term, angle, given
from inclining.report.parts import figure, row
from inclining.report.protocol.writer import Writer, total
from inclining.stability.solution import water_density


def blocks(w: Writer) -> list[Block]:
    return [
        Paragraph(w.wording.say(w.result.choice)),
        *_working(w),
        w.subheading("hull.adopted"),
        _elements(w),
        *_displacement(w),
    ]


def _working(w: Writer) -> list[Block]:
    """Return the source's own account. Only the one that is used is imported, since start-up time counts."""
    if w.result.method in ("power-law", "hull-fit"):
        from inclining.report.sources.sparse import section as sparse

        return sparse.blocks(w.result, w.wording)
    from inclining.report.sources import shapes

    source = w.result.trial.hydrostatics.source
    return [*([w.body("hull.source", source=source)] if source else []), *shapes.blocks(w.result, w.wording)]


def late_weights(result: Result) -> list[Weight]:
    """Return the inclining weights that came aboard between the draught survey and the shifts."""
    weights = result.trial.experiment.weights if result.solution.heel else ()
    return [weight for weight in weights if weight.after_survey]


def late_sum(w: Writer, axis: str = "") -> Term:
    """Return Σm of the late weights, or their moment Σm·x, Σm·y or Σm·z."""
    terms: list[Term] = []
    for weight in late_weights(w.result):
        mass = given("m", weight.mass, 2)
        terms.append(mass * given(axis, getattr(weight, axis), 2) if axis else mass)
    return total(w("symbol.late_moment", axis=axis) if axis else w("symbol.late"), terms, w.mass_digits)


def _elements(w: Writer) -> Table:
    solution = w.result.solution
    states = [("hull.at_survey", w.result.waterline.surface, solution.surveyed)]
    if late_weights(w.result):
        states.append(("hull.with_weights", solution.surface, solution.elements))
    rows = (
        row(
            w(name),
            figure(surface.draught),
            figure(surface.trim),
            figure(hull.volume, w.mass_digits),
            *map(figure, (hull.x_c, hull.z_c, hull.r, hull.z_m)),
        )
        for name, surface, hull in states
    )
    return w.table(w("hull.table"), ("waterline", "T", "d", "V", "x_c", "z_c", "r", "z_m"), rows)


def _displacement(w: Writer) -> Iterator[Block]:
    result, solution = w.result, w.result.solution
    density, found = given("γ", water_density(result.trial), 3), w.mass("D", result.inclined.displacement)
    hull, late = solution.surveyed, late_weights(result)
    if not late:
        yield w.formula(found, density * w.mass("V", hull.volume), "t")
        return
    surveyed = w.mass("D′", density.value * hull.volume)
    length, trim = given("L", result.trial.vessel.L, 2), Quantity("d", solution.surface.trim)
    trimming = late_sum(w, "x") - late_sum(w) * Quantity("x′_f", hull.x_f)
    yield w.body("hull.late", names=tuple(w("quoted", name=weight.name) for weight in late))
    yield w.formula(surveyed, density * w.mass("V′", hull.volume), "t")
    yield w.formula(found, surveyed + late_sum(w), "t")
    change = trimming * length / (surveyed * Quantity("R′", hull.r_long, 1))
    yield w.formula(trim, Quantity("d′", result.waterline.surface.trim) + change, "m")
    yield w.formula(angle("ψ", solution.trim_angle), Function("arctan", trim / length))
