"""Tables for Word, and the unruled ones that lay out approvals and signatures."""

from collections.abc import Iterable, Sequence
from functools import partial

from inclining.document.blocks import Approval, Content, Figure, Row, Signatures, Table
from inclining.document.columns import ColumnLayout, Layout, Medium, lay_out
from inclining.document.docx.text import (
    CENTRED,
    KEEP_WITH_NEXT,
    TABLE_SIZE,
    border,
    paragraph,
    runs,
    shading,
    twips,
)
from inclining.document.printing import (
    GRID,
    INK,
    ROW_GROUNDS,
    ROW_INKS,
    RULE,
    SIGNATURE_SHARES,
    TEXT_WIDTH,
    WRITABLE_HEIGHT,
    approval_columns,
    cell_text,
    estimate,
)
from inclining.language.text import Text
from inclining.language.wording import Wording

_PAD = 3.0  # on each side of a cell
_SMALLEST = 0.74  # seven-point type
# Where Times New Roman is absent, DejaVu Serif stands in for it, and is up to a third wider.
_MEDIUM = Medium(TEXT_WIDTH, 2 * _PAD + 1, partial(estimate, size=TABLE_SIZE), _SMALLEST, allowance=1.34)
_WHOLE_ROWS = 10  # a table with no more rows is not divided between pages
_FEWEST_ROWS = 2  # on either side of a page break
_LONG_ROW = 400  # characters; Word cuts off a row that is taller than a page and may not be divided
_MIDDLE = '<w:vAlign w:val="center"/>'


def table_styles() -> str:
    """Return the styles of ruled tables, of lists of names and values, and of unruled tables."""
    ruled = "".join(border(side, RULE) for side in ("top", "left", "bottom", "right", "insideH", "insideV"))
    listed = "".join(border(side, GRID) for side in ("top", "bottom", "insideH"))
    styles = (
        ('w:default="1" w:styleId="TableNormal"', "Normal Table", ""),
        ('w:styleId="TableGrid"', "Table Grid", f"<w:tblBorders>{ruled}</w:tblBorders>"),
        ('w:customStyle="1" w:styleId="Values"', "Values", f"<w:tblBorders>{listed}</w:tblBorders>"),
    )
    return "".join(
        f'<w:style w:type="table" {identity}><w:name w:val="{name}"/><w:tblPr>{rules}</w:tblPr></w:style>'
        for identity, name, rules in styles
    )


def ruled_table(table: Table, wording: Wording, keep: bool) -> str:
    """Return a table under its title. With `keep`, its last rows stay with what follows."""
    markup = ""
    for layout in lay_out(table, wording, _MEDIUM):
        part, rows = layout.table, []
        if part.title:
            markup += paragraph(runs(part.title), "Caption", KEEP_WITH_NEXT)
        if part.header:
            rows.append(
                _row(
                    Row(part.header, "total"), layout, wording, True, "<w:tblHeader/>", _header_scale(layout)
                )
            )
        for index, row in enumerate(part.rows):
            left = len(part.rows) - 1 - index
            near_end = len(part.rows) <= _WHOLE_ROWS or index < _FEWEST_ROWS - 1 or left < _FEWEST_ROWS
            tall = f'<w:trHeight w:val="{twips(WRITABLE_HEIGHT)}"/>' if part.writable else ""
            rows.append(_row(row, layout, wording, near_end if left else keep, tall, layout.scale))
        widths = [column.width * layout.scale for column in layout.columns]
        markup += _table(rows, widths, "TableGrid" if part.header else "Values", _PAD * layout.scale, keep)
    return markup


def _header_scale(layout: Layout) -> float:
    """Return the scale of type at which no word of the header is broken, even in a substitute font."""
    room = (
        (column.width - _MEDIUM.padding) / (column.heading * _MEDIUM.allowance)
        for column in layout.columns
        if column.heading
    )
    return max(_SMALLEST, layout.scale * round(min([1.0, *room]), 6))


