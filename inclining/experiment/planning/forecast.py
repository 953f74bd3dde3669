"""What a planned trial should give: its errors, the rule set's verdict, and what may go wrong."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import stdev

import numpy as np

from inclining.experiment.heel.error import ASSUMED_MM
from inclining.experiment.planning import design as planning
from inclining.experiment.planning.design import LEAST_MARGIN, MARGIN, ExpectedShip, Rig, Scheme
from inclining.experiment.rules import check, check_error, check_trim
from inclining.experiment.statistics import student
from inclining.model.notice import Notice, warning
from inclining.model.result import NORMAL_95, Check, Method
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Accuracy, Trial

# The scatter of h_i exceeds its expectation by this factor in one trial of a hundred: the χ² law with four
# degrees of freedom, since the shifts share their readings and four masses.
ERROR_MARGIN = 1.82
SAFE_H = 0.2  # metres; the Russian registers' least h, as a caution under any rule set
MOST_BALLAST = 0.10  # of the displacement; beyond it the ballast's own height governs the lightship z_g


@dataclass(frozen=True)
class Forecast:
    """Expected errors as inclined, in metres and tonnes; all but `error` are 95 % half-widths."""

    error: float  # the rule's ε
    displacement: float
    h: float
    z_g: float
    h_range: tuple[float, float | None]  # the true h at which heel and deflection still meet the limits


def accurate_length(trial: Trial, ship: ExpectedShip, scheme: Scheme, rules: RuleSet) -> float:
    """Return the instruments' length at which ε keeps its margin from every limit; infinite if none does."""
    per_scatter = _error(ship, scheme, rules, scatter=1.0)
    share = _share_of_limit(trial, ship, scheme, rules, per_scatter)
    if not share:
        return 0.0
    spare = (ERROR_MARGIN * share) ** -2 - _fixed_scatter(trial.accuracy, ship, scheme) ** 2
    metre_long = Rig("pendulum", planning.instrument_count(trial.vessel, rules), 1.0)
    return _readings_scatter(scheme, metre_long) / math.sqrt(spare) if spare > 0 else math.inf


def forecast(trial: Trial, ship: ExpectedShip, scheme: Scheme, rig: Rig, rules: RuleSet) -> Forecast:
    """Return the errors to expect from the file's stated accuracy and a millimetre in each reading."""
    accuracy, hull = trial.accuracy, ship.elements
    scatter = math.hypot(_readings_scatter(scheme, rig), _fixed_scatter(accuracy, ship, scheme))
    # The mean draught of all the freeboards, and the change of the elements that its error makes.
    readings = 2 * len(planning.freeboard_stations(trial.vessel, rules))
    layer = accuracy.draught / math.sqrt(readings) * hull.layer(ship.surface.draught)
    density = accuracy.density / ship.density
    by_volume = math.sqrt(hull.covariance[0, 0] + layer[0] ** 2) / hull.volume
    stiffness = _stiffness_error(accuracy, scheme, rig)
    # z_g = z_c + r − h, where h varies as 1 / V; a layer raises z_c and lowers r and h.
    gradient = np.array([ship.h / hull.volume, 0.0, 1.0, 1.0])
    z_g = math.hypot(
        math.sqrt(max(gradient @ hull.covariance @ gradient, 0.0)),
        gradient @ layer,
        ship.h * math.hypot(density, stiffness),
    )
    return Forecast(
        error=_error(ship, scheme, rules, scatter),
        displacement=NORMAL_95 * ship.displacement * math.hypot(by_volume, density),
        h=NORMAL_95 * ship.h * math.hypot(by_volume, density, stiffness),
        z_g=NORMAL_95 * z_g,
        h_range=_h_range(ship, scheme, rig, rules),
    )


def expected_checks(
    trial: Trial, method: Method, ship: ExpectedShip, scheme: Scheme, rig: Rig, rules: RuleSet, error: float
) -> tuple[Check, ...]:
    """Return the rule set's checks on the expected figures. What only the day can show has no value."""
    limits, heel = rules.limits, math.degrees(scheme.heel)
    values = {
        "waterline_stations": len(planning.freeboard_stations(trial.vessel, rules)),
        "missing_loads": None,
        "surplus_loads": None,
        "instruments": rig.count,
        "shifts": len(scheme.moves),
        "shifts_set_aside": None,
        "heel_min": heel,
        "heel_max": heel,
        "deflection": rig.deflection(scheme.tangent),
        "h_min": ship.h,
    }
    return (
        *check(limits, "wind", None),
        *check(limits, "initial_list", None),
        *check_trim(limits, trial, method, ship.surface.trim),
        *(made for name, value in values.items() for made in check(limits, name, value)),
        *check_error(limits, error, ship.h, ship.displacement - scheme.mass, trial.worst_condition),
    )


