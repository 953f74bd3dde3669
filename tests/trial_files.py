"""Trial dictionaries written as files, and the faults that reading them gives."""

import json

import pytest

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.readers import read_trial

ABSENT = object()


def toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{toml_value(k)} = {toml_value(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list):
        rows = any(isinstance(item, dict) for item in value)
        return "[\n" * rows + "[" * (not rows) + (",\n" if rows else ", ").join(map(toml_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)


def toml_text(data):
    lines = [f"{key} = {toml_value(value)}" for key, value in data.items() if not isinstance(value, dict)]
    for name, section in data.items():
        if isinstance(section, dict):
            lines += [f"[{name}]", *(f"{key} = {toml_value(value)}" for key, value in section.items())]
    return "\n".join(lines) + "\n"


def write_trial(folder, data, name="trial.toml"):
    (folder / name).write_text(toml_text(data), encoding="utf-8")
    return folder / name


def place_of(path):
    """`survey.freeboards.0.port` as a place."""
    return tuple(int(part) if part.isdigit() else part for part in path.split(".") if part)


def changed(data, changes):
    """Set each dotted path to its value, or remove it for `ABSENT`."""
    for path, value in changes.items():
        *parents, last = place_of(path)
        node = data
        for part in parents:
            node = node[part] if isinstance(part, int) else node.setdefault(part, {})
        if value is ABSENT:
            del node[last]
        else:
            node[last] = value
    return data


def refusal(path, read=read_trial, **options):
    """The error that a file gives, which must have words in every language."""
    with pytest.raises(InputError) as caught:
        read(path, **options)
    for lang in LANGUAGES:
        assert path.name in caught.value.describe(lang) or caught.value.cells
    return caught.value


def faults(path, **options):
    return [(fault.id, fault.place) for fault in refusal(path, **options).faults]
