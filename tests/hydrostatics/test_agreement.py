"""Handbook points beside a table of offsets."""

from handbooks import changed
from hulls import vessel_with
from trials import box_offsets, box_points

from inclining.hydrostatics.measured.offsets import OffsetsHull
from inclining.hydrostatics.shape.agreement import disagreement


def compared(points):
    trial = vessel_with({"water_density": 1.0, "points": points, "offsets": box_offsets()})
    return disagreement(trial, OffsetsHull(trial))


def test_points_of_the_same_hull_agree():
    assert compared(box_points((1.0, 1.8, 3.5))) == ()


def test_the_figure_that_the_shape_contradicts_is_named():
    (notice,) = compared(changed(box_points(), 1, displacement=940.0))
    assert (notice.place[2:], round(notice.values["shape"])) == ((1, "displacement"), 840)
