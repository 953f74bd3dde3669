"""The ``inclining new`` command."""

from pathlib import Path
from typing import Annotated

from inclining.cli.support import (
    LangOption,
    document_language,
    file_argument,
    option,
    print_written,
    refusing_bad_input,
    terminal_language,
)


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
