"""A document as an A4 PDF. The same document always gives the same bytes."""

import io
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from reportlab import platypus
from reportlab.pdfgen.canvas import Canvas

from inclining.document.blocks import (
    Approval,
    Block,
    Charts,
    Contents,
    Document,
    Heading,
    PageBreak,
    Paragraph,
    Signatures,
    Table,
    main_headings,
)
from inclining.document.pdf.pictures import PictureRow
from inclining.document.pdf.tables import RuledTable, tables
from inclining.document.pdf.text import CENTRE, font, height, measure, paragraph
from inclining.document.picture.layout import pictures
from inclining.document.printing import (
    BULLET,
    INK,
    LONGEST_FOOTER,
    MARGIN_BOTTOM,
    MARGIN_LEFT,
    MM,
    MUTED,
    NOTICE_COLOURS,
    RULE,
    SIGNATURE_SHARES,
    PageSize,
    approval_columns,
    kept_with_next,
    plain,
    shortened,
)
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.version import __version__

_SIZE = 9.0
_FOOTER_SIZE = 7.0
_SHEET_WIDTH = 30 * MM  # of "sheet N of M"
_OPENING_LINES = 3  # a paragraph no longer than this cannot be divided without leaving a line alone
_HEADINGS: dict[int, dict[str, Any]] = {
    0: {"size": 13.0, "alignment": CENTRE, "spaceBefore": 10, "spaceAfter": 5},
    1: {"size": 10.5, "spaceBefore": 13, "spaceAfter": 5},
    2: {"size": _SIZE, "spaceBefore": 9, "spaceAfter": 3},
}
_PARAGRAPHS: dict[str, dict[str, Any]] = {
    "body": {"size": _SIZE, "spaceAfter": 4},
    "small": {"size": 7.5, "textColor": MUTED, "spaceAfter": 4},
    "centred": {"size": _SIZE + 1, "alignment": CENTRE, "spaceAfter": 4},
    "formula": {"size": _SIZE, "leftIndent": 32, "firstLineIndent": -16, "leading": 13.5, "spaceAfter": 4},
    "item": {"size": _SIZE, "leftIndent": 12, "bulletIndent": 2, "bullet": BULLET, "spaceAfter": 2.5},
}
_NO_PADDING = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]


def render_pdf(document: Document) -> bytes:
    """Return the document as a PDF with embedded fonts and a bookmark for each section."""
    wording, file = Wording(document.lang), io.BytesIO()
    page = PageSize.a4(document.landscape)
    frame = platypus.Frame(MARGIN_LEFT, MARGIN_BOTTOM, page.width, page.height, 0, 0, 0, 0)
    template = _Template(
        file,
        pagesize=page.paper,
        pageTemplates=[platypus.PageTemplate(frames=[frame])],
        title=plain(document.title),
        author="",
        subject="",
        creator=f"inclining {__version__}",
        lang=document.lang,
        initialFontName=font(),  # or Helvetica would be listed, and not embedded
        invariant=True,
    )
    story = _story(document.blocks, wording, page) or [platypus.Spacer(0, 0)]
    template.build(story, canvasmaker=partial(_Sheets, document.footer, wording, page.width))
    return file.getvalue()


class _Template(platypus.BaseDocTemplate):  # type: ignore[misc]
    def afterFlowable(self, flowable: platypus.Flowable) -> None:
        if title := getattr(flowable, "bookmark", None):
            key = f"section{self.seq.next('section')}"
            self.canv.bookmarkHorizontalAbsolute(key, self.frame._y + flowable.height + _SIZE)
            self.canv.addOutlineEntry(title, key)
        if getattr(flowable, "is_listed", False):
            self.canv.listed_pages.append(self.page)


