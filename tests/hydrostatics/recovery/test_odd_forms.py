"""Chines, steps and tunnels: the result is right, or its interval and a warning say that it may not be."""

import numpy as np
import pytest
from handbooks import changed, five_rows, handbook, measured, misses
from hulls import ids
from pytest import approx
from scipy.optimize import brentq
from trials import BREADTH, LENGTH, box_trial, process

from inclining.hydrostatics.recovery.hull_fit.breadths import trace
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.lines import hull_lines
from inclining.model.hull import HullForm
from inclining.model.notice import Level
from inclining.model.result import Floating

STATIONS = np.linspace(-LENGTH / 2, LENGTH / 2, 11).tolist()
FULL_BREADTHS = [{"x": x, "breadth": BREADTH} for x in STATIONS]
CHINE, DRAUGHT, Z_G = 1.45, 1.5, 6.0
Y = ((np.arange(4000) + 0.5) / 4000 - 0.5) * BREADTH


def vee(level, tangent=0.0):
    """Return the area, y_c and z_c of a V-bottomed prism's section under z = level + tangent·y."""
    bottom = CHINE * np.abs(2 * Y / BREADTH)
    depth = np.maximum(level + tangent * Y - bottom, 0)
    return depth.mean() * BREADTH, depth @ Y / depth.sum(), depth @ (bottom + depth / 2) / depth.sum()


def vee_trial(**form):
    """The prism with her chine 5 cm under water, which it leaves as she heels."""
    data, area = box_trial(draught=DRAUGHT), vee(DRAUGHT)[0]
    rows = []
    for draught in (1.46, 1.6, 1.8):
        section, _, z_c = vee(draught)
        row = {"draught": draught, "volume": LENGTH * section, "z_c": z_c, "r": BREADTH**3 / 12 / section}
        rows.append({"x_c": 0.0} | {key: round(value, 3) for key, value in row.items()})

    def moment(tangent):
        _, y_c, z_c = vee(brentq(lambda level: vee(level, tangent)[0] - area, 1, 2), tangent)
        return LENGTH * area * (y_c + (z_c - Z_G) * tangent)

    tangents = 0.02 * np.array([0, 1, 2, 1, 0, -1, -2, -1, 0])
    moves = np.diff([moment(tangent) for tangent in tangents], prepend=0) / 20
    data["hydrostatics"]["points"], data["survey"]["breadths"], data["hull"] = rows, FULL_BREADTHS, form
    data["experiment"] = {
        "weights": [{"name": "A", "mass": 20.0, "x": 0.0, "y": 0.0, "z": 3.4}],
        "instruments": [{"name": "P", "length": 4.0}],
        "steps": [
            {"moves": {"A": move} if at else {}, "readings": [4000 * tangent]}
            for at, (move, tangent) in enumerate(zip(moves.tolist(), tangents.tolist(), strict=True))
        ],
    }
    return data


@pytest.mark.parametrize("form", [{}, {"bilge": "chine", "chine_height": CHINE, "bottom": "plain"}])
def test_a_chine_that_leaves_the_water_is_allowed_for(form):
    result = process(vee_trial(**form), method="auto")
    error, plain = result.inclined.z_g - Z_G, result.solution.levers.z_g_plain - Z_G
    assert result.method == "hull-fit"
    assert abs(error) < min(result.uncertainty.inclined["z_g"], abs(plain) / 2)


def test_a_table_cannot_follow_that_bend_and_counts_it_as_uncertainty():
    result = process(vee_trial(), method="table")
    assert 0.3 < abs(result.inclined.z_g - Z_G) < result.uncertainty.inclined["z_g"]


def test_the_hull_is_drawn_with_the_stated_chine():
    frames = hull_lines(process(vee_trial(chine_height=CHINE)).trial).frames.at(np.zeros(1))
    y, z = frames.y[0], frames.z[0]
    corner = np.diff(np.arctan2(np.diff(z), np.diff(y))).argmax() + 1
    assert (y[corner], z[corner]) == approx((BREADTH / 2, CHINE), rel=0.02)


def slotted(draught):
    """A box with two slots, each 2 m wide and 9 m long, 5 m apart, that run from her stern to any height."""
    area = LENGTH * BREADTH - 36
    inertia = LENGTH * BREADTH**3 / 12 - 18 * (2**3 / 12 + 2 * 2.5**2)
    return {
        "volume": area * draught,
        "x_c": 36 * 25.5 / area,
        "z_c": draught / 2,
        "r": inertia / area / draught,
    }


def fitted(points, breadths, surface, **form):
    trial = handbook(points, breadths).model_copy(update={"hull": HullForm(**form)})
    return HullFit.of(trial, surface).at(surface)


@pytest.mark.parametrize(("bottom", "caution"), [(None, "waterplane_less_aft"), ("tunnelled", "odd_bottom")])
def test_breadths_taped_across_tunnels_leave_the_truth_in_the_interval(bottom, caution):
    points = [{"draught": t} | {k: round(v, 2) for k, v in slotted(t).items()} for t in (1.0, 1.4, 1.8)]
    elements = fitted(points, FULL_BREADTHS, Floating(1.5), bottom=bottom)
    assert caution in ids(elements.notices)
    assert misses(elements, slotted(1.5)).max() < 1


@pytest.mark.parametrize(
    ("bottom", "caution", "level"),
    [(None, "suspect_breadth", Level.BLUNDER), ("stepped", "step_at_waterline", Level.WARNING)],
)
def test_a_waist_in_the_waterline_doubles_the_uncertainty_as_a_step_would(bottom, caution, level):
    surface = Floating(1.8)
    elements = fitted(five_rows(), changed(measured(1.8), 5, breadth=7.0), surface, bottom=bottom)
    assert {notice.id: notice.level for notice in elements.notices}[caution] is level
    assert elements.covariance[3, 3] == approx(
        4 * fitted(five_rows(), (), surface).covariance[3, 3], rel=0.05
    )


@pytest.mark.parametrize("at", [-23.5, -21.0, -18.5])
def test_a_jump_of_the_waterline_between_two_stations_is_within_the_interval(at):
    x = np.array(STATIONS)
    outline = trace(x, np.where(x < at, 1.0, 10.0), 0.01)
    exact = (at + 30 + (30 - at) * 10**3) / 12
    assert abs(outline.inertia / exact - 1) < 1.96 * outline.error


def test_a_blunt_stem_keeps_its_measured_breadth():
    breadths = measured(1.8, shares=(-0.5, -0.45, -0.38, -0.28, -0.15, 0, 0.15, 0.28, 0.38, 0.45, 0.49))
    data = box_trial(draught=1.8) | {"experiment": {}}
    data["hydrostatics"]["points"], data["survey"]["breadths"] = five_rows(), breadths
    last = [one for one in hull_lines(process(data).trial).shape.figures if one.quantity == "breadth"][-1]
    assert last.own == approx(last.given, abs=0.025 * BREADTH)
