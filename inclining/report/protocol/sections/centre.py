"""The protocol's section on the centre of gravity at the trial, with the free surfaces."""

from collections.abc import Iterator

from inclining.document.blocks import Block
from inclining.experiment.conversion import lightship_on_paper
from inclining.experiment.lightship import moments, z_g_afloat
from inclining.model.result import Buoyancy, Elements
from inclining.report.formula import Function, Quantity, Term, angle, given
from inclining.report.protocol.sections.hydrostatics import late_sum, late_weights
from inclining.report.protocol.sections.waterline import list_angle
from inclining.report.protocol.writer import Writer, total


def blocks(w: Writer) -> list[Block]:
    """Return the working of those coordinates that the data give."""
    solution = w.result.solution
    found, known = solution.inclined, solution.buoyancy
    if solution.h is None:
        return [] if found.x_g is None else [w.body("centre.unknown", x_g=w.x(found.x_g))]
    h, hull = Quantity("h", solution.h), Metacentre(w, known, solution.trim_angle)
    if solution.heel is None:
        return [*_free_surfaces(w), *_from_approved(w, hull, h), *_in_plan(w, hull, h)]
    blocks = [*_free_surfaces(w)] if solution.free_surface or found.z_g is not None else []
    if solution.free_surface and solution.h_solid is not None:
        solid = w.quantity("h_solid", solution.h_solid)
        blocks += [w.body("centre.solid"), w.formula(solid, h + _correction(w), "m")]
    if found.z_g is not None:
        height = hull.z_for(h) - _correction(w) if solution.free_surface else hull.z_for(h)
        blocks.append(w.body("centre.from_metacentre" if known.r is None else "centre.intro"))
        blocks.append(w.formula(Quantity("z_g", found.z_g), height, "m"))
    return [*blocks, *(_before_late_weights(w) if late_weights(w.result) else _in_plan(w, hull, h))]


class Metacentre:
    """The relations between h and the centre of gravity: with the trim terms, or by z_m if r is not known."""

    def __init__(self, w: Writer, hull: Buoyancy | Elements, trim_angle: float, prime: str = "") -> None:
        self.w, self.trim = w, angle(f"ψ{prime}", trim_angle)
        self.r = None if hull.r is None else Quantity(f"r{prime}", hull.r)
        self.x_c = w.abscissa(f"x{prime}_c", hull.x_c or 0.0)
        self.z_c, self.z_m = (
            Quantity(f"z{prime}_c", hull.z_c or 0.0),
            Quantity(f"z{prime}_m", hull.z_m or 0.0),
        )

    def z_for(self, h: Term) -> Term:
        return self.z_c + (self.r - h) * Function("cos", self.trim) if self.r else self.z_m - h

    def height_for(self, z: Term) -> Term:
        return self.r - (z - self.z_c) / Function("cos", self.trim) if self.r else self.z_m - z

    def x_for(self, h: Term) -> Term:
        return self.w.forward(self.x_c, -1, (self.r - h) * Function("sin", self.trim)) if self.r else self.x_c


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
            yield w.formula(found, given("ρ", tank.density, 3, "t/m³") * sides / 12, "tm")
    yield w.body("centre.correction", act=w.act("tank"))
    terms = [w.mass("M", moment) for moment in solution.tank_moments if moment]
    whole = total("Σ" + w("symbol.free_surface"), terms, w.mass_digits)
    yield w.formula(_correction(w), whole / w.mass("D", solution.inclined.displacement), "m")


def _correction(w: Writer) -> Quantity:
    solution = w.result.solution
    return Quantity("δh", solution.free_surface / solution.inclined.displacement)


def _in_plan(w: Writer, hull: Metacentre, h: Quantity) -> Iterator[Block]:
    found = w.result.inclined
    if found.x_g is not None and hull.r:
        yield w.formula(Quantity("x_g", found.x_g), hull.x_for(h), "m")
    elif found.x_g is not None:
        yield w.body("centre.above_buoyancy", x_g=found.x_g)
    if found.y_g is not None:
        yield w.formula(Quantity("y_g", found.y_g), h * Function("tan", list_angle(w)), "m")


def _from_approved(w: Writer, hull: Metacentre, h: Quantity) -> Iterator[Block]:
    """Yield how a lightweight survey gets the h that its trim term and y_g need."""
    solution, approved = w.result.solution, lightship_on_paper(w.trial)
    basis = "predicted" if w.trial.conversion else "approved"
    displacement = w.mass("D", solution.inclined.displacement)
    z_g = Quantity("z_g", z_g_afloat(approved, displacement.value, solution.items) or 0.0)
    approved_z = given(w(f"symbol.{basis}_z"), (approved and approved.z_g) or 0.0, 3)
    light = w.mass(w("symbol.light_displacement"), solution.lightship.displacement or 0.0)
    about_z = w.mass("ΣM_z", moments(solution.items)[3] or 0.0)
    yield w.body(f"centre.{basis}")
    yield w.formula(z_g, (light * approved_z - about_z) / displacement, "m")
    yield w.formula(h, hull.height_for(z_g + _correction(w) if solution.free_surface else z_g), "m")


def _before_late_weights(w: Writer) -> list[Block]:
    """Return x_g and y_g by way of the ship as she was surveyed, whose symbols carry a prime."""
    result, solution, found = w.result, w.result.solution, w.result.inclined
    late, displacement = late_weights(result), w.mass("D", found.displacement)
    before = w.mass("D′", found.displacement - sum(weight.mass for weight in late))
    trim = result.waterline.trim_angle if result.waterline and solution.hull else solution.trim_angle
    hull = Metacentre(w, solution.surveyed or solution.buoyancy, trim, "′")
    steps: list[Block] = []

    def step(name: str, expression: Term) -> Quantity:
        value = Quantity(name, expression.compute({}))
        steps.append(w.formula(value, expression, "m"))
        return value

    starts: dict[str, Term] = {"x": hull.x_c}  # as on a level keel, where x_g needs no h
    if found.z_g is not None and all(weight.z is not None for weight in late):
        raised: Term = step("z′_g", (displacement * Quantity("z_g", found.z_g) - late_sum(w, "z")) / before)
        if solution.free_surface:
            raised += w.mass("Σ" + w("symbol.free_surface"), solution.free_surface) / before
        h = step("h′", hull.height_for(raised))
        if hull.r and found.x_g is not None:
            starts["x"] = step("x′_g", hull.x_for(h))
        if found.y_g is not None:
            starts["y"] = step("y′_g", h * Function("tan", list_angle(w)))
    ends = [
        w.formula(Quantity(f"{axis}_g", value), (before * start + late_sum(w, axis)) / displacement, "m")
        for axis, start in starts.items()
        if (value := getattr(found, f"{axis}_g")) is not None
    ]
    return [w.body("centre.late"), *steps, *ends] if ends else []
