"""``run.py`` with no command, as a double click starts it."""

import ast
import importlib.util
import sys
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


def test_the_last_python_of_windows_7_can_read_it():
    """Or the window would close before saying that a newer one is needed."""
    tree = ast.parse(SCRIPT.read_text(encoding="utf-8"), feature_version=(3, 8))
    assert ast.unparse(tree.body[1]) == "from __future__ import annotations"
