"""A trial followed shift by shift."""

import numpy as np
import pytest
from pytest import approx
from trials import MOVES, box_trial, noisy_trial, process, steps

from inclining.experiment.progress import follow
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.trial import Experiment, Trial
from inclining.process import find_setting, work_trial
from inclining.readers.rules import read_rules


def so_far(data, count=None, displacement=900.0, rules="river"):
    experiment = data["experiment"] | {"steps": data["experiment"]["steps"][:count]}
    progress = follow(Experiment.model_validate(experiment), read_rules(rules), displacement)
    notices = [
        *progress.missing_data,
        *(notice for flag in progress.flags for notice in (flag.notice, flag.advice)),
    ]
    assert all(Wording(lang).say(notice) for lang in LANGUAGES for notice in notices)
    return progress


def test_a_sound_trial_has_enough_only_at_its_end():
    seen = [so_far(box_trial(), count) for count in range(10)]
    assert [progress.enough for progress in seen] == [False] * 9 + [True]
    assert [progress.h for progress in seen] == [None, None, *[approx(3)] * 8]
    assert not any(progress.flags for progress in seen)
    assert [lack.id for lack in seen[5].missing_data] == ["lacks.shifts", "lacks.heel_port"]


def test_without_a_displacement_there_is_the_plot_but_no_h():
    progress = so_far(box_trial(), displacement=None, rules="maritime")
    assert (progress.h, progress.stiffness, progress.enough) == (None, approx(2700), True)


def test_steps_not_yet_read_are_passed_over():
    data = box_trial()
    for step in data["experiment"]["steps"][3:]:
        step["readings"] = ["-", "-"]
    progress = so_far(data)
    assert (len(progress.positions), len(progress.shifts), progress.flags) == (9, 2, ())


@pytest.mark.parametrize(
    ("step", "errors", "kind"),
    [
        (2, (20, 0), "instruments"),
        (3, (18, 16), "off_line"),
        (6, (18, 16), "off_line"),
        (4, (18, 16), "zero"),
    ],
)
def test_a_bad_shift_is_flagged_as_soon_as_it_is_read(step, errors, kind):
    data = noisy_trial(np.random.default_rng(5), reading=0.5)
    row = data["experiment"]["steps"][step]
    row["readings"] = [value + error for value, error in zip(row["readings"], errors, strict=True)]
    assert [(flag.step, flag.kind, flag.repeat) for flag in so_far(data, step + 1).flags] == [
        (step, kind, True)
    ]


def test_a_ship_that_does_not_heel_is_flagged_at_the_first_shift():
    data = box_trial()
    data["experiment"]["steps"][1]["readings"] = [300.0, 300.0]
    assert [flag.notice.id for flag in so_far(data, 2).flags] == ["shift_gave_no_heel"]


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
def test_a_shift_set_aside_and_repeated_leaves_no_trace(rules):
    data = box_trial()
    moves = [*MOVES[:3], {"B": -8.0}, *MOVES[2:]]
    rows = data["experiment"]["steps"] = steps(2700, dict.fromkeys("ABCD", 8.0), (4.5, 4.0), moves)
    rows[2] |= {"readings": [560.0, 430.0], "set_aside": "gust"}
    rows[3] |= {"set_aside": "taken back"}
    progress = so_far(data, rules=rules)
    assert (progress.flags, progress.enough, progress.h) == ((), True, approx(3))
    assert process(data, rules=rules).verdict == "accepted"


def test_few_sound_trials_are_flagged_on_the_way():
    rng = np.random.default_rng(2)
    trials = [noisy_trial(rng, instruments=1 + n % 3, wind=0.01) for n in range(30)]
    assert sum(any(so_far(data, count).flags for count in range(2, 10)) for data in trials) <= 3


def test_a_setting_serves_later_readings():
    first, later = (Trial.model_validate(box_trial(h, source="offsets")) for h in (3.0, 2.5))
    setting = find_setting(first)
    assert setting.displacement(later) == approx(900)
    assert work_trial(later, setting, read_rules("river")).solution.heel.h == approx(2.5)


@pytest.mark.parametrize("errors", [(20, 0), (18, 16)])
@pytest.mark.parametrize("step", range(4))
def test_an_early_disturbance_is_never_laid_at_another_steps_door(step, errors):
    data = noisy_trial(np.random.default_rng(5), reading=0.5)
    row = data["experiment"]["steps"][step]
    row["readings"] = [value + error for value, error in zip(row["readings"], errors, strict=True)]
    for count in range(step + 1, 10):
        flags = [flag for flag in so_far(data, count).flags if flag.notice.place[1:2] == ("steps",)]
        assert all(step in (flag.suspects or (flag.step,)) for flag in flags), count
    assert [(flag.step, flag.suspects, flag.repeat) for flag in flags] == [(step, (), True)]


def test_after_a_lasting_offset_each_run_has_its_own_line():
    data = box_trial()
    rows = data["experiment"]["steps"]
    for row in rows[4:]:
        row["readings"] = [row["readings"][0] + 45, row["readings"][1] + 40]  # tan θ = 0.01
    rows[4]["set_aside"] = "a mooring came taut"
    zeros = [tangent - moment / 2700 for ends in so_far(data).lines for moment, tangent in ends]
    assert zeros == approx([0, 0, 0.01, 0.01], abs=1e-6)
