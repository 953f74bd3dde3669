"""The path from readings to lightship as live formulas, for an expert to follow and to try changes on.

The formulas are a second calculation, apart from `stability`. Their first sheet sets the two side by
side, so a difference between them shows in the file itself.
"""

import math

from inclining.document.xlsx.cells import Book
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.audit.heel import Heights, write_heel
from inclining.report.audit.hull import Afloat, write_hull
from inclining.report.audit.loads import Loading, write_loads
from inclining.report.audit.page import Fixed, Page
from inclining.report.audit.terms import Term, absolute, atan, cos, degrees, greatest, sin
from inclining.report.audit.waterline import Surface, write_waterline

_AGREEMENT = 0.00005  # in metres, tonnes or degrees: half of the last digit shown

_Centre = dict[str, Term]
"""The cells of those of x_g, y_g and z_g that the trial finds."""


def add_audit(book: Book, result: Result, wording: Wording) -> None:
    """Add the sheets of the calculation to `book`."""
    heel = result.solution.heel
    names = ["summary", "waterline", "hull", "loads", *["heel"] * bool(heel), "lightship"]
    pages = {name: Page(book, name, wording) for name in names}
    surface = write_waterline(pages["waterline"], result)
    loading = write_loads(pages["loads"], result)
    surveyed, ship = write_hull(pages["hull"], result, surface, loading.late)
    heights = write_heel(pages["heel"], result, heel, ship, loading, surface.tan_list) if heel else None

    page = pages["lightship"]
    page.heading("inclined.heading")
    if heights:
        centre = _as_inclined(page, surveyed, ship, heights.adopted, surface, loading)
    else:
        centre = _as_surveyed(page, result, ship, surface, loading)
    light = _lightship(page, ship.displacement, centre, loading)
    _summary(pages["summary"], result, surface, heights, {"displacement": ship.displacement} | centre, light)


def _as_inclined(
    page: Page, surveyed: Afloat, ship: Afloat, h: Term, surface: Surface, loading: Loading
) -> _Centre:
    """Write `as_inclined`, or `with_late_weights` if weights came aboard after the survey."""
    correction = page.line("inclined.correction", loading.free_surface / ship.displacement)
    z_g = page.line("inclined.z_g", ship.z_c + (ship.r - h) * cos(ship.trim_angle) - correction)
    late = loading.late
    if late is None:
        return _in_plan(page, ship, h, surface) | {"z_g": z_g}
    page.heading("late.without")
    before = surveyed.displacement
    z_before = page.line("late.z_g", (ship.displacement * z_g - late.about_z) / before)
    h = page.line("inclined.h", surveyed.height_for(z_before + loading.free_surface / before))
    centre = _in_plan(page, surveyed, h, surface)
    page.heading("late.with")
    return {
        name: page.line(f"late.{name}", (before * centre[name] + moment) / ship.displacement)
        for name, moment in (("x_g", late.about_x), ("y_g", late.about_y))
    } | {"z_g": z_g}


def _as_surveyed(page: Page, result: Result, ship: Afloat, surface: Surface, loading: Loading) -> _Centre:
    """Write a lightweight survey, in which the approved z_g, if any, stands in for the experiment."""
    approved = result.trial.approved
    if approved is None or approved.z_g is None:
        return {"x_g": page.line("inclined.x_g_as_x_c", ship.x_c)}
    light = (ship.displacement + loading.change.mass) * page.line("inclined.approved", approved.z_g)
    z_g = page.line("inclined.z_g_approved", (light - loading.change.about_z) / ship.displacement)
    h = page.line("inclined.h", ship.height_for(z_g + loading.free_surface / ship.displacement))
    return _in_plan(page, ship, h, surface)


def _in_plan(page: Page, ship: Afloat, h: Term, surface: Surface) -> _Centre:
    return {
        "x_g": page.line("inclined.x_g", ship.x_c - (ship.r - h) * sin(ship.trim_angle)),
        "y_g": page.line("inclined.y_g", h * surface.tan_list),
    }


def _lightship(page: Page, displacement: Term, centre: _Centre, loading: Loading) -> dict[str, Term]:
    page.heading("light.heading")
    change = loading.change
    moments = {"x_g": change.about_x, "y_g": change.about_y, "z_g": change.about_z}
    table = page.table("quantity", [page.words(f"light.sum.{name}") for name in ("displacement", *centre)])
    afloat = table.add("light.afloat", [displacement, *(displacement * arm for arm in centre.values())], 3)
    loads = table.add("light.loads", [change.mass, *(moments[name] for name in centre)], 3)
    mass, *sums = table.add("light.light", (a + b for a, b in zip(afloat, loads, strict=True)), 3)
    cells = {"displacement": page.line("result.lightship.displacement", mass, 3)}
    return cells | {
        name: page.line(f"result.lightship.{name}", moment / mass)
        for name, moment in zip(centre, sums, strict=True)
    }


def _summary(
    page: Page,
    result: Result,
    surface: Surface,
    heights: Heights | None,
    inclined: dict[str, Term],
    light: dict[str, Term],
) -> None:
    waterline, heel = result.waterline, result.solution.heel
    rows = [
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
    page.alarm(greatest(*map(absolute, differences)), _AGREEMENT, "agreement")
    page.note("not_live")
    page.legend()