def cautions(
    trial: Trial, ship: ExpectedShip, scheme: Scheme, rig: Rig, rules: RuleSet, error: float
) -> Iterator[Notice]:
    """Yield what the surveyor should change, or know, before the day."""
    vessel, heel = trial.vessel, math.degrees(scheme.heel)
    edges = {
        "plan.deck_edge_immersed": planning.deck_edge_angle(vessel, ship.surface),
        "plan.bilge_emerges": planning.bilge_angle(vessel, ship.surface),
    }
    for key, angle in edges.items():
        if angle is not None and angle < LEAST_MARGIN * scheme.heel:
            yield warning(key, angle=math.degrees(angle), heel=heel)
    least_h = rules.limits.h_min.limit if rules.limits.h_min else SAFE_H
    if ship.h < MARGIN * least_h:
        yield warning("plan.small_h", h=ship.h, least=least_h)
    if scheme.mass > MOST_BALLAST * ship.displacement:
        yield warning("plan.much_ballast", mass=scheme.mass, share=scheme.mass / ship.displacement)
    if scheme.travel > vessel.B:
        yield warning("plan.travel_beyond_breadth", travel=scheme.travel, breadth=vessel.B)
    room = planning.room_for_pendulum(vessel, ship.surface) if rig.kind == "pendulum" else vessel.B
    if rig.length > room:
        yield warning(f"plan.long_{rig.kind.replace('-', '_')}", length=rig.length)
    share = _share_of_limit(trial, ship, scheme, rules, error)
    if ERROR_MARGIN * share > 1:
        error_sources = {
            "weights": _weights_scatter(trial.accuracy, scheme),
            "readings": _readings_scatter(scheme, rig),
            "heel": _form_scatter(ship, scheme),
        }
        largest = max(error_sources, key=error_sources.__getitem__)
        yield warning(f"plan.error_near_limit_from_{largest}", share=share)


def _share_of_limit(trial: Trial, ship: ExpectedShip, scheme: Scheme, rules: RuleSet, error: float) -> float:
    """Return ε as a share of its tightest limit; zero if it has none."""
    checks = check_error(rules.limits, error, ship.h, ship.displacement - scheme.mass, trial.worst_condition)
    return max((made.value / made.limit for made in checks if made.value and made.limit), default=0.0)


def _error(ship: ExpectedShip, scheme: Scheme, rules: RuleSet, scatter: float) -> float:
    """Return ε = t·σ / √n, for a scatter σ given as a fraction of h."""
    count = len(scheme.moves)
    return student(rules.confidence, count - 1) * scatter * ship.h / math.sqrt(count)


def _readings_scatter(scheme: Scheme, rig: Rig) -> float:
    """Return the relative error of one h_i from its two readings, averaged over the instruments."""
    return ASSUMED_MM * math.sqrt(2 / rig.count) / rig.deflection(scheme.moves[0].tangent)


def _weights_scatter(accuracy: Accuracy, scheme: Scheme) -> float:
    """Return the relative error of one h_i from the mass and the travel of its group."""
    return math.hypot(accuracy.mass, accuracy.distance / scheme.travel)


def _form_scatter(ship: ExpectedShip, scheme: Scheme) -> float:
    """Return the relative scatter of h_i on a wall-sided hull, where M = D·tan θ·(h + r·tan²θ / 2)."""
    ends = pairwise([0.0, *(move.tangent for move in scheme.moves)])
    return stdev(a * a + a * b + b * b for a, b in ends) * ship.elements.r / (2 * ship.h)


def _fixed_scatter(accuracy: Accuracy, ship: ExpectedShip, scheme: Scheme) -> float:
    """Return the relative scatter of h_i that no instrument can lessen."""
    return math.hypot(_weights_scatter(accuracy, scheme), _form_scatter(ship, scheme))


def _stiffness_error(accuracy: Accuracy, scheme: Scheme, rig: Rig) -> float:
    """Return the relative standard error of D·h. A group's mass is out alike in each of its shifts."""
    by_shift = math.hypot(_readings_scatter(scheme, rig), accuracy.distance / scheme.travel)
    return math.hypot(by_shift / math.sqrt(len(scheme.moves)), accuracy.mass / math.sqrt(len(scheme.groups)))


def _h_range(ship: ExpectedShip, scheme: Scheme, rig: Rig, rules: RuleSet) -> tuple[float, float | None]:
    limits, (least, most) = rules.limits, planning.heel_limits(rules)
    lever = ship.h * scheme.tangent  # the same whatever h proves to be
    lowest = max(lever / math.tan(most) if most else 0.0, limits.h_min.limit if limits.h_min else 0.0)
    tangent = max(
        math.tan(least or 0.0), limits.deflection.limit / rig.deflection(1.0) if limits.deflection else 0.0
    )
    return lowest, lever / tangent if tangent else None
