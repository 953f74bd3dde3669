"""The three views of a lines plan. The bow is on the right whichever way the file counts x."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from inclining.document.blocks import BLACK, BLUE, RED, SILVER, Charts, Drawing, Series
from inclining.geometry.frames import Frames
from inclining.language.wording import Wording
from inclining.lines import frames_of
from inclining.model.result import Array, Floating
from inclining.model.shape import HullShape
from inclining.model.trial import Vessel
from inclining.report.lines import cuts
from inclining.report.lines.cuts import SPACES, LinesGrid

_ALIKE = 0.02  # of the half-breadth: frames this close share a label
_ROMAN = ("I", "II", "III", "IV")


def grid_of(frames: Frames, vessel: Vessel, wording: Wording) -> LinesGrid:
    """Russian drawings number their stations from the bow, and English ones from the stern."""
    return LinesGrid.over(frames, vessel, from_bow=wording.lang == "ru")


def origin(shape: HullShape) -> str:
    """Return what the hull was made from, as the wording names it."""
    return shape.kind if shape.kind in ("recovered", "taped") else "given"


def body_plan(shape: HullShape, vessel: Vessel, wording: Wording, surface: Floating | None = None) -> Charts:
    """Return the body plan with its caption, and with the midship draught of `surface` if there is one."""
    caption = wording(f"lines.caption.{origin(shape)}", spacing=vessel.L / SPACES)
    return Charts((body(frames_of(shape, vessel.midships), vessel, wording, surface),), caption)


def body(frames: Frames, vessel: Vessel, wording: Wording, surface: Floating | None) -> Drawing:
    """Return the after body on the left and the fore body on the right."""
    grid, half = grid_of(frames, vessel, wording), float(frames.y.max())
    low, top = float(frames.z.min()), float(frames.z.max())
    series = [
        *(_thin((-half, z), (half, z)) for z in grid.waterlines),
        *(_thin((side * y, low), (side * y, top)) for y in (*grid.buttocks, half) for side in (-1, 1)),
        Series.through([(0, low), (0, top)], "chain", BLACK),
    ]
    for side in (-1, 1):
        stations = {n: x for n, x in grid.stations.items() if side * (x - vessel.midships) >= -1e-9}
        sections = frames.at(np.array(list(stations.values())))
        lines = [
            np.column_stack([side * np.append(0, y), np.append(z[0], z)])
            for y, z in zip(sections.y, sections.z, strict=True)
        ]
        series += (Series.through(cuts.faired(line), "fine", BLUE) for line in lines)
        edge = frames.deck_edge[side * (frames.x - vessel.midships) >= 0]
        series.append(Series.through(edge[:, 1:] * (side, 1), "fine", BLACK))
        series.append(_numbers(dict(zip(stations, lines, strict=True)), half, top))
    if surface is not None:
        label = wording("lines.draught", draught=surface.draught)
        series.append(Series.through([(y, surface.draught) for y in (-half, half)], "dashed", RED, label))
    return Drawing(tuple(series), "", wording("lines.column.y"), wording("lines.column.z"), height=190)


def _numbers(lines: dict[int, Array], half: float, top: float) -> Series:
    """Number the frames along the diagonal to the bilge, where they stand furthest apart."""
    groups: list[tuple[Array, list[int]]] = []
    for number, line in sorted(lines.items()):
        if not line[:, 0].any():
            continue
        past = np.maximum.accumulate(abs(line[:, 0]) / half + line[:, 1] / top - 1)
        point = np.array([np.interp(0, past, column) for column in line.T])
        if groups and np.linalg.norm(point - groups[-1][0]) < _ALIKE * half:
            groups[-1][1].append(number)
        else:
            groups.append((point, [number]))
    tags = ("–".join(map(str, sorted({numbers[0], numbers[-1]}))) for _, numbers in groups)
    return Series.through((point for point, _ in groups), "inset", tags=tags)


def profile(frames: Frames, grid: LinesGrid, surface: Floating | None, vessel: Vessel) -> list[Series]:
    """Return the outline and the buttocks, with the waterline as surveyed."""
    aft, fore, low, top = frames.x[0], frames.x[-1], frames.z.min(), frames.z.max()
    # Beyond a raked stem a section may run on in the centreplane, where there is no hull.
    solid = np.maximum((frames.y > 0).argmax(axis=1) - 1, 0)
    keel = np.array([z[first:].min() for z, first in zip(frames.z, solid, strict=True)])
    outline = np.vstack([np.column_stack([frames.x, keel]), frames.deck_edge[::-1, ::2], (aft, keel[0])])
    series = [
        *(_thin((aft, z), (fore, z)) for z in grid.waterlines),
        *(_thin((x, low), (x, top)) for x in grid.stations.values()),
        Series.through(cuts.faired(outline), "line", BLACK),
    ]
    for name, y in buttock_names(grid).items():
        series += _curves(cuts.buttock(frames, y), name, top / 2)
    if surface is not None:
        share = (frames.x - vessel.midships) / vessel.L
        level = surface.draught + surface.trim * share - 4 * surface.sag * share**2
        series.append(Series.through(zip(frames.x, level, strict=True), "dashed", RED))
    return series


def half_breadth(frames: Frames, grid: LinesGrid, below: float) -> list[Series]:
    """Return the waterlines and the deck. The stations' numbers stand `below` the centreline."""
    aft, fore, half = frames.x[0], frames.x[-1], frames.y.max()
    series = [
        *(_thin((aft, y), (fore, y)) for y in grid.buttocks),
        *(_thin((x, 0), (x, half)) for x in grid.stations.values()),
        Series.through([(aft, 0), (fore, 0)], "chain", BLACK),
        Series.through([(aft, 0), *cuts.faired(frames.deck_edge[:, :2]), (fore, 0)], "line", BLACK),
        Series.through(((x, -below) for x in grid.stations.values()), "text", tags=map(str, grid.stations)),
    ]
    for number, z in enumerate(grid.waterlines):
        series += _curves(cuts.waterline(frames, z), str(number), half * (0.15 + 0.09 * number))
    return series


def raised(series: Iterable[Series], rise: float) -> Iterator[Series]:
    return (replace(one, y=tuple(y + rise for y in one.y)) for one in series)


def buttock_names(grid: LinesGrid) -> dict[str, float]:
    return dict(zip(_ROMAN, grid.buttocks, strict=False))


def _thin(start: tuple[float, float], end: tuple[float, float]) -> Series:
    return Series.through([start, end], "thin", SILVER)


def _curves(stretches: list[Array], name: str, level: float) -> list[Series]:
    """Return a curve, named at both ends where it passes `level`."""
    stretches = [line for line in stretches if line[:, 1].any()]
    places = []
    for line in stretches[:1] + [line[::-1] for line in stretches[-1:]]:
        passing = np.flatnonzero(np.diff(line[: len(line) // 2 + 1, 1] > level))
        if passing.size:
            start, end = line[passing[0] : passing[0] + 2]
            places.append(start + (end - start) * (level - start[1]) / (end[1] - start[1]))
    curves = (Series.through(cuts.faired(line), "fine", BLUE) for line in stretches)
    return [*curves, Series.through(places, "inset", tags=[name] * len(places))]
