"""What a hull is fitted to. Each kind gives its misses, in standard errors, and their slopes by unknown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from inclining.geometry.solid import Solid
from inclining.geometry.triangles import Indices, Mask
from inclining.hydrostatics.recovery.family import strips
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.shape.agreement import UNFAIR
from inclining.hydrostatics.shape.source import levels, surface_figures
from inclining.model.result import Array, Elements, Floating
from inclining.model.shape import WATERPLANE_CHANGE, Bend
from inclining.model.trial import Trial, Vessel

LOGGED = np.array([name not in ("x_c", "z_c", "x_f") for name in strips.FIGURES])
TAILS = 4.0  # Student's degrees of freedom of a measurement aboard, so that one slip does not bend the hull
BEND_MODEL = 0.1  # the share of a plot's bend that depends on just where the weights stood
# Standard errors of a correction for non-linearity: where the plot says nothing, as a share of the
# correction; where it does, as a share of its bend; and in either case, of the correction again.
UNSEEN_SHARE, BEND_SHARE, CORRECTION_SHARE = 0.5, 0.3, 0.2
MISS_SHARE = 1.5  # a correction is one to two times the bend that goes with it


class Evidence(Protocol):
    def misses(self, hull: Member) -> tuple[Array, Array]: ...


def figures_of(elements: Elements) -> Array:
    return np.array([getattr(elements, name) for name in strips.FIGURES])


def logged(figures: Array) -> Array:
    """Return `strips.FIGURES` as they are fitted: volumes, areas and radii as logarithms."""
    return np.where(LOGGED, np.log(np.maximum(figures, 1e-12)), figures)


@dataclass(frozen=True, eq=False)
class Figures:
    """Some hydrostatic figures at some waterlines, with a joint normal law."""

    vessel: Vessel
    surfaces: Sequence[Floating]
    chosen: Indices  # indices into the figures by surface, flattened
    values: Array  # as `logged`
    whitening: Array  # the inverse of a root of their covariance
    # What the surface of triangles adds to the sums by sections; None to find it anew for every hull.
    defect: Array | float | None = 0.0

    @staticmethod
    def of(
        vessel: Vessel, surfaces: Sequence[Floating], wanted: Mask, mean: Array, covariance: Array
    ) -> "Figures":
        """`wanted` marks the figures to fit, by surface; `mean` and `covariance` are of all."""
        chosen = np.flatnonzero(wanted)
        root = np.linalg.cholesky(covariance[np.ix_(chosen, chosen)])
        return Figures(vessel, surfaces, chosen, mean.ravel()[chosen], np.linalg.inv(root))

    def misses(self, hull: Member) -> tuple[Array, Array]:
        figures, slopes = strips.upright(hull, self.surfaces, self.vessel)
        slopes = slopes / np.where(LOGGED, np.maximum(figures, 1e-12), 1.0)[..., None]
        defect = self._defect(hull, figures) if self.defect is None else self.defect
        misses = (logged(figures) + defect).ravel()[self.chosen] - self.values
        return self.whitening @ misses, self.whitening @ slopes.reshape(figures.size, -1)[self.chosen]

    def exact_for(self, hull: Member) -> "Figures":
        """Return the same evidence, with the sums by sections corrected to this hull's own surface."""
        return replace(self, defect=self._defect(hull, strips.upright(hull, self.surfaces, self.vessel)[0]))

    def _defect(self, hull: Member, sums: Array) -> Array:
        exact = surface_figures(
            Solid(hull.frames.triangles(self.vessel.midships)), self.surfaces, self.vessel
        )
        found = np.where(np.isnan(exact), sums, exact)
        return logged(found) - logged(sums)


