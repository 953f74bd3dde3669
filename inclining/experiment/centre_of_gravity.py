"""The centre of gravity as inclined."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from inclining.model.loading import Liquid
from inclining.model.result import Buoyancy, Condition, Elements
from inclining.model.trial import Load, Tank


class Centres(NamedTuple):
    """B and the metacentre for the formulas here, which carry NaN through as "not known"."""

    x_c: float
    z_c: float
    r: float

    @staticmethod
    def of(hull: Buoyancy) -> "Centres":
        """Where r is not known B is put at the metacentre, which gives z_g = z_m − h on a level keel."""
        return Centres(_or_nan(hull.x_c), _or_nan(hull.z_m if hull.r is None else hull.z_c), hull.r or 0.0)


def known(value: float) -> float | None:
    """Return None for NaN."""
    return None if math.isnan(value) else value


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value


def centre_of_gravity(hull: Elements | Centres, h: float, trim_angle: float) -> tuple[float, float]:
    """Return (x_g, z_g) in metres, free surfaces still in z_g: G lies r − h above B on the true vertical.

    `trim_angle` is in radians, positive by the bow. Source: Frantsev, after the River Register (2008).
    """
    rise = hull.r - h
    aft = rise * math.sin(trim_angle) if trim_angle else 0.0  # on a level keel x_g needs no h
    return hull.x_c - aft, hull.z_c + rise * math.cos(trim_angle)


def height_for(hull: Elements | Centres, z_g: float, trim_angle: float) -> float:
    """Return the h at which `centre_of_gravity` gives this z_g."""
    return hull.r - (z_g - hull.z_c) / math.cos(trim_angle)


def free_surface_moment(tank: Tank | Liquid) -> float:
    """Return the moment in t·m: as given, or ρ·l·b³/12 for a rectangle; zero if the tank has neither."""
    if tank.free_surface_moment is not None:
        return tank.free_surface_moment
    if tank.density and tank.length and tank.breadth:
        return tank.density * tank.length * tank.breadth**3 / 12
    return 0.0


def as_inclined(
    hull: Centres, displacement: float, h: float, trim_angle: float, list_angle: float, free_surface: float
) -> Condition:
    """Return the condition of a ship surveyed as she was inclined. `free_surface` is in t·m."""
    x_g, z_g = centre_of_gravity(hull, h, trim_angle)
    return Condition(
        displacement, *map(known, (x_g, h * math.tan(list_angle), z_g - free_surface / displacement))
    )


def with_late_weights(
    surveyed: Elements | Centres,
    displacement: float,
    z_g: float,
    angles: tuple[float, float],
    free_surface: float,
    late: Sequence[Load],
) -> Condition:
    """Return the condition as inclined when the weights `late` came aboard after the draught survey.

    The experiment gives `displacement` and `z_g` with them aboard. Taking them off gives z_g at the
    survey, whose (trim, list) `angles` then fix x_g and y_g; putting them back gives the answer.
    """
    light = displacement - sum(weight.mass for weight in late)
    z_light = (displacement * z_g - sum(weight.mass * _or_nan(weight.z) for weight in late)) / light
    h = height_for(surveyed, z_light + free_surface / light, angles[0])
    x_light, _ = centre_of_gravity(surveyed, h, angles[0])
    y_light = h * math.tan(angles[1])
    return Condition(
        displacement,
        known((light * x_light + sum(weight.mass * _or_nan(weight.x) for weight in late)) / displacement),
        known((light * y_light + sum(weight.mass * _or_nan(weight.y) for weight in late)) / displacement),
        known(z_g),
    )
