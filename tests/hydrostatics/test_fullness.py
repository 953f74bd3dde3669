"""Closed forms for waterplanes 60 m long, on a vessel 10 m wide."""

import pytest
from pytest import approx

from inclining.hydrostatics.fullness import waterplane_fullness
from inclining.model.trial import Vessel

VESSEL = Vessel(name="Barge", length=60.0, breadth=10.0)


@pytest.mark.parametrize("breadth", [10.0, 7.0])
def test_fullness_does_not_depend_on_how_wide_the_waterline_is(breadth):
    rectangle = 60 * breadth, 60 * breadth**3 / 12
    parabola = 2 / 3 * 60 * breadth, 4 / 105 * 60 * breadth**3
    assert waterplane_fullness(*rectangle, VESSEL) == approx(1)
    assert waterplane_fullness(*parabola, VESSEL) == approx(2 / 3)


def test_two_pontoons_are_not_taken_for_one_fine_hull():
    assert waterplane_fullness(60 * 5.0, 60 * (10.0**3 - 5.0**3) / 12, VESSEL) is None
