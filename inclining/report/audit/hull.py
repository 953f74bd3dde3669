"""The live calculation from the waterline to the displacement and the hull's elements.

The power laws are formulas throughout. The other methods cannot be put into cells, so the program's
figures stand there with their rates of change, and follow small changes of the waterline.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from inclining.hydrostatics.fullness import LEAST_FULLNESS, TWIN_FULLNESS
from inclining.hydrostatics.power_law.curves import ELEMENTS, PowerLaw
from inclining.language.errors import InputError
from inclining.model.result import Curve, Elements, Floating, Hull, Result
from inclining.report.audit.loads import Mass
from inclining.report.audit.page import Fixed, Page
from inclining.report.audit.terms import Term, absolute, atan, cos, exp, greatest, intercept, least, ln, slope
from inclining.report.audit.waterline import Surface
from inclining.stability.solution import water_density

_STEP = 0.005  # metres to either side, for a rate of change
_REACH = 0.02  # metres: how far the waterline may move before the sheet asks for a new run
_QUANTITIES = ("volume", *ELEMENTS)
_MOVES = ("draught", "trim", "sag")


@dataclass(frozen=True)
class Afloat:
    """The cells of the ship at one waterline."""

    displacement: Term
    x_c: Term
    z_c: Term
    r: Term
    trim_angle: Term

    def height_for(self, z: Term) -> Term:
        """Return the h that puts G at the height `z`, free surfaces included."""
        return self.r - (z - self.z_c) / cos(self.trim_angle)


@dataclass(frozen=True)
class _Curves:
    """The cells of the published method's curves, and of the density of the handbook's water."""

    coefficients: Mapping[str, tuple[Term, Term]]
    density: Term

    def elements(self, page: Page, displacement: Term) -> list[Term]:
        """Read x_c, z_c and r at a displacement in the handbook's water."""
        pairs = ((name, *self.coefficients[name]) for name in ELEMENTS)
        return [
            page.line(f"curve.read.{name}", a * displacement + b if name == "x_c" else a * displacement**b)
            for name, a, b in pairs
        ]


def write_hull(page: Page, result: Result, surface: Surface, late: Mass | None) -> tuple[Afloat, Afloat]:
    """Return the ship as surveyed and as inclined: they differ if weights came aboard in between."""
    solution, hull = result.solution, result.solution.hull
    density = page.line("density", water_density(result.trial))
    curves = _curves(page, hull) if isinstance(hull, PowerLaw) else None
    page.heading("surveyed")
    if curves:
        in_handbook = _read_displacement(page, result, curves, surface)
        volume = page.line("curve.volume", in_handbook / curves.density, 3)
        x_c, z_c, r = curves.elements(page, in_handbook)
    else:
        page.note("linear.about", method=page.words(f"linear.method.{result.method}"))
        moves = (surface.draught, surface.trim, surface.sag)
        volume, x_c, z_c, r = _linearised(page, hull, result.waterline.surface, solution.surveyed, moves)
    surveyed = Afloat(page.line("displacement", density * volume, 3), x_c, z_c, r, surface.trim_angle)
    if late is None:
        return surveyed, surveyed

    page.heading("late.heading")
    displacement = page.line("late.displacement", surveyed.displacement + late.mass, 3)
    x_f = page.line("late.x_f", Fixed(solution.surveyed.x_f))
    r_long = page.line("late.r_long", Fixed(solution.surveyed.r_long), 2)
    trimming = (late.about_x - late.mass * x_f) * surface.length / (surveyed.displacement * r_long)
    change = page.line("late.trim_change", trimming)
    trim = page.line("trim", surface.trim + change)
    trim_angle = page.line("trim_angle", atan(trim / surface.length), 6)
    if curves:
        in_handbook = page.line("late.in_handbook", displacement * curves.density / density, 3)
        x_c, z_c, r = curves.elements(page, in_handbook)
    else:
        area = page.line("late.area", Fixed(solution.surveyed.waterplane_area), 2)
        lift = change * (x_f - surface.midships) / surface.length
        draught = page.line("late.draught", surface.draught + late.mass / (density * area) - lift)
        _, x_c, z_c, r = _linearised(
            page, hull, solution.surface, solution.elements, (draught, trim, surface.sag)
        )
    return surveyed, Afloat(displacement, x_c, z_c, r, trim_angle)


