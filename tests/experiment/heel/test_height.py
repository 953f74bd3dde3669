import math

import numpy as np
import pytest
from pytest import approx
from trials import box_trial, process

from inclining.experiment.heel.height import find_heel
from inclining.experiment.heel.readings import swing_centre
from inclining.language.errors import InputError
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Experiment


def heel(data, displacement=900.0, **rules):
    rule_set = RuleSet.model_construct(name="test", **rules)
    return find_heel(Experiment.model_validate(data["experiment"]), displacement, 0.0, rule_set)


def one_shift(mass, travel, instrument, reading):
    return {
        "experiment": {
            "weights": [{"name": "W", "mass": mass, "x": 0.0, "y": 0.0, "z": 1.0}],
            "instruments": [{"name": "I", **instrument}],
            "steps": [{"readings": [0.0]}, {"moves": {"W": travel}, "readings": [reading]}],
        }
    }


def test_nicholls_exercise_18():
    # Nicholls's Seamanship and Nautical Knowledge, p. 532; the formula holds in feet as in metres.
    assert heel(one_shift(100.0, 30.0, {"kind": "inclinometer"}, 8.0), 9000.0).h == approx(2.37, abs=0.005)


def test_nicholls_exercise_19():
    data = one_shift(3.0, 40.0, {"kind": "pendulum", "length": 29.5}, 2 / 12 * 1000)
    assert heel(data, 2600.0).h == approx(8.17, abs=0.005)


def test_confidence_error_by_hand():
    data = one_shift(1.0, 1.0, {"length": 1.0}, 10.0)
    data["experiment"]["steps"] += [
        {"moves": {"W": 1.0}, "readings": [22.5]},
        {"moves": {"W": 1.0}, "readings": [30.5]},
    ]
    found = heel(data, 100.0)
    assert [shift.h for shift in found.shifts] == approx([1.0, 0.8, 1.25])
    # s = 0.22546, and t(0.98, 2) = 6.965 in any table.
    assert found.error == approx(6.965 * 0.22546 / math.sqrt(3), rel=1e-3)
    slope, intercept = np.polyfit([0, 1, 2, 3], [0, 0.01, 0.0225, 0.0305], 1)
    assert (found.line.slope, found.line.intercept) == approx((slope, intercept))
    assert heel(data, 100.0, adopt="line").h == approx(1 / (100 * slope))


def test_three_kinds_of_instrument_agree():
    data = box_trial(instruments=3)
    experiment = data["experiment"]
    experiment["instruments"][1:] = [
        {"name": "Tube", "kind": "u-tube", "length": 9.0},
        {"name": "Level", "kind": "inclinometer"},
    ]
    for step in experiment["steps"]:
        tangent = (step["readings"][0] - 300) / 4500
        step["readings"][1:] = [9000 * tangent - 40, 0.3 + math.degrees(math.atan(tangent))]
    found = heel(data)
    assert [(one.h_shifts, one.line.h) for one in found.instruments] == [approx((3.0, 3.0))] * 3


@pytest.mark.parametrize(
    ("reading", "centre"),
    [
        ((110.0, 92.0, 106.0), 100.0),  # a swing about 100 that loses 2 each time
        ((110.0, 92.0, 106.0, 96.0), 100.0),
        ((110.0, 90.0), 100.0),
        ((110.0, 110.0, 90.0, 90.0), 100.0),
        ("-", None),
    ],
)
def test_swing_centre(reading, centre):
    assert swing_centre(reading) == centre


@pytest.mark.parametrize("step", [0, 3, 8])
def test_a_missed_reading_leaves_the_other_instrument(step):
    data = box_trial()
    data["experiment"]["steps"][step]["readings"][0] = "-"
    found = heel(data)
    assert (found.h_shifts, found.line.h, len(found.counted)) == (approx(3.0), approx(3.0), 8)


def test_a_step_with_no_readings_joins_its_two_shifts():
    data = box_trial()
    data["experiment"]["steps"][1]["readings"] = ["-", "-"]
    first = heel(data).shifts[0]
    assert (first.start, first.end, first.moment, first.h) == (0, 2, 128.0, approx(3.0))


def test_a_reading_set_aside_does_not_count_and_raises_no_alarm():
    data = box_trial()
    data["experiment"]["steps"][3] |= {"readings": [999.0, data["experiment"]["steps"][1]["readings"][1]]}
    data["experiment"]["steps"][3]["set_aside_readings"] = {"Fore": "wash from a passing boat"}
    result = process(data)
    assert result.solution.h == approx(3.0)
    assert result.solution.heel.positions[3].readings[0] == 999.0
    assert not result.warnings


def test_a_shift_set_aside_frees_the_zero_after_it():
    data = box_trial()
    for step in data["experiment"]["steps"][5:]:
        step["readings"] = [value + 40 for value in step["readings"]]
    data["experiment"]["steps"][5]["set_aside"] = "the scales were knocked"
    result = process(data)
    found = result.solution.heel
    assert (found.h_shifts, found.line.h, len(found.counted)) == (approx(3.0), approx(3.0), 7)
    assert not result.warnings


def test_several_weights_in_one_move():
    data = box_trial()
    steps = data["experiment"]["steps"]
    steps[1:3] = [{"moves": {"A": 8.0, "B": 8.0}, "readings": steps[2]["readings"]}]
    assert (heel(data).shifts[0].moment, heel(data).h) == (128.0, approx(3.0))


def test_water_pumped_upwards_gives_h_of_the_first_position():
    # 20 t go 6 m across and 1.5 m up, so h falls by 30 / 900 and the ship heels by 120 / (900 h).
    tangent = 120 / (900 * (0.5 - 30 / 900))
    data = one_shift(20.0, 6.0, {"length": 1.0}, 1000 * tangent)
    data["experiment"]["steps"][1]["rises"] = {"W": 1.5}
    assert heel(data).h == approx(0.5)


def test_the_worst_shift_beyond_two_sigma_is_dropped_if_the_rules_say_so():
    data = box_trial()
    data["experiment"]["steps"][8]["readings"][0] += 15
    assert len(heel(data).counted) == 8
    found = heel(data, drop_worst_shift=True)
    assert (len(found.counted), found.h) == (7, approx(3.0))


def test_readings_that_never_change_are_refused():
    with pytest.raises(InputError, match="h cannot be found"):
        heel(one_shift(1.0, 1.0, {"length": 1.0}, 0.0))
