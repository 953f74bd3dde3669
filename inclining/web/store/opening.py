"""From a name, a sample or a workbook to the TOML file that the page edits.

A workbook is never written to: it may hold formulas, notes and sheets that no reader sees. The page works
on a TOML copy beside it, and says when the workbook has changed since.
"""

import contextlib
import tomllib
from pathlib import Path

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice, note
from inclining.readers.files import is_workbook
from inclining.readers.trial_file import read_trial, read_written
from inclining.web.store.folder import Folder
from inclining.web.store.text import Data, rewritten
from inclining.web.store.versions import TrialFile, Version

SAMPLES = TEMPLATES.with_name("samples")


def samples() -> dict[str, str]:
    """Return the vessel's name in each sample, by the name of its file."""
    return {
        path.name: tomllib.loads(path.read_text(encoding="utf-8-sig"))["vessel"]["name"]
        for path in sorted(SAMPLES.glob("*.toml"))
    }


def open_sample(folder: Folder, name: str) -> str:
    """Copy a sample into the folder, and return the copy's name."""
    if name not in samples():
        raise InputError([note("input.file_not_found")], name)
    data = (SAMPLES / name).read_bytes()
    return _own(folder, folder.add(Path(name).stem, ".toml", data, reuse=True), data)


def new_trial(folder: Folder, vessel: str, source: str, wording: Wording) -> str:
    """Begin a trial for a vessel of this name, and return its file's name."""
    values: Data = {"format": 1, "vessel": {"name": vessel}} if vessel else {"format": 1}
    data = _text([wording.phrase("blank.toml.axes")], values)
    name = folder.add(vessel or wording.phrase("page.home.unnamed"), ".toml", data)
    return _own(folder, name, data, settings={"source": source})


def open_trial(folder: Folder, name: str, wording: Wording, notices: list[Notice] | None = None) -> str:
    """Return the name of the file to edit for a trial. What the surveyor should know goes into `notices`."""
    said = [] if notices is None else notices
    version = Version(folder.read(name))
    if not is_workbook(Path(name)):
        return TrialFile(folder, name).name
    if folder.is_locked(name):
        said.append(note("page.workbook.locked", name=name))
    for listed in folder.trials():
        if not is_workbook(Path(listed.name)):
            journal = TrialFile(folder, listed.name).journal()
            if (journal.workbook, journal.workbook_version) == (name, version.id):
                said.append(note("page.workbook.resumed", name=name, copy=listed.name))
                return listed.name
    values, remarks = _read_workbook(folder, name, wording)
    data = _text([str(wording("page.workbook.comment", name=name)), *remarks], values)
    copy = folder.add(Path(name).stem, ".toml", data)
    said.append(note("page.workbook.copied", name=name, copy=copy, remarks="\n".join(["", *remarks])))
    return _own(folder, copy, data, workbook=name, workbook_version=version.id)


def changed_workbook(file: TrialFile) -> str:
    """Return the name of the workbook that the file was made from, if it has been changed since."""
    journal = file.journal()
    with contextlib.suppress(InputError):
        if journal.workbook and Version(file.folder.read(journal.workbook)).id != journal.workbook_version:
            return journal.workbook
    return ""


def _read_workbook(folder: Folder, name: str, wording: Wording) -> tuple[Data, list[str]]:
    """Return its values, and what the reader had to say of the sheets, which the copy could not show."""
    try:
        written = read_written(folder.path(name), within=folder.root)
    except InputError as error:  # the reader's own advice on a mere table is a command to type
        faults = (note("page.not_a_trial") if f.key == "workbook.not_a_trial" else f for f in error.faults)
        raise InputError(faults, name, error.cells) from error
    lost = [fault for fault in written.lost if fault.key != "workbook.fill_in"]  # an empty cell loses nothing
    try:
        read_trial(folder.path(name), "recover", within=folder.root)
    except InputError as error:  # nor can the copy hold a header's word on where x is counted from
        lost += (fault for fault in error.faults if fault.key == "tables.other_origin")
    if lost:  # without those, the copy would give a wrong figure quietly
        raise InputError([*lost, note("page.workbook.correct_it")], name, written.cells)
    remarks = (notice for notice in written.notices if notice.level is not Level.NOTE)
    return {"format": 1, **written.values}, [str(wording.located(one, written.cells)) for one in remarks]


def _text(comments: list[str], values: Data) -> bytes:
    head = "".join(f"# {''.join(c if c.isprintable() else ' ' for c in line)}\n" for line in comments)
    return rewritten(head, {}, values).encode()


def _own(folder: Folder, name: str, data: bytes, **entries: object) -> str:
    """Start the journal of a file that the page has just made, whatever a namesake left behind."""
    blank: dict[str, object] = {
        "undo": [],
        "redo": [],
        "settings": {},
        "workbook": "",
        "workbook_version": "",
    }
    TrialFile(folder, name).record(**blank | entries, written=Version(data).id)
    return name
