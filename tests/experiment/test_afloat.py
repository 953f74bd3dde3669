"""The lightship afloat, timed rolls, and measurements that are made more than once."""

import math

import pytest
from pytest import approx
from trial_files import changed, write_trial
from trials import box_trial, freeboards, process

from inclining import process_trial, read_trial, result_json


def warned(result):
    return [notice.id for notice in result.warnings]


@pytest.mark.parametrize(("source", "method"), [("offsets", "auto"), ("table", "auto"), ("points", None)])
def test_the_lightship_floats_as_a_box_must(source, method):
    stores = {"name": "Stores", "mass": 4.0, "x": 27.0, "y": 0.0, "z": 3.0}
    data = changed(box_trial(source=source), {"loads.surplus": [stores]})
    result = process(data, "table" if source == "table" else method)
    draught, z_g, light = 864 / 600, result.lightship.z_g, result.light_afloat
    h_long = draught / 2 + 60**2 / (12 * draught) - z_g
    assert light.surface.draught == approx(draught, abs=0.001)
    assert light.surface.trim == approx(-4 * 27 / 864 * 60 / h_long, abs=0.002)
    assert light.h == approx(draught / 2 + 100 / (12 * draught) - z_g, abs=0.002)


def test_a_table_that_ends_above_the_lightship_gives_no_draughts_and_says_so():
    ballast = {"name": "Ballast", "mass": 400.0, "x": 0.0, "y": 0.0, "z": 2.5}
    result = process(changed(box_trial(source="table"), {"loads.tanks": [ballast]}), "table")
    assert (result.light_afloat, [lack.id for lack in result.missing_data]) == (None, ["lacks.hydrostatics"])


def rolled(*series):
    return process(box_trial() | {"roll": {"series": [{"rolls": n, "seconds": s} for n, s in series]}})


def test_the_period_is_all_the_time_over_all_the_rolls():
    result = rolled((5, 23.5), (10, 45.5))
    assert (result.rolling.period, result.rolling.coefficient) == approx((4.6, 4.6 * math.sqrt(3) / 10))
    assert not result.warnings


def test_miscounted_rolls_are_doubted():
    assert warned(rolled((10, 23.0))) == ["roll_period"]
    (notice,) = rolled((5, 23.0), (4, 23.2), (5, 22.9)).warnings
    assert (notice.id, notice.place) == ("roll_differs", ("roll", "series", 1))


@pytest.mark.parametrize(
    ("after", "differs"),
    [
        ({"draught": 1.504}, False),
        ({"draught": 1.515}, True),
        ({"trim": 0.08}, True),
        ({"tan_list": 0.008}, True),
        ({"xs": (-20.0, 20.0)}, False),
        ({"xs": (5.0,), "draught": 1.54}, True),
    ],
)
def test_freeboards_after_the_shifts_are_compared_and_not_used(after, differs):
    result = process(changed(box_trial(), {"survey.freeboards_after": freeboards(**after)}))
    assert (result.inclined.displacement, warned(result)) == (approx(900), ["waterline_moved"] * differs)


def test_scattered_density_samples_widen_the_interval(tmp_path):
    def record(density):
        data = changed(box_trial(source="offsets"), {"conditions.water_density": density})
        return result_json(process_trial(read_trial(write_trial(tmp_path, data))))

    one, two = record(1.004), record([1.0, 1.008])
    assert two["water_density_spread"] == approx(0.008)
    squares = [each["uncertainty"]["inclined"]["displacement"] ** 2 for each in (one, two)]
    assert squares[1] - squares[0] == approx((1.96 * 900) ** 2 * (0.004**2 - 0.001**2), rel=0.001)
