"""How a condition floats and heels, against closed forms and an independent program."""

import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from boxes import Box, assess, condition, load, loaded
from pytest import approx
from scipy.optimize import brentq
from trials import DEPTH, box_points, box_trial

from inclining.assess import assess_ship, assess_stability, prepare_ship
from inclining.geometry.equilibrium import afloat
from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid
from inclining.language.errors import InputError
from inclining.model.shape import HullShape, Watertight
from inclining.model.trial import Trial
from inclining.readers.criteria import read_criteria
from inclining.stability.condition import assess_condition
from inclining.stability.profile import SideProfile
from inclining.stability.ship import make_ship

BOX = Box()
HEELS = np.arange(0.0, 91.0, 5.0)


def block(length, breadth, depth, y=0.0):
    return np.array(trimesh.creation.box((length, breadth, depth)).triangles) + np.array([0.0, y, depth / 2])


def launch():
    """A hull with a fine bow, a raised stern and sheer, so that she trims as she heels."""
    along, up = np.linspace(-1, 1, 21)[:, None], np.linspace(0, 1, 9)
    keel, deck = 0.8 * np.clip(-along, 0, 1) ** 2, 2.4 + 0.4 * along**2
    y = 3 * (1 - np.clip(along, 0, 1) ** 2) * (0.5 + 0.5 * np.sqrt(up)) * (up > 0)
    return Frames(15 * along[:, 0], y, keel + (deck - keel) * up).triangles()


@pytest.mark.parametrize("box", [BOX, Box(depth=2.0, z_g=2.5)])
def test_a_box_on_both_sides_of_deck_immersion(box):
    found = condition(box.but(opening=box.depth + 1).data())
    levers = found.levers
    assert (found.surface.fore, found.surface.aft, found.list) == approx((box.draught, box.draught, 0.0))
    assert found.h == approx(box.h)
    for side in (1, -1):
        assert levers.lever(HEELS, side) == approx([box.gz(heel) for heel in HEELS], abs=1e-5)
        assert levers.area(HEELS, side) == approx([box.area(0, heel) for heel in HEELS], abs=1e-4)
    assert levers.deck_angle == approx(box.deck_angle, abs=0.03)
    assert levers.flooding_angle == approx(box.but(opening=box.depth + 1).flooding_angle, abs=0.03)
    assert levers.peak_angle == approx(box.peak_angle, abs=0.1)


def test_a_light_box_is_wall_sided_until_her_bilge_emerges():
    found = condition(BOX.data(approved={"displacement": 900.0}, loading=loaded()))
    r, heels = 100 / (12 * 1.5), np.array([5.0, 10.0, 15.0])
    expected = np.sin(np.radians(heels)) * (0.75 + r - 3.5 + r * np.tan(np.radians(heels)) ** 2 / 2)
    assert found.levers.lever(heels) == approx(expected, abs=1e-5)


def test_trim_list_density_and_free_surfaces():
    tank = load(40, z=1.0, name="Fuel", length=6.0, breadth=8.0, density=0.85)
    data = BOX.data(loading=loaded(load(200, x=15, y=0.6, z=4.0), tanks=[tank], water_density=1.025))
    found, mass = condition(data), 2400
    z_g, correction = (2160 * 3.5 + 800 + 40) / mass, 0.85 * 6 * 8**3 / 12 / mass
    draught, x_g = mass / 1.025 / 600, 3000 / mass
    radius = 60**2 / (12 * draught)
    slope = brentq(lambda t: t * (draught / 2 + radius - z_g + radius * t**2 / 2) - x_g, 0, 1)
    r = 100 / (12 * draught)
    h = (r + draught / 2 + radius * slope**2 / 2 - z_g) * math.hypot(1, slope) - correction
    assert (found.weight.z_g, found.z_g_corrected) == approx((z_g, z_g + correction))
    assert (found.surface.draught, found.surface.trim, found.h) == approx((draught, 60 * slope, h), abs=1e-5)
    tangent = brentq(lambda t: t * (h + r * t**2 / 2) - 120 / mass, 0, 1)
    assert found.list == approx(math.degrees(math.atan(tangent)), abs=0.02)


def test_free_trim_agrees_with_navaltoolbox(tmp_path):
    navaltoolbox = pytest.importorskip("navaltoolbox")
    triangles, heels = launch(), np.arange(0.0, 61.0, 10.0)
    trimesh.Trimesh(**trimesh.triangles.to_kwargs(triangles)).export(tmp_path / "launch.stl")
    vessel = navaltoolbox.Vessel(navaltoolbox.Hull(str(tmp_path / "launch.stl")))
    theirs = navaltoolbox.StabilityCalculator(vessel, 1000.0).gz_curve(140e3, (-1.5, 0, 1.7), list(heels))
    found = afloat(Solid(triangles), 140.0, -1.5, 1.7, np.radians(heels)).settled(140.0, -1.5, 1.7)
    assert np.ptp(found.slope) > 0.005
    assert found.kn - 1.7 * np.sin(np.radians(heels)) == approx(theirs.values(), abs=3e-3)


