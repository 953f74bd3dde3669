"""Columns of the acts: the record's own figures and words, in the record's own units."""

from collections.abc import Sequence
from typing import Any

from inclining.document.blocks import Content, Figure
from inclining.language.text import Text
from inclining.model.notice import Place
from inclining.model.trial import value_in
from inclining.report.fitting import with_unit
from inclining.report.parts import Column, typed, typed_digits
from inclining.report.protocol.writer import Writer

_METRIC = {"length": "m", "mass": "t", "reading": "mm"}


def file_unit(w: Writer, quantity: str) -> str:
    """Return the key of the unit in which the file has a bare "length", "mass" or "reading"."""
    return str(w.trial.origin.as_written("units", quantity) or _METRIC[quantity])


def unit_name(w: Writer, quantity: str) -> str:
    """Return that unit in words. A "moment" is a mass times a length."""
    return "·".join(str(w.wording(f"fields.choice.{file_unit(w, part)}")) for part in _parts(quantity))


def is_metric(w: Writer, quantity: str) -> bool:
    """Tell whether the file's bare numbers are in the unit that the calculation uses."""
    return all(file_unit(w, part) == _METRIC[part] for part in _parts(quantity))


def _parts(quantity: str) -> tuple[str, ...]:
    return ("mass", "length") if quantity == "moment" else (quantity,)


def cells(values: Sequence[object], least: int = 0) -> list[Content]:
    """Return bare numbers as figures with all their decimals, and anything else as it was typed."""
    digits = typed_digits((value for value in values if isinstance(value, int | float)), least)
    return [
        Figure(value, digits) if isinstance(value, int | float) else None if value is None else str(value)
        for value in values
    ]


def column(w: Writer, heading: str | Text, table: Place, field: str, least: int = 0) -> Column:
    """Return a mass, length or moment from every row of a trial's table, with `least` decimals if metric.

    Where the file's own figures are not to be had, or the heading has no unit to change, it is metric.
    """
    heading = w.heading(heading)
    rows: Any = w.trial
    for key in table:
        rows = getattr(rows, str(key))
    metric = [getattr(row, field) for row in rows]
    own = [value_in(w.trial.origin.written, (*table, n, field)) for n in range(len(metric))]
    if not heading.unit or any(a is None and b is not None for a, b in zip(own, metric, strict=True)):
        return heading, typed([w.x(value) if field in ("x", "to_x") else value for value in metric], least)
    quantity = {"mass": "mass", "free_surface_moment": "moment"}.get(field, "length")
    plain = is_metric(w, quantity)
    return with_unit(heading, unit_name(w, quantity)), cells(own, least * plain)
