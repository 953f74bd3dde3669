"""The size of the vessel, against which every other value is judged, and the likely unit of a misfit.

A value that could not be read is NaN, and so is a dimension that was refused. No comparison with
NaN is true, so each check is written to say nothing about what it cannot know.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from inclining.model.notice import Notice, Place, note

# What a figure may have been written in, with the factor that mends it.
_SMALLER_UNITS = {
    "length": (("mm", "0.001"), ("cm", "0.01")),
    "mass": (("kg", "0.001"),),
    "volume": (("litres", "0.001"),),
    "density": (("kg_m3", "0.001"),),
    "moment": (("kg_m", "0.001"),),
    "fraction": (("percent", "0.01"),),
}

REACH = 0.65  # of L from midships: no overhang is longer


@dataclass(frozen=True)
class VesselSize:
    """The vessel's dimensions in metres. One that is not given is NaN."""

    length: float
    breadth: float
    depth: float
    midships: float
    way: int = 1  # −1 if the file's x runs aft

    def file_x(self, x: float) -> float:
        """Return an x as a message must name it."""
        return self.way * x + 0.0

    @property
    def height(self) -> float:
        """A height above the baseline that no deck or waterline reaches."""
        return 3 * self.depth if 3 * self.depth > 2 * self.breadth else 2 * self.breadth

    def box(self, draught: float) -> float:
        """Return more tonnes, or cubic metres, than the hull displaces at a draught."""
        return 1.3 * self.length * self.breadth * draught

    def reaches(self, xs: Sequence[float], midships: float, share: float = REACH) -> bool:
        """Say whether no x lies farther than `share` of L from `midships`."""
        return not any(abs(x - midships) > share * self.length for x in xs)

    def other_midships(self, xs: Sequence[float], share: float = REACH) -> float | None:
        """Return where midships would be if the xs, which do not fit, ran from a usual origin."""
        known = [x for x in xs if not math.isnan(x)]
        if self.reaches(known, self.midships, share):
            return None
        usual = (self.length / 2, 0.0, -self.length / 2)
        return next((origin for origin in usual if self.reaches(known, origin, share)), None)


def or_nan(value: float | None) -> float:
    """Return NaN for what is not given, so that no check speaks of it."""
    return math.nan if value is None else value


def other_axes(place: Place, scale: VesselSize, midships: float) -> Notice:
    """Return the fault of a table whose xs fit another `midships` than the file's."""
    key = note("input.key", key="midships")
    return note(
        "sanity.table_axes",
        place,
        stated=scale.file_x(scale.midships),
        likely=scale.file_x(midships),
        key=key,
    )


def remedy(value: float, quantity: str, high: float, low: float = 0.0) -> Notice:
    """Return advice on a value that is out of range, naming each unit that would bring it within."""
    mended = [
        (note(f"sanity.unit.{unit}"), fixed)
        for unit, factor in _SMALLER_UNITS[quantity]
        if low <= abs(fixed := float(Decimal(repr(value)) * Decimal(factor))) <= high
    ]
    if not mended:
        return note("sanity.check_value")
    if len(mended) == 1:
        return note("sanity.if_in_unit", unit=mended[0][0], fixed=mended[0][1])
    (unit, fixed), (other_unit, other) = mended
    return note("sanity.if_in_units", unit=unit, fixed=fixed, other_unit=other_unit, other=other)


def too_large(
    value: float | None, limit: float, place: Place, quantity: str = "length", key: str = "too_large"
) -> Iterator[Notice]:
    """Yield a fault if a value's size is beyond what this vessel allows."""
    if value is not None and abs(value) > limit:
        yield note(
            f"sanity.{key}",
            place,
            value=value,
            limit=limit,
            unit=note(f"sanity.symbol.{quantity}"),
            remedy=remedy(value, quantity, limit, limit / 1000),
        )


def off_the_hull(x: float | None, scale: VesselSize, place: Place) -> Iterator[Notice]:
    """Yield a fault if an x lies beyond the vessel's ends."""
    if x is not None and not scale.reaches([x], scale.midships):
        aft, fore = (scale.file_x(scale.midships + end * scale.length / 2) for end in (-1, 1))
        advice = note("sanity.check_origin")
        if abs(x) > 3 * scale.length:
            advice = remedy(scale.file_x(x), "length", abs(scale.midships) + REACH * scale.length)
        yield note("sanity.x_off_hull", place, value=scale.file_x(x), aft=aft, fore=fore, remedy=advice)


def bad_density(value: float | None, low: float, high: float, place: Place) -> Iterator[Notice]:
    """Yield a fault if a density in t/m³ is outside the range."""
    if value is not None and (value < low or value > high):
        advice = remedy(value, "density", high, low)
        yield note("sanity.density", place, value=value, low=low, high=high, remedy=advice)
