"""Ordinary variation changes nothing; what is ambiguous is refused with its cause."""

import datetime

import pytest
from trial_files import changed, refusal, toml_text, write_trial
from trials import box_trial

from inclining.model.notice import Level
from inclining.model.trial import Load, Point
from inclining.readers import read_trial
from inclining.readers.grids.cells import ErrorValue, Grid, NoStoredValue
from inclining.readers.tables.rows import read_table

NAME = "Теплоход «Ёрш» № 5"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
LOADS = (
    Load(name="Леса", mass=3.46, x=14.9, y=-1.05, z=2.65),
    Load(name="Шлюпка", mass=1.25, x=-22.0, y=2.0, z=3.3),
)
PLAIN = "Наименование;Масса, т;x;y;z\nЛеса;3,46;14,9;-1,05;2,65\nШлюпка;1,25;-22;2;3,3\n"
BODY = PLAIN.partition("\n")[2]


def linked(folder, content, name="грузы.csv"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return write_trial(folder, changed(box_trial(), {"loads.surplus": name}))


def grid(*rows, merged=()):
    cells = {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None}
    return Grid("Лист", cells, merged)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    folder = tmp_path / "Опыт кренования"
    folder.mkdir()
    data = changed(box_trial(), {"vessel.name": NAME, "loads.surplus": "Грузы.CSV"})
    for name, text in (("Опыт.TOML", toml_text(data)), ("Грузы.CSV", PLAIN)):
        (folder / name).write_bytes(text.replace("\n", line_end).encode(encoding))
    trial = read_trial(folder / "Опыт.TOML")
    assert (trial.vessel.name, trial.loads.surplus, trial.origin.notices) == (NAME, LOADS, ())


def test_a_doubtful_encoding_is_stated(tmp_path):
    for content, name in (
        (PLAIN.encode("cp866"), "encoding_guessed"),
        (PLAIN.encode().replace(b";3,46", b"\xff;3,46"), "stray_bytes"),
    ):
        trial = read_trial(linked(tmp_path, content))
        assert trial.loads.surplus[1] == LOADS[1]
        assert [(notice.id, notice.level) for notice in trial.origin.notices] == [(name, Level.ASSUMPTION)]


@pytest.mark.parametrize(
    ("path", "typed", "expected"),
    [
        ("vessel.depth", "3,2", 3.2),
        ("vessel.depth", " 3.2 ", 3.2),
        ("vessel.depth", "3\u00a0200 мм", 3.2),
        ("vessel.depth", "320 cm", 3.2),
        ("vessel.depth", "3,200", 3.2),
        ("vessel.midships", "−0,5", -0.5),
        ("vessel.kind", "Пассажирское", "passenger"),
        ("vessel.project", 305, "305"),
        ("conditions.date", "14.05.2026", datetime.date(2026, 5, 14)),
        ("conditions.date", "14 мая 2026 г.", datetime.date(2026, 5, 14)),
        ("conditions.water_density", "1 012 кг/м3", 1.012),
    ],
)
def test_values_as_people_type_them(tmp_path, path, typed, expected):
    section, key = path.split(".")
    trial = read_trial(write_trial(tmp_path, changed(box_trial(), {path: typed})))
    assert getattr(getattr(trial, section), key) == expected


def test_names_match_in_any_case_and_alphabet(tmp_path):
    changes = {"experiment.steps.1.moves": {"а": 8.0}, "experiment.steps.2.set_aside_readings.FОRЕ": "Gust"}
    steps = read_trial(write_trial(tmp_path, changed(box_trial(), changes))).experiment.steps
    assert (steps[1].moves, steps[2].set_aside_readings) == ({"A": 8.0}, {"Fore": "Gust"})


TABLES = {
    "tabs": PLAIN.replace(";", "\t"),
    "commas": "name,mass,x,y,z\nЛеса,3.46,14.9,-1.05,2.65\nШлюпка,1.25,-22,2,3.3\n",
    "closing commas": "name,mass,x,y,z\nЛеса,3.46,14.9,-1.05,2.65,\nШлюпка,1.25,-22,2,3.3,\n",
    "quoted commas": 'Проект,305\nname,"mass, t",x,y,z\n'
    'Леса,"3,46","14,9","-1,05","2,65"\nШлюпка,"1,25",-22,2,"3,3"',
    "declared separator": "sep=;\n" + PLAIN,
    "titles and empty rows": "Ведомость грузов;;;;\n\n" + PLAIN.replace("\n", "\n;;;;\n"),
    "totals": PLAIN + "Итого;4,71;;;\n",
    "numbered": "№;Груз;Вес;x;y;z\n1;2;3;4;5;6\n1;Леса;3,46;14,9;-1,05;2,65\n2;Шлюпка;1,25;-22;2;3,3\n",
    "reordered": "VCG;TCG;LCG;MASS;ITEM\n2,65;-1,05;14,9;3,46;Леса\n3,3;2;-22;1,25;Шлюпка\n",
    "look-alikes": "НАИМЕНОВАНИЕ;Р, т;Х;У;Z\n" + BODY,
    "minus signs": PLAIN.replace("-1", "−1").replace("-2", "–2"),
    "units": "Груз;Масса, кг;x [мм];y (см);z\nЛеса;3 460;14\u00a0900;-105;2,65\nШлюпка;1250;-22000;200;3,3\n",
    "row of units": "Груз;Масса;x;y;z\n;кг;м;м;м\nЛеса;3460;14,9;-1,05;2,65\nШлюпка;1250;-22;2;3,3\n",
    "group heading": "Груз;Масса, т;Плечи, см;;\n;;x;y;z\n"
    "Леса;3,46;1490;-105;265\nШлюпка;1,25;-2200;200;330\n",
    "repeated header": PLAIN.replace("Шлюпка", PLAIN.partition("\n")[0] + "\nШлюпка"),
    "across": "Груз;Леса;Шлюпка\nМасса;3,46;1,25\nx;14,9;-22\ny;-1,05;2\nz;2,65;3,3\n",
}


@pytest.mark.parametrize("name", TABLES)
def test_tables_as_people_keep_them(tmp_path, name):
    trial = read_trial(linked(tmp_path, TABLES[name]))
    assert (trial.loads.surplus, trial.origin.notices) == (LOADS, ())


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (PLAIN.replace(";z\n", ";z;Примечание\n").replace("2,65", "2,65;на палубе"), "columns_ignored"),
        (PLAIN + "\nСоставил Иванов\n", "row_ignored"),
        (PLAIN + "Итого;9,99\n", "total_differs"),
    ],
)
def test_whatever_is_passed_over_is_said(tmp_path, text, name):
    trial = read_trial(linked(tmp_path, text))
    assert (trial.loads.surplus, [notice.id for notice in trial.origin.notices]) == (LOADS, [name])


