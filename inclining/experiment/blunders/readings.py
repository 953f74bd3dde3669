"""Blunders in the experiment: each names the reading, instrument or move, and its likely cause."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inclining.experiment.blunders.plot import Fault, PlotDiagnosis, ReadingsPlot, diagnose
from inclining.experiment.heel.readings import deflection, positions, weight_moments
from inclining.model.notice import Notice, Place, blunder, note
from inclining.model.result import Array, Heel, Solution
from inclining.model.trial import Experiment

# Our own thresholds.
_STUCK = 0.1  # of the instrument's usual response to a moment
_MOVING = 0.5
_OPPOSED = 0.45  # three shifts in four against the other instrument
_SCALES_DIFFER = 0.015
_SCALES_DIFFER_GROSSLY = 0.05  # reported however scattered the readings are
_SIGMAS = 4.0
_SCATTERED = 0.04  # of the largest heel
_MATCH = 0.1  # of a shift's moment: how nearly a guessed cause must explain it
_DECIMALS = {"inclinometer": 2, "tangent": 5}  # of a reading


def reversed_scales(experiment: Experiment) -> list[Notice]:
    """Return a fault for each instrument that runs against the rest, since their mean then means nothing.

    The instruments are compared with each other, so that a wrong move cannot mislead; the moves only say
    which side is the right one.
    """
    if not experiment.steps:
        return []
    places = positions(experiment, 0.0)
    moments = np.array([place.moment for place in places])
    columns = np.array([[math.nan if t is None else t for t in place.used_tangents] for place in places]).T
    agreement = [_concordance(moments, column) for column in columns]
    if not agreement:
        return []
    guide = columns[int(np.argmax(agreement))]
    return [
        note("blunder.instrument_reversed", ("experiment", "instruments", index), name=instrument.name)
        for index, (instrument, column) in enumerate(zip(experiment.instruments, columns, strict=True))
        if _concordance(guide, column) < -_OPPOSED
    ]


def _concordance(one: Array, other: Array) -> float:
    """Return the share of shifts in which two series move together, less that in which they part."""
    both = ~np.isnan(one + other)
    signs = np.sign(np.diff(one[both]) * np.diff(other[both]))
    return float(signs.mean()) if signs.size else 0.0


def hull_bend(solution: Solution) -> Array | None:
    """Return, for each position, the moment in t·m that a hull of known shape adds to the straight line."""
    levers, hull = solution.levers, solution.elements
    if not (levers and hull and solution.heel):
        return None
    heels, bend = np.array(levers.heels), np.zeros(len(solution.heel.positions))
    bend[list(levers.steps)] = np.array(levers.cross_levers) / np.cos(heels) - hull.z_m * np.tan(heels)
    return solution.inclined.displacement * bend


def reading_blunders(
    experiment: Experiment, heel: Heel, bend: Array | None = None, is_fresh: bool = False
) -> Iterator[Notice]:
    """Yield what looks wrong in the steps and instruments. The hull's own `bend` is no fault.

    `is_fresh` says that the last step has just been read.
    """
    for shift in heel.shifts:
        if shift.h is None and shift.set_aside and shift.set_aside.id == "shift_without_heel":
            yield blunder(
                "blunder.shift_gave_no_heel", ("experiment", "steps", shift.end), step=shift.end + 1
            )
    responses = _responses(heel)
    stuck = {index: [heel.counted[n] for n in rows] for index, rows in _stuck(responses)}
    # An instrument that stood still only once stays in the plot: the reading before may be the wrong one.
    slopes = {
        index: float(np.nanmedian(column))
        for index, column in enumerate(responses.T)
        if len(stuck.get(index, ())) < 2 and np.nan_to_num(column).any() and np.nanmedian(column)
    }
    diagnosis = (
        diagnose(replace(_plot(experiment, heel, bend, slopes), is_fresh=is_fresh)) if slopes else None
    )
    # The search measures by half the range of heel. A surveyor thinks of the largest, to either side.
    moments = np.array([place.heeling_moment for place in heel.positions])
    share = float(np.ptp(moments) / 2 / abs(moments).max())
    faults = [replace(fault, size=share * fault.size) for fault in diagnosis.faults] if diagnosis else []
    for index, shifts in stuck.items():
        own = [f for f in faults if f.instrument is not None and list(slopes)[f.instrument] == index]
        if any(fault.kind == "spike" and fault.index == shifts[0].start for fault in own):
            continue
        faults = [fault for fault in faults if fault not in own or fault.index != shifts[0].end]
        place = ("experiment", "steps", shifts[0].end, "readings", index)
        steps = tuple(shift.end + 1 for shift in shifts)
        yield blunder(
            "blunder.instrument_sticks", place, name=experiment.instruments[index].name, steps=steps
        )
    if diagnosis is None:
        return
    if max(slopes.values()) < 0:
        yield blunder("blunder.heel_against_moves", ("experiment", "steps"))
    yield from (_name(fault, experiment, heel, slopes) for fault in faults)
    yield from _scales(experiment, heel, slopes, diagnosis)
    if diagnosis.scatter > _SCATTERED:
        yield blunder(
            "blunder.readings_scattered", ("experiment", "steps"), scatter=share * diagnosis.scatter
        )


def _responses(heel: Heel) -> Array:
    """Return Δtan θ / ΔM, a row a shift that counts and a column an instrument; NaN where unread."""
    return np.array(
        [[math.nan if t is None else t / shift.moment for t in shift.tangents] for shift in heel.counted]
    )


def _stuck(responses: Array) -> Iterator[tuple[int, list[int]]]:
    """Yield each instrument that stood still while another moved, with the shifts in which it did."""
    sizes = abs(responses)
    usual = np.array(
        [np.nanquantile(column, 0.75) if np.isfinite(column).any() else 0.0 for column in sizes.T]
    )
    moving = (sizes > _MOVING * usual).any(axis=1)
    for index, column in enumerate(sizes.T):
        if still := np.flatnonzero((column <= _STUCK * usual[index]) & moving).tolist():
            yield index, still


def _plot(experiment: Experiment, heel: Heel, bend: Array | None, slopes: dict[int, float]) -> ReadingsPlot:
    moments = np.array([place.heeling_moment for place in heel.positions]) - (0.0 if bend is None else bend)
    tangents = [
        [math.nan if (t := place.used_tangents[j]) is None else t / slope for j, slope in slopes.items()]
        for place in heel.positions
    ]
    runs = np.array([place.run for place in heel.positions])
    return ReadingsPlot(moments, np.array(tangents), runs, weight_moments(experiment))


def _name(fault: Fault, experiment: Experiment, heel: Heel, slopes: dict[int, float]) -> Notice:
    """Put a pattern into the surveyor's terms."""
    step = ("experiment", "steps", fault.index)
    place: Place
    if fault.kind == "weight":
        weight = experiment.weights[fault.index]
        place = ("experiment", "weights", fault.index, "mass")
        acts = weight.mass * (1 + fault.amount)
        return blunder("blunder.weight_acts_otherwise", place, name=weight.name, mass=weight.mass, acts=acts)
    index = None if fault.instrument is None else list(slopes)[fault.instrument]
    alone = index is not None and len(slopes) > 1
    if fault.kind == "spike":
        if not alone and (move := _wrong_end_move(fault, experiment)):
            return move
        if fault.rivals:
            suspects = tuple(sorted(n + 1 for n in (fault.index, *fault.rivals)))
            who = (
                note("blunder.all")
                if index is None
                else note("blunder.one", name=experiment.instruments[index].name)
            )
            return blunder("blunder.one_of_steps", step, who=who, suspects=suspects, size=fault.size)
        if index is None:
            if fault.index in (0, len(experiment.steps) - 1):
                beside = max(fault.index, 1) + 1
                return blunder(
                    "blunder.end_off_line", step, step=fault.index + 1, move=beside, size=fault.size
                )
            return blunder("blunder.position_off_line", step, step=fault.index + 1, size=fault.size)
        instrument, reading = (
            experiment.instruments[index],
            heel.positions[fault.index].readings[index] or 0.0,
        )
        expected = reading - deflection(instrument, fault.amount * slopes[index])
        values = {"name": instrument.name, "step": fault.index + 1, "reading": reading}
        expected = round(expected, _DECIMALS.get(instrument.kind, 0))
        return blunder("blunder.misread_reading", (*step, "readings", index), expected=expected, **values)
    who = note("blunder.one", name=experiment.instruments[index or 0].name) if alone else note("blunder.all")
    if fault.kind == "step":
        if alone:
            return blunder(
                "blunder.zero_slipped",
                (*step, "readings", index or 0),
                who=who,
                step=fault.index + 1,
                size=fault.size,
            )
        # Where a step was not read, the shift runs on to the next that was.
        end = next(
            n for n, each in enumerate(heel.positions) if n >= fault.index and each.tangent is not None
        )
        guesses = (_wrong_move(experiment, n, fault.amount) for n in range(fault.index, end + 1))
        return next(filter(None, guesses), None) or _stepped(fault, experiment, end)
    key = {"drift": "zero_drifts", "bend": "plot_bent", "lag": "readings_lag"}[fault.kind]
    place = ("experiment", "instruments", index or 0) if alone else ("experiment", "steps")
    return blunder(f"blunder.{key}", place, who=who, size=fault.size)


