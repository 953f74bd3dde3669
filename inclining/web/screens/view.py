"""One screen of an open trial, as its template takes it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from markupsafe import Markup

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice
from inclining.model.trial import value_in
from inclining.readers import criteria
from inclining.readers.rules import SHIPPED, read_rules
from inclining.readers.values.file_units import FileUnits
from inclining.report.places import placed
from inclining.web.edits import INSTRUMENTS, STEPS, WEIGHTS, is_empty, name_of, rows_at
from inclining.web.screens.forms import UNTYPED, FieldMessage, Forms, stray_key, tone_of
from inclining.web.screens.parts import Panel, as_input_error
from inclining.web.screens.steps import ORDER, sections, step_of, usual_keys
from inclining.web.screens.where import Where
from inclining.web.screens.workspace import METHODS, Workspace
from inclining.web.store.opening import changed_workbook
from inclining.web.store.text import values_of
from inclining.web.store.versions import BACKUP, TrialFile

Context = dict[str, Any]

_PARTS = {"shifts": ("rig", "readings", "log"), "result": ("summary", "protocol")}
# A doubt that only a step's own screen can find stays in the bar until these sections, or any, are changed.
_RESTS_ON = {
    "hydrostatics": ("units", "vessel", "hydrostatics", "hull"),
    "waterline": ("units", "vessel", "survey"),
    "result": (),
}
_TEMPLATES = {"rig": "rig", "log": "log", "vessel": "trial", "loads": "trial"}


def trial_screen(file: TrialFile, where: Where, wording: Wording) -> tuple[str, Where, Context]:
    """Return a screen's template, its address in full, and its contents."""
    version = file.current()
    context: Context = {"version": version.id, "journal": file.journal(), "workbook": changed_workbook(file)}
    try:
        data, broken = values_of(version.text), []
    except InputError as error:
        data, broken = (
            {},
            [FieldMessage(wording.located(fault, error.cells), "fault") for fault in error.faults],
        )
    workspace = Workspace(file, data, wording)
    context["name"] = name_of(data.get("vessel")) or wording.phrase("page.home.unnamed")
    if broken or where.step == "file":
        text = "" if any(one.text == wording("input.not_text") for one in broken) else version.text
        context |= {"text": text, "copies": file.copies(), "backup": BACKUP, "general": broken}
        return (
            "file",
            Where(where.lang, where.trial, "file"),
            context | {"states": {} if broken else _states(workspace, (), {})},
        )
    where = _settled(workspace, where)
    forms = Forms(data, wording, usual_keys(workspace.source), where.wide)
    context |= _contents(workspace, forms, where)
    where = replace(where, at=context.get("at"))
    side: Panel | None = context["side"]
    found = [*side.notices, *side.faults] if side else []
    forms.hang([*_notices(workspace), *found])
    # What only this step's calculation lacks, such as a hull for the plan, leaves the other steps complete.
    found = [one for one in found if tone_of(one, workspace.data) != "needed"]
    if where.part in _PARTS.get(where.step, ()):
        context["tabs"] = [
            (wording(f"page.part.{part}"), where.link(part=part), part == where.part)
            for part in _PARTS[where.step]
        ]
    context |= {
        "side": side
        and {
            **vars(side),
            "html": Markup(side.html),
            "more": Markup(side.more),
            "waits": _waits(workspace, side.faults, forms, where),
        },
        "states": _states(workspace, found, {where.step: side.state} if side else {}),
        "general": [
            FieldMessage(wording.say(one), "fault", stray_key(one))
            for one in workspace.whole[1]
            if (len(one.place) < 2 and stray_key(one)) or one.place == ("format",)
        ],
        "runs_aft": FileUnits.of(workspace.data).runs_aft,
        **_choices(workspace, where),
    }
    if where.part == "rig":
        context["onward"] = (wording("page.part.readings"), where.link(part="readings"))
    elif where.step != ORDER[-1]:
        following = ORDER[ORDER.index(where.step) + 1]
        context["onward"] = (wording(f"page.step.{following}.name"), where.link(step=following))
    return _TEMPLATES.get(where.part) or _TEMPLATES.get(where.step, where.step), where, context


def _settled(workspace: Workspace, where: Where) -> Where:
    """Name the step and its part, so that they do not change by themselves as the trial is typed."""
    step = where.step if where.step in ORDER else ORDER[0]
    parts = _PARTS.get(step, ("",))
    has_instruments = step == "shifts" and rows_at(workspace.data, INSTRUMENTS)
    part = where.part if where.part in parts else "readings" if has_instruments else parts[0]
    return replace(where, step=step, part=part)


def _contents(workspace: Workspace, forms: Forms, where: Where) -> Context:
    opened, folded = sections(where.step)
    if where.part == "readings":
        from inclining.web.screens import shifts

        if not rows_at(workspace.data, INSTRUMENTS):
            return {"side": None}
        return {"opened": [forms.part(STEPS)], **_guarded(lambda: shifts.screen(workspace, forms, where.at))}
    if where.part == "log":
        from inclining.web.screens import log

        return _guarded(lambda: log.screen(workspace))
    context: Context = {"folded": [forms.part((name,)) for name in folded], "side": None}
    if where.step == "stability":
        from inclining.web.screens.stability import panel

        conditions = rows_at(workspace.data, ("loading",))
        at = min(where.at or 0, len(conditions))
        titles = [name_of(one) or f"№ {n}" for n, one in enumerate(conditions, 1)]
        tabs = enumerate([*titles, workspace.wording.phrase("page.stability.add")])
        context["tabs"] = [(title, where.link(at=n), n == at) for n, title in tabs]
        context["folded"].append(forms.part(("hull",)))
        context |= {"opened": [forms.part(("loading", at))], "at": at}
        context["opened"][0].label = ""
        return context | _guarded(lambda: {"side": panel(workspace, at)})
    context["opened"] = [forms.part((name,), without=("steps",)) for name in opened]
    for first in context["opened"][:1]:  # the step's own heading says as much
        first.label = first.hint = ""
    if where.step in ("hydrostatics", "plan", "waterline", "result"):
        from inclining.web.screens import panels

        work = panels.preview if where.part == "protocol" else getattr(panels, where.step)
        context |= _guarded(lambda: {"side": work(workspace)})
    return context


