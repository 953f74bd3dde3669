"""Formulas printed in symbols and then in numbers, which a reader can repeat on a calculator.

One expression gives both forms, and is also worked out from its figures as printed: a figure gains
decimals until they give the printed result.

    d = Quantity("D", 892.61, 2)
    formula(wording, d, Quantity("γ", 1.0, 3) * Quantity("V", 892.61, 2), "t")
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from inclining.document.blocks import Paragraph
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.report.arithmetic import OPERATIONS, Arithmetic, Binding
from inclining.report.parts import LENGTH_DIGITS, symbol, typed_digits

# A result that lies almost halfway between two printed values could otherwise ask for decimals without end.
MOST_EXTRA_DIGITS = 7

Unit = Literal["", "m", "m2", "m3", "t", "tm", "percent", "s"]
Digits = Mapping["Quantity", int]


class Term(Arithmetic["Term"], ABC):
    """An expression. Terms combine with + − * / and **."""

    @abstractmethod
    def quantities(self) -> tuple["Quantity", ...]:
        """Return every figure in the expression."""

    @abstractmethod
    def compute(self, digits: Digits) -> float:
        """Return the value, with each figure rounded to its `digits`, and whole if it has none."""

    @abstractmethod
    def write(self, wording: Wording, digits: Digits | None) -> tuple[Text, Binding]:
        """Return the expression in numbers, or in symbols if `digits` is None."""

    def inside(self, wording: Wording, digits: Digits | None, binding: int, first: bool = False) -> Text:
        """Return the expression as an operand; only the `first` of a sum may open with a bare minus."""
        text, own = self.write(wording, digits)
        bare = own >= binding and (first or not str(text).startswith("−"))
        return text if bare else "(" + text + ")"

    @staticmethod
    def operation(left: "Term | int", sign: str, right: "Term | int") -> "Term":
        return _Operation(_term(left), sign, _term(right))


@dataclass(frozen=True, eq=False)
class Quantity(Term):
    """A named figure, with the decimals at which the document prints it elsewhere."""

    name: Text | str  # a string is spelt as for `symbol`
    value: float
    digits: int = LENGTH_DIGITS
    suffix: str = ""
    unit: str = ""  # if it has tonnes in it: "t", "t·m", "t/m³". Give it for all such figures or for none

    def quantities(self) -> tuple["Quantity", ...]:
        return (self,)

    def compute(self, digits: Digits) -> float:
        return round(float(self.value), digits[self]) if self in digits else self.value

    def write(self, wording: Wording, digits: Digits | None) -> tuple[Text, Binding]:
        if digits is None:
            return symbol(self.name) if isinstance(self.name, str) else self.name, Binding.ATOM
        shift = wording.scale.shift(self.unit)
        number = wording.number(self.value * 10**shift, f".{max(0, digits[self] - shift)}f")
        return Text.of(number + self.suffix), Binding.ATOM


def given(name: Text | str, value: float, least: int = 0, unit: str = "") -> Quantity:
    """Return a figure from the user's file, with all the decimals that it has there."""
    return Quantity(name, value, typed_digits([value], least), unit=unit)


def angle(name: Text | str, radians: float, digits: int = 3) -> Quantity:
    """Return an angle, which formulas print and take in degrees."""
    return Quantity(name, math.degrees(radians), digits, "°")


def _term(value: Term | int) -> Term:
    return value if isinstance(value, Term) else Quantity(str(value), value, 0)


_SIGNS = {"+": " + ", "-": " − ", "*": " · ", "/": " / "}


@dataclass(frozen=True)
class _Operation(Term):
    left: Term
    sign: str
    right: Term

    def quantities(self) -> tuple[Quantity, ...]:
        return self.left.quantities() + self.right.quantities()

    def compute(self, digits: Digits) -> float:
        return OPERATIONS[self.sign][0](self.left.compute(digits), self.right.compute(digits))

    def write(self, wording: Wording, digits: Digits | None) -> tuple[Text, Binding]:
        binding = OPERATIONS[self.sign][1]
        if self.sign == "^":
            exponent = self.right.write(wording, digits)[0].styled(sup=True)
            return self.left.inside(wording, digits, Binding.ATOM) + exponent, binding
        left = self.left.inside(wording, digits, binding, first=True)
        return left + _SIGNS[self.sign] + self.right.inside(wording, digits, binding + 1), binding


