"""Hydrostatics from a triangle mesh, once it has proved to be a sound hull."""

import numpy as np

from inclining.hydrostatics.shape import facets
from inclining.hydrostatics.shape.facets import Water, X, Y, Z
from inclining.hydrostatics.shape.hull import ImmersedBody, ShapeSource
from inclining.hydrostatics.shape.placement import check_placement
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note
from inclining.model.result import Array, Floating
from inclining.model.trial import Trial

MESH: Place = ("hydrostatics", "mesh")
LEAK = 0.0005  # share of the volume that cracks between surface patches may leave in doubt
BISECTIONS = 14  # find the lowest opening to a ten-thousandth of the height
RAYS = (32, 16)  # vertical probes along and across the ship
OVERLAP_NOTED = 0.001  # share of the volume
OVERLAP_REFUSED = 0.02
# Even a slender twin hull fills more of the box L × B × T; the plating of a hollow model does not.
LEAST_FULLNESS = 0.06
CRACKS = 0.02  # of the height: free edges further than this below the lowest opening are only seams
EDGE_STATIONS = 61
SIDE = 0.9  # of a section's half-breadth: what lies further out is the side


class MeshHull(ShapeSource):
    """The hull as `trial.origin.triangles` give it. Raises `InputError` if they cannot be the vessel."""

    def __init__(self, trial: Trial) -> None:
        mesh, vessel = trial.hydrostatics.mesh, trial.vessel
        if mesh is None or trial.origin.triangles is None:
            raise InputError([note("shapes.mesh_not_read", MESH)])
        triangles = trial.origin.triangles - [vessel.midships, 0.0, 0.0]
        aft, fore = (vessel.file_x(float(end(trial.origin.triangles[..., X]))) for end in (np.min, np.max))
        self.facets = len(triangles)
        self._notices = (
            *check_placement(triangles, vessel, MESH, mesh.scale),
            assumption("shapes.mesh_is_whole_hull"),
            assumption("shapes.mesh_placed", aft=aft, fore=fore, midships=vessel.file_x(vessel.midships)),
        )
        super().__init__(trial, ImmersedBody(triangles, vessel), _rim(triangles), MESH)
        self._probes = _probe(triangles)

    def closed(self) -> Array:
        """Return the mesh in the trial's axes. If it has no deck, it gets one across its open edge."""
        triangles = self._trial.origin.triangles
        assert triangles is not None
        if not len(self._rim):
            return triangles
        corners, index = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
        starts, ends = index.ravel(), np.roll(index.reshape(-1, 3), -1, axis=1).ravel()
        free = ~np.isin(starts * len(corners) + ends, ends * len(corners) + starts)
        a, b = corners[starts[free]], corners[ends[free]]
        upper = np.minimum(a[:, Z], b[:, Z]) > self.top - CRACKS * np.ptp(corners[:, Z])
        a, b = a[upper], b[upper]
        inner_a, inner_b = a * [1.0, 0.0, 1.0], b * [1.0, 0.0, 1.0]
        return np.concatenate(
            [triangles, np.stack([b, a, inner_a], axis=1), np.stack([b, inner_a, inner_b], axis=1)]
        )

    def deck_edge(self) -> Array:
        """Return the highest point of the side at stations along the mesh. A deckhouse stands further in."""
        triangles = self._trial.origin.triangles
        assert triangles is not None
        a, b = triangles.reshape(-1, 3), np.roll(triangles, -1, axis=1).reshape(-1, 3)
        edge = []
        for x in a[:, X].min() + np.ptp(a[:, X]) * np.linspace(0.001, 0.999, EDGE_STATIONS):
            cut = (a[:, X] <= x) != (b[:, X] <= x)
            points = a[cut] + (b[cut] - a[cut]) * ((x - a[cut, X]) / (b[cut, X] - a[cut, X]))[:, None]
            if len(points):
                side = points[points[:, Y] >= SIDE * points[:, Y].max() - 1e-9]
                edge.append(side[np.argmax(side[:, Z] + side[:, Y] / 4)])
        return np.array(edge)

    def _above_top(self, height: float, top: float) -> Notice:
        return note("shapes.mesh_open", MESH, height=height, top=top)

    def _doubts(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        vessel = self._trial.vessel
        if figures[0] < LEAST_FULLNESS * figures[4] * surface.draught or (
            surface.draught > self.top / 2
            and figures[0] < LEAST_FULLNESS * vessel.L * vessel.B * surface.draught
        ):
            raise InputError([note("shapes.mesh_hollow", MESH, volume=float(figures[0]))])
        bottom, top, layers = self._probes
        wet = np.minimum(top, surface.draught) - np.minimum(bottom, surface.draught)
        once = float(wet @ (layers == 1))
        wrong = float(wet @ np.abs(layers - (layers > 0)))
        if wrong <= OVERLAP_NOTED * once:
            return np.empty((0, len(figures))), self._notices
        found = blunder("shapes.mesh_overlaps", MESH, share=wrong / (once + wrong))
        if wrong > OVERLAP_REFUSED * once:
            raise InputError([found])
        volume, _, _, r, _, _, r_long = figures
        return wrong / once * np.array([[volume, 0, 0, -r, 0, 0, -r_long]]), (*self._notices, found)


def _rim(triangles: Array) -> Array:
    """Return the mesh's outline at the level of its lowest opening, or no points if it is closed."""
    low, high = float(triangles[..., Z].min()), float(triangles[..., Z].max())
    if _holds_water(triangles, 2 * high - low):
        return np.empty((0, 3))
    for _ in range(BISECTIONS):
        level = (low + high) / 2
        low, high = (level, high) if _holds_water(triangles, level) else (low, level)
    wet = facets.wetted(triangles, Water(high)).reshape(-1, 4)
    outline = wet[wet[:, Z] >= low, :3]
    outline[:, Z] = low
    return outline


def _holds_water(triangles: Array, level: float) -> bool:
    """Return whether the surface is closed below `level`: Gauss's theorem then gives one volume on any axis.

    Unlike a count of free edges, this accepts patches that meet without sharing their vertices.
    """
    wet = facets.wetted(triangles, Water(level))
    centres = wet[..., :3].mean(axis=1) - [0.0, 0.0, level]
    volumes = np.sum(centres * facets.area_vectors(wet), axis=0)
    return bool(np.ptp(volumes) <= LEAK * np.abs(volumes).max())


def _probe(triangles: Array) -> Array:
    """Return rows (bottom, top, layers): stretches of vertical rays, and how many bodies each is inside."""
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    # Irrational offsets keep the rays off the edges of a regular mesh.
    xs = low[X] + (high[X] - low[X]) * (np.arange(RAYS[0]) + np.sqrt(0.2)) / RAYS[0]
    ys = low[Y] + (high[Y] - low[Y]) * (np.arange(RAYS[1]) + np.sqrt(0.3)) / RAYS[1]
    triangles = facets.not_vertical(triangles)
    aft, fore = triangles[..., X].min(axis=1), triangles[..., X].max(axis=1)
    stretches = []
    for x in xs:
        near = triangles[(aft < x) & (x < fore)]
        dx, dy = near[..., X] - x, near[..., Y] - ys[:, None, None]
        shares = np.roll(dx, -1, -1) * np.roll(dy, -2, -1) - np.roll(dx, -2, -1) * np.roll(dy, -1, -1)
        ray, hit = np.nonzero((shares > 0).all(axis=2) | (shares < 0).all(axis=2))
        plan = shares[ray, hit].sum(axis=1)
        heights = np.sum(shares[ray, hit] * near[hit, :, Z], axis=1) / plan
        for index in np.unique(ray):
            order = np.flatnonzero(ray == index)[np.argsort(heights[ray == index])]
            tops = np.append(heights[order][1:], high[Z])
            stretches.append([heights[order], tops, np.cumsum(-np.sign(plan[order]))])
    return np.concatenate([np.empty((3, 0)), *stretches], axis=1)
