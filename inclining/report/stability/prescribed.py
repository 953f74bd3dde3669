"""The conditions that the criteria prescribe, as rows to add to a trial's file."""

from collections.abc import Mapping
from typing import Any

from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.criteria import Criteria
from inclining.model.trial import Trial
from inclining.stability.prescribed import prescribed_conditions

_UNITS = {
    **dict.fromkeys(("x", "y", "z", "length", "breadth"), "m"),
    "mass": "t",
    "side_area": "m²",
    "free_surface_moment": "t·m",
    "density": "t/m³",
}


def prescribed_rows(
    trial: Trial, criteria: Criteria, wording: Wording
) -> tuple[list[dict[str, Any]], list[Text]]:
    """Return `[[loading]]` tables in the file's own axes, and what the user must look over in them.

    In a file with units of its own, each figure names its unit.
    """
    name = wording.phrase("capacity.passengers_row")
    made, notices = prescribed_conditions(trial, criteria, wording.lang, name)
    has_units = bool(trial.origin.as_written("units"))

    def written(row: Mapping[str, Any]) -> dict[str, Any]:
        values = {key: trial.vessel.file_x(value) if key == "x" else value for key, value in row.items()}
        return {k: f"{v!r} {_UNITS[k]}" if has_units and k in _UNITS else v for k, v in values.items()}

    dumps = (each.model_dump(mode="json", exclude_defaults=True) for each in made)
    rows = [
        {k: list(map(written, v)) if isinstance(v, list) else v for k, v in each.items()} for each in dumps
    ]
    return rows, [wording.say(notice) for notice in notices] if rows else []
