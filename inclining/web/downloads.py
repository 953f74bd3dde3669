"""The files that the page hands out, each made from the saved trial as its command would make it."""

from inclining.document.saving import SUFFIXES, render
from inclining.web.screens.workspace import Workspace


def download(workspace: Workspace, kind: str, suffix: str) -> bytes:
    """Return a "protocol", "plan", "lines", "stability" report or the "trial" itself. Raises `InputError`."""
    lang = workspace.wording.lang
    if (kind, suffix) == ("trial", ".toml"):
        return workspace.file.current().data
    if (kind, suffix) == ("trial", ".xlsx"):
        from inclining.report.blank.file import trial_bytes

        return trial_bytes(workspace.data, suffix, lang)
    if kind == "protocol" and suffix in SUFFIXES:
        from inclining.process import process_trial
        from inclining.report.protocol.file import protocol_bytes

        # What gets signed owes nothing to the hull that the screens keep.
        result = process_trial(workspace.saved(), method=workspace.method, rules=workspace.rules_name)
        return protocol_bytes(result, suffix, lang)
    if kind == "plan" and suffix in SUFFIXES:
        from inclining.report.plan.document import plan_document
        from inclining.web.screens.panels import planned

        return render(plan_document(planned(workspace), lang), suffix)
    if kind == "lines" and suffix in (".pdf", ".xlsx", ".stl"):
        from inclining.report.lines.files import render_lines
        from inclining.web.screens.panels import drawn_hull

        return render_lines(drawn_hull(workspace, from_file=True), suffix, lang)
    if kind == "stability" and suffix in SUFFIXES:
        from inclining.web.screens.stability import report

        return render(report(workspace), suffix)
    raise KeyError(kind + suffix)
