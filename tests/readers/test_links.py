"""Tables in files of their own: named from a trial, or given bare."""

import hashlib

import openpyxl
import pytest
from trial_files import ABSENT, changed, faults, refusal, write_trial
from trials import box_trial

from inclining.model.trial import Offsets
from inclining.readers import read_trial
from inclining.readers.trial_file import read_points
from inclining.report.blank.file import new_trial

POINTS, OFFSETS = ("hydrostatics", "points"), ("hydrostatics", "offsets")
HEADER = ["trim [m]", "T, м", "M, т", "V, м3", "Xc, м", "Zc, м", "Ix, м4", "ro, м", "Ro, м", "delta"]


@pytest.fixture
def booklet(tmp_path):
    """The box in sea water, with x from her aft perpendicular, among other tables by trim and draught."""
    book = openpyxl.Workbook()
    book.active.title = "Angle"
    book.active.append(["trim [m]", "draft [m]", "floodAngle [degree]"])
    book.active.append([0, 1.5, 16.7])
    sheet = book.create_sheet("Кривые")
    sheet.append(HEADER)
    for t in (1, 2, 2.5):
        sheet.append([0, t, 615 * t, 600 * t, 30, t / 2, 5000, 100 / 12 / t, 300 / t, "NaN"])
    book.save(tmp_path / "Booklet.XLSX")
    return tmp_path / "Booklet.XLSX"


def linking(folder, link, key="points"):
    changes = {"hydrostatics": {key: link}}
    return write_trial(folder, changed(box_trial(), changes))


def test_a_sheet_of_another_workbook_in_its_own_axes(booklet):
    path = linking(booklet.parent, {"file": "booklet.xlsx", "sheet": "кривые", "midships": 30})
    trial = read_trial(path)
    point = trial.hydrostatics.points[1]
    assert (point.draught, point.displacement, point.x_c, point.z_c, point.r_long) == (2, 1230, 0, 1, 150)
    assert trial.hydrostatics.water_density == 1.025
    assert [notice.id for notice in trial.origin.notices] == ["columns_ignored", "density_from_table"]
    sums = [hashlib.sha256(file.read_bytes()).hexdigest() for file in (path, booklet)]
    assert list(trial.origin.checksums.items()) == [("trial.toml", sums[0]), ("booklet.xlsx", sums[1])]
    assert [name.lower() for name in trial.origin.inputs] == [str(path).lower(), str(booklet).lower()]


def test_a_table_in_other_axes_is_refused_until_the_link_says_so(booklet):
    error = refusal(linking(booklet.parent, booklet.name))
    assert [fault.id for fault in error.faults] == ["table_axes", "columns_unread"]
    assert error.describe("en").startswith("Booklet.XLSX, sheet «Кривые»: ")


def test_a_bare_workbook_states_what_it_inferred(booklet):
    trial = read_points(booklet, length=60, breadth=10)
    assert (trial.vessel.name, trial.vessel.midships, trial.hydrostatics.water_density) == (
        "Booklet",
        30,
        1.025,
    )
    assert {"sheet_chosen", "midships_inferred", "density_from_table"} < {n.id for n in trial.origin.notices}
    assert list(trial.origin.checksums) == [booklet.name]


def test_a_bare_csv_asks_for_the_options_that_it_lacks(tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("T;D;Xc;Zc;r\n1;600;0;0,5;8,33\n2;1200;0;1;4,17\n", encoding="utf-8")
    words = refusal(path, read_points, length=None, breadth=None).describe("en")
    assert [option in words for option in ("--length", "--breadth", "--density")] == [True] * 3
    assert len(words.splitlines()) == 3
    assert read_points(path, length=60, breadth=10, density=1).hydrostatics.points[1].r == 4.17
    assert "no sheets" in refusal(path, read_points, length=60, breadth=10, sheet="A").describe("en")


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("absent.csv", "«absent.csv»: there is no such file"),
        ("plan.pdf", "«plan.pdf» is not a table"),
        ({"file": "Booklet.XLSX", "sheet": "Curves"}, "The sheets are: «Angle», «Кривые»"),
        ({"file": "Booklet.XLSX", "shet": "Кривые"}, "Did you mean «sheet»"),
        ({"sheet": "Кривые"}, "missing (file)"),
    ],
)
def test_a_broken_link_is_one_fault_at_its_line(booklet, link, words):
    (line,) = refusal(linking(booklet.parent, link)).describe("en").splitlines()
    assert words in line
    assert "trial.toml, line " in line


