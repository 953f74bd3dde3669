"""A table of half-breadths by station and waterline, read as a surface."""

from dataclasses import dataclass

import numpy as np

from inclining.hydrostatics.offsets.doubts import Pattern, Reading, as_polygons
from inclining.hydrostatics.offsets.frame import Frame, frame_of, keel_range
from inclining.hydrostatics.shape.fairing import divided, fair, parts_for
from inclining.model.result import Array
from inclining.model.shape import Frames
from inclining.model.trial import Ends, Offsets, Station

DECK_SHARE = 0.5  # a section that ends in zeros while wider than this share of the hull has met the deck
POINTED = 0.3  # a station narrower than this share of its neighbour is a stem or a sternpost
# Standard errors as shares of the waterlines' spacing: of the keel line's second difference, and of a keel
# that lies in the lowest interval as do its neighbours', and so is probably on the lowest waterline.
KEEL_BEND, KEEL_ON_BASE = 0.25, 0.1
BANDS = 8  # of height, each with a doubt of its own
SAMPLES = np.linspace(0, 1, 101) ** 2  # of a frame's height, when it is carried along the ship
OVERHANG_STATIONS = 4
BULB = 1.2  # a frame this many times wider at the lowest waterline than at the next goes on below it
BULB_DEPTH = 2.0  # the standard error of that depth, in its half-breadths


@dataclass(frozen=True, eq=False)
class Grid:
    """Half-breadths y[station, waterline], with both axes rising."""

    x: Array
    z: Array
    y: Array
    stations: tuple[Station, ...]
    ends: tuple[Ends, ...]

    @staticmethod
    def of(offsets: Offsets) -> "Grid":
        stations, z = sorted(offsets.stations, key=lambda station: station.x), np.array(offsets.waterlines)
        y = np.array([station.half_breadths for station in stations])[:, np.argsort(z)]
        return Grid(np.array([s.x for s in stations]), np.sort(z), y, tuple(stations), offsets.ends)

    def column(self, key: str) -> Array:
        """Return a key of the stations, with NaN where it is not given."""
        return np.array([getattr(station, key) for station in self.stations], dtype=float)

    @property
    def last(self) -> Array:
        """The index of each station's highest waterline with some breadth."""
        return np.asarray(len(self.z) - 1 - np.argmax(self.y[:, ::-1] > 0, axis=1))

    @property
    def open_above(self) -> Array:
        """Whether each station ends at a deck or at the table's top, and does not close as a bulb does."""
        y = self.y[np.arange(len(self.x)), self.last]
        return np.asarray(
            (y > 0) & ((y > DECK_SHARE * self.y.max()) | (y >= self.y.max(axis=1)) | (self.y[:, -1] > 0))
        )

    @property
    def walled(self) -> Array:
        """`y`, with each open station's last breadth carried on up."""
        higher = self.open_above[:, None] & (np.arange(len(self.z)) > self.last[:, None])
        return np.where(higher, self.y[np.arange(len(self.x)), self.last][:, None], self.y)

    @property
    def bulbs(self) -> Array:
        """Whether each station seems to go on below the lowest waterline."""
        return np.asarray((self.y[:, 0] > BULB * self.y[:, 1]) & (self.y[:, 0] > 0.05 * self.y.max()))


def read_polygons(grid: Grid) -> Reading:
    """Return the table with its points joined by straight lines."""
    y, z = grid.walled, np.tile(grid.z, (len(grid.x), 1))
    if not np.isnan(np.array([grid.column("keel"), grid.column("chine")])).all() or grid.ends:
        return read_lines(grid, (1, 2 * len(grid.z)), faired=False)
    reading = as_polygons(_decked(grid, grid.x, y, z))
    # The table does not say where between two waterlines a raised flat bottom lies.
    first = np.argmax(y > 0, axis=1)
    raised = np.flatnonzero(first > 0)
    growth = np.diff(y, append=y[:, -1:])[raised, first[raised]]
    unknown = np.zeros_like(reading.frames.y)
    unknown[raised, first[raised]] = np.maximum(y[raised, first[raised]] - np.maximum(growth, 0), 0) / 4
    return Reading(reading.frames, (*reading.patterns, Pattern(unknown, 0 * unknown)))


