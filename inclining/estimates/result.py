"""What an estimate consists of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from inclining.model.notice import Cells, Notice, Noticed

Unit = Literal["t", "m", "m3", "kW", "km_h", ""]
Paper = Literal["kupaltseva", "ronnov", "malov", "bui"]
Kind = Literal["passenger", "tanker", "catamaran", "prototypes"]
Known = Mapping[str, float | str]
"""What is known of a vessel: `length`, `breadth`, `depth` and the keys of `Particulars` that are given."""

PART_REFUSED = Notice("estimate.part_refused")

_T = TypeVar("_T")


@dataclass(frozen=True)
class EstimatedItem:
    """One estimated figure. It has no value if it is refused or still needs particulars."""

    id: str
    value: float | None = None
    unit: Unit = "t"
    spread: float | None = None  # the paper's ±, in the same unit
    interval: tuple[float, float] | None = None  # of a prediction from prototypes, at 95 %
    needs: tuple[str, ...] = ()  # the particulars that are missing
    refusal: Notice | None = None  # why the formula cannot be used for this vessel
    is_total: bool = False

    @property
    def own_refusal(self) -> Notice | None:
        """The refusal, unless it only follows from that of a part."""
        return None if self.refusal == PART_REFUSED else self.refusal


@dataclass(frozen=True)
class Range:
    """The span of one quantity over the ships that a formula was drawn from."""

    quantity: str
    low: float
    high: float
    unit: Unit

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high


@dataclass(frozen=True)
class MethodEstimate:
    """The figures that one published method gives. Index it by an item's id."""

    id: str
    paper: Paper
    items: tuple[EstimatedItem, ...]
    ranges: tuple[Range, ...]
    stated_error: Notice
    notices: tuple[Notice, ...] = ()

    def __getitem__(self, item_id: str) -> EstimatedItem:
        return {item.id: item for item in self.items}[item_id]

    @property
    def needs(self) -> tuple[str, ...]:
        """The particulars that would complete this method."""
        return distinct(name for item in self.items for name in item.needs)

    @property
    def started(self) -> bool:
        """True if the particulars sufficed to compute or refuse at least one item."""
        return any(item.value is not None or item.own_refusal for item in self.items)


@dataclass(frozen=True)
class PrototypeCurve:
    """A curve of the unit mass ψ = P / M against a module M, through the user's prototypes."""

    module: str
    form: str  # linear a·M + b, logarithmic a·ln M + b, power a·Mᵇ, exponential a·e^(b·M)
    a: float
    b: float
    r: float  # in the coordinates that straighten the curve
    fisher: float
    fisher_limit: float  # the tabulated value at the 5 % level
    left_out_error: float  # r.m.s. relative error in the mass of each prototype, fitted without her
    chosen: bool = False


@dataclass(frozen=True)
class Estimate(Noticed):
    """Every method for one kind of vessel. ``estimate["cubic_module"]["metal_hull"].value`` is a figure."""

    kind: Kind
    given: Known
    methods: tuple[MethodEstimate, ...]
    fits: tuple[PrototypeCurve, ...] = ()  # the candidates of a regression on prototypes, best first
    cells: Cells = field(default_factory=dict)  # where the notices about a table of prototypes point

    def __getitem__(self, method_id: str) -> MethodEstimate:
        return {method.id: method for method in self.methods}[method_id]

    @property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        """The remarks of every method that gave something, each once."""
        return distinct(notice for method in self.methods if method.started for notice in method.notices)


def distinct(values: Iterable[_T]) -> tuple[_T, ...]:
    """Return the values in order, without repeats. They need not be hashable."""
    kept: list[_T] = []
    for value in values:
        if value not in kept:
            kept.append(value)
    return tuple(kept)
