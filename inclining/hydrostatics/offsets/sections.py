"""Sections given as points from the keel to the deck edge, read as a surface."""

from collections.abc import Sequence

import numpy as np

from inclining.hydrostatics.offsets.doubts import OffsetsReading, Pattern, as_polygons
from inclining.hydrostatics.shape.fairing import divided, fair, parts_for
from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.result import Array
from inclining.model.shape import Frames
from inclining.model.trial import Section

SECTIONS: Place = ("hydrostatics", "offsets", "sections")
TURN = 0.5  # a right angle counts as this share of the girth in matching the points of two sections


def frames_of(sections: Sequence[Section]) -> Frames:
    """Return the sections from aft, each with as many points as the longest, and none of them altered."""
    if len({section.x for section in sections}) < max(len(sections), 2):
        raise InputError([note("shapes.sections_repeat", SECTIONS)])
    order = sorted(range(len(sections)), key=lambda at: sections[at].x)
    lines = [_line(sections[at], (*SECTIONS, at, "points")) for at in order]
    if not any(line[:, 0].any() for line in lines):
        raise InputError([note("shapes.sections_repeat", SECTIONS)])
    longest = int(np.argmax([len(line) for line in lines]))
    for at in range(longest + 1, len(lines)):
        lines[at] = _like(lines[at], lines[at - 1])
    for at in range(longest - 1, -1, -1):
        lines[at] = _like(lines[at], lines[at + 1])
    y, z = np.array(lines).transpose(2, 0, 1)
    return Frames(np.array([sections[at].x for at in order]), y, z)


def read_sections(frames: Frames, pieces: int | None) -> OffsetsReading:
    """Return the surface: straight across each section, and in about so many fair `pieces` along the ship."""
    if pieces is None:
        return as_polygons(frames)
    x = divided(frames.x, parts_for(frames.x, pieces))
    (y, across), (z, up) = fair(frames.x, frames.y, x), fair(frames.x, frames.z, x)
    faired = as_polygons(Frames(x, y, z))
    return OffsetsReading(faired.frames, (faired.patterns[0], Pattern(across, -up)), open_ends=True)


def _line(section: Section, place: Place) -> Array:
    """Return a section's points, beginning on the centreline."""
    points = np.array(section.points, dtype=float).reshape(-1, 2)
    if not len(points):
        raise InputError([note("shapes.section_empty", place)])
    if points[:, 0].min() < 0:
        at = int(np.argmax(points[:, 0] < 0))
        raise InputError([note("shapes.section_to_port", (*place, at), value=float(points[at, 0]))])
    if np.trapezoid(points[:, 0], points[:, 1]) < 0:  # listed from the deck down
        points = points[::-1]
    while len(points) > 2 and points[-1, 0] < points[-2, 0] and _is_deck(points[-2], points[-1]):
        points = points[:-1]
    return points if points[0, 0] == 0 else np.vstack([[0.0, points[0, 1]], points])


def _is_deck(edge: Array, inner: Array) -> bool:
    """Return whether a segment runs level back to the centreline."""
    return bool(inner[0] == 0 and inner[1] == edge[1])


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
