"""The amplitude of roll in a seaway, in degrees.

With a steepness it is that of the Maritime Register, part IV, 2.1.5 (2024), whose method is the IS Code's.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inclining.model.criteria import Lookup, RollRule, Validity
from inclining.model.notice import Notice, note, warning
from inclining.model.result import Array
from inclining.stability.criteria.quantities import LEAST_H, TermReader, Value
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import ConditionData, lacking
from inclining.stability.curves import Curves, H


@dataclass(frozen=True, eq=False)
class Rolling:
    amplitude: Array
    working: tuple[Notice, ...] = ()
    missing_data: tuple[Notice, ...] = ()
    notices: tuple[Notice, ...] = ()
    tables: tuple[Lookup, ...] = ()


def rolling(rule: RollRule, curves: Curves, setting: ConditionData) -> Rolling:
    """Return the roll on each curve. It is nil if it does not apply, or lacks a datum."""
    reader = TermReader(curves, setting)
    scope = binding(rule, setting, reader.quantity)
    if not scope or scope.unsure:
        return Rolling(0 * curves.side, missing_data=scope.unsure)
    if rule.frequency:
        root = np.sqrt(np.maximum(reader.quantity("h0"), LEAST_H))
        reader.known["frequency"] = reader.product(rule.frequency) / root
    k, factor = _damping(rule, reader), reader.product(rule.factor)
    amplitude, figures, key = k * factor + 0 * curves.side, {"k": k, "factor": factor}, "roll"
    if rule.steepness is not None:
        r = np.clip(0.73 + 0.6 * (reader.quantity("z_g/T") - 1), 0.0, rule.most_r)
        steepness = reader.product([rule.steepness])
        amplitude = amplitude * 109 * np.sqrt(r * steepness)
        figures, key = figures | {"r": r, "steepness": steepness}, "roll_at_sea"
    amplitude = np.where(scope.applies, np.floor(amplitude + 0.5) if rule.whole_degrees else amplitude, 0.0)
    if reader.missing_data or curves.figure(H)[0] <= 0:  # with a negative h she has no period of roll
        return Rolling(amplitude, missing_data=tuple(reader.missing_data))
    reasons = tuple(_outside(rule.validity, reader)) if rule.validity else ()
    return Rolling(
        amplitude,
        (*reader.readings, note(f"criteria.working.{key}", roll=amplitude, **figures)),
        notices=(warning("criteria.outside_range", reasons=reasons),) if reasons else (),
        tables=tuple(reader.tables),
    )


def _damping(rule: RollRule, reader: TermReader) -> Value:
    """Return k. A sharp bilge needs no keels; with keels given, a bilge not stated is the worse, round."""
    hull, is_pontoon = reader.setting.trial.hull, reader.setting.trial.hydrostatics.pontoon is not None
    if hull.bilge == "chine" or (hull.bilge is None and (hull.chine_height or is_pontoon)):
        return rule.sharp_bilge
    if rule.keels is None:
        return 1.0
    if reader.setting.service.bilge_keel_area is None:
        reader.missing_data += lacking("keels" if hull.bilge else "bilge")
        return 0.0
    return reader.product([rule.keels])


def _outside(valid: Validity, reader: TermReader) -> Iterator[Notice]:
    breadth, height, period = (np.ravel(reader.quantity(name))[0] for name in ("B/T", "z_g/T", "period"))
    if breadth > valid.breadth_ratio:
        yield note("criteria.outside.breadth", most=valid.breadth_ratio)
    if not valid.least_height < height < valid.most_height:
        yield note("criteria.outside.height", least=valid.least_height, most=valid.most_height)
    if period > valid.period:
        yield note("criteria.outside.period", most=valid.period)
