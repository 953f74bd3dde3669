"""Comparing a set of criteria or of trial limits with the book, one entry at a time.

The office's own set is a file beside the trial, saved at each step with the same care as a trial.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from markupsafe import Markup

from inclining.document.html.render import blocks_html
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, note
from inclining.model.trial import value_in
from inclining.readers.rules import SHIPPED
from inclining.report.confirming.draft import Draft, SetKind
from inclining.report.confirming.entries import book_entries, how_to_type, new_fields
from inclining.web.choices import PLACES
from inclining.web.edits import Editor
from inclining.web.screens.workspace import Workspace, own_set
from inclining.web.store.versions import TrialFile

_NAMING = ("title", "edition", "confirmed_by")


def screen(workspace: Workspace, part: str, at: int | None) -> dict[str, Any]:
    """Return what the template needs. By default the entry shown is the first that is not confirmed."""
    draft, file = _opened(workspace, part)
    words = workspace.wording
    entries = list(book_entries(draft, words))
    first = next((n for n, entry in enumerate(entries) if not entry.confirmed), len(entries))
    at = first if at is None else min(at, len(entries))
    entry = entries[at] if at < len(entries) else None
    naming = {key: draft.data.get(key) or "" for key in _NAMING[: 3 if part == "criteria" else 2]}
    return {
        "side": None,
        "at": at,
        "own": file and file.name,
        "set_journal": file and file.journal(),
        "stamp": f"{file.current().id if file else ''}-{at}",  # new boxes for each entry and each saving
        "set_title": value_in(draft.data, ("title", words.lang)) or draft.model.name,
        "naming": {key: (value_in(one, (words.lang,)) or one) if file else "" for key, one in naming.items()},
        "entries": entries,
        "count": sum(one.confirmed for one in entries),
        "entry": entry,
        "printed": Markup(blocks_html(entry.printed, words)) if entry else "",
        "boxes": entry.boxes if entry else new_fields(draft, words) if part == "criteria" else (),
        "how": how_to_type(words) if part == "criteria" else "",
    }


def change(
    workspace: Workspace, editor: Editor, part: str, place: Place, how: str, form: Mapping[str, str]
) -> int | None:
    """Do what a button of the screen asks, and return the entry to show next. Raises `InputError`.

    `how` is "name", "tick", "save", "add", "remove", "undo" or "redo".
    """
    (draft, file), words, folder = _opened(workspace, part), workspace.wording, workspace.file.folder
    places, clause = list(draft.places()), form.get("clause", "")
    texts = {key.removeprefix("box."): text for key, text in form.items() if key.startswith("box.")}
    if how == "name":
        draft = draft.named(*(form.get(key, "") for key in _NAMING))
    elif file is None:
        raise InputError([note("confirming.unknown_entry")])
    elif how in ("undo", "redo"):
        file.step(file.current().id, back=how == "undo")
        after = _opened(workspace, part)[0]
        editor.notices.append(_said(how, file.name))
        changed = (value_in(after.data, each) != value_in(draft.data, each) for each in after.places())
        return next((n for n, differs in enumerate(changed) if differs), None)
    elif how == "add":
        draft = draft.with_criterion(texts, clause, words)
    elif how == "remove":
        draft = draft.without(place)
    else:
        draft = draft.corrected(place, texts, clause, how == "tick", words)
    data = draft.as_file()
    if file is None:
        file = TrialFile(folder, folder.add(form["title"], ".toml", data))
        file.begin(data)
        editor.put(PLACES[part], file.name)
    else:
        file.change(file.current().id, lambda _: data.decode())
    editor.notices.append(_said(how, file.name))
    if how == "add":
        return next(n for n, one in enumerate(draft.places()) if one not in places and one[0] == "criteria")
    return places.index(place) + (how == "tick") if place in places else None


def _said(how: str, name: str) -> Notice:
    return note("page.confirm.removed" if how == "remove" else "page.confirm.saved", name=name)


def _opened(workspace: Workspace, part: str) -> tuple[Draft, TrialFile | None]:
    """Return the set that the trial is judged by, and its file if it is the office's own."""
    kind: SetKind = "criteria" if part == "criteria" else "rules"
    folder = workspace.file.folder
    chosen = own_set(folder, value_in(workspace.data, PLACES[kind])) or SHIPPED[0]
    is_own = isinstance(chosen, Path) and chosen.parent == folder.root
    return Draft.of(kind, chosen), TrialFile(folder, Path(chosen).name) if is_own else None
