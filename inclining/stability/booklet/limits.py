"""The limiting KG by displacement and trim, for any condition that the master may make up.

Each figure is for all the passengers, the greatest windage of deck cargo, and G off the centreline by as
much as `offset` to either side. So it holds for a condition with less of each.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.solid import upright
from inclining.model.criteria import Requirement
from inclining.model.loading import Cargo, Loading
from inclining.model.result import Array
from inclining.stability.band import Band
from inclining.stability.condition import at_rest
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.limiting_kg import find_limiting_kg, raised
from inclining.stability.criteria.setting import Duty
from inclining.stability.criteria.verdict import worse_side
from inclining.stability.cross_curves import round_draughts
from inclining.stability.curves import DISPLACEMENT, GZ, HEELS, Z_G, Curves, H
from inclining.stability.damage.any_fill import work_any_fill
from inclining.stability.damage.verdict import Progress, WorkedCase, with_damage
from inclining.stability.floating import Afloat, float_condition
from inclining.stability.result import LimitingKG, LoadedCondition, LoadedWeight, Stability
from inclining.stability.ship import Geometry, Ship

_TRIM_STEP = 0.003  # of L, about
_MOST_TRIMS = 5
_DRAUGHTS, _DRAUGHTS_WITH_DAMAGE = 12, 5  # steps at the most
_LEAST_OFFSET = 0.003  # of B
_HEIGHTS = 40


@dataclass(frozen=True)
class LimitPoint:
    """The ship at one displacement and trim. x_g is the one that gives her that trim, and runs forward."""

    draught: float
    x_g: float
    z_m: float
    limit: LimitingKG
    lowest: float = 0.0  # below this she is too stiff
    by_criterion: tuple[tuple[Requirement, float | None], ...] = ()  # intact


@dataclass(frozen=True)
class LimitTable:
    displacements: tuple[float, ...]
    trims: tuple[float, ...]  # m, + by the bow
    points: tuple[tuple[LimitPoint, ...], ...]  # by displacement, then by trim
    offset: float  # m
    passengers: float
    deck_cargo: tuple[Cargo, ...]  # whose windage is allowed for


@dataclass(frozen=True, eq=False)
class _OffCentre(Band):
    """A band whose weak edges also have G this far towards the low side."""

    offset: float = 0.0

    def edges(self) -> Array:
        rows = super().edges()
        rows[:2, GZ] -= self.offset * np.outer([1, -1], np.cos(np.radians(HEELS)))
        return rows


def limit_table(
    ship: Ship, found: Stability, light_draught: float, tick: Progress | None = None
) -> LimitTable:
    """Return the table from the lightship to the deepest condition. The ship must have a shape."""
    assert ship.geometry is not None
    trial, hull, vessel = found.trial, ship.geometry.best.body, found.trial.vessel
    afloat = [each for each in found.conditions if each.surface and each.state == "afloat"]
    plain = [each for each in afloat if not each.loading.hook]
    draughts = [light_draught, *(each.surface.draught for each in afloat if each.surface)]
    count = _DRAUGHTS_WITH_DAMAGE if found.damage.cases else _DRAUGHTS
    levels = [
        t
        for t in round_draughts(min(draughts), max(draughts), count)
        if hull.low[2] < t < ship.geometry.depth
    ]
    volumes = upright(hull, np.array(levels)).volume if levels else np.zeros(0)
    trims = _round_trims([each.surface.trim for each in plain if each.surface], vessel.L)
    offset = (
        math.ceil(1000 * max(_LEAST_OFFSET * vessel.B, 0, *(abs(each.weight.y_g) for each in plain))) / 1000
    )
    cargoes = ([load for load in each.loading.loads if load.side_area] for each in found.conditions)
    cargo = max(cargoes, key=lambda rows: sum((load.side_area or 0) * load.z for load in rows))
    passengers = max(Duty(trial, found.criteria, each.loading).passengers or 0 for each in found.conditions)
    passengers = (trial.particulars and trial.particulars.passengers) or passengers
    # The weight is set apart from the loads, which here give only their windage and the fact of a cargo.
    laden = Cargo(name="-", mass=1.0, x=0.0, y=0.0, z=0.0)
    duty = Duty(trial, found.criteria, Loading(name="-", passengers=passengers, loads=(laden, *cargo)))
    points = tuple(
        tuple(_point(ship, found, duty, volume, level, trim, offset, tick) for trim in trims)
        for volume, level in zip(volumes.tolist(), levels, strict=True)
    )
    return LimitTable(
        tuple((found.density * volumes).tolist()), trims, points, offset, passengers, tuple(cargo)
    )


def _round_trims(trims: Sequence[float], length: float) -> tuple[float, ...]:
    """Return level keel and round trims to both sides, enough to hold every condition's."""
    decade = 10.0 ** math.floor(math.log10(_TRIM_STEP * length))
    steps = (n * decade * 10**power for power in range(4) for n in (1, 2, 5))
    for step in (each for each in steps if each >= _TRIM_STEP * length):
        low, high = math.floor(min(0, *trims, 0) / step - 0.1), math.ceil(max(0, *trims, 0) / step + 0.1)
        if high - low < _MOST_TRIMS:
            break
    return tuple(round(n * step, 9) + 0.0 for n in range(low, high + 1))


