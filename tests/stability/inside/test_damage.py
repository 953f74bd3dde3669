"""Bilged boxes, against closed forms and textbook answers."""

import math

import numpy as np
import pytest
from boxes import Box, assess, condition, load, loaded
from pytest import approx
from scipy.optimize import brentq

from inclining import InputError, stability_json
from inclining.assess import assess_ship, prepare_ship
from inclining.model.trial import Trial
from inclining.report.stability.document import stability_report

BOX = Box(length=40.0, breadth=10.0, depth=4.0, z_g=2.5, opening=7.0, passengers=0)
CARGO = {"vessel": {"kind": "other"}, "particulars": None}


def room(name="Hold", x=(-4.0, 4.0), permeability=1.0, **more):
    return {"name": name, "x_from": x[0], "x_to": x[1], "permeability": permeability, **more}


def bilged(*spaces, box=BOX, hull=None, **sections):
    case = {"name": "Case", "spaces": [space["name"] for space in spaces]}
    return box.data(hull={"spaces": list(spaces)} | (hull or {}), damage=[case], **CARGO | sections)


def damaged(data, criteria="maritime"):
    return condition(data, criteria).damage[0]


@pytest.mark.parametrize(
    ("size", "length", "permeability", "z_g", "draught", "h"),
    [
        ((40, 6, 2), 10, 1.0, 1.9, 2.66667, 0.55833),
        ((150, 20, 5), 15, 1 / 6, 6.0, 5.08475, None),
        ((150, 24, 5), 20, 1.0, 11.2, 5.76923, 0.00462),  # Ship Stability for Masters and Mates
    ],
)
def test_a_box_bilged_amidships(size, length, permeability, z_g, draught, h):
    box = Box(float(size[0]), float(size[1]), 2.0 * size[2], z_g, passengers=0)
    found = damaged(bilged(room(x=(-length / 2, length / 2), permeability=permeability), box=box))
    assert (found.surface.fore, found.surface.aft) == approx((draught, draught), abs=1e-5)
    assert h is None or found.h == approx(h, abs=1e-5)


def test_an_end_compartment_trims_her():
    """What is left is a box 36 m long, centred 2 m aft."""
    draught = 800 / 360

    def unbalanced(slope):
        return (
            -2
            + 36**2 * slope / (12 * draught)
            + slope * (draught / 2 + 36**2 * slope**2 / (24 * draught) - 2.5)
        )

    slope, found = brentq(unbalanced, 0, 0.1), damaged(bilged(room(x=(16.0, 20.0))))
    assert (found.surface.fore, found.surface.aft) == approx(
        (draught + 22 * slope, draught - 18 * slope), abs=1e-4
    )


