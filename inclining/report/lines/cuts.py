"""The grid of a lines plan, and the curves in which its planes cut the hull. Metres, with x forward."""

import math
from dataclasses import dataclass
from itertools import count, groupby, takewhile

import numpy as np

from inclining.geometry.frames import Frames
from inclining.model.result import Array
from inclining.model.trial import Vessel

SPACES = 20  # between the perpendiculars
CORNER = np.radians(25)  # a line that turns by more at one point has a corner there
_PIECES = 3  # of each arc
_MOST_WATERLINES, _MOST_BUTTOCKS = 8, 4.5
_ROUNDING = 1e-4  # of L: a perpendicular this near the hull's end is on it


@dataclass(frozen=True)
class LinesGrid:
    stations: dict[int, float]  # x by number, for those that meet the hull
    waterlines: list[float]
    buttocks: list[float]

    @staticmethod
    def over(frames: Frames, vessel: Vessel, from_bow: bool) -> "LinesGrid":
        aft, fore = float(frames.x[0]), float(frames.x[-1])
        places = (vessel.midships + (index / SPACES - 0.5) * vessel.L for index in range(SPACES + 1))
        stations = {
            SPACES - index if from_bow else index: min(max(x, aft), fore)
            for index, x in enumerate(places)
            if aft - _ROUNDING * vessel.L <= x <= fore + _ROUNDING * vessel.L
        }
        top = float(np.median(frames.z[:, -1]))
        return LinesGrid(
            stations, _levels(top, _MOST_WATERLINES), _levels(0.98 * frames.y.max(), _MOST_BUTTOCKS)[1:]
        )


def round_up(value: float, factors: tuple[float, ...] = (1, 2, 2.5, 5)) -> float:
    """Return the least of `factors` times a power of ten that is not below `value`."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(factor * decade for factor in (*factors, 10, 20) if factor * decade >= value)


def _levels(top: float, most: float) -> list[float]:
    step = round_up(top / most)
    return list(takewhile(lambda level: level < top, (round(index * step, 9) for index in count())))


def distinct(line: Array) -> Array:
    """Return a line without its repeated points."""
    return np.asarray(line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-9]])


def turns(line: Array) -> Array:
    """Return the change of direction at each inner point of a `distinct` line, radians."""
    steps = np.diff(line[:, 0] + 1j * line[:, 1])
    return np.asarray(np.angle(steps[1:] * steps[:-1].conj()))


def faired(line: Array) -> Array:
    """Return a line with arcs in place of its chords, for drawing. Straight runs and corners stay."""
    if len(line := distinct(line)) < 4:
        return line
    steps, turned = np.diff(line, axis=0), turns(line)
    lengths = np.hypot(*steps.T)
    curvatures = np.pad(2 * turned / (lengths[1:] + lengths[:-1]) * (np.abs(turned) < CORNER), 1)
    start, end = curvatures[:-1], curvatures[1:]
    mean = np.divide(2 * start * end, start + end, out=0 * start, where=start * end > 0)
    shares = (np.arange(_PIECES) / _PIECES)[:, None]
    bulges = (steps[:, ::-1] * [1, -1] * (mean * lengths / 2)[:, None])[:, None] * shares * (1 - shares)
    arcs = line[:-1, None] + steps[:, None] * shares + bulges
    return np.vstack([arcs.reshape(-1, 2), line[-1]])


def half_breadths(frames: Frames, z: float) -> Array:
    """Return the greatest y at the height `z` by station, or NaN where the section does not reach it."""
    return _outermost(frames.z, frames.y, z)


def heights(frames: Frames, y: float) -> Array:
    """Return the least z at the half-breadth `y`, likewise."""
    return -_outermost(frames.y, -frames.z, y)


def waterline(frames: Frames, z: float) -> list[Array]:
    """Return the stretches of a waterline as (x, y), each from the centreline and back to it."""
    stretches = _stretches(frames.x, frames.z, frames.y, z)
    return [np.vstack([line[0] * (1, 0), line, line[-1] * (1, 0)]) for line in stretches]


def buttock(frames: Frames, y: float) -> list[Array]:
    """Return the stretches of a buttock as (x, z)."""
    return [line * (1, -1) for line in _stretches(frames.x, frames.y, -frames.z, y)]


def _crossings(along: Array, value: Array, level: float) -> Array:
    """Return `value` where each segment of each row has `along` equal to `level`, or else NaN."""
    start, step = along[:, :-1], np.diff(along)
    share = np.divide(level - start, step, out=np.ones_like(step), where=step != 0)
    meets = (start - level) * (along[:, 1:] - level) <= 0
    return np.where(meets, value[:, :-1] + share * np.diff(value), np.nan)


def _outermost(along: Array, value: Array, level: float) -> Array:
    found: Array = np.fmax.reduce(_crossings(along, value, level), axis=1)
    return found


def _stretches(x: Array, along: Array, value: Array, level: float) -> list[Array]:
    """Join the stations' crossings. Past the last of a run, the curve follows the lines between stations."""
    found = _outermost(along, value, level)
    places = np.broadcast_to(x[:, None], along.shape)
    between = np.stack([_crossings(along.T, one.T, level).T for one in (places, value)], axis=2)
    stretches = []
    for missed, run in groupby(range(len(x)), lambda index: math.isnan(found[index])):
        if not missed:
            indices = list(run)
            ends = [between[gap] for gap in (indices[0] - 1, indices[-1]) if 0 <= gap < len(between)]
            line = np.vstack([np.column_stack([x, found])[indices], *ends])
            line = line[~np.isnan(line[:, 0])]
            middle = (x[indices[0]] + x[indices[-1]]) / 2
            stretches.append(line[np.lexsort((line[:, 1] * np.sign(middle - line[:, 0]), line[:, 0]))])
    return stretches
