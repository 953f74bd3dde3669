"""The lightship and her hull, made ready once for any number of conditions.

The trial measures h, and z_g follows from the hull's z_m. So a hull drawn from the uncertainty takes its own
lightship with it, and an error in z_m cancels from GZ as far as it does in the real ship.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from inclining.geometry.solid import Assembly, Solid, upright
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Array, Floating, Hull, Result
from inclining.model.shape import HullShape
from inclining.model.trial import Trial
from inclining.stability.inside.spaces import Inside, has_inside, inside_of
from inclining.stability.lightship import Light
from inclining.stability.profile import SideProfile

_UNLIKE = 0.002  # of B: a difference in z_g between two readings of the hull that deserves a word


@dataclass(frozen=True, eq=False)
class Form:
    """A hull, with x from midships, and by how much it moves the lightship's (D, x_g, y_g, z_g)."""

    body: Solid
    deck_edge: Array  # both sides
    shift: Array


@dataclass(frozen=True, eq=False)
class Geometry:
    best: Form
    draws: tuple[Form, ...]  # their scatter about their own mean is the hull's uncertainty
    profile: SideProfile
    depth: float
    recovered: bool
    buoyant: Assembly  # the best hull and her watertight houses


@dataclass(frozen=True, eq=False)
class Ship:
    """`standard_errors` holds, by source, rows of independent errors of the light (D, x_g, y_g, z_g)."""

    trial: Trial
    light: Light
    hull: Hull | None  # upright hydrostatics
    geometry: Geometry | None
    source: Notice  # of the geometry, or why there is none
    standard_errors: Mapping[str, Array]
    notices: tuple[Notice, ...] = ()
    inside: Inside | None = None  # None if the file gives no spaces, or the hull has no shape


def make_ship(trial: Trial, light: Light, hull: Hull | None, shape: HullShape | Notice) -> Ship:
    """Join the lightship to the hull's shape, or to the reason why there is none."""
    result = light.result
    covariances = dict(result.uncertainty.covariances) if result else {}
    inside = inside_of(trial, shape) if has_inside(trial) and isinstance(shape, HullShape) else None
    if isinstance(shape, Notice) or shape.stops_short:
        why, said = (shape, ()) if isinstance(shape, Notice) else (shape.stops_short, shape.notices)
        assert why is not None
        return Ship(
            trial,
            light,
            hull,
            None,
            why,
            _factors(covariances),
            tuple(n for n in said if n is not why),
            inside,
        )
    body, edge = shape.body.solid, shape.body.deck_edge
    drawn = [(each.solid, each.deck_edge) for each in shape.draws()]
    shifts, notices = np.zeros((len(drawn), 4)), list(shape.notices)
    if result and result.solution.surface and (effect := result.uncertainty.hull_effect) is not None:
        surface = Floating(result.solution.surface.draught, result.solution.surface.trim)
        if drawn:
            elements = np.array([_elements(each, surface, trial) for each, _ in drawn])
            shifts = (elements - elements.mean(axis=0)) @ effect.T
            covariances["hydrostatics"] = _beyond(covariances["hydrostatics"], shifts.T @ shifts / len(drawn))
        # Had the trial been worked on this very shape, the lightship would differ by so much.
        unlike = effect @ _difference(_elements(body, surface, trial), result, surface)
        covariances["unlike"] = np.outer(unlike, unlike)
        if abs(unlike[3]) > _UNLIKE * trial.vessel.B:
            notices.append(warning("stability.hull_unlike", difference=float(unlike[3])))
    houses, listed = inside.of_kind("house") if inside else [], {part.name for part in trial.hull.windage}
    notices += inside.notices if inside else ()
    notices += (
        assumption("spaces.house_in_windage", each.place, name=each.name)
        for each in houses
        if each.name in listed
    )
    outside = [shape.outside, *(each.solid.triangles for each in houses if each.name not in listed)]
    geometry = Geometry(
        Form(body, edge, np.zeros(4)),
        tuple(Form(*each, shift) for each, shift in zip(drawn, shifts, strict=True)),
        SideProfile.of(np.concatenate(outside)),
        trial.vessel.depth or float(edge[np.abs(edge[:, 0]).argmin(), 2]),
        shape.recovered,
        Assembly({"": (1.0, body)} | {each.name: (1.0, each.solid) for each in houses}),
    )
    source = note(f"stability.shape.{shape.kind}")
    return Ship(trial, light, hull, geometry, source, _factors(covariances), tuple(notices), inside)


def _elements(body: Solid, surface: Floating, trial: Trial) -> Array:
    """Return (V, x_c, z_c, r), with x_c in the trial's axes."""
    return np.asarray(
        upright(body, surface.draught, surface.trim / trial.vessel.L).elements[:, 0]
        + [0.0, trial.vessel.midships, 0.0, 0.0]
    )


def _difference(own: Array, result: Result, surface: Floating) -> Array:
    """Return the shape's elements less those on which the trial was worked."""
    assert result.solution.hull is not None
    try:
        used = result.solution.hull.at(surface)
    except InputError:  # a table that reaches the bent waterline, and just misses the straight one
        return np.zeros(4)
    return np.asarray(own - [used.volume, used.x_c, used.z_c, used.r])


def _beyond(covariance: Array, carried: Array) -> Array:
    """Return the part of a covariance that the draws do not already carry, such as that of her size."""
    spread = np.sqrt(np.diag(covariance) + np.diag(carried)) + 1e-12
    scale = np.outer(spread, spread)
    variances, axes = np.linalg.eigh((covariance - carried) / scale)
    return np.asarray(scale * ((axes * np.maximum(variances, 0.0)) @ axes.T))


def _factors(covariances: Mapping[str, Array]) -> dict[str, Array]:
    """Return each covariance as rows whose outer products add up to it."""
    factors = {}
    for source, covariance in covariances.items():
        variances, axes = np.linalg.eigh(covariance)
        factors[source] = np.array(
            [math.sqrt(size) * axis for size, axis in zip(variances, axes.T, strict=True) if size > 1e-14]
        ).reshape(-1, 4)
    return factors