def _curves(page: Page, hull: PowerLaw) -> _Curves:
    density = page.line("curve.density", hull.density)
    return _Curves({name: _fit(page, name, hull.curves[name]) for name in ("D_of_T", *ELEMENTS)}, density)


def _fit(page: Page, name: str, curve: Curve) -> tuple[Term, Term]:
    table = page.table(
        f"curve.name.{name}", [page.words("curve.point", number=n + 1) for n in range(len(curve.x))]
    )
    argument, value = ("T", "D") if name == "D_of_T" else ("D", name)
    x, y = table.add(f"curve.column.{argument}", curve.x), table.add(f"curve.column.{value}", curve.y)
    if name == "x_c":
        return page.line("curve.a", slope(y, x), 8), page.line("curve.b", intercept(y, x), 6)
    x, y = table.add(f"curve.ln.{argument}", map(ln, x), 6), table.add(f"curve.ln.{value}", map(ln, y), 6)
    return page.line("curve.a", exp(intercept(y, x)), 8), page.line("curve.b", slope(y, x), 6)


def _read_displacement(page: Page, result: Result, curves: _Curves, surface: Surface) -> Term:
    """Write `PowerLaw.read`: the displacement in the handbook's water, with hog or sag."""
    a, b = curves.coefficients["D_of_T"]
    level = page.line("curve.level", a * surface.draught**b, 3)
    area = page.line("curve.area", b * level / (curves.density * surface.draught), 2)
    if result.trial.vessel.kind == "catamaran":
        fullness = page.line("curve.usual_fullness", Fixed(TWIN_FULLNESS))
    else:
        bounded = least(greatest(area / (surface.length * surface.breadth), LEAST_FULLNESS), 1)
        fullness = page.line("curve.fullness", bounded, least=LEAST_FULLNESS)
    sag_volume = page.line("curve.sag_volume", -surface.sag * area / (3 * (3 - 2 * fullness)), 3)
    return page.line("curve.displacement", level + curves.density * sag_volume, 3)


def _linearised(
    page: Page, hull: Hull, surface: Floating, elements: Elements, moves: tuple[Term, Term, Term]
) -> tuple[Term, ...]:
    """Return volume, x_c, z_c and r: the program's `elements`, carried along by the cells `moves`."""
    table = page.table("quantity", [page.words(key) for key in ("draught_mid", "trim", "sag")])
    now = table.add("linear.now", moves)
    then = table.add("by_program", (Fixed(move.value) for move in moves))
    changes = table.add("difference", (a - b for a, b in zip(now, then, strict=True)))
    page.alarm(greatest(*map(absolute, changes)), _REACH, "linear.reach", reach=_REACH)

    table = page.table("quantity", [page.words(name) for name in _QUANTITIES])
    cells = list(table.add("by_program", (Fixed(getattr(elements, name)) for name in _QUANTITIES)))
    for move, change in zip(_MOVES, changes, strict=True):
        rates = table.add(f"linear.rate.{move}", map(Fixed, _rates(hull, surface, elements, move)))
        cells = [cell + rate * change for cell, rate in zip(cells, rates, strict=True)]
    return table.add("linear.now", cells).cells


def _rates(hull: Hull, surface: Floating, elements: Elements, move: str) -> list[float]:
    """Return each element's change for a metre of `move`; one-sided at the edge of a table."""
    found = {0.0: elements}
    for step in (-_STEP, _STEP):
        with suppress(InputError):
            found[step] = hull.at(replace(surface, **{move: getattr(surface, move) + step}))
    low, high = min(found), max(found)
    return [
        (getattr(found[high], name) - getattr(found[low], name)) / (high - low or 1.0) for name in _QUANTITIES
    ]
