"""When a waterline lies far enough from the handbook's to be worth a warning."""

import math
from collections.abc import Sequence

from inclining.hydrostatics.points import HandbookRow
from inclining.model.notice import Notice, note, warning
from inclining.model.result import Elements
from inclining.model.trial import Trial

# Half a per cent of displacement is about what the rounding of a handbook's draught is worth.
RANGE_MARGIN = 0.005
# A trim is the difference of two readings, each the mean of two sides: this is its 95 % noise.
TRIM_NOISE = 2.0
# A trim that moves the centre of buoyancy by less than this share of L changes nothing of interest.
NEGLIGIBLE_SHIFT = 0.001
FEW_RADII = 3
APART = 1.05  # between rows closer in volume than this, a slope is mostly rounding


def beyond(value: float, known: Sequence[float]) -> float:
    """Return how far `value` lies above (+) or below (−) the known values, as a share of the nearest."""
    return value / min(max(value, min(known)), max(known)) - 1


def outside_range(displacement: float, *ranges: Sequence[float]) -> tuple[Notice, ...]:
    """Return a warning for the first range of displacements that does not hold `displacement`.

    All are in the handbook's water.
    """
    for known in ranges:
        share = beyond(displacement, known)
        if abs(share) > RANGE_MARGIN:
            side = note("sparse.above" if share > 0 else "sparse.below")
            values = {"displacement": displacement, "low": min(known), "high": max(known)}
            return (warning("sparse.outside_handbook_range", share=abs(share), side=side, **values),)
    return ()


def inertia_power(rows: Sequence[HandbookRow]) -> float:
    """Return the power of I_x against V between the two deepest rows with r: 0 for a box, 1.5 for a wedge.

    It is 0 too if fewer than two rows give r, or so many that they show the curve's shape.
    """
    radii = {
        volume: r for row in rows if (volume := row.number("volume")) and (r := row.number("r") or 0) > 0
    }
    if not 1 < len(radii) <= FEW_RADII:
        return 0.0
    (lower, r_lower), (upper, r_upper) = sorted(radii.items())[-2:]
    return 1 + math.log(r_upper / r_lower) / math.log(upper / lower) if upper > APART * lower else 0.0


def trim_matters(trial: Trial, level: Elements, trim: float) -> bool:
    """Return whether `trim` exceeds the noise of the readings and moves x_c noticeably."""
    length = trial.vessel.L
    shift = level.r_long * abs(trim) / length
    return abs(trim) > TRIM_NOISE * trial.accuracy.draught and shift > NEGLIGIBLE_SHIFT * length