def approval_table(approval: Approval) -> str:
    columns = approval_columns(approval)
    widths = [share * TEXT_WIDTH for share, _ in columns]
    cells = (
        _cell("".join(paragraph(runs(line), "BodyText") for line in lines or ("",)), width)
        for (_, lines), width in zip(columns, widths, strict=True)
    )
    return _table([f"<w:tr>{''.join(cells)}</w:tr>"], widths)


def boxed(paragraphs: str, keep: bool) -> str:
    """Return paragraphs in an unruled table of one cell."""
    row = f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{_cell(paragraphs, TEXT_WIDTH)}</w:tr>"
    return _table([row], [TEXT_WIDTH], keep=keep)


def signature_table(signatures: Signatures, wording: Wording) -> str:
    widths = [share * TEXT_WIDTH for share in SIGNATURE_SHARES]
    low = '<w:vAlign w:val="bottom"/>'
    line = f"<w:tcBorders>{border('bottom', INK)}</w:tcBorders>{low}"
    hints: tuple[Text | str, ...] = ("", wording("output.signature"), "", wording("output.signer"))
    rows = []
    for number, (role, name) in enumerate(signatures.signers, 1):
        texts = (runs(role), "", "", runs(name))
        upper = (
            _cell(paragraph(text, "Normal", KEEP_WITH_NEXT + align), width, look)
            for text, align, look, width in zip(
                texts, ("", "", "", CENTRED), (low, line) * 2, widths, strict=True
            )
        )
        keep = KEEP_WITH_NEXT * (number < len(signatures.signers))
        lower = (_cell(paragraph(runs(h), "Hint", keep), w) for h, w in zip(hints, widths, strict=True))
        tall = f'<w:trPr><w:cantSplit/><w:trHeight w:val="{twips(WRITABLE_HEIGHT)}"/></w:trPr>'
        rows += [f"<w:tr>{tall}{''.join(upper)}</w:tr>", f"<w:tr>{''.join(lower)}</w:tr>"]
    return _table(rows, widths)


def _table(
    rows: Iterable[str],
    widths: Sequence[float],
    style: str = "TableNormal",
    pad: float = 0,
    keep: bool = False,
) -> str:
    margins = "".join(f'<w:{side} w:w="{twips(pad)}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    # Word would join two tables that no paragraph parts.
    gap = paragraph("", "Gap", KEEP_WITH_NEXT * keep)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{twips(sum(widths))}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>{gap}"
    )


def _row(row: Row, layout: Layout, wording: Wording, keep: bool, properties: str, scale: float) -> str:
    whole = all(isinstance(cell, Figure) or len(str(cell)) < _LONG_ROW for cell in row.cells)
    look = (shading(ROW_GROUNDS[row.style]) if row.style in ROW_GROUNDS else "") + _MIDDLE
    cells = (
        _cell(
            _content(content, row, column, layout, wording, keep and whole, scale),
            column.width * layout.scale,
            look,
        )
        for content, column in zip(row.cells, layout.columns, strict=True)
    )
    return f"<w:tr><w:trPr>{'<w:cantSplit/>' * whole}{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _content(
    content: Content,
    row: Row,
    column: ColumnLayout,
    layout: Layout,
    wording: Wording,
    keep: bool,
    scale: float,
) -> str:
    text = cell_text(content, row, wording)
    align = CENTRED if column.centred else ""
    if column.centred and isinstance(content, Figure):
        indent = max(0.0, layout.indent(column, text.spans[0]) - _MEDIUM.padding / 2 * layout.scale)
        align = f'<w:ind w:right="{twips(indent)}"/><w:jc w:val="right"/>'
    size = TABLE_SIZE * scale if scale < 1 else None
    return paragraph(runs(text, ROW_INKS.get(row.style), size), "TableText", KEEP_WITH_NEXT * keep + align)


def _cell(paragraphs: str, width: float, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{properties}</w:tcPr>{paragraphs}</w:tc>'
