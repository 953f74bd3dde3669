"""Each blunder is put into trials with ordinary noise, and must be named in its place."""

import numpy as np
import pytest
from trials import noisy_trial, process

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Level

STEPS = ("experiment", "steps")


@pytest.fixture(params=[1, 2, 3])
def data(request):
    return noisy_trial(np.random.default_rng(request.param), reading=0.7)


def found(data, **options):
    """Return the suspected blunders as {id: place}, having checked that each can be put into words."""
    notices = process(data, **options).notices_of(Level.BLUNDER)
    assert all(Wording(lang).located(notice, {}) for notice in notices for lang in LANGUAGES)
    return {notice.id: notice.place for notice in notices}


def bend(data, change, instruments=(0, 1)):
    """Replace each deflection d, in step n, by change(n, d)."""
    for n, step in enumerate(data["experiment"]["steps"]):
        for j in instruments:
            step["readings"][j] = 300 + change(n, step["readings"][j] - 300)
    return data


def test_a_sound_trial_gets_no_warning(data):
    assert not process(data).warnings


@pytest.mark.parametrize("step", range(9))
@pytest.mark.parametrize("error", [10, -27, 100])
def test_one_misread_reading_is_named_itself(data, step, error):
    data["experiment"]["steps"][step]["readings"][1] += error
    result = process(data)
    assert [notice.place for notice in result.warnings] == [(*STEPS, step, "readings", 1)]


def test_a_misreading_is_named_with_one_instrument_too():
    data = noisy_trial(np.random.default_rng(4), instruments=1)
    true = data["experiment"]["steps"][3]["readings"][0]
    data["experiment"]["steps"][3]["readings"][0] += 36
    (notice,) = process(data).warnings
    assert (notice.id, notice.place) == ("misread_reading", (*STEPS, 3, "readings", 0))
    assert notice.values["expected"] == pytest.approx(true, abs=3)


def test_readings_written_in_each_others_column(data):
    data["experiment"]["steps"][2]["readings"].reverse()
    places = {notice.place for notice in process(data).warnings}
    assert places == {(*STEPS, 2, "readings", 0), (*STEPS, 2, "readings", 1)}


def test_a_gust_spoils_one_position(data):
    assert found(bend(data, lambda n, d: d + 20 * (n == 3))) == {"position_off_line": (*STEPS, 3)}


@pytest.mark.parametrize("instrument", [0, 1])
def test_a_scale_that_runs_the_other_way_is_refused(data, instrument):
    with pytest.raises(InputError) as caught:
        process(bend(data, lambda n, d: -d, [instrument]))
    assert [(fault.id, fault.place[-1]) for fault in caught.value.faults] == [
        ("instrument_reversed", instrument)
    ]


def test_all_scales_run_the_other_way(data):
    result = process(bend(data, lambda n, d: -d))
    assert {"heel_against_moves", "h_not_positive"} <= {notice.id for notice in result.warnings}
    assert not result.accepted


def test_two_instruments_that_disagree(data):
    data["experiment"]["instruments"][1]["length"] = 4.2
    assert list(found(data)) == ["instruments_disagree"]


def test_of_three_instruments_the_wrong_length_is_named():
    data = noisy_trial(np.random.default_rng(5), instruments=3)
    data["experiment"]["instruments"][2]["length"] = 5.3
    (notice,) = process(data).warnings
    assert (notice.id, notice.place) == (
        "instrument_length_wrong",
        ("experiment", "instruments", 2, "length"),
    )
    assert notice.values["likely"] == pytest.approx(3.5, abs=0.05)


@pytest.mark.parametrize("stuck", [[2], [6, 7, 8], range(1, 9)])
def test_an_instrument_that_sticks(data, stuck):
    steps = data["experiment"]["steps"]
    for n in stuck:
        steps[n]["readings"][0] = steps[n - 1]["readings"][0]
    assert found(data)["instrument_sticks"] == (*STEPS, stuck[0], "readings", 0)


