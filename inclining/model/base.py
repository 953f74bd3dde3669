"""The base and the number types of everything that a user's file describes."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

# Strict, so that neither `true` nor "5" passes for a number: reading text is the readers' job.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(min_length=1)]


class Model(BaseModel):
    """Frozen, and closed to unknown keys so that a misspelt one is never ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
