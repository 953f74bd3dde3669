"""A result in one screen, for the terminal. The verdict comes last, where the eye stops."""

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.result import Result
from inclining.report.fitting import fitted
from inclining.report.protocol import front, verdict
from inclining.report.protocol.sections import conversion, experiment, height, lightship, roll, waterline
from inclining.report.protocol.writer import Writer


def summary(result: Result, wording: Wording) -> list[Block]:
    """Return the source, the waterline, the results, what is set aside or in doubt, and the verdict."""
    w, trial = Writer(result, wording), result.trial
    name = trial.vessel.name
    blocks: list[Block] = [
        Heading(f"{name} — {trial.origin.file}" if trial.origin.file else name),
        *front.file_note(w),
        Paragraph(w.wording.say(result.choice)),
        *([waterline.brief(result.waterline, wording, result.waterline_after)] if result.waterline else []),
        *verdict.results(w),
        *roll.brief(w),
    ]
    if trial.approved and result.change:
        blocks.append(lightship.change_table(w, trial.approved))
    blocks += [*conversion.blocks(w), *verdict.put_forward(w), *lightship.advice(w)]
    heel = result.solution.heel
    if heel and (left_out := [*height.set_aside_shifts(w, heel), *experiment.set_aside_readings(w)]):
        blocks += [w.subheading("level.set_aside"), *left_out]
    if assumed := result.notices_of(Level.ASSUMPTION):
        blocks += [w.subheading("level.assumption"), *(verdict.remark(w, notice) for notice in assumed)]
    blocks += [
        *verdict.missing_data(w),
        w.subheading("section.conclusion"),
        *(verdict.remark(w, notice, flagged=True) for notice in result.warnings),
        *verdict.open_checks(w),
        verdict.standing(w),
        verdict.verdict(w),
    ]
    return fitted(blocks, w.wording)
