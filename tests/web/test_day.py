"""A surveyor's day, in a real browser against a real process."""

import json
import math
import re
import subprocess
import sys
import tomllib

import pypdfium2
import pytest
from pages import at, go, paste, settled, start_with, type_on

from inclining import read_trial

expect = pytest.importorskip("playwright.sync_api").expect

# A box 40 × 8 m at a draught of 1.5 m in fresh water, with G 2 m above the keel.
D, Z_M, Z_G = 40 * 8 * 1.5, 1.5 / 2 + 8**2 / (12 * 1.5), 2.0
MASS, TRAVEL, LENGTHS = 3.5, 7.0, (4.0, 4.4, 3.8)
NOISE = (0.2, -0.3, 0.1, 0.3, -0.2, 0.0, -0.1)


def comma(number, digits=3):
    return f"{number:.{digits}f}".replace(".", ",")


def box_table():
    rows = [(t, 320 * t, 0, t / 2, 64 / (12 * t)) for t in (1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8)]
    return [
        ("Осадка, м", "Водоизмещение, т", "Xc, м", "Zc, м", "r, м"),
        *([*map(comma, row)] for row in rows),
    ]


def read(page, step, groups, stray=0.0):
    """Take the readings with so many groups on the starboard side, by keyboard alone."""
    expect(at(page, f"card-experiment.steps.{step}.readings.0")).to_be_focused()
    tangent = groups * MASS * TRAVEL / (D * (Z_M - Z_G))
    readings = (
        300 + 1000 * tangent * one + stray + NOISE[(step + 2 * n) % 7] for n, one in enumerate(LENGTHS)
    )
    type_on(page, *(comma(reading, 1) for reading in readings), key="Enter")
    expect(page.locator(f"#card-{step + 1}")).to_be_visible()


def test_from_an_empty_form_to_the_protocol(tab, served):
    tab.goto(served.address)
    tab.get_by_label("Гидростатическая таблица").check()
    tab.get_by_label("Название судна").fill("Понтон <b>№ 1")
    tab.keyboard.press("Enter")
    tab.get_by_label("Длина между перпендикулярами").focus()
    expect(tab.locator(".fault")).to_have_count(0)  # an empty form does not shout
    type_on(tab, "40", "8 м", "2,5")

    go(tab, "hydrostatics")
    tab.get_by_label("Плотность воды в документации").fill("1,000")
    paste(tab, "hydrostatics.points.0.trim", *box_table())
    expect(tab.locator("#side svg").first).to_be_visible()

    go(tab, "waterline")
    at(tab, "survey.freeboards.0.x").focus()
    for x in (-18, -9, 0, 9, 18):
        type_on(tab, x, "2,5", "1,001", "999" if x == 9 else "0,999")
    expect(at(tab, "survey.freeboards.3.starboard")).to_have_attribute("aria-invalid", "true")
    expect(at(tab, "survey.freeboards.3-remarks")).to_contain_text("0,999")
    at(tab, "survey.freeboards.3.starboard").fill("0,999")
    tab.get_by_label("Плотность забортной воды").fill("1,000")
    tab.get_by_label("Скорость ветра").fill("1")
    expect(tab.locator("#side")).to_contain_text("1,500")

    go(tab, "shifts")
    groups = [
        (f"Г{n}", comma(MASS), str(x), y, "2,9")
        for n, x, y in ((1, 4, "-3,5"), (2, -4, "-3,5"), (3, 8, "3,5"), (4, -8, "3,5"))
    ]
    paste(tab, "experiment.weights.0.name", *groups)
    at(tab, "experiment.instruments.0.name").focus()
    for name, length in zip(("Нос", "Мидель", "Корма"), LENGTHS, strict=True):
        type_on(tab, name, "", comma(length))
    tab.click("#next-step")
    for step, starboard in enumerate((0, 1, 2, 1, 0)):
        read(tab, step, starboard)
    expect(tab.locator("#advice")).to_contain_text("повторять перенос не нужно")
    expect(tab.locator("#move")).to_have_text("«Г3» ← на левый борт, 7 м")

    read(tab, 5, -1, stray=25)  # a mooring line came taut
    expect(tab.locator("#advice-5")).to_contain_text("Повторите этот перенос")
    tab.click("#repeat-5")
    expect(tab.locator("#move")).to_have_text("«Г3» → на правый борт, 7 м")
    read(tab, 6, 0)
    read(tab, 7, -1)
    settled(tab)
    expect(tab.locator(".advice.repeat")).to_have_count(0)

    served.kill()
    served.start()
    tab.goto(f"{served.address}?{tab.url.partition('?')[2]}")
    for step, starboard in ((8, -2), (9, -1), (10, 0)):
        read(tab, step, starboard)
    expect(tab.locator("#enough")).to_contain_text("достаточно")

    go(tab, "loads")
    at(tab, "loads.surplus.0.name").focus()
    type_on(tab, "Леса", "2", "0", "0", "3")
    go(tab, "result")
    expect(tab.locator("#verdict")).to_contain_text("Опыт принят")
    with tab.expect_download() as download:
        tab.click("#download-pdf")
    assert download.value.suggested_filename == "Понтон b № 1 — протокол.pdf"
    printed = pypdfium2.PdfDocument(download.value.path().read_bytes())[0].get_textpage().get_text_range()

    (file,) = served.folder.glob("*.toml")
    command = subprocess.run(
        [sys.executable, "-m", "inclining", "process", file, "--json"], capture_output=True
    )
    result = json.loads(command.stdout)
    assert result["verdict"] == "accepted"
    assert result["inclined"]["displacement"] == pytest.approx(D, rel=1e-3)
    assert result["inclined"]["z_g"] == pytest.approx(Z_G, abs=0.02)
    for figure in (comma(result["lightship"]["displacement"], 2), comma(result["lightship"]["z_g"])):
        expect(tab.locator("#outcome")).to_contain_text(figure)
        assert figure in printed
    tab.click("#tab-2")
    expect(tab.locator("article")).to_contain_text("Понтон <b>№ 1")
    expect(tab.locator("article")).to_contain_text("перенос повторён")


