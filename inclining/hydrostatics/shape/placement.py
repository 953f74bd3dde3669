"""Whether a surface is the vessel's own: her size, in metres, on her axes and the right way up."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from inclining.geometry.solid import Solid, upright
from inclining.geometry.triangles import X, Y, Z, area_vectors, between, crossings, sections
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, blunder, note, warning
from inclining.model.result import Array
from inclining.model.trial import Vessel

# Overhangs and sponsons reach beyond L and B, but not as far as doubled breadths or feet would.
LENGTHS = (0.85, 1.4)
BREADTHS = (0.8, 1.6)
SHORT = 0.02  # share of L by which the hull may stop short of a perpendicular without a word
WIDTH = 0.03  # share of B, likewise
LOWER_HULL = 1 / 3  # of the height
OFF_MIDSHIPS = 0.12  # share of L by which one overhang may outreach the other, halved
OFF_CENTRE = 0.01  # share of B
OFF_BASELINE = 0.005  # share of B, about the thickness of a keel
FAR_OFF_BASELINE = 0.25  # share of the hull's height: no keel or drag explains it
MIDBODY = 0.05  # share of L to each side of midships in which the keel is looked for
FLAT = 0.97  # the least vertical share of the normal of a deck or a flat bottom
WELL_FLOOR, WELL_AREA = 0.7, 0.02  # of her depth and her plan: a well so deep and so wide holds buoyancy
LOPSIDED = 0.002  # of her height: a centre of volume further off the centreplane is no rounding of the mesh
LEVELS = 24  # waterplanes by which her way up is judged
UNITS = (0.001, 0.01, 0.0254, 0.3048, 1000.0)  # metres in a millimetre, centimetre, inch, foot, kilometre


def check_size(triangles: Array, vessel: Vessel, place: Place, scale: float | None) -> None:
    """Raise `InputError` if the triangles are not of this vessel's size, or not where she is.

    x is from midships. `scale` is a mesh's, and None for offsets, whose remedies differ.
    """
    kind = "offsets" if scale is None else "mesh"
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    size, middle = (high - low).tolist(), ((high + low) / 2).tolist()
    sizes = {"length": size[X], "breadth": size[Y], "L": vessel.L, "B": vessel.B}
    fault = None
    if not _fits(size[X], size[Y], vessel) and scale is not None:
        fault = _mesh_size(size, vessel, place, scale) or note("shapes.mesh_size", place, **sizes)
    elif not _fits(size[X], size[Y], vessel):
        fault = note("shapes.offsets_size", place, **sizes)
    elif abs(middle[Y]) > OFF_CENTRE * vessel.B:
        fault = note("shapes.mesh_off_centre", place, low=float(low[Y]), high=float(high[Y]))
    elif abs(middle[X]) > OFF_MIDSHIPS * vessel.L:
        aft, fore, midships = (vessel.file_x(float(x) + vessel.midships) for x in (low[X], high[X], 0.0))
        fault = note(f"shapes.{kind}_off_midships", place, aft=aft, fore=fore, midships=midships)
    if fault:
        raise InputError([fault])


def check_placement(solid: Solid, vessel: Vessel, place: Place, scale: float | None) -> tuple[Notice, ...]:
    """Raise `InputError` if a hull cannot be this vessel's; return notices if it fits her badly."""
    triangles, high, size = solid.triangles, solid.high, solid.high - solid.low
    check_size(triangles, vessel, place, scale)
    kind, reach = "offsets" if scale is None else "mesh", MIDBODY * vessel.L
    if vessel.kind == "catamaran":
        # Low down, a line a tenth of B off the centreplane runs between the hulls.
        low = solid.low[Z] + 0.25 * min(size[Z], vessel.depth or size[Z])
        _, _, ends = sections(triangles, triangles[..., Z], np.array([low]))
        across = np.sort(crossings(ends[..., :2], Y, np.array([0.1 * vessel.B]))[0])
        if np.nansum(np.diff(across)[::2]) > 0.3 * vessel.L:
            raise InputError([note("shapes.twin_gap_filled", place)])
    keel = float(np.min(between(triangles, -reach, reach)[..., Z], initial=high[Z]))
    if scale is None:
        # Offsets put the keel anywhere between their last waterline of zeros and the next.
        corners = triangles[
            (triangles[..., X].min(axis=1) < reach) & (triangles[..., X].max(axis=1) > -reach)
        ]
        keel = max(keel, float(np.min(corners[..., Z][corners[..., Y] != 0], initial=0.0)))
    found = blunder(f"shapes.{kind}_off_baseline", place, keel=keel)
    if abs(keel) > FAR_OFF_BASELINE * size[Z]:
        raise InputError([found])
    return (
        *_misfits(triangles, vessel, place),
        *([found] if abs(keel) > OFF_BASELINE * vessel.B else []),
    )


