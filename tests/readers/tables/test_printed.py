"""Hydrostatics and offsets as other programs print them. The box is 40 × 8 m, in sea water."""

import openpyxl
import pytest
from pytest import approx
from trial_files import changed, faults, refusal, write_trial
from trials import box_trial

from inclining.readers import read_trial
from inclining.readers.notation.buoyancy import heights_of_buoyancy
from inclining.readers.trial_file import read_points, unknown_columns
from inclining.readers.workbook.paste import read_pasted

SIZE = {"length": 40.0, "breadth": 8.0, "density": 1.025}
DRAUGHTS = (1.0, 1.5, 2.0, 2.5)


def figures(t):
    return {"T": t, "D": 328 * t, "V": 320 * t, "KB": t / 2, "KM": round(t / 2 + 64 / 12 / t, 4)}


def table(folder, header, row, **size):
    path = folder / "table.csv"
    path.write_text("\n".join([header, *(row.format(**figures(t)) for t in DRAUGHTS)]), encoding="utf-8")
    return read_points(path, **SIZE | size)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("T,TK,DISP,LCB,VCB,KMT,TPC,WLA\nm,m,t,m,m,m,t/cm,m2", "{T},9,{D},-0.4,{KB},{KM},3.28,320"),
        ("T,TK,DISPSW,LCB,VCB,KMT,TPC\nm,m,t,m,m,m,t/cm", "{T},9,{D},-0.4,{KB},{KM},3.28"),
        (
            "  T  DISP  LCB  VCB  KMT  TPC\n  m  t  m  m  m  t/cm\n------",
            "  {T}  {D}  -0.4  {KB}  {KM}  3.28",
        ),
        (
            "T;Lwl;D;LCB;KB;KM;Aw;S;q\n(m);(m);(t);(m);(m);(m);(m2);(m2);(t/cm)",
            "{T};40;{D};-0.4;{KB};{KM};320;410;3.28",
        ),
        ("draft_m,disp_sw_t,lcb_m,vcb_m,kmt_m,tpc_t_cm", "{T},{D},-0.4,{KB},{KM},3.28"),
        ("draft_m,displacement_t,lcb_m,kb_m,km_m,tpc_t_per_cm", "{T},{D},-0.4,{KB},{KM},3.28"),
        ("Draft (m);Displ. SW (t);Displ. FW (t);LCB;KB;TKM;TPC (t)", "{T};{D};{V};-0.4;{KB};{KM};3.28"),
        ("Draft;Displ;LCB (+ve aft) m;VCB;KMt;Aw;S;TPC", "{T};{D};0.4;{KB};{KM};320;410;3.28"),
        ("Осадка;D;Xc;Н/К;Zc;Zm;q", "{T};{D};0.4;К;{KB};{KM};3.28"),
        ("Draft;Displacement;LCB;KB;KM;TPC", "{T};{D};0.4 m aft;{KB};{KM};3.28"),
        (
            "Draft Amidships m;Displacement t;LCB from zero pt. (+ve fwd) m;KB m;KMt m;"
            "Immersion (TPc) tonne/cm",
            "{T};{D};-0.4;{KB};{KM};3.28",
        ),
        ("Draft;Displacement;LCB;KMT;TPC", "{T};{D};-0.4;{KM};3.28"),  # a box's z_c follows from her D
    ],
)
def test_the_usual_headers(tmp_path, header, row):
    point = table(tmp_path, header, row).hydrostatics.points[2]
    found = (point.draught, point.displacement, point.x_c, point.z_c, point.z_m, point.tonnes_per_cm)
    assert found == approx((2, 656, -0.4, 1, 3.6667, 3.28))


def test_the_unit_under_an_unknown_name_is_no_symbol(tmp_path):
    point = table(tmp_path, "T;TK;V;LCB;KB;KM\nm;m;m3;m;m;m", "{T};9;{V};0;{KB};{KM}").hydrostatics.points[0]
    assert (point.displacement, point.volume) == (None, 320)


def test_z_c_of_a_wedge_from_her_volumes():
    assert heights_of_buoyancy([(t, 50 * t**2) for t in DRAUGHTS]) == approx([2 * t / 3 for t in DRAUGHTS])


def test_the_water_that_a_header_names(tmp_path):
    given = ("T;Displacement SW;LCB;KB;KM", "{T};{D};0;{KB};{KM}")
    assert table(tmp_path, *given, density=None).hydrostatics.water_density == 1.025
    error = refusal(tmp_path / "table.csv", read=read_points, **SIZE | {"density": 1.0})
    assert [fault.id for fault in error.faults] == ["other_water"]


