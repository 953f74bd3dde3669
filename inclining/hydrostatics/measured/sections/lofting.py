"""Sections joined into a surface along the ship, and the camber laid over it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.measured.reading import OffsetsReading, Pattern, as_polygons
from inclining.hydrostatics.measured.sections.outlines import SectionOutline
from inclining.hydrostatics.shape.fairing import divided, fair, parts_for
from inclining.model.result import Array

# A lines plan has 21 stations, or 41 with every half station, and stands for a fair surface. A table
# with more comes from a computer model, and is taken for the very polygons that it lists.
MOST_DRAWN_STATIONS = 41
TURN = 0.5  # a right angle counts as this share of the girth in matching the points of two sections
# An outline that turns by less than the first angle is straight; by more than the second, it has a corner.
STRAIGHT, CORNER = np.radians([2.0, 50.0])
STRAIGHT_PIECES = 20
FLAT = 1e-3  # of the hull's size: a change along the ship below this is rounding


def frames_of(outlines: Sequence[SectionOutline]) -> Frames:
    """Return the sections, each with as many points as the longest, and none of them altered."""
    lines = [outline.shell for outline in outlines]
    longest = int(np.argmax([len(line) for line in lines]))
    for at in range(longest + 1, len(lines)):
        lines[at] = _like(lines[at], lines[at - 1])
    for at in range(longest - 1, -1, -1):
        lines[at] = _like(lines[at], lines[at + 1])
    y, z = np.array(lines).transpose(2, 0, 1)
    return Frames(np.array([outline.x for outline in outlines]), y, z)


def has_only_corners(frames: Frames) -> bool:
    """Return whether the fullest sections are flat plates that meet at corners."""
    areas = np.asarray(np.trapezoid(frames.y, frames.z, axis=1))
    for line in (frames.y + 1j * frames.z)[areas >= areas.max() / 2]:
        steps = np.diff(line)[np.diff(line) != 0]
        turns = np.abs(np.angle(steps[1:] / steps[:-1]))
        if np.any((turns > STRAIGHT) & (turns < CORNER)):
            return False
    return True


def shows_curves(frames: Frames) -> bool:
    """Return whether any line along the ship bends at both ends of a stretch on which it is changing."""
    values, rounding = np.hstack([frames.y, frames.z]), FLAT * frames.y.max()
    rises, runs = np.diff(values, axis=0), np.diff(frames.x)[:, None]
    turns = np.diff(rises / runs, axis=0) * np.minimum(runs[1:], runs[:-1])
    return bool(np.any((turns[1:] * turns[:-1] > (3 * rounding) ** 2) & (np.abs(rises[1:-1]) > rounding)))


def read_sections(frames: Frames, pieces: int | None, *, corners: bool, plates: bool) -> OffsetsReading:
    """Return the surface: straight across each section, and in about so many fair `pieces` along the ship.

    What is curved between the points counts as uncertainty, but not across sections of `corners`, nor
    along a hull of flat `plates`.
    """
    if pieces is None:
        # A twisted plate needs several strips of triangles, even where it is straight along the ship.
        x, reading = divided(frames.x, parts_for(frames.x, STRAIGHT_PIECES)), as_polygons(frames)
        shares = frames.shares(x)
        patterns = (Pattern(shares @ each.y, shares @ each.z) for each in reading.patterns)
        reading = OffsetsReading(frames.at(x), tuple(patterns))
    else:
        x = divided(frames.x, parts_for(frames.x, pieces))
        (y, across), (z, up) = fair(frames.x, frames.y, x), fair(frames.x, frames.z, x)
        faired = as_polygons(Frames(x, y, z))
        reading = OffsetsReading(faired.frames, (faired.patterns[0], Pattern(across, -up)), open_ends=True)
    kept = (pattern for pattern, exact in zip(reading.patterns, (corners, plates), strict=True) if not exact)
    return replace(reading, patterns=tuple(kept))


def with_top(frames: Frames, outlines: Sequence[SectionOutline], *, whole: bool) -> Frames:
    """Return the frames carried on inboard over the camber; if `whole`, over all that stands on the deck."""
    tops = []
    for outline in outlines:
        (edge, height), top = outline.shell[-1], outline.top if len(outline.top) else outline.shell[-1:]
        shares = np.minimum.accumulate(top[:, 0] / max(edge, 1e-9)).clip(0, 1).round(3) - 1e-6 * np.arange(
            len(top)
        )
        rises = top[:, 1] - height
        if not whole:  # a bulwark's cap is higher than the crown, and the deck inside it is not
            rises = np.where((rises > outline.crown - height + 1e-9) & (shares > 0.9), 0.0, rises)
        tops.append((shares[::-1], rises.clip(0, None if whole else outline.crown - height)[::-1]))
    if not any(rises.any() for _, rises in tops):
        return frames
    shares = np.unique(np.concatenate([[0.0], *(shares for shares, _ in tops)]).clip(0, 1))[::-1]
    rises = np.array([np.interp(shares, *top) for top in tops])
    rises = Frames(np.array([outline.x for outline in outlines]), rises, rises).at(frames.x).z
    y, z = frames.y[:, -1:] * shares, frames.z[:, -1:] + rises
    return Frames(frames.x, np.hstack([frames.y, y]), np.hstack([frames.z, z]))


def _like(line: Array, neighbour: Array) -> Array:
    """Return a section with points added on its segments, each where its neighbour has one."""
    count, own, wanted = len(neighbour), _progress(line), _progress(neighbour)
    if len(line) == 1:
        return np.repeat(line, count, axis=0)
    steps = np.arange(len(line))
    nearest = np.abs(own[:, None] - wanted).argmin(axis=1)
    nearest[[0, -1]] = 0, count - 1
    places = np.minimum(np.maximum.accumulate(nearest - steps), count - len(line)) + steps
    girth = np.r_[0, np.cumsum(np.hypot(*np.diff(neighbour, axis=0).T) + 1e-9)]
    return np.column_stack([np.interp(girth, girth[places], values) for values in line.T])


def _progress(line: Array) -> Array:
    """Return how far round the section each point is, by girth and by turning, so that corners match."""
    run, rise = np.diff(line, axis=0).T
    girth = np.r_[0, np.cumsum(np.hypot(run, rise) + 1e-9)]
    heading = np.arctan2(rise, run)
    turned = np.r_[heading[:1], (heading[1:] + heading[:-1]) / 2, heading[-1:]] if len(line) > 1 else girth
    return np.asarray(girth / max(girth[-1], 1e-9) + TURN * turned / (np.pi / 2))
