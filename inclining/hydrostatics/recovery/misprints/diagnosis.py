"""Whether a few handbook rows can describe one hull and, if not, which figure is to blame.

Each figure in turn is left out and predicted from the rest. It is blamed if the handbook becomes
far likelier once a plausible slip in it is undone.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import median

from inclining.hydrostatics.points import HandbookRow, Value, chosen_draughts, guess_draughts
from inclining.hydrostatics.proportions import look_twin
from inclining.hydrostatics.recovery.forms.elements import LINE
from inclining.hydrostatics.recovery.forms.fit import (
    Draughts,
    Handbook,
    HandbookFit,
    figure_error,
    fit_forms,
    fitted_terms,
    plain_terms,
)
from inclining.hydrostatics.recovery.misprints.slips import SIGNED, originals
from inclining.model.trial import Accuracy, Trial, Vessel

MOST_ROWS = 12  # fitted at once
MOST_CANDIDATES = 11  # figures tried one by one: all those of a usual handbook
MISPRINT_CHANCE = 0.005  # of any one figure, beforehand
COLUMN_CHANCE = 0.005  # of a whole column meaning something else
ODD_SLIP = 3e-4  # the chance of one particular wrong figure that no usual slip explains
SURE = math.log(3.0)  # the log odds above which a suspect is named
RIVAL = math.log(10.0)  # a suspect less likely than the first by more than this is not mentioned
# χ² beyond count + this many √(2·count) starts the search; at the coarsest grade it means no hull fits.
SEARCH, MISFIT = 3.0, 4.0
FAR_OFF = 3.0  # a draught this many times the median one is no scale for the forms


@dataclass(frozen=True)
class Suspect:
    """A figure that is probably wrong, or the first of a column that is."""

    value: Value
    expected: float  # as the file should have it
    odds: float  # the logarithm of the odds against the figure as printed
    column: str = ""  # what is wrong with the whole column: "sign" or "z_m"


@dataclass(frozen=True, eq=False)
class MisprintDiagnosis:
    fit: HandbookFit  # to the rows as printed
    plausible: bool  # False if no hull has these figures, however coarse they are
    suspects: tuple[Suspect, ...]  # the likeliest first; the others could explain the same fault


def handbook_of(trial: Trial, rows: Sequence[HandbookRow], twin: bool = False) -> Handbook:
    """Return `rows` ready for fitting, the forms scaled to the deepest of them."""
    reference = trial.accuracy.reference
    draughts: Draughts = "chosen" if chosen_draughts(rows) else "irregular"
    if reference > Accuracy().reference:  # the stated accuracy holds, however they look
        draughts = "inexact"
    return Handbook(trial.vessel, tuple(rows), reference, _deepest(trial.vessel, rows), draughts, twin)


@lru_cache(maxsize=4)  # the hull fit and the search for misprints ask about the same rows in turn
def diagnose(handbook: Handbook) -> MisprintDiagnosis:
    """Fit the forms, and look for a misprint if they fit badly.

    Rows that look like twin hulls are no monohull's, and a figure is blamed only if mending it ends that.
    """
    fit = fit_forms(handbook)
    suspects: list[Suspect] = []
    if fit.agreement.distance > _limit(fit, SEARCH):
        for suspect, rows in (*_figures(handbook, _candidates(handbook, fit)), *_columns(handbook)):
            if _other_kind(replace(handbook, rows=tuple(rows))):
                continue
            refit = _refit(handbook, rows)
            if refit.agreement.distance < _limit(refit, 2 * MISFIT):
                gain = refit.agreement.evidence - fit.agreement.evidence
                suspects.append(replace(suspect, odds=suspect.odds + gain))
    suspects.sort(key=lambda suspect: -suspect.odds)
    named = [s for s in suspects if suspects[0].odds > SURE and s.odds > suspects[0].odds - RIVAL]
    plausible = fit.agreement.least_distance < _limit(fit, MISFIT) and not _other_kind(handbook)
    return MisprintDiagnosis(fit, plausible, tuple(named))


def _other_kind(handbook: Handbook) -> bool:
    return not handbook.twin and look_twin(handbook.vessel, handbook.rows)


def _limit(fit: HandbookFit, deviations: float) -> float:
    count = len(fit.values)
    return count + deviations * math.sqrt(2 * count)


def _deepest(vessel: Vessel, rows: Sequence[HandbookRow]) -> float:
    draughts = guess_draughts(vessel, rows)
    return max(draught for draught in draughts if draught <= FAR_OFF * median(draughts))


def _refit(handbook: Handbook, rows: Sequence[HandbookRow]) -> HandbookFit:
    return fit_forms(replace(handbook, rows=tuple(rows), deepest=_deepest(handbook.vessel, rows)))


def _candidates(handbook: Handbook, fit: HandbookFit) -> set[Value]:
    """Return the figures worth a fit of their own: those that strain it most, and their rows' draughts."""
    strains = fit.agreement.pull**2 / abs(fit.agreement.precision.diagonal())
    worst = {fit.values[at] for at in strains.argsort()[-MOST_CANDIDATES:]}
    rows = [row for row in handbook.rows if not worst.isdisjoint(row.given)]
    return worst | {draught for row in rows if (draught := row.get("draught"))}


