"""Finding what spoils the straight line of tan θ against moment.

Every known fault leaves its own pattern in the residuals: a spike, a step, a slope in time, a bend. Each
pattern is tried on each instrument and on all together. The one that explains most is reported if it is
both large and beyond chance; it then joins the model, and the search repeats.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inclining.experiment.statistics import student
from inclining.model.result import Array

# Our own thresholds. Sizes are fractions of half the range of heel.
_MATERIAL = 0.025  # anything smaller is lost among ordinary errors
_GROSS = 0.12  # reported on weak evidence too, since one blunder can mask another
_GROSS_T = 3.0
_FALSE_ALARMS = 0.01  # of sound trials, shared among all the patterns
_MOST_FAULTS = 4
_LEAST_FREEDOM = 4  # a scatter from fewer says nothing of the slopes' error
_NOTHING = 1e-12
_AS_GOOD = 4.0  # variances of a reading: a pattern that explains no less than this is not ruled out

Kind = Literal["spike", "step", "weight", "drift", "bend", "lag"]


@dataclass(frozen=True, eq=False)
class ReadingsPlot:
    """The readings as the search sees them. Rows are steps; `heels` has a column an instrument."""

    moments: Array
    heels: Array  # tan θ over the instrument's own slope, so also in t·m; NaN where not used
    runs: NDArray[np.int_]
    weight_moments: Array  # a column a weight
    is_fresh: bool = False  # the last step has just been read, and is the one under suspicion


@dataclass(frozen=True)
class Fault:
    kind: Kind
    index: int  # the step of a spike or step, or the weight
    instrument: int | None  # None: all of them
    amount: float  # the multiple of the pattern: t·m for a spike or step, a fraction for a weight
    size: float
    rivals: tuple[int, ...] = ()  # other steps in which a spike would explain the plot as well


@dataclass(frozen=True, eq=False)
class PlotDiagnosis:
    faults: tuple[Fault, ...]
    slopes: Array  # of each column of `heels` once the faults are allowed for
    slope_error: float  # the standard error of one of them
    scatter: float  # the size of what is left


def diagnose(plot: ReadingsPlot) -> PlotDiagnosis:
    """Return the faults in the order found. Every column of the plot must have readings at two moments."""
    labels, patterns = _patterns(plot)
    base = np.column_stack([plot.moments, *(plot.runs == run for run in np.unique(plot.runs))])
    models = tried = [base] * plot.heels.shape[1]
    reach = float(np.ptp(plot.moments)) / 2
    faults: list[Fault] = []
    # Two faults hide each other in the scatter, so an unproven one is kept if the next is then proven.
    unproven: list[Fault] = []
    while len(faults) < _MOST_FAULTS and len(unproven) < 2 and (best := _best(plot, tried, patterns, reach)):
        unproven.append(Fault(*labels[best.column], best.instrument, best.amount, best.size, best.rivals))
        tried = [
            np.column_stack([model, patterns[:, best.column]]) if best.instrument in (None, j) else model
            for j, model in enumerate(tried)
        ]
        if best.proven:
            faults, unproven, models = faults + unproven, [], tried
    fits = [_Fit(model, heels) for model, heels in zip(models, plot.heels.T, strict=True)]
    freedom = sum(fit.freedom for fit in fits)
    sigma = float(np.sqrt(sum(fit.residuals @ fit.residuals for fit in fits) / freedom)) if freedom else 0.0
    gain = max(float(np.linalg.norm(fit.solver[0])) for fit in fits)
    error = sigma * gain if freedom >= _LEAST_FREEDOM else np.inf
    return PlotDiagnosis(tuple(faults), np.array([fit.slope for fit in fits]), error, sigma / reach)


class _Fit:
    """One instrument's least-squares fit to a model whose first column is the moment."""

    def __init__(self, model: Array, heels: Array) -> None:
        self.used = ~np.isnan(heels)
        self.model = model * self.used[:, None]
        self.solver = np.linalg.pinv(self.model)
        self.freedom = int(self.used.sum() - np.linalg.matrix_rank(self.model))
        self.slope = float(self.solver[0] @ np.nan_to_num(heels))
        self.residuals = self.unexplained(np.nan_to_num(heels)[:, None])[:, 0]

    def unexplained(self, columns: Array) -> Array:
        left: Array = columns * self.used[:, None] - self.model @ (self.solver @ columns)
        return left


