"""The bar of steps: what each still needs."""

from collections.abc import Sequence

from inclining.model.notice import Level, Notice
from inclining.web.screens.forms import tone_of
from inclining.web.screens.parts import Panel
from inclining.web.screens.steps import OPTIONAL, ORDER, is_begun, step_of
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import rows_at

# What only a step's own screen can find stays in the bar until these sections, or any, are changed.
_RESTS_ON = {
    "hydrostatics": ("units", "vessel", "hydrostatics", "hull", "processing"),
    "waterline": ("units", "vessel", "survey"),
    "result": (),
    "inside": ("units", "vessel", "hydrostatics", "hull", "damage"),
    "stability": (),
}


def read_notices(workspace: Workspace) -> Sequence[Notice]:
    """Return the reader's faults, or else its warnings. A loading condition's fault is one of them."""
    trial, faults = workspace.whole
    if trial is None:
        return faults
    said = (one for one in trial.origin.notices if one.level in (Level.WARNING, Level.BLUNDER))
    return [why if isinstance(why := one.values.get("why"), Notice) and why.place else one for one in said]


def states(workspace: Workspace, shown: str = "", side: Panel | None = None) -> dict[str, str]:
    """Return for each step whether it is done, still to do, optional, at fault or in doubt.

    `side` is what the step `shown` has just worked out. A verdict is worked out only on its own screen.
    Elsewhere its step is "ready", since a tick would read as a pass.
    """
    data, panels = workspace.data, {shown: side} if side else {}
    for step, resting in _RESTS_ON.items():
        if panel := workspace.last_panel(step, resting or data, panels.get(step)):
            panels[step] = panel
    # What only one step's calculation lacks, such as a hull for the plan, leaves the other steps complete.
    found = [
        one
        for step, panel in panels.items()
        for one in (*panel.notices, *panel.faults)
        if tone_of(one, data) != "needed" or (step == "result" and one in panel.faults)
    ]
    said = [one for one in (*read_notices(workspace), *found) if one.place and one.level is not Level.WARNING]
    optional = [
        *OPTIONAL,
        *["waterline"] * (workspace.source == "given" or "approved" in data),
        *["shifts"] * ("approved" in data),
    ]
    bar: dict[str, str] = {}
    for step in ORDER:
        tones = {tone_of(one, data) for one in said if step_of(one.place) == step}
        panel = panels.get(step, Panel())
        if "fault" in tones:
            bar[step] = "fault"
        elif panel.state and (step == shown or panel.state != "done"):
            bar[step] = panel.state
        elif step != "result" and not is_begun(data, step):
            bar[step] = "optional" if step in optional else "todo"
        elif panel.faults:
            is_refused = any(not one.place or tone_of(one, data) == "fault" for one in panel.faults)
            bar[step] = "fault" if is_refused and step == "result" and workspace.whole[0] else "todo"
        elif tones:
            bar[step] = "todo" if "needed" in tones else "doubt"
        else:
            bar[step] = _unremarked(workspace, step, bar)
    return bar


def _unremarked(workspace: Workspace, step: str, earlier: dict[str, str]) -> str:
    if step == "result":
        so_far = {state for name, state in earlier.items() if name not in OPTIONAL or name == "loads"}
        if so_far & {"todo", "fault"} or not workspace.whole[0]:
            return "todo"
        return "doubt" if "doubt" in so_far else "ready"
    if step == "stability":
        stands_alone = "approved" in workspace.data and not rows_at(workspace.data, ("experiment", "steps"))
        return "todo" if earlier["result"] in ("todo", "fault") and not stands_alone else "ready"
    if step == "shifts":
        from inclining.web.screens.shifts import running, state_of

        try:
            sections = ("units", "vessel", "experiment", "processing")
            return workspace.kept(
                "shifts", sections, lambda: state_of(running(workspace, with_hull=False)[1])
            )
        except Exception:  # the step's own screen will say what is wrong
            return "todo"
    return "done"