def _misfits(triangles: Array, vessel: Vessel, place: Place) -> Iterator[Notice]:
    """Yield what a station left out, or the lines of another ship, would look like."""
    x, y, z = triangles.reshape(-1, 3).T
    for end, perpendicular in ((x.min(), -vessel.L / 2), (x.max(), vessel.L / 2)):
        if abs(perpendicular) - abs(end) > SHORT * vessel.L:
            at, wanted = (vessel.file_x(float(x) + vessel.midships) for x in (end, perpendicular))
            yield blunder("shapes.hull_stops_short", place, end=at, perpendicular=wanted)
    # Flare and sponsons may widen her above the water, so only the lower hull is held to B.
    widest, lower = float(np.ptp(y)), float(np.ptp(y[z <= z.min() + LOWER_HULL * np.ptp(z)]))
    if widest < (1 - WIDTH) * vessel.B:
        yield warning("shapes.hull_breadth_differs", place, breadth=widest, B=vessel.B)
    elif lower > (1 + WIDTH) * vessel.B:
        yield warning("shapes.hull_breadth_differs", place, breadth=lower, B=vessel.B)


def _fits(length: float, breadth: float, vessel: Vessel) -> bool:
    return LENGTHS[0] <= length / vessel.L <= LENGTHS[1] and BREADTHS[0] <= breadth / vessel.B <= BREADTHS[1]


def _mesh_size(size: list[float], vessel: Vessel, place: Place, scale: float) -> Notice | None:
    """Return the likely reason why a mesh is not the vessel's size."""
    for unit in (1.0, *UNITS):
        if _fits(size[X] * unit / scale, size[Y] * unit / scale, vessel):
            return note("shapes.mesh_units", place, length=size[X], L=vessel.L, scale=unit)
    for along, across in permutations(range(3), 2):
        if any(_fits(size[along] * unit, size[across] * unit, vessel) for unit in (1.0, *UNITS)):
            return note("shapes.mesh_turned", place, along="xyz"[along], up="xyz"[3 - along - across])
    return None


def check_upright(solid: Solid, vessel: Vessel, place: Place) -> Iterator[Notice]:
    """Yield a notice if a mesh seems to lie upside down or on her side.

    A hull's waterplane grows from the keel up. Upside down it is at its fullest at once, on her deck, and
    then dwindles; or most of her plan is flat below, and curved above. On her side she is symmetrical about a
    waterplane, and not about the centreplane.
    """
    height = min(solid.high[Z] - solid.low[Z], vessel.depth or np.inf)
    areas = upright(solid, solid.low[Z] + height * (np.arange(LEVELS) + 0.5) / LEVELS).area
    fullest = int(np.argmax(areas >= 0.99 * areas.max()))
    falls = -np.diff(areas[fullest:]) / areas.max()
    falls = falls[: int(np.argmax(np.r_[falls, 1.0] > 0.3))]  # up to a deck, above which houses stand
    dwindling = np.flatnonzero(falls > 0.002)
    at_once = fullest < 3 or areas[fullest - 2] < 0.7 * areas.max()
    low_down = len(dwindling) >= 4 and (vessel.depth or fullest + dwindling[0] < 0.6 * LEVELS)
    normals = area_vectors(solid.triangles)
    flat = normals[np.abs(normals[:, Z]) > FLAT * np.linalg.norm(normals, axis=1), Z]
    deck, bottom = (np.maximum(way * flat, 0).sum() / np.maximum(normals[:, Z], 0).sum() for way in (1, -1))
    dwindles = at_once and low_down and falls.sum() > 0.015 and (solid.symmetrical or not vessel.depth)
    if dwindles or (deck < 0.6 and bottom > 0.8):
        yield blunder("shapes.mesh_upside_down", place)
    elif abs(upright(solid, solid.high[Z] + 1).moments[Y, 0]) > LOPSIDED * solid.volume * height:
        middle = [0.0, 0.0, (solid.low[Z] + solid.high[Z]) / 2]
        if Solid((solid.triangles - middle)[:, ::-1][..., [X, Z, Y]]).symmetrical:
            yield blunder("shapes.mesh_on_side", place)


def check_wells(solid: Solid, vessel: Vessel, place: Place) -> Iterator[Notice]:
    """Yield a notice if a mesh has a deep well that is open to the sky, as a hopper barge's hold is.

    All that is outside the solid counts as river, though no water can reach such a well. A moon pool is no
    well: it shows at the bottom too.
    """
    low, height = solid.low[Z], min(solid.high[Z] - solid.low[Z], vessel.depth or np.inf)
    least = WELL_AREA * np.prod((solid.high - solid.low)[:2])
    floors = area_vectors(solid.triangles[solid.triangles[..., Z].max(axis=1) < low + WELL_FLOOR * height])
    if np.maximum(floors[:, Z], 0).sum() < least:
        return
    from inclining.geometry.booleans import manifold_of

    body = manifold_of(solid.triangles)

    def holes(share: float) -> float:
        rings = body.slice(float(low + share * height)).to_polygons()
        areas = (np.sum(x * np.roll(y, -1) - y * np.roll(x, -1)) / 2 for x, y in (ring.T for ring in rings))
        return -float(sum(min(area, 0.0) for area in areas))

    if (area := holes(WELL_FLOOR) - holes(0.01)) > least:
        yield blunder("shapes.mesh_well", place, area=area)
