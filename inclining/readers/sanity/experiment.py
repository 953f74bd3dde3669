"""Whether the weights, the instruments and the steps fit one another and the vessel."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import median_low
from typing import TypeVar

from inclining.model.notice import Notice, Place, note, warning
from inclining.model.trial import MISSED, Experiment, Instrument, Weight
from inclining.readers import limits
from inclining.readers.sanity.loads import FARTHEST_SIDE, SIDE, placed_faults
from inclining.readers.sanity.scale import VesselSize, too_large
from inclining.readers.values.text import excerpt, fold, nearest

V = TypeVar("V")

WEIGHTS: Place = ("experiment", "weights")
INSTRUMENTS: Place = ("experiment", "instruments")
STEPS: Place = ("experiment", "steps")

_LONGEST_PENDULUM = 30.0  # m; a U-tube may also span the vessel
_SHORTEST = 0.05  # m
# Between one instrument's readings: 30° to each side, in degrees and as tangents.
_WIDEST_SWEEPS = {"inclinometer": (60.0, "sanity.not_degrees"), "tangent": (1.15, "sanity.not_tangents")}
_NAMES_LISTED = 12


def experiment_form(experiment: Experiment) -> Iterator[Notice]:
    """Yield the faults of names and counts, which no conversion to a workbook could carry over."""
    if too_many := list(_too_many(experiment)):
        yield from too_many
        return
    weights, instruments = _names(experiment.weights), _names(experiment.instruments)
    yield from _duplicates(experiment.weights, WEIGHTS)
    yield from _duplicates(experiment.instruments, INSTRUMENTS)
    if not weights and any(step.moves for step in experiment.steps):
        yield note("sanity.no_weights", WEIGHTS)
    if not instruments and experiment.steps:
        yield note("sanity.no_instruments", INSTRUMENTS)
    for index, step in enumerate(experiment.steps):
        here = (*STEPS, index)
        yield from _references(step.moves, weights, (*here, "moves"), "sanity.unknown_weight")
        yield from _references(step.rises, weights, (*here, "rises"), "sanity.unknown_weight")
        asides = (*here, "set_aside_readings")
        yield from _references(step.set_aside_readings, instruments, asides, "sanity.unknown_instrument")
        count = len(experiment.instruments)
        if count and len(step.readings) != count:
            yield note(
                "sanity.reading_count", (*here, "readings"), count=len(step.readings), instruments=count
            )


def experiment_sizes(experiment: Experiment, scale: VesselSize, displacement: float) -> Iterator[Notice]:
    """Yield the faults of units and positions. `displacement` is more than the vessel's, in tonnes."""
    if any(_too_many(experiment)):
        return
    yield from placed_faults(experiment.weights, WEIGHTS, scale, displacement)
    for index, instrument in enumerate(experiment.instruments):
        yield from _instrument(instrument, index, experiment, scale)
    if any(any((*step.moves.values(), *step.rises.values())) for step in experiment.steps[:1]):
        yield note("sanity.first_step_moves", (*STEPS, 0))
    yield from _travels(experiment, scale)


def too_few_readings(experiment: Experiment) -> Iterator[Notice]:
    """Yield a fault if there are steps, but not the two readings about a move that give h."""
    steps = experiment.steps
    if not 0 < len(steps) <= limits.STEPS:
        return
    if len(steps) < 2 or not any(step.moment or any(step.moves.values()) for step in steps):
        yield note("sanity.no_shifts", STEPS)
    elif all(step.readings for step in steps) and sum(set(s.readings) != {MISSED} for s in steps) < 2:
        yield note("sanity.no_readings", STEPS)


def with_listed_names(experiment: Experiment) -> Experiment:
    """Return a sound experiment whose steps spell each name as the weights and instruments do."""
    weights, instruments = _names(experiment.weights), _names(experiment.instruments)
    steps = []
    for step in experiment.steps:
        renamed = {
            key: _renamed(getattr(step, key), names)
            for key, names in (("moves", weights), ("rises", weights), ("set_aside_readings", instruments))
            if key in step.model_fields_set
        }
        steps.append(step.model_copy(update=renamed))
    return experiment.model_copy(update={"steps": tuple(steps)}) if steps else experiment


def _renamed(given: Mapping[str, V], names: Mapping[str, str]) -> dict[str, V]:
    return {names[fold(name)]: value for name, value in given.items()}


def _too_many(experiment: Experiment) -> Iterator[Notice]:
    for name, limit in (
        ("weights", limits.WEIGHTS),
        ("instruments", limits.INSTRUMENTS),
        ("steps", limits.STEPS),
    ):
        if len(getattr(experiment, name)) > limit:
            yield note("input.too_many_rows", ("experiment", name), limit=limit)


