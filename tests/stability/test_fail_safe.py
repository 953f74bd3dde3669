"""Nothing that is absent, unused or at odds lets a ship be said to meet the criteria."""

import copy
import random
from pathlib import Path

import pytest
from boxes import Box, assess, checks, condition, load, loaded
from pytest import approx

from inclining import InputError
from inclining.readers.criteria import read_criteria

FIRST_FORM = Path(__file__).parents[1] / "formats" / "criteria-1"
RHINE = "inland-passenger"
RIVER = Box(depth=3.0, z_g=3.0, opening=3.5)
SMALL = Box(length=18.0, breadth=5.0, depth=3.0, z_g=1.5, sail=20.0, passengers=40, opening=5.0)
CARGO = {"vessel": {"kind": "other"}, "particulars": None}


def people(count, z=4.0, **more):
    return {"name": "Saloon", "count": count, "x": 0.0, "y": 0.0, "z": z, **more}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({}, None),
        ({"loading": loaded(people=[people(100)])}, None),
        ({"loading": loaded(load(10, name="Passengers with luggage"))}, None),
        ({"loading": loaded(load(90), tanks=[load(5, free_surface_moment=0.0)])}, None),
        ({"loading": loaded(load(90), tanks=[load(5)])}, "free_surface"),
        ({"loading": loaded(load(90), passengers=60)}, "not_all_aboard"),
        ({"loading": loaded(load(90), load(3, name="Пассажиры"))}, "passengers"),
        ({"loading": loaded(load(21, name="Passengers"))}, "passengers"),
        ({"loading": loaded(load(2))}, "passengers"),
        ({"loading": loaded(load(90, z=0.5))}, "passengers"),
        ({"loading": loaded(load(90, name="Груз на палубе"))}, "passengers"),
        ({"loading": loaded(people=[people(100)], passengers=50)}, "two_numbers"),
        ({"service": {"towing": {"pull": 50.0, "x": 0.0, "z": 4.0}}}, "tug"),
        ({"loading": loaded(load(90), hook=[load(1, y=6, z=8)])}, "crane"),
        ({"loading": loaded(load(90), load(1, y=12))}, "outboard"),
        ({"service": {"icing": {"deck_area": 500.0}}}, "no_ice"),
        ({"loading": loaded(people=[people(100), people(4) | {"name": "Экипаж"}], passengers=100)}, None),
    ],
)
def test_what_withholds_meets(change, reason):
    found = condition(RIVER.data(**change), RHINE)
    assert {check.outcome for check in found.checks} == {"meets"}
    assert [each.id for each in found.reservations] == ([f"reserved.{reason}"] if reason else [])
    assert found.verdict == ("cannot tell" if reason else "meets")


def test_people_give_both_their_mass_and_their_number():
    found = condition(
        RIVER.data(loading=loaded(people=[people(70), people(30), people(4, crew=True)])), RHINE
    )
    assert found.weight.displacement == approx(810 + 104 * 0.075)
    assert found.levers.heeling["crowding"] == approx(1.1 * 7.5 * 5 / found.weight.displacement)


def test_passengers_who_balance_a_load_leave_it_unbalanced_when_they_crowd():
    loading = loaded(load(10, y=3.0), people=[people(100) | {"y": -4.0}])
    found = condition(RIVER.data(loading=loading), RHINE)
    assert found.weight.y_g == approx(0)
    assert found.levers.heeling_curves["crowding"][:, 0] * found.weight.displacement == approx(
        [1.1 * 7.5 * 5 + 30, 1.1 * 7.5 * 5 - 30]
    )


@pytest.mark.parametrize(("height", "reasons"), [(2.98, []), (2.0, ["reserved.hull"])])
def test_a_deck_that_is_taped_lower_than_the_shapes_own(height, reasons):
    pontoon = {"offsets": None, "pontoon": {"length": 60.0, "breadth": 10.0, "depth": 3.0}}
    deck = [{"x": x, "breadth": 10.0, "height": height if x == 0 else 3.0} for x in (-30.0, 0.0, 30.0)]
    found = condition(RIVER.data(hydrostatics=pontoon, hull={"deck": deck}), RHINE)
    assert [each.id for each in found.reservations] == reasons


def test_a_turning_moment_is_used_or_named():
    data = Box().data(**CARGO, service={"turning_moment": 50.0})
    assert [each.id for each in condition(data, "imo").reservations] == ["reserved.turning_moment"]


