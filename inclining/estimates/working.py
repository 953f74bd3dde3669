"""From formulas to items: what is missing, what is refused, and what lies outside the paper's range.

A formula is a plain function whose parameters are named after the particulars that it needs.
"""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from inclining.estimates.result import PART_REFUSED, EstimatedItem, Known, Range, Unit, distinct
from inclining.model.notice import Notice, note, warning


class RefusedError(Exception):
    """A formula cannot be used for this vessel."""

    def __init__(self, key: str, /, **values: object) -> None:
        super().__init__(key)
        self.reason = note(key, **values)


def work(item_id: str, formula: Callable[..., float], known: Known, unit: Unit = "t") -> EstimatedItem:
    """Return the item that `formula` gives, or say what it needs or why it is refused."""
    names = inspect.signature(formula).parameters
    if needs := tuple(name for name in names if name not in known):
        return EstimatedItem(item_id, unit=unit, needs=needs)
    try:
        value = formula(**{name: known[name] for name in names})
    except RefusedError as error:
        return EstimatedItem(item_id, unit=unit, refusal=error.reason)
    except (ArithmeticError, ValueError):  # sizes so absurd that a power overflows or a logarithm fails
        value = math.nan
    return _checked(EstimatedItem(item_id, value, unit))


def combine(
    item_id: str, formula: Callable[..., float], *parts: EstimatedItem, unit: Unit = "t"
) -> EstimatedItem:
    """Return `formula` of the parts' values. It has none unless every part has one."""
    values = [part.value for part in parts if part.value is not None]
    if len(values) == len(parts):
        return _checked(EstimatedItem(item_id, formula(*values), unit))
    if any(part.refusal for part in parts):
        return EstimatedItem(item_id, unit=unit, refusal=PART_REFUSED)
    return EstimatedItem(item_id, unit=unit, needs=distinct(name for part in parts for name in part.needs))


def total(item_id: str, *parts: EstimatedItem) -> EstimatedItem:
    """Return the sum of masses. A sum that lacks a part is never given, lest it pass for the whole."""
    return as_total(combine(item_id, lambda *masses: sum(masses), *parts))


def as_total(item: EstimatedItem) -> EstimatedItem:
    return replace(item, is_total=True)


def stated(item_id: str, known: Known, unit: Unit = "t") -> EstimatedItem:
    """Return a particular itself as an item."""
    if item_id in known:
        return EstimatedItem(item_id, float(known[item_id]), unit)
    return EstimatedItem(item_id, unit=unit, needs=(item_id,))


def values_of(items: Iterable[EstimatedItem]) -> dict[str, float]:
    return {item.id: item.value for item in items if item.value is not None}


def refuse_past_peak(module: str, value: float, peak: float) -> None:
    """Refuse a formula whose mass is greatest at `peak` of its module, and falls beyond."""
    if value > peak:
        raise RefusedError("estimate.falls_with_size", module=module, value=value, peak=peak)


def outside(ranges: Iterable[Range], values: Mapping[str, float | str]) -> tuple[Notice, ...]:
    """Return a warning for each value that leaves its range."""
    return tuple(
        warning("estimate.outside_range", value=value, **range_values(span))
        for span in ranges
        if span.quantity in values and (value := float(values[span.quantity])) not in span
    )


def heavier_than_loaded(lightship: EstimatedItem, known: Known) -> tuple[Notice, ...]:
    """Return a warning if an estimated lightship leaves nothing of the loaded displacement for the load."""
    if lightship.value is None or lightship.value < float(known.get("displacement", math.inf)):
        return ()
    return (warning("estimate.heavier_than_loaded", lightship=lightship.value, loaded=known["displacement"]),)


def range_values(span: Range) -> dict[str, object]:
    """Return a range as the gaps of a phrase."""
    return {
        "quantity": note(f"estimate.quantity.{span.quantity}"),
        "low": span.low,
        "high": span.high,
        "unit": note("estimate.unit_suffix", unit=note(f"estimate.unit.{span.unit}")) if span.unit else "",
    }


def _checked(item: EstimatedItem) -> EstimatedItem:
    if item.value is not None and math.isfinite(item.value):
        return item
    return replace(item, value=None, refusal=note("estimate.not_computable"))
