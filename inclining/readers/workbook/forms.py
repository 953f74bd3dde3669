"""The sheets that hold one quantity in a row: its name, its value and, perhaps, its unit and a hint."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Cell, assumption, note
from inclining.readers import limits
from inclining.readers.grids.cells import Position, Value
from inclining.readers.tables.columns import header_key, meant_key, split_unit
from inclining.readers.tables.headers import TableSheet
from inclining.readers.tables.reader import SheetReader
from inclining.readers.values.numbers import is_blank, is_number
from inclining.readers.values.text import excerpt, tidy
from inclining.readers.values.units import Unit, parse_unit
from inclining.readers.workbook.book import TrialBook
from inclining.readers.workbook.layout import FORMS, OFFSETS, Entry, Keys, describe, entries

# Short names are clear only on their own sheet: "Ширина" there is the vessel's, not a tank's.
_SHORT_NAMES: Mapping[str, Mapping[str, str]] = {
    "vessel": {
        "name": "название|наименование|наименование судна|ship's name|vessel name",
        "length": "длина|длина расчётная|расчётная длина|lpp|lbp",
        "breadth": "ширина|расчётная ширина|beam",
        "midships": "мидель",
        "kind": "тип|type",
        "project": "проект",
    },
    "conditions": {
        "water_density": "плотность|плотность воды|density",
        "date": "дата",
        "place": "место",
        "wind": "ветер",
        "current": "течение",
        "water_depth": "глубина",
    },
    "at_waterline": {
        "displacement": "водоизмещение|водоизмещение d",
        "z_m": "km|аппликата метацентра",
        "z_c": "kb|аппликата цв",
        "r": "bm|метацентрический радиус",
        "x_c": "lcb|абсцисса цв",
        "draught": "осадка|draft",
        "trim": "дифферент",
    },
}
# The older word for an uncertainty, which many surveyors use.
_OTHER_LABELS: Mapping[Keys, str] = {
    ("accuracy", "draught"): "погрешность замера осадки",
    ("accuracy", "breadth"): "погрешность замера ширины",
    ("accuracy", "density"): "погрешность плотности",
    ("accuracy", "mass"): "относительная погрешность массы",
    ("accuracy", "distance"): "погрешность расстояния",
    ("accuracy", "reference"): "погрешность справочных данных",
}
_HEADERS = {
    header_key(text): role
    for role, texts in {
        "value": "значения|values",
        "unit": "ед. изм.|ед.|единица|единицы|единица измерения|размерность|unit|units",
        "hint": "примечание|подсказка|hint|№|№ п/п|no.|обозначение|symbol",
    }.items()
    for text in texts.split("|")
}
_SYMBOL = re.compile(r"(.+) ([A-Z][a-z]?|[hα-ω])")  # that ends a label: "Высота борта H"
_LONGEST_LABEL = 120  # characters; anything longer is a remark


def read_forms(book: TrialBook) -> None:
    """Read every form into `book`, and ask for each required value of a section that is begun."""
    given: dict[Keys, Cell] = {}
    forms = [_Form(book, sheet, given) for sheet in FORMS if sheet in book.sheets]
    for form in forms:
        form.find_entries()
    for units_first in (True, False):  # on whichever sheet they stand
        for form in forms:
            form.read_entries(units_first)
    for entry in _entries(book.wording.lang).values():
        section = entry.keys[:-1]
        begun = book.get(section) is not None or (section == ("vessel",) and "vessel" in book.sheets)
        if section == OFFSETS:  # which has keys of its own besides those of a link
            begun = not {"sheet", "midships"}.isdisjoint(book.get(section) or ())
        if entry.shape.required and begun and book.get(entry.keys) is None:
            book.put(entry.keys, None)
            book.raw.refuse([note("workbook.fill_in", entry.keys, label=entry.label)])


class _Form(SheetReader):
    """Reads one sheet. `given` holds the cell of each value found so far, on any sheet."""

    def __init__(self, book: TrialBook, sheet: str, given: dict[Keys, Cell]) -> None:
        super().__init__(TableSheet(book.sheets[sheet]), (f"[{sheet}]",), book.raw, book.manner)
        self._book, self._raw, self._given, self._key = book, book.raw, given, sheet
        self._entries = _entries(book.wording.lang)
        self._names = _names(sheet)
        self._section: Keys = ()  # whose title is the last above the row that is read
        self._named: list[tuple[Entry, str, list[Value], Position]] = []  # with its label, units and cell

    def read_entries(self, of_units: bool) -> None:
        self.manner = self._book.manner
        for entry, label, units, at in self._named:
            if (entry.keys[0] == "units") == of_units:
                self._read_entry(entry, label, units, self.sheet.rows[at[0]].get(at[1]), self.sheet.cell(*at))

    def find_entries(self) -> None:
        rows, place = self.sheet.rows, FORMS[self._key][0]
        for section in FORMS[self._key]:
            self._raw.cells.setdefault(section, Cell(sheet=self._book.tab(self._key)))
        if len(rows) > limits.ROWS:
            self._raw.faults.append(note("input.too_many_rows", place, limit=limits.ROWS))
            return
        named = [(row, c) for row, cells in rows.items() for c, text in cells.items() if self._entry(text)]
        if not named:
            if any(is_number(value) for cells in rows.values() for value in cells.values()):
                self._raw.faults.append(note("workbook.no_fields", place))
            return
        labels = Counter(column for _, column in named).most_common(1)[0][0]
        named_rows = [row for row, column in named if column == labels]
        header, roles = self._roles(labels, named_rows)
        headers = {
            row
            for row, cells in rows.items()
            if any(_headers().get(_short_key(cells.get(c))) == roles[c] == "value" for c in roles)
        }
        for row, cells in rows.items():
            if len(cells) == 1:
                self._section = _titles().get(_short_key(*cells.values()), self._section)
            if row not in headers:
                heads_a_section = len(cells) == 1 and not headers.isdisjoint((row + 1, row + 2))
                is_title = heads_a_section or row < (named_rows[0] if header is None else header)
                self._read_row(row, cells, labels, roles, is_title)
        self.disclose({at for *_, at in self._named})

    def _entry(self, label: object) -> Entry | None:
        if not isinstance(label, str) or len(label) > _LONGEST_LABEL:
            return None
        key = header_key(split_unit(tidy(label))[0])
        keys = _labels(self._section).get(key) or self._names.get(key)  # two sections may share a label
        return self._entries[keys] if keys else None

    def _roles(self, labels: int, named: list[int]) -> tuple[int | None, dict[int, str]]:
        """Return the header's row and what the columns hold. With no header, values follow the names."""
        rows = self.sheet.rows
        header, roles = None, {}
        for row, cells in rows.items():
            found = {c: role for c, text in cells.items() if (role := _headers().get(_short_key(text)))}
            found.pop(labels, None)  # a title
            if row not in named and "value" in found.values():
                header, roles = row, found
                break
        for column in sorted({column for row in named for column in rows[row]} - {labels, *roles}):
            filled = [rows[row][column] for row in named if not is_blank(rows[row].get(column))]
            units = [text for text in filled if isinstance(text, str) and parse_unit(text[:20])]
            if 2 * len(units) > len(filled):
                roles[column] = "unit"
            elif column > labels and "value" not in roles.values():
                roles[column] = "value"
        for column in [column for column, role in roles.items() if role == "value"][1:]:
            self.refuse(note("workbook.two_value_columns"), header or 0, column)
        return header, roles

    def _read_row(
        self, row: int, cells: Mapping[int, Value], labels: int, roles: Mapping[int, str], is_title: bool
    ) -> None:
        column = next((c for c, role in roles.items() if role == "value"), labels + 1)
        label, value = cells.get(labels), cells.get(column)
        if entry := self._entry(label):
            units = [text for c, text in cells.items() if roles.get(c) == "unit" and not is_blank(text)]
            self._named.append((entry, str(label), units, (row, column)))
        elif not is_blank(value) and (meant := self._resembled(label)):
            fault = note("workbook.field_misspelt", label=excerpt(label), meant=meant.label)
            self._raw.cells[meant.keys] = self.sheet.cell(row, labels)
            self._raw.faults.append(replace(fault, place=meant.keys))
        elif is_title and not any(map(is_number, cells.values())):
            return
        elif not is_blank(value) or (len(cells) == 1 and label and _opening(label) not in _headings()):
            notice = assumption("workbook.field_ignored", text=excerpt(label or value))
            self.say(notice, row, labels if label else column)
        for other, text in cells.items():
            is_stray = other not in roles or (entry and other > column and is_number(text))
            if is_stray and other not in (labels, column) and not is_blank(text) and text not in _hints():
                self.say(assumption("workbook.cell_ignored", text=excerpt(text)), row, other)

    def _read_entry(self, entry: Entry, label: str, units: list[Value], value: object, cell: Cell) -> None:
        if is_blank(value):
            self._raw.cells.setdefault(entry.keys, cell)
            if entry.keys == ("conditions", "water_density"):  # what a trial without conditions lacks
                self._raw.cells[entry.keys[:1]] = cell
            return
        first = self._given.setdefault(entry.keys, cell)
        self._raw.cells[entry.keys] = cell
        if entry.keys[-1] == "file":
            self._raw.cells[entry.keys[:-1]] = cell
        try:
            shape = replace(entry.shape, unit=entry.shape.unit or split_unit(entry.label)[1])
            written = _written_unit(replace(entry, shape=shape), label, units)
            value = self.parse(value, shape, entry.keys, written)
        except InputError as error:
            self._raw.faults += error.faults
            value = None
        if first != cell and value != self._book.get(entry.keys):
            where = {"sheet": first.sheet, "first": first.address}
            self._raw.refuse([note("workbook.field_repeated", entry.keys, label=entry.label, **where)])
        self._book.put(entry.keys, value)

    def _resembled(self, label: object) -> Entry | None:
        if not (key := _short_key(split_unit(tidy(label))[0] if isinstance(label, str) else None)):
            return None
        name = meant_key(str(label), key, self._names)
        return self._entries[self._names[name]] if name else None


