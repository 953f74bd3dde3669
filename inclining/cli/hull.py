"""The ``inclining hull`` command."""

from pathlib import Path
from typing import Annotated

from inclining.cli.support import (
    LangOption,
    MethodOption,
    document_language,
    file_argument,
    option,
    print_blocks,
    print_written,
    refusing_bad_input,
    terminal_language,
)


def hull(
    trial: Annotated[str, file_argument("lines.command.trial")],
    output: Annotated[list[Path] | None, option("file", "lines.command.output", "--output", "-o")] = None,
    method: MethodOption = None,
    lang: LangOption = None,
) -> None:
    from inclining.lines import hull_lines, read_for_lines
    from inclining.report.lines.files import check_lines_target, lines_summary, write_lines

    words = terminal_language(lang)
    with refusing_bad_input(words, file=trial):
        lines = hull_lines(read_for_lines(trial), method=method)
        for path in output or ():
            check_lines_target(lines, path)
        print_blocks(lines_summary(lines, words), words)
        for path in output or ():
            write_lines(lines, path, document_language(lang))
            print_written(path, words)
