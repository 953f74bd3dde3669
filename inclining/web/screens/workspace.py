"""A trial as it lies open on the page: its values, its faults, and what has been worked out for it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice
from inclining.model.processing import Processing
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Trial, value_in
from inclining.readers.processing import LOADED_SHIP
from inclining.readers.raw import RawTrial
from inclining.readers.rules import SHIPPED, read_rules
from inclining.readers.sanity.review import Purpose
from inclining.readers.trial_file import draft_trial, read_trial
from inclining.readers.validation import validate
from inclining.web.names import FILLS
from inclining.web.screens.parts import Panel
from inclining.web.screens.steps import INSIDE, INSIDE_KEYS, source_of, step_of
from inclining.web.store.bundle import OWN_SETS, named_files, with_rows
from inclining.web.store.folder import Folder
from inclining.web.store.text import Data
from inclining.web.store.versions import TrialFile

if TYPE_CHECKING:
    from inclining.process import Flotation

T = TypeVar("T")

HULL = (
    "format",
    "units",
    "vessel",
    "accuracy",
    "hydrostatics",
    "hull",
    "conditions",
    "survey",
    "processing",
    "columns",
)
"""The sections on which the waterline and the hull depend."""

WORKING = threading.RLock()
"""Held while calculating or drawing. Saving does not wait for it."""

_MOST_KEPT = 120
_kept: OrderedDict[str, Any] = OrderedDict()
_shown: dict[tuple[str, str], tuple[list[object], Panel]] = {}  # by file and step, with the values then


def without_inside(data: Data) -> Data:
    """Return a trial's values less her rooms, tanks and openings, and all that refers to them."""
    bare = {key: value for key, value in data.items() if key not in LOADED_SHIP}
    for section, keys in (("hull", INSIDE_KEYS), ("loads", FILLS)):
        if isinstance(held := bare.get(section), dict):
            bare[section] = {key: value for key, value in held.items() if key not in keys}
    return bare


def own_set(folder: Folder, name: object) -> str | Path | None:
    """Return the name of a shipped set of limits, or the path of the office's own within the folder."""
    if not isinstance(name, str) or not Path(name).suffix:
        return str(name).strip().lower() if name else None
    return folder.path(*name.strip().replace("\\", "/").split("/"))


@dataclass(frozen=True)
class Workspace:
    file: TrialFile
    data: Data
    wording: Wording

    @property
    def path(self) -> str:
        return str(self.file.folder.root / self.file.name)

    @cached_property
    def settings(self) -> dict[str, str]:
        return self.file.journal().settings

    @cached_property
    def processing(self) -> Processing:
        """The file's choices. One that cannot be read is absent here, and a fault of the trial."""
        given = self.data.get("processing")
        return validate(Processing, RawTrial(dict(given) if isinstance(given, dict) else {}))

    @property
    def source(self) -> str:
        return source_of(self.data, self.processing.source, self.settings.get("source"))

    @property
    def method(self) -> str:
        return self.processing.method or "auto"

    @property
    def rules_name(self) -> str | Path:
        return own_set(self.file.folder, self.processing.rules) or SHIPPED[0]

    def check_sets(self) -> None:
        """Raise `InputError` if the trial names a set of limits outside the folder."""
        for place in OWN_SETS:
            own_set(self.file.folder, value_in(self.data, place))

    @cached_property
    def with_rows(self) -> Data:
        """The values with the rows of the linked tables in their places, as far as they can be read."""
        try:
            return with_rows(self.file.folder, self.file.name, self.data, whole=False)
        except InputError:
            return {}

    @property
    def rules(self) -> RuleSet:
        return read_rules(self.rules_name)

    @cached_property
    def whole(self) -> tuple[Trial | None, tuple[Notice, ...]]:
        """The trial if `process` would take it, and else its faults."""
        return draft_trial(self.data, self.file.folder.root, self.path, "process")

    @property
    def assessed(self) -> Trial:
        """The trial as `stability` takes it. Raises `InputError`."""
        if (trial := self._assessed[0]) is None:
            raise InputError(self._assessed[1])
        return trial

    @property
    def assessed_notices(self) -> Sequence[Notice]:
        """What its reader has to say of the hull's inside and the cases of damage."""
        trial, faults = self._assessed
        said = [one for one in trial.origin.notices if one.level is Level.WARNING] if trial else faults
        return [one for one in said if step_of(one.place) == INSIDE]

    @cached_property
    def _assessed(self) -> tuple[Trial | None, tuple[Notice, ...]]:
        return draft_trial(self.data, self.file.folder.root, self.path, "assess")

    def read(self, data: Data, purpose: Purpose = "plan", overlooking: Collection[str] = ()) -> Trial:
        """Return the trial that these values describe. Raises `InputError`."""
        trial, faults = draft_trial(data, self.file.folder.root, self.path, purpose, overlooking=overlooking)
        if trial is None:
            raise InputError(faults)
        return trial

    def trial(
        self, sections: Iterable[str], purpose: Purpose = "plan", overlooking: Collection[str] = ()
    ) -> Trial:
        """Return a trial of these sections alone, so that a fault elsewhere does not hold up a chart."""
        return self.read({key: self.data[key] for key in sections if key in self.data}, purpose, overlooking)

    def saved(self, purpose: Purpose = "process") -> Trial:
        """Return the trial just as the commands read it from its file."""
        root = self.file.folder.root
        return read_trial(root / self.file.name, purpose, within=root)

    def setting(self, trial: Trial) -> "Flotation":
        """Return the waterline and the hull, which stay as they are from one reading to the next."""
        from inclining.process import find_setting

        return self.kept("setting", HULL, lambda: find_setting(trial, self.method))

    def last_panel(self, step: str, sections: Iterable[str], found: Panel | None) -> Panel | None:
        """Return what a step's calculation showed: just now, or else last time on these values."""
        key, values = (self.path, step), [self.data.get(section) for section in sections]
        if found:
            _shown[key] = values, Panel(notices=found.notices, faults=found.faults, state=found.state)
        before, panel = _shown.get(key, (None, None))
        return panel if before == values else None

    def kept(self, name: str, sections: Iterable[str], work: Callable[[], T]) -> T:
        """Return `work()`, or what it gave when these sections and the files that they name were the same."""
        key = self._key(name, sections)
        if key not in _kept:
            _kept[key] = work()
        _kept.move_to_end(key)
        while len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
        found: T = _kept[key]
        return found

    def has_kept(self, name: str, sections: Iterable[str]) -> bool:
        return self._key(name, sections) in _kept

    def stamps(self, values: Data) -> object:
        """Return what changes whenever a file that these values name does."""
        return self.file.folder.stamps(value_in(values, place) for place in named_files(values))

    def _key(self, name: str, sections: Iterable[str]) -> str:
        """The rooms and tanks count only if `sections` name `INSIDE`, so that typing them refits no hull."""
        values = {section: self.data.get(section) for section in sections}
        if INSIDE not in values and isinstance(hull := values.get("hull"), dict):
            values["hull"] = {key: value for key, value in hull.items() if key not in INSIDE_KEYS}
        values = {section: value for section, value in sorted(values.items()) if value}
        return repr((name, self.path, values, self.stamps(values)))
