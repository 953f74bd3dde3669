"""Each criterion, worked by hand on a box, just inside and just outside its limit."""

import math

import numpy as np
import pytest
from boxes import Box, assess, checks, condition, load, loaded
from pytest import approx
from scipy.optimize import brentq

from inclining.stability.curves import FINE, Curves

G = 9.81
DEEP = Box()  # B/D = 1.25
RIVER = Box(depth=3.0, z_g=3.0)  # B/D = 3.3
TENDER = RIVER.but(z_g=5.0)
LONG = Box(length=95.0, opening=7.2)
BROAD = Box(breadth=9.0, depth=4.0, z_g=2.6, sail=1.0)
SMALL = Box(length=20.0, breadth=5.0, depth=3.0, z_g=1.5, sail=20.0, passengers=20)
PLACE = {"crowding": [{"name": "Side", "y": 2.0, "area": 5000.0}], "turning_moment": None}


def side_area(box):
    """The area above water, and the height of its centre above the baseline."""
    hull = box.length * box.draught
    return hull + box.sail, (hull * 1.5 * box.draught + box.sail * (box.depth + 2)) / (hull + box.sail)


def rhine_levers(box):
    area, z = side_area(box)
    crowding = G * 1.1 * 0.075 * box.passengers * box.breadth / 2
    wind = 0.25 * area * ((z - box.draught) + box.draught / 2)
    turning = 0.45 * 1.0 * (box.speed / 3.6) ** 2 * box.mass / box.length * (box.z_g - box.draught / 2)
    return np.array([crowding, wind, turning]) / (G * box.mass)


def rhine_heel(box, *parts):
    return box.heel_under(rhine_levers(box)[list(parts)].sum())


def larger_heel(box):
    return max(rhine_heel(box, 0, 1), rhine_heel(box, 0, 2))


def rhine_area(box):
    angle = min(box.peak_angle, box.flooding_angle)
    limit = 0.05 if angle <= 15 else 0.035 + 0.001 * (30 - angle) if angle < 30 else 0.035
    return box.area(0, min(angle, 30)), limit


def steady_lever(box, pressure):
    area, z = side_area(box)
    return pressure * area * (z - box.draught / 2) / (1000 * G * box.mass)


def wind_heel(box, pressure):
    return box.heel_under(steady_lever(box, pressure))


def weather(box, imo):
    """B/T is 2.5, the block coefficient 1, and the bilge sharp. The Register's area is R2."""
    assert box.breadth / box.draught == 2.5
    steady = steady_lever(box, 504 if imo else 252)
    gust = steady * (1.5 if imo else 1.52)
    period = 2 * (0.373 + 0.023 * 2.5 - 0.043 * box.length / 100) * box.breadth / math.sqrt(box.h)
    table = (
        ([8, 12, 14, 16], [0.093, 0.065, 0.053, 0.044])
        if imo
        else ([8, 10, 12, 14], [0.073, 0.053, 0.04, 0.035])
    )
    assert 8 < period < 16
    r = 0.73 + 0.6 * (box.z_g - box.draught) / box.draught
    roll = 109 * 0.7 * 0.98 * 1.0 * math.sqrt(r * np.interp(period, *table))
    start, crossing = box.heel_under(steady) - (roll if imo else round(roll)), box.heel_under(gust)
    end = min(50, box.flooding_angle)
    a = gust * math.radians(crossing - start) - box.area(start, crossing)
    return (box.area(crossing, end) - gust * math.radians(end - crossing)) / a


def crowding_heel(box):
    return box.heel_under(0.075 * box.passengers * 2.0 / box.mass)


def turning_heel(box):
    return box.heel_under(0.2 * (box.speed / 3.6) ** 2 * (box.z_g - box.draught / 2) / (box.length * G))


def to_flooding(box, start, end):
    return box.area(start, min(end, box.flooding_angle))


def lever_to_flooding(box):
    return box.gz(min(box.peak_angle, box.flooding_angle))


