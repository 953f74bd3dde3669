"""A table of half-breadths by station and waterline, and what it shows of the keel, a skeg and the deck."""

from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.triangles import Indices, Mask
from inclining.hydrostatics.measured.frame import keel_range
from inclining.hydrostatics.shape.source import DECK_SHARE
from inclining.model.result import Array
from inclining.model.trial import Ends, Offsets, Station

POINTED = 0.3  # a station narrower than this share of its neighbour is a stem or a sternpost
# Standard errors as shares of the waterlines' spacing: of the keel line's second difference, and of a keel
# that lies in the lowest interval as do its neighbours', and so is probably on the lowest waterline.
KEEL_BEND, KEEL_ON_BASE = 0.25, 0.1
BULB = 1.2  # a frame this many times wider at the lowest waterline than at the next goes on below it
# A frame is a skeg up to where it widens at once by the first share of its breadth, from under the second.
SKEG_JUMP, SKEG = 0.4, 0.2
FLAT, SQUARE = 0.5, 0.85  # a flat bottom, as a share of the hull's breadth; a square frame, of its own


@dataclass(frozen=True, eq=False)
class OffsetsGrid:
    """Half-breadths y[station, waterline], with both axes rising."""

    x: Array
    z: Array
    y: Array
    stations: tuple[Station, ...]
    ends: tuple[Ends, ...]

    @staticmethod
    def of(offsets: Offsets) -> "OffsetsGrid":
        stations, z = sorted(offsets.stations, key=lambda station: station.x), np.array(offsets.waterlines)
        y = np.array([station.half_breadths for station in stations])[:, np.argsort(z)]
        return OffsetsGrid(np.array([s.x for s in stations]), np.sort(z), y, tuple(stations), offsets.ends)

    def column(self, key: str) -> Array:
        """Return a key of the stations, with NaN where it is not given."""
        return np.array([getattr(station, key) for station in self.stations], dtype=float)

    @property
    def last(self) -> Indices:
        """The index of each station's highest waterline with some breadth."""
        return np.asarray(len(self.z) - 1 - np.argmax(self.y[:, ::-1] > 0, axis=1))

    @property
    def open_above(self) -> Mask:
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
    def bulbs(self) -> Mask:
        """Whether each station seems to go on below the lowest waterline."""
        return np.asarray((self.y[:, 0] > BULB * self.y[:, 1]) & (self.y[:, 0] > 0.05 * self.y.max()))

    @property
    def spacing(self) -> float:
        """The mean distance between waterlines."""
        return float(np.ptp(self.z) / (len(self.z) - 1))

    @property
    def clear_of_base(self) -> Mask:
        """Whether each frame is square but has no flat at the lowest waterline, where others have theirs."""
        lowest, first, second = self.y[:, 0], self.y[:, 1], self.y[:, min(2, len(self.z) - 1)]
        return np.asarray(
            (lowest.max() > FLAT * self.y.max()) & (lowest < SKEG * first) & (first > SQUARE * second)
        )

    def without_skeg(self) -> tuple["OffsetsGrid", Array]:
        """Return the main body, whose bottom may then rise as a ramp, and the half-breadths of the skeg."""
        widths, growth = self.y.max(axis=1, keepdims=True), np.diff(self.y)
        tops = (growth[:, 1:] > SKEG_JUMP * widths) & (self.y[:, 1:-1] < SKEG * widths) & (self.y[:, :-2] > 0)
        last = np.max(tops * np.arange(1, len(self.z) - 1), axis=1, initial=0, keepdims=True)
        has = (last[:, 0] > 0) | (self.clear_of_base & (self.y[:, 0] > 0))
        has &= np.isnan(self.column("chine"))
        skeg = (np.arange(len(self.z)) <= last) & has[:, None]
        stations = [
            s.model_copy(update={"keel": None}) if cut else s
            for s, cut in zip(self.stations, has, strict=True)
        ]
        return replace(self, y=self.y * ~skeg, stations=tuple(stations)), self.y * skeg


def keel_line(grid: OffsetsGrid) -> tuple[Array, Array]:
    """Return each station's keel and its standard error: as given, or a smooth line within the ranges."""
    spacing, stated = grid.spacing, grid.column("keel")
    low, high = np.array([keel_range(grid.z, y) for y in grid.y]).T
    low, high = (np.where(np.isnan(stated), end, stated) for end in (low, high))
    expected, errors = (low + high) / 2, (high - low) / np.sqrt(12)
    lowest = (low < grid.z[0] + spacing / 4) | _pointed(grid)
    based = (low < grid.z[0] + spacing / 4) & np.r_[lowest[1:], True] & np.r_[True, lowest[:-1]]
    clear = (low < high) & (low == grid.z[0]) & grid.clear_of_base
    expected[based], errors[based & ~clear] = (
        low[based],
        np.minimum(errors, KEEL_ON_BASE * spacing)[based & ~clear],
    )
    if clear.any():
        # A bottom leaves the baseline along its tangent, and stays low on its way to a narrow stem.
        towards = np.minimum(
            expected - grid.z[0], spacing * np.where(grid.y.max(axis=1) < FLAT * grid.y.max(), 0.25, 1.5)
        )
        rises = np.interp(grid.x[clear], grid.x[~clear], np.sqrt(np.maximum(towards, 0))[~clear]) ** 2
        expected[clear] = np.minimum(grid.z[0] + rises, high[clear])
        errors[clear] = np.minimum(errors[clear], KEEL_ON_BASE * spacing + rises / 2)
    weights = 1 / np.maximum(errors, 1e-4 * spacing) ** 2
    gaps = np.diff(grid.x)
    bends = np.diff(np.diff(np.eye(len(low)), axis=0) / gaps[:, None], axis=0) * np.median(gaps)
    unbroken = ~_pointed(grid) & (grid.y.max(axis=1) > SKEG * grid.y.max())
    smooth = unbroken[:-2] & unbroken[1:-1] & unbroken[2:] & (np.abs(bends @ expected) < 1.6 * spacing)
    bends = bends[smooth] / (KEEL_BEND * spacing)
    covariance = np.linalg.inv(np.diag(weights) + bends.T @ bends)
    keels = np.clip(covariance @ (weights * expected), low, high - (high - low) / 20)
    return keels, np.sqrt((covariance.diagonal() + errors**2) / 2) * (errors > 0)


def _pointed(grid: OffsetsGrid) -> Mask:
    widths = grid.y.max(axis=1)
    return np.asarray(widths <= POINTED * np.maximum(np.r_[widths[1:], 0], np.r_[0, widths[:-1]]))


def carried_keels(grid: OffsetsGrid, keels: Array) -> Array:
    """Return the keel line along which frames are carried. It does not climb a stem."""
    broad = ~_pointed(grid)
    return np.minimum(
        keels if broad.all() else np.interp(grid.x, grid.x[broad], keels[broad]),
        np.where(grid.y.any(axis=1), keels, np.inf),
    )
