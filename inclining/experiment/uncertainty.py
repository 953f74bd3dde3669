"""95 % intervals of the results, by carrying every error through the formulas to first order.

Each error source disturbs a common list of inputs, so one that enters twice (the volume is in both r and
h) keeps its correlation. The sources are independent of each other and add as squares.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum, auto
from statistics import stdev

import numpy as np

from inclining.experiment.centre_of_gravity import Centres
from inclining.experiment.heel.bend import find_bend
from inclining.experiment.heel.error import HeelError, heel_error
from inclining.experiment.solution import water_density
from inclining.experiment.statistics import student
from inclining.experiment.waterline import list_error, list_tangent
from inclining.model.notice import Notice, note
from inclining.model.result import NORMAL_95, Array, Elements, LightshipItem, Solution, Uncertainty, Waterline
from inclining.model.rule_set import RuleSet
from inclining.model.shape import WATERPLANE_CHANGE
from inclining.model.trial import Accuracy, Trial

CONFIDENCE = 0.95
# The standard uncertainty of a trim that is not known, as a fraction of L: our own allowance.
_UNKNOWN_TRIM = 0.005


class _Input(IntEnum):
    """What the error sources disturb. The first four are in the order of `Elements.covariance`."""

    VOLUME = 0
    X_C = auto()
    Z_C = auto()
    R = auto()
    DENSITY = auto()  # as a fraction
    TRIM_ANGLE = auto()
    TAN_LIST = auto()
    STIFFNESS = auto()  # D·h, as a fraction
    RISE = auto()  # of G above B, apart from r and h
    MASS = auto()  # the sums of the lightship table
    ABOUT_X = auto()
    ABOUT_Y = auto()
    ABOUT_Z = auto()


_UNIT = np.eye(len(_Input))


def find_uncertainty(
    trial: Trial, waterline: Waterline | None, solution: Solution, rules: RuleSet
) -> Uncertainty:
    """Return the half-widths, the budget of the lightship z_g, and the measurement that would help most."""
    error_sources = _error_sources(trial, waterline, solution, rules)
    total = sum(error_sources.values(), start=np.zeros_like(_UNIT))
    inclined = _inclined_gradients(solution)
    light = _lightship_gradients(solution, inclined)
    widths = [{key: _half_width(row, total) for key, row in rows.items()} for rows in (inclined, light)]
    joint = np.array([light.get(key, 0 * _UNIT[0]) for key in ("displacement", "x_g", "y_g", "z_g")])
    covariances = {name: joint @ covariance @ joint.T for name, covariance in error_sources.items()}
    found = Uncertainty(widths[0], widths[1], covariances=covariances, hull_effect=joint[:, :4])
    if solution.lightship.z_g is None:
        return found
    shares = {name: _half_width(light["z_g"], covariance) for name, covariance in error_sources.items()}
    budget = dict(sorted(shares.items(), key=lambda share: -share[1]))
    upper = solution.lightship.z_g + widths[1]["z_g"]
    return replace(found, budget=budget, z_g_upper=upper, advice=_advice(solution, budget))


def _half_width(gradient: Array, covariance: Array) -> float:
    return NORMAL_95 * math.sqrt(max(float(gradient @ covariance @ gradient), 0.0))


def _volume(solution: Solution) -> float:
    """Return V in m³. Without a density D stands in, since only V's relative error then counts."""
    return solution.buoyancy.volume or solution.inclined.displacement


def _inclined_gradients(solution: Solution) -> dict[str, Array]:
    """Differentiate D = γV, h = M / (D·tan θ), and the formulas for x_g, y_g and z_g."""
    hull, found, psi = Centres.of(solution.buoyancy), solution.inclined, solution.trim_angle
    heavier = _UNIT[_Input.VOLUME] / _volume(solution) + _UNIT[_Input.DENSITY]
    measured = solution.heel is not None
    h = hull.r if solution.h is None else solution.h
    d_h = h * (_UNIT[_Input.STIFFNESS] - heavier) if measured else _UNIT[_Input.R] - _UNIT[_Input.RISE]
    d_rise = _UNIT[_Input.R] - d_h + (_UNIT[_Input.RISE] if measured else 0.0)
    gradients = {"displacement": found.displacement * heavier}
    if measured:
        gradients["h"] = d_h
    if found.x_g is not None:
        gradients["x_g"] = (
            _UNIT[_Input.X_C] - math.sin(psi) * d_rise - (hull.r - h) * _UNIT[_Input.TRIM_ANGLE]
        )
    if found.y_g is not None:
        tan_list = list_tangent(solution.listing)
        gradients["y_g"] = tan_list * d_h + h * _UNIT[_Input.TAN_LIST]
    if found.z_g is not None:
        correction = solution.free_surface / found.displacement
        gradients["z_g"] = _UNIT[_Input.Z_C] + math.cos(psi) * d_rise + correction * heavier
    return gradients


