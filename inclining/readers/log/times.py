"""The time of each record of a log: which column tells it, in what unit, and in what order."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Array

_LONGEST_TRIAL = 240  # minutes
_JITTER = 2.0  # s by which a logger's records may be out of order

CLOCK = re.compile(
    r"(?:(?P<date>\w{1,4}[-./ ]\w{1,9}[-./, ]{1,2}\d{1,4})[T_, ]+)?"
    r"(\d{1,3}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))?"
    r" ?(?P<half>[AP]M)? ?(?:Z|(?:UTC|GMT)?(?:[-+]\d\d?:?(?:\d\d)?)?)",
    re.I,
)
TIME = re.compile(r"time|врем|elapsed|epoch|^t\b|^(?:sec|millis|сек)", re.I)
COUNTER = re.compile(r"^(?:№|#|n|no|id|index|record|samples?|номер)\W*$", re.I)
SECONDS = {
    "s sec secs seconds с сек секунды": 1.0,
    "ms msec millis milliseconds мс": 1e-3,
    "us µs μs micros microseconds мкс": 1e-6,
    "ns nanos nanoseconds нс": 1e-9,
    "min minutes мин": 60.0,
}


def times_of(
    kinds: str,
    names: Sequence[str],
    cells: Sequence[Sequence[str]],
    columns: dict[int, Array],
    said: list[Notice],
) -> tuple[int, Array]:
    """Return the column that tells the time, and its seconds."""
    if (clock := kinds.find("c")) >= 0:
        return clock, _clock_seconds(cells[clock], names[clock], said)
    named = [n for n in columns if TIME.search(names[n])]
    rising = [
        n for n, v in columns.items() if (np.diff(v[np.isfinite(v)]) >= 0).all() and np.nanmax(v) > v[0]
    ]
    rising = [n for n in rising if not COUNTER.match(names[n])] or rising
    if not (named or rising):
        raise InputError([note("log.no_time")])
    clock = (named or rising)[0]
    values = columns[clock]
    start, span = float(np.nanmin(values)), float(np.nanmax(values) - np.nanmin(values))
    sizes = [size for size in (1.0, 1e-3, 1e-6, 1e-9) if 1e9 < start * size < 4e9]  # since 1970
    sizes = [
        size for units, size in SECONDS.items() if set(units.split()) & set(_words(names[clock]))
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
    for n, found in enumerate(map(CLOCK.fullmatch, cells)):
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


def in_order(seconds: Array, said: list[Notice], is_mixed: bool) -> NDArray[np.intp]:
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


def spread(seconds: Array) -> Array:
    """Space out the records that share a time, as they do under a clock of whole seconds."""
    times, firsts, counts = np.unique(seconds, return_index=True, return_counts=True)
    tick = float(np.diff(times).min()) if len(times) > 1 else 0.0
    ranks = np.arange(len(seconds)) - np.repeat(firsts, counts)
    return np.asarray(seconds + tick * ranks / np.repeat(counts, counts))


def _words(name: str) -> list[str]:
    return re.findall(r"[°º]|[^\W\d_º]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower())
