"""The steady stretches of an inclinometer's trace, and the heel in each. Seconds and degrees.

The roll is filtered out with a Gaussian that suits its period. What is left is steady where it stays
within a band, whose width comes from the quietest parts of the trace itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from inclining.model.result import Array

_MOST_BINS = 20_000
_PERIODS = (2.0, 30.0)  # s: from a launch's roll to a large ship's
_SMOOTHING = 0.7  # periods in the Gaussian's σ, which leaves 0.01 % of a regular roll
_SHORTEST, _FEWEST_ROLLS = 12.0, 2.0  # s, and periods, in a stretch
_QUIET = 0.25  # at least this share of the trace is taken to be steady
_WIDTH = 4.0  # of the band, in the ranges that the quiet parts have
_NARROWEST, _WIDEST = 0.015, 0.3  # degrees: drift is no shift, and a shift is no noise
_KNOCK = 4.0  # times the usual leap of a sample
_PARTS = 5  # of a stretch, whose scatter gives the uncertainty


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    mean: float
    uncertainty: float  # standard, of the mean


def steady_stretches(seconds: Array, degrees: Array) -> tuple[Stretch, ...]:
    """Return the stretches over which the heel, its roll apart, stays level. `seconds` must not fall."""
    if len(seconds) < _PARTS or seconds[-1] - seconds[0] < _SHORTEST:
        return ()
    step = max(float(np.median(np.diff(seconds))), (seconds[-1] - seconds[0]) / _MOST_BINS)
    times, heel, is_logged = _binned(seconds, _without_knocks(degrees), step)
    period = _PERIODS[0] if _is_calm(heel, is_logged, step) else _roll_period(heel, step)
    level = ndimage.gaussian_filter1d(heel, max(_SMOOTHING * period / step, 1.0), mode="mirror")
    window = max(3, round(max(_SHORTEST, _FEWEST_ROLLS * period) / step)) | 1
    ranges = ndimage.maximum_filter1d(level, window) - ndimage.minimum_filter1d(level, window)
    band = float(np.clip(_WIDTH * np.quantile(ranges[is_logged], _QUIET), _NARROWEST, _WIDEST))
    is_paused = ndimage.maximum_filter1d(is_logged, window) == 0
    labels, _ = ndimage.label((ranges <= band) & ~is_paused)
    spans: list[tuple[int, int]] = []
    for (run,) in ndimage.find_objects(labels):
        first, stop = max(run.start - window // 2, 0), min(run.stop + window // 2, len(level))
        for start, end in _level_parts(level, first, stop, band, window):
            # A gust or a wake may part one position in two.
            if spans and _is_same(level, spans[-1], (start, end), band, window):
                start = spans.pop()[0]
            spans.append((max(start, spans[-1][1]) if spans else start, end))
    found = (stretch_between(seconds, degrees, times[a], times[b - 1] + step) for a, b in spans if a < b)
    # One that lies mostly in a pause of the log has too little in it.
    return tuple(one for one in found if one and one.end - one.start > window * step / 2)


def stretch_between(seconds: Array, degrees: Array, start: float, end: float) -> Stretch | None:
    """Return the mean heel between two times, or None if nothing was logged then."""
    inside = (seconds >= start) & (seconds <= end)
    if not inside.any():
        return None
    heel = _without_knocks(degrees[inside])
    parts = [_mean(part) for part in np.array_split(heel, min(_PARTS, len(heel)))]
    scatter = float(np.std(parts, ddof=1) / np.sqrt(len(parts))) if len(parts) > 1 else 0.0
    return Stretch(float(seconds[inside][0]), float(seconds[inside][-1]), _mean(heel), scatter)


def _without_knocks(degrees: Array) -> Array:
    """Replace each sample that leaps from its neighbours far more than the others do."""
    smooth = ndimage.median_filter(degrees, 5, mode="mirror")
    leaps = np.abs(degrees - smooth)
    return np.where(leaps > max(_KNOCK * float(np.quantile(leaps, 0.95)), _WIDEST), smooth, degrees)


def _mean(heel: Array) -> float:
    """Weighted by a Hann window, so that the part of a roll at either end does not count."""
    return float(np.average(heel, weights=np.hanning(len(heel) + 2)[1:-1]))


def _binned(seconds: Array, degrees: Array, step: float) -> tuple[Array, Array, np.typing.NDArray[np.bool_]]:
    """Return even times, the mean heel from each to the next, and whether anything was logged there."""
    bins = ((seconds - seconds[0]) / step + 1e-6).astype(int)
    counts = np.bincount(bins)
    times, is_logged = seconds[0] + step * np.arange(len(counts), dtype=float), counts > 0
    means = np.bincount(bins, degrees)[is_logged] / counts[is_logged]
    return times, np.interp(times, times[is_logged], means), is_logged


def _is_calm(heel: Array, is_logged: np.typing.NDArray[np.bool_], step: float) -> bool:
    """Say whether she hardly rolls: the shifts' own spectrum would then be taken for a roll."""
    level = ndimage.gaussian_filter1d(heel, max(_SMOOTHING * _PERIODS[0] / step, 1.0), mode="mirror")
    window = max(3, round(_SHORTEST / step))
    ranges = ndimage.maximum_filter1d(level, window) - ndimage.minimum_filter1d(level, window)
    return bool(np.quantile(ranges[is_logged], _QUIET) < _NARROWEST)


def _roll_period(heel: Array, step: float) -> float:
    """Return the period at which the rate of heel is strongest: shifts give the rate no peak."""
    frequencies = np.fft.rfftfreq(len(heel), step)
    power = np.abs(np.fft.rfft(heel - np.linspace(heel[0], heel[-1], len(heel)))) ** 2
    noise = 3 * np.median(power)  # white, so its rate would be strongest at the shortest period
    power = ndimage.gaussian_filter1d((power - noise) * frequencies**2, max(0.005 / frequencies[1], 1.0))
    within = (frequencies >= 1 / _PERIODS[1]) & (frequencies <= 1 / _PERIODS[0])
    peaks = (
        within
        & (power > 0)
        & (power == ndimage.maximum_filter1d(power, 2 * round(0.02 / frequencies[1]) + 3))
    )
    return float(1 / frequencies[peaks][np.argmax(power[peaks])]) if peaks.any() else _PERIODS[0]


def _level_parts(level: Array, start: int, end: int, band: float, fewest: int) -> Iterator[tuple[int, int]]:
    """Yield the parts of a span that keep to one level: a slow transfer is steady only from close by."""
    if end - start < fewest:
        return
    part = level[start:end]
    ordered = np.sort(part)
    counts = np.searchsorted(ordered, ordered + band, "right") - np.arange(len(part))
    lowest = int(np.argmax(counts))
    centre = ordered[lowest + counts[lowest] // 2]
    near = np.flatnonzero(np.abs(part - centre) <= band / 2)
    first, last = start + int(near[0]), start + int(near[-1]) + 1
    yield from _level_parts(level, start, first, band, fewest)
    if last - first >= fewest and not _is_slope(level[first:last], band):
        yield first, last
    yield from _level_parts(level, last, end, band, fewest)


def _is_slope(level: Array, band: float) -> bool:
    """Say whether the level crosses the band along a straight line."""
    return bool(np.ptp(level) > 0.8 * band and abs(np.corrcoef(level, np.arange(len(level)))[0, 1]) > 0.9)


def _is_same(level: Array, one: tuple[int, int], other: tuple[int, int], band: float, window: int) -> bool:
    heels = [level[start:end].mean() for start, end in (one, other, (one[0], other[1]))]
    return other[0] - one[1] < 2 * window and bool(np.ptp(heels) < band)
