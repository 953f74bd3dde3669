"""The ``inclining`` command: arguments and exit codes. Each command imports its work only when run."""

import gc
import os
from collections.abc import Callable
from typing import Annotated

import typer

from inclining.cli import estimate
from inclining.cli.booklet import booklet
from inclining.cli.conversion import conversion
from inclining.cli.hull import hull
from inclining.cli.new import new
from inclining.cli.page import page
from inclining.cli.plan import plan
from inclining.cli.process import process
from inclining.cli.recover import recover
from inclining.cli.stability import stability
from inclining.cli.support import help_text, prepare_streams
from inclining.cli.usage import Command, CommandGroup
from inclining.version import __version__

app = typer.Typer(
    cls=CommandGroup, help=help_text("cli.about"), add_completion=False, pretty_exceptions_enable=False
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"inclining {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=help_text("cli.version"))
    ] = False,
) -> None:
    pass


_COMMANDS: dict[str, Callable[..., None]] = {  # by the phrase of their help, in the order of the work
    "page.command.about": page,
    "cli.new.about": new,
    "conversion.command.about": conversion,
    "cli.plan.about": plan,
    "cli.process.about": process,
    "stability.command.about": stability,
    "booklet.command.about": booklet,
    "cli.recover.about": recover,
    "lines.command.about": hull,
}
for about, command in _COMMANDS.items():
    app.command(cls=Command, help=help_text(about))(command)
app.add_typer(estimate.app, name="estimate", help=help_text("cli.estimate.about"))


def main() -> None:
    """Run the command line."""
    # The matrices are small, so more threads only wait for each other; and start-up makes no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    prepare_streams()
    app(prog_name="inclining")
