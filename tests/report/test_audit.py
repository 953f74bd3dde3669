"""The live formulas of a workbook of results, against the JSON and against LibreOffice's recalculation."""

import copy
import io
import math

import numpy as np
import openpyxl
import pytest
from documents import audited
from libreoffice import convert, needs_libreoffice
from trials import box_points, box_trial, noisy_trial, process

from inclining.document.blocks import Document
from inclining.geometry.frames import Frames
from inclining.language.templates import TEMPLATES
from inclining.readers.rules import read_rules
from inclining.report.audit.terms import CellFormula
from inclining.report.json import result_json

AGREE = "The formulas give the protocol's results."
SUMMARY = {
    "Draught at midships Tm, m": ("waterline", "draught_mid"),
    "Trim d (plus by the bow), m": ("waterline", "trim"),
    "Initial list θ0, °": ("waterline", "list"),
    "Metacentric height as measured h, m": ("inclined", "h"),
    **{
        f"{label}: {name}": (condition, key)
        for label, condition in (("At the trial", "inclined"), ("Lightship", "lightship"))
        for name, key in (
            ("displacement D, t", "displacement"),
            ("xg, m", "x_g"),
            ("yg, m", "y_g"),
            ("zg, m", "z_g"),
        )
    },
}


def laden(source="points", **options):
    """A trimmed, listed, sagging barge in salt water, with noise and every kind of load."""
    surface = {"trim": -0.3, "sag": 0.02, "tan_list": 0.004}
    data = noisy_trial(np.random.default_rng(5), instruments=3, source=source, **surface | options)
    data["conditions"]["water_density"] = 1.012
    at = {"x": -11.0, "y": 0.7, "z": 0.9}
    data["loads"] = {
        "surplus": [{"name": "=1+1", "mass": 3.4, "x": 14.0, "y": 1.0, "z": 4.2}],
        "missing": [{"name": "Boat", "mass": 2.6, "x": -22.0, "y": -2.1, "z": 5.3}],
        "tanks": [
            {"name": "Fuel", "mass": 8.6, "free_surface_moment": 24.2, **at},
            {"name": "Water", "mass": 5.0, "length": 3.0, "breadth": 4.0, "density": 0.99, **at},
            {"name": "Oil", "mass": 1.0, **at},
        ],
        "relocated": [{"name": "Anchor", "mass": 0.5, "to_x": 28.0, "to_y": 0.0, "to_z": 3.9, **at}],
    }
    return data


def untidy(source="points"):
    """Every irregularity of an experiment at once."""
    data = laden(source)
    experiment = data["experiment"]
    steps = experiment["steps"]
    experiment["instruments"][1]["kind"] = "u-tube"
    experiment["instruments"][2] = {"name": "Aft", "kind": "inclinometer"}
    for step in steps:
        step["readings"][2] = 0.3 + math.degrees(math.atan((step["readings"][2] - 300) / 3500))
    swings = {1: (9, -8, 6), 2: (9, -8, 6, -6, 3), 3: (4, -3), 4: (-2, 0.5, 1)}
    for number, swing in swings.items():
        steps[number]["readings"][0] = [steps[number]["readings"][0] + offset for offset in swing]
    steps[0]["readings"][1] = "-"
    steps[2]["set_aside_readings"] = {"Aft": "knocked"}
    steps[5]["set_aside"] = "a gust"
    steps[7]["readings"] = ["-"] * 3
    steps[1]["rises"], steps[3]["rises"] = {"A": 1.5}, {"A": -0.5}
    steps.append({"moves": {}, "readings": steps[-1]["readings"]})
    steps.append({"moves": {"A": 0.1, "B": 0.1}, "readings": steps[-1]["readings"]})
    return data


def late(data):
    for weight in data["experiment"]["weights"][:3]:
        weight["after_survey"] = True
    return data


def marks():
    """Draught marks at two stations, x from the aft perpendicular, and a handbook for salt water."""
    data = laden()
    data["vessel"] |= {"midships": 30.0, "keel_thickness": 0.02, "kind": "catamaran"}
    data["hydrostatics"]["water_density"] = 1.025
    for point in data["hydrostatics"]["points"]:
        point["x_c"] = 30.0 - point["draught"] / 10
    data["survey"] = {
        "draughts": [{"x": 2.0, "port": 1.6}, {"x": 57.0, "port": 1.4, "starboard": 1.42, "breadth": 6.0}]
    }
    return data


def one_side():
    data = laden(xs=(-27.0, 1.0, 27.0))
    for row in data["survey"]["freeboards"]:
        del row["port"]
    return data


