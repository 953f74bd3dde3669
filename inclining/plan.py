"""From a vessel, her hydrostatics and an expected condition to the plan of a trial."""

import os
from dataclasses import dataclass

from inclining.experiment.planning import design as planning
from inclining.experiment.planning import expectation, forecast
from inclining.experiment.planning.design import ExpectedShip, Rig, Scheme
from inclining.experiment.planning.forecast import Forecast
from inclining.hydrostatics.choice import choose_hull
from inclining.language.errors import InputError, naming_faults
from inclining.model.notice import Notice, Noticed, note
from inclining.model.partial import has_hull
from inclining.model.result import Check, Method
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Expected, Survey, Trial
from inclining.readers.processing import with_options
from inclining.readers.rules import read_rules
from inclining.stability.inside.at_trial import with_filled_tanks


@dataclass(frozen=True, eq=False)
class Plan(Noticed):
    """A trial as it should be held, and what it should give. Metres, tonnes and radians."""

    trial: Trial
    rules: RuleSet
    method: Method
    choice: Notice  # which source of hydrostatics, and why
    ship: ExpectedShip
    scheme: Scheme
    rig: Rig
    freeboard_stations: tuple[float, ...]
    breadth_stations: tuple[float, ...]
    forecast: Forecast
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]

    @property
    def feasible(self) -> bool:
        """True unless the expected figures already fail a limit."""
        return all(check.passed is not False for check in self.checks)


def plan_trial(
    trial: Trial,
    *,
    method: str | None = None,
    rules: str | os.PathLike[str] | None = None,
    draught: float | None = None,
    trim: float | None = None,
    z_g: float | None = None,
    h: float | None = None,
    heel: float | None = None,
    travel: float | None = None,
) -> Plan:
    """Plan a trial that meets the rule set. Raises `InputError` if the data do not suffice.

    The arguments override the file's ``[plan]``. `draught` (at midships), `trim` (+ by the bow) and `z_g`
    or `h` describe the ship with the ballast aboard, in metres. `heel` is wanted to each side, in degrees;
    `travel` is how far a weight moves across the deck.
    """
    trial, method, rules = with_options(trial, method, rules)
    rule_set = read_rules(rules)
    options = {"draught": draught, "trim": trim, "z_g": z_g, "h": h, "heel": heel, "travel": travel}
    given = trial.plan.model_dump(exclude_unset=True, exclude_none=True) if trial.plan else {}
    if z_g is not None or h is not None:
        given = {key: value for key, value in given.items() if key not in ("z_g", "h")}
    given |= {key: value for key, value in options.items() if value is not None}
    with naming_faults(trial.origin):
        return _plan(trial, method, rule_set, Expected.model_construct(**given))


def _plan(trial: Trial, method: str, rules: RuleSet, wanted: Expected) -> Plan:
    vessel = trial.vessel
    if not has_hull(trial):
        raise InputError([note("partial.needs_hull", ("hydrostatics",))])
    if faults := expectation.faults(trial, wanted):
        raise InputError(faults)
    # The survey's breadths belong to its own waterline, and say nothing of another.
    documents = trial if wanted.draught is None else trial.model_copy(update={"survey": Survey()})
    choice = choose_hull(documents, method, expectation.known_surface(trial, wanted))
    trial, filled = with_filled_tanks(trial, choice.hull, None)
    travel = wanted.travel or planning.usual_travel(vessel)
    ship, mass = expectation.ballasted(trial, choice.hull, rules, wanted, travel)
    scheme = planning.design_scheme(vessel, ship, rules, mass, travel)
    accurate = forecast.accurate_length(trial, ship, scheme, rules)
    rig = planning.choose_rig(vessel, ship.surface, rules, scheme.tangent, accurate)
    errors = forecast.forecast(trial, ship, scheme, rig, rules)
    notices = (
        *trial.origin.notices,
        *expectation.assumptions(trial, wanted, ship, travel),
        *forecast.cautions(trial, ship, scheme, rig, rules, errors.error),
        *choice.notices,
        *filled,
        *ship.elements.notices,
    )
    return Plan(
        trial,
        rules,
        choice.hull.method,
        choice.reason,
        ship,
        scheme,
        rig,
        planning.freeboard_stations(vessel, rules),
        planning.breadth_stations(vessel),
        errors,
        forecast.expected_checks(trial, choice.hull.method, ship, scheme, rig, rules, errors.error),
        notices,
    )
