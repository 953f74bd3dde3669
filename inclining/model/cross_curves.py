"""An old booklet's cross curves, which give the righting levers of a ship whose lines are lost."""

from typing import Annotated

from pydantic import Field

from inclining.model.base import Model, NonNegative, Number, Positive

Heel = Annotated[Number, Field(ge=0, le=90)]


class CrossCurvePoint(Model):
    """KN at one displacement and heel: metres from the baseline on the centreplane.

    The draught and the two angles belong to the displacement, and are given on any one of its rows.
    """

    displacement: Positive  # t, in the water of `Hydrostatics.water_density`
    heel: Heel
    kn: NonNegative
    draught: Positive | None = None
    deck_angle: Heel | None = None
    flooding_angle: Heel | None = None
