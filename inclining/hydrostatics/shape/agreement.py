"""A hull's shape and her handbook, where both survive, checked against each other."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.floating import float_load
from inclining.hydrostatics.points import USUAL_Z_C, HandbookRow, as_filed, normalise
from inclining.hydrostatics.shape.source import levels
from inclining.language.errors import InputError
from inclining.model.notice import Notice, blunder, warning
from inclining.model.result import Elements, Floating, Hull
from inclining.model.shape import GivenFigure
from inclining.model.trial import Trial

MOST_ROWS = 12  # spread over the table, these show any difference between the two hulls
# Shell plating, appendages and hand integration explain this much: shares of V, L, T and z_m.
TOLERANCES = {"volume": 0.025, "x_c": 0.005, "z_c": 0.025, "r": 0.04, "z_m": 0.04}
SIGMAS = 3  # of the shape's own standard error, allowed besides
OFF_SKIN = 0.025  # of B
UNFAIR = 0.001  # of B: how far a real hull's plating stands from any fair surface


def disagreement(trial: Trial, hull: Hull) -> tuple[Notice, ...]:
    """Return a notice for the figure among the points that `hull` contradicts most, if there is one."""
    worst, found = 1.0, None
    for row, draught, elements in _afloat(trial, hull, [row for row in _spread(trial) if row.get("draught")]):
        z_m = elements.z_m
        sizes = {"volume": elements.volume, "x_c": trial.vessel.L, "z_c": draught, "r": z_m, "z_m": z_m}
        volume, x_c, z_c, r = elements.covariance.diagonal() ** 0.5
        errors = {"volume": volume, "x_c": x_c, "z_c": z_c, "r": r, "z_m": z_c + r}
        for value in row.given:
            if (name := value.quantity) not in TOLERANCES:
                continue
            own = getattr(elements, name)
            excess = abs(value.value - own) / (TOLERANCES[name] * sizes[name] + SIGMAS * errors[name])
            if excess > worst:
                given, shape = (as_filed(trial.vessel, value, figure) for figure in (value.value, own))
                figures = {"value": given, "shape": shape, "draught": draught}
                worst, found = excess, blunder("shapes.points_contradict_shape", value.place, **figures)
    return (found,) if found else ()


def breadths_disagreement(trial: Trial, frames: Frames, surface: Floating) -> tuple[Notice, ...]:
    """Return a notice for the measured breadth that lies furthest from the hull's skin, if it is far."""
    figures = breadth_figures(trial, frames, surface)
    if not figures:
        return ()
    x, breadths = np.array([(row.x, row.breadth) for row in trial.survey.breadths]).T
    points = np.column_stack([breadths / 2, levels(x, [surface], trial.vessel)[0]])
    error = math.hypot(trial.accuracy.breadth / 2, UNFAIR * trial.vessel.B)
    # The ends of a waterline often lie beyond the table, or between its last stations.
    distances = np.hypot(*frames.at(x).nearest(*points.T)[0]) * (
        np.abs(x - trial.vessel.midships) < 0.42 * trial.vessel.L
    )
    if distances.max() < OFF_SKIN * trial.vessel.B + SIGMAS * error:
        return ()
    worst = figures[distances.argmax()]
    return (warning("shapes.breadth_contradicts_shape", worst.place, value=worst.given, shape=worst.own),)


def breadth_figures(trial: Trial, frames: Frames, surface: Floating) -> tuple[GivenFigure, ...]:
    """Return each measured breadth of the waterline beside the hull's own."""
    rows = trial.survey.breadths
    x = np.array([row.x for row in rows])
    sections, water = frames.at(x), levels(x, [surface], trial.vessel)[0]
    afloat = (sections.z.min(axis=1) <= water) & (frames.x[0] - 1e-3 <= x) & (x <= frames.x[-1] + 1e-3)
    own = (2 * sections.up_to(water).y[:, -1] * afloat).tolist()
    return tuple(
        GivenFigure(("survey", "breadths", at, "breadth"), "breadth", row.breadth, own[at], x=row.x)
        for at, row in enumerate(rows)
    )


def handbook_figures(
    trial: Trial, hull: Hull, rows: Sequence[HandbookRow] | None = None
) -> tuple[GivenFigure, ...]:
    """Return the figures of `rows`, or of some spread over the handbook, each beside the hull's own."""
    figures = []
    for row, draught, elements in _afloat(trial, hull, _spread(trial) if rows is None else rows):
        for value in row.given:
            if (name := value.quantity) != "draught":
                own = elements.r_long * elements.volume if name == "inertia_long" else getattr(elements, name)
                figures.append(GivenFigure(value.place, value.key, value.printed, own * value.unit, draught))
    return tuple(figures)


def _spread(trial: Trial) -> Sequence[HandbookRow]:
    rows = normalise(trial)
    return rows[:: math.ceil(len(rows) / MOST_ROWS) or 1]


def _afloat(
    trial: Trial, hull: Hull, rows: Sequence[HandbookRow]
) -> Iterator[tuple[HandbookRow, float, Elements]]:
    """Yield the hull's elements at each row that she reaches: at its draught, or else at its volume."""
    known = [draught for row in rows if (draught := row.number("draught"))]
    for row in rows:
        draught = row.number("draught") or (min(known) if known else (row.number("z_c") or 0.0) / USUAL_Z_C)
        start = Floating(draught, row.trim)
        with suppress(InputError):  # the shape ends below this row
            if row.get("draught"):
                yield row, draught, hull.at(start)
            elif found := float_load(
                hull, trial.vessel, start, row.number("volume") or hull.at(start).volume
            ):
                yield row, found[0].draught, found[1]
