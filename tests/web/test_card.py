"""The card at the quay, typed on without waiting for the server."""

import math
import re

import pytest
from pages import Tab, at, keys, saved, settled, slow_down, start_with

from inclining import read_trial

expect = pytest.importorskip("playwright.sync_api").expect

# D·h = 1000 t·m, so a shift of 2 t by 6 m moves a pendulum of 4 m by 48 mm, and one of 5 m by 60 mm.
RIG = """
[vessel]
name = "A"
[hydrostatics]
at_waterline = { displacement = 500, z_m = 4 }
[experiment]
weights = [{ name = "W1", mass = 2, y = -3 }, { name = "W2", mass = 2, y = -3 }]
instruments = [{ name = "Fore", length = 4 }, { name = "Aft", length = 5 }]
"""
FIRST = "{ readings = [300, 300] }"
SECOND = "{ moves = { W1 = 6 }, readings = [348, 360] }"
THIRD = "{ moves = { W2 = 6 }, readings = [396, 420] }"
CYCLE = [{}, {"W1": 6}, {"W2": 6}, {"W1": -6}, {"W2": -6}]


def trial(*steps):
    return f"{RIG}steps = [{', '.join(steps)}]\n"


def steps_in(file):
    return [(step.get("moves", {}), step["readings"]) for step in saved(file)["experiment"]["steps"]]


def test_a_proposal_looks_like_one_and_is_saved_beside_a_typed_move(tab, served):
    file = start_with(tab, served, trial(FIRST), "shifts")
    expect(at(tab, "card-experiment.steps.1.moves.W1")).to_have_css("border-top-style", "dashed")
    at(tab, "card-experiment.steps.1.moves.W2").click()
    keys(tab, "6\n396\n420\n")
    settled(tab)
    assert steps_in(file)[1] == ({"W1": 6, "W2": 6}, [396, 420])
    expect(tab.locator("#running")).to_contain_text("2.000")


def test_a_proposal_that_is_cleared_is_not_saved(tab, served):
    file = start_with(tab, served, trial(FIRST), "shifts")
    at(tab, "card-experiment.steps.1.moves.W1").fill("")
    keys(tab, "\n")
    settled(tab)
    expect(at(tab, "card-experiment.steps.1.moves.W1")).to_have_value("")
    keys(tab, "6\n348\n360\n")
    settled(tab)
    assert steps_in(file)[1] == ({"W2": 6}, [348, 360])


@pytest.mark.parametrize("is_down", [False, True])
def test_no_key_is_lost_or_misplaced_as_the_card_turns(tab, served, is_down):
    file = start_with(tab, served, RIG, "shifts")
    served.kill() if is_down else slow_down(tab)
    readings = [[300.5 + 48 * n, 399.5 + 60 * n] for n in (0, 1, 2, 1, 0)]
    keys(tab, "".join(f"{fore}\n{aft}\n" for fore, aft in readings))
    expect(tab.locator(".card h2")).to_have_text("Step 6")
    if is_down:
        served.start()
        tab.goto(f"{served.address}?{tab.url.partition('?')[2]}")
    settled(tab)
    assert steps_in(file) == list(zip(CYCLE, readings, strict=True))
    expect(tab.locator("#message")).not_to_contain_text("another tab")


def test_after_a_correction_enter_returns_to_the_current_step(tab, served):
    file = start_with(tab, served, trial(FIRST, SECOND.replace("348", "384"), THIRD), "shifts&at=2")
    slow_down(tab)
    tab.click("#card-back")
    keys(tab, "348\n\n")  # typed before that card has come
    keys(tab, "349\n361\n")
    expect(tab.locator(".card h2")).to_have_text("Step 5")
    settled(tab)
    assert [readings for _, readings in steps_in(file)] == [[300, 300], [348, 360], [396, 420], [349, 361]]
    tab.click("#card-back")
    expect(tab.locator(".card.recorded h2")).to_contain_text("already recorded")


