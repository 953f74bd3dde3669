"""Slips that leave a plausible result, and checks that must not pass on a guess."""

import pytest
from pytest import approx
from trial_files import changed, write_trial
from trials import box_points, box_trial, freeboards, process

from inclining import process_trial, read_trial, result_json
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Level


def load(name, mass, x=-9.0, y=0.0, z=0.7):
    return {"name": name, "mass": mass, "x": x, "y": y, "z": z}


def said(result, *names):
    found = [notice for notice in result.warnings if notice.id in names]
    assert all(Wording(lang).say(notice) for lang in LANGUAGES for notice in found)
    return found


def checks(result):
    return {check.id: check for check in result.checks}


PAIR = [load("Fuel P", 2.0, y=-3.0), load("Fuel S", 2.4, y=3.0), load("Water", 1.1, x=12.0)]


@pytest.mark.parametrize(
    "loads",
    [
        {"surplus": [load("Дизтопливо", 4.0)], "tanks": [load("Цистерна № 3", 4.02)]},
        {"surplus": [load("Fuel", 4.0, z=1.5, x=-7.0)], "tanks": [load("fuel", 4.0)]},
        {"surplus": [load("Bunkers", 4.4, y=0.3)], "tanks": PAIR},
        {"surplus": [load("Liquids", 5.5, x=-4.8)], "tanks": PAIR},
        {"surplus": [load("Concrete blocks", 32.0, x=0.0, z=3.4)]},
        {"surplus": [load("Port blocks", 16.0, x=0.0, y=-4.0, z=3.4)]},
        {"surplus": [load("Block", 8.0, x=3.0, y=-4.0, z=3.4)]},
        {"surplus": [load("Крен-балласт с поддонами", 33.5)]},
        {"surplus": [load("Inclining weights, fore", 20.0), load("Inclining weights, aft", 12.0)]},
        {"surplus": [load("Staging", 3.0), load("Tools", 1.0), load("Staging", 3.0)]},
        {"missing": [load("Boat", 2.0), load("Boat", 2.0)]},
        {"tanks": [load("Fuel", 4.0), load("Fuel", 4.0)]},
    ],
)
def test_a_load_entered_twice_makes_the_verdict_doubtful(loads):
    (notice,) = said(process(box_trial() | {"loads": loads}), "load_twice")
    assert notice.level is Level.BLUNDER


@pytest.mark.parametrize(
    "loads",
    [
        {"missing": [load("Lifeboat", 2.0, y=-4.0), load("Lifeboat", 2.0, y=4.0)]},
        {"surplus": [load("Drum", 0.2, y=1.0), load("Drum", 0.2, y=1.1)]},
        {"surplus": [load("Anchor", 2.0, x=28.0)], "missing": [load("Anchor", 2.0, x=28.0)]},
        {"surplus": [load("Staging", 8.0, x=20.0, z=3.4)], "tanks": [load("Fuel", 8.0)]},
        {"surplus": [load("Люди, занятые в креновании", 0.6, x=0.0, z=3.4)]},
    ],
)
def test_like_things_are_no_fault(loads):
    assert not said(process(box_trial() | {"loads": loads}), "load_twice")


@pytest.mark.parametrize(
    "loads",
    [
        {"surplus": [load("Diesel", 4.0, x=-8.0, z=1.0)], "tanks": [load("Tank 3", 4.0)]},
        {"surplus": [load("Pig iron", 32.0, x=12.0, z=3.4)]},
    ],
)
def test_a_copy_whose_place_was_guessed_gets_a_caution(loads):
    (notice,) = said(process(box_trial() | {"loads": loads}), "load_twice")
    assert notice.level is Level.WARNING


def test_the_message_names_both_rows_and_the_effect():
    once = box_trial() | {"loads": {"tanks": [load("Tank 3", 9.0)]}}
    right = process(once).lightship
    result = process(changed(once, {"loads.surplus": [load("Tools", 1e-6), load("Diesel", 9.0)]}))
    message = str(Wording("en").say(said(result, "load_twice")[0]))
    effect = f"{right.z_g - result.lightship.z_g:+.3f} m".replace("-", "−")
    assert all(part in message for part in ("“Diesel” (surplus loads, no. 2)", "“Tank 3”", "+9.00 t", effect))


def test_loads_without_places_are_matched_by_mass():
    data = box_trial() | {"hydrostatics": {"at_waterline": {"displacement": 900.0}}}
    (notice,) = said(process(data | {"loads": {"surplus": [{"name": "Pigs", "mass": 32.0}]}}), "load_twice")
    assert notice.level is Level.WARNING


def trimmed_table(*trims):
    rows = box_points([n / 10 for n in range(11, 20)])
    points = [row | {"trim": t, "x_c": t * 60 / (12 * row["draught"])} for t in trims for row in rows]
    return {"water_density": 1.0, "points": points}


