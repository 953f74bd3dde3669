"""One screen of an open trial, as its template takes it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from markupsafe import Markup

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.hull import HullForm
from inclining.model.notice import Notice, Place
from inclining.model.particulars import Particulars
from inclining.model.trial import value_in
from inclining.readers import criteria
from inclining.readers.processing import SOURCES
from inclining.readers.rules import SHIPPED, read_rules
from inclining.readers.trial_file import unknown_columns
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.schema import fields_of
from inclining.report.places import placed
from inclining.web.cells import shape_of
from inclining.web.choices import carry_over
from inclining.web.names import INSTRUMENTS, STEPS, WEIGHTS
from inclining.web.screens.forms import UNTYPED, Forms, stray_key, tone_of
from inclining.web.screens.nodes import Field, FieldMessage, FormSection
from inclining.web.screens.parts import Panel, Tab, as_input_error
from inclining.web.screens.states import read_notices, states
from inclining.web.screens.steps import INSIDE, INSIDE_KEYS, ORDER, screen_of, sections, step_of, usual_keys
from inclining.web.screens.where import Pace, Where
from inclining.web.screens.workspace import Workspace
from inclining.web.store.bundle import links
from inclining.web.store.opening import changed_workbook
from inclining.web.store.text import is_empty, name_of, rows_at, values_of
from inclining.web.store.versions import BACKUP, TrialFile

Context = dict[str, Any]

_PARTS = {
    "shifts": ("rig", "readings", "log"),
    "result": ("summary", "protocol"),
    "confirm": ("criteria", "rules"),
}
_COMMISSION = ("document_number", "organisation", "leader", "surveyor", "commission", "observers")
_FOR_CRITERIA = {"river_class", "passengers", "crew", "speed", "power", "propulsor"}
_TEMPLATES = {"rig": "rig", "log": "log", "vessel": "trial", "loads": "trial"}


def trial_screen(file: TrialFile, where: Where, wording: Wording, pace: Pace) -> tuple[str, Where, Context]:
    """Return a screen's template, its address in full, and its contents."""
    carried, version = carry_over(file, wording), file.current()
    context: Context = {
        "version": version.id,
        "journal": file.journal(),
        "workbook": changed_workbook(file),
        "carried": carried,
    }
    try:
        data, broken = values_of(version.text), []
    except InputError as error:
        data, broken = (
            {},
            [
                FieldMessage(Wording(wording.lang).located(fault, error.cells), "fault")
                for fault in error.faults
            ],
        )
    workspace = Workspace(file, data, wording)
    context["name"] = name_of(data.get("vessel")) or wording.phrase("page.home.unnamed")
    if broken or where.step == "file":
        text = "" if any(one.text == wording("input.not_text") for one in broken) else version.text
        context |= {"text": text, "copies": file.copies(), "backup": BACKUP, "general": broken}
        return (
            "file",
            Where(where.lang, where.trial, "file"),
            context | {"states": {} if broken else states(workspace)},
        )
    where = _settled(workspace, where)
    forms = Forms(
        data,
        wording,
        usual_keys(workspace.source, value_in(data, ("vessel", "kind"))),
        where.wide,
        lambda: workspace.with_rows,
    )
    context |= _contents(workspace, forms, where, pace) | _choices(workspace, forms, where)
    where = replace(where, at=context.get("at"))
    side: Panel | None = context["side"]
    found = [*side.notices, *side.faults] if side else []
    # A fault that only the result or the stability can find stands at its field until anything is changed.
    last = [workspace.last_panel(step, data, None) for step in ("result", "stability") if step != where.step]
    forms.hang([*read_notices(workspace), *found, *(fault for one in last if one for fault in one.faults)])
    if where.part in _PARTS.get(where.step, ()):
        context["tabs"] = [
            Tab(wording(f"page.part.{part}"), where.link(part=part), part == where.part)
            for part in _PARTS[where.step]
        ]
    context |= {
        "side": side
        and {
            **vars(side),
            "html": Markup(side.html),
            "more": Markup(side.more),
            "working": Markup(side.working),
            "waits": _waits(workspace, side.faults, forms, where),
        },
        "states": states(workspace, where.step, side),
        "general": [
            FieldMessage(wording.say(one), "fault", stray_key(one))
            for one in workspace.whole[1]
            if (len(one.place) < 2 and stray_key(one)) or one.place == ("format",)
        ],
        "unknown": _unknown(workspace, forms),
        "runs_aft": FileUnits.of(workspace.data).runs_aft,
    }
    if where.part == "rig":
        context["onward"] = (wording("page.part.readings"), where.link(part="readings"))
    elif where.step in ORDER[:-1]:
        following = ORDER[ORDER.index(where.step) + 1]
        context["onward"] = (wording(f"page.step.{following}.name"), where.link(step=following))
    return _TEMPLATES.get(where.part) or _TEMPLATES.get(where.step, where.step), where, context


def _unknown(workspace: Workspace, forms: Forms) -> list[Context]:
    """Ask about the unknown headers of the linked tables on this screen."""
    if not any(map(forms.shows, links(workspace.data))):
        return []
    from inclining.web import headers

    words = workspace.wording
    return [
        vars(one) | {"question": words.say(headers.question(one)), "meanings": headers.meanings(one, words)}
        for one in unknown_columns(workspace.data, workspace.file.folder.root)
    ]


def _settled(workspace: Workspace, where: Where) -> Where:
    """Name the step and its part, so that they do not change by themselves as the trial is typed."""
    step = where.step if where.step in (*ORDER, *_PARTS) else ORDER[0]
    parts = _PARTS.get(step, ("",))
    has_instruments = step == "shifts" and rows_at(workspace.data, INSTRUMENTS)
    part = where.part if where.part in parts else "readings" if has_instruments else parts[0]
    return replace(where, step=step, part=part)


