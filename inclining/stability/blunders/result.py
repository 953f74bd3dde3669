"""Results that no floating ship can have, or that hardly any has."""

import math
from collections.abc import Iterator

from inclining.model.notice import Notice, blunder, warning
from inclining.model.result import Condition, Solution
from inclining.model.trial import Trial

# Our own thresholds.
_LOWEST_G = 0.2  # of the depth
# Of the breadth above the deck, or one depth above it if that is more. Upperworks are seldom taller than
# the ship is wide, and the hull's own mass keeps G below their middle.
_HIGHEST_G = 0.5
_LARGEST_HEEL = 10.0  # degrees
_NOTABLE_FORM = 0.003  # of z_m


def impossibilities(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield what rules the result out, whatever the rule set says."""
    vessel, light = trial.vessel, solution.lightship
    if solution.heel and min(solution.heel.h, solution.h or 0.0) <= 0:
        yield blunder("blunder.h_not_positive", h=min(solution.heel.h, solution.h or 0.0))
    elif heights := [z_g for z_g in (solution.inclined.z_g, light.z_g) if z_g is not None and z_g <= 0]:
        yield blunder("blunder.g_below_keel", z_g=min(heights))
    if _outside(light, trial):
        yield blunder("blunder.g_outside_hull", x_g=light.x_g, y_g=light.y_g or 0.0, midships=vessel.midships)


def result_blunders(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield what is possible but more likely a mistake, and a plain result that the hull's form spoils."""
    z_g, vessel = solution.lightship.z_g, trial.vessel
    if z_g is None or solution.heel is None:
        return
    decks = [row.deck_height for row in trial.survey.freeboards]
    depth = vessel.depth or min(decks, default=2 * solution.surface.draught)
    if z_g > depth + max(depth, _HIGHEST_G * vessel.B):
        yield blunder("blunder.g_far_above_deck", z_g=z_g, depth=depth)
    elif 0 < z_g < _LOWEST_G * depth:
        yield blunder("blunder.g_near_keel", z_g=z_g, depth=depth)
    levers = solution.levers
    if (
        levers
        and solution.h_basis != "levers"
        and levers.z_g - levers.z_g_plain > _NOTABLE_FORM * solution.elements.z_m
    ):
        yield warning("blunder.levers_give_higher_g", gap=levers.z_g - levers.z_g_plain)


def incredible_heel(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield each instrument that shows a heel far beyond a trial's in more than one position."""
    places = solution.heel.positions if solution.heel else ()
    for index, instrument in enumerate(trial.experiment.instruments):
        heels = [math.degrees(math.atan(abs(p.tangents[index] or 0.0))) for p in places if p.used[index]]
        beyond = sum(heel > _LARGEST_HEEL for heel in heels)
        # One wild reading moves one position from the first, or all of them if it is the first.
        if beyond > 1 and (beyond < len(heels) - 1 or max(heels) - min(heels[1:]) > _LARGEST_HEEL):
            place = ("experiment", "instruments", index)
            yield blunder("blunder.heel_incredible", place, name=instrument.name, heel=max(heels))


def _outside(condition: Condition, trial: Trial) -> bool:
    vessel = trial.vessel
    return abs(condition.x_g - vessel.midships) > vessel.L / 2 or abs(condition.y_g or 0.0) > vessel.B / 2
