"""The master's calculator: the form of `stability.booklet.by_hand` as a sheet of live formulas."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.loading import PERSON
from inclining.report.booklet.form import RESULTS, line_name, results
from inclining.stability.booklet import by_hand
from inclining.stability.booklet.by_hand import HandCheck, Line
from inclining.stability.booklet.tables import FILLS, Booklet

if TYPE_CHECKING:
    from inclining.document.xlsx.cells import Look, OutputBook, OutputSheet

_SPARE = {"passengers": 2, "load": 8}  # empty lines
_WIDTHS = [46.0, 15.0, 12.0, 10.0, 10.0, 10.0, 13.0, 30.0]
_TYPED = {"bg_color": "#FFF9DB", "locked": False}
_GRIDS = ("moment", "draught", "z_m", "limit", "lowest")
_VERDICT_ROW, _FIRST_RESULT = 4, 6  # counted from one, as in a formula


def add_calculator(booklet: Booklet, stamps: Sequence[Text], wording: Wording, book: "OutputBook") -> None:
    """Add the calculator, filled in with the booklet's example, and the sheet of tables that it reads."""
    page, data = book.sheet(wording("booklet.sheet.calculator")), book.sheet(wording("booklet.sheet.tables"))
    lines = by_hand.lines_of(booklet, by_hand.example(booklet))
    _Calculator(booklet, wording, page, data, lines).write(join(" · ", stamps))
    for sheet in (page, data):
        sheet.native.protect()  # with no password: against a slip of the hand
    page.native.activate()


def _letter(column: int) -> str:
    from xlsxwriter.utility import xl_col_to_name

    return str(xl_col_to_name(column))


