"""``run.py`` with no command, as a double click starts it."""

import ast
import importlib.util
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "run.py"


@pytest.fixture
def run(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("run", SCRIPT)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    for name in ("home/Documents", "Windows/System32", "trials"):
        (tmp_path / name).mkdir(parents=True)
    monkeypatch.setattr(Path, "home", lambda: tmp_path / "home")
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path / "Windows"))
    return module


@pytest.mark.parametrize(
    ("started_in", "kept_in"),
    [
        (SCRIPT.parent, "home/Documents/Inclining"),
        ("Windows/System32", "home/Documents/Inclining"),
        ("home", "home/Documents/Inclining"),
        ("trials", "trials"),
    ],
)
def test_the_page_opens_on_a_folder_fit_for_trials(run, tmp_path, monkeypatch, started_in, kept_in):
    monkeypatch.chdir(tmp_path / started_in)
    asked = []
    monkeypatch.setattr(run, "main", lambda arguments: asked.append(arguments) or 0)
    assert run.open_page() == 0
    assert asked == [["page", str((tmp_path / kept_in).resolve())]]
    assert (tmp_path / kept_in).is_dir()


@pytest.mark.parametrize("failure", [SystemExit(2), OSError("no room on the disk")])
def test_a_failure_waits_to_be_read(run, monkeypatch, failure):
    def install(extra):
        raise failure

    prompts = []
    monkeypatch.setattr(run, "install", install)
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", prompts.append)
    assert run.open_page() == 2
    assert "Enter" in prompts.pop()


@pytest.fixture
def installs(run, tmp_path, monkeypatch):
    """Stand in for pip with a real but empty environment, and count the installs."""
    home, asked = tmp_path / "Кренование" / ".venv", []
    for name in ("PYTHON", "STAMP", "HOME"):
        monkeypatch.setattr(run, name, home / getattr(run, name).relative_to(run.HOME))
    create, call = venv.create, subprocess.run

    def pip(command, **options):
        if "pip" not in command:
            return call(command, **options)
        asked.append(command)
        (package := next(home.glob("[Ll]ib/**/site-packages")) / "needed").mkdir()
        (package / "__init__.py").touch()
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(venv, "create", lambda path, with_pip, clear: create(path, clear=clear))
    monkeypatch.setattr(subprocess, "run", pip)
    run.install("")
    return asked


@pytest.mark.parametrize("damage", ["none", "package", "start"])
def test_a_broken_environment_is_made_anew_and_a_sound_one_left_alone(run, installs, damage):
    site = next(run.HOME.glob("[Ll]ib/**/site-packages"))
    if damage == "package":
        shutil.rmtree(site / "needed")
    elif damage == "start":
        (site / "old.pth").write_bytes(b"import os; os._exit(1)\n")
    run.install("")
    assert len(installs) == (1 if damage == "none" else 2)
    assert not list(site.glob("*.pth"))
    assert not any("editable" in word or word == "-e" for command in installs for word in command)


def test_a_failure_to_start_is_not_a_rejection(run, installs, capfd):
    assert run.main(["--help"]) == 2  # the checkout's code is found, and its dependencies are not
    assert "No module named 'typer'" in capfd.readouterr().err


def test_the_last_python_of_windows_7_can_read_it():
    """Or the window would close before saying that a newer one is needed."""
    tree = ast.parse(SCRIPT.read_text(encoding="utf-8"), feature_version=(3, 8))
    assert ast.unparse(tree.body[1]) == "from __future__ import annotations"
