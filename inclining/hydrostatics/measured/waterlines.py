"""A table of half-breadths by station and waterline, read as a surface."""

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.measured.ends import with_ends
from inclining.hydrostatics.measured.frame import Frame, frame_of
from inclining.hydrostatics.measured.grid import OffsetsGrid, carried_keels, keel_line
from inclining.hydrostatics.measured.reading import OffsetsReading, Pattern, as_polygons
from inclining.hydrostatics.shape.fairing import divided, fair, parts_for
from inclining.model.result import Array

BANDS = 8  # of height, each with an uncertainty of its own
SAMPLES = np.linspace(0, 1, 101) ** 2  # of a frame's height, when it is carried along the ship
BULB_DEPTH = 2.0  # the standard error of a bulb's depth below the table, in its half-breadths
RISE_OF_FLOOR = 0.003  # of a bottom's half-breadth: the standard error of a rise that its table does not show
ALONG_REACH = 4.0  # see `waves`: errors between stations are little alike


def read_polygons(grid: OffsetsGrid) -> OffsetsReading:
    """Return the table with its points joined by straight lines."""
    y, z = grid.walled, np.tile(grid.z, (len(grid.x), 1))
    if grid.ends or not np.isnan([grid.column("keel"), grid.column("chine")]).all():
        return read_lines(grid, (1, 2 * len(grid.z)), faired=False)
    reading = as_polygons(
        _decked(grid, Frames(grid.x, np.pad(y, ((0, 0), (1, 0))), np.pad(z, ((0, 0), (1, 0)), mode="edge")))
    )
    # The table does not say where between two waterlines a raised flat bottom lies.
    first = np.argmax(y > 0, axis=1)
    raised = np.flatnonzero(first > 0)
    growth = np.diff(y, append=y[:, -1:])[raised, first[raised]]
    unknown = np.zeros_like(reading.frames.y)
    unknown[raised, first[raised]] = np.maximum(y[raised, first[raised]] - np.maximum(growth, 0), 0) / 4
    return OffsetsReading(reading.frames, (*reading.patterns, Pattern(unknown, 0 * unknown)))


def read_lines(table: OffsetsGrid, pieces: tuple[int, int], *, faired: bool = True) -> OffsetsReading:
    """Return the fair surface through the table, in about so many `pieces` along the ship and up the side."""
    grid, skeg = with_ends(table).without_skeg()
    keels, keel_errors = keel_line(grid)
    frames = [
        frame_of(station, grid.z, y, keel, faired=faired)
        for station, y, keel in zip(grid.stations, grid.walled, keels, strict=True)
    ]
    along = parts_for(table.x, pieces[0])
    x, heights = divided(grid.x, along), _heights(grid, keels, parts_for(grid.z, pieces[1]))
    z = np.tile(heights, (len(x), 1))
    for row, frame in zip(z[::along], frames, strict=True):
        if frame.knuckle:
            movable = np.flatnonzero(~np.isin(row, grid.z) | np.isclose(row, frame.z[frame.knuckle]))
            row[movable[np.abs(row[movable] - frame.z[frame.knuckle]).argmin()]] = frame.z[frame.knuckle]
            row.sort()
    carried = carried_keels(grid, keels)
    keel, between_keels = fair(grid.x, carried, x)
    y, across, between = _lofted(grid, frames, carried, x, keel, z)
    z = np.maximum(z, keel[:, None])
    bottom_y, bottom_z = _skeg(grid, skeg, keels, x, keel)
    whole = _decked(
        grid, Frames(x, np.hstack([bottom_y, np.maximum(y, bottom_y[:, -1:])]), np.hstack([bottom_z, z]))
    )

    def lifted(error: Array) -> Array:
        """Move the bottom, and less and less of the frame above it."""
        return np.asarray(
            np.maximum(
                error[:, None] - (z - keel[:, None]) * np.minimum(error[:, None] / grid.spacing, 1 / 3), 0
            )
        )

    below, still = np.zeros((2, *z.shape))
    below[:, 0] = -BULB_DEPTH * np.interp(x, grid.x, grid.y[:, 0] * grid.bulbs)
    floor = RISE_OF_FLOOR * np.interp(
        x, grid.x, grid.y[:, 0] * (grid.y[:, 0] < grid.y[:, 1]) * np.isnan(grid.column("chine"))
    )
    intervals = np.clip(np.searchsorted(grid.z, z, side="right") - 1, 0, len(grid.z) - 2)
    bands = intervals * min(BANDS, len(grid.z) - 1) // (len(grid.z) - 1)
    patterns = [
        *(Pattern(across * (bands == band), still) for band in range(bands.max() + 1)),
        Pattern(between, still, ALONG_REACH),
        Pattern(still, lifted(between_keels), ALONG_REACH),
        Pattern(still, lifted(np.hypot(np.interp(x, grid.x, keel_errors), floor))),
        Pattern(still, below),
    ]
    return OffsetsReading(
        whole, tuple(pattern.padded(whole) for pattern in patterns), open_ends=not grid.ends
    )


