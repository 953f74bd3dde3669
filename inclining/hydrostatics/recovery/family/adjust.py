"""Least squares: the member of a family that departs least from the expected hull and meets the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.recovery.family.evidence import Evidence, Figures
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.family.posterior import Posterior
from inclining.model.result import Array

TRACK = 0.025  # the errors are taken larger by this share of the misses' norm
SETTLED = 10.0  # a change of χ²
LONGEST_STEP = 3.0  # standard errors: no linear model of the hull holds further
MATCHING_STEPS = 6
MATCHED = 0.03  # standard errors


@dataclass(frozen=True, eq=False)
class Adjusted:
    hull: Member
    misses: Array
    slopes: Array

    @staticmethod
    def at(hull: Member, evidence: Sequence[Evidence]) -> "Adjusted":
        misses, slopes = zip(*(kind.misses(hull) for kind in evidence), strict=True)
        return Adjusted(hull, np.concatenate(misses), np.vstack(slopes))

    @property
    def cost(self) -> float:
        """χ² of the evidence and of the departures."""
        return float(self.misses @ self.misses + self.hull.unknowns @ self.hull.unknowns)

    def _spread(self, slack: float = 1.0) -> Array:
        """The covariance that the family and the errors together give the misses."""
        return np.asarray(self.slopes @ self.slopes.T + slack**2 * np.eye(len(self.misses)))

    @property
    def surprise(self) -> float:
        """−2·ln of the evidence's probability in this family, less a constant (Laplace's method)."""
        return self.cost + float(np.linalg.slogdet(self._spread()).logabsdet)

    def left_out(self) -> tuple[Array, Array]:
        """Return the miss that each datum would have in a fit to all the others, and its standard error."""
        inverse = np.linalg.inv(self._spread())
        return inverse @ (
            self.misses - self.slopes @ self.hull.unknowns
        ) / inverse.diagonal(), inverse.diagonal() ** -0.5

    def step(self, slack: float, damping: float) -> Array:
        """Return the Levenberg–Marquardt step."""
        back = self.hull.unknowns / (1 + damping)
        spread = self._spread(slack * np.sqrt(1 + damping))
        step = self.slopes.T @ np.linalg.solve(spread, self.slopes @ back - self.misses) - back
        return np.asarray(step * min(1.0, LONGEST_STEP / max(float(np.linalg.norm(step)), 1e-12)))

    def posterior(self, slack: float = 1.0) -> Posterior:
        squares, directions = np.linalg.eigh(self.slopes @ self.slopes.T / slack**2)
        roots, effects = np.sqrt(1 + np.maximum(squares, 0)), directions.T @ self.slopes / slack
        return Posterior(
            self.hull, np.eye(self.hull.family.size) - effects.T / (roots * (1 + roots)) @ effects
        )


def adjust(fit: Adjusted, evidence: Sequence[Evidence], dampings: Sequence[float]) -> Adjusted:
    """Take a step with each damping, or until the hull has settled, and return the best hull met.

    The evidence is trusted little while the hull is far from it, which keeps her fair. A step is taken even
    if it makes things worse, since the figures are so tight that any change of form upsets them for a step.
    """
    tried = [fit]
    for damping in dampings:
        slack = max(1.0, TRACK * float(np.linalg.norm(fit.misses)))
        step = fit.step(slack, damping)
        fit = Adjusted.at(Member(fit.hull.family, fit.hull.unknowns + step), evidence)
        tried.append(fit)
        if slack == 1 and abs(tried[-2].cost - fit.cost) < SETTLED:
            break
    return min(tried, key=lambda fit: fit.cost)


def match(posterior: Posterior, figures: Figures) -> Posterior:
    """Return the nearest hull whose surface has just these figures, with just their uncertainty."""
    hull, error_sources, exact = posterior.hull, posterior.error_sources, [replace(figures, defect=None)]
    best, share = Adjusted.at(hull, exact), 1.0
    for _ in range(MATCHING_STEPS):
        if np.abs(best.misses).max() < MATCHED:
            break
        step = _gain(error_sources, best.slopes) @ best.misses
        step *= share * min(1.0, LONGEST_STEP / float(np.linalg.norm(step) + 1e-12))
        hull = Member(hull.family, best.hull.unknowns - step)
        tried = Adjusted.at(hull, exact)
        closer = np.linalg.norm(tried.misses) < np.linalg.norm(best.misses)
        best, share = (tried, min(2 * share, 1.0)) if closer else (best, share / 3)
    gain = _gain(error_sources, best.slopes)
    return Posterior(best.hull, np.hstack([error_sources - gain @ (best.slopes @ error_sources), gain]))


def _gain(error_sources: Array, slopes: Array) -> Array:
    """Return the likeliest change of the unknowns that changes each miss by one, and no other."""
    effects = slopes @ error_sources
    return np.asarray(
        error_sources @ effects.T @ np.linalg.inv(effects @ effects.T + MATCHED**2 * np.eye(len(slopes)))
    )
