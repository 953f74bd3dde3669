"""Each section's points as an outline from the keel to the deck edge, and what stands above that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from inclining.geometry.deck_edge import LEVEL, edge_of_section
from inclining.geometry.triangles import Indices, crossings
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note
from inclining.model.result import Array
from inclining.model.trial import Section, Trial

SECTIONS: Place = ("hydrostatics", "offsets", "sections")
SAME_STATION = 4e-4  # of L, and at least 5 mm
DOUBLES_BACK = np.radians(160)
STANDS_OUT = 0.06  # of B: how far a point may lie from the sections on both sides of it
MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class SectionOutline:
    x: float
    shell: Array  # (y, z) from the centreline to the deck edge
    top: Array  # from the deck edge inboard: camber, a bulwark, a house; no points if none were given
    crown: float  # the height of the deck's own camber
    places: Sequence[Place]  # of the points as given
    given: Array


def outlines_of(
    trial: Trial, sections: Sequence[Section], without: int | None = None
) -> tuple[list[SectionOutline], list[Notice]]:
    """Return the sections from aft, `without` one row, and notices. Raises `InputError` for a bad one."""
    if len({section.x for section in sections}) < max(len(sections), 2):
        raise InputError([note("shapes.sections_repeat", SECTIONS)])
    for at, section in enumerate(sections):
        if not section.points:
            raise InputError([note("shapes.section_empty", (*SECTIONS, at, "points"))])
    stations = list(_stations(sections, max(SAME_STATION * trial.vessel.L, 0.005)))
    heights = [max(z for at in rows for _, z in sections[at].points) for rows in stations]
    usual = trial.vessel.depth or float(np.median(heights))
    outlines = [_outline(trial, sections, rows, usual) for rows in stations if without not in rows]
    if len(outlines) < 2 or not any(outline.shell[:, 0].any() for outline in outlines):
        raise InputError([note("shapes.sections_repeat", SECTIONS)])
    notices = list(_far_off(outlines, trial.vessel.B))[:MOST_NAMED]
    if len(stations) < len(sections):
        notices.append(assumption("shapes.stations_joined", SECTIONS, count=len(stations)))
    if any(len(outline.shell) > 2 and outline.shell[0, 1] > outline.given[0, 1] for outline in outlines):
        notices.append(assumption("shapes.inner_side_upright", SECTIONS))
    elif any(outline.given[0, 0] > 0.05 * trial.vessel.B for outline in outlines):
        notices.append(assumption("shapes.bottom_to_centreline", SECTIONS))
    return outlines, notices


def _stations(sections: Sequence[Section], near: float) -> Iterator[list[int]]:
    """Yield the rows of each station. Whole sections a few millimetres apart stay two: they mark a step."""
    order = np.argsort([section.x for section in sections])
    gaps = np.diff([sections[at].x for at in order])
    for rows in np.split(order, np.flatnonzero(gaps > near) + 1):
        parts = [np.array(sections[at].points) for at in rows]
        sizes = np.ptp(np.concatenate(parts), axis=0)
        tops = [part[:, 1].max() for part in parts]
        are_whole = all(len(part) > 1 and (np.ptp(part, axis=0) >= 0.15 * sizes).all() for part in parts)
        if are_whole and (len(parts) == 2 or np.ptp(tops) == 0) and _are_alike(parts):
            yield from ([at] for at in rows.tolist())
        else:
            yield sorted(rows.tolist())


def _are_alike(parts: Sequence[Array]) -> bool:
    """Return whether the sections all start at one distance from the centreline, or all end at one height."""
    keels = [part[part[:, 1].argmin(), 0] if part[:, 0].min() > 0 else 0.0 for part in parts]
    return bool(np.ptp(keels) < 1e-3 or np.ptp([part[:, 1].max() for part in parts]) < 1e-3)


def _outline(trial: Trial, sections: Sequence[Section], rows: list[int], usual: float) -> SectionOutline:
    points = np.concatenate([np.array(sections[at].points, dtype=float) for at in rows])
    places = [(*SECTIONS, at, "points", n) for at in rows for n in range(len(sections[at].points))]
    if points[:, 0].min() < 0:
        at = int(np.argmax(points[:, 0] < 0))
        raise InputError([note("shapes.section_to_port", places[at], value=float(points[at, 0]))])
    order = np.arange(len(points))
    if 1 < len(rows) < len(points):  # gathering the points by x has lost their order
        order = np.lexsort((points[:, 0], np.arctan2(points[:, 0], points[:, 1].max() - points[:, 1])))
    elif np.trapezoid(points[:, 0], points[:, 1]) < 0:  # listed from the deck down
        order = order[::-1]
    points, places = points[order], [places[at] for at in order]
    x = float(np.median([sections[at].x for at in rows for _ in sections[at].points]))
    return outline_through(trial, x, points, places, usual)


def outline_through(
    trial: Trial, x: float, points: Array, places: Sequence[Place], usual: float
) -> SectionOutline:
    """Return the outline through points (y, z) in order from the keel. `usual` is the deck's usual height."""
    shell, top, crown = _parted(_from_centreline(points, trial), trial.vessel.B, usual)
    if (wrong := _out_of_order(shell)) is not None:
        y, z = shell[wrong].tolist()
        place = places[int(np.abs(points - shell[wrong]).sum(axis=1).argmin())]
        raise InputError([note("shapes.section_out_of_order", place, x=trial.vessel.file_x(x), y=y, z=z)])
    return SectionOutline(x, shell, top, crown, places, points)


