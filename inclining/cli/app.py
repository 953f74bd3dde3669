"""The ``inclining`` command: arguments and exit codes. Each command imports its work only when run."""

import gc
import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from inclining.cli import estimate as cli_estimate
from inclining.cli.support import (
    Exit,
    JsonOption,
    LangOption,
    choice_option,
    document_language,
    file_argument,
    help_text,
    number_option,
    option,
    parse_ranges,
    prepare_streams,
    print_blocks,
    print_json,
    print_written,
    refusing_bad_input,
    terminal_language,
)
from inclining.cli.usage import Command, Group
from inclining.language.wording import Wording
from inclining.version import __version__


class Method(StrEnum):
    AUTO = "auto"
    POWER_LAW = "power-law"
    HULL_FIT = "hull-fit"
    TABLE = "table"
    OFFSETS = "offsets"


class Format(StrEnum):
    PDF = "pdf"
    DOCX = "docx"
    XLSX = "xlsx"


MethodOption = Annotated[Method, choice_option(Method, "cli.method")]
RulesOption = Annotated[str, option("name_or_file", "cli.rules")]

app = typer.Typer(
    cls=Group, help=help_text("cli.about"), add_completion=False, pretty_exceptions_enable=False
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"inclining {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=help_text("cli.version"))
    ] = False,
) -> None:
    pass


@app.command(cls=Command, help=help_text("cli.new.about"))
def new(
    file: Annotated[Path, file_argument("cli.new.file")],
    source: Annotated[Path | None, option("file", "cli.new.source", "--from")] = None,
    lang: LangOption = None,
) -> None:
    from inclining.readers import read_trial
    from inclining.report.blank.file import new_trial

    with refusing_bad_input(terminal_language(lang)):
        new_trial(file, document_language(lang), read_trial(source, purpose="convert") if source else None)
    print_written(file, terminal_language(lang))


@app.command(cls=Command, help=help_text("cli.process.about"))
def process(
    trials: Annotated[list[str], file_argument("cli.process.trials", many=True)],
    output: Annotated[Path | None, option("file", "cli.process.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = Method.AUTO,
    rules: RulesOption = "river",
    lang: LangOption = None,
    kind: Annotated[Format, choice_option(Format, "cli.process.format", "--format")] = Format.PDF,
) -> None:
    from inclining.cli.process import Job, run

    raise typer.Exit(run(trials, Job(output, f".{kind}", as_json, method.value, rules, lang)))


@app.command(cls=Command, help=help_text("cli.recover.about"))
def recover(
    file: Annotated[str, file_argument("cli.recover.file")],
    output: Annotated[Path | None, option("file", "cli.recover.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = Method.AUTO,
    draught: Annotated[list[str] | None, option("number", "cli.recover.draught")] = None,
    trim: Annotated[list[str] | None, option("number", "cli.recover.trim")] = None,
    length: Annotated[float | None, number_option("cli.recover.length")] = None,
    breadth: Annotated[float | None, number_option("cli.recover.breadth")] = None,
    depth: Annotated[float | None, number_option("cli.recover.depth")] = None,
    midships: Annotated[float | None, number_option("cli.recover.midships")] = None,
    density: Annotated[float | None, number_option("cli.recover.density")] = None,
    sheet: Annotated[str | None, option("name", "cli.recover.sheet")] = None,
    lang: LangOption = None,
) -> None:
    from inclining.readers.vessel_file import BareTable, read_vessel
    from inclining.recover import recover_hydrostatics
    from inclining.report.recovery.document import recovery_json, recovery_summary, write_recovery

    words = terminal_language(lang)
    draughts, trims = parse_ranges(draught or []), parse_ranges(trim or ["0"])
    with refusing_bad_input(words, as_json, file):
        trial = read_vessel(file, BareTable(length, breadth, depth, midships, density, sheet))
        recovery = recover_hydrostatics(trial, method=method.value, draughts=draughts or None, trims=trims)
        if output:
            write_recovery(recovery, output, document_language(lang))
    if as_json:
        print_json(recovery_json(recovery, words))
    else:
        print_blocks(recovery_summary(recovery, Wording(words)), words)
        print_written(output, words)


@app.command(cls=Command, help=help_text("cli.plan.about"))
def plan(
    trial: Annotated[str, file_argument("cli.plan.trial")],
    output: Annotated[Path | None, option("file", "cli.plan.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = Method.AUTO,
    rules: RulesOption = "river",
    draught: Annotated[float | None, number_option("cli.plan.draught")] = None,
    trim: Annotated[float | None, number_option("cli.plan.trim")] = None,
    z_g: Annotated[float | None, number_option("cli.plan.z_g", "--z-g", "--zg")] = None,
    h: Annotated[float | None, number_option("cli.plan.h", "--h")] = None,
    heel: Annotated[float | None, number_option("cli.plan.heel")] = None,
    travel: Annotated[float | None, number_option("cli.plan.travel")] = None,
    lang: LangOption = None,
) -> None:
    from inclining.document.saving import write_document
    from inclining.plan import plan_trial
    from inclining.readers import read_trial
    from inclining.report.plan.document import plan_document, plan_json, plan_summary

    words = terminal_language(lang)
    with refusing_bad_input(words, as_json, trial):
        vessel = read_trial(trial, purpose="plan")
        planned = plan_trial(
            vessel,
            method=method.value,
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


app.add_typer(cli_estimate.app, name="estimate", help=help_text("cli.estimate.about"))


def main() -> None:
    """Run the command line."""
    # The matrices are small, so more threads only wait for each other; and start-up makes no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    prepare_streams()
    app(prog_name="inclining")
