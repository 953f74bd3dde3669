"""Every check, just inside and just outside its limit. The box displaces 900 t, with 32 t of weights."""

import math
import statistics

import pytest
from trials import MOVES, box_trial, freeboards, process, steps

from inclining.model.rule_set import Limits

LIGHT = 900.0 - 32.0
WEIGHTS = dict.fromkeys("ABCD", 8.0)
T_98, T_999 = 2.998, 5.408  # Student's t for eight shifts, from printed tables


def checks(data, rules="river", **options):
    return {check.id: check for check in process(data, rules=rules, **options).checks}


def load(mass, x=0.0):
    return {"name": "Load", "mass": mass, "x": x, "y": 0.0, "z": 2.0}


def heeled(degrees):
    """The box with the h at which two weights heel her by so much."""
    return box_trial(h=128 / (900 * math.tan(math.radians(degrees))))


def with_heights(heights, moves=MOVES):
    """The box with readings that give these h, shift by shift."""
    data = box_trial()
    rows, tangent = [{"readings": [0.0, 0.0]}], 0.0
    for move, h in zip(moves[1:], heights, strict=True):
        tangent += 8.0 * sum(move.values()) / (900 * h)
        rows.append({"moves": move, "readings": [4500 * tangent, 4000 * tangent]})
    data["experiment"]["steps"] = rows
    return data


def with_error(h, error, student):
    """Eight shifts of h ± d have σ = d·√(8/7), and so ε = t·d/√7."""
    d = error * math.sqrt(7) / student
    return with_heights([h + d, h - d, h - d, h + d] * 2)


def survey(approved=None):
    data = box_trial()
    del data["experiment"]
    return data | ({"approved": approved} if approved else {})


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
def test_a_sound_trial_passes_every_check_that_has_data(rules):
    result = process(box_trial(), rules=rules)
    assert result.accepted
    assert {c.id for c in result.checks if not c.passed} <= {"worst_condition_error"}
    wanted = [name for name, limit in result.rules.limits if limit and not name.endswith("_change")]
    assert [check.id for check in result.checks] == wanted


def test_the_shipped_sets_between_them_make_every_check():
    made = {name for rules in ("river", "maritime", "imo") for name in checks(box_trial(), rules)}
    assert made | checks(survey()).keys() == Limits.model_fields.keys()


@pytest.mark.parametrize(("wind", "passed"), [(3.0, True), (3.01, False), (0.0, True), (None, None)])
def test_wind(wind, passed):
    data = box_trial()
    data["conditions"]["wind"] = wind
    result = process(data)
    assert result.checks[0].passed is passed
    assert result.accepted is (passed is not False)


@pytest.mark.parametrize(("degrees", "passed"), [(0.499, True), (0.501, False), (-0.501, False)])
def test_initial_list(degrees, passed):
    check = checks(box_trial(tan_list=math.tan(math.radians(degrees))))["initial_list"]
    assert (check.passed, check.value) == (passed, pytest.approx(abs(degrees)))


def test_a_list_read_on_one_side_is_not_checked():
    data = box_trial()
    for row in data["survey"]["freeboards"]:
        del row["port"]
    assert checks(data)["initial_list"].passed is None
    assert checks(data, "imo")["waterline_stations"].passed is False


@pytest.mark.parametrize(("trim", "passed"), [(0.599, True), (0.601, False), (-0.601, False)])
def test_trim_on_level_keel_curves(trim, passed):
    assert checks(box_trial(trim=trim), "imo")["trim"].passed is passed


def test_trim_has_no_limit_on_hydrostatics_for_that_trim():
    check = checks(box_trial(trim=0.9, source="offsets"), "imo")["trim"]
    assert (check.passed, check.value, check.limit) == (True, pytest.approx(1.5), None)


@pytest.mark.parametrize(
    ("boards", "marks", "expected"),
    [
        (5, 0, (True, 5, 5)),
        (4, 0, (False, 4, 5)),
        (0, 3, (True, 3, 3)),
        (0, 2, (False, 2, 3)),
        (3, 2, (True, 5, 5)),
    ],
)
def test_waterline_stations(boards, marks, expected):
    data = box_trial()
    data["survey"] = {
        "freeboards": freeboards()[:boards],
        "draughts": [{"x": x, "port": 1.5, "starboard": 1.5} for x in (-29.0, 29.0, 1.0)[:marks]],
    }
    check = checks(data, "imo")["waterline_stations"]
    assert (check.passed, check.value, check.limit) == expected


