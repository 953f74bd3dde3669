"""What holds on every screen: one click, one act; nothing in doubt is hidden; no talk of keys or options."""

import re

import pytest
from pages import PASSENGER, Tab, at, go, keys, paste, saved, settled, slow_down, start_with

from inclining import read_trial
from inclining.language.templates import TEMPLATES
from inclining.web.words import PageWording

expect = pytest.importorskip("playwright.sync_api").expect

LOADS = """
[vessel]
name = "A"
[loads]
surplus = [{ name = "Tools", mass = 1 }, { name = "Paint", mass = 2 }, { name = "Timber", mass = 3 }]
"""
LINES = """
[vessel]
name = "A"
[hydrostatics]
points = [
  { draught = 1, displacement = 300, x_c = 0.1 },
  { draught = 2, displacement = 600, x_c = 0.2 },
  { draught = 3, displacement = 900, x_c = 0.3 },
]
"""


def opened(tmp_path, text=PASSENGER):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    return Tab(tmp_path, "a.toml")


def state(screen, step):
    return re.search(rf'id="step-{step}" class="(\w+)', screen)[1]


@pytest.mark.parametrize("pause", [0, 200])
def test_a_double_click_removes_one_row_and_says_which(tab, served, pause):
    file = start_with(tab, served, LOADS, "loads")
    box = at(tab, "loads.surplus.0").get_by_text("×").bounding_box()
    for count in (1, 2):
        tab.mouse.move(box["x"] + 5, box["y"] + 5)
        tab.mouse.down(click_count=count)
        tab.mouse.up(click_count=count)
        tab.wait_for_timeout(pause)
    settled(tab)
    assert [row["name"] for row in saved(file)["loads"]["surplus"]] == ["Paint", "Timber"]
    expect(tab.locator("#message")).to_contain_text("«Tools» is removed")
    tab.locator("#message").get_by_role("button", name="Undo").click()
    expect(at(tab, "loads.surplus.0.name")).to_have_value("Tools")


def test_undo_goes_to_what_it_changed_and_names_it(tab, served):
    start_with(tab, served, LOADS, "loads")
    at(tab, "loads.surplus.1.mass").fill("7")
    go(tab, "vessel")
    tab.click("#undo")
    expect(at(tab, "loads.surplus.1.mass")).to_have_class(re.compile("changed"))
    expect(tab.locator("#message")).to_contain_text(re.compile(r"Undone.*no\.\s2.*Mass.*7 → 2"))


def test_a_warning_opens_its_fold(tab, served):
    start_with(tab, served, PASSENGER)
    tab.click("#accuracy-fold summary")
    at(tab, "accuracy.draught").fill("50")
    tab.click("#accuracy-fold summary")  # shut before the answer comes
    expect(at(tab, "accuracy.draught-about").locator(".remark")).to_be_visible()


def test_fast_typing_is_never_taken_for_another_tab(tab, served):
    file = start_with(tab, served, LOADS, "loads")
    slow_down(tab, 0.12)
    at(tab, "loads.missing.0.name").focus()
    said = set()
    for row in range(8):
        keys(tab, f"Boat {row}\t1\t2\t3\t4\t")
        said.add(tab.inner_text("#message-text"))
    settled(tab)
    assert not any("tab" in text for text in said)
    assert [row["name"] for row in saved(file)["loads"]["missing"]] == [f"Boat {row}" for row in range(8)]


@pytest.mark.parametrize(
    ("answer", "rows"),
    [
        ("Replace the whole table", [(1.5, None), (2.5, None)]),
        ("Add below them", [(1, 0.1), (2, 0.2), (3, 0.3), (1.5, None), (2.5, None)]),
        ("Overwrite only these cells", [(1.5, 0.1), (2.5, 0.2), (3, 0.3)]),
    ],
)
def test_a_table_pasted_over_rows_asks_first(tab, served, answer, rows):
    file = start_with(tab, served, LINES, "hydrostatics")
    paste(tab, "hydrostatics.points.0.draught", ("Draught", "Displacement"), ("1.5", "450"), ("2.5", "750"))
    assert file.read_text() == LINES
    tab.get_by_text(answer).click()
    settled(tab)
    assert [(row["draught"], row.get("x_c")) for row in saved(file)["hydrostatics"]["points"]] == rows


def test_a_download_shows_that_it_is_working_and_the_result_leads_to_the_rest(tab, served):
    file = start_with(tab, served, PASSENGER, "result")
    tab.click("#commission summary")
    at(tab, "conditions.observers").fill("The owner")
    slow_down(tab)
    with tab.expect_download() as download:
        tab.click("#lines-stl")
        expect(tab.locator("#lines-stl")).to_have_attribute("aria-busy", "true")
    assert download.value.suggested_filename == "a - hull.stl"
    assert saved(file)["conditions"]["observers"] == "The owner"