def test_a_catamaran_flies_a_hull():
    """Once the port hull is clear, B is that of one box, 4 m off the centreline."""
    triangles = np.concatenate([block(20, 2, 3, y) for y in (-4, 4)])
    heels = np.radians([0.0, 20.0, 90.0])
    found = afloat(Solid(triangles), 40.0, 0.0, 2.0, heels).settled(40.0, 0.0, 2.0)
    sin, cos = math.sin(heels[1]), math.cos(heels[1])
    assert found.kn == approx([0, 4 * cos + sin * (0.5 + (1 + (sin / cos) ** 2 / 2) / 3), 1.5], abs=1e-6)
    below, above, length = SideProfile.of(triangles).parted(0.5, 0.0)
    assert (below.area, below.z, above.area, above.z, length) == approx((10, 0.25, 50, 1.75, 20))


def test_a_bulb_under_water_is_no_part_of_the_waterline():
    bulb = block(4, 1, 1) + np.array([12.0, 0.0, 0.0])
    assert SideProfile.of(np.concatenate([block(20, 4, 3), bulb])).parted(1.5, 0.01)[2] == approx(20)


def test_a_lopsided_hull_is_worked_to_both_sides():
    assert Solid(launch()).symmetrical
    assert not Solid(block(20, 4, 3, y=0.01)).symmetrical


def test_any_load_that_she_can_carry_is_floated():
    rng, body, heels = np.random.default_rng(3), Solid(launch()), np.radians(HEELS)
    for share in rng.uniform(0.02, 0.9, 25):
        volume, x_g, z_g = share * body.volume, rng.uniform(-2.0, -0.5), rng.uniform(0.0, 4.0)
        attitude = afloat(body, volume, x_g, z_g, heels).settled(volume, x_g, z_g)
        assert body.cut(heels, attitude.level, attitude.slope).volume == approx(volume, rel=1e-4)


@pytest.mark.parametrize(
    ("loads", "state"),
    [
        ([load(2700)], "sinks"),
        ([load(1e6)], "sinks"),
        ([load(2300, x=28)], "sinks"),
        ([load(240, z=30)], "capsizes"),
        ([load(2000, x=6, z=2)], "awash"),
    ],
)
def test_a_lost_ship_is_a_plain_result(loads, state):
    found = condition(BOX.data(loading=loaded(*loads)))
    assert (found.state, found.verdict) == (state, "fails")


def test_a_square_pontoon_that_would_trim_over_on_her_side_still_floats():
    pontoon = Box(length=10.0, breadth=10.0, depth=1.5, z_g=1.0)
    found = condition(pontoon.data(loading=loaded(load(7.5, x=0.2, z=1.0))))
    assert found.state == "afloat"
    assert found.levers.lever(HEELS[:7]) == approx([pontoon.gz(heel) for heel in HEELS[:7]], abs=2e-3)


def test_an_opening_under_water_fails():
    assert condition(BOX.but(opening=3.9).data()).state == "floods"


def test_with_a_negative_h_she_lolls():
    box = BOX.but(z_g=4.2)
    found = condition(box.data())
    assert (found.state, found.verdict) == ("lolls", "fails")
    assert found.list == approx(math.degrees(math.atan(math.sqrt(-2 * box.h / box.r))), abs=0.02)


def test_without_a_shape_there_are_still_h_and_the_draughts():
    points = {"offsets": None, "water_density": 1.0, "points": box_points((3.0, 3.5, 4.0, 4.5, 5.0))}
    found = assess(BOX.data(hydrostatics=points, accuracy={"reference": 0.003}))
    (only,) = found.conditions
    assert (only.levers, only.verdict, found.has_shape) == (None, "cannot tell", False)
    assert (only.surface.draught, only.h) == approx((BOX.draught, BOX.h), abs=0.01)
    assert [check.id for check in only.checks if check.passed is not None] == ["h_min"]
    assert condition(BOX.but(z_g=4.2).data(hydrostatics=points)).list == approx(18.5, abs=1)
    assert condition(BOX.data(hydrostatics=points, loading=loaded(load(9000)))).state == "sinks"


@pytest.mark.parametrize(("y", "state"), [(3.0, "afloat"), (5.0, "awash")])
def test_without_a_shape_a_list_may_put_the_deck_under(y, state):
    """The box's deck edge goes under at tan θ = 0.3, where the lever balances a y_g of 0.43 m."""
    points = {"offsets": None, "water_density": 1.0, "points": box_points((1.0, 1.25, 1.5, 1.75, 2.0))}
    box = Box(depth=3.0, z_g=5.12)
    assert condition(box.data(hydrostatics=points, loading=loaded(load(90, y=y, z=5.12)))).state == state


