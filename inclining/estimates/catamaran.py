"""Masses of fast aluminium car and passenger catamarans, after Bui and Bondarenko.

The paper sets out two methods, Grubisic's and Karayannis's. Metres, tonnes, kW and km/h; `length` is
that of the waterline. docs/method/estimates.md gives the reference and the doubtful points.
"""

from dataclasses import replace

from inclining.estimates.result import EstimatedItem, Known, MethodEstimate, Range
from inclining.estimates.working import (
    RefusedError,
    as_total,
    combine,
    heavier_than_loaded,
    outside,
    stated,
    total,
    values_of,
    work,
)
from inclining.model.notice import Notice, assumption, note, warning

# The paper states no range. These are the spans of its nine ships.
LIGHTSHIP = Range("lightship", 196, 1418, "t")
DISPLACEMENT = Range("displacement", 250, 2218, "t")

MARGIN = 0.025  # of the full displacement
PASSENGER_MASS = 0.105
CAR_MASS = 1.75
CREW_MASS = 0.125
SEA_WATER = 1.025  # t/m³; the nine ships are sea ferries

PLATE_FACTORS = (1.0, 0.73, 0.71, 0.67, 0.81)  # table 1: bottom, sides, deck, bulkheads, cross-structure
OUTFIT_UNIT_MASSES = {"outfit_unit_mass": 0.06, "accommodation_unit_mass": 0.02}  # mid-range of the paper's

BRANCH_NUMERAL = 3025  # where Karayannis's two hull formulas meet
AUXILIARIES = 0.55  # the rest of the plant: the paper multiplies the three main parts by 1.55

_DEADWEIGHT_PARTS = ("cars", "crew", "cruising_range", "fuel_consumption", "fresh_water", "provisions")

KG = 1e-3
GRAM = 1e-6


def structure(
    length: float,
    length_overall: float,
    depth: float,
    draught: float,
    demihull_breadth: float,
    demihull_volume: float,
    hull_spacing: float,
    cross_structure_height: float,
    midship_coefficient: float,
    bulkheads: float,
) -> float:
    """Return Grubisic's hull structure: a mass per square metre times the reduced area of plating.

    The paper leaves B_X and C_X undefined; they are taken as one hull's breadth and midship coefficient.
    """
    tunnel = hull_spacing - 1.4 * demihull_breadth
    if tunnel <= 0:
        raise RefusedError("estimate.hulls_too_close", spacing=hull_spacing, limit=1.4 * demihull_breadth)
    edge = demihull_volume ** (1 / 3)
    areas = (
        2 * edge * (3.51 * edge + 0.568 * length),
        2.1 * (length_overall + length) * (depth - draught),
        2.3 * length_overall * demihull_breadth,
        1.3 * bulkheads * midship_coefficient * demihull_breadth * depth,
        0.92 * length * tunnel * (1.96 + cross_structure_height),
    )
    for_draught = 1.15 * (draught / depth) ** 0.25
    for_volume = 0.7 + 2.37 * (1.26 + length) * demihull_volume / length**3
    area = for_draught * for_volume * sum(c * s for c, s in zip(PLATE_FACTORS, areas, strict=True))
    cubic_number = length * (2 * demihull_breadth * depth + hull_spacing * cross_structure_height)
    return float(4.2 * cubic_number**0.3 * area * KG)


def superstructure(superstructure_volume: float, superstructure_unit_mass: float) -> float:
    return superstructure_unit_mass * superstructure_volume


def coating(length_overall: float, breadth: float, depth: float, coating_unit_mass: float) -> float:
    return coating_unit_mass * _surface_module(length_overall, breadth, depth)


def non_metal(length_overall: float, breadth: float, depth: float, non_metal_unit_mass: float) -> float:
    return non_metal_unit_mass * _surface_module(length_overall, breadth, depth)


