"""Forms from the trial's schema and the wording of its fields, so that a new key appears by itself."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from typing import TypeVar

from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice, Place
from inclining.model.trial import value_in
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.schema import Kind, Spelling, ValueForm, fields_of
from inclining.readers.workbook.layout import describe
from inclining.report.places import placed
from inclining.web.cells import LEGS, shape_of, shown
from inclining.web.edits import OFFSETS
from inclining.web.names import FILLS, INSTRUMENTS, NAMED_BY, SPACES, STEPS, handles
from inclining.web.screens.nodes import Field, FieldMessage, FormRow, FormSection, FormTable, Node, Tone
from inclining.web.store.bundle import is_link
from inclining.web.store.text import Data, is_empty, name_of, rows_at

Keys = tuple[str, ...]
N = TypeVar("N", bound=Node)

UNTYPED = ("input.missing_value", "input.missing_section")
_OF_BOTH_SIDES = ("freeboard_sides_disagree", "freeboard_off_line")
_MOST_CELLS = 4000  # in one table on the screen; a browser slows down beyond that
_WATERLINES = (*OFFSETS, "waterlines")


class Forms:
    """Builds the forms of one screen, and then hangs the trial's notices on their fields.

    `usual` names, for a section or a table, the keys that are not folded away; by default, all of them.
    A table shows its other columns only if they are filled, or if its id is `wide`.
    `with_rows` gives the values with the rows of linked tables.
    """

    def __init__(
        self,
        data: Data,
        wording: Wording,
        usual: Mapping[Keys, str],
        wide: str,
        with_rows: Callable[[], Data],
    ) -> None:
        self._with_rows = with_rows
        self._data, self._wording, self._usual, self._wide = data, wording, usual, wide
        self._described: dict[Keys, tuple[str, str]] = {}
        self._units = FileUnits.of(data)
        self._nodes: dict[Place, list[Node]] = {}

    @property
    def unseen(self) -> "Forms":
        """The same forms, for fields that are not on the screen and so take no notices."""
        other = copy(self)
        other._nodes = {}
        return other

    def part(self, place: Place, without: Iterable[str] = ()) -> FormSection | FormTable:
        """Return the form of a section, of a table, or of one item of a list of sections."""
        shape, value = shape_of(place), value_in(self._data, place)
        is_table = shape.kind is Kind.LIST or place == OFFSETS
        linkable = is_table and len(_keys(place)) == 2 and place[0] != "experiment"
        if is_table and is_link(value):
            return self._link(place, value)
        if shape.kind is Kind.LIST:
            return self._grid(place, shape.item, linkable)
        group = self._node(FormSection(place, *self._words(place, shape), linkable=linkable))
        names = [name for name in self._ordered(place, shape) if name not in without]
        names = [name for name in names if name not in FILLS[1:]]
        nested = [name for name in names if name in FILLS or _is_part(fields_of(shape.model)[name])]
        fields = [one for name in names if name not in nested for one in self.cells(place, name)]
        parts = [self._fills(place) if name in FILLS else self.part((*place, name)) for name in nested]
        group.fields = [one for one in fields if self._is_usual(one.place)]
        group.rare_fields = [one for one in fields if not self._is_usual(one.place)]
        group.parts = [one for one in parts if self._is_usual(one.place)]
        group.rare_parts = [one for one in parts if not self._is_usual(one.place)]
        return group

    def field(self, place: Place, named: Place | None = None) -> Field:
        """Return one field. `named` is the place whose words it takes, if not its own."""
        named = named or place
        shape, value, lang = shape_of(place), value_in(self._data, place), self._wording.lang
        made = self._node(Field(place, *self._words(named, shape), text=shown(value, lang)))
        declared = shape_of(named[:-1]).model.model_fields[str(named[-1])]
        default = None if declared.is_required() or declared.default_factory else declared.default
        if shape.kind in (Kind.CHOICE, Kind.FLAG):
            keys = [shown(choice, lang) for choice in shape.choices or (True, False)]
            names = {key: self._wording.topic("fields").get(f"choice.{key}", key) for key in keys}
            if made.text != shown(default, lang) or not made.text:  # the default is chosen by giving nothing
                unset = names.pop(shown(default, lang), "—")
                names = {"": unset, **names}
            names.setdefault(made.text, made.text)  # a spelling of the file's own stays on offer
            made.kind, made.choices = "choice", list(names.items())
            made.is_flag = shape.kind is Kind.FLAG
        elif shape.kind in (Kind.NUMBER, Kind.INTEGER, Kind.READING):
            made.kind = "number"
            made.default = (
                shown(default, lang) if not default or self._units.bare(shape.unit) == shape.unit else ""
            )
        elif shape.kind is Kind.MAPPING:
            made.kind = "list"
        elif shape.kind is Kind.LIST:
            made.kind, made.default = (
                "list",
                self._wording.phrase("page.form.pairs" if shape.item.items else "page.form.list"),
            )
        elif place[-1] == "file":
            made.kind = "file"
        elif shape.spelling is Spelling.LINES or "\n" in made.text:
            made.kind = "lines"
            made.text = "\n".join(map(str, value)) if isinstance(value, list) else made.text
        return made

    def cells(self, row: Place, name: str) -> list[Field]:
        """Return a row's cells for one key: several, if it holds a value for each weight or instrument."""
        place, words = (*row, name), self._wording
        if name in NAMED_BY and row[:2] == STEPS:
            names = handles(self._data, NAMED_BY[name])
            for step in rows_at(self._data, STEPS):  # names that no row has can still be corrected
                names += held if isinstance(held := value_in(step, (name,)), dict) else ()
            return [self._one_of(place, one, one) for one in dict.fromkeys(filter(None, names))]
        if name not in ("readings", "half_breadths"):
            return [self.field(place)]
        heads = rows_at(self._data, INSTRUMENTS if name == "readings" else _WATERLINES)
        count = max([len(heads), *(len(rows_at(one, (name,))) for one in rows_at(self._data, row[:-1]))])
        cells = []
        for index in range(count):
            head = value_in(heads, (index,))
            title = name_of(head) if name == "readings" else f"z = {shown(head, words.lang)}"
            cells.append(self._one_of(place, index, title or f"№ {index + 1}"))
            cells[-1].label = cells[-1].label + self._reading_unit(head) if name == "readings" else title
        return cells

    def shows(self, place: Place) -> bool:
        """Say whether this screen has a form for a place."""
        return any(place[:n] in self._nodes for n in range(1, len(place) + 1))

    def hang(self, notices: Iterable[Notice]) -> None:
        """Put each notice at the field that it names, or else at the nearest thing that holds that field."""
        for notice in notices:
            place = notice.place
            home = next((place[:n] for n in range(len(place), 0, -1) if self._nodes.get(place[:n])), None)
            for node in self._nodes[home] if home else ():
                tone = tone_of(notice, self._data)
                if tone == "needed" and isinstance(node, Field):
                    node.needed = True
                if notice.key in UNTYPED and tone == "needed":
                    continue
                is_elsewhere = isinstance(node, FormSection | FormTable) and len(place) > len(node.place) + 1
                text = placed(self._wording, notice, {}) if is_elsewhere else self._wording.say(notice)
                remark = FieldMessage(text, tone, stray_key(notice))
                if remark not in node.remarks:
                    node.remarks.append(remark)
                if isinstance(node, FormRow) and notice.id in _OF_BOTH_SIDES:
                    for cell in (cell for cell in node.cells if cell.place[-1] in LEGS):
                        cell.suspected = True

    def _one_of(self, place: Place, key: str | int, title: str) -> Field:
        cell = self.field((*place, key), place)
        cell.label = f"{title}: {cell.label[0].lower()}{cell.label[1:]}"
        return cell

    def _reading_unit(self, instrument: object) -> str:
        kind = value_in(instrument, ("kind",))
        if kind in ("inclinometer", "tangent"):
            return f", {self._wording.phrase(f'page.unit.{kind}')}"
        unit = str(value_in(self._data, ("units", "reading")) or "mm")
        return f", {self._wording.topic('fields').get(f'choice.{unit}', unit)}"

    def _grid(self, place: Place, row: ValueForm, linkable: bool) -> FormTable:
        grid = self._node(FormTable(place, *self._words(place, row), linkable=linkable))
        given, names = rows_at(self._data, place), self._ordered(place, row)
        used = {key for one in given if isinstance(one, dict) for key in one if not is_empty(one[key])}
        usual = [name for name in names if name in used or self._is_usual((*place, name))]
        grid.has_more, grid.is_wide = usual != names, grid.id == self._wide
        names = names if grid.is_wide else usual
        rows: list[FormRow] = []
        for index in range(len(given) + 1):
            if rows and index * len(rows[0].cells) > _MOST_CELLS and index < len(given):
                grid.left_out += 1
                continue
            rows.append(self._node(FormRow((*place, index))))
            rows[-1].cells = [cell for name in names for cell in self.cells((*place, index), name)]
        grid.rows = rows
        return grid

    def _fills(self, holder: Place) -> FormTable:
        """Return a row for each tank of the hull, which takes its contents in any one of three ways."""
        data = self._with_rows() if is_link(value_in(self._data, SPACES)) else self._data
        words, spaces = self._wording, zip(handles(data, SPACES), rows_at(data, SPACES), strict=True)
        names = [name for name, space in spaces if not is_empty(value_in(space, ("density",)))]
        for key in FILLS:  # names that no tank has can still be cleared
            names += held if isinstance(held := value_in(self._data, (*holder, key)), dict) else ()
        hint = words.phrase("page.fills.hint" if names else "page.fills.no_tanks")
        table = self._node(
            FormTable((*holder, FILLS[0]), words.phrase("page.fills.label"), hint, template="fills")
        )
        table.rows = [
            FormRow(
                table.place, name, cells=[self.field((*holder, key, name), (*holder, key)) for key in FILLS]
            )
            for name in dict.fromkeys(names)
        ]
        return table

    def _link(self, place: Place, value: object) -> FormSection:
        link = {"file": value} if isinstance(value, str) else value
        names = ("file", "sheet", "midships")[: 3 if place[0] == "hydrostatics" else 2]
        fields = [
            self._node(
                Field(
                    (*place, name),
                    self._wording.phrase(f"page.link.{name}"),
                    self._wording.phrase(f"workbook.link.{name}.hint"),
                    text=shown(value_in(link, (name,)), self._wording.lang),
                    kind="file" if name == "file" else "text",
                )
            )
            for name in names
        ]
        section = self._node(
            FormSection(place, *self._words(place, shape_of(place)), fields=fields, linked=True)
        )
        filled = copy(self)
        filled._data, filled._usual, filled._wide = self._with_rows(), {}, ""
        for table in ((*place, "stations"), (*place, "sections")) if place == OFFSETS else (place,):
            if rows := rows_at(filled._data, table):
                filled._usual = {
                    _keys(table): " ".join(
                        key for key in rows[0] if key in fields_of(shape_of(table).item.model)
                    )
                }
                grid = filled._grid(table, shape_of(table).item, linkable=False)
                self._nodes[table].remove(grid)  # the link itself takes what is said of the whole table
                grid.rows = grid.rows[:-1]
                section.linked_rows = (*section.linked_rows, grid)
        return section

    def _node(self, node: N) -> N:
        node.filled = not is_empty(value_in(self._data, node.place))
        self._nodes.setdefault(node.place, []).append(node)
        return node

    def _words(self, place: Place, shape: ValueForm) -> tuple[str, str]:
        if (keys := _keys(place)) not in self._described:
            label, hint = (
                self._units.reword(text, shape.unit, self._wording) for text in describe(keys, self._wording)
            )
            self._described[keys] = label, hint
        return self._described[keys]

    def _ordered(self, place: Place, shape: ValueForm) -> list[str]:
        """The usual keys in their order, and then the rest in the order of the wording."""
        keys, usual = _keys(place), self._usual.get(_keys(place), "").split()
        order = {key: n for n, key in enumerate(self._wording.topic("fields"))}
        rest = sorted(fields_of(shape.model), key=lambda name: order.get(".".join((*keys, name, "label")), 0))
        return list(dict.fromkeys((*usual, *rest)))

    def _is_usual(self, place: Place) -> bool:
        *holder, name = _keys(place)
        return name in self._usual.get(tuple(holder), name).split()


def tone_of(notice: Notice, data: Data) -> Tone:
    """A fault where nothing is typed yet is no mistake, only something still needed."""
    if notice.level is not Level.NOTE:
        return "doubt"
    value, table = value_in(data, notice.place), value_in(data, notice.place[:2])
    if stray_key(notice) or (table and isinstance(table, str)) or value_in(table, ("file",)):
        return "fault"
    unfinished = len(notice.place) <= 2 and isinstance(value, list | dict)  # "a second station is needed"
    return "needed" if unfinished or is_empty(value) else "fault"


def stray_key(notice: Notice) -> Place:
    """Return the place of the key that a notice calls unknown."""
    unknown = notice.key in ("input.unknown_key", "input.misspelt_key")
    return notice.place if unknown else ()


def _keys(place: Place) -> Keys:
    return tuple(part for part in place if isinstance(part, str))


def _is_part(shape: ValueForm) -> bool:
    return shape.kind is Kind.TABLE or (shape.kind is Kind.LIST and shape.item.kind is Kind.TABLE)
