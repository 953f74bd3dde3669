"""By keyboard alone, in daylight, on a laptop or a tablet."""

import shutil
import tomllib
from pathlib import Path

import pytest
from pages import at, settled, type_on

expect = pytest.importorskip("playwright.sync_api").expect

SAMPLE = Path(__file__).parents[2] / "samples" / "passenger.toml"
SCREENS = (
    *(
        "vessel",
        "hydrostatics",
        "conversion",
        "plan",
        "waterline",
        "loads",
        "result",
        "inside",
        "stability",
        "file",
    ),
    *("shifts&part=rig", "shifts&part=readings", "shifts&part=log", "result&part=protocol"),
    *("confirm&part=criteria", "confirm&part=rules"),
)
UNLABELLED = """[...document.querySelectorAll("input, select, textarea")]
    .filter(one => !one.labels.length && !one.ariaLabel && !one.ariaLabelledByElements?.length)
    .map(one => one.id)"""
CUT_OFF = """[...document.querySelectorAll(".scroll, .table")]
    .filter(one => one.checkVisibility() && one.scrollWidth > one.clientWidth + 1)
    .map(one => one.id || one.innerText.slice(0, 40))"""
# Texts with less than the contrast of 4.5 that WCAG 2 asks for, by its formula. Disabled buttons are exempt.
FAINT = """() => {
    const parts = (colour) => colour.match(/[\\d.]+/g).map(Number);
    const light = (colour) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, n) => {
        const c = parts(colour)[n] / 255;
        return sum + weight * (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
    }, 0.05);
    const ground = (one) => {
        const colour = getComputedStyle(one).backgroundColor;
        return parts(colour).length === 3 ? colour : ground(one.parentElement);
    };
    const hasText = (one) => one.value || [...one.childNodes].some((n) => n.nodeType === 3 && n.data.trim());
    return [...document.querySelectorAll("#page *")]
        .filter((one) => one.checkVisibility() && hasText(one) && !one.closest(":disabled, svg"))
        .filter((one) => {
            const pair = [getComputedStyle(one).color, ground(one)].map(light);
            return Math.max(...pair) < 4.5 * Math.min(...pair);
        })
        .map((one) => one.outerHTML.slice(0, 80));
}"""


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_every_screen_fits_is_labelled_and_has_contrast(tab, served, lang):
    text = SAMPLE.read_text(encoding="utf-8") + '[[damage]]\nname = "Fore"\nspaces = ["1"]\n'
    assert "363.5" in text
    (served.folder / "a.toml").write_text(
        text.replace("363.5", "393.5"), encoding="utf-8"
    )  # for the warnings
    for query in ("", *(f"trial=a.toml&step={screen}" for screen in SCREENS)):
        tab.goto(f"{served.address}?{query}&lang={lang}")
        tab.wait_for_selector("#page:not([data-pending])")
        tab.set_viewport_size({"width": 1280, "height": 768})
        assert not tab.evaluate(CUT_OFF), query
        for width in (1280, 768):
            tab.set_viewport_size({"width": width, "height": 768})
            assert tab.evaluate("document.documentElement.scrollWidth") <= width, query
        assert not tab.evaluate(UNLABELLED), query
        assert not tab.evaluate(FAINT), query
    tab.evaluate("document.querySelector('h1').style.color = '#999'")
    assert len(tab.evaluate(FAINT)) == 1


def press(page, name, key="Shift+Tab"):
    """Walk to a control and press it."""
    settled(page)
    for _ in range(40):
        if page.evaluate("document.activeElement.id || document.activeElement.parentNode.id") == name:
            return page.keyboard.press("Enter")
        page.keyboard.press(key)
    pytest.fail(f"the keyboard does not reach {name}")


def test_a_misread_instrument_is_set_aside_by_keyboard_alone(tab, served):
    file = Path(shutil.copy(SAMPLE, served.folder / "a.toml"))
    tab.goto(f"{served.address}?trial=a.toml&lang=en")
    press(tab, "step-shifts", "Tab")
    expect(at(tab, "card-experiment.steps.9.readings.0")).to_be_focused()
    type_on(tab, "363", "395", key="Enter")  # 359, with its digits transposed
    expect(tab.locator("#advice-9")).to_contain_text("Repeat")
    expect(tab.locator("#advice-9")).to_be_in_viewport()
    expect(at(tab, "card-experiment.steps.10.readings.0")).to_be_focused()

    press(tab, "aside-9", "Tab")
    tab.keyboard.press("Tab")
    type_on(tab, "The bob touched the trough", "", key="Enter")
    expect(at(tab, "card-experiment.steps.10.readings.0")).to_be_focused()
    step = tomllib.loads(file.read_text(encoding="utf-8"))["experiment"]["steps"][9]
    assert step["set_aside_readings"] == {"Корма": "The bob touched the trough"}

    press(tab, "step-result")
    expect(tab.locator("#verdict")).to_contain_text("Accepted")
    with tab.expect_download() as download:
        press(tab, "download-pdf", "Tab")
    assert download.value.suggested_filename == "a - protocol.pdf"
