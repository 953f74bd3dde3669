"""Whether the loading conditions, and what the criteria draw on, could be the vessel's.

No load is refused for its mass: that she would sink under it is a result.
"""

import math
from collections.abc import Iterator

from inclining.model.loading import Loading, Stowed
from inclining.model.notice import Notice, Place, note, warning
from inclining.model.trial import Trial
from inclining.readers.sanity.loads import FARTHEST_SIDE, free_surface_faults, position_faults
from inclining.readers.sanity.scale import VesselSize, too_large
from inclining.readers.tables.totals import LoadRow, sums_of_others

_LIGHTEST_PERSON = 0.05  # t, on average


def loading_faults(trial: Trial, scale: VesselSize) -> Iterator[Notice]:
    """Yield the faults and doubts of the conditions, the places of crowding, openings and windage."""
    capacity = scale.box(scale.breadth if math.isnan(scale.depth) else scale.depth)
    permitted = trial.particulars.passengers if trial.particulars else None
    names = [loading.name for loading in trial.loading]
    for index, loading in enumerate(trial.loading):
        place = ("loading", index)
        if loading.name and loading.name in names[:index]:
            yield note("stability.same_name", (*place, "name"), name=loading.name)
        yield from _rows(loading.loads, (*place, "loads"), scale, capacity)
        yield from _rows(loading.tanks, (*place, "tanks"), scale, capacity)
        for row, tank in enumerate(loading.tanks):
            if tank.mass:  # an empty tank may carry the surface that the rules ask for
                yield from free_surface_faults(tank, (*place, "tanks", row), scale, capacity / 2)
        yield from _passengers(loading, permitted, place)
    for index, area in enumerate(trial.service.crowding if trial.service else ()):
        at = ("service", "crowding", index)
        if area.area is None and area.seats is None:
            yield note("stability.empty_place", at, name=area.name)
        if area.y == 0:
            yield note("stability.place_on_centreline", (*at, "y"), name=area.name)
        yield from too_large(area.y, FARTHEST_SIDE * scale.breadth, (*at, "y"))
        yield from too_large(area.rise, scale.height, (*at, "rise"))
    for index, opening in enumerate(trial.hull.openings):
        point = Stowed.model_construct(mass=0.0, **dict(opening))
        yield from position_faults(point, "", ("hull", "openings", index), scale)
    for index, part in enumerate(trial.hull.windage):
        yield from too_large(part.z, max(scale.length, scale.height), ("hull", "windage", index, "z"))
        if part.z < scale.depth:
            yield warning(
                "stability.windage_low", ("hull", "windage", index, "z"), name=part.name, value=part.z
            )


def _rows(rows: tuple[Stowed, ...], place: Place, scale: VesselSize, capacity: float) -> Iterator[Notice]:
    first: dict[Stowed, int] = {}
    for index, load in enumerate(rows):
        if load.mass > capacity:
            values = {"name": load.name, "value": load.mass, "fixed": load.mass / 1000}
            yield warning("stability.too_heavy", (*place, index, "mass"), **values)
        if load.mass and first.setdefault(load, index) < index:
            yield warning("stability.listed_twice", (*place, index), name=load.name)
        yield from position_faults(load, "", (*place, index), scale)
    for index, count in sums_of_others([LoadRow(load.mass, (load.x, load.y, load.z)) for load in rows]):
        name, mass = rows[index].name, rows[index].mass
        yield warning("sanity.sum_of_rows", (*place, index, "mass"), name=name, mass=mass, count=count)


def _passengers(loading: Loading, permitted: float | None, place: Place) -> Iterator[Notice]:
    """The number aboard gives only the moment from crowding: it is easy to think that it adds their mass."""
    aboard, at = loading.passengers, (*place, "passengers")
    if aboard and permitted and aboard > permitted:
        yield warning("stability.too_many_passengers", at, count=int(aboard), most=int(permitted))
    count, loads = permitted if aboard is None else aboard, math.fsum(load.mass for load in loading.loads)
    if count and loads < _LIGHTEST_PERSON * count:
        yield warning("stability.passengers_unweighed", at, count=int(count), mass=0.075 * count, loads=loads)
