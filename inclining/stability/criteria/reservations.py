"""Why a condition cannot be said to meet the criteria, though it may pass every one that was checked."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from inclining.model.criteria import Criteria
from inclining.model.loading import PERSON, Cargo
from inclining.model.notice import Notice, note
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import Duty, listed_passengers
from inclining.stability.result import Criterion

_ROUNDED = 0.03  # the share by which a typed mass of passengers may miss 75 kg a head
_WITH_LUGGAGE = 0.11  # t a head
_STANDING = 1.0  # m: no person's centre is lower
_THINGS = re.compile(
    r"груз|балласт|топлив|\bвод[аы]|запас|провиз|снабж|авто|машин|cargo|ballast|fuel|water|stores|provision|"
    r"\bcars?\b|lorr|truck|vehicle",
    re.IGNORECASE,
)
_LUGGAGE = re.compile(r"багаж|luggage|baggage|effects", re.IGNORECASE)


def reservations(duty: Duty, checks: Iterable[Criterion]) -> Iterator[Notice]:
    """Yield each clause that binds and was not checked, and each datum that is absent, unused or at odds."""
    criteria, checks = duty.criteria, tuple(checks)
    for tank in duty.loading.tanks:
        if tank.mass and tank.free_surface_moment is None and tank.length is None:
            yield note("stability.reserved.free_surface", name=tank.name)
    yield from (note("stability.reserved.unused", what=notice) for notice in duty.trial.origin.unused)
    yield from _passengers(duty)
    names = (name for c in checks for name in (*c.rule.moments, *c.rule.or_moments, *c.rule.dynamic))
    formulas = {criteria.moments[name].formula for name in names}
    permitted = duty.particulars.passengers
    if permitted and duty.trial.loading:
        most = max(
            replace(duty, loading=each).passengers or 0 for each in (duty.loading, *duty.trial.loading)
        )
        if most < permitted:
            yield note("stability.reserved.not_all_aboard", most=int(most), permitted=int(permitted))
    if duty.service.turning_moment and "turning" not in formulas:
        yield note("stability.reserved.turning_moment")
    for kind in ("tug", "crane"):
        if duty.kinds.get(kind) and not _covers(criteria, kind):
            yield note(f"stability.reserved.{kind}")
    yield from _unused(duty)
    for proviso in criteria.provisions:
        if proviso.role == "bar" and binding(proviso, duty):
            yield note("stability.reserved.bar", text=proviso.text, source=proviso.source)
    if is_provisional(criteria, checks):
        yield note("stability.reserved.provisional")


def _unused(duty: Duty) -> Iterator[Notice]:
    """Yield what shows that she lifts or meets ice, though no condition was judged for it."""
    every, vessel = (duty.loading, *duty.trial.loading), duty.trial.vessel
    if vessel.kind == "crane" and not any(each.hook for each in every):
        yield note("stability.reserved.no_lift")
    for load in duty.loading.loads if not duty.loading.hook else ():
        if load.mass and abs(load.y) > vessel.B:
            yield note("stability.reserved.outboard", name=load.name)
    if duty.service.icing and any(dict(duty.service.icing).values()) and not any(each.ice for each in every):
        yield note("stability.reserved.no_ice")


def is_provisional(criteria: Criteria, checks: Iterable[Criterion]) -> bool:
    """Whether any figure that the checks drew upon was written from memory, and is still unconfirmed."""
    clauses = (clause for check in checks for clause in (check.rule, *check.clauses))
    return criteria.recalled and any(clause.mark == "unconfirmed" for clause in clauses)


def _covers(criteria: Criteria, kind: str) -> bool:
    """Whether the set has anything of its own for a tug, or for a crane."""
    scopes = [scope for rule in criteria.criteria for scope in rule.when]
    if kind in criteria.covers or any(kind in scope.kind for scope in scopes):
        return True
    if kind == "crane":
        return any(scope.hook for scope in scopes)
    used = {name for rule in criteria.criteria for name in (*rule.moments, *rule.dynamic)}
    return any(criteria.moments[name].formula in ("towline", "jerk") for name in used)


def _may_be_people(load: Cargo) -> bool:
    return load.z >= _STANDING and not (load.vary or _THINGS.search(load.name))


def _passengers(duty: Duty) -> Iterator[Notice]:
    """The number who crowd and the mass that is carried must be of the same people."""
    loading, count, weighed = duty.loading, duty.passengers, duty.weighed_passengers
    if count is None:
        return
    listed = listed_passengers(loading)
    if listed and loading.passengers is not None and loading.passengers < listed:
        yield note("stability.reserved.two_numbers", stated=int(loading.passengers), listed=int(listed))
        return
    # Passengers may hide in a load that could be people, but not be fewer than a load that names them.
    unnamed = 0.0 if listed else math.fsum(load.mass for load in loading.loads if _may_be_people(load))
    mass = PERSON * listed + (unnamed if weighed is None else weighed)
    names = [load.name for load in loading.loads if duty.is_passengers(load.name)]
    has_luggage = count >= (duty.particulars.passengers or 0) or any(map(_LUGGAGE.search, names))
    with_crew = any(re.search(r"экипаж|команд|crew|люди|people|persons", name, re.I) for name in names)
    heads = count + with_crew * (duty.crew or 0)
    most = heads * (_WITH_LUGGAGE if has_luggage else PERSON * (1 + _ROUNDED)) + PERSON / 2
    if mass < count * PERSON * (1 - _ROUNDED) or (weighed and mass > most):
        yield note("stability.reserved.passengers", count=int(count), due=count * PERSON, mass=mass)
