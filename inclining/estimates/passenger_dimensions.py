"""Main dimensions and power of small river passenger ships, after Kupaltseva.

Metres, tonnes, kW and km/h. Table and equation numbers are the paper's; docs/method/estimates.md gives the
reference and the doubtful points.
"""

from dataclasses import replace
from functools import partial

from inclining.estimates.result import EstimatedItem, Known, MethodEstimate, Range
from inclining.estimates.working import RefusedError, as_total, combine, outside, stated, values_of, work
from inclining.model.notice import Notice, note, warning

PASSENGERS = Range("passengers", 40, 300, "")
LENGTH = Range("length", 10, 50, "m")
BREADTH = Range("breadth", 4, 6, "m")
POWER = Range("power", 37, 331, "kW")  # 50 to 450 hp
SPEED = Range("speed", 13, 24, "km_h")

KM_H_PER_M_S = 3.6

# Table 1: (a, b, R²) of y = a·n + b. The columns after type III's breadth only repeat the two before them.
_BY_PASSENGERS = {
    ("I", "length"): (0.092, 17.6, 0.9),
    ("I", "breadth"): (0.009, 3.7, 0.86),
    ("I", "depth"): (0.7e-3, 2.7, 0.88),
    ("II", "length"): (0.11, 8.3, 0.9),
    ("II", "breadth"): (0.007, 3.5, 0.9),
    ("II", "depth"): (0.003, 0.99, 0.63),
    ("III", "length"): (0.086, 16.4, 0.7),
    ("III", "breadth"): (0.019, 3.02, 0.64),
}
# Table 2: the same for the loaded draught.
_DRAUGHT = {
    ("O", "propeller"): (2.6e-3, 1.01, 0.96),
    ("R", "propeller"): (7.5e-3, 0.4, 0.92),
    ("L", "propeller"): (7.5e-3, 0.4, 0.92),
    ("R", "waterjet"): (2.3e-3, 0.5, 0.5),
    ("L", "waterjet"): (2.3e-3, 0.5, 0.5),
}
# Table 3: (a, b, R²) of y = a·Dᵇ.
_BY_DISPLACEMENT = {
    "length": (4.97, 0.405, 0.91),
    "breadth": (1.9, 0.23, 0.88),
    "depth": (0.39, 0.35, 0.77),
    "draught": (0.14, 0.44, 0.81),
}


def dimension_by_passengers(dimension: str, passengers: float, architectural_type: str) -> float:
    """Return the length, breadth or depth: table 1."""
    if (architectural_type, dimension) not in _BY_PASSENGERS:
        raise RefusedError("estimate.table_garbled", type=architectural_type)
    a, b, _ = _BY_PASSENGERS[architectural_type, dimension]
    return a * passengers + b


def draught_by_passengers(passengers: float, river_class: str, propulsor: str) -> float:
    """Return the loaded draught: table 2."""
    if (river_class, propulsor) not in _DRAUGHT:
        raise RefusedError("estimate.no_draught_formula")
    a, b, _ = _DRAUGHT[river_class, propulsor]
    return a * passengers + b


def dimension_by_displacement(dimension: str, displacement: float) -> float:
    """Return the length, breadth, depth or draught from the loaded displacement without fuel: table 3."""
    a, b, _ = _BY_DISPLACEMENT[dimension]
    return float(a * displacement**b)


def power(displacement: float, speed: float, admiralty_coefficient: float) -> float:
    """Return the power of a ship with propellers: equation 6, which takes the speed in m/s."""
    return float(displacement**0.67 * (speed / KM_H_PER_M_S) ** 3.5 / admiralty_coefficient)


def admiralty_coefficient(speed: float) -> float:
    """Return C from a speed in km/h: equation 7, with v in m/s as equation 5 defines it."""
    return 5.3 * speed / KM_H_PER_M_S + 127.7


