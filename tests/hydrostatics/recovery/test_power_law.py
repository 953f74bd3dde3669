"""The published method, against the paper's curves and the closed forms of a box."""

import numpy as np
import pytest
from handbooks import (
    PAPER,
    changed,
    double_ender,
    five_rows,
    handbook,
    misses,
    paper_elements,
    pontoons,
    wigley_twins,
)
from hulls import box, box_rows
from trials import BREADTH, LENGTH, box_points

from inclining.hydrostatics.recovery.power_law.curves import PowerLaw, fit_curves
from inclining.language.errors import InputError
from inclining.model.result import Floating


def paper_points(loading):
    # As printed, the paper's T(D) and D(T) are not each other's inverse, so each has its own points.
    a, b = PAPER[loading]
    if loading == "T_of_D":
        rows = [{"displacement": mass, "draught": a * mass**b} for mass in (570.0, 690.0, 800.0)]
    else:
        rows = [{"draught": draught, "displacement": a * draught**b} for draught in (1.01, 1.19, 1.36)]
    return [*rows, paper_elements(615.0), paper_elements(780.0)]


def notices(points, surface):
    return {notice.id: notice.values for notice in PowerLaw(handbook(points)).at(surface).notices}


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_coefficients_are_recovered(name):
    curve = fit_curves(handbook(paper_points("T_of_D" if name == "T_of_D" else "D_of_T")))[name]
    assert (curve.a, curve.b) == pytest.approx(PAPER[name], rel=1e-9)
    assert curve.residuals == pytest.approx([0] * len(curve.x), abs=1e-9)


def test_the_fit_is_on_logarithms_like_excels():
    points = changed(box_points(), 1, displacement=880.0)
    masses = [600.0, 880.0, 1080.0]
    b, log_a = np.polyfit(np.log([1.0, 1.4, 1.8]), np.log(masses), 1)
    curve = fit_curves(handbook(points))["D_of_T"]
    assert (curve.a, curve.b) == pytest.approx((np.exp(log_a), b))
    assert curve.residuals[1] == pytest.approx(880 - np.exp(log_a) * 1.4**b)


def test_two_rows_of_a_box_give_her_exactly():
    elements = PowerLaw(handbook(box_points((1.0, 1.8)))).at(Floating(1.3))
    assert {name: getattr(elements, name) for name in box(1.3)} == pytest.approx(box(1.3))
    assert elements.waterplane_area == pytest.approx(LENGTH * BREADTH)
    assert elements.r_long == pytest.approx(LENGTH**2 / (12 * 1.3))
    assert elements.notices == ()


def test_the_handbooks_water_gives_the_volume():
    salt = [point | {"displacement": 1.025 * point["displacement"]} for point in box_points()]
    assert PowerLaw(handbook(salt, density=1.025)).at(Floating(1.5)).volume == pytest.approx(900)


def test_volume_and_z_m_stand_in_for_displacement_and_r():
    points = [
        {"draught": t, "volume": 600 * t, "x_c": 0.0, "z_c": t / 2, "z_m": t / 2 + 100 / (12 * t)}
        for t in (1, 2)
    ]
    assert PowerLaw(handbook(points)).at(Floating(1.5)).r == pytest.approx(100 / 18)


@pytest.mark.parametrize("sag", [0.06, -0.06])
def test_sag_changes_a_boxs_volume_by_a_third(sag):
    elements = PowerLaw(handbook(box_points())).at(Floating(1.5, 0.0, sag))
    assert elements.volume == pytest.approx(box(1.5, sag=sag)["volume"])
    assert elements.sag_volume == pytest.approx(-LENGTH * BREADTH * sag / 3)


def test_trim_is_ignored_as_published_but_warned_of_and_covered():
    curves = PowerLaw(handbook(box_points()))
    level, trimmed = curves.at(Floating(1.5)), curves.at(Floating(1.5, -0.36))
    assert (trimmed.volume, trimmed.x_c, trimmed.z_c, trimmed.r) == (
        level.volume,
        level.x_c,
        level.z_c,
        level.r,
    )
    said = notices(box_points(), Floating(1.5, -0.36))["trim_not_allowed_for"]
    assert (said["share"], said["x_c"]) == pytest.approx((0.006, -box(1.5, -0.36)["x_c"]))
    assert misses(trimmed, box(1.5, -0.36)).max() < 1


@pytest.mark.parametrize(("draught", "share", "side"), [(1.8 * 1.118, 0.118, "above"), (0.9, 0.1, "below")])
def test_extrapolation_is_warned_of_with_its_size(draught, share, side):
    said = notices(box_points(), Floating(draught))["outside_handbook_range"]
    assert (said["share"], said["side"].id) == (pytest.approx(share), side)


