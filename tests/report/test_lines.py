"""`inclining hull`: what it writes is read back, by the program and by others."""

import numpy as np
import pypdfium2
import pytest
import trimesh
from hulls import WIGLEY, WIGLEY_DRAUGHT, box_mesh, ids, read_meshed, vessel_with, wigley_offsets
from pytest import approx
from trial_files import write_trial
from trials import BREADTH, DEPTH, LENGTH
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.document.blocks import Charts, Figure, Table
from inclining.hydrostatics.choice import choose_hull
from inclining.lines import hull_lines
from inclining.model.result import Floating
from inclining.readers import read_trial
from inclining.report.lines.drawing import lines_drawing

VESSEL = {"name": "=Wigley <b>, simulated", "length": LENGTH, "breadth": BREADTH, "depth": DEPTH}
FOOT = 0.3048


def run(trial, *outputs, lang="en"):
    options = [word for output in outputs for word in ("-o", str(output))]
    return CliRunner().invoke(app, ["hull", str(trial), *options, "--lang", lang])


def wigley(folder):
    return write_trial(folder, {"format": 1, "vessel": VESSEL, "hydrostatics": {"offsets": wigley_offsets()}})


def elements(path, surface=Floating(WIGLEY_DRAUGHT)):  # noqa: B008
    return choose_hull(read_trial(path, "recover"), "auto", None).hull.at(surface)


def linked(folder, name, vessel=VESSEL, **keys):
    source = {"mesh": {"file": name, "scale": 1}} if name.endswith(".stl") else {"offsets": {"file": name}}
    return write_trial(folder, {"format": 1, "vessel": vessel, "hydrostatics": source, **keys}, "back.toml")


@pytest.mark.parametrize(
    ("name", "lang"), [("a.stl", "en"), ("a.csv", "en"), ("a.csv", "ru"), ("a.xlsx", "ru")]
)
def test_each_file_read_back_gives_the_closed_form(tmp_path, name, lang):
    assert run(wigley(tmp_path), tmp_path / name, lang=lang).exit_code == 0
    found = elements(linked(tmp_path, name))
    assert found.volume == approx(WIGLEY["volume"], rel=0.002)
    assert found.z_m == approx(WIGLEY["z_c"] + WIGLEY["r"], rel=0.003)


def test_the_mesh_is_watertight_and_faces_outward(tmp_path):
    run(wigley(tmp_path), tmp_path / "a.stl")
    mesh = trimesh.load_mesh(tmp_path / "a.stl")
    assert mesh.is_volume
    above = WIGLEY["waterplane_area"] * (DEPTH - WIGLEY_DRAUGHT)
    assert mesh.volume == approx(WIGLEY["volume"] + above, rel=0.002)


@pytest.mark.parametrize("name", ["a.stl", "a.csv"])
def test_a_file_in_feet_with_x_aft_keeps_its_axes(tmp_path, name):
    # A wedge 100 ft long with her point at the forward perpendicular, from which x is counted.
    vessel = {"name": "Wedge", "length": 100, "breadth": 20, "depth": 8, "midships": 50, "x_positive": "aft"}
    stations = [{"x": x, "half_breadths": [x / 10] * 2} for x in (0, 50, 100)]
    keys = {"format": 1, "units": {"length": "ft"}, "vessel": vessel}
    source = {"offsets": {"waterlines": [0, 8], "stations": stations}}
    assert run(write_trial(tmp_path, keys | {"hydrostatics": source}), tmp_path / name).exit_code == 0
    found = elements(linked(tmp_path, name, **keys), Floating(4 * FOOT))
    assert (found.volume, -found.x_c) == approx((4000 * FOOT**3, 200 / 3 * FOOT), rel=1e-3)
    if name.endswith(".stl"):
        mesh = trimesh.load_mesh(tmp_path / name)
        assert (mesh.volume, mesh.center_mass[0]) == approx((8000 * FOOT**3, 200 / 3 * FOOT), rel=1e-3)