def _from_centreline(points: Array, trial: Trial) -> Array:
    """Return the points led in from the centreline: along a flat bottom, or over a catamaran's gap."""
    (first, keel), (last, _), top = points[0], points[-1], points[:, 1].max()
    if first == 0:
        return points
    comes_back = len(points) > 3 and abs(last - first) < 0.01 * first and first < 0.8 * points[:, 0].max()
    if trial.vessel.kind != "catamaran" and not comes_back:
        return np.vstack([[0.0, keel], points])
    edge = (
        points[np.lexsort(points.T)[-1]]
        if comes_back
        else points[points[:, 0] >= 0.9 * points[:, 0].max()][-1]
    )
    inner = [[0.0, edge[1]], [first, edge[1]]] if keel < top else [[0.0, keel]]
    return np.vstack([inner, points[:-1] if comes_back and points[-1, 1] == keel else points])


def _parted(points: Array, breadth: float, usual: float) -> tuple[Array, Array, float]:
    """Return a section up to its deck edge, the rest of it, and the height of the deck's crown."""
    whole = points, points[:0], float(points[-1, 1])
    run, rise = np.diff(points, axis=0).T
    level = -run > LEVEL * np.hypot(run, rise)
    if not level.any():
        return whole
    half = np.stack([points, np.vstack([points[1:], [0.0, points[-1, 1]]])], axis=1)
    segments, level = np.concatenate([half, half * [-1, 1]]), np.tile(np.r_[level, points[-1, 0] > 0], 2)
    edge = edge_of_section(segments, level, breadth, usual)
    if edge is None or edge[1] < 0.6 * points[:, 1].max() < usual or edge[0] < 1e-3 * breadth:
        return whole
    y, z, crown, _ = edge
    reached = (points[1:, 1] >= z - 1e-9) & (np.maximum(points[:-1, 0], points[1:, 0]) >= y - 1e-6)
    at = 1 + int(reached.argmax())
    if not reached.any() or (at == len(points) - 1 and points[at, 1] <= z + 1e-9):
        return whole
    return np.vstack([points[:at], [y, z]]), np.vstack([[y, z], points[at:]]), crown


def _out_of_order(points: Array) -> int | None:
    """Return the index of a point at which the outline doubles back, crosses itself, or ends going down."""
    kept: Indices = np.flatnonzero(np.r_[True, np.diff(points, axis=0).any(axis=1)])
    line = points[kept] @ [1, 1j]
    steps = np.diff(line)
    back = (np.abs(np.angle(steps[1:] / steps[:-1])) > DOUBLES_BACK) & (line.real[1:-1] > 0)
    if back.any():
        return int(kept[1 + back.argmax()])
    sides = np.sign(np.round(((line - line[:-1, None]) * steps.conj()[:, None]).imag, 12))
    straddles = sides[:, :-1] * sides[:, 1:] < 0
    if (crossed := (straddles & straddles.T).any(axis=1)).any():
        return int(kept[1 + crossed.argmax()])
    falls = line.real[-1] > 0 and line.imag[-1] < line.imag[1:].max(initial=-np.inf) - 0.1 * np.ptp(line.imag)
    return len(points) - 1 if falls else None


def _far_off(outlines: Sequence[SectionOutline], breadth: float) -> Iterator[Notice]:
    """Yield each point that dents a section between two fuller ones, or stands out beyond the ship's side."""
    for aft, own, fore in zip(outlines, outlines[1:], outlines[2:], strict=False):
        (y, z), near = own.given.T, []
        for other in (aft.shell, fore.shell):
            segments = np.stack([other[:-1], other[1:]], axis=1) if len(other) > 1 else np.zeros((1, 2, 2))
            heights = np.clip(z, other[:, 1].min(), other[:, 1].max() - 1e-9)
            starts, runs = segments[:, 0] @ [1, 1j], np.diff(segments, axis=1)[:, 0] @ [1, 1j]
            ways = (own.given @ [1, 1j])[:, None] - starts
            along = np.clip((ways * runs.conj()).real / np.maximum(np.abs(runs) ** 2, 1e-18), 0, 1)
            widths = np.fmax.reduce(crossings(segments, 1, heights), axis=1, initial=0.0)
            near.append((np.abs(ways - along * runs).min(axis=1), widths))
        distances, widths = np.array(near).swapaxes(0, 1)
        on_shell = (own.given[:, None] == own.shell).all(axis=2).any(axis=1)
        odd = (y < widths.min(axis=0)) | (y > np.maximum(widths.max(axis=0), 0.55 * breadth))
        odd &= z <= max(aft.shell[:, 1].max(), fore.shell[:, 1].max()) + STANDS_OUT * breadth
        odd |= z < min(aft.shell[:, 1].min(), fore.shell[:, 1].min(), 0.0)
        for at in np.flatnonzero(on_shell & odd & (distances.min(axis=0) > STANDS_OUT * breadth)):
            values = {"y": float(y[at]), "z": float(z[at]), "distance": float(distances[:, at].min())}
            yield blunder("shapes.point_stands_out", own.places[int(at)], **values)
