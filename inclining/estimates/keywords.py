"""The particulars that each estimate takes: keywords in Python, and options on the command line.

Units and meanings are those of `model.particulars`. Nothing is imported from it, since the
command line reads this module on every run.
"""

from typing import TypedDict


class Dimensions(TypedDict, total=False):
    length: float | None
    breadth: float | None
    depth: float | None


class Tanker(Dimensions, total=False):
    superstructure_volume: float | None
    hull_mass_ratio: float | None


class Passenger(Dimensions, total=False):
    passengers: float | None
    architectural_type: str | int | None
    draught: float | None
    displacement: float | None
    river_class: str | None
    propulsor: str | None
    speed: float | None
    power: float | None
    superstructure_material: str | None
    block_coefficient: float | None
    waterplane_coefficient: float | None
    shell_area: float | None
    bulkheads: float | None
    allowable_stress: float | None
    net_deadweight: float | None
    deadweight_ratio: float | None
    admiralty_coefficient: float | None
    hull_mass_ratio: float | None


class Catamaran(Dimensions, total=False):
    length_overall: float | None
    draught: float | None
    displacement: float | None
    demihull_breadth: float | None
    demihull_volume: float | None
    hull_spacing: float | None
    cross_structure_height: float | None
    midship_coefficient: float | None
    bulkheads: float | None
    superstructure_volume: float | None
    power: float | None
    engine_kind: str | None
    engines: float | None
    engine_rpm: float | None
    superstructure_unit_mass: float | None
    coating_unit_mass: float | None
    non_metal_unit_mass: float | None
    outfit_unit_mass: float | None
    accommodation_unit_mass: float | None
    deadweight: float | None
    passengers: float | None
    cars: float | None
    crew: float | None
    speed: float | None
    cruising_range: float | None
    fuel_consumption: float | None
    fuel_reserve_factor: float | None
    fresh_water: float | None
    provisions: float | None


class Design(Dimensions, total=False):
    """The ship whose mass is predicted from prototypes."""

    block_coefficient: float | None


KEYWORDS: dict[str, tuple[str, ...]] = {
    "passenger": tuple(Passenger.__annotations__),
    "tanker": tuple(Tanker.__annotations__),
    "catamaran": tuple(Catamaran.__annotations__),
    "prototypes": tuple(Design.__annotations__),
}
DIMENSIONS = tuple(Dimensions.__annotations__)


def option_of(keyword: str) -> str:
    """Return the command-line option that gives a particular."""
    return "--type" if keyword == "architectural_type" else "--" + keyword.replace("_", "-")


def phrases_of(keyword: str) -> str:
    """Return the table in the wording that holds a particular's `label` and `hint`."""
    return f"estimate.dimension.{keyword}" if keyword in DIMENSIONS else f"particulars.{keyword}"
