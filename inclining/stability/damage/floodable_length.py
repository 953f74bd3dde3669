"""The floodable length: the longest room, centred at each x, that leaves the deck edge just dry.

Each waterline that touches the deck edge holds more buoyancy than she needs. The room is the one whose
flood water has just that volume and its centre (Schirokauer's direct method). She is taken as upright.
"""

from collections.abc import Sequence

import numpy as np

from inclining.geometry.solid import upright
from inclining.geometry.triangles import X, Z, sections
from inclining.model.result import Array
from inclining.stability.result import LoadedCondition
from inclining.stability.ship import Geometry, Ship

PERMEABILITY = 0.95
_STRIPS, _WATERLINES = 240, 81
_STEEPEST = 2.5  # the greatest trim that is tried, in depths


def deepest_floodable_length(ship: Ship, conditions: Sequence[LoadedCondition]) -> Array | None:
    """Return the floodable length in the deepest condition that floats; None if the ship has no spaces."""
    afloat = [each for each in conditions if each.surface]
    if not (ship.geometry and ship.inside and afloat):
        return None
    deepest = max(afloat, key=lambda each: each.weight.displacement / each.density)
    weight = deepest.weight
    return floodable_length(
        ship.geometry,
        weight.displacement / deepest.density,
        weight.x_g - ship.trial.vessel.midships,
        weight.z_g,
    )


def floodable_length(geometry: Geometry, volume: float, x_g: float, z_g: float) -> Array:
    """Return rows of (x of the room's middle, its length), from aft. x and x_g are from midships."""
    hull, edge = geometry.best.body, geometry.best.deck_edge
    bounds = np.linspace(hull.low[X], hull.high[X], _STRIPS + 1)
    x, width = (bounds[1:] + bounds[:-1]) / 2, bounds[1] - bounds[0]
    slopes = np.linspace(-1, 1, _WATERLINES) * _STEEPEST * geometry.depth / np.ptp(bounds)
    levels = (edge[:, Z] - slopes[:, None] * edge[:, X]).min(axis=1)
    whole, found = upright(hull, levels, slopes), []
    station, _, ends = sections(hull.triangles, hull.triangles[..., X], x)
    runs = _runs(hull.triangles, x)
    for level, slope, held, (along, _, up) in zip(levels, slopes, whole.volume, whole.moments.T, strict=True):
        water = (held - volume) / PERMEABILITY
        if water <= 0:
            continue
        depths = (level + slope * x)[station, None] - ends[..., Z]
        wet = np.maximum(depths, 0)
        share = np.divide(
            np.ptp(wet, axis=1), np.ptp(depths, axis=1), np.ones(len(wet)), where=np.ptp(depths, axis=1) > 0
        )
        areas = np.bincount(station, runs * share * wet.mean(axis=1), _STRIPS)
        heights = np.bincount(
            station,
            runs
            * share
            * (
                (level + slope * x)[station] * wet.mean(axis=1)
                - (wet.sum(axis=1) ** 2 - wet.prod(axis=1)) / 6
            ),
            _STRIPS,
        )
        # With trim, B is under G when x + slope·z agree.
        volumes, moments = (
            np.r_[0, np.cumsum(v * width + 1e-12)] for v in (areas, areas * x + slope * heights)
        )
        wanted = (along + slope * up - volume * (x_g + slope * z_g)) / PERMEABILITY
        starts = np.linspace(0, volumes[-1] - water, _STRIPS)
        given = np.interp(starts + water, volumes, moments) - np.interp(starts, volumes, moments)
        if water < volumes[-1] and given[0] <= wanted <= given[-1]:
            start = np.interp(wanted, given, starts)
            aft, fore = np.interp([start, start + water], volumes, bounds)
            found.append(((aft + fore) / 2, fore - aft))
    return np.array(sorted(found)).reshape(-1, 2)


def _runs(triangles: Array, x: Array) -> Array:
    """Return the breadth of each segment of the sections: positive on the bottom, negative on the deck."""
    _, triangle, ends = sections(triangles, triangles[..., X], x)
    a, b, c = triangles[triangle].transpose(1, 0, 2)
    return np.asarray(-np.sign(np.cross(b - a, c - a)[:, Z]) * np.ptp(ends[..., 1], axis=1))
