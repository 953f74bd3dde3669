"""A user with the book confirms the River Register's figures on the page."""

import re

import pytest
from pages import PASSENGER, Tab, keys, saved, settled, start_with

from inclining import assess_stability, process_trial, read_trial
from inclining.language.wording import Wording
from inclining.readers.criteria import read_criteria
from inclining.report.confirming.draft import Draft
from inclining.report.confirming.entries import book_entries

expect = pytest.importorskip("playwright.sync_api").expect


def test_the_trials_limits_are_corrected_and_ticked_one_by_one(tab, served):
    file = start_with(tab, served, PASSENGER, "result")
    tab.click("#confirm-rules")
    expect(tab.locator("#begin")).to_be_visible()
    keys(tab, "Our limits\t2019\n")
    expect(tab.locator("#confirm-tick")).to_be_visible()
    keys(tab, "\n")
    expect(tab.locator("#message")).to_contain_text("ive the clause")
    total = tab.locator("#entries li").count()
    for number in range(total):
        expect(tab.locator("#entry h2")).to_contain_text(f"{number + 1}.")
        if "shifts" in tab.inner_text("#entry h2").lower():
            tab.locator("[name='box.limit']").fill("12")
        tab.locator("[name=clause]").focus()
        keys(tab, f"cl. {number}\n")
    expect(tab.locator("#all-confirmed")).to_be_visible()
    assert saved(file)["processing"]["rules"] == "Our limits.toml"
    result = process_trial(read_trial(file))
    assert {check.mark for check in result.checks} == {"read"}
    assert [(check.id, check.limit) for check in result.checks if check.passed is False] == [("shifts", 12)]


def test_a_criterion_is_added_and_a_removal_undone(tab, served):
    start_with(tab, served, PASSENGER, "stability")
    tab.select_option("#setting-criteria", "river")
    tab.click("#confirm-provisional")
    expect(tab.locator("#begin")).to_be_visible()
    keys(tab, "Ours\t2019\tA designer\n")
    tab.click("#add-criterion")
    tab.locator("[name='box.title']").fill("Least GM")
    tab.click("#confirm-back")  # with the form not saved
    expect(tab.locator("#message")).to_contain_text("not saved")
    tab.locator("[name='box.measure']").select_option("h")
    tab.locator("[name='box.limit']").fill("0,35")
    tab.click("#confirm-add")
    expect(tab.locator("#entry h2")).to_contain_text("Least GM")
    tab.click("#confirm-remove")
    expect(tab.locator("#entries")).not_to_contain_text("Least GM")
    tab.locator("#message").get_by_role("button", name="Undo").click()
    expect(tab.locator("#entries")).to_contain_text("Least GM")
    settled(tab)
    assert read_criteria(served.folder / "Ours.toml").criteria[-1].limit == (0.35,)
    tab.locator("[name='box.limit']").fill("0,05")
    tab.click("#confirm-save")
    settled(tab)
    assert read_criteria(served.folder / "Ours.toml").criteria[-1].limit == (0.05,)
    tab.click("#undo")
    expect(tab.locator("[name='box.limit']")).to_have_value("0.35")
    assert read_criteria(served.folder / "Ours.toml").criteria[-1].limit == (0.35,)


def test_the_page_says_provisional_until_all_is_confirmed(tmp_path):
    (tmp_path / "a.toml").write_text(PASSENGER, encoding="utf-8")
    tab = Tab(tmp_path, "a.toml")
    tab.type("river", "service", "criteria")
    assert 'id="confirm-provisional"' in (screen := tab.screen("stability"))
    assert not re.search('class="mark meets"', screen)
    confirm = {"op": "confirm", "name": "criteria"}
    tab.send(confirm | {"how": "name", "answers": {"title": "Ours", "edition": "2019"}})
    for entry in book_entries(Draft.of("criteria", "river"), Wording("en")):
        tab.send(confirm | {"how": "tick", "place": entry.place, "answers": {"clause": "1.2"}})
    assert 'id="confirm-provisional"' not in tab.screen("stability")
    assert not assess_stability(read_trial(tab.path, "assess")).provisional
