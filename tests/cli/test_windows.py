"""The Windows folder's launcher, and Windows' habits with files. Reserved names are never opened."""

import os
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from inclining.cli import launch
from inclining.document.saving import write_bytes
from inclining.language.errors import InputError
from inclining.model import windows
from inclining.readers.files import read_bytes
from inclining.web.store.bundle import zipped
from inclining.web.store.folder import safe_stem

RESERVED = ["aux", "AUX.toml", "aux .x", "nul.tar.gz", "COM¹", "lpt³.pdf", "com1", "CONIN$", "conout$.txt"]
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.mark.parametrize("name", RESERVED)
def test_a_devices_name_is_known_and_never_given_to_a_file(name):
    assert windows.is_reserved(name)
    assert not windows.is_reserved(safe_stem(name))


@pytest.mark.parametrize("name", ["auxiliary.toml", "com10", "a.aux", "Комета.toml", "con tug.pdf"])
def test_a_name_that_only_resembles_one_is_free(name):
    assert not windows.is_reserved(name)


@pytest.mark.parametrize("method", ["replace", "open"])
@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_held_for_a_moment_is_tried_again_and_then_named(tmp_path, monkeypatch, method, refusals):
    (file := tmp_path / "a.txt").write_bytes(b"old")
    real, tries = getattr(Path, method), []

    def held(*given, **options):
        tries.append(given)
        if len(tries) <= refusals and file in given:
            raise PermissionError
        return real(*given, **options)

    def work():
        return write_bytes(file, b"new") if method == "replace" else read_bytes(file)

    monkeypatch.setattr(Path, method, held)
    monkeypatch.setattr(windows.time, "sleep", lambda seconds: None)
    if refusals == 2:
        assert (work() or file.read_bytes()) == (b"new" if method == "replace" else b"old")
    else:
        with pytest.raises(InputError, match="other program"):
            work()


def test_a_second_start_finds_the_running_page_and_quit_ends_it(tmp_path):
    own = {**os.environ, **dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA"), str(tmp_path))}
    (folder := tmp_path / "Documents" / "Inclining").mkdir(parents=True)
    (trial := folder / "a.toml").write_text("format = 1")
    command = [sys.executable, "-m", "inclining.cli.launch", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=own) as first:
        try:
            address = first.stdout.readline().decode().strip()
            second = subprocess.run([*command, trial], capture_output=True, env=own, timeout=90)
            assert (second.returncode, second.stdout.decode().strip()) == (0, f"{address}?trial=a.toml")
            DIRECT.open(f"{address}quit", b"{}", 90).close()
            assert first.wait(90) == 0
        finally:
            first.kill()


def test_a_dropped_zip_is_unpacked_into_documents(tmp_path, monkeypatch):
    monkeypatch.setattr(launch, "documents_folder", lambda: tmp_path / "Documents")
    (tmp_path / "Documents").mkdir()
    (dropped := tmp_path / "a.zip").write_bytes(zipped({"hull.stl": b"solid", "a.toml": b"format = 1"}))
    folder, trial = launch.folder_and_trial(dropped)
    assert (trial, sorted(path.name for path in folder.root.glob("[!.]*"))) == (
        "a.toml",
        ["a.toml", "hull.stl"],
    )
