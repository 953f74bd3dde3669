import numpy as np
import pytest
from hulls import box, box_rows, figures, ids, refusal, table_of
from pytest import approx
from trials import BREADTH, LENGTH

from inclining.hydrostatics.table.hull import HydrostaticTable
from inclining.model.result import Floating

X = (np.arange(2000) + 0.5) / 2000 * LENGTH - LENGTH / 2


def read(rows, *surface, **vessel):
    return HydrostaticTable(table_of(rows, **vessel)).at(Floating(*surface))


def tapered(draught, trim=0.0, sag=0.0):
    """A wall-sided hull with a transom and a pointed bow, summed slice by slice."""
    breadths = BREADTH * (1 - np.maximum(2 * X / LENGTH, 0) ** 2)
    areas, depths = breadths * LENGTH / 2000, draught + trim * X / LENGTH - 4 * sag * (X / LENGTH) ** 2
    volume, x_f = areas @ depths, areas @ X / areas.sum()
    elements = {
        "volume": volume,
        "x_c": areas @ (depths * X) / volume,
        "z_c": areas @ depths**2 / 2 / volume,
        "r": areas @ breadths**2 / 12 / volume,
        "x_f": x_f,
        "r_long": areas @ (X - x_f) ** 2 / volume,
    }
    return {name: float(value) for name, value in elements.items()}


def tapered_rows(*omitted):
    rows = [{"draught": t, **tapered(t)} for t in (1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4)]
    return [{key: value for key, value in row.items() if key not in omitted} for row in rows]


def test_between_rows():
    found = read(box_rows(), 1.53)
    assert figures(found, box(1.53)) == approx(box(1.53))
    assert found.waterplane_area == approx(LENGTH * BREADTH)
    assert not found.notices


@pytest.mark.parametrize("trims", [(-0.8, -0.4, 0.0, 0.4), (-1.0, 0.0), (-1.0, -0.2, -0.1, 0.0)])
def test_between_trims(trims):
    assert figures(read(box_rows(trims=trims), 1.53, -0.55), box(1.53)) == approx(box(1.53, -0.55), rel=5e-4)


def test_uneven_trims_do_not_magnify_an_error():
    rows = box_rows(trims=(-1.0, -0.2, -0.1, 0.0))
    for row in rows:
        row["z_c"] += 0.01 * (row["trim"] == -0.1)
    assert read(rows, 1.53, -0.55).z_c == approx(box(1.53, -0.55)["z_c"], abs=0.011)


@pytest.mark.parametrize("sag", [0.0, 0.05, -0.05])
def test_level_table_is_corrected_by_its_own_waterplane(sag):
    found, exact = read(tapered_rows(), 1.5, -0.5, sag), tapered(1.5, -0.5, sag)
    assert found.volume == approx(exact["volume"], rel=1e-5)
    assert (found.z_c, found.r) == approx((exact["z_c"], exact["r"]), abs=0.004)
    # No table tells where along the ship the hog or sag layer lies.
    assert found.x_c == approx(exact["x_c"], abs=0.0003 * LENGTH if sag else 1e-4)
    assert found.sag_volume == approx(exact["volume"] - tapered(1.5, -0.5)["volume"], abs=0.01)
    assert ids(found.notices) == {"table_corrected_for_trim"}


def test_moment_to_trim_stands_in_for_the_radius():
    rows = tapered_rows()
    for row in rows:
        row["moment_to_trim"] = row["volume"] * row.pop("r_long") / (100 * LENGTH)
    assert read(rows, 1.5, -0.5).x_c == approx(tapered(1.5, -0.5)["x_c"], abs=0.001)


def test_without_a_radius_the_estimate_is_stated_and_questioned():
    found, known = read(tapered_rows("x_f", "r_long"), 1.5, -0.5), read(tapered_rows(), 1.5, -0.5)
    assert {"x_f_derived", "r_long_estimated"} <= ids(found.notices)
    assert found.volume == approx(tapered(1.5, -0.5)["volume"], rel=1e-4)
    assert abs(found.x_c - tapered(1.5, -0.5)["x_c"]) < 2 * found.covariance[1, 1] ** 0.5
    assert found.covariance[1, 1] > 4 * known.covariance[1, 1]


def test_axes_from_the_aft_perpendicular():
    rows = [row | {"x_c": row["x_c"] + 30, "x_f": row["x_f"] + 30} for row in tapered_rows()]
    found, exact = read(rows, 1.5, -0.5, midships=30.0), tapered(1.5, -0.5)
    assert (found.volume, found.x_c) == approx((exact["volume"], exact["x_c"] + 30), rel=1e-5)


def test_elements_listed_against_displacement_alone():
    loading = [{"draught": row["draught"], "volume": row["volume"]} for row in box_rows()]
    elements = [box(draught) for draught in (1.1, 1.3, 1.7, 2.1)]
    assert figures(read(loading + elements, 1.5), box(1.5)) == approx(box(1.5))


def test_extrapolation_is_never_silent():
    assert "table_extrapolated" in ids(read(box_rows(), 2.45).notices)
    assert "table_extrapolated" in ids(read(tapered_rows(), 2.4, -0.5).notices)
    assert refusal(lambda: read(box_rows(), 2.7)).id == "outside_table"
    assert "table_corrected_for_trim" in ids(read(box_rows(trims=(-0.4, -0.2, 0.0)), 1.5, 0.3).notices)
    assert "large_trim_correction" in ids(read(box_rows(), 1.5, 1.0).notices)
    assert refusal(lambda: read(box_rows(), 1.5, 3.5)).id == "trim_outside_table"


def test_an_uneven_row_is_noticed():
    rows = box_rows()
    rows[3]["r"] += 0.6
    assert "table_rough" in ids(read(rows, 1.5).notices)


@pytest.mark.parametrize(
    ("change", "fault"), [({"volume": 700.0}, "table_falls"), ({"draught": 1.4}, "table_repeats")]
)
def test_contradictory_rows_are_refused_by_place(change, fault):
    rows = box_rows()
    rows[3] |= change
    found = refusal(lambda: read(rows, 1.5))
    assert (found.id, found.place) == (fault, ("hydrostatics", "points", 3, "volume"))
