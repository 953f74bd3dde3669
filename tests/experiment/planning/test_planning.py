"""Plans for box hulls, checked against closed forms and by holding the trial that they describe."""

import math

import numpy as np
import pytest
from trials import box_points

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES
from inclining.model.trial import Trial
from inclining.plan import plan_trial
from inclining.process import process_trial

# Length, breadth, depth, draught and h.
LAUNCH = (12.0, 3.0, 1.3, 0.55, 0.7)
TUG = (28.0, 7.0, 2.6, 1.6, 0.9)
PASSENGER = (75.0, 10.5, 3.4, 1.5, 2.6)
BARGE = (85.0, 15.0, 2.8, 1.2, 12.0)
SHIP = (180.0, 30.0, 16.0, 6.0, 3.0)
RULES = ("river", "maritime", "imo")


def box(length, breadth, depth, draught, _h=None, **sections):
    points = box_points((0.7 * draught, draught, 1.3 * draught), length, breadth)
    return {
        "vessel": {"name": "Box (simulated)", "length": length, "breadth": breadth, "depth": depth},
        "conditions": {"water_density": 1.0, "wind": 1.0},
        "hydrostatics": {"water_density": 1.0, "points": points},
    } | sections


def plan(vessel, sections=None, **options):
    """Plan for the vessel's own draught and h, unless the options or the file's sections say otherwise."""
    expected = {} if sections else {"draught": vessel[3], "h": vessel[4]}
    trial = Trial.model_validate(box(*vessel, **(sections or {})))
    return plan_trial(trial, method="power-law", **(expected | options))


def ids(notices):
    return [notice.id for notice in notices]


def hold(made, vessel, rng, h):
    """Hold the trial on a wall-sided ship of this h, with every error at its usual size, and process it."""
    length, breadth, depth, draught, _ = vessel
    displacement, r = length * breadth * draught, breadth**2 / (12 * draught)
    true_mass = {
        group.name: group.mass * rng.normal(1, made.trial.accuracy.mass) for group in made.scheme.groups
    }
    steps, moment = [], 0.0
    for moves in ({}, *({move.group: move.travel} for move in made.scheme.moves)):
        moment += sum(true_mass[name] * rng.normal(travel, 0.01) for name, travel in moves.items())
        tangent = 0.0
        for _ in range(10):
            tangent = moment / (displacement * (h + r * tangent**2 / 2))
        readings = rng.normal(1000 * made.rig.length * tangent, 1.0, made.rig.count)
        steps.append({"moves": moves, "readings": readings.round(1).tolist()})
    freeboards = [
        {"x": x, "deck_height": depth}
        | {side: rng.normal(depth - draught, 0.005) for side in ("port", "starboard")}
        for x in made.freeboard_stations
    ]
    experiment = {
        "weights": [vars(group) | {"z": depth} for group in made.scheme.groups],
        "instruments": [
            {"name": str(n), "kind": made.rig.kind, "length": made.rig.length} for n in range(made.rig.count)
        ],
        "steps": steps,
    }
    trial = Trial.model_validate(box(*vessel, survey={"freeboards": freeboards}, experiment=experiment))
    return process_trial(trial, method="power-law", rules=made.rules.name)


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("vessel", [LAUNCH, TUG, PASSENGER, BARGE, SHIP])
def test_a_planned_trial_passes_its_rule_set_though_h_is_out_by_a_sixth(vessel, rules):
    made, rng = plan(vessel, rules=rules), np.random.default_rng(1)
    if "error_near_limit_from_weights" in ids(made.warnings):  # do as it says, and weigh them better
        made = plan(vessel, {"accuracy": {"mass": 0.002}}, rules=rules, draught=vessel[3], h=vessel[4])
    assert made.feasible
    assert set(ids(made.warnings)) <= {"long_pendulum"}
    results = [hold(made, vessel, rng, vessel[4] * factor) for factor in np.linspace(0.84, 1.16, 20)]
    # The maritime limits on scatter fail a few sound trials in a hundred, however well they are planned.
    failed = {check.id for result in results for check in result.checks if check.passed is False}
    assert failed <= {"h_scatter", "h_error"}
    assert sum(not result.accepted for result in results) <= (2 if rules == "maritime" else 0)


