"""The live calculation from the waterline to the displacement and the hull's elements.

The power laws are formulas throughout. The other methods cannot be put into cells, so the program's
figures stand there with their rates of change, and follow small changes of the waterline.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from inclining.hydrostatics.fullness import LEAST_FULLNESS, TWIN_FULLNESS
from inclining.hydrostatics.recovery.power_law.curves import ELEMENTS, PowerLaw
from inclining.language.errors import InputError
from inclining.model.result import Curve, Elements, Floating, Hull, Result
from inclining.report.audit.loads import Mass
from inclining.report.audit.page import AuditSheet, Fixed
from inclining.report.audit.terms import (
    CellFormula,
    absolute,
    atan,
    cos,
    exp,
    greatest,
    intercept,
    least,
    ln,
    slope,
)
from inclining.report.audit.waterline import Surface

_STEP = 0.005  # metres to either side, for a rate of change
_REACH = 0.02  # metres: how far the waterline may move before the sheet asks for a new run
_QUANTITIES = ("volume", *ELEMENTS)
_MOVES = ("draught", "trim", "sag")


@dataclass(frozen=True)
class WaterlineCells:
    """The cells of the ship at one waterline, with those of x_c, z_c, r and z_m that are known."""

    displacement: CellFormula
    elements: Mapping[str, CellFormula]
    trim_angle: CellFormula

    @property
    def z_m(self) -> CellFormula:
        return self.elements.get("z_m") or self.elements["z_c"] + self.elements["r"]

    def height_for(self, z: CellFormula) -> CellFormula:
        """Return the h that puts G at the height `z`, free surfaces included."""
        known = self.elements
        return self.z_m - z if "z_m" in known else known["r"] - (z - known["z_c"]) / cos(self.trim_angle)

    def z_for(self, h: CellFormula) -> CellFormula:
        """Return the inverse of `height_for`."""
        known = self.elements
        return self.z_m - h if "z_m" in known else known["z_c"] + (known["r"] - h) * cos(self.trim_angle)


@dataclass(frozen=True)
class _Curves:
    """The cells of the published method's curves, and of the density of the handbook's water."""

    coefficients: Mapping[str, tuple[CellFormula, CellFormula]]
    density: CellFormula

    def elements(self, page: AuditSheet, displacement: CellFormula) -> dict[str, CellFormula]:
        """Read x_c, z_c and r at a displacement in the handbook's water."""
        pairs = ((name, *self.coefficients[name]) for name in ELEMENTS)
        return {
            name: page.line(
                f"curve.read.{name}", a * displacement + b if name == "x_c" else a * displacement**b
            )
            for name, a, b in pairs
        }


def _given(
    page: AuditSheet, result: Result, surface: Surface | None, late: Mass | None
) -> tuple[WaterlineCells, WaterlineCells]:
    """Write the ship whose hydrostatics are known for the trial's waterline alone."""
    solution, known = result.solution, result.solution.buoyancy
    page.note("given.about")
    displacement = page.line(
        "given.displacement", solution.inclined.displacement - (late.mass.value if late else 0)
    )
    values = {"x_c": known.x_c and page.x(known.x_c), "z_c": known.z_c, "r": known.r}
    if known.z_c is None or known.r is None:
        values["z_m"] = known.z_m
    elements = {name: page.line(name, value) for name, value in values.items() if value is not None}
    angle = CellFormula("0", 0.0)
    if solution.trim_angle:
        angle = surface.trim_angle if surface else page.line("trim_angle", Fixed(solution.trim_angle), 6)
    inclined = page.line("late.displacement", displacement + late.mass, 3) if late else displacement
    return WaterlineCells(displacement, elements, angle), WaterlineCells(inclined, elements, angle)


