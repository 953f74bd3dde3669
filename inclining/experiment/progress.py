"""A trial in progress: its control plot, what looks wrong so far, and whether it has enough."""

from collections.abc import Iterator
from dataclasses import dataclass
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
from inclining.model.trial import Experiment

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
        flags=tuple(_flag(notice, heel.positions) for notice in notices),
        checks=checks,
        missing_data=tuple(_missing_data(checks, heel)),
    )


def _flag(notice: Notice, places: tuple[Position, ...]) -> Flag:
    index = notice.place[2] if notice.place[1] == "steps" and len(notice.place) > 2 else len(places) - 1
    step = int(index)
    kind, remedy = _REMEDIES.get(notice.id, ("off_line", "cause"))
    is_back = step and abs(places[step].moment) <= _AT_ZERO * max(abs(place.moment) for place in places)
    if is_back and kind == "off_line" and remedy == "repeat":
        kind, remedy = "zero", "zero"
    if notice.id in _OR_ONE_MISREADING and len(places) <= _FEW_POSITIONS:
        remedy = "early"
    return Flag(step, kind, notice, remedy in ("repeat", "zero", "early"), note(f"progress.advice.{remedy}"))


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
