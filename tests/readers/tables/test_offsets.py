"""Tables of offsets as Russian and English lofts lay them out, and sections as rows of points."""

import pytest
from pytest import approx

from inclining.readers.raw import Findings
from inclining.readers.tables.csv import read_csv
from inclining.readers.tables.offsets import read_offsets
from inclining.readers.tables.reader import Manner


def read(text):
    table, found = read_csv(text.encode()), Findings()
    offsets = read_offsets(table.grid, found, Manner(comma=table.comma))
    return offsets, [notice.id for notice in found.faults + found.notices]


HULL = {
    "waterlines": [0.0, 0.5, 1.5],
    "stations": [
        {"x": -9.0, "half_breadths": [0.0, 1.8, 0.0], "keel": 0.2, "chine": 0.4, "deck": 1.4}
        | {"chine_half_breadth": 1.7, "deck_half_breadth": 1.9},
        {"x": 9.0, "half_breadths": [0.1, 0.6, 1.1], "keel": 0.0, "deck": 1.9, "deck_half_breadth": 1.3},
    ],
}
RUSSIAN = """Таблица плазовых ординат
№ шп.;x, м;Полушироты от ДП, мм;;;;;Высоты от ОП, мм;;;
;;ОЛ;ВЛ 500;ВЛ 1500;Скула;Палуба;Киль;Батокс I;Скула;Палуба
10;-9;-;1800;-;1700;1900;200;250;400;1400
0;9;100;600;1100;;1300;0;900;;1900
"""
ENGLISH = """Station\t10\t0
x, m\t-9\t9
Heights above base, cm
Sheer\t140\t190
Chine\t40
Keel\t20\t0
Half-breadths, m
Sheer\t1.9\t1.3
Chine\t1.7
Base\t\t0.1
WL 0.5 m\t1.8\t0.6
WL 1.5 m\t\t1.1
"""
LABELLED = """x;0;0,5;1,5;Высота киля;Высота скулы;Полуширота скулы;Высота палубы;Палуба, полуширота
-9;;1,8;;0,2;0,4;1,7;1,4;1,9
9;0,1;0,6;1,1;0;;;1,9;1,3
"""


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (RUSSIAN, ["columns_ignored", "blank_offsets", "heights_in_mm"]),
        (ENGLISH, ["blank_offsets"]),
        (LABELLED, ["blank_offsets"]),
    ],
    ids=["russian", "english", "labelled"],
)
def test_keel_chine_and_deck(text, said):
    assert read(text) == (HULL, said)


def test_a_line_that_may_be_a_height_or_a_breadth_is_not_guessed():
    offsets, said = read("x;0;1;Палуба\n0;1;2;2,5\n5;1;2;2,5\n")
    assert (offsets["stations"][0], said) == ({"x": 0, "half_breadths": [1, 2]}, ["columns_ignored"])


def test_remarks_do_not_turn_a_table():
    offsets, said = read("x;0;1\n0;1;2;скула\n5;1;2;до палубы\n9;1;2;киль\n")
    assert (len(offsets["stations"]), said) == (3, ["columns_ignored"])


def test_stem_and_stern():
    offsets, said = read("x;0;1;2\nКорма;-8;-10;\n-5;1;2;2\n5;1;2;2\nФорштевень, мм;9000;10000;10500\n")
    ends = [{"z": 0, "aft": -8, "fore": 9}, {"z": 1, "aft": -10, "fore": 10}, {"z": 2, "fore": 10.5}]
    assert (offsets["ends"], len(offsets["stations"]), said) == (ends, 2, [])


def test_stations_across_in_feet_inches_and_eighths():
    offsets, said = read("z \\ x,0-0-0,10-0-0\n1-0-0,2-6-4,3-0-0\n2-0-0,3-0-1+,4-0-0\n")
    assert (offsets["waterlines"], said) == (approx([0.3048, 0.6096]), ["eighths"])
    assert offsets["stations"][0]["half_breadths"] == approx([30.5 * 0.0254, (36 + 3 / 16) * 0.0254])
    assert offsets["stations"][1]["x"] == approx(3.048)


def test_numbers_of_stations_are_no_abscissas():
    assert read("№ шп.;0;1\n0;1;2\n1;1;2\n") == (None, ["stations_numbered"])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Корпус\nx, м;y, мм;z, м\n-4;0;0\n-4;1500;0,5\n-4;1500;0,5\n6;0;1\n", []),
        ("z,x,y\n0,-4,0\n0.5,,1.5\n0.5,,1.5\n1,6,0\n", []),
        ("-4,0,0\n-4,1.5,0.5\n-4,1.5,0.5\n6,0,1\n", ["points_assumed"]),
    ],
)
def test_sections_as_points(text, said):
    sections = [{"x": -4, "points": [[0, 0], [1.5, 0.5], [1.5, 0.5]]}, {"x": 6, "points": [[0, 1]]}]
    assert read(text) == ({"sections": sections}, said)


def test_a_fault_in_a_point_keeps_its_cell():
    found = Findings()
    read_offsets(read_csv(b"x;y;z\n1;0;0\n2;0;0\n2;?;1\n").grid, found, Manner())
    (fault,) = found.faults
    assert (fault.place[2:], found.cells[fault.place].address) == (("sections", 1, "points", 1, 0), "B4")
