"""The hull's sizes at one waterline, as the rules' formulas take them. Metres and degrees."""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.triangles import sections
from inclining.model.result import Array
from inclining.stability.curves import CAPSIZED, FINE, HEELS, first_fall
from inclining.stability.levers import Heeled, heights
from inclining.stability.profile import SideArea
from inclining.stability.ship import Geometry

_FLAT = 0.005  # of the depth: how far the flat of the bottom may rise


@dataclass(frozen=True)
class Outline:
    draught: float  # at midships
    slope: float  # the tangent of the trim
    depth: float
    underwater: SideArea
    above_water: SideArea
    waterline_length: float
    waterline_breadth: float
    greatest_breadth: float
    stern_freeboard: float
    bilge_angles: tuple[float, float] = (CAPSIZED, CAPSIZED)  # at which it emerges: to starboard, to port
    bottom_angles: tuple[float, float] = (
        CAPSIZED,
        CAPSIZED,
    )  # the same of the bilge or any of the flat bottom
    unknown: tuple[str, ...] = ()  # what cross curves could not give

    @staticmethod
    def of(geometry: Geometry, heeled: Heeled) -> "Outline":
        """Return the outline of the ship upright."""
        (draught, slope), skin, deck = heeled.plane, geometry.profile.triangles, geometry.best.deck_edge
        underwater, above_water, length = geometry.profile.parted(draught, slope)
        waterline = _cut(skin, skin[..., 2] - slope * skin[..., 0], draught)
        breadth = heeled.trial.vessel.B
        stern = deck[deck[:, 0].argmin()]
        bilges = _bilges(_cut(skin, skin[..., 0], 0.0))
        return Outline(
            draught,
            slope,
            geometry.depth,
            underwater,
            above_water,
            length,
            float(np.ptp(waterline[:, 1])) if len(waterline) else breadth,
            max(breadth, float(np.ptp(skin[..., 1]))),
            float(stern[2] - draught - slope * stern[0]),
            _emergence(bilges, heeled),
            _emergence(np.vstack([bilges, _flat_bottom(skin.reshape(-1, 3), geometry.depth)]), heeled),
        )


def _cut(triangles: Array, values: Array, level: float) -> Array:
    """Return the points of the skin at which a figure, given at each corner, has this value."""
    return sections(triangles, values, np.array([level]))[2].reshape(-1, 3)


def _bilges(section: Array) -> Array:
    """The middle of a bilge is where a line at 45° touches the midship section."""
    return section[[(side * section[:, 1] - section[:, 2]).argmax() for side in (1, -1) if len(section)]]


def _flat_bottom(skin: Array, depth: float) -> Array:
    """Return the outermost points of the lowest part of the hull. A rake or a counter is no part of it."""
    low = skin[skin[:, 2] <= skin[:, 2].min() + _FLAT * depth]
    bearings = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    plan = low[:, :2] / np.maximum(np.ptp(low[:, :2], axis=0), 1e-9)
    return np.asarray(low[(plan @ [np.cos(bearings), np.sin(bearings)]).argmax(axis=0)])


def _emergence(points: Array, heeled: Heeled) -> tuple[float, float]:
    """Return the heels to starboard and to port at which the first of the points leaves the water."""
    if not len(points):
        return CAPSIZED, CAPSIZED
    highest = heights(points, heeled.attitude(heeled.weight[None]))[0].max(axis=1)
    sunk = np.array([-np.interp(side * FINE, HEELS, highest) for side in (1, -1)])
    starboard, port = first_fall(sunk, 0.0).tolist()
    return starboard, port
