"""From a name, a sample or a workbook to the TOML file that the page edits.

A workbook is never written to: it may hold formulas, notes and sheets that no reader sees. The page works
on a TOML copy beside it, and asks which to keep when the workbook has changed since.
"""

import contextlib
import tempfile
import tomllib
from collections.abc import Mapping
from pathlib import Path

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice, note
from inclining.readers.files import is_workbook
from inclining.readers.trial_file import read_trial, read_written
from inclining.web.store.bundle import renamed
from inclining.web.store.folder import Folder, check_upload, is_trial
from inclining.web.store.text import Data, rewritten, values_of
from inclining.web.store.versions import HIDDEN, TrialFile, Version

SAMPLES = TEMPLATES.with_name("samples")
SOURCE_KEYS = {
    "handbook": "points",
    "table": "points",
    "shape": "offsets",
    "mesh": "mesh",
    "pontoon": "pontoon",
    "given": "at_waterline",
}
"""What a surveyor may have on the hull, and the `processing.source` that says so."""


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
    return _begun(folder, folder.add(Path(name).stem, ".toml", data, reuse=True), data)


def new_trial(folder: Folder, vessel: str, source: str, wording: Wording) -> str:
    """Begin a trial for a vessel of this name, and return its file's name."""
    values: Data = {"format": 1, "vessel": {"name": vessel}} if vessel else {"format": 1}
    if wording.lang == "ru":  # as a Russian blank proposes
        values["service"] = {"criteria": "river"}
    if source in SOURCE_KEYS:
        values["processing"] = {"source": SOURCE_KEYS[source]}
    data = _text([wording.phrase("blank.toml.axes")], values)
    name = folder.add(vessel or wording.phrase("page.home.unnamed"), ".toml", data)
    return _begun(folder, name, data, settings={"source": source, "carried": "yes"})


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
            if journal.workbook == name:  # if it has changed, the trial's own screens ask which to keep
                if journal.workbook_version == version.id:
                    said.append(note("page.workbook.resumed", name=name, copy=listed.name))
                return listed.name
    return _working_copy(folder, name, *_read_workbook(folder, name, wording), wording, said)


def _working_copy(
    folder: Folder, name: str, values: Data, remarks: list[str], wording: Wording, said: list[Notice]
) -> str:
    data = _text([str(wording("page.workbook.comment", name=name)), *remarks], values)
    copy = folder.add(Path(name).stem, ".toml", data)
    said.append(note("page.workbook.copied", name=name, copy=copy, remarks="\n".join(["", *remarks])))
    return _begun(folder, copy, data, workbook=name, workbook_version=Version(folder.read(name)).id)


def take_trial(
    folder: Folder, files: Mapping[str, bytes], wording: Wording, said: list[Notice]
) -> tuple[str, list[str]]:
    """Copy files into the folder. Return the name of the trial among them, or else of the first; and all."""
    names = _take_in(folder, files)
    # Of a trial chosen together with its tables, the TOML file is the trial.
    trials = {one.name for one in folder.trials()}
    trial = next((name for name in names.values() if name in trials), [*names.values(), ""][0])
    if is_workbook(Path(trial)) and len(files) > 1:
        trial = _open_with_tables(folder, files, names, wording, said)
    elif trial in trials and not is_workbook(Path(trial)):
        said.append(note("page.home.uploaded", name=trial))
    return trial, list(names.values())


def _take_in(folder: Folder, files: Mapping[str, bytes]) -> dict[str, str]:
    """Copy files into the folder, replacing none, and return their names there by their own.

    A trial always gets a file of its own, and follows the files sent with it to their new names.
    """
    for name, data in files.items():
        check_upload(name, data)
    trials = [name for name, data in files.items() if name.lower().endswith(".toml") and is_trial(data)]
    names = {
        name: folder.add(Path(name).stem, Path(name).suffix.lower(), data, reuse=True)
        for name, data in files.items()
        if name not in trials
    }
    for name in trials:
        version = Version(files[name])
        with contextlib.suppress(InputError):  # a file that cannot be read is mended on its own screen
            old = values_of(version.text)
            if (new := renamed(old, names)) != old:
                version = Version(rewritten(version.text, old, new).encode())
        names[name] = _begun(folder, folder.add(Path(name).stem, ".toml", version.data), version.data)
    return {name: names[name] for name in (*trials, *files)}


def _open_with_tables(
    folder: Folder, files: Mapping[str, bytes], names: Mapping[str, str], wording: Wording, said: list[Notice]
) -> str:
    """Make the working copy of the workbook among files just taken in, and return its name.

    It is read beside the very files sent with it, since the folder may hold others of those names.
    """
    folder.path(HIDDEN).mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.path(HIDDEN)) as apart:
        for name, data in files.items():
            Folder(Path(apart)).write((name,), data)
        refusals = []
        for name in (name for name in files if is_workbook(Path(name))):
            try:
                values, remarks = _read_workbook(Folder(Path(apart)), name, wording)
            except InputError as error:
                refusals.append(error)
            else:
                return _working_copy(folder, names[name], renamed(values, names), remarks, wording, said)
    raise min(refusals, key=lambda error: error.faults[0].key == "page.not_a_trial")


def workbook_text(file: TrialFile, wording: Wording) -> str:
    """Return the working copy's text as its workbook now gives it."""
    name = file.journal().workbook
    values, remarks = _read_workbook(file.folder, name, wording)
    return _text([str(wording("page.workbook.comment", name=name)), *remarks], values).decode()


def settle_workbook(file: TrialFile) -> None:
    """Ask no more about the workbook until it changes again."""
    file.record(workbook_version=Version(file.folder.read(file.journal().workbook)).id)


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


def _begun(folder: Folder, name: str, data: bytes, **entries: object) -> str:
    TrialFile(folder, name).begin(data, **entries)
    return name
