"""The working folder: the one place where the page reads and writes."""

import contextlib
import datetime
import os
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from inclining.document.saving import write_bytes
from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.windows import is_reserved
from inclining.readers import limits
from inclining.readers.files import TEXT_TABLE_SUFFIXES, WORKBOOK_SUFFIXES, Files, read_bytes
from inclining.readers.log import LOG_BYTES

TRIAL_SUFFIXES = (".toml", *WORKBOOK_SUFFIXES)
SIZE_LIMITS = {
    ".toml": limits.TEXT_BYTES,
    **dict.fromkeys(TEXT_TABLE_SUFFIXES, LOG_BYTES),  # a table's own, lower limit applies when it is read
    **dict.fromkeys(WORKBOOK_SUFFIXES, limits.WORKBOOK_BYTES),
    **dict.fromkeys((".stl", ".obj"), limits.MESH_BYTES),
    ".obj": limits.MESH_BYTES,
}
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069\ud800-\udfff]+')
_LONGEST_STEM = 80  # characters: twice as many bytes in Russian, and a kept copy adds its date
_HEAD = 20_000  # bytes of a TOML file in which to see what it is


@dataclass(frozen=True)
class Listed:
    name: str
    changed: datetime.datetime


def safe_stem(text: str) -> str:
    """Return a user's text as the stem of a file's name that is sound on any system."""
    stem = " ".join(_UNSAFE.sub(" ", text).split())[:_LONGEST_STEM]
    stem = stem.encode()[: 2 * _LONGEST_STEM].decode(errors="ignore").strip(" .~$") or "trial"
    return f"_{stem}" if is_reserved(stem) else stem


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, *names: str) -> Path:
        """Return the path of plain names within the folder. Raises `InputError` if it leads outside."""
        if sys.platform == "win32" and any(map(is_reserved, names)):
            raise InputError([note("output.reserved")], names[-1])
        path = self.root.joinpath(*names)
        plain = all(name not in ("", "..") and "\0" not in name and Path(name).name == name for name in names)
        if not plain or not Path(os.path.realpath(path)).is_relative_to(self.root):
            raise InputError([note("page.outside", name=names[-1])])
        return path

    def read(self, name: str) -> bytes:
        path = self.path(name)
        try:
            return read_bytes(path, SIZE_LIMITS.get(path.suffix.lower()))
        except InputError as error:
            if error.faults[0].key == "input.file_empty":
                return b""
            raise InputError(error.faults, name) from error

    def write(self, names: tuple[str, ...], data: bytes) -> None:
        """Write a whole file or nothing, making the folders on the way."""
        path = self.path(*names)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError([note("output.not_written", cause=error.strerror)], str(path)) from error
        write_bytes(path, data)

    def names_for(self, stem: str, suffix: str) -> Iterator[str]:
        """Yield a name without end: plain first, and then numbered."""
        return (f"{safe_stem(stem)}{f' ({number})' * (number > 1)}{suffix}" for number in count(1))

    def stamps(self, names: Iterable[str]) -> list[tuple[str, int, int]]:
        """Return what changes whenever one of these files does."""
        files, found = Files(self.root, self.root), []
        for name in names:
            with contextlib.suppress(InputError, OSError, ValueError):
                status = self.path(*files.find(name).relative_to(self.root).parts).stat()
                found.append((name, status.st_mtime_ns, status.st_size))
        return found

    def has(self, name: str) -> bool:
        return os.path.lexists(self.root / name)

    def add(self, stem: str, suffix: str, data: bytes, *, reuse: bool = False) -> str:
        """Write a file under a free name, and return it. With `reuse`, an equal file serves instead."""
        for name in self.names_for(stem, suffix):
            path = self.root / name
            if not os.path.lexists(path):
                write_bytes(path, data, overwrite=False)
                break
            alike = path.is_file() and not path.is_symlink() and path.stat().st_size == len(data)
            if reuse and alike and self.read(name) == data:
                break
        return name

    def trials(self) -> list[Listed]:
        """Return the files that may be trials, the latest first."""
        found = [
            Listed(path.name, datetime.datetime.fromtimestamp(path.stat().st_mtime))
            for path in self._files(TRIAL_SUFFIXES)
            if path.suffix.lower() != ".toml" or is_trial(self._head(path))
        ]
        return sorted(found, key=lambda listed: listed.changed, reverse=True)

    def own_sets(self) -> list[str]:
        """Return the names of the office's own rule sets and criteria."""
        return sorted(path.name for path in self._files((".toml",)) if not is_trial(self._head(path)))

    def is_locked(self, name: str) -> bool:
        """Say whether Excel or LibreOffice has marked the file as open."""
        return any(os.path.lexists(self.root / mark) for mark in (f"~${name}", f".~lock.{name}#"))

    def _files(self, suffixes: tuple[str, ...]) -> list[Path]:
        return [
            path
            for path in self.root.iterdir()
            if path.suffix.lower() in suffixes
            and not path.name.startswith(("~$", "."))
            and path.name.isprintable()
            and path.is_file()
            and path.resolve().is_relative_to(self.root)
        ]

    def _head(self, path: Path) -> bytes:
        try:
            with path.open("rb") as file:
                return file.read(_HEAD)
        except OSError:
            return b""


def is_trial(text: bytes) -> bool:
    """Say whether a TOML file may be a trial, and is not a set of limits."""
    return not _has(text[:_HEAD], "limits", "project", "criteria")


def check_upload(name: str, data: bytes) -> None:
    """Raise `InputError` unless the readers would accept a file of this kind and size."""
    limit = SIZE_LIMITS.get(Path(name).suffix.lower())
    if limit is None:
        raise InputError([note("page.unknown_file", suffixes=(*SIZE_LIMITS, ".zip"))], name)
    if len(data) > limit:
        raise InputError([note("input.file_too_large", limit=limit // limits.MEGABYTE)], name)


def _has(text: bytes, *tables: str) -> bool:
    return bool(re.search(rf"^\[+({'|'.join(tables)})[\].]".encode(), text, re.MULTILINE))