def one_shift():
    data = box_trial(instruments=1)
    del data["experiment"]["steps"][2:]
    return data


def tabled():
    data = laden()
    data["hydrostatics"]["points"] = box_points(np.arange(1.0, 2.01, 0.1).tolist())
    return data


def survey(**approved):
    data = laden() | ({"approved": {"displacement": 860.0, "x_g": -1.0, **approved}} if approved else {})
    data["experiment"] = {}
    return data


def bare_survey():
    return box_trial(trim=0.2) | {"experiment": {}}


def scattered():
    """So much scatter, at so small a height, that the maritime rules carry h − ε forward."""
    return noisy_trial(np.random.default_rng(2), reading=9.0) | {
        "worst_condition": {"displacement": 900.0, "h": 0.3, "max_lever": 0.1}
    }


CASES = {
    "plain": (laden(), {}),
    "untidy": (untidy(), {}),
    "untidy-line": (untidy(), {"rules": "imo"}),
    "late": (late(laden()), {}),
    "late-untidy": (late(untidy()), {}),
    "marks": (marks(), {}),
    "one-side": (one_side(), {}),
    "one-shift": (one_shift(), {}),
    "reduced": (scattered(), {"rules": "maritime"}),
    "hull-fit": (laden(mass=4.0), {"method": "hull-fit"}),  # well short of the threshold for levers
    "table": (tabled(), {"method": "table"}),
    "late-table": (late(tabled()), {"method": "table"}),
    "offsets": (laden("offsets", mass=4.0), {}),  # too little heel for the correction for form
    "levers": (late(untidy("offsets")), {"rules": "levers"}),
    "survey": (survey(z_g=2.9), {}),
    "survey-without-z": (survey(), {}),
    "bare-survey": (bare_survey(), {}),
}

