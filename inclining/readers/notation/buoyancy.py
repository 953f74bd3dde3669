"""The height of the centre of buoyancy z_c (KB), for a table that prints only the metacentre's, z_m (KM)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

_FEWEST_ROWS = 3  # at each trim


def supply_z_c(points: Sequence[Any]) -> bool:
    """Give z_c to every row, if they all have a draught, a size and z_m, and none has z_c or r."""
    if not points or not all(isinstance(row, dict) and not {"z_c", "r"} & row.keys() for row in points):
        return False
    size = "volume" if all("volume" in row for row in points) else "displacement"
    if not all(
        isinstance(row.get(key), float) and row[key] > 0 for row in points for key in ("draught", size, "z_m")
    ):
        return False
    by_trim = defaultdict(list)
    for row in sorted(points, key=lambda row: row["draught"]):
        by_trim[row.get("trim") or 0.0].append(row)
    curves = [[(row["draught"], row[size]) for row in rows] for rows in by_trim.values()]
    is_rising = all(a[0] < b[0] and a[1] < b[1] for curve in curves for a, b in pairwise(curve))
    if not is_rising or min(map(len, curves)) < _FEWEST_ROWS:
        return False
    for rows, curve in zip(by_trim.values(), curves, strict=True):
        for row, z_c in zip(rows, heights_of_buoyancy(curve), strict=True):
            row["z_c"] = round(z_c, 3)
    return True


def heights_of_buoyancy(curve: Sequence[tuple[float, float]]) -> list[float]:
    """Return z_c = T − ∫V dT / V at each (T, V) of a rising curve, in the unit of T.

    V is taken as a power of T between the rows, and below the first with the power of the first interval.
    """
    powers = [math.log(v1 / v0) / math.log(t1 / t0) for (t0, v0), (t1, v1) in pairwise(curve)]
    heights, area, below = [], 0.0, 0.0
    for (draught, volume), power in zip(curve, [powers[0], *powers], strict=True):
        area += (draught * volume - below) / (power + 1)
        below = draught * volume
        heights.append(draught - area / volume)
    return heights