@pytest.mark.parametrize(("share", "passed"), [(0.02, True), (0.0201, False)])
def test_missing_loads_are_a_share_of_the_lightship_that_includes_them(share, passed):
    data = box_trial() | {"loads": {"missing": [load(LIGHT * share / (1 - share))]}}
    check = checks(data)["missing_loads"]
    assert (check.passed, check.value) == (passed, pytest.approx(100 * share))


@pytest.mark.parametrize(("share", "passed"), [(0.05, True), (0.0501, False)])
def test_surplus_counts_the_tanks_but_not_the_weights(share, passed):
    half = load(LIGHT * share / (1 + share) / 2)
    check = checks(box_trial() | {"loads": {"surplus": [half], "tanks": [half]}})["surplus_loads"]
    assert (check.passed, check.value) == (passed, pytest.approx(100 * share))


@pytest.mark.parametrize(("count", "passed"), [(2, True), (1, False)])
def test_instruments(count, passed):
    assert checks(box_trial(instruments=count))["instruments"].passed is passed


def test_an_instrument_that_was_hardly_read_does_not_count():
    data = box_trial()
    for step in data["experiment"]["steps"][4:]:
        step["readings"][1] = "-"
    assert checks(data)["instruments"].value == 1


def test_a_shift_set_aside_does_not_count():
    data = box_trial()
    data["experiment"]["steps"][4]["set_aside"] = "A gust"
    check = checks(data)["shifts"]
    assert (check.passed, check.value) == (False, 7)


@pytest.mark.parametrize(
    ("count", "bent", "passed"), [(6, 0, True), (5, 0, False), (6, 9, False), (8, 9, True)]
)
def test_six_shifts_suffice_for_imo_only_on_a_straight_plot(count, bent, passed):
    data = box_trial()
    rows = data["experiment"]["steps"] = data["experiment"]["steps"][: count + 1]
    rows[3]["readings"] = [reading + bent for reading in rows[3]["readings"]]
    assert checks(data, "imo")["shifts"].passed is passed


@pytest.mark.parametrize(("count", "passed"), [(1, True), (2, False)])
def test_maritime_lets_one_shift_be_set_aside(count, passed):
    data = with_heights([3.0] * 12, MOVES + MOVES[1:5])
    for step in data["experiment"]["steps"][-count:]:
        step["set_aside"] = "A passing boat"
    assert checks(data, "maritime")["shifts_set_aside"].passed is passed


@pytest.mark.parametrize(
    ("rules", "name", "inside", "outside"),
    [
        ("river", "heel_min", 2.001, 1.999),
        ("river", "heel_max", 3.999, 4.001),
        ("maritime", "heel_min", 1.001, 0.999),
        ("maritime", "heel_max", 3.999, 4.001),
        ("imo", "heel_min", 1.001, 0.999),
        ("imo", "heel_max", 3.999, 4.001),
    ],
)
def test_heel(rules, name, inside, outside):
    check = checks(heeled(inside), rules)[name]
    assert (check.passed, check.value) == (True, pytest.approx(inside))
    assert checks(heeled(outside), rules)[name].passed is False


def test_heel_to_one_side_only_fails():
    data = box_trial()
    data["experiment"]["steps"] = steps(2700, WEIGHTS, [4.5, 4.0], MOVES[:5] + MOVES[1:5])
    made = checks(data)
    assert (made["heel_min"].passed, made["heel_min"].value, made["heel_max"].passed) == (False, 0, True)


@pytest.mark.parametrize(("millimetres", "passed"), [(150.1, True), (149.9, False)])
def test_deflection_is_that_of_the_shortest_pendulum(millimetres, passed):
    check = checks(heeled(math.degrees(math.atan(millimetres / 4000))), "imo")["deflection"]
    assert (check.passed, check.value) == (passed, pytest.approx(millimetres))


def test_inclinometers_have_no_deflection_to_check():
    data = box_trial()
    data["experiment"]["instruments"] = [{"name": name, "kind": "inclinometer"} for name in "12"]
    for step in data["experiment"]["steps"]:
        step["readings"] = [math.degrees(math.atan((step["readings"][0] - 300) / 4500))] * 2
    assert checks(data, "imo")["deflection"].passed is None


@pytest.mark.parametrize("rules", ["river", "maritime"])
@pytest.mark.parametrize(("h", "passed"), [(0.2, True), (0.199, False)])
def test_least_h(rules, h, passed):
    assert checks(box_trial(h=h, mass=0.5), rules)["h_min"].passed is passed


