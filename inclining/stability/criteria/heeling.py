"""The moments that heel a ship, as levers at each heel: one function a formula.

Where a datum is lacking the mildest value stands in and the datum is named, so a limit that still fails
has failed. Where the worst value stands in instead, a limit that is still met has been met.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from inclining.model.criteria import Lookup, Moment
from inclining.model.loading import Cargo, CrowdArea, People
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Array
from inclining.stability.criteria.quantities import TermReader, Value
from inclining.stability.criteria.setting import ConditionData, Duty, G, lacking, listed_passengers
from inclining.stability.curves import DISPLACEMENT, DRAUGHT, FINE, FINE_COS, FINE_SIN, Z_G, Curves, column

_UPRIGHT = len(FINE) // 2
_AZIMUTH, _LEAST_AZIMUTH = 0.9, 0.7  # C_T = 0.9/(1 + l/L), and the greater of the rules' two floors


@dataclass(frozen=True, eq=False)
class Heeling:
    """The lever of each curve along FINE, in metres. The values of `working` may be one a curve."""

    lever: Value = 0.0
    working: tuple[Notice, ...] = ()
    missing_data: tuple[Notice, ...] = ()  # taken at its mildest
    unsure: tuple[Notice, ...] = ()  # taken at its worst
    notices: tuple[Notice, ...] = ()
    tables: tuple[Lookup, ...] = ()


def heeling(rule: Moment, curves: Curves, setting: ConditionData) -> Heeling:
    """Return a moment's lever on each curve."""
    reader = TermReader(curves, setting)
    found = _FORMULAS[rule.formula](rule, reader)
    lever = np.broadcast_to(found.lever, (2 * len(curves.rows), len(FINE)))
    mass, upright = curves.figure(DISPLACEMENT), lever[:, _UPRIGHT]
    result = note("criteria.working.lever", moment=upright * G * mass, mass=mass, lever=upright)
    return replace(
        found,
        lever=lever,
        working=(*reader.readings, *found.working, result) if found.working else (),
        missing_data=(*found.missing_data, *reader.missing_data),
        tables=tuple(reader.tables),
    )


def _lever(moment: Value, reader: TermReader) -> Array:
    """Return the lever of a moment in kN·m that does not change with heel."""
    return column(moment / (G * reader.curves.figure(DISPLACEMENT)))


def crowding(rule: Moment, reader: TermReader) -> Heeling:
    """The people at one side.

    Those who stand off the centreline in the condition first leave their places.
    """
    found, setting = _at_one_side(rule, reader), reader.setting
    rows: list[People | Cargo] = [row for row in setting.loading.people if rule.with_crew or not row.is_crew]
    rows += [load for load in setting.loading.loads if setting.is_passengers(load.name)]
    left = -G * sum(row.mass * row.y for row in rows) * reader.curves.side
    if not found.working or np.abs(left).max() < 1e-9:
        return found
    working = (*found.working, note("criteria.working.left_places", moment=left))
    return replace(found, lever=found.lever + _lever(left, reader), working=working)


def _at_one_side(rule: Moment, reader: TermReader) -> Heeling:
    """The crowd's moment about the centreline: in the places listed, or else by the short form."""
    setting, curves, person = reader.setting, reader.curves, rule.person or 0.0
    passengers, service = setting.passengers, setting.service
    if setting.carries_passengers is None:
        return Heeling(missing_data=lacking("aboard" if setting.trial.vessel.kind else "kind"))
    if not passengers:
        return Heeling(missing_data=lacking("passengers") if passengers is None else ())
    is_counted = setting.loading.passengers is not None or listed_passengers(setting.loading)
    notices = () if is_counted else (assumption("criteria.all_aboard", count=int(passengers)),)
    if not service.crowding:
        factor = {"day-trip": rule.day_trip, "cabin": rule.cabin, None: None}[service.voyage]
        if not factor:
            return Heeling(missing_data=lacking("voyage" if rule.day_trip or rule.cabin else "places"))
        arm = setting.outline.greatest_breadth / 2
        moment = G * factor * person * passengers * arm
        figures = {"factor": factor, "person": person, "count": passengers, "arm": arm, "moment": moment}
        return Heeling(
            _lever(moment, reader), (note("criteria.working.short_form", **figures),), (), (), notices
        )
    crew = setting.crew if rule.with_crew else 0.0
    people, density = passengers + (crew or 0), float(np.max(reader.product([rule.per_square_metre or 0.0])))
    missing_data = lacking("crew") if crew is None else ()
    counts, arms = zip(*(_gathered(setting, people, density, side) for side in (1, -1)), strict=True)
    if min(counts) < people - 0.5:
        missing_data += (note("criteria.lacks.more_places", room=int(min(counts)), count=int(people)),)
    arms_by_curve = np.repeat(arms, len(curves.rows), axis=0)
    upright = arms_by_curve[:, _UPRIGHT]
    figures_by_curve = {"count": np.repeat(counts, len(curves.rows)), "arms": upright}
    working = note("criteria.working.places", person=person, moment=G * person * upright, **figures_by_curve)
    lever = person * arms_by_curve / column(curves.figure(DISPLACEMENT))
    return Heeling(lever, (working,), missing_data, (), notices)


