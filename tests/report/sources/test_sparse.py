"""The protocol's section on handbook points."""

import pytest
from hulls import box
from trials import BREADTH, LENGTH, box_points, box_trial, process

from inclining.document.blocks import Charts, Figure, Paragraph, Table
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.report.sources.working import for_reference, working


def blocks(result, wording):
    return [*working(result, wording), *for_reference(result, wording)]


def section(method, lang="en", breadths=False, points=None, **surface):
    data = box_trial(**surface)
    data["hydrostatics"]["points"] = points or box_points()
    if breadths:
        data["survey"]["breadths"] = [{"x": LENGTH * (n / 6 - 0.5), "breadth": BREADTH} for n in range(7)]
    return blocks(process(data, method), Wording(lang))


def text(found):
    return "\n".join(str(block.text) for block in found if isinstance(block, Paragraph)).replace(
        "\u00a0", " "
    )


def figures(found, title):
    (table,) = [block for block in found if isinstance(block, Table) and str(block.title).startswith(title)]
    return [[cell.value for cell in row.cells if isinstance(cell, Figure)] for row in table.rows]


def test_the_curves_are_read_with_their_numbers():
    said = text(section("power-law"))
    assert "D_ref = a · T^b = 600.000 · 1.500^1.00000 = 900.0 t" in said
    assert "within the points of every curve" in said


def test_sag_is_worked_through():
    assert "= −6.0 m³" in text(section("power-law", sag=0.03))


@pytest.mark.parametrize(("draught", "dashed"), [(1.5, False), (2.0, True)])
def test_five_charts_mark_the_points_the_trial_and_the_extrapolation(draught, dashed):
    (charts,) = [block for block in section("power-law", draught=draught) if isinstance(block, Charts)]
    assert len(charts.charts) == 5
    radius = {series.style: series for series in charts.charts[-1].series}
    assert radius["points"].x == (600, 840, 1080)
    assert (*radius["highlight"].x, *radius["highlight"].y) == pytest.approx(
        (600 * draught, box(draught)["r"])
    )
    assert ("dashed" in radius) is dashed


def test_the_fitted_hulls_steps_add_up_to_what_is_adopted():
    *steps, adopted, _ = figures(section("hull-fit", breadths=True, trim=-0.36, sag=0.03), "Elements at")
    assert len(steps) == 3
    assert [sum(column) for column in zip(*steps, strict=True)] == pytest.approx(adopted, abs=0.0051)


def test_the_difference_from_the_power_law_is_put_down_to_trim():
    found = section("hull-fit", trim=-0.36)
    published, by_form, by_trim, adopted = figures(found, "The difference")[1]
    assert (published, by_form, by_trim) == pytest.approx((0, 0, box(1.5, -0.36)["x_c"]), abs=0.09)
    assert adopted == pytest.approx(published + by_form + by_trim)
    assert len(figures(found, "Results by")) == 5


def test_measured_breadths_are_summed():
    *_, total = figures(section("hull-fit", breadths=True), "Measured breadths")
    assert total == pytest.approx([LENGTH * BREADTH**3 / 12])


def test_points_too_few_for_the_power_law_say_so():
    points = [{"draught": 1.0, "displacement": 600.0}, box_points()[2]]
    assert "not shown for comparison" in text(section("hull-fit", points=points))


@pytest.mark.parametrize("lang", LANGUAGES)
def test_weights_taken_aboard_later_get_their_own_waterline(lang):
    data = box_trial()
    data["experiment"]["weights"][0]["after_survey"] = True
    found, wording = blocks(process(data, "hull-fit"), Wording(lang)), Wording(lang)
    assert str(wording("sparse.report.with_late_weights")) in text(found)
