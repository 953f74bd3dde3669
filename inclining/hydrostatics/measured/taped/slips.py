"""Slips of the tape among the sections and the keel: found, named, and kept from bending the hull."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.measured.taped.measurements import Measurements
from inclining.hydrostatics.measured.taped.section import SectionCurve
from inclining.hydrostatics.measured.taped.surface import TapedSurface
from inclining.hydrostatics.shape.deck import AT_DECK, DECK, DeckLine
from inclining.model.notice import Notice, Place, warning
from inclining.model.taped import TapedPoint
from inclining.model.trial import Trial

LEAST_SLIP, SIGMAS = 0.012, 4.0  # a slip is more than this share of B, and so many standard errors besides
ALONE = 3.0  # and so many times what any other point of its section departs by
OUTSIDE_BOTH = 0.3  # each neighbouring section alone must show this share of it
GROSS = 0.05  # of B: a smaller slip must also put a kink in its section
KINK = np.radians(12)
CLOSE = 0.03  # of L
MOST = 3
NARROW = 0.25  # of a section's half-breadth: a skeg may begin or end at any frame
MOVED = 0.25  # the standard error of a point that was put back, as a share of its slip


def sound_keel(trial: Trial, taped: Measurements) -> tuple[tuple[TapedPoint, ...], list[Notice]]:
    """Return the keel's points less those that stand above both their neighbours, or below the baseline."""
    rows = [(point.x, point.z) for point in taped.keel]
    x, z = np.array(rows + [(outline.x, outline.shell[0, 1]) for outline in taped.outlines]).T
    order, kept, notices = np.argsort(x, kind="stable").tolist(), [], []
    for at, point in enumerate(taped.keel):
        rank = order.index(at)
        around = z[[order[rank - 1], order[rank + 1]]] if 0 < rank < len(order) - 1 else np.array([point.z])
        excess = max(point.z - around.max(), min(around.min(), 0.0) - point.z)
        if excess > LEAST_SLIP * trial.vessel.B + SIGMAS * point.error and trial.hull.bottom != "stepped":
            notices.append(slip(point.place, excess))
        else:
            kept.append(point)
    return tuple(kept), notices


def slip(place: Place, distance: float) -> Notice:
    return warning("taped.slip", place, distance=float(distance))


def sound_sections(
    trial: Trial,
    taped: Measurements,
    curves: Sequence[SectionCurve],
    surface_of: Callable[[Sequence[SectionCurve]], TapedSurface],
) -> tuple[TapedSurface, list[Notice]]:
    """Return the surface, with each slip put back where the neighbouring sections have that point."""
    curves, notices = list(curves), list[Notice]()
    surface = surface_of(curves)
    while len(notices) < MOST and len(surface.curves) > 3:
        found = [_worst(surface, at, trial.vessel.B) for at in range(len(surface.curves))]
        at = int(np.argmax([abs(way) for _, way in found]))
        (point, way), curve = found[at], surface.curves[at]
        if not way:
            break
        number = curves.index(curve)
        outline, points, errors = taped.outlines[number], curve.points.copy(), curve.errors.copy()
        notices.append(
            slip(outline.places[np.abs(outline.given @ [1, 1j] - points[point]).argmin()], abs(way))
        )
        points[point] += way
        errors[point] = np.hypot(errors[point], MOVED * abs(way))
        curves[number] = replace(curve, points=points, errors=errors)
        surface = surface_of(curves)
    return surface, notices


def _worst(surface: TapedSurface, at: int, breadth: float) -> tuple[int, complex]:
    """Return the point of a section that alone departs from its neighbours' shape, and its way back or 0."""
    curve, points = surface.curves[at], surface.curves[at].points
    if len(points) < 4:
        return 0, 0j
    count, expected = len(points), np.repeat(surface.from_others(at), len(points), axis=0)
    lines, thrice = Frames(np.zeros(3 * count), expected.real, expected.imag), np.tile(points, 3)
    gaps, normals, _ = lines.nearest(thrice.real, thrice.imag)
    misses, *beside = (np.hypot(*gaps) * np.sign(np.sum(gaps * normals, axis=0))).reshape(3, count)
    worst = 1 + int(np.abs(misses[1:-1]).argmax())
    size, others = abs(misses[worst]), np.abs(np.delete(misses, worst)).max()
    kink = _zigzag(curve) - _zigzag(replace(curve, points=np.delete(points, worst)))
    is_slip = (
        size > max(LEAST_SLIP * breadth + SIGMAS * curve.errors[worst], ALONE * others)
        and min(each[worst] / misses[worst] for each in beside) > OUTSIDE_BOTH
        and points[worst].real > NARROW * points.real.max()
        and (kink > KINK or (0 < at < len(surface.curves) - 1 and size > GROSS * breadth))
    )
    return worst, complex(*gaps[:, worst]) * bool(is_slip)


def _zigzag(curve: SectionCurve) -> float:
    """Return how much a section turns one way only to turn back, radians."""
    return float(np.abs(curve.turns).sum() - abs(curve.turns.sum()))


def deck_against_sections(trial: Trial, taped: Measurements, deck: DeckLine | None) -> list[Notice]:
    """Return a notice for the section that ends furthest from a breadth of the deck taped close to it."""
    found = [
        (abs(outline.shell[-1, 0] - width), row, 2 * width, 2 * float(outline.shell[-1, 0]))
        for outline in taped.outlines
        for row, x, width, height in (
            zip(deck.rows, deck.x, deck.half_breadths.tolist(), deck.heights, strict=True) if deck else ()
        )
        if abs(x - outline.x) < CLOSE * trial.vessel.L
        and outline.shell[-1, 1] > AT_DECK * height
        and width > 0.4 * trial.vessel.B
    ]
    gap, row, breadth, section = max(found, default=(0.0, 0, 0.0, 0.0))
    notice = warning("taped.deck_differs", (*DECK, row, "breadth"), deck=breadth, section=section)
    return [notice] if gap > GROSS / 2 * trial.vessel.B + SIGMAS * max(taped.errors) else []
