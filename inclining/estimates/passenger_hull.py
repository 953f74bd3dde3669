"""The metal hull of small river passenger ships, after Ronnov and Kupaltseva.

Each mass, in tonnes, is a module M times a unit mass ψ(M). Metres and kW. Table and equation numbers
are the paper's; docs/method/estimates.md gives the reference and the doubtful points.
"""

import math
from collections.abc import Callable

from inclining.estimates.lightship import lightship_method
from inclining.estimates.passenger_dimensions import LENGTH, PASSENGERS, POWER
from inclining.estimates.result import EstimatedItem, Known, MethodEstimate
from inclining.estimates.working import RefusedError, outside, refuse_past_peak, total, work
from inclining.model.notice import Notice, assumption, note, warning

# The hull section is "up to 53 %" of the lightship, and its metal "up to 78 %" of the section.
HULL_SECTION_SHARE = 0.53
METAL_SHARE = 0.78

ALUMINIUM_FACTOR = 0.6

# The classes of the ships behind each type's formulas.
_CLASSES = {"I": ("O",), "II": ("L", "R"), "III": ("L", "R")}
# Equations 11 and 12: (a, k) of ψ = a·e^(−k·M).
_DECAYING = {"II": (0.7e-3, 7e-6), "III": (1.5e-3, 2e-5)}
# Table 3: the power of H in the module, and (a, b) of ψ = a·Mᵇ.
_SUPERSTRUCTURE = {"I": (1.0, 3.0, -0.84), "II": (0.5, 0.6e-3, -0.16), "III": (0.5, 5.9e-3, -0.33)}


def hull_metal(length: float, breadth: float, depth: float, architectural_type: str) -> float:
    """Return the hull without its superstructure: equations 10 to 12, with M = (LBH)²."""
    cubic = length * breadth * depth
    if architectural_type == "I":
        return float(0.31 * cubic**-1.21 * cubic**2)
    a, k = _DECAYING[architectural_type]
    refuse_past_peak("L·B·H", cubic, peak=k**-0.5)
    return a * math.exp(-k * cubic**2) * cubic**2


def shell(shell_area: float, block_coefficient: float, river_class: str) -> float:
    """Return the shell plating: table 2, like the six that follow."""
    if river_class == "M":
        raise RefusedError("estimate.no_formula_for_class")
    module = shell_area**2.5 * block_coefficient**0.25
    return _power_law(module, 10.9, -0.97) if river_class == "O" else _power_law(module, 6e-3, -0.43)


def decks(length: float, breadth: float, waterplane_coefficient: float) -> float:
    return _power_law(waterplane_coefficient ** (1 / 3) * length**3 * breadth ** (1 / 3), 0.6e-3, -0.19)


def transverse_framing(length: float, breadth: float, depth: float) -> float:
    return _power_law((length * breadth * depth) ** 2, 0.019, -0.54)


def longitudinal_framing(
    length: float,
    breadth: float,
    depth: float,
    draught: float,
    block_coefficient: float,
    architectural_type: str,
    river_class: str,
    allowable_stress: float,
) -> float:
    """Return the longitudinal framing. The stress enters as given, since the paper states no unit.

    The formulas for types I and II fall with size at every size. Among the paper's own ships that is
    the data's doing and is accepted; beyond them it is refused.
    """
    if river_class == "M" or (river_class == "O" and architectural_type == "III"):
        raise RefusedError("estimate.no_formula_for_class")
    if architectural_type == "III":
        module = block_coefficient * (length * breadth) ** 2 * draught / math.sqrt(depth)
        refuse_past_peak("δ·(L·B)²·T/√H", module, peak=1 / 4e-4)
        return 1.65e-4 * math.exp(-4e-4 * module) * allowable_stress * module
    if length not in LENGTH:
        raise RefusedError("estimate.falls_at_every_size", low=LENGTH.low, high=LENGTH.high)
    a, b = (3.1, -1.43) if river_class == "O" else (0.91, -1.16)
    return _power_law(block_coefficient * length * breadth * draught / depth, a, b) * allowable_stress


def transverse_bulkheads(breadth: float, depth: float, block_coefficient: float, bulkheads: float) -> float:
    module = float(block_coefficient**0.25 * bulkheads * (breadth * depth) ** 3)
    slope, intercept = -0.2e-3, 2.3e-3
    refuse_past_peak("δ^¼·m·(B·H)³", module, peak=math.exp(-intercept / slope - 1))
    return (slope * math.log(module) + intercept) * module


def fittings(length: float, breadth: float, depth: float) -> float:
    return _power_law((length * breadth * depth) ** 2, 6.8e-3, -0.43)


