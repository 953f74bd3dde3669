"""A year's trials: one entry for each, and copying, renaming and removing them without loss."""

import contextlib
import datetime
import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.windows import patiently
from inclining.readers.files import is_workbook
from inclining.web.store.folder import Folder, safe_stem
from inclining.web.store.text import Data, rewritten, rows_at, values_of
from inclining.web.store.versions import HIDDEN, TrialFile, Version

REMOVED = "removed"
# What was found aboard one ship, and says nothing of her sister.
_MEASURED = ("conditions", "survey", "roll", "loads", "approved", "conversion", "experiment", "booklet")


@dataclass(frozen=True)
class Entry:
    """A trial of the folder. `workbook` is the one that this file is the working copy of."""

    name: str
    changed: datetime.datetime
    workbook: str = ""


def entries(folder: Folder) -> list[Entry]:
    """Return the trials, the latest first. A workbook and its working copy are one."""
    listed = folder.trials()
    names = {one.name for one in listed}
    books = {
        name: TrialFile(folder, name).journal().workbook for name in names if not is_workbook(Path(name))
    }
    return [
        Entry(one.name, one.changed, book if (book := books.get(one.name, "")) in names else "")
        for one in listed
        if one.name not in books.values()
    ]


def copy(file: TrialFile, stem: str, vessel: str = "", approved: Mapping[str, object] | None = None) -> str:
    """Copy a trial, and return the copy's name.

    With `vessel` it is for a sister ship of that name: her documents stay, and all measurements go.
    """
    data = file.current().data
    if vessel:
        old = values_of(Version(data).text)
        new = _for_sister(old, vessel) | ({"approved": dict(approved)} if approved else {})
        data = rewritten("", {}, new).encode()  # the comments too may speak of the other ship
    name = file.folder.add(stem, ".toml", data)
    TrialFile(file.folder, name).begin(data)
    return name


def _for_sister(data: Data, vessel: str) -> Data:
    new = {key: deepcopy(value) for key, value in data.items() if key not in _MEASURED}
    own = ("name", "register_number", "owner", "build_year", "build_place")
    given = data["vessel"] if isinstance(data.get("vessel"), dict) else {}
    new["vessel"] = {"name": vessel} | {key: value for key, value in given.items() if key not in own}
    if isinstance(hull := new.get("hydrostatics"), dict):
        hull.pop("at_waterline", None)
    # A freeboard gives the deck's height only at its own waterline.
    if any(isinstance(row, dict) and "freeboard" in row for row in rows_at(new, ("hull", "deck"))):
        del new["hull"]["deck"]
    return new


def rename(folder: Folder, name: str, stem: str) -> str:
    """Give a trial's file another name, with its history, and return that name."""
    stem, suffix = stem.strip().removesuffix(Path(name).suffix), Path(name).suffix
    if safe_stem(stem) != stem:
        raise InputError([note("page.home.bad_name", name=stem, fixed=safe_stem(stem))])
    new = stem + suffix
    if new.casefold() != name.casefold() and os.path.lexists(folder.path(new)):
        raise InputError([note("output.exists")], new)
    _move(folder, (name,), (new,))
    _move_history(folder, name, new)
    return new


def remove(folder: Folder, name: str) -> str:
    """Move a trial and its workbook into a folder of their own under `REMOVED`, and return its name."""
    workbook = next((one.workbook for one in entries(folder) if one.name == name), "")
    stem = f"{datetime.datetime.now():%Y-%m-%d} {safe_stem(Path(name).stem)}"
    boxes = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    box = next(box for box in boxes if not os.path.lexists(folder.path(REMOVED, box)))
    for one in filter(None, (workbook, name)):  # the workbook first, since Excel may be holding it
        _move(folder, (one,), (REMOVED, box, one))
    with contextlib.suppress(InputError):
        _move(folder, (HIDDEN, name), (REMOVED, box, HIDDEN))
    return box


def removed(folder: Folder) -> list[str]:
    """Return what can be brought back, the latest first."""
    boxes = (path for path in folder.path(REMOVED).glob("*") if not path.is_symlink() and any(path.glob("*")))
    return sorted((path.name for path in boxes), reverse=True)


def bring_back(folder: Folder, box: str) -> str:
    """Undo `remove`, under another name if the old one is taken. Return the trial's name."""
    if box not in removed(folder):
        raise InputError([note("input.file_not_found")], box)
    names = {}
    for path in sorted(folder.path(REMOVED, box).glob("[!.]*"), key=lambda path: not is_workbook(path)):
        names[path.name] = path.name
        if os.path.lexists(folder.path(path.name)):
            names[path.name] = next(
                free for free in folder.names_for(path.stem, path.suffix) if not folder.has(free)
            )
        _move(folder, (REMOVED, box, path.name), (names[path.name],))
    name = [*names.values()][-1]
    with contextlib.suppress(InputError, OSError):
        _move(folder, (REMOVED, box, HIDDEN), (HIDDEN, name))
        file = TrialFile(folder, name)
        file.record(workbook=names.get(file.journal().workbook, ""))
    with contextlib.suppress(OSError):
        folder.path(REMOVED, box).rmdir()
    return name


def _move_history(folder: Folder, old: str, new: str) -> None:
    with contextlib.suppress(InputError):  # only Undo is lost
        _move(folder, (HIDDEN, old), (HIDDEN, new))


def _move(folder: Folder, old: tuple[str, ...], new: tuple[str, ...]) -> None:
    source, target = folder.path(*old), folder.path(*new)
    if not source.exists():
        raise InputError([note("input.file_not_found")], old[-1])
    try:
        if folder.is_locked(old[-1]):
            raise PermissionError
        target.parent.mkdir(parents=True, exist_ok=True)
        patiently(lambda: source.rename(target))
    except OSError as error:
        raise InputError([note("page.saving.held", name=old[-1])]) from error