def _names(rows: Sequence[Weight | Instrument]) -> dict[str, str]:
    return {fold(row.name): row.name for row in rows}


def _duplicates(rows: Sequence[Weight | Instrument], place: Place) -> Iterator[Notice]:
    first: dict[str, int] = {}
    for index, row in enumerate(rows):
        if row.name and (earlier := first.setdefault(fold(row.name), index)) != index:
            yield note("sanity.duplicate_name", (*place, index, "name"), name=row.name, number=earlier + 1)


def _references(
    given: Mapping[str, object], names: Mapping[str, str], place: Place, key: str
) -> Iterator[Notice]:
    if not names or "" in names:  # the list is missing, or one of its names could not be read
        return
    known = list(names.values())[:_NAMES_LISTED]
    seen = set()
    for name in given:
        if fold(name) in seen:
            yield note("sanity.named_twice", (*place, name), name=excerpt(name))
        elif fold(name) not in names:
            meant = nearest(name, known) if len(given) <= _NAMES_LISTED else None
            advice = note("sanity.meant", name=meant) if meant else note("sanity.known", names=tuple(known))
            yield note(key, (*place, name), name=excerpt(name), remedy=advice)
        seen.add(fold(name))


def _instrument(
    instrument: Instrument, index: int, experiment: Experiment, scale: VesselSize
) -> Iterator[Notice]:
    place = (*INSTRUMENTS, index)
    if instrument.kind in _WIDEST_SWEEPS:
        values, (widest, key) = (
            [value for _, value in _values(experiment, index)],
            _WIDEST_SWEEPS[instrument.kind],
        )
        if values and max(values) - min(values) > widest:
            yield note(key, (*place, "kind"), low=min(values), high=max(values))
    elif instrument.length is None:
        if instrument.kind:
            yield note("sanity.no_length", (*place, "length"), name=instrument.name)
    elif instrument.length < _SHORTEST:
        yield note("sanity.instrument_short", (*place, "length"), value=instrument.length)
    else:
        span = 2 * scale.breadth if instrument.kind == "u-tube" else 0.0
        yield from too_large(instrument.length, max(span, _LONGEST_PENDULUM), (*place, "length"))
        yield from _off_the_scale(instrument.length, index, experiment)


def _off_the_scale(length: float, index: int, experiment: Experiment) -> Iterator[Notice]:
    """Refuse a reading that is 45° from the others: Excel makes 330342 of the swing "330 342"."""
    values = _values(experiment, index)
    middle = median_low(value for _, value in values) if values else 0.0
    for step, value in values:
        if abs(value - middle) > 1000 * length:
            place = (*STEPS, step, "readings", index)
            yield note("sanity.reading_far", place, value=value, others=middle, length=length)


def _values(experiment: Experiment, index: int) -> list[tuple[int, float]]:
    """Return every figure that an instrument read, with the index of its step."""
    return [
        (n, value)
        for n, step in enumerate(experiment.steps)
        for reading in step.readings[index : index + 1]
        for value in (reading if isinstance(reading, tuple) else (reading,))
        if isinstance(value, float) and not math.isnan(value)
    ]


def _travels(experiment: Experiment, scale: VesselSize) -> Iterator[Notice]:
    """Follow each weight across the deck, and name the move that first takes it off the vessel."""
    widest = FARTHEST_SIDE * scale.breadth
    ys = {fold(w.name): w.y for w in experiment.weights if w.y is not None and abs(w.y) <= widest}
    doubted = {key for key, y in ys.items() if abs(y) > SIDE * scale.breadth}
    for index, step in enumerate(experiment.steps):
        if step.moment:  # nobody knows which weights made it
            ys.clear()
        for name, rise in step.rises.items():
            yield from too_large(rise, scale.height, (*STEPS, index, "rises", name))
        for name, travel in step.moves.items():
            place, key = (*STEPS, index, "moves", name), fold(name)
            start = ys.get(key, math.nan)
            ys[key] = end = start + travel
            values = {
                "name": excerpt(name),
                "travel": travel,
                "start": start,
                "end": end,
                "half": scale.breadth / 2,
            }
            if faults := list(too_large(travel, 2 * widest, place)):
                yield from faults
            elif abs(end) > widest:
                yield note("sanity.weight_leaves", place, **values)
            elif abs(end) > SIDE * scale.breadth and key not in doubted:
                doubted.add(key)
                yield warning("sanity.weight_beyond_side", place, **values)
            if abs(end) > widest:
                ys[key] = math.nan  # every later position would repeat this fault