def read_lines(grid: Grid, pieces: tuple[int, int], *, faired: bool = True) -> Reading:
    """Return the fair surface through the table, in about so many `pieces` along the ship and up the side."""
    keels, keel_doubts = _keels(grid)
    frames = [
        frame_of(station, grid.z, y, keel, faired=faired)
        for station, y, keel in zip(grid.stations, grid.walled, keels, strict=True)
    ]
    along = parts_for(grid.x, pieces[0])
    x, heights = divided(grid.x, along), _heights(grid, keels, parts_for(grid.z, pieces[1]))
    z = np.tile(heights, (len(x), 1))
    for row, frame in zip(z[::along], frames, strict=True):
        if frame.knuckle:
            movable = np.flatnonzero(~np.isin(row, grid.z) | np.isclose(row, frame.z[frame.knuckle]))
            row[movable[np.abs(row[movable] - frame.z[frame.knuckle]).argmin()]] = frame.z[frame.knuckle]
            row.sort()
    y, across, between, keel = _lofted(grid, frames, keels, x, z, along)
    keel_doubt = np.hypot(np.interp(x, grid.x, keel_doubts), fair(grid.x, _carried_keels(grid, keels), x)[1])
    z = np.maximum(z, keel[:, None])
    spacing = np.ptp(grid.z) / (len(grid.z) - 1)
    lift = keel_doubt[:, None] * np.clip(
        1 - (z - keel[:, None]) / np.maximum(spacing, 3 * keel_doubt[:, None]), 0, 1
    )
    below = np.zeros_like(z)
    below[:, 0] = -BULB_DEPTH * np.interp(x, grid.x, grid.y[:, 0] * grid.bulbs)
    intervals = np.clip(np.searchsorted(grid.z, z, side="right") - 1, 0, len(grid.z) - 2)
    bands = intervals * min(BANDS, len(grid.z) - 1) // (len(grid.z) - 1)
    patterns = [Pattern(across * (bands == band), 0 * z) for band in range(bands.max() + 1)]
    patterns += [Pattern(between, 0 * z), Pattern(0 * z, lift), Pattern(0 * z, below)]

    rows = np.arange(len(x))
    if grid.ends:
        x, y, rows = _with_ends(grid, x, y, z, along)
    whole = _decked(grid, x, y, z[rows])
    padded = tuple(pattern.padded(rows, whole) for pattern in patterns)
    return Reading(whole, padded, open_ends=not grid.ends)


def _heights(grid: Grid, keels: Array, parts: int) -> Array:
    """Return the heights of the points. They crowd towards the lowest, where the bottom is nearly level."""
    heights = divided(grid.z, parts)
    lowest = grid.z[0] + (grid.z[1] - grid.z[0]) * np.linspace(0, 1, parts + 2)[:-1] ** 2
    deeper = divided(np.array([keels.min(), grid.z[0]]), parts)[:-1] if keels.min() < grid.z[0] else []
    return np.r_[deeper, lowest, heights[parts:]]


def _keels(grid: Grid) -> tuple[Array, Array]:
    """Return each station's keel and its standard error: as given, or a smooth line within the ranges."""
    spacing, stated = np.ptp(grid.z) / (len(grid.z) - 1), grid.column("keel")
    low, high = np.array([keel_range(grid.z, y) for y in grid.y]).T
    low, high = (np.where(np.isnan(stated), end, stated) for end in (low, high))
    expected, doubts = (low + high) / 2, (high - low) / np.sqrt(12)
    lowest = (low < grid.z[0] + spacing / 4) | _pointed(grid)
    based = (low < grid.z[0] + spacing / 4) & np.r_[lowest[1:], True] & np.r_[True, lowest[:-1]]
    expected[based], doubts[based] = low[based], np.minimum(doubts[based], KEEL_ON_BASE * spacing)
    weights = 1 / np.maximum(doubts, 1e-4 * spacing) ** 2
    gaps = np.diff(grid.x)
    bends = np.diff(np.diff(np.eye(len(low)), axis=0) / gaps[:, None], axis=0) * np.median(gaps)
    unbroken = ~_pointed(grid) & grid.y.any(axis=1)
    smooth = unbroken[:-2] & unbroken[1:-1] & unbroken[2:] & (np.abs(bends @ expected) < 1.6 * spacing)
    bends = bends[smooth] / (KEEL_BEND * spacing)
    covariance = np.linalg.inv(np.diag(weights) + bends.T @ bends)
    keels = np.clip(covariance @ (weights * expected), low, high - (high - low) / 20)
    return keels, np.sqrt((covariance.diagonal() + doubts**2) / 2) * (doubts > 0)


def _pointed(grid: Grid) -> Array:
    widths = grid.y.max(axis=1)
    return np.asarray(widths <= POINTED * np.maximum(np.r_[widths[1:], 0], np.r_[0, widths[:-1]]))


def _carried_keels(grid: Grid, keels: Array) -> Array:
    """Return the keel line along which frames are carried. It does not climb a stem."""
    broad = ~_pointed(grid)
    return np.minimum(
        keels if broad.all() else np.interp(grid.x, grid.x[broad], keels[broad]),
        np.where(grid.y.any(axis=1), keels, np.inf),
    )


