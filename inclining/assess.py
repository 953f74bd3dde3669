"""From a trial to the stability of its loading conditions."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.language.errors import InputError, naming_faults
from inclining.model.criteria import Criteria
from inclining.model.notice import Notice, note
from inclining.model.partial import has_hull
from inclining.model.trial import Trial
from inclining.process import process_trial
from inclining.readers.criteria import SHIPPED, read_criteria
from inclining.readers.processing import beside, with_options
from inclining.stability.booklet.tables import Booklet, make_booklet
from inclining.stability.capacity import capacity
from inclining.stability.condition import assess_condition
from inclining.stability.criteria.checks import default_criteria
from inclining.stability.criteria.reservations import is_provisional
from inclining.stability.criteria.setting import Duty
from inclining.stability.cross_curves import DRAUGHTS, cross_curves
from inclining.stability.damage.floodable_length import deepest_floodable_length
from inclining.stability.damage.plan import plan_damage
from inclining.stability.lightship import find_lightship, has_trial, usual_density
from inclining.stability.remarks import remarks
from inclining.stability.result import DamagePlan, Stability
from inclining.stability.ship import Ship, make_ship

_BOOKLET_POINTS = 15  # about so many displacements and trims, for the progress bar


def assess_stability(
    trial: Trial,
    *,
    criteria: str | Path | None = None,
    method: str | None = None,
    rules: str | Path | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Stability:
    """Float, heel and judge each loading condition. Raises `InputError` if there is none, or no lightship.

    `criteria` is "river", "inland-passenger", "floating-equipment", "maritime", "imo" or the path of a file;
    by default the file or the vessel's kind decides. `method` and `rules` are as in `process_trial`.
    `progress` is called with the number of cases of damage that are done, and about how many there are.
    """
    return assess_ship(*_prepared(trial, method, rules), criteria, progress=progress)


def assess_booklet(
    trial: Trial,
    *,
    criteria: str | Path | None = None,
    method: str | None = None,
    rules: str | Path | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Booklet:
    """Judge the conditions as `assess_stability` does, and work the tables of the master's booklet."""
    ship, trial = _prepared(trial, method, rules)
    done, total = count(1), 0

    def tick(_: int = 0, of_conditions: int = 0) -> None:
        nonlocal total
        total = total or of_conditions + of_conditions // len(trial.loading) * _BOOKLET_POINTS
        if progress:
            progress(next(done), total)

    found = assess_ship(ship, trial, criteria, level_keel=False, progress=tick)
    with naming_faults(trial.origin):
        return make_booklet(ship, found, tick)


def _prepared(trial: Trial, method: str | None, rules: str | Path | None) -> tuple[Ship, Trial]:
    if not trial.loading:
        raise InputError([note("stability.no_loading", ("loading",))], trial.origin.file, trial.origin.cells)
    trial, method, rules = with_options(trial, method, rules)
    return prepare_ship(trial, method, rules), trial


def prepare_ship(trial: Trial, method: str | None = None, rules: str | Path | None = None) -> Ship:
    """Return the lightship and the hull: the slow part, which serves for any conditions and service."""
    trial, method, rules = with_options(trial, method, rules)
    result = process_trial(trial, method=method, rules=rules) if has_trial(trial) else None
    with naming_faults(trial.origin):
        if trial.vessel.length is None or trial.vessel.breadth is None:
            raise InputError([note("stability.no_dimensions", ("vessel",))])
        light = find_lightship(trial, result)
        if result:
            hull = result.solution.hull
            return make_ship(trial, light, hull, hull_shape(trial, hull, result.solution.surface))
        if trial.hydrostatics.cross_curves and not has_hull(trial):
            return make_ship(trial, light, None, note("stability.shape.cross_curves"))
        choice = choose_hull(trial, method, None)
        light = replace(light, notices=(*light.notices, *choice.notices))
        return make_ship(trial, light, choice.hull, hull_shape(trial, choice.hull, None))


def choose_criteria(trial: Trial, wanted: str | Path | None = None) -> tuple[Criteria, Notice]:
    """Return the criteria that are wanted, or else the file's, or those for her kind; and the reason."""
    name, choice = default_criteria(trial)
    if wanted is None:
        return read_criteria(beside(trial, name, SHIPPED)), choice
    if trial.service and trial.service.criteria and str(wanted).lower() != name.lower():
        return read_criteria(wanted), note("criteria.chosen.over_file", name=name)
    return read_criteria(wanted), note("criteria.chosen.by_user")


def assess_ship(
    ship: Ship,
    trial: Trial,
    criteria: str | Path | None = None,
    only: int | None = None,
    *,
    damage: bool = True,
    level_keel: bool = True,
    plan: DamagePlan | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Stability:
    """Judge the conditions of `trial`; or `only` that of one index, with no cross curves or capacity.

    Without `damage` the cases are not worked, so the verdict is not the whole one. Without `level_keel`
    there are no cross curves. `progress` is told how many cases are done, and about how many there are.
    A `plan` spares the making of the cases.
    """
    (limits, choice), density, light = choose_criteria(trial, criteria), usual_density(trial), ship.light
    loadings = trial.loading if only is None else (trial.loading[only],)
    with naming_faults(trial.origin):
        plan = plan or plan_damage(ship, trial, limits)
        worked, done = plan if damage else replace(plan, cases=()), count(1)
        total = len(plan.cases) * (len(loadings) + DRAUGHTS * (only is None and level_keel))
        tick = (lambda: progress(next(done), total)) if progress else None
        conditions = tuple(
            assess_condition(ship, trial, limits, each, density, worked, tick) for each in loadings
        )
        if only is None:
            conditions = tuple(
                replace(each, capacity=capacity(ship, Duty(trial, limits, each.loading), each, worked))
                for each in conditions
            )
        crossed = (
            tuple(cross_curves(ship, trial, limits, density, conditions, worked, tick))
            if only is None and level_keel
            else ()
        )
    checks = (check for each in conditions for check in each.all_checks)
    by_table = ship.geometry is None and bool(trial.hydrostatics.cross_curves)
    return Stability(
        trial=trial,
        criteria=limits,
        choice=choice,
        result=light.result,
        lightship=light.weight.in_file(trial.vessel),
        basis=light.basis,
        flag=light.flag,
        hull=note("stability.shape.cross_curves") if by_table else ship.source,
        has_shape=ship.geometry is not None or by_table,
        density=density,
        conditions=tuple(replace(each, weight=each.weight.in_file(trial.vessel)) for each in conditions),
        provisional=is_provisional(limits, checks),
        cross_curves=crossed,
        damage=plan,
        inside=ship.inside,
        floodable_length=deepest_floodable_length(ship, conditions) if damage else None,
        notices=(*remarks(ship, trial, limits), *plan.notices),
    )
