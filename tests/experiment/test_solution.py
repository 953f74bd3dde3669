"""Closed forms for a box barge."""

import math

import numpy as np
import pytest
from pytest import approx
from trials import BREADTH, LENGTH, MOVES, box_trial, process, steps

from inclining.model.notice import Level


def box_elements(draught, trim, sag):
    """Integrate T(ξ) = draught + trim·ξ − 4·sag·ξ² over −½…½."""
    mean = draught - sag / 3
    square = draught**2 + trim**2 / 12 + sag**2 / 5 - 2 * draught * sag / 3
    return LENGTH * BREADTH * mean, LENGTH * trim / (12 * mean), square / (2 * mean), BREADTH**2 / (12 * mean)


def small_heels(**options):
    return box_trial(mass=0.5, **options)


def test_trimmed_listed_and_sagging_box():
    result = process(small_heels(source="offsets", trim=-0.6, sag=0.03, tan_list=0.004))
    volume, x_c, z_c, r = box_elements(1.5, -0.6, 0.03)
    psi, inclined = math.atan(-0.6 / LENGTH), result.inclined
    assert inclined.displacement == approx(volume)
    assert result.solution.elements.sag_volume == approx(-LENGTH * BREADTH * 0.01)
    assert inclined.x_g == approx(x_c - (r - 3) * math.sin(psi), abs=1e-4)
    assert inclined.y_g == approx(3 * 0.004)
    assert inclined.z_g == approx(z_c + (r - 3) * math.cos(psi), abs=5e-4)


def test_the_published_method_reads_level_curves_at_the_midship_draught():
    result = process(box_trial(trim=-0.6, sag=0.03))
    assert result.inclined.displacement == approx(LENGTH * BREADTH * 1.49)
    assert result.solution.elements.x_c == approx(0, abs=1e-9)
    assert any("trim" in notice.id for notice in result.warnings)


def test_lightship_table_by_hand():
    data = box_trial()
    data["loads"] = {
        "surplus": [{"name": "Staging", "mass": 4.0, "x": 10.0, "y": 1.0, "z": 4.0}],
        "missing": [{"name": "Boat", "mass": 2.0, "x": -20.0, "y": -2.0, "z": 5.0}],
        "tanks": [
            {"name": "Fuel", "mass": 9.0, "x": -10.0, "y": 0.0, "z": 0.5, "free_surface_moment": 18.0},
            {
                "name": "Water",
                "mass": 3.0,
                "x": 0.0,
                "y": 0.0,
                "z": 1.0,
                "length": 4.0,
                "breadth": 3.0,
                "density": 1.0,
            },
        ],
        "relocated": [
            {
                "name": "Winch",
                "mass": 1.0,
                "x": 0.0,
                "y": 0.0,
                "z": 3.0,
                "to_x": 25.0,
                "to_y": 1.0,
                "to_z": 4.0,
            }
        ],
    }
    result = process(data)
    z_g = 0.75 + 100 / 18 - 3 - (18 + 9) / 900
    light = 900 - 32 - 4 + 2 - 12
    assert result.inclined.z_g == approx(z_g)
    assert result.lightship.displacement == approx(light)
    assert result.lightship.x_g == approx((-40 - 40 + 90 + 25) / light)
    assert result.lightship.y_g == approx((-4 - 4 + 1) / light)
    assert result.lightship.z_g == approx((900 * z_g - 32 * 3.4 - 16 + 10 - 4.5 - 3 + 1) / light)


def test_weights_that_came_aboard_after_the_survey():
    # The light box floats level at 1.5 m with z_g = 2.5 m; then 2 t come aboard, 20 m forward on average.
    data = small_heels(source="offsets")
    for weight in data["experiment"]["weights"]:
        weight |= {"after_survey": True, "x": weight["x"] + 20}
    draught = 902 / 600
    h = draught / 2 + 100 / (12 * draught) - (900 * 2.5 + 2 * 3.4) / 902
    data["experiment"]["steps"] = steps(902 * h, dict.fromkeys("ABCD", 0.5), [4.5, 4.0])
    result = process(data)
    assert result.inclined.displacement == approx(902)
    assert result.solution.surface.trim == approx(40 * LENGTH / (BREADTH * LENGTH**3 / 12), rel=0.02)
    light = result.lightship
    assert (light.displacement, light.x_g, light.y_g, light.z_g) == approx((900, 0, 0, 2.5), abs=1e-4)


