"""A document with no format: every output is drawn from these blocks.

A plain string anywhere here is literal text.
"""

from dataclasses import dataclass
from typing import Literal

from inclining.language.text import Text


@dataclass(frozen=True)
class Figure:
    """A number in a table: rounded in print, whole in a spreadsheet."""

    value: float
    digits: int  # after the decimal mark
    signed: bool = False  # print a plus too
    struck: bool = False


Content = Text | str | Figure | None
"""What a table's cell holds; None prints as a dash, and an empty string as nothing."""


@dataclass(frozen=True)
class Heading:
    text: Text | str
    level: Literal[0, 1, 2] = 1  # 0 is the centred title


@dataclass(frozen=True)
class Paragraph:
    text: Text | str
    style: Literal["body", "small", "centred", "formula", "item", "warning", "passed", "failed"] = "body"


@dataclass(frozen=True)
class Row:
    cells: tuple[Content, ...]
    style: Literal["plain", "total", "struck", "failed"] = "plain"


@dataclass(frozen=True)
class Table:
    """A ruled table, whose header repeats on each page. Without a header it lists names and values."""

    header: tuple[Text | str, ...]
    rows: tuple[Row, ...]
    title: Text | str = ""
    widths: tuple[float, ...] = ()  # relative; by default, from the contents
    writable: bool = False  # tall rows, to be filled in by hand


@dataclass(frozen=True)
class Series:
    """Points or a line. "band" shades between `y` and `upper`; "highlight" is a large marker."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "dashed", "points", "crosses", "highlight", "steps", "band"] = "line"
    label: Text | str = ""  # in the legend, if given
    colour: int = 0  # an index into the palette
    upper: tuple[float, ...] = ()
    tags: tuple[str, ...] = ()  # printed beside the points


@dataclass(frozen=True)
class Chart:
    title: Text | str
    x_label: Text | str
    y_label: Text | str
    series: tuple[Series, ...]


@dataclass(frozen=True)
class Charts:
    """Charts in a grid, under one caption."""

    charts: tuple[Chart, ...]
    caption: Text | str = ""
    columns: Literal[1, 2] = 1


@dataclass(frozen=True)
class Approval:
    """Blocks of lines side by side at the head of the first page."""

    columns: tuple[tuple[Text | str, ...], ...]


@dataclass(frozen=True)
class Signatures:
    """For each (role, name), an empty line to sign on. The name may be empty too."""

    signers: tuple[tuple[Text | str, str], ...]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Table | Charts | Approval | Signatures | PageBreak


@dataclass(frozen=True)
class Document:
    title: str
    lang: str
    blocks: tuple[Block, ...]
    footer: Text | str = ""  # on every page, beside "sheet N of M"
