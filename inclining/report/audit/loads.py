"""The live table of what comes off and goes on, and of the free surfaces."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from inclining.model.result import Result
from inclining.model.trial import Tank
from inclining.report.audit.page import AuditSheet, Entry
from inclining.report.audit.terms import CellFormula, sum_of_products, total


@dataclass(frozen=True)
class Mass:
    """The cells of a mass, t, and of its moments Σm·x, Σm·y and Σm·z, t·m, by each axis that is known."""

    mass: CellFormula
    about: Mapping[str, CellFormula]
    with_x: CellFormula | None = None  # the part of the mass whose x is known, if that is not all


@dataclass(frozen=True)
class LoadCells:
    """The cells that the rest of the calculation takes from the loads."""

    change: Mass  # from the ship as inclined to the lightship
    weights: Mapping[str, CellFormula]  # the mass of each inclining weight
    late: Mass | None  # the weights that came aboard after the survey
    free_surface: CellFormula


NO_LOADS = LoadCells(Mass(CellFormula("0", 0.0), {}), {}, None, CellFormula("0", 0.0))


def write_loads(page: AuditSheet, result: Result) -> LoadCells:
    """Write the loads. Each mass stands once, so a weight's serves the heeling moments too."""
    items, weights = result.solution.items, result.trial.experiment.weights
    if not items:
        sums = _sums(page, "loads", dict.fromkeys(("mass", *"xyz"), CellFormula("0", 0.0)))
        return LoadCells(sums, {}, None, _free_surface(page, ()))
    table = page.table(
        "loads.name", [page.words(f"loads.kind.{item.kind}", name=item.name) for item in items]
    )
    masses = table.add("mass", (None if item.kind == "relocated_to" else abs(item.mass) for item in items))
    places = {axis: [getattr(item, axis) for item in items] for axis in "xyz"}
    places["x"] = [x and page.x(x) for x in places["x"]]
    arms = {axis: table.add(axis, values) for axis, values in places.items()}
    own = [masses[n - (item.kind == "relocated_to")] for n, item in enumerate(items)]
    signed = table.add(
        "loads.signed", (m if item.mass > 0 else -m for m, item in zip(own, items, strict=True)), 3
    )
    columns = {"mass": signed} | {
        axis: table.add(f"loads.moment.{axis}", [m * arm for m, arm in zip(signed, column, strict=True)], 3)
        for axis, column in arms.items()
        if None not in places[axis]
    }
    change = _sums(page, "loads", {key: total(column) for key, column in columns.items()})
    late = None
    if result.solution.heel and any(weight.after_survey for weight in weights):
        # The weights lead the table, in their own order.
        flags = table.add(
            "late.flag", [*(int(w.after_survey) for w in weights), *[None] * (len(items) - len(weights))]
        )
        # A dash counts as nought: a weight with no x does not trim the ship, nor one with no y list her.
        moments = {
            axis: sum_of_products(flags, masses, column) if column.values else CellFormula("0", 0.0)
            for axis, column in arms.items()
        }
        late = _sums(page, "late", {"mass": sum_of_products(flags, masses)} | moments)
        if any(weight.after_survey and weight.x is None for weight in weights):
            known = (flags[n] * masses[n] for n, weight in enumerate(weights) if weight.x is not None)
            late = replace(late, with_x=total(0.0, *known))
    by_name = {item.name: mass for item, mass in zip(items, masses, strict=True) if item.kind == "weight"}
    return LoadCells(change, by_name, late, _free_surface(page, result.trial.loads.tanks))


def _sums(page: AuditSheet, table: str, terms: Mapping[str, CellFormula]) -> Mass:
    cells = {key: page.line(f"{table}.{key}", term, 3) for key, term in terms.items()}
    return Mass(cells.pop("mass"), cells)


def _free_surface(page: AuditSheet, tanks: tuple[Tank, ...]) -> CellFormula:
    if not tanks:
        return page.line("tanks.total", 0.0)
    table = page.table("tanks.name", [tank.name for tank in tanks])
    sizes = [
        table.add(f"tanks.{key}", [getattr(tank, key) for tank in tanks])
        for key in ("density", "length", "breadth")
    ]
    moments: list[Entry] = [
        density * length * breadth**3 / 12
        if tank.free_surface_moment is None and tank.density and tank.length and tank.breadth
        else tank.free_surface_moment or 0.0
        for tank, density, length, breadth in zip(tanks, *sizes, strict=True)
    ]
    return page.line("tanks.total", total(table.add("tanks.moment", moments, 3)), 3)
