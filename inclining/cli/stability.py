"""The ``inclining stability`` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from inclining.cli.process import Format
from inclining.cli.progress import progress_bar
from inclining.cli.support import (
    JsonOption,
    LangOption,
    MethodOption,
    RulesOption,
    choice_option,
    file_argument,
    option,
    print_blocks,
)
from inclining.language.wording import Wording

if TYPE_CHECKING:
    from inclining.stability.result import Stability


def stability(
    trials: Annotated[list[str], file_argument("stability.command.trials", many=True)],
    output: Annotated[Path | None, option("file", "stability.command.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    criteria: Annotated[str | None, option("name_or_file", "stability.command.criteria")] = None,
    method: MethodOption = None,
    rules: RulesOption = None,
    lang: LangOption = None,
    kind: Annotated[Format, choice_option(Format, "stability.command.format", "--format")] = Format.PDF,
) -> None:
    from inclining.assess import assess_stability
    from inclining.cli.batch import Job, Task, run
    from inclining.readers import read_trial
    from inclining.readers.criteria import read_criteria
    from inclining.readers.rules import read_rules
    from inclining.report.stability.json import stability_json

    def work(file: str) -> "Stability":
        with progress_bar() as progress:
            trial = read_trial(file, "assess")
            return assess_stability(trial, criteria=criteria, method=method, rules=rules, progress=progress)

    task = Task(
        prepare=lambda: (rules is None or read_rules(rules), criteria is None or read_criteria(criteria)),
        work=work,
        write=_write,
        record=stability_json,
        show=show_stability,
        passed=lambda found: found.verdict == "meets",
        topic="stability",
    )
    raise typer.Exit(run(trials, Job(output, f".{kind}", as_json, lang), task))


def _write(found: "Stability", target: Path, lang: str) -> None:
    from inclining.report.stability.document import write_stability

    write_stability(found, target, lang=lang)


def show_stability(found: "Stability", lang: str) -> None:
    """Print the summary."""
    from inclining.report.stability.document import stability_summary

    print_blocks(stability_summary(found, Wording(lang)), lang)
