"""Whether the loading conditions, and what the criteria draw on, could be the vessel's.

No load is refused for its mass: that she would sink under it is a result.
"""

import math
from collections.abc import Iterator

from inclining.model.hull import Opening
from inclining.model.loading import PERSON, BallastPlace, Loading, People, Service, Stowed, Towing
from inclining.model.notice import Notice, Place, note, warning
from inclining.model.trial import Trial
from inclining.readers.sanity.cross_curves import cross_curve_faults
from inclining.readers.sanity.loads import FARTHEST_SIDE, free_surface_faults, position_faults
from inclining.readers.sanity.scale import VesselSize, too_large
from inclining.readers.tables.totals import LoadRow, sums_of_others

MOST_CONDITIONS = 200
_LIGHTEST_PERSON = 0.05  # t, on average
_LONGEST_BOOM = 3.0  # of B, for a load that hangs outboard of a ship shorter than that


def loading_faults(trial: Trial, scale: VesselSize) -> Iterator[Notice]:
    """Yield the faults and warnings of the conditions, the places of crowding, openings and windage."""
    capacity = scale.box(scale.breadth if math.isnan(scale.depth) else scale.depth)
    permitted = trial.particulars.passengers if trial.particulars else None
    if len(trial.loading) > MOST_CONDITIONS:
        yield note(
            "stability.too_many_conditions", ("loading",), count=len(trial.loading), most=MOST_CONDITIONS
        )
        return
    counts_people = any(not row.is_crew for loading in trial.loading for row in loading.people)
    names = [loading.name for loading in trial.loading]
    for index, loading in enumerate(trial.loading):
        place = ("loading", index)
        if loading.name and loading.name in names[:index]:
            yield note("stability.same_name", (*place, "name"), name=loading.name)
        yield from _rows(loading.loads, (*place, "loads"), scale, capacity)
        yield from _rows(loading.tanks, (*place, "tanks"), scale, capacity)
        yield from _rows(loading.hook, (*place, "hook"), scale, capacity)
        for row, tank in enumerate(loading.tanks):
            found = free_surface_faults(tank, (*place, "tanks", row), scale, capacity / 2)
            # An empty tank may carry the surface that the rules ask for.
            yield from (each for each in found if tank.mass or each.id != "surface_large")
        for row, people in enumerate(loading.people):
            yield from _placed(people, (*place, "people", row), scale)
        for row, each in enumerate(loading.moments):
            most = capacity * scale.breadth
            yield from too_large(each.moment, most, (*place, "moments", row, "moment"), "moment")
        yield from _passengers(loading, permitted, counts_people, place)
    for index, area in enumerate(trial.service.crowding if trial.service else ()):
        at = ("service", "crowding", index)
        if area.area is None and area.seats is None:
            yield note("stability.empty_place", at, name=area.name)
        yield from too_large(area.y, FARTHEST_SIDE * scale.breadth, (*at, "y"))
        yield from too_large(area.rise, scale.height, (*at, "rise"))
    yield from cross_curve_faults(trial.hydrostatics, scale)
    if trial.service:
        yield from _service(trial.service, scale)
    for index, opening in enumerate(trial.hull.openings):
        yield from _placed(opening, ("hull", "openings", index), scale)
    for index, part in enumerate(trial.hull.windage):
        yield from too_large(part.z, max(scale.length, scale.height), ("hull", "windage", index, "z"))
        if part.z < scale.depth:
            yield warning(
                "stability.windage_low", ("hull", "windage", index, "z"), name=part.name, value=part.z
            )


def _placed(
    row: People | Opening | Towing | BallastPlace, place: Place, scale: VesselSize
) -> Iterator[Notice]:
    point = Stowed.model_construct(
        name=str(getattr(row, "name", place[-1])), mass=0.0, x=row.x, y=row.y, z=row.z
    )
    yield from position_faults(point, "", place, scale)


def _service(service: Service, scale: VesselSize) -> Iterator[Notice]:
    if service.crowding and not any(area.y for area in service.crowding):
        yield note(
            "stability.place_on_centreline", ("service", "crowding", 0, "y"), name=service.crowding[0].name
        )
    if ballast := service.ballast:
        yield from _placed(ballast, ("service", "ballast"), scale)
    if towing := service.towing:
        yield from _placed(towing, ("service", "towing"), scale)
        if towing.z < scale.depth / 2 or towing.z <= (towing.propeller_z or 0.0):
            yield note("stability.towing_low", ("service", "towing", "z"), value=towing.z)
    if icing := service.icing:
        yield from too_large(icing.deck_z, max(scale.length, scale.height), ("service", "icing", "deck_z"))
        if icing.deck_z and icing.deck_z < scale.depth:
            place = ("service", "icing", "deck_z")
            yield warning("stability.windage_low", place, name=note("stability.ice.deck"), value=icing.deck_z)


def _rows(rows: tuple[Stowed, ...], place: Place, scale: VesselSize, capacity: float) -> Iterator[Notice]:
    seen: set[Stowed] = set()
    reach, kind = max(scale.length, _LONGEST_BOOM * scale.breadth), place[-1]
    for index, load in enumerate(rows):
        here = (*place, index)
        if load.mass > capacity:
            values = {"name": load.name, "value": load.mass, "fixed": load.mass / 1000}
            yield warning("stability.too_heavy", (*here, "mass"), **values)
        if load.mass and load in seen:
            yield warning("stability.listed_twice", here, name=load.name)
        seen.add(load)
        if kind == "hook":  # it may hang anywhere within a boom's reach
            yield from too_large(load.x - scale.midships, scale.length / 2 + reach, (*here, "x"))
            yield from too_large(load.y, reach, (*here, "y"))
            yield from too_large(load.z, 2 * reach, (*here, "z"))
            if load.z < scale.depth:
                yield warning("stability.hook_low", (*here, "z"), name=load.name, value=load.z)
        elif kind == "loads" and FARTHEST_SIDE * scale.breadth < abs(load.y) <= reach:
            yield warning("stability.outboard", (*here, "y"), name=load.name, value=load.y)
            yield from position_faults(load.model_copy(update={"y": 0.0}), "", here, scale)
        else:
            yield from position_faults(load, "", here, scale)
    for index, count in sums_of_others([LoadRow(load.mass, (load.x, load.y, load.z)) for load in rows]):
        name, mass = rows[index].name, rows[index].mass
        yield warning("sanity.sum_of_rows", (*place, index, "mass"), name=name, mass=mass, count=count)


def _passengers(
    loading: Loading, permitted: float | None, counts_people: bool, place: Place
) -> Iterator[Notice]:
    aboard = max(loading.passengers or 0, sum(row.count for row in loading.people if not row.is_crew))
    if permitted and aboard > permitted:
        at = (*place, "passengers" if loading.passengers else "people")
        yield warning("stability.too_many_passengers", at, count=int(aboard), most=int(permitted))
    count = permitted if loading.passengers is None else loading.passengers
    loads = math.fsum(load.mass for load in loading.loads)
    # The number alone gives only the moment from crowding: it is easy to think that it adds their mass.
    if count and not counts_people and loads < _LIGHTEST_PERSON * count:
        values = {"count": int(count), "mass": PERSON * count, "loads": loads}
        yield warning("stability.passengers_unweighed", (*place, "passengers"), **values)
