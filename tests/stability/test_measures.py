"""The River Register's method, and the moments of tugs, cranes, pontoons and berths, by hand on a box."""

import math

import numpy as np
import pytest
from boxes import Box, assess, checks, condition, load, loaded
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

G = 9.81
DEEP = Box(opening=9.0)
RIVER = Box(depth=4.0, z_g=3.0, opening=4.5)  # B/T = 5, z_g/B = 0.3
SIDE = {"crowding": [{"name": "Side", "y": 4.0, "area": 50.0}]}


def ship(box, kind, river_class=None, speed=20.0, **sections):
    particulars = {"passengers": None, "river_class": river_class, "speed": speed}
    return box.data(vessel={"kind": kind}, particulars=particulars, **sections)


def windage(box):
    hull = box.length * box.draught
    return hull + box.sail, (hull * 1.5 * box.draught + box.sail * (box.depth + 2)) / (hull + box.sail)


def permissible(box, start, end, static=0.0):
    def mean(heel):
        return box.area(start, heel) / math.radians(heel - start) - static

    best = minimize_scalar(lambda heel: -mean(heel), bounds=(start + 1, end), method="bounded")
    return G * box.mass * max(-best.fun, mean(end))


def river_roll(box, row):
    m0 = np.interp(box.h * 10 / (box.z_g * box.mass ** (1 / 3)), [0.5, 0.75, 1], [1.38, 1.94, 2.40])
    return 0.75 * np.interp(0.81 * 0.66 * m0 / math.sqrt(box.h), [0.4, 0.6, 0.8, 1.0], row)


@pytest.mark.parametrize("opening", [4.5, 40.0])  # a chord to the flooding angle, and a tangent
@pytest.mark.parametrize(
    ("river_class", "admitted", "pressures", "rolls"),
    [
        ("М", False, (235, 255, 265), (14, 18, 24, 28)),
        ("О", False, (216, 235, 245), (9, 10, 13, 17)),
        ("Р", True, (186, 207, 216), (5, 5, 6, 8)),
        ("Р", False, (186, 207, 216), (0, 0, 0, 0)),
        ("Л", False, (186, 207, 216), (0, 0, 0, 0)),
    ],
)
def test_the_basic_criterion(river_class, admitted, pressures, rolls, opening):
    box = RIVER.but(opening=opening)
    area, z = windage(box)
    moment = 0.001 * np.interp(z - 2, [2, 2.5, 3], pressures) * area * (z - 2 + 0.60 * 0.34 * 2)
    check = checks(ship(box, "other", river_class, service={"class_o_waters": admitted}), "river")[
        "dynamic_wind"
    ]
    limit = permissible(box, -river_roll(box, rolls), box.flooding_angle)
    assert (check.value, check.limit, check.passed) == (approx(moment), approx(limit, rel=2e-3), True)


def test_the_rivers_passenger_criteria():
    data = RIVER.data(particulars={"river_class": "M"}, service=SIDE)
    found, crowd = checks(data, "river"), 0.075 * 100 * 4 / RIVER.mass
    area, z = windage(RIVER)
    wind = 0.001 * 0.47 * np.interp(z - 2, [2, 2.5], [235, 255]) * area * (z + 1.27 * 2) / (G * RIVER.mass)
    assert (found["crowding_heel"].value, found["crowding_heel"].limit) == approx(
        (RIVER.heel_under(crowd), 10), abs=0.01
    )
    assert found["static_wind_heel"].value == approx(RIVER.heel_under(crowd + wind), abs=0.01)
    turning = 0.029 * (0.8 * 20 / 3.6) ** 2 * G * RIVER.mass * (3 + 1.27 * 2) / 60
    limit = permissible(RIVER, RIVER.heel_under(crowd), RIVER.deck_angle, crowd)
    assert (found["dynamic_turning"].value, found["dynamic_turning"].limit) == approx(
        (turning, limit), rel=3e-3
    )
    assert found["vanishing_angle"].value == approx(brentq(RIVER.gz, 30, 89), abs=0.05)
    low = checks(RIVER.but(opening=3.0).data(particulars={"river_class": "M"}, service=SIDE), "river")
    assert low["dynamic_turning"].span[1] == approx(
        brentq(lambda h: RIVER.above_water(3, h) - 0.075, 0, 30), abs=0.02
    )
    assert low["crowding_heel"].limit == approx(0.8 * RIVER.but(opening=3.0).flooding_angle, abs=0.02)


def test_recalled_criteria_never_give_meets():
    found = assess(ship(RIVER, "other", "R"), "river")
    assert {check.outcome for check in found.conditions[0].checks} == {"meets"}
    assert (found.provisional, found.verdict) == (True, "cannot tell")
    assert {"lever", "crowding_heel"} <= {rule.id for rule in found.not_applied}
    assert checks(ship(RIVER, "other"), "river")["dynamic_wind"].outcome == "not checked"


