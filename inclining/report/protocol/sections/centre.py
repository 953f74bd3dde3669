"""The protocol's section on the centre of gravity at the trial, with the free surfaces."""

from collections.abc import Iterator

from inclining.document.blocks import Block
from inclining.report.formula import Function, Quantity, Term, angle, given
from inclining.report.protocol.sections.hydrostatics import late_sum, late_weights
from inclining.report.protocol.sections.waterline import list_angle
from inclining.report.protocol.writer import Writer, total
from inclining.stability.lightship import moments, z_g_afloat


def blocks(w: Writer) -> list[Block]:
    solution = w.result.solution
    if solution.h is None:
        return [w.body("centre.unknown", x_g=solution.inclined.x_g)]
    h = Quantity("h", solution.h)
    if solution.heel is None:
        return [*_free_surfaces(w), *_from_approved(w, h), *_in_plan(w, h)]
    hull, z_g = solution.elements, Quantity("z_g", solution.inclined.z_g or 0.0)
    rise = (Quantity("r", hull.r) - h) * Function("cos", angle("ψ", solution.trim_angle))
    height = Quantity("z_c", hull.z_c) + rise
    return [
        *_free_surfaces(w),
        w.body("centre.intro"),
        w.formula(z_g, height - _correction(w) if solution.free_surface else height, "m"),
        *(_before_late_weights(w, z_g) if late_weights(w.result) else _in_plan(w, h)),
    ]


def _free_surfaces(w: Writer) -> Iterator[Block]:
    solution = w.result.solution
    if not solution.free_surface:
        yield w.body("centre.no_free_surface")
        return
    for tank, moment in zip(w.result.trial.loads.tanks, solution.tank_moments, strict=True):
        if tank.free_surface_moment is None and tank.density and tank.length and tank.breadth:
            sides = given("l", tank.length, 2) * given("b", tank.breadth, 2) ** 3
            yield w.body("centre.tank", name=tank.name)
            found = w.mass(w("symbol.free_surface"), moment)
            yield w.formula(found, given("ρ", tank.density, 3) * sides / 12, "tm")
    yield w.body("centre.correction", act=w.act("tank"))
    terms = [w.mass("M", moment) for moment in solution.tank_moments if moment]
    whole = total("Σ" + w("symbol.free_surface"), terms, w.mass_digits)
    yield w.formula(_correction(w), whole / w.mass("D", solution.inclined.displacement), "m")


def _correction(w: Writer) -> Quantity:
    solution = w.result.solution
    return Quantity("δh", solution.free_surface / solution.inclined.displacement)


def _in_plan(w: Writer, h: Quantity) -> Iterator[Block]:
    solution = w.result.solution
    hull, found = solution.elements, solution.inclined
    lean = (Quantity("r", hull.r) - h) * Function("sin", angle("ψ", solution.trim_angle))
    yield w.formula(Quantity("x_g", found.x_g), Quantity("x_c", hull.x_c) - lean, "m")
    yield w.formula(Quantity("y_g", found.y_g or 0.0), h * Function("tan", list_angle(w)), "m")


def _from_approved(w: Writer, h: Quantity) -> Iterator[Block]:
    """Yield how a lightweight survey gets the h that its trim term and y_g need."""
    solution, approved = w.result.solution, w.result.trial.approved
    hull, displacement = solution.elements, w.mass("D", solution.inclined.displacement)
    z_g = Quantity("z_g", z_g_afloat(approved, displacement.value, solution.items) or 0.0)
    approved_z = given(w("symbol.approved_z"), (approved and approved.z_g) or 0.0, 3)
    light = w.mass(w("symbol.light_displacement"), solution.lightship.displacement)
    yield w.body("centre.approved")
    yield w.formula(
        z_g, (light * approved_z - w.mass("ΣM_z", moments(solution.items)[3])) / displacement, "m"
    )
    raised = z_g + _correction(w) if solution.free_surface else z_g
    cosine = Function("cos", angle("ψ", solution.trim_angle))
    yield w.formula(h, Quantity("r", hull.r) - (raised - Quantity("z_c", hull.z_c)) / cosine, "m")


def _before_late_weights(w: Writer, z_g: Quantity) -> Iterator[Block]:
    """Yield x_g and y_g by way of the ship as she was surveyed, whose symbols carry a prime."""
    result, solution = w.result, w.result.solution
    hull, found = solution.surveyed, solution.inclined
    displacement = w.mass("D", found.displacement)
    before = w.mass("D′", found.displacement - sum(weight.mass for weight in late_weights(result)))
    radius, trim = Quantity("r′", hull.r), angle("ψ′", result.waterline.trim_angle)
    steps: list[Block] = []

    def step(name: str, expression: Term) -> Quantity:
        value = Quantity(name, expression.compute({}))
        steps.append(w.formula(value, expression, "m"))
        return value

    raised: Term = step("z′_g", (displacement * z_g - late_sum(w, "z")) / before)
    if solution.free_surface:
        raised += w.mass("Σ" + w("symbol.free_surface"), solution.free_surface) / before
    h = step("h′", radius - (raised - Quantity("z′_c", hull.z_c)) / Function("cos", trim))
    x = step("x′_g", Quantity("x′_c", hull.x_c) - (radius - h) * Function("sin", trim))
    y = step("y′_g", h * Function("tan", list_angle(w)))
    yield w.body("centre.late")
    yield from steps
    yield w.formula(Quantity("x_g", found.x_g), (before * x + late_sum(w, "x")) / displacement, "m")
    yield w.formula(Quantity("y_g", found.y_g or 0.0), (before * y + late_sum(w, "y")) / displacement, "m")
