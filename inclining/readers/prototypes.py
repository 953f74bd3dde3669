"""A user's table of prototype ships, from a CSV file, a workbook or Python rows."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.notice import Notice, note
from inclining.model.particulars import Prototype
from inclining.model.trial import Origin
from inclining.readers.files import read_bytes
from inclining.readers.links import TableFile
from inclining.readers.raw import RawTrial
from inclining.readers.validation import validate

_KEY = "prototypes"
_DENSEST_WATER = 1.03  # t/m³


class _Fleet(Model):
    prototypes: tuple[Prototype, ...]


def read_prototypes(
    path: str | os.PathLike[str], sheet: str | None = None
) -> tuple[tuple[Prototype, ...], Origin]:
    """Return the ships in a file, and where each value stands. Raises `InputError` with all its faults."""
    raw, name = RawTrial(), os.fspath(path)
    try:
        raw.data[_KEY] = TableFile.of(read_bytes(Path(path))).rows(Prototype, (_KEY,), raw, sheet)
    except InputError as error:
        raise InputError(error.faults, name) from error
    return _checked(raw, name)


def prototypes_of(rows: Iterable[Mapping[str, object]]) -> tuple[tuple[Prototype, ...], Origin]:
    """Return the same from rows that are keyed like `Prototype`."""
    return _checked(RawTrial({_KEY: list(rows)}), "")


def _checked(raw: RawTrial, file: str) -> tuple[tuple[Prototype, ...], Origin]:
    ships = validate(_Fleet, raw).prototypes
    raw.faults += _impossible(ships)
    if raw.faults:
        raise InputError(_placed([*raw.faults, *raw.unread_columns()], raw), file, raw.cells)
    return ships, Origin(file, cells=raw.cells, notices=_placed(raw.notices, raw))


def _placed(notices: Iterable[Notice], raw: RawTrial) -> tuple[Notice, ...]:
    """Drop the place of a remark on a whole table that has no sheet: the key means nothing to the user."""
    whole = (_KEY,)
    has_sheet = whole in raw.cells and raw.cells[whole].sheet
    return tuple(replace(one, place=()) if one.place == whole and not has_sheet else one for one in notices)


def _impossible(ships: Sequence[Prototype]) -> Iterator[Notice]:
    """Catch swapped columns, and kilograms. A value already at fault is NaN, and passes both tests."""
    for row, ship in enumerate(ships):
        volume = ship.length * ship.breadth * ship.depth
        if ship.breadth >= ship.length:
            yield note(
                "estimate.too_large.breadth", (_KEY, row, "breadth"), value=ship.breadth, limit=ship.length
            )
        elif ship.mass > _DENSEST_WATER * volume:
            yield note("estimate.prototype_sinks", (_KEY, row, "mass"), mass=ship.mass, volume=volume)