def test_sections_cut_from_a_mesh_say_so_if_they_miss_it(tmp_path):
    single = hull_lines(read_meshed(tmp_path, box_mesh()))
    assert np.unique(single.frames.y) == approx([0, BREADTH / 2])
    assert "sections_miss_mesh" not in ids(single.warnings)
    twins = np.concatenate([box_mesh(breadth=2, y=y) for y in (-4, 4)])
    (found,) = (n for n in hull_lines(read_meshed(tmp_path, twins)).warnings if n.id == "sections_miss_mesh")
    assert found.values["volume"] == approx(10 / 4 - 1, abs=0.01)


@pytest.mark.parametrize("name", ["a.stl", "a.csv", "a.xlsx", "a.pdf"])
def test_only_the_programs_own_unedited_file_is_replaced(tmp_path, name):
    box = {"waterlines": [0, DEPTH], "stations": [{"x": x, "half_breadths": [5, 5]} for x in (-30, 30)]}
    trial = write_trial(tmp_path, {"format": 1, "vessel": VESSEL, "hydrostatics": {"offsets": box}})
    target = tmp_path / name
    assert [run(trial, target, lang=lang).exit_code for lang in ("ru", "en")] == [0, 0]
    edited = [] if name.endswith(".xlsx") else [target.read_bytes() + b"%%EOF"]
    for work in (*edited, b"%PDF-1.4 a scan of her drawing %%EOF"):
        target.write_bytes(work)
        assert run(trial, tmp_path / "other.stl", target).exit_code == 2
        assert (target.read_bytes(), (tmp_path / "other.stl").exists()) == (work, False)


def test_a_linked_table_is_not_replaced_though_the_program_wrote_it(tmp_path):
    run(wigley(tmp_path), tmp_path / "a.csv")
    outcome = run(linked(tmp_path, "a.csv"), tmp_path / "a.csv")
    assert outcome.exit_code == 2
    assert "never replaced" in " ".join(outcome.output.split())


def test_figures_for_one_waterline_give_no_hull(tmp_path):
    source = {"at_waterline": {"displacement": 900.0, "z_m": 6.3}}
    outcome = run(
        write_trial(tmp_path, {"format": 1, "vessel": VESSEL, "hydrostatics": source}), tmp_path / "a.stl"
    )
    assert (outcome.exit_code, (tmp_path / "a.stl").exists()) == (2, False)
    assert "offsets" in outcome.output


def test_the_drawing_and_its_table_follow_the_closed_form():
    blocks = lines_drawing(hull_lines(vessel_with({"offsets": wigley_offsets()})), "en").blocks
    table = next(b for b in blocks if isinstance(b, Table) and str(b.title).startswith("Table of offsets"))
    quarter = next(row.cells for row in table.rows if row.cells[0] == "5")
    cells = {
        str(name): c.value for name, c in zip(table.header, quarter, strict=True) if isinstance(c, Figure)
    }
    # A quarter of the length from aft, y = 3.75 (1 − (1 − z / 2)²).
    assert cells["x, m"] == -15
    assert cells["WL\xa02\nz=1"] == approx(3.75 * 0.75, abs=0.003)
    assert cells["I\ny=2"] == approx(2 * (1 - (1 - 2 / 3.75) ** 0.5), abs=0.003)
    body, views = (block.charts[0] for block in blocks if isinstance(block, Charts))
    assert str(body.title) == f"Body plan, 1:{round(1000 * 72 / 25.4 / body.scale)}"
    assert 1000 * 72 / 25.4 / views.scale == approx(250)


@pytest.mark.parametrize(("lang", "words"), [("ru", "Полуширота"), ("en", "Half-breadth plan")])
def test_the_views_and_the_title_block_share_one_sheet(tmp_path, lang, words):
    run(wigley(tmp_path), tmp_path / "a.pdf", lang=lang)
    first = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].get_textpage().get_text_range()
    assert all(part in first for part in (words, "L = 60", "1:250", VESSEL["name"]))