def _waterline(geometry: Geometry, volume: float, level: float, slope: float) -> tuple[float, Array]:
    """Return the draught that displaces a volume at a trim, and (V, x_c, z_c, r) there."""
    for _ in range(30):
        cut = upright(geometry.best.body, level, slope)
        step = float((volume - cut.volume[0]) / max(cut.area[0], 1e-9))
        if abs(step) < 1e-6:
            break
        level += float(np.clip(step, -geometry.depth / 4, geometry.depth / 4))
    return level, cut.elements[:, 0]


def _point(
    ship: Ship,
    found: Stability,
    duty: Duty,
    volume: float,
    level: float,
    trim: float,
    offset: float,
    tick: Progress | None,
) -> LimitPoint:
    assert ship.geometry is not None
    vessel, z_g = duty.trial.vessel, ship.light.weight.z_g  # any likely height serves to float her
    draught, (_, x_c, z_c, r) = _waterline(ship.geometry, volume, level, trim / vessel.L)
    x_g = float(x_c + vessel.midships + trim / vessel.L * (z_c - z_g))
    weight = LoadedWeight(found.density * volume, x_g, 0.0, z_g)
    point = LimitPoint(draught, x_g, float(z_c + r), LimitingKG(None, None, None, True))
    afloat = float_condition(ship, duty, LoadedCondition(duty.loading, found.density, weight, 0.0))
    if afloat is None or at_rest(raised(afloat.with_twins.best[None], np.array([-z_g])))[0] != "afloat":
        return point
    band, setting = _off_centre(afloat.with_twins, offset), afloat.setting
    limit = find_limiting_kg(band, setting)
    lowest, by_criterion = _scan(band, afloat, limit.z_g or 0.0)
    if limit.z_g is not None and found.damage.cases:
        # Lower first, since a ship that capsizes at the first height would hide how she floats.
        low = replace(weight, z_g=min(z_g, limit.z_g))
        intact = (
            afloat
            if low == weight
            else float_condition(ship, duty, LoadedCondition(duty.loading, found.density, low, 0.0))
        )
        cases = [
            _case_off_centre(case, offset * weight.displacement / case.flooded.displacement)
            for case in work_any_fill(ship, intact or afloat, found.damage, tick)
        ]
        limit = with_damage(limit, intact or afloat, cases)
    # The master adds her own free surfaces, and the rules' prescribed ones come on top.
    rise = setting.free_surface / weight.displacement
    if limit.z_g is not None and limit.h is not None:
        limit = replace(limit, z_g=limit.z_g - rise, h=limit.h + rise)
    each = tuple((rule, None if height is None else height - rise) for rule, height in by_criterion)
    return replace(point, limit=limit, lowest=lowest, by_criterion=each)


def _off_centre(band: Band, offset: float) -> Band:
    return _OffCentre(band.best, band.errors, band.error_sources, offset)


def _case_off_centre(case: WorkedCase, offset: float) -> WorkedCase:
    return replace(
        case, stages=tuple(replace(each, band=_off_centre(each.band, offset)) for each in case.stages)
    )


def _scan(band: Band, afloat: Afloat, limit: float) -> tuple[float, list[tuple[Requirement, float | None]]]:
    """Return the height from which all passes up to `limit`, and each criterion's own limit."""
    own = band.best[Z_G] + afloat.setting.free_surface / band.best[DISPLACEMENT]
    heights = np.unique(np.r_[np.linspace(0.0, own + band.best[H], _HEIGHTS), limit])
    curves: Curves = raised(band.edges()[:2], heights - own)
    margins = [
        (each.rule, worse_side(each).reshape(2, -1).min(axis=0))
        for each in CriterionChecks(curves, afloat.setting).measures.values()
    ]
    failing = [n for _, margin in margins for n in np.flatnonzero((margin < 0) & (heights < limit))]
    return float(heights[max(failing) + 1]) if failing else 0.0, list(_own_limits(margins, heights))


def _own_limits(
    margins: Sequence[tuple[Requirement, Array]], heights: Array
) -> Iterator[tuple[Requirement, float | None]]:
    for rule, margin in margins:
        passing = np.flatnonzero(margin >= 0)
        if not len(passing) or passing[-1] == len(heights) - 1:
            yield rule, float(heights[-1]) if len(passing) else None
            continue
        last = passing[-1]
        share = margin[last] / (margin[last] - margin[last + 1]) if np.isfinite(margin[last]) else 0.0
        yield rule, float(heights[last] + share * (heights[last + 1] - heights[last]))
