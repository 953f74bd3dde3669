"""Whether a clause binds a ship: surely, not at all, or perhaps, because her file does not say."""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from inclining.model.criteria import Scope, Scoped
from inclining.model.notice import Notice
from inclining.stability.criteria.quantities import Value, missing_quantity, of_the_file
from inclining.stability.criteria.setting import Duty, lacking

Flags = NDArray[np.bool_] | np.bool_
OnCurves = Callable[[str], Value]
"""Gives a quantity on each curve; "relaxed ID" is 1 where that criterion calls upon its relaxed limit."""

_BOUNDS = {"least": operator.ge, "most": operator.le, "above": operator.gt, "below": operator.lt}


@dataclass(frozen=True, eq=False)
class Binding:
    """On which curves a clause binds or may bind, and the data that would settle it if it only may."""

    applies: Flags
    unsure: tuple[Notice, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.applies.any())


def binding(clause: Scoped, duty: Duty, on_curves: OnCurves | None = None) -> Binding:
    """Return where a clause applies. With no curves, a bound on what only they can give is taken to hold."""
    within = [_within(scope, duty, on_curves, True) for scope in clause.when] or [Binding(np.True_)]
    sure: Flags = np.False_
    applies: Flags = np.False_
    for each in within:
        applies, sure = applies | each.applies, sure | (each.applies & (not each.unsure))
    for scope in clause.unless if applies.any() else ():
        if not (exempt := _within(scope, duty, on_curves, False)).unsure:
            applies = applies & ~exempt.applies
    unsure = [datum for each in within if each for datum in each.unsure] if (applies & ~sure).any() else []
    return Binding(applies, tuple(unsure))


def _within(scope: Scope, duty: Duty, on_curves: OnCurves | None, otherwise: bool) -> Binding:
    unsure: list[Notice] = []
    for holds, datum in _facts(scope, duty):
        if holds is False:
            return Binding(np.False_)
        unsure += lacking(datum) if holds is None else ()
    bounds = [(test, name, n) for key, test in _BOUNDS.items() for name, n in getattr(scope, key).items()]
    bounds += [(operator.gt, f"relaxed {scope.relaxed}", 0.0)] if scope.relaxed else []
    applies: Flags = np.True_
    for test, name, bound in bounds:
        stated = of_the_file(name, duty)
        value = on_curves(name) if stated is None and on_curves else stated
        if value is None:
            applies = applies & otherwise
        elif isinstance(value, float) and math.isnan(value):
            unsure += missing_quantity(name)
        else:
            applies = applies & test(value, bound)
    return Binding(applies, tuple(unsure))


def _facts(scope: Scope, duty: Duty) -> Iterator[tuple[bool | None, str]]:
    """Yield whether each of the scope's words holds, or None, with the datum that says."""
    if scope.kind:
        hers = [duty.kinds[kind] for kind in scope.kind if kind in duty.kinds]
        datum = "kind_of_ship"
        if "passenger" in scope.kind:
            datum = "aboard" if duty.trial.vessel.kind else "kind"
        yield (any(hers) or None) if hers else False, datum
    labels = {
        "navigation_area": duty.service.navigation_area,
        "river_class": duty.particulars.river_class,
        "lifting_waters": duty.service.lifting_waters,
        "stage": duty.stage or "intact",
    }
    for key, label in labels.items():
        if wanted := getattr(scope, key):
            yield None if label is None else label in wanted, key
    flags = {
        "hook": any(load.mass for load in duty.loading.hook),
        "ice": duty.loading.ice,
        "moving": duty.moving,
        "class_o_waters": duty.service.class_o_waters,
    }
    for key, flag in flags.items():
        if getattr(scope, key) is not None:
            yield flag == getattr(scope, key), key
