"""The fullness of a waterplane that is known only by its area and its transverse inertia."""

import math

from inclining.model.trial import Vessel

LEAST_FULLNESS = 0.55
TWIN_FULLNESS = 0.8  # each hull of a catamaran fills an unknown part of the breadth
# The standard error of the R of twin hulls, which may be pontoons or needles, as a share of it.
TWIN_RADIUS_ERROR = 0.22
_TWIN = 0.4  # no single hull is so fine: its area must lie away from the centreline


def waterplane_fullness(area: float, inertia: float, vessel: Vessel) -> float | None:
    """Return α for an area in m² and I_x in m⁴, or None for twin hulls.

    S / (L·B) is too small where the waterline is narrower than B. For b = b₀·(1 − |2ξ|ⁿ) of any b₀,
    12·I_x·L² / S³ = 6 / ((1 + α)(1 + 2α)), which is too small where it is shorter than L. The greater serves.
    """
    if area <= 0 or inertia <= 0:
        return LEAST_FULLNESS
    by_inertia = (math.sqrt(1 + 4 * area**3 / (inertia * vessel.L**2)) - 3) / 4
    by_breadth = area / (vessel.L * vessel.B)
    if vessel.kind == "catamaran" or (by_inertia < _TWIN and by_breadth < 1):
        return None
    return min(max(by_inertia, by_breadth, LEAST_FULLNESS), 1.0)


def longitudinal_radius(area: float, volume: float, fullness: float | None, vessel: Vessel) -> float:
    """Return R in metres from I_L = S·L² / (12·(3 − 2α)), as for b = b₀·(1 − |2ξ|ⁿ). None is twin hulls."""
    return area * vessel.L**2 / (12 * (3 - 2 * (fullness or TWIN_FULLNESS))) / volume
