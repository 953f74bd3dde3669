"""What a record's notations mean, where they contradict each other, and what is said of them."""

import math
import tomllib

import numpy as np
import pytest
from trial_files import ABSENT, changed, refusal, write_trial
from trials import box_trial

from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.readers.trial_file import draft_trial, read_written
from inclining.report.blank.file import new_trial

FT, LT = 0.3048, 1.0160469088
STEPS = "experiment.steps"


def small(**changes):
    """1000 t with h = 2 m: 30 t·m gives tan θ = 0.015, or 60 mm in 4 m."""
    data = {
        "vessel": {"name": "Barge (simulated)"},
        "hydrostatics": {"at_waterline": {"displacement": 1000}},
        "experiment": {
            "weights": [{"name": "A", "mass": 5, "y": -3}, {"name": "B", "mass": 5, "y": 3}],
            "instruments": [{"name": "Fore", "length": 4}],
            "steps": [
                {"readings": [0]},
                {"moves": {"A": 6}, "readings": [60]},
                {"moves": {"A": -6}, "readings": [0]},
                {"moves": {"B": -6}, "readings": [-60]},
            ],
        },
    }
    return changed(data, {key.replace("__", "."): value for key, value in changes.items()})


def with_readings(*columns, **changes):
    data = small(**changes)
    for step, row in zip(data["experiment"]["steps"], zip(*columns, strict=True), strict=True):
        step["readings"] = list(row)
    return data


def said(trial):
    for lang in LANGUAGES:
        assert all(str(Wording(lang).say(notice)) for notice in trial.origin.notices)
    return [notice.id for notice in trial.origin.notices]


TUBE = {"experiment__instruments__0__kind": "u-tube"}
CHANGES = {"experiment__readings_are": "changes"}
TWO = {"experiment__instruments": [{"name": "Fore", "length": 4}, {"name": "Aft", "length": 2}]}


@pytest.mark.parametrize(
    ("data", "notices"),
    [
        (with_readings([[500, 500], [470, 530], [500, 500], [530, 470]], **TUBE), ["pair_as_legs"]),
        (with_readings([[500, 500], [530, 470], [500, 500], [470, 530]], **TUBE), ["pair_as_legs"]),
        (with_readings([[-9, 9], [50, 70], [4, -4], [-75, -45]], **TUBE), []),
        (with_readings(["ЛБ 500; ПрБ 500", "530 S; 470 P", "P 500; S 500", "P 530; S 470"], **TUBE), []),
        (with_readings([0, {"ЛБ": [460, 480], "ПрБ": [540, 520]}, 0, {"P": 530, "S": [465, 475]}], **TUBE),
         []),
        (with_readings([0, "0.8594°", 0, "0°51′34″ P"], experiment__instruments__0__length=ABSENT), []),
        (with_readings([0, "2 3/8", 0, "-2 3/8"], units__reading="in",
                       experiment__instruments__0__length=4.0217), []),
        (with_readings(["-", 60, "-", -60], [0, 30, -30, -30], **TWO, **CHANGES), ["change_bridged"]),
        (with_readings([0, 60, 0, 60]), ["sides_from_moments"]),
        (with_readings([0, 60, 60, 60], experiment__instruments__0__rises_to="port", **CHANGES),
         ["sides_from_moments"]),
        (with_readings([60, 120, 60, 0]), []),
        (with_readings([0, "0.0149989 rad", 0, "0.0149989 рад ЛБ"]), []),
        (small(experiment__steps__2__readings=[]), ["nothing_read"]),
        (small(experiment__weights__0__y=ABSENT, experiment__steps__0__positions={"a": -3},
               experiment__steps__1={"positions": {"А": "3 ПрБ"}, "readings": [60]}), []),
    ],
)  # fmt: skip
def test_other_ways_to_write_the_same_trial(tmp_path, data, notices):
    trial = read_trial(write_trial(tmp_path, data))
    assert said(trial) == notices
    assert process_trial(trial, rules="imo").solution.h == pytest.approx(2.0, rel=2e-4)


