"""Whatever changes a figure is in the trial, and a download holds all that a colleague needs."""

import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from pages import Tab, at, go, keys, saved, settled, start_with

from inclining import process_trial, read_trial
from inclining.language.templates import TEMPLATES
from inclining.web.store.folder import Folder
from inclining.web.store.versions import TrialFile

expect = pytest.importorskip("playwright.sync_api").expect

ROOT = Path(__file__).parents[2]
ROWS = [f"{t};{320 * t};0;{t / 2};{16 / 3 / t}" for t in (1, 1.25, 1.5, 1.75, 2)]
TABLE = "\n".join(["draught;displacement;x_c;z_c;r", *ROWS])
# A box 40 × 8 m, which displaces 480 t at her draught of 1.5 m.
BOX = """
[vessel]
name = "Box"
length = 40
breadth = 8
[conditions]
water_density = 1.0
[survey]
draughts = [{ x = -18, port = 1.5, starboard = 1.5 }, { x = 18, port = 1.5, starboard = 1.5 }]
[hydrostatics]
water_density = 1.0
points = "table.csv"
"""


@pytest.fixture
def box(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    (folder / "table.csv").write_text(TABLE)
    (folder / "a.toml").write_text(BOX)
    return Tab(folder, "a.toml")


def download(tab, what):
    response = tab.client.get("/download", query_string=tab.where | {"what": what})
    assert response.status_code == 200, response.text
    return response.headers["Content-Disposition"].rpartition("''")[2], response.data


def uploaded(folder, *files):
    """Open files in a colleague's folder, and return the trial that the page then edits."""
    (folder / "b.toml").write_text("format = 1")
    client = Tab(folder, "b.toml").client
    answer = client.post("/upload", data={"file": [(io.BytesIO(data), name) for name, data in files]}).json
    query = client.post("/open", json={"file": answer["trial"]}).json["query"]
    return next(path for path in folder.glob("*.toml") if f"trial={path.stem[0]}" in query)


def test_choices_are_saved_in_the_file_and_undone_like_any_edit(tab, served):
    (served.folder / "table.csv").write_text(TABLE)
    file = start_with(tab, served, BOX, "result")
    tab.select_option("#setting-rules", "imo")
    tab.select_option("#setting-method", "power-law")
    go(tab, "stability")
    expect(tab.locator("[data-place*=criteria]")).to_have_count(1)
    tab.select_option("#setting-criteria", "maritime")
    settled(tab)
    assert saved(file)["service"] == {"criteria": "maritime"}
    result = process_trial(read_trial(file))
    assert (result.rules.name, result.method) == ("imo", "power-law")
    tab.click("#undo")
    expect(tab.locator("#setting-criteria")).to_have_value("")
    assert "service" not in saved(file)


def test_the_kind_of_hydrostatics_chosen_is_the_kind_used(tab, served):
    (served.folder / "table.csv").write_text(TABLE)
    file = start_with(tab, served, BOX, "hydrostatics")
    expect(at(tab, "hydrostatics.points-linked").locator("tbody tr")).to_have_count(5)
    tab.check("#source-given")
    at(tab, "hydrostatics.at_waterline.displacement").click()
    keys(tab, "400\n")
    settled(tab)
    assert process_trial(read_trial(file)).inclined.displacement == 400
    tab.check("#source-handbook")
    expect(tab.locator("#unused")).to_contain_text("the trial's waterline")
    go(tab, "result")
    expect(tab.locator("#outcome")).to_contain_text("480.0")
    assert process_trial(read_trial(file)).inclined.displacement == pytest.approx(480, abs=0.1)


def test_choices_kept_by_the_first_release_are_carried_into_the_file(box):
    journal = {"seen": [box.version], "settings": {"rules": "imo", "method": "table", "source": "table"}}
    (box.path.parent / ".inclining" / "a.toml" / "journal.json").write_text(json.dumps(journal))
    assert "now written in the trial" in box.screen("vessel")
    assert box.data["processing"] == {"rules": "imo", "method": "table"}
    again = Tab(box.path.parent, "a.toml")
    again.type("", "processing", "rules")
    again.screen("vessel")
    assert again.data["processing"] == {"method": "table"}


def test_another_trial_under_an_old_name_inherits_nothing(box):
    box.type("9", "vessel", "depth")
    TrialFile(Folder(box.path.parent), "a.toml").record(settings={"rules": "imo"})
    box.path.write_text(other := '[vessel]\nname = "Other"\n')
    later = Tab(box.path.parent, "a.toml")
    later.screen("vessel")
    later.send({"op": "undo"})
    assert box.path.read_text() == other


@pytest.mark.parametrize("suffix", [".toml", ".xlsx"])
def test_a_linked_table_goes_inside(box, tmp_path, suffix):
    name, data = download(box, f"trial{suffix}")
    (file := tmp_path / name).write_bytes(data)
    assert process_trial(read_trial(file)).inclined.displacement == pytest.approx(480, abs=0.1)


@pytest.mark.parametrize("suffix", [".toml", ".xlsx"])
def test_an_own_rule_set_makes_a_zip_that_opens_beside_a_namesake(box, tmp_path, suffix):
    shutil.copy(TEMPLATES / "rules" / "maritime.toml", box.path.with_name("ours.toml"))
    box.type("ours.toml", "processing", "rules")
    name, data = download(box, f"trial{suffix}")
    assert (name, zipfile.ZipFile(io.BytesIO(data)).namelist()) == ("a.zip", [f"a{suffix}", "ours.toml"])
    (theirs := tmp_path / "theirs").mkdir()
    shutil.copy(TEMPLATES / "rules" / "imo.toml", theirs / "ours.toml")
    assert process_trial(read_trial(uploaded(theirs, (name, data)))).rules.name == "maritime"


def test_a_mesh_travels_in_the_zip(tmp_path):
    for name in ("format-1.toml", "format-1-box.stl", "format-1-missing.csv"):
        shutil.copy(ROOT / "tests" / "formats" / name, tmp_path)
    (theirs := tmp_path / "theirs").mkdir()
    file = uploaded(theirs, download(Tab(tmp_path, "format-1.toml"), "trial.toml"))
    assert process_trial(read_trial(file)).inclined.displacement == pytest.approx(60 * 10 * 1.5)


def test_a_trial_keeps_its_own_table_when_the_folder_has_another_of_that_name(tmp_path):
    (tmp_path / "table.csv").write_text("draught;displacement\n1;1\n2;2")
    file = uploaded(tmp_path, ("a.toml", BOX.encode()), ("table.csv", TABLE.encode()))
    assert saved(file)["hydrostatics"]["points"] == "table (2).csv"


def test_a_damaged_zip_is_named(box):
    answer = box.client.post("/upload", data={"file": (io.BytesIO(b"PK not a zip"), "a.zip")})
    assert (answer.status_code, answer.json["message"][:19]) == (422, "a.zip: this archive")
