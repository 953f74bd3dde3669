"""The records of a log: its columns, and the time of each line."""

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
from inclining.readers.values.text import decode, excerpt

LOG_BYTES = 60 * MEGABYTE  # three hours of five columns at 100 Hz
_MOST_COLUMNS = 100
_SAMPLED = 200  # lines, from all over the file
_LONGEST_TRIAL = 240  # minutes
_JITTER = 2.0  # s by which a logger's records may be out of order

_NUMBER = re.compile(r"[-−+]?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:[eE][-+]?\d+)? ?°?")
_CLOCK = re.compile(
    r"(?:(?P<date>\w{1,4}[-./ ]\w{1,9}[-./, ]{1,2}\d{1,4})[T_, ]+)?"
    r"(\d{1,3}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))?"
    r" ?(?P<half>[AP]M)? ?(?:Z|(?:UTC|GMT)?(?:[-+]\d\d?:?(?:\d\d)?)?)",
    re.I,
)
_TIME = re.compile(r"time|врем|elapsed|epoch|^t\b|^(?:sec|millis|сек)", re.I)
_COUNTER = re.compile(r"^(?:№|#|n|no|id|index|record|samples?|номер)\W*$", re.I)
_STATED_UNIT = re.compile(
    r"^\W*(?:angle )?(?:units?|единиц\w*(?: измерения)?)[^\w°%]+([^,;\t]+(?:,\d[^,;\t]*)?)", re.I
)
_SECONDS = {
    "s sec secs seconds с сек секунды": 1.0,
    "ms msec millis milliseconds мс": 1e-3,
    "us µs μs micros microseconds мкс": 1e-6,
    "ns nanos nanoseconds нс": 1e-9,
    "min minutes мин": 60.0,
}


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
    clock, seconds = _times(usual, names, cells, columns, notices)
    order = _in_order(seconds, notices, is_mixed=labels is not None)
    stated = next((unit[1] for line in lines[:first] if (unit := _STATED_UNIT.match(line))), "")
    for n, values in columns.items():
        if n != clock and (count := sum(bool(cells[n][at]) for at in order[np.isnan(values[order])])):
            notices.append(assumption("log.cells_ignored", column=names[n], count=count))
    measured = {
        n: angle_column(names[n], values, stated + " °" * cells[n][0].endswith("°"))
        for n, values in columns.items()
        if n != clock and not _TIME.search(names[n]) and not _COUNTER.match(names[n])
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
    return Log(_spread(seconds[order] - seconds[order[0]]), tuple(found), tuple(notices))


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
    kinds = ("n" if _NUMBER.fullmatch(cell) else "c" if _CLOCK.fullmatch(cell) else " " for cell in row)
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
    if separator == "," and 1 < len(header) < count and any(map(_TIME.search, header)):
        raise InputError([note("log.decimal_commas", columns=len(header), count=count)])
    header = header if len(header) >= count else []
    return [excerpt(header[n]) if header[n:] and header[n] else str(n + 1) for n in range(width)]


def _words(name: str) -> list[str]:
    return re.findall(r"[°º]|[^\W\d_º]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower())


def _unit_word(name: str) -> bool:
    word = name.strip("()[] ").lower()
    return any(word in units.split() for units in _SECONDS) or (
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


def _times(
    kinds: str,
    names: Sequence[str],
    cells: Sequence[Sequence[str]],
    columns: dict[int, Array],
    said: list[Notice],
) -> tuple[int, Array]:
    """Return the column that tells the time, and its seconds."""
    if (clock := kinds.find("c")) >= 0:
        return clock, _clock_seconds(cells[clock], names[clock], said)
    named = [n for n in columns if _TIME.search(names[n])]
    rising = [
        n for n, v in columns.items() if (np.diff(v[np.isfinite(v)]) >= 0).all() and np.nanmax(v) > v[0]
    ]
    rising = [n for n in rising if not _COUNTER.match(names[n])] or rising
    if not (named or rising):
        raise InputError([note("log.no_time")])
    clock = (named or rising)[0]
    values = columns[clock]
    start, span = float(np.nanmin(values)), float(np.nanmax(values) - np.nanmin(values))
    sizes = [size for size in (1.0, 1e-3, 1e-6, 1e-9) if 1e9 < start * size < 4e9]  # since 1970
    sizes = [
        size for units, size in _SECONDS.items() if set(units.split()) & set(_words(names[clock]))
    ] or sizes
    if not sizes:
        step = span / max(1, len(values) - 1)
        is_serial = 36_000 < start < 73_000 and span < 1  # Excel's days
        sizes = [
            86_400.0 if is_serial else next((size for size in (1.0, 1e-3, 1e-6) if step * size < 4.5), 1e-9)
        ]
        said.append(assumption("log.time_assumed", column=names[clock], minutes=span * sizes[0] / 60))
    return clock, (values - start) * sizes[0]


def _clock_seconds(cells: Sequence[str], name: str, said: list[Notice]) -> Array:
    """The date is left unread, so 01/02 needs no guess: a log is shorter than a day."""
    seconds, turn = np.full(len(cells), np.nan), 86_400.0
    in_hours = _counts_minutes(cells, name)
    for n, found in enumerate(map(_CLOCK.fullmatch, cells)):
        if found:
            parts = [int(part) for part in found.group(2, 3, 4) if part]
            if len(parts) == 2:
                is_hour = in_hours or found["date"] or found["half"]
                parts, turn = ([*parts, 0], turn) if is_hour else ([0, *parts], 3600.0)
            hours = parts[0] % 12 + 12 * (found["half"].upper() == "PM") if found["half"] else parts[0]
            seconds[n] = 3600 * hours + 60 * parts[1] + parts[2] + float(f"0.{found[5] or 0}")
    known = np.isfinite(seconds)
    seconds[known] = np.unwrap(seconds[known], period=turn)
    if turn == 3600 or in_hours:
        said.append(assumption("log.time_assumed", column=name, minutes=float(np.ptp(seconds[known])) / 60))
    return seconds


def _counts_minutes(cells: Sequence[str], name: str) -> bool:
    """Say whether 10:16 is a time of day: records share each, and as seconds they would be too few."""
    ticks = Counter(cell for cell in cells if re.fullmatch(r"(?:[01]?\d|2[0-3]):\d\d", cell))
    if 2 * ticks.total() < len(cells) or re.search(r"mm:ss|мм:сс|мин:с", name, re.I):
        return False
    is_brief = (
        len(ticks) < _LONGEST_TRIAL and ticks.total() > 2 * len(ticks) and next(iter(ticks)).strip("0:") != ""
    )
    return is_brief or bool(re.search(r"h:mm|ч:мм", name, re.I))


def _in_order(seconds: Array, said: list[Notice], is_mixed: bool) -> NDArray[np.intp]:
    """Return the records that have a time, earliest first. Some apps list the latest first."""
    records = np.flatnonzero(np.isfinite(seconds))
    if len(records) < 2:
        raise InputError([note("log.no_table")])
    if len(records) < len(seconds):
        said.append(assumption("log.lines_ignored", count=len(seconds) - len(records)))
    steps = np.diff(seconds[records])
    records = records[::-1] if (steps < 0).sum() > (steps > 0).sum() else records
    if not is_mixed and (back := np.flatnonzero(np.diff(seconds[records]) < -_JITTER)).size:
        raise InputError([note("log.time_runs_back", record=int(records[back[0] + 1]) + 1)])
    return records[np.argsort(seconds[records], kind="stable")]


def _spread(seconds: Array) -> Array:
    """Space out the records that share a time, as they do under a clock of whole seconds."""
    times, firsts, counts = np.unique(seconds, return_index=True, return_counts=True)
    tick = float(np.diff(times).min()) if len(times) > 1 else 0.0
    ranks = np.arange(len(seconds)) - np.repeat(firsts, counts)
    return np.asarray(seconds + tick * ranks / np.repeat(counts, counts))