def _guarded(work: Callable[[], Context]) -> Context:
    """Whatever a calculation makes of half-typed figures, the forms are still shown."""
    try:
        return work()
    except Exception as error:
        return {"side": Panel(faults=as_input_error(error).faults)}


def _notices(workspace: Workspace) -> Sequence[Notice]:
    trial, faults = workspace.whole
    return (
        [one for one in trial.origin.notices if one.level in (Level.WARNING, Level.BLUNDER)]
        if trial
        else faults
    )


def _waits(workspace: Workspace, faults: Iterable[Notice], forms: Forms, where: Where) -> list[Context]:
    """List what holds up a calculation. What is merely not typed yet on this screen needs no list."""
    waits = []
    for fault in sorted(faults, key=lambda one: ORDER.index(step_of(one.place))):
        is_here = not fault.place or forms.shows(fault.place)
        tone = tone_of(fault, workspace.data) if fault.place else "needed"
        if fault.key in UNTYPED and is_here:
            continue
        if fault.key in UNTYPED:
            fault = replace(fault, key="page.form.not_given")
        is_plain = len(fault.place) < 2 or (
            tone == "needed" and len(fault.place) < 3 and fault.id != "form.not_given"
        )
        text = workspace.wording.say(fault) if is_plain else placed(workspace.wording, fault, {})
        step, part = step_of(fault.place), "rig" if fault.place[:2] in (WEIGHTS, INSTRUMENTS) else ""
        link = "" if is_here else where.link(step=step, part=part)
        waits.append({"text": text, "step": step, "link": link, "tone": tone})
    return waits


def _states(workspace: Workspace, more: Iterable[Notice], known: Mapping[str, str]) -> dict[str, str]:
    """Return for each step whether it is done, still to do, optional, at fault or in doubt.

    A verdict is worked out only on its own screen. Elsewhere its step is "ready", since a tick would
    read as a pass.
    """
    said = [one for one in (*_notices(workspace), *more) if one.place and one.level is not Level.WARNING]
    optional = ["plan", "loads", "stability"]
    optional += ["waterline"] * (workspace.source == "given") + ["shifts"] * ("approved" in workspace.data)
    states: dict[str, str] = {}
    for step in ORDER:
        tones = {tone_of(one, workspace.data) for one in said if step_of(one.place) == step}
        is_begun = any(not is_empty(workspace.data.get(name)) for name in sections(step)[0])
        if known.get(step):
            state = known[step]
        elif step == "result":
            so_far = {*states.values()}
            state = (
                "todo"
                if "todo" in so_far or not workspace.whole[0]
                else "doubt"
                if "doubt" in so_far
                else "ready"
            )
        elif not is_begun:
            state = "optional" if step in optional else "todo"
        elif step == "stability" and not tones:
            state = "todo" if states["result"] == "todo" and "approved" not in workspace.data else "ready"
        elif step == "shifts" and not tones:
            state = _shifts_state(workspace)
        else:
            state = "todo" if "needed" in tones else "doubt" if "doubt" in tones else "done"
        if step in _RESTS_ON and state in ("done", "ready", "doubt"):
            found = (state == "doubt" or "fault" in tones) if step in known else None
            state = "doubt" if workspace.in_doubt(step, _RESTS_ON[step] or workspace.data, found) else state
        states[step] = "fault" if "fault" in tones else state
    return states


def _shifts_state(workspace: Workspace) -> str:
    from inclining.web.screens.shifts import running, state_of

    try:
        return state_of(running(workspace, with_hull=False)[1])
    except Exception:  # the step's own screen will say what is wrong
        return "todo"


def _own_sets(workspace: Workspace, other_kind: Callable[[Path], object]) -> Iterator[tuple[str, str]]:
    """Yield the folder's files of limits, less the other kind. A faulty one stays, to show its fault."""
    for name in workspace.file.folder.holding("limits"):
        try:
            other_kind(workspace.file.folder.path(name))
        except InputError:
            yield name, name


def _choices(workspace: Workspace, where: Where) -> Context:
    words = workspace.wording
    if where.step == "stability":
        shipped = [(name, criteria.read_criteria(name).title[words.lang]) for name in criteria.SHIPPED]
        return {
            "criteria": workspace.settings.get("criteria", ""),
            "criteria_sets": [
                ("", words("page.stability.by_kind")),
                *shipped,
                *_own_sets(workspace, read_rules),
            ],
        }
    own = _own_sets(workspace, criteria.read_criteria)
    return {
        "source": workspace.source,
        "rules": workspace.settings.get("rules", SHIPPED[0]),
        "rule_sets": [*((name, read_rules(name).called(words.lang)) for name in SHIPPED), *own],
        "method": workspace.method,
        "methods": [(name, words(f"page.method.{name}")) for name in METHODS],
        "has_rig": any(not is_empty(value_in(workspace.data, place)) for place in (WEIGHTS, INSTRUMENTS)),
    }