def sea_cases(name, lever, pressure):
    return [
        (name, "h_min", DEEP, "z_g", (3.5, 4.05), lambda b: (b.h, 0.15)),
        (name, "area_30", DEEP, "z_g", (3.5, 4.05), lambda b: (to_flooding(b, 0, 30), 0.055)),
        (name, "area_40", DEEP, "opening", (6.0, 9.0), lambda b: (to_flooding(b, 0, 40), 0.09)),
        (name, "area_30_40", DEEP, "opening", (7.0, 9.0), lambda b: (to_flooding(b, 30, 40), 0.03)),
        (name, "lever", DEEP.but(opening=7.2), "z_g", (3.5, 4.3), lambda b: (lever_to_flooding(b), lever)),
        (name, "weather", DEEP, "opening", (5.0, 9.0), lambda b: (weather(b, name == "imo"), 1)),
        (name, "wind_heel", DEEP, "sail", (10, 4000), lambda b: (wind_heel(b, pressure), 16)),
        (
            name, "wind_heel", RIVER, "sail", (10, 4300 * 504 / pressure),
            lambda b: (wind_heel(b, pressure), 0.8 * b.deck_angle),
        ),
        (name, "crowding_heel", DEEP, "passengers", (10, 4000), lambda b: (crowding_heel(b), 10)),
        (name, "turning_heel", DEEP, "speed", (10, 90), lambda b: (turning_heel(b), 10)),
    ]  # fmt: skip


RHINE = "inland-passenger"
CASES = [
    (RHINE, "h_min", RIVER, "z_g", (5.0, 6.3), lambda b: (b.h, 0.15)),
    (RHINE, "area_to_peak", RIVER.but(opening=2.6), "z_g", (3.0, 6.0), rhine_area),  # floods at 12°
    (RHINE, "area_to_peak", RIVER.but(opening=3.2), "z_g", (3.0, 6.0), rhine_area),  # at 19°
    (RHINE, "area_to_peak", DEEP, "z_g", (3.5, 4.05), rhine_area),
    (RHINE, "lever", RIVER, "z_g", (3.0, 6.2), lambda b: (lever_to_flooding(b), 0.2)),
    (RHINE, "lever", RIVER, "opening", (1.6, 3.0), lambda b: (lever_to_flooding(b), 0.2)),
    (RHINE, "crowding_wind_heel", RIVER, "sail", (10, 6000), lambda b: (rhine_heel(b, 0, 1), 12)),
    (RHINE, "crowding_turning_heel", RIVER, "speed", (10, 80), lambda b: (rhine_heel(b, 0, 2), 12)),
    (RHINE, "peak_margin", TENDER, "passengers", (10, 760), lambda b: (b.peak_angle - larger_heel(b), 3)),
    (RHINE, "flooding_margin", RIVER, "opening", (1.6, 3), lambda b: (b.flooding_angle - larger_heel(b), 3)),
    (
        RHINE, "residual_freeboard", RIVER, "passengers", (10, 2100),
        lambda b: (b.above_water(b.depth, rhine_heel(b, 0, 1, 2)), 0.2),
    ),
    (
        RHINE, "residual_clearance", RIVER, "opening", (1.55, 3.0),
        lambda b: (b.above_water(b.opening, rhine_heel(b, 0, 1, 2)), 0.1),
    ),
    (RHINE, "freeboard", RIVER, "depth", (0.4, 1.0), lambda b: (b.depth / 2, 0.3)),
    *sea_cases("maritime", 0.25, 252),
    *sea_cases("imo", 0.2, 504),
    ("maritime", "lever", LONG, "z_g", (3.5, 4.3), lambda b: (lever_to_flooding(b), 0.22)),
    ("imo", "peak_angle", RIVER, "z_g", (1.0, 5.0), lambda b: (b.peak_angle, 25)),
    ("maritime", "peak_angle", DEEP, "opening", (6.0, 9.0), lambda b: (b.flooding_angle, 30)),
    # B/D = 2.25 and K > 1.5 take 40·0.25·0.5·0.5 = 2.5°, rounded up, off the limit.
    ("maritime", "peak_angle", BROAD, "opening", (4.0, 5.0), lambda b: (b.flooding_angle, 27)),
    ("maritime", "peak_angle", RIVER, "opening", (2.5, 3.2), lambda b: (b.flooding_angle, 15)),
    (
        "maritime", "broad_area", RIVER.but(opening=2.95), "z_g", (3.0, 5.8),
        lambda b: (b.area(0, b.flooding_angle), 0.055 + 0.001 * (30 - b.flooding_angle)),
    ),
    ("maritime", "h_min", SMALL, "z_g", (1.2, 2.0), lambda b: (b.h, 0.5)),
    ("maritime", "flooding_angle", SMALL, "opening", (3.0, 5.0), lambda b: (b.flooding_angle, 40)),
    ("maritime", "crowding_heel", SMALL, "passengers", (10, 250), lambda b: (crowding_heel(b), 12)),
    (
        "maritime", "crowding_freeboard", SMALL, "passengers", (10, 440),
        lambda b: (b.above_water(b.depth, crowding_heel(b)), 0.1),
    ),
]  # fmt: skip
CLOSE = {"m": 1.5e-3, "m·rad": 2e-4, "deg": 0.1, "": 0.01}


