"""A loading condition afloat: its curves with their band, and the setting in which they are judged."""

import math
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np

from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.language.errors import InputError
from inclining.model.loading import Liquid
from inclining.model.notice import note
from inclining.model.result import Array
from inclining.stability.band import Band
from inclining.stability.criteria.setting import ConditionData, Duty
from inclining.stability.curves import CLEARANCE, DISPLACEMENT, GZ, OPENINGS, H
from inclining.stability.icing import ice_loads
from inclining.stability.inside.free_surfaces import prescribed_surfaces
from inclining.stability.inside.tanks import TankLoad, fill_tanks
from inclining.stability.levers import SIN, Heeled
from inclining.stability.lightship import with_loads
from inclining.stability.outline import Outline
from inclining.stability.result import LoadedCondition, LoadedWeight
from inclining.stability.ship import Ship
from inclining.stability.tabulated import KNTable, Tabulated
from inclining.stability.upright import float_upright

_TWIN = 1e-3  # m: openings whose heights above water differ by less are alike


@dataclass(frozen=True, eq=False)
class Afloat:
    """`band` is what the criteria judge, with any free surfaces that they prescribe; `actual` is without."""

    heeled: Heeled | Tabulated
    band: Band
    setting: ConditionData
    actual: Array

    @property
    def shaped(self) -> Heeled:
        """The same ship, for work that needs her hull and not a table of it."""
        assert isinstance(self.heeled, Heeled)
        return self.heeled

    @cached_property
    def with_twins(self) -> Band:
        return with_twin_openings(self.band, self.setting)


def with_twin_openings(band: Band, duty: Duty) -> Band:
    """Return the band if every opening had a twin on the other side, unless the file says that none has."""
    parts = [
        part
        for part in (OPENINGS, CLEARANCE)
        if np.abs(band.best[part] - band.best[part][::-1]).max() > _TWIN
    ]
    listed = duty.trial.hull.openings
    # A damaged ship's own list makes her two sides unlike, so the file's openings must show it too.
    unpaired = any(
        not any(max(abs(a.x - b.x), abs(a.y + b.y), abs(a.z - b.z)) < _TWIN for b in listed) for a in listed
    )
    if duty.service.all_openings or not (parts and unpaired):
        return band
    best, errors = band.best.copy(), band.errors.copy()
    for part in parts:
        is_twin = best[part][::-1] < best[part]
        best[part] = np.minimum(best[part], best[part][::-1])
        errors[:, part] = np.where(is_twin, errors[:, part][:, ::-1], errors[:, part])
    return replace(band, best=best, errors=errors)


def weighed(ship: Ship, duty: Duty, usual_density: float) -> LoadedCondition:
    """Return a condition with its displacement, its centre of gravity and its free surfaces."""
    loading, tanks = duty.loading, _filled_tanks(ship, duty)
    density = loading.water_density or usual_density
    ice = ice_loads(ship, duty, density)
    rows = tuple(Liquid(**load.figures(duty.trial.vessel.midships)) for load in tanks)
    weight = with_loads(np.array([astuple(ship.light.weight)]), loading, (*ice, *rows))[0]
    free_surface = math.fsum(map(free_surface_moment, (*loading.tanks, *rows)))
    return LoadedCondition(loading, density, LoadedWeight(*weight.tolist()), free_surface, ice, tanks, rows)


def _filled_tanks(ship: Ship, duty: Duty) -> tuple[TankLoad, ...]:
    if (first := next(duty.loading.fills(), None)) is None:
        return ()
    names = [each.name for each in duty.trial.loading]
    place = ("loading", names.index(duty.loading.name) if duty.loading.name in names else 0)
    if ship.inside is None:
        raise InputError([note("spaces.no_shape_for_tanks", (*place, *first[:2]), why=ship.source)])
    return fill_tanks(ship.inside, duty.loading, place)


def float_condition(ship: Ship, duty: Duty, loaded: LoadedCondition) -> Afloat | None:
    """Return the condition heeled to both sides, on her shape or else on her cross curves.

    None if she sinks, or if there is neither a shape nor a table that reaches her displacement.
    """
    heeled = _heeled(ship, duty, loaded)
    if heeled is None:
        return None
    band, setting = as_judged(ship, duty, heeled, Band.of(ship, heeled), _outline(heeled))
    if duty.loading.hook and any(rule.after_loss for rule in duty.criteria.criteria):
        unhooked = replace(duty, loading=duty.loading.model_copy(update={"hook": ()}))
        if after := _heeled(ship, unhooked, weighed(ship, unhooked, loaded.density)):
            loss = (
                band.best,
                as_judged(ship, duty, after, replace(band, best=after.best()), setting.outline)[0].best,
            )
            setting = replace(setting, loss=loss, loss_scale=heeled.weight[0] / after.weight[0])
    return Afloat(heeled, band, setting, less_moments(heeled.best(), duty))


def as_judged(
    ship: Ship, duty: Duty, heeled: Heeled | Tabulated, band: Band, outline: Outline
) -> tuple[Band, ConditionData]:
    """Return the band less the condition's own moments and the prescribed free surfaces, and its setting."""
    rule, inside = duty.criteria.free_surfaces, ship.inside
    prescribed = (
        tuple(prescribed_surfaces(rule, inside.of_kind("tank"), heeled.tanks))
        if rule and inside and ship.geometry
        else ()
    )
    more, best = math.fsum(moment for _, moment in prescribed), less_moments(band.best, duty)
    best[GZ] -= more / best[DISPLACEMENT] * SIN
    best[H] -= more / best[DISPLACEMENT]
    setting = ConditionData(
        duty.trial,
        duty.criteria,
        duty.loading,
        density=heeled.density,
        outline=outline,
        free_surface=heeled.all_free_surfaces + more,
        prescribed=prescribed,
    )
    return replace(band, best=best), setting


def _heeled(ship: Ship, duty: Duty, loaded: LoadedCondition) -> Heeled | Tabulated | None:
    if ship.geometry is None:
        table = KNTable(duty.trial)
        if not duty.trial.hydrostatics.cross_curves or not table.reaches(
            loaded.weight.displacement / loaded.density
        ):
            return None
        return Tabulated(table, float_upright(ship, duty, loaded))
    weight = np.array(astuple(loaded.weight))
    typed = loaded.free_surface - math.fsum(load.free_surface_moment for load in loaded.tanks)
    return Heeled.of(duty.trial, ship.geometry, weight, loaded.density, typed, loaded.tanks)


def _outline(heeled: Heeled | Tabulated) -> Outline:
    return heeled.outline if isinstance(heeled, Tabulated) else Outline.of(heeled.geometry, heeled)


def less_moments(row: Array, duty: Duty) -> Array:
    """Return a row of the curves, less the levers of the condition's own heeling moments."""
    row = row.copy()
    row[GZ] -= math.fsum(each.moment for each in duty.loading.moments) / row[DISPLACEMENT]
    return row