def test_an_instrument_with_friction(data):
    direction = [0, 1, 1, -1, -1, -1, -1, 1, 1]
    assert found(bend(data, lambda n, d: d - 8 * direction[n], [0]))["readings_lag"] == (
        "experiment",
        "instruments",
        0,
    )


def test_a_scale_that_was_knocked(data):
    assert found(bend(data, lambda n, d: d + 25 * (n >= 4), [1])) == {
        "zero_slipped": (*STEPS, 4, "readings", 1)
    }


@pytest.mark.parametrize("step", range(1, 9))
def test_a_move_with_the_wrong_sign(data, step):
    moves = data["experiment"]["steps"][step]["moves"]
    (name,) = moves
    moves[name] *= -1
    assert found(data) == {"move_sign_wrong": (*STEPS, step, "moves", name)}


def test_a_short_first_move_is_not_blamed_on_the_wind_alone(data):
    data["experiment"]["steps"][1]["moves"]["A"] *= 0.85
    (notice,) = process(data).warnings
    assert (notice.id, notice.values["move"]) == ("end_off_line", 2)


def test_a_move_of_the_wrong_weight():
    data = noisy_trial(np.random.default_rng(6), mass={"A": 6.0, "B": 10.0, "C": 6.0, "D": 10.0})
    data["experiment"]["steps"][3]["moves"] = {"B": -8.0}
    assert found(data) == {"move_weight_wrong": (*STEPS, 3, "moves", "B")}


def test_a_weight_with_the_wrong_mass(data):
    data["experiment"]["weights"][2]["mass"] = 6.0
    assert found(data) == {"weight_acts_otherwise": ("experiment", "weights", 2, "mass")}


def test_drift_in_the_zero(data):
    assert list(found(bend(data, lambda n, d: d + 2.5 * n))) == ["zero_drifts"]


@pytest.mark.parametrize(
    "shape",
    [lambda d: d - max(d - 100, 0) / 3, lambda d: d - 20 * (d / 200) ** 3],
    ids=["aground", "moorings"],
)
def test_a_bent_plot(data, shape):
    assert {"plot_bent", "position_off_line"} & set(found(bend(data, lambda n, d: shape(d))))


def test_liquid_running_across_steps_the_plot(data):
    assert found(bend(data, lambda n, d: d - 25 * (n >= 6))) == {"plot_stepped": (*STEPS, 6, "moves")}


def test_wild_readings(data):
    rng = np.random.default_rng(7)
    assert found(bend(data, lambda n, d: d + rng.normal(0, 25)))


def test_shallow_water(data):
    data["conditions"]["water_depth"] = 1.7
    assert list(found(data)) == ["may_touch_bottom"]


@pytest.mark.parametrize("row", range(5))
def test_one_misread_freeboard(data, row):
    data["survey"]["freeboards"][row]["port"] += 0.1
    places = list(found(data).values())
    assert places
    assert all(place[:3] == ("survey", "freeboards", row) for place in places)


@pytest.mark.parametrize("row", range(5))
def test_a_wrong_deck_height(data, row):
    data["survey"]["freeboards"][row]["deck_height"] += 0.15
    assert found(data) == {"freeboard_off_line": ("survey", "freeboards", row)}


def test_a_keel_thickness_left_out(data):
    data["survey"]["draughts"] = [{"x": x, "port": 1.56, "starboard": 1.56} for x in (-28.0, 0.0, 28.0)]
    assert found(data) == {"marks_and_freeboards_differ": ("survey", "draughts")}
    data["vessel"]["keel_thickness"] = 0.06
    assert not found(data)


def test_with_four_stations_the_fault_is_seen_but_not_placed(data):
    del data["survey"]["freeboards"][1]
    data["survey"]["freeboards"][1]["deck_height"] += 0.15
    assert list(found(data)) == ["freeboards_not_in_line"]


