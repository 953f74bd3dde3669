"""A small seeded sample of the accuracy benchmarks, which guards the errors and the intervals alike.

So few hulls scatter, so three in four must be within 1.3 times the 90th percentile of docs/method.
"""

import accuracy
import numpy as np
import pytest
import righting
import taped
from analytic_hulls import FAMILIES

from inclining.process import process_trial

PLAIN = [name for name in FAMILIES if name not in accuracy.BOTTOMS]


def check(errors, widths, most, widest):
    """Both are by trial and quantity, in per cent."""
    assert (np.quantile(errors, 0.75, axis=0) <= 1.3 * np.array(most)).all()
    assert np.mean(errors <= widths) >= 0.87
    assert (np.median(widths, axis=0) <= widest).all()


@pytest.fixture(scope="module")
def cases():
    return list(accuracy.cases(PLAIN, 1, seed=21))[1::3]


@pytest.mark.parametrize(
    ("setup", "most", "widest"),
    [
        ("handbook", (0.58, 0.15, 3.13), (0.8, 0.2, 3.0)),
        ("breadths", (0.42, 0.06, 0.89), (0.6, 0.15, 1.1)),
        ("offsets", (2.05, 0.38, 1.34), (4.5, 1.3, 3.0)),
    ],
)
def test_the_lightship(cases, setup, most, widest):
    rows = []
    for case in cases:
        result = process_trial(accuracy.trial_of(case, accuracy.SETUPS[setup][1:]))
        errors = [abs(getattr(result.inclined, name) - true) for name, true in case.truth.items()]
        rows.append(
            100 * np.array([errors, [result.uncertainty.inclined[n] for n in case.truth]]) / case.sizes
        )
    check(*np.swapaxes(rows, 0, 1), most, widest)


def test_the_lightship_of_a_taped_hull():
    rows = [taped.errors(case, trial)[0] for case, trial, _ in taped.trials(PLAIN, 1, seed=21)]
    check(*np.abs(rows).swapaxes(0, 1), (2.0, 0.4, 1.1), (2.8, 0.6, 1.8))


def test_the_righting_levers_and_what_taped_points_add():
    bands = []
    for side in (False, True):
        trials = righting.trials(PLAIN[::3], 1, seed=21, side=side)
        errors, widths = np.abs(np.concatenate([righting.misses(*each[1:]) for each in trials])).swapaxes(
            0, 1
        )
        worst = np.arange(len(errors)), errors.argmax(axis=1)
        assert np.median(errors[worst]) < 0.8
        assert np.mean(errors[:, 1:] <= widths[:, 1:]) >= 0.87
        bands.append(np.median(widths[:, -1]))
    assert bands[1] < 0.9 * bands[0] < 1.8
