"""The forms, and the edits that they send."""

import html
import json
import re
import shutil
from pathlib import Path

import pytest
from pages import PASSENGER, Tab

from inclining import InputError, read_trial
from inclining.model.record import Record
from inclining.model.trial import Experiment
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.web.screens.card import next_move
from inclining.web.screens.steps import ORDER

SAMPLES = Path(__file__).parents[2] / "samples"
RIG = """\
[vessel]
name = "A"
[hydrostatics]
at_waterline = { displacement = 500, z_m = 4 }
[experiment]
weights = [{ name = "W", mass = 2, y = -3 }]
instruments = [{ name = "Fore", length = 4 }, { name = "Tube", kind = "u-tube", length = 6 }]
steps = [{ readings = [100, 0] }, { moves = { W = 6 }, readings = [148, 72] }]
"""
TANK = '[hull]\nspaces = [{ name = "Fuel", density = 0.85 }]\n'


def opened(tmp_path, text=RIG, lang="en"):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    return Tab(tmp_path, "a.toml", lang)


def keys(shape, above=()):
    if shape.kind is Kind.LIST:
        yield from keys(shape.item, above)
    elif shape.kind is Kind.TABLE:
        for name, inner in fields_of(shape.model).items():
            yield from keys(inner, (*above, name))
    else:
        yield above


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_every_key_can_be_reached(tmp_path, lang):
    tab = opened(tmp_path, f"{RIG}[hydrostatics.offsets]\nwaterlines = [0]\n{TANK}", lang)
    screens = [*(tab.screen(step) for step in ORDER), tab.screen("shifts", part="rig")]
    for query in set(re.findall(r'href="([^"]*wide=[^"]*)"', "".join(screens))):
        screens.append(tab.client.get(f"/{html.unescape(query)}").text)
    places = (
        json.loads(html.unescape(found)) for found in re.findall('data-place="([^"]*)"', "".join(screens))
    )
    reached = {
        tuple(part for part in place if part not in ("W", "Fore", "Tube", "Fuel") and isinstance(part, str))
        for place in places
    }
    assert set(keys(ValueForm(Kind.TABLE, model=Record))) - reached == {("format",), ("processing", "source")}


def test_an_empty_trial_shows_no_fault_on_any_step(tmp_path):
    tab = opened(tmp_path, "format = 1\n")
    for step in ORDER:
        assert not re.search(r'class="[^"]*fault', tab.screen(step)), step


def test_a_fault_stands_at_its_field_in_the_commands_words(tmp_path):
    shutil.copy(SAMPLES / "project-305.toml", tmp_path / "a.toml")
    tab = Tab(tmp_path, "a.toml")
    tab.type("1828", "survey", "freeboards", 1, "port")
    with pytest.raises(InputError) as refusal:
        read_trial(tab.path)
    screen = html.unescape(tab.screen("waterline")).replace("\xa0", " ")
    assert re.search(r'id="survey.freeboards.1.port"[^>]*?\][^>]*aria-invalid="true"', screen)
    assert (
        str(refusal.value).partition("port: ")[2] in screen.partition('id="survey.freeboards.1-remarks"')[2]
    )


def test_a_stray_freeboard_is_marked_before_there_are_any_hydrostatics(tmp_path):
    rows = "".join(
        f"{{ x = {x}, deck_height = 2.5, port = {board}, starboard = {board} }},"
        for x, board in ((-18, 1), (-9, 1), (0, 1), (6, 1.2), (12, 1), (18, 1))
    )
    screen = opened(
        tmp_path, f'[vessel]\nname = "A"\nlength = 40\nbreadth = 8\n[survey]\nfreeboards = [{rows}]'
    ).screen("waterline")
    assert "<svg" in screen
    assert re.findall(r'id="survey.freeboards.(\d)-remarks"', screen) == ["3"]


def test_labels_name_the_files_own_units(tmp_path):
    tab = opened(tmp_path, f'[units]\nlength = "ft"\nreading = "in"\n{RIG}')
    assert "L, ft" in tab.screen("vessel")
    assert "«W» ← to port, 6 ft" in tab.screen("shifts")
    assert "Fore: reading, in" in tab.screen("shifts")


def test_an_unknown_key_is_shown_and_can_be_removed(tmp_path):
    tab = opened(tmp_path, RIG.replace('name = "A"', 'name = "A"\nlenght = 40'))
    removal = re.search(r'data-edit="([^"]*lenght[^"]*)"', tab.screen("vessel"))[1]
    tab.send(json.loads(html.unescape(removal)))
    assert tab.data["vessel"] == {"name": "A"}


def test_steps_follow_their_weights_and_instruments(tmp_path):
    tab = opened(tmp_path)
    tab.type("Blocks", "experiment", "weights", 0, "name")
    tab.send({"op": "insert", "place": ["experiment", "instruments", 0]})
    tab.send({"op": "remove", "place": ["experiment", "instruments", 1]})
    assert tab.data["experiment"]["steps"][1] == {"moves": {"Blocks": 6}, "readings": ["-", 72]}


