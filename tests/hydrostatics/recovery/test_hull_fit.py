"""The fitted hull, against hulls whose elements have a closed form."""

import numpy as np
import pytest
from handbooks import catamaran_rows, changed, double_ender, five_rows, handbook, measured, misses, printed
from hulls import box
from trials import BREADTH, LENGTH, box_points

from inclining.hydrostatics.points import chosen_draughts, normalise
from inclining.hydrostatics.recovery.forms.elements import QUANTITIES, FormScale
from inclining.hydrostatics.recovery.forms.fit import plain_terms
from inclining.hydrostatics.recovery.forms.fleet import LEVELS, STATIONS, fleet
from inclining.hydrostatics.recovery.hull_fit.breadths import trace
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.recovery.misprints.diagnosis import diagnose
from inclining.language.errors import InputError
from inclining.model.notice import Level
from inclining.model.result import Floating

USUAL = "draught displacement x_c z_c r"
EVERYTHING = USUAL + " z_m waterplane_area tonnes_per_cm x_f r_long moment_to_trim"
MIXES = {
    "five rows": five_rows(),
    "two rows": [printed(1.4, USUAL), printed(2.0, USUAL)],
    "volume and z_m": [printed(draught, "draught volume x_c z_m") for draught in (1.4, 1.7, 2.0)],
    "trimmed rows": [printed(1.4, USUAL, -0.6), printed(1.7, USUAL, -0.3), printed(2.0, USUAL, 0.2)],
    "every column": [printed(draught, EVERYTHING) for draught in (1.4, 1.7, 2.0)],
    "a long table": [printed(tenths / 10, USUAL) for tenths in range(4, 25)],
}
TRIAL = Floating(2.15, -0.4)


def said(elements):
    return {notice.id: notice for notice in elements.notices}


def with_breadths(breadths):
    return HullFit.of(handbook(five_rows(), breadths), TRIAL)


@pytest.mark.parametrize("mix", MIXES)
def test_any_mix_of_points_gives_the_trimmed_hull(mix):
    hull = HullFit.of(handbook(MIXES[mix]), TRIAL)
    elements, exact = hull.at(TRIAL), double_ender(2.15, -0.4)
    assert hull.misfit is None
    assert elements.volume == pytest.approx(exact["volume"], rel=0.005)
    assert elements.x_c == pytest.approx(exact["x_c"], abs=0.0025 * LENGTH)
    assert elements.z_m == pytest.approx(exact["z_c"] + exact["r"], rel=0.02)
    assert misses(elements, exact).max() < 1


@pytest.mark.parametrize("surface", [(1.5, 0.0, 0.0), (1.5, -0.36, 0.03), (2.0, 0.3, -0.03)])
def test_a_box_trimmed_hogging_or_sagging(surface):
    elements, exact = HullFit.of(handbook(box_points())).at(Floating(*surface)), box(*surface)
    assert elements.volume == pytest.approx(exact["volume"], rel=0.002)
    assert elements.x_c == pytest.approx(exact["x_c"], abs=0.0015 * LENGTH)
    assert elements.z_m == pytest.approx(exact["z_c"] + exact["r"], rel=0.005)
    assert elements.sag_volume == pytest.approx(-LENGTH * BREADTH * surface[2] / 3, rel=0.1)


def test_a_form_is_integrated_exactly():
    wedge = np.outer(np.abs(STATIONS) < 0.3, np.maximum(LEVELS, 0))[None].astype(np.float32)
    lines = FormScale(100.0, 10.0, 2.0, midships=50.0).elements(wedge, [Floating(1.5)])[0, :, 0]
    found = dict(zip(QUANTITIES, map(plain_terms, QUANTITIES, lines), strict=True))
    # A prism 60 m long, of triangular section 7.5 m wide and 1.5 m deep.
    exact = {"volume": 337.5, "x_c": 50.0, "z_c": 1.0, "r": 6.25, "waterplane_area": 450.0, "r_long": 400.0}
    assert {name: found[name] for name in exact} == pytest.approx(exact, rel=1e-4)


