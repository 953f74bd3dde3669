"""The records of a log: its text, its header and its columns."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Array
from inclining.readers.grids.cells import is_spreadsheet
from inclining.readers.limits import MEGABYTE
from inclining.readers.log.angles import (
    AngleUnit,
    LogColumn,
    angle_column,
    devices_in,
    in_degrees,
    is_unit_alone,
    signs_in,
    unit_in,
)
from inclining.readers.log.times import CLOCK, COUNTER, SECONDS, TIME, in_order, spread, times_of
from inclining.readers.values.text import decode, excerpt

LOG_BYTES = 60 * MEGABYTE  # three hours of five columns at 100 Hz
_MOST_COLUMNS = 100
_SAMPLED = 200  # lines, from all over the file

_NUMBER = re.compile(r"[-−+]?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:[eE][-+]?\d+)? ?°?")
_STATED_UNIT = re.compile(
    r"^\W*(?:angle )?(?:units?|единиц\w*(?: измерения)?)[^\w°%]+([^,;\t]+(?:,\d[^,;\t]*)?)", re.I
)


@dataclass(frozen=True, eq=False)
class Log:
    seconds: Array  # from the first record, never falling
    columns: tuple[LogColumn, ...]
    notices: tuple[Notice, ...]

    def trace(self, column: int, unit: AngleUnit) -> tuple[Array, Array]:
        """Return the times and the degrees of a column, without its gaps. 359° is −1°."""
        values = self.columns[column].values
        known = np.isfinite(values)
        degrees = np.unwrap(in_degrees(values[known], unit), period=360)
        return self.seconds[known], degrees - 360 * np.round(np.median(degrees) / 360)


def read_log(data: bytes) -> Log:
    """Return the times and every other column of numbers. Raises `InputError`."""
    if is_spreadsheet(data):
        raise InputError([note("log.workbook")])
    if len(data) > LOG_BYTES:
        raise InputError([note("log.too_large", limit=LOG_BYTES // MEGABYTE)])
    text, notices = _text(data)
    lines = [line for line in text.split("\n") if line.strip()]
    sample = lines[len(lines) // 2 :: max(1, len(lines) // _SAMPLED)]
    separator = max(";\t|, ", key=lambda candidate: _share_read(sample, candidate))
    patterns = Counter(map(_pattern, _split(sample, separator)))
    usual = next((kinds for kinds, _ in patterns.most_common() if len(kinds.replace(" ", "")) > 1), None)
    if usual is None:
        raise InputError([note("log.no_table")])
    rows = list(_split(lines, separator))
    first = next(n for n, row in enumerate(rows) if _is_record(row, usual))
    width = max(len(usual), Counter(map(len, _split(sample, separator))).most_common(1)[0][0])
    names = _names(rows[:first], len(usual), width, separator)
    cells = list(zip_longest(*(row[:width] for row in rows[first:]), fillvalue=""))
    columns = {n: _numbers(cells[n]) for n, kind in enumerate(usual) if kind == "n"}
    labels = _devices(names, cells, usual, columns, notices)
    clock, seconds = times_of(usual, names, cells, columns, notices)
    order = in_order(seconds, notices, is_mixed=labels is not None)
    stated = next((unit[1] for line in lines[:first] if (unit := _STATED_UNIT.match(line))), "")
    for n, values in columns.items():
        if n != clock and (count := sum(bool(cells[n][at]) for at in order[np.isnan(values[order])])):
            notices.append(assumption("log.cells_ignored", column=names[n], count=count))
    measured = {
        n: angle_column(names[n], values, stated + " °" * cells[n][0].endswith("°"))
        for n, values in columns.items()
        if n != clock and not TIME.search(names[n]) and not COUNTER.match(names[n])
    }
    _sign(measured, names, {n: words for n, words in enumerate(cells) if n not in (clock, *columns)}, notices)
    found = [replace(column, values=column.values[order]) for column in measured.values()]
    if labels is not None:
        found = [
            replace(
                one,
                name=f"{one.name}: {excerpt(device)}",
                values=np.where(labels[order] == device, one.values, np.nan),
            )
            for one in found
            for device, count in Counter(filter(None, labels.tolist())).items()
            if count > 1
        ]
    if not (found := [column for column in found if np.isfinite(column.values).any()]):
        raise InputError([note("log.no_table")])
    return Log(spread(seconds[order] - seconds[order[0]]), tuple(found), tuple(notices))


def _text(data: bytes) -> tuple[str, list[Notice]]:
    """A logger that loses its power leaves runs of zero bytes. UTF-16 has single ones throughout."""
    if b"\0\0\0\0" not in data:
        return decode(data)
    kept = re.sub(rb"(?:\0\0){2,}", b"", data)
    if 4 * kept.count(0) < len(kept):
        kept = re.sub(rb"[^\n\0]*\0+", b"\n", data)  # with the record that was cut short
    text, notices = decode(kept)
    return text, [*notices, assumption("log.zero_bytes")]


def _devices(
    names: Sequence[str],
    cells: Sequence[Sequence[str]],
    kinds: str,
    columns: dict[int, Array],
    said: list[Notice],
) -> NDArray[np.str_] | None:
    """Return the device of each record if there are several, and take their column out of `columns`."""
    for n, words in enumerate(cells):
        is_time = kinds[n : n + 1] == "c" or (n not in columns and signs_in(words) is not None)
        if not is_time and (devices := devices_in(names[n], words, n in columns)):
            columns.pop(n, None)
            said.append(assumption("log.devices", column=names[n], names=tuple(map(excerpt, devices))))
            return np.array([word[:100] for word in words])
    return None


def _sign(
    measured: dict[int, LogColumn], names: Sequence[str], texts: dict[int, Sequence[str]], said: list[Notice]
) -> None:
    """A column of sides signs the nearest angle that has no sign of its own, the one before it first."""
    for at, words in texts.items():
        if (signs := signs_in(words)) is None:
            continue
        angles = [n for n in measured if measured[n].is_angle] or list(measured)
        if not angles:
            continue
        values = measured[n := min(angles, key=lambda n: (abs(n - at), n))].values
        # Near upright the noise may have either sign, so the sums decide.
        if min(np.nansum(values[signs < 0]), np.nansum(values[signs > 0])) >= 0:
            measured[n] = replace(measured[n], values=np.where(values == 0, 0.0, values * signs))
            said.append(assumption("log.sides", column=names[at], angle=names[n]))


def _split(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    for line in lines:
        if '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        else:
            cells = line.split(separator.strip(" ") or None, _MOST_COLUMNS)
        yield [cell.strip() for cell in cells[:_MOST_COLUMNS]]


def _pattern(row: Sequence[str]) -> str:
    """Return "n" for each number of a row, "c" for a clock time and a space for anything else."""
    kinds = ("n" if _NUMBER.fullmatch(cell) else "c" if CLOCK.fullmatch(cell) else " " for cell in row)
    return "".join(kinds).rstrip()


def _share_read(lines: Sequence[str], separator: str) -> float:
    """Return the share of the digits that stand in cells which can be read, if lines are split so."""
    rows = [row for row in _split(lines, separator) if len(row) > 1]
    read = (cell for row in rows for cell, kind in zip(row, _pattern(row), strict=False) if kind != " ")
    return sum(map(str.isdigit, "".join(read))) / (1 + sum(map(str.isdigit, "".join(lines))))


def _is_record(row: Sequence[str], usual: str) -> bool:
    kinds = [kind for kind, expected in zip(_pattern(row), usual, strict=False) if kind == expected != " "]
    return len(kinds) >= max(2, len(usual.replace(" ", "")) / 2)


def _names(above: Sequence[Sequence[str]], count: int, width: int, separator: str) -> list[str]:
    """Return each column's header, with the unit from a row below it; or else the column's number."""
    lines = [[cell.lstrip("#%/ ") for cell in row] for row in above[-2:] if re.search(r"\w|°", "".join(row))]
    if separator == " " and lines:  # a unit in brackets belongs to the word before it
        lines = [re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", " ".join(line)) for line in lines]
    header = lines[-1] if lines else []
    if len(lines) > 1 and all(_unit_word(cell) or len(cell.strip("()[]")) < 4 for cell in header):
        is_units = len(lines[0]) >= count and any(_unit_word(cell) and cell != "t" for cell in header)
        header = [" ".join(pair).strip() for pair in zip(*lines, strict=False)] if is_units else header
    if separator == "," and 1 < len(header) < count and any(map(TIME.search, header)):
        raise InputError([note("log.decimal_commas", columns=len(header), count=count)])
    header = header if len(header) >= count else []
    return [excerpt(header[n]) if header[n:] and header[n] else str(n + 1) for n in range(width)]


def _unit_word(name: str) -> bool:
    word = name.strip("()[] ").lower()
    return any(word in units.split() for units in SECONDS) or (
        is_unit_alone(word) and unit_in(word) is not None
    )


def _numbers(cells: Sequence[str]) -> Array:
    def number(cell: str) -> float:
        try:
            return float(cell.replace(",", ".").replace("−", "-").rstrip("° "))
        except ValueError:
            return math.nan

    values = np.fromiter(map(number, cells), float, len(cells))
    return np.where(np.abs(values) < 1e20, values, np.nan)
