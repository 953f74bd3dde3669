"""The stern and the stem of a table of offsets, turned into further stations and heights of the keel."""

import numpy as np

from inclining.hydrostatics.measured.grid import OffsetsGrid
from inclining.hydrostatics.shape.fairing import fair
from inclining.model.result import Array
from inclining.model.trial import Station

BETWEEN = np.array([0.4, 0.7, 0.9, 1.0])  # of the way from the last full station to the hull's very end
PROFILE_POINTS = 200
NEAR = 1e-3  # of the table's length


def with_ends(grid: OffsetsGrid) -> OffsetsGrid:
    """Return the table with each waterline closed where `grid.ends` say."""
    for key, outward in (("aft", -1), ("fore", 1)):
        known = sorted((end.z, outward * x) for end in grid.ends if (x := getattr(end, key)) is not None)
        if known:
            grid = _closed(grid, outward, *np.array(known).T)
    return grid


def _closed(grid: OffsetsGrid, outward: int, heights: Array, reaches: Array) -> OffsetsGrid:
    """Close one end. `reaches` are its x at `heights`, and like all x here count outwards."""
    x, y, near = outward * grid.x[::outward], grid.walled[::outward], NEAR * np.ptp(grid.x)
    tips = np.where(grid.z >= heights[0], np.interp(grid.z, heights, reaches), np.nan)
    fine = np.union1d(heights, np.linspace(heights[0], heights[-1], PROFILE_POINTS))
    profile = np.interp(fine, heights, reaches)

    def keel(at: float, breadths: Array) -> float | None:
        """Return where the profile crosses a station, unless that is unknown or its offsets begin lower."""
        height = float(fine[np.argmax(profile >= at - 1e-9)])
        return (
            height
            if profile[0] < at <= profile.max() + near and not breadths[grid.z < height].any()
            else None
        )

    stations = [
        station.model_copy(update={"keel": keel(at, breadths)}) if station.keel is None else station
        for station, at, breadths in zip(grid.stations[::outward], x, y, strict=True)
        if at < reaches.max() + near or breadths.any()
    ]
    start = x[max(int(np.searchsorted(x, reaches.max() - near)) - 1, 0)]
    for at in start + (reaches.max() - start) * BETWEEN:
        if np.abs(x - at).min() > near:
            breadths = np.array([_waterline(x, line, tip, at) for line, tip in zip(y.T, tips, strict=True)])
            stations.append(Station(x=outward * at, half_breadths=breadths.tolist(), keel=keel(at, breadths)))
    stations.sort(key=lambda station: station.x)
    rows = {station.x: row for station, row in zip(grid.stations, grid.y, strict=True)}
    table = np.array([rows.get(station.x, station.half_breadths) for station in stations])
    return OffsetsGrid(
        np.array([station.x for station in stations]), grid.z, table, tuple(stations), grid.ends
    )


def _waterline(x: Array, y: Array, tip: float, at: float) -> float:
    """Return a waterline's half-breadth near its tip. It leaves the last station along its tangent."""
    inside = np.flatnonzero((x < tip) & (y > 0))
    if np.isnan(tip) or len(inside) < 2 or at <= x[inside[-1]] or np.any((x >= at) & (y > 0)):
        return float(fair(x, y, np.array([at]))[0][0]) if at <= x[-1] else 0.0
    inner, last = inside[-2:]
    share = min((at - x[last]) / (tip - x[last]), 1.0)
    # The share of its breadth that the tangent loses by the tip. If that is small, the end is blunt.
    closing = np.clip((y[inner] / y[last] - 1) * (tip - x[last]) / (x[last] - x[inner]), 0, 1)
    return max(
        float(y[last] * (1 - closing * share - (1 - closing) * share ** (2 + 8 * (1 - closing) ** 2))), 0.0
    )
