"""The metal hull of small river-sea tankers, after Malov and Kochnev. Metres and tonnes.

Equation numbers are the paper's; docs/method/estimates.md gives the reference and the doubtful points.
"""

from dataclasses import replace
from statistics import fmean

from inclining.estimates.lightship import lightship_method
from inclining.estimates.result import EstimatedItem, Known, MethodEstimate, Range
from inclining.estimates.working import (
    RefusedError,
    as_total,
    combine,
    outside,
    refuse_past_peak,
    total,
    work,
)
from inclining.model.notice import Notice, assumption, note, warning

RANGES = (Range("length", 75, 150, "m"), Range("breadth", 10, 20, "m"), Range("depth", 6, 8, "m"))

# What the five ships of table 1 span, which is less than the class of ships that the paper claims.
SHIPS_MODULE = Range("cubic_module", 8860, 14090, "m3")
SHIPS_SECTION = Range("section", 100, 123, "")  # B·H, m²
# Their superstructures are not printed. These volumes make equation 10 give the totals of table 2.
SHIPS_SUPERSTRUCTURE = Range("superstructure_volume", 1990, 2460, "m3")

# Table 1: metal hull over "displacement", which means a draught under 2.5 m and so is the lightship.
HULL_MASS_RATIOS = (1733.72 / 2450, 1463.18 / 2200, 1320.61 / 1755, 1289.64 / 2018, 1786.43 / 2538)

OTHER_STRUCTURES = 0.05  # special structures and appendages: k = 1.05 in equation 10


def metal_hull(length: float, breadth: float, depth: float) -> float:
    """Return the metal of hull and superstructure: equation 4, with the factor that its print omits."""
    module = length * breadth * depth
    return float(2.3914 * module**-0.308 * module)


def upper_deck(length: float, breadth: float) -> float:
    """Return the deck with its framing: equation 5."""
    module = length * breadth
    return (4.00e-5 * module + 0.0578) * module


def shell_and_inner_bottom(length: float, breadth: float, depth: float) -> float:
    """Return the shell, the inner bottom and what adjoins them: equation 6."""
    return _levelling_off("L·(B + H)", length * (breadth + depth), slope=-0.05e-3, intercept=0.433)


def transverse_bulkheads(breadth: float, depth: float) -> float:
    """Return the main transverse bulkheads: equation 7.

    All five ships lie past this formula's peak, so among them the fall is the data's own and is accepted.
    """
    module, slope, intercept = breadth * depth, -2.38e-2, 3.56
    if module in SHIPS_SECTION:
        return (slope * module + intercept) * module
    return _levelling_off("B·H", module, slope, intercept)


def longitudinal_bulkheads(length: float, depth: float) -> float:
    """Return the main longitudinal bulkheads: equation 8."""
    return _positive_mass("L·H", length * depth, slope=0.05e-2, intercept=-0.22)


def superstructure(superstructure_volume: float) -> float:
    """Return the superstructure from its own length × breadth × height: equation 9."""
    return _positive_mass("l·b·h", superstructure_volume, slope=0.08e-3, intercept=-0.074)


_ITEMS = (
    ("upper_deck", upper_deck, 25.07),
    ("shell_and_inner_bottom", shell_and_inner_bottom, 16.61),
    ("transverse_bulkheads", transverse_bulkheads, 16.55),
    ("longitudinal_bulkheads", longitudinal_bulkheads, 28.46),
    ("superstructure", superstructure, 13.09),
)
_METAL_HULL_SPREAD = 15.87


def methods(known: Known) -> tuple[MethodEstimate, ...]:
    """Return the cubic-module formula, the itemised sum, and the lightship that the first implies."""
    cubic = _cubic_module(known)
    ratio = fmean(HULL_MASS_RATIOS)
    source = assumption("estimate.ratio_of_tankers", low=min(HULL_MASS_RATIOS), high=max(HULL_MASS_RATIOS))
    return cubic, _itemised(known), lightship_method(cubic, known, ratio, source)


def _cubic_module(known: Known) -> MethodEstimate:
    hull = _with_spread(work("metal_hull", metal_hull, known), _METAL_HULL_SPREAD)
    module = work("cubic_module", lambda length, breadth, depth: length * breadth * depth, known).value
    notices = outside(RANGES, known)
    if not notices and module is not None and module not in SHIPS_MODULE:
        low, high = SHIPS_MODULE.low, SHIPS_MODULE.high
        notices = (warning("estimate.beyond_five_tankers", value=module, low=low, high=high),)
    error = note("estimate.error.cubic_module")
    return MethodEstimate("cubic_module", "malov", (as_total(hull),), RANGES, error, notices)


def _itemised(known: Known) -> MethodEstimate:
    parts = [_with_spread(work(name, formula, known), spread) for name, formula, spread in _ITEMS]
    other = combine("other_structures", lambda *masses: OTHER_STRUCTURES * sum(masses), *parts)
    ranges = (*RANGES, SHIPS_SUPERSTRUCTURE)
    notices = outside(ranges, known) + _falling_bulkheads(known)
    items = (*parts, other, total("metal_hull", *parts, other))
    return MethodEstimate("itemised", "malov", items, ranges, note("estimate.error.tanker_itemised"), notices)


def _falling_bulkheads(known: Known) -> tuple[Notice, ...]:
    section = work("section", lambda breadth, depth: breadth * depth, known).value
    if section is None or section not in SHIPS_SECTION:
        return ()
    return (warning("estimate.bulkheads_fall_with_size", low=SHIPS_SECTION.low, high=SHIPS_SECTION.high),)


def _with_spread(item: EstimatedItem, spread: float) -> EstimatedItem:
    return item if item.value is None else replace(item, spread=spread)


def _positive_mass(name: str, module: float, slope: float, intercept: float) -> float:
    """Return P = (slope·M + intercept)·M, unless it is negative."""
    mass = (slope * module + intercept) * module
    if mass <= 0:
        raise RefusedError("estimate.turns_negative", module=name, value=module, zero=-intercept / slope)
    return mass


def _levelling_off(name: str, module: float, slope: float, intercept: float) -> float:
    """Return the same for a negative slope, unless the module is past the parabola's peak."""
    mass = _positive_mass(name, module, slope, intercept)
    refuse_past_peak(name, module, -intercept / (2 * slope))
    return mass
