"""An old booklet's table of KN in place of a hull, against the box that it was worked for."""

import math

import numpy as np
import pytest
from boxes import Box, assess, condition, load, loaded
from pytest import approx
from trials import box_points

from inclining import InputError, assess_stability, read_trial

BOX = Box(opening=9.0)
CARGO = {"vessel": {"kind": "tanker"}, "particulars": None}
HEELS = (5, 10, 15, 20, 25, 30, 35)


def kn(draught, heel):
    """Wall-sided, which the box is up to 35° at these draughts."""
    r, angle = 100 / (12 * draught), math.radians(heel)
    return math.sin(angle) * (draught / 2 + r + r * math.tan(angle) ** 2 / 2)


def table(rows, **more):
    return {"offsets": None, "water_density": 1.0, "cross_curves": rows, **more}


def own_row(**typed):
    heels = map(float, range(5, 75, 5))
    return [{"displacement": 2400.0, "heel": heel, "kn": BOX.but(z_g=0).gz(heel), **typed} for heel in heels]


def between():
    return [
        {"displacement": 600 * draught, "heel": float(heel), "kn": kn(draught, heel)}
        for draught in (3.6, 3.9, 4.2, 4.4)
        for heel in HEELS
    ]


def test_a_whole_table_gives_the_hulls_own_verdict():
    typed = {"draught": 4.0, "deck_angle": BOX.deck_angle, "flooding_angle": BOX.flooding_angle}
    by_table = condition(BOX.data(**CARGO, hydrostatics=table(own_row(**typed))), "imo")
    by_hull = condition(BOX.data(**CARGO), "imo")
    assert (by_table.verdict, by_table.h) == ("meets", approx(BOX.h, abs=2e-3))
    assert [c.value for c in by_table.checks] == approx([c.value for c in by_hull.checks], rel=0.01)


def test_a_new_opening_beside_the_table_shortens_the_curve():
    typed = {"draught": 4.0, "deck_angle": BOX.deck_angle, "flooding_angle": 60.0}
    low = BOX.but(opening=4.5)
    found = condition(low.data(**CARGO, hydrostatics=table(own_row(**typed))), "imo")
    assert found.levers.immersions[1].flooding_angle == approx(low.flooding_angle, abs=0.05)
    assert found.verdict == "fails"


def test_between_displacements_and_without_the_angles():
    found, heels = (
        condition(BOX.data(**CARGO, hydrostatics=table(between())), "imo"),
        np.array([10.0, 22, 30]),
    )
    assert found.levers.lever(heels) == approx([BOX.gz(heel) for heel in heels], abs=1e-3)
    assert (found.verdict, found.surface) == ("cannot tell", None)
    lacks = {datum.id for check in found.checks for datum in check.missing_data}
    assert {"lacks.flooding_angle", "lacks.deck_angle", "lacks.draught"} <= lacks


def test_nothing_is_read_beyond_the_table():
    found = condition(BOX.data(hydrostatics=table(between()), loading=loaded(load(900))), "imo")
    assert (found.levers, found.verdict) == (None, "cannot tell")


def test_levers_from_another_pole_are_noticed():
    from_b = [row | {"kn": row["kn"] - 2 * math.sin(math.radians(row["heel"]))} for row in own_row()]
    hydrostatics = table(from_b, points=box_points((3.0, 3.5, 4.0, 4.5, 5.0)))
    assert "reserved.table_pole" in [
        each.id for each in condition(BOX.data(hydrostatics=hydrostatics)).reservations
    ]


@pytest.mark.parametrize(("less", "verdict"), [(0.0, "meets"), (0.1, "cannot tell")])
def test_a_table_beside_a_hull_checks_it(less, verdict):
    rows = [row | {"kn": row["kn"] - less} for row in own_row()]
    data = BOX.data(**CARGO, hydrostatics={"water_density": 1.0, "cross_curves": rows})
    assert assess(data, "imo").verdict == verdict


def linked(folder, lines):
    (folder / "kn.csv").write_text("\n".join(";".join(map(str, line)) for line in lines), encoding="utf-8")
    (folder / "t.toml").write_text(
        'vessel = { name = "Box", length = 60, breadth = 10, depth = 8, kind = "other" }\n'
        'hydrostatics = { water_density = 1.0, cross_curves = { file = "kn.csv" } }\n'
        "approved = { displacement = 2400, x_g = 0, y_g = 0, z_g = 3.5 }\n"
        'loading = [{ name = "Light" }]\n'
    )
    return assess_stability(read_trial(folder / "t.toml", "assess")).conditions[0]


def wide(corner, heel="{}", more=()):
    rows = [
        [600 * t, *(f"{kn(t, h):.4f}".replace(".", ",") for h in HEELS), *[45] * len(more)]
        for t in (3.6, 4.0, 4.4)
    ]
    return [[corner, *map(heel.format, HEELS), *more], *rows]


@pytest.mark.parametrize(
    "lines",
    [
        wide("D, т", "{}°"),
        [["Пантокарены"], *wide("V, м³ \\ θ", more=["Угол заливания, °"])],
        wide("Displacement", "KN {}"),
        list(zip(*wide("Крен, °"), strict=True)),
        [["displacement", "heel", "kn"], *([*row.values()] for row in between())],
    ],
)
def test_the_table_as_booklets_print_it(lines, tmp_path):
    assert linked(tmp_path, lines).levers.lever(np.array([20.0])) == approx([BOX.gz(20)], abs=1e-3)


def test_an_unknown_column_is_refused_at_its_cell(tmp_path):
    with pytest.raises(InputError) as caught:
        linked(tmp_path, wide("D, т", more=["Поправка"]))
    assert "kn.csv, I1" in caught.value.describe("ru")
