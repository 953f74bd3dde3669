"""The screen for the quay: the next move, a field for each instrument, the plot, and a word on the shift."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from inclining.document.blocks import BLUE, GREY, RED, Chart, Charts, Paragraph, Series, Style
from inclining.document.html.render import blocks_html
from inclining.experiment.progress import Flag, Progress, follow
from inclining.language.errors import InputError
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.trial import MISSED, Experiment, value_in
from inclining.readers.values.file_units import FileUnits, unit_name
from inclining.readers.values.units import METRE
from inclining.report.fitting import fitted
from inclining.web.cells import shown
from inclining.web.edits import INSTRUMENTS, STEPS, WEIGHTS, is_empty, rows_at
from inclining.web.screens.forms import Field, Forms
from inclining.web.screens.parts import Panel
from inclining.web.screens.workspace import HULL, Workspace

_OWN = ("units", "vessel", "experiment")
# With figures for one waterline, here unknown, the readers ask for no weight's position.
_NO_HULL = {"hydrostatics": {"at_waterline": {"displacement": "?"}}}
_FEWEST_TO_JUDGE = 3  # shifts: a line through fewer points says nothing of them
_NOTATIONS = ("moves", "positions", "moment", "total_moment")
_LOOKS: dict[str, tuple[Style, int]] = {
    "sound": ("points", BLUE),
    "flagged": ("highlight", RED),
    "aside": ("crosses", GREY),
}
_AT_HOME = 0.25  # of a weight's longest travel
_PLOT_WIDTH, _PLOT_HEIGHT = 270, 165  # points


@dataclass(frozen=True)
class Advice:
    step: int
    title: Text
    sentence: Text
    tone: str
    details: tuple[Text, ...] = ()
    open: bool = False  # it may still be set aside
    may_repeat: bool = False
    instrument: str = ""  # if its reading alone is in doubt


def next_move(experiment: Experiment) -> tuple[str, float] | None:
    """Return the weight to move next and its travel in metres, + to starboard, or 0 if that is not known.

    The scheme is that of a plan: the weights of one side go across one by one and come back in the same
    order, and then those of the other.
    """
    ways = {
        one.name: [step.moves.get(one.name, 0.0) for step in experiment.steps] for one in experiment.weights
    }
    out = {one.name: next(filter(None, ways[one.name]), -2 * (one.y or 0.0)) for one in experiment.weights}
    cycle = [
        (name, is_away)
        for side in ([name for name in out if out[name] >= 0], [name for name in out if out[name] < 0])
        for is_away in (False, True)
        for name in side
    ]
    away = {name: abs(sum(way)) > _AT_HOME * max(map(abs, way), default=0.0) for name, way in ways.items()}
    moved = [name for step in experiment.steps for name, way in step.moves.items() if way and name in out]
    start = cycle.index((moved[-1], not away[moved[-1]])) + 1 if moved else 0
    for name, is_away in cycle[start:] + cycle[:start]:
        if away[name] == is_away:
            return name, -sum(ways[name]) if is_away else out[name]
    return None


def running(workspace: Workspace, *, with_hull: bool = True) -> tuple[Experiment, Progress, float | None]:
    """Return the experiment so far, its check, and the displacement if the file gives that yet."""
    trial = workspace.whole[0]
    own = {key: workspace.data[key] for key in _OWN if key in workspace.data}
    experiment = (trial or workspace.read(own | _NO_HULL, overlooking=("vessel", "hydrostatics"))).experiment
    displacement, tan_list = None, 0.0
    if with_hull:
        with contextlib.suppress(InputError):  # the plot and the flags need neither
            afloat = trial or workspace.trial(HULL).model_copy(update={"experiment": experiment})
            setting = workspace.setting(afloat)
            displacement, tan_list = setting.displacement(afloat), setting.tan_list
    return experiment, follow(experiment, workspace.rules, displacement, tan_list), displacement


def state_of(progress: Progress) -> str:
    return "doubt" if progress.flags else "done" if progress.enough else "todo"


def screen(workspace: Workspace, forms: Forms, at: int | None) -> dict[str, Any]:
    """Return what the template needs. `at` is the step on the card: by default, the first not yet read."""
    steps = rows_at(workspace.data, STEPS)
    unread = [n for n, step in enumerate(steps) if is_empty(value_in(step, ("readings",)))]
    last_read = max(set(range(len(steps))) - set(unread), default=-1)
    at = last_read + 1 if at is None else min(at, len(steps))
    try:
        experiment, progress, displacement = running(workspace)
    except InputError as error:
        return {"card": _card(workspace, forms, at, None), "side": Panel(faults=error.faults), "at": at}
    is_half_read = at == last_read and MISSED in experiment.steps[at].readings
    spoken_of = -1 if is_half_read else min(at, last_read)
    words = workspace.wording.sized(displacement)
    plot = fitted([Charts((_plot(progress, words),))], words)
    if last_read < 1:
        plot = [Paragraph(words("page.shifts.no_plot"), "small")]
    return {
        "at": at,
        "card": _card(workspace, forms, at, experiment)
        | {"is_extra": state_of(progress) == "done" and at == len(steps)},
        "side": Panel(
            blocks_html(plot, words, _PLOT_WIDTH),
            [flag.notice for flag in progress.flags],
            state=state_of(progress),
        ),
        "advice": list(_advice(experiment, progress, spoken_of, last_read, words)),
        "halted": at > last_read and any(flag.step == last_read for flag in progress.flags),
        "running": {
            "h": _height(progress, words),
            "count": words("page.shifts.counted", count=sum(not one.set_aside for one in progress.shifts)),
            "has_error": progress.error is not None,
            "enough": progress.enough,
            "in_doubt": bool(progress.flags),
            "lacks": join(" ", map(words.say, progress.missing_data)),
        },
    }


def _card(workspace: Workspace, forms: Forms, at: int, experiment: Experiment | None) -> dict[str, Any]:
    words, steps, row = workspace.wording, rows_at(workspace.data, STEPS), (*STEPS, at)
    used = [key for key in _NOTATIONS if any(not is_empty(value_in(step, (key,))) for step in steps)]
    notation = used[0] if used else "moves" if rows_at(workspace.data, WEIGHTS) else "moment"
    moves, readings = forms.cells(row, notation) if at else [], forms.cells(row, "readings")
    proposed: Field | None = None
    travels: dict[str, float] = {}
    if experiment and at < len(experiment.steps):
        travels = dict(experiment.steps[at].moves)
    elif experiment and notation == "moves" and at and (move := next_move(experiment)):
        travels = dict([move])
        proposed = next((field for field in moves if field.place[-1] == move[0] and move[1]), None)
    unit = FileUnits.of(workspace.data).bare(METRE) or METRE
    travels = {name: round(METRE.convert(way, unit), 4) for name, way in travels.items()}
    if proposed:
        proposed.text = shown(travels[str(proposed.place[-1])], words.lang)
    named = [
        words(
            f"page.shifts.to_{'starboard' if way > 0 else 'port' if way else 'either'}",
            name=name,
            travel=abs(way),
            unit=unit_name(unit, words),
        )
        for name, way in travels.items()
    ]
    is_told = not at or any(field.text for field in moves)
    has_legs = any(value_in(one, ("kind",)) == "u-tube" for one in rows_at(workspace.data, INSTRUMENTS))
    return {
        "at": at,
        "title": _title(at, words),
        "move": join("; ", named)
        or words(f"page.shifts.{'first' if not at else 'read' if is_told else 'tell'}"),
        "moves": moves,
        "readings": readings,
        "proposed": proposed,
        "first": next(iter(readings if is_told else moves), None),
        "hint": words("page.shifts.legs" if has_legs else "page.shifts.hint"),
    }


def _title(step: int, words: Wording) -> Text:
    return words("page.shifts.step", number=step + 1)


def _advice(
    experiment: Experiment, progress: Progress, shown: int, last: int, words: Wording
) -> Iterator[Advice]:
    """Speak of the shift just made, and of every earlier one that is in doubt, the latest first."""
    for step in sorted({shown, *(flag.step for flag in progress.flags)} - {-1}, reverse=True):
        title, flags = _title(step, words), [flag for flag in progress.flags if flag.step == step]
        written = experiment.steps[step]
        may_repeat = step == last and step > 0
        if flags and not any(map(_is_of_step, flags)):  # no repeat or setting aside would mend it
            details = tuple(words.say(flag.notice) for flag in flags)
            title = words("page.shifts.after", number=step + 1)
            yield Advice(step, title, words.say(flags[0].advice), "doubt", details)
        elif flags:
            worst = max(flags, key=lambda flag: flag.repeat)
            details = tuple(words.say(flag.notice) for flag in flags)
            is_late = worst.repeat and not may_repeat
            sentence = words("page.shifts.earlier") if is_late else words.say(worst.advice)
            tone, blamed = "repeat" if worst.repeat else "doubt", _blamed(experiment, flags)
            yield Advice(step, title, sentence, tone, details, True, may_repeat, blamed)
        elif reason := written.set_aside or next(iter(written.set_aside_readings.values()), None):
            yield Advice(step, title, words("page.shifts.is_aside", reason=reason), "plain")
        elif step and not any(place.moment for place in progress.positions):  # as after taking a log's means
            yield Advice(step, title, words("page.shifts.no_moves"), "doubt")
        elif step and not progress.flags:
            is_early = sum(not shift.set_aside for shift in progress.shifts) < _FEWEST_TO_JUDGE
            sentence = words("page.shifts.early" if is_early else "page.shifts.sound")
            yield Advice(step, title, sentence, "plain" if is_early else "sound", (), True, may_repeat)


def _is_of_step(flag: Flag) -> bool:
    """A bent plot or an instrument's wrong length only comes to light at a step."""
    return flag.repeat or (flag.notice.place[1:2] == ("steps",) and len(flag.notice.place) > 2)


