"""Tanks and houses in a box, against closed forms."""

import math

import numpy as np
import pytest
from boxes import Box, assess, condition, load, loaded
from hulls import refusal
from pytest import approx
from trial_files import write_trial
from trials import box_trial, process

from inclining import assess_stability, read_trial, stability_json
from inclining.stability.inside.tanks import tank_table

BOX = Box(depth=4.0, z_g=2.5)
FUEL = {"name": "Fuel", "x_from": -5.0, "x_to": 5.0, "y_from": -2.0, "y_to": 2.0, "z_to": 2.0, "density": 0.8}
FULL = 80 * 0.98 * 0.8  # t


def ship(*spaces, hull=None, **loading):
    return BOX.data(hull={"spaces": list(spaces or [FUEL])} | (hull or {}), loading=loaded(**loading))


@pytest.mark.parametrize(
    "given", [{"fill": {"Fuel": 25.0}}, {"fill_mass": {"Fuel": FULL / 4}}, {"soundings": {"Fuel": 0.5}}]
)
def test_mass_centre_and_free_surface_follow_from_the_fill(given):
    (tank,) = stability_json(assess(ship(**given), "imo"))["conditions"][0]["tanks"]
    inertia = 10 * 4**3 / 12
    expected = {
        "capacity": 78.4,
        "mass": FULL / 4,
        "x": 0,
        "y": 0,
        "z": 0.25,
        "free_surface_moment": 0.784 * inertia,
    }
    assert tank == approx({"name": "Fuel", **expected}, abs=1e-6)


def test_the_liquid_finds_its_true_level():
    """Once its surface meets the bottom the liquid is a wedge, and shifts less than ρ·i·sin θ."""
    heel, mass = math.radians(30), FULL / 10
    base = math.sqrt(2 * 0.8 / math.tan(heel))
    shift = (2 - base / 3) * math.cos(heel) + (base * math.tan(heel) / 3 - 0.1) * math.sin(heel)
    slack = condition(ship(fill={"Fuel": 10.0}), "imo")
    frozen = condition(BOX.data(loading=loaded(load(mass, z=0.1))), "imo")
    lost = (
        frozen.levers.lever(np.array([30.0])) - slack.levers.lever(np.array([30.0]))
    ) * slack.weight.displacement
    assert lost == approx([mass * shift], rel=1e-3)
    assert (frozen.h - slack.h) * slack.weight.displacement == approx(0.784 * 10 * 4**3 / 12)


@pytest.mark.parametrize("seed", range(3))
def test_a_full_tank_is_a_solid_load(seed):
    x, y, z = np.random.default_rng(seed).uniform([-20, -3, 1], [20, 3, 3]).tolist()
    bounds = {
        f"{axis}_{end}": at + way
        for axis, at in zip("xyz", (x, y, z), strict=True)
        for end, way in (("from", -1), ("to", 1))
    }
    full = condition(ship(FUEL | bounds, fill={"Fuel": 100.0}), "imo")
    solid = condition(BOX.data(loading=loaded(load(8 * 0.784, x, y, z))), "imo")
    assert (full.h, *full.levers.gz) == approx((solid.h, *solid.levers.gz), abs=1e-6)


def test_the_rules_take_the_worst_tank_of_stores_as_slack():
    found = {
        use: condition(ship(FUEL | {"use": use}, fill={"Fuel": 100.0}), "maritime")
        for use in ("stores", "ballast")
    }
    (stores, ballast), mass = (
        (each.checks[0].value for each in found.values()),
        found["stores"].weight.displacement,
    )
    assert (ballast, (ballast - stores) * mass) == approx((found["stores"].h, 0.784 * 10 * 4**3 / 12))
    assert "prescribed" in [notice.id for notice in found["stores"].notices]


def test_a_full_cargo_tank_counts_as_98_per_cent():
    found = condition(ship(FUEL | {"use": "cargo"}, fill={"Fuel": 100.0}), "maritime")
    heel = math.radians(5)
    base = math.sqrt(2 * 0.16 / math.tan(heel))  # of the wedge of air
    air = (2 - base / 3) * math.cos(heel) + (base * math.tan(heel) / 3 - 0.02) * math.sin(heel)
    assert (found.h - found.checks[0].value) * found.weight.displacement == approx(
        1.6 * 0.784 * air / math.sin(heel), rel=1e-2
    )


def test_a_tank_table():
    rows = dict(tank_table(assess(ship()).inside.compartments["Fuel"]))
    assert list(rows) == approx(np.arange(1, 21) / 10)
    assert (rows[0.7].mass, rows[0.7].centre[2], rows[2.0].free_surface_moment) == approx(
        (0.35 * FULL, 0.35, 0)
    )