def test_a_trials_loads_are_refused_without_a_trial():
    with pytest.raises(InputError) as caught:
        assess(RIVER.data(loads={"surplus": [load(30)]}))
    assert caught.value.faults[0].id == "loads_without_trial"


def test_the_crowd_takes_the_worst_places_at_her_heel():
    places = [
        {"name": "Main", "y": 3.05, "area": 100.0},
        {"name": "Top", "y": 3.0, "area": 100.0, "rise": 2.5},
    ]
    box = Box(passengers=400)
    heel = box.but(z_g=3.5 + 30 * 2.5 / box.mass).heel_under(30 * 3.0 / box.mass)
    assert checks(box.data(service={"crowding": places}), "maritime")["crowding_heel"].value == approx(
        heel, abs=0.01
    )


def test_the_rhine_crowds_at_the_greatest_breadth_and_turns_on_that_of_the_waterline():
    points = [[0, 0], [5, 0], [5, 2.5], [6, 2.6], [6, 3]]
    sections = [{"x": x, "points": [list(map(float, each)) for each in points]} for x in (-30.0, 0.0, 30.0)]
    data = RIVER.data(vessel={"breadth": 12.0}, hydrostatics={"offsets": {"sections": sections}})
    for breadth in (10.0, 12.0):
        heeling = condition(data | {"vessel": data["vessel"] | {"breadth": breadth}}, RHINE).levers.heeling
        assert heeling["crowding"] == approx(1.1 * 7.5 * 6 / 900)
        assert heeling["turning"] == approx(0.45 * (20 / 3.6) ** 2 * 2.25 / (60 * 9.81), rel=1e-3)


def test_a_small_passenger_ship_turns_with_her_crowd_and_keeps_to_her_area():
    service = {
        "turning_moment": 6.0,
        "navigation_area": "R3",
        "crowding": [{"name": "Side", "y": 2.0, "area": 10.0}],
    }
    found = condition(SMALL.data(service=service), "maritime")
    (check,) = (check for check in found.checks if check.id == "crowding_turning_heel")
    assert (check.value, check.limit) == approx((SMALL.heel_under(12 / SMALL.mass), 15), abs=0.01)
    assert found.verdict == "meets"
    assert (
        condition(SMALL.data(service=service | {"navigation_area": "R2"}), "maritime").verdict
        == "cannot tell"
    )


@pytest.mark.parametrize(
    ("kind", "verdict"), [("dry-cargo", "fails"), ("other", "cannot tell"), ("tanker", "meets")]
)
def test_a_clause_that_may_bind_and_would_fail(kind, verdict):
    stiff = Box(breadth=16.0, depth=8.0, z_g=2.5)
    data = stiff.data(
        vessel={"kind": kind}, particulars=None, hull={"bilge": "round"}, service={"bilge_keel_area": 0.0}
    )
    assert assess(data, "maritime").verdict == verdict


@pytest.mark.parametrize(("stated", "verdict"), [(False, "cannot tell"), (True, "meets")])
def test_an_opening_without_a_twin(stated, verdict):
    vent = {"openings": [{"name": "Vent", "x": 0.0, "y": 5.0, "z": 2.2}]}
    data = RIVER.data(hull=vent, service={"all_openings": stated}, loading=loaded(load(90, y=-2.5, z=3)))
    assert assess(data, RHINE).verdict == verdict


def test_a_vessel_that_does_not_move_does_not_turn():
    found = condition(RIVER.data(particulars={"speed": 0.0}), RHINE)
    assert (found.verdict, set(found.levers.heeling)) == ("meets", {"crowding", "wind"})


@pytest.mark.parametrize("name", [RHINE, "imo", "maritime"])
@pytest.mark.parametrize("box", [Box(opening=8.0), RIVER, Box(breadth=9.0, depth=4.0, z_g=2.6, opening=4.4)])
def test_a_file_of_the_first_form_keeps_its_meaning(name, box):
    data = box.data(service={"crowding": [{"name": "Side", "y": 2.0, "area": 50.0}]})
    old, new = (checks(data, each) for each in (FIRST_FORM / f"{name}.toml", name))
    assert {key: (c.value, c.limit) for key, c in old.items()} == {
        key: approx((c.value, c.limit)) for key, c in new.items()
    }


