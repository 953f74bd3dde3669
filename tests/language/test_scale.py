"""A model's figures are printed in kilograms, and never apart from their unit."""

import pytest

from inclining.document.blocks import Chart, Charts, Figure, Row, Series, Table
from inclining.language.wording import Wording
from inclining.report.fitting import fitted
from inclining.report.formula import Quantity, formula

SHIP, MODEL = Wording("en"), Wording("en").sized(0.0012)
RANGE = {"displacement": 0.0012, "share": 0.1, "side": "above", "low": 0.0008, "high": 0.0011}


def test_a_models_masses_are_in_kilograms_even_where_two_share_a_unit():
    text = str(MODEL("sparse.outside_handbook_range", **RANGE))
    assert "1.2 kg" in text
    assert "(0.80 to 1.1 kg)" in text


def test_without_a_scale_a_small_mass_is_not_printed_as_nothing():
    assert "0.0012 t" in str(SHIP("sparse.outside_handbook_range", **RANGE))


def test_a_models_lengths_are_finer():
    assert "0.0661\u00a0m" in str(MODEL("protocol.verdict.upper", z_g=0.06612))
    assert "0.066\u00a0m" in str(SHIP("protocol.verdict.upper", z_g=0.06612))


def test_an_edited_phrase_keeps_its_tonnes(tmp_path, monkeypatch):
    file = tmp_path / "wording" / "ru" / "sparse.toml"
    file.parent.mkdir(parents=True)
    file.write_text('outside_handbook_range = "{low:.1f} ... {high:.2f} т"', encoding="utf-8")
    monkeypatch.setenv("INCLINING_TEMPLATES", str(tmp_path))
    text = Wording("ru").sized(0.0012)("sparse.outside_handbook_range", low=0.5, high=0.0011)
    assert str(text) == "0,5 ... 0,00110 т"


def test_a_heading_and_its_figures_change_together():
    header = (MODEL("protocol.column.name"), MODEL("protocol.column.mass"), MODEL("protocol.column.x"))
    (table,) = fitted([Table(header, (Row(("Lead, t", Figure(0.00028, 6), Figure(0.12, 2))),))], MODEL)
    assert [str(cell) for cell in table.header] == ["Item", "m,\u00a0kg", "x,\u00a0m"]
    assert table.rows[0].cells == ("Lead, t", Figure(pytest.approx(0.28), 3), Figure(0.12, 2))


def test_a_row_of_figures_already_in_words_keeps_its_unit():
    table = Table((), (Row((MODEL("protocol.quantity.displacement"), "0.0012")),))
    assert fitted([table], MODEL) == [table]


def test_an_axis_and_its_points_change_together():
    chart = Chart("", MODEL("protocol.column.moment"), "", (Series((0.002,), (0.1,)),))
    (shown,) = fitted([Charts((chart,))], MODEL)[0].charts
    assert (str(shown.x_label), shown.series[0].x, shown.series[0].y) == ("M, kg·m", (2.0,), (0.1,))


def test_a_formula_in_kilograms_adds_up():
    product = Quantity("γ", 1.025, 3, unit="t/m³") * Quantity("V", 0.0012, 6)
    line = formula(MODEL, Quantity("D", 0.00123, 6, unit="t"), product, "t")
    assert str(line.text) == "D = γ · V = 1025 · 0.001200 = 1.230\u00a0kg"
