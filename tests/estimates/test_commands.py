"""``inclining estimate`` as a user runs it, and the checks that the Python functions share with it."""

import json
import re
import subprocess
import sys

import openpyxl
import pytest
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.estimates.api import estimate_tanker
from inclining.estimates.keywords import DIMENSIONS, KEYWORDS, option_of
from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.model.particulars import Particulars

TANKER = "tanker --length 136,05 --breadth 16.6 --depth 6.1"
CATAMARAN = (
    "catamaran --length 70 --breadth 23 --depth 6.5 --draught 2.7 --demihull-breadth 5 --displacement 1200 "
    "--hull-spacing 17.5 --cross-structure-height 2 --midship-coefficient 0.8 --bulkheads 7 --engines 4 "
    "--superstructure-volume 5000 --superstructure-unit-mass 0.025 --coating-unit-mass 0.03 "
    "--non-metal-unit-mass 0.02 --power 24000 --engine-rpm 1000 --deadweight 380"
)
PASSENGER = (
    "passenger --passengers 150 --type II --river-class Р --propulsor водомёт --speed 18 --displacement 60 "
    "--net-deadweight 14 --shell-area 170 --block-coefficient 0.6 --waterplane-coefficient 0.8 "
    "--bulkheads 5 --power 150"
)
DESIGN = "--length 30 --breadth 5 --depth 2"
SIZES = [(20, 4, 1.25), (25, 4, 2), (32, 5, 2.5), (40, 6.25, 2.5), (36, 5, 2)]
ROWS = [(f"П-{n}", *size, 0.5 * (size[0] * size[1] * size[2]) ** 0.8) for n, size in enumerate(SIZES)]
HEADER = ("Проект", "Длина, м", "Ширина, м", "Высота борта, м", "Масса корпуса, т")


def run(line, *more, lang="en"):
    return CliRunner().invoke(app, ["estimate", *line.split(), *map(str, more), "--lang", lang])


def record(line, *more):
    outcome = run(line, *more, "--json")
    assert outcome.exit_code == 0, outcome.output
    return json.loads(outcome.stdout)


def write_csv(path, rows, encoding="cp1251"):
    lines = (";".join(str(value).replace(".", ",") for value in row) for row in rows)
    path.write_text("\n".join(lines), encoding=encoding)
    return path


def test_a_tankers_dimensions_alone_give_her_hull_and_say_what_else_to_give():
    text = run(TANKER).stdout
    for expected in ("1749.58", "15.87", "length 75–150", "Malov", "Itemised sum: --superstructure-volume"):
        assert expected in text
    assert "1749,58" in run(TANKER, lang="ru").stdout


def test_the_json_of_a_method_has_its_items_source_range_and_error():
    methods = record(TANKER)["methods"]
    cubic = methods["cubic_module"]
    assert cubic["items"]["metal_hull"]["value"] == pytest.approx(1749.55, abs=0.05)
    assert cubic["range"][0] == {"quantity": "length", "low": 75, "high": 150, "unit": "m"}
    assert ("Malov" in cubic["source"], "15.87" in cubic["stated_error"]) == (True, True)
    assert methods["itemised"]["needs"] == ["superstructure_volume"]


def test_a_refusal_says_why_in_both_forms():
    line = "tanker --length 150 --breadth 20 --depth 8"
    assert "Transverse bulkheads: refused, because the formula turns negative" in run(line).stdout
    item = record(line)["methods"]["itemised"]["items"]["transverse_bulkheads"]
    assert (item["value"], item["refused"]["id"]) == (None, "turns_negative")


def test_passengers_and_type_alone():
    text = run("passenger --passengers 100 --type 2").stdout
    assert re.search(r"Length L, m +19\.30", text)
    assert re.search(r"Itemised sum: .*--shell-area", text)


