"""Hydrostatics from a table of offsets, or from sections given as points."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from inclining.hydrostatics.offsets.doubts import ODD_BOTTOMS, OffsetsReading, odd_bottom
from inclining.hydrostatics.offsets.grid import DECK_SHARE, OffsetsGrid
from inclining.hydrostatics.offsets.sections import frames_of, read_sections
from inclining.hydrostatics.offsets.waterlines import read_lines, read_polygons
from inclining.hydrostatics.recovery.family.posterior import Posterior
from inclining.hydrostatics.shape.hull import ImmersedBody, ShapeSource, rim_of
from inclining.hydrostatics.shape.placement import check_placement
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note, warning
from inclining.model.result import NORMAL_95, Array, Floating
from inclining.model.shape import Frames
from inclining.model.trial import Offsets, Trial, Vessel

OFFSETS: Place = ("hydrostatics", "offsets")
# A lines plan has 21 stations, or 41 with every half station, and stands for a fair surface. A table
# with more comes from a computer model, and is taken for the very polygons that it lists.
MOST_DRAWN_STATIONS = 41
PIECES = (100, 48)  # a faired surface has about this many facets along the ship and up the side
CURVED = 4  # so many points show a curvature
UNTIED = 0.55  # the share of each figure's error that also counts apart from the others'
COARSE = 0.005  # a 95 % doubt in V or z_m beyond this share deserves a warning
SPIKE = 0.2  # share of the half-breadth by which an offset stands out from all four neighbours
MOST_SPIKES = 5


class OffsetsHull(ShapeSource):
    """The hull as her offsets give her. Raises `InputError` if they cannot be the vessel's."""

    def __init__(self, trial: Trial) -> None:
        offsets, vessel = trial.hydrostatics.offsets, trial.vessel
        if offsets is None:
            raise InputError([note("shapes.no_shape", ("hydrostatics",))])
        if offsets.sections and (offsets.stations or offsets.waterlines or offsets.ends):
            raise InputError([note("shapes.sections_and_table", OFFSETS)])
        self.faired = len(offsets.sections or offsets.stations) <= MOST_DRAWN_STATIONS
        # A table from a computer model has stations enough for steps, though none can show a tunnel.
        bottom = trial.hull.bottom
        shown = bool(offsets.sections) or (bottom == "stepped" and not self.faired)
        self._unshown = bottom if bottom in ODD_BOTTOMS and not shown else None
        self.grid = None if offsets.sections else _grid(offsets)
        if self.grid is None:
            self.given, remarks = frames_of(offsets.sections), [assumption("shapes.sections_straight")]
        else:
            grid = self.grid
            self.given = Frames(
                grid.x, np.pad(grid.y, ((0, 0), (1, 0))), np.tile(np.r_[grid.z[0], grid.z], (len(grid.x), 1))
            )
            remarks = _remarks(offsets, grid, vessel)
        if self._unshown:
            remarks.append(warning("shapes.odd_bottom_in_offsets", ("hull", "bottom")))
        self.reading = self.read(PIECES)
        placed = self.reading.frames if offsets.ends else self.given
        self.remarks = (
            *check_placement(_sides(placed, vessel), vessel, OFFSETS, None),
            assumption("shapes.bare_hull"),
            *remarks,
            *([] if self.faired else [assumption("shapes.offsets_as_polygons", most=MOST_DRAWN_STATIONS)]),
        )
        self._adopt(trial, self.reading.frames)

    def _adopt(self, trial: Trial, frames: Frames) -> None:
        self.frames = frames
        # A narrow end of the deck may dip without harm, unless the table itself stops there.
        edge = frames.deck_edge
        open_above = (edge[:, 1] > DECK_SHARE * frames.y.max()) | (edge[:, 2] >= frames.z.max())
        rim = rim_of(edge[open_above & (edge[:, 1] > 0)], trial.vessel)
        super().__init__(trial, ImmersedBody.of(frames, trial.vessel), rim, OFFSETS)

    def read(self, pieces: tuple[int, int]) -> OffsetsReading:
        """Return the surface in about so many pieces along the ship and up the side, if it is faired."""
        if self.grid is None:
            return read_sections(self.given, pieces[0] if self.faired else None)
        reading = read_lines(self.grid, pieces) if self.faired else read_polygons(self.grid)
        if self._unshown is None:
            return reading
        return replace(reading, patterns=(*reading.patterns, odd_bottom(reading.frames, self._unshown)))

    @cached_property
    def posterior(self) -> Posterior:
        return Posterior.expected(self.reading.family(self._trial.vessel))

    def _above_top(self, height: float, top: float) -> Notice:
        place = (*OFFSETS, "sections" if self.grid is None else "waterlines")
        return note("shapes.above_offsets", place, height=height, top=top)

    def _doubts(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        changes = self.posterior.doubts(surface, self._trial.vessel)
        # Volume missed low down raises z_c and r together, and the changes keep such ties. They could also
        # cancel by chance, so a part of each error stands alone.
        error_sources = np.vstack([changes, UNTIED * np.diag(np.linalg.norm(changes, axis=0))])
        volume = NORMAL_95 * np.linalg.norm(error_sources[:, 0]) / figures[0]
        z_m = NORMAL_95 * np.linalg.norm(error_sources[:, 2] + error_sources[:, 3]) / figures[2:4].sum()
        notices = self.remarks
        if max(volume, z_m) > COARSE:
            notices += (warning("shapes.coarse_offsets", OFFSETS, volume=float(volume), z_m=float(z_m)),)
        return error_sources, notices


def _sides(frames: Frames, vessel: Vessel) -> Array:
    """Return both sides, with x from midships, but for the triangles that lie in the centreplane."""
    side = frames.side() - [vessel.midships, 0.0, 0.0]
    side = side[side[..., 1].any(axis=1)]
    return np.concatenate([side, side * [1.0, -1.0, 1.0]])


def _grid(offsets: Offsets) -> OffsetsGrid:
    x, z = [station.x for station in offsets.stations], offsets.waterlines
    if (
        any(len(set(nodes)) < max(len(nodes), 2) for nodes in (x, z))
        or any(len(station.half_breadths) != len(z) for station in offsets.stations)
        or not any(any(station.half_breadths) for station in offsets.stations)
    ):
        raise InputError([note("shapes.offsets_not_a_grid", OFFSETS)])
    faults = []
    for at, station in enumerate(offsets.stations):
        wet = [height for height, y in zip(z, station.half_breadths, strict=True) if y]
        lowest = min([*wet, *(h for h in (station.chine, station.deck) if h is not None)], default=np.inf)
        if station.keel is not None and station.keel > lowest + 0.01 * np.ptp(z):
            place = (*OFFSETS, "stations", at, "keel")
            faults.append(note("shapes.keel_too_high", place, keel=station.keel, lowest=lowest))
        if station.chine is not None and station.deck is not None and station.chine > station.deck:
            place = (*OFFSETS, "stations", at, "chine")
            faults.append(note("shapes.chine_above_deck", place, chine=station.chine, deck=station.deck))
    if faults:
        raise InputError(faults[:MOST_SPIKES])
    return OffsetsGrid.of(offsets)


def _remarks(offsets: Offsets, grid: OffsetsGrid, vessel: Vessel) -> list[Notice]:
    remarks = _spikes(offsets, grid)
    for axis, name in enumerate(("stations", "waterlines")):
        if grid.y.shape[axis] < CURVED and np.diff(grid.y, axis=axis).any():
            remarks.append(assumption(f"shapes.straight_between_{name}", (*OFFSETS, name)))
    if len(cut := grid.x[grid.bulbs]):
        remarks.append(
            warning("shapes.goes_on_below", OFFSETS, x=vessel.file_x(float(cut[0])), z=float(grid.z[0]))
        )
    return remarks


def _spikes(offsets: Offsets, grid: OffsetsGrid) -> list[Notice]:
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