def test_the_expected_errors_are_those_that_the_trials_show():
    made, rng = plan(PASSENGER), np.random.default_rng(2)
    heels = [hold(made, PASSENGER, rng, 2.6).solution.heel for _ in range(150)]
    assert math.sqrt(np.mean([heel.error**2 for heel in heels])) == pytest.approx(
        made.forecast.error, rel=0.15
    )
    spread = 1.96 * np.std([heel.h for heel in heels])
    assert spread < made.forecast.h < 2 * spread  # the forecast also doubts the handbook and the density


def test_ballast_heel_and_deflection_follow_the_closed_form():
    made = plan(PASSENGER, heel=3.0, travel=9.0)
    stiffness = 75 * 10.5 * 1.5 * 2.6
    assert made.scheme.mass == pytest.approx(2 * stiffness * math.tan(math.radians(3)) / 9, rel=0.017)
    step = made.scheme.mass / 4 * 9 / stiffness
    assert [move.tangent / step for move in made.scheme.moves] == pytest.approx([1, 2, 1, 0, -1, -2, -1, 0])
    assert made.rig.deflection(made.scheme.tangent) == pytest.approx(2000 * made.rig.length * step)
    lever = 2 * step * 2.6
    assert made.forecast.h_range == pytest.approx([lever / math.tan(math.radians(angle)) for angle in (4, 2)])


def test_own_rules_get_more_groups_and_each_stays_on_deck(tmp_path):
    text = (TEMPLATES / "rules" / "river.toml").read_text(encoding="utf-8")
    path = tmp_path / "own.toml"
    path.write_text(
        text.replace("limit = 8", "limit = 11").replace("limit = 4.0", "limit = 2.5"), encoding="utf-8"
    )
    made = plan(PASSENGER, rules=path)
    assert (made.feasible, len(made.scheme.groups), len(made.scheme.moves)) == (True, 6, 12)
    assert len({group.x for group in made.scheme.groups}) == 6
    y = {group.name: group.y for group in made.scheme.groups}
    for move in made.scheme.moves:
        y[move.group] += move.travel
        assert abs(y[move.group]) == pytest.approx(made.scheme.travel / 2)


def test_own_rules_with_only_a_small_greatest_heel_are_met(tmp_path):
    text = (TEMPLATES / "rules" / "river.toml").read_text(encoding="utf-8")
    heel_max = text[text.index("[limits.heel_max]") : text.index("[limits.h_min]")].replace("4.0", "0.8")
    path = tmp_path / "own.toml"
    path.write_text(text[: text.index("[limits.wind]")] + heel_max, encoding="utf-8")
    assert 0.4 < math.degrees(plan(PASSENGER, rules=path).scheme.heel) < 0.7


def test_maritime_gets_a_spare_shift():
    assert [len(plan(TUG, rules=rules).scheme.moves) for rules in RULES] == [8, 9, 8]


def test_u_tubes_replace_a_pendulum_that_would_not_fit():
    assert plan(BARGE, rules="imo").rig.kind == "pendulum"
    rig = plan(BARGE, rules="imo", heel=1.2).rig
    assert (rig.kind, rig.length) == ("u-tube", 15.0)


def test_breadth_stations_run_end_to_end_and_close_up_there():
    sections = box(*PASSENGER)
    sections["vessel"]["midships"] = 37.5
    made = plan(PASSENGER, sections, draught=1.5, h=2.6)
    gaps = np.diff(made.breadth_stations)
    assert (made.breadth_stations[0], made.breadth_stations[-1], made.freeboard_stations[2]) == (0, 75, 37.5)
    assert gaps == pytest.approx(gaps[::-1])
    assert 0 < max(gaps[0], gaps[-1]) < gaps.max() / 4


