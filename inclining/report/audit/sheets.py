"""The path from readings to lightship as live formulas, for an expert to follow and to try changes on.

The formulas are a second calculation, apart from `stability`. Their first sheet sets the two side by
side, so a difference between them shows in the file itself.
"""

import math

from inclining.document.xlsx.cells import OutputBook
from inclining.experiment.conversion import lightship_on_paper
from inclining.language.wording import Wording
from inclining.model.result import Condition, Result
from inclining.report.audit.heel import Heights, write_heel
from inclining.report.audit.hull import WaterlineCells, write_hull
from inclining.report.audit.loads import NO_LOADS, LoadCells, write_loads
from inclining.report.audit.page import AuditSheet, Fixed
from inclining.report.audit.terms import CellFormula, absolute, atan, degrees, greatest, sin
from inclining.report.audit.waterline import Surface, write_waterline

_AGREEMENT = 0.00005  # in metres, tonnes or degrees: half of the last digit shown

_Centre = dict[str, CellFormula]
"""The cells of those of x_g, y_g and z_g that the trial finds."""


def add_audit(book: OutputBook, result: Result, wording: Wording) -> None:
    """Add the sheets of the calculation to `book`: those of them that the data support."""
    solution, waterline, heel = result.solution, result.waterline, result.solution.heel
    wording = wording.sized(solution.inclined.displacement)
    weighed = solution.lightship.displacement is not None
    names = [
        "summary",
        *["waterline"] * bool(waterline),
        "hull",
        "loads",
        *["heel"] * bool(heel),
        "lightship",
    ]
    if not weighed and all(getattr(solution.inclined, key) is None for key in ("x_g", "y_g", "z_g")):
        names = [name for name in names if name not in ("loads", "lightship")]
    pages = {name: AuditSheet(book, name, wording, result.trial.vessel) for name in names}
    surface = write_waterline(pages["waterline"], result.trial, waterline) if waterline else None
    loading = write_loads(pages["loads"], result) if "loads" in pages else NO_LOADS
    surveyed, ship = write_hull(pages["hull"], result, surface, loading.late)
    tan_list = surface.tan_list if surface else CellFormula("0", 0.0)
    if solution.listing and not surface:
        tan_list = pages["hull"].line("tan_list", Fixed(math.tan(solution.listing.angle)), 6)
    heights = write_heel(pages["heel"], result, heel, ship, loading, tan_list) if heel else None

    centre: _Centre = {}
    light: _Centre = {}
    if page := pages.get("lightship"):
        page.heading("inclined.heading")
        if heights:
            centre = _as_inclined(page, result, (surveyed, ship), heights.adopted, tan_list, loading)
        else:
            centre = _as_surveyed(page, result, ship, tan_list, loading)
        if weighed:
            known = {
                key: cell for key, cell in centre.items() if getattr(solution.lightship, key) is not None
            }
            light = _lightship(page, ship.displacement, known, loading)
    _summary(pages["summary"], result, surface, heights, {"displacement": ship.displacement} | centre, light)


def _as_inclined(
    page: AuditSheet,
    result: Result,
    ships: tuple[WaterlineCells, WaterlineCells],
    h: CellFormula,
    tan_list: CellFormula,
    loading: LoadCells,
) -> _Centre:
    """Write `as_inclined`, or `with_late_weights` if weights came aboard after the survey."""
    (surveyed, ship), found, late = ships, result.solution.inclined, loading.late
    upright: _Centre = {}
    if found.z_g is not None:
        correction = page.line("inclined.correction", loading.free_surface / ship.displacement)
        key = "given.z_g" if "z_m" in ship.elements else "inclined.z_g"
        upright["z_g"] = page.line(key, ship.z_for(h) - correction)
    if late is None:
        return _in_plan(page, found, ship, h, tan_list) | upright
    if found.x_g is None and found.y_g is None:
        return upright
    page.heading("late.without")
    before = surveyed.displacement
    if upright:  # else only x_g is found, on a level keel, where h plays no part in it
        z_before = page.line("late.z_g", (ship.displacement * upright["z_g"] - late.about["z"]) / before)
        key = "given.h" if "z_m" in ship.elements else "inclined.h"
        h = page.line(key, surveyed.height_for(z_before + loading.free_surface / before))
    centre = _in_plan(page, found, surveyed, h, tan_list)
    page.heading("late.with")
    return {
        name: page.line(f"late.{name}", (before * arm + late.about[name[0]]) / ship.displacement)
        for name, arm in centre.items()
    } | upright


