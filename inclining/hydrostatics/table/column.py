"""The rows of a hydrostatic table at one trim, as curves of the draught."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from inclining.hydrostatics.points import HandbookRow, Value
from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Array

ELEMENTS = ("volume", "x_c", "z_c", "r")
WATERPLANE = ("waterplane_area", "x_f", "r_long")
RADII = ("r", "r_long")
NODES = 4  # a cubic through the nearest rows
FEWEST_ROWS = 3  # two would leave the error of interpolation unknown
# A curve is continued beyond its last row by at most this share of the draught.
OVERRUN = 0.05
# Figures repeated for one draught may differ by this share, and this many of their last digits.
REPEAT_SHARE = 0.001
REPEAT_DIGITS = 2


@dataclass(frozen=True)
class TableValue:
    """A value between the rows, its standard error, and the indices of the rows that gave it."""

    value: float
    error: float
    rows: tuple[int, ...] = ()


def nearest(nodes: Array, at: float) -> slice:
    """Return the run of up to `NODES` sorted nodes that has `at` nearest its middle."""
    start = int(np.searchsorted(nodes, at)) - NODES // 2
    start = max(0, min(start, len(nodes) - NODES))
    return slice(start, start + NODES)


def lagrange(nodes: Array, at: float) -> Array:
    """Return the weights of the values at `nodes` in the polynomial through them."""
    return _weights(tuple(nodes.tolist()), at).copy()


@lru_cache(maxsize=256)
def _weights(nodes: tuple[float, ...], at: float) -> Array:
    """Cached, since every quantity of a column is read at the same few draughts."""
    from scipy.interpolate import KroghInterpolator  # a handbook's few points never come here

    return np.asarray(KroghInterpolator(nodes, np.eye(len(nodes)))(at))


def interpolate(nodes: Array, values: Array, at: float) -> tuple[float, float]:
    """Return the polynomial's value, and as its error the change on leaving out the farthest node."""
    value = float(lagrange(nodes, at) @ values)
    kept = np.argsort(np.abs(nodes - at))[:-1]
    return value, abs(value - float(lagrange(nodes[kept], at) @ values[kept]))


@dataclass(frozen=True, eq=False)
class DraughtSeries:
    """One quantity at rising draughts."""

    draughts: Array
    values: Array
    rows: tuple[int, ...]
    rounding: float  # the standard error of a printed figure, in the units of `values`

    def read(self, draught: float) -> TableValue:
        used = nearest(self.draughts, draught)
        value, error = interpolate(self.draughts[used], self.values[used], draught)
        rounding = self.rounding * float(np.linalg.norm(lagrange(self.draughts[used], draught)))
        return TableValue(value, math.hypot(error, rounding), self.rows[used])

    def gap(self, draught: float) -> float:
        """Return the distance between the rows on either side of `draught`, or the two at that end."""
        above = min(max(int(np.searchsorted(self.draughts, draught)), 1), len(self.draughts) - 1)
        return float(self.draughts[above] - self.draughts[above - 1])


@dataclass(frozen=True, eq=False)
class TrimColumn:
    """A trim with a series for each of `ELEMENTS`, and for those of `WATERPLANE` that the table has.

    A radius falls like 1/T, which no cubic follows at a light draught, so its series holds radius × T.
    """

    trim: float
    series: Mapping[str, DraughtSeries]

    @property
    def low(self) -> float:
        return max(float(self.series[name].draughts[0]) for name in ELEMENTS)

    @property
    def high(self) -> float:
        return min(float(self.series[name].draughts[-1]) for name in ELEMENTS)

    @property
    def size(self) -> int:
        """The number of rows of the element that has fewest."""
        return min(len(self.series[name].draughts) for name in ELEMENTS)

    def reaches(self, draught: float) -> bool:
        return all(self.has(name, draught) for name in ELEMENTS)

    def has(self, name: str, draught: float) -> bool:
        """Return whether the named quantity can be read at `draught`."""
        if name not in self.series:
            return False
        draughts = self.series[name].draughts
        return bool(draughts[0] * (1 - OVERRUN) <= draught <= draughts[-1] * (1 + OVERRUN))

    def read(self, name: str, draught: float) -> TableValue:
        found = self.series[name].read(draught)
        return (
            TableValue(found.value / draught, found.error / draught, found.rows) if name in RADII else found
        )


def columns_of(rows: Sequence[HandbookRow]) -> tuple[TrimColumn, ...]:
    """Return, by rising trim, the trims at which every element has `FEWEST_ROWS` rows or more."""
    by_trim: dict[float, list[HandbookRow]] = defaultdict(list)
    for row in rows:
        by_trim[row.trim].append(row)
    columns = (_column(trim, by_trim[trim]) for trim in sorted(by_trim))
    return tuple(column for column in columns if column and column.low < column.high)


def _column(trim: float, rows: Sequence[HandbookRow]) -> TrimColumn | None:
    volumes = _series("volume", [(draught, row) for row in rows if (draught := row.number("draught"))])
    if volumes is None:
        return None
    placed = [(draught, row) for row in rows if (draught := _draught(row, volumes))]
    series = {name: found for name in (*ELEMENTS[1:], *WATERPLANE) if (found := _series(name, placed))}
    series["volume"] = volumes
    return TrimColumn(trim, series) if series.keys() >= set(ELEMENTS) else None


def _draught(row: HandbookRow, volumes: DraughtSeries) -> float | None:
    """Return a row's draught: its own, or else the one at which the table has its volume."""
    draught, volume = row.number("draught"), row.number("volume")
    if draught is not None or volume is None:
        return draught
    if not volumes.values[0] * (1 - OVERRUN) <= volume <= volumes.values[-1] * (1 + OVERRUN):
        return None
    used = nearest(volumes.values, volume)
    return float(lagrange(volumes.values[used], volume) @ volumes.draughts[used])


def _series(name: str, placed: Sequence[tuple[float, HandbookRow]]) -> DraughtSeries | None:
    found: dict[float, tuple[Value, int]] = {}
    for draught, row in placed:
        if value := row.get(name):
            first, _ = found.setdefault(draught, (value, row.index))
            if abs(value.value - first.value) > REPEAT_SHARE * abs(first.value) + REPEAT_DIGITS * first.step:
                fault = note(
                    "shapes.table_repeats", value.place, draught=draught, trim=row.trim, value=value.printed
                )
                raise InputError([fault])
    if len(found) < FEWEST_ROWS:
        return None
    draughts = np.array(sorted(found))
    cells, rows = zip(*(found[draught] for draught in draughts), strict=True)
    factors = draughts if name in RADII else np.ones(len(draughts))
    values = np.array([cell.value for cell in cells]) * factors
    if name == "volume" and (falls := np.flatnonzero(np.diff(values) <= 0)).size:
        before, cell = cells[falls[0]], cells[falls[0] + 1]
        raise InputError([note("shapes.table_falls", cell.place, value=cell.printed, before=before.printed)])
    return DraughtSeries(
        draughts, values, rows, float(np.median([cell.error(0.0) for cell in cells] * factors))
    )
