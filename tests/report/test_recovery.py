import csv
import json
import math

import docx
import openpyxl
import pypdfium2
import pytest
from hulls import box, box_mesh, box_rows, read_meshed, refusal, table_of, vessel_with
from pytest import approx
from trials import BREADTH, LENGTH, box_offsets, box_points, box_trial
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.document.blocks import Charts
from inclining.model.trial import Trial
from inclining.recover import recover_hydrostatics
from inclining.report.recovery.document import recovery_document, recovery_json, write_recovery

HANDBOOK = table_of(box_points())


@pytest.fixture(scope="module")
def recovery():
    return recover_hydrostatics(table_of(box_rows()), draughts=[1.5, 2.0, 2.45], trims=[0, -0.3])


def test_every_element_of_a_box_in_sea_water():
    trial = vessel_with({"water_density": 1.025, "offsets": box_offsets()})
    (row,) = recover_hydrostatics(trial, draughts=[1.5]).rows
    assert row.values == approx(
        box(1.5)
        | {
            "displacement": 922.5,
            "z_m": 0.75 + 100 / 18,
            "waterplane_area": 600,
            "tonnes_per_cm": 6.15,
            "x_f": 0,
            "r_long": 200,
            "moment_to_trim": 1.025 * BREADTH * LENGTH**2 / 1200,
        }
    )
    # Each of L, B and the depth is known to 3 mm.
    assert row.uncertainty["displacement"] == approx(
        1.96 * 922.5 * 0.003 * math.hypot(1 / 60, 1 / 10, 1 / 3), 1e-4
    )


@pytest.mark.parametrize("method", ["power-law", "hull-fit", "table", "offsets"])
def test_every_method_has_bands_that_hold_the_box(method):
    trial = vessel_with({"water_density": 1.0, "points": box_points(), "offsets": box_offsets()})
    (row,) = recover_hydrostatics(trial, method=method, draughts=[1.5], trims=[-0.2]).rows
    assert row.uncertainty.keys() == row.values.keys()
    for name, exact in box(1.5, -0.2).items():
        assert abs(row.values[name] - exact) <= row.uncertainty[name] + 1e-9


def test_default_draughts_are_round_and_span_the_table():
    rows = recover_hydrostatics(table_of(box_rows())).rows
    assert [row.draught for row in rows] == [n / 10 for n in range(10, 25)]


def test_bands_widen_beyond_the_handbook_and_the_warning_is_given_once():
    found = recover_hydrostatics(HANDBOOK, draughts=[1.4, 2.0, 2.2])
    inside, _, outside = found.rows
    assert outside.uncertainty["displacement"] > inside.uncertainty["displacement"]
    (remark,) = (remark for remark in found.warnings if remark.notice.id == "outside_handbook_range")
    assert {row.draught for row in remark.rows} == {2.0, 2.2}


def test_measured_breadths_narrow_the_band_of_r():
    data = box_trial(draught=2.0)
    plain = recover_hydrostatics(Trial.model_validate(data), draughts=[2.0])
    data["survey"]["breadths"] = [{"x": 6.0 * n, "breadth": BREADTH} for n in range(-5, 6)]
    measured = recover_hydrostatics(Trial.model_validate(data), draughts=[2.0])
    assert measured.rows[0].uncertainty["r"] < plain.rows[0].uncertainty["r"]
    del data["survey"]["freeboards"]
    unplaced = recover_hydrostatics(Trial.model_validate(data), draughts=[2.0])
    assert "breadths_unused" in [remark.notice.id for remark in unplaced.warnings]


