"""The ``inclining process`` command."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from inclining.cli.support import (
    JsonOption,
    LangOption,
    Method,
    MethodOption,
    RulesOption,
    choice_option,
    file_argument,
    option,
)


class Format(StrEnum):
    PDF = "pdf"
    DOCX = "docx"
    XLSX = "xlsx"


def process(
    trials: Annotated[list[str], file_argument("cli.process.trials", many=True)],
    output: Annotated[Path | None, option("file", "cli.process.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = Method.AUTO,
    rules: RulesOption = "river",
    lang: LangOption = None,
    kind: Annotated[Format, choice_option(Format, "cli.process.format", "--format")] = Format.PDF,
) -> None:
    from inclining.cli.batch import Job, run

    raise typer.Exit(run(trials, Job(output, f".{kind}", as_json, method.value, rules, lang)))
