"""The density of a hydrostatic table's water, where a header or the table's own figures tell it."""

from contextlib import suppress
from statistics import median
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import assumption, note
from inclining.model.trial import Point
from inclining.readers.notation.rows import POINTS
from inclining.readers.raw import RawTrial
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import read_number
from inclining.readers.values.schema import fields_of

_SAME_WATER = 0.011  # t/m³


def supply_density(raw: RawTrial) -> None:
    """Fill in `hydrostatics.water_density` if it is absent, and refuse one that a header contradicts."""
    hull = raw.data.get("hydrostatics")
    if not isinstance(hull, dict):
        return
    for place, named in raw.densities[:1]:
        if hull.get("water_density") is None:
            hull["water_density"] = named
            raw.notices.append(assumption("tables.density_from_header", place, density=named))
        with suppress(InputError):  # validation reports it
            if _SAME_WATER < abs((given := read_number(hull["water_density"], ())) - named) < 0.1:
                raw.faults.append(note("tables.other_water", place, density=named, stated=given))
    if hull.get("water_density") is not None:
        return
    if (
        isinstance(rows := hull.get("points"), list)
        and (density := implied_density(rows, raw.units)) is not None
    ):
        hull["water_density"] = density
        raw.notices.append(assumption("sanity.density_from_table", POINTS, density=density))


def implied_density(rows: list[Any], units: FileUnits) -> float | None:
    """Return D / V in t/m³, if the table gives both."""

    def size(row: dict[str, Any], key: str) -> float:
        unit = fields_of(Point)[key].unit
        return read_number(row.get(key), (), unit, bare=units.bare(unit))

    ratios = []
    for row in rows:
        with suppress(InputError, ZeroDivisionError):  # validation reports them
            if isinstance(row, dict) and "volume" in row:
                ratios.append(size(row, "displacement") / size(row, "volume"))
    sound = [ratio for ratio in ratios if ratio > 0]
    return round(median(sound), 3) if sound else None
