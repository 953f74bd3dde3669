"""Reading a user's files: within limits, with plain messages, and remembering what was read."""

import hashlib
import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, note
from inclining.model.windows import is_reserved, patiently
from inclining.readers import limits
from inclining.readers.values.text import excerpt

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_TABLE_SUFFIXES = (".csv", ".tsv", ".txt")


def is_workbook(path: Path) -> bool:
    """Say whether the file's suffix, in any letter case, is a workbook's."""
    return path.suffix.lower() in WORKBOOK_SUFFIXES


def is_text_table(path: Path) -> bool:
    """Say whether the file's suffix, in any letter case, is that of a table in plain text."""
    return path.suffix.lower() in TEXT_TABLE_SUFFIXES


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    """Return a file's contents, or raise `InputError`. The limit in bytes follows the suffix by default."""
    limit = limit or (limits.WORKBOOK_BYTES if is_workbook(path) else limits.TEXT_BYTES)
    if os.name == "nt" and is_reserved(path.name):
        raise InputError([note("output.reserved")])
    try:
        # A folder, a pipe or a device is refused unopened, since reading the last two may never end.
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError([note("input.not_a_file")])
        with patiently(lambda: path.open("rb")) as file:
            data = file.read(limit + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        raise InputError([note("input.file_not_found")]) from error
    except PermissionError as error:
        raise InputError([note("input.file_locked")]) from error
    except OSError as error:
        raise InputError([note("input.file_unreadable", cause=error.strerror or "")]) from error
    if len(data) > limit:
        raise InputError([note("input.file_too_large", limit=limit // limits.MEGABYTE)])
    if not data:
        raise InputError([note("input.file_empty")])
    return data


def linked_faults(error: InputError, name: str, place: Place) -> list[Notice]:
    """Return the faults of a whole file as faults of the place in the trial that names it."""
    return [note("input.link_failed", place, file=excerpt(name), why=fault) for fault in error.faults]


@dataclass
class Files:
    """The files of one trial. `folder` is where the names in the trial are counted from.

    With `within`, the trial may name no file outside that folder.
    """

    folder: Path
    within: Path | None = None
    checksums: dict[str, str] = field(default_factory=dict)
    inputs: list[str] = field(default_factory=list)

    def find(self, name: str) -> Path:
        """Return the path of a file that the trial names, perhaps in the manner of Windows."""
        path = self.folder / name.strip().replace("\\", "/")
        try:
            if not self._is_allowed(path) or path.exists():
                return path
            alike = [
                other for other in path.parent.iterdir() if other.name.casefold() == path.name.casefold()
            ]
        except (OSError, ValueError):
            return path
        return alike[0] if len(alike) == 1 else path

    def read(self, path: Path, name: str, limit: int | None = None) -> bytes:
        """Return the contents of a file that the trial names, and record its checksum under `name`."""
        if not self._is_allowed(path):
            raise InputError([note("input.outside_folder")])
        return self.record(path, name, read_bytes(path, limit))

    def record(self, path: Path, name: str, data: bytes) -> bytes:
        """Remember a file's checksum under `name`, and return its contents."""
        if name not in self.checksums:
            self.checksums[name] = hashlib.sha256(data).hexdigest()
            self.inputs.append(str(path))
        return data

    def _is_allowed(self, path: Path) -> bool:
        """The name is judged first: merely to look at a path on another computer would call it up."""
        if self.within is None:
            return True
        try:
            return all(
                Path(full(path)).is_relative_to(full(self.within))
                for full in (os.path.abspath, os.path.realpath)
            )
        except (OSError, ValueError):
            return False
