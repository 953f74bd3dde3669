"""The ``inclining recover`` command."""

from pathlib import Path
from typing import Annotated

from inclining.cli.support import (
    JsonOption,
    LangOption,
    MethodOption,
    document_language,
    file_argument,
    number_option,
    option,
    parse_ranges,
    print_blocks,
    print_json,
    print_written,
    refusing_bad_input,
    terminal_language,
)
from inclining.language.wording import Wording


def recover(
    file: Annotated[str, file_argument("cli.recover.file")],
    output: Annotated[Path | None, option("file", "cli.recover.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    method: MethodOption = None,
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
        recovery = recover_hydrostatics(trial, method=method, draughts=draughts or None, trims=trims)
        if output:
            write_recovery(recovery, output, document_language(lang))
    if as_json:
        print_json(recovery_json(recovery, words))
    else:
        print_blocks(recovery_summary(recovery, Wording(words)), words)
        print_written(output, words)
