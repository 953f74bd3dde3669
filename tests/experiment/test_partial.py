"""Records that know the hull at one waterline only. The box is 900 t at 1.5 m, with h = 3 m."""

import json
import math
import re

import pytest
from pytest import approx
from trial_files import ABSENT, changed, faults, write_trial
from trials import box_trial, freeboards

from inclining import InputError, process_trial, read_trial, result_json
from inclining.language.phrasebook import LANGUAGES
from inclining.plan import plan_trial

Z_C, R = 0.75, 100 / 18
Z_M = Z_C + R
ROW = {"draught": 1.5, "displacement": 900.0, "x_c": 0.0, "z_c": Z_C, "r": R}


def bare(changes=None, **given):
    """The box's shifts, with no dimensions, survey or conditions."""
    data = box_trial()
    data = {
        "vessel": {"name": "Box (simulated)"},
        "hydrostatics": {"at_waterline": {"displacement": 900.0, **given}},
        "experiment": data["experiment"],
    }
    return changed(data, changes or {})


@pytest.fixture
def worked(tmp_path):
    def work(data, **options):
        result = process_trial(read_trial(write_trial(tmp_path, data)), **options)
        records = [result_json(result, lang) for lang in LANGUAGES]
        return json.loads(json.dumps(records[-1], allow_nan=False))

    return work


def ids(record, key="warnings"):
    return [notice["id"] for notice in record[key]]


def test_a_displacement_alone_gives_h_and_says_what_would_give_more(worked):
    record = worked(bare())
    assert record["inclined"] == {"displacement": 900, "h": approx(3), "x_g": None, "y_g": None, "z_g": None}
    assert record["lightship"] == {"displacement": 868, "x_g": None, "y_g": None, "z_g": None}
    for part in ("inclined", "lightship"):
        assert {key: width is None for key, width in record["uncertainty"][part].items()} == {
            key: value is None for key, value in record[part].items()
        }
    assert ids(record, "lacks") == ["lacks.z_m", "lacks.x_c", "lacks.list"]
    assert (record["method"], record["verdict"], record["warnings"]) == ("given", "incomplete", [])
    unchecked = {check["id"] for check in record["checks"] if check["passed"] is None and check["lacks"]}
    assert unchecked == {"wind", "initial_list", "missing_loads", "surplus_loads"}


@pytest.mark.parametrize("given", [{"z_m": Z_M}, {"z_c": Z_C, "r": R}, {"z_m": Z_M, "z_c": Z_C}])
def test_the_metacentre_adds_z_g(worked, given):
    tank = {"name": "Fuel", "mass": 8.0, "z": 1.0, "free_surface_moment": 45.0}
    record = worked(bare({"loads.tanks": [tank]}, **given))
    z_g = Z_M - 3 - 45 / 900
    assert (record["inclined"]["z_g"], record["h_solid"]) == approx((z_g, 3.05))
    assert record["lightship"]["z_g"] == approx((900 * z_g - 32 * 3.4 - 8) / 860)
    assert 0.02 < record["uncertainty"]["lightship"]["z_g"] < 0.1


def test_a_load_without_a_height_leaves_only_the_lightships_z_g_unknown(worked):
    record = worked(bare({"loads.surplus": [{"name": "Tools", "mass": 2.0, "x": 10.0}]}, z_m=Z_M, x_c=1.0))
    assert record["inclined"]["z_g"] == approx(Z_M - 3)
    assert (record["lightship"]["z_g"], record["lightship"]["x_g"]) == (None, approx(880 / 866))
    assert any("Tools" in lack["message"] for lack in record["lacks"])
    assert "no_trim_term" in ids(record, "assumptions")


def test_the_trim_terms_are_applied_where_the_data_allow(worked):
    record = worked(bare({"vessel.length": 60.0}, z_c=Z_C, r=R, x_c=-2.0, trim=-1.2, draught=1.5))
    psi = math.atan(-0.02)
    assert record["inclined"]["x_g"] == approx(-2 - (R - 3) * math.sin(psi))
    assert record["inclined"]["z_g"] == approx(Z_C + (R - 3) * math.cos(psi))
    assert (record["waterline"]["draught_aft"], record["verdict"]) == (approx(2.1), "accepted")


