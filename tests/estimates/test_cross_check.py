"""The protocol's cross-check, on the box barge of 60 × 10 × 3 m, whose lightship is 900 − 32 t."""

import json

import pytest
from trials import box_trial, process

from inclining.document.blocks import Paragraph, Table
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.report.estimate.cross_check import cross_check_json
from inclining.report.json import result_json
from inclining.report.protocol.sections.cross_check import blocks

LIGHTSHIP = 868
TANKER_HULL = 2.3914 * 1800**0.692
CATAMARAN = {"draught": 1.5, "demihull_breadth": 3, "power": 4000, "engine_rpm": 2000, "displacement": 1000}


def result(kind=None, depth=3.0, **particulars):
    data = box_trial()
    data["vessel"] |= {"kind": kind, "depth": depth}
    return process(data | ({"particulars": particulars} if particulars else {}))


def words(found, lang="en"):
    return " ".join(str(block.text) for block in blocks(found, Wording(lang)) if isinstance(block, Paragraph))


@pytest.mark.parametrize(
    ("kind", "depth"), [(None, 3.0), ("other", 3.0), ("passenger", 3.0), ("catamaran", 3.0), ("tanker", None)]
)
def test_nothing_to_compare(kind, depth):
    found = result(kind, depth)
    assert cross_check_json(found, "en") is None
    assert blocks(found, Wording("ru")) == []


def test_a_tankers_lightship_is_compared_with_a_lightship_and_not_with_her_steel():
    found = result("tanker", hull_mass_ratio=0.5)
    record = cross_check_json(found, "en")
    method = record["methods"]["lightship"]
    expected = [TANKER_HULL, 0.5, 2 * TANKER_HULL, LIGHTSHIP, LIGHTSHIP / (2 * TANKER_HULL)]
    figures = [method["metal_hull"], method["hull_mass_ratio"], method["estimated"], record["measured"]]
    assert [*figures, method["ratio"]] == pytest.approx(expected)
    (table,) = (block for block in blocks(found, Wording("en")) if isinstance(block, Table))
    assert [row.cells[1].value for row in table.rows] == pytest.approx(expected)


def test_the_papers_share_is_printed_with_its_source_and_the_range_is_warned_of():
    found = result("tanker")
    record = cross_check_json(found, "en")
    source = record["methods"]["lightship"]["hull_mass_ratio_source"]
    assert "table 1 of Malov and Kochnev" in source
    assert source in words(found)
    assert [warning["id"] for warning in record["warnings"]] == ["outside_range"] * 2
    assert "Outside the range" in words(found)


def test_a_passenger_ship_is_estimated_from_her_own_dimensions():
    record = cross_check_json(result("passenger", passengers=200, architectural_type="I"), "en")
    metal = 0.31 * 1800**0.79 + 3 * (200 * 1800) ** 0.16
    assert record["methods"]["lightship"]["estimated"] == pytest.approx(metal / (0.53 * 0.78))


def test_a_catamaran_needs_no_share():
    (name, method), *others = cross_check_json(result("catamaran", **CATAMARAN), "en")["methods"].items()
    hull = 0.00064 * (60 * (9 + 0.85 * 1.5 + 6.4)) ** 1.7
    plant = 1.55 * (6.82 * 2**0.85 + 0.00348 * 4000**0.75 + 0.00018 * 4000**1.18)
    assert (name, others, method["hull_mass_ratio"]) == ("karayannis", [], None)
    assert method["estimated"] == pytest.approx(hull + plant + 18 + 25)


@pytest.mark.parametrize(
    ("kind", "particulars", "why"),
    [
        (None, {"passengers": 100}, "kind is not given"),
        ("passenger", {"passengers": 100}, "«Architectural type»"),
        ("passenger", {"passengers": 100, "architectural_type": "II"}, "falls with size"),
        ("passenger", {"passengers": 100, "architectural_type": "IV"}, "no mass formula"),
        ("passenger", {"draught": 3.5}, "not less than the depth"),
        ("catamaran", CATAMARAN | {"engine_rpm": None}, "«Engine speed, rpm»."),
    ],
)
def test_particulars_that_give_no_estimate_are_explained(kind, particulars, why):
    found = result(kind, **particulars)
    assert cross_check_json(found, "en") is None
    assert why in words(found)
    assert words(found).count("No comparison") == 1
    assert "Сопоставление не выполнено" in words(found, "ru")


@pytest.mark.parametrize("lang", LANGUAGES)
def test_an_absurd_estimate_changes_nothing_else(lang):
    plain = result_json(result(), lang)
    absurd = json.loads(json.dumps(result_json(result("tanker", hull_mass_ratio=0.01, cars=3), lang)))
    assert absurd["cross_check"]["methods"]["lightship"]["ratio"] < 0.03
    for key in ("accepted", "checks", "warnings", "lightship"):
        assert absurd[key] == plain[key]