def write_hull(
    page: AuditSheet, result: Result, surface: Surface | None, late: Mass | None
) -> tuple[WaterlineCells, WaterlineCells]:
    """Return the ship as surveyed and as inclined: they differ if weights came aboard in between."""
    solution, conditions = result.solution, result.trial.conditions
    hull, before = solution.hull, solution.surveyed
    if not (surface and hull and before and solution.surface and solution.elements and result.waterline):
        return _given(page, result, surface, late)
    density = page.line("density", conditions.water_density if conditions else None)
    curves = _curves(page, hull) if isinstance(hull, PowerLaw) else None
    page.heading("surveyed")
    if curves:
        in_handbook = _read_displacement(page, result, curves, surface)
        volume = page.line("curve.volume", in_handbook / curves.density, 3)
        elements = curves.elements(page, in_handbook)
    else:
        page.note("linear.about", method=page.words(f"linear.method.{result.method}"))
        moves = (surface.draught, surface.trim, surface.sag)
        volume, elements = _linearised(page, hull, result.waterline.surface, before, moves)
    surveyed = WaterlineCells(page.line("displacement", density * volume, 3), elements, surface.trim_angle)
    if late is None:
        return surveyed, surveyed

    page.heading("late.heading")
    displacement = page.line("late.displacement", surveyed.displacement + late.mass, 3)
    x_f = page.line("late.x_f", Fixed(page.x(before.x_f)))
    r_long = page.line("late.r_long", Fixed(before.r_long), 2)
    trimming = page.forward(late.about["x"] - (late.with_x or late.mass) * x_f)
    change = page.line("late.trim_change", trimming * surface.length / (surveyed.displacement * r_long))
    trim = page.line("trim", surface.trim + change)
    trim_angle = page.line("trim_angle", atan(trim / surface.length), 6)
    if curves:
        in_handbook = page.line("late.in_handbook", displacement * curves.density / density, 3)
        elements = curves.elements(page, in_handbook)
    else:
        area = page.line("late.area", Fixed(before.waterplane_area), 2)
        lift = change * page.forward(x_f - surface.midships) / surface.length
        draught = page.line("late.draught", surface.draught + late.mass / (density * area) - lift)
        _, elements = _linearised(
            page, hull, solution.surface, solution.elements, (draught, trim, surface.sag)
        )
    return surveyed, WaterlineCells(displacement, elements, trim_angle)


def _curves(page: AuditSheet, hull: PowerLaw) -> _Curves:
    density = page.line("curve.density", hull.density)
    return _Curves({name: _fit(page, name, hull.curves[name]) for name in ("D_of_T", *ELEMENTS)}, density)


def _fit(page: AuditSheet, name: str, curve: Curve) -> tuple[CellFormula, CellFormula]:
    table = page.table(
        f"curve.name.{name}", [page.words("curve.point", number=n + 1) for n in range(len(curve.x))]
    )
    argument, value = ("T", "D") if name == "D_of_T" else ("D", name)
    x = table.add(f"curve.column.{argument}", curve.x)
    y = table.add(f"curve.column.{value}", map(page.x, curve.y) if name == "x_c" else curve.y)
    if name == "x_c":
        return page.line("curve.a", slope(y, x), 8), page.line("curve.b", intercept(y, x), 6)
    x, y = table.add(f"curve.ln.{argument}", map(ln, x), 6), table.add(f"curve.ln.{value}", map(ln, y), 6)
    return page.line("curve.a", exp(intercept(y, x)), 8), page.line("curve.b", slope(y, x), 6)


def _read_displacement(page: AuditSheet, result: Result, curves: _Curves, surface: Surface) -> CellFormula:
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
    page: AuditSheet,
    hull: Hull,
    surface: Floating,
    elements: Elements,
    moves: tuple[CellFormula, CellFormula, CellFormula],
) -> tuple[CellFormula, dict[str, CellFormula]]:
    """Return the volume, and x_c, z_c and r: the program's `elements`, carried along by the cells `moves`."""
    table = page.table("quantity", [page.words(key) for key in ("draught_mid", "trim", "sag")])
    now = table.add("linear.now", moves)
    then = table.add("by_program", (Fixed(move.value) for move in moves))
    changes = table.add("difference", (a - b for a, b in zip(now, then, strict=True)))
    page.alarm(greatest(*map(absolute, changes)), _REACH, "linear.reach", reach=_REACH)

    table = page.table("quantity", [page.words(name) for name in _QUANTITIES])
    cells = list(table.add("by_program", map(Fixed, _figures(page, elements))))
    for move, change in zip(_MOVES, changes, strict=True):
        rates = table.add(f"linear.rate.{move}", map(Fixed, _rates(page, hull, surface, elements, move)))
        cells = [cell + rate * change for cell, rate in zip(cells, rates, strict=True)]
    volume, *others = table.add("linear.now", cells)
    return volume, dict(zip(ELEMENTS, others, strict=True))


def _figures(page: AuditSheet, elements: Elements) -> list[float]:
    return [page.x(elements.x_c) if name == "x_c" else getattr(elements, name) for name in _QUANTITIES]


def _rates(page: AuditSheet, hull: Hull, surface: Floating, elements: Elements, move: str) -> list[float]:
    """Return each element's change for a metre of `move`; one-sided at the edge of a table."""
    found = {0.0: elements}
    for step in (-_STEP, _STEP):
        with suppress(InputError):
            found[step] = hull.at(replace(surface, **{move: getattr(surface, move) + step}))
    low, high = min(found), max(found)
    ends = zip(_figures(page, found[low]), _figures(page, found[high]), strict=True)
    return [(upper - lower) / (high - low or 1.0) for lower, upper in ends]
