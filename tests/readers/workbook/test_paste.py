"""Blocks of cells, as Excel puts them on the clipboard."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inclining.readers.workbook.paste import read_pasted

SURPLUS, STEPS = ("loads", "surplus"), ("experiment", "steps")
OFFSETS = ("hydrostatics", "offsets")
DATA = {"experiment": {"weights": [{"name": "А"}], "instruments": [{"name": "Нос"}, {"name": "Корма"}]}}
LOAD = {"name": "Груз", "mass": 1.25, "x": -22.0, "y": 2.0, "z": 3.3}


def paste(text, place, columns=(), data=DATA):
    found = read_pasted(text.replace("|", "\t").replace("\n", "\r\n"), place, data, columns)
    return found.value, [notice.id for notice in found.faults + found.notices]


@pytest.mark.parametrize(
    "text",
    [
        "Груз|1,25|-22|2|3,3\n",
        "Наименование|Масса, кг|z|y, см|x\nГруз|1 250|3,3|200|−22\n\nИтого|1 250\n",
        '"Статья\nнагрузки"|Масса|x|y|z\nГруз|1.25|-22|2|3.3',
    ],
)
def test_rows_with_or_without_a_header(text):
    assert paste(text, SURPLUS) == ([LOAD], [])
    assert paste(text, ("loading", 2, "loads")) == ([LOAD], [])


def test_a_few_columns():
    assert paste("2|3,3\n4,2 ЛБ|1\n", SURPLUS, ["y", "z"])[0] == [{"y": 2, "z": 3.3}, {"y": "4,2 ЛБ", "z": 1}]
    assert paste("Масса, кг\n500\n", SURPLUS, ["x"]) == ([{"mass": 0.5}], [])
    assert paste("Леса\nГруз\n", SURPLUS, ["name"])[0] == [{"name": "Леса"}, {"name": "Груз"}]


def test_numbers_come_in_the_units_of_the_file():
    data = {"units": {"mass": "kg"}}
    assert paste("Name|Mass, t|x\nA|0.5|2 ft\n", SURPLUS, data=data)[0] == [
        {"name": "A", "mass": 500, "x": "2 ft"}
    ]


def test_what_cannot_be_read_keeps_its_text_and_an_unknown_header_is_not_guessed():
    assert paste("Груз|1,25|?|2|3,3", SURPLUS) == ([LOAD | {"x": "?"}], ["not_a_number"])
    assert paste("Что|Сколько\nГруз|1,25\n", SURPLUS) == ([], ["pasted_header"])


@pytest.mark.parametrize(
    "text", ["||300|280\nА|8,4|390; 399|-\n", "№|Груз|Корма|Нос, мм|Плечо\n1||280|300\n2|А|-|390; 399|8,4\n"]
)
def test_steps(text):
    steps = [{"readings": [300, 280]}, {"moves": {"А": 8.4}, "readings": [[390, 399], "-"]}]
    assert paste(text, STEPS) == (steps, [])


def test_a_column_of_reasons():
    steps, _ = paste("Порыв\nВолна\n", STEPS, ["set_aside"])
    assert [step["set_aside"] for step in steps] == ["Порыв", "Волна"]


def test_one_instruments_readings():
    rows = [{"readings": ["-", 280]}, {"readings": ["-", "28о"]}]
    assert paste("280\n28о\n", STEPS, ["reading 1"]) == (rows, ["not_a_number"])


def test_offsets_and_sections():
    stations = [{"x": -5, "half_breadths": [1, 2.5]}]
    assert paste("|0|0,5\n-5|1|2,5\n", OFFSETS) == ({"waterlines": [0, 0.5], "stations": stations}, [])
    assert paste("3|0|0\n3|1,5|2\n", (*OFFSETS, "sections")) == ([{"x": 3, "points": [[0, 0], [1.5, 2]]}], [])


CELLS = [
    "",
    "x",
    "z",
    "Груз",
    "А",
    "Плечо",
    "Нос",
    "Момент",
    "1",
    "0,5",
    "1,234",
    "-",
    '"',
    "ВЛ 500",
    "Киль",
    "#Н/Д",
]


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=5),
    st.sampled_from([SURPLUS, STEPS, OFFSETS, (*OFFSETS, "sections"), ("loading",)]),
)
def test_any_block_gives_rows_or_a_message(rows, place):
    value, _ = paste("\n".join(map("|".join, rows)), place)
    assert isinstance(value, dict if place == OFFSETS else list)
