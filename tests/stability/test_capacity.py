"""The most that she may carry, the ballast that cures her, and the conditions that the rules prescribe."""

import math

import pytest
from boxes import Box, assess, load, loaded
from pytest import approx
from scipy.optimize import brentq

from inclining import stability_json
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.readers.criteria import read_criteria
from inclining.report.stability.prescribed import prescribed_rows

DEEP = Box(sail=1.0)
CARGO = {"vessel": {"kind": "tanker"}, "particulars": None}


def capacity(data, criteria="imo"):
    return assess(data, criteria, only=None).conditions[0].capacity


def wall_sided(mass, z, light=(2160, 3.5)):
    """Return D, h and r of the deep box with one more mass aboard."""
    total = light[0] + mass
    draught = total / 600
    r = 100 / (12 * draught)
    return total, draught / 2 + r - (light[0] * light[1] + mass * z) / total, r


def area_to_30(mass, z, light=(2160, 3.5)):
    (_, h, r), cos = wall_sided(mass, z, light), math.cos(math.radians(30))
    return h * (1 - cos) + r * (1 - cos) ** 2 / (2 * cos)


@pytest.mark.parametrize("mass", [0, 50, 400])
def test_the_most_of_a_load_from_any_start(mass):
    most = capacity(DEEP.data(**CARGO, loading=loaded(load(mass, z=9, vary=True)))).load
    edge = brentq(lambda m: area_to_30(m, 9) - 0.055, 0, 400)
    assert (most.value, most.governs.id) == (math.floor(edge), "area_30")


def crowd(count):
    return loaded(people=[{"name": "Deck", "count": count, "x": 0.0, "y": 0.0, "z": 5.0}])


def test_the_most_passengers_is_the_last_that_meets():
    def heel(count):
        total, h, r = wall_sided(0.075 * count, 5)
        angle = math.radians(10)
        return math.sin(angle) * (h + r * math.tan(angle) ** 2 / 2) - 0.075 * count * 4 / total

    data = DEEP.data(service={"crowding": [{"name": "Side", "y": 4.0, "area": 900.0}]}, loading=crowd(100))
    record = stability_json(assess(data, "imo", only=None))["conditions"][0]["most"]
    most = record["passengers"]
    assert (most, record["passengers_governs"]["id"]) == (
        approx(brentq(heel, 0, 3000), abs=1.5),
        "crowding_heel",
    )
    assert [assess(data | {"loading": crowd(n)}, "imo").verdict for n in (most, most + 1)] == [
        "meets",
        "fails",
    ]


def test_no_more_than_the_places_hold():
    data = DEEP.data(service={"crowding": [{"name": "Side", "y": 4.0, "area": 50.0}]}, loading=crowd(100))
    most = capacity(data).passengers
    assert (most.value, most.lacks_data) == (200, True)


def test_nothing_is_promised_while_a_criterion_is_unchecked():
    assert (
        capacity(DEEP.data(**CARGO, hull={"openings": []}, loading=loaded(load(50, vary=True)))).load is None
    )


def test_damage_is_taken_in():
    box = Box(depth=3.0, z_g=2.5, opening=6.0, sail=10.0)
    hold = {"hull": {"spaces": [{"name": "Hold", "x_from": 10.0, "x_to": 18.0}]}}
    hold["damage"] = [{"name": "Hold", "spaces": ["Hold"]}]

    def data(mass, **more):
        return box.data(loading=loaded(load(mass, z=2, vary=True), people=crowd(100)[0]["people"]), **more)

    damaged, intact = (capacity(data(20, **more), "inland-passenger").load for more in (hold, {}))
    assert (damaged.damage, damaged.value < intact.value) == ("Hold", True)
    verdicts = [assess(data(damaged.value + more, **hold), "inland-passenger").verdict for more in (0, 0.1)]
    assert verdicts == ["meets", "fails"]


def test_the_ballast_that_cures_her():
    data = DEEP.but(z_g=3.95).data(**CARGO, service={"ballast": {"x": 0.0, "z": 0.5}})
    edge = brentq(lambda m: area_to_30(m, 0.5, (2400, 3.95)) - 0.055, 0, 400)
    assert edge <= capacity(data).ballast.mass <= 1.02 * edge + 1


def test_no_ballast_cures_a_low_opening():
    assert capacity(DEEP.but(opening=5.0).data(**CARGO)).ballast.mass is None


def test_the_rhines_four_conditions_from_her_tanks_and_people():
    tank = {"y_from": -1.0, "y_to": 1.0, "z_to": 1.0, "density": 1.0}
    uses = {"Water": "stores", "Sewage": "waste", "Ballast": "ballast"}
    spaces = [
        {"name": n, "x_from": 3.0 * i, "x_to": 3.0 * i + 2, "use": uses[n], **tank}
        for i, n in enumerate(uses)
    ]
    loads = loaded(
        load(1.5, name="Passengers below", z=4), load(3, name="Passengers above", z=6), load(0.3, name="Crew")
    )
    data = Box(depth=3.0, z_g=2.5).data(hull={"spaces": spaces}, loading=loads)
    rows, _ = prescribed_rows(Trial.model_validate(data), read_criteria("inland-passenger"), Wording("en"))
    assert [(row["fill"].get("Water"), row["fill"].get("Sewage")) for row in rows] == [
        (98, 10),
        (50, 50),
        (10, 98),
        (10, None),
    ]
    assert [[each["count"] for each in row.get("people", ())] for row in rows] == [[33, 67]] * 3 + [[]]
    assert all([each["name"] for each in row["loads"]] == ["Crew"] for row in rows)
    made = data | {"loading": rows}
    assert assess(made, "inland-passenger", only=None).verdict == "meets"
    assert prescribed_rows(Trial.model_validate(made), read_criteria("inland-passenger"), Wording("en")) == (
        [],
        [],
    )