def _lightship_gradients(solution: Solution, inclined: Mapping[str, Array]) -> dict[str, Array]:
    """Differentiate the lightship table: each coordinate is (D·c + Σ m·c) / (D + Σ m)."""
    found, light = solution.inclined, solution.lightship
    if light.displacement is None:
        return {}
    gradients = {"displacement": inclined["displacement"] + _UNIT[_Input.MASS]}
    for key, moment in (("x_g", _Input.ABOUT_X), ("y_g", _Input.ABOUT_Y), ("z_g", _Input.ABOUT_Z)):
        if getattr(light, key) is not None:
            d_moment = found.displacement * inclined[key] + getattr(found, key) * inclined["displacement"]
            d_moment += _UNIT[moment] - getattr(light, key) * gradients["displacement"]
            gradients[key] = d_moment / light.displacement
    return gradients


def _error_sources(
    trial: Trial, waterline: Waterline | None, solution: Solution, rules: RuleSet
) -> dict[str, Array]:
    """Return the covariance of the inputs from each error source."""
    accuracy = trial.accuracy
    weights = [item for item in solution.items if item.kind == "weight"]
    loads = [item for item in solution.items if item.kind != "weight"]
    if solution.elements and solution.surface and waterline:
        hull, survey = _UNIT[:, :4], _survey_effects(trial, solution.elements, solution.surface.draught)
        error_sources = {
            "hydrostatics": hull @ solution.elements.covariance @ hull.T,
            "draughts": survey @ waterline.covariance @ survey.T,
            "density": _only(_Input.DENSITY, _density_error(trial) / water_density(trial)),
        }
    else:
        error_sources = _given_errors(trial, solution)
    error_sources["loads"] = _items(loads, accuracy, np.zeros(len(loads)))
    if solution.heel is None:
        # Without an experiment G may be anywhere in the hull's depth; it matters only through the trim.
        depth = trial.vessel.depth or 2 * (solution.buoyancy.draught or _volume(solution) ** (1 / 3) / 2)
        error_sources["height"] = _only(_Input.RISE, depth / 2 if solution.h is None else depth / 20)
        return error_sources | {"weights": _items(weights, accuracy, np.zeros(len(weights)))}
    error = heel_error(trial, solution.heel, by_line=rules.adopt == "line")
    return error_sources | {
        "readings": _only(_Input.STIFFNESS, error.readings * _widening(error)),
        "weights": _items(weights, accuracy, error.masses) + _only(_Input.STIFFNESS, error.travel),
        "nonlinearity": _only(_Input.RISE, _nonlinearity(trial, solution)),
    }


def _given_errors(trial: Trial, solution: Solution) -> dict[str, Array]:
    """A given displacement is as good as any mass, and a given length as one in a handbook."""
    accuracy, hull, length = trial.accuracy, solution.buoyancy, trial.vessel.length
    of_lengths = _only(_Input.X_C, accuracy.reference) + _only(_Input.Z_C, accuracy.reference)
    angle = hull.trim / length if hull.trim is not None and length else None
    if hull.r is None:  # the trim term is left out: G is about half its own height above B
        rise = (solution.inclined.z_g or _volume(solution) ** (1 / 3)) / 2
        of_trim = _only(_Input.X_C, rise * (_UNKNOWN_TRIM if angle is None else angle))
    else:
        of_trim = _only(_Input.TRIM_ANGLE, _UNKNOWN_TRIM if angle is None else 0.0)
    return {
        "hydrostatics": _only(_Input.VOLUME, accuracy.mass * _volume(solution)) + of_lengths,
        "draughts": _only(_Input.TAN_LIST, list_error(solution.listing, accuracy.draught)) + of_trim,
    }