def _heights(grid: OffsetsGrid, keels: Array, parts: int) -> Array:
    """Return the heights of the points. They crowd towards the lowest, where the bottom is nearly level."""
    heights = divided(grid.z, parts)
    lowest = grid.z[0] + (grid.z[1] - grid.z[0]) * np.linspace(0, 1, parts + 2)[:-1] ** 2
    deeper = (
        divided(np.array([keels.min(), grid.z[0]]), parts)[:-1] if keels.min() < grid.z[0] else grid.z[:0]
    )
    return np.concatenate([deeper, lowest, heights[parts:]])


def _lofted(grid: OffsetsGrid, frames: list[Frame], carried: Array, x: Array, keel: Array, z: Array) -> Array:
    """Return y at every point, and its errors up the frame and along the ship.

    Frames are faired along the ship at like shares of their height above the keel, so that a flat bottom
    rises as a ramp. Points below the keel stand at the edge of a flat that keeps the frame's area.
    """
    top, rows = grid.z[-1], np.arange(len(x))[:, None]
    corners = [(frame.z - low) / max(top - low, 1e-9) for frame, low in zip(frames, carried, strict=True)]
    shares = np.unique(np.clip(np.concatenate([SAMPLES, *corners]), 0, 1))
    sampled = [
        frame.half_breadths(low + (top - low) * shares) for frame, low in zip(frames, carried, strict=True)
    ]
    y, across = np.array(sampled).swapaxes(0, 1)
    y, between = fair(grid.x, y, x)
    across = Frames(grid.x, across, across).at(x).y
    areas = np.cumsum(np.pad((y[:, 1:] + y[:, :-1]) * np.diff(shares) / 2, ((0, 0), (1, 0))), axis=1)

    wanted = (z - keel[:, None]) / np.maximum(top - keel, 1e-9)[:, None]
    place = np.interp(wanted, shares, np.arange(len(shares)))
    index = np.minimum(place.astype(int), len(shares) - 2)
    curves = np.array([y, across, between, areas])
    found = curves[:, rows, index] * (1 - place + index) + curves[:, rows, index + 1] * (place - index)
    first = np.minimum(np.sum(wanted <= 0, axis=1, keepdims=True), z.shape[1] - 1)
    lowest = found[:, rows, first]
    flat = 2 * lowest[3] / np.maximum(wanted[rows, first], 1e-12) - lowest[0]
    flat = np.clip(flat, y[:, :1], np.maximum(lowest[0], y[:, :1]))
    return np.where(wanted <= 0, [flat, lowest[1] / 2, lowest[2] / 2], found[:3])


def _skeg(grid: OffsetsGrid, skeg: Array, keels: Array, x: Array, keel: Array) -> tuple[Array, Array]:
    """Return each section's points below its frame: the keel's own, and those of a square skeg under it."""
    if not skeg.any():
        return 0 * keel[:, None], keel[:, None]
    counts = np.count_nonzero(skeg, axis=1)
    widths = skeg.sum(axis=1) / np.maximum(counts, 1)
    depths = (keels - grid.z[np.argmax(skeg > 0, axis=1)]) * (counts > 0)
    area, depth = (np.interp(x, grid.x, values) for values in (widths * depths, depths))
    width, low = area / np.maximum(depth, 1e-9), np.maximum(keel - depth, np.minimum(keel, grid.z[0]))
    return np.column_stack([0 * x, width, width]), np.column_stack([low, low, keel])


def _decked(grid: OffsetsGrid, frames: Frames) -> Frames:
    """Return the frames up to the deck edge, or else to the last waterline."""
    tops = np.where(grid.open_above, grid.z[grid.last], grid.z[-1])
    heights, widths = grid.column("deck"), grid.column("deck_half_breadth")
    x = frames.x
    if (known := ~np.isnan(heights)).any():
        tops = np.interp(grid.x, grid.x[known], heights[known])
    elif grid.open_above.any():
        tops = np.interp(grid.x, grid.x[grid.open_above], tops[grid.open_above])
    own = frames.up_to(np.interp(x, grid.x, tops))
    if np.isnan(widths).all():
        return own
    extra = np.nan_to_num(widths - np.interp(grid.x, x, own.y[:, -1]))
    return frames.up_to(own.z[:, -1], np.maximum(own.y[:, -1] + np.interp(x, grid.x, extra), 0))
