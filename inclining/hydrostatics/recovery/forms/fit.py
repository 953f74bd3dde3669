"""The forms that resemble a handbook's figures, and what they say once corrected to those figures.

Among similar forms the elements at all waterlines vary together, nearly as a joint normal law.
Conditioning that law on the handbook (a linear regression) gives an estimate and its covariance.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from inclining.hydrostatics.points import HandbookRow, Value, guess_draughts
from inclining.hydrostatics.recovery.forms.elements import LINE, LOGGED, FormScale
from inclining.hydrostatics.recovery.forms.fleet import FORMS, Table, fleet
from inclining.model.result import Array, Floating
from inclining.model.trial import Vessel

NEIGHBOURS = 600
SAMPLE = 25  # forms enough for the mean slope of a curve
BLUR = 30.0  # in choosing neighbours, differences below this many standard errors hardly count
# What no smooth form reproduces in a real ship's curves, as standard errors: shares of the value,
# of L for x, and of the draught for z_c.
ROUGHNESS = {
    "volume": 0.0002,
    "x_c": 0.00015,
    "z_c": 0.001,
    "r": 0.002,
    "waterplane_area": 0.003,
    "x_f": 0.002,
    "r_long": 0.008,
    "z_m": 0.002,
    "inertia_long": 0.015,  # a moment to trim may be reckoned from H or from R
}
# How good a handbook may be: multiples of the standard errors of its draughts and of its other figures.
GRADES = (
    (0.1, 1.0),  # curves read at chosen draughts, which are therefore exact
    (1.0, 1.0),  # loading conditions, whose draughts are rounded
    (2.0, 2.0),  # computed by hand, and coarser than it prints
    (4.0, 4.0),
)
Draughts = Literal["chosen", "irregular", "inexact"]
# The chance of each grade beforehand, by how the draughts look. The figures then weigh the four.
CHANCES: Mapping[Draughts, tuple[float, ...]] = {
    "chosen": (0.94, 0.03, 0.025, 0.005),
    "irregular": (0.20, 0.65, 0.10, 0.05),
    "inexact": (0.001, 0.85, 0.10, 0.049),
}
# The coarsest grades are left out up to this chance. They fall among the 5 % that an interval may miss,
# yet their variance would widen it for every sound handbook.
REMOTE = 0.025
TAILS = 8.0  # Student's degrees of freedom: real hulls stray from the forms oftener than a normal law
UNKNOWN_DRAUGHT = 0.05  # the uncertainty of a draught guessed from the volume, as a share of the deepest
SETTLED = 0.004  # a guessed draught that moves by less than this share of the deepest is not refined
REFINEMENTS = 6
# A catamaran's hulls are like a monohull but for their breadth and their distance apart. These are
# standard errors of logarithms: of a factor common to some quantities, and of each r or z_m alone.
TWIN_FACTORS = ((1.0, ("volume", "waterplane_area", "inertia_long")), (1.5, ("r", "z_m")))
TWIN_RADIUS = 0.03


@dataclass(frozen=True)
class Handbook:
    """What the forms are fitted to."""

    vessel: Vessel
    rows: tuple[HandbookRow, ...]
    reference: float  # the standard error of a printed length
    deepest: float  # the draught to which the forms are scaled
    draughts: Draughts
    twin: bool = False  # fit a catamaran


@dataclass(frozen=True, eq=False)
class Agreement:
    """How the handbook's figures stand among the neighbouring forms, over all `GRADES`."""

    evidence: float  # the logarithm of their probability density
    distance: float  # their χ², were they as good as printed
    coarseness: float  # how many times coarser than printed they appear to be
    exact: float  # the probability that the draughts are exact
    least_distance: float  # their χ² at the coarsest grade
    pull: Array  # the inverse covariance times their deviation from the neighbours' mean
    precision: Array  # what takes the place of the inverse covariance in reducing a prediction's
    widening: float  # of the covariance of a prediction, for an unusual hull


