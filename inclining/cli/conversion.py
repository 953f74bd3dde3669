"""The ``inclining conversion`` command."""

from pathlib import Path
from typing import Annotated

from inclining.cli.support import (
    JsonOption,
    LangOption,
    RulesOption,
    document_language,
    file_argument,
    option,
    print_blocks,
    print_json,
    print_written,
    refusing_bad_input,
    terminal_language,
)
from inclining.language.wording import Wording


def conversion(
    trial: Annotated[str, file_argument("conversion.command.trial")],
    output: Annotated[Path | None, option("file", "conversion.command.output", "--output", "-o")] = None,
    as_json: JsonOption = False,
    rules: RulesOption = None,
    lang: LangOption = None,
) -> None:
    from inclining.conversion import predict_conversion
    from inclining.readers import read_trial
    from inclining.report.conversion.document import conversion_summary, write_conversion
    from inclining.report.conversion.json import conversion_json

    words = terminal_language(lang)
    with refusing_bad_input(words, as_json, trial):
        converted = predict_conversion(read_trial(trial, "predict"), rules=rules)
        if output:
            write_conversion(converted, output, lang=document_language(lang))
    if as_json:
        print_json(conversion_json(converted, words))
    else:
        print_blocks(conversion_summary(converted, Wording(words)), words)
        print_written(output, words)