def _written_unit(entry: Entry, label: str, units: list[Value]) -> Unit | None:
    """Return the unit that the row names, in its label or in a column of units."""
    own, written = entry.shape.unit, split_unit(tidy(label))[1]
    if written and not (own and own.quantity == written.quantity):
        raise InputError([note("workbook.wrong_unit", entry.keys, text=excerpt(label), label=entry.label)])
    for text in units if own else ():
        unit = parse_unit(excerpt(text))
        if not (own and unit and own.quantity == unit.quantity) or written not in (None, unit):
            raise InputError([note("workbook.wrong_unit", entry.keys, text=excerpt(text), label=label)])
        written = unit
    return written


def _short_key(text: object) -> str:
    return header_key(text[:_LONGEST_LABEL]) if isinstance(text, str) else ""


def _opening(text: object) -> str:
    """A lead is known by its first sentence: the rest differs between releases and sheets."""
    return _short_key(str(text).partition(". ")[0])


def _sections() -> Iterator[Keys]:
    return (section for sections in FORMS.values() for section in sections)


@cache
def _entries(lang: str) -> Mapping[Keys, Entry]:
    return {entry.keys: entry for section in _sections() for entry in entries(section, Wording(lang))}


@cache
def _names(sheet: str) -> Mapping[str, Keys]:
    """Return the fields by the key of each name that they may have on a sheet, its unit left out."""
    names: dict[str, Keys] = {}
    for is_own, lang in product((False, True), LANGUAGES):  # the sheet's own fields win a shared name
        for keys, entry in _entries(lang).items():
            if is_own != (keys[:-1] in FORMS[sheet]):
                continue
            label = split_unit(entry.label)[0]
            words, symbol = found.groups() if (found := _SYMBOL.fullmatch(label)) else (label, "")
            spellings = [label, words, ".".join(keys), _OTHER_LABELS.get(keys, "")]
            if keys[-2] == sheet:
                short = [keys[-1], *_SHORT_NAMES.get(sheet, {}).get(keys[-1], "").split("|")]
                spellings += [symbol, *short, *(name + symbol for name in short)]
            names |= dict.fromkeys(filter(None, map(header_key, spellings)), keys)
    return names


@cache
def _titles() -> Mapping[str, Keys]:
    return {_short_key(describe(keys, Wording(lang))[0]): keys for lang in LANGUAGES for keys in _sections()}


@cache
def _labels(section: Keys) -> Mapping[str, Keys]:
    own = (entry for lang in LANGUAGES for keys, entry in _entries(lang).items() if keys[:-1] == section)
    return {header_key(split_unit(entry.label)[0]): entry.keys for entry in own}


@cache
def _headers() -> Mapping[str, str]:
    return _HEADERS | {
        header_key(Wording(lang).phrase(f"workbook.form.{role}")): role
        for lang in LANGUAGES
        for role in ("value", "hint")
    }


@cache
def _headings() -> frozenset[str]:
    """Return the keys of the words that the blank puts between the rows of a form."""
    texts = (text for lang in LANGUAGES for keys in _sections() for text in describe(keys, Wording(lang)))
    return frozenset(map(_opening, texts))


@cache
def _hints() -> frozenset[str]:
    return frozenset(entry.hint for lang in LANGUAGES for entry in _entries(lang).values())
