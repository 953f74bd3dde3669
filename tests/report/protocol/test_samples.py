"""The samples are what their own comments say."""

import pytest
from protocols import SAMPLES, case

from inclining.model.notice import Level


@pytest.mark.parametrize("name", ["project-305", "launch", "lightweight-survey"])
def test_a_sample_is_accepted_and_says_that_it_is_simulated(name):
    result = case(name)
    assert all(check.passed for check in result.checks)
    assert result.accepted
    assert not result.notices_of(Level.BLUNDER)
    assert "смоделированы" in result.trial.conditions.note
    assert "SIMULATED" in (SAMPLES / f"{name}.toml").read_text(encoding="utf-8")


def test_project_305_is_the_paper_s_case():
    result = case("project-305 as published")
    assert abs(result.waterline.surface.trim) > 0.005 * result.trial.vessel.length
    assert result.inclined.displacement / 798.4 == pytest.approx(1.118, abs=0.0005)
    assert result.accepted


def test_the_launch_s_intervals_hold_her_true_values():
    result = case("launch")
    assert abs(result.waterline.surface.trim) < 0.005
    for key, truth in {"displacement": 9.883, "x_g": -0.104, "z_g": 0.860}.items():
        assert getattr(result.inclined, key) == pytest.approx(truth, abs=result.uncertainty.inclined[key])
