"""The ``inclining estimate`` commands. Their options are the keywords of the Python functions."""

from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inclining.cli.support import (
    JsonOption,
    LangOption,
    file_argument,
    help_text,
    option,
    parse_number,
    print_blocks,
    print_json,
    refusing_bad_input,
    terminal_language,
)
from inclining.cli.usage import Command, CommandGroup
from inclining.estimates.keywords import KEYWORDS, option_of, phrases_of
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Cell, Cells

if TYPE_CHECKING:
    from inclining.estimates.result import Estimate

# Passed on as typed, since the readers know their Russian spellings too.
_CHOICES = ("architectural_type", "river_class", "propulsor", "superstructure_material", "engine_kind")


class _OnDemand(CommandGroup):
    """Builds a command when it is asked for: wording sixty options would slow every other command."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(KEYWORDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        return _command(cmd_name) if cmd_name in KEYWORDS else None


app = typer.Typer(cls=_OnDemand)


def _command(kind: str) -> Any:
    def command(**values: Any) -> None:
        as_json, words = values.pop("as_json"), terminal_language(values.pop("lang"))
        with refusing_bad_input(words, as_json, values.get("prototypes")):
            estimate = _estimate(kind, values)
        _print(estimate, as_json, words)

    own = _table_parameters() if kind == "prototypes" else []
    shared = [_parameter("as_json", JsonOption, False), _parameter("lang", LangOption)]
    # Typer reads the options from the signature.
    vars(command)["__signature__"] = Signature([*own, *map(_particular, KEYWORDS[kind]), *shared])
    single = typer.Typer(add_completion=False)
    single.command(kind, cls=Command, help=help_text(f"estimate.command.{kind}"))(command)
    return typer.main.get_command(single)


def _parameter(name: str, annotation: Any, default: object = None) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _particular(name: str) -> Parameter:
    label, hint = (help_text(f"{phrases_of(name)}.{part}") for part in ("label", "hint"))
    words = f"{label.rstrip('.')}. {hint}"
    if name in _CHOICES:
        choice = typer.Option(option_of(name), metavar=help_text("cli.value.name"), help=words)
        return _parameter(name, Annotated[str | None, choice])
    number = typer.Option(
        option_of(name), parser=parse_number, metavar=help_text("cli.value.number"), help=words
    )
    return _parameter(name, Annotated[float | None, number])


def _table_parameters() -> list[Parameter]:
    file = file_argument("estimate.command.file")
    sheet = option("name", "estimate.command.sheet")
    return [
        _parameter("prototypes", Annotated[str, file], Parameter.empty),
        _parameter("sheet", Annotated[str | None, sheet]),
    ]


def _estimate(kind: str, values: dict[str, Any]) -> "Estimate":
    """Run the estimate, making a fault in a particular name the option that gave it."""
    from inclining.estimates import api

    try:
        if kind == "prototypes":
            return api.estimate_from_prototypes(**values)
        if kind == "tanker":
            return api.estimate_tanker(**values)
        return api.estimate_passenger(**values) if kind == "passenger" else api.estimate_catamaran(**values)
    except InputError as error:
        if error.file:
            raise
        options: Cells = {(name,): Cell(address=option_of(name)) for name in KEYWORDS[kind]}
        raise InputError(error.faults, cells=options) from None


def _print(estimate: "Estimate", as_json: bool, lang: str) -> None:
    if as_json:
        from inclining.report.estimate.json import estimate_json

        print_json(estimate_json(estimate, lang))
    else:
        from inclining.report.estimate.summary import estimate_summary

        print_blocks(estimate_summary(estimate, Wording(lang)), lang)