TOWING = {"pull": 900.0, "x": -6.0, "z": 9.0, "propeller_z": 1.0, "drive": "shaft"}


@pytest.mark.parametrize(
    ("drive", "share"),
    [({}, 0.5), ({"drive": "azimuth", "drive_distance": 12.0}, 0.75), ({"drive": None}, 0.9)],
)
def test_the_towline(drive, share):
    def spare(heel):
        return DEEP.gz(heel) - 900 * share * 8 * math.cos(math.radians(heel)) / (G * DEEP.mass)

    rest = brentq(spare, 0, 40)
    ratio = quad(spare, rest, 45)[0] / -quad(spare, 0, rest)[0]
    found = checks(ship(DEEP, "tug", service={"towing": TOWING | drive}), "maritime")
    assert found["towing"].value == approx(ratio, rel=3e-3)
    assert (found["stern_freeboard"].value, found["stern_freeboard"].limit) == approx((4.0, 0.3))


def test_the_jerk_takes_the_greater_of_its_two_readings():
    def lever(heel):
        cos, share = math.cos(math.radians(heel)), heel / DEEP.deck_angle
        c2, c3 = share / 3 + 0.5, min(max(0.26 * share + 0.3, 0.5), 0.83)
        arms = max(c2, 1) * (5 * cos + c3 * 4), min(c2, 1) * (8 * cos + c3 * 4)
        return 2.8 * 0.3 * 2.57**2 * 240 * max(arms) / (2 * G * DEEP.mass)

    found = condition(ship(DEEP, "tug", service={"towing": TOWING}), "maritime")
    curve = np.interp([0, 20, 50], found.levers.heels, found.levers.heeling_curves["jerk"][0])
    assert curve == approx([lever(heel) for heel in (0, 20, 50)])
    (check,) = (check for check in found.checks if check.id == "towline_jerk")
    assert check.value == approx(45 - brentq(lambda heel: DEEP.gz(heel) - lever(heel), 0, 40), abs=0.05)


def test_a_tug_that_fails_only_on_the_worst_guess_cannot_be_told():
    def outcome(**change):
        return checks(ship(DEEP, "tug", service={"towing": TOWING | {"pull": 1500.0} | change}), "maritime")[
            "towing"
        ].outcome

    assert (outcome(), outcome(drive=None), outcome(drive="azimuth", drive_distance=0.0)) == (
        "meets",
        "cannot tell",
        "fails",
    )


def test_a_lift_and_its_loss():
    """She floats at half her depth once the load is lost, with counter-ballast to port."""
    box, service = DEEP.but(opening=6.0), {"crane_heel": 5.0, "lifting_waters": "exposed", "wave_height": 2.0}
    lift = loaded(load(240, y=-1.0), hook=[load(30, y=14, z=12)])
    found = checks(ship(box, "crane", service=service, loading=lift), "maritime")
    draught, z_g, y_g = 2430 / 600, (2400 * 3.5 + 360) / 2430, (420 - 240) / 2430
    r = 100 / (12 * draught)
    heel = math.degrees(math.atan(brentq(lambda t: t * (draught / 2 + r - z_g + r * t**2 / 2) - y_g, 0, 1)))

    def after(angle):  # to port
        return box.gz(angle) - 0.1 * math.cos(math.radians(angle))

    rest, angle = brentq(after, 0, 30), math.radians(heel)
    ratio = quad(after, rest, box.flooding_angle)[0] / -quad(after, -heel, rest)[0]
    assert (found["lifting_heel"].value, found["lifting_heel"].passed) == (approx(heel, abs=0.01), False)
    assert found["lifting_freeboard"].value == approx(
        (8 - draught) * math.cos(angle) - 5 * math.sin(angle), abs=2e-3
    )
    assert (found["lifting_freeboard"].limit, found["lifting_waves"].limit) == (1.0, 1.5)
    assert (found["load_loss"].value, found["load_loss"].limit, found["load_loss"].side) == (
        approx(ratio, rel=5e-3),
        1.4,
        -1,
    )


def test_a_pontoon_has_criteria_of_her_own():
    box = Box(depth=2.0, z_g=3.0)
    found, (area, z) = checks(ship(box, "pontoon", speed=0.0), "maritime"), windage(box)
    assert set(found) == {"h_min", "pontoon_area", "pontoon_wind_heel", "pontoon_range"}
    assert found["pontoon_area"].value == approx(box.area(0, box.peak_angle), rel=0.01)
    assert found["pontoon_range"].value == approx(brentq(box.gz, 20, 89), abs=0.05)
    heel = box.heel_under(0.54 * area * (z - 0.5) / (G * box.mass))
    assert (found["pontoon_wind_heel"].value, found["pontoon_wind_heel"].limit) == approx(
        (heel, box.deck_angle / 2), abs=0.02
    )


