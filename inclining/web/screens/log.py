"""An inclinometer's log: its trace, the steady stretches as the surveyor corrected them, and their means.

The choices and corrections are settings of the page, named ``log``, ``log.column``, ``log.3.start``.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np

from inclining.document.blocks import BLUE, RED, Chart, Charts, Series
from inclining.document.html.render import blocks_html
from inclining.experiment.heel.steady import Stretch, steady_stretches, stretch_between
from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Array
from inclining.readers import limits
from inclining.readers.files import read_bytes
from inclining.readers.log import ANGLE_UNITS, LOG_BYTES, AngleUnit, Log, read_log
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import Comma, read_number
from inclining.web.edits import Editor
from inclining.web.names import INSTRUMENTS, STEPS
from inclining.web.screens.parts import Panel
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import name_of, rows_at

_DRAWN = 700  # columns of the trace, each with its least and its greatest angle
_DIGITS = 4  # of a degree


@dataclass(frozen=True)
class Candidate:
    """A stretch as it stands in the table. `stretch` is None unless its times hold some samples."""

    index: int
    start: str
    end: str
    use: bool
    stretch: Stretch | None
    step: int | None = None  # that takes its mean, from zero


def screen(workspace: Workspace) -> dict[str, Any]:
    """Return what the template needs."""
    if not workspace.settings.get("log"):
        return {"side": None}
    words, log = workspace.wording, _log(workspace)
    column, unit = _chosen(workspace, log)
    names = sorted(enumerate(log.columns), key=lambda pair: not pair[1].is_angle)
    ask = [("", words("page.log.ask"))]
    view: dict[str, Any] = {
        "name": workspace.settings["log"],
        "columns": ask + [(str(index), one.name) for index, one in names],
        "column": "" if column is None else str(column),
        "units": ask + [(name, words(f"log.unit.{name}")) for name in ANGLE_UNITS],
        "unit": unit or "",
        "notices": [words.say(notice) for notice in log.notices],
    }
    if column is None or unit is None:
        return {"log": view, "side": None}
    candidates = _candidates(workspace, log, column, unit)
    taken = _taken(workspace, candidates)
    view["stretches"] = [
        {
            **vars(one),
            "step": next((str(s.step + 1) for s in taken if s.index == one.index and s.step is not None), ""),
            "faulty": one.stretch is None and bool(one.start and one.end),
            "mean": words("page.log.value", mean=s.mean, error=s.uncertainty) if (s := one.stretch) else "",
        }
        for one in candidates
    ]
    view["instruments"], view["instrument"] = _instruments(workspace)
    if (steps := len(rows_at(workspace.data, STEPS))) and steps != len(taken):
        view["mismatch"] = words("page.log.other_count", stretches=len(taken), steps=steps)
    stretches = [one.stretch for one in taken if one.stretch]
    series = [
        Series.through(_envelope(*log.trace(column, unit)), "thin", BLUE),
        *(Series.through([(one.start, one.mean), (one.end, one.mean)], "bold", RED) for one in stretches),
        Series.through(
            (((s.start + s.end) / 2, s.mean) for s in stretches),
            "points",
            RED,
            tags=("?" if one.step is None else str(one.step + 1) for one in taken),
        ),
    ]
    chart = Chart(
        log.columns[column].name, words("page.log.time"), words("page.log.angle"), tuple(series), 210
    )
    return {"log": view, "side": Panel(blocks_html([Charts((chart,))], words, 480))}


def take_means(workspace: Workspace, editor: Editor) -> None:
    """Write the means of the stretches as one inclinometer's readings in their steps, and in no others."""
    log = _log(workspace)
    column, unit = _chosen(workspace, log)
    candidates = [] if column is None or unit is None else _candidates(workspace, log, column, unit)
    taken = _taken(workspace, candidates)
    if not taken or any(one.use and (one.start or one.end) and not one.stretch for one in candidates):
        raise InputError([note("page.log.unfinished")])
    means = {one.step: one.stretch.mean for one in taken if one.stretch and one.step is not None}
    if len(means) < len(taken):
        raise InputError([note("page.log.bad_steps")])
    instrument = int(_instruments(workspace)[1])
    if instrument == len(listed := rows_at(workspace.data, INSTRUMENTS)):
        stem = workspace.wording.phrase("page.log.new_name")
        names = (f"{stem} {number}" for number in count(1))
        name = next(name for name in names if name not in map(name_of, listed))
        editor.put((*INSTRUMENTS, instrument), {"name": name, "kind": "inclinometer"})
    if editor.data["experiment"].get("readings_are") == "changes":
        # A change needs the step before it, so the first of a later run serves only as that.
        means = {n: mean - means.get(n - 1, mean) for n, mean in means.items() if n - 1 in means or not n}
    for step, mean in means.items():
        editor.put((*STEPS, step, "readings", instrument), round(mean, _DIGITS))


