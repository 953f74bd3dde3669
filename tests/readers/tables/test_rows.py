"""Rows that are no loads: totals, signatures, subheadings. None may be counted, and no load lost."""

import datetime

import pytest
from trial_files import changed, write_trial
from trials import box_trial
from workbooks import Sheets, given, main_trial

from inclining.model.notice import Level
from inclining.model.trial import Load, Tank
from inclining.readers import read_trial
from inclining.readers.grids.cells import Grid, NoStoredValue
from inclining.readers.tables.rows import read_table

HEADER = ["Наименование", "Масса, т", "x", "y", "z"]
LOADS = [["Леса", 3.0, 10.0, -1.0, 2.0], ["Шлюпка", 1.0, -22.0, 3.0, 4.0]]
TOTAL = [4.0, 2.0, 0.0, 2.5]  # x = (30 - 22) / 4, y = (-3 + 3) / 4, z = (6 + 4) / 4
NAMES = ["Леса", "Шлюпка"]


def read(*rows, model=Load):
    """Return the names of the loads, and the ids of all that is said."""
    cells = {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None}
    table = read_table(Grid("Лист", cells), model, ("loads",))
    return [row.get("name") for row in table.rows], [one.id for one in (*table.faults, *table.notices)]


@pytest.mark.parametrize(
    "label",
    [
        *("Общая масса", "Общий итог", "Суммарно", "Излишние грузы, всего", "И т о г о", "ИТОГО по палубе"),
        *("Суммарный вес, т", "Всего:", "∑", "Σ m", "Grand total", "Sub-total", "Overall weight"),
    ],
)
def test_a_plain_total_is_left_out(label):
    assert read(HEADER, *LOADS, [label, *TOTAL]) == (NAMES, [])
    assert read(HEADER, [label, *TOTAL], *LOADS) == (NAMES, [])
    assert read(HEADER, *LOADS, [label, 9.0, *TOTAL[1:]]) == (NAMES, ["total_differs"])


@pytest.mark.parametrize("centre", [TOTAL[1:], [-6.0, 1.0, 3.0], [-12.0, 2.0, 6.0], []])
@pytest.mark.parametrize("label", ["Всего по цистернам", "Весь крен-балласт", "Deck cargo, total"])
def test_the_figures_settle_a_longer_label(label, centre):
    assert read(HEADER, *LOADS, [label, 4.0, *centre]) == (NAMES, ["total_by_sum"])


def test_subtotals_and_their_total():
    rows = [*LOADS, ["Палуба, всего", *TOTAL], *LOADS, ["Итого", 4.0], ["Всего", 8.0]]
    assert read(HEADER, *rows) == (NAMES * 2, ["total_by_sum"])


@pytest.mark.parametrize(
    ("name", "mass", "said"),
    [
        ("Сумки с инструментом", 4.0, []),
        ("Сумматор", 2.0, []),
        ("Общий запас краски", 2.0, []),
        ("Total station", 1.0, []),
        ("Люди, всего", 0.9, []),
        ("Люди, всего", 2.0, ["named_like_total"]),
        ("Всего на палубе", 4.0, ["named_like_total"]),
    ],
)
def test_a_load_is_not_swallowed(name, mass, said):
    assert read(HEADER, *LOADS, [name, mass, 30.0, 0.0, 5.0]) == ([*NAMES, name], said)


def test_the_only_row_is_a_load():
    assert read(HEADER, ["Излишние грузы, всего", *TOTAL]) == (["Излишние грузы, всего"], [])


