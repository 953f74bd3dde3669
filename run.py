"""Run the program, or its tests, from a checkout. The first run installs what is needed into ``.venv``.

python run.py                  (or a double click: opens the page)
python run.py trial.xlsx       (or the file dropped on run.py: opens the page on it)
python run.py process samples/project-305.xlsx -o protocol.pdf
python run.py test
"""

from __future__ import annotations  # so that an old Python gets as far as saying that it is old

import contextlib
import json
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
STAMP = HOME / "installed.json"
FAILED = 2  # never 1, which says that a trial is rejected
START = f"""
import runpy, sys, traceback
try:
    runpy.run_module("inclining", run_name="__main__")
except Exception:
    traceback.print_exc()
    sys.exit({FAILED})
"""


def install(extra: str) -> None:
    """Install the dependencies and those of an extra, unless that is done. A broken ``.venv`` is made anew.

    The program itself is not installed, but runs from the checkout. An editable install would name the
    checkout in a .pth file, which Python 3.11 misreads on Windows if the path has Russian letters.
    """
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [*project["dependencies"], *project["optional-dependencies"].get(extra, ())]
    installed = sound_install()
    if set(needs) <= set(installed):
        return
    print(f"Установка, несколько минут / Installing into {HOME} ...", file=sys.stderr, flush=True)
    if not installed:
        venv.create(HOME, with_pip=True, clear=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Standard output is kept clear for --json.
    if subprocess.run([*pip, *needs], stdout=sys.stderr).returncode:
        sys.exit(FAILED)
    record = {"home": str(HOME), "needs": [*installed, *needs], "packages": packages()}
    STAMP.write_text(json.dumps(record), encoding="ascii")


def sound_install() -> list[str]:
    """Return what ``.venv`` was given, or nothing if it was moved, has lost a package or cannot start."""
    try:
        record = json.loads(STAMP.read_text(encoding="ascii"))
        is_whole = record["home"] == str(HOME) and set(record["packages"]) <= set(packages())
        starts = is_whole and not subprocess.run([str(PYTHON), "-c", ""], capture_output=True).returncode
        return record["needs"] if starts else []
    except (OSError, ValueError, KeyError, TypeError):
        return []


def packages() -> list[str]:
    sites = (*HOME.glob("Lib/site-packages"), *HOME.glob("lib/python*/site-packages"))
    return sorted(path.parent.name for site in sites for path in site.glob("*/__init__.py"))


def run_python(arguments: list[str], folder: Path | None = None) -> int:
    """Run the installed Python on the checkout's own code."""
    path = os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH"))))
    return subprocess.run(
        [str(PYTHON), "-P", *arguments], cwd=folder, env={**os.environ, "PYTHONPATH": path}
    ).returncode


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
    except OSError as error:
        print(error, file=sys.stderr)
        code = FAILED
    except SystemExit:  # pip has said why
        code = FAILED
    if code and sys.stdin and sys.stdin.isatty():
        with contextlib.suppress(EOFError, KeyboardInterrupt):
            input("Программа остановлена. Нажмите Enter. / The program has stopped. Press Enter. ")
    return code


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is run by whatever Python there is)
        print("Нужен Python 3.11 или новее. / Python 3.11 or later is needed.", file=sys.stderr)
        return FAILED
    try:
        if arguments[:1] == ["test"]:
            install("test")
            return run_python(["-m", "pytest", *arguments[1:]], ROOT)
        install("")
        return run_python(["-c", START, *arguments])
    except (OSError, ValueError, subprocess.SubprocessError) as error:
        print(f"Не удалось запустить программу / Cannot start the program: {error}", file=sys.stderr)
        return FAILED


if __name__ == "__main__":
    for stream in (sys.stdout, sys.stderr):  # a Western console has no Cyrillic
        stream.reconfigure(errors="replace")
    given = sys.argv[1:]
    is_dropped = len(given) == 1 and Path(given[0]).suffix and Path(given[0]).is_file()
    sys.exit(open_page(*given) if is_dropped or not given else main(given))
