"""Whether a surface is the vessel's own: her size, in metres, on her axes."""

from collections.abc import Iterator

import numpy as np

from inclining.hydrostatics.shape import facets
from inclining.hydrostatics.shape.facets import X, Y, Z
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
UNITS = (0.001, 0.01, 0.0254, 0.3048, 1000.0)  # metres in a millimetre, centimetre, inch, foot, kilometre


def check_placement(
    triangles: Array, vessel: Vessel, place: Place, scale: float | None
) -> tuple[Notice, ...]:
    """Raise `InputError` if the triangles cannot be this vessel; return notices if they fit her badly.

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

    reach = MIDBODY * vessel.L
    keel = float(np.min(facets.between(triangles, -reach, reach)[..., Z], initial=high[Z]))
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
    if _fits(size[X], 2 * size[Y], vessel):
        return note("shapes.mesh_half", place, breadth=size[Y], B=vessel.B)
    return None
