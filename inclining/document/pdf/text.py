"""Type for the PDF: embedded DejaVu, and styled text as reportlab paragraphs."""

from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from inclining.document.printing import INK, LEADING, SCRIPT, SUB_RISE, SUP_RISE, spans
from inclining.language.text import Span, Text

LEFT, CENTRE = 0, 1
_FACES = {(False, False): "", (True, False): "-Bold", (False, True): "-Oblique", (True, True): "-BoldOblique"}
_LAST_CHARACTER = 0xFFFF  # beyond it, reportlab's text can be seen but not copied


@cache
def font(bold: bool = False, italic: bool = False) -> str:
    """Return the name of a face, loading it on first use."""
    name = f"DejaVuSans{_FACES[bold, italic]}"
    # Matplotlib ships the fonts; importing it merely to ask where would take half a second.
    package = find_spec("matplotlib")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("matplotlib, which supplies the protocol's font, is not installed")
    file = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"
    pdfmetrics.registerFont(TTFont(name, str(file)))
    return name


def drawable(text: str, face: str) -> str:
    """Return `text` with each character that the face lacks spelt as its code, such as [U+8239]."""
    glyphs = pdfmetrics.getFont(face).face.charToGlyph
    return "".join(
        letter if letter == "\n" or (code in glyphs and code <= _LAST_CHARACTER) else f"[U+{code:04X}]"
        for letter, code in zip(text, map(ord, text), strict=True)
    )


def measure(span: Span, size: float) -> float:
    """Return the width of a span in points."""
    face = font(span.bold, span.italic)
    size *= SCRIPT if span.sub or span.sup else 1
    return float(pdfmetrics.stringWidth(drawable(span.text, face), face, size))


def paragraph(text: Text | str, size: float, bold: bool = False, bullet: str = "", **style: Any) -> Paragraph:
    """Return `text` as a paragraph; `style` is as for `ParagraphStyle`."""
    markup = "".join(_markup(span, size, bold) for span in spans(text))
    # A bullet in the style would be repeated where the paragraph goes on to another page.
    return Paragraph(markup, _style(size, bold, **style), bullet or None)


def height(flowable: Any, width: float) -> float:
    """Lay a flowable out at `width`, and return how tall it is."""
    return float(flowable.wrap(width, float("inf"))[1])


@cache
def _style(size: float, bold: bool, **style: Any) -> ParagraphStyle:
    defaults = {"leading": size * LEADING, "textColor": INK, "allowWidows": 0, "spaceShrinkage": 0}
    return ParagraphStyle(
        "", fontName=font(bold), fontSize=size, bulletFontName=font(), bulletFontSize=size, **defaults | style
    )


def _markup(span: Span, size: float, bold: bool) -> str:
    face = font(bold or span.bold, span.italic)
    markup = escape(drawable(span.text, face), quote=False).replace("\n", "<br/>")
    if face != font(bold):
        markup = f'<font name="{face}">{markup}</font>'
    if span.sub or span.sup:
        tag, rise = ("sub", -SUB_RISE) if span.sub else ("super", SUP_RISE)
        markup = f'<{tag} size="{size * SCRIPT:.4f}" rise="{size * rise:.2f}">{markup}</{tag}>'
    return f"<strike>{markup}</strike>" if span.struck else markup