def places_at(duty: Duty, side: int) -> list[CrowdArea]:
    """Return the places of one side and of the centreline. Those listed on one side only stand for both."""
    listed = duty.service.crowding
    own = any(side * place.y > 0 for place in listed)
    return [place for place in listed if side * place.y >= 0 or not own]


def room_of(place: CrowdArea, density: float) -> float:
    """Return how many a place holds, at so many to the square metre."""
    return density * (place.area or 0) + (place.seats or 0)


def _gathered(setting: ConditionData, people: float, density: float, side: int) -> tuple[float, Array]:
    """Return how many find room, and Σ n·(y + rise·sin θ) for the worst placing at each heel."""
    places = places_at(setting, side)
    room = np.array([room_of(place, density) for place in places])
    arms = np.array([abs(place.y) + place.rise * FINE_SIN for place in places])
    order = np.argsort(-arms, axis=0)
    taken = np.diff(np.minimum(np.cumsum(room[order], axis=0), people), axis=0, prepend=0.0)
    return min(float(room.sum()), people), np.sum(taken * np.take_along_axis(arms, order, axis=0), axis=0)


def wind(rule: Moment, reader: TermReader) -> Heeling:
    """M = 0.001·p·S·z kN·m, with z from the windage's centre down to where the water resists."""
    setting, draught = reader.setting, reader.curves.figure(DRAUGHT)
    sail, pressure, factor = (
        setting.windage,
        reader.product([rule.pressure or 0.0]),
        reader.product(rule.factor),
    )
    if rule.above_base is not None:
        resisted = reader.product([rule.above_base]) * draught
    elif rule.below_water:
        resisted = (1 - reader.product(rule.below_water)) * draught
    else:
        resisted = setting.outline.underwater.z + 0 * draught
    arm = sail.z - resisted
    if rule.height_factor:
        parts = setting.windage_parts
        zones = [reader.table(rule.height_factor, part.z - setting.outline.draught) for part in parts]
        raised = sum(zone * part.area * (part.z - resisted) for zone, part in zip(zones, parts, strict=True))
        factor = factor * raised / (sail.area * arm)
        del reader.readings[len(reader.readings) - len(parts) :]  # the factor shows their mean
    moment = np.abs(0.001 * factor * pressure * sail.area * arm)
    figures = {"pressure": pressure, "area": sail.area, "z": sail.z, "resisted": resisted, "moment": moment}
    working = note("criteria.working.wind", factor=factor, **figures)
    return Heeling(_lever(moment, reader), (working,), setting.windage_missing)


def turning(rule: Moment, reader: TermReader) -> Heeling:
    """M = c·v²·D·(z_g − a·T)/L kN·m. The trials' moment replaces it only where the rule asks for trials."""
    setting, curves = reader.setting, reader.curves
    service, particulars = setting.service, setting.particulars
    measured = G * (service.turning_moment or 0.0)
    by_trials = Heeling(_lever(measured, reader), (note("criteria.working.by_trials", moment=measured),))
    if not setting.moving:
        return by_trials if measured else Heeling()
    is_small = (rule.trials_below or 0.0) > setting.trial.vessel.L
    if is_small or (rule.trials_for_waterjets and particulars.propulsor == "waterjet"):
        if not measured:
            return Heeling(missing_data=lacking("turning_moment"))
        return replace(by_trials, notices=(assumption("criteria.moment_by_trials"),))
    speeds = (service.top_speed, particulars.speed)
    speed = max(filter(None, speeds), default=None) if rule.at_top_speed else speeds[1] or speeds[0]
    if speed is None:
        return replace(by_trials, missing_data=lacking("speed"))
    notices = [assumption("criteria.greater_moment")] if measured else []
    if rule.at_top_speed and not service.top_speed:
        notices.append(assumption("criteria.speed_is_top", speed=speed))
    mass, z_g, draught = map(curves.figure, (DISPLACEMENT, Z_G, DRAUGHT))
    factor = reader.product([*rule.factor, *["block"] * rule.with_block])
    resisted = reader.product([0.5 if rule.above_base is None else rule.above_base]) * draught
    weight, length = mass * (G if rule.weight_in_kn else 1.0), setting.outline.waterline_length
    velocity = rule.speed_share * speed / 3.6
    moment = factor * velocity**2 * weight * np.abs(z_g - resisted) / length
    figures = {"factor": factor, "speed": velocity, "weight": weight, "z_g": z_g, "resisted": resisted}
    working = (note("criteria.working.turning", length=length, moment=moment, **figures),)
    return Heeling(
        _lever(np.maximum(moment, measured), reader),
        working + (by_trials.working if measured else ()),
        setting.draught_missing,
        notices=tuple(notices),
    )


