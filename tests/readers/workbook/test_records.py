"""Records typed into a workbook by hand: other notations, other units, and loading conditions."""

from pathlib import Path

import pytest
from pytest import approx
from workbooks import workbook_bytes

from inclining import process_trial
from inclining.language.errors import InputError
from inclining.readers import read_trial

SMALLEST = {
    "Судно": [["Название судна", "Понтон"]],
    "Элементы при опыте": [["Водоизмещение", 100.0], ["KM", 5.0]],
    "Приборы": [["Наименование", "Тип", "Длина"], ["Нос", "весок", 2.0]],
    "Отсчёты": [["Момент переноса, т·м", "Нос"], [None, 0.0], [4.0, 40.0], [-8.0, -40.0]],
}


@pytest.fixture
def read(tmp_path):
    def read(sheets, purpose="convert"):
        cells = {
            name: {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None}
            for name, rows in (SMALLEST | sheets).items()
        }
        (tmp_path / "trial.xlsx").write_bytes(workbook_bytes(cells))
        return read_trial(tmp_path / "trial.xlsx", purpose)

    return read


def said(trial):
    return [notice.id for notice in trial.origin.notices]


def test_a_displacement_and_moments_are_enough(read):
    result = process_trial(read({}, "process"))
    assert (result.solution.h, result.inclined.z_g) == approx((2.0, 3.0))  # 4 / (100 · 40 / 2000)


WEIGHTS = {
    "Крен-балласт": [["Наименование", "Масса", "y"], ["А", 1.0, 0.0], ["Б", 1.0, 0.0], ["В", 2.0, 0.0]]
}
TUBE = {"Приборы": [["Наименование", "Тип", "Длина"], ["Нос", "ватерпас", 2.0]]}
STEPS = {
    "running total": {"Отсчёты": [["Суммарный момент, кг·м", "Нос"], [0.0, 0.0], [4e3, 40.0], [-4e3, -40.0]]},
    "positions and sides": WEIGHTS
    | {
        "Отсчёты": [
            ["Груз", "Новая ордината", "Нос"],
            [None, None, 0.0],
            ["В", "2 ПрБ", "40 ПрБ"],
            ["В", "ЛБ 2", "ЛБ 40"],
        ]
    },
    "legs in two columns": TUBE
    | {
        "Отсчёты": [
            ["Момент переноса", "Нос, ЛБ, см", "Нос ПрБ, см"],
            [None, 50, 50],
            [4, 48, 52],
            [-8, 52, 48],
        ]
    },
    "legs in one cell": TUBE
    | {
        "Отсчёты": [
            ["Момент переноса", "Нос"],
            [None, "ЛБ 5; ПрБ 5"],
            [4, "ЛБ 0; ПрБ 40"],
            [-8, "ЛБ 40; ПрБ 0"],
        ]
    },
}


@pytest.mark.parametrize("name", STEPS)
def test_other_ways_to_tell_the_shifts(read, name):
    experiment = read(STEPS[name], "process").experiment
    assert experiment.moments == approx((0, 4, -8))
    assert [step.readings for step in experiment.steps] == [(0,), (40,), (-40,)]


def test_a_column_called_moment_counts_only_where_there_are_no_travels(read):
    rows = [["Момент", "Нос", "Груз", "Плечо"], [None, 0.0], [99.0, 40.0, "В", 2.0]]
    trial = read(WEIGHTS | {"Отсчёты": rows})
    assert (trial.experiment.moments, said(trial)) == ((0, 4), ["columns_ignored"])
    trial = read({"Отсчёты": [row[:2] for row in rows]})
    assert (trial.experiment.moments, said(trial)) == ((0, 99), ["moment_assumed"])


FEET = {"Единицы": [["Единица длины", "фут"]]}


def test_units_may_stand_below_the_numbers_and_a_header_keeps_its_own(read):
    vessel = [["Название", "Понтон"], ["Длина", 100.0], ["Ширина, см", 500.0], *FEET["Единицы"]]
    trial = read({"Судно": vessel, "Отсчёты": []})
    assert (trial.vessel.length, trial.vessel.breadth) == (30.48, 5.0)


CONDITIONS = {"Случаи нагрузки": [["Случай нагрузки", "Пассажиров"], ["Полный", 90.0], ["Порожнем"]]}
HEADER = ["Случай", "Наименование", "Масса", "x", "y", "z"]


def carried(*rows):
    return {
        "Грузы по случаям": [
            HEADER,
            *([case, name, 1.5, 0.0, 0.0, 2.0] if name else [case] for case, name in rows),
        ]
    }


def test_loads_find_their_conditions(read):
    rows = carried(("все", "Экипаж"), ("полный", None), (None, "Пассажиры"), (None, "Багаж"))
    trial = read(CONDITIONS | rows)
    assert [[load.name for load in each.loads] for each in trial.loading] == [
        ["Экипаж", "Пассажиры", "Багаж"],
        ["Экипаж"],
    ]
    assert trial.origin.cells["loading", 0, "loads", 2, "mass"].address == "C5"
    trial = read(carried(("А", "Груз"), ("Б", "Груз")))
    assert ([each.name for each in trial.loading], said(trial)) == (["А", "Б"], ["conditions_made"])


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (FEET, "«Отсчёты», A3: the header here says «t·m», but the sheet «Единицы» chooses «t·ft»"),
        (CONDITIONS | carried(("Полнй", "Груз")), "A2: there is no loading condition «Полнй»"),
        (CONDITIONS | carried((None, "Груз")), "A2: the loading condition of this row is not named"),
        (
            TUBE | {"Отсчёты": [["Момент переноса", "Нос ЛБ", "Нос ПрБ"], [4, 50]]},
            "B2: for «Нос», give either",
        ),
        (
            {"Отсчёты": [["Момент переноса", "Нос, tg θ"], [4, 0.02]]},
            "B1: the unit in «Нос, tg θ» does not suit",
        ),
    ],
)
def test_what_is_ambiguous_is_refused(read, sheets, words):
    with pytest.raises(InputError) as caught:
        read(sheets)
    (line,) = caught.value.describe("en").splitlines()
    assert words in line


def test_a_sheet_of_the_users_own_may_have_a_name_that_the_blank_has_gained(read):
    trial = read({"Парусность": [["ветер", 12.0]], "Отверстия 2": [[1.0]]})
    assert [(n.id, n.level) for n in trial.origin.notices] == [
        ("no_header", "warning"),
        ("sheet_misspelt", "warning"),
    ]


def test_a_workbook_of_the_first_release_opens_whole():
    trial = read_trial(Path(__file__).parents[2] / "formats" / "format-1.xlsx")
    assert (len(trial.experiment.steps), trial.vessel.length, said(trial)) == (9, 74.6, [])
    light = process_trial(trial).lightship
    assert (light.displacement, light.z_g) == (approx(871.8, abs=1), approx(4.676, abs=0.05))
