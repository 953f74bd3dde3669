"""What the screens work out beside the forms."""

import re
import shutil

import pytest
from pages import PASSENGER, Tab

from inclining import process, read_trial
from inclining.language.templates import TEMPLATES
from inclining.lines import hull_lines
from inclining.report.lines.files import render_lines


@pytest.fixture
def tab(tmp_path):
    (tmp_path / "a.toml").write_text(PASSENGER, encoding="utf-8")
    return Tab(tmp_path, "a.toml")


def state(screen, step):
    return re.search(rf'id="step-{step}" class="(\w+)', screen)[1]


def options(screen, setting):
    return re.findall('value="([^"]*)"', re.search(f'id="setting-{setting}".*?</select>', screen, re.S)[0])


def test_the_hull_is_fitted_once_for_all_the_readings(tab, monkeypatch):
    fits, fit = [], process.find_setting
    monkeypatch.setattr(process, "find_setting", lambda *given: fits.append(1) or fit(*given))
    tab.type("A hull that no other test has kept", "vessel", "name")
    for reading in ("301", "302"):
        tab.type(reading, "experiment", "steps", 8, "readings", 0)
        assert "h = 2." in tab.screen("shifts").replace("\xa0", " ")
    assert len(fits) == 1
    tab.type("1.392", "survey", "freeboards", 2, "port")
    tab.screen("shifts")
    assert len(fits) == 2


def test_the_hull_shown_and_handed_out_is_the_protocols(tab):
    assert "Body plan" in tab.screen("hydrostatics")
    given = tab.client.get("/download", query_string=tab.where | {"what": "lines.stl"}).data
    assert given == render_lines(hull_lines(read_trial(tab.path)), ".stl", "en")


def test_a_verdict_not_worked_out_gets_no_tick_and_a_doubt_stays_in_the_bar(tab):
    assert state(tab.screen("vessel"), "result") == "ready"
    assert state(tab.screen("result"), "result") == "done"
    tab.type("1.566", "survey", "freeboards", 3, "port")
    assert state(tab.screen("waterline"), "waterline") == "doubt"
    assert state(tab.screen("loads"), "waterline") == "doubt"
    tab.send({"op": "undo"})
    assert state(tab.screen("loads"), "waterline") == "done"


def test_a_condition_is_warned_of_its_own_loads_only(tab):
    assert not re.search('class="remark doubt">(?!Without JavaScript)', tab.screen("stability"))
    tab.send(
        {"op": "remove", "place": ["loading", 0, "loads"]}, {"op": "remove", "place": ["loading", 0, "tanks"]}
    )
    assert (
        "passengers"
        in re.search('id="loading.0-part".*?class="remark doubt">(.*?)</p>', tab.screen("stability"), re.S)[1]
    )


def test_the_criteria_can_be_chosen_and_are_not_offered_as_rules(tab, tmp_path):
    shutil.copy(TEMPLATES.parent / "tests/formats/criteria-1/imo.toml", tmp_path / "criteria.toml")
    shutil.copy(TEMPLATES / "rules" / "imo.toml", tmp_path / "rules.toml")
    assert options(tab.screen("stability"), "criteria") == [
        "",
        "river",
        "inland-passenger",
        "floating-equipment",
        "maritime",
        "imo",
        "criteria.toml",
    ]
    assert options(tab.screen("plan"), "rules") == ["river", "maritime", "imo", "rules.toml"]
    for name, whose in (("", "Rhine"), ("imo", "IMO"), ("criteria.toml", "IMO")):
        tab.send({"op": "setting", "name": "criteria", "text": name})
        assert whose in tab.screen("stability").partition('id="more"')[2]
    tab.send({"op": "setting", "name": "criteria", "text": "../criteria.toml"})
    assert "outside the working folder" in tab.screen("stability")


def test_readings_with_no_moves_ask_for_them(tab):
    tab.send(*({"op": "remove", "place": ["experiment", "steps", step, "moves"]} for step in range(9)))
    assert "There are readings, but no moves" in tab.screen("shifts")


def test_a_wrong_length_is_not_laid_at_the_last_shifts_door(tab):
    tab.type("2.4", "experiment", "instruments", 1, "length")
    advice = tab.screen("shifts").partition('id="advice"')[2].partition("<aside")[0]
    assert "After step 9" in advice
    assert "<button" not in advice


def test_enough_shifts_with_a_doubt_do_not_send_the_crane_away(tab):
    assert 'id="enough" class="advice sound"' in tab.screen("shifts")
    tab.type("2.4", "experiment", "instruments", 1, "length")
    assert "a doubt stands" in tab.screen("shifts")


def test_pasted_numbers_keep_their_digits(tab):
    columns = [["x"], ["breadth"]]
    tab.send({"op": "paste", "place": ["survey", "breadths", 0], "columns": columns, "text": "-17\t4,60\r\n"})
    assert "{ x = -17, breadth = 4.60 }" in tab.path.read_text(encoding="utf-8")