def _as_surveyed(
    page: AuditSheet, result: Result, ship: WaterlineCells, tan_list: CellFormula, loading: LoadCells
) -> _Centre:
    """Write a lightweight survey, in which the approved z_g, if any, stands in for the experiment."""
    approved, found = lightship_on_paper(result.trial), result.solution.inclined
    if approved is None or result.solution.h is None:
        return {} if found.x_g is None else {"x_g": page.line("inclined.x_g_as_x_c", ship.elements["x_c"])}
    key = "inclined.predicted" if result.trial.conversion else "inclined.approved"
    light = (ship.displacement + loading.change.mass) * page.line(key, approved.z_g)
    z_g = page.line("inclined.z_g_approved", (light - loading.change.about["z"]) / ship.displacement)
    key = "given.h" if "z_m" in ship.elements else "inclined.h"
    h = page.line(key, ship.height_for(z_g + loading.free_surface / ship.displacement))
    return _in_plan(page, found, ship, h, tan_list)


def _in_plan(
    page: AuditSheet, found: Condition, ship: WaterlineCells, h: CellFormula, tan_list: CellFormula
) -> _Centre:
    centre, known = {}, ship.elements
    if found.x_g is not None and "r" in known:
        centre["x_g"] = page.line(
            "inclined.x_g", known["x_c"] - page.forward((known["r"] - h) * sin(ship.trim_angle))
        )
    elif found.x_g is not None:
        centre["x_g"] = page.line("given.x_g", known["x_c"])
    if found.y_g is not None:
        centre["y_g"] = page.line("inclined.y_g", h * tan_list)
    return centre


def _lightship(
    page: AuditSheet, displacement: CellFormula, centre: _Centre, loading: LoadCells
) -> dict[str, CellFormula]:
    page.heading("light.heading")
    change = loading.change
    table = page.table("quantity", [page.words(f"light.sum.{name}") for name in ("displacement", *centre)])
    afloat = table.add("light.afloat", [displacement, *(displacement * arm for arm in centre.values())], 3)
    loads = table.add("light.loads", [change.mass, *(change.about[name[0]] for name in centre)], 3)
    mass, *sums = table.add("light.light", (a + b for a, b in zip(afloat, loads, strict=True)), 3)
    cells = {"displacement": page.line("result.lightship.displacement", mass, 3)}
    return cells | {
        name: page.line(f"result.lightship.{name}", moment / mass)
        for name, moment in zip(centre, sums, strict=True)
    }


def _summary(
    page: AuditSheet,
    result: Result,
    surface: Surface | None,
    heights: Heights | None,
    inclined: dict[str, CellFormula],
    light: dict[str, CellFormula],
) -> None:
    waterline, heel = result.waterline, result.solution.heel
    rows = []
    if surface and waterline:
        rows += [
            ("draught_mid", surface.draught, waterline.surface.draught),
            ("trim", surface.trim, waterline.surface.trim),
            ("list", degrees(atan(surface.tan_list)), math.degrees(waterline.list_angle)),
        ]
    if heights and heel:
        rows.append(("result.h", heights.measured, heel.h))
    for name, cells in (("inclined", inclined), ("lightship", light)):
        found = getattr(result, name)
        rows += [(f"result.{name}.{key}", cell, getattr(found, key)) for key, cell in cells.items()]
    page.note("about")
    table = page.table("quantity", [page.words(key) for key, _, _ in rows])
    live = table.add("by_formulas", (cell for _, cell, _ in rows))
    fixed = table.add("by_program", (Fixed(value) for _, _, value in rows))
    differences = table.add("difference", (a - b for a, b in zip(live, fixed, strict=True)))
    page.alarm(
        greatest(*map(absolute, differences)),
        _AGREEMENT * min(1.0, result.inclined.displacement),
        "agreement",
    )
    page.note("not_live")
    page.legend()
