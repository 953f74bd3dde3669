"""Tables that stand in a file of their own: a CSV file, or a sheet of another workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from inclining.language.errors import InputError
from inclining.model.base import Model, Name, Number
from inclining.model.cross_curves import CrossCurvePoint
from inclining.model.notice import Place, assumption, note
from inclining.model.trial import Offsets, Point, value_in
from inclining.readers.files import Files, is_text_table, is_workbook, linked_faults
from inclining.readers.grids.cells import Grid, is_spreadsheet
from inclining.readers.grids.sheets import read_sheets
from inclining.readers.raw import RawTrial
from inclining.readers.tables.cross_curves import wide_rows
from inclining.readers.tables.csv import CsvTable, read_csv
from inclining.readers.tables.flat import SECTIONS, SectionPoint
from inclining.readers.tables.headers import find_header
from inclining.readers.tables.offsets import OFFSETS, holds_offsets, holds_points, read_offsets
from inclining.readers.tables.reader import Manner
from inclining.readers.tables.rows import read_table
from inclining.readers.validation import stated_midships, validate
from inclining.readers.values.numbers import Comma, WrittenNumber, along_file, read_number
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt, fold
from inclining.readers.values.units import METRE, is_abscissa


class Link(Model):
    """What a trial says in place of a table's rows."""

    file: Name
    sheet: Name | None = None
    midships: Number | None = None  # x of midships in the table's axes, if they are not the trial's


@dataclass(frozen=True)
class TableFile:
    """The sheets of a workbook, or the one nameless sheet of a CSV file."""

    sheets: Sequence[Grid]
    text: CsvTable | None = None

    @property
    def comma(self) -> Comma:
        return self.text.comma if self.text else Comma.UNKNOWN

    @staticmethod
    def of(data: bytes) -> "TableFile":
        """Read either kind, told by its content: programs save text as .xls. Raises `InputError`."""
        if is_spreadsheet(data):
            return TableFile([grid.without_strays() for grid in read_sheets(data, "")])
        table = read_csv(data)
        return TableFile([table.grid], table)

    def rows(
        self, model: type[Model], place: Place, raw: RawTrial, sheet: str | None, file: str | None = None
    ) -> list[dict[str, object]]:
        """Return the rows of `model` on a sheet, and report to `raw`. Raises `InputError` for the sheet.

        With no sheet named, exactly one must fit. `file` is for messages, if it is not the trial file.
        """
        name = str(value_in(raw.data, (*place[:2], "name")) or "") if place[0] == "loading" else None
        manner = Manner(file, self.comma, raw.units, condition=name)
        answers, rows = manner.answers(place), list[dict[str, object]]()
        if self.text and model is not CrossCurvePoint:
            self.text.check_alignment(model, answers)
        fits = partial(_holds_rows, model=model, answers=answers)
        by_trim = self._by_trim(fits, place, manner) if model is Point and sheet is None else []
        for grid in by_trim or [self._sheet(sheet, fits, place, raw)]:
            if model is CrossCurvePoint and (wide := wide_rows(grid, place, raw, manner)):
                return wide
            table = read_table(grid, model, place, manner)
            if rows:
                table.move_rows({(*place, n): (*place, len(rows) + n) for n in range(len(table.rows))})
            raw.absorb(table)
            rows += table.rows
            if not table.rows and not table.faults:
                raw.faults.append(note("tables.link_empty", place))
        return rows

    def _by_trim(self, fits: Callable[[Grid], bool], place: Place, manner: Manner) -> list[Grid]:
        """Return the sheets of hydrostatics, if there are several and each is for trims of its own."""
        grids = [grid for grid in self.sheets if fits(grid)] if len(self.sheets) > 1 else []
        if len(grids) < 2:
            return []
        trims = [{row.get("trim") for row in read_table(grid, Point, place, manner).rows} for grid in grids]
        every = set().union(*trims)
        return grids if None not in every and len(every) == sum(map(len, trims)) and all(trims) else []

    def offsets(self, raw: RawTrial, sheet: str | None, file: str) -> dict[str, Any] | None:
        """Return the table of offsets on a sheet, in the manner of `rows`."""
        grid = self._sheet(sheet, holds_offsets, OFFSETS, raw)
        if self.text and holds_points(grid):
            self.text.check_alignment(SectionPoint, Manner(units=raw.units).answers(SECTIONS))
        offsets = read_offsets(grid, raw, Manner(file, self.comma, raw.units))
        if offsets is None:
            raw.refuse([note("tables.link_empty", OFFSETS)])
        return offsets

    def _sheet(self, name: str | None, fits: Callable[[Grid], bool], place: Place, raw: RawTrial) -> Grid:
        raw.notices += (replace(notice, place=place) for notice in (self.text.notices if self.text else ()))
        filled = [grid for grid in self.sheets if grid.cells] or self.sheets
        names = tuple(f"«{excerpt(grid.name)}»" for grid in filled)
        if name is not None:
            found = [grid for grid in self.sheets if grid.name == name]
            found = found or [grid for grid in self.sheets if fold(grid.name) == fold(name)]
            if len(found) == 1:
                return found[0]
            key = "tables.no_such_sheet" if any(g.name for g in filled) else "tables.no_sheets_in_text"
            raise InputError([note(key, sheet=excerpt(name), sheets=names)])
        if len(filled) == 1:
            return filled[0]
        found = [grid for grid in filled if fits(grid)]
        if len(found) != 1:
            raise InputError(
                [note("tables.sheet_not_clear", sheets=names, key=note("input.key", key="sheet"))]
            )
        raw.notices.append(assumption("tables.sheet_chosen", place, sheet=found[0].name))
        return found[0]


