"""Blunders that show once the waterline is fitted: a reading off the line, an incredible deflection."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from inclining.experiment.assumptions import is_model
from inclining.experiment.waterline import (
    Station,
    as_after,
    is_two_sided,
    narrowest,
    read_marks,
    stations,
    surface_terms,
)
from inclining.model.notice import Notice, blunder, warning
from inclining.model.result import Array, DraughtReading, Result, Waterline
from inclining.model.trial import Trial

# All of these are our own thresholds, not a rule's.
_SIGMAS = 3.5  # a sound reading is this far out once in 2,000
_BEST_READING = 0.002  # m; no better is believed, whatever the file claims
_UNFAIRNESS = 1 / 15_000  # of L: how far a sound hull strays from a parabola
_NOTABLE_SAG = 1 / 1000  # of L
_INCREDIBLE_SAG = 1 / 300
_LEAST_CLEARANCE = 0.1  # m under the bilge at the largest heel


def survey_blunders(trial: Trial, waterline: Waterline) -> Iterator[Notice]:
    """Yield what looks wrong in the freeboards and draughts."""
    sigma = max(trial.accuracy.draught, _BEST_READING)
    rows = stations(waterline.marks)
    lopsided = _lopsided(trial, rows, sigma)
    fit = _station_fit(trial, waterline, rows, sigma)
    off_line = list(_datums_differ(trial, rows, fit)) or list(_off_line(trial, rows, fit, lopsided))
    yield from off_line
    named = {notice.place[:3] for notice in off_line}
    for row, gap in lopsided:
        if row[0].place[:3] not in named:
            difference = row[1].draught - row[0].draught
            yield blunder(
                "blunder.freeboard_sides_disagree",
                row[0].place[:3],
                x=trial.vessel.file_x(row[0].x),
                difference=difference,
                gap=abs(gap),
            )
    if not off_line:
        yield from _deflection(trial, waterline, len({row[0].x for row in rows}))
    depth = trial.vessel.depth
    if depth is not None and waterline.surface.draught > depth:
        yield blunder(
            "blunder.draught_above_depth", ("survey",), draught=waterline.surface.draught, depth=depth
        )


def waterline_moved(result: Result) -> Iterator[Notice]:
    """Yield a warning if she floats otherwise after the shifts. A new station is held against the fit."""
    trial, heel = result.trial, result.solution.heel
    tolerance = _SIGMAS * math.sqrt(2) * max(trial.accuracy.draught, _BEST_READING / 2)
    # Weights that came late, or were left elsewhere, change the waterline rightly.
    if any(weight.after_survey for weight in trial.experiment.weights):
        return
    left = heel.line.slope * heel.positions[-1].moment if heel else 0.0
    before = {(mark.place[1], mark.x, mark.place[-1]): mark.draught for mark in read_marks(trial)}
    later = list(read_marks(as_after(trial)))

    def sinkage(mark: DraughtReading) -> float | None:
        was = before.get((mark.place[1], mark.x, mark.place[-1]))
        if was is None and result.waterline and result.waterline.list_marks:
            fitted, surface = result.waterline, result.waterline.surface
            terms = surface_terms([mark.x], trial.vessel)[0]
            was = float(terms @ [surface.draught, surface.trim, surface.sag]) + mark.y * math.tan(
                fitted.list_angle
            )
        if was is None:
            return None
        # The weights may or may not have been put back before she was read again.
        return min(mark.draught - was, mark.draught - was - mark.y * left, key=abs)

    gaps = [(gap, mark) for mark in later if (gap := sinkage(mark)) is not None]
    if not gaps:
        return
    mean, (gap, mark) = fmean(gap for gap, _ in gaps), max(gaps, key=lambda pair: abs(pair[0]))
    if abs(gap) > tolerance or abs(mean) > tolerance / math.sqrt(len(gaps)):
        place = ("survey", f"{mark.place[1]}_after", *mark.place[2:])
        yield warning("blunder.waterline_moved", place, mean=mean, gap=gap, x=trial.vessel.file_x(mark.x))


def grounding(trial: Trial, waterline: Waterline, tan_heel: float) -> Iterator[Notice]:
    """Yield a warning if the stated depth of water barely clears the hull at the heel reached."""
    water = trial.conditions.water_depth if trial.conditions else None
    surface, vessel = waterline.surface, trial.vessel
    bilge = (vessel.breadth or 0.0) / 2 * tan_heel
    deepest = max(surface.fore, surface.draught, surface.aft) + vessel.keel_thickness + bilge
    if water is not None and water < deepest + (0.0 if is_model(trial) else _LEAST_CLEARANCE):
        yield blunder("blunder.may_touch_bottom", ("conditions", "water_depth"), depth=water, deepest=deepest)


def _lopsided(trial: Trial, rows: Sequence[Station], sigma: float) -> list[tuple[Station, float]]:
    """Return the two-sided stations whose list is not that of the others, each with its excess in metres.

    The excess is of the starboard draught over the port one.
    """
    pairs = [row for row in rows if is_two_sided(row)]
    tolerance = _SIGMAS * math.sqrt(2) * sigma
    spans = [_list_span(trial, row, tolerance) for row in pairs]
    if not spans:
        return []
    # The list that most stations allow; in a tie, the smallest, since a blunder seldom levels a ship.
    lists = sorted((end for span in spans for end in span if math.isfinite(end)), key=abs)
    agreed = max(lists, key=lambda tan: sum(low <= tan <= high for low, high in spans), default=0.0)
    return [
        (
            row,
            math.copysign(max(low - agreed, agreed - high) * (row[1].y - row[0].y) + tolerance, low - agreed),
        )
        for row, (low, high) in zip(pairs, spans, strict=True)
        if not low <= agreed <= high
    ]


def _list_span(trial: Trial, row: Station, tolerance: float) -> tuple[float, float]:
    """Return the least and greatest tan(list) that a station allows.

    Towards the ends the sides close in, so a row with no breadth of its own may show less than the list.
    """
    port, starboard = row
    difference, breadth = starboard.draught - port.draught, starboard.y - port.y
    ends = [
        (difference + slack) / (breadth * part)
        for slack in (-tolerance, tolerance)
        for part in (narrowest(trial, port, amidships=0.85), 1)
    ]
    return min(ends), max(ends)


class _StationFit(NamedTuple):
    """The waterline's least-squares problem, a row a station, each divided by its standard error."""

    terms: Array
    residuals: Array
    errors: Array  # m