def test_a_sheet_for_each_trim(tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, x_c in (("Even keel", 0), ("Дифферент 0,3 м на корму", -1), ("Trim 0.3 by the bow", 1)):
        sheet = book.create_sheet(name)
        sheet.append(["T", "D", "LCB", "KB", "KM"])
        for row in map(figures, DRAUGHTS):
            sheet.append([row["T"], row["D"], x_c, row["KB"], row["KM"]])
    book.save(tmp_path / "book.xlsx")
    points = read_points(tmp_path / "book.xlsx", **SIZE).hydrostatics.points
    assert [(point.trim, point.x_c) for point in points[::4]] == [(0, 0), (-0.3, -1), (0.3, 1)]
    one = read_points(tmp_path / "book.xlsx", sheet="Дифферент 0,3 м на корму", **SIZE)
    assert {point.trim for point in one.hydrostatics.points} == {-0.3}


def test_a_block_for_each_trim(tmp_path):
    def block(title, x_c):
        return [title, "T;D;LCB;KB;KM", *(f"{t};{328 * t};{x_c};{t / 2};5" for t in DRAUGHTS), ""]

    lines = [*block("Trim = 0 m", 0), *block("Fixed Trim = 0.5 m (+ve by stern)", -1)]
    (tmp_path / "blocks.csv").write_text("\n".join(lines))
    points = read_points(tmp_path / "blocks.csv", **SIZE).hydrostatics.points
    assert [point.trim for point in points] == [0] * 4 + [-0.5] * 4


def offsets(folder, text):
    (folder / "o.csv").write_text(text, encoding="utf-8")
    path = write_trial(folder, changed(box_trial(), {"hydrostatics": {"offsets": "o.csv"}}))
    return read_trial(path).hydrostatics.offsets


@pytest.mark.parametrize(
    "header",
    [
        "0;0;0,5;1,5;3",
        "x;ОЛ;ВЛ 0,5;КВЛ 1500;ВЛ 3",
        "x \\ z;0;0,5;1,5;3\n№ ВЛ;0;1;2;3",
        "x \\ z;0;0,5;1,5;3\n;1;2;3;4",
        "№ ВЛ;0;1;2;3\nx \\ z;0;0,5;1,5;3",
        "x \\ z;0;0,5;1,5;3\n;ОЛ;ВЛ 0,5;ВЛ 1;ВЛ 2",
    ],
)
def test_the_heights_of_the_waterlines(tmp_path, header):
    found = offsets(tmp_path, header + "".join(f"\n{x};4;4,5;5;5" for x in (-30, -10, 10, 30)))
    assert found.waterlines == (0, 0.5, 1.5, 3)
    assert [station.x for station in found.stations] == [-30, -10, 10, 30]


def test_offsets_with_one_row_a_point(tmp_path):
    rows = [f"{n},{x},{z},5" for n, x in enumerate((-30, 0, 30)) for z in (0, 1.5, 3)]
    found = offsets(tmp_path, "\n".join(["station,x_m,waterline_z_m,half_breadth_m", *rows]))
    assert [(one.x, one.points) for one in found.sections] == [
        (x, ((5, 0), (5, 1.5), (5, 3))) for x in (-30, 0, 30)
    ]


def test_the_file_keeps_the_answer_about_an_unknown_column(tmp_path):
    rows = [f"{t};{600 * t};0;{t / 2};{round(1000 * (t / 2 + 100 / 12 / t))}" for t in (1, 2, 2.5)]
    (tmp_path / "p.csv").write_text("\n".join(["T;Tyngd;LCB;KB;Höjd (mm)", *rows]), encoding="utf-8")
    data = changed(box_trial(), {"hydrostatics.points": "p.csv"})
    asked = unknown_columns(data, tmp_path)
    assert [(one.table, one.header, one.samples[0]) for one in asked] == [
        ("hydrostatics.points", "Tyngd", "600"),
        ("hydrostatics.points", "Höjd (mm)", "8833"),
    ]
    assert "z_m" in asked[1].choices
    data["columns"] = [
        {"header": "Tyngd", "means": "Водоизмещение"},
        {"header": "Höjd (mm)", "means": "z_m", "table": "hydrostatics.points"},
    ]
    point = read_trial(write_trial(tmp_path, data)).hydrostatics.points[0]
    assert (point.displacement, point.z_m, unknown_columns(data, tmp_path)) == (600, 8.833, ())
    data["columns"][1]["means"] = "mass per head"
    assert "answer_unfit" in dict(faults(write_trial(tmp_path, data)))


def test_a_pasted_header_that_is_wholly_unknown_is_asked_about():
    text, place = "Djup\tTyngd\n1\t600\n2\t1200", ("hydrostatics", "points")
    assert [one.header for one in read_pasted(text, place, {}).unknown] == ["Djup", "Tyngd"]
    own = [{"header": "Djup", "means": "draught"}, {"header": "Tyngd", "means": "displacement"}]
    assert read_pasted(text, place, {"columns": own}).value[1] == {"draught": 2, "displacement": 1200}
