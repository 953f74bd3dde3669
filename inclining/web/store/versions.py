"""One trial file and its past: atomic saves, undo that outlives the process, and kept copies.

Every version that a tab has seen lies in ``.inclining/<file>/`` under its checksum, beside a journal.
Versions that would otherwise be lost go to ``backup/``, where a surveyor can find them.
"""

import contextlib
import datetime
import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.readers.values.text import decode
from inclining.web.store.folder import Folder, safe_stem
from inclining.web.store.text import name_of, values_of

HIDDEN, BACKUP = ".inclining", "backup"
_DEPTH = 300  # changes that can be undone
_UNSAVED = "unsaved"
_LONGEST_STEM = 200  # bytes, which leave room for a copy's date in a name of 255
_LOCK = threading.RLock()


class Journal(BaseModel):
    undo: list[str] = []
    redo: list[str] = []
    seen: list[str] = []  # the latest versions shown in any tab
    written: str = ""  # the version that the page wrote last; any other is somebody else's
    settings: dict[str, str] = {}  # what changes no figure: the log being read, the form of a table
    vessel: str | None = None  # her name in the version last seen
    workbook: str = ""  # the workbook that the file was made from, and its version then
    workbook_version: str = ""


_last_read: dict[Path, Journal] = {}
_unwritten: dict[Path, Journal] = {}  # while another program holds the journal's file


@dataclass(frozen=True)
class Version:
    data: bytes

    @property
    def id(self) -> str:
        return hashlib.sha256(self.data).hexdigest()[:20]

    @property
    def text(self) -> str:
        """The text as the readers take it."""
        return decode(self.data)[0].replace("\r\n", "\n").replace("\xa0", " ") if self.data else ""

    @property
    def vessel(self) -> str | None:
        """Her name, unless the text cannot be read."""
        try:
            return name_of(values_of(self.text).get("vessel"))
        except InputError:
            return None

    def edited(self, edit: Callable[[str], str]) -> "Version":
        if (text := edit(self.text)) == self.text:
            return self
        return Version((text.replace("\n", "\r\n") if b"\r\n" in self.data else text).encode())


@dataclass(frozen=True)
class Outcome:
    """The version now on disk, and what the surveyor must be told about it."""

    version: str
    notice: Notice | None = None
    kept: str = ""  # the copy that holds the tab's own version, if the file does not


class NotSavedError(InputError):
    """The file cannot be written just now. The change should be offered again."""


