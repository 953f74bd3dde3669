"""What a tab may ask to be done to a trial."""

import re
from collections.abc import Sequence
from copy import deepcopy
from typing import Literal

from pydantic import BaseModel

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Notice, Place, note
from inclining.model.trial import value_in
from inclining.readers import limits
from inclining.readers.trial_file import read_written
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.units import METRE
from inclining.web.edits import INSTRUMENTS, WEIGHTS, Editor, rows_at
from inclining.web.screens.parts import as_input_error
from inclining.web.screens.workspace import WORKING, Workspace
from inclining.web.store.text import rewritten, values_of
from inclining.web.store.versions import Outcome, TrialFile

# Choices and corrections made for one trace mean nothing for another.
_RESET_BY = {"log": r"log\.", "log.column": r"log\.(\d|unit)", "log.unit": r"log\.\d"}


class Action(BaseModel):
    op: Literal[
        "set", "remove", "inline", "insert", "copy", "paste", "repeat", "aside", "aside_readings",
        "plan", "log", "text", "restore", "setting", "undo", "redo",
    ]  # fmt: skip
    place: Place = ()
    text: str = ""
    name: str = ""  # of a setting, or of an instrument
    columns: tuple[Place, ...] = ()  # places within a row, from the cell pasted into
    amend: bool = False  # more typing in the field of the last change


class Request(BaseModel):
    version: str
    edits: list[Action]


def perform(
    file: TrialFile, base: str, actions: Sequence[Action], wording: Wording
) -> tuple[Outcome, list[Notice]]:
    """Apply actions to the version `base` as one change. One that is refused does not stop the others."""
    if [action.op for action in actions] in (["undo"], ["redo"]):
        return file.step(base, back=actions[0].op == "undo"), []
    for action in actions:
        if action.op == "setting":
            _choose(file, action.name, action.text)
    notices: list[Notice] = []
    changes = [action for action in actions if action.op != "setting"]

    def edit(text: str) -> str:
        for action in changes:
            try:
                text = _edited(file, text, action, wording, notices)
            except Exception as error:
                notices.extend(as_input_error(error).faults)
        return text

    if not changes:
        return Outcome(base), []
    return file.change(base, edit, all(action.amend for action in changes)), notices


def _choose(file: TrialFile, name: str, value: str) -> None:
    settings = file.journal().settings
    stale = _RESET_BY.get(name)
    kept = {key: text for key, text in settings.items() if not (stale and re.match(stale, key))}
    file.record(settings=kept | {name: value[: limits.TEXT_LENGTH]})


def _edited(file: TrialFile, text: str, action: Action, wording: Wording, notices: list[Notice]) -> str:
    if action.op == "restore":
        return file.copy(action.text).text
    if action.op == "text":
        return _bounded(action.text)
    old = values_of(text)
    editor, place = Editor(deepcopy(old), wording, notices), action.place
    match action.op, place:
        case "set", (_, *_):
            editor.type_in(place, action.text)
        case "remove", (_, *_):
            editor.remove(place)
        case "inline", (_, *_):
            written = read_written(file.folder.path(file.name), file.folder.root)
            if lost := [fault for fault in written.lost if fault.place[: len(place)] == place]:
                raise InputError(lost)
            editor.put(place, value_in(written.values, place))
        case "insert", (*table, int(row)):
            editor.insert(tuple(table), row)
        case "copy", (*table, int(row)):
            rows_at(editor.data, tuple(table)).insert(row + 1, deepcopy(value_in(old, place)))
            editor.put(
                (*table, row + 1, "name"),
                str(wording("page.stability.copied", name=value_in(old, (*place, "name")) or "")),
            )
        case "paste", (*table, int(row)):
            from inclining.web.pasting import paste

            paste(editor, tuple(table), row, action.columns, action.text)
        case "repeat", (int(step),):
            editor.repeat(step, action.text)
        case "aside" | "aside_readings", (int(step),):
            editor.set_aside(step, action.text, readings=action.op == "aside_readings", only=action.name)
        case "plan", ():
            with WORKING:
                _take_plan(Workspace(file, old, wording), editor)
        case "log", ():
            from inclining.web.screens.log import take_means

            take_means(Workspace(file, old, wording), editor)
    return _bounded(rewritten(text, old, editor.data))


def _bounded(text: str) -> str:
    """A file beyond the readers' limit could not be opened again."""
    if len(text.encode()) > limits.TEXT_BYTES:
        raise InputError([note("input.file_too_large", limit=limits.TEXT_BYTES // limits.MEGABYTE)])
    return text


def _take_plan(workspace: Workspace, editor: Editor) -> None:
    """Write down the plan's weights and instruments, leaving empty what must be weighed or measured."""
    from inclining.web.screens.panels import planned

    plan, unit = planned(workspace), FileUnits.of(workspace.data).bare(METRE) or METRE
    if rows_at(workspace.data, WEIGHTS) or rows_at(workspace.data, INSTRUMENTS):
        return
    for index, group in enumerate(plan.scheme.groups):
        x, y = (
            round(METRE.convert(length, unit), 3) for length in (plan.trial.vessel.file_x(group.x), group.y)
        )
        editor.put(
            (*WEIGHTS, index),
            {"name": str(workspace.wording("page.plan.group", name=group.name)), "x": x, "y": y},
        )
    for index in range(plan.rig.count):
        name = f"{workspace.wording.phrase(f'fields.choice.{plan.rig.kind}').capitalize()} {index + 1}"
        editor.put((*INSTRUMENTS, index), {"name": name, "kind": plan.rig.kind})
    editor.notices.append(note("page.plan.taken"))
