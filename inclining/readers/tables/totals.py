"""Telling a row of totals from a load, by its label and by its figures."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

_TOLERANCE = 0.005  # of a total of rounded masses
_SAME_PLACE = 0.06  # m: a centre may be rounded to a tenth
_LONGEST_LABEL = 200  # characters

_WORDS = re.compile(r"[^\W\d_]+|∑")
_TOTAL = re.compile(r"итог[ои]?|итогов\w+|подытог|всего|сумма|суммарн\w+|(?:sub)?totals?|sum|altogether|σ|∑")
_WHOLE = re.compile(r"общ(?:ий|ая|ее|ие)|весь|вся|вс[её]|вместе|сумме|целом|overall|combined|all|together")
_MASS = re.compile(r"масс\w?|вес|mass|weights?")
# What a label may add without naming a load of its own.
_GENERAL = re.compile(
    r"груз(?:ы|ов|ам)|(?:излишн|лишн|недостающ|перемещаем|промежуточн)\w+|по|на|судн[уе]|таблице|ведомости|"
    r"разделу|всех|всем|[тmt]|кг|kg|grand|sub|of|the|loads|items|surplus|missing|relocated"
)
_LIGHTSHIP = re.compile(
    r"(?:(?:судно|водоизмещение|масса|вес|судна|d) )*порожн[еёя]м(?: судно)?|"
    r"(?:\w+ )?порожне(?:е|го) судн[оа]|"
    r"light ?(?:ship|weight)(?: (?:weight|mass|displacement|condition|ship))?|lsw|lwt"
)
_SUMS = ("водоизмещение", "дедвейт", "displacement", "deadweight", "dwt")  # as a booklet ends a condition
_MEANS = ("среднее", "mean", "average")


class Label(IntEnum):
    """How surely its words make a row a total."""

    NAME = 0
    WHOLE = 1  # «Общий запас», "All ballast": only the figures can make it one
    LIKELY = 2  # «Люди, всего», "Total station"
    TOTAL = 3  # «Итого», «Общая масса», "Grand total": names no load


def names_lightship(text: str) -> bool:
    """Say whether a row's label is that of the lightship, but for a remark in brackets or after a comma."""
    return bool(
        _LIGHTSHIP.fullmatch(" ".join(_WORDS.findall(re.split("[(,]", text[:_LONGEST_LABEL])[0].lower())))
    )


def label_of(text: str) -> Label:
    """Return what the words of a row's label say of it."""
    words = _WORDS.findall(text[:_LONGEST_LABEL].lower())
    if _TOTAL.fullmatch(joined := "".join(words)) or joined in _MEANS or words[:1] in (["итого"], ["итог"]):
        return Label.TOTAL  # joined, since typists space the letters out
    total, whole, mass = (any(map(kind.fullmatch, words)) for kind in (_TOTAL, _WHOLE, _MASS))
    if not (total or (whole and mass)):
        return Label.WHOLE if whole or joined in _SUMS else Label.NAME
    is_bare = all(any(kind.fullmatch(word) for kind in (_TOTAL, _WHOLE, _MASS, _GENERAL)) for word in words)
    return Label.TOTAL if is_bare else Label.LIKELY


@dataclass(frozen=True)
class LoadRow:
    """A row's mass in tonnes and its x, y and z in metres. What is absent or unreadable is NaN."""

    mass: float
    centre: tuple[float, ...]
    label: Label = Label.NAME
    is_named: bool = True

    @property
    def is_placed(self) -> bool:
        return self.coordinates == len(self.centre)

    @property
    def coordinates(self) -> int:
        """How many are given."""
        return sum(not math.isnan(value) for value in self.centre)


@dataclass(frozen=True)
class Run:
    """Neighbouring rows whose masses add up to that of another."""

    count: int
    same_centre: bool  # in each coordinate that the other gives


class Verdict(Enum):
    """What a row is taken for."""

    LOAD = auto()
    TOTAL = auto()
    WRONG_TOTAL = auto()  # a total by its label, but not the sum of the rows
    TOTAL_BY_SUM = auto()  # its label leaves a doubt, which the figures settle
    UNNAMED_TOTAL = auto()
    DOUBTED_LOAD = auto()  # labelled like a total, and heavy enough for one, but the figures disagree
    UNCLEAR = auto()  # the sum of the rows above under a name of its own, with no centre