class _Calculator:
    def __init__(
        self, booklet: Booklet, wording: Wording, page: "OutputSheet", data: "OutputSheet", lines: list[Line]
    ) -> None:
        from inclining.document.xlsx import cells

        assert booklet.limits is not None
        self.booklet, self.table, self.wording, self.cells = booklet, booklet.limits, wording, cells
        self.page, self.data, self.lines = page, data, lines
        self.found: HandCheck = by_hand.check_by_hand(booklet, lines)
        self.way = booklet.stability.trial.vessel.file_x(1.0)
        self.next_row = 3  # of the tables, counted from one
        self.own, self.other = (f"'{sheet.native.name}'!" for sheet in (page, data))

    def look(self, digits: int | None = 3, typed: bool = False) -> "Look":
        number = {} if digits is None else self.cells.decimals(digits)
        return self.cells.CELL | number | (_TYPED if typed else {})

    def write(self, stamp: Text) -> None:
        page, wording = self.page, self.wording
        page.set_page(_WIDTHS, wording)
        self.data.set_page([44.0, *[12.0] * len(FILLS)], wording)
        page.across(
            0, wording("booklet.sheet.title", name=self.booklet.stability.trial.vessel.name), self.cells.TITLE
        )
        for sheet, row in ((page, 1), (self.data, 0)):
            sheet.across(row, stamp, self.cells.CAPTION | {"font_color": "#C0392B"})
        page.across(2, wording("booklet.sheet.how", density=self.booklet.stability.density), {"font_size": 9})
        first = _FIRST_RESULT + len(RESULTS) + 4
        passengers, last = self._lines(first)
        self._results(first, last, passengers)

    # The sheet of tables.

    def _numbers(self, title: Text, rows: Sequence[Sequence[float]]) -> str:
        """Write figures under a title, and return their range."""
        top = self.next_row
        self.data.text(top - 1, 0, title, self.cells.CAPTION | {"text_wrap": True})
        for row, figures in enumerate(rows, top - 1):
            for column, value in enumerate(figures, 1):
                self.data.number(row, column, float(value), self.look())
        self.next_row += len(rows) + 1
        return f"{self.other}$B${top}:${_letter(len(rows[0]))}${top + len(rows) - 1}"

    def _worked(self, key: str, formulas: Sequence[str], values: Sequence[float]) -> str:
        """Write a row of the working, and return its cell or its range."""
        row = self.next_row
        self.data.text(row - 1, 0, self.wording(f"booklet.sheet.{key}"), {"text_wrap": True})
        for column, (formula, value) in enumerate(zip(formulas, values, strict=True), 1):
            self.data.formula(row - 1, column, f"IFERROR({formula},-1)", float(value), self.look())
        self.next_row += 1
        return f"{self.other}$B${row}" + (f":${_letter(len(formulas))}${row}" if formulas[1:] else "")

    def _interval(
        self, key: str, nodes: str, value: str, figures: Sequence[float], at: float
    ) -> tuple[str, str]:
        """Write which interval of the nodes holds a value, and how far along it the value lies."""
        index, share = by_hand.between(figures, at)
        place = self._worked(
            key, [f"MAX(1,MIN({len(figures) - 1},SUMPRODUCT(--({nodes}<={value}))))"], [index + 1]
        )
        low, high = f"INDEX({nodes},{place})", f"INDEX({nodes},{place}+1)"
        return place, self._worked("share", [f"({value}-{low})/({high}-{low})"], [share])

    # The calculator's own sheet.

    def _lines(self, first: int) -> tuple[str, int]:
        """Write the lines from the row `first`; return the range of passengers' numbers, and the last row."""
        page, wording, row = self.page, self.wording, first
        keys = (
            "stability.column.load",
            "booklet.sheet.entered",
            *(f"stability.column.{k}" for k in ("mass", *"xyz", "surface")),
        )
        for column, key in enumerate((*keys, "booklet.sheet.remark")):
            page.text(first - 2, column, wording(key), self.cells.HEADER)
        passengers = ""
        for kind in ("lightship", "tank", "passengers", "load"):
            lines: list[Line | None] = [line for line in self.lines if line.kind == kind]
            if kind == "passengers" and not self.table.passengers:
                continue
            lines += [None] * _SPARE.get(kind, 0)
            if lines and kind != "lightship":
                page.across(row - 1, wording(f"booklet.sheet.kind.{kind}"), self.cells.CAPTION)
                row += 1
            passengers = f"B{row}:B{row + len(lines) - 1}" if kind == "passengers" else passengers
            for line in lines:
                self._line(row, kind, line)
                row += 1
        return passengers, row - 1

    def _line(self, row: int, kind: str, line: Line | None) -> None:
        page, at, entered = self.page, row - 1, f"B{row}"
        is_own = kind in ("passengers", "load")
        page.text(at, 0, line_name(line, self.wording) if line else "", self.look(None, is_own))
        figures = (
            (line.entered, self.way * line.x, line.y, line.z, line.free_surface) if line else (None,) * 5
        )
        for column, value in zip((1, 3, 4, 5, 6), figures, strict=True):
            look = self.look(
                None if column == 1 and kind != "lightship" else 3, is_own or (column == 1 and kind == "tank")
            )
            if value is None or (column == 6 and not value):
                page.text(at, column, "", look)
            else:
                page.number(at, column, value, look)
        mass = f"N({entered})" + (f"*{PERSON}" if kind == "passengers" else "")
        wrong = f"COUNTA({entered},D{row}:G{row})>COUNT({entered},D{row}:G{row}),N({entered})<0,N(G{row})<0"
        if kind == "tank" and line:
            mass, wrong = self._tank(row, line), f"ISTEXT({entered}),N({entered})<0,N({entered})>100"
        elif is_own:
            wrong += f",AND(N({entered})>0,COUNT(D{row}:F{row})<3)"
        page.formula(at, 2, mass, line.mass if line else 0.0, self.look())
        page.formula(
            at, 7, f'IF(OR({wrong}),{self._quoted("sheet.wrong")},"")', "", {"font_color": "#C0392B"}
        )

    def _tank(self, row: int, line: Line) -> str:
        """Write the formulas of a tank's centre and free surface, and return that of its mass."""
        tank = next(each for each in self.booklet.tanks if each.name == line.name)
        title = self.wording("booklet.sheet.tank", name=tank.name)
        centres = self._numbers(title, (tank.centres * [self.way, 1, 1]).T.tolist())
        fill, step = f"MAX(0,MIN(100,N(B{row})))", FILLS[1]
        index = f"MIN({len(FILLS) - 1},INT({fill}/{step})+1)"
        for axis, value in enumerate((self.way * line.x, line.y, line.z), 1):
            low, high = (f"INDEX({centres},{axis},{index}{more})" for more in ("", "+1"))
            self.page.formula(
                row - 1, 2 + axis, f"{low}+({high}-{low})*({fill}/{step}-{index}+1)", value, self.look()
            )
        surface = f"IF({fill}>=100,{tank.when_full!r},IF({fill}>0,{tank.free_surface!r},0))"
        self.page.formula(row - 1, 6, surface, line.free_surface, self.look())
        return f"{tank.mass!r}*{fill}/100"

    def _quoted(self, key: str) -> str:
        return '"' + str(self.wording(f"booklet.{key}")).replace('"', '""') + '"'

    def _results(self, first: int, last: int, passengers: str) -> None:
        table, found, wording = self.table, self.found, self.wording
        cell = {key: f"$B${_FIRST_RESULT + n}" for n, key in enumerate(("mass", *RESULTS))}
        mass, masses = self.own + cell["mass"], f"C{first}:C{last}"
        figures = dict(zip(_GRIDS, by_hand.grids(table), strict=True))
        nodes = self._numbers(wording("stability.column.displacement"), [table.displacements])
        trims = self._numbers(wording("booklet.form.trim"), [table.trims])
        grids = {
            key: self._numbers(wording(f"booklet.sheet.grid.{key}"), grid.tolist())
            for key, grid in figures.items()
        }
        row, down = self._interval("row", nodes, mass, table.displacements, found.displacement)
        index, share = by_hand.between(table.displacements, found.displacement)
        read, values = {"trim": trims}, {}
        for key in _GRIDS[:3]:
            values[key] = figures[key][index] * (1 - share) + figures[key][index + 1] * share
            columns = np.arange(1, len(table.trims) + 1)
            between = [
                f"INDEX({grids[key]},{row},{n})*(1-{down})+INDEX({grids[key]},{row}+1,{n})*{down}"
                for n in columns
            ]
            read[key] = self._worked(f"read.{key}", between, values[key].tolist())
        moment = f"{self.way:g}*{mass}*{self.own}{cell['x_g']}"
        column, across = self._interval(
            "column", read["moment"], moment, values["moment"].tolist(), found.displacement * found.x_g
        )

        def along(key: str) -> str:
            return f"(INDEX({read[key]},{column})*(1-{across})+INDEX({read[key]},{column}+1)*{across})"

        def corners(key: str) -> str:
            return ",".join(f"INDEX({grids[key]},{row}+{i},{column}+{j})" for i in (0, 1) for j in (0, 1))

        wrong = f"SUMPRODUCT(--(LEN(H{first}:H{last})>0))>0"
        beyond = [
            f"{down}<0",
            f"{down}>1",
            f"{across}<0",
            f"{across}>1",
            f"ABS({cell['y_g']})>{table.offset!r}",
        ]
        if passengers:
            theirs = f"SUMPRODUCT({passengers.replace('B', 'C')},{passengers.replace('B', 'E')})"
            beyond.append(f"SUM({passengers})>{table.passengers:g}")
            beyond.append(f"ABS({cell['y_g']}-{theirs}/{cell['mass']})>{table.offset!r}")
        outside, limit = (
            f"OR({','.join(beyond)})",
            f"MIN({corners('limit')})-{by_hand.reserve(self.booklet)!r}",
        )
        formulas = {
            "mass": f"SUM({masses})",
            **{
                f"{a}_g": f"SUMPRODUCT({masses},{c}{first}:{c}{last})/{cell['mass']}"
                for a, c in zip("xyz", "DEF", strict=True)
            },
            "z_g_corrected": f"{cell['z_g']}+SUM(G{first}:G{last})/{cell['mass']}",
        }
        inside = {
            "trim": along("trim"),
            "fore": f"{along('draught')}+{along('trim')}/2",
            "aft": f"{along('draught')}-{along('trim')}/2",
            "h": f"{along('z_m')}-{cell['z_g_corrected']}",
            "limit": f'IF({limit}>0,{limit},"—")',
        }
        formulas |= {key: f'IF(OR({wrong},{outside}),"—",{formula})' for key, formula in inside.items()}
        shown = {"mass": found.displacement} | results(self.booklet, found)
        for at, (key, formula) in enumerate(formulas.items(), _FIRST_RESULT - 1):
            label = wording("stability.column.displacement" if key == "mass" else f"booklet.form.{key}")
            self.page.text(at, 0, label, self.look(None))
            value = shown[key]
            self.page.formula(
                at, 1, formula, "—" if value is None else value, self.look() | {"align": "right"}
            )
        passed = self._quoted("hand.passes" if by_hand.is_conclusive(self.booklet) else "hand.unsure")
        holds = f"AND({cell['z_g_corrected']}<={limit},{cell['z_g']}>=MAX({corners('lowest')}))"
        judged = (
            f"IF({outside},{self._quoted('hand.outside')},IF({holds},{passed},{self._quoted('hand.fails')}))"
        )
        self._verdict(f"IF({wrong},{self._quoted('sheet.mend')},{judged})")

    def _verdict(self, formula: str) -> None:
        """It is red unless it says that she passes."""
        row, native = _VERDICT_ROW - 1, self.page.native
        look = self.page.across(row, "", self.cells.TITLE | {"bg_color": "#F8D7DA"})
        native.set_row(row, 38)
        self.page.formula(row, 0, formula, str(self.wording(f"booklet.hand.{self.found.verdict}")), look)
        for key, colour in (("passes", "#D4EDDA"), ("unsure", "#FFF3CD")):
            rule = {"type": "cell", "criteria": "==", "value": self._quoted(f"hand.{key}")}
            native.conditional_format(
                row, 0, row, 0, rule | {"format": self.page.book.format({"bg_color": colour})}
            )
        native.freeze_panes(_VERDICT_ROW, 0)
