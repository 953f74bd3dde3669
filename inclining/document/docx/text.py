"""Styles, paragraphs and runs for Word, as WordprocessingML.

The markup is written as text because python-docx's objects take a millisecond a table cell. Word
rejects elements out of the schema's order, so each function here keeps to it.
"""

from html import escape

from inclining.document.printing import BULLET, MUTED, NOTICE_COLOURS, RULE, TEXT_WIDTH, spans
from inclining.language.text import Text

FONT = "Times New Roman"  # on every Windows machine, with Cyrillic and Greek
TABLE_SIZE = 9.5
LOCALES = {"ru": "ru-RU", "en": "en-GB"}
HEADING_STYLES = {0: "Title", 1: "Heading1", 2: "Heading2"}
PARAGRAPH_STYLES = {
    "body": "BodyText",
    "small": "Note",
    "centred": "Subtitle",
    "formula": "Formula",
    "item": "ListBullet",
    "warning": "Warning",
    "passed": "Passed",
    "qualified": "Qualified",
    "failed": "Failed",
}
KEEP_WITH_NEXT = "<w:keepNext/>"
CENTRED = '<w:jc w:val="center"/>'
NUMBERING = (
    '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/>'
    f'<w:pStyle w:val="ListBullet"/><w:lvlText w:val="{BULLET}"/><w:lvlJc w:val="left"/>'
    '<w:pPr><w:ind w:left="284" w:hanging="284"/></w:pPr></w:lvl></w:abstractNum>'
    '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
)


def twips(points: float) -> int:
    return round(points * 20)


def paragraph(content: str, style: str, properties: str = "") -> str:
    """Return a paragraph around `content`, which is markup already."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def runs(text: Text | str, colour: str | None = None, size: float | None = None) -> str:
    """Return `text` as runs, in the paragraph's own colour and size unless these are given."""
    markup = ""
    for span in spans(text):
        script = "subscript" if span.sub else "superscript" if span.sup else ""
        look = _look(span.bold, size, colour, italic=span.italic, struck=span.struck)
        look += f'<w:vertAlign w:val="{script}"/>' if script else ""
        lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in span.text.split("\n"))
        markup += f"<w:r>{look and f'<w:rPr>{look}</w:rPr>'}{'<w:br/>'.join(lines)}</w:r>"
    return markup


def border(side: str, colour: str, points: float = 0.5, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{round(points * 8)}" w:space="{space}" w:color="{colour[1:]}"/>'


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def defaults(lang: str) -> str:
    """Return the font and the proofing language of the whole document."""
    fonts = f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>'
    return (
        f'<w:docDefaults><w:rPrDefault><w:rPr>{fonts}<w:sz w:val="22"/><w:lang w:val="{LOCALES[lang]}"/>'
        "</w:rPr></w:rPrDefault></w:docDefaults>"
    )


def paragraph_styles() -> str:
    """Return the styles. Word shows its own names in the reader's language, and headings in its pane."""
    heading = KEEP_WITH_NEXT + "<w:keepLines/>"
    footer = (
        f"<w:pBdr>{border('top', RULE, space=3)}</w:pBdr>"
        f'<w:tabs><w:tab w:val="right" w:pos="{twips(TEXT_WIDTH)}"/></w:tabs>'
    )
    styles = [
        ("Title", heading + _spacing(10, 5) + CENTRED, _look(True, 15)),
        ("Subtitle", _spacing(0, 4) + CENTRED, _look(size=12)),
        ("heading 1", heading + _spacing(13, 5) + '<w:outlineLvl w:val="0"/>', _look(True, 12.5)),
        ("heading 2", heading + _spacing(9, 3) + '<w:outlineLvl w:val="1"/>', _look(True)),
        ("Body Text", _spacing(0, 4), ""),
        ("List Bullet", '<w:numPr><w:numId w:val="1"/></w:numPr>' + _spacing(0, 2), ""),
        ("caption", _spacing(5, 3), _look(size=10)),
        ("footer", footer, _look(size=8.5, colour=MUTED)),
    ]
    own = [
        ("Note", _spacing(0, 4), _look(size=9, colour=MUTED)),
        ("Formula", _spacing(1, 4) + '<w:ind w:left="640" w:hanging="320"/>', "<w:noProof/>"),
        ("Warning", _notice("warning"), _look(size=10)),
        ("Passed", _notice("passed"), _look(True)),
        ("Qualified", _notice("qualified"), _look(True)),
        ("Failed", _notice("failed"), _look(True)),
        ("Table Text", _spacing(1.5, 1.5), _look(size=TABLE_SIZE)),
        ("Hint", CENTRED, _look(size=7, colour=MUTED)),
        ("Chart", _spacing(4, 0) + CENTRED, ""),
        ("Gap", '<w:spacing w:line="120" w:lineRule="exact"/>', _look(size=4)),
    ]
    normal = (
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>'
        "<w:pPr><w:widowControl/></w:pPr></w:style>"
    )
    return normal + "".join(_style(*style, custom=style in own) for style in styles + own)


def _style(name: str, properties: str, look: str, custom: bool) -> str:
    identity = f'w:customStyle="{custom:d}" w:styleId="{name.title().replace(" ", "")}"'
    following = '<w:next w:val="BodyText"/>' if KEEP_WITH_NEXT in properties else ""
    return (
        f'<w:style w:type="paragraph" {identity}><w:name w:val="{name}"/><w:basedOn w:val="Normal"/>'
        f"{following}<w:qFormat/><w:pPr>{properties}</w:pPr><w:rPr>{look}</w:rPr></w:style>"
    )


def _notice(style: str) -> str:
    bar, ground = NOTICE_COLOURS[style]
    sides = border("top", ground, space=2) + border("left", bar, 2.25, 5) + border("bottom", ground, space=2)
    return f'<w:pBdr>{sides}</w:pBdr>{shading(ground)}{_spacing(4, 5)}<w:ind w:left="140"/>'


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{twips(before)}" w:after="{twips(after)}"/>'


def _look(
    bold: bool = False,
    size: float | None = None,
    colour: str | None = None,
    italic: bool = False,
    struck: bool = False,
) -> str:
    look = "<w:b/>" * bold + "<w:i/>" * italic + "<w:strike/>" * struck
    look += f'<w:color w:val="{colour[1:]}"/>' if colour else ""
    return look + (f'<w:sz w:val="{int(size * 2)}"/>' if size else "")
