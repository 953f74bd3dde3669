import math

import numpy as np
import pytest
from pytest import approx
from trials import box_trial, noisy_trial, process

from inclining.model.notice import Level

EXACT = dict.fromkeys(("draught", "breadth", "density", "mass", "distance", "reference"), 0.0)
R, H = 100 / 18, 3.0


def budget(**accuracy):
    return process(
        box_trial(source="offsets", xs=(-30.0, 0.0, 30.0)) | {"accuracy": EXACT | accuracy}
    ).uncertainty


def test_density_acts_through_h_alone():
    doubt = budget(density=0.001)
    assert doubt.inclined["h"] == approx(1.96 * 0.001 * H, rel=0.02)


def test_the_volume_enters_r_and_h_together():
    # A deeper draught lowers r and h alike, so z_g moves by only z_c − (r − h) for each unit of δT/T.
    doubt = budget(draught=0.005)
    mean_draught_error = 0.005 / math.sqrt(2) * math.sqrt(1 + 16 + 1) / 6  # Simpson's rule
    apart = 1.96 * mean_draught_error / 1.5 * math.hypot(0.75, R, H)
    together = 1.96 * mean_draught_error / 1.5 * abs(0.75 - (R - H))
    assert doubt.inclined["displacement"] == approx(1.96 * 600 * mean_draught_error, rel=0.02)
    assert doubt.budget["draughts"] == approx(together * 900 / 868, rel=0.05)
    assert doubt.budget["draughts"] < apart / 3


def test_four_weights_average_their_errors():
    assert budget(mass=0.005).inclined["h"] == approx(1.96 * 0.005 / 2 * H, rel=0.02)


def test_the_budget_adds_as_squares_to_the_upper_bound():
    result = process(noisy_trial(np.random.default_rng(1)))
    doubt = result.uncertainty
    assert math.hypot(*doubt.budget.values()) == approx(doubt.lightship["z_g"])
    assert doubt.z_g_upper == approx(result.lightship.z_g + doubt.lightship["z_g"])


def test_advice_attacks_the_largest_cause():
    assert budget(mass=0.05).advice.key == "trial.advice.weights"
    assert process(box_trial(trim=-0.6), method="hull-fit").uncertainty.advice.key == "trial.advice.breadths"


@pytest.fixture(scope="module")
def thousand_trials():
    rng = np.random.default_rng(2026)
    results = []
    for n in range(1000):
        data = noisy_trial(
            rng,
            source="table",
            instruments=int(rng.integers(1, 4)),
            reading=rng.uniform(0.3, 2.0),
            wind=rng.uniform(0, 0.02),
            tan_list=rng.uniform(-0.005, 0.005),
        )
        data["accuracy"] = {"reference": 0.0}  # the table is exact; every other error is in the trial
        results.append(process(data, method="table", rules=("river", "imo")[n % 2]))
    return results


def test_sound_trials_seldom_raise_an_alarm(thousand_trials):
    assert sum(bool(result.notices_of(Level.BLUNDER)) for result in thousand_trials) < 50


def test_intervals_for_h_cover_the_truth(thousand_trials):
    covered = sum(abs(r.solution.heel.h - H) <= r.uncertainty.inclined["h"] for r in thousand_trials)
    assert 930 <= covered <= 980