def test_h_less_its_error_is_carried_forward_when_maritime_accuracy_fails():
    data = box_trial()
    for step, error in zip(data["experiment"]["steps"], [0, 4, -4, 4, -4, 4, -4, 4, 0], strict=True):
        step["readings"] = [value + error for value in step["readings"]]
    solution = process(data, rules="maritime").solution
    assert solution.h_basis == "reduced"
    assert solution.inclined.z_g == approx(0.75 + 100 / 18 - (solution.heel.h - solution.heel.error))


@pytest.mark.parametrize(("approved", "reincline"), [(890.0, False), (870.0, True)])
def test_lightweight_survey(approved, reincline):
    data = box_trial(source="offsets", trim=0.3)
    del data["experiment"]
    data["approved"] = {"displacement": approved, "x_g": 1.0, "z_g": 2.5}
    result = process(data)
    _, x_c, z_c, _ = box_elements(1.5, 0.3, 0.0)
    assert result.lightship.displacement == approx(900)
    assert result.lightship.x_g == approx(x_c - (2.5 - z_c) * 0.3 / LENGTH)
    assert result.lightship.z_g is None
    assert (result.change.displacement, result.change.reincline) == (approx(900 - approved), reincline)


def test_a_conversion_is_compared_with_the_approved_lightship():
    data = box_trial() | {"approved": {"displacement": 800.0, "x_g": -1.0, "z_g": 3.0}}
    result = process(data)
    z_g = (900 * (0.75 + 100 / 18 - 3) - 32 * 3.4) / 868
    assert (result.change.displacement, result.change.x_g, result.change.z_g) == approx((68, 1, z_g - 3))
    assert result.change.reincline is None


def test_offsets_that_end_below_the_heeled_waterline_leave_the_plain_method():
    data = box_trial(source="offsets")
    data["hydrostatics"]["offsets"]["waterlines"] = [0.0, 0.5, 1.0, 1.52]
    result = process(data)
    assert [notice.id for notice in result.warnings] == ["levers_not_found"]
    assert result.inclined.z_g == approx(0.75 + 100 / 18 - 3)


class FlatEnded:
    """A box 50 m long with a flat overhang of 5 m at each end, 2 cm clear of the water when upright.

    Its equilibrium is found here by summing vertical columns, with nothing of the program's.
    """

    ledge, z_g, volume = 1.52, 3.0, 50 * BREADTH * 1.5
    y = (np.arange(4000) + 0.5) / 4000 * BREADTH - BREADTH / 2

    def buoyancy(self, level, tangent):
        top = level + self.y * tangent
        parts = [
            (length * np.maximum(top - base, 0) * BREADTH / 4000, (top + base) / 2)
            for length, base in ((50, 0), (10, self.ledge))
        ]
        volume = sum(part.sum() for part, _ in parts)
        return (
            volume,
            sum(part @ self.y for part, _ in parts) / volume,
            sum(part @ z for part, z in parts) / volume,
        )

    def tangent(self, moment):
        from scipy.optimize import brentq

        def imbalance(tangent):
            level = brentq(lambda level: self.buoyancy(level, tangent)[0] - self.volume, 1, 2)
            _, y_c, z_c = self.buoyancy(level, tangent)
            return y_c - moment / self.volume + (z_c - self.z_g) * tangent

        return brentq(imbalance, -0.2, 0.2)

    def trial(self):
        data = box_trial(source="offsets")
        box, ledge = [5.0] * 5, [0.0, 0.0, 0.0, 5.0, 5.0]
        sections = [
            (-30.0, ledge),
            (-25.001, ledge),
            (-24.999, box),
            (0.0, box),
            (24.999, box),
            (25.001, ledge),
            (30.0, ledge),
        ]
        data["hydrostatics"]["offsets"] = {
            "waterlines": [0.0, 1.0, self.ledge - 0.001, self.ledge + 0.001, 3.0],
            "stations": [{"x": x, "half_breadths": row} for x, row in sections],
        }
        moments = np.cumsum([8.0 * sum(move.values()) for move in MOVES])
        for step, moment in zip(data["experiment"]["steps"], moments, strict=True):
            step["readings"] = [round(1000 * length * self.tangent(moment), 2) for length in (4.5, 4.0)]
        return data


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
def test_righting_levers_survive_a_flat_stern_entering_the_water(rules):
    hull = FlatEnded()
    result = process(hull.trial(), rules=rules)
    z_m = 0.75 + 100 / 18
    assert abs(result.solution.levers.z_g_plain - hull.z_g) > 0.01 * z_m
    assert result.solution.levers.z_g == approx(hull.z_g, abs=0.001 * z_m)
    assert result.inclined.z_g == approx(hull.z_g, abs=0.001 * z_m)
    assert not result.notices_of(Level.BLUNDER)
