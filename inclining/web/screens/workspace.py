"""A trial as it lies open on the page: its values, its faults, and what has been worked out for it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Notice
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Trial
from inclining.readers import criteria
from inclining.readers.rules import SHIPPED, read_rules
from inclining.readers.sanity.review import Purpose
from inclining.readers.trial_file import draft_trial, read_trial
from inclining.web.screens.steps import source_of
from inclining.web.store.text import Data
from inclining.web.store.versions import TrialFile

if TYPE_CHECKING:
    from inclining.process import Flotation

T = TypeVar("T")

METHODS = ("auto", "power-law", "hull-fit", "table", "offsets")
HULL = ("format", "units", "vessel", "accuracy", "hydrostatics", "hull", "conditions", "survey")
"""The sections on which the waterline and the hull depend."""

WORKING = threading.RLock()
"""Held while calculating or drawing. Saving does not wait for it."""

_MOST_KEPT = 12
_kept: OrderedDict[str, Any] = OrderedDict()
_doubted: dict[tuple[Path, str], list[object]] = {}  # by file and step: the values that raised a doubt


@dataclass(frozen=True)
class Workspace:
    file: TrialFile
    data: Data
    wording: Wording

    @cached_property
    def settings(self) -> dict[str, str]:
        return self.file.journal().settings

    @property
    def source(self) -> str:
        return source_of(self.data, self.settings.get("source"))

    @property
    def method(self) -> str:
        return self.settings.get("method", METHODS[0])

    @property
    def rules_name(self) -> str | Path:
        name = self.settings.get("rules", SHIPPED[0])
        return name if name in SHIPPED else self.file.folder.path(name)

    @property
    def criteria_name(self) -> str | Path | None:
        """None leaves the choice to the vessel's kind."""
        name = self.settings.get("criteria")
        return self.file.folder.path(name) if name and name not in criteria.SHIPPED else name or None

    @property
    def rules(self) -> RuleSet:
        return read_rules(self.rules_name)

    @cached_property
    def whole(self) -> tuple[Trial | None, tuple[Notice, ...]]:
        """The trial if `process` would take it, and else its faults."""
        return draft_trial(self.data, self.file.folder.root, self.file.name, "process")

    def read(self, data: Data, purpose: Purpose = "plan", overlooking: Collection[str] = ()) -> Trial:
        """Return the trial that these values describe. Raises `InputError`."""
        trial, faults = draft_trial(
            data, self.file.folder.root, self.file.name, purpose, overlooking=overlooking
        )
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

        return self.kept("setting", trial, HULL, lambda: find_setting(trial, self.method))

    def in_doubt(self, step: str, sections: Iterable[str], found: bool | None) -> bool:
        """Say whether a step's calculation raised a doubt: just now, or else last time on these values."""
        key = self.file.folder.root / self.file.name, step
        values = [self.settings, *(self.data.get(section) for section in sections)]
        if found is not None:
            _doubted[key] = values if found else []
        return _doubted.get(key) == values

    def kept(self, name: str, trial: Trial, sections: Iterable[str], work: Callable[[], T]) -> T:
        """Return `work()`, or what it gave when these sections and the files that they link were the same."""
        linked = {file: digest for file, digest in trial.origin.checksums.items() if file != self.file.name}
        key = repr((name, self.method, [self.data.get(section) for section in sections], linked))
        if key not in _kept:
            _kept[key] = work()
        _kept.move_to_end(key)
        while len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
        found: T = _kept[key]
        return found