def test_a_half_read_step_is_taken_up_again(tab, served):
    start_with(tab, served, trial(FIRST, SECOND, THIRD.replace("420", '"-"')), "shifts")
    expect(at(tab, "card-experiment.steps.2.readings.1")).to_be_focused()
    keys(tab, "\n")
    expect(tab.locator("#advice-2")).to_contain_text("Not read in this step: Aft")


def test_moves_are_recorded_now_and_a_log_gives_some_of_their_readings(tab, served, tmp_path):
    rig = RIG.replace('length = 4 }, { name = "Aft", length = 5', 'kind = "inclinometer"')
    file = start_with(tab, served, f"{rig}steps = [{{ readings = [0.1] }}]", "shifts")
    for step in (1, 2, 3):
        at(tab, f"card-{step}").locator("#card-later").click()
    settled(tab)
    assert steps_in(file) == [({}, [0.1]), *((moves, ["-"]) for moves in CYCLE[1:4])]
    rows = (
        f"{n / 5},{(1.5, 0.8)[n // 300] + 0.05 * math.sin(2 * math.pi * n / 25):.3f}\n" for n in range(600)
    )
    (log := tmp_path / "log.csv").write_text("Time (s),Roll (deg)\n" + "".join(rows))
    tab.click("#tab-3")
    tab.set_input_files("#log-upload", log)
    at(tab, "log.0.step").fill("3")
    tab.click("#log-apply")
    expect(tab.locator(".card")).to_be_visible()
    first, second, *logged = (readings[0] for _, readings in steps_in(file))
    assert (first, second, logged) == (0.1, "-", pytest.approx([1.5, 0.8], abs=0.005))


@pytest.mark.parametrize(
    ("typed", "moves"),
    [
        ([(0, ""), (0, "X")], [{"X": 6}, {"W2": 6}]),
        ([(0, "W2"), (0, "W21")], [{"W21": 6}, {"W2": 6}]),
        ([(0, "W2"), (1, "W1")], [{"W2": 6}, {"W1": 6}]),
        ([(0, ""), (1, ""), (1, "B"), (0, "A")], [{"A": 6}, {"B": 6}]),
    ],
)
def test_moves_follow_their_weight_through_an_empty_or_a_shared_name(tmp_path, typed, moves):
    (tmp_path / "a.toml").write_text(trial(FIRST, SECOND, THIRD))
    tab = Tab(tmp_path, "a.toml")
    for row, name in typed:
        tab.type(name, "experiment", "weights", row, "name")
    assert [step["moves"] for step in tab.data["experiment"]["steps"][1:]] == moves


def test_a_weight_that_has_moves_is_not_removed_unasked(tab, served):
    file = start_with(tab, served, trial(FIRST, SECOND, THIRD), "shifts&part=rig")
    at(tab, "experiment.weights.1").get_by_text("×").click()
    expect(tab.locator("#message")).to_contain_text("«W2» is moved in these steps: 3")
    assert len(saved(file)["experiment"]["weights"]) == 2
    tab.get_by_text("Remove all the same").click()
    expect(at(tab, "experiment.weights.1.name")).to_have_value("")
    assert [moves for moves, _ in steps_in(file)] == [{}, {"W1": 6}, {}]


def test_an_earlier_step_is_repeated_once_it_is_known_to_be_the_wrong_one(tab, served):
    later = (
        "{ moves = { W1 = -6 }, readings = [348.2, 359.9] }",
        "{ moves = { W2 = -6 }, readings = [299.9, 300.1] }",
    )
    file = start_with(
        tab, served, trial(FIRST, SECOND, THIRD.replace("396, 420", "416, 445"), *later), "shifts"
    )
    tab.click("#repeat-2")
    expect(tab.locator("#move")).to_have_text("«W2» → to starboard, 6 m")
    keys(tab, "348\n360\n300\n300\n")
    settled(tab)
    assert read_trial(file).experiment.moments[5:] == (12, -12)
    expect(tab.locator("#running")).to_contain_text(re.compile(r"h = (1\.99|2\.00)"))
    expect(tab.locator(".advice.repeat")).to_have_count(0)
