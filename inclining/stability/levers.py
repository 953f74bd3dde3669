"""z_g from the righting levers at the actual heels, which needs no fixed metacentre."""

import numpy as np

from inclining.model.result import Array, Elements, Floating, Heel, Levers, ShapedHull
from inclining.stability.centre_of_gravity import centre_of_gravity, height_for
from inclining.stability.statistics import centred

# Beyond this heel, in radians, the readings are a blunder and the deck is under water.
_LARGEST_HEEL = 0.35


def find_levers(
    hull: ShapedHull,
    surface: Floating,
    elements: Elements,
    heel: Heel,
    *,
    displacement: float,
    trim_angle: float,
    tan_list: float,
    free_surface: float,
) -> Levers | None:
    """Fit KN(θ) − heeling lever = z·sin θ + y_g·cos θ over the positions; None at absurd heels.

    This is the balance of moments about the keel at any heel θ from upright. Divided by cos θ it is a
    straight line in tan θ, whose slope z is z_g with the free surfaces still in it.
    """
    usable = [
        (n, place, place.tangent) for n, place in enumerate(heel.positions) if place.tangent is not None
    ]
    heels: Array = np.arctan([tan_list + tangent for _, _, tangent in usable])
    if abs(heels).max() > _LARGEST_HEEL:
        return None
    moments, rises = np.array([(place.moment, place.rise_moment) for _, place, _ in usable]).T
    heeling = (moments * np.cos(heels) + rises * np.sin(heels)) / displacement
    cross = hull.cross_levers(surface, heels)
    runs = [place.run for _, place, _ in usable]
    spread = centred(np.tan(heels), runs)
    z = float(spread @ centred((cross - heeling) / np.cos(heels), runs) / (spread @ spread))
    correction = free_surface / displacement
    return Levers(
        steps=tuple(n for n, _, _ in usable),
        heels=tuple(heels.tolist()),
        cross_levers=tuple(cross.tolist()),
        heeling_levers=tuple(heeling.tolist()),
        h=height_for(elements, z, trim_angle),
        z_g=z - correction,
        z_g_plain=centre_of_gravity(elements, heel.h, trim_angle)[1] - correction,
    )
