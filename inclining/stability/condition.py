"""One loading condition: loaded, floated, heeled and judged."""

import math
from dataclasses import astuple, replace

import numpy as np

from inclining.experiment.centre_of_gravity import free_surface_moment
from inclining.model.criteria import Criteria
from inclining.model.loading import Loading
from inclining.model.notice import warning
from inclining.model.result import Floating
from inclining.model.trial import Trial
from inclining.stability.band import Band
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.heeling import ConditionData
from inclining.stability.criteria.limiting_kg import find_limiting_kg
from inclining.stability.criteria.verdict import judge
from inclining.stability.curves import CAPSIZED, FINE, GZ, HEELS, Curves, H, at, first_fall
from inclining.stability.levers import Heeled, heights
from inclining.stability.lightship import with_loads
from inclining.stability.result import LoadedCondition, LoadedWeight, RightingCurve, State
from inclining.stability.ship import Ship
from inclining.stability.upright import float_upright, sunk

_LAST_JUDGED = 50.0  # degrees: the criteria need the curve at free trim so far


def assess_condition(
    ship: Ship, trial: Trial, criteria: Criteria, loading: Loading, usual_density: float
) -> LoadedCondition:
    """Return a condition's figures and verdict. A ship that sinks or capsizes is a result, not an error."""
    weight = with_loads(np.array([astuple(ship.light.weight)]), loading)[0]
    density, geometry = loading.water_density or usual_density, ship.geometry
    free_surface = math.fsum(map(free_surface_moment, loading.tanks))
    loaded = LoadedCondition(loading, density, LoadedWeight(*weight.tolist()), free_surface)
    if geometry is None:
        return float_upright(ship, trial, criteria, loaded)
    heeled = Heeled.of(trial, geometry, weight, density, free_surface)
    if heeled is None:
        return sunk(loaded, trial, criteria)
    draught, slope = heeled.plane
    band = Band.of(ship, heeled)
    setting = ConditionData(trial, loading, density, geometry, draught, slope)
    curves = Curves(band.best[None])
    checker = CriterionChecks(criteria, curves, setting)
    (state, rest), levers = _at_rest(curves), _levers(heeled, band, curves, checker)
    checks, notices = judge(criteria, band, setting)
    if (plunge := heeled.plunge) and plunge < (levers.vanishing_angle or CAPSIZED):
        notices.append(warning("stability.trim_held", heel=plunge))
        state = "plunges" if state == "afloat" and plunge <= _LAST_JUDGED else state
    return replace(
        loaded,
        state=state,
        surface=Floating(draught, slope * trial.vessel.L),
        list=rest,
        h=heeled.h,
        h_uncertainty=float(band.half_widths[H]),
        levers=levers,
        checks=checks,
        limiting_kg=find_limiting_kg(criteria, heeled, band, setting),
        notices=tuple(notices),
    )


def _at_rest(curves: Curves) -> tuple[State, float | None]:
    """Return how she lies with no moment on her, and her list."""
    heels = curves.heel_under(0.0)
    heel = float(heels[0])
    if abs(heel) >= CAPSIZED:
        return "capsizes", None
    if curves.figure(H)[0] < 0:
        return "lolls", heel
    if at(curves.openings, heels)[0] < 0:
        return "floods", heel
    return "awash" if at(curves.deck, heels)[0] < 0 else "afloat", round(heel, 6) + 0.0


def _levers(heeled: Heeled, band: Band, curves: Curves, checker: CriterionChecks) -> RightingCurve:
    reserve = curves.area(0.0, np.minimum(curves.flooding_angle, curves.peak_angle))
    worse = int(reserve[1] < reserve[0] - 1e-9)
    peak_angle = curves.peak_angle
    moments, weather = checker.moments, checker.weather
    heeling = {name: moment.lever for name, moment in moments.items() if not moment.missing_data}
    if weather and not weather.wind_missing:
        heeling |= {"steady": weather.steady, "gust": weather.gust}
    working = {name: value for moment in moments.values() for name, value in moment.working.items()}
    working |= weather.working if weather else {}
    flooding = _reached(curves.flooding_angle.min())
    return RightingCurve(
        heels=FINE,
        gz=curves.gz[0],
        uncertainty=np.interp(FINE, HEELS, band.half_widths[GZ]),
        areas=curves.areas[0],
        side=-1 if worse else 1,
        peak_angle=float(peak_angle[worse]),
        peak=float(at(curves.gz, peak_angle)[worse]),
        vanishing_angle=_reached(first_fall(curves.gz, peak_angle)[worse]),
        deck_angle=_reached(curves.deck_angle.min()),
        flooding_angle=flooding,
        opening=None if flooding is None else _first_under(heeled, curves),
        heeling={name: float(lever[worse]) for name, lever in heeling.items() if lever[worse]},
        working={name: float(np.broadcast_to(value, 2)[worse]) for name, value in working.items()},
    )


def _reached(angle: float) -> float | None:
    return float(angle) if angle < CAPSIZED else None


def _first_under(heeled: Heeled, curves: Curves) -> str:
    side = curves.flooding_angle.argmin()
    heel = curves.side[side] * curves.flooding_angle[side]
    above = heights(heeled.openings, heeled.attitude(heeled.weight[None]))[0]
    lowest = np.argmin([np.interp(heel, HEELS, height) for height in above.T])
    return heeled.trial.hull.openings[lowest].name
