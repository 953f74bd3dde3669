"""What stands beside the forms: the commands' own results for the trial as it is typed."""

import contextlib
from dataclasses import replace

from inclining.conversion import Converted, predict_conversion
from inclining.document.blocks import Block, Charts, Heading, Paragraph
from inclining.document.html.render import blocks_html, render_html
from inclining.experiment.assumptions import with_fitting_accuracy
from inclining.experiment.blunders.survey import survey_blunders
from inclining.experiment.waterline import can_fit, fit_waterline
from inclining.language.errors import InputError
from inclining.lines import Lines, hull_lines
from inclining.model.notice import Level, note
from inclining.model.result import Result
from inclining.model.trial import Trial
from inclining.plan import Plan, plan_trial
from inclining.process import work_trial
from inclining.recover import recover_hydrostatics
from inclining.report.conversion.document import conversion_summary
from inclining.report.fitting import fitted
from inclining.report.lines.tables import extent
from inclining.report.lines.views import body_plan
from inclining.report.plan.document import plan_summary
from inclining.report.protocol import verdict
from inclining.report.protocol.document import protocol
from inclining.report.protocol.sections import waterline as waterline_section
from inclining.report.protocol.summary import summary
from inclining.report.protocol.writer import Writer
from inclining.report.recovery.charts import DRAWN, curves_with_bands
from inclining.web.screens.parts import Panel, listed
from inclining.web.screens.workspace import HULL, Workspace
from inclining.web.store.text import is_empty

_CURVES = ("displacement", "x_c", "z_c", "r")  # those that a handbook prints
_DOCUMENTS = ("format", "units", "vessel", "accuracy", "hydrostatics", "hull", "processing", "columns")
# Charts are laid out for these widths in points, so that their type is about 12 px on a laptop.
SIDE, WIDE = 330, 480
_LOW = 88  # points: two such charts fit a laptop's screen


def documents(workspace: Workspace) -> Trial:
    """Return the trial for a hull. The survey improves the hull, but is not needed for it."""
    try:
        return workspace.trial(HULL, "recover")
    except InputError:
        return workspace.trial(_DOCUMENTS, "recover")


def drawn_hull(workspace: Workspace, *, from_file: bool = False) -> Lines:
    """Return the protocol's hull if the trial is whole, since the readings too bear on it."""
    trial = workspace.whole[0] or documents(workspace)
    if from_file:
        return hull_lines(workspace.saved() if workspace.whole[0] else trial, method=workspace.method)
    return workspace.kept("lines", workspace.data, lambda: hull_lines(trial, method=workspace.method))


def hydrostatics(workspace: Workspace) -> Panel:
    """The recovered curves with the file's own points, and the body plan."""
    trial = documents(workspace)
    words = workspace.wording
    if workspace.source == "given" and trial.hydrostatics.at_waterline:
        return Panel(blocks_html([Paragraph(words("page.step.hydrostatics.given"))], words))
    recovery = workspace.kept("recovery", HULL, lambda: recover_hydrostatics(trial, method=workspace.method))
    blocks: list[Block] = [Heading(words("page.step.hydrostatics.curves"))]
    notices = [remark.notice for remark in recovery.warnings if not remark.rows]
    blocks += [Paragraph(words.say(notice), "warning") for notice in notices if len(notice.place) < 3]
    for charts in curves_with_bands(recovery, words):
        if isinstance(charts, Charts):
            blocks.append(Charts(tuple(charts.charts[DRAWN.index(name)] for name in _CURVES), columns=2))
    try:
        lines = drawn_hull(workspace)
    except InputError as error:
        blocks += [Paragraph(words.say(fault), "small") for fault in error.faults]
        return Panel(blocks_html(blocks, words, SIDE), notices)
    drawn: list[Block] = [
        Heading(words("page.step.hydrostatics.body_plan")),
        body_plan(lines.shape, trial.vessel, words, lines.surface),
        *extent(lines.shape, words),
    ]
    return Panel(blocks_html(blocks, words, SIDE), notices, more=blocks_html(drawn, words, SIDE))


