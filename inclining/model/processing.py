"""The `[processing]` table of a trial file: the surveyor's choices that change a figure."""

from typing import Literal

from inclining.model.base import Model, Name

SourceKey = Literal["points", "offsets", "mesh", "pontoon", "at_waterline"]
"""The keys of `[hydrostatics]` that each describe the hull."""


class Processing(Model):
    """All are optional. The stability criteria are chosen in `Service`."""

    rules: Name | None = None  # a shipped rule set, or a file beside the trial
    method: Literal["auto", "power-law", "hull-fit", "table", "offsets"] | None = None
    source: SourceKey | None = None  # the only one that counts; all of them, if absent