def _patterns(plot: ReadingsPlot) -> tuple[list[tuple[Kind, int]], Array]:
    """Return each pattern's (kind, index), and the patterns as columns. Of equals, the earlier wins."""
    labelled = list(_each_pattern(plot))
    return [(kind, index) for kind, index, _ in labelled], np.column_stack(
        [shape for _, _, shape in labelled]
    )


def _each_pattern(plot: ReadingsPlot) -> Iterator[tuple[Kind, int, Array]]:
    moments = plot.moments
    steps = np.arange(len(moments))
    for step in range(len(moments)):
        yield "spike", step, (steps == step).astype(float)
    for step in range(1, len(moments)):
        yield "step", step, (steps >= step).astype(float)
    yield "drift", 0, steps.astype(float)
    scaled = moments / abs(moments).max()
    hinges = [np.maximum(side * scaled - knee, 0) for side in (1, -1) for knee in (0, 0.5)]
    for shape in (scaled**2, scaled**3, *hinges):
        if (abs(shape) > _MATERIAL).sum() > 1:  # a bend that moves one point cannot be told from a spike
            yield "bend", 0, shape
    # Friction, or liquid crossing slowly, leaves the reading behind in the direction it came from.
    yield "lag", 0, np.sign(np.diff(moments, prepend=moments[0]))
    for weight, shape in enumerate(plot.weight_moments.T):
        yield "weight", weight, shape


class _SuspectReading(NamedTuple):
    column: int
    instrument: int | None
    amount: float
    size: float
    proven: bool  # beyond chance
    rivals: tuple[int, ...]


def _best(
    plot: ReadingsPlot, models: Sequence[Array], patterns: Array, reach: float
) -> _SuspectReading | None:
    """Return the pattern that explains most, if it is large enough to matter."""
    fits = [_Fit(model, heels) for model, heels in zip(models, plot.heels.T, strict=True)]
    shapes = np.array([fit.unexplained(patterns) for fit in fits])  # instrument, step, pattern
    residuals = np.array([fit.residuals for fit in fits])
    products = np.einsum("js,jsp->jp", residuals, shapes)
    norms = np.einsum("jsp,jsp->jp", shapes, shapes)
    norms[norms <= _NOTHING * (patterns**2).sum(axis=0)] = np.inf  # already in the model
    together = np.where(np.isinf(norms), 0, norms).sum(axis=0)
    products = np.vstack([products, products.sum(axis=0)])
    norms = np.vstack([norms, np.where(together > 0, together, np.inf)])
    gains = products**2 / norms
    if len(fits) > 1:  # a weight's mass acts on every instrument
        gains[:-1, patterns.shape[1] - plot.weight_moments.shape[1] :] = 0
    row, column = map(int, np.argwhere(gains >= gains.max() * (1 - 1e-9))[0])
    amount = float(products[row, column] / norms[row, column])
    which = slice(None) if row == len(fits) else slice(row, row + 1)
    effect = np.zeros_like(residuals)
    effect[which] = amount * shapes[which, :, column]
    size = float(np.ptp(effect)) / reach
    if size < _MATERIAL:
        return None
    t, freedom = _evidence(fits, residuals - effect, float(gains[row, column]), common=row == len(fits))
    if freedom < 1:
        return None
    # A spike in a step that is known beforehand need not stand out among all the patterns.
    tried = len(gains) if plot.is_fresh and column == len(plot.moments) - 1 else gains.size
    needed = min(student(1 - _FALSE_ALARMS / tried, freedom), _GROSS_T if size > _GROSS else np.inf)
    # The spikes come first among the patterns. t² is the gain over the variance that it leaves.
    least = gains[row, column] * (1 - max(_AS_GOOD / t**2, 1e-6))
    steps = range(len(plot.moments))
    rivals = tuple(
        n for n in steps if column in steps and n != column and gains[row, n] >= max(least, _NOTHING)
    )
    return _SuspectReading(column, None if row == len(fits) else row, amount, size, t >= needed, rivals)


def _evidence(fits: Sequence[_Fit], left: Array, gain: float, common: bool) -> tuple[float, int]:
    """Return Student's t of a pattern, and its degrees of freedom, from the residuals `left` after it.

    Wind moves all instruments alike, so they are not independent witnesses of a common pattern.
    """
    freedom = sum(fit.freedom for fit in fits) - 1
    squares = float((left**2).sum())
    if common:
        freedom = max(fit.freedom for fit in fits) - 1
        squares = float((left.sum(axis=0) ** 2).sum()) / len(fits)
    return float(np.sqrt(gain * max(freedom, 0) / max(squares, _NOTHING * gain))), freedom