def test_z_g_gives_h_less_the_free_surfaces():
    tank = {"name": "Fuel", "mass": 5.0, "x": 0.0, "y": 0.0, "z": 1.0, "free_surface_moment": 118.125}
    made = plan(PASSENGER, {"plan": {"draught": 1.5, "z_g": 4.0}, "loads": {"tanks": [tank]}})
    assert made.ship.h == pytest.approx(0.75 + 6.125 - 4.0 - 0.1)


def test_arguments_override_the_file():
    made = plan(PASSENGER, {"plan": {"draught": 1.4, "z_g": 4.0, "travel": 8.0}}, draught=1.6, h=2.0)
    assert (made.ship.surface.draught, made.ship.h, made.scheme.travel) == (1.6, 2.0, 8.0)


def test_a_survey_and_an_approved_lightship_get_the_ballast_added():
    marks = [{"x": x, "port": 1.5, "starboard": 1.5} for x in (-30.0, 30.0)]
    light = 75 * 10.5 * 1.5
    made = plan(
        PASSENGER,
        {"survey": {"draughts": marks}, "approved": {"displacement": light, "x_g": 0.0, "z_g": 4.2}},
    )
    mass = made.scheme.mass
    assert made.ship.displacement == pytest.approx(light + mass)
    assert made.ship.z_g == pytest.approx((light * 4.2 + mass * 3.4) / (light + mass))
    assert {"draught_from_survey", "z_g_from_approved"} <= set(ids(made.notices))


def test_a_finished_trial_plans_its_own_repetition():
    result = hold(plan(TUG), TUG, np.random.default_rng(3), 1.1)
    made = plan_trial(result.trial, method="power-law")
    assert made.ship.h == pytest.approx(1.1, rel=0.02)
    assert {"draught_as_surveyed", "h_from_experiment"} <= set(ids(made.notices))


def test_the_heel_keeps_the_deck_edge_dry_if_the_rules_allow():
    deep = (40.0, 10.0, 2.0, 1.82, 2.0)  # the deck edge goes under at 2.06°
    assert math.degrees(plan(deep, rules="imo").scheme.heel) == pytest.approx(2.06 / 1.25, rel=0.02)
    assert ids(plan(deep, rules="imo").warnings) == []
    assert ids(plan(deep).warnings) == ["deck_edge_immersed"]


@pytest.mark.parametrize(
    ("vessel", "options", "expected", "feasible"),
    [
        (PASSENGER, {}, [], True),
        (TUG, {"h": 0.22}, ["small_h"], True),
        (TUG, {"h": 0.15}, ["small_h"], False),
        (TUG, {"heel": 5.0}, [], False),
        (TUG, {"travel": 7.5}, ["travel_beyond_breadth"], True),
        (BARGE, {"travel": 8.0}, ["much_ballast"], True),
        (BARGE, {"rules": "maritime"}, ["error_near_limit_from_weights"], True),
        (BARGE, {"rules": "maritime", "h": 4.0, "heel": 3.9}, ["error_near_limit_from_heel"], True),
        (LAUNCH, {"rules": "imo"}, ["long_pendulum"], True),
        ((60.0, 14.0, 2.0, 0.25, 3.0), {}, ["bilge_emerges"], True),
    ],
)
def test_warnings(vessel, options, expected, feasible):
    made = plan(vessel, **options)
    assert (ids(made.warnings), made.feasible) == (expected, feasible)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"draught": None, "h": None}, ["--draught", "--z-g or --h"]),
        ({"z_g": 4.0}, ["only one of them", "--z-g", "--h"]),
        ({"h": None, "z_g": 7.0}, ["h is −0.125"]),
        ({"h": 7.0}, ["below the baseline"]),
        ({"draught": 150.0, "travel": 9000.0}, ["--draught", "--travel", "in metres"]),
        ({"heel": 0.0, "trim": math.nan}, ["--heel", "in degrees", "--trim"]),
        ({"heel": 15.0, "travel": 0.6}, ["more than the displacement"]),
    ],
)
def test_refusals_name_the_option(options, words):
    with pytest.raises(InputError) as caught:
        plan(PASSENGER, **options)
    assert all(word in caught.value.describe("en") for word in words)
    assert "--" in caught.value.describe("ru")