# A figure of the trial, what is added to it, its sheet, and how near the formulas must come to a new
# run, as a share of the change. Only hydrostatics other than the power laws are followed linearly.
READING = (("experiment", "steps", 6, "readings", 0), 12.0, "Experiment")
FREEBOARD = (("survey", "freeboards", 2, "starboard"), 0.03, "Waterline")
CHANGES = {
    "reading": ("plain", *READING, 1e-6),
    "reading-untidy": ("late-untidy", *READING, 1e-6),
    "reading-line": ("untidy-line", *READING, 1e-6),
    "reading-reduced": ("reduced", *READING, 1e-6),
    "reading-levers": ("levers", *READING, 0.02),
    "extreme": ("untidy", ("experiment", "steps", 2, "readings", 0, 1), -4.0, "Experiment", 1e-6),
    "travel": ("plain", ("experiment", "steps", 2, "moves", "B"), 0.4, "Experiment", 1e-6),
    "weight": ("plain", ("experiment", "weights", 1, "mass"), 0.5, "Loads", 1e-6),
    "tank": ("plain", ("loads", "tanks", 0, "free_surface_moment"), 9.0, "Loads", 1e-6),
    "density": ("plain", ("conditions", "water_density"), 0.01, "Displacement", 1e-6),
    "freeboard": ("plain", *FREEBOARD, 1e-6),
    "freeboard-survey": ("survey", *FREEBOARD, 1e-6),
    "freeboard-hull-fit": ("hull-fit", *FREEBOARD, 0.02),
    "freeboard-table": ("late-table", *FREEBOARD, 0.02),
    "freeboard-offsets": ("offsets", *FREEBOARD, 0.02),
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Process a case, or other data with its options. The rules "levers" always adopt the levers."""
    rules = tmp_path_factory.mktemp("rules") / "levers.toml"
    lines = (TEMPLATES / "rules" / "river.toml").read_text(encoding="utf-8").splitlines()
    kept = [line for line in lines if not line.startswith("levers_beyond")]
    rules.write_text("\n".join(["levers_beyond = 0.0", *kept]), encoding="utf-8")
    assert read_rules(rules).levers_beyond == 0

    def run(name, data=None):
        own, options = CASES[name]
        return process(
            data or own, **options | ({"rules": rules} if options.get("rules") == "levers" else {})
        )

    return run


@pytest.fixture(scope="module")
def results(run):
    return {name: run(name) for name in CASES}


@pytest.fixture(scope="module")
def books(results):
    return {name: audited(Document("", "en", ()), result) for name, result in results.items()}


@pytest.fixture(scope="module")
def recalculated(books, results, tmp_path_factory):
    """Every case and change after LibreOffice. Openpyxl drops the stored values, so none can be reused."""
    folder = tmp_path_factory.mktemp("audit")
    opened = {name: load(book) for name, book in books.items()}
    opened["russian"] = load(audited(Document("", "ru", ()), results["levers"]))
    for name, (case, place, change, sheet, _) in CHANGES.items():
        opened[name] = load(books[case])
        old = holder(CASES[case][0], place)[place[-1]]
        (cell,) = (c for c in cells(opened[name][sheet]) if c.data_type == "n" and math.isclose(c.value, old))
        cell.value += change
    for name, book in opened.items():
        book.save(folder / f"{name}.xlsx")
    assert summary(load((folder / "plain.xlsx").read_bytes(), data_only=True))["lightship", "z_g"] is None
    saved = convert(sorted(folder.glob("*.xlsx")), "xlsx", folder / "saved")
    return {path.stem: load(path.read_bytes(), data_only=True) for path in saved}


def load(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def holder(data, place):
    for key in place[:-1]:
        data = data[key]
    return data


def summary(book):
    rows = book["Calculation"].iter_rows(values_only=True)
    return {SUMMARY[row[0]]: row[1] for row in rows if row[0] in SUMMARY}


def expected(result):
    record = result_json(result)
    figures = {(group, key): record[group][key] for group, key in SUMMARY.values()}
    return {key: value for key, value in figures.items() if value is not None}


def words(sheet):
    return [cell.value for cell in cells(sheet) if isinstance(cell.value, str)]


def test_the_cases_cover_every_method_and_every_basis_of_h(results):
    assert {result.method for result in results.values()} == {"power-law", "hull-fit", "table", "offsets"}
    bases = {result.solution.h_basis for result in results.values()}
    assert bases == {"measured", "levers", "reduced", "approved", "unknown"}


@pytest.mark.parametrize("name", CASES)
def test_stored_values_agree_with_the_json(name, books, results):
    book = load(books[name], data_only=True)
    assert summary(book) == pytest.approx(expected(results[name]), abs=1e-8)
    assert AGREE in words(book["Calculation"])


@needs_libreoffice
@pytest.mark.parametrize("name", CASES)
def test_libreoffice_recalculates_every_cell_to_its_stored_value(name, books, results, recalculated):
    assert summary(recalculated[name]) == pytest.approx(expected(results[name]), abs=1e-8)
    for sheet in load(books[name], data_only=True):
        stored = {cell.coordinate: cell.value for cell in cells(sheet)}
        again = {cell.coordinate: cell.value for cell in cells(recalculated[name][sheet.title])}
        assert again == pytest.approx(stored, abs=1e-8), sheet.title


@needs_libreoffice
def test_the_russian_workbook_recalculates_too(recalculated):
    assert "Формулы дают те же результаты, что и протокол." in words(recalculated["russian"]["Расчёт"])


@needs_libreoffice
@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_figure_moves_the_lightship_as_a_new_run_does(name, run, recalculated, monkeypatch):
    case, place, change, _, share = CHANGES[name]
    data = copy.deepcopy(CASES[case][0])
    holder(data, place)[place[-1]] += change
    stored = expected(run(case))
    # A new run draws a new hull. Rounding her offsets to millimetres moves x_c by up to a millimetre at
    # random, which is no part of the change.
    monkeypatch.setattr(Frames, "rounded", lambda frames: frames)
    before, after, found = expected(run(case)), expected(run(case, data)), summary(recalculated[name])
    assert max(abs(after[key] - before[key]) for key in after if key[0] == "lightship") > 1e-3
    for key in after:
        moved = pytest.approx(after[key] - before[key], rel=share, abs=share / 200)
        assert found[key] - stored[key] == moved, key
    assert AGREE not in words(recalculated[name]["Calculation"])


def test_a_load_named_like_a_formula_adds_no_formula(books):
    (cell,) = (cell for cell in cells(load(books["plain"])["Loads"]) if "=1+1" in str(cell.value))
    assert cell.data_type == "s"


def test_formulas_are_bracketed_for_a_spreadsheets_order_of_operations():
    a, b, c = CellFormula("A1", 2.0), CellFormula("B1", 3.0), CellFormula("C1", 5.0)
    terms = [-(a**2), (-a) ** 2, a - (b - c), a / (b * c), a ** (b**2), (a + b) * c, a * -b, a * 1e-7]
    assert [(term.text, term.value) for term in terms] == [
        ("-(A1^2)", -4.0),
        ("(-A1)^2", 4.0),
        ("A1-(B1-C1)", 4.0),
        ("A1/(B1*C1)", 2 / 15),
        ("A1^(B1^2)", 512.0),
        ("(A1+B1)*C1", 25.0),
        ("A1*(-B1)", -6.0),
        ("A1*1E-07", 2e-7),
    ]
