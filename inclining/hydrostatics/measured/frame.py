"""One station of a lines plan: the curve through its offsets, from the keel up."""

from dataclasses import dataclass

import numpy as np

from inclining.hydrostatics.shape.fairing import fair
from inclining.model.result import Array
from inclining.model.trial import Station

STRAIGHT = 0.08  # two slopes are one line if they differ by less than this share of the turn beside them
KNUCKLE = 0.25  # the least change of dy/dz that is looked for between two waterlines
DEADRISE = 0.15  # a second interval with this share of the first one's slope is still the bottom, not a bilge
# The least power of the height in the lowest interval: of a bilge that begins at the flat of the bottom, and
# of a bottom that is listed by its keel alone.
BILGE_POWER, BOTTOM_POWER = 0.38, 0.12
FLAT = 0.3  # a lowest offset of this share of the next is the flat of the bottom
# The standard error of the lowest interval's mean breadth, as a share of its growth in breadth: when it
# is read as straight, and what each unit of further fullness adds.
STRAIGHT_ERROR, FULLNESS_ERROR = 0.02, 0.24
# That error grows by up to this share where the side above is so straight that the whole turn of the bilge,
# or a chine, lies unseen in the lowest interval.
UNSEEN_TURN = 1.0
GAP = 1e-4  # of the waterlines' range: points nearer than this in height are one


@dataclass(frozen=True, eq=False)
class Frame:
    """Known points from the keel up. The curve is fair but for a knuckle at the point `knuckle`."""

    z: Array
    y: Array
    knuckle: int | None = None

    def half_breadths(self, heights: Array) -> tuple[Array, Array]:
        """Return y and its standard error at each height: nothing below the keel, a wall above the top."""
        z, y, cut = self.z, self.y, self.knuckle or 0
        found, errors = np.zeros((2, len(heights)))
        for run in (np.s_[: cut + 1], np.s_[cut:]):
            within = heights >= z[run][0]
            if len(z[run]) > 1:
                found[within], errors[within] = fair(z[run], y[run], heights[within])
            elif len(z) == 1:
                found[within] = y[0]
        points = len(z) if self.knuckle is None else cut + 1
        if points > 3 and np.all(y[1:4] > y[0]):
            lowest = (z[0] <= heights) & (heights < z[1])
            found[lowest], errors[lowest] = self._bottom((heights[lowest] - z[0]) / (z[1] - z[0]))
        return found, errors

    def _bottom(self, shares: Array) -> tuple[Array, Array]:
        """Return the lowest interval as y − y₀ ∝ tᵖ·exp(q·t) through the next three points.

        A parabola cannot leave the keel level, as a round bilge or a nearly flat bottom does.
        """
        t, growth = (self.z[2:4] - self.z[0]) / (self.z[1] - self.z[0]), self.y[1] - self.y[0]
        logs = np.log((self.y[2:4] - self.y[0]) / growth)
        shown = np.linalg.solve(np.column_stack([np.log(t), t - 1]), logs)[0]
        power = np.clip(shown, BILGE_POWER if self.y[0] > FLAT * self.y[1] else BOTTOM_POWER, 1)
        rate = np.clip((logs[0] - power * np.log(t[0])) / (t[0] - 1), -power / 2, 2)
        fullness = (1 / (1 + power) - 0.5) * (1 + UNSEEN_TURN * max(1 - max(shown, 0) / power, 0) ** 0.5)
        error = (STRAIGHT_ERROR + FULLNESS_ERROR * fullness) * growth * 12 * shares * (1 - shares) ** 2
        return self.y[0] + growth * shares**power * np.exp(rate * (shares - 1)), error


def keel_range(z: Array, y: Array) -> tuple[float, float]:
    """Return the heights between which the keel of a station with some breadth lies.

    A frame is seldom hollow at the keel, so it ends no lower than its lowest chord points. A straight one
    ends just there.
    """
    first = int(np.argmax(y > 0))
    if first == 0:
        return z[0], z[0]
    slopes = np.diff(y[first : first + 3]) / np.diff(z[first : first + 3])
    if not len(slopes) or slopes[0] <= 0 or (pointed := z[first] - y[first] / slopes[0]) < z[first - 1]:
        return z[first - 1], z[first]
    return pointed, pointed if len(slopes) == 2 and np.ptp(slopes) < STRAIGHT * slopes[0] else z[first]


def frame_of(station: Station, z: Array, y: Array, keel: float, *, faired: bool) -> Frame:
    """Return the frame through a station's half-breadths `y`, its keel and its chine."""
    gap = GAP * np.ptp(z)
    flat = np.interp(keel, z, y) if np.abs(z - keel).min() <= gap else 0.0
    if station.chine is not None and station.chine <= keel + gap:
        flat = station.chine_half_breadth or flat
    above = z > keel + gap
    z, y = np.r_[keel, z[above]], np.r_[station.keel_half_breadth or flat, y[above]]
    if station.chine is None:
        found = _knuckle(z, y) if faired else None
    elif station.chine_half_breadth is None:
        found = station.chine, _from_side(z, y, station.chine)
    else:
        found = station.chine, station.chine_half_breadth
    if found is None:
        return Frame(z, y)
    height, half_breadth = max(found[0], keel), found[1]
    below, above = z < height - gap, z > height + gap
    return Frame(np.r_[z[below], height, z[above]], np.r_[y[below], half_breadth, y[above]], int(below.sum()))


def _from_side(z: Array, y: Array, height: float) -> float:
    """Return the half-breadth of the side carried straight down to a chine."""
    side = np.flatnonzero(z >= height)[:2]
    if len(side) < 2:
        return float(y[-1])
    return max(float(y[side[0]] + np.diff(y[side])[0] / np.diff(z[side])[0] * (height - z[side[0]])), 0.0)


def _knuckle(z: Array, y: Array) -> tuple[float, float] | None:
    """Return where a straight bottom and a straight side meet between two waterlines, if they do."""
    slopes = np.diff(y) / np.diff(z)
    for at in range(1, len(slopes) - 1):
        before, own, after = slopes[at - 1 : at + 2]
        turn = before - after
        if turn < KNUCKLE or not after - STRAIGHT * turn < own < before + STRAIGHT * turn:
            continue
        side = at + 2 == len(slopes) or abs(slopes[at + 2] - after) < STRAIGHT * turn
        if at > 1:
            bottom = abs(slopes[at - 2] - before) < STRAIGHT * turn
        else:
            bottom = y[0] < FLAT * y[1] and own - after > DEADRISE * turn and at + 2 < len(slopes)
        if side and bottom and own > after + STRAIGHT * turn / 8:
            rise = min((own - after) / turn, 1.0) * (z[at + 1] - z[at])
            return z[at] + rise, min(y[at] + before * rise, max(y[at : at + 2]))
    return None
