"""How a sheet looks, against what it stores: the one place where the three formats' readers put cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from inclining.readers.grids import formats
from inclining.readers.grids.cells import CellQuirk, Grid, Position, Trick, Value, check_cell_count

LOWEST_ROW = 4.0  # points: in a lower row, or a narrower column, nothing can be read
NARROWEST_COLUMN = 1.0  # characters

Runs = Sequence[tuple[str, bool | None]]
"""The pieces of a text, each struck through or not; None where the cell's own font decides."""


@dataclass(frozen=True)
class Look:
    """A cell's style."""

    format: str = ""  # in Excel's code
    struck: bool = False
    crossed: bool = False  # by a diagonal border
    inkless: bool = False  # the font has the colour of the background


@dataclass
class Canvas:
    """Collects the cells of one sheet and how each looks."""

    cells: dict[Position, Value] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    _marks: dict[Position, CellQuirk] = field(default_factory=dict)

    def put(self, at: Position, value: Value | Runs, look: Look, shown: str | None = None) -> None:
        """Add a cell unless it is blank. `shown` is a number's text, if the file keeps that."""
        mark, struck = None, look.struck
        if isinstance(value, Sequence) and not isinstance(value, str):
            whole = "".join(text for text, _ in value)
            kept = "".join(text for text, own in value if not (look.struck if own is None else own))
            struck, value = not kept.strip(), kept if kept.strip() else whole
            if value.strip() != whole.strip():
                mark = CellQuirk(Trick.PART_STRUCK, whole)
        if isinstance(value, str):
            if not value.strip():
                return
            if formats.hides_text(look.format) or shown == "":
                mark = CellQuirk(Trick.UNSEEN)
        elif isinstance(value, float):
            value, mark = _number(value, formats.shown(value, look.format) if shown is None else shown)
        # Headers are often white on a table's own colour, or have a diagonal in their corner.
        if isinstance(value, float) or (isinstance(value, str) and value.lstrip(" -−+")[:1].isdigit()):
            struck = struck or look.crossed
            mark = CellQuirk(Trick.UNSEEN) if look.inkless else mark
        self.cells[at] = value
        if mark := CellQuirk(Trick.STRUCK) if struck else mark:
            self._marks[at] = mark
        check_cell_count(len(self.cells))

    def grid(self, name: str, is_hidden: bool) -> Grid:
        """Return the sheet. A value under a merge is dropped, since the sheet shows another there."""
        for first, at in list(self._covered()):
            if (value := self.cells.pop(at, None)) is not None and value != self.cells.get(first):
                self._marks[at] = CellQuirk(Trick.COVERED, value)
        columns = {c for c in {c for _, c in self.cells} if any(c in span for span in self.hidden_columns)}
        for at in self.cells if is_hidden or columns or self.hidden_rows else ():
            if is_hidden or at[0] in self.hidden_rows or at[1] in columns:
                line = Trick.HIDDEN_ROW if at[0] in self.hidden_rows else Trick.HIDDEN_COLUMN
                self._marks.setdefault(at, CellQuirk(Trick.HIDDEN_SHEET if is_hidden else line))
        return Grid(name, self.cells, tuple(self.merged), self._marks)

    def _covered(self) -> Iterator[tuple[Position, Position]]:
        filled = sorted(self.cells) if self.merged else []
        for first, last in self.merged:
            for at in filled[bisect_right(filled, first) : bisect_left(filled, (last[0], last[1] + 1))]:
                if first[1] <= at[1] <= last[1]:
                    yield first, at


def _number(value: float, text: str | None) -> tuple[float, CellQuirk | None]:
    if text is None:
        return value, None
    if not text.strip():
        return value, CellQuirk(Trick.UNSEEN) if value else None
    number = formats.Shown(value, text.strip())
    mark = None if number.has_its_sign else CellQuirk(Trick.OTHER_SIGN, number.text)
    return number if number.words or not number.has_its_size else value, mark
