"""Axes, points and tags, which every format's charts share."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inclining.document.blocks import Chart, Series
from inclining.document.charts import axes, points, tagged


def scales(series):
    return axes(Chart("", "", "", (series,)))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.floats(-1e9, 1e9), max_size=4))
def test_an_axis_holds_the_data_with_a_few_distinct_ticks(values):
    axis, _ = scales(Series(tuple(values), tuple(values)))
    assert all(-1e-9 <= axis.share(value) <= 1 + 1e-9 for value in values)
    assert 2 <= len({f"{tick:.{axis.digits}f}" for tick in axis.ticks}) == len(axis.ticks) <= 9


def test_ticks_are_round_numbers():
    x, y = scales(Series((573.6, 910.4), (0.0, 0.045)))
    assert x.ticks == pytest.approx(range(550, 951, 50))
    assert (y.low, y.high, y.digits) == (0, pytest.approx(0.05), 2)


def test_steps_turn_at_corners_and_a_point_that_is_not_finite_is_left_out():
    series = Series((1.0, 2.0, 3.0), (5.0, math.nan, 7.0), "steps")
    assert points(series) == [(1, 5), (3, 5), (3, 7)]


def test_the_tags_of_points_that_overlap_are_joined():
    series = Series((0.0, 100.0, 0.1, 50.0), (0.0, 1.0, 0.001, 0.5), "points", tags=("1", "2", "3", "4"))
    assert tagged(series, lambda point: (point[0], 100 * point[1])) == {
        (0, 0): "1, 3",
        (100, 1): "2",
        (50, 0.5): "4",
    }