def test_without_a_survey_x_may_count_from_a_perpendicular(worked):
    data = bare({"vessel.length": 60.0}, z_m=Z_M, x_c=31.0)
    for weight in data["experiment"]["weights"]:
        weight |= {"x": weight["x"] + 40}
    record = worked(data)
    assert (record["lightship"]["x_g"], record["warnings"]) == (approx((900 * 31 - 32 * 40) / 868), [])


def test_moments_without_weights_give_no_lightship(worked):
    steps = [{"moment": m, "readings": [t]} for m, t in ((0.0, 0.0), (54.0, 0.02), (-108.0, -0.02))]
    experiment = {"instruments": [{"name": "T", "kind": "tangent"}], "steps": steps}
    record = worked(bare({"experiment": experiment}, z_m=Z_M))
    assert (record["inclined"]["h"], record["lightship"]["displacement"]) == (approx(3), None)
    # The displacement and the moments are each good to 0.5 %.
    assert record["uncertainty"]["inclined"]["h"] == approx(1.96 * 3 * 0.005 * math.sqrt(2), rel=0.01)
    assert "lacks.weights" in ids(record, "lacks")


def test_one_station_gives_the_list_though_no_waterline(worked):
    changes = {"vessel.breadth": 10.0, "survey.freeboards": freeboards(tan_list=0.004, xs=[0.0])}
    record = worked(bare(changes))
    assert (record["inclined"]["y_g"], record["waterline"]["trim"]) == (approx(0.012), None)


def test_a_survey_without_the_breadth_gives_the_trim_but_no_list(worked):
    record = worked(bare({"vessel.length": 60.0, "survey.freeboards": freeboards(trim=-0.3, tan_list=0.004)}))
    assert (record["waterline"]["trim"], record["waterline"]["list"]) == (approx(-0.3), None)
    assert record["warnings"] == []


def test_a_table_of_one_row_serves_at_its_own_waterline_only(worked):
    hull = {"water_density": 1.025, "points": [ROW | {"displacement": 922.5}]}
    record = worked(box_trial() | {"hydrostatics": hull})
    assert (record["inclined"]["displacement"], record["inclined"]["z_g"]) == approx((900, Z_M - 3))
    assert (record["verdict"], record["warnings"]) == ("accepted", [])
    assert ids(worked(box_trial(trim=0.3) | {"hydrostatics": hull})) == ["row_without_trim"]
    with pytest.raises(InputError, match=r"1\.500 m, but the survey gives 1\.540"):
        worked(box_trial(draught=1.54) | {"hydrostatics": hull})


def test_given_figures_come_before_a_hull_unless_only_the_hull_gives_z_g(worked):
    data = box_trial(source="offsets")
    assert worked(changed(data, {"hydrostatics.at_waterline": ROW}))["method"] == "given"
    record = worked(changed(data, {"hydrostatics.at_waterline": {"displacement": 950.0}}))
    assert (record["method"], record["verdict"], ids(record)) == ("offsets", "doubtful", ["given_not_used"])


@pytest.mark.parametrize("size", [0.01, 0.1, 1.0, 5.0])
def test_size_alone_raises_no_alarm(worked, size):
    """The same box from 0.9 kg to 112,500 t."""
    data = bare({"vessel.length": 60 * size, "vessel.breadth": 10 * size}, z_m=Z_M * size, x_c=0.0)
    data["hydrostatics"]["at_waterline"]["displacement"] *= size**3
    for weight in data["experiment"]["weights"]:
        weight |= {key: weight[key] * size for key in "xyz"} | {"mass": weight["mass"] * size**3}
    for step in data["experiment"]["steps"]:
        step["moves"] = {name: travel * size for name, travel in step["moves"].items()}
    record = worked(data, rules="imo")
    assert (record["inclined"]["h"], record["warnings"]) == (approx(3 * size), [])
    assert record["uncertainty"]["inclined"]["h"] < 0.03 * 3 * size


