"""Figures that stand out from the run of a table's column.

A real curve may have a knuckle, or a step where a flat stern enters the water. A figure at either
still continues the curve on one side of it; a misprint continues neither.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from inclining.hydrostatics.points import HandbookRow, Value
from inclining.hydrostatics.proportions import Breach
from inclining.model.notice import note
from inclining.model.result import Array
from inclining.model.trial import Trial

LONG_COLUMN = 6  # rows at one trim: with fewer, a misprint cannot be told from its neighbours
# How far a sound figure may stray: as a share of itself, and for x_c and x_f of L.
TOLERANCES = {"volume": 0.004, "x_c": 0.001, "z_c": 0.01, "x_f": 0.012, "r_long": 0.06, "inertia_long": 0.06}
USUAL_TOLERANCE = 0.02
LAST_DIGITS = 2  # allowed besides, for the rounding of the figure and of its neighbours
SHALLOW = 0.25  # of the middle draught: nearer the keel, or with an end out of the water, curves are wild
ABSCISSAS = ("x_c", "x_f")


def long_columns(rows: Sequence[HandbookRow]) -> list[list[HandbookRow]]:
    """Return the rows of each trim that has enough of them, by draught."""
    columns: dict[float, dict[float, HandbookRow]] = defaultdict(dict)
    for row in rows:
        if draught := row.number("draught"):
            columns[row.trim].setdefault(draught, row)
    return [[rows[at] for at in sorted(rows)] for rows in columns.values() if len(rows) >= LONG_COLUMN]


def spikes(trial: Trial, column: Sequence[HandbookRow]) -> list[Breach]:
    """Return the figures of one trim's rows that their neighbours contradict."""
    curves: dict[str, list[tuple[Value, Value]]] = defaultdict(list)
    for row in column:
        for value in row.given:
            if (draught := row.get("draught")) and value != draught:
                curves[value.key].append((draught, value))
    by_row: dict[Value, list[Breach]] = defaultdict(list)
    for curve in curves.values():
        for draught, value, expected in _strays(curve, trial.vessel.L, abs(column[0].trim)):
            reason = note("sparse.reason.neighbours", expected=expected * value.unit)
            by_row[draught].append((value, reason))
    # Several wrong figures in one row are likelier one wrong draught.
    several = note("sparse.reason.whole_row")
    return [found[0] if len(found) == 1 else (draught, several) for draught, found in by_row.items()]


def _strays(
    curve: Sequence[tuple[Value, Value]], length: float, trim: float
) -> Iterator[tuple[Value, Value, float]]:
    """Yield the draught, the figure and what its neighbours expect; the worst first, then without it."""
    quantity = curve[0][1].quantity
    logged = quantity not in ABSCISSAS
    curve = [pair for pair in curve if pair[1].value > 0 or not logged]
    while len(curve) >= LONG_COLUMN:
        draughts, figures = np.array([(draught.value, value.value) for draught, value in curve]).T
        # On logarithms most curves are nearly straight.
        x, y = np.log(draughts), np.log(figures) if logged else figures / length
        rounding = LAST_DIGITS * min(curve[0][1].step, 0.1) / (figures if logged else length)
        guesses = _guesses(x, y)
        low, high = np.nanmin(guesses, axis=0), np.nanmax(guesses, axis=0)
        allowed = TOLERANCES.get(quantity, USUAL_TOLERANCE) + rounding + (high - low) / 2
        # A draught may be rounded too, and an end row has neighbours on one side only.
        allowed += min(curve[0][0].step, 0.01) / draughts * logged
        allowed[[0, -1]] *= 4
        excess = np.maximum(low - y, y - high) / allowed
        excess[draughts < SHALLOW * np.median(draughts) + trim / 2] = 0
        worst = int(np.argmax(excess))
        if excess[worst] <= 1:
            return
        expected = float(np.nanmedian(guesses[:, worst]))
        yield *curve.pop(worst), float(np.exp(expected)) if logged else expected * length


def _guesses(x: Array, y: Array) -> Array:
    """Return for each point the straight lines through the two before, the two around and the two after.

    An end point has no two around it, and takes the next pair but one instead.
    """
    at = np.arange(len(x))
    pairs = np.array([(at - 2, at - 1), (at - 1, at + 1), (at + 1, at + 2)])
    pairs[1, :, 0], pairs[1, :, -1] = (2, 3), (at[-4], at[-3])
    inside = (pairs.min(axis=1) >= 0) & (pairs.max(axis=1) < len(x))
    first, second = np.where(inside[:, None], pairs, [[0], [1]]).swapaxes(0, 1)
    lines = y[first] + (y[second] - y[first]) * (x - x[first]) / (x[second] - x[first])
    return np.where(inside, lines, np.nan)
