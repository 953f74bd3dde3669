"""Reading stability criteria: a set that is shipped, by name, or a surveyor's own file."""

import os
from collections.abc import Iterator
from itertools import pairwise

from inclining.model.base import Model
from inclining.model.criteria import MOMENTS, AreaLimit, Criteria, CriteriaLimits, Lookup, PeakLimit
from inclining.model.notice import Notice, Place, note
from inclining.readers.rules import Shelf
from inclining.readers.values.text import excerpt, nearest

SHIPPED = ("inland-passenger", "maritime", "imo")


def read_criteria(name_or_path: str | os.PathLike[str]) -> Criteria:
    """Return the criteria of that name, or those in that file. Raises `InputError` with every fault."""
    return Shelf("criteria", SHIPPED, Criteria, _contradictions).read(name_or_path)


def _contradictions(criteria: Criteria) -> Iterator[Notice]:
    if isinstance(criteria.limits, CriteriaLimits) and not any(limit for _, limit in criteria.limits):
        yield note("criteria.no_limits", ("limits",))
    for place, part in _parts(criteria, ()):
        match part:
            case Lookup(at=at, values=values) if len(at) != len(values) or any(
                a >= b for a, b in pairwise(at)
            ):
                yield note("criteria.bad_table", place)
            case AreaLimit(start=start, end=end) if start >= end:
                yield note("criteria.no_range", place, start=start, end=end)
            case PeakLimit() if (part.less_by_ratio is None) != (part.less_by_weather is None):
                yield note("criteria.half_a_reduction", place)
            case CriteriaLimits():
                for name, tables in MOMENTS.items():
                    for table in tables if getattr(part, name) else ():
                        if getattr(criteria, table) is None:
                            yield note("criteria.no_moment", (*place, name), table=table)
    for index, name in enumerate(criteria.small_ships.without if criteria.small_ships else ()):
        if name not in CriteriaLimits.model_fields:
            closest = nearest(name, CriteriaLimits.model_fields, cutoff=0)
            place = ("small_ships", "without", index)
            yield note("rules.unknown_check", place, name=excerpt(name), nearest=closest)


def _parts(value: object, place: Place) -> Iterator[tuple[Place, Model]]:
    """Yield every table of a file, with its place."""
    if isinstance(value, Model):
        yield place, value
        for name, inner in value:
            yield from _parts(inner, (*place, name))
    elif isinstance(value, tuple):
        for index, inner in enumerate(value):
            yield from _parts(inner, (*place, index))
