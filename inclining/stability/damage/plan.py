"""Which cases of damage a ship is worked in, and what her verdict then covers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inclining.geometry.equilibrium import afloat
from inclining.geometry.triangles import X, sections
from inclining.language.errors import InputError
from inclining.model.criteria import Criteria, Proviso
from inclining.model.loading import Loading
from inclining.model.notice import Place, assumption, note, warning
from inclining.model.spaces import Damage
from inclining.model.trial import Trial
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import Duty
from inclining.stability.damage.cases import Breach, breach_of, damage_cases
from inclining.stability.floating import weighed
from inclining.stability.inside.spaces import has_inside
from inclining.stability.lightship import usual_density
from inclining.stability.result import DamagePlan
from inclining.stability.ship import Ship

MOST_CASES = 400  # as many as a file may list


def plan_damage(ship: Ship, trial: Trial, criteria: Criteria) -> DamagePlan:
    """Return the cases to work, and what the verdict then covers.

    Raises `InputError` if they are too many.
    """
    duties = [Duty(trial, criteria, loading, "final") for loading in trial.loading or (Loading(name="-"),)]
    extents = [each for each in criteria.extents if any(binding(each, duty) for duty in duties)]
    bare = [replace(duty, loading=duty.loading.model_copy(update={"ice": False})) for duty in duties]
    only_iced = not extents and any(binding(each, duty) for each in criteria.extents for duty in bare)
    binds = (
        bool(extents)
        or only_iced
        or any(binding(each, duty) for each in damage_bars(criteria) for duty in duties)
    )
    binds |= not criteria.extents and any(binding(rule, duty) for rule in criteria.damage for duty in duties)
    inside, geometry = ship.inside, ship.geometry
    is_divided = bool(trial.hull.bulkheads or any(not space.density for space in trial.hull.spaces))
    _check_names(ship, trial)
    if not trial.damage and not is_divided:
        return DamagePlan("intact only" if binds else "not asked")
    if inside is None or geometry is None:
        return DamagePlan("not worked", notices=(warning("spaces.no_shape_for_damage", why=ship.source),))
    if only_iced and not trial.damage:
        return DamagePlan("not worked", notices=(warning("spaces.only_iced"),))
    if not extents and not trial.damage:
        unworked = assumption("spaces.no_extent", ("damage",))
        return DamagePlan("intact only" if binds else "not asked", notices=(unworked,))
    parted = [warning("spaces.in_parts", each.place, name=each.name) for each in inside.in_parts()]
    if parted and not trial.damage:
        raise InputError(parted)
    made: tuple[Damage, ...] = ()
    breaches: tuple[Breach, ...] = ()
    if extents and is_divided:
        draught, length = _deepest_waterline(ship, trial, duties)
        breaches = tuple(breach_of(each, trial.vessel, length) for each in extents)
        made = damage_cases(inside, breaches, draught, MOST_CASES)
    sizes = tuple((each.extent, each.length, each.across, each.height) for each in breaches)
    if trial.damage:
        listed = {frozenset(case.spaces) for case in trial.damage}
        left = tuple(case.name for case in made if frozenset(case.spaces) not in listed)
        return DamagePlan(
            "listed" if left or parted or not made else "whole", trial.damage, sizes, left, tuple(parted)
        )
    if len(made) > MOST_CASES:
        raise InputError([note("spaces.too_many_cases", ("hull", "spaces"), limit=MOST_CASES)])
    return DamagePlan("whole", made, sizes)


def _check_names(ship: Ship, trial: Trial) -> None:
    """Raise `InputError` if a case or an opening names a space that there is not."""
    if ship.inside is None and has_inside(trial):
        return
    known = tuple(ship.inside.compartments) if ship.inside else ()
    named: list[tuple[Place, str | None]] = [
        (("hull", "openings", at, "space"), each.space) for at, each in enumerate(trial.hull.openings)
    ]
    named += [
        (("damage", at, "spaces"), name) for at, case in enumerate(trial.damage) for name in case.spaces
    ]
    faults = [
        note("spaces.unknown", at, name=name, known=known or ("—",))
        for at, name in named
        if name and name not in known
    ]
    if faults:
        raise InputError(faults)


def damage_bars(criteria: Criteria) -> Iterator[Proviso]:
    """Yield what the rules ask of a damaged ship, and the program does not work out."""
    return (each for each in criteria.provisions if each.role == "bar" and any(s.stage for s in each.when))


def _deepest_waterline(ship: Ship, trial: Trial, duties: Sequence[Duty]) -> tuple[float, float]:
    """Return the greatest draught among the conditions, and that waterline's length."""
    assert ship.geometry is not None
    hull, conditions = ship.geometry.best.body, [weighed(ship, duty, usual_density(trial)) for duty in duties]
    deepest = max(conditions, key=lambda each: each.weight.displacement / each.density)
    load = (
        deepest.weight.displacement / deepest.density,
        deepest.weight.x_g - trial.vessel.midships,
        deepest.weight.z_g,
    )
    if (found := afloat(hull, *load, np.zeros(1))) is None:
        return ship.geometry.depth, trial.vessel.L
    heights = hull.triangles[..., 2] - found.slope * hull.triangles[..., X]
    return float(found.level[0]), float(np.ptp(sections(hull.triangles, heights, found.level)[2][..., X]))
