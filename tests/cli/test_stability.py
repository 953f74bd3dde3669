"""``inclining stability`` as a script sees it, and the report that it writes."""

import json
import re
import tomllib
from pathlib import Path

import docx
import openpyxl
import pypdfium2
import pytest
import tomlkit
import trimesh
from boxes import Box, load, loaded
from pytest import approx
from trials import box_trial
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.language.templates import TEMPLATES

SAMPLE = Path(__file__).parents[2] / "samples" / "passenger.toml"
FIRST_FORM = Path(__file__).parents[1] / "formats" / "criteria-1"
BOX = Box(depth=3.0, z_g=3.0, opening=3.5)
INLAND = {"navigation_area": None}
pytestmark = pytest.mark.usefixtures("_folder")


@pytest.fixture
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


def without_none(value):
    if isinstance(value, dict):
        return {key: without_none(inner) for key, inner in value.items() if inner is not None}
    return [without_none(inner) for inner in value] if isinstance(value, list) else value


def write(name, data):
    Path(name).write_text(tomlkit.dumps(without_none({"format": 1, **data})), encoding="utf-8")
    return name


def run(*arguments):
    return CliRunner().invoke(app, ("stability", *map(str, arguments)), catch_exceptions=False)


def record(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def pages(path):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(path)]


def test_json_has_the_promised_keys():
    found = record(write("box.toml", BOX.data(service=INLAND)))
    (condition,) = found["conditions"]
    assert (found["file"], found["criteria"], condition["verdict"]) == (
        "box.toml",
        "inland-passenger",
        "meets",
    )
    figures = ("displacement", "x_g", "y_g", "z_g", "draught_fore", "draught_aft", "list", "h")
    assert [condition[key] for key in figures] == approx([900, 0, 0, 3, 1.5, 1.5, 0, BOX.h], abs=1e-6)
    assert condition["heel"] == list(range(0, 91, 5))
    assert condition["gz"] == approx([BOX.gz(heel) for heel in condition["heel"]], abs=1e-5)
    assert condition["gz_uncertainty"] == approx([0] * 19, abs=1e-5)
    assert condition["flooding_angle"] == approx(BOX.flooding_angle, abs=0.02)
    assert {"id", "passed", "value", "limit", "source", "confirmed"} <= set(condition["checks"][0])


def test_a_batch_takes_the_highest_exit_code():
    files = {
        write("meets.toml", BOX.data(service=INLAND)): 0,
        write("unsure.toml", BOX.data(service=None)): 1,
        write("sinks.toml", BOX.data(loading=loaded(load(22500)))): 1,
        write("bad.toml", BOX.data(loading=[])): 2,
    }
    assert {file: run(file).exit_code for file in files} == files
    outcome = run(*files, "--json")
    found = [json.loads(line) for line in outcome.stdout.splitlines()]
    assert outcome.exit_code == 2
    assert [each.get("verdict") for each in found] == ["meets", "cannot tell", "fails", None]
    assert "She sinks" in found[2]["conditions"][0]["reason"]
    assert "write 22.5" in found[2]["warnings"][0]["message"]


def test_x_running_aft_gives_the_same_ship():
    forward = record(write("a.toml", BOX.data(loading=loaded(load(90, x=10)))))
    data = BOX.data(vessel={"x_positive": "aft"}, loading=loaded(load(90, x=-10)))
    one, other = (each["conditions"][0] for each in (forward, record(write("b.toml", data))))
    assert (one["x_g"], other["x_g"]) == approx((1, -1))
    assert other["draught_fore"] == approx(one["draught_fore"])
    assert one["draught_fore"] > one["draught_aft"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"loading": loaded() * 2}, "two conditions are called"),
        ({"loading": loaded(load(5, x=300))}, "loading[1].loads[1].x"),
        ({"loading": loaded(load(5, z=3400))}, "3.4"),
        ({"hull": {"openings": [{"name": "Vent", "x": 0.0, "y": 5.0, "z": 3500.0}]}}, "3.5"),
        ({"hull": {"windage": [{"name": "House", "area": 9.0, "z": 4200.0}]}}, "4.2"),
        ({"loading": loaded(water_density=1025.0)}, "1.025"),
        ({"loading": loaded(tanks=[load(5, length=2.0)])}, "loading[1].tanks[1]"),
        ({"service": {"crowding": [{"name": "Deck", "y": 3.0}]}}, "neither an area nor seats"),
        ({"service": {"crowding": [{"name": "Deck", "y": 0.0, "area": 9.0}]}}, "on the centreline"),
    ],
)
def test_bad_conditions_are_refused(change, words):
    assert words in record(write("box.toml", BOX.data(**change)))["error"]


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"loading": loaded(load(40), load(40))}, "listed_twice"),
        ({"loading": loaded(load(1))}, "passengers_unweighed"),
        ({"loading": loaded(load(90, y=12))}, "outboard"),
        ({"loading": loaded(load(90), hook=[load(5, y=12, z=1)])}, "hook_low"),
        ({"loading": loaded(load(90), passengers=101)}, "too_many_passengers"),
        ({"hull": {"windage": [{"name": "House", "area": 9.0, "z": 1.2}]}}, "windage_low"),
    ],
)
def test_likely_slips_are_named(change, warning):
    assert [each["id"] for each in record(write("box.toml", BOX.data(**change)))["warnings"]] == [warning]


