"""Fitting a table to a page or a screen: words wrap, numbers never do.

A table that is too wide is first set smaller, and then cut into parts that repeat its first column.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from inclining.document.blocks import Figure, Row, Table
from inclining.document.printing import cell_text, spans, squared
from inclining.language.text import Span, Text
from inclining.language.wording import Wording

_LONGEST_WORD = 20  # in digits' widths; a longer word is broken rather than let it squeeze the table
_BLANK_WIDTH = 7  # in digits' widths, for a figure written by hand
_SHORT_MARK = 5  # in digits' widths
_NAME_SHARE = 0.42  # of a list of names and values, so that such lists line up with each other
_FRACTION = re.compile(r"[.,]\d+$")


@dataclass(frozen=True)
class Medium:
    """Where a table is set. Lengths are in any one unit."""

    width: float
    padding: float  # of a cell, both sides together
    measure: Callable[[Span], float]
    smallest: float = 1.0  # the least scale at which the type is still legible
    stretch: bool = True  # fill the width even if less would do
    allowance: float = 1.0  # how much wider a substitute font may be: numbers always have that room


@dataclass(frozen=True)
class ColumnLayout:
    """Lengths are at full size: multiply them by the layout's scale."""

    width: float
    centred: bool
    figures: float  # the width of the column's numbers, with their decimal marks in line
    fraction: float  # the part of that from the decimal mark on
    heading: float  # the width of the longest word in its header


@dataclass(frozen=True)
class Layout:
    """A table, or some of its columns, ready to be drawn."""

    table: Table
    columns: tuple[ColumnLayout, ...]
    scale: float
    medium: Medium

    def indent(self, column: ColumnLayout, number: Span) -> float:
        """Return how far a number ends from its cell's right edge, so that the decimal marks line up."""
        if not column.centred:  # a list of names and values is flush left
            return (column.width - self.medium.padding / 2 - self.medium.measure(number)) * self.scale
        gap = (column.width - column.figures) / 2 + column.fraction - _fraction(number, self.medium)
        return gap * self.scale


@dataclass(frozen=True)
class _Need:
    least: float  # no word is broken
    safe: float  # nor in a substitute font
    body: float  # only the header wraps
    most: float  # nothing wraps
    column: ColumnLayout


def lay_out(table: Table, wording: Wording, medium: Medium) -> list[Layout]:
    """Return the table fitted to the medium: as one part, unless it has too many columns."""
    table = squared(table)
    count = len(table.rows[0].cells) if table.rows else len(table.header)
    needs = [_need(table, index, wording, medium) for index in range(count)]
    layouts = []
    for number, part in enumerate(_parts(needs, medium.width / medium.smallest)):
        chosen = [needs[index] for index in part]
        scale = min(1.0, medium.width / sum(need.least for need in chosen))
        piece = table if len(part) == count else _select(table, part, wording, first=number == 0)
        widths = _widths(piece, chosen, medium.width / scale, medium)
        columns = tuple(replace(need.column, width=width) for need, width in zip(chosen, widths, strict=True))
        layouts.append(Layout(piece, columns, scale, medium))
    return layouts


def _need(table: Table, index: int, wording: Wording, medium: Medium) -> _Need:
    digit = medium.measure(Span("0"))
    blank = table.writable and any(row.cells[index] == "" for row in table.rows)
    word = line = _BLANK_WIDTH * digit if blank else digit
    whole = fraction = 0.0
    for row in table.rows:
        text = cell_text(row.cells[index], row, wording)
        if isinstance(row.cells[index], Figure):
            tail = _fraction(text.spans[0], medium)
            whole, fraction = max(whole, medium.measure(text.spans[0]) - tail), max(fraction, tail)
        else:
            word, line = map(max, (word, line), _extent(text, medium))
    heading = Text.of(table.header[index] if table.header else "").styled(bold=True)
    heading_word, heading_line = _extent(heading, medium)
    figures = (whole + fraction) * medium.allowance
    word = min(max(word, heading_word), _LONGEST_WORD * digit)
    least = max(figures, word)
    # Numbers, and short marks such as a step's number or a weight's letter, stand under their header.
    centred = bool(table.header) and (figures > 0 or line <= _SHORT_MARK * digit)
    sizes = (least, word * medium.allowance, line, max(line, heading_line))
    least, safe, body, most = (max(least, min(size, medium.width)) + medium.padding for size in sizes)
    return _Need(least, safe, body, most, ColumnLayout(least, centred, figures, fraction, heading_word))


def _fraction(number: Span, medium: Medium) -> float:
    found = _FRACTION.search(number.text)
    return medium.measure(Span(found[0], bold=number.bold)) if found else 0.0


def _extent(text: Text, medium: Medium) -> tuple[float, float]:
    """Return the widths of the longest word and the longest line; either may run through several spans."""
    word = line = longest_word = longest_line = 0.0
    for span in spans(text):
        for piece in filter(None, re.split("([ \n])", span.text)):
            width = 0.0 if piece == "\n" else medium.measure(replace(span, text=piece))
            word = 0.0 if piece in " \n" else word + width
            line = 0.0 if piece == "\n" else line + width
            longest_word, longest_line = max(longest_word, word), max(longest_line, line)
    return longest_word, longest_line


def _parts(needs: Sequence[_Need], width: float) -> list[list[int]]:
    """Group the columns into as few parts as fit, of about equal widths, each led by the first column."""
    if len(needs) < 2:
        return [[0]] if needs else []

    def grouped(most: int) -> list[list[int]]:
        parts = [[0, 1]]
        for index in range(2, len(needs)):
            if len(parts[-1]) > most or sum(needs[i].least for i in (*parts[-1], index)) > width:
                parts.append([0])
            parts[-1].append(index)
        return parts

    fullest = grouped(len(needs))
    even = grouped(-(-(len(needs) - 1) // len(fullest)))
    return even if len(even) == len(fullest) else fullest


def _select(table: Table, part: Sequence[int], wording: Wording, first: bool) -> Table:
    return Table(
        table.header and tuple(table.header[index] for index in part),
        tuple(Row(tuple(row.cells[index] for index in part), row.style) for row in table.rows),
        table.title if first or not table.title else wording("output.continued", title=table.title),
        writable=table.writable,
    )


def _widths(table: Table, needs: Sequence[_Need], total: float, medium: Medium) -> list[float]:
    widths, stretch = [need.least for need in needs], medium.stretch
    widths = _grown(widths, [need.safe for need in needs], total)
    shares = table.widths or (() if table.header else (_NAME_SHARE, 1 - _NAME_SHARE))
    if stretch and len(shares) == len(needs):
        return _grown(widths, [total * share / sum(shares) for share in shares], total)
    widths = _grown(widths, [need.body for need in needs], total)
    widths = _grown(widths, [need.most for need in needs], total)
    spare = (total - sum(widths)) / len(widths) if stretch else 0.0
    return [width + spare for width in widths]


def _grown(widths: Sequence[float], wanted: Sequence[float], total: float) -> list[float]:
    """Widen the columns towards `wanted`, within `total`. Those that lack least are satisfied first."""
    grown = list(widths)
    order = sorted(range(len(grown)), key=lambda index: wanted[index] - grown[index])
    spare = max(0.0, total - sum(grown))
    for done, index in enumerate(order):
        extra = min(max(0.0, wanted[index] - grown[index]), spare / (len(order) - done))
        grown[index] += extra
        spare -= extra
    return grown