def test_unreachable_default_draughts_are_left_out_openly():
    found = recover_hydrostatics(vessel_with({"offsets": box_offsets()}), trims=[1.0])
    assert max(row.draught for row in found.rows) <= 2.5
    record = recovery_json(found)
    assert [each["id"] for each in record["warnings"]] == ["rows_left_out"]
    assert "fresh_water" in [each["id"] for each in record["assumptions"]]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"draughts": [1.5, 4.0]}, "outside_table"),
        ({"draughts": [0.0]}, "bad_draught"),
        ({"draughts": [math.nan]}, "bad_draught"),
        ({"trims": [math.inf]}, "bad_trim"),
        ({"draughts": []}, "row_count"),
    ],
)
def test_impossible_requests(options, fault):
    assert refusal(lambda: recover_hydrostatics(table_of(box_rows()), **options)).id == fault


def test_json_file(recovery, tmp_path):
    write_recovery(recovery, tmp_path / "table.json", "ru")
    record = json.loads((tmp_path / "table.json").read_text(encoding="utf-8"))
    assert record["method"] == "table"
    assert record["curves"]["D_of_T"] == approx({"a": 600, "b": 1})
    assert [(row["trim"], row["draught"]) for row in record["table"]][2:4] == [(-0.3, 2.45), (0, 1.5)]
    assert record["table"][0]["x_c"] == approx(-1.0)
    assert record["table"][-1]["warnings"] == ["table_extrapolated"]
    assert "Таких строк: 2" in record["warnings"][0]["message"]


@pytest.mark.parametrize(("lang", "delimiter", "x_c"), [("ru", ";", "-1,000"), ("en", ",", "-1.000")])
def test_csv_is_in_the_dialect_of_excel(recovery, tmp_path, lang, delimiter, x_c):
    write_recovery(recovery, tmp_path / "table.csv", lang)
    text = (tmp_path / "table.csv").read_bytes().decode()
    assert text.startswith("\ufeff")
    header, *rows = csv.reader(text[1:].split("\r\n")[:-1], delimiter=delimiter)
    assert {len(row) for row in rows} == {len(header)}
    assert (header[4][:3], rows[0][4]) == ("x_c", x_c)
    assert [bool(row[-1]) for row in rows] == [False, False, True] * 2


def test_documents_hold_the_figures(recovery, tmp_path):
    for suffix in ("pdf", "docx", "xlsx"):
        write_recovery(recovery, tmp_path / f"table.{suffix}", "ru")
    pages = pypdfium2.PdfDocument((tmp_path / "table.pdf").read_bytes())
    assert "1470,0" in "".join(page.get_textpage().get_text_range() for page in pages)
    tables = docx.Document(tmp_path / "table.docx").tables
    assert "1470,0" in [cell.text for table in tables for row in table.rows for cell in row.cells]
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "table.xlsx")
        for row in sheet.values
        for cell in row
    ]
    assert approx(1470) in cells


def test_each_curve_lies_in_its_band(recovery):
    (figure,) = (block for block in recovery_document(recovery, "en").blocks if isinstance(block, Charts))
    for chart in figure.charts[:-1]:
        band, line = chart.series[:2]
        assert all(low < y < high for low, y, high in zip(band.y, line.y, band.upper, strict=True))


def test_command_on_a_mesh(tmp_path):
    file = read_meshed(tmp_path, box_mesh()).origin.file
    done = CliRunner().invoke(app, ["recover", file, "--draught", "1:2:0,5", "--json"])
    assert [row["displacement"] for row in json.loads(done.stdout)["table"]] == approx([600, 900, 1200])
    assert "900,00" in CliRunner().invoke(app, ["recover", file, "--draught", "1,5", "--lang", "ru"]).stdout


def test_the_input_table_is_never_replaced(tmp_path):
    path = tmp_path / "points.csv"
    lines = [",".join(box_rows()[0]), *(",".join(map(str, row.values())) for row in box_rows())]
    path.write_text(before := "\n".join(lines), encoding="utf-8")
    options = ["recover", str(path), "--length", "60", "--breadth", "10", "--density", "1", "--json", "-o"]
    assert CliRunner().invoke(app, [*options, str(tmp_path / "table.csv")]).exit_code == 0
    assert CliRunner().invoke(app, [*options, str(path)]).exit_code == 2
    assert path.read_text(encoding="utf-8") == before