def _density_error(trial: Trial) -> float:
    """Return the stated error, or that of the samples' mean if they scatter more."""
    samples = trial.conditions.density_samples if trial.conditions else ()
    return max(trial.accuracy.density, stdev(samples) / math.sqrt(len(samples)) if len(samples) > 1 else 0.0)


def _only(which: _Input, deviation: float) -> Array:
    covariance: Array = np.outer(_UNIT[which], _UNIT[which]) * deviation**2
    return covariance


def _widening(error: HeelError) -> float:
    """Return Student's t over the normal quantile: a scatter from few points is itself unsure."""
    return student(CONFIDENCE, error.freedom) / NORMAL_95 if error.freedom else 1.0


def _survey_effects(trial: Trial, hull: Elements, draught: float) -> Array:
    """Return the inputs' change for a unit of draught, trim, sag and tan list, from the layer each adds."""
    vessel = trial.vessel
    fullness = min(hull.waterplane_area / (vessel.L * vessel.B), 1.0)
    # The mean thickness of the layer, for a waterline of the parabolic family.
    thickness = np.array([1.0, (hull.x_f - vessel.midships) / vessel.L, -1 / (3 * (3 - 2 * fullness)), 0.0])
    effects = np.zeros((len(_Input), 4))
    effects[: _Input.DENSITY] = np.outer(hull.layer(draught), thickness)
    effects[_Input.X_C, 1] += hull.r_long / vessel.L
    effects[_Input.TRIM_ANGLE, 1] = 1 / vessel.L
    effects[_Input.TAN_LIST, 3] = 1.0
    return effects


def _items(items: list[LightshipItem], accuracy: Accuracy, stiffness: Array) -> Array:
    """Return the covariance from the items' masses and places. `stiffness` is each mass's effect on D·h."""
    effects = np.zeros((len(items), len(_Input)))
    effects[:, _Input.STIFFNESS] = stiffness
    for row, item in enumerate(items):
        # Both ends of a relocation are one mass, so its two lines share one error.
        shared = row - 1 if item.kind == "relocated_to" else row
        arms = [1.0, item.x or 0.0, item.y or 0.0, item.z or 0.0]
        effects[shared, _Input.MASS :] += accuracy.mass * item.mass * np.array(arms)
    placing = accuracy.distance * math.hypot(*(item.mass for item in items))
    moments = (_Input.ABOUT_X, _Input.ABOUT_Y, _Input.ABOUT_Z)
    return sum((_only(moment, placing) for moment in moments), start=effects.T @ effects)


def _nonlinearity(trial: Trial, solution: Solution) -> float:
    """Return the standard error of z_g, in metres, from taking the metacentre as fixed."""
    heel, levers = solution.heel, solution.levers
    if heel is None:
        return 0.0
    if levers is not None:
        shape, left = solution.hull, levers.correction - solution.form_correction
        if solution.surface is None or shape is None:
            return abs(left)
        return math.hypot(
            left, shape.metacentre_error(solution.surface, heel.largest_tangent, levers.correction)
        )
    reach, hull = heel.largest_tangent, solution.buoyancy
    allowance = (hull.r or hull.z_m or 0.0) * math.hypot(reach**2 / 2, WATERPLANE_CHANGE * reach)
    if solution.hull is None or not solution.hull.allows_for_trim:
        return allowance
    # A chine near the water bends the plot, and moves the metacentre by one to two times that bend.
    bend = find_bend(trial.experiment, list_tangent(solution.listing), water_density(trial))
    return max(allowance, (abs(bend.change) - bend.error) / _volume(solution)) if bend else allowance


def _advice(solution: Solution, budget: Mapping[str, float]) -> Notice:
    """Name the measurement that attacks the largest error source."""
    better = solution.hull.better_data if solution.hull else "given"
    name, largest = next(share for share in budget.items() if better or share[0] != "hydrostatics")
    total = math.hypot(*budget.values())
    name = better if better and name == "hydrostatics" else name
    return note(f"trial.advice.{name}", share=(largest / total) ** 2 if total else 0.0)
