"""Spreadsheet formulas that know their own values.

One expression gives both the formula and the value stored beside it, so the two cannot disagree. Only
functions that every version of Excel and LibreOffice has are used.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import fmean, linear_regression

import numpy as np

from inclining.experiment.statistics import student
from inclining.report.arithmetic import OPERATIONS, Arithmetic, Binding


@dataclass(frozen=True)
class CellFormula(Arithmetic["CellFormula"]):
    """A formula without its "=", and its value. The value of a cell that holds a dash is NaN."""

    text: str
    value: float
    binding: int = Binding.ATOM

    @staticmethod
    def operation(left: "CellFormula | float", sign: str, right: "CellFormula | float") -> "CellFormula":
        (calculate, binding), left, right = OPERATIONS[sign], _term(left), _term(right)
        text = _within(left, binding) + sign + _within(right, binding + 1)
        return CellFormula(text, calculate(left.value, right.value), binding)

    def __neg__(self) -> "CellFormula":
        # In a spreadsheet a minus sign binds tighter than a power: -A1^2 is positive.
        return CellFormula(f"-{_within(self, Binding.ATOM)}", -self.value, Binding.PRODUCT)


@dataclass(frozen=True)
class CellRange:
    """Cells one under another, which a function takes as a range."""

    cells: tuple[CellFormula, ...]

    def __getitem__(self, index: int) -> CellFormula:
        return self.cells[index]

    def __iter__(self) -> Iterator[CellFormula]:
        return iter(self.cells)

    def part(self, start: int, stop: int) -> "CellRange":
        return CellRange(self.cells[start:stop])

    @property
    def text(self) -> str:
        return _range(self.cells[0], self.cells[-1])

    @property
    def values(self) -> list[float]:
        """The numbers, less the dashes, which a spreadsheet's functions pass over too."""
        return [cell.value for cell in self.cells if not math.isnan(cell.value)]


Argument = CellFormula | CellRange | float


def _term(value: CellFormula | float) -> CellFormula:
    return (
        value
        if isinstance(value, CellFormula)
        else CellFormula(repr(value).upper(), value, Binding.ATOM if value >= 0 else Binding.PRODUCT)
    )


def _within(term: CellFormula, binding: int) -> str:
    return term.text if term.binding >= binding else f"({term.text})"


def _range(first: CellFormula, last: CellFormula) -> str:
    return first.text if first is last else f"{first.text}:{last.text.rpartition('!')[2]}"


def _call(name: str, value: float, *arguments: Argument) -> CellFormula:
    texts = ((one if isinstance(one, CellRange) else _term(one)).text for one in arguments)
    return CellFormula(f"{name}({','.join(texts)})", value)


def _of_one(name: str, calculate: Callable[[float], float]) -> Callable[[CellFormula], CellFormula]:
    return lambda term: _call(name, calculate(term.value), term)


def _of_many(name: str, calculate: Callable[[list[float]], float]) -> Callable[..., CellFormula]:
    def function(*arguments: Argument) -> CellFormula:
        lists = (one.values if isinstance(one, CellRange) else [_term(one).value] for one in arguments)
        return _call(name, calculate([value for values in lists for value in values]), *arguments)

    return function


absolute = _of_one("ABS", abs)
atan = _of_one("ATAN", math.atan)
cos = _of_one("COS", math.cos)
degrees = _of_one("DEGREES", math.degrees)
exp = _of_one("EXP", math.exp)
ln = _of_one("LN", math.log)
radians = _of_one("RADIANS", math.radians)
sin = _of_one("SIN", math.sin)
sqrt = _of_one("SQRT", math.sqrt)
tan = _of_one("TAN", math.tan)
average = _of_many("AVERAGE", fmean)
greatest = _of_many("MAX", max)
least = _of_many("MIN", min)
total = _of_many("SUM", math.fsum)


def sum_of_products(*columns: CellRange) -> CellFormula:
    products = (math.prod(cell.value for cell in cells) for cells in zip(*columns, strict=True))
    return _call("SUMPRODUCT", math.fsum(value for value in products if not math.isnan(value)), *columns)


def slope(y: CellRange, x: CellRange) -> CellFormula:
    return _call("SLOPE", linear_regression(x.values, y.values).slope, y, x)


def intercept(y: CellRange, x: CellRange) -> CellFormula:
    return _call("INTERCEPT", linear_regression(x.values, y.values).intercept, y, x)


def plane(y: CellRange, first: CellRange, second: CellRange) -> tuple[CellFormula, CellFormula, CellFormula]:
    """Return a, b and c of the least-squares y = a + b·first + c·second. The two columns are neighbours."""
    terms = np.column_stack([np.ones(len(y.cells)), first.values, second.values])
    a, b, c = map(float, np.linalg.lstsq(terms, np.array(y.values))[0])
    fit = f"LINEST({y.text},{_range(first[0], second[-1])})"
    return (
        CellFormula(f"INDEX({fit},1,3)", a),
        CellFormula(f"INDEX({fit},1,2)", b),
        CellFormula(f"INDEX({fit},1,1)", c),
    )


def student_t(confidence: CellFormula, freedom: CellFormula) -> CellFormula:
    """Return Student's t for a two-sided confidence."""
    return _call("TINV", student(confidence.value, round(freedom.value)), 1 - confidence, freedom)
