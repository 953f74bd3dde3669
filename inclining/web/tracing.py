"""Tracing a body plan. The picture stays in the browser."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from flask import Flask, Response, jsonify, render_template, request
from pydantic import BaseModel, Field, FiniteFloat

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import note
from inclining.model.trial import value_in
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import read_number
from inclining.readers.values.units import METRE
from inclining.web.answers import wording
from inclining.web.cells import shape_of, stored
from inclining.web.edits import Editor
from inclining.web.store.text import is_empty, rows_at, values_of
from inclining.web.store.versions import TrialFile

if TYPE_CHECKING:
    from inclining.geometry.perspective import Perspective
    from inclining.geometry.triangles import Array
    from inclining.web.screens.workspace import Workspace

POINTS = ("hull", "points")
# A traced point's standard error: so many pixels for the click and the marks, and this share of the marked
# grid's size for the draughtsman's line and the paper's uneven shrinkage. Both are our own allowances.
CLICK, PAPER = 2.0, 0.001
BEYOND = 0.5  # of the marked grid's size: no point of a body plan lies further outside it

Pixel = tuple[FiniteFloat, FiniteFloat]


class GridMark(BaseModel):
    """A known point of the drawing's grid. y and z are as typed, in the file's units."""

    pixel: Pixel
    y: str
    z: str


class Tracing(BaseModel):
    marks: Annotated[list[GridMark], Field(min_length=4, max_length=4)]
    x: str = ""
    pixels: Annotated[list[Pixel], Field(max_length=200)] = []


def add_tracing_routes(app: Flask, file: Callable[[], TrialFile]) -> None:
    @app.get("/trace")
    def dialog() -> str:
        from inclining.readers import scan
        from inclining.readers.values.file_units import unit_name

        words, unit = wording(), FileUnits.of(values_of(file().current().text)).bare(METRE) or METRE
        sizes = {"limit": scan.LARGEST_BYTES // 10**6, "pixels": scan.MOST_PIXELS // 10**6}
        return render_template(
            "trace.html",
            t=lambda key: words(f"taped.trace.{key}", unit=unit_name(unit, words), **sizes),
            largest=scan.LARGEST_BYTES,
        )

    @app.post("/trace/picture")
    def picture() -> Response:
        from inclining.readers.scan import read_scan

        data, kind = read_scan(request.files["file"].read(), request.form.get("page", 1, type=int))
        return Response(data, mimetype=kind)

    @app.post("/trace/overlay")
    def overlay() -> Response:
        from inclining.web.screens.workspace import WORKING, Workspace

        view = _perspective(Tracing.model_validate_json(request.data), wording())[0].inverse
        with WORKING:
            return jsonify(_overlay(Workspace(file(), values_of(file().current().text), wording()), view))


def add_section(editor: Editor, text: str) -> None:
    """Add the points of one traced section to the trial, in the file's own units."""
    import numpy as np

    tracing = Tracing.model_validate_json(text)
    view, known = _perspective(tracing, editor.wording)
    x = stored(tracing.x, shape_of((*POINTS, 0, "x")), editor.wording.lang)
    if x is None or not tracing.pixels:
        raise InputError([note("taped.trace.needs_x")])
    if not (is_empty(held := value_in(editor.data, POINTS)) or isinstance(held, list)):
        raise InputError([note("taped.trace.linked")])
    pixels, (low, high) = np.array(tracing.pixels), np.sort(known, axis=0)[[0, -1]]
    points, size = view(pixels), float(np.max(high - low))
    if not (np.abs(points - points.clip(low, high)) < BEYOND * size).all():
        raise InputError([note("taped.trace.off_grid")])
    errors, digits = (
        np.hypot(CLICK * view.pixel_sizes(pixels), PAPER * size),
        4 - math.floor(math.log10(size * 3)),
    )
    for row, values in enumerate(
        np.column_stack([points, errors]).round(digits).tolist(), len(rows_at(editor.data, POINTS))
    ):
        editor.put((*POINTS, row), {"x": x, **dict(zip(("y", "z", "error"), values, strict=True))})


def _perspective(tracing: Tracing, words: Wording) -> tuple["Perspective", "Array"]:
    import numpy as np

    from inclining.geometry.perspective import Perspective

    shape = shape_of((*POINTS, 0, "z"))
    typed = [[stored(text, shape, words.lang) for text in (mark.y, mark.z)] for mark in tracing.marks]
    if not all(isinstance(value, int | float) for pair in typed for value in pair):
        raise InputError([note("taped.trace.marks_unread")])
    known = np.array([[read_number(value, ()) for value in pair] for pair in typed])
    if (view := Perspective.through(np.array([mark.pixel for mark in tracing.marks]), known)) is None:
        raise InputError([note("taped.trace.marks_unfit")])
    return view, known


def _overlay(workspace: "Workspace", view: "Perspective") -> dict[str, object]:
    """Return in pixels the trial's points, and the fair hull's section through each frame of them."""
    import numpy as np

    from inclining.report.lines.cuts import faired
    from inclining.web.screens.measured import so_far

    try:
        trial, frames = so_far(workspace)
    except InputError as error:
        return {"points": [], "curves": [], "message": wording().describe(error)}
    scale = METRE.convert(1.0, FileUnits.of(workspace.data).bare(METRE) or METRE)
    rows = np.array([(row.x, row.y, row.z) for row in trial.hull.points]).reshape(-1, 3)
    rows, curves = rows[np.isfinite(rows).all(axis=1)], []
    for x in np.unique(rows[:, 0]) if frames else ():
        assert frames is not None
        side = 1 if rows[rows[:, 0] == x, 1].sum() >= 0 else -1
        curves.append(
            view(faired(frames.at(np.array([x])).points[0, :, 1:]) * [side * scale, scale]).tolist()
        )
    return {"points": view(rows[:, 1:] * scale).tolist(), "curves": curves}
