"""Small builders that the sections share: symbols, rows, tables and the choice of digits.

Formulas with their numbers substituted are in `formula`.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from inclining.document.blocks import Content, Figure, Row, Table
from inclining.language.scale import SMALL_CRAFT
from inclining.language.text import Span, Text
from inclining.model.trial import Point

LENGTH_DIGITS = 3  # millimetres: finer than any draught can be read
MOST_TYPED_DIGITS = 5  # beyond this a user's figure is a quotient or a conversion, not a measurement
_NOISE = 1e-6

Column = tuple[Text | str, Sequence[Content]]
"""A heading and the cells under it."""


def symbol(name: str) -> Text:
    """Return a symbol such as ``z_g``, with whatever follows the underscore as its subscript."""
    letter, _, index = name.partition("_")
    return Text((Span(letter), Span(index, sub=True))) if index else Text.of(letter)


def row(*cells: Content, style: Literal["plain", "total", "struck", "failed"] = "plain") -> Row:
    """Return a row of a table."""
    return Row(cells, style)


def figure(value: float | None, digits: int = LENGTH_DIGITS, *, signed: bool = False) -> Figure | None:
    """Return a table's cell for a number that may be absent."""
    return None if value is None else Figure(value, digits, signed)


def pairs(lines: Iterable[tuple[Text | str, Content]], title: Text | str = "") -> Table:
    """Return a table of names and values, less the names that have no value."""
    return Table((), tuple(row(name, value) for name, value in lines if value is not None), title)


def numbered(count: int) -> list[Content]:
    return [str(number) for number in range(1, count + 1)]


def table(header: Iterable[Text | str], rows: Iterable[Row], title: Text | str = "") -> Table:
    """Return a table, less the columns that hold nothing but dashes."""
    header, rows = tuple(header), tuple(rows)
    kept = [n for n in range(len(header)) if any(row.cells[n] not in (None, "") for row in rows)]
    narrowed = tuple(Row(tuple(row.cells[n] for n in kept), row.style) for row in rows)
    return Table(tuple(header[n] for n in kept), narrowed, title)


def significant_digits(value: float, figures: int) -> int:
    """Return how many decimals show `value` to so many significant figures."""
    if not value or not math.isfinite(value):
        return figures - 1
    return max(0, figures - 1 - math.floor(math.log10(abs(value))))


def mass_digits(displacement: float) -> int:
    """Return the decimals for masses in tonnes, and volumes: grams on a model, kilograms on a launch,
    tenths of a tonne on a ship.
    """
    if 0 < displacement < SMALL_CRAFT:
        return significant_digits(displacement, 4)
    return min(3, max(1, significant_digits(displacement, 5)))


def typed_digits(values: Iterable[float | None], least: int = 0) -> int:
    """Return the decimals, `least` or more, at which a column of a user's figures loses nothing."""
    given = [value for value in values if value is not None]
    figures = significant_digits(max([*map(abs, given), _NOISE]), MOST_TYPED_DIGITS)
    for digits in range(least, max(figures, MOST_TYPED_DIGITS) + 1):
        if all(math.isclose(round(value, digits), value, rel_tol=1e-12, abs_tol=1e-12) for value in given):
            return digits
    return max(least, figures)


def typed(values: Sequence[float | None], least: int = 0) -> list[Content]:
    """Return a column of the user's own figures, with every decimal that they have."""
    digits = typed_digits(values, least)
    return [None if value is None else Figure(value, digits) for value in values]


def points_table(
    points: Mapping[int, Point], first: Text, heading: Callable[[str], Text], title: Text, least: int = 0
) -> Table:
    """Return points as the file has them, with only the columns that they fill.

    The keys are their indices in the file. `first` heads the rows' numbers, and `heading` each field.
    """
    columns = {key: [getattr(point, key) for point in points.values()] for key in Point.model_fields}
    shown = {
        key: typed(cells, least)
        for key, cells in columns.items()
        if set(cells) != {0.0 if key == "trim" else None}
    }
    rows = (row(str(index + 1), *cells) for index, *cells in zip(points, *shown.values(), strict=True))
    return Table((first, *map(heading, shown)), tuple(rows), title)
