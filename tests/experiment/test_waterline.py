import math

import pytest
from pytest import approx
from trials import BREADTH, LENGTH, box_trial, freeboards, process

from inclining.experiment.waterline import fit_waterline
from inclining.language.errors import InputError
from inclining.model.trial import Trial


def waterline(data):
    return fit_waterline(Trial.model_validate(data))


def test_recovers_trim_list_and_sag():
    found = waterline(box_trial(trim=-0.6, sag=0.03, tan_list=0.004))
    assert (found.surface.draught, found.surface.trim, found.surface.sag) == approx((1.5, -0.6, 0.03))
    assert (found.surface.fore, found.surface.aft) == approx((1.17, 1.77))
    assert found.list_angle == approx(math.atan(0.004))
    assert [mark.residual for mark in found.marks] == approx([0] * 10, abs=1e-12)


def test_draught_marks_count_from_the_keel_and_mix_with_freeboards():
    data = box_trial()
    data["vessel"]["keel_thickness"] = 0.012
    data["survey"] = {
        "freeboards": freeboards(1.5, trim=0.3, xs=[0.0]),
        "draughts": [{"x": 20.0, "port": 1.612, "starboard": 1.612}, {"x": -30.0, "port": 1.362}],
    }
    surface = waterline(data).surface
    assert (surface.draught, surface.trim, surface.sag) == approx((1.5, 0.3, 0.0), abs=1e-12)


def test_a_one_sided_reading_is_corrected_for_list():
    data = box_trial(tan_list=0.008)
    del data["survey"]["freeboards"][0]["starboard"]
    surface = waterline(data).surface
    assert (surface.draught, surface.trim) == approx((1.5, 0.0), abs=1e-12)


def test_a_rows_own_breadth_gives_the_list():
    data = box_trial(tan_list=0.004)
    data["survey"]["freeboards"][2]["breadth"] = 2 * BREADTH
    assert waterline(data).list_angle == approx(math.atan(0.002))


def test_axes_from_the_aft_perpendicular():
    data = box_trial(trim=0.4)
    data["vessel"]["midships"] = LENGTH / 2
    for row in data["survey"]["freeboards"]:
        row["x"] += LENGTH / 2
    surface = waterline(data).surface
    assert (surface.fore, surface.aft) == approx((1.7, 1.3))


def test_residual_is_the_reading_less_the_surface():
    data = box_trial(xs=(-20.0, 20.0))
    data["survey"]["freeboards"].append({"x": 20.0, "deck_height": 3.0, "port": 1.47})
    assert waterline(data).marks[-1].residual == approx(0.02)  # 1.53 against the mean of 1.5, 1.5 and 1.53


@pytest.mark.parametrize("xs", [(-27.0, 27.0), (-27.0, -26.0, 27.0)])
def test_stations_only_at_the_ends_give_a_straight_keel_and_say_so(xs):
    result = process(box_trial(xs=xs))
    assert not result.waterline.sag_measured
    assert "sag_not_measured" in [notice.id for notice in result.notices]


def test_three_stations_give_the_textbook_variance():
    # The parabola passes through the midship station, which is the mean of two readings.
    assert waterline(box_trial(xs=(-30.0, 0.0, 30.0))).covariance[0, 0] == approx(0.005**2 / 2)


def test_one_station_is_refused():
    with pytest.raises(InputError, match="two stations"):
        waterline(box_trial(xs=(0.0,)))


def test_one_side_only_leaves_the_list_unknown():
    data = box_trial()
    for row in data["survey"]["freeboards"]:
        del row["port"]
    result = process(data)
    assert result.waterline.list_marks is None
    assert "list_not_measured" in [notice.id for notice in result.warnings]