@pytest.mark.parametrize(("criteria", "name", "box", "knob", "span", "by_hand"), CASES)
def test_on_both_sides_of_the_limit(criteria, name, box, knob, span, by_hand):
    edge = brentq(lambda setting: np.subtract(*by_hand(box.but(**{knob: setting}))), *span)
    outcomes, step = set(), 0.015 * (span[1] - span[0])
    for setting in (edge - step, edge + step):
        here = box.but(**{knob: round(setting) if knob == "passengers" else setting})
        value, limit = by_hand(here)
        check = checks(here.data(service={} if criteria == RHINE else PLACE), criteria)[name]
        assert (check.value, check.limit) == approx((value, limit), abs=CLOSE[check.unit])
        assert check.passed is bool(value <= limit if name.endswith("_heel") else value >= limit)
        outcomes.add(check.outcome)
    assert outcomes == {"meets", "fails"}


@pytest.mark.parametrize(("first", "passes"), [(22.0, False), (28.0, True)])
def test_the_first_of_two_peaks(first, passes, monkeypatch):
    """No box has two peaks, so the curve is two bells."""
    heels = np.abs(FINE)
    bells = np.sign(FINE) * sum(
        top * np.exp(-(((heels - at) / 8) ** 2)) for at, top in ((first, 0.5), (60, 0.8))
    )
    monkeypatch.setattr(Curves, "gz", property(lambda curves: np.tile(bells, (2 * len(curves.rows), 1))))
    check = checks(DEEP.data(), "maritime")["first_peak"]
    assert (check.value, check.limit, check.passed) == (first, 25, passes)


def test_a_single_peak_has_no_such_check():
    assert "first_peak" not in checks(DEEP.data(), "maritime")
    assert "first_peak" not in checks(DEEP.but(z_g=9.0).data(), "maritime")


@pytest.mark.parametrize(
    ("keels", "k"), [(0.0, 1.0), (0.02 * 600, 0.88), (0.0225 * 600, 0.835), (0.1 * 600, 0.7)]
)
def test_bilge_keels_damp_the_roll(keels, k):
    data = DEEP.data(hull={"bilge": "round"}, service={"bilge_keel_area": keels})
    assert condition(data, "imo").levers.working["roll"][-1].values["k"] == approx(k)


def test_a_measured_moment_replaces_the_turning_formula():
    launch = {"vessel": {"kind": "other"}, "particulars": None}
    assert checks(SMALL.data(**launch), "maritime")["turning_heel"].outcome == "not checked"
    check = checks(SMALL.data(**launch, service={"turning_moment": 6.0}), "maritime")["turning_heel"]
    assert check.value == approx(SMALL.heel_under(6.0 / SMALL.mass), abs=0.01)


@pytest.mark.parametrize(
    ("criteria", "propulsor", "moment", "counts"),
    [
        (RHINE, "waterjet", 1.0, True),
        (RHINE, None, 1.0, False),
        ("imo", None, 1.0, False),
        ("imo", None, 90.0, True),
    ],
)
def test_a_small_moment_from_trials_serves_only_where_the_rule_admits_it(criteria, propulsor, moment, counts):
    factor = 0.45 if criteria == RHINE else 0.2
    formula = factor * (20 / 3.6) ** 2 * (DEEP.z_g - DEEP.draught / 2) / (DEEP.length * G)
    found = condition(
        DEEP.data(service={"turning_moment": moment}, particulars={"propulsor": propulsor}), criteria
    )
    assert found.levers.heeling["turning"] == approx(moment / DEEP.mass if counts else formula)


def test_a_top_speed_below_the_service_speed_does_not_lessen_the_moment():
    found = condition(RIVER.data(service={"top_speed": 10.0}), RHINE)
    assert found.levers.heeling["turning"] == approx(rhine_levers(RIVER)[2])


