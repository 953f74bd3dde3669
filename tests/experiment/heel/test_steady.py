"""Steady stretches in simulated traces whose levels are known."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from inclining.experiment.heel.steady import steady_stretches, stretch_between

LEVELS = np.array([0, 1, 2, 1, 0, -1, -2, -1, 0])


def trace(seed, shift=1.0, period=6.0, roll=0.15, noise=0.02, rate=10, hold=120, move=30):
    """A ship as a damped oscillator, driven by the shifts and by irregular waves."""
    chance = np.random.default_rng(seed)
    seconds = np.arange(0, len(LEVELS) * (hold + move) - move, 1 / rate)
    corners = (np.arange(len(LEVELS))[:, None] * (hold + move) + [0, hold]).ravel()
    omega = 2 * np.pi / period
    ship = signal.bilinear([omega**2], [1, 0.12 * omega, omega**2], rate)
    sea = signal.butter(2, [0.6 / period, min(1.6 / period, 0.45 * rate)], "bandpass", fs=rate)
    waves = signal.lfilter(*ship, signal.lfilter(*sea, chance.normal(size=len(seconds))))
    heel = signal.lfilter(*ship, np.interp(seconds, corners, np.repeat(shift * LEVELS, 2)))
    return seconds, 0.3 + heel + roll * waves / waves.std() + chance.normal(0, noise, len(seconds))


CASES = {
    "usual": {},
    "calm": {"roll": 0.0, "noise": 0.001},
    "a launch that rolls more than she heels": {"period": 2.5, "roll": 0.7, "shift": 0.5, "hold": 60},
    "a large ship": {"period": 18.0, "roll": 0.2, "shift": 0.5, "hold": 300, "move": 90},
    "a noisy phone": {"noise": 0.2, "rate": 50},
    "a slow logger": {"rate": 1},
    "quick shifts": {"hold": 45, "move": 3, "period": 4.0},
    "water pumped across": {"move": 300, "hold": 200},
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("case", CASES)
def test_each_position_is_found_once_with_its_heel(case, seed):
    found = steady_stretches(*trace(seed, **CASES[case]))
    expected = 0.3 + CASES[case].get("shift", 1.0) * LEVELS
    assert [stretch.mean for stretch in found] == approx(expected, abs=0.02)
    assert all(a.end <= b.start for a, b in pairwise(found))


@pytest.mark.parametrize("move", [6, 10, 14])
def test_short_holds_with_no_roll_at_all(move):
    seconds = np.arange(0, 4 * 28 + 3 * move, 0.5)
    corners = (np.arange(4)[:, None] * (28 + move) + [0, 28]).ravel()
    noise = np.random.default_rng(move).normal(0, 0.008, len(seconds))
    found = steady_stretches(seconds, np.interp(seconds, corners, np.repeat([0, 1.5, -1.5, 0], 2)) + noise)
    assert [stretch.mean for stretch in found] == approx([0, 1.5, -1.5, 0], abs=0.02)


def test_knocks_coarse_digits_and_a_pause_change_nothing():
    seconds, degrees = trace(4)
    degrees[::211] += 25
    kept = (seconds < 270) | (seconds > 300)  # the logger was stopped for a shift
    seconds = np.where(seconds > 300, seconds + 600, seconds)
    found = steady_stretches(seconds[kept], degrees[kept].round(1))
    assert [stretch.mean for stretch in found] == approx(0.3 + LEVELS, abs=0.02)


def test_a_part_of_a_roll_does_not_bias_the_mean():
    seconds = np.arange(0, 100, 0.1)
    stretch = stretch_between(seconds, 2 + np.sin(2 * np.pi * seconds / 8), 0, 36)
    assert stretch.mean == approx(2, abs=0.005)  # the plain mean of 4.5 rolls is 2 + 1 / (4.5 π) = 2.07
    assert stretch_between(seconds, seconds, 200, 300) is None


def test_the_uncertainty_is_that_of_a_mean_of_noise():
    seconds, chance = np.arange(1000.0), np.random.default_rng(1)
    found = [stretch_between(seconds, chance.normal(0, 0.1, 1000), 0, 1000) for _ in range(100)]
    assert np.mean([one.uncertainty for one in found]) == approx(
        np.std([one.mean for one in found]), rel=0.25
    )


def test_traces_with_one_level_or_none():
    seconds = np.arange(0, 300, 0.5)
    assert [stretch.mean for stretch in steady_stretches(seconds, np.full(600, 1.5))] == approx([1.5])
    assert steady_stretches(seconds, seconds / 60) == ()
    assert steady_stretches(seconds[:3], seconds[:3]) == ()
