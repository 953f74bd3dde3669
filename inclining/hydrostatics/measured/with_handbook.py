"""Coarse offsets together with the handbook and the measured breadths: each settles what the others leave."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.measured.reading import SKIN, OffsetsReading
from inclining.hydrostatics.points import POINTS, normalise
from inclining.hydrostatics.recovery.family.adjust import Adjusted, adjust
from inclining.hydrostatics.recovery.family.evidence import (
    LOGGED,
    Evidence,
    Figures,
    PlotBend,
    Points,
    logged,
)
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.family.posterior import Posterior
from inclining.hydrostatics.recovery.family.shell import (
    as_evidence,
    far_off,
    shell_points,
)
from inclining.hydrostatics.recovery.family.strips import FIGURES, upright
from inclining.hydrostatics.recovery.hull_fit.expectation import HandbookEstimate, require_enough
from inclining.language.errors import InputError
from inclining.model.notice import Notice, warning
from inclining.model.result import Floating
from inclining.model.shape import Bend
from inclining.model.trial import Trial

FINE = 0.0015  # offsets that leave V and z_m a standard error below this share stay as they are
STEPS = (0.0, 1.0, 4.0)  # their damping
TAILS = 4.0  # Student's degrees of freedom: data that surprise the offsets widen the uncertainty of both
STRAINED = 6.0  # χ² for each datum
STANDS_FOR = {"z_m": ("z_c", "r"), "inertia_long": ("r_long",)}


@dataclass(frozen=True, eq=False)
class Adjustment:
    """Offsets fitted to other evidence. `plot` is the bend of the inclining's plot, once that is taken in."""

    trial: Trial
    surveyed: Floating | None
    evidence: list[Evidence]
    plot: PlotBend | None
    posterior: Posterior
    notices: tuple[Notice, ...]

    def bent(self, bend: Bend) -> "Adjustment":
        if self.surveyed is None:
            return self
        plot = PlotBend(self.trial.vessel, self.surveyed, bend)
        found = _fit(self.trial, self.posterior.hull, [*self.evidence, plot], STEPS[1:])
        return Adjustment(self.trial, self.surveyed, self.evidence, plot, *found)


def adjust_offsets(
    trial: Trial, given: Posterior, top: float, surveyed: Floating | None, read: Callable[[], OffsetsReading]
) -> Adjustment | None:
    """Return the offsets adjusted to the other data; None if they need no help, or none can be trusted.

    `given` is the hull from the offsets alone, known up to `top`. `read` gives the surface to be fitted.
    """
    probe = Floating(min(surveyed.draught if surveyed else math.inf, 0.8 * top))
    figures, slopes = (part[0] for part in upright(given.hull, [probe], trial.vessel))
    if np.linalg.norm([slopes[0] / figures[0], (slopes[2] + slopes[3]) / figures[2:4].sum()]) < FINE:
        return None
    expected = HandbookEstimate(trial) if trial.hydrostatics.points else None
    if expected and (expected.misfit or min(surface.draught for surface in expected.surfaces) > top):
        expected = None
    taped = [point for point in shell_points(trial) if point.z < top]
    if not (expected or taped or (surveyed and trial.survey.breadths)):
        return None
    family = read().family(trial.vessel, skin=True)
    start, evidence = Member(family, np.zeros(family.size)), list[Evidence]()
    if expected is not None:
        evidence.append(_handbook(trial, expected, top).exact_for(start))
    if surveyed and trial.survey.breadths:
        x, breadths = np.array([(row.x, row.breadth) for row in trial.survey.breadths]).T
        within = (family.x[0] <= x) & (x <= family.x[-1])
        evidence.append(Points.of_waterline(trial, surveyed, x[within], breadths[within]))
    if taped:
        evidence.append(as_evidence(taped, trial.vessel.B))
    return Adjustment(trial, surveyed, evidence, None, *_fit(trial, start, evidence, STEPS))


def _fit(
    trial: Trial, start: Member, evidence: list[Evidence], steps: tuple[float, ...]
) -> tuple[Posterior, tuple[Notice, ...]]:
    fit = adjust(Adjusted.at(start, evidence), evidence, steps)
    widening = math.sqrt(max(1.0, (TAILS + fit.cost) / (TAILS + len(fit.misses))))
    posterior = fit.posterior()
    strained = (warning("shapes.sources_differ", POINTS, factor=widening),) * (widening**2 > STRAINED)
    missed = far_off(fit.hull.frames, shell_points(trial), trial.vessel.B)
    return replace(posterior, error_sources=widening * posterior.error_sources), (*strained, *missed)


def known_figures(trial: Trial, top: float) -> Figures | None:
    """Return the handbook's figures below the height `top`; if they are few, those with a draught."""
    with suppress(InputError):
        require_enough(trial)
        expected = HandbookEstimate(trial)
        if not expected.misfit and min(surface.draught for surface in expected.surfaces) < top:
            return _handbook(trial, expected, top)
    rows = [row for row in normalise(trial) if (row.number("draught") or math.inf) < top]
    values, errors = np.full((2, len(rows), len(FIGURES)), np.nan)
    for at, row in enumerate(rows):
        draught, reference = row.number("draught") or 0.0, trial.accuracy.reference
        for column, name in enumerate(FIGURES):
            if value := row.get(name):
                # A figure is also as unsure as the draught at which it is read.
                share = math.hypot(reference / draught, SKIN)
                size = trial.vessel.L / 10 if name in ("x_c", "x_f") else value.value
                values[at, column], errors[at, column] = (
                    value.value,
                    math.hypot(value.error(reference), share * size),
                )
    if not (wanted := ~np.isnan(values)).any():
        return None
    surfaces = [Floating(row.number("draught") or 0.0, row.trim) for row in rows]
    variances = np.where(LOGGED, errors / np.where(LOGGED, values, 1), errors).ravel() ** 2
    return Figures.of(trial.vessel, surfaces, wanted, logged(values), np.diag(variances))


def _handbook(trial: Trial, expected: HandbookEstimate, top: float) -> Figures:
    """Return the handbook's own figures, freed of their rounding, at the rows that the offsets reach."""
    wanted = np.zeros((len(expected.rows), len(FIGURES)), dtype=bool)
    for marks, row, surface in zip(wanted, expected.rows, expected.surfaces, strict=True):
        names = {name for value in row.given for name in STANDS_FOR.get(value.quantity, (value.quantity,))}
        marks[:] = np.isin(FIGURES, list(names)) & (surface.draught + abs(surface.trim) / 2 < top)
    mean, covariance = expected.joint(expected.surfaces)
    covariance += np.diag(covariance.diagonal()) / 10  # rows at one waterline must not be the same datum
    return Figures.of(trial.vessel, expected.surfaces, wanted, mean, covariance)