@dataclass(frozen=True, eq=False)
class Points:
    """Measured points of the skin. A miss is the distance across the section, square to its outline."""

    x: Array
    y: Array
    z: Array
    error_y: Array | float
    error_z: Array | float
    tolerant: bool = True  # of slips, by Student's law

    @staticmethod
    def of_waterline(trial: Trial, surface: Floating, x: Array, breadths: Array) -> "Points":
        unfair, accuracy = UNFAIR * trial.vessel.B, trial.accuracy
        errors = np.hypot([accuracy.breadth / 2, accuracy.draught], unfair).tolist()
        return Points(x, breadths / 2, levels(x, [surface], trial.vessel)[0], *errors)

    def misses(self, hull: Member) -> tuple[Array, Array]:
        gaps, normals, ends = hull.frames.at(self.x).nearest(self.y, self.z)
        normals /= np.hypot(self.error_y * normals[0], self.error_z * normals[1]) + 1e-12
        moved = normals[0] * (hull.motion[0] @ ends.T) + normals[1] * (hull.motion[1] @ ends.T)
        slopes = hull.slopes(moved.transpose(2, 0, 1) * hull.frames.shares(self.x)[:, None])
        misses = np.sum(normals * gaps, axis=0)
        return _tolerant(misses, slopes) if self.tolerant else (misses, slopes)


@dataclass(frozen=True)
class Height:
    """The stated height of one point of one section."""

    station: int
    point: int
    z: float
    error: float

    def misses(self, hull: Member) -> tuple[Array, Array]:
        moved = hull.motion[1][..., self.point] * (np.arange(len(hull.frames.x)) == self.station)
        miss = hull.frames.z[self.station, self.point] - self.z
        return np.array([miss / self.error]), hull.slopes(moved[None]) / self.error


@dataclass(frozen=True)
class PlotBend:
    """The bend of the inclining's plot, which is the hull's own: a change of G only tilts that plot."""

    vessel: Vessel
    surface: Floating
    bend: Bend

    def misses(self, hull: Member) -> tuple[Array, Array]:
        excess, slopes = self.excess(hull)
        error = float(np.hypot(self.bend.error, BEND_MODEL * self.bend.change))
        return _tolerant(np.array([excess]) / error, slopes[None] / error)

    def excess(self, hull: Member) -> tuple[float, Array]:
        """Return how much more the hull would bend the plot than it does bend, m⁴, and the slopes of that."""
        tangents = self.bend.tangent * np.array([0.5, 1.0])
        moments, slopes = strips.heeled(hull, self.surface, tangents, self.vessel)
        weights = np.array([-1.0, 1.0]) / tangents
        return float(weights @ moments - self.bend.change), weights @ slopes


def _tolerant(misses: Array, slopes: Array) -> tuple[Array, Array]:
    """Return misses whose squares are the cost of Student's law, and slopes to match."""
    squares = np.maximum(misses**2 / TAILS, 1e-12)
    shrunk = np.sqrt(np.log1p(squares) / squares)
    return misses * shrunk, slopes * (1 / (shrunk * (1 + squares)))[:, None]


def metacentre_error(
    hull: Member, elements: Elements, plot: PlotBend | None, tangent: float, correction: float
) -> float:
    """Return the standard error of a recovered hull's correction for non-linearity, m.

    A knuckle may lie near the water unseen, unless the plot shows that it does not. Whatever part of
    the bend the hull fails to follow is missing from the correction too.
    """
    unseen = math.hypot(WATERPLANE_CHANGE * tangent * elements.r, UNSEEN_SHARE * correction)
    if plot is None:
        return math.hypot(unseen, CORRECTION_SHARE * correction)
    bend, excess = plot.bend, plot.excess(hull)[0]
    shown = math.hypot(bend.error, BEND_SHARE * bend.change) / elements.volume
    # A miss within the scatter of the readings says nothing against the hull.
    missed = math.sqrt(max(excess**2 - (bend.error / 2) ** 2, 0)) * MISS_SHARE / elements.volume
    return math.hypot(min(unseen, shown), missed, CORRECTION_SHARE * correction)