def test_swings_and_legs_are_typed_in_one_field(tmp_path):
    tab = opened(tmp_path, lang="ru")
    tab.type("140,5; 156; 141", "experiment", "steps", 1, "readings", 0)
    tab.type("464 / 536", "experiment", "steps", 1, "readings", 1)
    assert tab.data["experiment"]["steps"][1]["readings"] == [
        [140.5, 156, 141],
        {"port": 464, "starboard": 536},
    ]
    assert all(f'value="{text}"' in tab.screen("shifts") for text in ("140,5; 156; 141", "464 / 536"))


@pytest.mark.parametrize(
    "move",
    [
        "moves = { W = 6 }",
        'moves = { W = "600 cm S" }',
        "positions = { W = 3 }",
        "moment = 12",
        "total_moment = 12",
    ],
)
def test_a_repeat_goes_back_and_across_again_in_any_notation(tmp_path, move):
    tab = opened(tmp_path, RIG.replace("moves = { W = 6 }", move))
    tab.send({"op": "repeat", "place": [1]})
    for step, reading in ((2, "100"), (3, "148")):
        tab.type(reading, "experiment", "steps", step, "readings", 0)
    experiment = read_trial(tab.path).experiment
    assert experiment.moments == pytest.approx((0, 12, -12, 12))
    assert [bool(step.set_aside) for step in experiment.steps] == [False, True, True, False]


def test_setting_aside_takes_a_reason(tmp_path):
    tab = opened(tmp_path)
    assert "Give a reason" in tab.send({"op": "aside", "place": [1], "text": " "})["message"]
    tab.send({"op": "aside_readings", "place": [1], "text": "A wake"})
    assert tab.data["experiment"]["steps"][1]["set_aside_readings"] == {"Fore": "A wake", "Tube": "A wake"}


def test_the_moves_proposed_make_the_usual_cycle():
    weights = [
        {"name": name, "mass": 1.0, "y": y} for name, y in zip("ABCD", (-3.0, 2.0, -3.0, 2.0), strict=True)
    ]
    steps = [{"readings": []}]
    for _ in range(9):
        steps.append({"moves": dict([next_move(Experiment(weights=weights, steps=steps))]), "readings": []})
    assert [next(iter(step["moves"].items())) for step in steps[1:]] == [
        *[("A", 6), ("C", 6), ("A", -6), ("C", -6)],
        *[("B", -4), ("D", -4), ("B", 4), ("D", 4)],
        ("A", 6),
    ]


def test_the_plan_hands_on_only_what_need_not_be_measured(tmp_path):
    shutil.copy(SAMPLES / "launch.toml", tmp_path / "a.toml")
    tab = Tab(tmp_path, "a.toml")
    tab.send({"op": "remove", "place": ["experiment"]}, {"op": "set", "place": ["plan", "h"], "text": "1"})
    tab.send({"op": "plan"})
    assert {key for row in tab.data["experiment"]["weights"] for key in row} == {"name", "x", "y"}
    assert {key for row in tab.data["experiment"]["instruments"] for key in row} == {"name", "kind"}


def test_a_linked_table_can_be_brought_in(tmp_path):
    (tmp_path / "loads.csv").write_text("name;mass, kg;x;y;z\nBoat;850;1;2;3\n")
    tab = opened(tmp_path, f'{RIG}[loads]\nmissing = "loads.csv"\n')
    tab.send({"op": "inline", "place": ["loads", "missing"]})
    (tmp_path / "loads.csv").unlink()
    assert [(one.name, one.mass) for one in read_trial(tab.path).loads.missing] == [("Boat", 0.85)]


def test_a_pasted_block_lies_over_the_table_from_its_cell(tmp_path):
    tab = opened(tmp_path, lang="ru")
    tab.send(
        {
            "op": "paste",
            "place": ["experiment", "steps", 1],
            "columns": [["readings", 1]],
            "text": "71,5\r\n0,5\r\n",
            "how": "over",
        }
    )
    assert [step["readings"] for step in tab.data["experiment"]["steps"]] == [
        [100, 0],
        [148, 71.5],
        ["-", 0.5],
    ]
    assert tab.data["experiment"]["steps"][1]["moves"] == {"W": 6}


def test_shifts_are_pasted_under_the_names_of_their_weights_and_instruments(tmp_path):
    tab = opened(tmp_path, lang="ru")
    columns = [["moves", "W"], ["readings", 0], ["readings", 1]]
    text = "Tube\tW\tFore\r\n0,5\t-6\t101\r\n"
    tab.send({"op": "paste", "place": ["experiment", "steps", 2], "columns": columns, "text": text})
    assert tab.data["experiment"]["steps"][2] == {"moves": {"W": -6}, "readings": [101, 0.5]}


@pytest.mark.parametrize(
    ("what", "start"),
    [
        ("protocol.docx", b"PK"),
        ("protocol.xlsx", b"PK"),
        ("full_protocol.pdf", b"%PDF"),
        ("trial.xlsx", b"PK"),
        ("trial.toml", b"#"),
        ("plan.pdf", b"%PDF"),
        ("lines.pdf", b"%PDF"),
        ("stability.pdf", b"%PDF"),
    ],
)
def test_downloads(tmp_path, what, start):
    tab = opened(tmp_path, PASSENGER)
    tab.type("1", "plan", "h")
    response = tab.client.get("/download", query_string=tab.where | {"what": what})
    assert response.data.startswith(start), response.text
    assert response.headers["Content-Disposition"].endswith(Path(what).suffix)