def _lofted(
    grid: Grid, frames: list[Frame], keels: Array, x: Array, z: Array, along: int
) -> tuple[Array, Array, Array, Array]:
    """Return y at every point, its doubts up the frame and along the ship, and each keel's height.

    Frames are faired along the ship at like shares of their height above the keel, so that a flat bottom
    rises as a ramp. Points below the keel stand at the edge of a flat that keeps the frame's area.
    """
    carried, top = _carried_keels(grid, keels), grid.z[-1]
    corners = [(f.z - k) / max(top - k, 1e-9) for f, k in zip(frames, carried, strict=True)]
    shares = np.unique(np.clip(np.concatenate([SAMPLES, *corners]), 0, 1))
    sampled = np.array(
        [f.half_breadths(k + (top - k) * shares) for f, k in zip(frames, carried, strict=True)]
    )
    (curves, between), keel = fair(grid.x, sampled, x), fair(grid.x, carried, x)[0]
    found = np.zeros((3, *z.shape))
    for at, row in enumerate(z):
        heights, curve = keel[at] + (top - keel[at]) * shares, curves[at, 0]
        for values, sample in zip(found[:, at], (*curves[at], between[at, 0]), strict=True):
            values[:] = np.interp(row, heights, sample)
        if at % along == 0:
            found[:2, at] = frames[at // along].half_breadths(row)
        first = min(int(np.searchsorted(row, keel[at], side="right")), len(row) - 1)
        wet = heights < row[first]
        y, rise = found[0, at, first], row[first] - keel[at]
        area = np.trapezoid(np.r_[curve[wet], y], np.r_[heights[wet], row[first]])
        found[0, at, :first] = np.clip(2 * area / rise - y, curve[0], max(y, curve[0])) if rise > 0 else y
        found[1:, at, :first] = found[1:, at, first, None] / 2
    return found[0], found[1], found[2], keel


def _with_ends(grid: Grid, x: Array, y: Array, z: Array, along: int) -> tuple[Array, Array, Array]:
    """Close each waterline at the stern and the stem. Also return the old station behind each new one."""
    tips, rows, given = [], np.arange(len(x)), x[::along]
    for key, outward in (("aft", -1), ("fore", 1)):
        known = np.array(sorted((end.z, tip) for end in grid.ends if (tip := getattr(end, key)) is not None))
        if len(known):
            tips.append((outward, *known.T))
            last = x[0] if outward < 0 else x[-1]
            if (reach := np.max(outward * (known[:, 1] - last))) > 0:
                more = last + outward * reach * np.sin(np.linspace(0, np.pi / 2, OVERHANG_STATIONS + 1)[1:])
                copies = np.full(OVERHANG_STATIONS, rows[0] if outward < 0 else rows[-1])
                x, rows = (
                    (np.r_[more[::-1], x], np.r_[copies, rows])
                    if outward < 0
                    else (np.r_[x, more], np.r_[rows, copies])
                )
    new, heights = y[rows] * np.isin(x, divided(grid.x, along))[:, None], z.min(axis=0)
    for outward, known_z, known_x in tips:
        out, stations, offsets = outward * x, (outward * given)[::outward], y[::along][::outward]
        for level in np.flatnonzero(heights >= known_z[0]):
            tip = outward * np.interp(heights[level], known_z, known_x)
            inside = np.flatnonzero((stations < tip) & (offsets[:, level] > 0))
            if len(inside) > 1:
                inner, last = inside[-2:]
                beyond = out > stations[last]
                ratio = offsets[inner, level] / offsets[last, level]
                closing = (ratio - 1) * (tip - stations[last]) / (stations[last] - stations[inner])
                shares = (out[beyond] - stations[last]) / (tip - stations[last])
                if tip < stations[-1] and last + 1 < len(stations) and stations[last + 1] <= tip:
                    new[out > tip, level] = 0
                else:
                    new[beyond, level] = offsets[last, level] * _closure(shares, closing)
    return x, new, rows


def _closure(shares: Array, closing: float) -> Array:
    """Return a waterline's end, whose tangent would lose the share `closing` of its breadth by the tip."""
    closing, shares = min(max(closing, 0.0), 1.0), np.minimum(shares, 1.0)
    return np.asarray(1 - closing * shares - (1 - closing) * shares ** (2 + 8 * (1 - closing) ** 2))


def _decked(grid: Grid, x: Array, y: Array, z: Array) -> Frames:
    """Return the frames from the centreline to the deck edge, or else to the last waterline."""
    tops = np.where(grid.open_above, grid.z[grid.last], grid.z[-1])
    heights, widths = grid.column("deck"), grid.column("deck_half_breadth")
    frames = Frames(x, np.column_stack([0 * x, y]), np.column_stack([z[:, 0], z]))
    if (known := ~np.isnan(heights)).any():
        tops = np.interp(grid.x, grid.x[known], heights[known])
    elif grid.open_above.any():
        tops = np.interp(grid.x, grid.x[grid.open_above], tops[grid.open_above])
    own = frames.up_to(np.interp(x, grid.x, tops))
    if np.isnan(widths).all():
        return own
    extra = np.nan_to_num(widths - np.interp(grid.x, x, own.y[:, -1]))
    return frames.up_to(own.z[:, -1], np.maximum(own.y[:, -1] + np.interp(x, grid.x, extra), 0))
