"""Help and usage errors in the user's language.

Typer words both in English, and differently from one version to the next. Newer versions also carry a private
copy of click, so its errors are told apart here by the names of their classes, which have not changed.
"""

import sys
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any, NoReturn

import typer
from typer.core import TyperCommand, TyperGroup

from inclining.cli.support import Exit, early_wording, help_text, refuse_usage
from inclining.document.legacy import encodable
from inclining.language.text import Text

_NAMES_WIDTH = 28  # characters; a longer name has its help on the next line


class Command(TyperCommand):
    """A command that words its own help and usage errors."""

    def get_help(self, ctx: Any) -> str:
        return _help(self, ctx, [_shown(param) for param in _params(self, ctx, "argument")], [])

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.allow_extra_args = True  # so that they are refused below, and not in English
        try:
            extra = super().parse_args(ctx, args)
        except Exception as error:
            _refuse(error, self, ctx)
        if extra:
            refuse_usage(early_wording()("cli.usage.extra", words=" ".join(extra)))
        return extra


class CommandGroup(TyperGroup):
    """The same for a group of commands."""

    def get_help(self, ctx: Any) -> str:
        commands: dict[str, Any] = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        rows = [(name, command.help) for name, command in commands.items()]
        return _help(self, ctx, [help_text("cli.value.command")], rows)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            typer.echo(self.get_help(ctx))
            raise typer.Exit(Exit.BAD_INPUT)
        try:
            return super().parse_args(ctx, args)
        except Exception as error:
            _refuse(error, self, ctx)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in (known := self.list_commands(ctx)):
            message = early_wording()("cli.usage.no_command", name=args[0], known=known)
            refuse_usage(message + _suggestion(args[0], known))
        return super().resolve_command(ctx, args)


def _params(command: Any, ctx: Any, kind: str) -> list[Any]:
    return [param for param in command.get_params(ctx) if param.param_type_name == kind]


def _shown(param: Any) -> str:
    """Return a parameter as it is typed: ``FILE``, or ``-o, --output FILE``."""
    if param.param_type_name == "argument":
        return str(param.metavar) if param.required else f"[{param.metavar}]"
    names = ", ".join(sorted(param.opts, key=lambda name: name.startswith("--")))
    return names if param.is_flag else f"{names} {param.metavar}"


def _explained(param: Any) -> str:
    if "--help" in param.opts:
        return help_text("cli.usage.help")
    if isinstance(param.default, str):
        return str(early_wording()("cli.usage.default", help=param.help, value=str(param.default)))
    return str(param.help)


def _help(command: Any, ctx: Any, operands: Sequence[str], commands: Sequence[tuple[str, str]]) -> str:
    page = ctx.make_formatter()
    usage = " ".join([*operands, help_text("cli.value.options")])
    page.write_usage(ctx.command_path, usage, prefix=f"{help_text('cli.usage.usage')}: ")
    page.write_paragraph()
    page.write_text(command.help)
    sections = {"command": commands} | {
        kind: [(_shown(param), _explained(param)) for param in _params(command, ctx, kind)]
        for kind in ("argument", "option")
    }
    for kind, rows in sections.items():
        if rows:
            with page.section(help_text(f"cli.usage.{kind}s")):
                page.write_dl(rows, col_max=_NAMES_WIDTH)
    return encodable(page.getvalue().rstrip(), sys.stdout.encoding or "utf-8")


def _refuse(error: Any, command: Any, ctx: Any) -> NoReturn:
    """Word a usage error and exit; any other error goes on its way."""
    wording = early_wording()
    options = {name: param for param in _params(command, ctx, "option") for name in param.opts}
    match type(error).__name__:
        case "NoSuchOption":
            name = error.option_name
            refuse_usage(wording("cli.usage.no_option", name=name) + _suggestion(name, options))
        case "BadOptionUsage" if option := options.get(error.option_name):
            key = "cli.usage.takes_no_value" if option.is_flag else "cli.usage.needs_value"
            refuse_usage(wording(key, name=error.option_name, help=_explained(option)))
        case "MissingParameter":
            refuse_usage(wording("cli.usage.missing", help=error.param.help))
        case "BadParameter" if error.param:
            refuse_usage(f"{error.param.opts[0]}: {error.message}")
    raise error


def _suggestion(typed: str, known: Iterable[str]) -> Text | str:
    nearest = get_close_matches(typed.lower(), list(known), n=1, cutoff=0.7)
    return " " + early_wording()("cli.usage.meant", name=nearest[0]) if nearest else ""