_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "arctan": lambda tangent: math.degrees(math.atan(tangent)),
    "sqrt": math.sqrt,
}


@dataclass(frozen=True)
class Function(Term):
    """A function of one term. Angles go in and come out in degrees."""

    name: Literal["sin", "cos", "tan", "arctan", "sqrt"]
    argument: Term

    def quantities(self) -> tuple[Quantity, ...]:
        return self.argument.quantities()

    def compute(self, digits: Digits) -> float:
        return _FUNCTIONS[self.name](self.argument.compute(digits))

    def write(self, wording: Wording, digits: Digits | None) -> tuple[Text, Binding]:
        argument = self.argument.inside(wording, digits, Binding.ATOM)
        return wording(f"formula.{self.name}", argument=argument), Binding.POWER


class Sum(Term):
    """A sum that has one name in symbols, such as Σh_i, and is written out in numbers."""

    def __init__(self, name: Text | str, terms: Iterable[Term]) -> None:
        self.name = symbol(name) if isinstance(name, str) else name
        self.terms = tuple(terms)

    def quantities(self) -> tuple[Quantity, ...]:
        return tuple(quantity for term in self.terms for quantity in term.quantities())

    def compute(self, digits: Digits) -> float:
        return math.fsum(term.compute(digits) for term in self.terms)

    def write(self, wording: Wording, digits: Digits | None) -> tuple[Text, Binding]:
        if digits is None:
            return self.name, Binding.ATOM
        first, *others = self.terms
        text, binding = first.write(wording, digits)
        for term in others:
            text, binding = text + " + " + term.inside(wording, digits, Binding.PRODUCT), Binding.SUM
        return text, binding


def formula(wording: Wording, result: Quantity, expression: Term, unit: Unit = "") -> Paragraph:
    """Return ``result = symbols = numbers = value unit``.

    The value printed is the calculation's own; `expression` only shows how it came about.
    """
    if unit == "m":
        result = replace(result, digits=result.digits + wording.scale.finer(unit))
    label = unit.replace("t", "kg") if wording.scale.shift(result.unit) else unit
    name, value = (result.write(wording, digits)[0] for digits in (None, {result: result.digits}))
    symbols = expression.write(wording, None)[0]
    numbers = expression.write(wording, _digits(expression, result))[0]
    measure = "\u00a0" + wording(f"formula.unit.{label}") if unit else ""
    return Paragraph(name + " = " + symbols + " = " + numbers + " = " + value + measure, "formula")


def _digits(expression: Term, result: Quantity) -> Digits:
    """Lengthen the figures whose rounding matters most, until together they give the printed result."""
    digits = {quantity: quantity.digits for quantity in expression.quantities()}
    exact, printed = _compute(expression, {}), round(float(result.value), result.digits)
    # Short of half a unit, so that it does not matter which way the reader rounds a five.
    tolerance = 0.499 * 10.0**-result.digits
    while not abs(_compute(expression, digits) - printed) < tolerance:
        harm = {
            quantity: abs(_compute(expression, {quantity: decimals}) - exact)
            for quantity, decimals in digits.items()
            if decimals < quantity.digits + MOST_EXTRA_DIGITS
        }
        worst = max(harm, key=lambda quantity: harm[quantity], default=None)
        if worst is None or not harm[worst] > 1e-6 * tolerance:
            break
        digits[worst] += 1
    return digits


def _compute(expression: Term, digits: Digits) -> float:
    try:
        return expression.compute(digits)
    except (ArithmeticError, ValueError):  # a divisor was rounded to nothing
        return math.inf
