"""The ship's inside: her spaces and houses, how her tanks are filled, and the cases of damage. Metres."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field

from inclining.model.base import Model, Name, NonNegative, Number, Positive

Share = Annotated[Number, Field(ge=0, le=1)]
FillKey = Literal["fill", "fill_mass", "soundings"]


class Space(Model):
    """The part of the hull inside a box. A bound that is left out is the shell or the deck."""

    name: Name
    x_from: Number | None = None
    x_to: Number | None = None
    y_from: Number | None = None
    y_to: Number | None = None
    z_from: Number | None = None
    z_to: Number | None = None
    permeability: Share = 0.95
    density: Positive | None = None  # of its liquid, t/m³; only a tank has one
    usable: Annotated[Share, Field(gt=0)] = 0.98  # of a tank's moulded volume
    use: Literal["stores", "waste", "ballast", "cargo"] | None = None  # of a tank


class House(Model):
    """A watertight house that stands on the deck. A side that is left out is the ship's own."""

    name: Name
    x_from: Number
    x_to: Number
    y_from: Number | None = None
    y_to: Number | None = None
    z_to: Positive


class Filled(Model):
    """What is in the tanks of `hull.spaces`, by name. A tank that is not named is empty."""

    fill: Mapping[str, NonNegative] = Field(default_factory=dict)  # per cent of capacity
    fill_mass: Mapping[str, NonNegative] = Field(default_factory=dict)  # t
    soundings: Mapping[str, NonNegative] = Field(default_factory=dict)  # above the tank's lowest point

    def fills(self) -> Iterator[tuple[FillKey, str, float]]:
        """Yield how each tank's contents are given, its name, and the figure."""
        keys: tuple[FillKey, ...] = ("fill", "fill_mass", "soundings")
        return ((key, name, value) for key in keys for name, value in getattr(self, key).items())


class Damage(Model):
    """One `[[damage]]`: the spaces and houses that are open to the water together."""

    name: Name
    spaces: Annotated[tuple[Name, ...], Field(min_length=1)]
