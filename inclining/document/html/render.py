"""Blocks as a fragment of HTML, with every word escaped.

A paragraph or a row has its style as its class, and a cell with a number the class ``number``. The other
classes are ``document``, ``table`` (a box that may scroll), ``values`` (a table with no header),
``writable``, ``approval``, ``signatures`` and ``page-break``.
"""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from inclining.document.blocks import (
    Approval,
    Block,
    Charts,
    Content,
    Contents,
    Document,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Row,
    Signatures,
    Table,
)
from inclining.document.html.svg import svg
from inclining.document.picture.layout import pictures
from inclining.document.printing import TEXT_WIDTH, cell_text, spans, squared
from inclining.language.text import Text
from inclining.language.wording import Wording

_TAGS = {"sub": "sub", "sup": "sup", "bold": "b", "italic": "i", "struck": "s"}


def render_html(document: Document, top: int = 1) -> str:
    """Return the document as an <article>, whose title is a heading of level `top`."""
    body = blocks_html(document.blocks, Wording(document.lang), top=top)
    footer = f"<footer>{text_html(document.footer)}</footer>" if document.footer else ""
    return f'<article class="document" lang="{escape(document.lang)}">{body}{footer}</article>'


def blocks_html(blocks: Iterable[Block], wording: Wording, width: float = TEXT_WIDTH, top: int = 1) -> str:
    """Return the blocks. Charts are laid out `width` points wide, so a smaller width gives larger type."""
    parts = []
    for listed, group in groupby(
        blocks, lambda block: isinstance(block, Paragraph) and block.style == "item"
    ):
        markup = "".join(_block(block, wording, width, top) for block in group)
        parts.append(f"<ul>{markup}</ul>" if listed else markup)
    return "".join(parts)


def text_html(text: Text | str) -> str:
    """Return styled text for use inside an element."""
    parts = []
    for span in spans(text):
        markup = escape(span.text).replace("\n", "<br>")
        for style, tag in _TAGS.items():
            markup = f"<{tag}>{markup}</{tag}>" if getattr(span, style) else markup
        parts.append(markup)
    return "".join(parts)


def _block(block: Block, wording: Wording, width: float, top: int) -> str:
    match block:
        case Heading(text, level):
            return _element(f"h{min(top + level, 6)}", text)
        case Paragraph(text, style):
            return _element("li" if style == "item" else "p", text, f' class="{style}"')
        case Table():
            return _table(squared(block), wording)
        case Charts(_, caption):
            rows = "".join(map(svg, pictures(block, wording, width)))
            return f"<figure>{rows}{_element('figcaption', caption) if caption else ''}</figure>"
        case Approval(columns):
            boxes = ("".join(_element("p", line or "\u00a0") for line in lines) for lines in columns)
            return f'<div class="approval">{"".join(f"<div>{box}</div>" for box in boxes)}</div>'
        case Signatures(signers):
            rows = "".join(
                f"<tr>{_element('td', role)}<td>____________</td>{_element('td', name)}</tr>"
                for role, name in signers
            )
            return f'<table class="signatures">{rows}</table>'
        case Contents():
            return ""
        case PageBreak():
            return '<hr class="page-break">'


def _table(table: Table, wording: Wording) -> str:
    caption = _element("caption", table.title) if table.title else ""
    names = "".join(_element("th", name, ' scope="col"') for name in table.header)
    rows = "".join(
        f'<tr class="{row.style}">{"".join(_cell(content, row, wording) for content in row.cells)}</tr>'
        for row in table.rows
    )
    kind = ' class="writable"' if table.writable else "" if table.header else ' class="values"'
    head = names and f"<thead><tr>{names}</tr></thead>"
    return f'<div class="table"><table{kind}>{caption}{head}<tbody>{rows}</tbody></table></div>'


def _cell(content: Content, row: Row, wording: Wording) -> str:
    numeric = content is None or isinstance(content, Figure)
    return _element("td", cell_text(content, row, wording), ' class="number"' * numeric)


def _element(tag: str, text: Text | str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{text_html(text)}</{tag}>"
