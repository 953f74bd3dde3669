"""An electronic inclinometer's log: a text table of time and angles, as phone apps and loggers save it."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

import numpy as np

from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Array
from inclining.readers.grids.cells import is_spreadsheet
from inclining.readers.limits import MEGABYTE
from inclining.readers.values.text import decode, excerpt

AngleUnit = Literal["deg", "rad"]

LOG_BYTES = 60 * MEGABYTE  # three hours of five columns at 100 Hz
_MOST_COLUMNS = 100
_SAMPLED = 200  # lines, from all over the file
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
_ANGLE = re.compile(r"angle|roll|pitch|tilt|incl|heel|уг[ол]|крен|наклон|тангаж|дифферент|[θφ]", re.I)
_NO_ANGLE = re.compile(r"/\s*[sс]|°\s*[CСF]\b|deg\s*[CF]\b|temp|темп|rate|veloc|скорост", re.I)
_STATED_UNIT = re.compile(r"^\W*(?:angle )?(?:units?|единиц\w*(?: измерения)?)\W+(\w+)", re.I)
_SECONDS = {
    "s sec secs seconds с сек секунды": 1.0,
    "ms msec millis milliseconds мс": 1e-3,
    "us µs μs micros microseconds мкс": 1e-6,
    "ns nanos nanoseconds нс": 1e-9,
    "min minutes мин": 60.0,
}
_ANGLES: dict[str, tuple[AngleUnit, float]] = {
    "° º deg degs degree degrees град градусы градусов": ("deg", 1.0),
    "arcmin": ("deg", 1 / 60),
    "arcsec": ("deg", 1 / 3600),
    "rad radian radians рад радианы": ("rad", 1.0),
    "mrad мрад": ("rad", 1e-3),
}


@dataclass(frozen=True, eq=False)
class LogColumn:
    """A column of numbers, NaN where one is missing. `unit` is None if the file does not say: ask."""

    name: str
    values: Array
    unit: AngleUnit | None
    is_angle: bool  # by its header


@dataclass(frozen=True, eq=False)
class Log:
    seconds: Array  # from the first record, never falling
    columns: tuple[LogColumn, ...]
    notices: tuple[Notice, ...]

    def trace(self, column: int, unit: AngleUnit) -> tuple[Array, Array]:
        """Return the times and the degrees of a column, without its gaps. 359° is −1°."""
        values = self.columns[column].values
        known = np.isfinite(values)
        degrees = np.unwrap(np.degrees(values[known]) if unit == "rad" else values[known], period=360)
        return self.seconds[known], degrees - 360 * np.round(np.median(degrees) / 360)


def read_log(data: bytes) -> Log:
    """Return the times and every other column of numbers. Raises `InputError`."""
    if is_spreadsheet(data):
        raise InputError([note("log.workbook")])
    if len(data) > LOG_BYTES:
        raise InputError([note("log.too_large", limit=LOG_BYTES // MEGABYTE)])
    text, notices = decode(data)
    lines = [line for line in text.split("\n") if line.strip()]
    sample = lines[len(lines) // 2 :: max(1, len(lines) // _SAMPLED)]
    separator = max(";\t|, ", key=lambda candidate: _share_read(sample, candidate))
    patterns = Counter(map(_pattern, _split(sample, separator)))
    usual = next((kinds for kinds, _ in patterns.most_common() if len(kinds.replace(" ", "")) > 1), None)
    if usual is None:
        raise InputError([note("log.no_table")])
    rows = list(_split(lines, separator))
    first = next(n for n, row in enumerate(rows) if _is_record(row, usual))
    names = _names(rows[:first], len(usual), separator)
    cells = list(zip_longest(*(row[: len(usual)] for row in rows[first:]), fillvalue=""))
    columns = {n: _numbers(cells[n]) for n, kind in enumerate(usual) if kind == "n"}
    clock, seconds = _times(usual, names, cells, columns, notices)
    order = _in_order(seconds, notices)
    stated = next((unit[1] for line in lines[:first] if (unit := _STATED_UNIT.match(line))), "")
    found = tuple(
        _column(names[n], values[order], stated + " °" * cells[n][0].endswith("°"))
        for n, values in columns.items()
        if n != clock and not _TIME.search(names[n]) and not _COUNTER.match(names[n])
    )
    for n, values in columns.items():
        if n != clock and (count := sum(bool(cells[n][at]) for at in order[np.isnan(values[order])])):
            notices.append(assumption("log.cells_ignored", column=names[n], count=count))
    if not (found := tuple(column for column in found if np.isfinite(column.values).any())):
        raise InputError([note("log.no_table")])
    return Log(_spread(seconds[order] - seconds[order[0]]), found, tuple(notices))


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


def _names(above: Sequence[Sequence[str]], count: int, separator: str) -> list[str]:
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
    return [excerpt(header[n]) if header and header[n] else str(n + 1) for n in range(count)]


def _words(name: str) -> list[str]:
    return re.findall(r"[°º]|[^\W\d_º]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower())


def _unit_word(name: str) -> bool:
    return any(name.strip("()[] ").lower() in units.split() for units in (*_SECONDS, *_ANGLES))


def _numbers(cells: Sequence[str]) -> Array:
    def number(cell: str) -> float:
        try:
            return float(cell.replace(",", ".").replace("−", "-").rstrip("° "))
        except ValueError:
            return math.nan

    values = np.fromiter(map(number, cells), float, len(cells))
    return np.where(np.abs(values) < 1e20, values, np.nan)


def _column(name: str, values: Array, stated: str) -> LogColumn:
    if _NO_ANGLE.search(name):
        return LogColumn(name, values, None, False)
    own, general = (
        next((unit for units, unit in _ANGLES.items() if set(units.split()) & set(_words(text))), None)
        for text in (name, stated)
    )
    unit, size = own or general or (None, 1.0)
    return LogColumn(name, values * size, unit, bool(own or _ANGLE.search(name)))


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
    for n, found in enumerate(map(_CLOCK.fullmatch, cells)):
        if found:
            parts = [int(part) for part in found.group(2, 3, 4) if part]
            if len(parts) == 2:
                parts, turn = ([*parts, 0], turn) if found["date"] or found["half"] else ([0, *parts], 3600.0)
            hours = parts[0] % 12 + 12 * (found["half"].upper() == "PM") if found["half"] else parts[0]
            seconds[n] = 3600 * hours + 60 * parts[1] + parts[2] + float(f"0.{found[5] or 0}")
    known = np.isfinite(seconds)
    seconds[known] = np.unwrap(seconds[known], period=turn)
    if turn == 3600:
        said.append(assumption("log.time_assumed", column=name, minutes=float(np.ptp(seconds[known])) / 60))
    return seconds


def _in_order(seconds: Array, said: list[Notice]) -> np.typing.NDArray[np.intp]:
    """Return the records that have a time, earliest first. Some apps list the latest first."""
    records = np.flatnonzero(np.isfinite(seconds))
    if len(records) < 2:
        raise InputError([note("log.no_table")])
    if len(records) < len(seconds):
        said.append(assumption("log.lines_ignored", count=len(seconds) - len(records)))
    steps = np.diff(seconds[records])
    records = records[::-1] if (steps < 0).sum() > (steps > 0).sum() else records
    if (back := np.flatnonzero(np.diff(seconds[records]) < -_JITTER)).size:
        raise InputError([note("log.time_runs_back", record=int(records[back[0] + 1]) + 1)])
    return records[np.argsort(seconds[records], kind="stable")]


def _spread(seconds: Array) -> Array:
    """Space out the records that share a time, as they do under a clock of whole seconds."""
    times, firsts, counts = np.unique(seconds, return_index=True, return_counts=True)
    tick = float(np.diff(times).min()) if len(times) > 1 else 0.0
    ranks = np.arange(len(seconds)) - np.repeat(firsts, counts)
    return np.asarray(seconds + tick * ranks / np.repeat(counts, counts))
