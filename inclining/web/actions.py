"""What a tab may ask to be done to a trial."""

import contextlib
import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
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
from inclining.web import choices, headers, tracing
from inclining.web.changes import Difference, described, differences
from inclining.web.edits import Editor, HeaderQuestion, Question
from inclining.web.names import INSTRUMENTS, WEIGHTS, handles, uses
from inclining.web.screens.parts import as_input_error
from inclining.web.screens.workspace import WORKING, Workspace
from inclining.web.store import opening
from inclining.web.store.text import rewritten, rows_at, values_of
from inclining.web.store.versions import BACKUP, Outcome, TrialFile

# Choices and corrections made for one trace mean nothing for another.
_RESET_BY = {"log": r"log\.", "log.column": r"log\.(\d|unit)", "log.unit": r"log\.\d"}


class Action(BaseModel):
    op: Literal[
        "set", "remove", "inline", "insert", "copy", "paste", "column", "text", "restore", "workbook",
        "repeat", "repeat_later", "aside", "aside_readings", "plan", "log", "prescribed",
        "confirm", "setting", "trace", "undo", "redo",
    ]  # fmt: skip
    place: Place = ()
    text: str = ""
    name: str = ""  # of a setting, or of an instrument
    columns: tuple[Place, ...] = ()  # places within a row, from the cell pasted into
    amend: bool = False  # more typing in the field of the last change
    how: str = ""  # the answer to a `Question`, or which of two ways
    answers: dict[str, str] = {}  # the boxes of a form, or the meanings of pasted columns


class Request(BaseModel):
    version: str
    edits: list[Action]


@dataclass
class Reply:
    """What the tab is told. `offers` are buttons, by their phrases; `changed` are places to point at."""

    notices: list[Notice] = field(default_factory=list)
    offers: dict[str, Action] = field(default_factory=dict)
    options: list[tuple[str, str]] = field(
        default_factory=list
    )  # the answers on the column `name` of an offer
    changed: list[Place] = field(default_factory=list)
    goes: dict[str, int | None] = field(default_factory=dict)  # a change of the screen's address


def perform(file: TrialFile, base: str, actions: Sequence[Action], wording: Wording) -> tuple[Outcome, Reply]:
    """Apply actions to the version `base` as one change. One that is refused does not stop the others."""
    if [action.op for action in actions] in (["undo"], ["redo"]):
        return _step(file, base, actions[0].op, wording)
    reply = Reply()
    for action in actions:
        if action.op == "setting" and (action.name == "source" or action.name not in choices.PLACES):
            _remember(file, action.name, action.text)
    changes = [action for action in actions if action.op != "setting" or action.name in choices.PLACES]

    def edit(text: str) -> str:
        for action in changes:
            try:
                text = _edited(file, text, action, wording, reply)
            except Question as question:
                reply.notices.append(question.notice)
                for way in question.ways:
                    reply.offers[f"page.{way}"] = action.model_copy(update={"how": way.rpartition(".")[2]})
            except HeaderQuestion as asked:
                reply.notices.append(headers.question(asked.column))
                reply.offers["page.header.paste"] = action.model_copy(update={"name": asked.column.header})
                reply.options = headers.meanings(asked.column, wording)
            except Exception as error:
                reply.notices.extend(as_input_error(error).faults)
        return text

    if not changes:
        return Outcome(base), reply
    return file.change(base, edit, all(action.amend for action in changes)), reply


def _step(file: TrialFile, base: str, op: str, wording: Wording) -> tuple[Outcome, Reply]:
    """Undo or redo, and say what that changed."""
    before, found = file.current(), list[Difference]()
    outcome = file.step(base, back=op == "undo")
    with contextlib.suppress(InputError):  # a text that is not TOML has no fields to name
        found = list(differences(values_of(before.text), values_of(file.current().text)))
    said = [note(f"page.change.{op}", what=described(found, wording))] if found else []
    return outcome, Reply(said, changed=[one.place for one in found])


def _remember(file: TrialFile, name: str, value: str) -> None:
    stale, settings = _RESET_BY.get(name), file.journal().settings
    kept = {key: text for key, text in settings.items() if not (stale and re.match(stale, key))}
    file.record(settings=kept | {name: value[: limits.TEXT_LENGTH], "carried": "yes"})


