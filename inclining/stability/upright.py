"""A condition with no shape above the water: the draughts and h, from the upright hydrostatics alone."""

import math
from dataclasses import astuple, replace
from statistics import median

import numpy as np

from inclining.experiment.centre_of_gravity import height_for
from inclining.hydrostatics.floating import float_load
from inclining.hydrostatics.points import guess_draughts, normalise
from inclining.hydrostatics.shape.deck import DECK
from inclining.model.notice import Level, Notice, assumption, note, warning
from inclining.model.result import NORMAL_95, Elements, Floating
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import Duty
from inclining.stability.criteria.verdict import advice, outcome_of, unchecked
from inclining.stability.lightship import with_loads
from inclining.stability.result import Criterion, LoadedCondition, State
from inclining.stability.ship import Ship

_FULLEST = 1.2  # of L·B·depth: more than any hull holds, with her sheer and overhangs
_WALL_SIDED = 2.0  # degrees of list beyond which the formula deserves a word


def sunk(loaded: LoadedCondition, duty: Duty) -> LoadedCondition:
    """Return the condition of a ship that cannot carry her load."""
    return replace(loaded, state="sinks", checks=tuple(unchecked(duty, note("criteria.lacks.afloat"))))


def float_upright(ship: Ship, duty: Duty, loaded: LoadedCondition) -> LoadedCondition:
    """Return the condition with h checked, and every other criterion not checked."""
    trial, weight, vessel = duty.trial, loaded.weight, duty.trial.vessel
    volume = weight.displacement / loaded.density
    deck = vessel.depth or max((row.deck_height for row in trial.survey.freeboards), default=math.inf)
    checks = tuple(
        unchecked(
            duty, note("criteria.lacks.table" if trial.hydrostatics.cross_curves else "criteria.lacks.shape")
        )
    )
    if volume > _FULLEST * vessel.L * vessel.B * deck:
        return sunk(loaded, duty)
    found = ship.hull and float_load(ship.hull, vessel, _start(ship), volume, weight.x_g, weight.z_g)
    if not found:
        loaded = replace(loaded, state="awash" if volume > vessel.L * vessel.B * deck else "afloat")
        return replace(loaded, checks=checks, notices=(warning("stability.beyond_hydrostatics"),))
    surface, elements = found
    h = height_for(elements, loaded.z_g_corrected, math.atan(surface.trim / vessel.L))
    variances = _variances(ship, loaded, elements)
    uncertainty = NORMAL_95 * math.sqrt(sum(variances.values()))
    moment = math.fsum(each.moment for each in loaded.loading.moments)
    heel = _wall_sided_list(h, elements.r, weight.y_g + moment / weight.displacement)
    # `float_load` allows for the trim that the published curves ignore.
    notices = [n for n in elements.notices if n.level is Level.WARNING and n.id != "trim_not_allowed_for"]
    notices = [notice for notice in notices if notice.place[:2] != DECK]  # the ship's, and said once
    if h < 0 or abs(heel) > _WALL_SIDED:
        notices.append(assumption("stability.wall_sided"))
    ends = [(row.x - vessel.midships, row.deck_height) for row in trial.survey.freeboards]
    awash = surface.draught + vessel.B / 2 * abs(math.tan(math.radians(heel))) > deck or any(
        surface.draught + surface.trim * x / vessel.L > height for x, height in ends
    )
    state: State = "lolls" if h < 0 else "awash" if awash else "afloat"
    checks = tuple(
        _h_checked(check, h, uncertainty, advice(variances, "hydrostatics"))
        if _is_of_h(check, duty)
        else check
        for check in checks
    )
    loaded = replace(loaded, state=state, surface=surface, list=heel, h=h, h_uncertainty=uncertainty)
    return replace(loaded, checks=checks, notices=tuple(notices))


def _start(ship: Ship) -> Floating:
    """Return a waterline that the hydrostatics reach."""
    result, trial = ship.light.result, ship.trial
    if result and result.solution.surface:
        return result.solution.surface
    if trial.hydrostatics.points:
        return Floating(median(guess_draughts(trial.vessel, normalise(trial))))
    return Floating(ship.light.weight.displacement / (trial.vessel.L * trial.vessel.B))


def _variances(ship: Ship, loaded: LoadedCondition, elements: Elements) -> dict[str, float]:
    """Return the variance of h by source of error.

    How z_m's error here is tied to its error at the trial is not known. They are taken as independent,
    which overstates the uncertainty.
    """
    light = np.array(astuple(ship.light.weight))
    variances = {"hydrostatics": float(elements.covariance[2:, 2:].sum())}
    for source, errors in ship.standard_errors.items():
        changes = with_loads(light + errors, loaded.loading, (*loaded.ice, *loaded.tank_rows)) - astuple(
            loaded.weight
        )
        # A heavier ship has the same waterplane over more volume.
        effects = changes[:, 3] + elements.r * changes[:, 0] / loaded.weight.displacement
        variances[source] = variances.get(source, 0.0) + float(effects @ effects)
    return variances


def _wall_sided_list(h: float, r: float, y_g: float) -> float:
    """Solve tan θ·(h + r·tan²θ / 2) = y_g for the heel in degrees, on the side of G."""
    roots = np.roots([r / 2, 0.0, h, -abs(y_g)])
    return math.copysign(math.degrees(math.atan(roots.real[np.abs(roots.imag) < 1e-12].max())), y_g)


def _is_of_h(check: Criterion, duty: Duty) -> bool:
    """Whether it surely binds her, and asks for a plain least h."""
    rule = check.rule
    is_plain = all(isinstance(term, float) for term in rule.limit) and not (rule.less or rule.relaxed)
    return rule.measure == "h" and rule.sense == "min" and is_plain and not binding(rule, duty).unsure


def _h_checked(check: Criterion, h: float, uncertainty: float, remedy: Notice) -> Criterion:
    limit = max(map(float, check.rule.limit))
    margin = h - limit
    band = (margin - uncertainty, margin + uncertainty)
    outcome = outcome_of(*band)
    return replace(
        check,
        outcome=outcome,
        value=h,
        limit=limit,
        margin=margin,
        band=band,
        missing_data=(),
        advice=remedy if outcome == "cannot tell" else None,
    )
