"""One loading condition: loaded, floated, heeled and judged."""

from dataclasses import replace

import numpy as np

from inclining.model.criteria import Criteria
from inclining.model.loading import Loading
from inclining.model.notice import Level, assumption, note, warning
from inclining.model.result import Floating
from inclining.model.trial import Trial
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.limiting_kg import find_limiting_kg
from inclining.stability.criteria.reservations import reservations
from inclining.stability.criteria.setting import Duty, lacking
from inclining.stability.criteria.verdict import judge, on_curve
from inclining.stability.curves import CAPSIZED, FINE, GZ, HEELS, Curves, H, at, first_fall
from inclining.stability.damage.verdict import Progress, WorkedCase, judge_case, with_damage, work_cases
from inclining.stability.floating import Afloat, float_condition, weighed
from inclining.stability.icing import ice_notices
from inclining.stability.levers import Heeled, heights
from inclining.stability.result import DamagePlan, Immersions, LoadedCondition, RightingCurve, State
from inclining.stability.ship import Ship
from inclining.stability.tabulated import KNTable, Tabulated, against_shape
from inclining.stability.upright import float_upright, sunk

_LAST_JUDGED = 50.0  # degrees: the criteria need the curve at free trim so far


def assess_condition(
    ship: Ship,
    trial: Trial,
    criteria: Criteria,
    loading: Loading,
    usual_density: float,
    plan: DamagePlan | None = None,
    tick: Progress | None = None,
) -> LoadedCondition:
    """Return a condition's figures and verdict. A ship that sinks or capsizes is a result, not an error.

    She is also worked in the cases of damage of `plan`, with a call of `tick` after each.
    """
    duty = Duty(trial, criteria, loading)
    found = weighed(ship, duty, usual_density)
    if afloat := float_condition(ship, duty, found):
        found = _judged(found, afloat)
        found = _with_table(found, afloat) if trial.hydrostatics.cross_curves else found
        found = _damaged(found, afloat, work_cases(ship, afloat, plan, tick), plan) if plan else found
        found = _with_prescribed(found, afloat)
    else:
        found = sunk(found, duty) if ship.geometry else float_upright(ship, duty, found)
    change = ship.light.result.change if ship.light.result else None
    unsound = [note("stability.reserved.reincline")] if change and change.reincline else []
    unsound += [note("stability.reserved.hull", what=n) for n in ship.notices if n.level is Level.BLUNDER]
    if plan and plan.scope == "not worked":
        unsound.append(note("spaces.reserved.not_worked"))
    return replace(
        found,
        notices=(*found.notices, *ice_notices(duty)),
        reservations=(*found.reservations, *unsound, *reservations(duty, found.checks)),
    )


def _judged(loaded: LoadedCondition, afloat: Afloat) -> LoadedCondition:
    heeled, band, setting = afloat.heeled, afloat.band, afloat.setting
    (state, rest), levers = at_rest(Curves(afloat.actual[None])), _levers(afloat)
    checks, notices = judge(band, setting)
    if (plunge := heeled.plunge) and plunge < (levers.vanishing_angle or CAPSIZED):
        notices.append(warning("stability.trim_held", heel=plunge))
        state = "plunges" if state == "afloat" and plunge <= _LAST_JUDGED else state
    hangs_on_twins = afloat.with_twins is not band and (
        at_rest(Curves(afloat.with_twins.best[None]))[0] != at_rest(Curves(band.best[None]))[0]
        or [check.outcome for check in judge(afloat.with_twins, setting)[0]] != [c.outcome for c in checks]
    )
    return replace(
        loaded,
        state=state,
        surface=Floating(setting.outline.draught, setting.outline.slope * setting.trial.vessel.L),
        list=rest,
        h=heeled.h,
        h_uncertainty=float(band.half_widths[H]),
        levers=levers,
        checks=checks,
        limiting_kg=find_limiting_kg(afloat.with_twins, setting),
        notices=tuple(notices),
        reservations=(note("stability.reserved.twins"),) if hangs_on_twins else (),
    )


def _with_table(found: LoadedCondition, afloat: Afloat) -> LoadedCondition:
    """Return the condition with what must be said of the file's cross curves."""
    heeled, band = afloat.heeled, afloat.band
    if not isinstance(heeled, Tabulated):
        lower = against_shape(KNTable(heeled.trial), found, band.best, band.half_widths)
        return replace(found, reservations=(*found.reservations, *lower))
    # Beyond the table the curve is a lower bound, on which nothing can be said to fail.
    checks = tuple(
        replace(check, outcome="not checked", missing_data=lacking("heels"))
        if check.outcome == "fails"
        and check.span
        and check.span[1] >= heeled.table.last_heel - 1
        and heeled.table.last_heel < _LAST_JUDGED
        else check
        for check in found.checks
    )
    return replace(
        found,
        checks=checks,
        surface=None if heeled.loaded.surface is None else found.surface,
        notices=(*found.notices, *heeled.notices()),
        reservations=(*found.reservations, *heeled.reservations()),
    )