@pytest.mark.parametrize(
    ("area", "middle", "outcome"), [(24, 0, "not checked"), (25, 0, "meets"), (24, 1, "meets")]
)
def test_the_places_must_hold_everyone(area, middle, outcome):
    places = [
        {"name": "Side", "y": 4.0, "area": float(area)},
        *[{"name": "Aisle", "y": 0.0, "area": 1.0}] * middle,
    ]
    assert checks(DEEP.data(service={"crowding": places}), "imo")["crowding_heel"].outcome == outcome


def test_a_roll_past_the_vanishing_angle_fails_the_weather_criterion():
    """Her lever is gone by 9°, and she rolls much further: the area a comes out negative."""
    box = Box(depth=1.0, z_g=14.5, sail=0.01, length=90.0)
    assert box.gz(9) < 0 < box.gz(5)
    check = checks(box.data(vessel={"kind": "other"}, particulars=None), "imo")["weather"]
    assert (check.value, check.outcome) == (0, "fails")


def test_the_lever_at_flooding_counts_in_a_dip_between_peaks(monkeypatch):
    lever = np.sign(FINE) * np.interp(np.abs(FINE), [0, 10, 20, 50, 90], [0, 0.3, 0.1, 0.8, 0])
    monkeypatch.setattr(Curves, "gz", property(lambda curves: np.tile(lever, (2 * len(curves.rows), 1))))
    check = checks(DEEP.but(opening=4 + 5 * math.tan(math.radians(20))).data(), RHINE)["lever"]
    assert (check.value, check.passed) == (approx(0.1, abs=1e-3), False)


def test_a_catamaran_can_say_that_she_has_no_passengers():
    data = DEEP.data(
        vessel={"kind": "catamaran", "breadth": 20.0}, hull={"twin_spacing": 10.0}, particulars=None
    )
    assert [lack.id for lack in checks(data, "imo")["crowding_heel"].missing_data] == ["lacks.aboard"]
    found = assess(data | {"loading": loaded(load(240), passengers=0)}, "imo")
    assert "turning_heel" not in [check.id for check in found.conditions[0].checks]


def test_places_fill_from_the_side_inwards_and_raise_g():
    places = [
        {"name": "Inner", "y": 1.0, "area": 100.0},
        {"name": "Top deck", "y": 4.0, "area": 8.0, "seats": 10, "rise": 2.5},
    ]
    data = DEEP.data(service={"crowding": places}, particulars={"crew": 5})
    found = condition(data, RHINE)
    # 8·3.75 + 10 = 40 people on top, and the other 65 inside.
    assert found.levers.heeling["crowding"] == approx(0.075 * (40 * 4.0 + 65 * 1.0) / DEEP.mass)
    raised = DEEP.but(z_g=DEEP.z_g + 0.075 * 40 * 2.5 / DEEP.mass)
    heel = raised.heel_under(found.levers.heeling["crowding"] + rhine_levers(DEEP)[1])
    assert {check.id: check.value for check in found.checks}["crowding_wind_heel"] == approx(heel, abs=2e-3)


def test_cabin_vessels_top_speed_and_deck_cargo():
    cargo = load(0.1 * RIVER.mass, z=RIVER.z_g, side_area=50.0)
    data = RIVER.data(service={"voyage": "cabin", "top_speed": 30.0}, loading=loaded(cargo, passengers=40))
    crowding, wind, turning = rhine_levers(RIVER.but(passengers=40, speed=30.0))
    more = 0.25 * 50 * (RIVER.z_g - RIVER.draught / 2) / (G * RIVER.mass)
    expected = {"crowding": crowding * 1.5 / 1.1, "wind": wind + more, "turning": turning}
    assert condition(data, RHINE).levers.heeling == approx(expected)


@pytest.mark.parametrize(
    ("criteria", "change", "name", "datum"),
    [
        (RHINE, {"hull": {"openings": []}}, "lever", "openings"),
        (RHINE, {"hull": {"openings": []}}, "residual_clearance", "openings"),
        (RHINE, {"hull": {"windage": []}}, "crowding_wind_heel", "windage"),
        (RHINE, {"particulars": {"passengers": None}}, "residual_freeboard", "passengers"),
        (RHINE, {"particulars": {"speed": None}}, "crowding_turning_heel", "speed"),
        (RHINE, {"particulars": {"propulsor": "waterjet"}}, "peak_margin", "turning_moment"),
        (RHINE, {"service": {"voyage": None}}, "crowding_wind_heel", "voyage"),
        ("maritime", {}, "crowding_heel", "places"),
        ("maritime", {"particulars": None}, "crowding_heel", "kind"),
        ("maritime", {"service": {"navigation_area": None}}, "weather", "navigation_area"),
        ("maritime", {"service": {"navigation_area": "R3"}}, "wind_heel", "pressure"),
        ("imo", {"hull": {"bilge": "round"}}, "weather", "keels"),
        ("imo", {"hull": {"bilge": None}}, "weather", "bilge"),
    ],
)
def test_a_criterion_without_its_datum_names_it(criteria, change, name, datum):
    found = condition(DEEP.data(**change), criteria)
    (check,) = (check for check in found.checks if check.id == name)
    assert (check.outcome, check.passed, found.verdict) == ("not checked", None, "cannot tell")
    assert [lack.id for lack in check.missing_data] == [f"lacks.{datum}"]


