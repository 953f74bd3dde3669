"""A year's trials: the list, and copying, renaming and removing."""

import shutil
from pathlib import Path

import pytest
from pages import at, keys, saved, settled

from inclining import process_trial, read_trial
from inclining.language.errors import InputError
from inclining.report.blank.file import trial_bytes
from inclining.web.store import library
from inclining.web.store.folder import Folder

expect = pytest.importorskip("playwright.sync_api").expect

SAMPLES = Path(__file__).parents[2] / "samples"
BEGUN = '[vessel]\nname = "Ёрш"\n[conditions]\ndate = 2025-06-03\n'


@pytest.fixture
def home(tab, served):
    shutil.copy(SAMPLES / "launch.toml", served.folder / "a.toml")
    (served.folder / "b.toml").write_text(BEGUN, encoding="utf-8")
    tab.goto(f"{served.address}?lang=en")
    return tab


def do(page, file, what, name=""):
    entry = at(page, f"trial-{file}")
    entry.locator("summary").click()
    entry.locator("input").fill(name)
    entry.get_by_role("button", name=what, exact=True).click()


def test_the_list_gives_vessel_date_and_verdict_and_is_searched(home):
    expect(at(home, "trial-a.toml")).to_contain_text("Accepted")
    expect(at(home, "trial-b.toml").locator(".entry")).to_contain_text("Ёрш2025-06-03Not finished")
    home.click("#search")
    keys(home, "ерш 2025")
    expect(home.locator("#trials > li:visible")).to_have_count(1)


def test_a_trial_is_renamed_and_removed_recoverably(home, served):
    do(home, "b.toml", "Rename", "c")
    do(home, "c.toml", "Remove")
    expect(home.locator("#trials > li")).to_have_count(1)
    home.locator("#message").get_by_role("button", name="Undo").click()
    expect(home.locator("#trials > li")).to_have_count(2)
    assert (served.folder / "c.toml").read_text(encoding="utf-8") == BEGUN


@pytest.mark.parametrize("name", ["a", "x/y", ""])
def test_a_renaming_replaces_nothing(tmp_path, name):
    for file in ("a.toml", "b.toml"):
        (tmp_path / file).write_text(file)
    with pytest.raises(InputError):
        library.rename(Folder(tmp_path), "b.toml", name)
    assert [path.read_text() for path in sorted(tmp_path.iterdir())] == ["a.toml", "b.toml"]


def test_a_sister_ship_takes_the_hull_and_the_lightship_but_no_measurement(home, served):
    do(home, "a.toml", "Copy for a sister ship", "Second")
    expect(at(home, "vessel.name")).to_have_value("Second")
    first, second = saved(served.folder / "a.toml"), saved(served.folder / "Second.toml")
    assert second["hydrostatics"] == first["hydrostatics"]
    assert not second.keys() & {"survey", "experiment", "loads", "conditions"}
    light = process_trial(read_trial(served.folder / "a.toml")).lightship
    assert (second["approved"]["z_g"], second["approved"]["sister"]) == (
        pytest.approx(light.z_g, abs=1e-4),
        True,
    )


def test_a_file_of_the_folder_that_is_opened_as_another_is_copied(home, served):
    home.set_input_files("#trial-upload", served.folder / "b.toml")
    at(home, "vessel.length").fill("12")
    settled(home)
    assert (served.folder / "b.toml").read_text(encoding="utf-8") == BEGUN
    assert saved(served.folder / "b (2).toml")["vessel"]["length"] == 12


@pytest.mark.parametrize(("way", "length"), [("take", "30.0"), ("keep", "25")])
def test_a_workbook_and_its_copy_are_one_entry_and_a_new_saving_asks(tab, served, way, length):
    def save_workbook(length):
        (served.folder / "w.xlsx").write_bytes(
            trial_bytes({"vessel": {"name": "W", "length": length}}, ".xlsx", "en")
        )

    save_workbook(20)
    tab.goto(f"{served.address}?lang=en")
    tab.click(".entry")
    at(tab, "vessel.length").fill("25")
    tab.click("#home")
    expect(tab.locator("#trials > li")).to_contain_text(["w.toml + w.xlsx"])
    save_workbook(30)
    tab.reload()
    tab.click(".entry")
    tab.click(f"#workbook-{way}")
    expect(tab.locator("#workbook-take")).to_have_count(0)
    expect(at(tab, "vessel.length")).to_have_value(length)
