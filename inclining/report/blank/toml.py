"""A trial as a commented TOML file. What is not given stands in a comment, with an example."""

import datetime
import json
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES, own_template
from inclining.language.wording import Wording
from inclining.model.notice import note
from inclining.model.record import Record
from inclining.model.trial import value_in
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.schema import Kind, ValueForm, cell_fields, fields_of
from inclining.readers.workbook.layout import Entry, Keys, describe, entries, shape_at
from inclining.report.blank.fields import default_of

_WIDTH = 110
# These may stand empty, so their headings are never left in a comment to be forgotten.
_OPEN_SECTIONS = {
    (name,)
    for name in (
        "units",
        "vessel",
        "conditions",
        "accuracy",
        "hydrostatics",
        "hull",
        "survey",
        "experiment",
        "roll",
        "loads",
    )
}


def trial_toml(values: Mapping[str, Any], wording: Wording) -> str:
    """Return the text of a trial file that holds `values`, under the keys of the format."""
    units = FileUnits.of(values)
    writer = _Writer(values, units, _examples(), wording)
    lines = [*_comment(wording.phrase("blank.toml.title"))]
    if "vessel" not in values:
        lines += _comment(wording.phrase("blank.toml.how"))
    is_usual = (units.length, units.mass, units.runs_aft) == ("m", "t", False)
    lines += [*_comment(wording.phrase("blank.toml.axes" if is_usual else "notation.own_axes")), "format = 1"]
    fields = fields_of(Record)
    for name in sorted(fields, key=lambda name: name != "units"):
        if fields[name].kind in (Kind.TABLE, Kind.LIST):
            lines += writer.section((name,))
    return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class _Writer:
    values: Mapping[str, Any]
    units: FileUnits
    examples: Mapping[str, Any]
    wording: Wording

    def section(self, keys: Keys) -> Iterator[str]:
        """Yield a [table], or each row of an [[array of tables]]."""
        given, example, shape = value_in(self.values, keys), value_in(self.examples, keys), shape_at(keys)
        is_open = bool(given) or keys in _OPEN_SECTIONS
        yield from ("", "")
        yield from _comment("{}. {}".format(*describe(keys, self.wording)))
        if not is_open:
            yield from _comment(self.wording.phrase("blank.toml.closed"))
        heading = f"{'' if is_open else '# '}[{'.'.join(keys)}]"
        if shape.kind is Kind.TABLE:
            yield heading
            yield from self._body(keys, shape, given, example)
            return
        for index, row in enumerate(given or [None]):
            yield from [""] * bool(index)
            yield heading.replace("[", "[[") + "]"
            lines = self._body(keys, shape.item, row, value_in(example, (0,)))
            # The first row's comments serve for all.
            yield from (line for line in lines if not index or line[:1] not in ("", "#"))

    def _body(self, keys: Keys, table: ValueForm, given: object, example: object) -> Iterator[str]:
        for entry in entries(keys, self.wording):
            name = entry.keys[-1]
            yield ""
            yield from _comment(self._explained(entry))
            yield from _assignment(
                name, value_in(given, (name,)), self._shown(entry, value_in(example, (name,)))
            )
        fields, singles = fields_of(table.model), cell_fields(table.model)
        for name in (name for name, shape in fields.items() if shape.items and name not in singles):
            yield from self._columns((*keys, name), fields[name])
            yield from _assignment(name, value_in(given, (name,)), value_in(example, (name,)))
        for name in (name for name, shape in fields.items() if shape.kind is Kind.TABLE):
            yield from self.section((*keys, name))

    def _columns(self, keys: Keys, table: ValueForm) -> Iterator[str]:
        yield ""
        yield from _comment(
            self._explained(Entry(keys, replace(table, required=False), *describe(keys, self.wording)))
        )
        for name, shape in fields_of(table.item.model).items():
            entry = Entry((*keys, name), shape, *describe((*keys, name), self.wording))
            yield from _comment(f"  {name}: {self._explained(entry)}", indent="      ")

    def _explained(self, entry: Entry) -> str:
        label, hint = (
            self.units.reword(text, entry.shape.unit, self.wording) for text in (entry.label, entry.hint)
        )
        parts = [f"{label.removesuffix('.')}.", hint]
        if entry.shape.choices:
            parts.append(
                str(self.wording("blank.toml.choices", choices=tuple(map(_toml, entry.shape.choices))))
            )
        if entry.shape.required:
            parts.append(self.wording.phrase("blank.required"))
        return " ".join(parts)

    def _shown(self, entry: Entry, example: object) -> object:
        """Return a field's default, or else its example. Both are metric, and say so if the file is not."""
        value, unit = example if (default := default_of(entry)) is None else default, entry.shape.unit
        if not (value and unit and self.units.bare(unit) != unit):
            return value
        return (
            [f"{one} {unit.symbol}" for one in value] if isinstance(value, list) else f"{value} {unit.symbol}"
        )


def _assignment(name: str, given: object, example: object) -> Iterator[str]:
    is_given = given not in (None, (), [], {})
    value = given if is_given else example
    lines = [f"{name} = {_toml('' if value is None else value)}"]
    if isinstance(value, list | tuple) and any(isinstance(row, Mapping) for row in value):
        lines = [f"{name} = [", *(f"  {_toml(row)}," for row in value), "]"]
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
