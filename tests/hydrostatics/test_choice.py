import pytest
from hulls import box_rows, ids, offsets_of, refusal, vessel_with
from trials import box_offsets, box_points

from inclining.hydrostatics.choice import choose_hull
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.result import Floating

HANDBOOK = {"water_density": 1.0, "points": box_points()}
TABLE = {"water_density": 1.0, "points": box_rows()}
SHORT_TABLE = {"water_density": 1.0, "points": box_rows((1.2, 1.4, 1.6, 1.8))}
OFFSETS = {"offsets": box_offsets()}


def choose(hydrostatics, method="auto", surface=(1.5,), **vessel):
    choice = choose_hull(vessel_with(hydrostatics, **vessel), method, surface and Floating(*surface))
    for notice in (choice.reason, *choice.notices):
        assert len({str(Wording(lang).say(notice)) for lang in LANGUAGES}) == len(LANGUAGES)
    return choice


@pytest.mark.parametrize(
    ("hydrostatics", "surface", "method"),
    [
        (TABLE | OFFSETS, (1.5,), "offsets"),
        (TABLE, (1.5, -0.4), "table"),
        (TABLE, None, "table"),
        (SHORT_TABLE, (1.5,), "table"),
        (SHORT_TABLE, (1.5, -0.4), "hull-fit"),
        (SHORT_TABLE, (2.0,), "hull-fit"),
        (HANDBOOK, (1.5,), "hull-fit"),
    ],
)
def test_auto_takes_the_best_source(hydrostatics, surface, method):
    choice = choose(hydrostatics, surface=surface)
    assert (choice.hull.method, choice.reason.id) == (method, f"chosen_{method.replace('-', '_')}")
    assert not choice.notices


@pytest.mark.parametrize("method", ["power-law", "hull-fit", "table", "offsets"])
def test_a_named_method_is_obeyed(method):
    choice = choose(TABLE | OFFSETS, method)
    assert (choice.hull.method, choice.reason.id) == (method, "chosen_by_user")


@pytest.mark.parametrize(
    ("hydrostatics", "method", "fault"),
    [
        (HANDBOOK, "offsets", "no_shape"),
        (OFFSETS, "table", "no_points"),
        ({"water_density": 1.0, "points": box_points((1.0, 1.8))}, "table", "not_a_table"),
        (HANDBOOK, "spline", "unknown_method"),
    ],
)
def test_a_method_without_its_data_is_refused(hydrostatics, method, fault):
    assert refusal(lambda: choose(hydrostatics, method)).id == fault


def test_a_source_that_falls_short_is_passed_over_openly():
    beyond_table = choose(TABLE, surface=(2.7,))
    assert beyond_table.hull.method == "hull-fit"
    assert "table_not_used" in ids(beyond_table.notices)
    above_offsets = choose(TABLE | OFFSETS, surface=(2.3, 1.6))
    assert above_offsets.hull.method == "table"
    assert "shape_not_used" in ids(above_offsets.notices)


@pytest.mark.parametrize("method", ["auto", "hull-fit"])
def test_a_catamaran_falls_back_openly(method):
    choice = choose(HANDBOOK, method, kind="catamaran")
    assert choice.hull.method == "power-law"
    assert "fell_back_to_power_law" in ids(choice.notices)


@pytest.mark.parametrize("surface", [(1.5,), None])
def test_a_table_is_preferred_to_coarse_offsets(surface):
    coarse = {"offsets": offsets_of(lambda x, z: 5 if z else 3.5, range(-30, 31, 6), [0, 1, 2, 3])}
    choice = choose(TABLE | coarse, surface=surface)
    assert (choice.hull.method, choice.reason.id) == ("table", "chosen_over_offsets")


def test_points_are_checked_against_the_shape():
    points = [row | {"volume": 0.9 * row["volume"]} for row in box_rows()]
    assert "points_contradict_shape" in ids(choose(TABLE | OFFSETS | {"points": points}).notices)