def _wrong_end_move(spike: Fault, experiment: Experiment) -> Notice | None:
    """A wrong first or last move displaces just one point from the rest, and so looks like a spike."""
    if spike.index == 0:
        return _wrong_move(experiment, 1, -spike.amount)
    last = spike.index == len(experiment.steps) - 1
    return _wrong_move(experiment, spike.index, spike.amount) if last else None


def _wrong_move(experiment: Experiment, step: int, excess: float) -> Notice | None:
    """Explain an `excess` of moment (t·m) in a step by a wrong sign or another weight, if either fits."""
    masses = {weight.name: weight.mass for weight in experiment.weights}
    moves = experiment.steps[step].moves
    place, number = ("experiment", "steps", step, "moves"), step + 1
    for name, travel in moves.items():
        if math.isclose(excess, -2 * masses[name] * travel, rel_tol=_MATCH):
            return blunder("blunder.move_sign_wrong", (*place, name), name=name, step=number, travel=travel)
    for name, travel in moves.items():
        others = tuple(
            other
            for other, mass in masses.items()
            if math.isclose(excess, (mass - masses[name]) * travel, rel_tol=2 * _MATCH)
        )
        if others:
            return blunder("blunder.move_weight_wrong", (*place, name), name=name, step=number, others=others)
    return None


