"""A document as a Word file, to be edited before it is signed. The same document gives the same bytes."""

import io
from collections.abc import Iterator, Sequence
from typing import Any, cast

import docx
from docx.document import Document as WordDocument
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml
from docx.shared import Pt

from inclining.document import printing
from inclining.document.blocks import (
    Approval,
    Block,
    Chart,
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
from inclining.document.docx.charts import chart_row
from inclining.document.docx.shapes import shapes
from inclining.document.docx.tables import approval_table, boxed, ruled_table, signature_table, table_styles
from inclining.document.docx.text import (
    CENTRED,
    HEADING_STYLES,
    KEEP_WITH_NEXT,
    LOCALES,
    NUMBERING,
    PARAGRAPH_STYLES,
    defaults,
    paragraph,
    paragraph_styles,
    runs,
)
from inclining.document.picture.layout import pictures
from inclining.document.printing import kept_with_next, plain
from inclining.document.seal import UNSEALED, sealed, unpacked
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.version import __version__

_TEXT = "word/document.xml"
_NEW_PAGE = "<w:pageBreakBefore/>"
_TITLE_LIMIT = 255  # characters in a document property
# Without this Word opens the file in "Compatibility Mode".
_SETTINGS = (
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" '
    'w:val="15"/></w:compat>'
)
_LEFTOVERS = ("/thumbnail", "/stylesWithEffects", "/customXml", "/extended-properties")


def render_docx(document: Document) -> bytes:
    """Return the document as a Word file with real styles, tables, page fields and charts."""
    wording, word = Wording(document.lang), docx.Document()
    _restyle(word, document)
    _set_page(word, printing.shortened(document.footer, printing.LONGEST_FOOTER), wording)
    body = "".join(_body(document.blocks, word.part, wording))
    file = io.BytesIO()
    word.save(file)
    # The text goes in last because lxml takes quadratic time to move a long table into a document.
    parts = unpacked(file.getvalue())
    parts[_TEXT] = parts[_TEXT].replace(b"<w:body>", f"<w:body>{body}".encode(), 1)
    return sealed(parts)


def _elements(markup: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{markup}</w:body>"))


def _restyle(word: WordDocument, document: Document) -> None:
    """Replace what python-docx's blank document brings along: its styles, lists, properties and preview."""
    word.styles.element[:] = _elements(defaults(document.lang) + paragraph_styles() + table_styles())
    word.part.numbering_part.element[:] = _elements(NUMBERING)
    word.settings.element[:] = _elements(_SETTINGS)
    for relations in (word.part.rels, word.part.package.rels):
        for key in [key for key, relation in relations.items() if relation.reltype.endswith(_LEFTOVERS)]:
            del relations[key]
    core: Any = word.part.package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES)
    core.element[:] = []
    word.core_properties.title = plain(document.title)[:_TITLE_LIMIT]
    word.core_properties.language = LOCALES[document.lang]
    word.core_properties.comments = f"inclining {__version__}"
    word.core_properties.identifier = UNSEALED


def _set_page(word: WordDocument, footer: Text | str, wording: Wording) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Pt(printing.PAGE_WIDTH), Pt(printing.PAGE_HEIGHT)
    section.left_margin, section.right_margin = Pt(printing.MARGIN_LEFT), Pt(printing.MARGIN_RIGHT)
    section.top_margin, section.bottom_margin = Pt(printing.MARGIN_TOP), Pt(printing.MARGIN_BOTTOM)
    section.footer_distance = Pt(printing.MARGIN_BOTTOM / 2)
    fields = {"number": "PAGE", "count": "NUMPAGES"}
    sheet = "".join(
        f'<w:fldSimple w:instr="{span.text}">{runs("1")}</w:fldSimple>'
        if span.text in fields.values()
        else runs(Text((span,)))
        for span in wording("output.sheet", **fields).spans
    )
    markup = paragraph(f"{runs(footer)}<w:r><w:tab/></w:r>{sheet}", "Footer")
    section.footer.part.element[:] = _elements(markup)


def _body(blocks: Sequence[Block], part: Part, wording: Wording) -> Iterator[str]:
    charts_drawn, headings = 0, main_headings(blocks) if any(isinstance(b, Contents) for b in blocks) else []
    marks = iter(range(len(headings)))
    for before, block, keep in zip((None, *blocks), blocks, kept_with_next(blocks), strict=False):
        # A break of its own would leave a blank page whenever the page before happens to be full.
        new_page = _NEW_PAGE if isinstance(before, PageBreak) else ""
        if new_page and not isinstance(block, Heading | Paragraph | PageBreak):
            yield paragraph("", "Gap", KEEP_WITH_NEXT + new_page)
        match block:
            case Heading(text, level):
                words = _bookmarked(runs(text), next(marks)) if headings and level == 1 else runs(text)
                yield paragraph(words, HEADING_STYLES[level], new_page)
            case Contents():
                yield from _contents(block, headings)
            case Paragraph(text, style):
                yield paragraph(runs(text), PARAGRAPH_STYLES[style], KEEP_WITH_NEXT * keep + new_page)
            case Table():
                yield ruled_table(block, wording, keep)
            case Charts():
                yield from _charts(block, part, charts_drawn + 1, wording)
                charts_drawn += len(block.charts)
            case Approval():
                yield approval_table(block)
            case Signatures(signers) if signers:
                yield signature_table(block, wording)


def _bookmarked(words: str, number: int) -> str:
    return f'<w:bookmarkStart w:id="{number}" w:name="_Toc{number}"/>{words}<w:bookmarkEnd w:id="{number}"/>'


def _contents(contents: Contents, headings: Sequence[Heading]) -> Iterator[str]:
    """The pages are fields, which Word fills in when it prints or is asked to update them."""
    yield paragraph(runs(contents.title), HEADING_STYLES[2])
    tab = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{round(20 * printing.TEXT_WIDTH)}"/></w:tabs>'
    for number, heading in enumerate(headings):
        page = f'<w:fldSimple w:instr="PAGEREF _Toc{number} \\h" w:dirty="true">{runs("…")}</w:fldSimple>'
        yield paragraph(f"{runs(heading.text)}<w:r><w:tab/></w:r>{page}", PARAGRAPH_STYLES["body"], tab)


def _charts(block: Charts, part: Part, first: int, wording: Wording) -> Iterator[str]:
    for start in range(0, len(block.charts), block.columns):
        row = block.charts[start : start + block.columns]
        captioned = bool(block.caption) and start + block.columns >= len(block.charts)
        if all(isinstance(one, Chart) for one in row):
            drawings = chart_row(part, cast(Sequence[Chart], row), block.columns, first + start, wording.lang)
            yield paragraph(drawings, "Chart", KEEP_WITH_NEXT * captioned)
        else:
            (picture,) = pictures(Charts(row, "", block.columns), wording, printing.TEXT_WIDTH - 1)
            # Outside a table, LibreOffice loses the words of a group that follows a divided table.
            yield boxed(
                paragraph(shapes(picture, first + start), "Chart", KEEP_WITH_NEXT * captioned), captioned
            )
    if block.caption:
        yield paragraph(runs(block.caption), "Caption", CENTRED)
