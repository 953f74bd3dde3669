"""Rows that a record may have or lack without a change of meaning."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption
from inclining.model.record import RecordExperiment
from inclining.model.trial import value_in
from inclining.readers.notation.shifts import STEPS
from inclining.readers.raw import RawTrial
from inclining.readers.tables.remarks import is_denial
from inclining.readers.values.file_units import chosen
from inclining.readers.values.numbers import is_blank, read_number
from inclining.readers.values.units import METRE, TONNE, known_unit

POINTS: Place = ("hydrostatics", "points")

_SIZES = {"draught": METRE, "displacement": TONNE, "volume": known_unit("m³")}
_KEEL_ALONE = 0.02  # of the table's greatest displacement: what the plating may displace at a draught of zero


def even_rows(raw: RawTrial) -> Callable[[Notice], Notice]:
    """Drop a table's rows of zeros, and give a list of changes its starting row.

    Rows are then numbered anew. Return what puts a notice back at the row that it has in the file.
    """
    _drop_denials(raw)
    tables = {POINTS: _without_zeros(raw), STEPS: _with_start(raw)}

    def in_file(notice: Notice) -> Notice:
        rows = tables.get(notice.place[:2])
        if not rows or not notice.place[2:] or not isinstance(row := notice.place[2], int):
            return notice
        return replace(notice, place=(*notice.place[:2], rows[row], *notice.place[3:]))

    return in_file


def _drop_denials(raw: RawTrial) -> None:
    """«Нет» in place of a reason sets nothing aside."""
    for step in _rows(raw, STEPS):
        if is_denial(step.get("set_aside")):
            step.pop("set_aside", None)
        if isinstance(reasons := step.get("set_aside_readings"), dict):
            step["set_aside_readings"] = {name: why for name, why in reasons.items() if not is_denial(why)}


def _without_zeros(raw: RawTrial) -> list[int]:
    sizes = [
        {key: _size(row, key) for key in _SIZES if not is_blank(row.get(key))} for row in _rows(raw, POINTS)
    ]
    greatest = {key: max((row[key] for row in sizes if row.get(key, 0) > 0), default=0) for key in _SIZES}
    keel = {key: 0 if key == "draught" else _KEEL_ALONE * size for key, size in greatest.items()}
    kept = [
        index
        for index, row in enumerate(sizes)
        if not (0 in row.values() and all(0 <= size <= keel[key] for key, size in row.items()))
    ]
    if len(kept) in (0, len(sizes)):
        return []
    _renumber(raw, POINTS, kept)
    raw.notices.append(assumption("notation.zero_rows", POINTS))
    return kept


def _size(row: dict[str, Any], key: str) -> float:
    with suppress(InputError):  # validation reports it
        return read_number(row[key], (), _SIZES[key], bare=_SIZES[key])
    return math.nan


def _with_start(raw: RawTrial) -> list[int]:
    steps = _rows(raw, STEPS)
    if not steps or chosen(raw.data.get("experiment"), RecordExperiment, "readings_are") != "changes":
        return []
    shifts = [steps[0].get("moment"), steps[0].get("total_moment")]
    shifts += moves.values() if isinstance(moves := steps[0].get("moves"), dict) else ()
    readings = steps[0].get("readings")
    has_read = isinstance(readings, list) and not all(map(is_denial, readings))
    if all(map(is_denial, shifts)) and not (steps[0].get("positions") and has_read):
        return []
    rows = [0, *range(len(steps))]
    _renumber(raw, STEPS, rows)
    raw.data["experiment"]["steps"][0] = {"readings": [0.0] * len(raw.units.kinds)}
    return rows


def _rows(raw: RawTrial, place: Place) -> list[dict[str, Any]]:
    rows = value_in(raw.data, place)
    return rows if isinstance(rows, list) and all(isinstance(row, dict) for row in rows) else []


def _renumber(raw: RawTrial, table: Place, rows: Sequence[int]) -> None:
    """Make a table of these of its rows, and move along all that is known of them."""
    section = raw.data[str(table[0])]
    section[table[1]] = [section[table[1]][row] for row in rows]
    new: dict[object, int] = {row: index for index, row in enumerate(rows)}

    def moved(place: Place) -> Place | None:
        if place[:2] != table or not place[2:] or isinstance(place[2], str):
            return place
        return (*table, new[place[2]], *place[3:]) if place[2] in new else None

    raw.cells = {to: cell for place, cell in raw.cells.items() if (to := moved(place)) is not None}
    raw.excused = {to for place in raw.excused if (to := moved(place)) is not None}
    for notices in (raw.faults, raw.notices):
        notices[:] = [replace(one, place=to) for one in notices if (to := moved(one.place)) is not None]
