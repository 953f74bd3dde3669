"""The ``inclining booklet`` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from inclining.cli.process import Format
from inclining.cli.progress import progress_bar
from inclining.cli.stability import show_stability
from inclining.cli.support import (
    JsonOption,
    LangOption,
    MethodOption,
    RulesOption,
    choice_option,
    file_argument,
    option,
)

if TYPE_CHECKING:
    from inclining.stability.booklet.tables import Booklet


def booklet(
    trials: Annotated[list[str], file_argument("stability.command.trials", many=True)],
    output: Annotated[Path | None, option("file", "booklet.command.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    criteria: Annotated[str | None, option("name_or_file", "stability.command.criteria")] = None,
    method: MethodOption = None,
    rules: RulesOption = None,
    lang: LangOption = None,
    kind: Annotated[Format, choice_option(Format, "stability.command.format", "--format")] = Format.PDF,
) -> None:
    from inclining.assess import assess_booklet
    from inclining.cli.batch import Job, Task, run
    from inclining.readers import read_trial
    from inclining.readers.criteria import read_criteria
    from inclining.readers.rules import read_rules
    from inclining.report.stability.json import stability_json

    def work(file: str) -> "Booklet":
        with progress_bar() as progress:
            trial = read_trial(file, "assess")
            return assess_booklet(trial, criteria=criteria, method=method, rules=rules, progress=progress)

    task = Task(
        prepare=lambda: (rules is None or read_rules(rules), criteria is None or read_criteria(criteria)),
        work=work,
        write=_write,
        record=lambda made, words: stability_json(made.stability, words),
        show=lambda made, words: show_stability(made.stability, words),
        passed=lambda made: made.stability.verdict == "meets",
        topic="booklet",
    )
    raise typer.Exit(run(trials, Job(output, f".{kind}", as_json, lang), task))


def _write(made: "Booklet", target: Path, lang: str) -> None:
    from inclining.report.booklet.document import write_booklet

    write_booklet(made, target, lang=lang)
