"""What every format prints alike: safe characters, the text of a cell, and the colours."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest
from typing import NamedTuple

from inclining.document.blocks import (
    Approval,
    Block,
    Content,
    Figure,
    Heading,
    Paragraph,
    Row,
    Signatures,
    Table,
)
from inclining.language.text import Span, Text
from inclining.language.wording import Wording

DASH = "—"
BULLET = "–"

# An A4 page, in points. The left margin is for binding.
MM = 72 / 25.4
PAGE_WIDTH, PAGE_HEIGHT = 210 * MM, 297 * MM
MARGIN_LEFT, MARGIN_RIGHT, MARGIN_TOP, MARGIN_BOTTOM = 22 * MM, 13 * MM, 15 * MM, 21 * MM
TEXT_WIDTH = PAGE_WIDTH - MARGIN_LEFT - MARGIN_RIGHT
SIGNATURE_SHARES = (0.42, 0.22, 0.03, 0.33)  # of the width: role, signature, gap, name
LONGEST_FOOTER = 200  # characters: what the bottom margin holds
WRITABLE_HEIGHT = 22.0  # of a row to be filled in by hand

# In sizes of type.
LEADING = 1.32  # leaves room for a subscript above a superscript
SCRIPT, SUB_RISE, SUP_RISE = 0.72, -0.2, 0.38  # the size of an index, and how far it stands above the line

# Dark inks on pale grounds, which survive a black-and-white printer.
INK = "#000000"
MUTED = "#555555"
RULE = "#8C8C8C"
GRID = "#DDDDDD"
SHADE = "#EEF0F3"
RED = "#A31515"
NOTICE_COLOURS = {  # of the bar and of the ground
    "warning": ("#B36B00", "#FFF6E5"),
    "passed": ("#1E6B34", "#EAF5EC"),
    "qualified": ("#B36B00", "#FFEFC7"),
    "failed": (RED, "#FBECEC"),
}
ROW_INKS = {"failed": RED, "struck": MUTED}
ROW_GROUNDS = {"failed": NOTICE_COLOURS["failed"][1], "total": SHADE}

_MOST_NOTES = 10  # between a table and its signatures; more might not fit on one page
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# A unit at the start of a span. A user's text is one span, so its own spaces are never matched.
_UNIT = re.compile(r" (?=(?:[мт]|мм|см|км|кг|кВт|уз|град|[mt]|mm|cm|km|kg|kW|kn|deg|%)(?![^\W²³]|-))")
_NUMBER = re.compile(r"[(+−]*\d+(?:[.,]\d+)?\)?")
_NARROW, _WIDE = " \u00a0.,:;()[]|!'ijlt", "жмфшщыюmw%№—ЖМФШЩЫЮMW"


class PageSize(NamedTuple):
    """The size of the paper, and of the text on it, in points."""

    paper: tuple[float, float]
    width: float
    height: float

    @staticmethod
    def a4(landscape: bool = False) -> "PageSize":
        across, down = (PAGE_HEIGHT, PAGE_WIDTH) if landscape else (PAGE_WIDTH, PAGE_HEIGHT)
        return PageSize(
            (across, down), across - MARGIN_LEFT - MARGIN_RIGHT, down - MARGIN_TOP - MARGIN_BOTTOM
        )


def printable(text: str) -> str:
    """Return `text` without control codes, which XML forbids and a terminal obeys. Line ends stay."""
    if not text.isprintable():
        text = "".join(map(_character, _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def _character(character: str) -> str:
    if character in "\n\t":
        return character.replace("\t", " ")
    category = unicodedata.category(character)
    if category == "Cf":  # invisible, and some would reverse the digits that follow
        return ""
    return "\ufffd" if category in ("Cc", "Cs") or character in "\ufffe\uffff" else character


def spans(text: Text | str) -> list[Span]:
    """Return the printable spans of `text`: none empty, and neighbours of one style joined.

    A number that the program has set is tied to its unit by a non-breaking space.
    """
    joined: list[Span] = []
    before = ""
    for span in Text.of(text).spans:
        if not (words := printable(span.text)):
            continue
        if _UNIT.match(words) and _NUMBER.fullmatch(before):
            words = f"\u00a0{words[1:]}"
        before = words
        if joined and replace(span, text=joined[-1].text) == joined[-1]:
            words = joined.pop().text + words
        joined.append(span if words == span.text else replace(span, text=words))
    return joined


def plain(text: Text | str) -> str:
    """Return `text` as one printable line with no styles."""
    return " ".join(printable(str(text)).splitlines())


def shortened(text: Text | str, length: int) -> Text:
    """Return at most `length` characters of `text` on one line, the last an ellipsis if any are left out."""
    parts = [replace(span, text=span.text.replace("\n", " ")) for span in spans(text)]
    if sum(len(span.text) for span in parts) <= length:
        return Text(tuple(parts))
    starts = accumulate((len(span.text) for span in parts), initial=0)
    kept = (
        replace(span, text=span.text[: max(0, length - 1 - n)])
        for span, n in zip(parts, starts, strict=False)
    )
    return Text(tuple(kept)) + "…"


def estimate(span: Span, size: float) -> float:
    """Return a generous width for a span in Times, where no reader's font metrics are at hand."""
    ems = sum(map(_ems, span.text)) * (1.06 if span.bold else 1)
    return ems * size * (0.7 if span.sub or span.sup else 1)


