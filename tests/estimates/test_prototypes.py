"""The regression on a user's prototypes, against closed forms and a plain matrix regression."""

import math

import numpy as np
import pytest

from inclining.estimates.api import estimate_from_prototypes
from inclining.estimates.prototypes import fisher
from inclining.language.errors import InputError

SIZES = [(18, 3.8, 1.2), (21, 4.4, 1.3), (24, 4.1, 1.6), (27, 5.2, 1.5), (33, 5.0, 2.1), (38, 6.1, 2.4)]
DESIGN = {"length": 30, "breadth": 5, "depth": 1.8}  # L·B·H = 270
SCATTER = [1.04, 0.95, 1.02, 0.97, 1.06, 0.98]


def fleet(mass, scatter=(1,) * 6, **more):
    return [
        {"length": length, "breadth": b, "depth": h, "mass": mass(length * b * h) * factor, **more}
        for (length, b, h), factor in zip(SIZES, scatter, strict=True)
    ]


def predict(rows, **changes):
    estimate = estimate_from_prototypes(rows, **(DESIGN | changes))
    return estimate["prototypes"]["mass"], estimate


# Table 1 of Ronnov and Kupaltseva. It does not print the number of ships: one count fits each column,
# but for the row of (LBH)² under types II and III.
@pytest.mark.parametrize(
    ("ships", "rows"),
    [
        (8, [(-0.43, 1.34), (-0.84, 14.6), (0.174, 0.19), (0.24, 0.35), (-0.05, 0.013)]),
        (6, [(0.63, 2.6), (0.88, 13.7), (0.91, 19), (0.87, 12)]),
        (6, [(-0.33, 0.48), (0.36, 0.58), (0.26, 0.29), (0.18, 0.14)]),
    ],
)
def test_fishers_figures_follow_from_the_papers_correlations(ships, rows):
    for r, printed in rows:
        # Both r and F are rounded in print.
        assert fisher(abs(r) - 0.005, ships) <= printed + 0.005
        assert fisher(abs(r) + 0.005, ships) >= printed


@pytest.mark.parametrize(
    ("mass", "module", "form", "a", "b"),
    [
        (lambda v: 0.31 * v**0.79, "LBH", "power", 0.31, -0.21),
        (lambda v: 7e-4 * math.exp(-2e-6 * v**2) * v**2, "(LBH)^2", "exponential", 7e-4, -2e-6),
        (lambda v: (1e-4 * v + 0.05) * v, "LBH", "linear", 1e-4, 0.05),
        (lambda v: (0.2 - 0.02 * math.log(v)) * v, "LBH", "logarithmic", -0.02, 0.2),
    ],
)
def test_an_exact_law_is_found_again(mass, module, form, a, b):
    item, estimate = predict(fleet(mass))
    best = estimate.fits[0]
    assert (best.chosen, best.module, best.form) == (True, module, form)
    assert (best.a, best.b) == pytest.approx((a, b))
    assert (item.value, *item.interval) == pytest.approx([mass(270)] * 3)


def test_a_mass_in_proportion_to_size_is_predicted_through_another_module():
    assert predict(fleet(lambda v: 0.1 * v))[0].value == pytest.approx(27)