@pytest.mark.parametrize(
    ("changes", "cause", "where", "words"),
    [
        ({f"{STEPS}.1.moment": 33}, "moves_against_moment", "steps[2].moment", "30 t·m, but 33"),
        ({f"{STEPS}.3.total_moment": 30}, "moves_against_moment", "steps[4].total_moment", "−30 t·m, but 30"),
        ({f"{STEPS}.1": {"moment": 30, "total_moment": 20, "readings": [60]}},
         "moment_against_total", "steps[2]", "20"),
        ({f"{STEPS}.1.positions": {"A": 4}}, "move_against_position", "positions.A", "to 4 m"),
        ({f"{STEPS}.0.positions": {"A": 3}}, "two_first_positions", "positions.A", "−3 m"),
        ({"experiment.weights.0.y": ABSENT, f"{STEPS}.1": {"positions": {"A": 3}, "readings": [60]}},
         "no_first_position", "positions.A", "«A»"),
        ({f"{STEPS}.1": {"moment": 30, "readings": [60]},
          f"{STEPS}.2": {"positions": {"A": -3}, "readings": [0]}},
         "positions_after_moment", "steps[3].positions", "B"),
        ({f"{STEPS}.1": {"positions": {"Z": 3}, "readings": [60]}}, "unknown_weight", "positions.Z", "«Z»"),
        ({f"{STEPS}.2.readings": [2], f"{STEPS}.3.readings": [60]}, "side_unknown", "steps[3]", "«Fore»"),
        ({"units.mass": "ton"}, "ambiguous_ton", "units.mass", "LT"),
        ({"units.length": "yd"}, "unknown_choice", "units.length", "ft"),
        ({f"{STEPS}.1.readings": ["-60 S"]}, "sign_against_side", "readings[1]", "«-60 S»"),
        ({f"{STEPS}.1.readings": [{"port": 1, "starboard": 61}]}, "legs_of_no_tube", "readings[1]", "«Fore»"),
        ({f"{STEPS}.1.readings": [{"port": 1}]}, "not_two_legs", "readings[1]", "starboard"),
        ({f"{STEPS}.1.readings": ["160°"]}, "no_such_heel", "readings[1]", "160"),
        ({f"{STEPS}.1.readings": ["2 1/2"]}, "not_a_number", "readings[1]", "2 1/2"),
        ({"experiment.readings_are": "changes", f"{STEPS}.2.readings": ["-"]},
         "change_unknown", "steps[3]", ""),
        ({"experiment.readings_are": "changes", f"{STEPS}.1.readings": [[50, 70]]},
         "change_as_swing", "steps[2]", ""),
        ({f"{STEPS}.0.readings": [250], f"{STEPS}.1.readings": ["60 S"], f"{STEPS}.3.readings": ["60 P"]},
         "sides_from_no_zero", "steps[1]", "250"),
    ],
)  # fmt: skip
def test_a_contradiction_gets_one_message_that_names_it(tmp_path, changes, cause, where, words):
    error = refusal(write_trial(tmp_path, changed(small(), changes)))
    assert [fault.id for fault in error.faults] == [cause]
    assert where in str(error)
    assert words in str(error)


@pytest.mark.parametrize(
    ("units", "written", "density"),
    [
        ({"length": "mm", "mass": "kg"}, 998, 0.998),
        ({"length": "in", "mass": "lb"}, 62.4, 62.4 * LT / 2240 / FT**3),
        ({"length": "ft", "mass": "LT"}, 64, 64 * LT / 2240 / FT**3),
        ({"length": "ft", "mass": "LT"}, [35, 35], LT / 35 / FT**3),
        ({}, "35.9 ft³/LT", LT / 35.9 / FT**3),
    ],
)
def test_water_in_the_usual_units_survives_a_workbook(tmp_path, units, written, density):
    data = small(units=units, conditions={"water_density": written}, experiment__instruments__0__length="4 m")
    source = write_trial(tmp_path, data)
    assert ("density_unit" in said(read_trial(source))) == bool(units)
    new_trial(tmp_path / "copy.xlsx", source=read_trial(source))
    for path in (source, tmp_path / "copy.xlsx"):
        assert read_trial(path).conditions.water_density == pytest.approx(density)


def test_a_message_quotes_the_figure_and_the_row_that_the_file_has(tmp_path):
    data = small(units={"length": "ft", "reading": "in"}, experiment__instruments__0__length=4000)
    message = str(refusal(write_trial(tmp_path, data)))
    assert "«4000 ft»" in message
    assert "write 1.2192" not in message  # it would be read as feet

    data = small(**CHANGES, experiment__steps__2__moves={"Z": 1})
    del data["experiment"]["steps"][0]
    assert "steps[2].moves.Z" in str(refusal(write_trial(tmp_path, data)))


