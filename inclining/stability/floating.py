"""A loading condition afloat: its curves with their band, and the setting in which they are judged."""

import math
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np

from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.model.result import Array
from inclining.stability.band import Band
from inclining.stability.criteria.setting import ConditionData, Duty
from inclining.stability.curves import DISPLACEMENT, GZ, OPENINGS
from inclining.stability.icing import ice_loads
from inclining.stability.levers import Heeled
from inclining.stability.lightship import with_loads
from inclining.stability.outline import Outline
from inclining.stability.result import LoadedCondition, LoadedWeight
from inclining.stability.ship import Ship
from inclining.stability.tabulated import KNTable, Tabulated
from inclining.stability.upright import float_upright

_TWIN = 1e-3  # m: openings whose heights above water differ by less are alike


@dataclass(frozen=True, eq=False)
class Afloat:
    heeled: Heeled | Tabulated
    band: Band
    setting: ConditionData

    @cached_property
    def with_twins(self) -> Band:
        """The band if every opening had a twin on the other side, unless the file says that none has."""
        heights = self.band.best[OPENINGS]
        if self.setting.service.all_openings or np.abs(heights - heights[::-1]).max() < _TWIN:
            return self.band
        best, errors, is_twin = self.band.best.copy(), self.band.errors.copy(), heights[::-1] < heights
        best[OPENINGS] = np.minimum(heights, heights[::-1])
        errors[:, OPENINGS] = np.where(is_twin, errors[:, OPENINGS][:, ::-1], errors[:, OPENINGS])
        return replace(self.band, best=best, errors=errors)


def weighed(ship: Ship, duty: Duty, usual_density: float) -> LoadedCondition:
    """Return a condition with its displacement, its centre of gravity and its free surfaces."""
    loading = duty.loading
    density = loading.water_density or usual_density
    ice = ice_loads(ship, duty, density)
    weight = with_loads(np.array([astuple(ship.light.weight)]), loading, ice)[0]
    free_surface = math.fsum(map(free_surface_moment, loading.tanks))
    return LoadedCondition(loading, density, LoadedWeight(*weight.tolist()), free_surface, ice)


def float_condition(ship: Ship, duty: Duty, loaded: LoadedCondition) -> Afloat | None:
    """Return the condition heeled to both sides, on her shape or else on her cross curves.

    None if she sinks, or if there is neither a shape nor a table that reaches her displacement.
    """
    heeled = _heeled(ship, duty, loaded)
    if heeled is None:
        return None
    band = Band.of(ship, heeled)
    band = replace(band, best=_less_moments(band.best, duty))
    setting = ConditionData(
        duty.trial,
        duty.criteria,
        duty.loading,
        density=loaded.density,
        outline=_outline(ship, heeled),
        free_surface=loaded.free_surface,
    )
    if duty.loading.hook and any(rule.after_loss for rule in duty.criteria.criteria):
        unhooked = replace(duty, loading=duty.loading.model_copy(update={"hook": ()}))
        if after := _heeled(ship, unhooked, weighed(ship, unhooked, loaded.density)):
            loss = band.best, _less_moments(after.best(), duty)
            setting = replace(setting, loss=loss, loss_scale=heeled.weight[0] / after.weight[0])
    return Afloat(heeled, band, setting)


def _heeled(ship: Ship, duty: Duty, loaded: LoadedCondition) -> Heeled | Tabulated | None:
    if ship.geometry is None:
        table = KNTable(duty.trial)
        if not duty.trial.hydrostatics.cross_curves or not table.reaches(
            loaded.weight.displacement / loaded.density
        ):
            return None
        return Tabulated(table, float_upright(ship, duty, loaded))
    weight = np.array(astuple(loaded.weight))
    return Heeled.of(duty.trial, ship.geometry, weight, loaded.density, loaded.free_surface)


def _outline(ship: Ship, heeled: Heeled | Tabulated) -> Outline:
    if isinstance(heeled, Tabulated):
        return heeled.outline
    assert ship.geometry is not None
    return Outline.of(ship.geometry, heeled)


def _less_moments(row: Array, duty: Duty) -> Array:
    """Return a row of the curves, less the levers of the condition's own heeling moments."""
    row = row.copy()
    row[GZ] -= math.fsum(each.moment for each in duty.loading.moments) / row[DISPLACEMENT]
    return row
