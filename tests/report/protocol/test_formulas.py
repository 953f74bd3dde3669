"""A reader with a calculator gets the printed results from the printed figures."""

import math

import numpy as np
import pytest
from protocols import CASES, case, cells, check_formulas, late, loaded, number, titled, words
from trials import process

from inclining.language.wording import Wording
from inclining.report.formula import Function, Quantity, Sum, angle, formula
from inclining.report.protocol.document import protocol


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("name", CASES)
def test_every_formula_gives_its_printed_result(name, lang):
    check_formulas(protocol(case(name), lang, full=True))


@pytest.mark.parametrize("seed", range(30))
def test_formulas_hold_over_varied_trials(seed):
    rng = np.random.default_rng(seed)
    data = (late if seed % 2 else loaded)(
        seed,
        h=rng.uniform(0.3, 4.5),
        mass=rng.uniform(1.0, 6.0),
        draught=rng.uniform(1.0, 1.9),
        trim=rng.uniform(-0.7, 0.7),
        sag=rng.uniform(-0.04, 0.04),
        tan_list=rng.uniform(-0.01, 0.01),
        instruments=1 + seed % 3,
    )
    check_formulas(protocol(process(data, rules=["river", "imo", "maritime"][seed // 10]), "ru", full=True))


@pytest.mark.parametrize("name", ["project-305", "launch", "awkward"])
def test_the_table_of_shifts_can_be_repeated_to_its_last_digit(name):
    document = protocol(case(name), "en")
    displacement = number(cells(titled(document, "From the trial to the lightship"))[0][1])
    *shifts, _ = cells(titled(document, "shift by shift"))
    assert len(shifts) == 8
    for _, moment, *_, tangent, h, _ in shifts:
        assert number(moment) / (displacement * number(tangent)) == pytest.approx(number(h), abs=0.001)


@pytest.mark.parametrize("name", ["project-305", "launch", "awkward"])
def test_the_lightship_table_adds_up(name):
    afloat, *groups, total, light = cells(
        titled(protocol(case(name), "en"), "From the trial to the lightship")
    )
    for column in (1, 5, 6, 7):
        unit = 10 ** -len(total[column].partition(".")[2])
        added = sum(number(group[column]) for group in groups)
        assert added == pytest.approx(number(total[column]), abs=unit * len(groups) / 2)
        whole = number(afloat[column]) + number(total[column])
        assert whole == pytest.approx(number(light[column]), abs=1.01 * unit)


def test_a_figure_gains_decimals_only_if_the_result_needs_them():
    third, one = Quantity("a", 1 / 3), Quantity("b", 1.0)
    assert (
        words([formula(Wording("en"), Quantity("c", 4 / 3), third + one)])
        == "c = a + b = 0.333 + 1.000 = 1.333"
    )
    assert words([formula(Wording("en"), Quantity("c", 10.0), 30 * third)]).endswith("30 · 0.33333 = 10.000")


def test_negative_figures_and_angles_are_bracketed_in_russian():
    expression = Quantity("x_c", -1.0) - Quantity("a", -2.0) * Function("tan", angle("ψ", -math.pi / 4, 0))
    printed = formula(Wording("ru"), Quantity("x_g", -3.0), expression, "m")
    assert words([printed]) == "x_g = x_c − a · tg ψ = −1,000 − (−2,000 · tg (−45°)) = −3,000 м"
    assert [span.text for span in printed.text.spans if span.sub] == ["g", "c"]


def test_a_sum_is_one_symbol_but_many_figures():
    mean = Sum("Σh", [Quantity("h", 1.0, 1), Quantity("h", -2.0, 1)]) / 2
    assert (
        words([formula(Wording("en"), Quantity("h", -0.5, 1), mean)])
        == "h = Σh / 2 = (1.0 + (−2.0)) / 2 = −0.5"
    )
