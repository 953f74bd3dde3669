"""What the commands share: language, number options, printing and the exit code for bad input.

Nothing heavy is imported here, so that ``--help`` stays quick.
"""

import io
import json
import locale
import math
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import IntEnum, StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import note

if TYPE_CHECKING:
    from inclining.document.blocks import Block

_MOST_IN_RANGE = 500


class Exit(IntEnum):
    """Exit codes; in a batch the highest wins."""

    ACCEPTED = 0
    REJECTED = 1
    BAD_INPUT = 2


class Lang(StrEnum):
    RU = "ru"
    EN = "en"


class MethodName(StrEnum):
    AUTO = "auto"
    POWER_LAW = "power-law"
    HULL_FIT = "hull-fit"
    TABLE = "table"
    OFFSETS = "offsets"


def system_language() -> str:
    """Return "ru" on a Russian system, and "en" on any other."""
    variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next((value for value in variables if value), None)
    if name is None:
        try:
            name = locale.getlocale()[0]  # Windows sets no variables, and answers "Russian_Russia"
        except ValueError:
            name = None
    return "ru" if (name or "").lower().startswith("ru") else "en"


def terminal_language(lang: Lang | None) -> str:
    """Return the language of the terminal: the one asked for, else the system's."""
    return lang.value if lang else system_language()


def document_language(lang: Lang | None) -> str:
    """Return the language of a written file: Russian unless asked otherwise."""
    return lang.value if lang else "ru"


def early_wording() -> Wording:
    """Return the wording for help and usage errors, which are worded before the arguments are parsed."""
    words = " ".join(sys.argv[1:]).lower().replace("--lang=", "--lang ")
    return Wording(next((lang for lang in LANGUAGES if f"--lang {lang}" in words), system_language()))


def help_text(key: str) -> str:
    """Return a phrase of the help in the user's language."""
    try:
        return str(early_wording()(key))
    except InputError as error:  # the user's own wording file is broken
        print(error, file=sys.stderr)
        raise SystemExit(Exit.BAD_INPUT) from error


def refuse_usage(message: Text | str) -> NoReturn:
    """Report a fault in the command line itself, and exit with 2."""
    print_message(message, "red", stderr=True)
    print_message(help_text("cli.usage.see_help"), stderr=True)
    raise typer.Exit(Exit.BAD_INPUT)


def parse_number(text: str | float) -> float:
    """Read a number from the command line, with a decimal point or comma."""
    try:
        value = float(str(text).replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise typer.BadParameter(str(early_wording()("cli.not_a_number", text=text)))
    return value


def parse_ranges(texts: Iterable[str]) -> list[float]:
    """Read numbers and ranges, ``first:last:step``, from the command line."""
    try:
        return _ranges(texts)
    except typer.BadParameter as error:
        refuse_usage(error.message)


def _ranges(texts: Iterable[str]) -> list[float]:
    values: list[float] = []
    for text in texts:
        numbers = [parse_number(part) for part in text.split(":")]
        if len(numbers) == 1:
            values += numbers
            continue
        steps = (
            abs((numbers[1] - numbers[0]) / numbers[-1]) if len(numbers) == 3 and numbers[-1] else math.inf
        )
        if steps >= _MOST_IN_RANGE:
            raise typer.BadParameter(str(early_wording()("cli.bad_range", text=text, most=_MOST_IN_RANGE)))
        step = math.copysign(numbers[2], numbers[1] - numbers[0])
        values += [round(numbers[0] + n * step, 9) for n in range(int(steps + 1e-9) + 1)]
    return values


def file_argument(help_key: str, many: bool = False) -> Any:
    """Return a typer argument for a file's name, for use in `Annotated`. `help_key` is a wording key."""
    return typer.Argument(metavar=help_text("cli.value.file") + "..." * many, help=help_text(help_key))


def option(value: str, help_key: str, *names: str, **settings: Any) -> Any:
    """Return a typer option whose value the help calls by the phrase ``cli.value.<value>``."""
    return typer.Option(*names, metavar=help_text(f"cli.value.{value}"), help=help_text(help_key), **settings)


def number_option(help_key: str, *names: str) -> Any:
    """Return a typer option for a float."""
    return option("number", help_key, *names, parser=parse_number)


def choice_option(choices: type[StrEnum], help_key: str, *names: str) -> Any:
    """Return a typer option for one of `choices`, in any letter case."""

    def parse(text: str) -> StrEnum:
        try:
            return choices(text.lower())
        except ValueError:
            message = early_wording()("cli.usage.not_a_choice", text=text, choices=list(choices))
            raise typer.BadParameter(str(message)) from None

    return typer.Option(*names, parser=parse, metavar="|".join(choices), help=help_text(help_key))


LangOption = Annotated[Lang | None, choice_option(Lang, "cli.lang", "--lang")]
MethodOption = Annotated[MethodName | None, choice_option(MethodName, "cli.method")]
RulesOption = Annotated[str | None, option("name_or_file", "cli.rules")]
JsonOption = Annotated[bool, typer.Option("--json", help=help_text("cli.json"))]


def prepare_streams() -> None:
    """Let a legacy console show what it can of the help, rather than fail on a sign that it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def print_json(record: Mapping[str, Any]) -> None:
    """Print one line of JSON, in ASCII so that no console's code page can spoil it."""
    print(json.dumps(record, allow_nan=False), flush=True)


def print_blocks(blocks: Iterable["Block"], lang: str) -> None:
    """Draw blocks on standard output."""
    from inclining.document.terminal import make_console, show

    show(list(blocks), Wording(lang), make_console())


def print_message(text: Text | str, style: str = "", *, stderr: bool = False) -> None:
    """Print a line as it is, whatever brackets it holds."""
    from inclining.document.terminal import make_console, say

    say(make_console(stderr=stderr), text, style)


def print_written(path: Path | None, lang: str) -> None:
    """Say that a file was written, if one was."""
    if path is not None:
        print_message(Wording(lang)("cli.written", path=str(path)), "bold")


def _unexpected(error: Exception, file: str) -> InputError:
    """Return the message for a failure that no check foresaw. INCLINING_DEBUG asks for the traceback."""
    if os.environ.get("INCLINING_DEBUG"):
        raise error
    return InputError([note("cli.internal_error", cause=f"{type(error).__name__}: {error}")], file)


def print_error(error: Exception, lang: str, as_json: bool = False, file: str | None = None) -> None:
    """Report a failure: as a line of JSON on standard output, or in words on standard error."""
    if not isinstance(error, InputError):
        error = _unexpected(error, file or "")
    if as_json:
        print_json({"file": error.file if file is None else file, "error": error.describe(lang)})
    else:
        print_message(error.describe(lang), "red", stderr=True)


@contextmanager
def refusing_bad_input(lang: str, as_json: bool = False, file: str | None = None) -> Iterator[None]:
    """Turn an `InputError` into its message and exit code 2."""
    try:
        yield
    except (InputError, ArithmeticError, LookupError, ValueError, OSError) as error:
        print_error(error, lang, as_json, file)
        raise typer.Exit(Exit.BAD_INPUT) from None