@dataclass(frozen=True, eq=False)
class HandbookFit:
    """The neighbouring forms against the handbook."""

    scale: FormScale
    values: tuple[Value, ...]  # the figures fitted: all but the draughts
    surfaces: tuple[Floating, ...]  # one a row
    shifts: Array  # what the fit would add to each draught that the handbook does not give
    shift_errors: Array
    forms: Table
    weights: Array  # of the forms, summing to one
    deviations: Array  # of each form from the weighted mean, by value and form
    agreement: Agreement

    def predict(self, elements: Array) -> tuple[Array, Array]:
        """Return the mean and covariance, given the handbook, of quantities known for each form."""
        mean = elements @ self.weights
        deviations = elements - mean[:, None]
        weighted = deviations * self.weights
        cross = weighted @ self.deviations.T
        spread = self.agreement.widening * weighted @ deviations.T
        return mean + cross @ self.agreement.pull, spread - cross @ self.agreement.precision @ cross.T

    def twin_offset(self, quantity: str) -> tuple[float, float]:
        """Return what a catamaran's proportions add to a predicted quantity, and the error that they add."""
        for size, moved in TWIN_FACTORS:
            if quantity in moved:
                pulls = zip(self.values, self.agreement.pull, strict=True)
                offset = size**2 * sum(pull for value, pull in pulls if value.quantity in moved)
                return offset, 2 * TWIN_RADIUS * (quantity in ("r", "z_m"))
        return 0.0, 0.0


def fitted_terms(quantity: str, value: float) -> float:
    """Return a value as it is fitted: its logarithm, if the quantity is one of `LOGGED`."""
    return math.log(value) if quantity in LOGGED else value


def plain_terms(quantity: str, value: float) -> float:
    """Undo `fitted_terms`."""
    return float(np.exp(np.clip(value, -700, 700))) if quantity in LOGGED else float(value)


def roughness(scale: FormScale, quantity: str) -> float:
    """Return a quantity's `ROUGHNESS` in fitted terms."""
    size = 1.0 if quantity in LOGGED else scale.draught if quantity == "z_c" else scale.length
    return ROUGHNESS[quantity] * size


def figure_error(scale: FormScale, value: Value, reference: float) -> float:
    """Return the standard error of a figure in fitted terms: as printed, and its curve's roughness."""
    printed = value.error(reference) / (value.value if value.quantity in LOGGED else 1.0)
    return math.hypot(printed, roughness(scale, value.quantity))


def fit_forms(handbook: Handbook) -> HandbookFit:
    """Fit the forms to the handbook, finding the draught of each row that gives none."""
    draughts = np.array(guess_draughts(handbook.vessel, handbook.rows))
    for _ in range(REFINEMENTS):
        fit = _fit_at(handbook, draughts)
        if np.abs(fit.shifts).max() < SETTLED * handbook.deepest:
            break
        draughts = np.clip(draughts + fit.shifts, draughts / 1.5, draughts * 1.5)
    return fit


