"""What stands over a table, or over the x of offsets, is used or named."""

import pytest

from inclining.model.trial import Load, Point
from inclining.readers.raw import Findings
from inclining.readers.tables.csv import read_csv
from inclining.readers.tables.offsets import read_offsets
from inclining.readers.tables.reader import Manner
from inclining.readers.tables.rows import read_table

POINTS = "Draft;Displ;LCB;KB;KMT\n1;400;-1;0.5;9\n2;800;-1;1;5\n"


def table(text, model):
    return read_table(read_csv(text.encode()).grid, model, ("rows",), Manner("table.csv"))


@pytest.mark.parametrize(
    ("title", "mass", "is_named"),
    [
        ("Перечень, массы в кг", "Масса", True),
        ("Перечень, массы в кг", "Масса, кг", False),
        ("x positive aft", "Масса", True),
        ("TCG positive to port", "Масса", True),
        ("Листы 8 мм на палубе", "Масса", False),
    ],
)
def test_a_unit_or_a_sign_in_a_title(title, mass, is_named):
    found = table(f"{title}\n\nНаименование;{mass};x;y;z\nТрап;80;3;1;2\n", Load)
    assert ("title_unread" in [each.id for each in found.notices]) == is_named


def test_a_density_in_a_title_is_the_waters():
    assert [density for _, density in table("Плотность воды 1,025\n" + POINTS, Point).densities] == [1.025]


@pytest.mark.parametrize(("title", "trim"), [("Trim 0.4 m (aft)", -0.4), ("Дифферент 0.4 м, на нос", 0.4)])
def test_the_end_of_a_trim_may_stand_apart(title, trim):
    assert [row["trim"] for row in table(f"{title}\n{POINTS}", Point).rows] == [trim, trim]


@pytest.mark.parametrize("header", ["x (+ в корму)", "Расстояние от форштевня, м"])
def test_offsets_whose_x_may_run_aft_are_refused(header):
    found = Findings()
    grid = read_csv(f"Шп.;{header};0;0.5;1\n0;0;1;1;1\n1;2;2;2;2\n".encode()).grid
    assert read_offsets(grid, found, Manner()) is None
    assert [each.id for each in found.faults] == ["column_unclear"]