def _blamed(experiment: Experiment, flags: Sequence[Flag]) -> str:
    """Return the instrument at whose reading all these flags stand, if there is one."""
    match [*{flag.notice.place[3:5] for flag in flags}]:
        case [("readings", int(index))]:
            return experiment.instruments[index].name
    return ""


def _height(progress: Progress, words: Wording) -> Text:
    if progress.h is not None:
        if progress.error is None:
            return words("page.shifts.h", h=progress.h)
        return words("page.shifts.h_with_error", h=progress.h, error=progress.error)
    if progress.stiffness is not None:
        return words("page.shifts.stiffness", stiffness=progress.stiffness)
    return words("page.shifts.no_h")


def _plot(progress: Progress, words: Wording) -> Chart:
    """The mean of the instruments against the moment, with the line and the steps in doubt."""
    flagged = {flag.step for flag in progress.flags if _is_of_step(flag)}
    kinds: dict[str, list[tuple[float, float, str]]] = {kind: [] for kind in _LOOKS}
    aside = {shift.end for shift in progress.shifts if shift.set_aside}
    counted = {step for shift in progress.shifts if not shift.set_aside for step in (shift.start, shift.end)}
    for step, place in enumerate(progress.positions):
        if read := [tangent for tangent in place.tangents if tangent is not None]:
            is_aside = place.tangent is None or step in aside - counted
            kind = "aside" if is_aside else "flagged" if step in flagged else "sound"
            tangent = fmean(read) if place.tangent is None else place.tangent
            kinds[kind].append((place.heeling_moment, tangent, str(step + 1)))
    series = []
    if (line := progress.line) and (moments := [point[0] for points in kinds.values() for point in points]):
        ends = [(moment, line.slope * moment + line.intercept) for moment in (min(moments), max(moments))]
        series.append(Series.through(ends, "line", GREY))
    for kind, (style, colour) in _LOOKS.items():
        if points := kinds[kind]:
            label = "" if kind == "sound" else words(f"page.shifts.plot_{kind}")
            series.append(
                Series.through((p[:2] for p in points), style, colour, label, (p[2] for p in points))
            )
    axes = words("protocol.column.moment"), words("protocol.height.axis")
    return Chart(words("page.shifts.plot"), *axes, tuple(series), _PLOT_HEIGHT)
