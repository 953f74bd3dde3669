"""The operators of an expression that is both written out and worked out: in print, or in a cell."""

import math
import operator
from collections.abc import Callable
from enum import IntEnum
from typing import Any, Generic, TypeVar

_T = TypeVar("_T")


class Binding(IntEnum):
    """How tightly a term holds together; a looser one needs parentheses inside a tighter one."""

    SUM = 1
    PRODUCT = 2
    POWER = 3  # or a function
    ATOM = 4


OPERATIONS: dict[str, tuple[Callable[[float, float], float], Binding]] = {
    "+": (operator.add, Binding.SUM),
    "-": (operator.sub, Binding.SUM),
    "*": (operator.mul, Binding.PRODUCT),
    "/": (operator.truediv, Binding.PRODUCT),
    "^": (math.pow, Binding.POWER),
}


class Arithmetic(Generic[_T]):
    """Combines with its like and with plain numbers by + − * / and **, through `operation`."""

    @staticmethod
    def operation(left: Any, sign: str, right: Any) -> _T:
        raise NotImplementedError

    def __add__(self, other: _T | float) -> _T:
        return self.operation(self, "+", other)

    def __sub__(self, other: _T | float) -> _T:
        return self.operation(self, "-", other)

    def __rsub__(self, other: float) -> _T:
        return self.operation(other, "-", self)

    def __mul__(self, other: _T | float) -> _T:
        return self.operation(self, "*", other)

    def __rmul__(self, other: float) -> _T:
        return self.operation(other, "*", self)

    def __truediv__(self, other: _T | float) -> _T:
        return self.operation(self, "/", other)

    def __rtruediv__(self, other: float) -> _T:
        return self.operation(other, "/", self)

    def __pow__(self, other: _T | float) -> _T:
        return self.operation(self, "^", other)