@pytest.mark.parametrize(
    ("text", "name", "where"),
    [
        ("name\tmass\tx\ty\tz\nA\t1,234\t1\t2\t3\n", "ambiguous_number", "грузы.csv, B2"),
        ("name;mass;x;y;z\nA;1,234;1.5;2;3\n", "ambiguous_number", "B2"),
        (PLAIN.replace("1,25", "1.250"), "ambiguous_number", "B3"),
        (PLAIN.replace("1,25", "01.май"), "date_for_number", "B3"),
        (PLAIN.replace("14,9", "#ССЫЛКА!"), "sheet_error", "C2"),
        (PLAIN.replace("14,9", "=A1*2"), "formula_as_text", "C2"),
        (PLAIN.replace("14,9", "NaN"), "missing_value", "C2"),
        (PLAIN.replace("Масса, т", "Масса, пуды"), "column_unclear", "B1"),
        (PLAIN.replace(";z\n", ";z;Вес\n").replace("2,65", "2,65;4"), "column_repeated", "F1"),
        (PLAIN.replace("Леса", '"Леса'), "stray_quote", "row 2"),
        (BODY, "no_header", "«Name»"),
        ("name;mass;x;y;z\n", "link_empty", "грузы.csv"),
        ("name,mass,x,y,z\nA,3,46,1,2,3\n", "row_wider_than_header", "row 2 has 6"),
        ("name,mass,x, mm,y,z\nA,3,1,5,2,3\n", "header_split", "«mm»"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, text, name, where):
    error = refusal(linked(tmp_path, text))
    (fault,) = error.faults
    assert fault.values.get("why", fault).id == name
    assert where in error.describe("en")


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (datetime.date(2026, 5, 1), "date_for_number"),
        (ErrorValue("#REF!"), "sheet_error"),
        (NoStoredValue(), "formula_without_value"),
        (True, "not_a_number"),
    ],
)
def test_cells_that_hold_no_number(value, name):
    table = read_table(grid(["T", "D"], [1.0, 600.0], [value, 900.0]), Point, ("points",))
    (fault,) = table.faults
    assert (fault.id, table.cells[fault.place].sheet, table.cells[fault.place].address) == (
        name,
        "Лист",
        "A3",
    )


