"""What the program has to say, as data: the words are chosen later, in the reader's language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

Place = tuple[str | int, ...]
"""The path to a value in the trial, rows counted from zero: ``("survey", "freeboards", 2, "port")``."""


class Level(StrEnum):
    """How much a notice matters."""

    NOTE = "note"  # an explanation or advice
    ASSUMPTION = "assumption"  # taken for granted because the file is silent
    WARNING = "warning"  # the data are believed, but the result is less sure
    BLUNDER = "blunder"  # something in the file is probably wrong


@dataclass(frozen=True)
class Notice:
    """One message. `key` is ``topic.name`` in the wording files, and `values` fill its gaps.

    A value is a number, the user's own text, another notice (a phrase), or a tuple of these.
    """

    key: str
    values: Mapping[str, object] = field(default_factory=dict)
    place: Place = ()
    level: Level = Level.NOTE

    @property
    def id(self) -> str:
        """The stable name by which scripts know this message."""
        return self.key.partition(".")[2]


def note(key: str, place: Place = (), /, **values: object) -> Notice:
    """Return an explanation, a phrase for another message, or a fault for `InputError`."""
    return Notice(key, values, place)


def assumption(key: str, place: Place = (), /, **values: object) -> Notice:
    """Return a statement of something taken for granted."""
    return Notice(key, values, place, Level.ASSUMPTION)


def warning(key: str, place: Place = (), /, **values: object) -> Notice:
    """Return a caution about a result from sound data."""
    return Notice(key, values, place, Level.WARNING)


def blunder(key: str, place: Place = (), /, **values: object) -> Notice:
    """Return a suspicion that the file is wrong at `place`."""
    return Notice(key, values, place, Level.BLUNDER)


class Noticed:
    """Sorts the `notices` of a result or a plan by level."""

    notices: tuple[Notice, ...]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Suspected blunders, then cautions."""
        return self.notices_of(Level.BLUNDER) + self.notices_of(Level.WARNING)

    def notices_of(self, level: Level) -> tuple[Notice, ...]:
        return tuple(notice for notice in self.notices if notice.level is level)


@dataclass(frozen=True)
class Cell:
    """Where a value stands in a file. `file` is set only if that is not the trial file itself."""

    file: str | None = None
    sheet: str | None = None
    address: str | None = None  # "C4"
    line: int | None = None  # of a text file, from one


Cells = Mapping[Place, Cell]
"""Where each value came from. A place that is absent takes the cell of its nearest parent."""


def nearest_cell(place: Place, cells: Cells) -> Cell:
    """Return where a value stands, or else the nearest thing that holds it."""
    return next((cells[place[:n]] for n in range(len(place), -1, -1) if place[:n] in cells), Cell())
