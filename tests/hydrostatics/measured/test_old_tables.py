"""A table of 21 stations by 7 waterlines: its keel, chine, deck and ends, and a handbook beside it."""

import numpy as np
import pytest
from handbooks import misses
from hulls import ids, offsets_of, vessel_with
from pytest import approx
from trials import BREADTH, LENGTH

from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.hydrostatics.measured.offsets import OffsetsHull
from inclining.model.hull import HullForm
from inclining.model.result import Floating

XS, ZS, LEVEL = np.linspace(-30, 30, 21), np.linspace(0, 3, 7), Floating(1.5)
CHINE = 0.4  # under the first waterline, where the table cannot show it


def table(half_breadth, **columns):
    offsets = offsets_of(half_breadth, XS, ZS)
    for station in offsets["stations"]:
        station |= {key: column(station["x"]) for key, column in columns.items()}
    return offsets


def vee_table(**columns):
    return table(lambda x, z: 5 * min(z / CHINE, 1), **columns)


def vee(draught):
    area = BREADTH * (draught - CHINE / 2)
    moment = BREADTH * (draught**2 / 2 - CHINE**2 / 6)
    return {"volume": LENGTH * area, "x_c": 0.0, "z_c": moment / area, "r": BREADTH**3 / 12 / area}


def afloat(offsets, **form):
    return OffsetsHull(vessel_with({"offsets": offsets}).model_copy(update={"hull": HullForm(**form)})).at(
        LEVEL
    )


def test_the_chines_height_settles_the_bottom():
    assert afloat(vee_table(chine=lambda x: CHINE)).volume == approx(vee(1.5)["volume"], rel=1e-3)


def test_a_chine_under_the_first_waterline_is_within_the_interval():
    found = afloat(vee_table())
    assert misses(found, vee(1.5)).max() < 1
    assert "coarse_offsets" in ids(found.notices)


def test_the_keels_heights_settle_a_ramp():
    def keel(x):
        return max(-12 - x, 0) / 15

    offsets = table(lambda x, z: 5 * (z >= keel(x)), keel=keel, keel_half_breadth=lambda x: 5.0)
    assert afloat(offsets).volume == approx(BREADTH * (LENGTH * 1.5 - 18 * 1.2 / 2), rel=2e-3)


def test_the_ends_add_what_lies_beyond_the_perpendiculars():
    offsets = table(lambda x, z: 5) | {"ends": [{"z": z, "aft": -32.0, "fore": 30.0} for z in (0.0, 3.0)]}
    # The table does not say how square the overhang is in plan.
    assert 0.8 < (afloat(offsets).volume - LENGTH * BREADTH * 1.5) / (2 * BREADTH * 1.5) <= 1


def test_the_decks_heights_close_the_hull():
    trial = vessel_with({"offsets": table(lambda x, z: 5, deck=lambda x: 2.8 + x**2 / 1000)})
    shape = hull_shape(trial, None, LEVEL)
    assert not shape.stops_short
    assert np.interp(XS, *shape.frames.deck_edge[:, ::2].T) == approx(2.8 + XS**2 / 1000, abs=1e-3)


def test_stated_tunnels_are_within_the_interval():
    found = afloat(table(lambda x, z: 5), bottom="tunnelled")
    void = 2 * 3.5 * 1.5 * 15 / 2  # two wedges 3.5 m wide, that rise to the water over the last 15 m
    assert "odd_bottom_in_offsets" in ids(found.notices)
    assert void < 1.96 * found.covariance[0, 0] ** 0.5 < 3 * void


def together(factor=1.0):
    points = [{"draught": t} | {k: round(v, 3) for k, v in vee(t).items()} for t in (1.0, 1.4, 1.8)]
    points = [point | {"volume": round(factor * point["volume"], 1)} for point in points]
    return choose_hull(
        vessel_with({"offsets": vee_table(), "water_density": 1.0, "points": points}), "auto", LEVEL
    )


def test_a_handbook_settles_what_the_table_leaves_open():
    choice, exact = together(), vee(1.5)
    found = choice.hull.at(LEVEL)
    assert choice.reason.id == "chosen_together"
    assert (found.volume, found.z_m) == approx((exact["volume"], exact["z_c"] + exact["r"]), rel=3e-3)
    assert found.covariance[0, 0] < afloat(vee_table()).covariance[0, 0] / 100


@pytest.mark.parametrize("factor", [0.7, 1.1, 1.4])
def test_a_handbook_of_another_hull_is_warned_of(factor):
    choice = together(factor)
    said = ids((*choice.notices, *choice.hull.at(LEVEL).notices))
    assert said & {"points_contradict_shape", "sources_differ", "suspect_column", "points_disagree"}