def _stepped(fault: Fault, experiment: Experiment, end: int) -> Notice:
    stated = math.fsum(experiment.moments[fault.index : end + 1])
    place = ("experiment", "steps", end, "moment" if experiment.steps[end].moment else "moves")
    return blunder("blunder.plot_stepped", place, step=end + 1, stated=stated, seen=stated + fault.amount)


def _scales(
    experiment: Experiment, heel: Heel, slopes: dict[int, float], diagnosis: PlotDiagnosis
) -> Iterator[Notice]:
    """Compare the instruments' slopes. Of three or more, the odd one out can be named."""
    scales = abs(np.array(list(slopes.values())) * diagnosis.slopes)
    tolerance = min(
        max(_SCALES_DIFFER, _SIGMAS * math.sqrt(2) * diagnosis.slope_error), _SCALES_DIFFER_GROSSLY
    )
    if _alike(scales, tolerance):
        return
    indices = list(slopes)
    odd = int(np.argmax(abs(scales - np.median(scales))))
    others = np.delete(scales, odd)
    instrument = experiment.instruments[indices[odd]]
    if (
        len(others) > 1
        and _alike(others, tolerance / 2)
        and instrument.kind in ("pendulum", "u-tube")
        and instrument.length
    ):
        likely = instrument.length * float(scales[odd] / others.mean())
        place = ("experiment", "instruments", indices[odd], "length")
        yield blunder(
            "blunder.instrument_length_wrong",
            place,
            name=instrument.name,
            length=instrument.length,
            likely=likely,
        )
        return
    ends = [indices[int(n)] for n in (scales.argmax(), scales.argmin())]
    steep, flat = (heel.instruments[index].line for index in ends)
    if diagnosis.faults and steep and flat and abs(steep.slope) < abs(flat.slope):
        return  # the gap comes of allowing for the other faults: the printed slopes show the opposite
    most, least = (experiment.instruments[index].name for index in ends)
    gap = float(np.ptp(scales) / scales.max())
    yield blunder(
        "blunder.instruments_disagree", ("experiment", "instruments"), most=most, least=least, gap=gap
    )


def _alike(scales: Sequence[float] | Array, tolerance: float) -> bool:
    return bool(np.ptp(scales) <= tolerance * np.max(scales))