def test_a_users_limit_in_the_first_form_binds_a_barge(tmp_path):
    head = "".join(f'{key} = {{ ru = "1", en = "1" }}\n' for key in ("title", "society", "edition"))
    limit = '[limits.freeboard]\nlimit = 2.0\nmark = "read"\nsource = { ru = "1", en = "1" }'
    (tmp_path / "own.toml").write_text(f'name = "own"\n{head}{limit}')
    assert assess(RIVER.data(**CARGO), tmp_path / "own.toml").verdict == "fails"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('end = "flooding"', 'end = "floding"', "unknown_name"),
        ('dynamic = "wind"', 'dynamic = "storm"', "unknown_name"),
        ('by = "block"', 'by = "__import__"', "unknown_name"),
        ("limit = 0.2\n", 'limit = "1 + 1"\n', "invalid"),
        ("limit = 0.2\n", "", "missing_value"),
        ("limit = 0.2\n", 'limit = 0.2\nmoments = "wind"\n', "idle_key"),
        ("person = 0.075", "person = 0.075\npressure = 1", "idle_key"),
        ("values = [12, 10]", "values = [12]", "bad_table"),
    ],
)
def test_a_slip_in_a_criteria_file_is_refused(old, new, fault, tmp_path):
    text = (FIRST_FORM.parents[2] / "templates" / "criteria" / "river.toml").read_text(encoding="utf-8")
    (tmp_path / "own.toml").write_text(text.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_criteria(tmp_path / "own.toml")
    assert [each.id for each in caught.value.faults] == [fault]


def borderline(seed):
    """A passenger ship with all her data, near her limits and a little lopsided."""
    rng = random.Random(seed)
    box = Box(
        depth=4.0,
        z_g=rng.uniform(3.0, 4.6),
        opening=rng.uniform(3.2, 6.5),
        passengers=rng.randrange(200, 900),
    )
    places = [
        {"name": "Deck", "y": side * rng.uniform(2.5, 4.5), "area": 250.0, "rise": 1.0} for side in (1, -1)
    ]
    tank = load(20, z=1, length=4.0, breadth=6.0, density=1.0)
    loading = loaded(load(40, y=rng.uniform(-2, 2)), tanks=[tank], people=[people(box.passengers, 5.0)])
    service = {"crowding": places, "bilge_keel_area": 0.0}
    data = box.data(hull={"bilge": "round"}, service=service, particulars={"crew": 5}, loading=loading)
    return data, rng.choice([RHINE, "maritime", "imo"]), rng


def worsened(data, rng):
    """Yield her without each datum, with one more opening or place, and with a load raised."""
    needed = [("hull", "openings"), ("hull", "windage"), ("hull", "bilge"), ("particulars", "speed")]
    needed += [("particulars", "crew"), ("service", "navigation_area"), ("service", "bilge_keel_area")]
    for section, key in needed:
        yield data | {section: {name: value for name, value in data[section].items() if name != key}}
    changed = [copy.deepcopy(data) for _ in range(5)]
    changed[0]["hull"]["openings"].append(
        {"name": "New", "x": 0.0, "y": rng.uniform(-5, 5), "z": rng.uniform(3, 9)}
    )
    changed[1]["hull"]["openings"].pop(rng.randrange(2))
    changed[2]["service"]["crowding"].append({"name": "New", "y": rng.uniform(-5, 5), "area": 30.0})
    changed[3]["loading"][0]["loads"][0]["z"] += rng.uniform(0.1, 5)
    changed[4]["loading"][0]["tanks"] = [load(20, z=1)]
    yield from changed


def mirrored(value):
    if isinstance(value, dict):
        return {key: -inner if key in ("y", "y_g") else mirrored(inner) for key, inner in value.items()}
    return list(map(mirrored, value)) if isinstance(value, list) else value


def test_no_loss_of_data_or_of_stability_turns_a_verdict_into_meets():
    verdicts = []
    for seed in range(10):
        data, criteria, rng = borderline(seed)
        verdicts.append(assess(data, criteria).verdict)
        assert assess(mirrored(data), criteria).verdict == verdicts[-1]
        if verdicts[-1] != "meets":
            assert "meets" not in [assess(each, criteria).verdict for each in worsened(data, rng)]
    assert 2 <= verdicts.count("meets") <= 8
