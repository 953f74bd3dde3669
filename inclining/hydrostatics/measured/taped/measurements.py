"""All that a trial file has taped of the hull, sorted into sections, the keel and loose points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.measured.sections.lofting import (
    MOST_DRAWN_STATIONS,
    frames_of,
    has_only_corners,
    shows_curves,
)
from inclining.hydrostatics.measured.sections.outlines import (
    SECTIONS,
    SectionOutline,
    outline_through,
    outlines_of,
)
from inclining.hydrostatics.measured.taped.section import Line, SectionCurve
from inclining.hydrostatics.shape.agreement import UNFAIR
from inclining.hydrostatics.shape.deck import AT_DECK, DeckLine
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder
from inclining.model.partial import has_shape, keel_points, taped_points, taped_sections
from inclining.model.taped import TapedPoint
from inclining.model.trial import Section, Trial

SPARE = 6  # of so many sections, one that is no outline can be left out
BODY_PLAN = (
    9  # so many sections of keel, chine and deck edge are a hard-chine hull's lines, not a day's taping
)
SAME_SECTION = 0.004  # of L: points this near a section are checked against it, and make no other
AT_END = 0.01  # of L
SAME_POINT = 4.0  # standard errors


@dataclass(frozen=True, eq=False)
class Measurements:
    outlines: tuple[SectionOutline, ...]  # from aft
    errors: tuple[float, ...]  # standard, of a point of each
    keel: tuple[TapedPoint, ...]
    loose: tuple[TapedPoint, ...]  # on no section
    notices: tuple[Notice, ...]

    @property
    def place(self) -> Place:
        """Where the file has the sections."""
        first = self.outlines[0].places[0]
        return SECTIONS if first[0] == SECTIONS[0] else first[:2]

    def curves(self, roundness: float, deck: DeckLine | None) -> list[SectionCurve]:
        """Return the sections as curves. One that stops short of a taped `deck` is carried up to it."""
        curves = []
        for outline, error in zip(self.outlines, self.errors, strict=True):
            points = _merged(outline.shell[:, 0] + 1j * outline.shell[:, 1], SAME_POINT * error)
            if deck is not None:
                height, width = (float(value[0]) for value in deck.edge(np.array([outline.x])))
                if points[-1].imag < AT_DECK * height - SAME_POINT * error:
                    points = np.r_[points, width + 1j * height]
            if len(points) < 2:  # the very stem
                points = np.r_[points, points + 1e-3j]
            curves.append(SectionCurve(outline.x, points, np.full(len(points), error), roundness))
        return curves


def measurements_to_fair(trial: Trial) -> Measurements | None:
    """Return the measurements, unless the file gives a table, or sections that are the very surface.

    Those are sections joined straight, a computer model's, and flat plates that reach both her ends.
    """
    offsets, hull, vessel = trial.offsets, trial.hull, trial.vessel
    if offsets is None:
        return _measurements(trial) if has_shape(trial) else None
    if offsets.stations or offsets.waterlines or offsets.ends or offsets.between == "straight":
        return None
    taped = _measurements(trial) if offsets.sections else None
    if taped is None or len(taped.outlines) > MOST_DRAWN_STATIONS:
        return None
    frames = frames_of(taped.outlines)
    measured = [row.x for row in hull.deck] + [row.x for row in trial.survey.breadths]
    reach = np.array([*measured, vessel.midships - vessel.L / 2, vessel.midships + vessel.L / 2])
    is_whole = np.abs(reach - reach.clip(*frames.x[[0, -1]])).max() < AT_END * vessel.L
    is_drawn = len(taped.outlines) >= BODY_PLAN and all(len(each.shell) <= 3 for each in taped.outlines)
    is_plated = hull.bilge != "round" and (
        is_drawn or (has_only_corners(frames) and not shows_curves(frames))
    )
    is_alone = not (hull.keel or hull.points or hull.slip_points)
    return None if is_whole and is_plated and is_alone else taped


def _measurements(trial: Trial) -> Measurements:
    """Raises `InputError` for sections that are no outlines."""
    vessel, given = trial.vessel, trial.offsets.sections if trial.offsets else ()
    outlines, notices = _given(trial, given) if given else ([], [])
    least = UNFAIR * vessel.B / 4
    found = [(outline, max(trial.accuracy.breadth, least)) for outline in outlines]
    used: set[Place] = set()
    for points in taped_sections(trial):
        if all(abs(points[0].x - outline.x) > SAME_SECTION * vessel.L for outline in outlines):
            error = max(float(np.mean([point.error for point in points])), least)
            found.append((_outline(trial, points, error), error))
            used |= {point.place for point in points}
    if any(outline.given[0, 0] > 0.05 * vessel.B for outline, _ in found[len(outlines) :]):
        notices.append(assumption("shapes.bottom_to_centreline", found[-1][0].places[0][:2]))
    found.sort(key=lambda pair: pair[0].x)
    loose = tuple(point for point in taped_points(trial) if point.place not in used)
    sections, errors = zip(*found, strict=True)
    return Measurements(sections, errors, tuple(keel_points(trial)), loose, tuple(notices))


def _given(trial: Trial, sections: Sequence[Section]) -> tuple[list[SectionOutline], list[Notice]]:
    try:
        return outlines_of(trial, sections)
    except InputError as error:
        fault = error.faults[0]
        if fault.id != "section_out_of_order" or len(sections) < SPARE:
            raise
        outlines, notices = outlines_of(trial, sections, without=int(fault.place[3]))
        return outlines, [
            blunder("taped.section_left_out", fault.place, why=replace(fault, place=())),
            *notices,
        ]


def _outline(trial: Trial, points: Sequence[TapedPoint], error: float) -> SectionOutline:
    """Return a frame's points in the file's order, or by their bearing from the deck if that is shorter."""
    rows = np.array([(point.y, point.z) for point in points])
    rows[:, 0] *= rows[:, 0] > 2 * error
    bearings = np.lexsort((rows[:, 0], np.arctan2(rows[:, 0], rows[:, 1].max() + 1e-3 - rows[:, 1])))
    listed = np.arange(len(rows))[:: -1 if np.trapezoid(rows[:, 0], rows[:, 1]) < 0 else 1]
    order = min((listed, bearings), key=lambda each: np.abs(np.diff(rows[each] @ [1, 1j])).sum())
    apart = np.r_[True, np.abs(np.diff(rows[order] @ [1, 1j])) > SAME_POINT * error]
    groups = np.cumsum(apart) - 1  # a point that was taped on both sides counts once, at the mean
    means = np.column_stack([np.bincount(groups, column) / np.bincount(groups) for column in rows[order].T])
    places = [points[at].place for at in order[apart]]
    x = float(np.median([point.x for point in points]))
    return outline_through(trial, x, means, places, trial.vessel.depth or float(rows[:, 1].max()))


def _merged(points: Line, near: float) -> Line:
    """Return the points, less each that is too close to the last to give a direction. The ends stay."""
    kept = [points[0]]
    for point in points[1:-1]:
        if min(abs(point - kept[-1]), abs(point - points[-1])) > near:
            kept.append(point)
    return np.array(kept + [points[-1]] * bool(points[-1] != kept[-1]))
