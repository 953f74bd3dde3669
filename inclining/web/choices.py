"""The choices that the page offers beside the forms. Each is a key of the trial, saved like any other."""

import contextlib
from copy import deepcopy

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Place
from inclining.model.trial import value_in
from inclining.web.edits import Editor
from inclining.web.store.opening import SOURCE_KEYS
from inclining.web.store.text import is_empty, rewritten, values_of
from inclining.web.store.versions import TrialFile

PLACES: dict[str, Place] = {
    "rules": ("processing", "rules"),
    "method": ("processing", "method"),
    "criteria": ("service", "criteria"),
    "source": ("processing", "source"),
}
_METHODS = {
    "points": ("power-law", "hull-fit", "table"),
    "offsets": ("offsets",),
    "mesh": ("offsets",),
    "pontoon": ("offsets",),
}


def choose(editor: Editor, name: str, value: str) -> None:
    """Write a choice into the trial. A method that the new source cannot serve is dropped."""
    if name == "source":
        value = SOURCE_KEYS.get(value, "")
        if value and value_in(editor.data, PLACES["method"]) not in _METHODS.get(value, ()):
            editor.put(PLACES["method"], None)
    editor.put(PLACES[name], value or None)


def carry_over(file: TrialFile, wording: Wording) -> bool:
    """Move into the trial the choices that an earlier release kept beside it. Say whether there were any."""
    version, journal = file.current(), file.journal()
    if "carried" in journal.settings or not journal.settings.keys() & PLACES.keys():
        return False
    chosen = {name: journal.settings[name] for name in PLACES if journal.settings.get(name)}
    with contextlib.suppress(InputError):  # it is tried again once the file can be read and written
        old = values_of(version.text)
        # That release used these figures whatever was chosen, and all other sources together.
        if is_empty(value_in(old, ("hydrostatics", "at_waterline"))) or chosen.get("source") == "given":
            chosen.pop("source", None)
        elif chosen.get("source") == "shape" and value_in(old, ("hydrostatics", "mesh")):
            chosen["source"] = "mesh"
        editor = Editor(deepcopy(old), wording)
        for name, value in reversed(chosen.items()):
            choose(editor, name, value)
        if editor.data != old:
            file.change(version.id, lambda text: rewritten(text, old, editor.data))
        file.record(settings=journal.settings | {"carried": "yes"})
        return editor.data != old
    return False
