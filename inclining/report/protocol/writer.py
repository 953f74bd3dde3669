"""What every section of the protocol writes with: the result, the words of topic `protocol`, the digits."""

from collections.abc import Iterable, Sequence
from typing import Literal

from inclining.document.blocks import Content, Figure, Heading, Paragraph, Row, Table
from inclining.experiment.assumptions import is_model
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.readers.values.file_units import FileUnits
from inclining.report.formula import Quantity, Sum, Term, Unit, formula
from inclining.report.parts import LENGTH_DIGITS, Column, mass_digits, significant_digits, table, typed_digits

SIDES = ("port", "starboard")
CENTRE = ("x_g", "y_g", "z_g")
_SHORT_ARMS = 2  # more decimals, since a model's arms are centimetres
_MOST_TERMS = 16  # a longer sum is not written out: its terms stand in a table


class Writer:
    """Call it with a key of the topic `protocol` for a phrase."""

    def __init__(self, result: Result, wording: Wording) -> None:
        self.result, self.trial = result, result.trial
        self.wording = wording.sized(result.inclined.displacement)
        self.mass_digits = mass_digits(result.inclined.displacement)
        self.moment_digits = self.mass_digits + _SHORT_ARMS * is_model(result.trial)  # of static moments
        self.x = result.file_x  # for every abscissa, and every moment m·x
        self.units = FileUnits.of(result.trial.origin.written)
        self.rules = result.rules.called(wording.lang)
        self.annexes: tuple[str, ...] = ()  # in order, once the document knows which have contents

    def __call__(self, key: str, /, **values: object) -> Text:
        return self.wording(f"protocol.{key}", **values)

    @property
    def acts(self) -> tuple[str, ...]:
        """The acts appended, in order.

        Where the lightship's centre is found, those on loads stand even if empty, so that this is signed for.
        """
        result = self.result
        kinds = {"surplus" if "relocated" in item.kind else item.kind for item in result.solution.items}
        present = {
            "waterline": any(rows for name, rows in self.trial.survey if name != "moorings"),
            **{
                kind: kind in kinds or result.lightship.x_g is not None
                for kind in ("missing", "tank", "surplus")
            },
            "weight": "weight" in kinds,
            "readings": result.solution.heel is not None,
        }
        return tuple(name for name, there in present.items() if there)

    def act(self, name: str) -> int:
        """Return an act's number."""
        return self.acts.index(name) + 1

    def annex(self, name: str) -> str:
        """Return an annex's letter."""
        return self.wording.phrase("protocol.annex.letters")[self.annexes.index(name)]

    def see(self, name: str, key: str) -> list[Paragraph]:
        """Return the sentence that sends the reader to an annex, if there is that annex."""
        return [self.body(f"annex.see.{key}", letter=self.annex(name))] if name in self.annexes else []

    def digits(self, key: str) -> int:
        """Return the decimals of a result: the "displacement", or a length."""
        return self.mass_digits if key == "displacement" else LENGTH_DIGITS

    def typed_digits(self, values: Iterable[float | None], least: int = 0) -> int:
        """Return the decimals of the file's own figures: all, unless converted from feet or pounds."""
        known = [abs(value) for value in values if value]
        digits = typed_digits(known, least)
        if known and self.units.is_foreign:
            return min(digits, max(least, LENGTH_DIGITS, significant_digits(max(known), 4)))
        return digits

    def typed(self, values: Sequence[float | None], least: int = 0) -> list[Content]:
        """Return a column of such figures."""
        digits = self.typed_digits(values, least)
        return [None if value is None else Figure(value, digits) for value in values]

    def body(self, key: str, /, **values: object) -> Paragraph:
        return Paragraph(self(key, **values))

    def small(self, key: str, /, **values: object) -> Paragraph:
        return Paragraph(self(key, **values), "small")

    def subheading(self, key: str) -> Heading:
        return Heading(self(key), 2)

    def heading(self, name: str | Text) -> Text:
        """Return a column's heading, from the name of a phrase under ``column`` unless it is ready made."""
        return self(f"column.{name}") if isinstance(name, str) else name

    def table(self, title: Text | Literal[""], header: Iterable[str | Text], rows: Iterable[Row]) -> Table:
        """Return a table from its rows, less the columns that hold nothing."""
        return table(map(self.heading, header), rows, title)

    def columns(self, title: Text | Literal[""], *columns: Column, total: Sequence[Content] = ()) -> Table:
        """Return a table from its columns, likewise."""
        rows = [Row(cells) for cells in zip(*(cells for _, cells in columns), strict=True)]
        rows += [Row(tuple(total), "total")] * bool(total)
        return self.table(title, (name for name, _ in columns), rows)

    def quantity(self, name: str, value: float, digits: int = LENGTH_DIGITS) -> Quantity:
        """Return a figure whose symbol depends on the language."""
        return Quantity(self(f"symbol.{name}"), value, digits)

    def abscissa(self, name: Text | str, value: float) -> Quantity:
        return Quantity(name, self.trial.vessel.file_x(value))

    def forward(self, start: Term, sign: int, distance: Term) -> Term:
        """Return `start` plus or minus something that counts forward, in the file's own axes."""
        return start + distance if self.trial.vessel.file_x(sign) > 0 else start - distance

    def mass(self, name: Text | str, value: float) -> Quantity:
        """Return a mass or a static moment."""
        return Quantity(name, value, self.mass_digits, unit="t")

    def volume(self, name: str, value: float) -> Quantity:
        return Quantity(name, value, self.mass_digits)

    def formula(self, result: Quantity, expression: Term, unit: Unit = "") -> Paragraph:
        return formula(self.wording, result, expression, unit)


def total(name: Text | str, terms: Sequence[Term], digits: int) -> Term:
    """Return a sum, written out if it is short, and otherwise as one figure with `digits` decimals."""
    whole = Sum(name, terms)
    if 0 < len(terms) <= _MOST_TERMS:
        return whole
    unit = max((figure.unit for figure in whole.quantities()), default="")
    return Quantity(name, whole.compute({}), digits, unit=unit)
