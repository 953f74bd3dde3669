"""Run the program, or its tests, from a checkout. The first run installs what is needed into ``.venv``.

python run.py                  (or a double click: opens the page)
python run.py trial.xlsx       (or the file dropped on run.py: opens the page on it)
python run.py process samples/project-305.xlsx -o protocol.pdf
python run.py test
"""

from __future__ import annotations  # so that an old Python gets as far as saying that it is old

import compileall
import contextlib
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def install(extra: str) -> None:
    """Install the checkout with an extra, unless that was done in this folder for this pyproject.toml."""
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = HOME / f"installed-{extra}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print(f"Установка, несколько минут / Installing into {HOME} ...", file=sys.stderr, flush=True)
    if not stamp.exists() or not PYTHON.exists():
        venv.create(HOME, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Standard output is kept clear for --json.
    if subprocess.run([*pip, "--editable", f".[{extra}]"], cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(2)
    compileall.compile_dir(ROOT / "inclining", quiet=1)  # as pip does for all but an editable install
    stamp.write_text(wanted, encoding="ascii")


def working_folder() -> Path:
    """Return where the page keeps trials: here, unless "here" is only where a double click happens to start.

    Trials in the program's own folder would go with it when it is replaced by a newer one.
    """
    here, home = Path.cwd().resolve(), Path.home().resolve()
    system = os.environ.get("SYSTEMROOT")
    by_chance = here in (ROOT, home, Path(here.anchor)) or (
        system and Path(system).resolve() in (here, *here.parents)
    )
    if not by_chance and os.access(here, os.W_OK):
        return here
    folder = (home / "Documents" if (home / "Documents").is_dir() else home) / "Inclining"
    folder.mkdir(exist_ok=True)
    return folder


def open_page(path: str = "") -> int:
    """Run the page. The window of a double click closes with the program, so a failure waits to be read."""
    try:
        code = main(["page", path or str(working_folder())])
    except KeyboardInterrupt:
        return 0
    except (OSError, subprocess.SubprocessError) as error:
        print(error, file=sys.stderr)
        code = 2
    except SystemExit:  # pip has said why
        code = 2
    if code and sys.stdin and sys.stdin.isatty():
        with contextlib.suppress(EOFError, KeyboardInterrupt):
            input("Программа остановлена. Нажмите Enter. / The program has stopped. Press Enter. ")
    return code


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is run by whatever Python there is)
        print("Нужен Python 3.11 или новее. / Python 3.11 or later is needed.", file=sys.stderr)
        return 2
    if arguments[:1] == ["test"]:
        install("test")
        return subprocess.run([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT).returncode
    install("mesh")
    return subprocess.run([str(PYTHON), "-m", "inclining", *arguments]).returncode


if __name__ == "__main__":
    for stream in (sys.stdout, sys.stderr):  # a Western console has no Cyrillic
        stream.reconfigure(errors="replace")
    given = sys.argv[1:]
    is_dropped = len(given) == 1 and Path(given[0]).suffix and Path(given[0]).is_file()
    sys.exit(open_page(*given) if is_dropped or not given else main(given))
