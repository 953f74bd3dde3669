"""Coarse offsets together with the handbook and the measured breadths: each settles what the others leave."""

import copy
import math
from dataclasses import replace

import numpy as np

from inclining.hydrostatics.offsets.hull import MOST_DRAWN_STATIONS, OffsetsHull
from inclining.hydrostatics.points import POINTS
from inclining.hydrostatics.recovery.family.adjust import Adjusted, adjust
from inclining.hydrostatics.recovery.family.evidence import (
    Evidence,
    Figures,
    PlotBend,
    Points,
    metacentre_error,
)
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.family.strips import FIGURES, upright
from inclining.hydrostatics.recovery.hull_fit.expectation import HandbookEstimate
from inclining.model.notice import warning
from inclining.model.result import Floating, Hull
from inclining.model.shape import Bend
from inclining.model.trial import Trial

# The table of the adjusted hull can be printed, and has too many stations to be faired when it is read back.
PIECES = (MOST_DRAWN_STATIONS, 21)
FINE = 0.0015  # offsets that leave V and z_m a standard error below this share stay as they are
STEPS = (0.0, 1.0, 4.0)  # their damping
TAILS = 4.0  # Student's degrees of freedom: data that surprise the offsets widen the doubt of both
STRAINED = 6.0  # χ² for each datum
STANDS_FOR = {"z_m": ("z_c", "r"), "inertia_long": ("r_long",)}


def adjusted(trial: Trial, given: Hull, surveyed: Floating | None) -> "AdjustedOffsets | None":
    """Return the offsets adjusted to the other data; None if they need no help, or none can be trusted."""
    if not isinstance(given, OffsetsHull):
        return None
    probe = Floating(min(surveyed.draught if surveyed else math.inf, 0.8 * given.top))
    figures, slopes = (part[0] for part in upright(given.posterior.hull, [probe], trial.vessel))
    if np.linalg.norm([slopes[0] / figures[0], (slopes[2] + slopes[3]) / figures[2:4].sum()]) < FINE:
        return None
    expected = HandbookEstimate(trial) if trial.hydrostatics.points else None
    if expected and (expected.misfit or min(surface.draught for surface in expected.surfaces) > given.top):
        expected = None
    usable = expected or (surveyed and trial.survey.breadths)
    return AdjustedOffsets(given, trial, expected, surveyed) if usable else None


class AdjustedOffsets(OffsetsHull):
    """The hull through the offsets that comes nearest to the handbook and to the breadths at `surveyed`."""

    def __init__(
        self, given: OffsetsHull, trial: Trial, expected: HandbookEstimate | None, surveyed: Floating | None
    ) -> None:
        vars(self).update(vars(given))
        self._surveyed, self._remarks = surveyed, given.remarks
        self._bend: Bend | None = None
        family = given.read(PIECES).family(trial.vessel, skin=True)
        start = Member(family, np.zeros(family.size))
        self._evidence: list[Evidence] = []
        if expected is not None:
            self._evidence.append(_handbook(trial, expected, given.top).exact_for(start))
        if surveyed and trial.survey.breadths:
            x, breadths = np.array([(row.x, row.breadth) for row in trial.survey.breadths]).T
            within = (family.x[0] <= x) & (x <= family.x[-1])
            self._evidence.append(Points.of_waterline(trial, surveyed, x[within], breadths[within]))
        self._fit(start, self._evidence, STEPS)

    def bent(self, bend: Bend) -> "AdjustedOffsets":
        other = copy.copy(self)
        if self._surveyed:
            other._bend = bend
            other._fit(
                self.posterior.hull,
                [*self._evidence, PlotBend(self._trial.vessel, self._surveyed, bend)],
                STEPS[1:],
            )
        return other

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        plot = PlotBend(self._trial.vessel, surface, self._bend) if self._bend else None
        return metacentre_error(self.posterior.hull, self.at(surface), plot, tangent, correction)

    def _fit(self, start: Member, evidence: list[Evidence], steps: tuple[float, ...]) -> None:
        fit = adjust(Adjusted.at(start, evidence), evidence, steps)
        widening = math.sqrt(max(1.0, (TAILS + fit.cost) / (TAILS + len(fit.misses))))
        posterior = fit.posterior()
        self.posterior = replace(posterior, error_sources=widening * posterior.error_sources)
        strained = [warning("shapes.sources_differ", POINTS, factor=widening)] * (widening**2 > STRAINED)
        self.remarks = (*self._remarks, *strained)
        self._adopt(self._trial, fit.hull.frames.rounded())


def _handbook(trial: Trial, expected: HandbookEstimate, top: float) -> Figures:
    """Return the handbook's own figures, freed of their rounding, at the rows that the offsets reach."""
    wanted = np.zeros((len(expected.rows), len(FIGURES)), dtype=bool)
    for marks, row, surface in zip(wanted, expected.rows, expected.surfaces, strict=True):
        names = {name for value in row.given for name in STANDS_FOR.get(value.quantity, (value.quantity,))}
        marks[:] = np.isin(FIGURES, list(names)) & (surface.draught + abs(surface.trim) / 2 < top)
    mean, covariance = expected.joint(expected.surfaces)
    covariance += np.diag(covariance.diagonal()) / 10  # rows at one waterline must not be the same datum
    return Figures.of(trial.vessel, expected.surfaces, wanted, mean, covariance)