def test_the_catamaran_methods_stand_side_by_side():
    methods = record(CATAMARAN)["methods"]
    first, second = (methods[name]["items"]["lightship"]["value"] for name in ("grubisic", "karayannis"))
    assert re.search(rf"Lightship, t +{first:.2f} +{second:.2f}", run(CATAMARAN).stdout)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(
    "line",
    [
        CATAMARAN + " --engine-kind gas-turbine --cars 3",
        CATAMARAN + " --hull-spacing 6 --power 500",
        PASSENGER + " --allowable-stress 2 --deadweight-ratio 0.2",
        PASSENGER + " --allowable-stress 160 --river-class O",
        PASSENGER + " --allowable-stress 2 --length 70 --river-class M",
        "passenger --passengers 250 --type II --river-class R --propulsor propeller",
        "passenger --passengers 100 --type IV --length 20 --breadth 4 --depth 1",
        "tanker --length 80 --breadth 11 --depth 6 --superstructure-volume 100 --hull-mass-ratio 0.7",
        "tanker --length 999999999 --breadth 99999999 --depth 0.00001",
    ],
)
def test_every_remark_has_its_words(line, lang):
    outcome = run(line, lang=lang)
    assert outcome.exit_code == 0, outcome.output
    assert not re.search(r"[{}]|None|nan|inf", outcome.stdout)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tanker --length 100 --breadth 15", "--depth: this value is required"),
        ("tanker --length -100 --breadth 15 --depth 7", "--length: the value must be greater than 0"),
        ("tanker --length 15 --breadth 100 --depth 7", "--breadth: the breadth, 100 m, is not less"),
        ("tanker --length long --breadth 15 --depth 7", "long"),
        ("tanker --length nan --breadth 15 --depth 7", "nan"),
        (TANKER + " --hull-mass-ratio 70", "--hull-mass-ratio: the value must be less than 1"),
        (TANKER + " --passengers 3", "--passengers"),
        ("passenger", "Give --passengers and --type"),
        ("passenger --passengers 100", "Give --passengers and --type"),
        ("passenger --passengers 100 --type V", "--type: «V» is not one of: I, II, III, IV"),
        ("passenger --passengers 10.5 --type I", "--passengers: 10.5 is not a whole number"),
        ("passenger --displacement 50 --depth 1 --draught 2", "--draught: the loaded draught"),
        ("catamaran", "Too little is given"),
        (CATAMARAN + " --breadth 5", "--demihull-breadth: two hulls"),
        (CATAMARAN + " --length-overall 60", "--length-overall: the length overall"),
        (f"prototypes absent.csv {DESIGN}", "absent.csv: there is no such file"),
    ],
)
def test_bad_options_exit_2_and_name_the_fault(line, message):
    outcome = run(line)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in re.sub(r"\x1b\[[\d;]*m", "", outcome.stderr)


def test_a_fault_is_json_when_json_is_asked_for():
    outcome = run("tanker --length 100 --json")
    assert outcome.exit_code == 2
    assert "--depth" in json.loads(outcome.stdout)["error"]


def test_python_refuses_a_keyword_that_the_estimate_would_ignore():
    with pytest.raises(InputError, match="Did you mean «superstructure_volume»"):
        estimate_tanker(length=100, breadth=15, depth=7, superstructure=2000)


def test_every_particular_of_a_trial_file_is_an_option_of_some_command():
    options = {name for names in KEYWORDS.values() for name in names}
    assert options == {*Particulars.model_fields, *DIMENSIONS}


@pytest.mark.parametrize("kind", KEYWORDS)
def test_help_shows_every_option_whole(kind):
    text = re.sub(r"\x1b\[[\d;]*m", "", run(f"{kind} --help").stdout)
    assert [name for name in KEYWORDS[kind] if option_of(name) + " " not in text] == []


def test_the_commands_load_nothing_heavy_before_they_run():
    code = "import sys, inclining.cli.estimate; print({'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize("lang", LANGUAGES)
def test_prototypes_from_a_russian_csv(tmp_path, lang):
    path = write_csv(tmp_path / "суда.csv", [("Суда-прототипы",), HEADER, *ROWS])
    found = record(f"prototypes {DESIGN}", path)
    assert found["methods"]["prototypes"]["items"]["mass"]["value"] == pytest.approx(0.5 * 300**0.8)
    assert [fit["chosen"] for fit in found["fits"]] == [True] + [False] * 15
    assert re.search(r"47[.,]94", run(f"prototypes {DESIGN}", path, lang=lang).stdout)


def test_prototypes_from_a_workbook_with_a_ship_a_column_in_kilograms(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Ships")
    rows = [("Name", "L, m", "B, m", "H, m", "Mass, kg"), *((*row[:4], 1000 * row[4]) for row in ROWS)]
    for column in zip(*rows, strict=True):
        sheet.append(column)
    book.save(path := tmp_path / "ships.xlsx")
    for sheet_option in ("", "--sheet Ships"):
        found = record(f"prototypes {DESIGN} {sheet_option}", path)
        assert found["methods"]["prototypes"]["items"]["mass"]["value"] == pytest.approx(0.5 * 300**0.8)
        assert len(found["assumptions"]) == (not sheet_option)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([HEADER, *ROWS, ("П-9", 30, 5, "два", 40)], "ships.csv, D7: «два» is not a number"),
        ([HEADER, *ROWS, ("П-9", 30, 5, 2, 40000)], "ships.csv, E7: a mass of 40000 t would sink"),
        ([HEADER, *ROWS[:3]], "ships.csv: the regression needs at least 4"),
        ([row[:4] for row in (HEADER, *ROWS)], "mass"),
    ],
)
def test_a_fault_in_the_table_names_its_cell(tmp_path, rows, message):
    outcome = run(f"prototypes {DESIGN}", write_csv(tmp_path / "ships.csv", rows, "utf-8"))
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert len(outcome.stderr.splitlines()) == 1