@pytest.mark.parametrize(
    "changes",
    [
        {"units.length": "ft"},
        {"vessel.x_positive": "aft"},
        {"experiment.readings_are": "changes"},
        {"experiment.instruments.0.rises_to": "port"},
        {f"{STEPS}.1.total_moment": 30.0},
        {f"{STEPS}.1.moment": 40.0},
        {f"{STEPS}.1.positions": {"A": 3.0}},
        {f"{STEPS}.1.readings": [{"port": 1.0, "starboard": 2.0}]},
        {"conditions.water_density": [1.0, 1.0]},
    ],
)
def test_a_notation_cannot_reach_the_calculation_unread(changes):
    Trial.model_validate(small())
    with pytest.raises(ValueError, match="validation error"):
        Trial.model_validate(changed(small(), changes))


def test_units_reach_tables_in_other_files_and_say_so(tmp_path):
    (tmp_path / "points.csv").write_text(
        "T;D;V;Xc;Zc, m;r;TPC\n0;0;0;;;inf;\n3;540;19375;2;0,457;30;15\n6;1080;38750;2;0,914;15;15\n",
        encoding="utf-8",
    )
    data = {
        "units": {"length": "feet", "mass": "long tons"},
        "vessel": {"name": "Box", "length": 197, "breadth": 32.8, "x_positive": "aft"},
        "hydrostatics": {"points": {"file": "points.csv", "midships": 10}},
        "accuracy": {"draught": 0.02},
    }
    trial = read_trial(write_trial(tmp_path, data), "recover")
    point = trial.hydrostatics.points[0]
    assert (point.draught, point.displacement, point.volume, point.x_c, point.z_c, point.tonnes_per_cm) == (
        pytest.approx((3 * FT, 540 * LT, 19375 * FT**3, 8 * FT, 0.457, 15 * LT / 2.54))
    )
    assert trial.hydrostatics.water_density == 1.0
    assert (trial.accuracy.draught, trial.accuracy.breadth) == pytest.approx((0.02 * FT, 0.02))
    assert set(said(trial)) == {"zero_rows", "density_from_table", "linked_unit"}
    assert trial.origin.cells["hydrostatics", "points", 0, "draught"].address == "A3"


def test_what_the_units_leave_in_doubt_is_said(tmp_path):
    data = small(units={"length": "ft", "mass": "lb"}, conditions={"water_density": [63.9, 64.5], "wind": 4})
    data["hydrostatics"]["at_waterline"]["displacement"] = 100_000
    trial = read_trial(write_trial(tmp_path, data))
    assert set(said(trial)) == {"density_unit", "bare_unit", "readings_in_mm", "samples_differ"}
    assert trial.conditions.water_density == pytest.approx(64.2 * 0.45359237e-3 / FT**3)


def test_a_mesh_follows_the_units_and_the_axes(tmp_path):
    import trimesh

    trimesh.creation.box(bounds=[[0, -10, 0], [100, 10, 8]]).export(tmp_path / "hull.stl")
    vessel = {"name": "Box", "length": 100, "breadth": 20, "midships": 60, "x_positive": "aft"}
    data = {
        "units": {"length": "ft"},
        "vessel": vessel,
        "hydrostatics": {"mesh": {"file": "hull.stl", "x_shift": 10}},
    }
    trial = read_trial(write_trial(tmp_path, data), "recover")
    triangles = trial.origin.triangles
    assert (triangles[..., 0].min(), triangles[..., 0].max()) == pytest.approx((-110 * FT, -10 * FT))
    assert np.linalg.det(triangles).sum() / 6 == pytest.approx(16000 * FT**3)  # the faces still look outwards
    assert said(trial) == ["mesh_unit"]


def test_every_x_turns_and_trim_does_not(tmp_path):
    offsets = {"sections": [{"x": x, "points": [[0, 0], [5, 0], [5, 3]]} for x in (-30, 0, 30)]}
    data = small(
        vessel={"name": "Box", "length": 60, "breadth": 10, "x_positive": "в корму"},
        hydrostatics={"offsets": offsets | {"ends": [{"z": 1, "aft": 30, "fore": -30}]}},
        plan={"trim": 0.2},
        loading=[{"name": "Full", "loads": [{"name": "Cargo", "mass": 1, "x": 4, "y": "1 P", "z": 1}]}],
    )
    trial = read_trial(write_trial(tmp_path, data), "convert")
    ends, load = trial.hydrostatics.offsets.ends[0], trial.loading[0].loads[0]
    assert (ends.aft, ends.fore, load.x, load.y, trial.plan.trim) == (-30, 30, -4, -1, 0.2)
    assert trial.vessel.file_x(load.x) == 4
    assert math.copysign(1, trial.hydrostatics.offsets.sections[1].x) == 1


