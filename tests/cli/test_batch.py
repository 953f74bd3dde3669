"""Exit codes and lock files of ``inclining process``."""

import json

import pytest
from trial_files import changed, write_trial
from trials import box_trial
from typer.testing import CliRunner

from inclining.cli.app import app

FUEL = {"name": "Fuel", "mass": 4.0, "x": -9.0, "y": 0.0, "z": 0.7}


def run(*arguments):
    return CliRunner().invoke(app, ["process", "--json", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize(
    ("changes", "verdict", "codes"),
    [
        ({}, "accepted", [0, 0]),
        ({"loads": {"surplus": [FUEL], "tanks": [FUEL]}}, "doubtful", [0, 1]),
        ({"hydrostatics": {"at_waterline": {"displacement": 900.0}}}, "incomplete", [0, 0]),
        ({"conditions.wind": 9.0}, "rejected", [1, 1]),
    ],
)
def test_only_strict_fails_a_suspected_blunder(tmp_path, changes, verdict, codes):
    path = write_trial(tmp_path, changed(box_trial(source="offsets"), changes))
    outcomes = [run(path), run(path, "--strict")]
    assert [outcome.exit_code for outcome in outcomes] == codes
    record = json.loads(outcomes[1].stdout)
    assert (record["verdict"], record["accepted"]) == (verdict, verdict != "rejected")


def test_the_lock_file_of_an_open_workbook_is_passed_over(tmp_path):
    path, lock = write_trial(tmp_path, box_trial(source="offsets")), tmp_path / "~$trial.xlsx"
    lock.write_bytes(b"\x05Ivanov" + b" " * 158)
    outcome = run(lock, path, "-o", tmp_path / "out", "--format", "docx")
    assert (outcome.exit_code, len(outcome.stdout.splitlines())) == (0, 1)
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["trial.docx"]
    assert run(lock).exit_code == 2