class _Ledger:
    """Running sums, in which the last rows that add up to a mass are found by bisection."""

    def __init__(self) -> None:
        self._masses = [0.0]
        self._sums: list[tuple[float, ...]] = [(0.0,) * 6]  # of three moments, then of three coordinates

    def add(self, line: LoadRow) -> None:
        if line.mass > 0:
            centre = [0.0 if math.isnan(value) else value for value in line.centre]
            terms = (*(line.mass * value for value in centre), *centre)
            self._masses.append(self._masses[-1] + line.mass)
            self._sums.append(tuple(a + b for a, b in zip(self._sums[-1], terms, strict=True)))

    def run(self, line: LoadRow) -> Run | None:
        if not line.mass > 0:
            return None
        last, before = len(self._masses) - 1, self._masses[-1] - line.mass
        at = bisect_left(self._masses, before)
        starts = [n for n in (0, at - 1, at) if 0 <= n < last]
        runs = [
            Run(last - n, self._has_centre(n, line))
            for n in starts
            if abs(self._masses[n] - before) <= _TOLERANCE * line.mass
        ]
        return max(runs, key=lambda run: (run.same_centre, run.count), default=None)

    def _has_centre(self, start: int, line: LoadRow) -> bool:
        sums = [a - b for a, b in zip(self._sums[-1], self._sums[start], strict=True)]
        # Besides the true centre, people average the coordinates, or drag the sum across them.
        ways = ((sums[:3], line.mass), (sums[3:], len(self._sums) - 1 - start), (sums[3:], 1))
        return any(
            not any(
                abs(total / by - given) > _SAME_PLACE + _TOLERANCE * abs(given)
                for total, given in zip(totals, line.centre, strict=True)
            )
            for totals, by in ways
        )


def verdicts(lines: Sequence[LoadRow]) -> Iterator[Verdict]:
    """Yield what each row of a table is. A total may stand under its rows or, if labelled, over them."""
    ledger = _Ledger()
    below: list[Run | None] = []
    for line in reversed(lines):
        below.append(ledger.run(line) if line.label else None)
        if line.label < Label.LIKELY:
            ledger.add(line)
    ledger, previous = _Ledger(), math.nan
    most = max((line.coordinates for line in lines), default=0)  # a record may give no positions at all
    for line, under in zip(lines, reversed(below), strict=True):
        if len(lines) == 1 and line.mass > 0 and line.is_placed:
            verdict = Verdict.LOAD  # everything in one row, whatever it is called
        else:
            verdict = _verdict(line, [run for run in (ledger.run(line), under) if run], previous, most)
        if verdict in (Verdict.LOAD, Verdict.DOUBTED_LOAD):
            ledger.add(line)
            previous = line.mass
        yield verdict


def _verdict(line: LoadRow, runs: Sequence[Run], previous: float, most: int) -> Verdict:
    if line.label is Label.TOTAL:
        return Verdict.TOTAL if runs or not line.mass > 0 else Verdict.WRONG_TOTAL
    fewest = 1 if line.label is Label.LIKELY else 2
    if any(run.same_centre and run.count >= fewest for run in runs):
        if line.label:
            return Verdict.TOTAL_BY_SUM
        if not line.is_named:
            return Verdict.UNNAMED_TOTAL
        return Verdict.UNCLEAR if line.coordinates < most else Verdict.LOAD  # which `sums_of_others` doubts
    is_sum = any(run.count > 1 for run in runs)
    if (line.label and is_sum) or (line.label is Label.LIKELY and line.mass > previous):
        return Verdict.DOUBTED_LOAD
    return Verdict.LOAD


def sums_of_others(lines: Iterable[LoadRow]) -> Iterator[tuple[int, int]]:
    """Yield the index of each row with the mass and centre of the two or more above it, and their number."""
    ledger = _Ledger()
    for index, line in enumerate(lines):
        run = ledger.run(line)
        if run and run.count > 1 and run.same_centre:
            yield index, run.count
        else:
            ledger.add(line)