@pytest.mark.parametrize(("percent", "passed"), [(4.99, True), (5.01, False)])
def test_relative_error(percent, passed):
    check = checks(with_error(3.0, 0.03 * percent, T_98))["h_relative_error"]
    assert (check.passed, check.value) == (passed, pytest.approx(percent, rel=1e-4))


def test_a_negative_h_does_not_pass_for_a_small_relative_error():
    made = checks(box_trial(h=-3.0))
    assert (made["h_min"].passed, made["h_relative_error"].passed) == (False, None)


def test_one_shift_has_no_error_to_check():
    data = with_heights([3.0], MOVES[:2])
    made = checks(data) | checks(data, "maritime")
    assert [made[name].passed for name in ("h_relative_error", "h_error", "h_scatter")] == [None] * 3


@pytest.mark.parametrize(("h", "limit"), [(1.5, 0.02 * 2.5), (3.0, 0.01 * 7)])
@pytest.mark.parametrize(("share", "passed"), [(0.99, True), (1.01, False)])
def test_maritime_carries_h_less_its_error_forward_beyond_the_limit(h, limit, share, passed):
    result = process(with_error(h, share * limit, T_999), rules="maritime")
    check = next(check for check in result.checks if check.id == "h_error")
    assert (check.passed, check.limit) == (passed, pytest.approx(limit))
    assert result.solution.h == pytest.approx(h if passed else h - share * limit, abs=1e-4)


def test_a_failed_condition_does_not_reduce_h():
    result = process(box_trial(tan_list=0.02), rules="maritime")
    assert (result.accepted, result.solution.h_basis) == (False, "measured")


@pytest.mark.parametrize(("second", "passed"), [(3.03, True), (3.04, False)])
def test_scatter_is_checked_again_after_the_worst_shift_is_dropped(second, passed):
    kept = [3.01, 2.99, 3.01, 2.99, 3.01, 2.99, 3.0, second]
    check = checks(with_heights([*kept, 3.3], MOVES + MOVES[1:2]), "maritime")["h_scatter"]
    assert check.value == pytest.approx(second - statistics.mean(kept))
    assert check.limit == pytest.approx(2 * statistics.stdev(kept))
    assert check.passed is passed


@pytest.mark.parametrize(("h", "lever", "limit"), [(0.5, 0.3, 0.04), (1.0, 0.9, 0.05), (2.0, 0.45, 0.045)])
@pytest.mark.parametrize(("share", "passed"), [(0.99, True), (1.01, False)])
def test_error_in_the_worst_loading_condition(h, lever, limit, share, passed):
    data = with_error(3.0, share * limit * 1000 / LIGHT, T_999)
    data["worst_condition"] = {"displacement": 1000.0, "h": h, "max_lever": lever}
    check = checks(data, "maritime")["worst_condition_error"]
    assert (check.passed, check.limit) == (passed, pytest.approx(limit))


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
@pytest.mark.parametrize(
    ("displacement", "x_g", "reincline"),
    [
        (900 / 1.005, 0.1, False),
        (900 / 1.0201, 0.0, True),
        (900 / 0.9799, 0.0, True),
        (900.0, -0.601, True),
    ],
)
def test_a_lightweight_survey_says_whether_to_incline_again(rules, displacement, x_g, reincline):
    result = process(survey({"displacement": displacement, "x_g": x_g}), rules=rules)
    assert (result.change.reincline, result.accepted) == (reincline, not reincline)


@pytest.mark.parametrize(
    ("displacement", "x_g", "doubted"),
    [(900.0, 0.0, []), (900 / 1.019, 0.0, [1.9]), (900 / 1.021, 0.59, [2.1, 0.59 / 0.6]), (800.0, 2.0, [])],
)
def test_a_verdict_within_the_surveys_own_error_is_called_doubtful(displacement, x_g, doubted):
    result = process(survey({"displacement": displacement, "x_g": x_g}))
    doubts = [notice.values["value"] for notice in result.warnings if notice.id == "verdict_in_doubt"]
    assert doubts == pytest.approx(doubted)
    assert result.change.reincline or not doubted


def test_a_survey_without_an_approved_lightship_is_not_judged():
    outcomes = {name: check.passed for name, check in checks(survey()).items()}
    assert outcomes == {
        "missing_loads": True,
        "surplus_loads": True,
        "displacement_change": None,
        "x_g_change": None,
    }


def test_an_inclining_is_not_failed_by_what_the_conversion_changed():
    result = process(box_trial() | {"approved": {"displacement": 700.0, "x_g": 2.0}})
    assert (result.accepted, result.change.reincline) == (True, None)