def _figures(handbook: Handbook, candidates: set[Value]) -> Iterator[tuple[Suspect, list[HandbookRow]]]:
    """Yield each figure with its likeliest original and the odds of that slip, and the rows so mended."""
    rows = handbook.rows
    for at, row in enumerate(rows):
        for value in row.given:
            rest = [*rows[:at], row.corrected(value, None), *rows[at + 1 :]]
            if value not in candidates or not any(v.quantity in LINE for kept in rest for v in kept.given):
                continue
            mean, error = _expectation(handbook, rest, at, value)
            expected = plain_terms(value.quantity, mean) * value.unit
            if expected <= 0 and value.quantity not in SIGNED:
                continue
            chances = {expected: ODD_SLIP} | originals(value)
            scores = {
                figure: math.log(chance)
                - ((fitted_terms(value.quantity, figure / value.unit) - mean) / error) ** 2 / 2
                for figure, chance in chances.items()
            }
            original = max(scores, key=scores.__getitem__)
            odds = math.log(MISPRINT_CHANCE * chances[original])
            rest[at] = row.corrected(value, original)
            yield Suspect(value, expected, odds), rest


def _expectation(handbook: Handbook, rest: list[HandbookRow], at: int, value: Value) -> tuple[float, float]:
    """Return what the other figures expect of `value` in row `at`, and the error, in fitted terms."""
    fit = _refit(handbook, rest)
    surface = replace(fit.surfaces[at], draught=fit.surfaces[at].draught + float(fit.shifts[at]))
    if value.quantity == "draught":
        return surface.draught, math.hypot(fit.shift_errors[at], value.error(handbook.reference))
    deeper = replace(surface, draught=surface.draught + float(fit.shift_errors[at]))
    means, covariance = fit.predict(fit.scale.elements(fit.forms, [surface, deeper])[:, LINE[value.quantity]])
    offset, freedom = fit.twin_offset(value.quantity) if handbook.twin else (0.0, 0.0)
    printed = figure_error(fit.scale, value, handbook.reference)
    return means[0] + offset, math.hypot(math.sqrt(covariance[0, 0]), means[1] - means[0], printed, freedom)


def _columns(handbook: Handbook) -> Iterator[tuple[Suspect, list[HandbookRow]]]:
    """Yield the misreadings of a whole column: x positive aft, and z_m entered as r."""
    odds = math.log(COLUMN_CHANCE)
    rows = list(handbook.rows)
    abscissas = [(at, v) for at, row in enumerate(rows) for v in row.given if v.quantity in SIGNED]
    if len(abscissas) > 1:
        for at, value in abscissas:
            rows[at] = rows[at].corrected(value, 2 * handbook.vessel.midships - value.printed)
        first = abscissas[0][1]
        yield Suspect(first, 2 * handbook.vessel.midships - first.printed, odds, "sign"), rows
    radii = [value for row in handbook.rows for value in row.given if value.quantity == "r"]
    if len(radii) > 1:
        rows = [
            replace(row, given=tuple(replace(v, quantity="z_m") if v in radii else v for v in row.given))
            for row in handbook.rows
        ]
        yield Suspect(radii[0], radii[0].printed, odds, "z_m"), rows