@pytest.mark.parametrize(
    ("house", "warnings"), [(None, []), (4.0, ["above_deck_not_stated"]), (10.0, ["above_deck_not_stated"])]
)
def test_a_deckhouse_in_a_mesh_is_named_and_gives_no_buoyancy(house, warnings):
    parts = [trimesh.creation.box(bounds=[(-30, -5, 0), (30, 5, 3)])]
    parts += [trimesh.creation.box(bounds=[(-9, -house / 2, 3.001), (9, house / 2, 5)])] if house else []
    trimesh.util.concatenate(parts).export("hull.stl")
    found = record(write("box.toml", BOX.data(hydrostatics={"offsets": None, "mesh": {"file": "hull.stl"}})))
    assert [each["id"] for each in found["warnings"]] == warnings
    assert found["conditions"][0]["gz"][2] == approx(BOX.gz(10), abs=1e-5)


def edited(name, old, new):
    text = (TEMPLATES / "criteria" / f"{name}.toml").read_text(encoding="utf-8")
    assert old in text
    Path("own.toml").write_text(text.replace(old, new, 1), encoding="utf-8")
    return record(write("box.toml", BOX.data()), "--criteria", "own.toml")


def test_a_surveyor_can_edit_the_criteria():
    check = edited("inland-passenger", "limit = 0.15", "limit = 4.0")["conditions"][0]["checks"][0]
    assert (check["id"], check["limit"], check["passed"]) == ("h_min", 4.0, False)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[limits.h_min]", "[limits.hmin]", "h_min"),
        ("limit = 0.15", 'limit = "high"', "limits.h_min.limit"),
        ("x2.at = [0.45, 0.5,", "x2.at = [0.5, 0.45,", "must rise"),
        ("start = 30\nend = 40", "start = 40\nend = 30", "from 40"),
        ("[turning]", "[wind]\npressure = 1\n#", "factor"),
        ('"wind_heel"]', '"wind"]', "wind_heel"),
    ],
)
def test_a_broken_criteria_file_is_refused(old, new, words):
    text = (FIRST_FORM / "maritime.toml").read_text(encoding="utf-8")
    Path("own.toml").write_text(text.replace(old, new, 1), encoding="utf-8")
    outcome = run(write("box.toml", BOX.data()), "--criteria", "own.toml")
    assert (outcome.exit_code, words in outcome.stderr) == (2, True)


def test_a_limit_needs_its_moments():
    criteria = tomllib.loads((FIRST_FORM / "imo.toml").read_text(encoding="utf-8"))
    del criteria["turning"]
    Path("own.toml").write_text(tomlkit.dumps(criteria), encoding="utf-8")
    assert "needs the section [turning]" in run("box.toml", "--criteria", "own.toml").stderr
    assert "inland-passenger" in run("box.toml", "--criteria", "lake").stderr


def mixed():
    """A condition of each kind: sound, sinking, capsizing and lolling."""
    loads = {"<b>Full</b>": load(90), "Sunk": load(2000), "Over": load(90, z=59), "Loll": load(90, z=36.5)}
    return [{"name": name, "loads": [one]} for name, one in loads.items()]


