"""A table as a CSV file that Excel opens as it is, in either language."""

import csv
import io
from collections.abc import Iterable

from inclining.document.blocks import Content, Figure
from inclining.document.printing import plain
from inclining.language.wording import Wording


def render_csv(rows: Iterable[Iterable[Content]], wording: Wording) -> bytes:
    """Russian Excel splits at semicolons, and the byte-order mark is what makes any read UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if wording.lang == "ru" else ",")
    writer.writerows([_cell(content, wording) for content in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(content: Content, wording: Wording) -> str:
    if isinstance(content, Figure):  # no Excel reads a true minus sign
        return wording.number(content.value, f".{content.digits}f").replace("−", "-")
    words = plain(content or "")
    return f"'{words}" if words.startswith(("=", "+", "-", "@")) else words