def test_two_sheets_that_fit_are_not_guessed_between(booklet):
    book = openpyxl.load_workbook(booklet)
    book.copy_worksheet(book["Кривые"])
    book.save(booklet)
    assert faults(booklet, read=read_points, length=60, breadth=10) == [("sheet_not_clear", ())]


def test_faults_of_both_files_are_listed_together(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "p.csv").write_text("T;D;Xc;Zc;r\n1;600;0;x;8\n2;500;0;1;4\n", encoding="utf-8")
    data = changed(box_trial(), {"hydrostatics.points": "tables\\p.csv", "vessel.name": ABSENT})
    lines = refusal(write_trial(tmp_path, data)).describe("en").splitlines()
    assert [line.partition(": ")[0] for line in lines[1:]] == ["tables\\p.csv, D2", "tables\\p.csv, B3"]
    assert "vessel.name" in lines[0]


@pytest.mark.parametrize(
    "text",
    [
        "x,0,1.5,3\n-30,0,4,5\n0,5,5,5\n30,0,0,4.5\n",
        "Ординаты\n;0;1,5;3\n-30;0;4;5\n0;5;5;5\n30;0;0;4,5\n",
        "x \\ z;z = 0;z = 1,5;z = 3\n-30;-;4;5\n0;5;5;5\n30;;;4,5\n",
        "Полушироты, мм\n№ шп.;Абсцисса x, м;Высоты ватерлиний, см\n;;0;150;300\n"
        "20;-30;0;4000;5000\n10;0;5000;5000;5000\n0;30;0;0;4500\n",
    ],
)
def test_offsets_in_a_file(tmp_path, text):
    (tmp_path / "o.csv").write_text(text, encoding="utf-8")
    rows = {-30.0: (0.0, 4.0, 5.0), 0.0: (5.0, 5.0, 5.0), 30.0: (0.0, 0.0, 4.5)}
    expected = Offsets(
        waterlines=(0.0, 1.5, 3.0), stations=[{"x": x, "half_breadths": y} for x, y in rows.items()]
    )
    assert read_trial(linking(tmp_path, "o.csv", "offsets")).hydrostatics.offsets == expected


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("x;0;1,5;3\n-30;4;;5\n30;5;5;5\n", ("empty_value", (*OFFSETS, "stations", 0, "half_breadths", 1))),
        ("x;0;01.май;3\n-30;4;4;5\n30;5;5;5\n", ("date_for_number", (*OFFSETS, "waterlines", 1))),
        ("x;ВЛ 0;ВЛ 1;ВЛ 2\n-30;4;4;5\n30;5;5;5\n", ("no_offsets", OFFSETS)),
    ],
)
def test_doubtful_offsets_are_refused(tmp_path, text, fault):
    (tmp_path / "o.csv").write_text(text, encoding="utf-8")
    assert faults(linking(tmp_path, "o.csv", "offsets")) == [fault]


def test_a_workbook_trial_links_a_table_too(tmp_path):
    (tmp_path / "loads.csv").write_text("Груз;Масса, кг;x;y;z\nЛеса;3460;14,9;1;2,65\n", encoding="utf-8")
    new_trial(tmp_path / "t.xlsx", "en", read_trial(write_trial(tmp_path, box_trial())))
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    label = next(row[0] for row in book["Other files"].iter_rows() if row[0].value == "Surplus: file")
    label.offset(column=1).value = "loads.csv"
    book.save(tmp_path / "t.xlsx")
    trial = read_trial(tmp_path / "t.xlsx")
    assert (trial.loads.surplus[0].mass, list(trial.origin.checksums)) == (3.46, ["t.xlsx", "loads.csv"])


def test_a_missing_mesh_is_named(tmp_path):
    words = refusal(linking(tmp_path, {"file": "hull.stl"}, "mesh")).describe("en")
    assert "hydrostatics.mesh.file: «hull.stl»: there is no such file" in words
