"""Travels, positions, moments and running totals, to each step's travels or its own moment."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from inclining.model.notice import Notice, Place, assumption, note
from inclining.model.record import RecordExperiment, RecordStep
from inclining.model.trial import Weight
from inclining.readers.values.text import excerpt, fold

STEPS: Place = ("experiment", "steps")

_AGREE = 0.01  # share by which rounding may part two statements of one shift
_NAMES_LISTED = 12


def shifts_of(
    experiment: RecordExperiment, said: list[Notice]
) -> tuple[tuple[Weight, ...], list[dict[str, object]]]:
    """Return the weights, and what to change in each step so that it has `moves` or a `moment`.

    A weight with no y takes it from the first step's positions. Faults are added to `said`.
    """
    first = {fold(name): y for step in experiment.steps[:1] for name, y in step.positions.items()}
    weights = tuple(
        weight.model_copy(update={"y": first[fold(weight.name)]})
        if weight.y is None and fold(weight.name) in first
        else weight
        for weight in experiment.weights
    )
    deck = _Deck({fold(weight.name): weight for weight in weights}, said)
    return weights, [deck.shift(step, (*STEPS, index)) for index, step in enumerate(experiment.steps)]


@dataclass
class _Deck:
    """Follows the weights from step to step. NaN stands for what a fault has made unknown."""

    weights: Mapping[str, Weight]
    said: list[Notice]
    travelled: dict[str, float] = field(default_factory=dict)  # since the start, by the steps that name them
    total: float = 0.0  # the moment since the start
    datum: float = 0.0  # the moment that the file gives at the start
    largest: float = 0.0  # of a shift so far
    is_lost: bool = False  # a moment alone has moved weights that nobody named

    def shift(self, step: RecordStep, place: Place) -> dict[str, object]:
        stated = self._stated(step, place)
        moves = {**step.moves, **self._to_positions(step, place)}
        moment = math.fsum(self._mass(name) * travel for name, travel in moves.items())
        for name, travel in moves.items():
            self.travelled[fold(name)] = self.travelled.get(fold(name), 0.0) + travel
        update: dict[str, object] = {}
        if self.is_lost and set(map(fold, step.positions)) - set(map(fold, step.moves)):
            moment, update = self._regained(step, place, stated)
        elif step.moves or step.positions:
            update = {"moves": moves or None, "moment": None}
            if stated is not None and self._differ(moment, stated, step):
                key = "moment" if step.moment is not None else "total_moment"
                before = 0.0 if step.moment is not None else self.datum + self.total
                self._refuse(
                    "moves_against_moment", (*place, key), moves=before + moment, stated=before + stated
                )
                moment = math.nan
        elif stated is not None:
            moment, update = stated, {"moment": stated if place[-1] else None}
            self.is_lost = self.is_lost or bool(stated)
        self.total += moment
        self.largest = max(self.largest, abs(moment))
        return update

    def _stated(self, step: RecordStep, place: Place) -> float | None:
        """Return the step's own moment, if it gives that or the total."""
        if not place[-1]:
            return self._start(step, place)
        if step.total_moment is None:
            return step.moment
        change = _difference(step.total_moment, self.datum + self.total)
        if step.moment is not None and self._differ(step.moment, change, step):
            total = self.datum + self.total + step.moment
            self._refuse(
                "moment_against_total", (*place, "total_moment"), total=total, stated=step.total_moment
            )
            return math.nan
        return change if step.moment is None else step.moment

    def _start(self, step: RecordStep, place: Place) -> float | None:
        """The weights may stand off the centreline at the first reading: moments then count from there."""
        key = "moment" if step.total_moment is None else "total_moment"
        if (given := getattr(step, key)) is None:
            return None
        if abs(given) > 0:
            self.datum = given
            self.said.append(assumption("notation.moments_from_first", (*place, key), moment=given))
        return 0.0

    def _to_positions(self, step: RecordStep, place: Place) -> dict[str, float]:
        """Return the travel of each weight that has a new position and no travel of its own."""
        given = {fold(name): travel for name, travel in step.moves.items()}
        moves = {}
        for name, y in step.positions.items():
            key, here = fold(name), (*place, "positions", name)
            if key not in self.weights:
                moves[name] = math.nan  # the check of names will speak of it
            elif (start := self.weights[key].y) is None:
                if not math.isnan(self.travelled.get(key, 0.0)):
                    self._refuse("no_first_position", here, name=excerpt(name))
                moves[name] = math.nan
            else:
                travel = _difference(y, before := start + self.travelled.get(key, 0.0))
                values = {"name": excerpt(name), "start": before, "end": y}
                if not place[-1] and abs(travel) > 0:
                    self._refuse("two_first_positions", here, **values)
                    self.travelled[key] = self.total = math.nan
                elif key not in given:
                    moves |= {name: travel} if travel else {}
                elif not self.is_lost and abs(travel - given[key]) > _AGREE * max(abs(travel), abs(y)):
                    self._refuse("move_against_position", here, travel=given[key], **values)
                    moves[next(other for other in step.moves if fold(other) == key)] = math.nan
        return moves

    def _regained(
        self, step: RecordStep, place: Place, stated: float | None
    ) -> tuple[float, dict[str, object]]:
        """Return the moment of positions that follow a bare moment: it takes those of all the weights."""
        ys = {fold(name): y for name, y in step.positions.items()}
        unnamed = [weight.name for key, weight in self.weights.items() if key not in ys]
        if unnamed or ys.keys() - self.weights.keys():
            if stated is None or not unnamed:
                names = tuple(map(excerpt, unnamed or [weight.name for weight in self.weights.values()]))
                self._refuse("positions_after_moment", (*place, "positions"), names=names[:_NAMES_LISTED])
            moment = math.nan if stated is None else stated
        else:
            self.is_lost = False
            self.travelled = {
                key: math.nan if weight.y is None else ys[key] - weight.y
                for key, weight in self.weights.items()
            }
            total = math.fsum(self.weights[key].mass * travel for key, travel in self.travelled.items())
            moment = _difference(total, self.total)
            if stated is not None and self._differ(moment, stated, step):
                self._refuse("moves_against_moment", (*place, "positions"), moves=moment, stated=stated)
        return moment, {"moves": None, "moment": moment}

    def _mass(self, name: str) -> float:
        return self.weights[fold(name)].mass if fold(name) in self.weights else math.nan

    def _differ(self, one: float, other: float, step: RecordStep) -> bool:
        """A total carries the rounding of every shift before it."""
        scale = max(
            abs(one),
            abs(other),
            0.0 if step.total_moment is None else max(self.largest, abs(self.total), abs(self.datum)),
        )
        return abs(one - other) > _AGREE * scale

    def _refuse(self, key: str, place: Place, **values: object) -> None:
        self.said.append(note(f"notation.{key}", place, **values))


def _difference(end: float, start: float) -> float:
    """Return end − start without the residue of binary arithmetic, so that what stays put has not moved."""
    return 0.0 if math.isclose(end, start) else float(f"{end - start:.12g}")