@pytest.mark.parametrize(
    ("error", "expected"), [(0.1, "sag_or_misread_freeboard"), (0.3, "freeboards_give_incredible_sag")]
)
def test_with_three_stations_a_misreading_shows_as_sag(data, error, expected):
    del data["survey"]["freeboards"][1::2]
    data["survey"]["freeboards"][1]["deck_height"] += error
    assert expected in [notice.id for notice in process(data).warnings]


def test_readings_in_centimetres_put_g_below_the_keel(data):
    result = process(bend(data, lambda n, d: d / 10))
    assert "g_below_keel" in [notice.id for notice in result.warnings]
    assert not result.accepted


def test_a_wrong_radius_puts_g_far_above_the_deck(data):
    for point in data["hydrostatics"]["points"]:
        point["r"] *= 2
    assert "g_far_above_deck" in found(data)


def test_millimetres_read_as_degrees(data):
    for instrument in data["experiment"]["instruments"]:
        instrument |= {"kind": "inclinometer", "length": None}
    assert "heel_incredible" in found(bend(data, lambda n, d: d / 5))


@pytest.mark.parametrize("step", [0, 4])
def test_a_slipped_decimal_mark_is_a_misreading_and_not_a_wrong_instrument(data, step):
    data["experiment"]["steps"][step]["readings"][0] *= 10
    blunders = found(data)
    assert blunders["misread_reading"] == (*STEPS, step, "readings", 0)
    assert "heel_incredible" not in blunders


def test_a_free_surface_moment_in_kilogram_metres(data):
    tank = {"name": "Day tank", "mass": 0.8, "x": 0.0, "y": 0.0, "z": 2.0, "free_surface_moment": 400.0}
    data["loads"] = {"tanks": [tank]}
    assert [(n.id, n.place) for n in process(data).warnings] == [
        ("large_free_surface", ("loads", "tanks", 0))
    ]


@pytest.mark.parametrize("table", ["surplus", "missing"])
def test_a_load_in_kilograms_under_rules_that_do_not_limit_loads(data, table):
    data["loads"] = {table: [{"name": "Pump", "mass": 80.0, "x": 0.0, "y": 0.0, "z": 3.0}]}
    (notice,) = process(data, rules="imo").warnings
    assert (notice.id, notice.place) == ("heavy_load", ("loads", table, 0, "mass"))


def test_the_new_y_written_as_the_travel(data):
    for step in data["experiment"]["steps"]:
        step["moves"] = {name: travel / 2 for name, travel in step["moves"].items()}
    assert [notice.id for notice in process(data).warnings] == ["weights_stop_at_centreline"]


def test_heights_measured_from_the_deck(data):
    for weight in data["experiment"]["weights"]:
        weight["z"] = 0.4
    assert [notice.id for notice in process(data).warnings] == ["weight_below_waterline"]


def test_forgotten_steps_do_not_pass_quietly_for_a_lightweight_survey(data):
    del data["experiment"]["steps"]
    assert [notice.id for notice in process(data).warnings] == ["instruments_without_steps"]


def test_a_lightship_of_no_mass_is_refused(data):
    data["loads"] = {"surplus": [{"name": "Staging", "mass": 3460.0, "x": 0.0, "y": 0.0, "z": 3.0}]}
    with pytest.raises(InputError, match="«Staging», 3460 t"):
        process(data)


@pytest.mark.parametrize("side", ["port", "starboard"])
@pytest.mark.parametrize("error", [-0.2, -0.08, 0.08, 0.2])
@pytest.mark.parametrize("station", range(5))
def test_a_wrong_freeboard_is_never_laid_at_the_other_sides_door(data, station, side, error):
    data["survey"]["freeboards"][station][side] += error
    places = [place for place in found(data).values() if place[:2] == ("survey", "freeboards")]
    assert places
    assert set(places) <= {("survey", "freeboards", station, side), ("survey", "freeboards", station)}
