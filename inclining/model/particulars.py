"""What the mass estimates ask about a vessel beyond her main dimensions."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from inclining.model.base import Model, Name, NonNegative, Number, Positive

ArchitecturalType = Literal["I", "II", "III", "IV"]
VesselKind = Literal[
    "passenger", "tanker", "catamaran", "tug", "pontoon", "crane", "ferry", "dry-cargo", "berth", "other"
]
RiverClass = Literal["L", "R", "O", "M"]

# Counts are floats, because a spreadsheet keeps no integers.
Count = Annotated[Number, Field(gt=0, multiple_of=1)]
CountOrZero = Annotated[Number, Field(ge=0, multiple_of=1)]
Fullness = Annotated[Number, Field(gt=0, le=1)]
Share = Annotated[Number, Field(gt=0, lt=1)]

_TYPES = {"1": "I", "2": "II", "3": "III", "4": "IV"}
# Cyrillic, and the Latin P that is typed for its look-alike.
_CLASSES = {"Л": "L", "Р": "R", "P": "R", "О": "O", "М": "M"}


class Particulars(Model):
    """The `[particulars]` table of a trial file. All are optional; docs/manual/estimate.md lists them."""

    # More than one kind of vessel.
    hull_mass_ratio: Share | None = None  # metal of hull and superstructure, over the lightship
    passengers: Count | None = None
    draught: Positive | None = None  # in full load
    displacement: Positive | None = None  # in full load
    speed: NonNegative | None = None  # km/h; 0 if she does not move
    power: Positive | None = None  # kW, all main engines together
    bulkheads: Count | None = None  # watertight, transverse
    superstructure_volume: Positive | None = None

    # Small passenger ships.
    architectural_type: ArchitecturalType | None = None
    river_class: RiverClass | None = None
    propulsor: Literal["propeller", "waterjet"] | None = None
    superstructure_material: Literal["steel", "aluminium"] | None = None
    block_coefficient: Fullness | None = None
    waterplane_coefficient: Fullness | None = None
    shell_area: Positive | None = None  # wetted surface and topsides
    allowable_stress: Positive | None = None  # enters as typed: the paper gives no unit
    net_deadweight: Positive | None = None  # without fuel
    deadweight_ratio: Share | None = None
    admiralty_coefficient: Positive | None = None  # D^0.67·v^3.5 / N, in t, m/s and kW

    # Fast catamarans.
    length_overall: Positive | None = None
    demihull_breadth: Positive | None = None  # at the waterline
    demihull_volume: Positive | None = None  # displaced in full load
    hull_spacing: Positive | None = None  # between the two centre planes
    cross_structure_height: Positive | None = None
    midship_coefficient: Fullness | None = None
    engine_kind: Literal["diesel", "gas-turbine"] | None = None
    engines: Count | None = None
    engine_rpm: Positive | None = None
    superstructure_unit_mass: Positive | None = None  # t/m³
    coating_unit_mass: NonNegative | None = None  # t/m²
    non_metal_unit_mass: NonNegative | None = None  # t/m²
    outfit_unit_mass: Positive | None = None  # t/m²
    accommodation_unit_mass: Positive | None = None  # t/m³
    deadweight: Positive | None = None  # instead of its parts, below
    cars: CountOrZero | None = None
    crew: CountOrZero | None = None
    cruising_range: Positive | None = None  # km
    fuel_consumption: Positive | None = None  # g/(kW·h)
    fuel_reserve_factor: Annotated[Number, Field(ge=1)] | None = None
    fresh_water: NonNegative | None = None
    provisions: NonNegative | None = None

    @field_validator("architectural_type", mode="before")
    @classmethod
    def _roman(cls, value: object) -> object:
        """Accept 1 to 4 and small letters."""
        text = str(value).strip().upper().removesuffix(".0")
        return _TYPES.get(text, text if text in _TYPES.values() else value)

    @field_validator("river_class", mode="before")
    @classmethod
    def _latin(cls, value: object) -> object:
        """Accept the class as the Register writes it: a Cyrillic letter in quotation marks."""
        text = str(value).strip(' «»"').upper()
        return _CLASSES.get(text, text if text in _CLASSES.values() else value)


class Prototype(Model):
    """A row of a user's table of similar ships."""

    name: Name | None = None
    length: Positive
    breadth: Positive
    depth: Positive
    block_coefficient: Fullness | None = None
    mass: Positive  # of whatever is to be estimated: the hull's metal, one item of it, or the lightship
