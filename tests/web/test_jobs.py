"""A design office's jobs, from an empty page to their documents."""

import pypdfium2
import pytest
from pages import PASSENGER, Tab, at, go, keys, paste, settled

from inclining import assess_stability, read_trial

expect = pytest.importorskip("playwright.sync_api").expect


def fill(page, first, *texts):
    at(page, first).click()
    keys(page, "".join(f"{text}\t" for text in texts))


def first_page(page, button):
    with page.expect_download() as download:
        page.click(button)
    return pypdfium2.PdfDocument(download.value.path().read_bytes())[0].get_textpage().get_text_range()


def test_a_barge_becomes_a_crane_pontoon(tab, served):
    tab.goto(f"{served.address}?lang=en")
    tab.check("#source-pontoon")
    tab.fill("#new-name", "Crane")
    tab.keyboard.press("Enter")
    at(tab, "vessel.kind").select_option("crane")
    fill(tab, "vessel.length", 35, 12, 2.6)
    go(tab, "hydrostatics")
    fill(tab, "hydrostatics.pontoon.length", 35, 12, 2.6)
    go(tab, "conversion")
    fill(tab, "approved.displacement", 240, 0, 0, 1.5)
    paste(tab, "conversion.added.0.name", ("Crane", "50", "0", "0", "6"), ("Bed", "10", "0", "0", "3"))
    expect(tab.locator("#side")).to_contain_text("2.300")  # (240 × 1.5 + 50 × 6 + 10 × 3) / 300
    assert "Crane" in first_page(tab, "#conversion-pdf")
    go(tab, "inside")
    fill(tab, "hull.windage.0.name", "Crane", 40, 7)
    fill(tab, "hull.openings.0.name", "Hatch", 0, 3, 3.2)
    go(tab, "stability")
    tab.select_option("#setting-criteria", "floating-equipment")
    fill(tab, "loading.0.name", "Lifting")
    fill(tab, "loading.0.hook.0.name", "Load", 5, 0, 12, 18)
    expect(tab.locator("#tab-1")).to_contain_text("305.0")
    settled(tab)
    assert "Crane" in first_page(tab, "#booklet-pdf")


def test_the_prescribed_conditions_come_in_one_click_and_only_once(tab, served):
    (file := served.folder / "a.toml").write_text(PASSENGER.partition("[[loading]]")[0], encoding="utf-8")
    tab.goto(f"{served.address}?trial=a.toml&step=stability&lang=en")
    tab.dblclick("#prescribed")
    expect(tab.locator("#message")).to_contain_text("Conditions added")
    settled(tab)
    fills = [one.fill["Топливо"] for one in read_trial(file, "assess").loading if "Топливо" in one.fill]
    assert {98, 50, 10} <= {*fills}
    tab.click("#prescribed")
    expect(tab.locator("#message")).to_contain_text("not here already")


def test_the_most_that_she_may_carry_is_the_commands(tmp_path):
    (tmp_path / "a.toml").write_text(PASSENGER, encoding="utf-8")
    tab = Tab(tmp_path, "a.toml")
    tab.send(*({"op": "remove", "place": ["loading", 1]} for _ in tab.data["loading"][1:]))
    tab.type("true", "loading", 0, "loads", 0, "vary")
    most = assess_stability(read_trial(tab.path, "assess")).conditions[0].capacity.load.value
    assert f">{most:.2f}<" in tab.screen("stability").partition('id="more"')[2]