class TrialFile:
    def __init__(self, folder: Folder, name: str) -> None:
        if folder.path(name).suffix.lower() != ".toml":
            raise InputError([note("page.not_a_trial")], name)
        self.folder, self.name = folder, name

    def journal(self) -> Journal:
        path = self.folder.path(HIDDEN, self.name, "journal.json")
        if path in _unwritten:
            return _unwritten[path].model_copy(deep=True)
        try:
            _last_read[path] = Journal.model_validate_json(path.read_bytes())
        except (FileNotFoundError, ValueError):
            return Journal()
        except OSError:
            pass
        return _last_read.get(path, Journal()).model_copy(deep=True)

    def record(self, **changes: object) -> None:
        """Change entries of the journal. If it cannot be written, it is kept in memory until it can."""
        with _LOCK:
            path = self.folder.path(HIDDEN, self.name, "journal.json")
            _unwritten[path] = _last_read[path] = journal = self.journal().model_copy(update=changes)
            with contextlib.suppress(InputError):
                self.folder.write((HIDDEN, self.name, path.name), journal.model_dump_json().encode())
                del _unwritten[path]

    def begin(self, data: bytes, **entries: object) -> None:
        """Start the journal of a file that the page has just made, whatever a namesake left behind."""
        version = Version(data)
        self.record(**vars(Journal()) | entries | {"written": version.id, "vessel": version.vessel})

    def current(self) -> Version:
        """Return what is on disk, and remember it as a version that a tab may build on."""
        with _LOCK:
            version, journal = Version(self.folder.read(self.name)), self.journal()
            if self._recall(version.id) is None:
                self._remember(version)
            if [version.id] == journal.seen[-1:]:
                return version
            changes: dict[str, object] = {"seen": [*journal.seen[-_DEPTH:], version.id]}
            if version.id != journal.written:  # somebody else's: no Undo leads to it or from it
                changes |= {"undo": [], "redo": []}
                is_other = version.vessel is not None and version.vessel != journal.vessel
                if is_other and version.id not in journal.seen:
                    changes |= {"settings": {}, "workbook": "", "workbook_version": ""}
            self.record(**changes, vessel=journal.vessel if version.vessel is None else version.vessel)
            return version

    def compare(self, base: str) -> Outcome:
        """Say whether the file is still the version `base`. If another program replaced it, keep `base`."""
        with _LOCK:
            now = self.current()
            if now.id == base:
                return Outcome(base)
            if now.id == self.journal().written or (mine := self._recall(base)) is None:
                return Outcome(now.id, note("page.saving.other_tab"))
            return self._both(now, mine)

    def change(self, base: str, edit: Callable[[str], str], amend: bool = False) -> Outcome:
        """Edit the text of the version `base`. With `amend`, one undo takes back this change and the last."""
        with _LOCK:
            mine = self._recall(base)
            if mine and not self.folder.path(self.name).exists():
                self.folder.write((self.name,), mine.data)
                return Outcome(self.change(base, edit).version, note("page.saving.written_again"))
            now, journal = self.current(), self.journal()
            if mine is None and now.id != base:  # the edits' rows may since have moved
                return Outcome(now.id, note("page.saving.base_lost"))
            new = (mine or now).edited(edit)
            if new == now:  # also a change sent again because its answer was lost
                return Outcome(now.id)
            if now.id != base:
                return self._both(now, new)
            undo = journal.undo if amend and journal.undo else [*journal.undo[-_DEPTH:], now.id]
            return self._save(now, new, undo, [])

    def step(self, base: str, *, back: bool) -> Outcome:
        """Undo or redo one change."""
        with _LOCK:
            now, journal = self.current(), self.journal()
            if now.id != base:
                return self.compare(base)
            source, target = (journal.undo, journal.redo) if back else (journal.redo, journal.undo)
            if not source:
                return Outcome(now.id)
            if (new := self._recall(source.pop())) is None:
                self.record(undo=journal.undo, redo=journal.redo)
                return Outcome(now.id, note("page.saving.step_lost"))
            target.append(now.id)
            return self._save(now, new, journal.undo, journal.redo)

    def keep(self) -> str:
        """Put a copy of the file as it stands among the kept ones, and return its name."""
        return self._keep(self.current())

    def copies(self) -> list[str]:
        """Return the names of the kept copies, the latest first."""
        backup, stem = self.folder.path(BACKUP), f"{self._stem} ~ "
        found = [
            path for path in backup.glob("*.toml") if path.name.startswith(stem) and not path.is_symlink()
        ]
        return [path.name for path in sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)]

    def copy(self, name: str) -> Version:
        if name not in self.copies():
            raise InputError([note("input.file_not_found")], name)
        return Version(self.folder.path(BACKUP, name).read_bytes())

    def _save(self, now: Version, new: Version, undo: list[str], redo: list[str]) -> Outcome:
        journal, notice = self.journal(), None
        try:
            if now.id != journal.written:
                notice = note("page.saving.original_kept", folder=BACKUP, name=self._keep(now))
            self._remember(new)
            if self.folder.is_locked(self.name):
                raise InputError([note("output.held_open")], self.name)
            self.folder.write((self.name,), new.data)
        except InputError as error:
            held = note("page.saving.held", name=self.name)  # the commands would advise another name
            faults = [held if fault.key == "output.held_open" else fault for fault in error.faults]
            with contextlib.suppress(InputError):
                self.folder.write((BACKUP, name := self._copy_name(_UNSAVED)), new.data)
                faults.append(note("page.saving.rescued", folder=BACKUP, name=name))
            raise NotSavedError(faults) from error
        if (name := self._copy_name(_UNSAVED)) in self.copies() and self.copy(name) == new:
            with contextlib.suppress(OSError):
                self.folder.path(BACKUP, name).unlink()
        seen = [*journal.seen[-_DEPTH:], new.id]
        vessel = journal.vessel if new.vessel is None else new.vessel
        self.record(undo=undo, redo=redo, seen=seen, written=new.id, vessel=vessel)
        for gone in {*journal.undo, *journal.redo, *journal.seen} - {*undo, *redo, *seen}:
            with contextlib.suppress(OSError):
                self.folder.path(HIDDEN, self.name, f"{gone}.toml").unlink()
        return Outcome(new.id, notice)

    def _both(self, now: Version, mine: Version) -> Outcome:
        kept = self._keep(mine)
        return Outcome(now.id, note("page.saving.conflict", folder=BACKUP, name=kept), kept)

    def _keep(self, version: Version) -> str:
        mark = f"{version.id[:6]}.toml"
        name = next(
            (name for name in self.copies() if name.endswith(mark) and self.copy(name) == version), ""
        )
        if not name:
            name = self._copy_name(f"{datetime.datetime.now():%Y-%m-%d %H.%M} {version.id[:6]}")
            self.folder.write((BACKUP, name), version.data)
        return name

    def _copy_name(self, mark: str) -> str:
        return f"{self._stem} ~ {mark}.toml"

    @property
    def _stem(self) -> str:
        stem = Path(self.name).stem
        is_long = len(stem.encode()) > _LONGEST_STEM
        return f"{safe_stem(stem)} {Version(stem.encode()).id[:6]}" if is_long else stem

    def _remember(self, version: Version) -> None:
        with contextlib.suppress(InputError):  # only Undo needs it, and a folder may be read-only
            self.folder.write((HIDDEN, self.name, f"{version.id}.toml"), version.data)

    def _recall(self, version: str) -> Version | None:
        """Return a version by its checksum. A snapshot that a crash has spoilt is none."""
        try:
            found = Version(self.folder.path(HIDDEN, self.name, f"{version}.toml").read_bytes())
        except OSError:
            return None
        return found if found.id == version else None