def test_a_sum_with_no_name_or_no_position():
    assert read(HEADER, *LOADS, [None, *TOTAL]) == (NAMES, ["total_unnamed"])
    assert read(HEADER, *LOADS, ["К снятию", 4.0]) == (NAMES, ["total_or_load"])


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [
        ([*LOADS, ["К снятию", *TOTAL]], [2]),
        ([["Трап", 0.3, 1.0, 1.0, 1.0], *LOADS, ["К снятию", *TOTAL]], [3]),
        ([*LOADS, ["Якорь", 4.0, 28.0, 0.0, 2.5]], []),
        ([[name, 2.0, 0.0, 0.0, 3.0] for name in "АБВГ"], []),
        ([["А", 1.0, 0.0, -4.0, 3.0], ["Б", 1.0, 0.0, -4.0, 3.0], ["В", 2.0, 0.0, 4.0, 3.0]], []),
    ],
)
def test_a_load_that_is_the_sum_of_others_gets_a_warning(tmp_path, rows, doubted):
    loads = [dict(zip(Load.model_fields, row, strict=True)) for row in rows]
    trial = read_trial(write_trial(tmp_path, changed(box_trial(), {"loads.surplus": loads})))
    assert len(trial.loads.surplus) == len(rows)
    said = [(notice.id, notice.level, notice.place[2]) for notice in trial.origin.notices]
    assert said == [("sum_of_rows", Level.WARNING, row) for row in doubted]


@pytest.mark.parametrize(
    "row",
    [
        ["Составил:", "Иванов И.И."],
        ["Замеры выполнил", None, "Иванов", "14.05.2026"],
        ["Руководитель опыта", "И.И. Иванов"],
        ["Checked by", "Smith", datetime.date(2026, 5, 14)],
        ["14.05.2026"],
        ["Прочее:"],
    ],
)
def test_a_signature_is_a_remark(row):
    assert read(HEADER, *LOADS, row) == (NAMES, ["row_ignored"])


@pytest.mark.parametrize("words", ["Главная палуба", "В машинном отделении", "Трюм № 2", "Upper deck"])
def test_a_subheading_is_a_remark(words):
    assert read(HEADER, [words], *LOADS) == (NAMES, ["row_ignored"])


@pytest.mark.parametrize("row", [["нет"], ["Отсутствуют."], ["None"], ["нет", "нет", "-"]])
def test_none_on_an_unused_sheet(row):
    assert read(HEADER, row) == ([], ["row_ignored"])


def test_a_load_without_its_numbers_is_refused():
    for name in ("Сварочный аппарат", "Краска на палубе", "Руководитель опыта", "Иванов И.И."):
        assert read(HEADER, [name], *LOADS)[1] == read(HEADER, *LOADS, [name])[1] == ["name_alone"]
    assert read(HEADER, ["Главная палуба"], ["Трап"], *LOADS)[1] == ["name_alone", "row_ignored"]
    assert read(HEADER, ["Носовой отсек"], *LOADS, model=Tank)[1] == ["name_alone"]
    assert read(HEADER, ["Трап", "уточнить"])[1] == ["not_a_number"]
    assert read(HEADER, ["Трап:", NoStoredValue()])[1] == ["formula_without_value"]


def test_a_row_above_the_header_does_not_vanish():
    assert read(["Трап", 0.8, 10.0, 0.0, 3.0], HEADER, *LOADS) == (NAMES, ["load_above_header"])
    assert read(["Трап", 0.8, 10.0, None, 3.0], HEADER, *LOADS) == (NAMES, ["row_above_header"])
    assert read(["L", 74.6, "B", 10.5], HEADER, *LOADS) == (NAMES, [])


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"A22": "Замеры выполнил", "C22": "Иванов И.И.", "D22": "14.05.2026"}, ["field_ignored"]),
        ({"A23": "14.05.2026"}, ["field_ignored"]),
        ({"B15": "Суммарный перенос", "C15": 0.0}, []),
        ({"A3": 1.0, "D3": 250.0, "E3": 300.0, "F3": 280.0}, ["row_above_header"]),
    ],
)
def test_rows_around_the_readings(tmp_path, cells, said):
    book = Sheets(tmp_path)
    book.set("Отсчёты", **cells)
    trial = book.read()
    assert given(trial) == given(main_trial())
    assert [notice.id for notice in trial.origin.notices] == said


def test_a_count_of_pieces_is_never_passed_over_quietly():
    names, said = read([*HEADER, "Кол-во, шт"], [*LOADS[0], 1.0], [*LOADS[1], 2.0])
    assert (names, said) == (NAMES, ["count_unread", "columns_ignored"])
