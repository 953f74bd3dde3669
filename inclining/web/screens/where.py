"""The address of a screen."""

from dataclasses import dataclass, replace
from typing import Any, Literal
from urllib.parse import quote, urlencode

from inclining.model.notice import Place

Pace = Literal["quick", "more", "whole"]
"""How much of a slow calculation one request does: none, the next part, or all."""


@dataclass(frozen=True)
class Where:
    """What a tab shows. `at` is the step of the experiment on the card, or the loading condition."""

    lang: str
    trial: str = ""
    step: str = ""
    part: str = ""
    at: int | None = None
    wide: str = ""  # the table that shows all its columns, or the case of damage in sight

    @property
    def query(self) -> str:
        return urlencode({key: value for key, value in vars(self).items() if value not in ("", None)})

    def link(self, **changes: Any) -> str:
        """Return the address of another screen. Going to a step or a part starts it afresh."""
        fresh: dict[str, Any] = (
            {"part": "", "at": None, "wide": ""} if changes.keys() & {"step", "part"} else {}
        )
        return f"?{replace(self, **fresh | changes).query}"


def element_id(place: Place) -> str:
    """Return the id of the field or the row for a place in the trial."""
    return ".".join(quote(str(part)) for part in place)