class _PageOf(platypus.Flowable):  # type: ignore[misc]
    """The page of the main heading of this number, which `_Sheets` draws last, ending at the cell's right."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self._number = number

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width = width
        return width, _SIZE

    def draw(self) -> None:
        self.canv.translate(self.width - _SHEET_WIDTH, 0)
        self.canv.doForm(f"page_of{self._number}")
        self.canv.has_contents = True


class _Sheets(Canvas):  # type: ignore[misc]
    """A canvas whose pages refer to footers that are drawn last, when the number of sheets is known."""

    def __init__(
        self, footer: Text | str, wording: Wording, width: float, *args: Any, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self._footer, self._wording, self._width = footer, wording, width
        self.listed_pages: list[int] = []
        self.has_contents = False

    def showPage(self) -> None:
        self.doForm(f"footer{self.getPageNumber()}")
        super().showPage()

    def save(self) -> None:
        count, level = self.getPageNumber() - 1, MARGIN_BOTTOM - 4 * MM
        footer = paragraph(shortened(self._footer, LONGEST_FOOTER), _FOOTER_SIZE, textColor=MUTED)
        for number in range(1, count + 1):
            self.beginForm(f"footer{number}")
            self.setStrokeColor(RULE)
            self.setLineWidth(0.4)
            self.line(MARGIN_LEFT, level, MARGIN_LEFT + self._width, level)
            footer.drawOn(self, MARGIN_LEFT, level - 2 - height(footer, self._width - _SHEET_WIDTH))
            self.setFont(font(), _FOOTER_SIZE + 1)
            sheet = plain(self._wording("output.sheet", number=number, count=count))
            self.drawRightString(MARGIN_LEFT + self._width, level - 2 - _FOOTER_SIZE, sheet)
            self.endForm()
        for number, page in enumerate(self.listed_pages if self.has_contents else ()):
            self.beginForm(f"page_of{number}")
            self.setFont(font(), _SIZE)
            self.drawRightString(_SHEET_WIDTH, 1, str(page))
            self.endForm()
        super().save()


def _story(blocks: Sequence[Block], wording: Wording, page: PageSize) -> list[platypus.Flowable]:
    """Return the flowables, with a page break wherever one would be parted from what it leads to.

    Reportlab's own keepWithNext would move the whole of a long table to the next page.
    """
    story: list[platypus.Flowable] = []
    following = 0.0  # the height with which the next flowable can begin
    for block, leads in reversed(list(zip(blocks, kept_with_next(blocks), strict=True))):
        made = _contents(block, blocks) if isinstance(block, Contents) else _flowables(block, wording, page)
        for index, flowable in enumerate(reversed(list(made))):
            if isinstance(block, PageBreak):
                story.append(flowable)
                following = 0.0
                continue
            captioned = isinstance(block, Charts) and bool(block.caption) and index == 1
            keep = captioned or (index == 0 and leads)
            following = _opening(flowable, following if keep else 0.0, page)
            story += [flowable, platypus.CondPageBreak(following)]
    return story[::-1]


def _opening(flowable: platypus.Flowable, following: float, page: PageSize) -> float:
    """Return the room that a flowable needs on a page, together with the `following` that it keeps."""
    following = following + flowable.getSpaceAfter() if 0 < following < page.height / 2 else 0.0
    if isinstance(flowable, RuledTable):
        flowable.reserve = following
        needed = flowable.opening
    else:
        needed = height(flowable, page.width) + following
        if isinstance(flowable, platypus.Paragraph) and not following:
            needed = min(needed, _OPENING_LINES * flowable.style.leading)
    needed += flowable.getSpaceBefore()
    return needed if needed < page.height * 0.9 else 0.0  # what no page can hold begins where it stands


def _flowables(block: Block, wording: Wording, page: PageSize) -> Iterator[platypus.Flowable]:
    match block:
        case Heading(text, level):
            heading = paragraph(text, bold=True, **_HEADINGS[level])
            heading.bookmark = plain(text) if level < 2 else None
            heading.is_listed = level == 1
            yield heading
        case Paragraph(text, style):
            yield _notice(text, style) if style in NOTICE_COLOURS else paragraph(text, **_PARAGRAPHS[style])
        case Table():
            yield from tables(block, wording, page.width)
        case Charts(_, caption):
            yield from (PictureRow(row, page.height) for row in pictures(block, wording, page.width, measure))
            if caption:
                yield paragraph(caption, _SIZE - 0.5, alignment=CENTRE, spaceAfter=9)
        case Approval():
            yield _approval(block)
        case Signatures(signers) if signers:
            yield _signatures(signers, wording)
        case PageBreak():
            yield platypus.PageBreakIfNotEmpty()


def _contents(contents: Contents, blocks: Sequence[Block]) -> Iterator[platypus.Flowable]:
    yield paragraph(contents.title, bold=True, **_HEADINGS[1])
    if rows := [[paragraph(each.text, _SIZE), _PageOf(n)] for n, each in enumerate(main_headings(blocks))]:
        yield _grid(rows, (0.9, 0.1), [("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE)], spaceAfter=12)


def _grid(rows: Sequence[Sequence[Any]], shares: Sequence[float], style: list[Any], **options: Any) -> Any:
    """Return an unruled table across the page, whose rows may go on to the next."""
    style = [("FONTNAME", (0, 0), (-1, -1), font()), *style]
    return platypus.Table(rows, [f"{100 * share}%" for share in shares], style=style, splitInRow=1, **options)


def _notice(text: Text | str, style: str) -> platypus.Flowable:
    bar, ground = NOTICE_COLOURS[style]
    words = paragraph(text, _SIZE - 0.5) if style == "warning" else paragraph(text, _SIZE + 0.5, bold=True)
    look = [("BACKGROUND", (0, 0), (0, 0), ground), ("LINEBEFORE", (0, 0), (0, 0), 2.5, bar, "butt")]
    return _grid([[words]], [1], look, spaceBefore=3, spaceAfter=5)


def _approval(approval: Approval) -> platypus.Flowable:
    shares, columns = zip(*approval_columns(approval), strict=True)
    cells = [
        [paragraph(line or "\u00a0", _SIZE, spaceAfter=3, rightIndent=6) for line in column] or ""
        for column in columns
    ]
    return _grid([cells], shares, [*_NO_PADDING, ("VALIGN", (0, 0), (-1, -1), "TOP")], spaceAfter=10)


def _signatures(signers: Sequence[tuple[Text | str, str]], wording: Wording) -> platypus.Flowable:
    hint = partial(paragraph, size=6.0, alignment=CENTRE, textColor=MUTED)
    rows: list[list[Any]] = []
    style: list[Any] = [*_NO_PADDING]
    for role, name in signers:
        row = len(rows)
        rows.append([paragraph(role, _SIZE, rightIndent=8), "", "", paragraph(name, _SIZE, alignment=CENTRE)])
        rows.append(["", hint(wording("output.signature")), "", hint(wording("output.signer"))])
        style.append(("TOPPADDING", (0, row), (-1, row), 10))
        style += [("LINEBELOW", (column, row), (column, row), 0.5, INK) for column in (1, 3)]
    return _grid(rows, SIGNATURE_SHARES, style, spaceBefore=6, spaceAfter=6)