def test_the_waterplane_comes_with_its_uncertainty():
    elements, exact = HullFit.of(handbook(five_rows())).at(Floating(1.8)), double_ender(1.8)
    errors = [getattr(elements, name) - exact[name] for name in ("waterplane_area", "x_f", "r_long")]
    widths = 1.96 * np.sqrt(elements.waterplane_covariance.diagonal())
    assert (np.abs(errors) < widths).all()
    assert widths[0] < 0.02 * exact["waterplane_area"]


def test_the_axes_and_the_handbooks_water_change_nothing():
    moved = [
        point | {"displacement": 2 * point["displacement"]} | ({"x_c": 30.0} if "x_c" in point else {})
        for point in five_rows()
    ]
    plain = HullFit.of(handbook(five_rows())).at(TRIAL)
    other = HullFit.of(handbook(moved, density=2.0, midships=30.0)).at(TRIAL)
    assert (other.volume, other.x_c - 30, other.r) == pytest.approx(
        (plain.volume, plain.x_c, plain.r), rel=0.02
    )
    assert other.volume == pytest.approx(plain.volume, rel=3e-4)


def test_results_repeat_exactly():
    first = HullFit.of(handbook(five_rows())).at(TRIAL)
    diagnose.cache_clear()
    assert np.array_equal(fleet.__wrapped__(), fleet())
    second = HullFit.of(handbook(five_rows())).at(TRIAL)
    assert (first.volume, first.x_c, first.r) == (second.volume, second.x_c, second.r)


def test_the_uncertainty_widens_with_trim_and_extrapolation():
    hull = HullFit.of(handbook(five_rows()))
    surfaces = (Floating(1.75), Floating(1.75, -0.6), Floating(2.3, -0.6))
    inside, trimmed, beyond = ((e := hull.at(s)).covariance[3, 3] / e.r**2 for s in surfaces)
    assert inside < trimmed < beyond
    assert said(hull.at(Floating(2.2)))["outside_handbook_range"].values["share"] == pytest.approx(
        1.1**1.2 - 1, abs=0.003
    )


@pytest.mark.parametrize(
    ("draughts", "chosen"),
    [
        ((1.01, 1.19, 1.36), True),
        ((3.9, 4.5, 5.3), True),
        ((1.25, 1.8), True),
        ((1.01, 1.27, 1.36), False),
        ((1.02, 1.36), False),
        ((1.5,), False),
    ],
)
def test_even_or_round_draughts_look_chosen(draughts, chosen):
    assert chosen_draughts(normalise(handbook(box_points(draughts)))) is chosen


def test_a_surveyors_uncertainty_of_the_handbook_is_believed():
    trusting = HullFit.of(handbook(five_rows())).at(Floating(1.75))
    wary = HullFit.of(handbook(five_rows(), accuracy={"reference": 0.01})).at(Floating(1.75))
    assert said(trusting)["chosen_draughts"].level is Level.ASSUMPTION
    assert "chosen_draughts" not in said(wary)
    # Three draughts, each good to a centimetre, cannot fix the volume better than this.
    assert np.sqrt(wary.covariance[0, 0]) > 0.8 * wary.waterplane_area * 0.01 / np.sqrt(3)


@pytest.mark.parametrize(
    ("points", "caution"),
    [
        (five_rows()[:4], "single_point"),
        ([printed(draught, "displacement x_c z_c r") for draught in (1.4, 2.0)], "no_draughts"),
    ],
)
def test_scant_points_serve_with_a_warning(points, caution):
    elements = HullFit.of(handbook(points)).at(Floating(1.8))
    assert said(elements)[caution].level is Level.WARNING
    assert misses(elements, double_ender(1.8)).max() < 1


@pytest.mark.parametrize(
    ("points", "fault"), [(five_rows()[:3], "quantity_missing"), ([printed(2.0, USUAL)], "one_condition")]
)
def test_too_little_is_refused(points, fault):
    with pytest.raises(InputError) as refusal:
        HullFit.of(handbook(points))
    assert refusal.value.faults[0].id == fault


def test_a_draught_far_from_the_points_is_refused():
    with pytest.raises(InputError, match="too far from the handbook"):
        HullFit.of(handbook(five_rows())).at(Floating(4.5))


