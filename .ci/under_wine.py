"""Use the Windows zip and run.py as a surveyor would. `.ci/windows` prepares Wine and calls this.

python .ci/under_wine.py SCRATCH WINE_COMMAND...
"""

import json
import math
import shutil
import subprocess
import sys
import time
import tomllib
import urllib.request
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "packaging"))
import build  # noqa: E402

SCRATCH, WINE = Path(sys.argv[1]), sys.argv[2:]
USER = SCRATCH / "wine" / "drive_c" / "users" / "Иван"
FOLDER = USER / "Рабочий стол" / "Новая папка"
PROGRAM = FOLDER / build.TOP
PATIENCE = 400  # s for one command
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def windows(path: Path) -> str:
    return "C:\\" + "\\".join(path.relative_to(USER.parents[1]).parts)


def start(*command: str | Path, variables: tuple[str, ...] = ()) -> subprocess.Popen[bytes]:
    """Start a Windows program. Wine takes no plain file for a stream, so all three are pipes."""
    words = [windows(word) if isinstance(word, Path) else word for word in command]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*WINE[:-1], *variables, WINE[-1], *words], cwd=FOLDER, **streams)


def finish(process: subprocess.Popen[bytes], *codes: int) -> bytes:
    said, errors = process.communicate(b"\r\n", PATIENCE)
    if process.returncode not in codes:
        sys.exit(
            f"{process.args[-5:]} exited {process.returncode}:\n{(said + errors).decode('cp1251', 'replace')}"
        )
    return said


def batch(name: str, *arguments: str | Path) -> subprocess.Popen[bytes]:
    return start(PROGRAM / name, *arguments)


def check(is_so: object, what: str) -> None:
    if not is_so:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def differences(ours: object, theirs: object, place: str = "") -> list[str]:
    """Compare every number, flag and verdict. A fitted hull differs in its last digits between systems."""
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        return [one for key in ours for one in differences(ours[key], theirs[key], f"{place}.{key}")]
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        return [one for pair in zip(ours, theirs, strict=True) for one in differences(*pair, place)]
    if isinstance(ours, float) and isinstance(theirs, float):
        is_same = math.isclose(ours, theirs, rel_tol=5e-3, abs_tol=5e-3)
    elif isinstance(ours, int) and isinstance(theirs, int) and ".most" in place:
        is_same = abs(ours - theirs) <= 1
    else:
        is_same = ours == theirs or (isinstance(ours, str) and not place.endswith(("verdict", "state")))
    return [] if is_same else [f"{place}: {ours} and {theirs}"]


def on_linux(*arguments: str | Path) -> bytes:
    return subprocess.run([sys.executable, "-m", "inclining", *arguments], capture_output=True).stdout


def commands() -> None:
    for command, sample in (
        ("process", "project-305.xlsx"),
        ("stability", "passenger.toml"),
        ("booklet", "hotel.toml"),
    ):
        trial, document = PROGRAM / "Примеры" / sample, FOLDER / f"Отчёт {command}.pdf"
        found = json.loads(finish(batch("inclining.cmd", command, trial, "--json", "-o", document), 0, 1))
        unlike = differences(json.loads(on_linux(command, trial, "--json")), found)
        check(
            not unlike and document.read_bytes()[:4] == b"%PDF",
            f"{command} gives Linux's figures {unlike[:5]}",
        )
    finish(batch("inclining.cmd", "process", "нет такого.toml"), 2)


def page() -> None:
    def ask(path: str, body: object = None) -> bytes:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(address + path, data, {"Content-Type": "application/json"})
        with DIRECT.open(request, timeout=PATIENCE) as answer:
            return answer.read()

    for occasion in ("the first time", "again"):
        began, server = time.perf_counter(), batch("Кренование.cmd", "--no-browser")
        address = next(line for line in server.stdout if line.startswith(b"http")).decode().strip()
        check(
            "Новый опыт".encode() in ask(""),
            f"the page opens {occasion}, in {time.perf_counter() - began:.1f} s",
        )
        dropped = finish(batch("Кренование.cmd", PROGRAM / "Примеры" / "launch.toml", "--no-browser"), 0)
        check(f"{address}?trial=launch".encode() in dropped, "a second start leads to the running page")
        trial = dropped.decode("cp866").split("?")[-1].strip()
        version = ask(f"?{trial}").split(b'data-version="')[1].split(b'"')[0].decode()
        edit = {"op": "set", "place": ["vessel", "owner"], "text": occasion + ": Речфлот"}
        ask(f"edit?{trial}", {"version": version, "edits": [edit]})
        texts = (path.read_text("utf-8") for path in (USER / "Documents" / "Inclining").glob("*.toml"))
        check(
            edit["text"] in [tomllib.loads(text)["vessel"].get("owner") for text in texts], "an edit is saved"
        )
        check(ask(f"download?{trial}&what=protocol.docx")[:2] == b"PK", "a protocol is downloaded")
        ask("quit", {})
        finish(server, 0)


def failures() -> None:
    (FOLDER / "в архиве").mkdir()
    shutil.copy(PROGRAM / "Кренование.cmd", alone := FOLDER / "в архиве" / "Кренование.cmd")
    said = finish(start(alone), 2)  # with no console, Wine writes in the code page of windows
    check("распакуйте" in said.decode("cp1251") + said.decode("cp866"), "a failure is told in Russian")


def run_py() -> None:
    """pip under Wine is given wheels that were fetched outside it."""
    python, checkout, wheels = USER / "Python311", USER / "Кренование", USER / "wheels"
    build.conda_python(python, ["python=3.11"])
    for library in python.glob("Library/bin/*.dll"):  # where the installer of python.org puts them
        shutil.copy(library, python / "DLLs")
    build.download("3.11", wheels, tomllib.loads(build.PINS.read_text("utf-8"))["held"])
    for name in ("inclining", "templates", "samples"):
        shutil.copytree(ROOT / name, checkout / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, checkout)
    offline = ("PIP_NO_INDEX=1", f"PIP_FIND_LINKS={windows(wheels)}", "PIP_NO_COMPILE=0", "PYTHONUTF8=0")
    trial = checkout / "samples" / "launch.toml"
    said = finish(
        start(python / "python.exe", checkout / "run.py", "process", trial, "--json", variables=offline), 0
    )
    unlike = differences(json.loads(on_linux("process", trial, "--json")), json.loads(said))
    check(not unlike, f"run.py installs and runs on Python 3.11 {unlike[:5]}")


def contents() -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in PROGRAM.rglob("*")}


with zipfile.ZipFile(next(SCRATCH.glob("*.zip"))) as archive:
    archive.extractall(FOLDER)
(PROGRAM / "program" / "DLLs" / "_wmi.pyd").unlink()  # Wine 8 stops in it; Python does without
unpacked = contents()
page()
commands()
failures()
check(contents() == unpacked, "nothing is written into the program's folder")
run_py()
