"""The commands as a script sees them: streams, files and exit codes."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx
from typer.testing import CliRunner

from inclining import __version__
from inclining.cli.app import app
from inclining.cli.support import parse_ranges

SAMPLES = Path(__file__).parents[2] / "samples"
BOX_POINTS = "T;D;Zc;r;Xc\n" + "".join(
    f"{t};{600 * t:.1f};{t / 2:.3f};{100 / (12 * t):.3f};0\n".replace(".", ",") for t in (1.0, 1.4, 1.8)
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A folder with an accepted trial, one that fails a rule, and a bad one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    text = (SAMPLES / "launch.toml").read_text(encoding="utf-8")
    assert "\nwind = " in text
    for name, content in {
        "good": text,
        "windy": text.replace("\nwind = ", "\nwind = 9.0 # "),
        "bad": text.replace("\nlength = ", "\nlenght = ", 1),
    }.items():
        Path(f"{name}.toml").write_text(content, encoding="utf-8")
    return tmp_path


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def records(outcome):
    return [json.loads(line) for line in outcome.stdout.splitlines()]


def test_json_has_the_promised_keys():
    outcome = run("process", "good.toml", "--json")
    (record,) = records(outcome)
    condition = {"displacement", "x_g", "y_g", "z_g"}
    assert (outcome.exit_code, record["file"], record["rules"]) == (0, "good.toml", "river")
    assert record["accepted"] is True
    assert record["waterline"].keys() >= {"draught_fore", "draught_mid", "draught_aft", "trim", "list"}
    assert record["hydrostatics"].keys() >= {"volume", "x_c", "z_c", "r"}
    assert record["curves"].keys() == {"T_of_D", "D_of_T", "z_c", "r", "x_c"}
    assert record["inclined"].keys() == record["uncertainty"]["inclined"].keys() == condition | {"h"}
    assert record["lightship"].keys() == record["uncertainty"]["lightship"].keys() == condition
    assert record["checks"][0].keys() >= {"id", "passed", "value", "limit", "source", "confirmed"}


def test_without_an_output_nothing_is_written(folder):
    before = set(folder.iterdir())
    outcome = run("process", "good.toml")
    assert "-o protocol.pdf" in outcome.stdout
    assert set(folder.iterdir()) == before


def test_a_failed_rule_exits_1_and_still_writes_the_protocol():
    assert run("process", "windy.toml", "-o", "windy.PDF").exit_code == 1
    assert Path("windy.PDF").read_bytes().startswith(b"%PDF")


def test_bad_input_exits_2_and_leaves_an_earlier_protocol():
    Path("old.pdf").write_bytes(b"earlier")
    outcome = run("process", "bad.toml", "-o", "old.pdf")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert all(word in outcome.stderr for word in ("bad.toml", "lenght", "length"))
    assert Path("old.pdf").read_bytes() == b"earlier"


def test_in_a_batch_a_bad_file_does_not_stop_the_others():
    outcome = run("process", "bad.toml", "absent.toml", "windy.toml", "good.toml", "--json", "-o", "out")
    assert outcome.exit_code == 2
    assert [(record["file"], record.get("accepted")) for record in records(outcome)] == [
        ("bad.toml", None),
        ("absent.toml", None),
        ("windy.toml", False),
        ("good.toml", True),
    ]
    assert records(outcome)[0].keys() == {"file", "error"}
    assert sorted(path.name for path in Path("out").iterdir()) == ["good.pdf", "windy.pdf"]


def test_two_trials_of_one_name_never_share_a_protocol():
    Path("other").mkdir()
    shutil.copy("windy.toml", "other/good.toml")
    first, second = records(run("process", "good.toml", "other/good.toml", "--json", "-o", "out"))
    assert first["accepted"]
    assert "same name" in second["error"]


def test_several_trials_need_a_folder():
    outcome = run("process", "good.toml", "windy.toml", "-o", "both.pdf")
    assert outcome.exit_code == 2
    assert not Path("both.pdf").exists()


@pytest.mark.parametrize(
    "arguments",
    [("--method", "guess"), ("--rules", "ocean"), ("--lang", "fr"), ("-o", "out.txt"), ("-o", "good.toml")],
)
def test_bad_usage_exits_2_and_changes_nothing(folder, arguments):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert run("process", "good.toml", *arguments).exit_code == 2
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("system", "option", "word"),
    [
        ("ru_RU.UTF-8", (), "Допущения"),
        ("en_GB.UTF-8", (), "Assumptions"),
        ("C", ("--lang", "ru"), "Допущения"),
    ],
)
def test_the_terminal_follows_the_option_and_else_the_system(monkeypatch, system, option, word):
    monkeypatch.setenv("LC_ALL", system)
    assert word in run("process", "good.toml", *option).stdout


@pytest.mark.parametrize(
    ("arguments", "russian", "english"),
    [
        ("process", "Не указано имя файла", "name is missing"),
        ("estimate prototypes", "Не указано имя файла", "name is missing"),
        ("proces good.toml", "имелось в виду process", "Did you mean process?"),
        ("estimate barge", "Команды «barge» нет", "no command «barge»"),
        ("--verbose", "Параметра --verbose", "no option --verbose"),
        ("process good.toml --metod table", "имелось в виду --method", "Did you mean --method?"),
        ("process good.toml --method foo", "--method: значения «foo» нет", "one of: auto, power-law"),
        ("process good.toml -o", "После -o не хватает", "-o needs a value"),
        ("process good.toml --json=1", "без значения", "takes no value"),
        ("plan good.toml plan.pdf", "Лишнее в команде: plan.pdf", "Not understood: plan.pdf"),
        ("estimate tanker --length long", "--length: «long» — не число", "--length: «long» is not"),
        ("recover good.toml --draught 1:2", "неверный диапазон", "not a usable range"),
    ],
)
def test_a_usage_error_is_in_the_users_language(monkeypatch, arguments, russian, english):
    for system, words in (("ru_RU.UTF-8", russian), ("C", english)):
        monkeypatch.setenv("LC_ALL", system)
        outcome = run(*arguments.split())
        assert (outcome.exit_code, outcome.stdout) == (2, "")
        assert words in outcome.stderr
        assert "--help" in outcome.stderr


@pytest.mark.parametrize("command", ["", "new", "process", "recover", "plan", "estimate", "estimate tanker"])
def test_help_shows_no_types_and_no_english_frame(monkeypatch, command):
    monkeypatch.setenv("LC_ALL", "ru_RU.UTF-8")
    outcome = run(*command.split(), "--help")
    assert (outcome.exit_code, outcome.stdout[:7]) == (0, "Запуск:")
    assert not [mark for mark in ("<", "{", "None", "Options", "Show this") if mark in outcome.stdout]


def test_a_choice_may_be_in_any_case():
    (record,) = records(run("process", "good.toml", "--json", "--method", "Power-Law", "--lang", "RU"))
    assert record["method"] == "power-law"


def test_recover_takes_a_bare_table_with_its_dimensions():
    Path("points.csv").write_text(BOX_POINTS, encoding="cp1251")
    dimensions = ("--length", "60", "--breadth", "10,0", "--density", "1")
    outcome = run("recover", "points.csv", *dimensions, "--draught", "1,5", "--json")
    (row,) = records(outcome)[0]["table"]
    assert (row["displacement"], row["r"]) == approx((900, 100 / 18), rel=0.01)
    assert run("recover", "points.csv").exit_code == 2


def test_recover_refuses_dimensions_that_it_would_ignore():
    outcome = run("recover", "good.toml", "--length", "12")
    assert outcome.exit_code == 2
    assert "--length" in outcome.stderr


def test_new_converts_and_never_overwrites():
    assert run("new", "копия.xlsx", "--from", "good.toml").exit_code == 0
    from_toml, from_workbook = records(run("process", "good.toml", "копия.xlsx", "--json"))
    assert from_workbook["lightship"] == from_toml["lightship"]
    before = Path("good.toml").read_bytes()
    assert run("new", "good.toml").exit_code == 2
    assert Path("good.toml").read_bytes() == before


def test_plan_writes_field_sheets():
    outcome = run("plan", "good.toml", "--draught", "0,56", "--h", "0,85", "-o", "plan.pdf")
    assert outcome.exit_code == 0
    assert Path("plan.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("name", ["out.docx", "out.xlsx"])
def test_an_output_is_written_again_after_the_trial_has_changed(name):
    assert run("process", "good.toml", "-o", name).exit_code == 0
    first = Path(name).read_bytes()
    assert run("process", "windy.toml", "-o", name).exit_code == 1
    assert Path(name).read_bytes() != first


def test_recover_replaces_its_own_csv_and_no_other():
    assert run("recover", "good.toml", "-o", "q.csv").exit_code == 0
    assert run("recover", "good.toml", "-o", "q.csv", "--lang", "en", "--method", "power-law").exit_code == 0
    Path("q.csv").write_text(BOX_POINTS, encoding="utf-8")
    outcome = run("recover", "good.toml", "-o", "q.csv")
    assert (outcome.exit_code, Path("q.csv").read_text(encoding="utf-8")) == (2, BOX_POINTS)
    assert "Choose another name" in outcome.stderr


def test_ranges_include_both_ends():
    assert parse_ranges(["1,0:1,3:0,1", "−0.5", "0:-1:0.5"]) == [1.0, 1.1, 1.2, 1.3, -0.5, 0.0, -0.5, -1.0]


def python(*arguments, **variables):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | variables)


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "ascii"])
def test_a_legacy_console(encoding):
    done = python("-m", "inclining", "process", "good.toml", "--lang", "ru", PYTHONIOENCODING=encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"9,2" in done.stdout


def test_help_loads_nothing_heavy():
    done = python("-X", "importtime", "-m", "inclining", "--help")
    assert b"process" in done.stdout
    assert not [name for name in (b"numpy", b"pydantic", b"reportlab") if name in done.stderr]


def test_version():
    assert run("--version").stdout == f"inclining {__version__}\n"
