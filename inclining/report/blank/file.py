"""A new trial file, blank or filled from another: what ``inclining new`` writes."""

import math
import os
from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

from inclining.document.saving import check_target, write_bytes
from inclining.language.errors import InputError, naming_faults
from inclining.language.wording import Wording
from inclining.model.notice import Place, note
from inclining.model.record import Record
from inclining.model.trial import MISSED, Origin, Trial
from inclining.readers.notation.canonical import canonical
from inclining.readers.notation.written import leaves
from inclining.readers.raw import RawTrial
from inclining.readers.validation import read_values
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.schema import Kind

SUFFIXES = (".xlsx", ".toml")

# What a blank in each language has filled in.
_PROPOSED: Mapping[str, Mapping[str, Any]] = {"ru": {"service": {"criteria": "river"}}}


def new_trial(path: str | Path, lang: str = "ru", source: Trial | None = None) -> None:
    """Write a workbook or a TOML file, by the suffix. Raises `InputError` rather than replace a file.

    With `source` the file holds that trial as it was written: in its own units and notations.
    """
    target = Path(path)
    if not os.path.lexists(target):  # else the refusal to replace it says more
        check_target(target, SUFFIXES)
    with naming_faults(source.origin if source else Origin()):
        data = trial_bytes(_values(source, target.parent) if source else None, target.suffix, lang)
    write_bytes(target, data, overwrite=False)


def trial_bytes(values: Mapping[str, Any] | None, suffix: str, lang: str) -> bytes:
    """Return a TOML file or a workbook that holds a record's values, or a blank one.

    The file is read back, and `InputError` is raised if anything would be lost.
    """
    shown = values or _PROPOSED.get(lang, {})
    if suffix.lower() == ".toml":
        from inclining.readers.toml import read_toml
        from inclining.report.blank.toml import trial_toml

        data = trial_toml(shown, Wording(lang)).encode("utf-8")
        found = read_toml(data) if values else None
    else:
        from inclining.readers.workbook.sheets import read_workbook
        from inclining.report.blank.workbook import trial_workbook

        data = trial_workbook(shown, Wording(lang))
        found = read_workbook(data, "") if values else None
    if values and found and (place := _first_loss(RawTrial(dict(values)), found)) is not None:
        raise InputError([note("blank.cannot_be_kept", place)])
    return data


def _values(source: Trial, folder: Path) -> dict[str, Any]:
    """Return what the source gives itself: a default written out would no longer be called an assumption."""
    values = deepcopy(dict(source.origin.written)) or source.model_dump(exclude_unset=True, exclude_none=True)
    for part in values.get("hydrostatics", {}).values() if source.origin.file else ():
        if isinstance(part, dict) and "file" in part:
            part["file"] = _from_folder(part["file"], Path(source.origin.file).parent, folder)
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


def _first_loss(source: RawTrial, copy: RawTrial) -> Place | None:
    given, kept = _meaning(source), _meaning(copy)
    lost = [place for place in given | kept if not _is_same(given.get(place), kept.get(place))]
    lost += (fault.place for fault in copy.faults if fault.place not in source.refused)
    return lost[0] if lost else None


def _meaning(raw: RawTrial) -> dict[Place, object]:
    """Return every value in metres and tonnes, and the readings as the calculation would take them."""
    raw.data.setdefault("hydrostatics", {})  # either kind of file has the section, be it empty
    raw.units = FileUnits.of(raw.data)
    found = {
        place: value
        for place, shape, value in leaves(read_values(Record, raw))
        if shape.kind is not Kind.READING and place != ("format",)
    }
    steps = [
        {"readings": step.readings} for step in canonical(raw, with_experiment=False)[0].experiment.steps
    ]
    return found | {
        place: value for place, _, value in leaves({"experiment": {"steps": steps}}) if value != MISSED
    }


def _is_same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12) or (math.isnan(one) and math.isnan(other))
    return one == other