def towline(rule: Moment, reader: TermReader) -> Heeling:
    """M = P·C_T·(z·cos θ − y·sin θ), z above the propeller's axis (Maritime Register, part IV, 3.7.4.1)."""
    towing, curves = reader.setting.service.towing, reader.curves
    if towing is None:
        return Heeling(missing_data=lacking("towing"))
    unsure = () if towing.propeller_z is not None else lacking("propeller_z")
    share: Value = reader.product(rule.factor)
    if towing.drive != "shaft":
        share = max(
            _AZIMUTH / (1 + (towing.drive_distance or 0.0) / reader.setting.trial.vessel.L), _LEAST_AZIMUTH
        )
        unsure += lacking("drive") if towing.drive is None or towing.drive_distance is None else ()
    height = towing.z - (towing.propeller_z or 0.0)
    arm = height * FINE_COS - column(curves.side * towing.y) * FINE_SIN
    moment = towing.pull * share * height
    working = note("criteria.working.towline", pull=towing.pull, share=share, height=height, moment=moment)
    return Heeling(_lever(towing.pull * share, reader) * arm, (working,), unsure=unsure)


def jerk(rule: Moment, reader: TermReader) -> Heeling:
    """M = C1·C2·ρ·V²·A·(z·cos θ − y·sin θ + C3·T)/2 (Maritime Register, part IV, 3.7.4.2).

    The Register prints C2 ≤ 1, and its z is that of 3.7.4.1, from the propeller's axis. The IS Code has
    C2 ≥ 1, and z from the waterline. At each heel the greater of the two readings is taken.
    """
    setting, curves = reader.setting, reader.curves
    towing, vessel, draught = setting.service.towing, setting.trial.vessel, column(curves.figure(DRAUGHT))
    if towing is None:
        return Heeling(missing_data=lacking("towing"))
    c1 = float(np.clip(2.8 * ((towing.x - vessel.midships) / vessel.L + 0.5 - 0.1), 0.1, 1.0))
    deck_angle = np.degrees(np.arctan(2 * np.maximum(setting.outline.depth - draught, 1e-3) / vessel.B))
    heel = np.maximum(FINE, 0.0) / deck_angle
    c2, c3 = heel / 3 + 0.5, np.clip(0.26 * heel + 0.30, 0.50, 0.83)
    rest = c3 * draught - column(curves.side * towing.y) * FINE_SIN
    by_code = np.maximum(c2, 1.0) * ((towing.z - draught) * FINE_COS + rest)
    by_register = np.minimum(c2, 1.0) * ((towing.z - (towing.propeller_z or 0.0)) * FINE_COS + rest)
    arm, area = np.maximum(by_code, by_register), setting.outline.underwater.area
    force = c1 * setting.density * (rule.drift or 0.0) ** 2 * area / 2
    figures = {
        "c1": c1,
        "density": setting.density,
        "drift": rule.drift,
        "area": area,
        "arm": arm[:, _UPRIGHT],
    }
    return Heeling(
        _lever(force, reader) * arm,
        (note("criteria.working.jerk", moment=force * arm[:, _UPRIGHT], **figures),),
        setting.draught_missing,
        () if towing.propeller_z is not None else lacking("propeller_z"),
        (assumption("criteria.jerk_reading"),),
    )


def given(rule: Moment, reader: TermReader) -> Heeling:
    """M is the product of the factors, in kN·m: constant, or times cos θ."""
    moment = reader.product(rule.factor)
    lever = _lever(moment, reader) * (FINE_COS if rule.by_cosine else 1.0)
    return Heeling(lever, (note("criteria.working.given", moment=moment),))


_FORMULAS: Mapping[str, Callable[[Moment, TermReader], Heeling]] = {
    formula.__name__: formula for formula in (crowding, wind, turning, towline, jerk, given)
}
