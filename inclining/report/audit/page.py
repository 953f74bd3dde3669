"""A sheet of the live calculation: named figures and tables, each cell ready for use in later formulas."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_rowcol_to_cell

from inclining.document.printing import DASH, MUTED, NOTICE_COLOURS, RED, SHADE
from inclining.document.xlsx.cells import CAPTION, CELL, HEADER, TITLE, Look, OutputBook, decimals
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.trial import Vessel
from inclining.report.audit.terms import CellFormula, CellRange

_WIDTHS = [58.0, *[15.0] * 6]
_TAB = "#1F4E79"
GIVEN: Look = {"font_color": "#0000C0", "bg_color": "#FFFBE0"}
_FIXED: Look = {"italic": True, "bg_color": SHADE}
_LONGEST_STRING = 255  # within a formula


@dataclass(frozen=True)
class Fixed:
    """A figure that the program found and the sheet cannot find again."""

    value: float


Entry = CellFormula | Fixed | float | None
"""What a cell holds: a formula, the program's figure, a figure of the trial, or a dash."""


class AuditSheet:
    """A sheet, filled from the top. Keys are those of the wording topic ``audit``."""

    def __init__(self, book: OutputBook, name: str, wording: Wording, vessel: Vessel) -> None:
        self._wording, self._vessel = wording, vessel
        self.sheet = book.sheet(self.words(f"sheet.{name}"))
        self.sheet.set_page(_WIDTHS, wording)
        self.sheet.native.set_tab_color(_TAB)
        self._prefix = f"'{self.sheet.native.name}'!"
        self._row = 0
        self._under_table = False
        self.sheet.across(self._next(), self.words(f"title.{name}"), TITLE)

    def words(self, key: str, **values: object) -> Text:
        """Return a phrase; one under ``aft`` stands in where a formula differs with x running aft."""
        turned = self._vessel.file_runs_aft and f"aft.{key}" in self._wording.topic("audit")
        return self._wording(f"audit.{'aft.' * turned}{key}", **values)

    def x(self, value: float) -> float:
        """Return an abscissa in the file's own axes, which the sheets keep throughout."""
        return self._vessel.file_x(value)

    def forward(self, term: CellFormula) -> CellFormula:
        """Turn a distance along the file's x into one that counts forward, or back."""
        return -term if self._vessel.file_runs_aft else term

    def look(self, digits: int) -> Look:
        """Return a number's format. The sheets stay in tonnes, so a small craft needs more decimals."""
        return decimals(digits and digits + self._wording.scale.finer("t"))

    def heading(self, key: str, **values: object) -> None:
        self._under_table = True
        self.sheet.across(self._next(), self.words(key, **values), CAPTION)

    def note(self, key: str, **values: object) -> None:
        self.sheet.across(self._next(), self.words(key, **values), {"font_color": MUTED})

    def legend(self) -> None:
        for key, look in (("given", GIVEN), ("fixed", _FIXED), ("formula", {})):
            self.sheet.text(self._next(), 0, self.words(f"legend.{key}"), CELL | look)

    def line(self, key: str, entry: Entry, digits: int = 4, **values: object) -> CellFormula:
        """Write one named figure, and return its cell."""
        row = self._next()
        self.sheet.text(row, 0, self.words(key, **values), CELL)
        return self.put(row, 1, entry, self.look(digits))

    def table(self, key: str, labels: Sequence[Text | str]) -> "GrowingTable":
        """Set aside a row for each label, under a header whose first cell `key` names."""
        self._under_table = True
        top = self._next()
        self.sheet.text(top, 0, self.words(key), HEADER)
        for label in labels:
            self.sheet.text(self._next(), 0, label, CELL)
        self._under_table = True
        return GrowingTable(self, top)

    def alarm(self, size: CellFormula, limit: float, key: str, **values: object) -> None:
        """Write a line that says ``key.within``, and turns red and says ``key.beyond`` past the limit."""
        row = self._next()
        beyond, within = (
            str(self.words(f"{key}.{case}", **values))[:_LONGEST_STRING].replace('"', "”")
            for case in ("beyond", "within")
        )
        look = self.sheet.across(row, max(beyond, within, key=len), CAPTION)
        formula = f'IF({self._local(size)}>{limit:G},"{beyond}","{within}")'
        self.sheet.formula(row, 0, formula, beyond if size.value > limit else within, look)
        red = self.sheet.book.format({"font_color": RED, "bg_color": NOTICE_COLOURS["failed"][1]})
        rule = {"type": "cell", "criteria": "!=", "value": f'"{within}"', "format": red}
        self.sheet.native.conditional_format(row, 0, row, 0, rule)

    def put(self, row: int, column: int, entry: Entry, look: Look) -> CellFormula:
        """Write a cell, and return it. A figure of the trial is shown as typed, whatever `look` says."""
        if isinstance(entry, CellFormula):
            value = entry.value
            self.sheet.formula(row, column, self._local(entry), value, CELL | look)
        elif isinstance(entry, Fixed):
            value = entry.value
            self.sheet.number(row, column, value, CELL | look | _FIXED)
        elif entry is None:
            value = math.nan
            self.sheet.text(row, column, DASH, CELL | {"align": "right"})
        else:
            value = entry
            self.sheet.number(row, column, value, CELL | look | GIVEN | {"num_format": "General"})
        return CellFormula(self._prefix + xl_rowcol_to_cell(row, column), float(value))

    def _local(self, term: CellFormula) -> str:
        return term.text.replace(self._prefix, "")

    def _next(self) -> int:
        self._row += 1 + self._under_table
        self._under_table = False
        return self._row - 1


class GrowingTable:
    """A table that grows to the right, so that a column may use figures found further down the sheet."""

    def __init__(self, page: AuditSheet, top: int) -> None:
        self._page, self._top, self._column = page, top, 0

    def add(
        self,
        key: str,
        entries: Iterable[Entry],
        digits: int = 4,
        struck: Sequence[bool] = (),
        **values: object,
    ) -> CellRange:
        """Write the next column, and return its cells. One of nothing but dashes is left out."""
        entries = list(entries)
        if all(entry is None for entry in entries):
            return CellRange((CellFormula("", math.nan),) * len(entries))
        self._head(key, **values)
        looks = (self._page.look(digits), self._page.look(digits) | {"font_strikeout": True})
        return CellRange(
            tuple(
                self._page.put(
                    self._top + 1 + index, self._column, entry, looks[bool(struck and struck[index])]
                )
                for index, entry in enumerate(entries)
            )
        )

    def add_running(self, key: str, changes: Iterable[CellFormula | None], digits: int) -> CellRange:
        """Write a column in which each cell is the one above it plus its change, and return its cells."""
        self._head(key)
        cells: list[CellFormula] = []
        for row, change in enumerate(changes, self._top + 1):
            entry = (
                (cells[-1] + change if change else cells[-1]) if cells else change or CellFormula("0", 0.0)
            )
            cells.append(self._page.put(row, self._column, entry, self._page.look(digits)))
        return CellRange(tuple(cells))

    def _head(self, key: str, **values: object) -> None:
        self._column += 1
        self._page.sheet.text(self._top, self._column, self._page.words(key, **values), HEADER)
