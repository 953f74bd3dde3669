"""Which requirements bind a ship, and the value, the limit and the margin of each on every curve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from inclining.model.criteria import Requirement, parts_of_term
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Array
from inclining.model.rule_set import Clause
from inclining.model.trial import Trial
from inclining.stability.criteria.heeling import Heeling, heeling
from inclining.stability.criteria.measures import Measuring
from inclining.stability.criteria.quantities import TermReader, Value
from inclining.stability.criteria.roll import Rolling, rolling
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import ConditionData, carries_passengers
from inclining.stability.curves import CAPSIZED, GZ, Z_G, Curves, Diagram, Levers

_LOST = -1e-9  # the most that a margin can be where she capsizes


def default_criteria(trial: Trial) -> tuple[str, Notice]:
    """Return the name of the set for a vessel, and the reason."""
    service = trial.service
    if service and service.criteria:
        return service.criteria, note("criteria.chosen.in_file")
    if service and service.navigation_area:
        return "maritime", note("criteria.chosen.at_sea")
    if carries_passengers(trial):
        return "inland-passenger", note("criteria.chosen.passenger")
    return "maritime", note("criteria.chosen.other")


@dataclass(frozen=True, eq=False)
class Measure:
    """One requirement on each curve. With `missing_data`, the value is the best that they could give."""

    rule: Requirement
    value: Array
    limit: Array  # NaN if it is not known
    margin: Array  # positive if it is met
    capsizes: NDArray[np.bool_]  # she finds no rest under the moments, so the value means nothing
    relaxed: NDArray[np.bool_]
    start: Array
    end: Array
    reach: Array  # of a permissible dynamic moment
    applies: NDArray[np.bool_]
    missing_data: tuple[Notice, ...]
    unsure: tuple[Notice, ...]  # data without which a failure is not certain
    working: tuple[Notice, ...]
    clauses: tuple[Clause, ...]  # the formulas and tables that it drew upon


class CriterionChecks:
    """Measures the curves of one condition, intact or damaged. What criteria share is worked out once.

    `rules` are the intact criteria of the setting's set, unless others are given.
    """

    def __init__(
        self, curves: Curves, setting: ConditionData, rules: Sequence[Requirement] | None = None
    ) -> None:
        self._curves, self._setting = curves, setting
        self._rules = setting.criteria.criteria if rules is None else rules
        self._measures: dict[int, Measure | None] = {}
        self._residuals: dict[tuple[str, ...], Diagram] = {(): curves}
        self.moments: dict[str, Heeling] = {}  # those drawn upon so far
        self.rolling: Rolling | None = None

    @cached_property
    def measures(self) -> Mapping[int, Measure]:
        """The requirements that bind her or may, on some curve, by their index."""
        return {n: found for n in range(len(self._rules)) if (found := self._measure(n))}

    def notices(self) -> Iterator[Notice]:
        """Yield what was assumed for the first row, and what was allowed for any."""
        for measure in self.measures.values():
            relaxed = measure.rule.relaxed
            if relaxed and (measure.relaxed & (measure.margin >= 0)).any():
                ratio = next((each.above.get("B/depth") for each in relaxed.when), None)
                key = "criteria.broad" if ratio and measure.rule.id == "peak_angle" else "criteria.relaxed"
                yield warning(key, ratio=ratio, limit=relaxed.limit, name=measure.rule.id)
        for moment in self.moments.values():
            yield from moment.notices
            if moment.unsure:
                yield assumption("criteria.taken_at_worst", lacks=moment.unsure)
        yield from self.rolling.notices if self.rolling else ()

    def under(self, names: Sequence[str]) -> Diagram:
        """Return what the named moments leave of the righting levers."""
        key = tuple(names)
        if key not in self._residuals:
            for name in key:
                if name not in self.moments:
                    rule = self._setting.criteria.moments[name]
                    self.moments[name] = heeling(rule, self._curves, self._setting)
            self._residuals[key] = Levers(self._curves.gz - sum(self.moments[name].lever for name in key))
        return self._residuals[key]

    def _roll(self) -> Rolling:
        if self.rolling is None:
            assert self._setting.criteria.roll is not None
            self.rolling = rolling(self._setting.criteria.roll, self._curves, self._setting)
        return self.rolling

    @cached_property
    def _after_loss(self) -> "CriterionChecks":
        """The same ships, once the load has fallen from the hook."""
        loss, rows = self._setting.loss, self._curves.rows
        if loss is None:
            return self
        before, after = loss
        changes = rows - before
        changes[:, GZ] *= self._setting.loss_scale
        changes[:, Z_G] *= self._setting.loss_scale
        return CriterionChecks(Curves(after + changes), self._setting, ())

    def _by_id(self, name: str) -> Iterator[Measure]:
        measures = (self._measure(n) for n, rule in enumerate(self._rules) if rule.id == name)
        return filter(None, measures)

    def _quantity(self, name: str) -> Value:
        if name.startswith("relaxed "):
            return np.asarray(sum(1.0 * each.relaxed for each in self._by_id(name.removeprefix("relaxed "))))
        return TermReader(self._curves, self._setting).quantity(name)

    def _measure(self, index: int) -> Measure | None:
        if index not in self._measures:
            rule, found = self._rules[index], None
            if scope := binding(rule, self._setting, self._quantity):
                found = self._under_moments(rule, rule.moments)
                if rule.or_moments:
                    found = _worse(found, self._under_moments(rule, rule.or_moments))
                found = replace(
                    found,
                    applies=found.applies & scope.applies,
                    unsure=_once((*scope.unsure, *found.unsure)),
                    missing_data=_once(found.missing_data),
                )
            self._measures[index] = found
        return self._measures[index]

    def _under_moments(self, rule: Requirement, names: Sequence[str]) -> Measure:
        ship, setting = self._after_loss if rule.after_loss else self, self._setting
        made = Measuring(rule, names, ship._curves, setting, ship.under, ship._roll, self._curves)
        value = made.value()
        limit, relaxed = self._limit(made, value)
        margin = np.nan_to_num(_margin(rule, value, limit), nan=CAPSIZED)
        capsizes = np.abs(made.equilibrium) >= CAPSIZED if made.rests else np.zeros(len(value), dtype=bool)
        moments = [ship.moments[name] for name in made.moments]
        parts: list[Heeling | Rolling] = [*moments, *([made.rolling] if made.rolling else [])]
        clauses: list[Clause] = [setting.criteria.moments[name] for name in made.moments]
        clauses += [setting.criteria.roll] if made.rolling and setting.criteria.roll else []
        return Measure(
            rule,
            value,
            limit,
            np.where(capsizes, np.minimum(margin, _LOST), margin),
            capsizes,
            relaxed,
            made.start,
            made.end,
            made.end if made.reach is None else made.reach,
            np.ones(len(value), dtype=bool),
            (*(datum for part in parts for datum in part.missing_data), *made.missing_data),
            tuple(datum for moment in moments for datum in moment.unsure),
            tuple(made.working),
            (*clauses, *made.tables, *(table for part in parts for table in part.tables)),
        )

    def _limit(self, made: Measuring, value: Array) -> tuple[Array, NDArray[np.bool_]]:
        """Return the limit, and where it is the relaxed one."""
        rule, relaxed = made.rule, np.zeros(len(value), dtype=bool)
        if made.permissible is not None:
            return made.permissible, relaxed
        limit = usual = made.strictest(rule.limit, least=rule.sense == "max")
        leant_on: list[Notice] = []
        if rule.less:
            tables, ids = self._setting.criteria.tables, {each.id for each in self._rules}
            for table in filter(None, (tables.get(parts_of_term(term)[1]) for term in rule.less)):
                if table.by in ids:  # where that criterion does not apply, its value earns nothing
                    other = next(self._by_id(table.by), None)
                    made.known[table.by] = other.value if other else -np.inf
                    leant_on += other.missing_data if other else ()
            limit = usual - np.floor(made.product(rule.less) + 0.5)
        if rule.relaxed and not (scope := binding(rule.relaxed, self._setting, self._quantity)).unsure:
            relaxed = scope.applies & (_margin(rule, value, limit) < 0)
            limit = np.where(relaxed, rule.relaxed.limit, limit)
        if ((_margin(rule, value, usual) < 0) & ~relaxed).any():
            made.missing_data += leant_on
        return limit, relaxed


def _margin(rule: Requirement, value: Array, limit: Array) -> Array:
    return value - limit if rule.sense == "min" else limit - value


def _worse(one: Measure, other: Measure) -> Measure:
    """Return, on each curve, whichever of two measures of one requirement leaves less margin."""
    parts = {}
    for field in fields(Measure)[1:]:
        first, second = getattr(one, field.name), getattr(other, field.name)
        is_listed = isinstance(first, tuple)
        parts[field.name] = (
            first + second if is_listed else np.where(other.margin < one.margin, second, first)
        )
    return replace(one, **parts)


def _once(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple({notice.key: notice for notice in notices}.values())