def mirrored(node):
    if isinstance(node, dict):
        return {key: -value if key in ("x", "x_c") else mirrored(value) for key, value in node.items()}
    return [mirrored(item) for item in node] if isinstance(node, list) else node


@pytest.mark.parametrize("trims", [(-1.2, -0.6, 0.0), (-0.6,)])
def test_x_running_aft_is_noticed_without_its_key_and_mirrored_with_it(tmp_path, trims):
    forward = box_trial(trim=-0.6) | {"hydrostatics": trimmed_table(*trims)}
    right, aft = process(forward, "table"), mirrored(forward)
    assert right.verdict == "accepted"
    assert said(process(aft, "table"), "x_reversed")
    result = process_trial(read_trial(write_trial(tmp_path, changed(aft, {"vessel.x_positive": "aft"}))))
    record = result_json(result)
    assert record["lightship"]["x_g"] == result.lightship.x_g == approx(-right.lightship.x_g)
    assert (record["hydrostatics"]["x_c"], record["waterline"]["trim"]) == approx((2.0, -0.6))
    assert record["verdict"] == "accepted"


def test_two_unusual_things_together_question_the_axis():
    data = box_trial(trim=0.4)
    assert not said(process(data), "x_may_be_reversed")
    assert said(process(data | {"loads": {"tanks": [load("Форпик", 2.0, x=-28.0)]}}), "x_may_be_reversed")


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
def test_z_g_does_not_depend_on_the_source_of_the_hydrostatics(rules):
    results = []
    for source in ("offsets", "table"):
        data = box_trial(source=source)
        for step, error in zip(data["experiment"]["steps"], (0, 6, -7, 4, 8, -5, 7, -8, 2), strict=True):
            step["readings"] = [value + error for value in step["readings"]]
        results.append(process(data, source, rules=rules))
    assert results[0].inclined.z_g == approx(results[1].inclined.z_g, abs=0.002)
    # A wall-sided hull is stiffer by r·tan²θ / 2, where the greatest tan θ is 128 / 2700.
    # Over these positions the line sees Σt⁴ / Σt² of that, which is three quarters.
    stiffer = 100 / 18 * (128 / 2700) ** 2 / 2 * (0.75 if rules == "imo" else 1)
    assert results[0].solution.levers.correction == approx(-stiffer, rel=0.1)


@pytest.mark.parametrize(
    ("difference", "own", "passed"),
    [(0.06, {}, None), (0.0, {}, None), (0.12, {}, False), (0.06, {"breadth": 9.0}, True)],
)
def test_end_marks_pass_the_list_check_only_with_their_distance(difference, own, passed):
    marks = [
        {"x": x, "port": 1.5 - difference / 2, "starboard": 1.5 + difference / 2} | own for x in (-29, 29)
    ]
    assert checks(process(box_trial() | {"survey": {"draughts": marks}}))["initial_list"].passed is passed


def test_the_list_that_late_weights_add_is_checked():
    data = changed(box_trial(), {"experiment.weights.0.after_survey": True})
    assert checks(process(data))["initial_list"].value == approx(0.679, abs=0.001)  # atan(8·4 / 2700)


@pytest.mark.parametrize(
    ("table", "ship", "passed"),
    [(-0.9, -0.91, True), (-0.9, -1.2, False), (-0.9, 0.3, False), (0.0, 0.3, True)],
)
def test_the_trim_check_knows_the_tables_trim(table, ship, passed):
    data = box_trial(trim=ship) | {"hydrostatics": trimmed_table(table)}
    assert checks(process(data, "table", rules="imo"))["trim"].passed is passed


@pytest.mark.parametrize(("name", "passed"), [("Ballast tank 2", True), ("Fuel", False)])
def test_iacs_leaves_only_liquid_ballast_out_of_the_surplus(name, passed):
    data = box_trial() | {"loads": {"tanks": [load(name, 40.0)]}}
    assert checks(process(data, rules="imo"))["surplus_loads"].passed is passed


@pytest.mark.parametrize(("sister", "limits"), [(False, (2.0, 1.0)), (True, (2 - 10 / 110, 0.5))])
def test_a_sister_ship_has_her_own_limits(sister, limits):
    approved = {"displacement": 900.0, "x_g": 0.4, "sister": sister}
    result = process(box_trial() | {"experiment": {}, "approved": approved}, rules="maritime")
    assert [check.limit for check in result.checks] == approx(limits)
    assert result.change.reincline is sister
    assert all(("1.5.2" in check.source["en"]) is sister for check in result.checks)


def test_a_load_of_much_of_the_ship_is_doubted_once():
    result = process(box_trial() | {"loads": {"missing": [load("Boat", 300.0)]}})
    assert [notice.id for notice in said(result, "heavy", "heavy_load")] == ["heavy"]


def test_a_survey_read_amidships_passes_the_list_check_as_it_stands():
    data = changed(box_trial(), {"survey.freeboards": freeboards(tan_list=0.0087)})
    assert checks(process(data))["initial_list"].passed