@pytest.mark.parametrize(
    ("lang", "criteria", "words"),
    [
        (
            "en",
            "inland-passenger",
            ("not the Russian River Register's", "She sinks", "She capsizes", "lolls at"),
        ),
        (
            "ru",
            "maritime",
            ("не критерии Российского речного регистра", "тонет", "опрокидывается", "лежит с"),
        ),
    ],
)
def test_the_report_has_a_summary_and_a_page_a_condition(lang, criteria, words):
    run(write("box.toml", BOX.data(loading=mixed())), "-o", "out.pdf", "--lang", lang, "--criteria", criteria)
    first, *rest = pages("out.pdf")
    assert all(each in first for each in words)
    own = [page for page in rest if re.search(r"(Condition|Случай нагрузки) \d", page[:60])]
    assert all(each["name"] in page for each, page in zip(mixed(), own, strict=True))
    assert f"{BOX.but(z_g=3.05).gz(30):.3f}" in " ".join(rest).replace(",", ".")


def test_word_and_excel_hold_the_figures():
    file = write("box.toml", BOX.data())
    for name in ("out.docx", "out.xlsx"):
        run(file, "-o", name, "--lang", "en")
    assert f"{BOX.h:.3f}" in [cell.text for cell in docx.Document("out.docx").tables[1].rows[-1].cells]
    cells = [cell for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet.values for cell in row]
    assert approx(BOX.gz(30), abs=1e-5) in [cell for cell in cells if isinstance(cell, float)]


def test_a_rejected_lightship_is_flagged_on_every_page():
    data = box_trial(source="offsets") | {"conditions": {"water_density": 1.0, "wind": 9.0}}
    file = write("windy.toml", data | {"loading": loaded(load(90))})
    run(file, "-o", "out.pdf", "--lang", "en")
    assert all("UNRELIABLE LIGHTSHIP" in page for page in pages("out.pdf"))
    run(file, "-o", "out.xlsx", "--lang", "en")
    *sheets, _criteria, _chart_data = openpyxl.load_workbook("out.xlsx")
    for sheet in sheets:
        text = " ".join(str(cell) for row in sheet.values for cell in row)
        assert "not to be relied on" in text or "does not meet its rules" in text
    found = record(file)
    assert (found["trial_verdict"], found["conditions"][0]["warnings"][0]["id"]) == (
        "rejected",
        "flag.rejected",
    )


@pytest.mark.parametrize("criteria", ["inland-passenger", "maritime", "imo"])
def test_no_key_stands_in_the_russian_report(criteria):
    file = write("box.toml", box_trial(source="offsets") | {"loading": loaded(load(90))})
    run(file, "-o", "out.pdf", "--lang", "ru", "--criteria", criteria)
    text = " ".join(pages("out.pdf"))
    assert "Речной Регистр" in " ".join(text.split())
    assert not any(key in text for key in ("river", criteria))


TOWING = {"pull": 300.0, "x": -6.0, "z": 9.0, "propeller_z": 1.0, "drive": "shaft"}
LIFTING = {"crane_heel": 5.0, "lifting_waters": "sheltered"}


@pytest.mark.parametrize(
    ("kind", "sections", "words"),
    [
        ("tug", {"service": {"towing": TOWING}}, ("Рывок буксирного троса", "300,0·0,500·8,000 = 1200,0")),
        (
            "crane",
            {"service": LIFTING, "loading": loaded(load(240), hook=[load(5, y=12, z=18, name="Lift")])},
            ("Lift (на гаке)", "Обрыв груза"),
        ),
        (
            "berth",
            {"service": {"wind_region": 2}, "loading": loaded(load(240), passengers=0)},
            ("Крен от шквала",),
        ),
    ],
)
def test_a_converted_ship_gets_a_whole_report(kind, sections, words):
    box = Box(z_g=3.2, opening=9.0, depth=8.0, breadth=12.0 if kind == "berth" else 10.0)
    data = box.data(
        vessel={"kind": kind}, particulars={"passengers": None}, booklet={"number": "А-7"}, **sections
    )
    assert run(write("box.toml", data), "-o", "out.pdf", "--lang", "ru").exit_code == 0
    text = " ".join(pages("out.pdf"))
    assert all(each in text for each in (*words, "№ А-7", "Критерии, которые не применялись"))
