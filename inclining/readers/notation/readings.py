"""Readings in any notation, to positions on a scale that rises to starboard."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import numpy as np

from inclining.model.notice import Notice, Place, assumption, note, warning
from inclining.model.record import RecordExperiment, RecordInstrument
from inclining.model.trial import MISSED, RawReading
from inclining.readers.notation.shifts import STEPS
from inclining.readers.values.numbers import WrittenNumber
from inclining.readers.values.text import excerpt, fold

_STEEPEST = 80.0  # degrees
_FEWEST_PAIRS = 2
_UNSIGNED_MISFIT = 0.25  # of the readings' size: how nearly they must follow the moments' size
_NO_MOMENT = 0.02  # of the greatest: the side of such a heel does not follow from its moment
_LEGS_SUM = 0.5  # of the range of their difference: two legs hardly change their sum, a swing does


def positions_read(
    experiment: RecordExperiment, moments: Sequence[float], said: list[Notice]
) -> tuple[tuple[RecordInstrument, ...], list[tuple[RawReading, ...]]]:
    """Return the instruments, and each step's readings as a `Trial` holds them.

    `moments` are those of each step's own shift. Faults and assumptions are added to `said`.
    """
    steps, count = experiment.steps, len(experiment.instruments)
    rows = [step.readings for step in steps]
    for index, row in enumerate(rows):
        if not row and count:
            rows[index] = (MISSED,) * count
            said.append(assumption("notation.nothing_read", (*STEPS, index, "readings")))
    if not count or any(len(row) != count for row in rows):  # the check of counts will speak of it
        return experiment.instruments, [tuple(map(_plain, row)) for row in rows]
    columns = [
        _InstrumentReadings(instrument, index, [row[index] for row in rows], said)
        for index, instrument in enumerate(experiment.instruments)
    ]
    are_changes = experiment.readings_are == "changes"
    for column in columns:
        column.settle(np.cumsum(moments), are_changes)
    if are_changes:
        found = _summed(columns, [set(map(fold, step.set_aside_readings)) for step in steps], said)
    else:
        found = [tuple(column.position(index) for column in columns) for index in range(len(rows))]
    return tuple(column.instrument for column in columns), found


@dataclass
class _InstrumentReadings:
    """One instrument's readings, a step each, as `read_value` gives them."""

    instrument: RecordInstrument
    index: int
    readings: list[Any]
    said: list[Notice]
    sides: Sequence[int] = ()  # by step, if the readings are sizes alone

    def settle(self, totals: np.ndarray, are_changes: bool) -> None:
        """Decide what only the whole column shows: the kind of instrument, and what a pair of figures is."""
        instrument = self.instrument
        figures = [each for reading in self.readings for each in _extremes(reading) if each]
        is_unsaid = instrument.length is None and "kind" not in instrument.model_fields_set
        if is_unsaid and figures and all(map(_is_angle, figures)):
            self.instrument = instrument.model_copy(update={"kind": "inclinometer"})
        if instrument.kind == "u-tube":
            self._find_legs(totals, are_changes)
        self._find_sides(np.diff(totals, prepend=0.0) if are_changes else totals)
        start, *later = [each for reading in self.readings for each in _extremes(reading)[:1]] or [0.0]
        sided = [each for each in later if _side(each)]
        # A scale's own number, such as 250, beside deflections from it, such as "64 P".
        is_apart = (
            sided and not _side(start) and abs(start) > 0 and all(_side(each) or not each for each in later)
        )
        if is_apart and not are_changes and abs(start) > max(map(abs, sided)):
            self._refuse("sides_from_no_zero", 0, value=float(start))

    def _find_sides(self, moments: np.ndarray) -> None:
        """Take deflections written with no sign to be towards their moments, if these go to both sides."""
        read = {n: reading for n, reading in enumerate(self.readings) if reading != MISSED}
        if read.get(0) != 0 or not all(
            isinstance(a, float) and a >= 0 and not _side(a) for a in read.values()
        ):
            return
        sizes, turning = np.array(list(read.values())), moments[list(read)]
        least = _NO_MOMENT * abs(turning).max()
        if not (sizes.any() and turning.min() < -least and turning.max() > least):
            return
        misfit = sizes - abs(turning) * (sizes @ abs(turning)) / (turning @ turning)
        if not np.linalg.norm(misfit) < _UNSIGNED_MISFIT * np.linalg.norm(sizes):
            return
        self.sides, name = [1 if moment > 0 else -1 for moment in moments], self.instrument.name
        self.said.append(
            warning("notation.sides_from_moments", self._place(min(read.keys() - {0})), name=name)
        )
        for step, size in read.items():
            if size and abs(moments[step]) <= least:
                self._refuse("side_unknown", step, name=name)

    def _find_legs(self, totals: np.ndarray, are_changes: bool) -> None:
        """Take pairs for the two legs if they cannot be swings: by their letters, or by how they move."""
        pairs = {
            n: pair for n, pair in enumerate(self.readings) if isinstance(pair, tuple) and len(pair) == 2
        }
        if len(pairs) < _FEWEST_PAIRS:
            return
        taken = sum(reading != MISSED and any(_extremes(reading)) for reading in self.readings)
        if len(pairs) >= taken and all(_side(a) * _side(b) < 0 for a, b in pairs.values()):
            for n, pair in pairs.items():
                port, starboard = sorted(pair, key=_side)
                self.readings[n] = {"port": abs(port), "starboard": abs(starboard)}
            return
        one, other = np.array(list(pairs.values()), dtype=float).T
        if 2 * len(pairs) > taken and np.ptp(one + other) < _LEGS_SUM * np.ptp(other - one):
            moments = (np.diff(totals, prepend=0.0) if are_changes else totals)[list(pairs)]
            is_reversed = self._sense * ((other - one) @ (moments - moments.mean())) < 0
            sides = ("starboard", "port") if is_reversed else ("port", "starboard")
            for n, pair in pairs.items():
                self.readings[n] = dict(zip(sides, pair, strict=True))
            first, second = (note(f"fields.choice.{side}") for side in sides)
            values = {"name": self.instrument.name, "first": first, "second": second}
            self.said.append(warning("notation.pair_as_legs", self._place(min(pairs)), **values))

    def position(self, step: int, start: float = 0.0) -> RawReading:
        """Return a step's reading in the instrument's own unit, counted on from the position `start`."""
        reading = self.readings[step]
        if isinstance(reading, Mapping):
            reading = self._difference(reading, step)
        if isinstance(reading, tuple):
            return tuple(self._moved(start, extreme, step) for extreme in reading)
        return MISSED if reading == MISSED else self._moved(start, reading, step)

    def _difference(self, legs: Mapping[str, Any], step: int) -> RawReading:
        """The water climbs the scale on the low side, so tan θ = (starboard − port) / span."""
        port, starboard = (_extremes(legs[side]) for side in ("port", "starboard"))
        if self.instrument.kind != "u-tube":
            self._refuse("legs_of_no_tube", step, once=True, name=self.instrument.name)
            return math.nan
        if not (port and starboard):
            return MISSED
        if len(port) != len(starboard) and 1 not in (len(port), len(starboard)):
            self._refuse("legs_unequal", step, port=len(port), starboard=len(starboard))
            return math.nan
        found = tuple(round(float(each), 9) for each in np.subtract(starboard, port))
        return found if len(found) > 1 else found[0]

    def _moved(self, start: float, figure: float, step: int) -> float:
        signed = float(figure) * (self.sides[step] if self.sides else 1 if _side(figure) else self._sense)
        if not _is_angle(figure) or self.instrument.kind == "inclinometer":
            return start + signed if not start else round(start + signed, 12)
        angle = math.atan(start / self.unit_tangent) + math.radians(signed)
        if abs(math.degrees(angle)) > _STEEPEST:
            self._refuse(
                "no_such_heel",
                step,
                value=excerpt(figure.source if isinstance(figure, WrittenNumber) else figure),
            )
            return math.nan
        return self.unit_tangent * math.tan(angle)

    @property
    def unit_tangent(self) -> float:
        """The change of reading for tan θ = 1, at small angles."""
        if self.instrument.kind == "inclinometer":
            return math.degrees(1.0)
        return 1.0 if self.instrument.kind == "tangent" else 1000 * (self.instrument.length or math.nan)

    @property
    def _sense(self) -> int:
        return -1 if self.instrument.rises_to == "port" else 1

    def _place(self, step: int) -> Place:
        return (*STEPS, step, "readings", self.index)

    def _refuse(self, key: str, step: int, once: bool = False, **values: object) -> None:
        fault = note(f"notation.{key}", self._place(step), **values)
        if not (once and any(other.key == fault.key and other.values == values for other in self.said)):
            self.said.append(fault)


