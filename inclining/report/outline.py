"""The vessel's outline in plan, from the best that the file has. Metres, x forward."""

import numpy as np

from inclining.model.trial import Trial

Side = list[tuple[float, float]]
"""(x, half-breadth), from aft."""

_BOXES = ("pontoon", "crane", "berth")
_BOX = 0.95  # the waterplane coefficient from which a hull is drawn square
_USUAL = 0.85  # the same, where nothing tells it
_TRANSOM = 0.4  # by which a conventional stern is narrower than midships
_POINTS = 41


def outline(trial: Trial, waterplane_area: float | None = None) -> tuple[str, Side]:
    """Return what the outline is ("deck", "lines", "waterline" or "conventional") and one side of it.

    A conventional one has the vessel's length and breadth, and this waterplane area if it is known.
    """
    vessel, offsets = trial.vessel, trial.offsets
    stations, sections = (offsets.stations, offsets.sections) if offsets else ((), ())
    known = {
        "deck": [(row.x, row.breadth / 2) for row in trial.hull.deck],
        "lines": [(row.x, max(*row.half_breadths, row.deck_half_breadth or 0.0)) for row in stations]
        or [(row.x, max(abs(y) for y, _ in row.points)) for row in sections]
        or _of_mesh(trial),
        "waterline": [(row.x, row.breadth / 2) for row in trial.survey.breadths],
    }
    for kind, side in known.items():
        if len(side) > 1 + (kind != "lines") and np.ptp([x for x, _ in side]) > vessel.L / 2:
            apart = 0.0 if kind == "deck" else (trial.hull.twin_spacing or 0.0) / 2
            return kind, sorted(((x, y + apart) for x, y in side), key=lambda point: point[0])
    is_twin = vessel.kind == "catamaran" or trial.hull.twin_spacing
    usual = 1.0 if vessel.kind in _BOXES else _USUAL
    fullness = waterplane_area / (vessel.L * vessel.B) if waterplane_area and not is_twin else usual
    along = np.linspace(-1, 1, _POINTS if fullness < _BOX else 2)
    # With the ends cut by |ξ|ⁿ forward and by that times the transom aft, this n gives the fullness.
    power = max((1 + _TRANSOM) / 2 / (1 - min(fullness, _BOX)) - 1, 1.5)
    cut = np.abs(along) ** power * np.where(along > 0, 1.0, _TRANSOM) * (fullness < _BOX)
    xs, halves = vessel.midships + along * vessel.L / 2, vessel.B / 2 * (1 - cut)
    return "conventional", list(zip(xs.tolist(), halves.tolist(), strict=True))


def _of_mesh(trial: Trial) -> Side:
    """Return the side of the mesh's convex outline."""
    if (triangles := trial.origin.triangles) is None:
        return []
    from scipy.spatial import ConvexHull

    x, y = triangles[..., 0].ravel(), np.abs(triangles[..., 1]).ravel()
    points = np.column_stack([np.append(x, [x.min(), x.max()]), np.append(y, [-1.0, -1.0])])
    corners = points[ConvexHull(points).vertices]
    return [(x, y) for x, y in corners.tolist() if y >= 0]
