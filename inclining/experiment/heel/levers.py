"""What the hull's non-linearity does to the measured h, from its cross levers at the actual heels."""

from statistics import fmean

import numpy as np

from inclining.experiment.centre_of_gravity import centre_of_gravity, height_for
from inclining.experiment.statistics import centred
from inclining.model.result import Array, Elements, Floating, Heel, Hull, LeverCorrection

# Beyond this heel, in radians, the readings are a blunder and the deck is under water.
_LARGEST_HEEL = 0.35


def find_levers(
    hull: Hull,
    surface: Floating,
    elements: Elements,
    heel: Heel,
    *,
    by_line: bool,
    displacement: float,
    trim_angle: float,
    tan_list: float,
    free_surface: float,
) -> LeverCorrection | None:
    """Return the correction of the measured h; None at absurd heels, or for a source with no shape.

    At any heel θ from upright, moments about the keel give KN / cos θ − M / D = z·tan θ + y_g, where z is
    z_g with the free surfaces in it. The measured h is a slope of M / D against tan θ, found `by_line` or
    by shifts. The same slope of KN / cos θ is the metacentre that acted, and z is their difference. Since
    KN is smooth, the scatter of the readings stays in the measured h alone.
    """
    steps = [n for n, place in enumerate(heel.positions) if place.tangent is not None]
    places = [heel.positions[n] for n in steps]
    tangents = np.array([tan_list + (place.tangent or 0.0) for place in places])
    heels: Array = np.arctan(tangents)
    if abs(heels).max() > _LARGEST_HEEL:
        return None
    cross = hull.cross_levers(surface, heels)
    if cross is None:
        return None
    upright = cross / np.cos(heels)
    if by_line:
        spread = centred([place.heeling_moment for place in places], [place.run for place in places])
        metacentre = float(spread @ upright / (spread @ tangents))
    else:
        ends = [(steps.index(shift.start), steps.index(shift.end)) for shift in heel.counted]
        slopes = [(upright[b] - upright[a]) / rise for a, b in ends if (rise := tangents[b] - tangents[a])]
        metacentre = fmean(slopes or [elements.z_m])
    z, lowering = metacentre - heel.h, free_surface / displacement
    h = height_for(elements, z, trim_angle)
    moments, rises = np.array([(place.moment, place.rise_moment) for place in places]).T
    return LeverCorrection(
        steps=tuple(steps),
        heels=tuple(heels.tolist()),
        cross_levers=tuple(cross.tolist()),
        heeling_levers=tuple(((moments * np.cos(heels) + rises * np.sin(heels)) / displacement).tolist()),
        h=h,
        z_g=z - lowering,
        z_g_plain=centre_of_gravity(elements, heel.h, trim_angle)[1] - lowering,
        metacentre=metacentre,
        correction=h - heel.h,
    )
