"""Whatever a table of loads holds is used, refused, or named as a likely blunder."""

import pytest
from pytest import approx
from trial_files import ABSENT, changed, faults, write_trial
from trials import box_trial

from inclining.readers import read_trial
from inclining.readers.workbook.paste import read_pasted

APPROVED = {"displacement": 800.0, "x_g": 0.5, "y_g": 0.0, "z_g": 2.4}
PLAIN = "Name;Mass;x;y;z"


def file_with(folder, *lines, **more):
    (folder / "l.csv").write_text("\n".join(lines), encoding="utf-8")
    changes = {"survey": ABSENT, "experiment": ABSENT, "approved": APPROVED, "loads": {}}
    changes["loading"] = [{"name": "Arrival", "loads": "l.csv"}]
    return write_trial(folder, changed(box_trial(), changes | more))


def read(folder, *lines, **more):
    return read_trial(file_with(folder, *lines, **more), "assess")


def loads(trial):
    return [(one.name, one.mass, one.x, one.y, one.z) for one in trial.loading[0].loads]


@pytest.mark.parametrize(
    "lines",
    [
        ("Name;Mass;x;y;Side;z", "Sand;20;-3;2;P;3.5", "Boat;2;4;1;S;5"),
        ("Наименование;Борт;Масса;x;y;z", "Sand;ЛБ;20;-3;2;3,5", "Boat;ПрБ;2;4;1;5"),
        ("Name;Mass;LCG;;TCG;;VCG", "Sand;20;3;A;2;P;3.5", "Boat;2;4;F;1;S;5"),
        ("Наименование;Масса;Mx, т·м;My, т·м;Mz, т·м", "Sand;20;-60;-40;70", "Boat;2;8;2;10"),
        ("Item;Weight;LCG;L.Mom;TCG;VCG;V.Mom", "Sand;20;-3;-60;-2;;70", "Boat;2;4;8;1;5;10"),
        (
            "Name;Mass;Плечи, м;;;Моменты, т·м;",
            ";;x;y;z;x;z",
            "Sand;20;-3;-2;3.5;-60;70",
            "Boat;2;4;1;5;8;10",
        ),
        ("Name;Mass;x;y;z;Инв. №", "Sand;20;-3;-2;3.5;1047", "Boat;2;4;1;5;1048"),
        ("Case;" + PLAIN, "Departure;Sand;90;0;0;3", "Arrival;Sand;20;-3;-2;3.5", "all;Boat;2;4;1;5"),
        (
            PLAIN,
            "Lightship;800;0.5;0;2.4",
            "Sand;20;-3;-2;3.5",
            "Boat;2;4;1;5",
            "Displacement;822;0.42;-0.05;2.43",
        ),
        (PLAIN, "Корпус;800;0.5;0;2.4", "Sand;20;-3;-2;3.5", "Boat;2;4;1;5"),
    ],
)
def test_what_stands_beside_the_loads_is_used(tmp_path, lines):
    trial = read(tmp_path, *lines)
    assert loads(trial) == [("Sand", 20, -3, -2, 3.5), ("Boat", 2, 4, 1, 5)]
    assert trial.origin.unused == ()


def test_a_row_with_a_free_surface_is_a_tank(tmp_path):
    trial = read(tmp_path, PLAIN + ";FSM, kg·m", "Water;30;1;0;0.5;42000", "Sand;20;-3;0;3.5;0")
    (tank,) = trial.loading[0].tanks
    assert (tank.name, tank.free_surface_moment, len(loads(trial))) == ("Water", 42, 1)
    assert trial.origin.cells["loading", 0, "loads", 0, "mass"].address == "B3"


@pytest.mark.parametrize(
    ("header", "cell", "said"),
    [
        ("Arrival", "35", "column_beside_loads"),
        ("", "35", "column_beside_loads"),
        ("Where", "P", "column_beside_loads"),
        ("Qty", "4", "count_unread"),
        ("Mz", "170", "moment_differs"),
    ],
)
def test_what_is_not_used_is_no_mere_assumption(tmp_path, header, cell, said):
    lines = (f"{PLAIN};{header}", f"Sand;20;-3;2;3.5;{cell}")
    assert [notice.id for notice in read(tmp_path, *lines).origin.unused] == [said]
    declined = [{"header": header or "F", "means": "не нужен"}]
    assert read(tmp_path, *lines, columns=declined).origin.unused == ()


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ((PLAIN, "Sand;20;0;0;3", "", "Case 2", "Coal;30;0;0;3"), "second_condition"),
        (
            (PLAIN, "Sand;20;0;0;3", "Boat;2;4;1;5", "Total;22", "Sand;9;0;0;2.8", "Boat;2;4;1;5"),
            "second_condition",
        ),
        (("Case;" + PLAIN, "A;Sand;20;0;0;3", "B;Sand;9;0;0;3"), "condition_not_in_table"),
        ((PLAIN, "Судно порожнем;760;0.5;0;2.4", "Sand;20;0;0;3"), "lightship_row_differs"),
        (("Name;Mass;x;y;Side;z", "Sand;20;0;-2;S;3"), "letter_unclear"),
        (("Name;Mass;x;y;Side;z", "Sand;20;0;2;P;3", "Boat;2;4;1;;5"), "letter_unclear"),
    ],
)
def test_what_cannot_be_told_is_refused(tmp_path, lines, fault):
    assert [name for name, _ in faults(file_with(tmp_path, *lines), purpose="assess")] == [fault]


def test_the_same_items_on_two_decks_are_one_condition(tmp_path):
    rows = (
        "Main deck:",
        "People;3;0;0;4",
        "Seats;1;0;0;3.5",
        "Upper deck:",
        "People;2;0;0;6.4",
        "Seats;1;0;0;5.9",
    )
    assert len(loads(read(tmp_path, PLAIN, *rows))) == 4


def test_missing_loads_under_the_surplus_are_refused(tmp_path):
    (tmp_path / "s.csv").write_text(f"{PLAIN}\nTools;1;0;0;3\nMissing loads:\nAnchor;0.5;28;0;3")
    path = write_trial(tmp_path, changed(box_trial(), {"loads.surplus": "s.csv"}))
    assert [name for name, _ in faults(path)] == ["second_list"]


def test_a_column_of_sides_beside_the_travels():
    data = {"experiment": {"weights": [{"name": "A"}], "instruments": [{"name": "1"}]}}
    text = "Weight\tmove\tSide\tReading 1\nA\t8\tP\t250\nA\t8\tS\t300"
    steps = read_pasted(text, ("experiment", "steps"), data).value
    assert [step["moves"] for step in steps] == [{"A": "8 P"}, {"A": "8 S"}]


def test_a_long_table(tmp_path):
    rows = (f"Box {n};0.05;{n % 41 - 20};0;{3 + n % 7 / 10}" for n in range(2000))
    assert sum(load[1] for load in loads(read(tmp_path, PLAIN, *rows))) == approx(100)
