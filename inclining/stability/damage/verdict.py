"""The verdict on each case of damage, and the limiting KG that they all leave."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.model.notice import Notice, note
from inclining.model.result import Floating
from inclining.stability.band import Band
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.limiting_kg import find_limiting_kg
from inclining.stability.criteria.reservations import is_provisional
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import ConditionData
from inclining.stability.criteria.verdict import judge, worse_side
from inclining.stability.curves import DISPLACEMENT, FINE, GZ, HEELS, Z_G, Curves
from inclining.stability.damage.flooding import Flooded, FloodingStage
from inclining.stability.damage.plan import damage_bars
from inclining.stability.floating import Afloat, less_moments
from inclining.stability.result import Criterion, DamagedCondition, DamagePlan, LimitingKG
from inclining.stability.ship import Ship

_WORST_FIRST = ("fails", "not checked", "cannot tell", "meets")
Progress = Callable[[], object]


@dataclass(frozen=True, eq=False)
class WorkedCase:
    """A case in one condition, with the curves of each of its stages."""

    flooded: Flooded
    stages: tuple[FloodingStage, ...]  # none if she cannot float


def work_cases(
    ship: Ship, intact: Afloat, plan: DamagePlan, tick: Progress | None = None
) -> list[WorkedCase]:
    """Float the condition in each case. `tick` is called after each."""
    worked, duty = [], replace(intact.setting, stage="final")
    is_asked = duty.trial.damage or any(binding(extent, duty) for extent, *_ in plan.breaches)
    for case in plan.cases if is_asked else ():
        flooded = Flooded.of(ship, intact, case)
        worked.append(
            WorkedCase(
                flooded, tuple(flooded.stages(intact.setting.criteria.damage)) if flooded.heeled else ()
            )
        )
        if tick:
            tick()
    return worked


def judge_case(worked: WorkedCase, plan: DamagePlan) -> DamagedCondition:
    """Return how she floats in the end, and each criterion at the stage where it is worst."""
    flooded, heeled = worked.flooded, worked.flooded.heeled
    found = DamagedCondition(
        flooded.case, tuple(each.name for each in flooded.open), flooded.state, flooded.displacement
    )
    if heeled is None:
        return found
    band, setting = flooded.final
    worst: dict[int, Criterion] = {}
    hangs_on_twins = False
    for each_stage in worked.stages[::-1]:
        share, curves, stage = each_stage.share, each_stage.band, each_stage.setting
        checks = judge(curves, stage, setting.criteria.damage)[0]
        if (twins := flooded.with_twins(curves)) is not curves:
            others = judge(twins, stage, setting.criteria.damage)[0]
            hangs_on_twins |= [check.outcome for check in checks] != [check.outcome for check in others]
        for check in (replace(each, stage=share) for each in checks):
            worst[id(check.rule)] = min(check, worst.get(id(check.rule), check), key=_rank)
    reservations = list(_reservations(setting, tuple(worst.values()), plan))
    least = max((extent.least_permeability for extent, *_ in plan.breaches), default=0.0)
    reservations += [
        note("spaces.reserved.permeability", name=each.name, given=each.given.permeability, least=least)
        for each in flooded.open
        if each.given.permeability < least
    ]
    reservations += [note("stability.reserved.twins")] * hangs_on_twins
    found = replace(
        found,
        h=heeled.h,
        gz=Curves(less_moments(heeled.best(), setting)[None]).gz[0],
        uncertainty=np.interp(FINE, HEELS, band.half_widths[GZ]),
        checks=tuple(worst.values()),
        reservations=tuple(reservations),
    )
    if (rest := flooded.at_rest) is None:
        return found
    cos, length = math.cos(rest.heels[0]), setting.trial.vessel.L
    return replace(
        found,
        list=flooded.heel,
        surface=Floating(float(rest.level[0]) / cos, float(rest.slope[0]) / cos * length),
        deck_clearance=float(flooded.above_water(heeled.form.deck_edge).min()),
        openings={
            opening.name: height
            for opening, height in sorted(flooded.clearances(), key=lambda each: -each[1])
        },
    )


def _rank(check: Criterion) -> tuple[int, float]:
    return _WORST_FIRST.index(check.outcome), -math.inf if check.margin is None else check.margin


def _reservations(setting: ConditionData, checks: Sequence[Criterion], plan: DamagePlan) -> Iterator[Notice]:
    criteria = setting.criteria
    if not checks:
        yield note("spaces.reserved.no_criteria")
    for bar in damage_bars(criteria):
        if binding(bar, setting):
            yield note("stability.reserved.bar", text=bar.text, source=bar.source)
    recalled = criteria.recalled and any(extent.mark == "unconfirmed" for extent, *_ in plan.breaches)
    if recalled or is_provisional(criteria, checks):
        yield note("stability.reserved.provisional")


def with_damage(limit: LimitingKG, intact: Afloat, cases: Sequence[WorkedCase]) -> LimitingKG:
    """Return the limiting KG of the intact ship, lowered until she also passes in every case of damage."""
    rules, (own, mass) = intact.setting.criteria.damage, _height_and_mass(intact.band, intact.setting)
    if limit.z_g is None or limit.h is None:
        return limit
    z_m, rise = limit.z_g + limit.h, limit.z_g - own
    for case in cases:
        if not case.stages:
            return LimitingKG(None, None, None, limit.complete, case.flooded.case.name)
        for stage in case.stages[::-1]:
            height, left = _height_and_mass(
                stage.band, stage.setting
            )  # a tank that is lost leaves her lighter
            most = found = rise * mass / left
            weakest = Curves(case.flooded.with_twins(stage.raised(most)).edges()[:2])
            measures = CriterionChecks(weakest, stage.setting, rules).measures.values()
            limit = replace(limit, complete=limit.complete and not any(m.missing_data for m in measures))
            if all(worse_side(measure).min() >= 0 for measure in measures):
                continue
            for _ in range(2):  # the second time with the trim that she has at the height first found
                band = case.flooded.with_twins(stage.raised(found))
                lower = find_limiting_kg(band, stage.setting, rules, height + most)
                found = -height if lower.z_g is None else lower.z_g - height
            limit = replace(limit, governs=lower.governs or limit.governs, damage=case.flooded.case.name)
            if lower.z_g is None:
                return replace(limit, z_g=None, h=None)
            rise = found * left / mass
    return replace(limit, z_g=own + rise, h=z_m - own - rise)


def _height_and_mass(band: Band, setting: ConditionData) -> tuple[float, float]:
    """Return z_g with the free surfaces, and the displacement."""
    mass = float(band.best[DISPLACEMENT])
    return float(band.best[Z_G]) + setting.free_surface / mass, mass
