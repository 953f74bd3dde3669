"""Bui and Bondarenko, on an invented ferry. Six-figure values were worked from the paper's text in awk."""

import pytest

from inclining.estimates.api import estimate_catamaran
from inclining.estimates.catamaran import karayannis_hull
from inclining.language.wording import Wording

FERRY = {
    "length": 70,
    "length_overall": 80,
    "breadth": 23,
    "depth": 6.5,
    "draught": 2.7,
    "demihull_breadth": 5,
    "demihull_volume": 600,
    "hull_spacing": 17.5,
    "cross_structure_height": 2,
    "midship_coefficient": 0.8,
    "bulkheads": 7,
    "superstructure_volume": 5000,
    "superstructure_unit_mass": 0.025,
    "coating_unit_mass": 0.03,
    "non_metal_unit_mass": 0.02,
    "power": 24000,
    "engines": 4,
    "engine_rpm": 1000,
    "passengers": 600,
    "cars": 150,
    "crew": 20,
    "cruising_range": 300 * 1.852,
    "speed": 35 * 1.852,
    "fuel_consumption": 200,
    "fuel_reserve_factor": 1.1,
    "fresh_water": 5,
    "provisions": 2,
}
# Tables 2 and 3: lightship and displacement as built, then the lightship by each method.
NINE_SHIPS = [
    (196, 250, 205, 250),
    (473, 731, 490, 489),
    (507, 680, 487, 459),
    (542, 742, 564, 547),
    (890, 1240, 865, 740),
    (904, 1250, 884, 757),
    (980, 1380, 1009, 844),
    (1130, 1600, 1115, 914),
    (1418, 2218, 1452, 1059),
]


def ferry(**changes):
    return estimate_catamaran(**(FERRY | changes))


def worked(value):
    return pytest.approx(value, rel=1e-5)


def values(method):
    return {item.id: item.value for item in method.items}


def ids(notices):
    return {notice.id for notice in notices}


def test_grubisic():
    assert values(ferry()["grubisic"]) == worked(
        {
            "structure": 276.185,
            "superstructure": 125,
            "coating": 15.6895,
            "non_metal": 10.4597,
            "hull": 427.334,
            "machinery": 134.398,
            "outfit": 131.379,
            "margin": 27.5223,
            "lightship": 720.634,
            "deadweight": 380.257,
            "displacement": 1100.89,
        }
    )


def test_karayannis():
    assert values(ferry()["karayannis"]) == worked(
        {
            "hull": 549.654,
            "engines": 101.616,
            "gearboxes": 6.71023,
            "propulsors": 26.5413,
            "auxiliaries": 209.045 * 0.55 / 1.55,
            "machinery": 209.045,
            "outfit": 55.2,
            "margin": 0.025 * 1224.78,
            "lightship": 844.519,
            "deadweight": 380.257,
            "displacement": 1224.78,
        }
    )


def test_the_deadweight_by_its_parts():
    parts = {"payload": 325.5, "fuel": 45.2571, "crew": 2.5, "fresh_water": 5, "provisions": 2}
    assert values(ferry()["deadweight"]) == worked(parts | {"deadweight": 380.257})


def test_a_whole_deadweight_replaces_its_parts_and_says_so():
    estimate = ferry(deadweight=300)
    assert estimate["grubisic"]["displacement"].value == worked((427.334 + 134.398 + 131.379 + 300) / 0.975)
    assert ids(estimate.warnings) == {"deadweight_parts_unused"}


def test_a_known_displacement_gives_the_margin_and_the_volume():
    estimate = ferry(cars=None, demihull_volume=None, displacement=2 * 600 * 1.025)
    method = estimate["grubisic"]
    assert method["lightship"].value == worked(427.334 + 134.398 + 131.379 + 0.025 * 1230)
    assert method["displacement"].value is None
    assert "demihull_volume_assumed" in ids(estimate.notices)


def test_gas_turbines():
    estimate = ferry(engine_kind="gas-turbine", engine_rpm=None)
    assert estimate["grubisic"]["machinery"].value == worked(8.23529)
    assert estimate["karayannis"]["machinery"].value == worked(77.0218)
    assert ids(estimate.warnings) == {"gas_turbine_plant_too_light"}


def test_the_hull_branches_meet_and_a_small_hull_is_lighter_for_its_area():
    assert karayannis_hull(3025) == pytest.approx(karayannis_hull(3025.001), rel=1e-3)
    assert karayannis_hull(1000) == worked(80.5712)
    assert karayannis_hull(1000) / 1000 < karayannis_hull(3000) / 3000


def test_the_hull_as_printed_is_told_too():
    (notice,) = (notice for notice in ferry().notices if notice.id == "hull_branches_exchanged")
    assert dict(notice.values) == worked({"numeral": 3154.4, "printed": 567.987})


@pytest.mark.parametrize("name", ["superstructure_unit_mass", "coating_unit_mass", "non_metal_unit_mass"])
def test_a_unit_mass_that_the_paper_omits_has_no_default(name):
    estimate = ferry(**{name: None})
    assert (estimate["grubisic"]["lightship"].value, estimate["grubisic"].needs) == (None, (name,))
    assert estimate["karayannis"]["lightship"].value == worked(844.519)


def test_only_what_is_not_given_is_declared_an_assumption():
    assumed = {"engine_kind_assumed", "outfit_unit_mass_assumed", "accommodation_unit_mass_assumed"}
    given = ferry(engine_kind="diesel", outfit_unit_mass=0.055, accommodation_unit_mass=0.018)
    assert ids(ferry().notices) - ids(given.notices) == assumed
    assert given["grubisic"]["outfit"].value == worked(0.055 * 15.6895 / 0.03 + 90)
    assert "length_overall_assumed" in ids(ferry(length_overall=None).notices)


@pytest.mark.parametrize(
    ("changes", "item", "reason"),
    [({"power": 700}, "machinery", "turns_negative"), ({"hull_spacing": 7}, "structure", "hulls_too_close")],
)
def test_refusals(changes, item, reason):
    method = ferry(**changes)["grubisic"]
    assert (method[item].refusal.id, method["lightship"].value) == (reason, None)


def test_a_small_catamaran_is_outside_the_nine_ships():
    small = {"length": 25, "breadth": 8, "depth": 2.5, "draught": 1, "demihull_breadth": 2}
    estimate = estimate_catamaran(**small, power=1500, engine_rpm=2100, deadweight=20)
    assert [notice.id for notice in estimate.warnings] == ["outside_range"] * 2


@pytest.mark.parametrize(("name", "column"), [("grubisic", 2), ("karayannis", 3)])
def test_the_range_and_the_stated_errors_are_those_of_the_nine_ships(name, column):
    method = ferry()[name]
    spans = [(min(ship[n] for ship in NINE_SHIPS), max(ship[n] for ship in NINE_SHIPS)) for n in (0, 1)]
    assert [(span.low, span.high) for span in method.ranges] == spans
    worst = [max(100 * abs(ship[column] - ship[0]) / ship[n] for ship in NINE_SHIPS) for n in (0, 1)]
    stated = [
        float(word) for word in str(Wording("en").say(method.stated_error)).split() if word[0].isdigit()
    ]
    assert stated == pytest.approx(worst, abs=0.3)  # the paper rounds its masses to a tonne
