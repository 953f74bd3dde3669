"""A document with no format: every output is drawn from these blocks.

A plain string anywhere here is literal text.
"""

from collections.abc import Iterable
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
    style: Literal[
        "body", "small", "centred", "formula", "item", "warning", "passed", "qualified", "failed"
    ] = "body"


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


BLUE, RED, GREEN, AMBER, VIOLET, GREY, BLACK, SILVER = range(8)

Style = Literal[
    "line", "fine", "thin", "bold", "dashed", "chain", "steps", "arrow", "dimension",
    "points", "crosses", "highlight", "band", "area", "labels", "text", "inset",
]  # fmt: skip


@dataclass(frozen=True)
class Series:
    """Points, a line or an outline.

    "fine" is lighter than "line", and "thin" is for a grid.
    "chain" is the dash and dot of a centre line. "arrow" has a head at its last point, and "dimension" at
    both ends. "highlight" is a large marker. "band" shades between `y` and `upper`, and "area" is a closed
    outline, shaded. "labels" prints only the tags, and "text" centres them on their points. So does
    "inset", on a white ground, but it leaves out those that would cover another.
    """

    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Style = "line"
    label: Text | str = ""  # in the legend, if given
    colour: int = BLUE
    upper: tuple[float, ...] = ()
    tags: tuple[str, ...] = ()  # printed beside the points, clear of each other; "" for none

    @staticmethod
    def through(
        points: Iterable[Iterable[float]],
        style: Style = "line",
        colour: int = BLUE,
        label: Text | str = "",
        tags: Iterable[Text | str] = (),
    ) -> "Series":
        """Return the series of these (x, y) pairs."""
        pairs = [tuple(map(float, point)) for point in points]
        x, y = (tuple(pair[axis] for pair in pairs) for axis in (0, 1))
        return Series(x, y, style, label, colour, tags=tuple(map(str, tags)))


@dataclass(frozen=True)
class Chart:
    title: Text | str
    x_label: Text | str
    y_label: Text | str
    series: tuple[Series, ...]
    height: float = 0.0  # of the frame, in points, if not the usual


@dataclass(frozen=True)
class Drawing:
    """Series drawn to scale, with no frame. Drawings of one extent in x line up unless `height` limits them.

    An axis that has a label gets a light ruler.
    """

    series: tuple[Series, ...]
    title: Text | str = ""
    x_label: Text | str = ""
    y_label: Text | str = ""
    height: float = 220.0  # the most that the series may take, in points
    stretch: float = 1.0  # the vertical scale over the horizontal
    mirrored: bool = False  # x grows to the left
    scale: float | None = None  # points to a unit of x, if it is not to be the largest that fits


@dataclass(frozen=True)
class Charts:
    """Charts or drawings in a grid, under one caption."""

    charts: tuple[Chart | Drawing, ...]
    caption: Text | str = ""
    columns: Literal[1, 2] = 1
    in_workbook: bool = False  # draw the charts in Excel too, which otherwise gets only text and tables


@dataclass(frozen=True)
class Approval:
    """Blocks of lines side by side at the head of the first page."""

    columns: tuple[tuple[Text | str, ...], ...]


@dataclass(frozen=True)
class Signatures:
    """For each (role, name), an empty line to sign on. The name may be empty too."""

    signers: tuple[tuple[Text | str, str], ...]


@dataclass(frozen=True)
class Contents:
    """The main headings of the document, with their pages. A format without pages leaves it out."""

    title: Text | str


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Table | Charts | Approval | Signatures | Contents | PageBreak


def main_headings(blocks: Iterable[Block]) -> list[Heading]:
    """Return what `Contents` lists."""
    return [block for block in blocks if isinstance(block, Heading) and block.level == 1]


@dataclass(frozen=True)
class Document:
    title: str
    lang: str
    blocks: tuple[Block, ...]
    footer: Text | str = ""  # on every page, beside "sheet N of M"
    landscape: bool = False  # in a PDF