def _holds_rows(grid: Grid, model: type[Model], answers: Mapping[str, str]) -> bool:
    header = find_header(grid, model, answers=answers)[1]
    named = {column.field for column in header.columns.values()} if header else set()
    if model is Point:  # a stability booklet has many tables by trim and draught
        return len(named - {"trim"}) > 1
    return named >= {name for name, shape in fields_of(model).items() if shape.required or name == "z"}


@dataclass
class Links:
    """Puts the rows of linked tables into a raw trial."""

    raw: RawTrial
    files: Files
    _opened: dict[str, TableFile] = field(default_factory=dict)

    def follow(self, place: Place, given: object, model: type[Model]) -> object:
        """Return what the link `given` at `place` stands for, or None after reporting its faults."""
        own = RawTrial(dict(given) if isinstance(given, dict) else {"file": given}, self.raw.units)
        beside = {
            key: own.data.pop(key) for key in ("ends", "between") if model is Offsets and key in own.data
        }
        link = validate(Link, own)
        if own.faults:
            self.raw.faults += (replace(fault, place=(*place, *fault.place)) for fault in own.faults)
            self.raw.excused.add(place)
            return None
        path = self.files.find(link.file)
        if not is_workbook(path) and not is_text_table(path):
            self.raw.faults.append(note("tables.link_not_a_table", place, file=excerpt(link.file)))
            return None
        try:
            if link.file not in self._opened:
                self._opened[link.file] = TableFile.of(self.files.read(path, link.file))
            source = self._opened[link.file]
            if model is Offsets:
                offsets = source.offsets(self.raw, link.sheet, link.file)
                for rows in (offsets or {}).values():
                    self._shift([row for row in rows if isinstance(row, dict)], link)
                return offsets and offsets | beside
            rows = source.rows(model, place, self.raw, link.sheet, link.file)
            self.raw.zeros = [
                replace(zero, midships=link.midships) if zero.place[:-1] == place else zero
                for zero in self.raw.zeros
            ]
            return self._shift(rows, link)
        except InputError as error:
            self.raw.faults += linked_faults(error, link.file, place)
            return None

    def _shift(self, rows: list[dict[str, object]], link: Link) -> list[dict[str, object]]:
        """Bring every x from the table's axes to the trial's."""
        if link.midships is not None:
            shift = stated_midships(self.raw) - link.midships
            for row, key, x in _abscissas(rows):
                if isinstance(x, WrittenNumber) and x.side:  # "1.5 aft" counts from midships in any axes
                    x = along_file(x, self.raw.units.runs_aft) + link.midships
                row[key] = read_number(round(x + shift, 9), (), METRE, METRE)  # marked as metres
        return rows


def _abscissas(rows: list[dict[str, object]]) -> Iterator[tuple[dict[str, object], str, float]]:
    return (
        (row, key, x) for row in rows for key, x in row.items() if is_abscissa(key) and isinstance(x, float)
    )
