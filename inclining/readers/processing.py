"""Which parts of a trial file count, and by which rules and method they are worked."""

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import get_args

from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, note, warning
from inclining.model.processing import Processing, SourceKey
from inclining.model.trial import Trial, value_in
from inclining.readers import rules as rule_files
from inclining.readers.files import Files
from inclining.readers.raw import RawTrial
from inclining.readers.values.fields import read_value
from inclining.readers.values.schema import fields_of

SOURCES: tuple[str, ...] = get_args(SourceKey)
LOADED_SHIP = ("loading", "service", "damage")
"""The sections that only the stability needs. A fault in them does not hold up the trial's protocol."""


def with_options(
    trial: Trial, method: str | None = None, rules: str | os.PathLike[str] | None = None
) -> tuple[Trial, str, str | Path]:
    """Return the trial, the method and the rule set to work it by.

    An option wins over the file's `[processing]`, and the trial then carries a warning that says so.
    """
    stated = trial.processing
    own_rules = beside(trial, stated.rules or rule_files.SHIPPED[0], rule_files.SHIPPED)
    wanted = own_rules if rules is None else rules if isinstance(rules, str) else Path(rules)
    overridden = {}
    if stated.method and method not in (None, stated.method):
        overridden["method"] = str(method)
    if stated.rules and _identity(wanted) != _identity(own_rules):
        overridden["rules"] = str(wanted)
    if overridden:
        said = (
            warning(f"processing.other_{key}", ("processing", key), used=used, stated=getattr(stated, key))
            for key, used in overridden.items()
        )
        origin = replace(trial.origin, notices=(*trial.origin.notices, *said))
        left = stated.model_copy(update=dict.fromkeys(overridden))  # so that it is said only once
        trial = trial.model_copy(update={"origin": origin, "processing": left})
    return trial, method or stated.method or "auto", wanted


def beside(trial: Trial, name: str, shipped: Collection[str]) -> str | Path:
    """Return the name of a shipped set, or else the path of the file of that name beside the trial."""
    if name.strip().lower() in shipped or not Path(name).suffix:
        return name.strip().lower()
    return Files(Path(trial.origin.file).parent).find(name)


def _identity(rules: str | Path) -> str:
    name = str(rules).strip().lower()
    return name if name in rule_files.SHIPPED else os.path.realpath(rules)


def keep_chosen_source(raw: RawTrial) -> None:
    """Take out the hydrostatics that `processing.source` passes over, and say which they are."""
    place, hull = ("processing", "source"), raw.data.get("hydrostatics")
    try:
        chosen = read_value(value_in(raw.data, place) or "", fields_of(Processing)["source"], place)
    except InputError:
        return  # nothing is chosen, or validation will name the misspelling
    if chosen not in SOURCES or not isinstance(hull, dict):
        return
    unused = [key for key in SOURCES if key != chosen and hull.get(key)]
    if not unused:
        return
    names = {key: note(f"processing.source.{key}") for key in SOURCES}
    if not hull.get(chosen):
        raw.faults.append(
            note("processing.no_source", ("hydrostatics", str(chosen)), used=names[str(chosen)])
        )
        raw.excused.add(("hydrostatics",))
    places: list[Place] = [("hydrostatics", key) for key in unused]
    if "points" in unused and chosen == "at_waterline":  # the density is that of the points
        places.append(("hydrostatics", "water_density"))
    leave_out(raw, places)
    others = tuple(names[key] for key in unused)
    raw.notices.append(assumption("processing.only_source", place, used=names[str(chosen)], unused=others))


def leave_out(raw: RawTrial, places: Collection[Place]) -> None:
    """Take values out of a trial, together with all that its reader had to say of them."""

    def is_kept(place: Place) -> bool:
        return not any(place[: len(gone)] == gone for gone in places)

    for place in places:
        value_in(raw.data, place[:-1]).pop(place[-1], None)
    raw.faults = [fault for fault in raw.faults if is_kept(fault.place)]
    raw.notices = [notice for notice in raw.notices if is_kept(notice.place)]
    raw.zeros = [zero for zero in raw.zeros if is_kept(zero.place)]


def loaded_ship_fault(faults: Collection[Notice]) -> Notice | None:
    """Return the first fault in the sections that only the stability needs."""
    return next((fault for fault in faults if fault.place and fault.place[0] in LOADED_SHIP), None)


def without_loaded_ship(raw: RawTrial, fault: Notice) -> None:
    """Take out all those sections, so that no stability is ever judged on a part of them."""
    leave_out(raw, [(name,) for name in LOADED_SHIP])
    raw.notices.append(warning("processing.loading_unread", fault.place, why=fault))
