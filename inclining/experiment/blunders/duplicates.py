"""Loads entered twice: a pasted row, or a tank or the inclining weights listed again as surplus."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from inclining.model.notice import Notice, blunder, note, warning
from inclining.model.result import Solution
from inclining.model.trial import Load, Trial

_INCLINING = re.compile(r"крен|(inclin|heel|test)\w*\W+(weight|ballast|mass)", re.IGNORECASE)
# Our own thresholds.
_SAME_MASS = 0.01  # a copy may be rounded
_NAMED_MASS = 0.15  # and one that is named for the inclining weights may include their pallets
_SAME_PART = 10  # times the next: a place that was guessed from memory
_SAME_PLACE = 0.02  # of the cube root of the displacement: 0.2 m in a ship of 1,000 t


@dataclass(frozen=True)
class _Rows:
    """One row of a table, or several taken together."""

    table: str
    indices: tuple[int, ...]
    loads: tuple[Load, ...]
    mass: float

    @staticmethod
    def of(table: str, loads: Sequence[Load], indices: Sequence[int]) -> "_Rows":
        chosen = tuple(loads[index] for index in indices)
        return _Rows(table, tuple(indices), chosen, math.fsum(load.mass for load in chosen))

    @property
    def name(self) -> str:
        return " ".join(self.loads[0].name.casefold().split())

    def along(self, axis: str) -> list[float]:
        """Return each row's coordinate, or nothing unless all have it."""
        values = [getattr(load, axis) for load in self.loads]
        return [] if None in values else values

    @property
    def phrase(self) -> Notice:
        names = tuple(note("rules.quoted", name=load.name) for load in self.loads)
        numbers = tuple(index + 1 for index in self.indices)
        return note("blunder.rows", names=names, table=note(f"blunder.table.{self.table}"), numbers=numbers)


def duplicate_loads(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield each row that repeats another, with both their names and what that does to the lightship."""
    near = _SAME_PLACE * solution.inclined.displacement ** (1 / 3)
    tables: dict[str, Sequence[Load]] = {"weights": trial.experiment.weights, **trial.loads.tables}
    rows = {
        table: [_Rows.of(table, loads, [n]) for n in range(len(loads))] for table, loads in tables.items()
    }
    sums = {table: list(_sums(table, tables[table])) for table in ("weights", "tanks")}
    weights = rows["weights"] + sums["weights"]
    originals = {"tanks": weights, "surplus": weights + rows["tanks"] + sums["tanks"]}
    said = set()
    for table in ("tanks", "surplus", "missing", "relocated"):
        others = sorted(originals.get(table, []) + rows[table], key=lambda other: other.mass)
        masses = [other.mass for other in others]
        for row in rows[table]:
            low, high = row.mass * (1 - _SAME_MASS), row.mass * (1 + _SAME_MASS)
            alike = others[bisect_left(masses, low) : bisect_right(masses, high)]
            earlier = (other for other in alike if other.table != table or other.indices < row.indices)
            best = max(earlier, key=lambda other: _likeness(row, other, near), default=None)
            if best and (likeness := _likeness(row, best, near)):
                said.add((table, *row.indices))
                yield _notice(row, best, likeness > 1, solution)
    # The weights may also stand there in other pieces, or with another mass.
    named = [n for n, load in enumerate(tables["surplus"]) if _INCLINING.search(load.name)]
    if named and weights and not any(("surplus", n) in said for n in named):
        listed = _Rows.of("surplus", tables["surplus"], named)
        whole = _Rows.of("weights", tables["weights"], range(len(tables["weights"])))
        if math.isclose(listed.mass, whole.mass, rel_tol=_NAMED_MASS):
            yield _notice(listed, whole, True, solution)


def _sums(table: str, loads: Sequence[Load]) -> Iterator[_Rows]:
    """Yield what people add up: a whole table, one side, a pair abreast, and names that begin alike."""
    groups = defaultdict(list)
    for index, load in enumerate(loads):
        side, word = math.copysign(1, load.y or 0.0), load.name.casefold().split()[:1]
        for key in ((), ("side", side), ("abreast", load.x, load.z), ("name", *word)):
            groups[key].append(index)
    for indices in dict.fromkeys(map(tuple, groups.values())):
        if len(indices) > 1:
            yield _Rows.of(table, loads, indices)


def _likeness(row: _Rows, other: _Rows, near: float) -> int:
    """Return 2 if a row is surely a copy of others of its mass, 1 if it may be, and else 0."""
    # A sum's centre is often guessed, but it lies among its parts.
    within = {
        axis: min(parts) - near <= own[0] <= max(parts) + near
        for axis in "xyz"
        if (own := row.along(axis)) and (parts := other.along(axis))
    }
    same_name = row.name == other.name
    if row.table == other.table:
        first, second = row.loads[0], other.loads[0]
        if first.model_dump(exclude={"name"}) != second.model_dump(exclude={"name"}):
            return 0
        return 2 if same_name else int(len(within) == len("xyz"))
    if other.table == "weights" and _INCLINING.search(row.name):
        return 2
    if same_name:  # namesakes on opposite sides are two things
        return 2 if sum(row.along("y")) * sum(other.along("y")) >= 0 else 0
    if len(within) == len("xyz"):
        if all(within.values()):
            return 2
        if other.table == "weights" and len(other.loads) > 1 and within["y"]:
            return int(within["x"] or within["z"])  # they stood on one deck, if not at one station
        (x,), xs = row.along("x"), other.along("x")
        return int(within["y"] and min(xs) - _SAME_PART * near <= x <= max(xs) + _SAME_PART * near)
    return int(all(within.values()) and math.isclose(row.mass, other.mass, rel_tol=_SAME_MASS / 10))


def _notice(copy: _Rows, original: _Rows, sure: bool, solution: Solution) -> Notice:
    light, heights = solution.lightship, copy.along("z")
    effect = note("blunder.twice.moved")
    if copy.table != "relocated":
        sign = -1 if copy.table == "missing" else 1
        effect = note("blunder.twice.mass", mass=sign * copy.mass)
        if light.displacement and light.z_g is not None and heights:
            moment = sum(load.mass * (z - light.z_g) for load, z in zip(copy.loads, heights, strict=True))
            if (without := light.displacement + sign * copy.mass) > 0:
                effect = note(
                    "blunder.twice.mass_and_z_g", mass=sign * copy.mass, z_g=sign * moment / without
                )
    say, place = blunder if sure else warning, ("loads", copy.table, copy.indices[0])
    return say(
        "blunder.load_twice", place, copy=copy.phrase, original=original.phrase, mass=copy.mass, effect=effect
    )