@pytest.mark.parametrize(("region", "low", "high"), [(None, 1700, 1700), (4, 730, 730 * 1.25)])
def test_a_gust_at_the_berth(region, low, high):
    box, mast = Box(depth=1.4, z_g=2.0), {"windage": [{"name": "Tower", "area": 10.0, "z": 12.7}]}
    found = checks(ship(box, "berth", speed=0.0, hull=mast, service={"wind_region": region}), "maritime")
    moment = 2 * (low * 42 * 0.35 + high * 10 * 12) / 1000
    check = found["berth_wind_heel"]
    assert (check.value, check.limit) == approx(
        (box.heel_under(moment / (G * box.mass)), box.deck_angle), abs=0.02
    )


def test_floating_equipment_adds_trim_and_keeps_her_bilge_wet():
    data = ship(
        RIVER, "crane", speed=0.0, approved={"displacement": 500.0}, loading=loaded(load(100, x=6, z=3))
    )
    found = condition(data, "floating-equipment")
    values = {check.id: check for check in found.checks}
    trim = math.degrees(math.atan(1 / (0.5 + 300 - 3)))
    heel = 0.4 * (180 * 2.0 + 100 * 5.5) / (G * 600 * (0.5 + 100 / 12 - 3))
    assert values["heel_and_trim"].value == approx(math.degrees(heel) + trim, abs=0.01)
    aft = 1 - 30 * math.tan(math.radians(trim))  # her stern's corner is the first to leave the water
    assert values["bottom_emergence"].limit == approx(math.degrees(math.atan(aft / 5)), abs=0.1)


@pytest.mark.parametrize(("waves", "limit"), [(None, 1), (5.0, 0.75), (3.5, 0)])
def test_the_acceleration(waves, limit):
    box = DEEP.but(z_g=1.0)
    c = 0.373 + 0.023 * 2.5 - 0.043 * 0.6
    assert 2 * c * 10 / math.sqrt(box.h) < 5
    roll = round(109 * 0.7 * 0.98 * math.sqrt((0.73 + 0.6 * (1 / 4 - 1)) * 0.1))
    data = ship(box, "dry-cargo", service={"navigation_area": "R2-RSN", "wave_height": waves})
    check = checks(data, "maritime")["acceleration"]
    assert (check.value, check.limit) == approx((0.3 / (0.0105 * box.h * roll / (c**2 * 10)), limit))


def test_ice_is_an_overload_and_widens_the_windage():
    icing = {"icing": {"deck_area": 500.0, "deck_z": 9.0, "share": 0.5}}
    found = condition(ship(DEEP, "tanker", service=icing, loading=loaded(load(240), ice=True)), "maritime")
    side = 60 * (8 - 3.6)  # above her light waterline
    mass, moment = 7.5 + 0.0075 * (side + 100), 7.5 * 9 + 0.0075 * (side * 5.8 + 100 * 10)
    assert (found.weight.displacement, found.weight.z_g) == approx(
        (2400 + mass, (8400 + moment) / (2400 + mass))
    )
    assert found.levers.windage.area == approx(1.1 * (60 * (8 - found.surface.draught) + 100))
    assert {check.id: check.limit for check in found.checks}["peak_angle"] == 25


def test_a_conditions_own_moment_heels_her():
    found = condition(DEEP.data(loading=loaded(load(240), moments=[{"name": "Ramp", "moment": -120.0}])))
    assert found.list == approx(-DEEP.heel_under(0.05), abs=0.01)


OWN = """
name = "own"
title = "Own"
society = "Office"
edition = "1"
moments.squall = { formula = "given", factor = ["1.2 * D"], source = "1", mark = "read" }
"""


@pytest.mark.parametrize(
    ("keys", "by_hand"),
    [
        (
            'measure = "heel"\ndynamic = "squall"',
            lambda k: brentq(lambda h: DEEP.area(0, h) - k * math.radians(h), 5, 40),
        ),
        ('measure = "residual_lever"\nmoments = "squall"\nend = 30', lambda k: DEEP.gz(30) - k),
        (
            'measure = "residual_area"\nmoments = "squall"\nstart = "equilibrium"\nend = [30, "deck"]',
            lambda k: DEEP.area(DEEP.heel_under(k), 30) - k * math.radians(30 - DEEP.heel_under(k)),
        ),
    ],
)
def test_a_users_own_criterion(keys, by_hand, tmp_path):
    text = f'{OWN}[[criteria]]\nid = "mine"\n{keys}\nlimit = 0\nsource = "2"\nmark = "read"\n'
    (tmp_path / "own.toml").write_text(text)
    assert checks(DEEP.data(), tmp_path / "own.toml")["mine"].value == approx(by_hand(1.2 / G), rel=2e-3)
