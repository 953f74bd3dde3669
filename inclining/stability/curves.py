"""Many curves of one condition at once, and what is read from them. Heels are in degrees.

A curve is a row of numbers, so that a disturbed ship is the best one plus a row of differences.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from inclining.model.result import Array

# Closer where a low deck edge goes under.
_STARBOARD = np.concatenate([np.arange(0, 10, 1.25), np.arange(10, 45, 2.5), np.arange(45, 91, 5.0)])
HEELS = np.concatenate([-_STARBOARD[:0:-1], _STARBOARD])
"""The heels at which the hull is floated."""
UPRIGHT = len(_STARBOARD) - 1
STEP = 0.5
FINE = np.arange(-90, 90 + STEP, STEP)
"""The heels at which the curves are read."""
CAPSIZED = 90.0
NO_OPENING = 99.0  # m: stands for the height of an opening where there is none
"""Stands for an angle that is never reached: of equilibrium, of flooding or of deck immersion."""

_COUNT = len(HEELS)
GZ, DECK, OPENINGS, CLEARANCE = (slice(n * _COUNT, (n + 1) * _COUNT) for n in range(4))
H, Z_G, DISPLACEMENT, DRAUGHT = range(4 * _COUNT, 4 * _COUNT + 4)
"""The parts of a row. The least heights above water at each heel are those of the deck edge, of the
unprotected openings, and of all openings."""

FINE_SIN, FINE_COS = np.sin(np.radians(FINE)), np.cos(np.radians(FINE))
_SAME_PEAK = 1e-3  # a dip of less than this share of the lever does not part two peaks
Angles = Array | float


@cache
def _readers() -> tuple[Array, Array]:
    """Return the matrices that take values from HEELS to FINE: by a cubic spline, and by chords."""
    from scipy.interpolate import CubicSpline

    unit = np.eye(_COUNT)
    return CubicSpline(HEELS, unit, axis=1)(FINE), np.array([np.interp(FINE, HEELS, row) for row in unit])


class Diagram:
    """Levers along FINE, a row a curve, and what is read from them."""

    @property
    def gz(self) -> Array:
        raise NotImplementedError

    @cached_property
    def peak_angle(self) -> Array:
        """The angle of the greatest lever, by a parabola through the three highest points."""
        zero, rows = len(FINE) // 2, np.arange(len(self.gz))
        top = np.clip(zero + self.gz[:, zero:].argmax(axis=1), zero, len(FINE) - 2)
        before, here, after = (self.gz[rows, top + n] for n in (-1, 0, 1))
        shift = (after - before) / np.maximum(2 * (2 * here - before - after), 1e-15)
        return np.asarray(np.clip(FINE[top] + STEP * np.clip(shift, -1, 1), 0.0, CAPSIZED))

    @cached_property
    def first_peak(self) -> Array:
        """The angle of the first peak of positive lever, which need not be the greatest."""
        levers = np.where(FINE >= 0, np.maximum(self.gz, 0.0), 0.0)
        highest = np.maximum.accumulate(levers, axis=1)
        past = np.logical_or.accumulate(levers < highest * (1 - _SAME_PEAK), axis=1)
        return np.asarray(FINE[np.where(past, 0.0, levers).argmax(axis=1)])

    def greatest(self, start: Angles, end: Angles) -> Array:
        """Return the greatest lever between two heels; zero if the curve has ended before they begin."""
        inside = (column(start) <= FINE) & (column(end) >= FINE)
        greatest = np.maximum(np.where(inside, self.gz, -np.inf).max(axis=1), at(self.gz, end))
        return np.where(np.less_equal(start, end), greatest, 0.0)

    def area(self, start: Angles, end: Angles) -> Array:
        """Return the area under the curve in m·rad; zero if `end` is not beyond `start`."""
        return self._area_to(np.maximum(start, end)) - self._area_to(start)

    def _area_to(self, heel: Angles) -> Array:
        whole = np.floor(np.asarray(heel) / STEP) * STEP
        rest = np.radians(heel - whole) * (at(self.gz, whole) + at(self.gz, heel)) / 2
        return np.asarray(at(self.areas, whole) + rest)

    @cached_property
    def areas(self) -> Array:
        """The area from upright to each heel."""
        total = (np.cumsum(self.gz, axis=1) - self.gz / 2) * np.radians(STEP)
        return np.asarray(total - total[:, len(FINE) // 2, None])

    @cached_property
    def equilibrium(self) -> Array:
        """The heel at which she comes to rest from upright; ±CAPSIZED if there is none."""
        # Upright with a negative h she is in balance, and falls off at a touch.
        ahead = first_fall(1e-9 - self.gz, 0.0)
        return np.where(self.gz[:, len(FINE) // 2] < 1e-9, ahead, -first_fall(self.gz[:, ::-1], 0.0))

    @cached_property
    def second_crossing(self) -> Array:
        """The heel beyond equilibrium at which the lever is first negative again."""
        return first_fall(self.gz, self.equilibrium + STEP / 100)


@dataclass(frozen=True, eq=False)
class Levers(Diagram):
    """Any levers: heeling ones, or what they leave of the righting ones."""

    values: Array

    @property
    def gz(self) -> Array:
        return self.values


@dataclass(frozen=True, eq=False)
class Curves(Diagram):
    """Each of `rows` heeled to starboard, and then each to port, with heels positive to that side."""

    rows: Array

    @cached_property
    def side(self) -> Array:
        return np.repeat([1.0, -1.0], len(self.rows))

    def figure(self, which: int) -> Array:
        """Return H, Z_G, DISPLACEMENT or DRAUGHT for each curve."""
        return np.tile(self.rows[:, which], 2)

    @cached_property
    def gz(self) -> Array:
        fine = self.rows[:, GZ] @ _readers()[0]
        return np.concatenate([fine, -fine[:, ::-1]])

    @cached_property
    def deck(self) -> Array:
        return self._heights(DECK)

    @cached_property
    def openings(self) -> Array:
        return self._heights(OPENINGS)

    @cached_property
    def clearance(self) -> Array:
        return self._heights(CLEARANCE)

    def _heights(self, part: slice) -> Array:
        fine = self.rows[:, part] @ _readers()[1]
        return np.concatenate([fine, fine[:, ::-1]])

    @cached_property
    def deck_angle(self) -> Array:
        return first_fall(self.deck, 0.0)

    @cached_property
    def flooding_angle(self) -> Array:
        return first_fall(self.openings, 0.0)


def at(values: Array, heel: Angles) -> Array:
    """Return each row of values along FINE at its own heel."""
    place = (np.clip(heel, FINE[0], FINE[-1]) - FINE[0]) / STEP
    index, rows = np.minimum(place.astype(int), len(FINE) - 2), np.arange(len(values))
    low = values[rows, index]
    return np.asarray(low + (values[rows, index + 1] - low) * (place - index))


def first_fall(values: Array, start: Angles) -> Array:
    """Return the first heel from `start` on at which each row is negative, or CAPSIZED."""
    fallen = (values < 0) & (column(start) <= FINE)
    index, rows = np.maximum(fallen.argmax(axis=1), 1), np.arange(len(values))
    before, after = values[rows, index - 1], values[rows, index]
    heel = FINE[index - 1] + STEP * np.clip(before / np.maximum(before - after, 1e-15), 0, 1)
    return np.where(fallen.any(axis=1), np.maximum(heel, start), CAPSIZED)


def column(value: Angles) -> Array:
    """Return a figure of each curve, to go with its values along FINE."""
    return np.asarray(value, dtype=np.float64)[..., None]