def test_a_large_heel_is_a_caution_and_no_blunder(worked):
    steps = [{"readings": [0.0]}] + [
        {"moves": {"A": 2.0}, "readings": [math.degrees(math.atan(0.1 * n))]} for n in (1, 2, 3)
    ]
    changes = {"experiment.steps": steps, "experiment.instruments": [{"name": "I", "kind": "inclinometer"}]}
    assert [(w["id"], w["level"]) for w in worked(bare(changes))["warnings"]] == [("large_heel", "warning")]


@pytest.mark.parametrize(
    ("given", "fault"),
    [
        ({"z_m": 6305.0}, "too_large"),
        ({"z_m": 6.0, "z_c": Z_C, "r": R}, "z_m_disagrees"),
        ({"z_m": Z_C, "z_c": Z_M}, "z_m_too_low"),
    ],
)
def test_figures_that_cannot_be_right_are_refused(tmp_path, given, fault):
    assert [name for name, _ in faults(write_trial(tmp_path, bare(**given)))] == [fault]


def test_with_a_hull_the_dimensions_and_coordinates_are_still_required(tmp_path):
    data = changed(box_trial(), {"vessel.breadth": ABSENT, "experiment.weights.1.z": ABSENT})
    places = [("vessel", "breadth"), ("experiment", "weights", 1, "z")]
    assert faults(write_trial(tmp_path, data)) == [("missing_value", place) for place in places]


def test_what_takes_a_hull_says_so_once(tmp_path):
    trial = read_trial(write_trial(tmp_path, bare(z_m=Z_M)))
    for call in (lambda: plan_trial(trial), lambda: process_trial(trial, method="table")):
        with pytest.raises(InputError, match="one waterline only") as caught:
            call()
        assert len(caught.value.faults) == 1


def tangents(moments, *columns):
    """900 t, with running totals of moment and an instrument a column of tangents."""
    return bare({
        "experiment": {
            "instruments": [{"name": str(n), "kind": "tangent"} for n in range(len(columns))],
            "steps": [{"total_moment": m, "readings": r} for m, *r in zip(moments, *columns, strict=True)],
        }
    })  # fmt: skip


def test_the_interval_covers_the_bias_of_a_mean_of_small_shifts(worked):
    # h = 1 m, so a shift is 0.01. Two positions read 0.008 short make the mean of h_i 1.44 m.
    heels = [0.01 * n - 0.008 * (n in (5, 11)) for n in range(17)]
    record = worked(tangents([9 * n for n in range(17)], heels))
    assert record["inclined"]["h"] == approx((12 + 2 * 5 + 2 / 1.8) / 16)
    assert record["inclined"]["h"] - record["uncertainty"]["inclined"]["h"] < 1


def test_an_error_greater_than_h_is_not_blamed_on_the_signs(worked):
    record = worked(tangents([0, 9, -9], [0, 0.01, -0.0102]), rules="maritime")
    assert ids(record) == ["error_exceeds_h"]
    assert record["verdict"] == "rejected"


def test_a_blunder_is_sized_by_the_largest_heel_in_a_one_sided_trial(worked):
    heels = [0, 0.01, 0.02, 0.03 + 0.004, 0.04, 0.03, 0.02, 0.01, 0]
    (warning,) = worked(tangents([0, 9, 18, 27, 36, 27, 18, 9, 0], heels, heels))["warnings"]
    assert 9 <= int(re.search(r"(\d+)\s%", warning["message"])[1]) <= 11


@pytest.mark.parametrize(("mass", "said"), [(40, ["heavy_load"]), (40.125, [])])
def test_a_mass_to_three_decimals_is_not_taken_for_kilograms(worked, mass, said):
    assert ids(worked(bare({"loads": {"surplus": [{"name": "Stores", "mass": mass}]}}))) == said


def test_a_step_in_the_plot_is_named_where_it_was_read(worked):
    heels = [0, 0.01, 0.02, 0.01, "-", -0.005, -0.015, -0.005, 0.005]
    (warning,) = worked(tangents([0, 9, 18, 9, 0, -9, -18, -9, 0], heels, heels))["warnings"]
    assert re.search("in step 6 .* by −13.5 t·m, not −18 t·m", warning["message"].replace("\u00a0", " "))
