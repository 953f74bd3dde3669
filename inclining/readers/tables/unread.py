"""Accounting for each column of a table that is not read, and for each that is missing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from inclining.model.base import Model
from inclining.model.loading import Liquid
from inclining.model.notice import Notice, assumption, blunder, note, warning
from inclining.model.trial import Instrument, Tank
from inclining.readers import limits
from inclining.readers.raw import UnknownColumn
from inclining.readers.tables.beside import SURFACE, Beside, Row
from inclining.readers.tables.columns import header_key, match_header, resembled, split_unit, usual_header
from inclining.readers.tables.headers import Header
from inclining.readers.tables.reader import SheetReader
from inclining.readers.tables.remarks import is_date, is_figure
from inclining.readers.values.marks import ENDS, SIDES, sign_named
from inclining.readers.values.numbers import is_number
from inclining.readers.values.schema import cell_fields, fields_of
from inclining.readers.values.text import excerpt

_ROW_NUMBERS = {header_key(text) for text in ("№", "№ п/п", "п/п", "N", "N п/п", "No", "номер", "поз")}
_COUNTS = tuple(map(header_key, ("кол-во", "колич", "число", "шт", "qty", "quantity", "count", "pcs")))
# Numbers that only tell which item a row is, or where to look for it.
_LABELS = re.compile(
    r"№|\b(?:номер|инв|код|шифр|артикул|черт[её]ж|год|шп|шпанг\w+|no|id|code|ref|drawing|year|frames?|fr)\b",
    re.I,
)
# What a tank's mass was worked from.
_OF_CONTENTS = re.compile(
    r"объ[её]м|вместим|заполн|уровень|замер|volume|capacity|fill|full|sound|ullage|%", re.I
)
# The result can do without these, so a header that only resembles one is passed over with a word.
_DISPENSABLE = {"waterplane_area", "tonnes_per_cm", "x_f", "r_long", "moment_to_trim"}
_DISPENSABLE |= {"certificate", "place", "calibration", "group"}
# Renaming a column must not hide that its figures run the other way, or from elsewhere.
_CONVENTIONS = {
    **dict.fromkeys(("x", "x_c", "x_f", "to_x", "x_from", "x_to"), "x"),
    **dict.fromkeys(("y", "to_y"), "y"),
    **dict.fromkeys(("z", "to_z", "z_c", "z_m", "deck_height"), "z"),
    "trim": "trim",
    "draught": "draught",
}
_FREE_SURFACE = {SURFACE, "length", "breadth"}
_SAMPLES = 3


def quoted_header(model: type[Model], name: str) -> Notice:
    """Return the header that the blank gives a field, in quotation marks."""
    return note("tables.quoted", text=usual_header(model, name))


def numbers_rows(header: Header, column: int) -> bool:
    """Say whether a column only numbers the rows."""
    lines = header.lines.get(column)
    return bool(lines and (lines[-1] == "#" or header_key(lines[-1]) in _ROW_NUMBERS))


def unknown_header(reader: SheetReader, model: type[Model]) -> list[UnknownColumn]:
    """Return the columns under a header in which too little is known: the words over the first numbers."""
    rows = list(reader.sheet.rows.values())[: limits.SEARCHED_ROWS]
    first = next((n for n, cells in enumerate(rows) if sum(map(is_number, cells.values())) > 1), 0)
    return [
        UnknownColumn(reader.table_key, str(text), _samples(rows[first:], column), tuple(cell_fields(model)))
        for column, text in (rows[first - 1].items() if first else ())
        if not match_header([str(text)], model)
    ]


def _samples(rows: Sequence[Row], column: int) -> tuple[str, ...]:
    return tuple(excerpt(cells[column]) for cells in rows[: limits.SEARCHED_ROWS] if column in cells)[
        :_SAMPLES
    ]


@dataclass
class Unread:
    """`rows` are the cells of each row that was read, and `values` what was made of them."""

    reader: SheetReader
    header: Header
    model: type[Model]
    beside: Beside
    rows: Mapping[int, Row]
    values: list[dict[str, object]]

    def account(self) -> None:
        """Report every column that holds something and is not used, and those that are missing."""
        header, fields = self.header, fields_of(self.model)
        absent = [name for name in fields if header.column_of(name) < 0 and name not in self.beside.fields]
        dispensable = _DISPENSABLE | {"x", "y"} if issubclass(self.model, Instrument) else _DISPENSABLE
        if {"z_m", "z_c"} <= fields.keys() - set(absent):
            dispensable = dispensable | {"r"}
        filled = {column for cells in self.rows.values() for column in cells}
        ignored = []
        for column in sorted(filled - {*header.columns, *self.beside.columns}):
            title = header.title(column)
            if column in header.unused or self.reader.is_declined(title or self._name(column)):
                ignored.append(self._name(column))
                continue
            if numbers_rows(header, column):
                continue
            self._ask(column, absent)
            if column in header.repeats:
                first = self.reader.sheet.cell(header.row, header.repeats[column]).address
                fault = note("tables.column_repeated", header=excerpt(title), first=first)
                self.reader.refuse(fault, header.row, column)
            elif column in header.answers:
                fault = note("tables.answer_unfit", header=excerpt(title), means=header.meant(column))
                self.reader.refuse(fault, header.row, column)
            elif meant := sorted(resembled(title, self.model).intersection(absent).difference(dispensable)):
                absent.remove(meant[0])
                self._refuse_field(self._unclear(title, meant[0]), meant[0], column)
            elif not ("mass" in fields and self._doubt(column)):
                ignored.append(self._name(column))
        if ignored:
            columns = tuple(ignored[: limits.FAULTS])
            self.reader.found.notices.append(
                assumption("tables.columns_ignored", self.reader.place, columns=columns)
            )
        for name in absent:
            if fields[name].required and not self.reader.manner.is_fragment:
                fault = note("tables.column_missing", header=quoted_header(self.model, name))
                self._refuse_field(fault, name, min(header.columns))

    def _ask(self, column: int, absent: list[str]) -> None:
        title = self.header.title(column) or self._name(column)
        choices = tuple(
            name for name in absent if name in cell_fields(self.model) and self.header.title(column)
        )
        samples = _samples(list(self.rows.values()), column)
        self.reader.found.unknown.append(UnknownColumn(self.reader.table_key, title, samples, choices))

    def _unclear(self, title: str, field: str) -> Notice:
        convention = note(f"tables.convention.{_CONVENTIONS[field]}") if field in _CONVENTIONS else ""
        meant = quoted_header(self.model, field)
        return note("tables.column_unclear", header=excerpt(title), meant=meant, convention=convention)

    def _doubt(self, column: int) -> bool:
        """Speak of a column beside loads that may bear on them. Return whether that says all about it."""
        title, say = self.header.title(column), self.reader.say
        pairs = zip(self.rows.items(), self.values, strict=True)
        filled = [(row, cells[column], values) for (row, cells), values in pairs if column in cells]
        numbers = [one for one in filled if is_figure(one[1]) and not is_date(one[1])]
        if header_key(title).startswith(_COUNTS):
            for row, _, values in (one for one in numbers if one[1] not in (1, "1")):
                name = excerpt(values.get("name", ""))
                say(warning("tables.count_unread", name=name, column=self._name(column)), row, column)
            return False
        if issubclass(self.model, Tank | Liquid):
            slack = [one for one in numbers if not _FREE_SURFACE & one[2].keys()]
            for row, _, values in slack:
                texts = {"name": excerpt(values.get("name", "")), "meant": quoted_header(Tank, SURFACE)}
                say(warning("tables.surface_unread", columns=(self._name(column),), **texts), row, column)
            if slack or _OF_CONTENTS.search(title):
                return False
        letters = [one for one in filled if any(sign_named(str(one[1]), words) for words in (SIDES, ENDS))]
        telling = [one for one in numbers if str(one[1]).strip("0.,")]
        is_label = _LABELS.search(title) and not split_unit(title)[1]
        if 2 * len(letters) <= len(filled) and (not telling or is_label):
            return False
        sample = excerpt((letters or telling)[0][1])
        say(
            blunder("tables.column_beside_loads", columns=(self._name(column),), value=sample),
            self.header.row,
            column,
        )
        return True

    def _name(self, column: int) -> str:
        title = self.header.title(column)
        return f"«{excerpt(title)}»" if title else self.reader.sheet.column_name(column)

    def _refuse_field(self, fault: Notice, name: str, column: int) -> None:
        """Refuse a field once for the whole table, rather than once a row."""
        self.reader.refuse(fault, self.header.row, column)
        self.reader.found.excused.update((*self.reader.place, row, name) for row in range(len(self.values)))
