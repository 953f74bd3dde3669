"""What every section of the protocol writes with: the result, the words of topic `protocol`, the digits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from inclining.document.blocks import Content, Figure, Heading, Paragraph, Row, Table
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.formula import Quantity, Sum, Term, Unit, formula
from inclining.report.parts import LENGTH_DIGITS, mass_digits, typed_digits

_MOST_TERMS = 16  # a longer sum is not written out: its terms stand in a table


@dataclass(frozen=True)
class Writer:
    """Call it with a key of the topic `protocol` for a phrase."""

    result: Result
    wording: Wording

    def __call__(self, key: str, /, **values: object) -> Text:
        return self.wording(f"protocol.{key}", **values)

    @property
    def mass_digits(self) -> int:
        return mass_digits(self.result.inclined.displacement)

    @property
    def acts(self) -> tuple[str, ...]:
        """The acts appended, in order. Those on loads stand even if empty, so that this is signed for."""
        result = self.result
        present = {
            "waterline": True,
            "missing": True,
            "tank": True,
            "surplus": True,
            "weight": any(item.kind == "weight" for item in result.solution.items),
            "readings": result.solution.heel is not None,
        }
        return tuple(name for name, there in present.items() if there)

    def act(self, name: str) -> int:
        """Return an act's number."""
        return self.acts.index(name) + 1

    def body(self, key: str, /, **values: object) -> Paragraph:
        return Paragraph(self(key, **values))

    def small(self, key: str, /, **values: object) -> Paragraph:
        return Paragraph(self(key, **values), "small")

    def subheading(self, key: str) -> Heading:
        return Heading(self(key), 2)

    def table(self, title: Text | Literal[""], columns: Iterable[str | Text], rows: Iterable[Row]) -> Table:
        """Return a table. A column is the name of a phrase under ``column``, or a heading ready made."""
        header = tuple(self(f"column.{name}") if isinstance(name, str) else name for name in columns)
        return Table(header, tuple(rows), title)

    def quantity(self, name: str, value: float, digits: int = LENGTH_DIGITS) -> Quantity:
        """Return a figure whose symbol depends on the language."""
        return Quantity(self(f"symbol.{name}"), value, digits)

    def mass(self, name: Text | str, value: float) -> Quantity:
        """Return a mass, a volume or a static moment."""
        return Quantity(name, value, self.mass_digits)

    def formula(self, result: Quantity, expression: Term, unit: Unit = "") -> Paragraph:
        return formula(self.wording, result, expression, unit)

    def number(self, value: float, digits: int = LENGTH_DIGITS) -> str:
        return self.wording.number(value, f".{digits}f")


def total(name: Text | str, terms: Sequence[Term], digits: int) -> Term:
    """Return a sum, written out if it is short, and otherwise as one figure with `digits` decimals."""
    whole = Sum(name, terms)
    return whole if 0 < len(terms) <= _MOST_TERMS else Quantity(name, whole.compute({}), digits)


def typed(values: Sequence[float | None], least: int = 0) -> list[Content]:
    """Return a column of the user's own figures, with every decimal that they have."""
    digits = typed_digits(values, least)
    return [None if value is None else Figure(value, digits) for value in values]


def rows_of(*columns: Iterable[Content]) -> list[Row]:
    return [Row(cells) for cells in zip(*columns, strict=True)]


def numbered(count: int) -> list[Content]:
    return [str(number) for number in range(1, count + 1)]