def by_passengers(known: Known) -> MethodEstimate:
    """Return L, B, H and T from the number of passengers."""
    names = ("length", "breadth", "depth")
    sizes = [work(name, partial(dimension_by_passengers, name), known, "m") for name in names]
    draught = _below_deck(work("draught", draught_by_passengers, known, "m"), depth=sizes[-1])
    lines = [_BY_PASSENGERS.get((str(known.get("architectural_type")), name)) for name in names]
    lines.append(_DRAUGHT.get((str(known.get("river_class")), str(known.get("propulsor")))))
    determinations = tuple(line[2] for line in lines if line)
    error = note("estimate.error.determination", values=determinations) if determinations else _NO_ERROR
    notices = outside((PASSENGERS,), known) + outside((LENGTH, BREADTH), values_of(sizes))
    ranges = (PASSENGERS, LENGTH, BREADTH)
    return MethodEstimate("by_passengers", "kupaltseva", (*sizes, draught), ranges, error, notices)


def by_displacement(known: Known) -> MethodEstimate:
    """Return L, B, H and T from the displacement."""
    sizes = [work(name, partial(dimension_by_displacement, name), known, "m") for name in _BY_DISPLACEMENT]
    error = note("estimate.error.determination", values=tuple(line[2] for line in _BY_DISPLACEMENT.values()))
    notices = outside((LENGTH,), values_of(sizes))
    return MethodEstimate("by_displacement", "kupaltseva", tuple(sizes), (LENGTH,), error, notices)


def deadweight(known: Known) -> MethodEstimate:
    """Return the third of η = DW / D from any two (equation 1), and the lightship D − DW (equation 2)."""
    whole, net = stated("displacement", known), stated("net_deadweight", known)
    ratio = stated("deadweight_ratio", known, "")
    notices: tuple[Notice, ...] = (note("estimate.fuel_neglected"),)
    if whole.value and net.value:
        if ratio.value:
            notices += (warning("estimate.deadweight_ratio_unused", value=ratio.value),)
        ratio = combine(ratio.id, lambda part, full: part / full, net, whole, unit="")
    elif whole.value and ratio.value:
        net = combine(net.id, lambda full, share: full * share, whole, ratio)
    elif net.value and ratio.value:
        whole = combine(whole.id, lambda part, share: part / share, net, ratio)
    else:  # one figure alone is only the user's own, handed back
        needs = (whole.needs + net.needs) if whole.value or net.value else ("displacement", "net_deadweight")
        whole, net, ratio = (replace(item, value=None, needs=needs) for item in (whole, net, ratio))
    lightship = as_total(combine("lightship", lambda full, part: full - part, whole, net))
    return MethodEstimate(
        "deadweight_ratio", "kupaltseva", (whole, net, ratio, lightship), (), _EXACT, notices
    )


def installed_power(known: Known) -> MethodEstimate:
    """Return the power, by the user's admiralty coefficient or else the paper's."""
    own = "admiralty_coefficient" in known
    if own:
        coefficient = stated("admiralty_coefficient", known, "")
    else:
        coefficient = work("admiralty_coefficient", admiralty_coefficient, known, "")
    result = work("power", power, {"admiralty_coefficient": 1.0, **known, **values_of([coefficient])}, "kW")
    notices = outside((SPEED,), known) + outside((POWER,), values_of([result]))
    if result.value is None:
        coefficient = replace(coefficient, value=None)
    elif not own:
        notices += _power_warnings(known)
    items = (coefficient, as_total(result))
    return MethodEstimate("power", "kupaltseva", items, (SPEED, POWER), _NO_ERROR, notices)


_NO_ERROR = note("estimate.error.not_stated")
_EXACT = note("estimate.error.definition")


def _below_deck(draught: EstimatedItem, depth: EstimatedItem) -> EstimatedItem:
    """Refuse a draught that reaches the deck: the two come from separate lines, which cross."""
    if draught.value is None or depth.value is None or draught.value < depth.value:
        return draught
    reason = note("estimate.draught_reaches_deck", draught=draught.value, depth=depth.value)
    return replace(draught, value=None, refusal=reason)


def _power_warnings(known: Known) -> tuple[Notice, ...]:
    displacement, speed = float(known["displacement"]), float(known["speed"])
    as_plotted = power(displacement, speed, admiralty_coefficient(speed * KM_H_PER_M_S))
    caution = warning("estimate.admiralty_coefficient_doubtful", other=as_plotted)
    if known.get("propulsor") == "waterjet":
        return caution, warning("estimate.power_is_for_propellers")
    return (caution,)
