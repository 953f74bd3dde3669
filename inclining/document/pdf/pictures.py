"""Pictures for the PDF, drawn as vectors with real text: matplotlib would take longer than all the rest."""

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from inclining.document.pdf.text import drawable, font, measure
from inclining.document.picture.marks import ANCHORS, Dot, Path, Picture, Words, rise
from inclining.document.printing import SCRIPT

_TALLEST = 0.9  # of the page: a row with a longer legend is drawn smaller


class PictureRow(Flowable):  # type: ignore[misc]
    spaceBefore, spaceAfter = 6, 4

    def __init__(self, picture: Picture, page_height: float) -> None:
        super().__init__()
        self._picture = picture
        self.width, self.height = picture.width, min(picture.height, _TALLEST * page_height)

    def wrap(self, width: float, room: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        canvas, scale = self.canv, self.height / self._picture.height
        canvas.scale(scale, scale)
        canvas.setLineJoin(1)
        for mark in self._picture.marks:
            canvas.saveState()
            if isinstance(mark, Dot):
                canvas.setFillColor(mark.fill)
                canvas.circle(*mark.centre, mark.radius, stroke=0, fill=1)
            elif isinstance(mark, Path):
                _path(canvas, mark)
            else:
                _words(canvas, mark)
            canvas.restoreState()


def _path(canvas: Canvas, mark: Path) -> None:
    if mark.stroke:
        canvas.setStrokeColor(mark.stroke)
        canvas.setLineWidth(mark.width)
        canvas.setDash(list(mark.dashes))
    if mark.fill:
        canvas.setFillColor(mark.fill, mark.opacity)
    path = canvas.beginPath()
    path.moveTo(*mark.points[0])
    for point in mark.points[1:]:
        path.lineTo(*point)
    canvas.drawPath(path, stroke=bool(mark.stroke), fill=bool(mark.fill))


def _words(canvas: Canvas, mark: Words) -> None:
    canvas.setFillColor(mark.colour)
    canvas.translate(*mark.at)
    if mark.upright:
        canvas.rotate(90)
    x = -ANCHORS[mark.anchor] * sum(measure(span, mark.size) for span in mark.spans)
    for span in mark.spans:
        face = font(span.bold, span.italic)
        canvas.setFont(face, mark.size * (SCRIPT if rise(span) else 1))
        canvas.drawString(x, rise(span) * mark.size, drawable(span.text, face))
        x += measure(span, mark.size)