def vessel_in(file):
    return tomllib.loads(file.read_text(encoding="utf-8"))["vessel"]


def test_a_tab_says_when_it_is_not_saving_and_recovers(tab, served):
    file = start_with(tab, served, '[vessel]\nname = "A"\n')
    at(tab, "vessel.length").press_sequentially("40.")
    settled(tab)  # saved and redrawn while the field is still being typed in
    tab.keyboard.type("5")
    expect(at(tab, "vessel.length")).to_have_value("40.5")
    settled(tab)

    served.kill()
    type_on(tab, "", "8")
    expect(tab.locator("#status")).to_have_text("Not saving")
    expect(tab.locator("#trouble")).to_contain_text("start the program again")
    served.start()
    expect(tab.locator("#trouble")).to_contain_text("has been restarted")
    tab.context.new_page().goto(served.address)
    settled(tab)
    assert vessel_in(file) == {"name": "A", "length": 40.5, "breadth": 8}

    tab.keyboard.press("Control+z")
    expect(at(tab, "vessel.breadth")).to_have_value("")
    tab.keyboard.press("Control+z")
    expect(at(tab, "vessel.length")).to_have_value("")

    file.write_text('[vessel]\nname = "Theirs"\n')
    expect(at(tab, "vessel.name")).to_have_value("Theirs")
    tab.get_by_text("Bring back my version").click()
    expect(at(tab, "vessel.name")).to_have_value("A")
    assert any("Theirs" in path.read_text() for path in (served.folder / "backup").iterdir())


def test_an_inclinometers_log_gives_the_readings(tab, served, tmp_path):
    levels = (0.2, 1.2, 5.0, 2.2, 0.2)  # the third is somebody leaning on the instrument
    samples = (levels[n // 300] + 0.05 * math.sin(2 * math.pi * n / 25) for n in range(1500))
    rows = "".join(f"{comma(n / 5, 1)};{comma(angle)}\n" for n, angle in enumerate(samples))
    (log := tmp_path / "phone.csv").write_text(f"Time (s);Angle\n{rows}")
    steps = "{ readings = [] }" + "".join(f", {{ moment = {m}, readings = [] }}" for m in (10, 10, -20))
    head = '[vessel]\nname = "A"\n[hydrostatics]\nat_waterline = { displacement = 500 }\n'
    file = start_with(tab, served, f"{head}[experiment]\nsteps = [{steps}]\n", "shifts&part=log")
    tab.set_input_files("#log-upload", log)
    tab.get_by_label("Unit of the angle").select_option("deg")  # the file does not say, so the page asks
    expect(tab.locator("#log-take")).to_contain_text("Stretches ticked: 5; steps in the trial: 4")
    at(tab, "log.2.use").uncheck()
    at(tab, "log.0.start").fill("10")
    at(tab, "log.0.end").fill("50")
    tab.click("#log-apply")
    expect(tab.locator("#running")).to_contain_text(re.compile(r"h = 1\.14\d"))  # 10 / (500 tan 1°)
    readings = [step.readings[0] for step in read_trial(file).experiment.steps]
    assert readings == pytest.approx([0.2, 1.2, 2.2, 0.2], abs=0.005)


def test_the_curve_follows_the_loads(tab, served):
    tab.goto(served.address)
    tab.get_by_text("от опыта до остойчивости").click()
    go(tab, "stability")
    curve = tab.locator("#side svg").first.inner_html()
    at(tab, "loading.0.loads.0.z").fill("9")
    settled(tab)
    assert tab.locator("#side svg").first.inner_html() != curve
    expect(at(tab, "loading.0.loads.0.z")).to_be_focused()
    expect(tab.locator("#side svg").first).to_be_in_viewport()


def test_two_tabs_follow_each_other_and_a_locked_file_waits(tab, served):
    file = start_with(tab, served, '[vessel]\nname = "A"\n')
    other = tab.context.new_page()
    other.goto(tab.url)
    at(other, "vessel.length").fill("40")
    settled(other)
    other.close()
    expect(at(tab, "vessel.length")).to_have_value("40")
    expect(tab.locator("#message")).to_contain_text("another tab")

    (lock := served.folder / "~$a.toml").touch()
    at(tab, "vessel.breadth").fill("8")
    expect(tab.locator("#trouble")).to_contain_text("open in Excel")
    assert "breadth" not in vessel_in(file)
    lock.unlink()
    settled(tab)
    assert vessel_in(file) == {"name": "A", "length": 40, "breadth": 8}

    tab.click("#file")
    tab.get_by_label("The file's text").fill(f"# Windy\n{file.read_text()}")
    go(tab, "loads")  # with no word to save it
    assert file.read_text().startswith("# Windy")