def waterline(workspace: Workspace) -> Panel:
    """The waterline through the marks, and their residuals. It needs no hydrostatics."""
    sections, words = ("units", "vessel", "accuracy", "survey", "columns"), workspace.wording
    if workspace.source == "given" and is_empty(workspace.data.get("survey")):
        return Panel(blocks_html([Paragraph(words("page.step.waterline.given"))], words))
    trial = with_fitting_accuracy(workspace.trial(sections, overlooking=("hydrostatics",)))
    if not can_fit(trial):
        needs_length = trial.vessel.length is None and workspace.source != "given"
        return Panel(faults=[note("page.form.not_given", ("vessel", "length"))] * needs_length)
    found = fit_waterline(trial)
    charts = waterline_section.charts(found, trial.vessel, words).charts
    blocks: list[Block] = [
        Heading(words("page.step.waterline.found")),
        *_displacement(workspace),
        listed(waterline_section.brief(found, words)),
        Charts(tuple(replace(chart, height=_LOW) for chart in charts)),
    ]
    return Panel(blocks_html(blocks, words, SIDE), list(survey_blunders(trial, found)))


def _displacement(workspace: Workspace) -> list[Block]:
    """Return D at the waterline, once there are the hydrostatics and the water's density for it."""
    with contextlib.suppress(InputError):
        trial = workspace.whole[0] or workspace.trial(HULL)
        if trial.conditions and trial.conditions.water_density:
            mass = workspace.setting(trial).displacement(trial)
            return [Paragraph(workspace.wording.sized(mass)("page.step.waterline.displacement", mass=mass))]
    return [Paragraph(workspace.wording("page.step.waterline.no_displacement"), "small")]


def converted(workspace: Workspace) -> Converted:
    trial = workspace.trial(
        ("format", "units", "vessel", "columns", "processing", "approved", "conversion"), "predict"
    )
    return predict_conversion(trial, rules=workspace.rules_name)


def conversion(workspace: Workspace) -> Panel:
    """The predicted lightship, and whether the change calls for an inclining. It needs no hull."""
    if is_empty(workspace.data.get("conversion")):
        return Panel()
    found = converted(workspace)
    return Panel(
        blocks_html(conversion_summary(found, workspace.wording)[1:], workspace.wording, SIDE), found.warnings
    )


def planned(workspace: Workspace) -> Plan:
    sections = (*HULL, "plan", "approved", "worst_condition", "conversion")
    trial = workspace.trial(sections)
    return workspace.kept(
        "plan",
        sections,
        lambda: plan_trial(trial, method=workspace.method, rules=workspace.rules_name),
    )


def plan(workspace: Workspace) -> Panel:
    try:
        blocks = plan_summary(planned(workspace), workspace.wording)[1:]
    except InputError as error:  # these two name the command's options, and the screen says as much
        return Panel(
            faults=[one for one in error.faults if one.key not in ("plan.no_draught", "plan.no_height")]
        )
    return Panel(blocks_html(blocks, workspace.wording, WIDE))


def worked(workspace: Workspace, *, from_file: bool = False) -> Result:
    """Return what `process` gives, with the hull kept. Only `from_file` does it cite lines and checksums."""
    trial, faults = workspace.whole
    if trial is None:
        raise InputError(faults)
    return work_trial(workspace.saved() if from_file else trial, workspace.setting(trial), workspace.rules)


def result(workspace: Workspace) -> Panel:
    """The verdict first, the lightship and the reasons, and then the rest of the terminal's summary."""
    found, words = worked(workspace), workspace.wording
    writer = Writer(found, words)
    conclusion, figures = verdict.verdict(writer), fitted(verdict.results(writer), writer.wording)
    rest = [block for block in summary(found, words)[1:-1] if block not in figures]
    reasons = max(n for n, block in enumerate(rest) if isinstance(block, Heading))
    assumed = fitted(
        [verdict.remark(writer, one) for one in found.notices_of(Level.ASSUMPTION)], writer.wording
    )
    assumed[:0] = [writer.subheading("level.assumption")] if assumed else []
    details = [block for block in rest[:reasons] if block not in assumed]
    blocks = [*figures, *rest[reasons + 1 :], *assumed, Heading(words("page.result.details"), 2), *details]
    look = "qualified" if found.verdict == "accepted" and conclusion.style != "passed" else ""
    return Panel(
        blocks_html(blocks, words, WIDE),
        found.warnings,
        state=_state(found),
        verdict=found.verdict,
        look=look,
        headline=conclusion.text,
    )


def preview(workspace: Workspace) -> Panel:
    found = worked(workspace, from_file=True)
    return Panel(render_html(protocol(found, workspace.wording.lang, full=True), top=2), state=_state(found))


def _state(found: Result) -> str:
    return "done" if found.verdict == "accepted" else "doubt"
