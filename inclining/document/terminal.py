"""Blocks and messages on a terminal. Nothing that is printed is ever read as markup."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

import rich.box
import rich.table
import rich.text
from rich.cells import cell_len
from rich.console import Console

from inclining.document.blocks import Block, Heading, Paragraph, Table
from inclining.document.columns import Layout, Medium, lay_out
from inclining.document.legacy import encodable
from inclining.document.printing import BULLET, cell_text, spans
from inclining.language.text import Span, Text
from inclining.language.wording import Wording

_STYLES = {
    "small": "dim",
    "warning": "yellow",
    "passed": "bold green",
    "qualified": "bold yellow",
    "failed": "bold red",
}
_MARKS = {"item": f"{BULLET} ", "warning": "! ", "formula": "  "}
_GAP = 2  # spaces between columns
# Only a rule under the header, in a character that every code page has.
_RULED = rich.box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def make_console(stderr: bool = False) -> Console:
    """Return a console that takes all text literally."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(console: Console, text: Text | str, style: str = "") -> None:
    """Print a message in a rich style such as "bold red". In a file or a pipe its lines stay whole."""
    console.print(_rich(text, console, style), soft_wrap=not console.is_terminal)


def show(blocks: Iterable[Block], wording: Wording, console: Console) -> None:
    """Print headings, paragraphs and tables. Charts and lines to sign on belong on paper only."""
    previous: Block | None = None
    for block in blocks:
        if not isinstance(block, Heading | Paragraph | Table):
            continue
        if _stands_apart(previous, block):
            console.print()
        if isinstance(block, Heading):
            say(console, block.text, "bold")
        elif isinstance(block, Paragraph):
            _paragraph(block, console)
        else:
            _table(block, wording, console)
        previous = block


def _stands_apart(previous: Block | None, block: Block) -> bool:
    if previous is None or (isinstance(previous, Heading) and previous.level > 0):
        return False
    return isinstance(previous, Table) or not isinstance(block, Paragraph)


def _paragraph(paragraph: Paragraph, console: Console) -> None:
    mark, style = _MARKS.get(paragraph.style, ""), _STYLES.get(paragraph.style, "")
    if not (mark and console.is_terminal):
        say(console, mark + Text.of(paragraph.text), style)
        return
    lines = _rich(paragraph.text, console, style).wrap(console, max(1, console.width - len(mark)))
    for index, line in enumerate(lines):
        line.rstrip()
        console.print(_rich(" " * len(mark) if index else mark, console, style) + line, soft_wrap=True)


def _table(table: Table, wording: Wording, console: Console) -> None:
    medium = Medium(console.width + _GAP, _GAP, lambda span: _width(span, console), stretch=False)
    for index, layout in enumerate(lay_out(table, wording, medium)):
        if index:
            console.print()
        if layout.table.title:
            say(console, layout.table.title, "bold")
        console.print(_grid(layout, wording, console), crop=False)
    if any(
        span.struck
        for row in table.rows
        for cell in row.cells
        for span in cell_text(cell, row, wording).spans
    ):
        say(console, wording("output.struck"), "dim")


def _grid(layout: Layout, wording: Wording, console: Console) -> rich.table.Table:
    header = layout.table.header
    widths = [math.floor(column.width) - _GAP for column in layout.columns]
    grid = rich.table.Table(
        box=_RULED,
        show_header=bool(header),
        show_edge=False,
        padding=(0, _GAP - 1, 0, 0),  # the blank border between columns is the rest of the gap
        pad_edge=False,
        # Stated, or rich would squeeze the numbers on a screen too narrow even for two columns.
        width=sum(widths) + _GAP * (len(widths) - 1),
    )
    for index, (column, width) in enumerate(zip(layout.columns, widths, strict=True)):
        name = _rich(header[index] if header else "", console)
        numeric = column.centred and column.figures
        grid.add_column(name, width=width, overflow="fold", justify="right" if numeric else "left")
    for row in layout.table.rows:
        cells = (_rich(cell_text(content, row, wording), console) for content in row.cells)
        grid.add_row(*cells, style="red" if row.style == "failed" else None)
    return grid


def _width(span: Span, console: Console) -> float:
    return cell_len(_rich(Text((span,)), console).plain)


def _rich(text: Text | str, console: Console, style: str = "") -> rich.text.Text:
    line = rich.text.Text(style=style)
    for (bold, struck), group in groupby(spans(text), key=lambda span: (span.bold, span.struck)):
        # Rich breaks a line at a non-breaking space too, so nothing is lost by printing a plain one.
        words = str(Text(tuple(replace(span, text=span.text.replace("\u00a0", " ")) for span in group)))
        # Brackets, since few consoles can strike text through and no text file can.
        line.append(encodable(f"[{words}]" if struck else words, console.encoding), "bold" if bold else None)
    return line