def test_a_wing_compartment_lists_her():
    area, centre = 400 - 16, -16 * 4 / 384
    inertia, draught = 40 * 10**3 / 12 - 8 * 2**3 / 12 - 16 * 4**2 - area * centre**2, 800 / area
    r = inertia / 800
    tangent = brentq(lambda t: t * (draught / 2 + r - 2.5 + r * t**2 / 2) + centre, 0, 0.3)
    found = damaged(bilged(room(y_from=3.0)))
    assert (found.list, found.h) == approx(
        (math.degrees(math.atan(tangent)), draught / 2 + r - 2.5), abs=5e-3
    )
    edge = (4 - draught - (5 - centre) * tangent) / math.hypot(1, tangent)
    assert found.deck_clearance == approx(edge, abs=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_space_split_in_two_floods_as_the_whole_does(seed):
    aft, cut, fore, wall = (np.random.default_rng(seed).uniform(-1, 1, 4) + np.array([-8, -4, 0, 2])).tolist()
    whole = damaged(bilged(room(x=(aft, fore), permeability=0.9, y_to=wall)))
    parts = damaged(bilged(room("A", (aft, cut), 0.9, y_to=wall), room("B", (cut, fore), 0.9, y_to=wall)))
    assert (parts.list, parts.h, *parts.gz) == approx((whole.list, whole.h, *whole.gz), abs=1e-6)


def test_no_permeability_changes_nothing():
    found = condition(bilged(room(x=(5.0, 17.0), permeability=0.0, y_from=1.0)), "maritime")
    assert (found.damage[0].h, *found.damage[0].gz) == approx((found.h, *found.levers.gz), abs=1e-6)


def test_a_breached_tank_loses_its_liquid():
    tank = room("Ballast", z_to=1.0, density=1.0, usable=1.0)
    found = damaged(bilged(tank, loading=loaded(load(80, z=2.5), fill={"Ballast": 50.0})))
    assert (found.displacement, found.surface.draught) == approx((800, 2.2))


@pytest.mark.parametrize(
    ("space", "z_g", "state"),
    [
        (room(x=(-12.0, 12.0)), 2.5, "sinks"),
        (room(x=(5.0, 20.0)), 2.5, "plunges"),
        (room(x=(-14.0, 14.0), y_from=1.0), 4.6, "capsizes"),
    ],
)
def test_a_lost_ship_is_a_result(space, z_g, state):
    found = assess(bilged(space, box=BOX.but(z_g=z_g)), "maritime", only=None)
    (case,) = stability_json(found)["conditions"][0]["damage"]
    assert (case["state"], case["verdict"], found.verdict) == (state, "fails", "fails")
    assert stability_report(found, "ru").blocks


def test_a_space_floods_through_its_own_opening():
    vents = [{"name": "Scuttle", "x": 6.0, "y": y, "z": 2.3, "space": "Next"} for y in (-5.0, 5.0)]
    data = bilged(room(), hull={"openings": vents})
    data["hull"]["spaces"] += [room("Next", (4.0, 6.0))]
    assert damaged(data).flooded == ("Hold", "Next")


def test_an_intermediate_stage_has_its_water_as_a_slack_load():
    ship = Trial.model_validate(bilged(room()))
    case = assess_ship(prepare_ship(ship), ship, "inland-passenger", 0).conditions[0].damage[0]
    lever = next(check for check in case.checks if check.id == "stage_lever")
    water = lever.stage * 80 * 2.5
    tank = room(density=1.0, usable=1.0)
    slack = condition(
        BOX.data(
            hull={"spaces": [tank]}, loading=loaded(load(80, z=2.5), fill_mass={"Hold": water}), **CARGO
        ),
        "imo",
    )
    assert lever.value == approx(slack.levers.lever(np.arange(25.1)).max() * (800 + water) / 800, rel=3e-3)


def cases(criteria, *spaces, bulkheads=(-15.0, -5.0, 5.0, 15.0), **hull):
    trial = Trial.model_validate(
        BOX.data(hull={"bulkheads": list(bulkheads), "spaces": list(spaces), **hull}, **CARGO)
    )
    return {
        case.name for case in assess_ship(prepare_ship(trial), trial, criteria, 0, damage=False).damage.cases
    }


ONE, TWO = {"1", "2", "3", "4", "5"}, {"1 + 2", "2 + 3", "3 + 4", "4 + 5"}


def test_the_extents_make_one_and_two_compartment_cases():
    assert cases("river") == ONE
    assert cases("inland-passenger") == cases("maritime") == ONE | TWO
    assert "2 + 3 + 4" in cases("inland-passenger", bulkheads=(-15.0, -5.0, -2.0, 15.0))  # 3 m is under 4


def test_a_breach_reaches_as_far_in_as_its_extent_and_a_smaller_one_counts():
    def tank(half, **bounds):
        return room("Tank", (-2.0, 2.0), density=1.0, y_from=-half, y_to=half, z_from=1.0, z_to=2.0) | bounds

    assert cases("maritime", tank(2.99)) == ONE | TWO  # B/5 in from the side is 3 m from the centreline
    assert {"3", "3 + Tank"} <= cases("maritime", tank(3.01))
    assert {"Tank", "3 + Tank"} <= cases("river", tank(1.0, z_from=0.0, z_to=0.4))  # through the bottom
    house = {"name": "House", "x_from": -3.0, "x_to": 3.0, "z_to": 6.0}
    assert {"3", "3 + House"} <= cases("maritime", houses=[house])


def test_a_sound_ship_meets_and_the_limiting_kg_takes_in_damage():
    def assessed(z_g):
        return condition(
            BOX.but(z_g=z_g).data(
                hull={"bulkheads": [-18.0, -14.0, -10.0, -5.0, 0.0, 5.0, 10.0, 14.0, 18.0]},
                service={"criteria": "maritime"},
                **CARGO,
            )
        )

    limit = assessed(1.5).limiting_kg
    assert limit.damage is not None
    assert [assessed(limit.z_g + rise).verdict for rise in (-0.01, 0.02)] == ["meets", "fails"]


def test_the_verdict_says_what_it_covers():
    intact = stability_json(assess(BOX.data(**CARGO), "maritime"))
    listed = stability_json(assess(bilged(room()), "maritime"))
    assert (intact["damage_scope"], listed["damage_scope"]) == ("intact only", "listed")
    assert "intact ship only" in intact["scope"]
    assert damaged(bilged(room()), "imo").verdict == damaged(bilged(room()), "river").verdict == "cannot tell"


def test_the_floodable_length_of_a_box():
    x, length = assess(bilged(room())).floodable_length.T
    assert np.interp(0.0, x, length) == approx(20 / 0.95, rel=1e-3)
    at = int(np.abs(x - 9).argmin())
    found = damaged(bilged(room(x=(x[at] - length[at] / 2, x[at] + length[at] / 2), permeability=0.95)))
    assert found.deck_clearance == approx(0, abs=5e-3)


def test_ice_in_every_condition_does_not_excuse_her_from_damage():
    """The Maritime Register floods her without ice. With one bulkhead, either half sinks her."""
    iced = {"name": "Iced", "loads": [load(80, z=2.5)], "ice": True}
    data = BOX.data(hull={"bulkheads": [0.0]}, loading=[iced], **CARGO)
    alone = assess(data, "maritime")
    assert stability_json(alone)["damage_scope"] == "not worked"
    assert alone.verdict != "meets"
    both = data | {"loading": [iced, iced | {"name": "Bare", "ice": False}]}
    assert "not_asked_here" in {each.id for each in condition(both, "maritime").notices}
    assert assess(both, "maritime", 1).verdict == "fails"


def test_a_table_of_limits_allows_for_the_liquid_that_a_breached_tank_loses():
    """A deep box of 720 t loses 8 m of her length, and the 120 t in a tank there.

    She must keep h = 0.05 m.
    """
    box = BOX.but(breadth=6.0, depth=7.0, z_g=1.8, opening=12.0, sail=1.0)
    bottom = room("Bottom", z_to=2.5, density=1.0, usable=1.0, use="ballast")
    data = bilged(bottom, room(z_from=2.5), box=box, loading=loaded(fill={"Bottom": 100.0}))
    data |= {"approved": data["approved"] | {"displacement": 600.0}, "particulars": {"river_class": "L"}}
    trial = Trial.model_validate(data)
    (row,) = (
        row for row in assess_ship(prepare_ship(trial), trial, "river").cross_curves if row.draught == 3
    )
    draught = 600 / (32 * 6)
    highest = draught / 2 + 6**2 / (12 * draught) - 0.05
    assert row.limiting_kg.z_g == approx((600 * highest + 120 * 1.25) / 720, abs=0.005)


TWIN = {"offsets": None, "pontoon": {"length": 40.0, "breadth": 2.0, "depth": 4.0}}


def catamaran(**hull):
    hull = {"twin_spacing": 8.0, "bulkheads": [-12.0, -4.0, 4.0, 12.0], **hull}
    return BOX.data(
        **CARGO, hydrostatics=TWIN, hull=hull, approved={"displacement": 100.0}, loading=loaded(load(20))
    )


def test_no_breach_opens_both_of_twin_hulls_across_a_wide_gap():
    found = assess(catamaran(), "inland-passenger")
    sides = [
        {np.sign(found.inside.compartments[name].solid.low[1]) for name in c.spaces}
        for c in found.damage.cases
    ]
    assert {len(each) for each in sides} == {1}
    assert len(sides) == 2 * (5 + 4)


@pytest.mark.parametrize(
    "data",
    [
        catamaran(spaces=[room()]),
        BOX.data(**CARGO, hull={"spaces": [room(), room("Centre", y_from=-2.0, y_to=2.0, density=1.0)]}),
    ],
)
def test_a_room_in_unconnected_parts_is_refused(data):
    with pytest.raises(InputError) as caught:
        assess(data, "inland-passenger")
    assert caught.value.faults[0].id == "in_parts"


def test_a_permeability_below_the_rules_least_gives_no_meets():
    found = damaged(bilged(room(permeability=0.5)))
    assert {check.outcome for check in found.checks} == {"meets"}
    assert [each.id for each in found.reservations] == ["reserved.permeability"]


def test_openings_that_all_lead_into_the_flooded_room_have_no_clearance():
    vent = {"name": "Vent", "x": 0.0, "y": 0.0, "z": 5.0, "space": "Hold"}
    found = damaged(bilged(room(), hull={"openings": [vent]}))
    assert [(c.value, c.outcome) for c in found.checks if c.id == "damage_clearance"] == [(None, "meets")]
