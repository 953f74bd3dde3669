"""A picture as SVG that fills the width of its container. Its look is all in presentation attributes."""

from html import escape

from inclining.document.picture.marks import Dot, Mark, Path, Picture, Words, rise
from inclining.document.printing import SCRIPT


def svg(picture: Picture) -> str:
    marks = "".join(_mark(mark, picture.height) for mark in picture.marks)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {picture.width:.1f} {picture.height:.1f}" '
        'width="100%" role="img" font-family="sans-serif" stroke-linejoin="round">'
        f"<title>{escape(picture.title)}</title>{marks}</svg>"
    )


def _mark(mark: Mark, height: float) -> str:
    if isinstance(mark, Dot):
        x, y = mark.centre
        return f'<circle cx="{x:.2f}" cy="{height - y:.2f}" r="{mark.radius:g}" fill="{mark.fill}"/>'
    return _path(mark, height) if isinstance(mark, Path) else _words(mark, height)


def _path(mark: Path, height: float) -> str:
    points = " ".join(f"{x:.2f},{height - y:.2f}" for x, y in mark.points)
    look = f'fill="{mark.fill}" fill-opacity="{mark.opacity:g}"' if mark.fill else 'fill="none"'
    if mark.stroke:
        look += f' stroke="{mark.stroke}" stroke-width="{mark.width:g}"'
    if mark.dashes:
        look += f' stroke-dasharray="{" ".join(map(str, mark.dashes))}"'
    return f'<polyline points="{points}" {look}/>'


def _words(mark: Words, height: float) -> str:
    parts, level = "", 0.0
    for span in mark.spans:
        look = ' font-weight="bold"' * span.bold + ' font-style="italic"' * span.italic
        if rise(span):
            look += f' font-size="{mark.size * SCRIPT:.2f}"'
        if rise(span) != level:  # Firefox has no baseline-shift
            look += f' dy="{(level - rise(span)) * mark.size:.2f}"'
        parts += f"<tspan{look}>{escape(span.text)}</tspan>" if look else escape(span.text)
        level = rise(span)
    place = f"translate({mark.at[0]:.2f} {height - mark.at[1]:.2f}){' rotate(-90)' * mark.upright}"
    return (
        f'<text transform="{place}" text-anchor="{mark.anchor}" font-size="{mark.size:g}" '
        f'fill="{mark.colour}">{parts}</text>'
    )