def grubisic_outfit(
    length_overall: float,
    breadth: float,
    depth: float,
    superstructure_volume: float,
    outfit_unit_mass: float,
    accommodation_unit_mass: float,
) -> float:
    """Return gear, systems, electrics and spares, by the refined formula that counts the superstructure."""
    hull = outfit_unit_mass * _surface_module(length_overall, breadth, depth)
    return hull + accommodation_unit_mass * superstructure_volume


def grubisic_machinery(power: float, engines: float, engine_kind: str) -> float:
    """Return the whole plant, summed over engines of equal power."""
    each = power / engines
    if engine_kind == "gas-turbine":
        return float(engines * 0.1516 * each**1.0939 * KG)
    slope, offset = 5.7901, 1141
    if slope * each <= offset:
        raise RefusedError("estimate.turns_negative", module="N", value=each, zero=offset / slope)
    return engines * (slope * each - offset) * KG


def hull_numeral(
    length_overall: float, breadth: float, depth: float, draught: float, demihull_breadth: float
) -> float:
    """Return Karayannis's numeral E_c, m²."""
    girth = 2 * (demihull_breadth + draught) + 0.85 * (depth - draught)
    return length_overall * (girth + 1.6 * (breadth - 2 * demihull_breadth))


def karayannis_hull(numeral: float) -> float:
    """Return the hull with its superstructure. The paper prints the two conditions the other way round.

    As printed, a small hull would weigh more for each square metre than a large one.
    """
    small, large = _hull_branches(numeral)
    return small if numeral <= BRANCH_NUMERAL else large


def diesels(power: float, engine_rpm: float) -> float:
    """Return the diesels from their total power, in tonnes although the paper prints kg."""
    return float(6.82 * (power / engine_rpm) ** 0.85)


def gas_turbines(power: float) -> float:
    return 3 + 0.00056 * power


def gearboxes(power: float) -> float:
    return float(0.00348 * power**0.75)


def propulsors(power: float) -> float:
    return float(0.00018 * power**1.18)


def karayannis_outfit(length_overall: float, breadth: float) -> float:
    return 0.03 * length_overall * breadth


def payload(passengers: float, cars: float) -> float:
    return PASSENGER_MASS * passengers + CAR_MASS * cars


def fuel(
    cruising_range: float, speed: float, power: float, fuel_consumption: float, fuel_reserve_factor: float
) -> float:
    """Return the fuel, from a consumption in g/(kW·h). Kilometres over km/h are the paper's hours."""
    return cruising_range / speed * power * fuel_consumption * GRAM * fuel_reserve_factor


def methods(known: Known) -> tuple[MethodEstimate, ...]:
    """Return the two methods and the deadweight that they share."""
    load = _deadweight(known)
    return _grubisic(known, load["deadweight"]), _karayannis(known, load["deadweight"]), load


def _deadweight(known: Known) -> MethodEstimate:
    notices: tuple[Notice, ...] = ()
    if "deadweight" in known:
        items: tuple[EstimatedItem, ...] = (as_total(stated("deadweight", known)),)
        if any(name in known for name in _DEADWEIGHT_PARTS):
            notices = (warning("estimate.deadweight_parts_unused", value=known["deadweight"]),)
    else:
        parts = (
            work("payload", payload, known),
            work("fuel", fuel, known),
            work("crew", lambda crew: CREW_MASS * crew, known),
            stated("fresh_water", known),
            stated("provisions", known),
        )
        items = (*parts, total("deadweight", *parts))
    return MethodEstimate("deadweight", "bui", items, (), note("estimate.error.not_stated"), notices)


