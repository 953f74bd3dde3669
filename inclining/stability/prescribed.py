"""The loading conditions that the criteria prescribe, made from her own tanks, people and loads."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from inclining.model.criteria import Criteria, Prescribed
from inclining.model.loading import PERSON, Cargo, Liquid, Loading, People
from inclining.model.notice import Notice, assumption
from inclining.model.trial import Trial
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import Duty

_CREW = re.compile(r"экипаж|команда|crew|запас|провиз|снабжен|stores|provisions", re.IGNORECASE)
_STANDING = 1.1  # m above the deck
_FULL_WASTE, _LEAST_WASTE, _FULL_CARGO = 98.0, 10.0, 98.0  # %


def prescribed_conditions(
    trial: Trial, criteria: Criteria, lang: str, passengers_name: str
) -> tuple[list[Loading], list[Notice]]:
    """Return those that bind her and that the file has not yet under their names; and what was assumed.

    Her fullest condition gives the places of the people and the cargo. `passengers_name` names their row if
    no condition has one.
    """
    duties = [Duty(trial, criteria, each) for each in trial.loading or (Loading(name="-"),)]
    fullest = max(duties, key=lambda duty: (bool(_passengers(duty)), duty.passengers or 0))
    notices: list[Notice] = []
    people = _passengers(fullest)
    permitted = fullest.particulars.passengers or math.fsum(row.count for row in people)
    if permitted and not people:
        height = round((trial.vessel.depth or 0.0) + _STANDING, 2)
        people = [People(name=passengers_name, count=1.0, x=trial.vessel.midships, y=0.0, z=height)]
        notices.append(assumption("capacity.passengers_placed", z=height))
    people = list(_spread(people, int(permitted)))
    crew = max(([row for row in each.loading.people if row.is_crew] for each in duties), key=len)
    others = ([load for load in each.loading.loads if not each.is_passengers(load.name)] for each in duties)
    loads = max(others, key=lambda rows: math.fsum(load.mass for load in rows))
    typed = max((each.loading.tanks for each in duties), key=lambda rows: math.fsum(row.mass for row in rows))
    if typed:
        notices.append(assumption("capacity.typed_tanks"))
    made: list[Loading] = []
    for rule in criteria.conditions:
        if not binding(rule, replace(fullest, loading=Loading(name="-"))):
            continue
        aboard = list(_spread(people, round(permitted * rule.passengers / 100)))
        loading = Loading(
            name=rule.name[lang],
            passengers=None if aboard or not permitted else 0.0,
            people=(*aboard, *crew),
            loads=tuple(_loads(loads, rule)),
            tanks=tuple(_share_of(row, rule.stores) for row in typed),
            fill=dict(_fills(trial, rule)),
        )
        # With no cargo to leave out, two of the rule's conditions are one.
        same = [n for n, each in enumerate(made) if each.model_copy(update={"name": loading.name}) == loading]
        if same:
            made[same[0]] = loading
        else:
            made.append(loading)
    return [each for each in made if each.name not in {one.name for one in trial.loading}], notices


def _passengers(duty: Duty) -> list[People]:
    """Return a condition's passengers, with those that are weighed among its loads."""
    rows = [row for row in duty.loading.people if row.count and not row.is_crew]
    named = (load for load in duty.loading.loads if load.mass and duty.is_passengers(load.name))
    return rows + [
        People(name=load.name, count=float(max(1, round(load.mass / PERSON))), x=load.x, y=load.y, z=load.z)
        for load in named
    ]


def _spread(rows: Sequence[People], total: int) -> Iterator[People]:
    """Yield the rows in their own proportions, with whole numbers that add up to `total`."""
    whole, so_far, placed = math.fsum(row.count for row in rows), 0.0, 0
    for row in rows if total else ():
        so_far += row.count
        count = round(total * so_far / whole) - placed
        placed += count
        yield row.model_copy(update={"count": float(count)})


def _loads(loads: Sequence[Cargo], rule: Prescribed) -> Iterator[Cargo]:
    """The crew and their provisions stay aboard; all else is cargo."""
    for load in loads:
        if _CREW.search(load.name):
            yield load
        elif rule.cargo:
            yield load.model_copy(update={"mass": load.mass * rule.cargo / 100})


def _share_of(row: Liquid, share: float) -> Liquid:
    return row.model_copy(update={"mass": round(row.mass * share / 100, 6)})


def _fills(trial: Trial, rule: Prescribed) -> Iterator[tuple[str, float]]:
    """Ballast tanks stay empty, and a tank of unstated use holds stores."""
    waste = min(max(100 - rule.stores, _LEAST_WASTE), _FULL_WASTE) if rule.waste is None else rule.waste
    shares = {"waste": waste, "cargo": min(rule.cargo, _FULL_CARGO), "ballast": 0.0}
    for space in trial.hull.spaces:
        if space.density and (share := shares.get(space.use or "", rule.stores)):
            yield space.name, share
