import pytest
from hulls import box, box_mesh, box_rows, read_meshed
from pytest import approx
from trials import box_trial, process

from inclining.document.blocks import Heading, Paragraph, Table
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.process import process_trial
from inclining.report.sources.working import working

SURFACE = {"draught": 1.5, "trim": -0.5, "sag": 0.06}
EXACT = box(**SURFACE)


def section(result, lang="en"):
    return working(result, Wording(lang))


def last_total(blocks):
    table = [block for block in blocks if isinstance(block, Table)][-1]
    return [cell.value for cell in table.rows[-1].cells if hasattr(cell, "value")]


def formulas(blocks):
    return [str(block.text) for block in blocks if isinstance(block, Paragraph) and block.style == "formula"]


def tabled(trims, **surface):
    data = box_trial(**surface)
    data["hydrostatics"]["points"] = box_rows(trims=trims)
    return data


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("trims", [(0.0,), (-1.0, 0.0), (-0.8, -0.4, 0.0, 0.4)])
def test_a_table_is_worked_through_to_the_elements(trims, lang):
    blocks = section(process(tabled(trims, **SURFACE), "table"), lang)
    assert last_total(blocks)[-4:] == approx(list(EXACT.values()), rel=1e-5, abs=0.001)


def test_the_corrections_of_a_level_table():
    lines = formulas(section(process(tabled((0.0,), **SURFACE), "table")))
    results = {line.split(" = ")[0]: line.split(" = ")[-1].split()[0] for line in lines}
    assert results == {"k": "−0.00833", "δT": "−0.0200", "T_0": "1.480", "δx_c": "−1.689", "δz_c": "0.007"}


@pytest.mark.parametrize(("vessel", "fullness"), [({"breadth": 12.0}, 1.0), ({"kind": "catamaran"}, 0.8)])
def test_the_printed_fullness_gives_the_printed_radius(vessel, fullness):
    # The waterline is a rectangle 60 × 10 m, though S / (L·B) is 5/6 if the vessel is 12 m wide.
    data = tabled((0.0,), **SURFACE)
    data["vessel"] |= vessel
    blocks = section(process(data, "table"))
    text = " ".join(str(block.text) for block in blocks if isinstance(block, Paragraph)).replace("\xa0", " ")
    assert f"α = {fullness:.5f}" in text
    assert f"R = {600 * 60**2 / (12 * (3 - 2 * fullness) * 900):.2f} m" in text


def test_a_level_ship_needs_no_correction():
    blocks = section(process(tabled((0.0,)), "table"))
    assert not formulas(blocks)
    assert last_total(blocks)[-4:] == approx(list(box(1.5).values()))


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("source", ["offsets", "mesh"])
def test_the_parts_of_a_hull_add_up(source, lang, tmp_path):
    trial = Trial.model_validate(box_trial(source="offsets", **SURFACE))
    if source == "mesh":
        meshed = read_meshed(tmp_path, box_mesh())
        trial = trial.model_copy(update={"hydrostatics": meshed.hydrostatics, "origin": meshed.origin})
    volume, moment_x, moment_z, _, inertia = last_total(section(process_trial(trial), lang))
    assert [volume, moment_x / volume, moment_z / volume, inertia / volume] == approx(
        list(EXACT.values()), 1e-5
    )


def test_late_weights_get_a_waterline_of_their_own():
    data = box_trial(source="offsets")
    for weight in data["experiment"]["weights"]:
        weight["after_survey"] = True
    blocks = section(process(data))
    assert "after the survey" in str([block for block in blocks if isinstance(block, Heading)][-1].text)
    assert last_total(blocks)[0] == approx(900 + 32)


def test_the_working_of_twin_hulls_ends_with_the_pair():
    """Two boxes of 60 × 10 m at 1.5 m, 14 m apart: r = (100 / 12 + 7²) / 1.5."""
    data = box_trial(h=30.0, source="offsets")
    data["vessel"]["breadth"], data["hull"] = 24.0, {"twin_spacing": 14.0}
    first, *_, volume, radius = (
        str(block.text) for block in section(process(data)) if isinstance(block, Paragraph)
    )
    assert "two like hulls" in first
    assert "1800.0" in volume
    assert "38.222" in radius
