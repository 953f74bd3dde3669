"""Rooms, tanks and damage on the page."""

import re

import pytest
from pages import Tab, at, go, keys, saved, settled, start_with

expect = pytest.importorskip("playwright.sync_api").expect

# A box 40 × 8 × 2.5 m of 320 t, so at a draught of 1 m.
PONTOON = """
[vessel]
name = "A"
length = 40
breadth = 8
depth = 2.5
[hydrostatics]
pontoon = { length = 40, breadth = 8, depth = 2.5 }
"""
LOADED = f"""{PONTOON}
[approved]
displacement = 320
x_g = 0
z_g = 1.5
[hull]
spaces = [
  {{ name = "Hold", x_from = -4, x_to = 4, permeability = 1 }},
  {{ name = "Fuel", x_from = 8, x_to = 12, y_from = -2, y_to = 2, z_to = 1, density = 0.8, usable = 1 }},
]
[[damage]]
name = "Amidships"
spaces = ["Hold"]
[[loading]]
name = "Light"
[[loading]]
name = "Fuelled"
fill = {{ Fuel = 50 }}
"""


def opened(tmp_path):
    (tmp_path / "a.toml").write_text(LOADED)
    return Tab(tmp_path, "a.toml")


def test_the_picture_follows_the_typing_before_there_is_any_lightship(tab, served):
    start_with(tab, served, PONTOON, "inside")
    at(tab, "hull.bulkheads").click()
    keys(tab, "-10; 10\n")
    expect(tab.locator("#more")).to_contain_text("400.00")  # the room between them: 20 × 8 × 2.5
    picture = tab.locator("#side svg").first.inner_html()
    at(tab, "hull.spaces.0.name").click()
    keys(tab, "Fuel\t2\t6\t0\t3\t\t1\t0.85\t")
    expect(tab.locator("#more")).to_contain_text("12.00")
    assert tab.locator("#side svg").first.inner_html() != picture
    keys(tab, "Lost\t50\t60\t")
    expect(at(tab, "hull.spaces.1-remarks")).to_be_visible()
    expect(tab.locator("#more")).to_contain_text("Fuel")


def test_a_fill_gives_the_mass_and_the_damage_follows(tab, served):
    file = start_with(tab, served, LOADED, "vessel")
    go(tab, "stability")
    expect(tab.locator("#tab-2")).to_contain_text("326.4")
    expect(tab.locator("#damage-all")).to_contain_text("Amidships")
    at(tab, "loading.0.fill.Fuel").click()
    keys(tab, "100\n")
    expect(tab.locator("#tab-1")).to_contain_text("332.8")
    settled(tab)
    expect(tab.locator("#case-1")).to_contain_text("Amidships")
    assert saved(file)["loading"][0]["fill"] == {"Fuel": 100}


def test_no_verdict_is_given_while_the_damage_is_still_being_worked(tmp_path):
    tab = opened(tmp_path)
    screens = [tab.screen("stability", pace=pace) for pace in ("quick", "more", "more", "more")]
    assert ["data-pending" in screen for screen in screens] == [
        True,
        True,
        True,
        False,
    ]  # the last: her capacity
    assert "are being worked" in screens[0]
    assert not re.search('class="(passed|mark meets)"', screens[0])
    fore, aft = re.findall(r">(\d\.\d\d)<", screens[2].partition('id="damage-all"')[2])[:2]
    assert (float(fore) + float(aft)) / 2 == pytest.approx(326.4 / (32 * 8), abs=0.006)


def test_fills_and_cases_follow_a_renamed_space_and_its_removal_asks(tmp_path):
    tab = opened(tmp_path)
    for row, name in ((0, "Saloon"), (1, ""), (1, "Diesel")):
        tab.type(name, "hull", "spaces", row, "name")
    assert (tab.data["damage"][0]["spaces"], tab.data["loading"][1]["fill"]) == (["Saloon"], {"Diesel": 50})
    (offer,) = tab.send({"op": "remove", "place": ["hull", "spaces", 1]})["offers"]
    tab.send(offer["edit"])
    assert tab.data["loading"][1] == {"name": "Fuelled"}


@pytest.mark.parametrize(
    ("key", "text"), [("x_to", "-9"), ("x_from", "0"), ("x_from", "aft?"), ("z_from", "9")]
)
def test_a_faulty_space_is_marked_at_its_row_and_left_off_the_picture(tmp_path, key, text):
    tab = opened(tmp_path)
    tab.type(text, "hull", "spaces", 1, key)
    screen = tab.screen("inside")
    assert re.findall(r'id="hull.spaces.(\d)-remarks"', screen) == ["1"]
    assert ">160.00<" in screen.partition('id="more"')[2]  # the hold: 8 × 8 × 2.5


def test_a_fault_that_the_stability_found_stands_at_its_field(tmp_path):
    tab = opened(tmp_path)
    tab.type("Cabin", "damage", 0, "spaces")
    assert "step=inside" in tab.screen("stability").partition('class="waits"')[2]
    assert "Cabin" in tab.screen("inside").partition('id="damage.0-remarks"')[2]
