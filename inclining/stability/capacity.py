"""How much she may carry, and how much solid ballast would cure her: a search on one mass of a condition."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.model.criteria import Requirement
from inclining.model.loading import BallastPlace, Cargo, Loading
from inclining.model.spaces import Damage
from inclining.stability.band import Band
from inclining.stability.condition import at_rest
from inclining.stability.criteria.checks import CriterionChecks
from inclining.stability.criteria.heeling import places_at, room_of
from inclining.stability.criteria.setting import ConditionData, Duty, listed_passengers
from inclining.stability.criteria.verdict import judged_curves, worse_side
from inclining.stability.curves import Curves
from inclining.stability.damage.verdict import work_cases
from inclining.stability.floating import Afloat, float_condition, weighed
from inclining.stability.result import BallastCure, Capacity, DamagePlan, LoadedCondition, Most, State
from inclining.stability.ship import Ship

_BALLAST_SHARES = (0.005, 0.02, 0.05, 0.09, 0.14, 0.2, 0.3, 0.45, 0.65, 1.0)  # of the displacement
_BALLAST_HEIGHT = 0.1  # of the depth, where the file names no place
_MOST_STEPS = 60
_LAST_JUDGED = 50.0
# A condition's own figures are sound in spite of these.
_HARMLESS = ("reserved.provisional", "reserved.not_all_aboard", "reserved.twins")


@dataclass(frozen=True)
class Bound:
    """One thing that may stop her: a criterion or a state, intact or in a case of damage."""

    rule: int | None = None  # its index in the set
    state: State | None = None
    case: str | None = None
    stage: float = 1.0
    lacks_data: bool = False


Margins = dict[Bound, float]
"""The least margin across the band. What has no figure counts as minus infinity."""


def capacity(ship: Ship, duty: Duty, found: LoadedCondition, plan: DamagePlan) -> Capacity:
    """Return the most passengers and `vary` load that meet every criterion, and the ballast that would.

    Nothing is sought for a condition in which a criterion could not be checked.
    """
    checks = list(found.all_checks) if found.state != "sinks" else []
    reserved = any(each.id not in _HARMLESS for each in found.all_reservations)
    if reserved or any(check.outcome == "not checked" for check in checks):
        return Capacity()
    loading, mass = duty.loading, found.weight.displacement
    step = 10.0 ** math.floor(math.log10(mass) - 3)  # t
    search, result = _Search(ship, duty, found.density, plan, _worst_cases(found)), Capacity()
    if duty.passengers and (listed_passengers(loading) or duty.weighed_passengers):
        most = search.most(lambda count: _with_passengers(duty, count), int(duty.passengers), _room(duty))
        result = replace(result, passengers=most)
    if varied := [load.mass for load in loading.loads if load.vary]:
        most = search.most(lambda count: _with_varied(loading, count * step), round(sum(varied) / step))
        result = replace(result, load=replace(most, value=most.value and round(most.value * step, 9)))
    if found.verdict == "fails" or any(check.outcome != "meets" for check in checks):
        depth = ship.geometry.depth if ship.geometry else duty.trial.vessel.depth or 0.0
        under_g = BallastPlace(x=round(found.weight.x_g, 2), z=round(_BALLAST_HEIGHT * depth, 2))
        place = duty.service.ballast or under_g
        counts = [math.ceil(share * mass / step) for share in _BALLAST_SHARES]
        least, tried = search.least(lambda count: _with_ballast(loading, count * step, place), counts)
        result = replace(result, ballast=BallastCure(least and round(least * step, 9), place, tried * step))
    return result


def _worst_cases(found: LoadedCondition) -> list[Damage]:
    """Return the case of damage that is likely to govern, if there is any."""

    def spare(index: int) -> float:
        case = found.damage[index]
        shares = [
            check.margin / (abs(check.limit or 0) or 0.1) for check in case.checks if check.margin is not None
        ]
        return min(shares, default=0.0) - (case.verdict == "fails")

    return [found.damage[min(range(len(found.damage)), key=spare)].case] if found.damage else []


def _room(duty: Duty) -> list[int]:
    """Return how many passengers the listed places hold, to each side and by each formula of crowding."""
    rules = [rule for rule in duty.criteria.moments.values() if isinstance(rule.per_square_metre, float)]
    return [
        int(
            sum(room_of(place, float(rule.per_square_metre or 0)) for place in places_at(duty, side))
            - rule.with_crew * (duty.crew or 0)
        )
        for rule in rules
        for side in (1, -1)
    ]


def _with_passengers(duty: Duty, count: int) -> Loading:
    """They are spread over her decks as they are now."""
    loading, share = duty.loading, count / (duty.passengers or 1.0)
    people = [
        row if row.is_crew else row.model_copy(update={"count": row.count * share}) for row in loading.people
    ]
    loads = [
        load.model_copy(update={"mass": load.mass * share}) if duty.is_passengers(load.name) else load
        for load in loading.loads
    ]
    return loading.model_copy(
        update={"passengers": float(count), "people": tuple(people), "loads": tuple(loads)}
    )


def _with_varied(loading: Loading, mass: float) -> Loading:
    """The rows keep their proportions and their centres; empty ones share alike."""
    masses = [load.mass for load in loading.loads if load.vary]
    loads = (
        load.model_copy(update={"mass": mass * (load.mass / sum(masses) if any(masses) else 1 / len(masses))})
        if load.vary
        else load
        for load in loading.loads
    )
    return loading.model_copy(update={"loads": tuple(loads)})


def _with_ballast(loading: Loading, mass: float, place: BallastPlace) -> Loading:
    return loading.model_copy(update={"loads": (*loading.loads, Cargo(name="-", mass=mass, **dict(place)))})


@dataclass
class _Search:
    """Only the `watched` cases of damage are worked at each step. All are worked on the answer."""

    ship: Ship
    duty: Duty
    density: float
    plan: DamagePlan
    watched: list[Damage]

    def most(self, loading_of: Callable[[int], Loading], start: int, room: Sequence[int] = ()) -> Most:
        """Return the greatest whole number that passes, going out from `start`.

        `room` are numbers at which it may stop with no warning from the margins.
        """
        tried: dict[int, Margins] = {}
        count = start
        for steps in range(10 * _MOST_STEPS):
            tried[count] = self._margins(loading_of(count), self.watched)
            high = min((n for n in tried if not _passes(tried[n])), default=None)
            low = max((n for n in tried if high is None or n < high), default=None)
            if high == 0:
                return self._named(None, tried[0])
            if low is not None and high == low + 1:
                if self._passes_all(loading_of(low)):
                    return self._named(low, tried[high])
                tried, count = {}, low
            else:
                count = _next(tried, low, high, halve=steps % 4 == 3 and len(tried) > 6)
                edges = (n for each in room for n in (each, each + 1) if low is not None and low < n <= count)
                count = min(edges, default=count)
        raise ArithmeticError("the search for the most load does not end")

    def least(self, loading_of: Callable[[int], Loading], counts: Sequence[int]) -> tuple[int | None, int]:
        """Return the least whole number that passes, and the greatest that was tried."""
        low = 0
        for high in counts:
            margins = self._margins(loading_of(high), self.watched)
            if _passes(margins) and self._passes_all(loading_of(high)):
                known = high
                while high - low > max(1, high // 100):
                    middle = (low + high) // 2
                    passes = _passes(self._margins(loading_of(middle), self.watched))
                    low, high = (low, middle) if passes else (middle, high)
                    if high - low <= max(1, high // 100) and not self._passes_all(loading_of(high)):
                        low, high = high, known
                return high, high
            if Bound(state="sinks") in margins or (Bound(state="awash") in margins and high > counts[3]):
                return None, high
            low = high
        return None, low

    def _passes_all(self, loading: Loading) -> bool:
        """Work the other cases of damage too, and watch the first that she fails."""
        others = [case for case in self.plan.cases if case not in self.watched]
        margins = self._margins(loading, others) if others else {}
        failed = next((bound.case for bound, margin in margins.items() if margin < 0), None)
        self.watched += [case for case in others if case.name == failed]
        return _passes(margins)

    def _margins(self, loading: Loading, cases: Sequence[Damage]) -> Margins:
        duty = replace(self.duty, loading=loading)
        afloat = float_condition(self.ship, duty, weighed(self.ship, duty, self.density))
        if afloat is None:
            return {Bound(state="sinks") if self.ship.geometry else Bound(lacks_data=True): -math.inf}
        margins = dict(_of_criteria(afloat.with_twins, afloat.setting, duty.criteria.criteria, Bound()))
        if (state := _state(afloat)) != "afloat":
            margins[Bound(state=state)] = -math.inf
        for worked in work_cases(self.ship, afloat, replace(self.plan, cases=tuple(cases))) if cases else ():
            flooded, name = worked.flooded, worked.flooded.case.name
            for stage in worked.stages:
                band, where = flooded.with_twins(stage.band), Bound(case=name, stage=stage.share)
                margins.update(_of_criteria(band, stage.setting, duty.criteria.damage, where))
            if flooded.state not in ("afloat", "awash", "lolls"):
                margins[Bound(state=flooded.state, case=name)] = -math.inf
        return margins

    def _named(self, value: int | None, beyond: Margins) -> Most:
        """Name what fails just beyond the answer: a criterion rather than a state."""
        bound = min(
            (each for each in beyond if beyond[each] < 0),
            key=lambda each: (each.rule is None, each.lacks_data),
        )
        rules = self.duty.criteria.damage if bound.case else self.duty.criteria.criteria
        return Most(
            value,
            None if bound.rule is None else rules[bound.rule],
            bound.state,
            bound.case,
            bound.lacks_data,
        )


def _state(afloat: Afloat) -> State:
    state, plunge = at_rest(Curves(afloat.with_twins.best[None]))[0], afloat.heeled.plunge
    vanishing = Curves(afloat.band.best[None]).second_crossing.max()
    return "plunges" if state == "afloat" and plunge and plunge <= min(_LAST_JUDGED, vanishing) else state


def _of_criteria(
    band: Band, setting: ConditionData, rules: Sequence[Requirement], where: Bound
) -> Iterator[tuple[Bound, float]]:
    for index, measure in CriterionChecks(
        judged_curves(band, setting, rules)[0], setting, rules
    ).measures.items():
        yield replace(where, rule=index), float(worse_side(measure).min())
        if measure.missing_data:
            yield replace(where, rule=index, lacks_data=True), -math.inf


def _passes(margins: Margins) -> bool:
    return min(margins.values(), default=0.0) >= 0


def _next(tried: dict[int, Margins], low: int | None, high: int | None, halve: bool) -> int:
    """Return where the first margin runs out, by straight lines through the last two trials."""
    floor, top = -1 if low is None else low, 4 * (low or 0) + 1000 if high is None else high
    if len(tried) == 1:
        return (floor + 1) * 3 // 2 + 10 if high is None else top * 3 // 4
    (one, first), (other, second) = sorted(list(tried.items())[-2:], key=lambda each: each[0])
    falling = (
        bound
        for bound in first.keys() & second.keys()
        if np.isfinite(second[bound]) and second[bound] < first[bound]
    )
    roots = [one + (other - one) * first[bound] / (first[bound] - second[bound]) for bound in falling]
    root = min((each for each in roots if low is None or each >= low), default=math.inf)
    if high is not None and (halve or root >= high):
        return (floor + top) // 2 if low is not None else 0
    return min(max(math.floor(min(root, top)), floor + 1), top - 1)
