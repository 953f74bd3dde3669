"""A trial as a commented TOML file. What is not given stands in a comment, with an example."""

import datetime
import json
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES, own_template
from inclining.language.wording import Wording
from inclining.model.notice import note
from inclining.model.trial import Trial
from inclining.readers.values.schema import Kind, Shape, fields_of
from inclining.readers.workbook.layout import Entry, Keys, describe, entries, shape_at, value_at
from inclining.report.blank.fields import ALWAYS_NEEDED, default_of

_WIDTH = 110
# These may stand empty, so their headings are never left in a comment to be forgotten.
_OPEN_SECTIONS = (*ALWAYS_NEEDED, ("accuracy",), ("hydrostatics",), ("survey",), ("experiment",), ("loads",))


def trial_toml(values: Mapping[str, Any], wording: Wording) -> str:
    """Return the text of a trial file that holds `values`, under the keys of the format."""
    writer = _Writer(values, _examples(), wording)
    lines = [*_comment(wording.phrase("blank.toml.title"))]
    if not values:
        lines += _comment(wording.phrase("blank.toml.how"))
    lines += [*_comment(wording.phrase("blank.toml.axes")), "format = 1"]
    for name, shape in fields_of(Trial).items():
        if shape.kind is Kind.TABLE:
            lines += writer.section((name,))
    return "\n".join(lines) + "\n"


class _Writer:
    def __init__(self, values: Mapping[str, Any], examples: Mapping[str, Any], wording: Wording) -> None:
        self._values, self._examples, self._wording = values, examples, wording

    def section(self, keys: Keys) -> Iterator[str]:
        given = value_at(self._values, keys)
        # An empty [conditions] would ask for a density that a file for `recover` need not have.
        is_open = given is not None or (
            keys in _OPEN_SECTIONS and not (self._values and keys == ("conditions",))
        )
        yield from ("", "")
        yield from _comment("{}. {}".format(*describe(keys, self._wording)))
        if not is_open:
            yield from _comment(self._wording.phrase("blank.toml.closed"))
        yield f"{'' if is_open else '# '}[{'.'.join(keys)}]"
        for entry in entries(keys, self._wording):
            yield ""
            yield from _comment(self._explained(entry))
            yield from self._assignment(entry.keys, default_of(entry))
        fields = fields_of(shape_at(keys).model)
        for name in (name for name, shape in fields.items() if shape.kind is Kind.LIST):
            yield from self._table((*keys, name), fields[name].item)
        for name in (name for name, shape in fields.items() if shape.kind is Kind.TABLE):
            yield from self.section((*keys, name))

    def _table(self, keys: Keys, row: Shape) -> Iterator[str]:
        yield ""
        yield from _comment("{}. {}".format(*describe(keys, self._wording)))
        for name, shape in fields_of(row.model).items():
            entry = Entry((*keys, name), shape, *describe((*keys, name), self._wording))
            yield from _comment(f"  {name}: {self._explained(entry)}", indent="      ")
        yield from self._assignment(keys, None)

    def _explained(self, entry: Entry) -> str:
        parts = [f"{entry.label.removesuffix('.')}.", entry.hint]
        if entry.shape.choices:
            parts.append(
                str(self._wording("blank.toml.choices", choices=tuple(map(_toml, entry.shape.choices))))
            )
        if entry.shape.required:
            parts.append(self._wording.phrase("blank.required"))
        return " ".join(parts)

    def _assignment(self, keys: Keys, default: object) -> Iterator[str]:
        value = value_at(self._values, keys)
        is_given = value not in (None, ())
        if not is_given:
            value = value_at(self._examples, keys) if default is None else default
        lines = [f"{keys[-1]} = {_toml('' if value is None else value)}"]
        if isinstance(value, list | tuple) and any(isinstance(row, Mapping) for row in value):
            lines = [f"{keys[-1]} = [", *(f"  {_toml(row)}," for row in value), "]"]
        return (line if is_given else f"# {line}" for line in lines)


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {_toml(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, datetime.date):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False)  # JSON spells strings, numbers and booleans as TOML does


def _key(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else _toml(name)


def _comment(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="# ", subsequent_indent=f"# {indent}")


def _examples() -> dict[str, Any]:
    parts = ("blank", "examples.toml")
    path = own_template(*parts) or TEMPLATES.joinpath(*parts)
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError([note("blank.examples_unreadable", cause=str(error))], str(path)) from error