def test_what_fails_whatever_the_lacking_datum_has_failed():
    data = DEEP.but(z_g=3.9).data(hull={"openings": []})
    assert checks(data, "imo")["area_30"].outcome == "fails"


def test_moments_that_capsize_her_fail_and_have_no_value():
    found = checks(TENDER.but(passengers=2000).data(), RHINE)
    for name in ("crowding_wind_heel", "peak_margin", "flooding_margin", "residual_freeboard"):
        assert (found[name].outcome, found[name].value, found[name].capsizes) == ("fails", None, True)


def test_a_cargo_ship_has_no_passenger_criteria():
    found = condition(DEEP.data(vessel={"kind": "tanker"}, particulars=None), "imo")
    assert found.verdict == "meets"
    assert not {"crowding_heel", "turning_heel"} & {check.id for check in found.checks}


def test_formulas_outside_their_range_say_so():
    def outside(box, criteria):
        notices = condition(box.data(), criteria).notices
        return [why.id for notice in notices for why in notice.values.get("reasons", ())]

    assert outside(DEEP, "imo") == []
    assert outside(RIVER, "imo") == ["outside.breadth", "outside.height"]
    assert outside(DEEP.but(z_g=4.0), "maritime") == ["outside.period"]
    assert "broad" in {notice.id for notice in condition(RIVER.but(z_g=4.0).data(), "maritime").notices}
    assert "too_short" in {notice.id for notice in assess(SMALL.data(), "imo").warnings}


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"service": None}, RHINE),
        ({}, "maritime"),
        ({"service": {"criteria": "imo"}}, "imo"),
        ({"service": None, "particulars": None}, "maritime"),
        ({"service": None, "particulars": None, "vessel": {"kind": "passenger"}}, RHINE),
    ],
)
def test_the_default_follows_the_vessel(change, name):
    assert assess(DEEP.data(**change)).criteria.name == name


def test_the_worse_side_is_judged():
    vent = {"name": "Port vent", "x": 0.0, "y": -5.0, "z": 6.5}
    found = condition(DEEP.data(hull={"openings": [vent]}), "imo")
    assert (found.levers.side, found.levers.opening) == (-1, "Port vent")
    assert found.checks[1].value == approx(DEEP.area(0, DEEP.but(opening=6.5).flooding_angle), abs=1e-4)
    listing = condition(DEEP.data(loading=loaded(load(240, y=-0.5))), "imo")
    assert listing.checks[1].value == approx(DEEP.area(0, 30) - 0.05 * math.sin(math.radians(30)), abs=1e-4)


def test_the_highest_z_g_by_displacement():
    """With no openings in reach and no wind to speak of, the area to 30° governs a deep box."""
    box = DEEP.but(sail=1.0)
    found = assess(box.data(vessel={"kind": "other"}, particulars=None), "maritime", only=None)
    highest = brentq(lambda z_g: box.but(z_g=z_g).area(0, 30) - 0.055, 3.0, 4.0)
    (curve,) = (curve for curve in found.cross_curves if curve.draught == 4.0)
    for limiting_kg in (curve.limiting_kg, found.conditions[0].limiting_kg):
        assert (limiting_kg.governs.id, limiting_kg.complete) == ("area_30", True)
        assert (limiting_kg.z_g, limiting_kg.h) == approx((highest, box.but(z_g=highest).h), abs=1.5e-3)
    assert (curve.displacement, curve.z_m) == approx((box.mass, box.h + box.z_g))
    assert curve.kn == approx({heel: box.but(z_g=0.0).gz(heel) for heel in curve.kn}, abs=1e-4)
