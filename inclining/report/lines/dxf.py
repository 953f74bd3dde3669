"""The lines plan for a CAD program: three views at full size, in millimetres, with splines for curves."""

import io
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from ezdxf import units, zoom
from ezdxf.entities.text import Text
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from inclining.document.blocks import BLUE, RED, SILVER, Series
from inclining.document.seal import STAMP, stamped
from inclining.language.wording import Wording
from inclining.lines import Lines
from inclining.model.result import Array
from inclining.report.lines import cuts, views
from inclining.report.lines.drawing import mark

_MM = 1000.0
_LAYERS = {
    "GRID": 8,
    "OUTLINE": 7,
    "TEXT": 7,
    "WATER": 1,
    "FRAMES": 5,
    "WATERLINES": 3,
    "BUTTOCKS": 6,
}  # colours
_LETTERS = 0.006  # their height, as a share of the hull's length


def render_dxf(lines: Lines, lang: str) -> bytes:
    """Return the file. The profile stands on the hull's own axes, with the bow on the right."""
    wording, frames, vessel = Wording(lang), lines.frames, lines.trial.vessel
    document = new("R2010", units=units.MM)
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    document.styles.get("Standard").dxf.font = "arial.ttf"  # the default has no Cyrillic
    space, grid = document.modelspace(), views.grid_of(frames, vessel, wording)
    half, low, top = float(frames.y.max()), float(frames.z.min()), float(frames.z.max())
    size = _LETTERS * float(np.ptp(frames.x))
    below, above = low - half - 5 * size, top - low + 5 * size
    _draw(space, views.profile(frames, grid, lines.surface, vessel), (0, 0), "BUTTOCKS", size)
    _draw(space, views.half_breadth(frames, grid, 1.5 * size), (0, below), "WATERLINES", size)
    body = views.body(frames, vessel, wording, lines.surface).series
    _draw(space, body, (vessel.midships, above), "FRAMES", size / 2)
    notes = [wording("lines.title") + ": " + vessel.name, mark(lines, wording)]
    notes += [wording("lines.see_pdf")] * bool(lines.warnings or lines.shape.stops_short)
    for number, words in enumerate(notes):
        place = _MM * frames.x[0], _MM * (below - (5 + 2 * number) * size)
        _text(space, str(words), size).set_placement(place)
    zoom.window(
        space, (_MM * frames.x[0], _MM * (below - 12 * size)), (_MM * frames.x[-1], _MM * (above + top))
    )
    document.write(text := io.StringIO())
    return stamped(f"999\n{STAMP}\n{text.getvalue()}".encode())


def _draw(
    space: Modelspace, series: Iterable[Series], shift: tuple[float, float], curves: str, size: float
) -> None:
    for one in series:
        points = _MM * (np.column_stack([one.x, one.y]) + shift)
        if one.style in ("text", "inset"):
            for place, tag in zip(points.tolist(), one.tags, strict=True):
                _text(space, tag, size).set_placement(place, align=TextEntityAlignment.MIDDLE_CENTER)
        else:
            layer = {SILVER: "GRID", RED: "WATER", BLUE: curves}.get(one.colour, "OUTLINE")
            _curve(space, cuts.distinct(points), {"layer": layer})


def _curve(space: Modelspace, points: Array, looks: dict[str, str]) -> None:
    """Add a spline for each fair run between two corners. As control points, they cannot overshoot."""
    corners = 1 + np.flatnonzero(np.abs(cuts.turns(points)) > cuts.CORNER / 2)
    for start, end in pairwise([0, *corners.tolist(), len(points) - 1]):
        run = points[start : end + 1]
        if len(run) > 3 and np.abs(cuts.turns(run)).max() > 1e-6:
            space.add_open_spline(run.tolist(), dxfattribs=looks)
        elif len(run) > 1:
            space.add_lwpolyline(run.tolist(), dxfattribs=looks)


def _text(space: Modelspace, words: str, size: float) -> Text:
    """A vessel's name is the user's text, so what a CAD program would read as a code is broken up."""
    plain = (
        " ".join(words.split())
        .replace("%%", "% %")
        .replace("%<", "% <")
        .replace("\\", "/")
        .replace("^", "^ ")
    )
    return space.add_text(plain, height=_MM * size, dxfattribs={"layer": "TEXT"})
