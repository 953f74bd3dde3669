"""Hydrostatics from a table of offsets."""

from dataclasses import dataclass

import numpy as np

from inclining.hydrostatics.shape.facets import Water
from inclining.hydrostatics.shape.fairing import fair
from inclining.hydrostatics.shape.hull import Body, Shape
from inclining.hydrostatics.shape.placement import check_placement
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note, warning
from inclining.model.result import Array
from inclining.model.trial import Offsets, Trial

OFFSETS: Place = ("hydrostatics", "offsets")
# A lines plan has 21 stations, or 41 with every half station, and stands for a fair surface. A table
# with more comes from a computer model, and is taken for the very polygons that it lists. Either way
# the other reading counts as doubt.
MOST_DRAWN_STATIONS = 41
PIECES = (100, 48)  # a faired surface has about this many facets along the ship and up the side
# A node this many times nearer to one neighbour than to the other was put there to mark a step.
STEP_SPACING = 10
# Standard errors, as shares of the change that each other reading of the table makes, set on analytic hulls.
POLYGON_DOUBT = 0.5  # fairing a table that was taken as it stands
FAIRING_DOUBT = 0.2  # the reverse
THINNING_DOUBT = 0.5
BOTTOM_DOUBT = 0.15
UNTIED = 0.5
COARSE = 0.005  # a 95 % doubt in V or z_m beyond this share deserves a warning
# A section that ends in zeros while wider than this share of the hull has met the deck, not closed.
DECK_SHARE = 0.5
SPIKE = 0.2  # share of the half-breadth by which an offset stands out from all four neighbours
MOST_SPIKES = 5


@dataclass(frozen=True, eq=False)
class Grid:
    """Half-breadths y[station, waterline], with x from midships and both axes rising."""

    x: Array
    z: Array
    y: Array

    def faired(self) -> "Grid":
        z, y = fair(self.z, self.y.T, PIECES[1])
        x, y = fair(self.x, y.T, PIECES[0])
        return Grid(x, z, y)

    def thinned(self, axis: int, first: int) -> "Grid":
        """Drop every second station (axis 0) or waterline (1), from `first` on. Ends and steps stay."""
        gaps = np.diff((self.x, self.z)[axis])
        even = np.maximum(gaps[1:], gaps[:-1]) < STEP_SPACING * np.minimum(gaps[1:], gaps[:-1])
        kept = np.ones(len(gaps) + 1, dtype=bool)
        for node in np.flatnonzero(even) + 1:
            kept[node] = node < first or not kept[node - 1]
        if axis == 0:
            return Grid(self.x[kept], self.z, self.y[kept])
        return Grid(self.x, self.z[kept], self.y[:, kept])

    def lowered(self) -> "Grid":
        """Return the grid with each frame carried straight on down to its last waterline of zeros.

        A table does not say where between two waterlines a raised flat bottom lies.
        """
        y = self.y.copy()
        below = (y[:, :-2] == 0) & (y[:, 1:-1] > 0)
        gaps = np.diff(self.z)
        carried = y[:, 1:-1] - np.maximum(np.diff(y[:, 1:]), 0) * gaps[:-1] / gaps[1:]
        y[:, :-2][below] = np.maximum(carried[below], 0)
        return Grid(self.x, self.z, y)

    def triangles(self) -> Array:
        """Return both sides and the flat of the bottom. The vertical ends add nothing, and are left out."""
        x, z = np.meshgrid(self.x, np.append(self.z[0], self.z), indexing="ij")
        points = np.stack([x, np.pad(self.y, ((0, 0), (1, 0))), z], axis=2)
        a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
        # Diagonals alternate, so that the errors of flattening twisted cells cancel.
        odd = (np.indices(a.shape[:2]).sum(axis=0) % 2 == 1)[..., None]
        halves = [(a, b, np.where(odd, d, c)), (np.where(odd, b, a), c, d)]
        side = np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])
        side = side[side[..., 1].any(axis=1)]
        return np.concatenate([side, side[:, ::-1] * [1.0, -1.0, 1.0]])

    def rim(self) -> Array:
        """Return, on both sides, the highest known point of each station."""
        last = len(self.z) - 1 - np.argmax(self.y[:, ::-1] > 0, axis=1)
        y = self.y[np.arange(len(self.x)), last]
        open_above = (y > DECK_SHARE * self.y.max()) | ((last == len(self.z) - 1) & (y > 0))
        side = np.column_stack([self.x, y, self.z[last]])[open_above]
        return np.concatenate([side, side * [1.0, -1.0, 1.0]])


