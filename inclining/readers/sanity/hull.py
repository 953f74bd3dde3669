"""Whether the hydrostatics are complete, in order, and in the vessel's units and axes.

A single misprinted figure is for `hydrostatics.misprints` to find; the limits here are far wider.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from inclining.model.notice import Notice, Place, note
from inclining.model.partial import has_shape, taped_sections
from inclining.model.trial import AtWaterline, Hydrostatics, Offsets, Point, Pontoon, Section, Trial
from inclining.readers import limits
from inclining.readers.sanity.scale import VesselSize, off_the_hull, other_axes, too_large
from inclining.readers.sanity.taped import taped_faults

POINTS: Place = ("hydrostatics", "points")
OFFSETS: Place = ("hydrostatics", "offsets")
CENTRE_REACH = 0.25  # of L: how far from midships a centre of buoyancy may lie

_SIZES = ("draught", "displacement", "volume")
_SAME_SIZE = 0.02  # share by which rounding may part two figures for one draught
_LARGEST_TRIM = 0.3  # of L
_MOST_INERTIA = 20.0  # r·V against that of the rectangle L × B
_TALLEST = 100.0  # z_m against the cube root of the volume, in a light catamaran
_SAME_METACENTRE = 0.01  # share by which rounding may part z_m from z_c + r


def hull_faults(trial: Trial, scale: VesselSize) -> Iterator[Notice]:
    """Yield the faults of the points and of the offsets."""
    hull, is_shaped = trial.hydrostatics, has_shape(trial)
    yield from taped_faults(trial.hull, scale)
    if hull.offsets:
        yield from _offsets(hull.offsets, scale)
    if hull.pontoon:
        yield from _pontoon(hull, hull.pontoon)
    if hull.at_waterline:
        yield from _at_waterline(hull.at_waterline, ("hydrostatics", "at_waterline"), scale)
    if not hull.points:
        if not (is_shaped or hull.at_waterline or hull.cross_curves):
            if trial.hull.points or trial.hull.slip_points:
                place = ("hull", "points" if trial.hull.points else "slip_points")
                yield note("taped.too_few_sections", place, count=len(taped_sections(trial)))
            elif "hydrostatics" not in trial.model_fields_set:
                yield note("input.missing_section", ("hydrostatics",), key="hydrostatics")
            else:
                yield note("sanity.no_hydrostatics", ("hydrostatics",))
        return
    is_one_row = len(hull.points) == 1 and not is_shaped
    if hull.water_density is None and not is_one_row:
        yield note("sanity.no_table_density", ("hydrostatics", "water_density"))
    centres = [point.x_c for point in hull.points if point.x_c is not None]
    if (midships := scale.other_midships(centres, CENTRE_REACH)) is not None:
        yield other_axes(POINTS, scale, midships)
    faults = [f for n, point in enumerate(hull.points) for f in _point(point, (*POINTS, n), scale)]
    yield from (fault for fault in faults if midships is None or fault.id != "x_off_hull")
    refused = {fault.place[2] for fault in faults if fault.place[-1] in _SIZES}
    for name in _SIZES[1:]:
        yield from _rising([(n, point) for n, point in enumerate(hull.points) if n not in refused], name)
    if is_one_row:
        yield from _metacentre(hull.points[0], (*POINTS, 0))
    elif not is_shaped:
        yield from _curves(hull.points)


def _pontoon(hull: Hydrostatics, pontoon: Pontoon) -> Iterator[Notice]:
    place, rakes = ("hydrostatics", "pontoon"), pontoon.rake_fore + pontoon.rake_aft
    if hull.offsets or hull.mesh:
        yield note("shapes.pontoon_and_lines", place)
    if rakes > pontoon.length:
        yield note("shapes.rakes_too_long", (*place, "rake_fore"), rakes=rakes, length=pontoon.length)
    if bool(rakes) != bool(pontoon.rake_height) or (pontoon.rake_height or 0.0) > pontoon.depth:
        yield note("shapes.rake_height", (*place, "rake_height"), depth=pontoon.depth)


def _at_waterline(given: AtWaterline, place: Place, scale: VesselSize) -> Iterator[Notice]:
    yield from _sizes(given, None, place, scale)
    yield from _metacentre(given, place)
    if math.isnan(scale.length * scale.breadth):  # then her mass is the only measure of her size
        for name in ("z_m", "z_c", "r", "draught"):
            yield from too_large(
                getattr(given, name), _TALLEST * given.displacement ** (1 / 3), (*place, name)
            )


def _metacentre(row: AtWaterline | Point, place: Place) -> Iterator[Notice]:
    """With no other row to compare them with, z_m, z_c and r can only check one another."""
    parts = [part for part in (row.z_c, row.r) if part is not None]
    if row.z_m is None or not parts:
        return
    if len(parts) == 2 and abs(sum(parts) - row.z_m) > _SAME_METACENTRE * row.z_m:
        yield note("partial.z_m_disagrees", (*place, "z_m"), z_m=row.z_m, total=sum(parts))
    elif max(parts) >= row.z_m:
        yield note("partial.z_m_too_low", (*place, "z_m"), z_m=row.z_m, part=max(parts))


def _point(point: Point, place: Place, scale: VesselSize) -> Iterator[Notice]:
    given = [name for name, value in point if value is not None and name != "trim"]
    if len(given) < 2 or not any(name in given for name in _SIZES):
        yield note("sanity.point_incomplete", place)
    yield from _sizes(point, point.volume, place, scale)
    yield from off_the_hull(point.x_f, scale, (*place, "x_f"))


def _sizes(
    point: AtWaterline | Point, volume: float | None, place: Place, scale: VesselSize
) -> Iterator[Notice]:
    yield from too_large(point.trim, _LARGEST_TRIM * scale.length, (*place, "trim"))
    yield from too_large(point.draught, scale.height, (*place, "draught"))
    yield from too_large(point.z_c, scale.height, (*place, "z_c"))
    yield from too_large(point.displacement, scale.box(scale.height), (*place, "displacement"), "mass")
    yield from too_large(volume, scale.box(scale.height), (*place, "volume"), "volume")
    yield from off_the_hull(point.x_c, scale, (*place, "x_c"))
    volume = volume or point.displacement or scale.box(point.draught or math.nan) / 2
    if volume < scale.box(scale.height):
        largest = _MOST_INERTIA * scale.length * scale.breadth**3 / 12 / volume
        yield from too_large(point.r, largest, (*place, "r"))
        yield from too_large(point.z_m, largest + scale.height, (*place, "z_m"))


def _rising(points: Sequence[tuple[int, Point]], name: str) -> Iterator[Notice]:
    """At any one trim a hull displaces more the deeper she lies, in whatever order the rows stand."""
    by_trim = defaultdict(list)
    for index, point in points:
        size = getattr(point, name)
        if point.draught and size and not math.isnan(point.trim + point.draught + size):
            by_trim[point.trim].append((point.draught, size, index))
    for rows in by_trim.values():
        for (shallower, before, _), (draught, size, index) in pairwise(sorted(rows)):
            values = {"value": size, "draught": draught, "before": before, "shallower": shallower}
            if draught == shallower and size > before * (1 + _SAME_SIZE):
                yield note("sanity.two_displacements", (*POINTS, index, name), **values)
            elif size < before or (size == before and draught > shallower * (1 + _SAME_SIZE)):
                yield note("sanity.displacement_falls", (*POINTS, index, name), **values)


def _curves(points: Sequence[Point]) -> Iterator[Notice]:
    """Each of the curves that a trial needs takes two different rows."""
    rows: dict[str, set[object]] = {"D": set(), "x_c": set(), "z_c": set(), "r": set()}
    for index, point in enumerate(points):
        sizes = [size for name in _SIZES if (size := getattr(point, name)) is not None]
        key = index if not sizes or math.isnan(sum(sizes)) else tuple(sizes)
        has = {
            "D": point.draught is not None and len(sizes) > 1,
            "x_c": point.x_c is not None,
            "z_c": point.z_c is not None or None not in (point.z_m, point.r),
            "r": point.r is not None or None not in (point.z_m, point.z_c),
        }
        for curve in filter(has.get, has):
            rows[curve].add(key)
    for curve, found in rows.items():
        if len(found) < 2:
            yield note(
                "sanity.curve_too_short", POINTS, curve=note(f"sanity.curve.{curve}"), count=len(found)
            )


def _offsets(offsets: Offsets, scale: VesselSize) -> Iterator[Notice]:
    if offsets.sections and (offsets.stations or offsets.waterlines):
        yield note("sanity.offsets_twice", OFFSETS)
        return
    table = "sections" if offsets.sections else "stations"
    heights, xs = offsets.waterlines, [row.x for row in getattr(offsets, table)]
    written = [scale.file_x(x) for x in xs]
    for name, nodes, tail in (("waterlines", heights, ()), (table, written, ("x",)))[
        bool(offsets.sections) :
    ]:
        if not 2 <= len(nodes) <= limits.STATIONS:
            yield note("sanity.offsets_count", (*OFFSETS, name), count=len(nodes), limit=limits.STATIONS)
        seen: Counter[float] = Counter()
        for index, node in enumerate(nodes):
            seen[node] += not math.isnan(node)
            if seen[node] > 1:
                yield note("sanity.offsets_repeat", (*OFFSETS, name, index, *tail), value=node)
    for index, station in enumerate(offsets.stations):
        if heights and len(station.half_breadths) != len(heights):
            place = (*OFFSETS, "stations", index, "half_breadths")
            yield note("sanity.offsets_row", place, count=len(station.half_breadths), waterlines=len(heights))
    if (midships := scale.other_midships(xs)) is not None:
        yield other_axes(OFFSETS, scale, midships)
    # A table in millimetres would give a fault for each cell, so the largest of each kind speaks for all.
    columns: list[tuple[float, list[tuple[float, Place]]]] = [
        (scale.height, [(z, ("waterlines", n)) for n, z in enumerate(heights)]),
        (3 * scale.length, [(x, (table, n, "x")) for n, x in enumerate(written)]),
        (2 * scale.breadth, _coordinates(offsets.sections, 0)),
        (scale.height, _coordinates(offsets.sections, 1)),
        (
            2 * scale.breadth,
            [
                (y, ("stations", n, "half_breadths", k))
                for n, station in enumerate(offsets.stations)
                for k, y in enumerate(station.half_breadths)
            ],
        ),
    ]
    for y, place in [cell for cell in _coordinates(offsets.sections, 0) if cell[0] < 0][:1]:
        yield note("sanity.section_to_port", (*OFFSETS, *place), value=y)
    for limit, cells in columns:
        if over := [cell for cell in cells if abs(cell[0]) > limit]:
            value, place = max(over, key=lambda cell: abs(cell[0]))
            yield from too_large(value, limit, (*OFFSETS, *place))


def _coordinates(sections: Sequence[Section], axis: int) -> list[tuple[float, Place]]:
    """Return every y (axis 0) or z (1) of the sections, with its place."""
    return [
        (value, ("sections", n, "points", k, axis))
        for n, section in enumerate(sections)
        for k, point in enumerate(section.points)
        for value in point[axis : axis + 1]
    ]
