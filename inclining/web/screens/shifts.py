"""The screen for the quay: the card, the plot, and a word on each shift."""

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
from inclining.model.trial import Experiment
from inclining.report.fitting import fitted
from inclining.web.names import STEPS
from inclining.web.screens import card
from inclining.web.screens.forms import Forms
from inclining.web.screens.parts import Panel
from inclining.web.screens.workspace import HULL, Workspace
from inclining.web.store.text import rows_at

_OWN = ("units", "vessel", "experiment", "columns")
# With figures for one waterline, here unknown, the readers ask for no weight's position.
_NO_HULL = {"hydrostatics": {"at_waterline": {"displacement": "?"}}}
_FEWEST_TO_JUDGE = 3  # shifts: a line through fewer points says nothing of them
_LOOKS: dict[str, tuple[Style, int]] = {
    "sound": ("points", BLUE),
    "flagged": ("highlight", RED),
    "aside": ("crosses", GREY),
}
_PLOT_WIDTH, _PLOT_HEIGHT = 270, 165  # points


@dataclass(frozen=True)
class Advice:
    step: int
    title: Text
    sentence: Text
    tone: str
    details: tuple[Text, ...] = ()
    open: bool = False  # it may still be set aside
    repeat: str = ""  # "now"; or later, leaving out the "shift" or its "readings"
    instrument: str = ""  # if its reading alone is in doubt
    suspects: tuple[int, ...] = ()  # the steps whose records are to be checked


def experiment_of(workspace: Workspace) -> Experiment:
    """Return the experiment so far, whatever else the trial lacks. Raises `InputError`."""
    own = {key: workspace.data[key] for key in _OWN if key in workspace.data}
    trial = workspace.whole[0] or workspace.read(own | _NO_HULL, overlooking=("vessel", "hydrostatics"))
    return trial.experiment


def running(workspace: Workspace, *, with_hull: bool = True) -> tuple[Experiment, Progress, float | None]:
    """Return the experiment so far, its check, and the displacement if the file gives that yet."""
    trial, experiment = workspace.whole[0], experiment_of(workspace)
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
    """Return what the template needs. `at` is the step on the card: by default, the one to be read now."""
    data, count = workspace.data, len(rows_at(workspace.data, STEPS))
    last = card.last_read(data)
    at = card.current_step(data) if at is None else min(at, max(count, 1))
    try:
        experiment, progress, displacement = running(workspace)
    except InputError as error:
        return card.cards(workspace, forms, at, None) | {"side": Panel(faults=error.faults), "at": at}
    words, state = workspace.wording.sized(displacement), state_of(progress)
    plot = fitted([Charts((_plot(progress, words),))], words)
    if last < 1:
        plot = [Paragraph(words("page.shifts.no_plot"), "small")]
    # The step in hand is not spoken of until it is read whole.
    spoken_of = -1 if at == last and card.unread(data, at) else min(at, last)
    return card.cards(workspace, forms, at, experiment) | {
        "at": at,
        "is_extra": state == "done" and at == count,
        "side": Panel(
            blocks_html(plot, words, _PLOT_WIDTH), [flag.notice for flag in progress.flags], state=state
        ),
        "advice": list(_advice(workspace, experiment, progress, spoken_of, words)),
        "halted": at > last and any(flag.step == last for flag in progress.flags),
        "running": {
            "h": _height(progress, words),
            "count": words("page.shifts.counted", count=sum(not one.set_aside for one in progress.shifts)),
            "has_error": progress.error is not None,
            "enough": progress.enough,
            "in_doubt": bool(progress.flags),
            "missing_data": join(" ", map(words.say, progress.missing_data)),
        },
    }


def _advice(
    workspace: Workspace, experiment: Experiment, progress: Progress, shown: int, words: Wording
) -> Iterator[Advice]:
    """Speak of the shift just made, and of every earlier one that is in doubt, the latest first."""
    last = card.last_read(workspace.data)
    for step in sorted({shown, *(flag.step for flag in progress.flags)} - {-1}, reverse=True):
        title, flags = card.title(step, words), [flag for flag in progress.flags if flag.step == step]
        written, details = experiment.steps[step], tuple(words.say(flag.notice) for flag in flags)
        repeat = "now" if step == last and step else ""
        if flags and (suspects := flags[0].suspects):
            title = words("page.shifts.steps", numbers=tuple(n + 1 for n in suspects))
            yield Advice(step, title, words.say(flags[0].advice), "doubt", details, suspects=suspects)
        elif flags and not any(map(_is_of_step, flags)):  # no repeat or setting aside would mend it
            title = words("page.shifts.after", number=step + 1)
            yield Advice(step, title, words.say(flags[0].advice), "doubt", details)
        elif flags:
            worst = max(flags, key=lambda flag: flag.repeat)
            sentence, tone = words.say(worst.advice), "repeat" if worst.repeat else "doubt"
            if worst.repeat and not repeat and last and experiment.moments[max(step, 1)]:
                sentence, repeat = words("page.shifts.earlier_repeat"), "shift" if worst.lasts else "readings"
            elif worst.repeat and not repeat:
                sentence = words("page.shifts.earlier")
            yield Advice(
                step, title, sentence, tone, details, True, repeat, _blamed(experiment, flags), (step,)
            )
        elif reason := written.set_aside or next(iter(written.set_aside_readings.values()), None):
            yield Advice(step, title, words("page.shifts.is_aside", reason=reason), "plain")
        elif step and not any(place.moment for place in progress.positions):  # as after taking a log's means
            yield Advice(step, title, words("page.shifts.no_moves"), "doubt")
        elif lacking := card.unread(workspace.data, step):
            names = tuple(experiment.instruments[n].name for n in sorted(lacking))
            yield Advice(step, title, words("page.shifts.half_read", names=names), "doubt", suspects=(step,))
        elif step and not (written.moves or written.moment or written.rises):
            yield Advice(step, title, words("page.shifts.no_move"), "doubt", suspects=(step,))
        elif step and not progress.flags:
            is_early = sum(not shift.set_aside for shift in progress.shifts) < _FEWEST_TO_JUDGE
            sentence = words("page.shifts.early" if is_early else "page.shifts.sound")
            yield Advice(step, title, sentence, "plain" if is_early else "sound", (), True, repeat)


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
    flagged = {step for flag in progress.flags if _is_of_step(flag) for step in flag.suspects or (flag.step,)}
    kinds: dict[str, list[tuple[float, float, str]]] = {kind: [] for kind in _LOOKS}
    aside = {shift.end for shift in progress.shifts if shift.set_aside}
    counted = {step for shift in progress.shifts if not shift.set_aside for step in (shift.start, shift.end)}
    for step, place in enumerate(progress.positions):
        if read := [tangent for tangent in place.tangents if tangent is not None]:
            is_aside = place.tangent is None or step in aside - counted
            kind = "aside" if is_aside else "flagged" if step in flagged else "sound"
            tangent = fmean(read) if place.tangent is None else place.tangent
            kinds[kind].append((place.heeling_moment, tangent, str(step + 1)))
    series = [Series.through(ends, "line", GREY) for ends in progress.lines]
    for kind, (style, colour) in _LOOKS.items():
        if points := kinds[kind]:
            label = "" if kind == "sound" else words(f"page.shifts.plot_{kind}")
            series.append(
                Series.through((p[:2] for p in points), style, colour, label, (p[2] for p in points))
            )
    axes = words("protocol.column.moment"), words("protocol.height.axis")
    return Chart(words("page.shifts.plot"), *axes, tuple(series), _PLOT_HEIGHT)
