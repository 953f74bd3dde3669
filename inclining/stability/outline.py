"""The hull's sizes at one waterline, as the rules' formulas take them. Metres and degrees."""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.triangles import sections
from inclining.model.result import Array
from inclining.stability.curves import CAPSIZED, FINE, HEELS, first_fall
from inclining.stability.levers import Heeled, heights
from inclining.stability.profile import SideArea
from inclining.stability.ship import Geometry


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
    unknown: tuple[str, ...] = ()  # what cross curves could not give

    @staticmethod
    def of(geometry: Geometry, heeled: Heeled) -> "Outline":
        """Return the outline of the ship upright."""
        (draught, slope), skin, deck = heeled.plane, geometry.profile.triangles, geometry.best.deck_edge
        underwater, above_water, length = geometry.profile.parted(draught, slope)
        waterline = _cut(skin, skin[..., 2] - slope * skin[..., 0], draught)
        breadth = heeled.trial.vessel.B
        stern = deck[deck[:, 0].argmin()]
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
            _bilge_angles(_cut(skin, skin[..., 0], 0.0), heeled),
        )


def _cut(triangles: Array, values: Array, level: float) -> Array:
    """Return the points of the skin at which a figure, given at each corner, has this value."""
    return sections(triangles, values, np.array([level]))[2].reshape(-1, 3)


def _bilge_angles(section: Array, heeled: Heeled) -> tuple[float, float]:
    """The middle of the bilge is where a line at 45° touches the midship section."""
    if not len(section):
        return CAPSIZED, CAPSIZED
    bilges = np.array([section[(-side * section[:, 1] - section[:, 2]).argmax()] for side in (1, -1)])
    above = heights(bilges, heeled.attitude(heeled.weight[None]))[0]
    sunk = np.array([-np.interp(side * FINE, HEELS, above[:, n]) for n, side in enumerate((1, -1))])
    starboard, port = first_fall(sunk, 0.0).tolist()
    return starboard, port
