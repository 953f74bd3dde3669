"""The sheet for measuring a hull on the slip: which frames, which points, and from what datums."""

from collections.abc import Sequence

import numpy as np

from inclining.document.blocks import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    RED,
    Block,
    Charts,
    Content,
    Document,
    Drawing,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Series,
    Signatures,
    Table,
)
from inclining.hydrostatics.what_to_tape import slip_stations
from inclining.language.errors import InputError
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import note
from inclining.model.trial import Trial, Vessel
from inclining.report.parts import row

POINTS = ("keel", "bottom", "bilge_start", "bilge", "bilge_end", "side", "deck")
DATUMS = ("plumb_line", "aft_height", "fore_height", "heel", "plating")
DECK = (0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)  # of L from aft, between its two real ends
# A made-up frame in half-breadths of its deck, a place for each of `POINTS`; and the two datums.
_FRAME = np.array([(0, 0), (0.35, 0.015), (0.7, 0.04), (0.89, 0.12), (0.96, 0.28), (0.985, 0.52), (1, 0.76)])
_PLUMB, _LEVEL = 1.3, -0.22


def slip_document(trial: Trial, lang: str) -> Document:
    """Return the sheets. They need only the vessel's length; raises `InputError` without it."""
    wording, vessel = Wording(lang), trial.vessel
    if vessel.length is None:
        raise InputError([note("input.missing_value", ("vessel", "length"), key="length")], trial.origin.file)
    sections, keel = ([vessel.file_x(x) for x in each] for each in slip_stations(vessel))
    deck = [vessel.file_x(vessel.midships + (share - 0.5) * vessel.L) for share in DECK]
    axes = wording("plan.sheet.axes" + "_aft" * vessel.file_runs_aft, midships=vessel.file_x(vessel.midships))
    datums = tuple(row(wording(f"fields.hull.slip.{key}.label"), "") for key in DATUMS)
    signature = Signatures(((wording("plan.sheet.measured_by"), ""),))
    title = wording("taped.sheet.title") + ": " + vessel.name
    blocks: list[Block] = [
        Heading(title, 0),
        *(
            Paragraph(wording(f"taped.sheet.how.{key}"), "item")
            for key in ("level", "plumb", "points", "more", "after")
        ),
        _sketch(wording),
        _frames_sketch(vessel, wording),
        Table((), datums, wording("fields.hull.slip.label"), (2.0, 1.0), writable=True),
        Paragraph(axes, "small"),
        PageBreak(),
        _sections(sections, wording),
        _along("keel", ("distance", "height"), [[Figure(x, 1)] for x in keel], "slip_points", wording),
        signature,
        PageBreak(),
        _along(
            "deck",
            ("breadth", "height"),
            [
                [wording("plan.sheet.aft_end")],
                *([Figure(x, 1)] for x in deck),
                [wording("plan.sheet.fore_end")],
            ],
            "deck",
            wording,
        ),
        signature,
    ]
    return Document(str(title), lang, tuple(blocks), title)


def _sections(frames: list[float], wording: Wording) -> Table:
    """Return two rows for each frame, and a column for each of its points."""
    names = (f"{number}. " + wording(f"taped.sheet.point.{key}") for number, key in enumerate(POINTS, 1))
    header: tuple[Text | str, ...] = (
        wording("taped.sheet.frame"),
        "",
        *names,
        wording("taped.sheet.point.other"),
    )
    rows = [
        row(Figure(x, 1) if key == "a" else "", key, *[""] * (len(POINTS) + 1))
        for x in frames
        for key in "ah"
    ]
    rows += [row("", key, *[""] * (len(POINTS) + 1)) for key in "ahah"]
    widths = (1.2, 0.4, *[1.0] * (len(POINTS) + 1))
    return Table(header, tuple(rows), wording("taped.sheet.sections"), widths, writable=True)


def _along(
    name: str, columns: tuple[str, ...], starts: Sequence[Sequence[Content]], table: str, wording: Wording
) -> Table:
    header = (wording("taped.sheet.frame"), *(wording(f"fields.hull.{table}.{key}.label") for key in columns))
    rows = tuple(row(*start, *[""] * len(columns)) for start in starts)
    return Table(header, rows, wording(f"taped.sheet.{name}"), (1.0,) * len(header), writable=True)


def _sketch(wording: Wording) -> Charts:
    (y, z), top = _FRAME[4].tolist(), float(_FRAME[-1, 1])
    hull = np.vstack([_FRAME, _FRAME[::-1] * [-1, 1]])
    dimensions = [
        ((y, z), (_PLUMB, z)),
        ((1.42, _LEVEL), (1.42, z)),
        ((0, -0.12), (_PLUMB, -0.12)),
        ((-0.15, _LEVEL), (-0.15, 0)),
    ]
    series = (
        Series.through(hull, "area", GREY),
        Series.through([(0, _LEVEL), (0, top + 0.06)], "chain", BLACK),
        Series.through([(-1.2, _LEVEL), (1.55, _LEVEL)], "line", BLUE, wording("taped.sheet.level_line")),
        Series.through(
            [(_PLUMB, top + 0.06), (_PLUMB, _LEVEL + 0.02)], "arrow", GREEN, wording("plan.taping.plumb")
        ),
        Series.through([(_PLUMB, z), (1.45, z)], "thin", BLACK),
        *(Series.through(ends, "dimension", RED) for ends in dimensions),
        Series.through(_FRAME, "points", BLACK),
        Series.through(_FRAME + np.array([-0.06, 0.05]), "text", tags="1234567"),
        Series.through([(1.13, z + 0.05), (1.48, 0.03), (0.65, -0.07), (-0.21, -0.11)], "text", tags="ahbk"),
    )
    return Charts((Drawing(series, height=140),), wording("taped.sheet.sketch"))


def _frames_sketch(vessel: Vessel, wording: Wording) -> Charts:
    sections, keel = slip_stations(vessel)
    shares = np.array([(-0.5, 0.09), (-0.5, 0.045), (-0.3, 0), (0.44, 0), (0.51, 0.1)])
    side = shares * vessel.L + [vessel.midships, 0]
    low = [float(np.interp(x, side[1:, 0], side[1:, 1])) for x in (*sections, *keel)]
    series = (
        Series.through(((vessel.file_x(x), z) for x, z in side), "area", GREY),
        *(
            Series.through([(vessel.file_x(x), z), (vessel.file_x(x), 0.095 * vessel.L)], "line", RED)
            for x, z in zip(sections, low, strict=False)
        ),
        Series.through(zip(map(vessel.file_x, keel), low[len(sections) :], strict=True), "points", BLACK),
    )
    drawing = Drawing(series, x_label=wording("plan.column.x"), height=50, mirrored=vessel.file_runs_aft)
    return Charts((drawing,), wording("taped.sheet.frames"))