def _station_fit(trial: Trial, waterline: Waterline, rows: Sequence[Station], sigma: float) -> _StationFit:
    terms = surface_terms([row[0].x for row in rows], trial.vessel)[:, : 3 if waterline.sag_measured else 2]
    unfairness = _UNFAIRNESS * trial.vessel.L
    errors = np.array([math.hypot(sigma / math.sqrt(len(row)), unfairness) for row in rows])
    residuals = np.array([fmean(mark.residual for mark in row) for row in rows])
    return _StationFit(terms / errors[:, None], residuals / errors, errors)


def _datums_differ(trial: Trial, rows: Sequence[Station], fit: _StationFit) -> Iterator[Notice]:
    """Yield a notice if one offset between all the marks and all the freeboards explains the misfit."""
    marked = np.array([row[0].place[1] == "draughts" for row in rows])
    if min(marked.sum(), (~marked).sum()) < 2:
        return
    weighted = np.column_stack([fit.terms, marked / fit.errors])
    if np.linalg.matrix_rank(weighted) < weighted.shape[1]:
        return
    solver = np.linalg.pinv(weighted)
    gap, left = float(solver[-1] @ fit.residuals), fit.residuals - weighted @ (solver @ fit.residuals)
    if abs(gap) > _SIGMAS * np.linalg.norm(solver[-1]) and np.linalg.norm(left) < _SIGMAS:
        keel = trial.vessel.keel_thickness
        yield blunder("blunder.marks_and_freeboards_differ", ("survey", "draughts"), gap=gap, keel=keel)


def _off_line(
    trial: Trial, rows: Sequence[Station], fit: _StationFit, lopsided: Sequence[tuple[Station, float]]
) -> Iterator[Notice]:
    """Test each station against the line through the others, and name the worst."""
    weighted, residuals, errors = fit
    if len(rows) <= weighted.shape[1]:
        return
    solver = np.linalg.pinv(weighted)
    freedom = np.maximum(1 - np.einsum("ij,ji->i", weighted, solver), 1e-9)
    scaled = residuals - weighted @ (solver @ residuals)
    scores = abs(scaled) / np.sqrt(freedom)
    if scores.max() < _SIGMAS:
        return
    # Stations that explain the misfit equally well cannot be told apart, unless one is also lopsided.
    suspects = [n for n in range(len(rows)) if scores[n] ** 2 > scores.max() ** 2 - 1]
    excesses = {row[0].place: excess for row, excess in lopsided}
    suspects = [n for n in suspects if rows[n][0].place in excesses] or suspects
    if len(suspects) > 1:
        xs = tuple(trial.vessel.file_x(rows[n][0].x) for n in suspects)
        yield blunder(
            "blunder.freeboards_not_in_line",
            rows[suspects[0]][0].place[:2],
            xs=xs,
            residual=float(abs(scaled * errors).max()),
        )
        return
    row, gap = rows[suspects[0]], float((scaled * errors / freedom)[suspects[0]])
    place = row[0].place if len(row) == 1 else row[0].place[:3]
    if excess := excesses.get(row[0].place):
        # A wrong starboard draught moves the station's mean and its excess the same way; a port one, apart.
        place, gap = row[excess * gap > 0].place, 2 * gap
    yield blunder("blunder.freeboard_off_line", place, x=trial.vessel.file_x(row[0].x), gap=gap)


def _deflection(trial: Trial, waterline: Waterline, station_count: int) -> Iterator[Notice]:
    """Three stations fit a parabola exactly, so a misreading among them passes for hog or sag."""
    sag, length = waterline.surface.sag, trial.vessel.L
    certain = abs(sag) - 3 * math.sqrt(waterline.covariance[2, 2])
    if certain > _INCREDIBLE_SAG * length:
        yield blunder("blunder.freeboards_give_incredible_sag", ("survey",), sag=sag, ratio=length / abs(sag))
    elif certain > _NOTABLE_SAG * length and station_count < 4:
        yield warning("blunder.sag_or_misread_freeboard", ("survey",), sag=sag, ratio=length / abs(sag))