def _grubisic(given: Known, deadweight: EstimatedItem) -> MethodEstimate:
    assumed = {**_common_assumptions(given), **OUTFIT_UNIT_MASSES}
    if "displacement" in given:
        assumed["demihull_volume"] = float(given["displacement"]) / (2 * SEA_WATER)
    known = {**assumed, **given}
    parts = (
        work("structure", structure, known),
        work("superstructure", superstructure, known),
        work("coating", coating, known),
        work("non_metal", non_metal, known),
    )
    outfit, machinery = work("outfit", grubisic_outfit, known), work("machinery", grubisic_machinery, known)
    users = {"length_overall": (*parts, outfit), "engine_kind": (machinery,), "demihull_volume": parts[:1]}
    notices = _assumptions(given, assumed, users | dict.fromkeys(OUTFIT_UNIT_MASSES, (outfit,)))
    if machinery.value is not None and known["engine_kind"] == "gas-turbine":
        notices += (warning("estimate.gas_turbine_plant_too_light"),)
    groups = (total("hull", *parts), as_total(machinery), as_total(outfit))
    return _method("grubisic", (*parts, *groups), given, deadweight, notices)


def _karayannis(given: Known, deadweight: EstimatedItem) -> MethodEstimate:
    assumed = _common_assumptions(given)
    known = {**assumed, **given}
    numeral = work("hull_numeral", hull_numeral, known)
    hull = combine("hull", karayannis_hull, numeral)
    plant = (
        work("engines", gas_turbines if known["engine_kind"] == "gas-turbine" else diesels, known),
        work("gearboxes", gearboxes, known),
        work("propulsors", propulsors, known),
    )
    rest = combine("auxiliaries", lambda *masses: AUXILIARIES * sum(masses), *plant)
    outfit = work("outfit", karayannis_outfit, known)
    notices = _assumptions(given, assumed, {"length_overall": (hull, outfit), "engine_kind": plant[:1]})
    if numeral.value is not None:
        # The branches cross, so the printed conditions always pick the heavier one.
        printed = max(_hull_branches(numeral.value))
        notices += (assumption("estimate.hull_branches_exchanged", numeral=numeral.value, printed=printed),)
    items = (as_total(hull), *plant, rest, total("machinery", *plant, rest), as_total(outfit))
    return _method("karayannis", items, given, deadweight, notices)


def _method(
    name: str,
    items: tuple[EstimatedItem, ...],
    known: Known,
    deadweight: EstimatedItem,
    notices: tuple[Notice, ...],
) -> MethodEstimate:
    """Close a method: its totals make the lightship with the margin, and the displacement with the load."""
    groups = [item for item in items if item.is_total]
    if deadweight.value is None:
        deadweight = EstimatedItem("deadweight", needs=("deadweight",))
    if deadweight.value is None and "displacement" in known:
        margin = combine("margin", lambda full: MARGIN * full, stated("displacement", known))
    else:  # the margin is a share of a sum that includes it
        margin = combine("margin", lambda *masses: sum(masses) * MARGIN / (1 - MARGIN), *groups, deadweight)
    lightship = total("lightship", *groups, margin)
    load = replace(deadweight, is_total=False)
    closing = (margin, lightship, load, total("displacement", lightship, load))
    ranges = (LIGHTSHIP, DISPLACEMENT)
    notices = (assumption("estimate.aluminium_ferry_assumed"), *notices)
    notices += outside(ranges, {**known, **values_of(closing)}) + heavier_than_loaded(lightship, known)
    return MethodEstimate(name, "bui", items + closing, ranges, note(f"estimate.error.{name}"), notices)


def _common_assumptions(given: Known) -> dict[str, float | str]:
    assumed: dict[str, float | str] = {"engine_kind": "diesel"}
    if "length" in given:
        assumed["length_overall"] = given["length"]
    return assumed


def _assumptions(
    given: Known, assumed: Known, users: dict[str, tuple[EstimatedItem, ...]]
) -> tuple[Notice, ...]:
    """Declare each assumed particular that one of the items using it has put to use."""
    return tuple(
        assumption(f"estimate.{name}_assumed", value=assumed[name])
        for name, items in users.items()
        if name in assumed and name not in given and values_of(items)
    )


def _hull_branches(numeral: float) -> tuple[float, float]:
    return 0.00064 * numeral**1.7, 0.39 * numeral**0.9


def _surface_module(length_overall: float, breadth: float, depth: float) -> float:
    return float((length_overall * breadth * depth) ** (2 / 3))
