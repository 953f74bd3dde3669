"""What a double click starts in the Windows folder: the page, on the trials in Documents.

    python -m inclining.cli.launch [TRIAL] [--no-browser]

The program's own folder is never written to, so a newer one can replace it.
"""

import contextlib
import ctypes
import hashlib
import os
import sys
import urllib.request
import webbrowser
from pathlib import Path
from urllib.parse import urlencode

from inclining.cli.page import serve
from inclining.cli.support import Exit, prepare_streams, print_error
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.readers import limits
from inclining.readers.files import read_bytes
from inclining.web.guard import LOOPBACK
from inclining.web.server import Server
from inclining.web.store.bundle import unzipped
from inclining.web.store.folder import Folder
from inclining.web.store.opening import open_trial, take_trial

_LANG = "ru"
_MY_DOCUMENTS = 5  # CSIDL_PERSONAL
_PATIENCE = 5  # s for a running page to answer


def documents_folder() -> Path:
    """Return the folder of trials, made if need be. OneDrive or the user may have moved Documents."""
    folder = Path.home() / "Documents" / "Inclining"
    if sys.platform == "win32" and not folder.is_dir():
        found = ctypes.create_unicode_buffer(1024)
        if not ctypes.windll.shell32.SHGetFolderPathW(None, _MY_DOCUMENTS, None, 0, found):
            folder = Path(found.value, folder.name)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def folder_and_trial(dropped: Path | None) -> tuple[Folder, str]:
    """Return where to work, and on what. A zip, or a trial that cannot be kept where it lies, is copied."""
    if dropped is None or dropped.is_dir():
        return Folder(dropped or documents_folder()), ""
    folder, name, is_zip = Folder(dropped.parent), dropped.name, dropped.suffix.lower() == ".zip"
    if (
        is_zip
        or folder.root.is_relative_to(Path(sys.prefix).resolve().parent)
        or not _is_writable(folder.root)
    ):
        folder = Folder(documents_folder())
        try:
            data = read_bytes(dropped, limits.MESH_BYTES)
            name = take_trial(folder, unzipped(name, data) if is_zip else {name: data}, Wording(_LANG), [])[0]
        except InputError as error:
            raise InputError(error.faults, str(dropped)) from error
    return folder, open_trial(folder, name, Wording(_LANG))


def _is_writable(folder: Path) -> bool:
    """Windows tells this only to one who tries."""
    try:
        (probe := folder / f".{os.urandom(6).hex()}.tmp").touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _address_file(folder: Folder) -> Path:
    """Where a running page leaves its address: among the user's own files, since it holds the token."""
    own = Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".cache", "Inclining")
    return own / f"page-{hashlib.sha256(bytes(folder.root)).hexdigest()[:16]}.txt"


def running_page(folder: Folder) -> str:
    """Return the address of the page that already serves this folder, if one does."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with contextlib.suppress(Exception):  # whatever else has the port now
        address = _address_file(folder).read_text("ascii")
        if address.startswith(f"http://{LOOPBACK}:"):
            with direct.open(f"{address}check", b"{}", _PATIENCE) as answer:
                return address if b"message" in answer.read(100) else ""
    return ""


def main(arguments: list[str]) -> Exit:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the commands do
    prepare_streams()
    with_browser, paths = "--no-browser" not in arguments, [one for one in arguments if one != "--no-browser"]
    try:
        if (own := documents_folder() / "templates").is_dir():
            os.environ.setdefault("INCLINING_TEMPLATES", str(own))
        folder, trial = folder_and_trial(Path(paths[0]).resolve() if paths else None)
        if address := running_page(folder):
            address += f"?{urlencode({'trial': trial})}" * bool(trial)
            print(address, flush=True)
            if with_browser:
                webbrowser.open(address)
            return Exit.ACCEPTED
        server, mark = Server(folder, None, _LANG), _address_file(folder)
        with contextlib.suppress(OSError):
            mark.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            mark.write_text(server.address(), "ascii")
        serve(server, folder, trial, _LANG, with_browser)
        mark.unlink(missing_ok=True)
    except Exception as error:
        print_error(error, _LANG)
        return Exit.BAD_INPUT
    return Exit.ACCEPTED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