def foundations(length: float, power: float) -> float:
    return _power_law(length**2 * power, 0.4e-3, -0.36)


def superstructure(
    length: float,
    breadth: float,
    depth: float,
    passengers: float,
    architectural_type: str,
    superstructure_material: str,
) -> float:
    """Return the superstructure: table 3, which is for steel."""
    depth_power, a, b = _SUPERSTRUCTURE[architectural_type]
    steel = _power_law(passengers * length * breadth * depth**depth_power, a, b)
    return ALUMINIUM_FACTOR * steel if superstructure_material == "aluminium" else steel


def methods(known: Known) -> tuple[MethodEstimate, ...]:
    """Return the coarse formula, the itemised sum, and the lightship from the better of the two."""
    house = _work("superstructure", superstructure, {"superstructure_material": "steel", **known})
    notices = outside((LENGTH, PASSENGERS), known) + _other_class(known)
    if house.value is not None and "superstructure_material" not in known:
        notices += (assumption("estimate.steel_superstructure_assumed", factor=ALUMINIUM_FACTOR),)
    coarse, itemised = _coarse(known, house, notices), _itemised(known, house, notices)
    better = coarse if itemised["metal_hull"].value is None else itemised
    source = assumption("estimate.ratio_of_passenger_ships", section=HULL_SECTION_SHARE, metal=METAL_SHARE)
    return coarse, itemised, lightship_method(better, known, HULL_SECTION_SHARE * METAL_SHARE, source)


def _coarse(known: Known, house: EstimatedItem, notices: tuple[Notice, ...]) -> MethodEstimate:
    hull = _work("hull_metal", hull_metal, known)
    items = (hull, house, total("metal_hull", hull, house))
    return MethodEstimate(
        "coarse", "ronnov", items, (LENGTH, PASSENGERS), note("estimate.error.coarse"), notices
    )


def _itemised(known: Known, house: EstimatedItem, notices: tuple[Notice, ...]) -> MethodEstimate:
    plating = _work("shell", shell, known)
    heavier = _work("hull_metal", hull_metal, known) if plating.value is None else plating
    framing = _lighter_than(heavier, _work("longitudinal_framing", longitudinal_framing, known))
    parts = (
        plating,
        _work("decks", decks, known),
        _work("transverse_framing", transverse_framing, known),
        framing,
        _work("transverse_bulkheads", transverse_bulkheads, known),
        _work("fittings", fittings, known),
        _work("foundations", foundations, known),
    )
    notices += outside((POWER,), known)
    if framing.value is not None:
        notices += _framing_warnings(known)
    hull = total("hull_metal", *parts)
    items = (*parts, hull, house, total("metal_hull", hull, house))
    error = note("estimate.error.passenger_itemised")
    return MethodEstimate("itemised", "ronnov", items, (LENGTH, PASSENGERS, POWER), error, notices)


def _lighter_than(heavier: EstimatedItem, framing: EstimatedItem) -> EstimatedItem:
    """Refuse longitudinals that outweigh the shell, or the whole hull: the stress is in a wrong unit."""
    if framing.value is None or heavier.value is None or framing.value < heavier.value:
        return framing
    name = note(f"estimate.item.{heavier.id}")
    reason = note("estimate.framing_too_heavy", framing=framing.value, item=name, mass=heavier.value)
    return EstimatedItem(framing.id, refusal=reason)


def _framing_warnings(known: Known) -> tuple[Notice, ...]:
    unit = warning("estimate.stress_unit_unknown", value=known["allowable_stress"])
    if known["architectural_type"] == "III":
        return (unit,)
    return unit, warning("estimate.framing_falls_with_size")


def _other_class(known: Known) -> tuple[Notice, ...]:
    classes = _CLASSES.get(str(known.get("architectural_type")))
    if classes is None or known.get("river_class", classes[0]) in classes:
        return ()
    names = tuple(note(f"estimate.river_class.{name}") for name in classes)
    return (warning("estimate.other_river_class", type=known["architectural_type"], classes=names),)


def _work(item_id: str, formula: Callable[..., float], known: Known) -> EstimatedItem:
    """Work a formula of this paper. It leaves out type IV, for which nothing more is then asked in vain."""
    if known.get("architectural_type") == "IV":
        return EstimatedItem(item_id, refusal=note("estimate.no_formula_for_type", type="IV"))
    return work(item_id, formula, known)


def _power_law(module: float, a: float, b: float) -> float:
    """Return the mass ψ·M for ψ = a·Mᵇ."""
    return float(a * module**b * module)