class OffsetsHull(Shape):
    """The hull as its offsets give it. Raises `InputError` if they cannot be the vessel's."""

    def __init__(self, trial: Trial) -> None:
        offsets, vessel = trial.hydrostatics.offsets, trial.vessel
        if offsets is None:
            raise InputError([note("shapes.no_shape", ("hydrostatics",))])
        self.grid = grid = _grid(offsets, vessel.midships)
        self._notices = (
            *check_placement(grid.triangles(), vessel, OFFSETS, None),
            *_spikes(offsets, grid),
            assumption("shapes.bare_hull"),
        )
        faired = grid.faired()
        self.faired = len(grid.x) <= MOST_DRAWN_STATIONS
        adopted, other = (faired, grid) if self.faired else (grid, faired)
        super().__init__(trial, adopted.triangles(), grid.rim(), OFFSETS)
        readings = []
        if faired.y.shape != grid.y.shape:  # a table dense both ways has nothing left to fair
            readings.append((FAIRING_DOUBT if self.faired else POLYGON_DOUBT, other))
            lowered = grid.lowered()
            readings.append((BOTTOM_DOUBT, lowered.faired() if self.faired else lowered))
            if not self.faired:
                self._notices += (assumption("shapes.offsets_as_polygons", most=MOST_DRAWN_STATIONS),)
        for axis, name in enumerate(("stations", "waterlines")):
            # Both halves in turn, since either alone may happen to miss a knuckle near the water.
            halves = [half for first in (1, 2) if (half := grid.thinned(axis, first)).y.size < grid.y.size]
            readings += [(THINNING_DOUBT, half.faired() if self.faired else half) for half in halves]
            if not halves and np.diff(grid.y, axis=axis).any():
                self._notices += (assumption(f"shapes.straight_between_{name}", (*OFFSETS, name)),)
        self._readings = [(share, Body(reading.triangles(), vessel)) for share, reading in readings]

    def _above_top(self, height: float, top: float) -> Notice:
        return note("shapes.above_offsets", (*OFFSETS, "waterlines"), height=height, top=top)

    def _doubts(self, water: Water, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        """Judge what lies between the offsets by how much other readings of the table differ."""
        changes = np.zeros((len(self._readings), len(figures)))
        for change, (share, body) in zip(changes, self._readings, strict=True):
            change += share * (figures if (other := body.figures(water)) is None else other - figures)
        # Volume missed low down raises z_c and r together, and the changes keep such ties. A few readings
        # could also cancel by chance, so a part of each error stands alone.
        causes = np.vstack([changes, UNTIED * np.diag(np.linalg.norm(changes, axis=0))])
        volume = 2 * np.linalg.norm(causes[:, 0]) / figures[0]
        z_m = 2 * np.linalg.norm(causes[:, 2] + causes[:, 3]) / figures[2:4].sum()
        notices = self._notices
        if max(volume, z_m) > COARSE:
            notices += (warning("shapes.coarse_offsets", OFFSETS, volume=float(volume), z_m=float(z_m)),)
        return causes, notices


def _grid(offsets: Offsets, midships: float) -> Grid:
    x, z = np.array([station.x for station in offsets.stations]), np.array(offsets.waterlines)
    if (
        any(len(nodes) < 2 or len(np.unique(nodes)) < len(nodes) for nodes in (x, z))
        or any(len(station.half_breadths) != len(z) for station in offsets.stations)
        or not any(any(station.half_breadths) for station in offsets.stations)
    ):
        raise InputError([note("shapes.offsets_not_a_grid", OFFSETS)])
    y = np.array([station.half_breadths for station in offsets.stations])
    return Grid(np.sort(x) - midships, np.sort(z), y[np.argsort(x)][:, np.argsort(z)])


def _spikes(offsets: Offsets, grid: Grid) -> list[Notice]:
    """Return a notice for each inner offset that stands far outside the range of its four neighbours."""
    y = grid.y
    around = np.array([y[:-2, 1:-1], y[2:, 1:-1], y[1:-1, :-2], y[1:-1, 2:]])
    low, high = around.min(axis=0), around.max(axis=0)
    excess = np.maximum(y[1:-1, 1:-1] - high, low - y[1:-1, 1:-1])
    rows, columns = np.argsort([station.x for station in offsets.stations]), np.argsort(offsets.waterlines)
    return [
        blunder(
            "shapes.offset_stands_out",
            (*OFFSETS, "stations", int(rows[i + 1]), "half_breadths", int(columns[j + 1])),
            value=float(y[i + 1, j + 1]),
            low=float(low[i, j]),
            high=float(high[i, j]),
        )
        for i, j in np.argwhere(excess > SPIKE * y.max())[:MOST_SPIKES]
    ]
