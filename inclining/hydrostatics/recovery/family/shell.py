"""A hull fitted to taped points of her shell, less those that the rest show to be slips of the tape."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.recovery.family.adjust import Adjusted, adjust
from inclining.hydrostatics.recovery.family.evidence import TAILS, Evidence, Points
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.family.posterior import Posterior
from inclining.hydrostatics.shape.agreement import UNFAIR
from inclining.hydrostatics.shape.source import levels
from inclining.model.notice import Notice, warning
from inclining.model.partial import keel_points, taped_points
from inclining.model.result import Array, Floating
from inclining.model.shape import GivenFigure
from inclining.model.taped import TapedPoint
from inclining.model.trial import Trial

STEPS = (0.0, 0.0, 1.0, 4.0)  # their damping
# A point is a slip if the hull fitted to the others misses it by so many standard errors, and share of B.
SLIP, LEAST_SLIP = 4.5, 0.02
MOST_SLIPS = 0.25  # of the points: if more are off, it is the hull that is wrong


def waterline_points(trial: Trial, surface: Floating | None) -> list[TapedPoint]:
    """Return the waterline's breadths as points of the shell."""
    if surface is None:
        return []
    rows, accuracy = trial.survey.breadths, trial.accuracy
    water = levels(np.array([row.x for row in rows]), [surface], trial.vessel)[0].tolist()
    error = max(accuracy.breadth / 2, accuracy.draught)
    return [
        TapedPoint(row.x, row.breadth / 2, water[at], error, ("survey", "breadths", at, "breadth"))
        for at, row in enumerate(rows)
    ]


def shell_points(trial: Trial) -> list[TapedPoint]:
    """Return the keel and the other taped points."""
    return [*keel_points(trial), *taped_points(trial)]


def every_point(trial: Trial) -> list[TapedPoint]:
    """Return those, and the points of the offsets' sections."""
    sections, error = trial.offsets.sections if trial.offsets else (), trial.accuracy.breadth
    given = [
        TapedPoint(section.x, y, z, error, ("hydrostatics", "offsets", "sections", at, "points", number))
        for at, section in enumerate(sections)
        for number, (y, z) in enumerate(section.points)
    ]
    return [*given, *shell_points(trial)]


def far_off(frames: Frames, points: Sequence[TapedPoint], breadth: float) -> tuple[Notice, ...]:
    """Return a notice for each point that a hull fitted by Student's law has not followed."""
    return tuple(
        warning("taped.point_left_out", point.place, distance=abs(distance))
        for point, distance in zip(points, distances(frames, points).tolist(), strict=True)
        if abs(distance) > LEAST_SLIP * breadth + SLIP * point.error
    )


def as_evidence(points: Sequence[TapedPoint], breadth: float, *, tolerant: bool = True) -> Points:
    x, y, z, errors = (
        np.array([(point.x, point.y, point.z, point.error) for point in points]).reshape(-1, 4).T
    )
    errors = np.hypot(errors, UNFAIR * breadth)
    return Points(x, y, z, errors, errors, tolerant)


def distances(frames: Frames, points: Sequence[TapedPoint]) -> Array:
    """Return how far each point lies outside the hull, across its section."""
    own = as_evidence(points, 0.0)
    gaps, normals, _ = frames.at(own.x).nearest(own.y, own.z)
    return np.asarray(np.hypot(*gaps) * np.where(np.sum(gaps * normals, axis=0) > 0, -1, 1))


def point_figures(frames: Frames, points: Sequence[TapedPoint]) -> tuple[GivenFigure, ...]:
    """Return each point below the deck edge, with its distance outside the hull."""
    tops = np.interp([point.x for point in points], frames.x, frames.z[:, -1])
    return tuple(
        GivenFigure(point.place, "shell", float(distance), 0.0, x=point.x, point=(point.y, point.z))
        for point, distance, top in zip(points, distances(frames, points), tops, strict=True)
        if point.z < top + 5 * point.error
    )


@dataclass(frozen=True, eq=False)
class ShellFit:
    adjusted: Adjusted
    evidence: Sequence[Evidence]
    notices: tuple[Notice, ...]

    @staticmethod
    def of(
        start: Member, points: Sequence[TapedPoint], others: Sequence[Evidence], breadth: float
    ) -> "ShellFit":
        kept, notices = list(points), list[Notice]()
        while True:
            taped = as_evidence(kept, breadth, tolerant=False)
            evidence = [taped, *others]
            fit = Adjusted.at(start, evidence)
            if not len(fit.misses):
                return ShellFit(fit, evidence, tuple(notices))
            fit = adjust(fit, evidence, STEPS)
            misses, spreads = (values[: len(kept)] for values in fit.left_out())
            sizes = np.abs(misses) * taped.error_y
            scores = np.abs(misses) / spreads * (sizes > LEAST_SLIP * breadth)
            if scores.max(initial=0) < SLIP or len(notices) >= max(MOST_SLIPS * len(points), 1):
                return ShellFit(fit, evidence, tuple(notices))
            worst = int(scores.argmax())
            notices.append(
                warning("taped.point_left_out", kept.pop(worst).place, distance=float(sizes[worst]))
            )

    @property
    def hull(self) -> Member:
        return self.adjusted.hull

    @property
    def surprise(self) -> float:
        """As `Adjusted.surprise`, with each point that was left out as if it had just been a slip."""
        return self.adjusted.surprise + SLIP**2 * len(self.notices)

    def with_evidence(self, more: Evidence) -> "ShellFit":
        evidence = [*self.evidence, more]
        return ShellFit(adjust(Adjusted.at(self.hull, evidence), evidence, STEPS[1:]), evidence, self.notices)

    def posterior(self, wider: float) -> Posterior:
        """Return the law of the hull, so many times `wider`, and more if the data surprise her."""
        fit = self.adjusted
        widening = wider * math.sqrt(max(1.0, (TAILS + fit.cost) / (TAILS + len(fit.misses))))
        posterior = fit.posterior()
        return replace(posterior, error_sources=widening * posterior.error_sources)