def test_the_uncertainty_grows_beyond_the_points_and_covers_a_curved_hull():
    curves = PowerLaw(handbook(five_rows()))
    inside, beyond = curves.at(Floating(1.75)), curves.at(Floating(2.3))
    assert beyond.covariance[3, 3] / beyond.r**2 > 4 * inside.covariance[3, 3] / inside.r**2
    assert misses(curves.at(Floating(2.2, -0.4)), double_ender(2.2, -0.4)).max() < 1


def test_trimmed_rows_are_left_out_where_level_ones_suffice():
    points = [*box_points(), {"trim": -0.5, "draught": 1.6, "displacement": 990.0}]
    assert fit_curves(handbook(points))["D_of_T"].a == pytest.approx(600)
    assert notices(points, Floating(1.5))["trimmed_rows_unused"]["count"] == 1


def test_trimmed_rows_for_a_level_ship_are_warned_of_and_covered():
    points = box_rows((1.2, 1.8), trims=(-0.45,))
    said = notices(points, Floating(1.2))["trim_differs_from_rows"]
    assert (said["rows"].id, said["rows"].values["low"]) == ("rows_at_one_trim", -0.45)
    assert said["x_c"] == pytest.approx(LENGTH * 0.45 / (12 * 1.2), rel=1e-3)
    elements = PowerLaw(handbook(points)).at(Floating(1.5))
    assert misses(elements, box(1.5)).max() < 1
    assert elements.x_f == pytest.approx(0, abs=0.01)


def test_rows_at_the_ships_own_trim_need_no_warning_and_no_wide_interval():
    points, surface = box_rows((1.2, 1.8), trims=(-0.45,)), Floating(1.5, -0.45)
    assert notices(points, surface).keys() == {"trimmed_rows_as_level"}
    elements = PowerLaw(handbook(points)).at(surface)
    assert misses(elements, box(1.5, -0.45)).max() < 1
    assert 1.96 * elements.covariance[1, 1] ** 0.5 < abs(box(1.5, -0.45)["x_c"]) / 5


@pytest.mark.parametrize("trim", [0.0, -0.45, 0.3])
def test_rows_of_mixed_trims_are_warned_of_and_covered(trim):
    points = [{"draught": t, "trim": d, **box(t, d)} for t, d in ((1.8, 0.0), (1.1, -0.9), (1.4, -0.45))]
    elements, exact = PowerLaw(handbook(points)).at(Floating(1.35, trim)), box(1.35, trim)
    said = notices(points, Floating(1.35, trim))["trim_differs_from_rows"]
    assert (said["rows"].id, dict(said["rows"].values)) == ("rows_at_mixed_trims", {"low": -0.9, "high": 0})
    assert said["x_c"] == pytest.approx(abs(exact["x_c"] - elements.x_c), rel=1e-3)
    assert misses(elements, exact).max() < 1


def test_a_waterline_narrower_than_the_ship_keeps_its_fullness():
    elements = PowerLaw(handbook(box_points(), breadth=1.4 * BREADTH)).at(Floating(1.5, -0.36, 0.06))
    assert elements.r_long == pytest.approx(LENGTH**2 / (12 * 1.48), rel=0.02)
    assert misses(elements, box(1.5, -0.36, 0.06)).max() < 1


@pytest.mark.parametrize("kind", [None, "catamaran"])
@pytest.mark.parametrize("width", [1.0, 2.5, 3.7])
def test_twin_pontoons_are_covered_under_trim_and_sag(kind, width):
    points = [{"draught": t, **pontoons(width, t)} for t in (1.2, 1.8)]
    elements = PowerLaw(handbook(points, kind=kind)).at(Floating(1.5, -0.5, 0.06))
    assert misses(elements, pontoons(width, 1.5, -0.5, 0.06)).max() < 1


def test_twin_hulls_whose_flare_ends_between_two_rows_are_covered():
    points = [{"draught": t, **wigley_twins(2.5, t)} for t in (1.6, 2.4)]
    elements = PowerLaw(handbook(points, kind="catamaran")).at(Floating(2.0))
    assert misses(elements, wigley_twins(2.5, 2.0)).max() < 1


def test_every_curve_with_one_point_is_named():
    trial = handbook(five_rows()[:4])
    assert fit_curves(trial) is None
    with pytest.raises(InputError) as refusal:
        PowerLaw(trial)
    assert [fault.values["curve"].id for fault in refusal.value.faults] == [
        "curve.z_c",
        "curve.r",
        "curve.x_c",
    ]


def test_a_point_that_no_power_law_passes_through_is_refused():
    with pytest.raises(InputError, match="only positive"):
        PowerLaw(handbook(changed(five_rows(), 3, z_c=-0.86)))
