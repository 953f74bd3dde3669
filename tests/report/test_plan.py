"""`inclining plan` as a surveyor runs it, and the sheets that it prints."""

import json
import math

import pypdfium2
import pytest
from trials import box_trial
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.document.blocks import Figure, Table
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.plan import plan_trial
from inclining.report.plan.document import plan_document, plan_json

BOX = """
format = 1

[vessel]
name = "Box <b>&</b> (simulated)"
length = 60.0
breadth = 10.0
depth = 3.0

[hydrostatics]
water_density = 1.0
points = [
  { draught = 1.0, displacement = 600.0, x_c = 0.0, z_c = 0.5, r = 8.3333 },
  { draught = 2.0, displacement = 1200.0, x_c = 0.0, z_c = 1.0, r = 4.1667 },
]
"""
EXPECTED = ("--draught", "1,5", "--z-g", "3,3")


@pytest.fixture
def run(tmp_path):
    path = tmp_path / "box.toml"
    path.write_text(BOX, encoding="utf-8")
    return lambda *options: CliRunner().invoke(app, ["plan", str(path), "--method", "power-law", *options])


def tables(lang="en", **options):
    made = plan_trial(Trial.model_validate(box_trial()), method="power-law", **options)
    return [block for block in plan_document(made, lang).blocks if isinstance(block, Table)]


def test_the_json_follows_the_closed_form_and_names_its_assumptions(run):
    record = json.loads(run(*EXPECTED, "--json").stdout)
    h = 0.75 + 100 / 18 - 3.3
    assert record["expected"]["h"] == pytest.approx(h, abs=1e-3)
    tangent = record["ballast"]["mass"] / 2 * 8.5 / (900 * h)
    assert record["expected"]["heel"] == pytest.approx(math.degrees(math.atan(tangent)), rel=1e-3)
    deflections = [shift["deflection"] for shift in record["shifts"]]
    assert max(deflections) == pytest.approx(1000 * record["instruments"]["length"] * tangent, rel=1e-3)
    assert [each["id"] for each in record["assumptions"]] == ["fresh_water", "level_keel", "usual_travel"]
    assert {"passed": None, "confirmed": False}.items() <= record["checks"][0].items()


def test_a_file_without_expectations_is_told_what_to_add(run):
    outcome = run("--json")
    assert outcome.exit_code == 2
    assert all(option in json.loads(outcome.stdout)["error"] for option in ("--draught", "--z-g", "--h"))


def test_a_plan_that_would_fail_names_the_limit(run):
    outcome = run(*EXPECTED, "--heel", "5", "--lang", "en")
    assert outcome.exit_code == 1
    assert "would fail the rule set “River Register”: Greatest heel" in " ".join(outcome.stdout.split())


@pytest.mark.parametrize(("lang", "title"), [("ru", "Бланк"), ("en", "Field sheet")])
def test_each_field_sheet_is_one_page_with_the_vessels_name(run, tmp_path, lang, title):
    target = tmp_path / "plan.pdf"
    assert run(*EXPECTED, "--rules", "maritime", "--lang", lang, "-o", str(target)).exit_code == 0
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(target.read_bytes())]
    for number, page in enumerate(pages[-11:], 1):  # eight sheets, and one for each of three instruments
        assert f"{title} {number}." in page
        assert "Box <b>&</b> (simulated)" in page


def test_the_breadths_sheet_gives_each_station_from_midships_and_from_aft():
    sheet = next(table for table in tables() if table.header and str(table.header[0]) == "Station")
    inner = [[cell.value for cell in row.cells[1:3]] for row in sheet.rows[1:-1]]
    xs = [round(-30 * math.cos(math.radians(angle)), 1) for angle in range(15, 180, 15)]
    assert inner == [pytest.approx([x, x + 30]) for x in xs]


def test_the_sheets_have_room_for_the_deck_the_openings_and_what_follows_the_shifts():
    found = tables()
    breadths, deck = (table for table in found if table.header and str(table.header[0]) == "Station")
    assert [row.cells[:3] for row in deck.rows] == [row.cells[:3] for row in breadths.rows]
    sections = ("hull.openings", "hull.windage", "survey.freeboards_after", "roll.series")
    titles = {str(table.title) for table in found if table.writable}
    assert {str(Wording("en")(f"fields.{section}.label")) for section in sections} <= titles


def test_with_x_aft_every_station_is_in_the_files_axes():
    data = box_trial()
    data["vessel"] |= {"file_runs_aft": True}
    made = plan_trial(Trial.model_validate(data), method="power-law")
    assert plan_json(made, "en")["stations"]["breadths"][0] == 30  # the stern
    blocks = plan_document(made, "en").blocks
    sheet = next(b for b in blocks if isinstance(b, Table) and b.header and str(b.header[0]) == "Station")
    assert [cell.value for cell in sheet.rows[1].cells[1:3]] == pytest.approx([29.0, 1.0])
    assert not any("positive forward" in str(getattr(block, "text", "")) for block in blocks)


def test_an_observers_sheet_shows_no_expected_reading():
    sheets = [table for table in tables() if str(table.title).startswith("Instrument ")]
    assert [len(sheet.rows) for sheet in sheets] == [1 + 8 + 2] * 3
    assert [str(cell) for row in sheets[0].rows[:2] for cell in row.cells[:2]] == [
        "1",
        "first position",
        "2",
        "1",
    ]
    assert not any(isinstance(cell, Figure) for sheet in sheets for row in sheet.rows for cell in row.cells)


def test_a_limit_without_data_is_not_checked_in_a_plan_either():
    checks = next(table for table in tables(rules="maritime") if str(table.title).startswith("Checks"))
    outcomes = {str(row.cells[0]): str(row.cells[4]) for row in checks.rows}
    assert outcomes["Initial list,\xa0°"] == "ensure on the day"
    assert outcomes["Error of h in the worst loading condition,\xa0m"] == "not checked"
