import math

import numpy as np
import pytest
from hulls import WIGLEY, WIGLEY_DRAUGHT, box, figures, ids, offsets_of, refusal, vessel_with, wigley_offsets
from pytest import approx
from trials import BREADTH, LENGTH, box_offsets, box_trial, process

from inclining.hydrostatics.measured.offsets import OffsetsHull
from inclining.model.notice import Level
from inclining.model.result import Floating

XS = np.linspace(-30, 30, 11)


def hull(offsets, **vessel):
    return OffsetsHull(vessel_with({"offsets": offsets}, **vessel))


def changed(offsets, x=lambda x: x, y=lambda y: y, z=lambda z: z):
    stations = [
        {"x": x(s["x"]), "half_breadths": list(map(y, s["half_breadths"]))} for s in offsets["stations"]
    ]
    return {"waterlines": list(map(z, offsets["waterlines"])), "stations": stations}


@pytest.mark.parametrize("surface", [(1.5, 0, 0), (1.37, -0.9, 0), (1.5, 0.6, 0.08), (2.0, 0, -0.1)])
def test_box_trimmed_and_bent(surface):
    found = hull(box_offsets()).at(Floating(*surface))
    assert figures(found, box(1)) == approx(box(*surface), abs=1e-5)
    assert found.sag_volume == approx(-LENGTH * BREADTH * surface[2] / 3, abs=1e-6)
    assert ids(found.notices) == {"bare_hull"}


def test_bow_clear_of_the_water_leaves_a_wedge():
    found = hull(box_offsets()).at(Floating(0.5, -2.0))
    assert (found.volume, found.x_c, found.z_c) == approx((45 * 1.5 / 2 * BREADTH, -15.0, 0.5))


@pytest.mark.parametrize(("size", "share"), [((21, 13), 1e-3), ((11, 7), 2e-3), ((101, 61), 5e-4)])
def test_wigley(size, share):
    found = hull(wigley_offsets(*size)).at(Floating(WIGLEY_DRAUGHT))
    assert figures(found, WIGLEY) == approx(WIGLEY, rel=share)
    assert found.x_c == approx(0, abs=1e-3)


def test_a_chine_stays_straight():
    offsets = offsets_of(lambda x, z: 5 * min(z, 1), XS, np.linspace(0, 3, 7))
    assert hull(offsets).at(Floating(1.5)).volume == approx(LENGTH * (5 + 5))


def test_many_stations_are_polygons_with_the_curved_hull_in_the_interval():
    found = hull(wigley_offsets(101, 7)).at(Floating(WIGLEY_DRAUGHT))
    assert found.volume == approx(WIGLEY["volume"] * (1 - 1 / (4 * 4**2)), rel=2e-4)  # the trapezoid rule
    assert WIGLEY["volume"] - found.volume < 2 * found.covariance[0, 0] ** 0.5
    assert {"offsets_as_polygons", "coarse_offsets"} <= ids(found.notices)


def test_two_waterlines_are_said_to_be_joined_straight():
    found = hull(offsets_of(lambda x, z: 2 + z, XS, [0, 3])).at(Floating(1.0))
    assert found.volume == approx(LENGTH * 5)
    assert "straight_between_waterlines" in ids(found.notices)


def test_order_and_origin_do_not_matter():
    offsets = changed(box_offsets(), x=lambda x: 30 - x)
    found = hull(offsets, midships=30.0).at(Floating(1.5, 0.6))
    assert found.x_c == approx(30 + box(1.5, 0.6)["x_c"])


def test_cross_levers_follow_the_wall_sided_formula():
    heels = np.radians([-8.0, 0.0, 1.0, 4.0])
    exact = box(1.5)["z_c"] + box(1.5)["r"] * (1 + np.tan(heels) ** 2 / 2)
    assert hull(box_offsets()).cross_levers(Floating(1.5), heels) == approx(exact * np.sin(heels), abs=1e-9)


def test_cross_lever_with_the_bilge_out_of_the_water():
    heel = math.radians(15)
    base = math.sqrt(2 * BREADTH * 0.5 / math.tan(heel))  # of the immersed triangle
    exact = (BREADTH / 2 - base / 3) * math.cos(heel) + base * math.tan(heel) / 3 * math.sin(heel)
    assert hull(box_offsets()).cross_levers(Floating(0.5), np.array([heel])) == approx([exact])


def test_water_above_the_offsets_is_refused():
    shape = hull(box_offsets())
    assert refusal(lambda: shape.at(Floating(2.8, 0.6))).values == approx({"height": 3.1, "top": 3.0})
    assert refusal(lambda: shape.cross_levers(Floating(2.9), np.radians([3.0]))).id == "cannot_heel"


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"y": lambda y: 2 * y}, "offsets_size"),
        ({"x": lambda x: x / 6 + 5}, "offsets_size"),
        ({"x": lambda x: x + 30}, "offsets_off_midships"),
        ({"z": lambda z: z - 1.5}, "offsets_off_baseline"),
        ({"z": lambda z: min(z, 2.0)}, "offsets_not_a_grid"),
    ],
)
def test_offsets_of_another_shape_are_refused(change, fault):
    assert refusal(lambda: hull(changed(box_offsets(), **change))).id == fault


def test_the_keel_is_looked_for_at_the_baseline():
    def suspected(zs):
        found = hull(offsets_of(lambda x, z: 5 * (z > 0), XS, zs)).at(Floating(1.5))
        return [notice.id for notice in found.notices if notice.level is Level.BLUNDER]

    assert suspected([0.25, 1, 2, 3]) == ["offsets_off_baseline"]
    assert suspected([-0.5, -0.1, 0.1, 1, 2, 3]) == []


def test_a_mistyped_offset_is_named():
    offsets = wigley_offsets()
    offsets["stations"][9]["half_breadths"][5] /= 10
    notices = hull(offsets).at(Floating(1.5)).notices
    places = [notice.place for notice in notices if notice.id == "offset_stands_out"]
    assert places == [("hydrostatics", "offsets", "stations", 9, "half_breadths", 5)]


def box_warnings(change):
    data = box_trial(source="offsets")
    offsets = data["hydrostatics"]["offsets"]
    offsets["stations"] = change(offsets["stations"])
    return [notice.id for notice in process(data).warnings]


def test_a_station_left_out_at_an_end_is_named():
    assert box_warnings(lambda stations: stations[1:]) == ["hull_stops_short"]


@pytest.mark.parametrize("half", [4.5, 5.5])
def test_the_lines_of_a_narrower_or_wider_ship_are_questioned(half):
    def other_ship(stations):
        return [station | {"half_breadths": [half] * 4} for station in stations]

    assert "hull_breadth_differs" in box_warnings(other_ship)
