"""An x as a frame or with a word for its end, and the other short notations."""

import datetime

import pytest
from pytest import approx
from trial_files import changed, faults, write_trial
from trials import box_trial

from inclining.model.record import Record
from inclining.model.trial import RollSeries
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.readers.tables.columns import parts_of
from inclining.readers.values.fields import read_value
from inclining.readers.values.schema import Spelling, fields_of
from inclining.report.blank.file import new_trial

# Frame 0 is at the bow, frame 20 at x = 20, and frame 70 at x = −10.
FRAMES = [{"number": 0, "x": 30.0, "spacing": -0.5}, {"number": 20, "spacing": -0.6}]


def with_load(folder, x, **more):
    load = {"name": "Tools", "mass": 1.0, "x": x, "y": 0.0, "z": 3.0}
    return write_trial(
        folder, changed(box_trial(), {"vessel.frames": FRAMES, "loads.surplus": [load]} | more)
    )


@pytest.mark.parametrize(
    ("written", "x"),
    [
        ("10 шп.", 25),
        ("шп. 70", -10),
        ("fr -1", 30.5),
        ("Frame 20.5", 19.7),
        ("fr 70 + 0.2", -9.8),
        ("70 шп. − 200 мм", -10.2),
        ("70 шп. 0,2 в корму", -10.2),
        ("12 m aft", -12),
        ("12 F", 12),
        ("3,5 м в корму от миделя", -3.5),
    ],
)
def test_an_x_as_written(tmp_path, written, x):
    trial = read_trial(with_load(tmp_path, written))
    assert trial.loads.surplus[0].x == approx(x)
    assert trial.origin.as_written("loads", "surplus", 0, "x") in (written, written.replace(",", "."))


@pytest.mark.parametrize(("written", "x"), [("fr 70", -10), ("12 aft", -12), ("fr 70 + 0.2 fwd", -9.8)])
def test_in_a_file_whose_x_runs_aft(tmp_path, written, x):
    frames = [{"number": 0, "x": -30.0, "spacing": 0.5}, {"number": 20, "spacing": 0.6}]
    path = with_load(tmp_path, written, **{"vessel.x_positive": "aft", "vessel.frames": frames})
    assert read_trial(path).loads.surplus[0].x == approx(x)


@pytest.mark.parametrize(
    ("written", "more", "fault"),
    [
        ("fr 3", {"vessel.frames": []}, "frames.absent"),
        ("fr 3", {"vessel.frames": FRAMES[1:]}, "frames.no_start"),
        ("fr 3", {"vessel.frames": [FRAMES[0], {**FRAMES[1], "x": 19.0}]}, "frames.gap"),
        ("fr 3", {"vessel.frames": [FRAMES[0], FRAMES[0]]}, "frames.disorder"),
        ("35 шп. + 200", {}, "frames.far"),
        ("шп. 10-14", {}, "frames.far"),
        ("12 aft", {"vessel.midships": 0.5}, "end_off_midships"),
    ],
)
def test_what_is_refused(tmp_path, written, more, fault):
    assert [name for name, _ in faults(with_load(tmp_path, written, **more))] == [fault]


def test_every_x_of_the_format_may_be_a_frame():
    for _, model in parts_of(Record):
        for name, shape in fields_of(model).items():
            if name in ("x", "to_x", "x_from", "x_to", "x_g", "x_c"):
                assert shape.spelling is Spelling.ALONG


def test_frames_go_through_a_workbook_and_a_column(tmp_path):
    (tmp_path / "m.csv").write_text("Name;Mass;Шпангоут;y;z\nAnchor;0,5;10;0;3", encoding="utf-8")
    new_trial(
        tmp_path / "t.xlsx", "ru", read_trial(with_load(tmp_path, "70 шп.", **{"loads.missing": "m.csv"}))
    )
    loads = read_trial(tmp_path / "t.xlsx").loads
    assert (loads.surplus[0].x, loads.missing[0].x) == (-10, 25)


@pytest.mark.parametrize(
    ("written", "seconds"),
    [("0:57", 57), ("1:02,5", 62.5), (datetime.time(0, 57), 57), (datetime.time(0, 1, 12), 72)],
)
def test_a_stopwatchs_reading(written, seconds):
    assert read_value(written, fields_of(RollSeries)["seconds"], ()) == seconds


def test_grams(tmp_path):
    trial = read_trial(with_load(tmp_path, 0.0, **{"loads.surplus.0.mass": "2500 grams"}))
    assert trial.loads.surplus[0].mass == 0.0025


def test_a_first_step_that_has_a_moment(tmp_path):
    """D·h = 900 × 3 t·m, and the weights stand to port at the first reading."""
    steps = [{"total_moment": m, "readings": [300 + 4500 * m / 2700]} for m in (-64.0, 0.0, 64.0, 0.0, -64.0)]
    trial = read_trial(write_trial(tmp_path, changed(box_trial(instruments=1), {"experiment.steps": steps})))
    assert trial.experiment.moments == (0, 64, 64, -64, -64)
    result = process_trial(trial)
    assert result.inclined.displacement * result.solution.heel.h == approx(900 * 3, rel=1e-4)
