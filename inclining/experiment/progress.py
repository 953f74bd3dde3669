"""A trial in progress: its control plot, what looks wrong so far, and whether it has enough."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal

from inclining.experiment.blunders.readings import reading_blunders, reversed_scales
from inclining.experiment.blunders.result import incredible_heel
from inclining.experiment.heel.height import find_heel
from inclining.experiment.heel.readings import positions
from inclining.experiment.rules import check, check_experiment, check_height, heel_to_sides
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.model.result import Check, FittedLine, Heel, Position, Shift
from inclining.model.rule_set import RuleSet
from inclining.model.trial import MISSED, Experiment

Kind = Literal["off_line", "instruments", "zero"]

# Each blunder's kind, and the name of the advice on it. Any other calls for finding its "cause".
_REMEDIES: dict[str, tuple[Kind, str]] = {
    "misread_reading": ("instruments", "repeat"),
    "instrument_sticks": ("instruments", "repeat"),
    "position_off_line": ("off_line", "repeat"),
    "end_off_line": ("off_line", "repeat"),
    "plot_stepped": ("off_line", "repeat"),
    "shift_gave_no_heel": ("off_line", "repeat"),
    "zero_slipped": ("zero", "repeat"),
    "zero_drifts": ("zero", "cause"),
    "move_sign_wrong": ("off_line", "record"),
    "move_weight_wrong": ("off_line", "record"),
    "weight_acts_otherwise": ("off_line", "record"),
    "heel_against_moves": ("off_line", "record"),
    "instrument_reversed": ("instruments", "instrument"),
    "instrument_length_wrong": ("instruments", "instrument"),
    "instruments_disagree": ("instruments", "instrument"),
    "heel_incredible": ("instruments", "instrument"),
}
_OR_ONE_MISREADING = ("instrument_length_wrong", "instruments_disagree", "readings_scattered")
_LASTING = ("plot_stepped", "zero_slipped", "shift_gave_no_heel")
_FEW_POSITIONS = 4  # among so few, one misreading tilts or scatters the whole line
_AT_ZERO = 0.02  # of the largest moment
_GAINED_BY_GOING_ON = ("instruments", "shifts", "heel_min", "deflection", "h_relative_error", "h_error")


@dataclass(frozen=True)
class Flag:
    """A suspected blunder. One that belongs to no single step stands at the last that was read."""

    step: int  # index into the steps
    kind: Kind
    notice: Notice  # what is wrong, and what to check
    repeat: bool
    advice: Notice  # whether to repeat the shift
    lasts: bool = False  # the plot stays offset from this step on
    suspects: tuple[int, ...] = ()  # if the fault may equally be in any of several steps


@dataclass(frozen=True)
class Progress:
    """Metres, tonnes and radians. Without a displacement, the h of `line` and `shifts` is D·h."""

    positions: tuple[Position, ...]
    line: FittedLine | None = None
    shifts: tuple[Shift, ...] = ()
    h: float | None = None
    error: float | None = None  # the rule's ε
    stiffness: float | None = None  # D·h
    flags: tuple[Flag, ...] = ()
    checks: tuple[Check, ...] = ()
    missing_data: tuple[Notice, ...] = ()  # what the rule set still asks for

    @property
    def lines(self) -> list[tuple[tuple[float, float], ...]]:
        """The ends of the line that is used, as (moment, tan θ). After a lasting offset it has a new zero."""
        slope, found = self.line.slope if self.line else 0.0, []
        for run in sorted({place.run for place in self.positions}) if self.line else ():
            points = [
                (p.heeling_moment, p.tangent)
                for p in self.positions
                if p.run == run and p.tangent is not None
            ]
            if len(moments := {moment for moment, _ in points}) > 1:
                zero = fmean(tangent - slope * moment for moment, tangent in points)
                found.append(
                    tuple((moment, slope * moment + zero) for moment in (min(moments), max(moments)))
                )
        return found

    @property
    def enough(self) -> bool:
        """True once there is an h, and no limit asks for more."""
        return self.stiffness is not None and not self.missing_data


def follow(
    experiment: Experiment, rules: RuleSet, displacement: float | None = None, tan_list: float = 0.0
) -> Progress:
    """Judge the steps so far with the checks of a whole trial. Steps not yet read are passed over."""
    places, limits = positions(experiment, tan_list), rules.limits
    read = max((n + 1 for n, place in enumerate(places) if place.tangent is not None), default=0)
    so_far = experiment.model_copy(update={"steps": experiment.steps[:read]})
    notices = reversed_scales(so_far)
    try:
        heel = find_heel(so_far, displacement or 1.0, tan_list, rules)
    except InputError:
        if not notices and any(p.moment and p.tangent is not None for p in places) and not places[-1].run:
            notices = [note("blunder.shift_gave_no_heel", ("experiment", "steps", read - 1), step=read)]
        checks = tuple(check(limits, "shifts", 0))
        flags = tuple(_flag(notice, places[:read]) for notice in notices)
        return Progress(places, flags=flags, checks=checks, missing_data=tuple(_missing_data(checks, None)))
    notices = (
        notices
        or list(incredible_heel(so_far, heel, False))
        or list(reading_blunders(so_far, heel, is_fresh=True))
    )
    notices = [notice for notice in notices if notice.id != "readings_scattered"] or notices
    flags = tuple(_flag(notice, heel.positions) for notice in notices)
    is_unplaced = [notice.id for notice in notices] == ["readings_scattered"] and read <= 2 * _FEW_POSITIONS
    if is_unplaced or (read <= _FEW_POSITIONS and any(flag.repeat or flag.suspects for flag in flags)):
        flags = _placed_early(flags, so_far, tan_list, rules)
    checks = tuple(check_experiment(limits, so_far, heel))
    # Without a displacement only the limits that are relative to h can be judged.
    of_height = check_height(limits, heel, None, None)
    checks += tuple(c for c in of_height if c.passed is not None and (displacement or c.unit == "percent"))
    return Progress(
        places,
        heel.line,
        heel.shifts,
        h=heel.h if displacement else None,
        error=heel.error if displacement else None,
        stiffness=heel.h * (displacement or 1.0),
        flags=flags,
        checks=checks,
        missing_data=tuple(_missing_data(checks, heel)),
    )


def _placed_early(
    flags: tuple[Flag, ...], experiment: Experiment, tan_list: float, rules: RuleSet
) -> tuple[Flag, ...]:
    """Among a few positions no pattern is sure. Suspect each step without which the rest agree."""
    suspects = []
    for index, step in enumerate(experiment.steps):
        unread = step.model_copy(update={"readings": (MISSED,) * len(step.readings)})
        steps = (*experiment.steps[:index], unread, *experiment.steps[index + 1 :])
        rest = experiment.model_copy(update={"steps": steps})
        with suppress(InputError):
            if not any(reading_blunders(rest, find_heel(rest, 1.0, tan_list, rules))):
                suspects.append(index)
    if len(suspects) > 1:
        advice = note("progress.advice.either")
        return (replace(flags[0], step=suspects[-1], repeat=False, advice=advice, suspects=tuple(suspects)),)
    if suspects and not any(flag.suspects for flag in flags):
        return tuple(
            replace(flag, step=suspects[0], repeat=True, advice=note("progress.advice.early"))
            if flag.notice.id in _OR_ONE_MISREADING
            else flag
            for flag in flags
        )
    return flags


def _flag(notice: Notice, places: tuple[Position, ...]) -> Flag:
    index = notice.place[2] if notice.place[1] == "steps" and len(notice.place) > 2 else len(places) - 1
    step = int(index)
    if isinstance(numbers := notice.values.get("suspects"), tuple):
        suspects = tuple(number - 1 for number in numbers)
        return Flag(
            max(suspects), "off_line", notice, False, note("progress.advice.either"), suspects=suspects
        )
    kind, remedy = _REMEDIES.get(notice.id, ("off_line", "cause"))
    is_back = step and abs(places[step].moment) <= _AT_ZERO * max(abs(place.moment) for place in places)
    if is_back and kind == "off_line" and remedy == "repeat":
        kind, remedy = "zero", "zero"
    if notice.id in _OR_ONE_MISREADING and len(places) <= _FEW_POSITIONS:
        remedy = "early"
    repeat, lasts = remedy in ("repeat", "zero", "early"), notice.id in _LASTING
    return Flag(step, kind, notice, repeat, note(f"progress.advice.{remedy}"), lasts)


def _missing_data(checks: tuple[Check, ...], heel: Heel | None) -> Iterator[Notice]:
    failed = {made.id: made for made in checks if made.passed is False and made.id in _GAINED_BY_GOING_ON}
    for name, made in failed.items():
        value, limit = made.value or 0, made.limit or 0
        if name == "heel_min" and heel:
            for side, reached in zip(("port", "starboard"), heel_to_sides(heel), strict=True):
                if reached < limit:
                    yield note(f"progress.lacks.heel_{side}", value=reached, limit=limit)
        elif not (name.startswith("h_") and "shifts" in failed):  # ε is wide until there are enough
            yield note(f"progress.lacks.{name}", value=value, limit=limit)