def _summed(
    columns: list[_InstrumentReadings], asides: list[set[str]], said: list[Notice]
) -> list[tuple[RawReading, ...]]:
    """Add up changes into positions.

    One change that is missed or set aside would spoil every later position, so the instrument is carried
    over that shift by the mean of the others. The position after it is not used.
    """
    now, rows = [0.0] * len(columns), []
    for step, aside in enumerate(asides):
        row = [column.position(step, start) for column, start in zip(columns, now, strict=True)]
        for n, reading in enumerate(row):
            if isinstance(reading, tuple):
                said.append(note("notation.change_as_swing", (*STEPS, step, "readings", n)))
                row[n] = math.nan
            elif reading == MISSED and not step:
                row[n] = 0.0
        good = {
            n: reading
            for n, reading in enumerate(row)
            if isinstance(reading, float) and not (step and fold(columns[n].instrument.name) in aside)
        }
        is_last = step == len(asides) - 1
        if not good and not is_last:
            said.append(note("notation.change_unknown", (*STEPS, step, "readings")))
        heel = fmean([(end - now[n]) / columns[n].unit_tangent for n, end in good.items()] or [math.nan])
        for n, column in enumerate(columns):
            now[n] = good.get(n, now[n] + heel * column.unit_tangent)
            if n not in good and not is_last:
                place = (*STEPS, step, "readings", n)
                said.append(assumption("notation.change_bridged", place, name=column.instrument.name))
        rows.append(tuple(row))
    return rows


def _extremes(reading: object) -> tuple[float, ...]:
    return reading if isinstance(reading, tuple) else (reading,) if isinstance(reading, float) else ()


def _plain(reading: Any) -> RawReading:
    """Return a reading whose instrument is not known, without its notation."""
    if isinstance(reading, tuple):
        return tuple(map(float, reading))
    return float(reading) if isinstance(reading, float) else MISSED


def _side(figure: float) -> int:
    return figure.side if isinstance(figure, WrittenNumber) else 0


def _is_angle(figure: float) -> bool:
    return isinstance(figure, WrittenNumber) and figure.unit is not None and figure.unit.quantity == "angle"
