"""A picture as a group of Word's own shapes and text boxes, so that it stays sharp and can be edited."""

from html import escape

from docx.oxml.ns import nsdecls

from inclining.document.docx.text import paragraph, runs
from inclining.document.picture.marks import ANCHORS, Dot, Mark, Path, Picture, Words, guess
from inclining.document.picture.placing import Box
from inclining.language.text import Text

_EMU = 12700  # in a point
_OFFICE = "http://schemas.microsoft.com/office/word/2010/wordprocessing"
_IDS = 100_000  # for each picture: every shape in a document needs a number of its own
_DASHES = {(): "solid", (1.0, 1.0): "sysDot", (4.0, 2.5): "dash"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
_SPARE = 1.2  # a text box is wider than its words, since Word would wrap them out of sight
_NO_FILL, _NO_LINE = "<a:noFill/>", "<a:ln><a:noFill/></a:ln>"


def shapes(picture: Picture, number: int) -> str:
    """Return the run that shows a picture."""
    size = _size(picture.width, picture.height)
    # A group is as large as what it holds, so an unseen frame keeps the margins and with them the scale.
    frame = Path([(0, 0), (picture.width, picture.height)])
    members = "".join(
        f'<wps:wsp><wps:cNvPr id="{index}" name="Shape {index}"/>{_shape(mark, picture.height)}</wps:wsp>'
        for index, mark in enumerate((frame, *picture.marks), number * _IDS)
    )
    group = (
        f'<wpg:wgp xmlns:wpg="{_OFFICE}Group" xmlns:wps="{_OFFICE}Shape"><wpg:cNvGrpSpPr/><wpg:grpSpPr>'
        f'<a:xfrm><a:off x="0" y="0"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm>'
        f"</wpg:grpSpPr>{members}</wpg:wgp>"
    )
    return inline(f"{_OFFICE}Group", group, number, picture.title, picture.width, picture.height)


def inline(kind: str, graphic: str, number: int, title: str, width: float, height: float) -> str:
    """Return a run that holds a graphic, whose `kind` is the name of its schema."""
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0" {nsdecls("wp", "a")}>'
        f'<wp:extent {_size(width, height)}/><wp:docPr id="{number}" name="Figure {number}" '
        f'descr="{escape(title)}"/><wp:cNvGraphicFramePr/><a:graphic><a:graphicData uri="{kind}">'
        f"{graphic}</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def line(colour: str, width: float, dashes: tuple[float, ...] = ()) -> str:
    dash = _DASHES.get(dashes, "lgDashDot")
    return f'<a:ln w="{_emu(width)}">{fill(colour)}<a:prstDash val="{dash}"/></a:ln>'


def fill(colour: str, opacity: float = 1.0) -> str:
    alpha = f'<a:alpha val="{round(opacity * 100_000)}"/>' if opacity < 1 else ""
    return f'<a:solidFill><a:srgbClr val="{colour[1:]}">{alpha}</a:srgbClr></a:solidFill>'


def _shape(mark: Mark, height: float) -> str:
    if isinstance(mark, Words):
        return _text_box(mark, height)
    if isinstance(mark, Dot):
        (x, y), radius = mark.centre, mark.radius
        box = (x - radius, y - radius, x + radius, y + radius)
        look = _preset("ellipse") + fill(mark.fill) + _NO_LINE
    else:
        xs, ys = zip(*mark.points, strict=True)
        box = (min(xs), min(ys), max(max(xs), min(xs) + 0.01), max(max(ys), min(ys) + 0.01))
        first, *rest = (f'<a:pt x="{_emu(x - box[0])}" y="{_emu(box[3] - y)}"/>' for x, y in mark.points)
        look = (
            '<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
            f'<a:pathLst><a:path w="{_emu(box[2] - box[0])}" h="{_emu(box[3] - box[1])}">'
            f"<a:moveTo>{first}</a:moveTo>"
            f"{''.join(f'<a:lnTo>{point}</a:lnTo>' for point in rest)}{'<a:close/>' * bool(mark.fill)}"
            f"</a:path></a:pathLst></a:custGeom>{fill(mark.fill, mark.opacity) if mark.fill else _NO_FILL}"
            f"{line(mark.stroke, mark.width, mark.dashes) if mark.stroke else _NO_LINE}"
        )
    return f"<wps:cNvSpPr/><wps:spPr>{_place(box, height)}{look}</wps:spPr><wps:bodyPr/>"


def _text_box(mark: Words, height: float) -> str:
    (x, y), length = mark.at, _SPARE * sum(guess(span, mark.size) for span in mark.spans) + 1
    before, above, below = ANCHORS[mark.anchor] * length, mark.size, 0.5 * mark.size
    if mark.upright:
        box = (x - above, y - before, x + below, y - before + length)
    else:
        box = (x - before, y - below, x - before + length, y + above)
    words = runs(Text(mark.spans), mark.colour, mark.size + 0.5)  # Times is small for its size
    text = paragraph(words, "Normal", f'<w:jc w:val="{_ALIGNMENTS[mark.anchor]}"/>')
    return (
        f'<wps:cNvSpPr txBox="1"/><wps:spPr>{_place(box, height)}{_preset("rect")}{_NO_FILL}{_NO_LINE}'
        f"</wps:spPr><wps:txbx><w:txbxContent>{text}</w:txbxContent></wps:txbx>"
        f'<wps:bodyPr vert="{"vert270" if mark.upright else "horz"}" wrap="square" lIns="0" tIns="0" '
        'rIns="0" bIns="0" anchor="t"><a:noAutofit/></wps:bodyPr>'
    )


def _place(box: Box, height: float) -> str:
    left, bottom, right, top = box
    corner = f'<a:off x="{_emu(left)}" y="{_emu(height - top)}"/>'
    return f"<a:xfrm>{corner}<a:ext {_size(right - left, top - bottom)}/></a:xfrm>"


def _preset(name: str) -> str:
    return f'<a:prstGeom prst="{name}"><a:avLst/></a:prstGeom>'


def _size(width: float, height: float) -> str:
    return f'cx="{_emu(width)}" cy="{_emu(height)}"'


def _emu(points: float) -> int:
    return round(points * _EMU)
