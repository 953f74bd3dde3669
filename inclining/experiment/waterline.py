"""From freeboards and draught marks to the waterline: draught, trim, hog or sag, and list."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Array, DraughtReading, Floating, Listing, Waterline
from inclining.model.trial import Draught, Freeboard, Survey, Trial, Vessel

# Sag is fitted only if its error is under this many errors of one reading. Stations bunched at the ends
# would otherwise turn noise into a large deflection.
_SAG_ERROR_GAIN = 5.0
# The standard uncertainty, as a fraction of L, of a sag that was not measured: our own allowance.
UNMEASURED_SAG = 1 / 4000
# The same, in degrees, of a list that was not measured.
UNMEASURED_LIST = 0.25
# Within this share of L from midships the sides are taken to stand the moulded breadth apart.
_MIDDLE_BODY = 0.15

Station = tuple[DraughtReading, ...]
"""The readings of one row of the survey: one side, or port and then starboard."""


def can_fit(trial: Trial) -> bool:
    """Say whether the survey gives a waterline: that takes two stations, and the length."""
    return trial.vessel.length is not None and len({mark.x for mark in read_marks(trial)}) > 1


def fit_after(trial: Trial) -> Waterline | None:
    """Return the waterline read after the shifts, if that survey is enough for one."""
    later = as_after(trial)
    try:
        return fit_waterline(later) if can_fit(later) else None
    except InputError:  # its readings are still compared one by one
        return None


def as_after(trial: Trial) -> Trial:
    """Return the trial with the readings taken after the shifts in the place of those before."""
    survey = Survey.model_construct(
        freeboards=trial.survey.freeboards_after, draughts=trial.survey.draughts_after
    )
    return trial.model_copy(update={"survey": survey})


def find_list(trial: Trial) -> Listing | None:
    """Return the list at the two-sided station nearest midships; None without one of known breadth."""
    pairs = [(row[0], row[1]) for row in stations(tuple(read_marks(trial))) if is_two_sided(row)]
    if not pairs:
        return None
    port, starboard = min(pairs, key=lambda pair: abs(pair[0].x - trial.vessel.midships))
    difference, breadth = starboard.draught - port.draught, starboard.y - port.y
    share = narrowest(trial, port, amidships=1.0)
    # Marks close together would show a list as no more than the error of reading them.
    slack = (abs(difference) + trial.accuracy.draught) / breadth * (1 / share - 1)
    return Listing(math.atan(difference / breadth), (port, starboard), share, slack)


def is_two_sided(row: Station) -> bool:
    """Say whether a station can show the list."""
    return len(row) == 2 and row[1].y > row[0].y


def narrowest(trial: Trial, mark: DraughtReading, amidships: float) -> float:
    """Return the least share of the moulded breadth that may part the two readings of a mark's station.

    Towards the ends the sides close in. Draught marks may stand on the stem itself, but a deck keeps some
    width almost to its ends. A row with its own breadth is believed.
    """
    _, table, index, _ = mark.place
    if getattr(trial.survey, str(table))[index].breadth is not None:
        return 1.0
    distance, length = abs(mark.x - trial.vessel.midships), trial.vessel.length
    reach = distance / length if length else 0.5 * bool(distance)
    near_the_end = 0.01 if table == "draughts" else 0.3
    return float(np.interp(reach, [_MIDDLE_BODY, 0.45, 0.5], [amidships, near_the_end, 0.01]))


def fit_waterline(trial: Trial) -> Waterline:
    """Fit T(ξ) = T_mid + trim·ξ − 4·sag·ξ² to the readings by least squares; ξ = (x − midships) / L.

    The list comes from the two-sided station nearest midships, and is removed from every reading first.
    """
    vessel = trial.vessel
    marks = tuple(read_marks(trial))
    if not can_fit(trial):
        raise InputError([note("trial.too_few_stations", ("survey",))])
    listing = find_list(trial)
    pair = listing.marks if listing else None
    tan_list = (pair[1].draught - pair[0].draught) / (pair[1].y - pair[0].y) if pair else 0.0

    terms = surface_terms([mark.x for mark in marks], vessel)
    sag_measured = _shows_sag(terms)
    fitted = terms if sag_measured else terms[:, :2]
    upright = np.array([mark.draught - mark.y * tan_list for mark in marks])
    solver = np.linalg.pinv(fitted)
    coefficients = solver @ upright
    residuals = upright - fitted @ coefficients
    marks = tuple(replace(mark, residual=float(r)) for mark, r in zip(marks, residuals, strict=True))

    surface = Floating(*map(float, coefficients))
    if surface.draught <= 0:
        raise InputError([note("trial.no_draught", ("survey",), draught=surface.draught)])
    sigma = max(trial.accuracy.draught, _scatter(marks, fitted.shape[1]))
    covariance = np.zeros((4, 4))
    covariance[: len(solver), : len(solver)] = sigma**2 * solver @ solver.T
    if not sag_measured:
        # A real sag would have pulled the straight line towards it, and the rest of it is missed.
        missed = np.append(solver @ terms[:, 2], -1.0) * UNMEASURED_SAG * vessel.L
        covariance[:3, :3] += np.outer(missed, missed)
    covariance[3, 3] = list_error(listing, sigma) ** 2
    by_place = {mark.place: mark for mark in marks}
    return Waterline(
        surface=surface,
        trim_angle=math.atan(surface.trim / vessel.L),
        list_angle=math.atan(tan_list),
        list_marks=(by_place[pair[0].place], by_place[pair[1].place]) if pair else None,
        sag_measured=sag_measured,
        marks=marks,
        covariance=covariance,
    )


def list_tangent(listing: Listing | None) -> float:
    """Return tan of the surveyed list, + to starboard; zero if it was not surveyed."""
    return math.tan(listing.angle) if listing else 0.0


def list_error(listing: Listing | None, sigma: float) -> float:
    """Return the standard error of tan(list), from that of one reading and that of their distance."""
    if listing is None:
        return math.radians(UNMEASURED_LIST)
    port, starboard = listing.marks
    # The sides are seldom as close as they could be: half way there is one standard error.
    narrowing = math.tan(listing.angle) * (1 - listing.narrowest) / (1 + listing.narrowest)
    return math.hypot(math.sqrt(2) * sigma / (starboard.y - port.y), narrowing)


def stations(marks: Sequence[DraughtReading]) -> list[Station]:
    """Group readings by the row that they stand in."""
    rows = defaultdict(list)
    for mark in marks:
        rows[mark.place[:-1]].append(mark)
    return [tuple(row) for row in rows.values()]


def surface_terms(xs: Sequence[float], vessel: Vessel) -> Array:
    """Return, for each x, what a metre of draught, of trim and of sag adds to the draught there."""
    xi = (np.array(xs) - vessel.midships) / vessel.L
    return np.column_stack([np.ones_like(xi), xi, -4 * xi**2])


def read_marks(trial: Trial) -> Iterator[DraughtReading]:
    """Reduce each reading to a moulded draught: deck height less freeboard, or mark less keel."""
    survey, vessel = trial.survey, trial.vessel
    rows: list[tuple[str, int, Freeboard | Draught, float, float]]
    rows = [("freeboards", n, row, row.deck_height, -1.0) for n, row in enumerate(survey.freeboards)]
    rows += [("draughts", n, row, -vessel.keel_thickness, 1.0) for n, row in enumerate(survey.draughts)]
    for table, n, row, datum, sign in rows:
        half = (row.breadth or vessel.breadth or 0.0) / 2
        for side, y, reading in (("port", -half, row.port), ("starboard", half, row.starboard)):
            if reading is not None:
                yield DraughtReading(("survey", table, n, side), row.x, y, datum + sign * reading, 0.0)


def _shows_sag(terms: Array) -> bool:
    if np.linalg.matrix_rank(terms) < 3:
        return False
    return bool(np.linalg.norm(np.linalg.pinv(terms)[2]) < _SAG_ERROR_GAIN)


def _scatter(marks: Sequence[DraughtReading], unknowns: int) -> float:
    """Return the error of one reading that the stations' misfit implies; zero if the fit is exact.

    Station means are used because the breadth at the ends, and so the effect of list, is seldom known.
    """
    rows = stations(marks)
    squares = sum(sum(mark.residual for mark in row) ** 2 / len(row) for row in rows)
    return math.sqrt(squares / (len(rows) - unknowns)) if len(rows) > unknowns else 0.0