def test_a_deck_that_is_set_aside_is_the_reason_for_no_curve():
    points = {"offsets": None, "water_density": 1.0, "points": box_points((3.0, 3.5, 4.0, 4.5, 5.0))}
    halves = [{"x": x, "breadth": 5.0, "height": 8.0} for x in (-30.0, 0.0, 30.0)]
    assert assess(BOX.data(hydrostatics=points, hull={"deck": halves})).hull.id == "deck_breadth"


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"loading": []}, "no_loading"),
        ({"approved": None}, "no_lightship"),
        ({"approved": {"z_g": None}}, "approved_incomplete"),
    ],
)
def test_what_stability_cannot_do_without(change, fault):
    with pytest.raises(InputError) as caught:
        assess_stability(Trial.model_validate(BOX.data(**change)))
    assert [notice.id for notice in caught.value.faults] == [fault]


def inclined(h=3.0, mass=8.0, **sections):
    """A box inclined at a draught of 1.5 m, and loaded back to it with G where it was."""
    data = box_trial(h=h, source="offsets", mass=mass)
    return data | {"loading": loaded(*data["experiment"]["weights"])} | sections


def test_the_band_holds_the_trials_doubt_in_h():
    found = assess(inclined())
    (only,), trial = found.conditions, found.result
    assert only.h == approx(trial.solution.h, abs=2e-3)
    # The loads are exact, whereas the weights that came off the lightship were not.
    assert trial.uncertainty.inclined["h"] < only.h_uncertainty < 1.3 * trial.uncertainty.lightship["z_g"]


def test_an_error_in_z_m_cancels_from_h():
    """A hull 1 % broader has z_m higher by 2 % of r. The trial measured D·h, so h falls by just 1 %."""

    def body(half):
        frames = Frames(
            np.array([-30.0, 30.0]), np.tile([0, half, half], (2, 1)), np.tile([0.0, 0, DEPTH], (2, 1))
        )
        return Watertight(frames.triangles(), np.vstack([frames.deck_edge, frames.deck_edge * [1, -1, 1]]))

    exact = dict.fromkeys(("draught", "density", "mass", "distance", "reference"), 0.0)
    trial = Trial.model_validate(inclined(h=0.8, mass=0.2, accuracy=exact))
    best, light = body(5.0), prepare_ship(trial).light
    shape = HullShape("recovered", best, best.triangles, None, draws=lambda: (body(4.95), body(5.05)))
    (found,) = assess_ship(make_ship(trial, light, None, shape), trial, only=0).conditions
    assert found.h_uncertainty == approx(1.96 * 0.01 * 0.8, rel=0.05)
    (approved,) = assess_ship(
        make_ship(trial, replace(light, result=None), None, shape), trial, only=0
    ).conditions
    assert approved.h_uncertainty == approx(1.96 * 0.01 * (3 * 100 / 18 - 0.75), rel=0.05)


def test_a_band_across_the_limit_cannot_tell_and_says_what_to_measure():
    check = condition(
        inclined(h=0.153, mass=0.1, accuracy={"mass": 0.05, "density": 0.0, "draught": 0.0, "reference": 0.0})
    ).checks[0]
    assert check.band[0] < 0 < check.margin
    assert (check.outcome, check.passed, check.advice.id) == ("cannot tell", None, "advice.weights")


def test_the_highest_z_g_leaves_room_for_the_band():
    """With h alone at stake, the least h is the limit and the half-width."""
    trial = Trial.model_validate(inclined(accuracy={"mass": 0.03}))
    ship, rhine = prepare_ship(trial), read_criteria("inland-passenger")
    criteria = rhine.model_copy(update={"criteria": rhine.criteria[:1]})
    found = assess_condition(ship, trial, criteria, trial.loading[0], 1.0)
    assert found.h_uncertainty > 0.05
    assert found.limiting_kg.h == approx(0.15 + found.h_uncertainty, abs=2e-3)


def test_a_rejected_trial_is_flagged():
    assert assess(inclined()).flag is None
    windy = inclined(conditions={"water_density": 1.0, "wind": 9.0})
    assert assess(windy).flag.id == "flag.rejected"


def test_h_less_its_error_is_carried_forward():
    data = inclined()
    for index, step in enumerate(data["experiment"]["steps"]):
        step["readings"] = [reading + 4.0 * (-1) ** index for reading in step["readings"]]
    trial = Trial.model_validate(data)
    found = assess_stability(trial, rules="maritime")
    heel = found.result.solution.heel
    assert heel.error > 0.1
    assert found.conditions[0].h == approx(heel.h - heel.error, abs=2e-3)
    assert "h_reduced" in {notice.id for notice in found.warnings}
