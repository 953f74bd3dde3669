"""What the reader must know about an assessment as a whole."""

from collections.abc import Iterator

from inclining.model.criteria import Criteria
from inclining.model.notice import Notice, assumption, warning
from inclining.model.trial import Trial
from inclining.stability.lightship import usual_density
from inclining.stability.ship import Geometry, Ship

_HIGHER = 0.05  # of B: more than camber, or than a depth measured a little elsewhere


def remarks(ship: Ship, trial: Trial, criteria: Criteria) -> Iterator[Notice]:
    """Yield the file's notices, the trial's warnings, and what was assumed of the lightship and the hull."""
    light, form = ship.light, trial.hull
    # The ship may have been prepared from an earlier draft of the file, whose own notices are stale.
    found = light.result.warnings if light.result else ()
    found = tuple(notice for notice in found if notice not in ship.trial.origin.notices)
    said: list[Notice] = []
    for notice in (*trial.origin.notices, *found, *light.notices, *ship.notices):
        if notice not in said:
            said.append(notice)
    yield from said
    if not (trial.conditions and trial.conditions.water_density) and any(
        loading.water_density is None for loading in trial.loading
    ):
        yield assumption("stability.density", density=usual_density(trial))
    if criteria.least_length and criteria.least_length > trial.vessel.L:
        yield warning("criteria.too_short", length=trial.vessel.L, least=criteria.least_length)
    if ship.geometry:
        yield from _watertight(ship.geometry, trial, ship.source.id == "shape.mesh")
    if ship.geometry and trial.vessel.kind == "catamaran":
        yield warning("criteria.catamaran")
    if len({opening.y > 0 for opening in form.openings if opening.y}) == 1:
        yield assumption("stability.openings_on_one_side", ("hull", "openings"))
    for index, loading in enumerate(trial.loading):
        for row, tank in enumerate(loading.tanks):
            if tank.mass and tank.free_surface_moment is None and tank.length is None:
                yield assumption(
                    "stability.no_free_surface", ("loading", index, "tanks", row), name=tank.name
                )


def _watertight(geometry: Geometry, trial: Trial, mesh: bool) -> Iterator[Notice]:
    """Say what gives buoyancy. A bulwark or a deckhouse taken for the hull overstates the levers."""
    edge, depth, room = geometry.best.deck_edge, trial.vessel.depth, _HIGHER * trial.vessel.B
    top, highest = float(edge[abs(edge[:, 0]).argmin(), 2]), float(geometry.best.body.high[2])
    if mesh and highest > edge[:, 2].max() + room:
        yield warning("stability.mesh_above_deck", top=highest)
    else:
        yield assumption("stability.closed_mesh" if mesh else "stability.closed_at_deck")
    if depth and top > depth + room:
        yield warning("stability.deck_above_depth", top=top, depth=depth)