def test_a_chine_between_the_points_is_warned_of():
    def vee(draught):
        """A prism with a V bottom, whose chine is 1.6 m above the keel."""
        wet = min(draught, 1.6)
        breadth = BREADTH * wet / 1.6
        wedge, layer = LENGTH * breadth * wet / 2, LENGTH * breadth * (draught - wet)
        volume = wedge + layer
        z_c = (wedge * 2 * wet / 3 + layer * (draught + wet) / 2) / volume
        row = {"draught": draught, "volume": volume, "z_c": z_c, "r": LENGTH * breadth**3 / 12 / volume}
        return {"x_c": 0.0} | {key: round(value, 2) for key, value in row.items()}

    hull = HullFit.of(handbook([vee(1.2), vee(1.75)]))
    assert said(hull.at(Floating(1.5)))["fast_widening"].level is Level.WARNING
    assert "fast_widening" not in said(HullFit.of(handbook(five_rows())).at(TRIAL))


def test_a_catamaran_does_not_fit():
    assert HullFit.of(handbook(catamaran_rows())).misfit.id == "no_monohull_fits"


def test_a_misprint_does_not_fit():
    misfit = HullFit.of(handbook(changed(five_rows(), 3, z_c=0.68))).misfit
    assert (misfit.id, misfit.values["row"]) == ("misprint_not_fitted", 4)


def test_the_inertia_of_a_parabolic_waterline():
    x = np.linspace(-30, 30, 11)
    assert trace(x, 10 * (1 - (x / 30) ** 2), 0.0).inertia == pytest.approx(4 / 105 * 60 * 10**3, rel=1e-9)


def test_a_chamfered_corner_between_stations_is_within_the_interval():
    x = np.linspace(-30, 30, 11)
    outline = trace(x, np.interp(x, [28, 30], [10, 7]), 0.0)
    exact = (58 * 10**3 + 2 * (10**4 - 7**4) / (4 * 3)) / 12
    assert abs(outline.inertia / exact - 1) < 1.96 * outline.error


def test_breadths_sharpen_r():
    hull, exact = with_breadths(measured(2.15, -0.4)), double_ender(2.15, -0.4)
    elements = hull.at(TRIAL)
    assert elements.r == pytest.approx(exact["r"], rel=0.004)
    assert elements.covariance[3, 3] < hull.from_handbook(TRIAL).covariance[3, 3] / 9
    assert misses(elements, exact).max() < 1


@pytest.mark.parametrize(
    ("spoil", "caution"),
    [
        (lambda rows: rows[::3], "too_few_breadths"),
        (lambda rows: rows[4:], "breadths_incomplete"),
        (lambda rows: changed(rows, 5, breadth=1.01), "suspect_breadth"),
        (lambda rows: changed(rows, 5, breadth=101.5), "suspect_breadth"),
        (
            lambda rows: [row | {"breadth": row["breadth"] / 2} for row in rows],
            "breadths_contradict_handbook",
        ),
    ],
)
def test_unsound_breadths_are_set_aside_openly(spoil, caution):
    hull = with_breadths(spoil(measured(2.15, -0.4)))
    assert caution in said(hull.at(TRIAL))
    assert hull.at(TRIAL).r == pytest.approx(HullFit.of(handbook(five_rows())).at(TRIAL).r, rel=0.002)


def test_a_square_end_closed_by_a_zero_is_integrated_as_square():
    outline = trace(np.array([-25.01, -25, -10, 0, 10, 30]), np.array([0.0, 10, 10, 10, 10, 10]), 0.0)
    assert outline.inertia == pytest.approx(55 * 10**3 / 12, rel=2e-4)


def test_a_round_end_between_two_stations_is_within_the_interval():
    # A 60 × 10 m waterline that closes in quarter-ellipses 3 m long, whose ∫b³ is 3π/16 of a rectangle's.
    x = np.linspace(-30, 30, 11)
    outline = trace(x, np.where(abs(x) < 30, 10.0, 0.0), 0.01)
    exact = 10**3 / 12 * (54 + 6 * 3 * np.pi / 16)
    assert abs(outline.inertia / exact - 1) < 1.96 * outline.error
