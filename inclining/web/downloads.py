"""The files that the page hands out, each made from the saved trial as its command would make it."""

from pathlib import Path

from inclining.document.saving import SUFFIXES, render
from inclining.language.errors import InputError
from inclining.web.screens.workspace import Workspace
from inclining.web.store.bundle import attachments, with_rows, zipped
from inclining.web.store.text import rewritten


def trial_file(workspace: Workspace, suffix: str) -> tuple[bytes, str]:
    """Return the trial with all that a colleague needs, and its suffix: a zip, if it names other files."""
    file, version = workspace.file, workspace.file.current()
    values, attached = attachments(file.folder, with_rows(file.folder, file.name, workspace.data))
    if suffix == ".xlsx":
        from inclining.report.blank.file import trial_bytes

        data = trial_bytes(values, suffix, workspace.wording.lang)
    elif suffix == ".toml":
        is_same = values == workspace.data
        data = version.data if is_same else rewritten(version.text, workspace.data, values).encode()
    else:
        raise KeyError(suffix)
    name = Path(file.name).stem + suffix
    while name in attached:
        name = f"_{name}"
    return (zipped({name: data, **attached}), ".zip") if attached else (data, suffix)


def document(workspace: Workspace, kind: str, suffix: str) -> bytes:
    """Return a document of one of the kinds under ``page.download``. Raises `InputError`."""
    lang = workspace.wording.lang
    if kind in ("protocol", "full_protocol") and suffix in SUFFIXES:
        from inclining.process import process_trial
        from inclining.report.protocol.file import protocol_bytes

        # What gets signed owes nothing to the hull that the screens keep.
        return protocol_bytes(
            process_trial(workspace.saved(), rules=workspace.rules_name), suffix, lang, kind != "protocol"
        )
    if kind == "conversion" and suffix in SUFFIXES:
        from inclining.conversion import predict_conversion
        from inclining.report.conversion.document import conversion_bytes
        from inclining.web.screens.panels import converted

        try:  # from the file it carries the checksum, but the rest of the file may still be half typed
            found = predict_conversion(workspace.saved("predict"), rules=workspace.rules_name)
        except InputError:
            found = converted(workspace)
        return conversion_bytes(found, suffix, lang)
    if kind == "plan" and suffix in SUFFIXES:
        from inclining.report.plan.document import plan_document
        from inclining.web.screens.panels import planned

        return render(plan_document(planned(workspace), lang), suffix)
    if kind == "slip" and suffix in SUFFIXES:
        from inclining.report.lines.slip_sheet import slip_document

        return render(
            slip_document(workspace.trial(("units", "vessel"), overlooking=("hydrostatics",)), lang), suffix
        )
    if kind == "lines" and suffix in (".pdf", ".dxf", ".xlsx", ".stl"):
        from inclining.report.lines.files import render_lines
        from inclining.web.screens.panels import drawn_hull

        return render_lines(drawn_hull(workspace, from_file=True), suffix, lang)
    if kind == "stability" and suffix in SUFFIXES:
        from inclining.assess import assess_stability
        from inclining.report.stability.document import stability_report

        workspace.check_sets()
        return render(stability_report(assess_stability(workspace.saved("assess")), lang), suffix)
    if kind == "booklet" and suffix in SUFFIXES:
        from inclining.assess import assess_booklet
        from inclining.report.booklet.document import booklet_document, calculator_sheets

        workspace.check_sets()
        made = assess_booklet(workspace.saved("assess"))
        return render(booklet_document(made, lang), suffix, calculator_sheets(made, lang))
    raise KeyError(kind + suffix)
