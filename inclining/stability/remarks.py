"""What the reader must know about an assessment as a whole."""

from collections.abc import Iterator

from inclining.model.criteria import Criteria
from inclining.model.notice import Notice, assumption, warning
from inclining.model.trial import Trial
from inclining.stability.lightship import usual_density
from inclining.stability.ship import Ship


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
    if ship.geometry and trial.hull.houses:
        yield assumption("spaces.closed_with_houses", names=tuple(each.name for each in trial.hull.houses))
    elif ship.geometry:
        yield assumption(
            "stability.closed_mesh" if trial.hull.watertight_above_deck else "stability.closed_at_deck"
        )
    if ship.geometry and trial.vessel.kind == "catamaran":
        yield warning("criteria.catamaran")
    if len({opening.y > 0 for opening in form.openings if opening.y}) == 1:
        yield assumption("stability.openings_on_one_side", ("hull", "openings"))