def _edited(file: TrialFile, text: str, action: Action, wording: Wording, reply: Reply) -> str:
    if action.op == "restore":
        return file.copy(action.text).text
    if action.op == "text":
        return _bounded(action.text)
    if action.op == "workbook":
        if action.how == "take":
            text = _bounded(opening.workbook_text(file, wording))
            reply.notices.append(note("page.workbook.taken", folder=BACKUP, name=file.keep()))
        opening.settle_workbook(file)
        return text
    old = values_of(text)
    editor, place = Editor(deepcopy(old), wording, reply.notices), action.place
    match action.op, place:
        case "set", (_, *_):
            editor.type_in(place, action.text)
        case "setting", ():
            choices.choose(editor, action.name, action.text)
        case "column", (str(name),):
            headers.keep_answer(editor, name, action.name, action.text)
        case "remove", (_, *_):
            _remove(editor, action, reply)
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

            for header, means in action.answers.items():
                headers.keep_answer(
                    editor, ".".join(part for part in table if isinstance(part, str)), header, means
                )
            said = Editor(editor.data, wording)
            paste(said, tuple(table), row, action.columns, action.text, action.how)
            reply.notices += said.notices
        case "repeat", (int(step),):
            editor.repeat(step, action.text)
        case "repeat_later", (int(step),):
            from inclining.web.screens.shifts import experiment_of

            experiment = experiment_of(Workspace(file, old, wording))
            editor.repeat_later(step, action.text, experiment, has_passed=action.how == "readings")
        case "aside" | "aside_readings", (int(step),):
            editor.set_aside(step, action.text, readings=action.op == "aside_readings", only=action.name)
        case "confirm", _:
            from inclining.web.screens import confirming

            workspace = Workspace(file, old, wording)
            reply.goes["at"] = confirming.change(
                workspace, editor, action.name, place, action.how, action.answers
            )
            if action.how == "remove":
                reply.offers["page.undo"] = Action(op="confirm", name=action.name, how="undo")
        case "trace", ():
            tracing.add_section(editor, action.text)
        case "plan", ():
            with WORKING:
                _take_plan(Workspace(file, old, wording), editor)
        case "prescribed", ():
            with WORKING:
                reply.goes |= _add_prescribed(Workspace(file, old, wording), editor)
        case "log", ():
            from inclining.web.screens.log import take_means

            take_means(Workspace(file, old, wording), editor)
    return _bounded(rewritten(text, old, editor.data))


def _remove(editor: Editor, action: Action, reply: Reply) -> None:
    """Remove a row or a key, and say what went. A row that others refer to is asked about first."""
    place, gone = action.place, value_in(editor.data, action.place)
    if gone is None:
        return
    if isinstance(row := place[-1], int) and place[:-1] != INSTRUMENTS and not action.how:
        name = handles(editor.data, place[:-1])[row]
        if used := uses(editor.data, place[:-1], name):
            key = "page.remove.moved" if place[:-1] == WEIGHTS else "page.remove.used"
            steps = tuple(int(one[-1]) + 1 for one in used if isinstance(one[-1], int))
            raise Question(note(key, name=name, steps=steps, count=len(used)), "remove.anyway")
    editor.remove(place)
    key = "page.remove.with_readings" if place[:-1] == INSTRUMENTS else "page.remove.done"
    reply.notices.append(note(key, what=described([Difference(place, gone, None)], editor.wording)))
    reply.offers["page.undo"] = Action(op="undo")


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


def _add_prescribed(workspace: Workspace, editor: Editor) -> dict[str, int]:
    """Add the conditions that the criteria prescribe, and return the tab of the first."""
    from inclining.assess import choose_criteria
    from inclining.report.stability.prescribed import prescribed_rows

    workspace.check_sets()
    trial, first = workspace.assessed, len(rows_at(workspace.data, ("loading",)))
    rows, texts = prescribed_rows(trial, choose_criteria(trial)[0], workspace.wording)
    for index, row in enumerate(rows, first):
        editor.put(("loading", index), row)
    key = "page.stability.prescribed_added" if rows else "page.stability.none_prescribed"
    editor.notices.append(note(key, count=len(rows), remarks=" ".join(map(str, texts))))
    return {"at": first} if rows else {}
