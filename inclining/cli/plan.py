"""The ``inclining plan`` command."""

from pathlib import Path
from typing import Annotated

import typer

from inclining.cli.support import (
    Exit,
    JsonOption,
    LangOption,
    MethodOption,
    RulesOption,
    document_language,
    file_argument,
    help_text,
    number_option,
    option,
    print_blocks,
    print_json,
    print_written,
    refusing_bad_input,
    terminal_language,
)
from inclining.language.wording import Wording


def plan(
    trial: Annotated[str, file_argument("cli.plan.trial")],
    output: Annotated[Path | None, option("file", "cli.plan.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = None,
    rules: RulesOption = None,
    draught: Annotated[float | None, number_option("cli.plan.draught")] = None,
    trim: Annotated[float | None, number_option("cli.plan.trim")] = None,
    z_g: Annotated[float | None, number_option("cli.plan.z_g", "--z-g", "--zg")] = None,
    h: Annotated[float | None, number_option("cli.plan.h", "--h")] = None,
    heel: Annotated[float | None, number_option("cli.plan.heel")] = None,
    travel: Annotated[float | None, number_option("cli.plan.travel")] = None,
    lang: LangOption = None,
    slip: Annotated[bool, typer.Option("--slip", help=help_text("taped.sheet.option"))] = False,
) -> None:
    from inclining.document.saving import write_document
    from inclining.plan import plan_trial
    from inclining.readers import read_trial
    from inclining.report.plan.document import plan_document, plan_json, plan_summary

    words = terminal_language(lang)
    if slip:
        with refusing_bad_input(words, as_json, trial):
            _write_slip_sheets(trial, output, document_language(lang))
        return print_written(output, words)
    with refusing_bad_input(words, as_json, trial):
        vessel = read_trial(trial, purpose="plan")
        planned = plan_trial(
            vessel,
            method=method,
            rules=rules,
            draught=draught,
            trim=trim,
            z_g=z_g,
            h=h,
            heel=heel,
            travel=travel,
        )
        if output:
            write_document(plan_document(planned, document_language(lang)), output, vessel.origin.inputs)
    if as_json:
        print_json(plan_json(planned, words))
    else:
        print_blocks(plan_summary(planned, Wording(words)), words)
        print_written(output, words)
    raise typer.Exit(Exit.ACCEPTED if planned.feasible else Exit.REJECTED)


def _write_slip_sheets(path: str, output: Path | None, lang: str) -> None:
    from inclining.document.saving import write_document
    from inclining.language.errors import InputError
    from inclining.model.notice import note
    from inclining.readers import read_trial
    from inclining.report.lines.slip_sheet import slip_document

    if output is None:
        raise InputError([note("taped.sheet.needs_output")])
    trial = read_trial(path, purpose="convert")  # she has no hydrostatics yet
    write_document(slip_document(trial, lang), output, trial.origin.inputs)