def _damaged(
    loaded: LoadedCondition, afloat: Afloat, cases: list[WorkedCase], plan: DamagePlan
) -> LoadedCondition:
    limit = loaded.limiting_kg and with_damage(loaded.limiting_kg, afloat, cases)
    spared = (assumption("spaces.not_asked_here"),) if plan.cases and not cases else ()
    damage = tuple(judge_case(case, plan) for case in cases)
    return replace(loaded, damage=damage, limiting_kg=limit, notices=(*loaded.notices, *spared))


def _with_prescribed(loaded: LoadedCondition, afloat: Afloat) -> LoadedCondition:
    """Say which free surfaces the criteria added, and make the limiting KG one for her own z_g."""
    prescribed, limit = afloat.setting.prescribed, loaded.limiting_kg
    if not prescribed:
        return loaded
    rise = sum(moment for _, moment in prescribed) / loaded.weight.displacement
    said = assumption(
        "spaces.prescribed", names=tuple(name for names, _ in prescribed for name in names), rise=rise
    )
    if limit and limit.z_g is not None and limit.h is not None:
        limit = replace(limit, z_g=limit.z_g - rise, h=limit.h + rise)
    return replace(loaded, limiting_kg=limit, notices=(*loaded.notices, said))


def at_rest(curves: Curves) -> tuple[State, float | None]:
    """Return how she lies with no moment on her, and her list."""
    heels = curves.equilibrium
    heel = float(heels[0])
    if abs(heel) >= CAPSIZED:
        return "capsizes", None
    if curves.figure(H)[0] < 0:
        return "lolls", heel
    if at(curves.clearance, heels)[0] < 0:
        return "floods", heel
    return "awash" if at(curves.deck, heels)[0] < 0 else "afloat", round(heel, 6) + 0.0


def _levers(afloat: Afloat) -> RightingCurve:
    curves, setting = Curves(afloat.actual[None]), afloat.setting
    reserve = curves.area(0.0, np.minimum(curves.flooding_angle, curves.peak_angle))
    worse = int(reserve[1] < reserve[0] - 1e-9)
    checker, peak_angle = CriterionChecks(curves, setting), curves.peak_angle
    drawn_upon = checker.moments if checker.measures else {}
    moments = {name: each for name, each in drawn_upon.items() if each.working and not each.missing_data}
    steps = {name: moments[name].working for name in setting.criteria.moments if name in moments}
    if checker.rolling and checker.rolling.working:
        steps["roll"] = checker.rolling.working
    return RightingCurve(
        heels=FINE,
        gz=curves.gz[0],
        uncertainty=np.interp(FINE, HEELS, afloat.band.half_widths[GZ]),
        areas=curves.areas[0],
        side=-1 if worse else 1,
        peak_angle=float(peak_angle[worse]),
        peak=float(at(curves.gz, peak_angle)[worse]),
        vanishing_angle=_reached(first_fall(curves.gz, peak_angle)[worse]),
        immersions={side: _immersions(afloat.heeled, curves, n) for n, side in enumerate((1, -1))},
        heeling_curves={name: np.asarray(moments[name].lever) for name in steps if name in moments},
        working={name: tuple(on_curve(step, worse) for step in each) for name, each in steps.items()},
        hull_windage=setting.outline.above_water,
        windage=setting.windage,
    )


def _reached(angle: float) -> float | None:
    return float(angle) if angle < CAPSIZED else None


def _immersions(heeled: Heeled | Tabulated, curves: Curves, curve: int) -> Immersions:
    flooding, opening = _reached(curves.flooding_angle[curve]), None
    if flooding is not None and isinstance(heeled, Heeled) and heeled.openings:
        above = heights(heeled.opening_points, heeled.attitude(heeled.weight[None]))[0]
        levels = [np.interp(curves.side[curve] * flooding, HEELS, height) for height in above.T]
        opening = min(
            zip(heeled.openings, levels, strict=True), key=lambda each: (not each[0].is_unprotected, each[1])
        )[0].name
    return Immersions(_reached(curves.deck_angle[curve]), flooding, opening)