def test_statistics_and_interval_match_an_independent_regression():
    rows = fleet(lambda v: 0.31 * v**0.79, SCATTER)
    item, estimate = predict(rows)
    best = estimate.fits[0]
    assert (best.module, best.form) == ("(LBH)^2", "power")

    volumes, masses = np.prod(SIZES, axis=1), np.array([row["mass"] for row in rows])
    straightened = np.log(volumes**2), np.log(masses / volumes**2)
    (slope, _), covariance = np.polyfit(*straightened, 1, cov=True)
    assert best.r == pytest.approx(np.corrcoef(*straightened)[0, 1])
    assert best.fisher == pytest.approx(slope**2 / covariance[0, 0])
    assert best.fisher_limit == pytest.approx(7.71, abs=0.005)  # tables of F, 5 %, 1 and 4 degrees

    # A power law in any power of L·B·H is a straight line of ln P on ln(L·B·H).
    x, y, at = np.vander(np.log(volumes), 2), np.log(masses), np.array([math.log(270), 1])
    coefficients, (squares,), *_ = np.linalg.lstsq(x, y)
    half = 2.7764 * math.sqrt(squares / 4 * (1 + at @ np.linalg.inv(x.T @ x) @ at))
    expected = np.exp(at @ coefficients + np.array([0, -half, half]))
    assert (item.value, *item.interval) == pytest.approx(expected, rel=1e-5)

    misses = [x[n] @ np.linalg.lstsq(np.delete(x, n, 0), np.delete(y, n))[0] - y[n] for n in range(6)]
    assert best.left_out_error == pytest.approx(math.sqrt(np.mean(np.expm1(misses) ** 2)))


def test_the_interval_holds_a_new_ship_about_as_often_as_it_claims():
    rng, held = np.random.default_rng(6), 0
    for _ in range(200):
        low, high = predict(fleet(lambda v: 0.31 * v**0.79, rng.lognormal(0, 0.08, 6)))[0].interval
        held += low <= 0.31 * 270**0.79 * rng.lognormal(0, 0.08) <= high
    assert 178 <= held <= 198


def test_the_module_with_fullness_needs_it_of_every_ship():
    rows = fleet(lambda v: 0.31 * v**0.79, SCATTER, block_coefficient=0.6)
    assert len(predict(rows, block_coefficient=0.6)[1].fits) == 20
    estimate = predict(rows)[1]
    assert len(estimate.fits) == 16
    assert [notice.id for notice in estimate.warnings] == ["fullness_module_skipped"]


def test_a_design_beyond_the_prototypes_is_warned_of():
    estimate = predict(fleet(lambda v: 0.31 * v**0.79), length=45)[1]
    assert [(n.id, n.values["high"]) for n in estimate.warnings] == [("outside_range", 38)]


def test_a_close_correlation_that_predicts_badly_is_warned_of():
    # The mass goes with L·(B + H), which the squared cubic module outdoes in correlation alone.
    rows = [row | {"mass": 0.1 * row["length"] * (row["breadth"] + row["depth"])} for row in fleet(abs)]
    rows[1] |= {"depth": 2.6, "mass": 0.1 * 21 * 7}
    assert [notice.id for notice in predict(rows)[1].warnings] == ["better_rival"]


@pytest.mark.parametrize(
    ("rows", "design", "reason"),
    [
        (fleet(lambda v: 200 / v**0.5), {}, "fit_falls_with_size"),
        (fleet(lambda v: (0.15 - 1e-4 * v) * v), {"length": 100}, "fit_falls_with_size"),  # peak at 750
        (fleet(lambda v: (0.15 - 1e-4 * v) * v), {"length": 200}, "fit_turns_negative"),  # zero at 1500
        (fleet(lambda v: 0.01 * v, [1, 30, 0.3, 30, 0.3, 9]), {}, "no_significant_fit"),
    ],
)
def test_refusals(rows, design, reason):
    item, estimate = predict(rows, **design)
    assert (item.value, item.refusal.id) == (None, reason)
    assert not any(fit.chosen for fit in estimate.fits)


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (fleet(lambda v: 0.1 * v)[:3], "too_few_prototypes"),
        (fleet(lambda v: 0.1 * v)[:2] * 3, "prototypes_alike"),
        (fleet(lambda v: 100 * v), "prototype_sinks"),
        (fleet(lambda v: 0.1 * v, breadth=50), "too_large.breadth"),
        (fleet(lambda v: -1), "not_above"),
    ],
)
def test_tables_that_cannot_serve(rows, fault):
    with pytest.raises(InputError) as caught:
        predict(rows)
    assert {found.id for found in caught.value.faults} == {fault}
