"""A new condition checked by the booklet's tables alone. The master's workbook holds the same as formulas.

It errs on the safe side: the limit is the least of the four figures around her, less a reserve, and a slack
tank counts with its worst free surface.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.model.loading import PERSON, Cargo, People
from inclining.model.result import Array
from inclining.stability.booklet.limits import LimitTable
from inclining.stability.booklet.tables import FILLS, Booklet, TankFigures
from inclining.stability.criteria.setting import Duty
from inclining.stability.result import LoadedCondition

NO_LIMIT = -1.0  # stands for a limiting KG where no height passes
_RESERVE = 0.002  # of B
HandVerdict = Literal["passes", "fails", "outside", "unsure"]


@dataclass(frozen=True)
class Line:
    """A line of the form, with x forward. `entered` is what the master types: persons, per cent or tonnes."""

    kind: Literal["lightship", "passengers", "tank", "load"]
    name: str
    entered: float
    mass: float
    x: float
    y: float
    z: float
    free_surface: float = 0.0


@dataclass(frozen=True)
class HandCheck:
    """The totals, and what the tables give for them. The figures after `verdict` are NaN outside them."""

    displacement: float
    x_g: float
    y_g: float
    z_g: float
    z_g_corrected: float
    passengers: float
    verdict: HandVerdict
    draught: float = math.nan
    trim: float = math.nan
    z_m: float = math.nan
    limit: float = math.nan
    lowest: float = math.nan


def reserve(booklet: Booklet) -> float:
    """Return the metres that come off the tables' limit, for what reading between them may miss."""
    return math.ceil(1000 * _RESERVE * booklet.stability.trial.vessel.B) / 1000


def is_conclusive(booklet: Booklet) -> bool:
    """Whether passing the tables means that she meets the criteria: they lack nothing that binds her."""
    found, table = booklet.stability, booklet.limits
    complete = table is not None and all(point.limit.complete for row in table.points for point in row)
    is_predicted = found.result is None and bool(found.trial.conversion)
    return (
        complete
        and not is_predicted
        and not (found.provisional or found.flag or any(c.all_reservations for c in found.conditions))
    )


def tank_line(tank: TankFigures, fill: float) -> Line:
    x, y, z = (float(np.interp(fill, FILLS, axis)) for axis in tank.centres.T)
    surface = tank.when_full if fill >= 100 else tank.free_surface * (fill > 0)
    return Line("tank", tank.name, fill, tank.mass * fill / 100, x, y, z, surface)


def example(booklet: Booklet) -> LoadedCondition | None:
    """Return the first condition that the form can hold."""
    plain = (
        c for c in booklet.stability.conditions if not (c.loading.hook or c.loading.ice or c.loading.moments)
    )
    return next((c for c in plain if c.density == booklet.stability.density and c.surface), None)


def lines_of(booklet: Booklet, condition: LoadedCondition | None) -> list[Line]:
    """Return the form as it is filled in for a condition; with none, the lightship and the empty tanks."""
    found, light = booklet.stability, booklet.stability.lightship
    x_g = found.trial.vessel.file_x(light.x_g)
    lines = [Line("lightship", "", light.displacement, light.displacement, x_g, light.y_g, light.z_g)]
    fills = {load.name: 100 * load.share for load in condition.tanks} if condition else {}
    lines += [tank_line(tank, round(fills.get(tank.name, 0.0), 6)) for tank in booklet.tanks]
    if condition is None:
        return lines
    loading, duty = condition.loading, Duty(found.trial, found.criteria, condition.loading)
    rows: list[People | Cargo] = [*loading.people, *loading.loads]
    for row in rows:
        is_passengers = not row.is_crew if isinstance(row, People) else duty.is_passengers(row.name)
        if is_passengers and math.isclose(row.mass / PERSON, round(row.mass / PERSON)):
            lines.append(
                Line("passengers", row.name, round(row.mass / PERSON), row.mass, row.x, row.y, row.z)
            )
        else:
            lines.append(Line("load", row.name, row.mass, row.mass, row.x, row.y, row.z))
    for tank in loading.tanks:
        surface = free_surface_moment(tank)
        lines.append(Line("load", tank.name, tank.mass, tank.mass, tank.x, tank.y, tank.z, surface))
    return lines


def check_by_hand(booklet: Booklet, lines: Sequence[Line]) -> HandCheck:
    """Return what the form gives."""
    table = booklet.limits
    assert table is not None
    mass = math.fsum(line.mass for line in lines)
    x_g, y_g, z_g = (math.fsum(line.mass * getattr(line, axis) for line in lines) / mass for axis in "xyz")
    corrected = z_g + math.fsum(line.free_surface for line in lines) / mass
    passengers = math.fsum(line.entered for line in lines if line.kind == "passengers")
    totals = (mass, x_g, y_g, z_g, corrected, passengers)
    row, down = between(table.displacements, mass)
    moments, draughts, metacentres = (
        each[row] * (1 - down) + each[row + 1] * down for each in grids(table)[:3]
    )
    column, across = between(moments.tolist(), mass * x_g)
    # Passengers leave their places to crowd, so they cannot balance another load.
    without = y_g - math.fsum(line.mass * line.y for line in lines if line.kind == "passengers") / mass
    off_centre = max(abs(y_g), abs(without)) > table.offset
    if not (0 <= down <= 1 and 0 <= across <= 1) or off_centre or passengers > table.passengers:
        return HandCheck(*totals, "outside")
    draught, trim, z_m = (
        float(each[column] * (1 - across) + each[column + 1] * across)
        for each in (draughts, table.trims, metacentres)
    )
    limits, lowests = (each[row : row + 2, column : column + 2] for each in grids(table)[3:])
    limit, lowest = float(limits.min()) - reserve(booklet), float(lowests.max())
    verdict: HandVerdict = "passes" if is_conclusive(booklet) else "unsure"
    return HandCheck(
        *totals,
        verdict if lowest <= z_g and corrected <= limit else "fails",
        draught,
        trim,
        z_m,
        limit,
        lowest,
    )


def grids(table: LimitTable) -> tuple[Array, ...]:
    """Return D·x_g, the draught, z_m, the limiting KG and the lowest KG, each by displacement and trim."""
    figures = np.array(
        [
            [
                (mass * p.x_g, p.draught, p.z_m, NO_LIMIT if p.limit.z_g is None else p.limit.z_g, p.lowest)
                for p in points
            ]
            for mass, points in zip(table.displacements, table.points, strict=True)
        ]
    )
    return tuple(figures.transpose(2, 0, 1))


def between(nodes: Sequence[float], value: float) -> tuple[int, float]:
    """Return the interval that holds a value, or the nearest, and how far along it the value lies."""
    index = int(np.clip(np.searchsorted(nodes, value, side="right") - 1, 0, len(nodes) - 2))
    return index, (value - nodes[index]) / (nodes[index + 1] - nodes[index])