def _ems(letter: str) -> float:
    if letter in _WIDE:
        return 0.75 if letter.islower() else 1.0
    if letter in "+−±":
        return 0.64
    return 0.32 if letter in _NARROW else 0.5 if letter.isdigit() else 0.73 if letter.isupper() else 0.54


def cell_text(content: Content, row: Row, wording: Wording) -> Text:
    """Return what a cell prints, in the style of its row."""
    bold, struck = row.style == "total", row.style == "struck"
    if isinstance(content, Figure):
        number = wording.number(content.value, f"{'+' * content.signed}.{content.digits}f")
        return Text((Span(number, bold=bold, struck=struck or content.struck),))
    if content is None:
        return Text.of(DASH)
    text = Text.of(content)
    return text.styled(bold=True) if bold else text.styled(struck=True) if struck else text


def squared(table: Table) -> Table:
    """Return `table` with its short rows, and its header if it has one, filled out with empty cells."""
    count = max(len(table.header), *(len(row.cells) for row in table.rows), 1)
    return replace(
        table,
        header=table.header and table.header + ("",) * (count - len(table.header)),
        rows=tuple(Row(row.cells + ("",) * (count - len(row.cells)), row.style) for row in table.rows),
    )


def approval_columns(approval: Approval) -> list[tuple[float, tuple[Text | str, ...]]]:
    """Return each column's share of the width and its lines. A lone block stands on the right."""
    columns = ((),) * (2 - len(approval.columns)) + approval.columns
    shares = (0.58, 0.42) if len(columns) == 2 else (1 / len(columns),) * len(columns)
    return list(zip(shares, columns, strict=True))


def kept_with_next(blocks: Sequence[Block]) -> list[bool]:
    """Tell for each block whether it must end on the page where the next begins.

    Signatures never stand alone: they take along the two blocks before them, and a table with its notes.
    """
    kept = [
        isinstance(block, Heading)
        or (isinstance(block, Paragraph) and str(block.text).rstrip().endswith(":"))
        or isinstance(second, Signatures)
        or (isinstance(third, Signatures) and not isinstance(block, Signatures))
        for block, second, third in zip_longest(blocks, blocks[1:], blocks[2:])
    ]
    table: int | None = None  # the last table, while only paragraphs have followed it
    for index, block in enumerate(blocks):
        if isinstance(block, Signatures) and table is not None and index - table - 1 <= _MOST_NOTES:
            kept[table:index] = [True] * (index - table)
        if not isinstance(block, Paragraph):
            table = index if isinstance(block, Table) else None
    return kept
