"""The `[conversion]` table of a trial file: what a conversion takes off the approved lightship, and puts on.

Metres and tonnes, in the trial's axes.
"""

from typing import Annotated

from pydantic import Field

from inclining.model.base import Model, Name, NonNegative, Number, Positive


class ConversionItem(Model):
    name: Name
    mass: Positive
    x: Number
    y: Number
    z: Number
    group: Name | None = None  # of the weight list: hull, machinery, outfit


class Conversion(Model):
    removed: tuple[ConversionItem, ...] = ()
    added: tuple[ConversionItem, ...] = ()
    margin: Annotated[NonNegative, Field(le=100)] = 0.0  # % of the added mass, at its centre
    margin_height: NonNegative = 0.0  # added to the predicted z_g

    def __bool__(self) -> bool:
        """Whether anything is listed."""
        return bool(self.removed or self.added)
