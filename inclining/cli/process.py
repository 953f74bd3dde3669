"""The ``inclining process`` command."""

from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from inclining.cli.support import (
    JsonOption,
    LangOption,
    MethodOption,
    RulesOption,
    choice_option,
    file_argument,
    help_text,
    option,
    print_blocks,
)
from inclining.language.wording import Wording

if TYPE_CHECKING:
    from inclining.model.result import Result


class Format(StrEnum):
    PDF = "pdf"
    DOCX = "docx"
    XLSX = "xlsx"


def process(
    trials: Annotated[list[str], file_argument("cli.process.trials", many=True)],
    output: Annotated[Path | None, option("file", "cli.process.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = None,
    rules: RulesOption = None,
    lang: LangOption = None,
    kind: Annotated[Format, choice_option(Format, "cli.process.format", "--format")] = Format.PDF,
    strict: Annotated[bool, typer.Option("--strict", help=help_text("cli.process.strict"))] = False,
    full: Annotated[bool, typer.Option("--full", help=help_text("protocol.annex.option"))] = False,
) -> None:
    from inclining.cli.batch import Job, Task, run
    from inclining.process import process_trial
    from inclining.readers import read_trial
    from inclining.readers.rules import read_rules
    from inclining.report.json import result_json

    task = Task(
        prepare=lambda: rules is None or read_rules(rules),
        work=lambda file: process_trial(read_trial(file), method=method, rules=rules),
        write=partial(_write, full=full),
        record=result_json,
        show=_show,
        passed=lambda result: result.accepted and not (strict and result.verdict == "doubtful"),
    )
    raise typer.Exit(run(trials, Job(output, f".{kind}", as_json, lang), task))


def _write(result: "Result", target: Path, lang: str, full: bool) -> None:
    from inclining.report.protocol.file import write_protocol

    write_protocol(result, target, lang=lang, full=full)


def _show(result: "Result", lang: str) -> None:
    from inclining.report.protocol.summary import summary

    print_blocks(summary(result, Wording(lang)), lang)
