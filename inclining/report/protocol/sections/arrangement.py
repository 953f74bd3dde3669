"""The plan and profile: where the weights, instruments, freeboard stations and moorings were."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inclining.document.blocks import BLUE, GREEN, GREY, RED, VIOLET, Block, Charts, Drawing, Series
from inclining.report.outline import outline
from inclining.report.protocol.sections.waterline import levels
from inclining.report.protocol.writer import SIDES, Writer

Point = tuple[float, float]

_SIDE_NAMES = 0.2  # how far off the sides their names stand, in breadths
_PROFILE_SHAPE = 8.0  # a profile is stretched upwards until it is no more than so many times as long as high


def blocks(w: Writer) -> list[Block]:
    """Return the drawing, if the file has the vessel's size and the place of anything aboard."""
    vessel = w.trial.vessel
    if not (vessel.length and vessel.breadth):
        return []
    elements = w.result.solution.surveyed
    kind, side = outline(w.trial, elements.waterplane_area if elements else None)
    if not (aboard := list(_in_plan(w, side))):
        return []
    ends = (min(side[0][0], vessel.midships - vessel.L / 2), max(side[-1][0], vessel.midships + vessel.L / 2))
    closed = [*side, *((x, -y) for x, y in reversed(side))]
    plan = [
        Series.through(closed, "area", GREY, w(f"drawing.outline.{kind}")),
        Series.through([(x, 0.0) for x in ends], "chain", GREY),
        *aboard,
    ]
    # From above, with the bow to the right, starboard is at the foot of the page.
    plan = [replace(series, y=tuple(-y for y in series.y)) for series in plan]
    edge = _SIDE_NAMES * max(vessel.B, vessel.L / _PROFILE_SHAPE)
    names = (w(f"waterline.{side}") for side in SIDES)
    plan.append(
        Series.through(
            [(vessel.midships, y * (vessel.B / 2 + edge)) for y in (1, -1)], "text", GREY, tags=names
        )
    )
    views = [Drawing(tuple(plan), w("weights.plan"), w("column.x"), height=260)]
    if profile := list(_in_profile(w, ends)):
        heights = [z for series in profile for z in series.y]
        stretch = max(1, round(vessel.L / _PROFILE_SHAPE / (max(heights) - min(heights))))
        title = w("drawing.stretched", times=stretch) if stretch > 1 else w("drawing.profile")
        # The baseline runs as far as the plan does, so that the two views are at one scale.
        xs = [x for series in plan for x in series.x]
        baseline = Series.through([(min(xs), 0), (max(xs), 0)], "thin", GREY)
        views.insert(0, Drawing((baseline, *profile), title, w("column.x"), height=170, stretch=stretch))
    return [Charts(tuple(_as_seen(w, view) for view in views), w("drawing.caption"))]


def _as_seen(w: Writer, view: Drawing) -> Drawing:
    """Return a view in the file's axes, with the bow to the right."""
    vessel = w.trial.vessel
    series = tuple(replace(one, x=tuple(map(vessel.file_x, one.x))) for one in view.series)
    return replace(view, series=series, mirrored=vessel.file_runs_aft)


def _marked(w: Writer, name: str, colour: int, tagged: list[tuple[Point, str]]) -> Iterator[Series]:
    if tagged:
        points, tags = zip(*tagged, strict=True)
        yield Series.through(points, "points", colour, w(name), tags)


def _in_plan(w: Writer, side: list[Point]) -> Iterator[Series]:
    experiment, waterline = w.trial.experiment, w.result.waterline
    weights: list[tuple[Point, str]] = []
    arrows: list[tuple[Point, Point]] = []
    for number, weight in enumerate(experiment.weights, 1):
        if w.result.solution.heel and weight.x is not None and weight.y is not None:
            start = (weight.x, weight.y)
            path = weight.y + np.cumsum([step.moves.get(weight.name, 0.0) for step in experiment.steps])
            arrows += [
                (start, (weight.x, end)) for end in (min(path), max(path)) if not np.isclose(end, weight.y)
            ]
            weights.append((start, str(number)))
    for number, arrow in enumerate(arrows):
        yield Series.through(arrow, "arrow", RED, "" if number else w("weights.path"))
    yield from _marked(w, "weights.first_position", RED, weights)
    for number, line in enumerate(w.trial.survey.moorings):
        ends = [(line.x, line.y)]
        if line.to_x is not None and line.to_y is not None:
            ends.append((line.to_x, line.to_y))
            yield Series.through(ends, "line", VIOLET)
        tags = [""] * (len(ends) - 1) + [line.name]
        yield Series.through(ends, "points", VIOLET, "" if number else w("drawing.moorings"), tags)
    instruments = [
        ((each.x, each.y or 0.0), str(w("drawing.instrument", number=number)))
        for number, each in enumerate(experiment.instruments, 1)
        if each.x is not None
    ]
    yield from _marked(w, "drawing.instruments", GREEN, instruments)
    xs, halves = zip(*side, strict=True)
    # A station is read at the side, wherever that is drawn.
    stations = [
        ((mark.x, float(np.sign(mark.y) * np.interp(mark.x, xs, halves))), "")
        for mark in (waterline.marks if waterline else ())
    ]
    yield from _marked(w, "drawing.stations", BLUE, stations)


def _in_profile(w: Writer, ends: Point) -> Iterator[Series]:
    """Yield nothing if the height of the deck is not known."""
    trial, waterline = w.trial, w.result.waterline
    sections = trial.offsets.sections if trial.offsets else ()
    heights = {row.x: row.points[-1][1] for row in sections}
    heights |= {row.x: row.deck_height for row in trial.survey.freeboards}
    heights |= {row.x: row.height for row in trial.hull.deck if row.height}
    if not heights and trial.vessel.depth:
        heights = {trial.vessel.midships: trial.vessel.depth}
    if not heights:
        return
    deck = sorted(heights.items())
    aft, fore = ends
    keel = sorted(((row.x, row.points[0][1]) for row in sections), reverse=True) or [(fore, 0), (aft, 0)]
    yield Series.through([(aft, deck[0][1]), *deck, (fore, deck[-1][1]), *keel], "area", GREY)
    if waterline:
        xs = np.linspace(aft, fore, 21).tolist()
        level = levels(waterline.surface, trial.vessel, xs)
        yield Series.through(zip(xs, level, strict=True), "line", BLUE, w("waterline.chart"))
        yield Series.through([(mark.x, mark.draught) for mark in waterline.marks], "points", BLUE)
    experiment = trial.experiment
    for number, each in enumerate(experiment.instruments, 1):
        if each.x is not None:  # its height is not recorded, so only its station is drawn
            top = float(np.interp(each.x, [x for x, _ in deck], [z for _, z in deck]))
            tags = ("", w("drawing.instrument", number=number))
            yield Series.through([(each.x, 0), (each.x, top)], "dashed", GREEN, tags=tags)
    placed = [(n, each) for n, each in enumerate(experiment.weights, 1) if None not in (each.x, each.z)]
    if placed and w.result.solution.heel:
        points = [(each.x or 0.0, each.z or 0.0) for _, each in placed]
        yield Series.through(points, "points", RED, tags=(str(n) for n, _ in placed))