def test_each_condition_shows_its_verdict_and_displacement(tmp_path):
    tab = opened(tmp_path)
    before = re.findall(r'class="mark (\w+)">.*?([\d.]+)\st<', tab.screen("stability"))
    assert len(before) == len(tab.data["loading"])
    mass = tab.data["loading"][1]["loads"][0]["mass"]
    tab.type(str(mass + 20), "loading", 1, "loads", 0, "mass")
    tab.type("15", "loading", 1, "loads", 0, "z")
    after = re.findall(r'class="mark (\w+)">.*?([\d.]+)\st<', screen := tab.screen("stability"))
    assert (after[0], after[1][0]) == (before[0], "fails")
    assert float(after[1][1]) == pytest.approx(float(before[1][1]) + 20, abs=0.11)
    assert re.search(r'id="summary">\s*<p class="failed"', screen)


def test_a_faulty_condition_holds_up_neither_the_protocol_nor_the_others(tmp_path):
    tab = opened(tmp_path)
    tab.type("heavy", "loading", 1, "loads", 0, "mass")
    screen = tab.screen("result")
    assert (state(screen, "result"), state(screen, "stability")) == ("done", "fault")
    assert tab.client.get("/download", query_string=tab.where | {"what": "protocol.docx"}).status_code == 200
    assert "<svg" in (screen := tab.screen("stability"))
    assert "cannot be worked yet: 1" in screen


def test_the_bar_shows_no_tick_over_a_refusal(tmp_path):
    tab = opened(tmp_path)
    tab.type("offsets", "processing", "method")  # she has none
    screen = tab.screen("result")
    assert "choose another method under Result" in screen
    for shown in (screen, tab.screen("vessel")):
        assert {state(shown, "hydrostatics"), state(shown, "result")} <= {"todo", "fault"}


def test_the_waterline_gives_the_displacement(tmp_path):
    rows = ", ".join(
        f"{{ draught = {t}, displacement = {320 * t}, x_c = 0, z_c = {t / 2}, r = {16 / 3 / t} }}"
        for t in (1, 1.25, 1.5, 1.75, 2)
    )
    marks = ", ".join(f"{{ x = {x}, port = 1.5, starboard = 1.5 }}" for x in (-18, 18))
    text = f"""vessel = {{ name = "Box", length = 40, breadth = 8 }}
        conditions = {{ water_density = 1.025 }}
        hydrostatics = {{ water_density = 1.0, points = [{rows}] }}
        survey = {{ draughts = [{marks}] }}"""
    assert re.search(r"D\s=\s492\.00\st", opened(tmp_path, text).screen("waterline"))


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_no_message_names_an_option_or_a_key(lang):
    words, commands_own = PageWording(lang), ("cli", "estimate", "blank", "particulars", "page")
    never_shown = ("tables.density_needed", "tables.dimension_needed", "tables.midships_inferred")
    topics = {path.stem for path in TEMPLATES.glob("wording/en/*.toml")} - {*commands_own}
    keys = (f"{topic}.{key}" for topic in topics for key in words.topic(topic) if "command." not in key)
    pattern = re.compile(
        r"--[a-z]|\((x_positive|rises_to|(hull|service)\.\w+)\)|\[\[?(vessel|loading|service|hull)\]"
    )
    named = {key for key in keys if pattern.search(words.phrase(key))}
    assert named - {*never_shown, "notation.own_axes"} == set()


def test_a_refused_download_names_fields_and_not_lines(tmp_path):
    tab = opened(tmp_path)
    tab.type("wide", "survey", "freeboards", 1, "port")
    said = tab.client.get("/download", query_string=tab.where | {"what": "protocol.pdf"}).json["message"]
    assert re.match(r"«Freeboard readings» no\.\s2, «", said)
    assert not re.search(r"line \d|survey\.|\.toml", said)


@pytest.mark.parametrize("is_linked", [False, True])
def test_an_unknown_header_is_asked_about_and_the_answer_kept(tab, served, is_linked):
    rows = (("Name", "Heft", "x", "y", "z"), ("Boat", "850", "1", "2", "3"), ("Anchor", "120", "4", "0", "2"))
    (served.folder / "loads.csv").write_text("\n".join(map(";".join, rows)))
    head = '[vessel]\nname = "A"\n[hydrostatics]\nat_waterline = { displacement = 500 }\n'
    file = start_with(tab, served, head + '[loads]\nmissing = "loads.csv"\n' * is_linked, "loads")
    if not is_linked:
        paste(tab, "loads.missing.0.name", *rows)
    tab.get_by_label("What is in the column «Heft»").select_option(label="Mass, kg")
    tab.get_by_role("button", name="Keep the answer" if is_linked else "Paste").click()
    settled(tab)
    assert [load.mass for load in read_trial(file).loads.missing] == [0.85, 0.12]
    assert saved(file)["columns"] == [{"header": "Heft", "means": "mass, kg", "table": "loads.missing"}]


def test_a_redraw_in_the_middle_of_a_new_row_does_not_double_the_next(tab, served):
    start_with(tab, served, LOADS, "loads")
    slow_down(tab, 0.1)
    at(tab, "loads.surplus.2.mass").fill("4")
    at(tab, "loads.surplus.3.name").focus()
    while tab.locator("body[aria-busy]").count():  # never resting long enough for the name to be saved
        keys(tab, "a")
    keys(tab, "a")
    assert at(tab, "loads.surplus.4").count() == 1
