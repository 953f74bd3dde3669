"""A document as an Excel workbook: a sheet for each section, with numbers as unrounded numbers."""

from collections.abc import Callable, Sequence

from inclining.document.blocks import (
    Block,
    Chart,
    Charts,
    Content,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
)
from inclining.document.printing import (
    BULLET,
    MUTED,
    NOTICE_COLOURS,
    ROW_GROUNDS,
    ROW_INKS,
    cell_text,
    squared,
)
from inclining.document.seal import UNSEALED, sealed, unpacked
from inclining.document.xlsx.cells import (
    CAPTION,
    CELL,
    HEADER,
    TITLE,
    Look,
    OutputBook,
    OutputSheet,
    decimals,
)
from inclining.document.xlsx.charts import ROWS, ChartData
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.marks import RESULTS_MARK

_NARROWEST, _WIDEST, _PAGE = 11.0, 48.0, 120.0  # in characters
_PARAGRAPHS: dict[str, Look] = {
    "small": {"font_size": 9, "font_color": MUTED},
    "formula": {"align": "left", "indent": 2},
    **{name: {"bg_color": ground, "bold": name != "warning"} for name, (_, ground) in NOTICE_COLOURS.items()},
}

_Written = Heading | Paragraph | Table | Charts


def render_xlsx(document: Document, add_sheets: Callable[[OutputBook], None] | None = None) -> bytes:
    """Return the document's text and tables. What `add_sheets` adds follows the first sheet."""
    wording, book = Wording(document.lang), OutputBook(document.title)
    first, *rest = _sections(document.blocks)
    footer = [Paragraph(document.footer, "small")] if document.footer else []
    charts = _write(book.sheet(wording("output.first_sheet")), [*first, *footer], wording)
    if add_sheets is not None:
        add_sheets(book)
    for section in rest:
        assert isinstance(section[0], Heading)
        charts += _write(book.sheet(section[0].text), section, wording)
    if charts:
        data = ChartData(book.sheet(wording("output.chart_data")))
        for placed in charts:
            data.draw(*placed)
    book.native.set_custom_property(RESULTS_MARK, UNSEALED, "text")
    return sealed(unpacked(book.close()))


def _sections(blocks: Sequence[Block]) -> list[list[_Written]]:
    """Part the blocks at the main headings. The title stays with the first table; an appendix stays whole."""
    sections: list[list[_Written]] = [[]]
    begun = appendix = False
    for block in blocks:
        begun = begun or isinstance(block, Table)
        if begun and isinstance(block, Heading) and block.level <= (0 if appendix else 1):
            sections.append([])
            appendix = block.level == 0
        if isinstance(block, _Written) and (not isinstance(block, Charts) or block.in_workbook):
            sections[-1].append(squared(block) if isinstance(block, Table) else block)
    # A section of charts or signatures leaves a bare heading.
    return sections[:1] + [section for section in sections[1:] if len(section) > 1]


def _write(
    sheet: OutputSheet, blocks: Sequence[_Written], wording: Wording
) -> list[tuple[Chart, OutputSheet, int]]:
    """Write the blocks, and return the charts with the rows that are left for them."""
    sheet.set_page(_widths([block for block in blocks if isinstance(block, Table)], wording), wording)
    row, charts = 0, []
    for block in blocks:
        if isinstance(block, Table):
            row = _table(sheet, row, block, wording) + 1
            continue
        if isinstance(block, Charts):
            for chart in (one for one in block.charts if isinstance(one, Chart)):
                charts.append((chart, sheet, row))
                row += ROWS
            sheet.across(row, block.caption, {})
        elif isinstance(block, Heading):
            sheet.across(row, block.text, TITLE if block.level < 2 else CAPTION)
        else:
            mark = f"{BULLET} " if block.style == "item" else ""
            sheet.across(row, mark + Text.of(block.text), _PARAGRAPHS.get(block.style, {}))
        row += 1
    return charts


def _table(sheet: OutputSheet, top: int, table: Table, wording: Wording) -> int:
    """Write a table from row `top`, and return the row after it."""
    if table.title:
        sheet.across(top, table.title, CAPTION)
        top += 1
    for column, name in enumerate(table.header):
        sheet.text(top, column, name, HEADER)
    top += bool(table.header)
    for number, row in enumerate(table.rows, top):
        for column, content in enumerate(row.cells):
            look = _look(content, row, listed=not table.header)
            if isinstance(content, Figure):
                sheet.number(number, column, content.value, look)
            else:
                sheet.text(number, column, cell_text(content, row, wording), look)
    return top + len(table.rows)


def _look(content: Content, row: Row, listed: bool) -> Look:
    look = CELL | {"align": "left" if listed or isinstance(content, Text | str) else "right", "indent": 1}
    if row.style in ROW_INKS:
        look["font_color"] = ROW_INKS[row.style]
    if row.style in ROW_GROUNDS:
        look["bg_color"] = ROW_GROUNDS[row.style]
    if isinstance(content, Figure):
        look |= decimals(content.digits, content.signed and bool(round(content.value, content.digits)))
        look |= {"bold": row.style == "total", "font_strikeout": content.struck or row.style == "struck"}
    return look


def _widths(tables: Sequence[Table], wording: Wording) -> list[float]:
    """Return widths at which no number turns into ###, and which together fill a page."""
    needs: dict[int, float] = {0: _NARROWEST}
    for table in tables:
        words = (max(str(name).split() or [""], key=len) for name in table.header)
        for row in (Row(tuple(words)), *table.rows):
            for column, content in enumerate(row.cells):
                length = 1.15 * len(str(cell_text(content, row, wording))) + 3
                needs[column] = max(needs.get(column, _NARROWEST), min(length, _WIDEST))
    widths = list(needs.values())
    spare = _PAGE - sum(widths)
    # An empty column on the right gives the paragraphs their width without stretching the tables.
    return [*widths, spare] if spare > 1 else widths
