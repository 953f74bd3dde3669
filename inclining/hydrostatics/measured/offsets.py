"""Hydrostatics from a table of offsets, or from sections given as points."""

import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid
from inclining.hydrostatics.measured.grid import OffsetsGrid
from inclining.hydrostatics.measured.reading import ODD_BOTTOMS, OffsetsReading, odd_bottom
from inclining.hydrostatics.measured.sections.lofting import (
    MOST_DRAWN_STATIONS,
    frames_of,
    has_only_corners,
    read_sections,
    shows_curves,
)
from inclining.hydrostatics.measured.sections.outlines import SectionOutline, outlines_of
from inclining.hydrostatics.measured.to_deck import shape_to_deck
from inclining.hydrostatics.measured.waterlines import read_lines, read_polygons
from inclining.hydrostatics.measured.with_handbook import Adjustment, adjust_offsets
from inclining.hydrostatics.recovery.family.evidence import metacentre_error
from inclining.hydrostatics.recovery.family.posterior import Posterior
from inclining.hydrostatics.recovery.family.shell import (
    point_figures,
    shell_points,
)
from inclining.hydrostatics.shape.agreement import handbook_figures
from inclining.hydrostatics.shape.placement import check_placement
from inclining.hydrostatics.shape.source import ShapeSource, open_rim
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note, warning
from inclining.model.result import NORMAL_95, Array, Floating
from inclining.model.shape import Bend, HullShape
from inclining.model.trial import Offsets, Trial, Vessel

OFFSETS: Place = ("hydrostatics", "offsets")
PIECES = (100, 48)  # a faired surface has about this many facets along the ship and up the side
# The table of an adjusted hull can be printed, and has too many stations to be faired when it is read back.
ADJUSTED_PIECES = (MOST_DRAWN_STATIONS, 21)
CURVED = 4  # so many points show a curvature
UNTIED = 0.55  # the share of each figure's error that also counts apart from the others'
COARSE = 0.005  # a 95 % uncertainty in V or z_m beyond this share deserves a warning
SPIKE = 0.2  # share of the half-breadth by which an offset stands out from all four neighbours
MOST_SPIKES = 5