def _contents(workspace: Workspace, forms: Forms, where: Where, pace: Pace) -> Context:
    if where.step == "confirm":
        from inclining.web.screens import confirming

        return _guarded(lambda: confirming.screen(workspace, where.part, where.at))
    opened, folded = sections(where.step)
    if where.part == "readings":
        from inclining.web.screens import shifts

        if not rows_at(workspace.data, INSTRUMENTS):
            return {"side": None}
        return {"opened": [forms.part(STEPS)], **_guarded(lambda: shifts.screen(workspace, forms, where.at))}
    if where.part == "log":
        from inclining.web.screens import log

        return _guarded(lambda: log.screen(workspace))
    context: Context = {
        "folded": [
            forms.part((name,), without=("criteria", *INSIDE_KEYS * (name == "hull")))
            for name in folded
            if name != "processing"
        ],
        "side": None,
    }
    if where.step == INSIDE:
        from inclining.web.screens import inside

        hull = forms.part(("hull",), without=fields_of(HullForm).keys() - INSIDE_KEYS)
        hull.label = hull.hint = ""
        assert isinstance(hull, FormSection)
        hull.parts = sorted(hull.parts, key=lambda part: INSIDE_KEYS.index(part.place[-1]))
        context["opened"] = [hull, forms.part(("damage",))]
        return context | _guarded(lambda: {"side": inside.panel(workspace)})
    if where.step == "stability":
        from inclining.web.screens import stability

        at = min(where.at or 0, len(rows_at(workspace.data, ("loading",))))
        context |= {"opened": [forms.part(("loading", at))], "at": at}
        context["opened"][0].label = ""
        particulars = forms.part(("particulars",), without=fields_of(Particulars).keys() - _FOR_CRITERIA)
        particulars.label, particulars.hint = workspace.wording.phrase("page.stability.particulars"), ""
        context["folded"].insert(0, particulars)
        return context | _guarded(lambda: stability.screen(workspace, replace(where, at=at), pace))
    # Once a source of hydrostatics is chosen, the others are not used, and so are not shown.
    passed_over = [key for key in SOURCES if workspace.processing.source not in (None, key)]
    unused = [key for key in passed_over if not is_empty(value_in(workspace.data, ("hydrostatics", key)))]
    context["unused"] = tuple(workspace.wording(f"processing.source.{key}") for key in unused)
    context["opened"] = [forms.part((name,), without=("steps", *passed_over)) for name in opened]
    for first in context["opened"][: where.step != "conversion"]:  # the step's own heading says as much
        first.label = first.hint = ""
    if where.step in ("hydrostatics", "conversion", "plan", "waterline", "result"):
        from inclining.web.screens import panels

        work = panels.preview if where.part == "protocol" else getattr(panels, where.step)
        context |= _guarded(lambda: {"side": work(workspace)})
    if where.step == "hydrostatics":
        from inclining.web.screens.measured import measured

        context["measured"] = _guarded(lambda: {"plan": Markup(measured(workspace))}).get("plan")
    return context


def _guarded(work: Callable[[], Context]) -> Context:
    """Whatever a calculation makes of half-typed figures, the forms are still shown."""
    try:
        return work()
    except Exception as error:
        return {"side": Panel(faults=as_input_error(error).faults)}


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
        link = "" if is_here else screen_of(fault.place, where).link()
        waits.append({"text": text, "step": step_of(fault.place), "link": link, "tone": tone})
    return waits


def _selector(forms: Forms, place: Place, options: Iterable[tuple[str, object]]) -> Field:
    """Return the field of a key whose values are sets of limits. The first is what its absence means."""
    field, names = forms.field(place), {name: str(title) for name, title in options}
    if field.text:  # a spelling of the file's own stays on offer
        names.setdefault(field.text, field.text)
    field.kind, field.choices = "choice", list(names.items())
    return field


def _own_sets(workspace: Workspace, other_kind: Callable[[Path], object]) -> Iterator[tuple[str, str]]:
    """Yield the folder's files of limits, less the other kind. A faulty one stays, to show its fault."""
    for name in workspace.file.folder.own_sets():
        try:
            other_kind(workspace.file.folder.path(name))
        except InputError:
            yield name, name


def _choices(workspace: Workspace, forms: Forms, where: Where) -> Context:
    words, context = workspace.wording, Context()
    if where.step == "stability":
        shipped = [(name, criteria.read_criteria(name).title[words.lang]) for name in criteria.SHIPPED]
        sets = [("", words("page.stability.by_kind")), *shipped, *_own_sets(workspace, read_rules)]
        context["criteria"] = _selector(forms, ("service", "criteria"), sets)
    if where.step in ("conversion", "plan", "result") or where.part == "rig":
        shipped = [(name, read_rules(name).called(words.lang)) for name in SHIPPED]
        sets = [*shipped, *_own_sets(workspace, criteria.read_criteria)]
        context["rules"] = _selector(forms, ("processing", "rules"), sets)
        methods = [
            (name, words(f"page.method.{name}")) for name in shape_of(("processing", "method")).choices
        ]
        context["method"] = _selector(forms, ("processing", "method"), ((str(n), t) for n, t in methods))
    if where.step == "result":
        context["commission"] = [forms.field(("conditions", name)) for name in _COMMISSION]
    return context | {
        "source": workspace.source,
        "has_rig": any(not is_empty(value_in(workspace.data, place)) for place in (WEIGHTS, INSTRUMENTS)),
    }