def test_a_copy_keeps_the_notation(tmp_path):
    data = with_readings([0, "2 3/8 S", "-", "0°51′ P"], units={"reading": "in"})
    data["experiment"]["instruments"][0]["length"] = "13' 1 1/2\""
    new_trial(tmp_path / "copy.toml", "ru", read_trial(write_trial(tmp_path, data), "convert"))
    assert (
        tomllib.loads((tmp_path / "copy.toml").read_text(encoding="utf-8"))["experiment"]
        == data["experiment"]
    )


@pytest.mark.parametrize("name", ["copy.toml", "copy.xlsx"])
def test_a_trial_that_has_only_chosen_its_units_is_copied(tmp_path, name):
    data = {"units": {"length": "ft"}, "vessel": {"name": "Tug"}, "hydrostatics": {}}
    new_trial(tmp_path / name, "en", read_trial(write_trial(tmp_path, data), "convert"))
    assert read_trial(tmp_path / name, "convert").origin.as_written("units") == {"length": "ft"}


def test_a_draft_gives_its_faults_by_place_and_is_left_alone(tmp_path):
    data = small(experiment__weights__0__mass="heavy", experiment__steps__1__set_aside="нет")
    trial, faults = draft_trial(data, tmp_path)
    assert (trial, [fault.place for fault in faults]) == (None, [("experiment", "weights", 0, "mass")])
    assert data["experiment"]["steps"][1]["set_aside"] == "нет"
    assert draft_trial(small(), tmp_path)[0].experiment.moments == (0, 30, -30, -30)
    assert draft_trial(
        small(hydrostatics=ABSENT), tmp_path, overlooking=["hydrostatics", "vessel"], purpose="recover"
    )[0]


def test_a_half_filled_file_gives_what_it_has(tmp_path):
    written = read_written(write_trial(tmp_path, {"vessel": {"length": "60 м", "depth": "deep"}}))
    assert written.values == {"vessel": {"length": "60 м"}}
    assert [fault.place for fault in written.lost] == [("vessel", "depth")]


@pytest.mark.parametrize("name", ["../loads.csv", "..\\loads.csv", "{outside}", "link.csv"])
def test_linked_files_can_be_confined_to_a_folder(tmp_path, name):
    folder, outside = tmp_path / "trial", tmp_path / "loads.csv"
    folder.mkdir()
    outside.write_text("name;mass;x;y;z\nA;1;1;2;3\n", encoding="utf-8")
    if name == "link.csv":
        try:
            (folder / name).symlink_to(outside)
        except OSError:
            pytest.skip("symbolic links need a privilege here")
    data = box_trial() | {"loads": {"surplus": name.format(outside=outside)}}
    assert read_trial(write_trial(folder, data)).loads.surplus[0].mass == 1
    assert "outside the trial's folder" in str(refusal(folder / "trial.toml", within=folder))
    assert draft_trial(data, folder)[0] is None


@pytest.mark.parametrize("header", ["", "x  y  z\n"])
def test_sections_in_columns_parted_by_spaces(tmp_path, header):
    lines = (f" {x:5} {y}  {z}\n" for x in (-30, 0, 30) for y, z in (("0", "0"), ("5,0", "0"), ("5,0", "3")))
    (tmp_path / "hull.txt").write_text(header + "".join(lines))
    trial = read_trial(write_trial(tmp_path, box_trial() | {"hydrostatics": {"offsets": "hull.txt"}}))
    assert process_trial(trial).inclined.displacement == pytest.approx(60 * 10 * 1.5)


@pytest.mark.parametrize(
    ("readings", "is_assumed"),
    [([0, 60, 0, -60], True), (["P 500; S 500", "P 470; S 530", "P 500; S 500", "P 530; S 470"], False)],
)
def test_only_a_single_number_is_assumed_to_be_the_difference_of_two_legs(tmp_path, readings, is_assumed):
    result = process_trial(read_trial(write_trial(tmp_path, with_readings(readings, **TUBE))))
    assert ("u_tube_difference" in [notice.id for notice in result.notices]) == is_assumed
