"""The ``inclining page`` command."""

import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from inclining.cli.support import (
    LangOption,
    document_language,
    file_argument,
    help_text,
    option,
    print_message,
    refusing_bad_input,
    terminal_language,
)
from inclining.language.wording import Wording

if TYPE_CHECKING:
    from inclining.web.server import Server
    from inclining.web.store.folder import Folder


def page(
    path: Annotated[Path | None, file_argument("page.command.path")] = None,
    port: Annotated[int | None, option("number", "page.command.port")] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help=help_text("page.command.no_browser"))
    ] = False,
    lang: LangOption = None,
) -> None:
    from inclining.web.server import Server
    from inclining.web.store.folder import Folder
    from inclining.web.store.opening import open_trial

    words, path = terminal_language(lang), path or Path()
    with refusing_bad_input(words):
        folder = Folder(path if path.is_dir() else path.parent)
        trial = "" if path.is_dir() else open_trial(folder, path.name, Wording(document_language(lang)))
        server = Server(folder, port, document_language(lang))
    serve(server, folder, trial, words, not no_browser)


def serve(server: "Server", folder: "Folder", trial: str, lang: str, with_browser: bool) -> None:
    """Say where the page is, open it, and serve until it is told to quit."""
    print(server.address(trial), flush=True)
    print_message(Wording(lang)("page.command.running", folder=str(folder.root)))
    if with_browser:  # some browsers keep their caller waiting until they close
        threading.Thread(target=webbrowser.open, args=(server.address(trial),), daemon=True).start()
    server.run()
