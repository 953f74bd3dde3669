"""Misprints are named by their place, and sound handbooks pass in silence."""

import pytest
from handbooks import (
    catamaran_rows,
    changed,
    five_rows,
    handbook,
    paper_elements,
    pontoons,
    printed,
    wigley_twins,
)
from hulls import box_rows
from trials import box_points

from inclining.hydrostatics.points import normalise
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.recovery.misprints.naming import find_misprints
from inclining.hydrostatics.recovery.misprints.slips import originals
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Level

TABLE = [printed(tenths / 10, "draught displacement x_c z_c r z_m tonnes_per_cm") for tenths in range(4, 25)]


def found(points, **vessel):
    notices = find_misprints(handbook(points, **vessel))
    assert all(Wording(lang).say(notice) for notice in notices for lang in LANGUAGES)
    return notices


def scaled(points, key, factor):
    return [point | {key: point[key] * factor} if key in point else point for point in points]


@pytest.mark.parametrize(
    "points", [five_rows(), five_rows()[:3], box_points(), TABLE, box_rows(trims=(-0.5, 0.0, 0.5))]
)
def test_sound_points_raise_no_alarm(points):
    assert found(points) == ()


def test_the_papers_real_handbook_raises_no_alarm():
    loading = [{"draught": t, "displacement": round(567.28 * t**1.1115, 1)} for t in (1.01, 1.19, 1.36)]
    rows = [{key: round(value, 2) for key, value in paper_elements(mass).items()} for mass in (615.0, 780.0)]
    assert found(loading + rows, length=74.6, breadth=10.5) == ()


@pytest.mark.parametrize(
    ("row", "key", "error"),
    [(1, "displacement", 30), (1, "draught", -0.18), (3, "z_c", -0.18), (4, "r", 3), (4, "x_c", 9)],
)
def test_a_wrong_figure_is_named(row, key, error):
    sound = five_rows()[row][key]
    notices = found(changed(five_rows(), row, **{key: round(sound + error, 2)}))
    assert ("hydrostatics", "points", row, key) in [notice.place for notice in notices]
    assert {notice.level for notice in notices} == {Level.BLUNDER}


def test_the_figure_expected_is_given():
    (notice,) = found(changed(five_rows(), 3, z_c=0.68))
    assert notice.values["reason"].values["expected"] == pytest.approx(1.57 * 1.2 / 2.2, abs=0.011)


def test_z_m_in_the_column_of_r():
    points = [point | {"r": round(point["r"] + point["z_c"], 2)} for point in box_points((1.8, 2.3, 2.8))]
    assert found(points)[0].id == "column_is_z_m"


@pytest.mark.parametrize(
    ("points", "key", "reason"),
    [
        (scaled(five_rows(), "displacement", 1000), "displacement", "block"),
        (scaled(five_rows(), "z_c", 100), "z_c", "z_c"),
        (scaled(five_rows(), "r", 10), "r", "inertia"),
        (scaled(five_rows(), "r", 0.001), "r", "little_inertia"),
        ([row | {"x_c": 30.0} for row in TABLE], "x_c", "far_from_midships"),
        (scaled(TABLE, "tonnes_per_cm", 100), "tonnes_per_cm", "waterplane"),
    ],
)
def test_a_column_in_other_units_or_axes_is_one_fault(points, key, reason):
    (notice,) = [notice for notice in found(points) if notice.place[-1] == key]
    assert (notice.id, notice.values["reason"].id) == ("suspect_column", f"reason.{reason}")


@pytest.mark.parametrize(("key", "factor"), [("displacement", 1.03), ("z_c", 1.1), ("draught", 1.05)])
def test_a_spike_in_a_table_is_named_alone(key, factor):
    notices = found(changed(TABLE, 12, **{key: round(TABLE[12][key] * factor, 2)}))
    assert [notice.place[2:] for notice in notices] == [(12, key)]


def test_a_step_where_a_flat_stern_enters_is_no_spike():
    points = [row | {"r": row["r"] * (1 if row["draught"] > 1.7 else 0.85)} for row in box_rows()]
    assert found(points) == ()


def test_figures_that_say_the_same_must_agree():
    points = [row | {"displacement": 1.025 * row["volume"], "z_m": row["z_c"]} for row in box_rows()]
    assert {notice.values["reason"].id for notice in found(points)} == {"reason.repeat", "reason.sum"}


def test_a_catamaran_is_checked_as_one():
    points = catamaran_rows()
    assert found(points, kind="catamaran") == ()
    assert found(changed(points, 1, z_c=0.9), kind="catamaran")[0].place[2:] == (1, "z_c")


def twin_rows(hulls, width, draughts=(0.9, 1.3, 1.7, 2.1)):
    return [{"draught": t} | {key: round(x, 3) for key, x in hulls(width, t).items()} for t in draughts]


@pytest.mark.parametrize("draughts", [(1.6, 2.4), (0.9, 1.3, 1.7, 2.1)])
@pytest.mark.parametrize(
    ("hulls", "width"), [(pontoons, 0.2), (pontoons, 2.5), (wigley_twins, 2.5), (wigley_twins, 4.1)]
)
def test_sound_twin_hulls_are_told_to_state_their_kind_and_nothing_else(hulls, width, draughts):
    points = twin_rows(hulls, width, draughts)
    (notice,) = found(points)
    assert notice.id == "looks_like_twin_hulls"
    assert all('kind = "catamaran"' in str(Wording(lang).say(notice)) for lang in LANGUAGES)
    assert HullFit.of(handbook(points)).misfit.id == "no_monohull_fits"
    assert found(points, kind="catamaran") == ()


def test_a_misprint_is_found_in_twin_hulls_of_unstated_kind():
    hint, misprint = found(changed(twin_rows(pontoons, 2.5), 1, z_c=0.85))
    assert (hint.id, misprint.place[2:]) == ("looks_like_twin_hulls", (1, "z_c"))


def test_the_slips_that_could_have_made_a_figure():
    x_c = normalise(handbook([{"draught": 1.0, "x_c": 1.25}]))[0].get("x_c")
    assert originals(x_c).keys() >= {1.52, 2.15, 7.25, 1.35, 12.5, 0.125, -1.25}
    assert originals(x_c).keys().isdisjoint({1.25, 2.35})


def test_a_wrong_draught_that_makes_a_monohull_look_twin_is_named():
    notices = found(changed(five_rows(), 1, draught=7.75))
    assert [notice.place[2:] for notice in notices] == [(1, "draught")]
