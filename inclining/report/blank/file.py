"""A new trial file, blank or filled from another: what ``inclining new`` writes."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from inclining.document.saving import check_target, write_bytes
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Place, note
from inclining.model.trial import Trial
from inclining.readers.raw import RawTrial
from inclining.readers.validation import validate

SUFFIXES = (".xlsx", ".toml")


def new_trial(path: str | Path, lang: str = "ru", source: Trial | None = None) -> None:
    """Write a workbook or a TOML file, by the suffix. Raises `InputError` rather than replace a file.

    With `source` the file holds that trial, and is read back first to make sure that nothing is lost.
    """
    target, wording = Path(path), Wording(lang)
    if not os.path.lexists(target):  # else the refusal to replace it says more
        check_target(target, SUFFIXES)
    values = _values(source, target.parent) if source else {}
    if target.suffix.lower() == ".toml":
        from inclining.readers.toml import read_toml
        from inclining.report.blank.toml import trial_toml

        data = trial_toml(values, wording).encode("utf-8")
        found = read_toml(data) if source else None
    else:
        from inclining.readers.workbook.sheets import read_workbook
        from inclining.report.blank.workbook import trial_workbook

        data = trial_workbook(values, wording)
        found = read_workbook(data, str(target)) if source else None
    if source and found:
        _check_nothing_lost(source, values, found)
    write_bytes(target, data, overwrite=False)


def _values(source: Trial, folder: Path) -> dict[str, Any]:
    """Return what the source gives itself: a default written out would no longer be called an assumption."""
    values = source.model_dump(exclude_unset=True, exclude_none=True)
    if (mesh := source.hydrostatics.mesh) and source.origin.file:
        values["hydrostatics"]["mesh"]["file"] = _from_folder(
            mesh.file, Path(source.origin.file).parent, folder
        )
    return values


def _from_folder(name: str, old: Path, new: Path) -> str:
    """Return the name by which a file that is named from the folder `old` is found from `new`."""
    path = Path(name.replace("\\", "/"))
    if path.is_absolute() or old.resolve() == new.resolve():
        return name
    path = old.resolve() / path
    try:
        return Path(os.path.relpath(path, new.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def _check_nothing_lost(source: Trial, values: dict[str, Any], found: RawTrial) -> None:
    copy = validate(Trial, found).model_dump(warnings=False)
    places = [*_differences(Trial.model_validate(values).model_dump(), copy, ())]
    if places or found.faults:
        faults = [note("blank.cannot_be_kept", place) for place in places[:1] or [found.faults[0].place]]
        raise InputError(faults, source.origin.file, source.origin.cells)


def _differences(given: object, copy: object, place: Place) -> Iterator[Place]:
    if isinstance(given, dict) and isinstance(copy, dict):
        for key in given | copy:
            yield from _differences(given.get(key), copy.get(key), (*place, key))
    elif isinstance(given, tuple) and isinstance(copy, tuple):
        for index, pair in enumerate(zip(given, copy, strict=False)):
            yield from _differences(*pair, (*place, index))
        if len(given) != len(copy):
            yield (*place, min(len(given), len(copy)))
    # A section with nothing in it is as good as none.
    elif given != copy and not (copy is None and isinstance(given, dict) and not any(given.values())):
        yield place