def _log(workspace: Workspace) -> Log:
    name = workspace.settings.get("log", "")
    return _parsed(read_bytes(workspace.file.folder.path(name), LOG_BYTES))


_parsed = lru_cache(maxsize=1)(read_log)


@lru_cache(maxsize=4)
def _found(log: Log, column: int, unit: AngleUnit) -> tuple[Stretch, ...]:
    return steady_stretches(*log.trace(column, unit))


def _chosen(workspace: Workspace, log: Log) -> tuple[int | None, AngleUnit | None]:
    """Return the column and its unit, as far as the surveyor or the file leaves no doubt of them."""
    likely = [n for n, one in enumerate(log.columns) if one.is_angle or len(log.columns) == 1]
    given = workspace.settings.get("log.column", "")
    if given.isdecimal() and int(given) < len(log.columns):
        likely = [int(given)]
    if len(likely) != 1:
        return None, None
    units: dict[str, AngleUnit] = {name: name for name in ANGLE_UNITS}
    return likely[0], units.get(workspace.settings.get("log.unit", ""), log.columns[likely[0]].unit)


def _candidates(workspace: Workspace, log: Log, column: int, unit: AngleUnit) -> list[Candidate]:
    """Return the stretches found, those added, and an empty one to add."""
    found, trace, candidates = _found(log, column, unit), log.trace(column, unit), []
    for index in count():
        own = found[index] if index < len(found) else None
        times = [workspace.wording.number(time, ".0f") for time in (own.start, own.end)] if own else ["", ""]
        start, end = (
            workspace.settings.get(f"log.{index}.{key}", time)
            for key, time in zip(("start", "end"), times, strict=True)
        )
        stretch = own
        if [start, end] != times:
            try:
                stretch = stretch_between(
                    *trace, *(read_number(time, (), comma=Comma.DECIMAL) for time in (start, end))
                )
            except InputError:
                stretch = None
        candidates.append(
            Candidate(index, start, end, workspace.settings.get(f"log.{index}.use") != "false", stretch)
        )
        if not (own or start or end):
            break
    return candidates


def _taken(workspace: Workspace, candidates: list[Candidate]) -> list[Candidate]:
    """Return the stretches in use, in order of time. Each goes to the step typed, or else to the next."""
    usable = [one for one in candidates if one.use and one.stretch]
    taken, number = [], 0
    for one in sorted(usable, key=lambda one: one.stretch.start if one.stretch else 0.0):
        typed = workspace.settings.get(f"log.{one.index}.step", "").strip() or str(number + 1)
        is_sound = typed.isdecimal() and 0 < int(typed[:9]) <= limits.STEPS
        number = int(typed) if is_sound else number + 1
        taken.append(replace(one, step=number - 1 if is_sound else None))
    return taken


def _instruments(workspace: Workspace) -> tuple[list[tuple[str, str]], str]:
    """Return the inclinometers by their index, a new one last, and the one chosen."""
    rows, kinds = rows_at(workspace.data, INSTRUMENTS), FileUnits.of(workspace.data).kinds
    options = {str(n): name_of(rows[n]) for n, kind in enumerate(kinds) if kind == "inclinometer"}
    options[str(len(rows))] = workspace.wording.phrase("page.log.new_instrument")
    chosen = workspace.settings.get("log.instrument", "")
    return list(options.items()), chosen if chosen in options else next(iter(options))


def _envelope(seconds: Array, degrees: Array) -> list[tuple[float, float]]:
    """Thin a long trace without losing its swings."""
    parts = np.array_split(np.arange(len(seconds)), min(_DRAWN, len(seconds)))
    kept = {int(part[pick(degrees[part])]) for part in parts for pick in (np.argmin, np.argmax)}
    return [(seconds[index], degrees[index]) for index in sorted(kept)]