class OffsetsHull(ShapeSource):
    """The hull as her offsets give her. Raises `InputError` if they cannot be the vessel's."""

    better_data = "offsets"
    adjustment: Adjustment | None = None

    def __init__(self, trial: Trial) -> None:
        offsets, vessel, form = trial.offsets, trial.vessel, trial.hull
        if offsets is None:
            raise InputError([note("shapes.no_shape", ("hydrostatics",))])
        if offsets.sections and (offsets.stations or offsets.waterlines or offsets.ends):
            raise InputError([note("shapes.sections_and_table", OFFSETS)])
        self.grid = None if offsets.sections else _grid(offsets)
        self._outlines: list[SectionOutline] = []
        self._between = offsets.between
        if self.grid is None:
            self._outlines, remarks = outlines_of(trial, offsets.sections)
            self.given = frames_of(self._outlines)
            self._corners = form.bilge != "round" and has_only_corners(self.given)
            remarks.append(
                assumption("shapes.sections_corners" if self._corners else "shapes.sections_straight")
            )
        else:
            grid, self._corners = self.grid, False
            heights = np.tile(np.r_[grid.z[0], grid.z], (len(grid.x), 1))
            self.given = Frames(grid.x, np.pad(grid.y, ((0, 0), (1, 0))), heights)
            remarks = _remarks(offsets, grid, vessel)
        self._drawn = len(self.given.x) <= MOST_DRAWN_STATIONS or self._between == "fair"
        plated = self._between is None and self._corners and not shows_curves(self.given)
        self.faired = self._drawn and self._between != "straight" and not plated
        if self._between is None and not self._drawn:
            remarks.append(assumption("shapes.offsets_as_polygons", most=MOST_DRAWN_STATIONS))
        elif self._between is None and self.grid is None:
            remarks.append(assumption("shapes.joined_straight" if plated else "shapes.joined_fair", OFFSETS))
        # A table from a computer model has stations enough for steps, though none can show a tunnel.
        shown = self.grid is None or (form.bottom == "stepped" and not self._drawn)
        self._unshown = form.bottom if form.bottom in ODD_BOTTOMS and not shown else None
        if self._unshown:
            remarks.append(warning("shapes.odd_bottom_in_offsets", ("hull", "bottom")))
        self.reading = self.read(PIECES)
        placed = Solid((self.reading.frames if offsets.ends else self.given).triangles(vessel.midships))
        self.remarks = (
            *check_placement(placed, vessel, OFFSETS, None),
            assumption("shapes.bare_hull"),
            *remarks,
        )
        self._adopt(trial, self.reading.frames)

    def _adopt(self, trial: Trial, frames: Frames) -> None:
        self.frames = frames
        rim = open_rim(frames, trial.vessel)
        super().__init__(trial, frames.triangles(trial.vessel.midships), rim, OFFSETS)

    def read(self, pieces: tuple[int, int]) -> OffsetsReading:
        """Return the surface in about so many pieces along the ship and up the side, if it is faired."""
        if self.grid is None:
            plates = self._between == "straight"
            return read_sections(
                self.given, pieces[0] if self.faired else None, corners=self._corners, plates=plates
            )
        along = pieces[0] if self.faired else 1
        reading = read_lines(self.grid, (along, pieces[1])) if self._drawn else read_polygons(self.grid)
        if self._between == "straight":
            reading = replace(reading, open_ends=False)
        if self._unshown is None:
            return reading
        return replace(reading, patterns=(*reading.patterns, odd_bottom(reading.frames, self._unshown)))

    def shape(self, surface: Floating | None) -> HullShape:
        shape = shape_to_deck(self._trial, self.posterior, self.frames, self.grid, self._outlines, surface)
        return replace(
            shape,
            kind="recovered" if self.adjustment else "offsets",
            figures=(
                *handbook_figures(self._trial, self),
                *shape.figures,
                *point_figures(self.frames, shell_points(self._trial)),
            ),
            notices=(*self.remarks, *shape.notices),
        )

    def adjusted(self, surface: Floating | None) -> "OffsetsHull | None":
        """Return the hull through the offsets that is nearest to the handbook and the taped breadths."""
        found = adjust_offsets(
            self._trial, self.posterior, self.top, surface, lambda: self.read(ADJUSTED_PIECES)
        )
        return self._with(found) if found else None

    def bent(self, bend: Bend) -> "OffsetsHull":
        return self._with(self.adjustment.bent(bend)) if self.adjustment else self

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        if self.adjustment is None:
            return 0.0
        plot = self.adjustment.plot and replace(self.adjustment.plot, surface=surface)
        return metacentre_error(self.posterior.hull, self.at(surface), plot, tangent, correction)

    def _with(self, adjustment: Adjustment) -> "OffsetsHull":
        other = copy.copy(self)
        own = self.remarks[: len(self.remarks) - len(self.adjustment.notices if self.adjustment else ())]
        other.adjustment, other.posterior = adjustment, adjustment.posterior
        other.remarks = (*own, *adjustment.notices)
        other._adopt(self._trial, adjustment.posterior.hull.frames.rounded())
        return other

    @cached_property
    def posterior(self) -> Posterior:
        return Posterior.expected(self.reading.family(self._trial.vessel))

    def _above_top(self, height: float, top: float) -> Notice:
        place = (*OFFSETS, "sections" if self.grid is None else "waterlines")
        return note("shapes.above_offsets", place, height=height, top=top)

    def _errors(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        changes = self.posterior.errors(surface, self._trial.vessel)
        # Volume missed low down raises z_c and r together, and the changes keep such ties. They could also
        # cancel by chance, so a part of each error stands alone.
        error_sources = np.vstack([changes, UNTIED * np.diag(np.linalg.norm(changes, axis=0))])
        volume = NORMAL_95 * np.linalg.norm(error_sources[:, 0]) / figures[0]
        z_m = NORMAL_95 * np.linalg.norm(error_sources[:, 2] + error_sources[:, 3]) / figures[2:4].sum()
        notices = self.remarks
        if max(volume, z_m) > COARSE:
            notices += (warning("shapes.coarse_offsets", OFFSETS, volume=float(volume), z_m=float(z_m)),)
        return error_sources, notices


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
