"""The body plan of what was measured: each point, and how far it lies from the fair hull."""

import math
from itertools import groupby

import numpy as np

from inclining.document.blocks import BLACK, BLUE, GREY, RED, Charts, Drawing, Series
from inclining.geometry.frames import Frames
from inclining.hydrostatics.recovery.family.shell import distances, every_point
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.report.lines.cuts import faired

MOST_POINTS = 400  # more are a computer model's, and would blacken the drawing
FAR = 3.0  # standard errors


def measured_plan(trial: Trial, frames: Frames | None, wording: Wording) -> list[Charts]:
    """Return the drawing, if there are points. Until there is a hull, each frame's are joined by chords."""
    points = [point for point in every_point(trial) if math.isfinite(point.x + point.y + point.z)]
    if not 0 < len(points) <= MOST_POINTS:
        return []
    sides = np.array([(1 if point.x >= trial.vessel.midships else -1, 1) for point in points])
    places = np.array([(point.y, point.z) for point in points]) * sides
    series = [Series.through([(0, min(places[:, 1].min(), 0)), (0, places[:, 1].max())], "chain", BLACK)]
    for x, rows in groupby(sorted(range(len(points)), key=lambda at: points[at].x), lambda at: points[at].x):
        own = list(rows)
        if frames is not None and places[own, 0].any():
            line = faired(frames.at(np.array([x])).points[0, :, 1:])
            series.append(Series.through(line * sides[own[0]], "fine", BLUE))
        elif len(own) > 1:
            series.append(Series.through(places[own], "dashed", GREY))
    if frames is None:
        series.append(Series.through(places, "points", BLACK))
    else:
        off = distances(frames, points)
        far = np.abs(off) > FAR * np.array([point.error for point in points])
        tags = np.array(
            [wording.number(round(1000 * each), "+d") if round(1000 * each) else "" for each in off]
        )
        series.append(Series.through(places[~far], "points", BLACK, tags=tags[~far].tolist()))
        series.append(Series.through(places[far], "highlight", RED, tags=tags[far].tolist()))
    labels = wording("lines.column.y"), wording("lines.column.z")
    drawing = Drawing(tuple(one for one in series if one.x), "", *labels, height=230)
    return [Charts((drawing,), wording(f"taped.plan.{'points' if frames is None else 'fitted'}"))]