def _fit_at(handbook: Handbook, draughts: Array) -> HandbookFit:
    vessel, rows = handbook.vessel, handbook.rows
    scale = FormScale(vessel.L, vessel.B, handbook.deepest, vessel.midships)
    surfaces = tuple(Floating(float(draught), row.trim) for row, draught in zip(rows, draughts, strict=True))
    owned = [(at, value) for at, row in enumerate(rows) for value in row.given if value.quantity in LINE]
    owners, values = np.array([at for at, _ in owned]), tuple(value for _, value in owned)
    lines = [LINE[value.quantity] for value in values]
    given = np.array([fitted_terms(value.quantity, value.value) for value in values])

    printed = np.diag([figure_error(scale, value, handbook.reference) ** 2 for value in values])
    free = _twin_freedom(values) if handbook.twin else np.zeros_like(printed)
    rounded = np.array([d.error(handbook.reference) if (d := row.get("draught")) else 0.0 for row in rows])
    unknown = np.array([0.0 if row.get("draught") else UNKNOWN_DRAUGHT * scale.draught for row in rows])

    def slopes(forms: Table) -> Array:
        """An error of a row's draught moves all its figures together, each along its own curve."""
        return np.asarray(
            np.eye(len(rows))[owners] * _mean_slopes(scale, forms, surfaces)[owners, lines, None]
        )

    usual = slopes(fleet()[:: FORMS // SAMPLE])
    blur = BLUR**2 * (printed + _square(usual * rounded)) + free + _square(usual * unknown)
    rough = [scale.rough_elements(surface) for surface in surfaces]
    nearest, weights = _neighbours(np.array([rough[at][LINE[v.quantity]] for at, v in owned]), given, blur)

    forms = fleet()[nearest]
    figures = scale.elements(forms, surfaces)[owners, lines]
    mean, own = figures @ weights, slopes(forms[:SAMPLE])
    deviations = figures - mean[:, None]
    scatter = _square(deviations * np.sqrt(weights)) + free + _square(own * unknown)
    agreement = _agree(given - mean, scatter, _square(own * rounded), printed, handbook.draughts)
    cross = (own * unknown**2).T
    variances = agreement.widening * unknown**2 - np.diag(cross @ agreement.precision @ cross.T)
    shifts, errors = cross @ agreement.pull, np.sqrt(np.maximum(variances, 0))
    return HandbookFit(scale, values, surfaces, shifts, errors, forms, weights, deviations, agreement)


def _agree(
    surprise: Array, scatter: Array, draught_noise: Array, figure_noise: Array, draughts: Draughts
) -> Agreement:
    """Weigh the grades by Student's law, and fold their mixture into one regression."""
    draught_factors, factors = np.array(GRADES).T
    covariances = scatter + np.multiply.outer(draught_factors**2, draught_noise)
    covariances += np.multiply.outer(factors**2, figure_noise)
    precisions = np.linalg.inv(covariances)
    pulls = precisions @ surprise
    distances, count = pulls @ surprise, len(surprise)
    logs = np.log(CHANCES[draughts]) - np.linalg.slogdet(covariances).logabsdet / 2
    logs -= (TAILS + count) / 2 * np.log1p(distances / TAILS)
    evidence = float(np.logaddexp.reduce(logs))
    shares = np.exp(logs - evidence)
    kept = np.diff(np.minimum(np.cumsum(shares), 1 - REMOTE), prepend=0) / (1 - REMOTE)
    widenings = kept * np.maximum(1, (TAILS + distances) / (TAILS + count))
    pull = kept @ pulls
    precision = np.tensordot(widenings, precisions, 1) - _square((pulls - pull).T * np.sqrt(kept))
    coarseness = math.sqrt(shares @ factors**2)
    return Agreement(
        evidence, distances[1], coarseness, shares[0], distances[-1], pull, precision, widenings.sum()
    )


def _mean_slopes(scale: FormScale, forms: Table, surfaces: Sequence[Floating]) -> Array:
    """Return the rate of change of every element with the draught, by surface and quantity."""
    step = SETTLED * scale.draught
    deeper = [replace(surface, draught=surface.draught + step) for surface in surfaces]
    elements = scale.elements(forms, [*surfaces, *deeper])
    return np.asarray(np.mean(elements[len(surfaces) :] - elements[: len(surfaces)], axis=-1) / step)


def _neighbours(figures: Array, given: Array, blur: Array) -> tuple[NDArray[np.intp], Array]:
    """Return the nearest forms by Mahalanobis distance, nearest first, and their weights.

    The weights fall to zero, so that the result does not jump when a form enters or leaves.
    """
    whitening = np.linalg.inv(np.linalg.cholesky(np.cov(figures) + blur))
    distances = np.sum((whitening @ (figures - given[:, None])) ** 2, axis=0)
    nearest = np.flatnonzero(distances <= np.partition(distances, NEIGHBOURS)[NEIGHBOURS])
    nearest = nearest[np.argsort(distances[nearest], kind="stable")[:NEIGHBOURS]]
    weights = 1 - np.sqrt(np.arange(NEIGHBOURS) / NEIGHBOURS)
    return nearest, weights / weights.sum()


def _twin_freedom(values: Sequence[Value]) -> Array:
    common = np.array(
        [[size * (value.quantity in moved) for size, moved in TWIN_FACTORS] for value in values]
    )
    alone = np.diag([TWIN_RADIUS * (value.quantity in ("r", "z_m")) for value in values])
    return _square(np.hstack([common, alone]))


def _square(matrix: Array) -> Array:
    return matrix @ matrix.T