@pytest.mark.parametrize(
    ("field", "headers"),
    [
        ("draught", ["Осадка", "T", "Т, м", "draft", "Осадка/Draft", "d", "D, м", "ОСАДКА T, М"]),
        ("displacement", ["Водоизмещение, т", "D", "M, т", "Δ", "Displacement [t]"]),
        ("volume", ["V, м3", "Водоизмещение, м³", "∇"]),
        ("x_c", ["Xc", "Хс", "LCB", "x_c", "Абсцисса ЦВ, м"]),
        ("z_c", ["Zc", "KB", "КВ", "VCB", "Zс, м"]),
        ("r", ["r", "BM", "ro, м", "ρ"]),
        ("z_m", ["KM", "Zmo, м"]),
    ],
)
def test_names_of_columns(field, headers):
    for header in headers:
        table = read_table(grid(["trim", header], [0.5, 2.0]), Point, ("points",))
        assert table.rows == [{"trim": 0.5, field: 2.0}], header


def test_a_load_named_like_a_total_stays_a_load():
    names = ["Носовое ограждение", "Среднее ограждение", "Total station"]
    loads = ([name, 0.5, float(x), 0.0, 2.0] for x, name in enumerate(names))
    sheet = grid(["name", "mass", "x", "y", "z"], *loads, ["Σ", 1.5])
    table = read_table(sheet, Load, ())
    assert ([row["name"] for row in table.rows], table.notices) == (names, [])


def test_capital_r_is_longitudinal_beside_a_small_one():
    assert read_table(grid(["R", "r"], [200.0, 5.0]), Point, ()).rows == [{"r_long": 200.0, "r": 5.0}]
    alone = read_table(grid(["T", "R"], [1.0, 5.0]), Point, ())
    assert (alone.rows, alone.notices[0].id) == ([{"draught": 1.0, "r": 5.0}], "radius_taken_as_transverse")


def test_merged_headers_and_moment_columns():
    sheet = grid(
        ["Груз", "Масса, т", "Моменты, т·м", None, None, "Координаты ЦТ, мм"],
        [None, None, "x", "y", "z", "x", "y", "z"],
        ["Шлюпка", 1.25, -27.5, 2.5, 4.125, -22000.0, 2000.0, 3300.0],
        merged=(((0, 0), (1, 0)), ((0, 1), (1, 1)), ((0, 2), (0, 4)), ((0, 5), (0, 7))),
    )
    table = read_table(sheet, Load, ("loads",))
    assert (table.rows, table.faults) == ([LOADS[1].model_dump()], [])


def test_a_trim_merged_down_its_rows():
    sheet = grid(["Дифферент", "T", "D"], [-1.0, 1.0, 600.0], [None, 2.0, 1200.0], merged=(((1, 0), (2, 0)),))
    assert [row["trim"] for row in read_table(sheet, Point, ()).rows] == [-1.0, -1.0]