def test_a_tank_is_filled_at_the_trial_too():
    data = box_trial(source="offsets")
    typed = {
        "name": "Fuel",
        "mass": FULL / 2,
        "x": 0.0,
        "y": 0.0,
        "z": 0.5,
        "free_surface_moment": 0.784 * 10 * 4**3 / 12,
    }
    filled = process(data | {"hull": {"spaces": [FUEL]}, "loads": {"soundings": {"Fuel": 1.0}}}).lightship
    by_row = process(data | {"loads": {"tanks": [typed]}}).lightship
    assert (filled.displacement, filled.z_g) == approx((by_row.displacement, by_row.z_g), abs=1e-4)


def test_a_house_gives_buoyancy_and_its_side_once():
    house = {"name": "Upper hull", "x_from": -30.0, "x_to": 30.0, "z_to": 8.0}
    tall, heels = Box(z_g=3.5), np.array([20.0, 50.0])
    data = tall.but(depth=5.0).data(
        hull={"houses": [house, house | {"name": "Again", "z_to": 8.001}], "windage": []}
    )
    data |= {"approved": tall.data()["approved"], "loading": tall.data()["loading"]}
    levers = condition(data, "imo").levers
    assert levers.lever(heels) == approx([tall.gz(heel) for heel in heels], abs=1e-3)
    assert (levers.windage.area, levers.deck_angle) == approx((240, math.degrees(math.atan(0.2))), rel=1e-3)


def test_a_weathertight_opening_does_not_end_the_curve():
    door = {"name": "Door", "x": 0.0, "y": 0.0, "z": 4.1, "closure": "weathertight"}
    vents = [{"name": "Vent", "x": 0.0, "y": y, "z": 7.0} for y in (-5.0, 5.0)]
    levers = condition(
        BOX.data(hull={"openings": [door | {"y": 5.0}, door | {"y": -5.0}, *vents]}), "imo"
    ).levers
    assert (levers.flooding_angle, levers.opening) == (approx(45, abs=0.1), "Vent")


@pytest.mark.parametrize(
    ("change", "fault", "place"),
    [
        (ship(FUEL | {"y_from": 6.0, "y_to": 7.0}), "outside", ("hull", "spaces", 0)),
        (ship(FUEL | {"x_to": -6.0}), "reversed", ("hull", "spaces", 0, "x_to")),
        (ship(FUEL, FUEL | {"name": "Oil", "x_from": 4.0, "x_to": 6.0}), "overlap", ("hull", "spaces", 1)),
        (ship(FUEL, {"name": "Hold", "x_from": 0.0, "x_to": 9.0}), "overlap", ("hull", "spaces", 1)),
        (ship(FUEL, FUEL), "same_name", ("hull", "spaces", 1, "name")),
        (ship(FUEL | {"density": 850.0}), "density", ("hull", "spaces", 0, "density")),
        (ship(fill={"Fuel": 101.0}), "over.fill", ("loading", 0, "fill", "Fuel")),
        (ship(fill_mass={"Fuel": 70.0}), "over.fill_mass", ("loading", 0, "fill_mass", "Fuel")),
        (ship(soundings={"Fuel": 120.0}), "over.soundings", ("loading", 0, "soundings", "Fuel")),
        (ship(fill={"Oil": 50.0}), "not_a_tank", ("loading", 0, "fill", "Oil")),
        (
            ship(fill={"Fuel": 50.0}, tanks=[load(3, name="fuel")]),
            "filled_twice",
            ("loading", 0, "fill", "Fuel"),
        ),
        (ship() | {"damage": [{"name": "A", "spaces": ["Hold"]}]}, "unknown", ("damage", 0, "spaces")),
        (
            ship(hull={"houses": [{"name": "H", "x_from": 0.0, "x_to": 5.0, "z_to": 2.2}]}),
            "house_off_deck",
            ("hull", "houses", 0),
        ),
        (ship(hull={"bulkheads": [0.0, 45.0]}), "bulkhead", ("hull", "bulkheads", 1)),
    ],
)
def test_bad_input_gets_one_message_at_its_cell(tmp_path, change, fault, place):
    found = refusal(lambda: assess_stability(read_trial(write_trial(tmp_path, change), "assess")))
    assert (found.id, found.place) == (fault, place)


def test_frames_bound_a_tank_and_place_the_bulkheads(tmp_path):
    """Frame 0 is 20 m forward of midships, and they count aft at 0.5 m."""
    tank = FUEL | {"x_from": "шп. 34", "x_to": "шп. 38"}
    data = ship(tank, hull={"bulkheads": ["fr 16", "fr 48"]}, fill={"Fuel": 50.0})
    data["vessel"]["frames"] = [{"number": 0, "x": 20.0, "spacing": -0.5}]
    trial = read_trial(write_trial(tmp_path, data), "assess")
    assert sorted(trial.hull.bulkheads) == approx([-4, 12])
    (filled,) = stability_json(assess_stability(trial, criteria="imo"))["conditions"][0]["tanks"]
    assert (filled["x"], filled["capacity"]) == approx((2, 2 * 4 * 2 * 0.98))
