"""Hydrostatics from a triangle mesh, once it has been made one sound hull."""

from collections.abc import Iterator

import numpy as np

from inclining.geometry.mending.hull import Hole, Mended, mend
from inclining.geometry.triangles import X, Y, Z, mirrored, sections
from inclining.hydrostatics.shape.agreement import handbook_figures
from inclining.hydrostatics.shape.deck import AT_DECK
from inclining.hydrostatics.shape.placement import (
    OFF_CENTRE,
    check_placement,
    check_size,
    check_upright,
    check_wells,
)
from inclining.hydrostatics.shape.source import ShapeSource
from inclining.hydrostatics.shape.watertight import cut_notices, mesh_body
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note
from inclining.model.result import Array, Floating
from inclining.model.shape import HullShape
from inclining.model.trial import Trial, Vessel

MESH: Place = ("hydrostatics", "mesh")
# Shares of the volume in which a skin passes through itself.
TANGLE_NOTED, TANGLE_REFUSED = 0.001, 0.02
# Even a slender twin hull fills more of the box around her; the plating of a hollow model does not.
LEAST_FULLNESS = 0.06
HALF = 0.7  # of B: a mesh on one side of the centreplane that is narrower than this is one half of her


class MeshHull(ShapeSource):
    """The hull as `trial.origin.triangles` give it. Raises `InputError` if they cannot be the vessel."""

    better_data = None

    def __init__(self, trial: Trial) -> None:
        mesh, vessel = trial.hydrostatics.mesh, trial.vessel
        if mesh is None or trial.origin.triangles is None:
            raise InputError([note("shapes.mesh_not_read", MESH)])
        self.facets = len(trial.origin.triangles)
        given = _both_sides(trial.origin.triangles - [vessel.midships, 0.0, 0.0], vessel)
        check_size(given, vessel, MESH, mesh.scale)
        mended = _mended(given, vessel)
        super().__init__(
            trial, mended.triangles, np.empty((0, 3)) if mended.rim is None else mended.rim, MESH
        )
        solid, self._tangled = self.solid, mended.tangled
        length, breadth, height = solid.high - solid.low
        if solid.volume < LEAST_FULLNESS * length * breadth * min(vessel.depth or height, breadth / 2):
            raise InputError([note("shapes.mesh_hollow", MESH, volume=solid.volume)])
        aft, fore = (vessel.file_x(float(end[X]) + vessel.midships) for end in (solid.low, solid.high))
        self.remarks = (
            *check_placement(solid, vessel, MESH, mesh.scale),
            *check_upright(solid, vessel, MESH),
            *check_wells(solid, vessel, MESH),
            *[assumption("shapes.mesh_mirrored", MESH)] * (len(given) > self.facets),
            *_repairs(mended, solid.volume),
            assumption("shapes.mesh_is_whole_hull"),
            assumption("shapes.mesh_placed", aft=aft, fore=fore, midships=vessel.file_x(vessel.midships)),
        )

    def shape(self, surface: Floating | None) -> HullShape | Notice:
        trial, whole = self._trial, self.solid.triangles
        body = mesh_body(trial, whole)
        if body is None:
            return note("shapes.mesh_without_deck", MESH)
        x, _, z = body.deck_edge.T
        top = float(z[np.abs(x) <= max(0.1 * trial.vessel.L, np.abs(x).min())].max())
        depth = trial.vessel.depth or 0.0
        crown = sections(whole, whole[..., X], np.zeros(1))[2][..., Z].max(initial=top)
        # A round float's depth is to its crown, well above the edge.
        reaches = top >= AT_DECK * depth or (
            abs(crown - depth) <= (1 - AT_DECK) * depth and top > 0.8 * depth
        )
        short = None if reaches else note("shapes.stops_below_deck", MESH, top=top)
        notices = (*self.remarks, *cut_notices(trial, whole, body), *([short] if short else []))
        return HullShape("mesh", body, whole, None, short, handbook_figures(trial, self), notices)

    def _above_top(self, height: float, top: float) -> Notice:
        return note("shapes.mesh_open", MESH, height=height, top=top)

    def _errors(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        volume, _, _, r, _, _, r_long = figures
        return self._tangled * np.array([[volume, 0, 0, -r, 0, 0, -r_long]]), self.remarks


def _both_sides(triangles: Array, vessel: Vessel) -> Array:
    """Return the mesh, with its mirror image if it is one side of the ship."""
    y, near = triangles[..., Y], OFF_CENTRE * vessel.B
    if (y.min() < -near and y.max() > near) or np.abs(y).max() > HALF * vessel.B:
        return triangles
    half = triangles.copy()
    half[..., Y] *= np.abs(y) > near / 20
    return np.concatenate([half, mirrored(half)])


def _mended(triangles: Array, vessel: Vessel) -> Mended:
    try:
        mended = mend(triangles, vessel.depth)
    except Hole as hole:
        aft, fore = sorted(vessel.file_x(float(end[X]) + vessel.midships) for end in (hole.low, hole.high))
        across = {"port": float(hole.low[Y]), "starboard": float(hole.high[Y])}
        heights = {"low": float(hole.low[Z]), "high": float(hole.high[Z])}
        raise InputError([note("shapes.mesh_hole", MESH, aft=aft, fore=fore, **across, **heights)]) from None
    if not len(mended.triangles):
        raise InputError([note("shapes.mesh_hollow", MESH, volume=0.0)])
    if mended.tangled > TANGLE_REFUSED:
        raise InputError([note("shapes.mesh_overlaps", MESH, share=mended.tangled)])
    return mended


def _repairs(mended: Mended, volume: float) -> Iterator[Notice]:
    if mended.rim is not None:
        yield assumption("shapes.mesh_decked")
    if mended.transoms:
        yield assumption("shapes.mesh_transom", MESH)
    if mended.overlap > TANGLE_NOTED * volume:
        yield assumption("shapes.mesh_united", MESH, volume=mended.overlap)
    if mended.sheets > 1e-4 * volume ** (2 / 3):
        yield assumption("shapes.mesh_sheets", MESH, area=mended.sheets)
    if mended.tangled > TANGLE_NOTED:
        yield blunder("shapes.mesh_overlaps", MESH, share=mended.tangled)
