"""Results that no floating ship can have, or that hardly any has."""

import math
from collections.abc import Iterator
from statistics import median

from inclining.hydrostatics.given import AT_WATERLINE
from inclining.model.notice import Notice, blunder, warning
from inclining.model.partial import has_free_origin
from inclining.model.result import Heel, Lightship, Rolling, Solution
from inclining.model.trial import Experiment, Trial

# Our own thresholds.
_LOWEST_G = 0.2  # of the depth
# Of the breadth above the deck, or one depth above it if that is more. Upperworks are seldom taller than
# the ship is wide, and the hull's own mass keeps G below their middle.
_HIGHEST_G = 0.5
_LARGEST_HEEL = 10.0  # degrees
_LARGEST_HEEL_OF_A_BOAT = 25.0  # weighed craft and models are heeled much further than ships
_SAME_DISPLACEMENT = 0.02
_SAME_PERIOD = 0.07
_ROLL_COEFFICIENTS = (0.5, 1.4)  # about 0.8 is usual; half of that is half-rolls counted as whole
_NOTABLE_FORM = 0.003  # of z_m


def impossibilities(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield what rules the result out, whatever the rule set says."""
    vessel, light = trial.vessel, solution.lightship
    if solution.heel and 0 < solution.heel.h <= solution.reduction:
        yield blunder("blunder.error_exceeds_h", h=solution.heel.h, error=solution.reduction)
    elif solution.heel and min(solution.heel.h, solution.h or 0.0) <= 0:
        yield blunder("blunder.h_not_positive", h=min(solution.heel.h, solution.h or 0.0))
    elif heights := [z_g for z_g in (solution.inclined.z_g, light.z_g) if z_g is not None and z_g <= 0]:
        yield blunder("blunder.g_below_keel", z_g=min(heights))
    if _outside(light, trial):
        x_g, midships = (vessel.file_x(x) for x in (light.x_g or vessel.midships, vessel.midships))
        yield blunder("blunder.g_outside_hull", x_g=x_g, y_g=light.y_g or 0.0, midships=midships)


def result_blunders(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield what is possible but more likely a mistake, and a plain result that the hull's form spoils."""
    vessel, hull, levers = trial.vessel, solution.buoyancy, solution.levers
    z_g = solution.inclined.z_g if solution.lightship.z_g is None else solution.lightship.z_g
    decks = [row.deck_height for row in trial.survey.freeboards]
    depth = vessel.depth or min(decks, default=2 * solution.surface.draught if solution.surface else None)
    if z_g is None or depth is None:
        return
    if z_g > depth + max(depth, _HIGHEST_G * (vessel.breadth or math.inf)):
        yield blunder("blunder.g_far_above_deck", z_g=z_g, depth=depth)
    elif 0 < z_g < _LOWEST_G * depth:
        yield blunder("blunder.g_near_keel", z_g=z_g, depth=depth)
    gap = levers.z_g - levers.z_g_plain if levers and not solution.form_correction else 0.0
    if gap > _NOTABLE_FORM * (hull.z_m or 0.0):
        yield warning("blunder.levers_give_higher_g", gap=gap)


def sources_disagree(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Say that a displacement given for the waterline was passed over for the hull's, and how they differ."""
    given, conditions = trial.hydrostatics.at_waterline, trial.conditions
    if given and solution.surveyed and conditions and conditions.water_density:
        found = conditions.water_density * solution.surveyed.volume
        say = warning if math.isclose(found, given.displacement, rel_tol=_SAME_DISPLACEMENT) else blunder
        yield say("partial.given_not_used", AT_WATERLINE, given=given.displacement, found=found)


def roll_warnings(trial: Trial, rolling: Rolling | None) -> Iterator[Notice]:
    """Yield a series that differs from the rest, or else a period that no hull of this h and B has."""
    if rolling is None:
        return
    usual = median(rolling.periods)
    odd = [n for n, period in enumerate(rolling.periods) if abs(period - usual) > _SAME_PERIOD * usual]
    for index in odd[:1] if len(rolling.periods) == 2 else odd:
        others = median(period for n, period in enumerate(rolling.periods) if n != index)
        yield warning(
            "blunder.roll_differs", ("roll", "series", index), period=rolling.periods[index], usual=others
        )
    if (
        not odd
        and rolling.coefficient
        and not _ROLL_COEFFICIENTS[0] < rolling.coefficient < _ROLL_COEFFICIENTS[1]
    ):
        yield warning(
            "blunder.roll_period", ("roll", "series", 0), period=usual, **dict(trial.roll.series[0])
        )


def large_heel(solution: Solution) -> Iterator[Notice]:
    """Yield a warning if the heel is beyond that at which the metacentre can be taken as fixed."""
    heel = math.degrees(math.atan(solution.heel.largest_tangent)) if solution.heel else 0.0
    if solution.hull is None and heel > _LARGEST_HEEL:
        yield warning("partial.large_heel", ("experiment", "steps"), heel=heel)


def incredible_heel(experiment: Experiment, heel: Heel | None, has_hull: bool) -> Iterator[Notice]:
    """Yield each instrument that shows a heel far beyond a trial's in more than one position."""
    places, largest = heel.positions if heel else (), _LARGEST_HEEL if has_hull else _LARGEST_HEEL_OF_A_BOAT
    for index, instrument in enumerate(experiment.instruments):
        heels = [math.degrees(math.atan(abs(p.tangents[index] or 0.0))) for p in places if p.used[index]]
        beyond = sum(angle > largest for angle in heels)
        # One wild reading moves one position from the first, or all of them if it is the first.
        if beyond > 1 and (beyond < len(heels) - 1 or max(heels) - min(heels[1:]) > largest):
            place = ("experiment", "instruments", index)
            yield blunder("blunder.heel_incredible", place, name=instrument.name, heel=max(heels))


def _outside(light: Lightship, trial: Trial) -> bool:
    vessel = trial.vessel
    along = 0.0 if light.x_g is None else abs(light.x_g - vessel.midships) / (vessel.length or math.inf)
    return (
        along > (1.0 if has_free_origin(trial) else 0.5)
        or abs(light.y_g or 0.0) > (vessel.breadth or math.inf) / 2
    )
