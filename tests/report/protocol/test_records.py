"""Records as people keep them: partial, in their own notation, and of any size."""

import copy
import io
import random
import re
import tomllib

import openpyxl
import pytest
import tomlkit
from documents import audited
from protocols import LOADS, cells, check_formulas, loaded, titled, words
from trials import box_trial

from inclining.document.blocks import Charts, Document, Drawing, Heading, Table
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.report.protocol.document import protocol
from inclining.report.protocol.file import protocol_bytes
from inclining.report.protocol.summary import summary

# h = 2 × 5 / (400 × 0.025) = 1 m
SHORT = """
[vessel]
name = "Barge"
[hydrostatics]
at_waterline = { displacement = 400, z_m = 3.5 }
[experiment]
weights = [{ name = "A", mass = 2 }]
instruments = [{ name = "Fore", length = 4 }]
steps = [{ readings = [0] }, { moves = { A = 5 }, readings = [100] }]
"""
# h = 0.2 × 0.03 / (2.5 × 0.04) = 0.06 m
MODEL = """
units = { length = "mm", mass = "kg" }
vessel = { name = "Model" }
hydrostatics.at_waterline = { displacement = 2.5, z_m = 110 }
[experiment]
weights = [{ name = "A", mass = 0.2, y = 0, z = 90 }]
instruments = [{ name = "Scale", kind = "tangent" }]
steps = [
  { readings = [0] },
  { positions.A = "30 S", readings = [0.04] },
  { positions.A = "30 P", readings = [-0.04] },
]
"""
IMPERIAL = """
units = { length = "ft", mass = "LT", reading = "in" }
vessel = { name = "Steamer" }
hydrostatics.at_waterline = { displacement = 3000 }
[experiment]
weights = [{ name = "A", mass = 10, x = 12.5 }]
instruments = [
  { name = "Aft", length = "16 ft 8 in", rises_to = "port" },
  { name = "Tube", kind = "u-tube", length = 25 },
]
steps = [
  { readings = [20, { port = 30, starboard = 30 }] },
  { total_moment = 300, readings = [10, { port = 22.5, starboard = 37.5 }] },
  { total_moment = -300, readings = [30, { port = 37.5, starboard = 22.5 }] },
]
"""


@pytest.fixture
def run(tmp_path):
    def run(data, **options):
        data = tomllib.loads(data) if isinstance(data, str) else data
        path = tmp_path / "trial.toml"
        path.write_text(tomlkit.dumps({"format": 1} | data), encoding="utf-8")
        return process_trial(read_trial(path), **options)

    return run


def text_of(result, lang="en"):
    return words(protocol(result, lang).blocks, lang)


def full():
    """A trial with every optional part."""
    data = copy.deepcopy(loaded(7))
    data["conditions"] |= {
        "water_density": [1.001, 1.003, 1.002],
        "commission": "Chair\nMember",
        "document_number": "7/2",
    }
    data["survey"]["freeboards_after"] = copy.deepcopy(data["survey"]["freeboards"])
    data["survey"]["moorings"] = [{"name": "Head line", "x": 29.0, "y": 2.0, "to_x": 38.0, "to_y": 9.0}]
    data["roll"] = {"series": [{"rolls": 5, "seconds": 23.0}, {"rolls": 10, "seconds": 46.0}]}
    data["approved"] = {"displacement": 850.0, "x_g": -1.4, "z_g": 3.3, "h": 3.25}
    for instrument, x in zip(data["experiment"]["instruments"], (20.0, -17.0), strict=True):
        instrument |= {"x": x, "place": "Hold", "calibration": "Tape 12"}
    return data


def test_a_ten_line_trial_gives_a_short_protocol_that_names_what_is_lacking(run):
    result = run(SHORT)
    document = protocol(result, "en")
    text = words(document.blocks)
    assert "z_g = z_m − h = 3.500 − 1.000 = 2.500 m" in text
    assert not re.search("Draughts and freeboards|Least squares|Missing loads\n", text)
    tables = [block for block in document.blocks if isinstance(block, Table)]
    assert not [
        table for table in tables for column in zip(*cells(table), strict=True) if set(column) == {"—"}
    ]
    assert result.missing_data
    for notice in result.missing_data:
        said = words([Heading(Wording("en").say(notice))])
        assert said in text
        assert said in words(summary(result, Wording("en")))


def test_an_incomplete_result_is_not_green(run):
    data = box_trial()
    data["hydrostatics"] = {"at_waterline": {"displacement": 900.0}}
    verdict = summary(run(data), Wording("en"))[-1]
    assert verdict.style == "qualified"
    assert "The result is incomplete" in str(verdict.text)


def test_a_model_is_printed_in_kilograms_and_her_acts_as_written(run):
    result = run(MODEL)
    text = text_of(result)
    assert "Displacement D, kg | 2.300" in text
    assert "h = 0.0600 m" in text
    assert "A: 30 P" in text
    assert not re.search(r"(\d|,) t\b", text)
    check_formulas(protocol(result, "ru"))


def test_an_imperial_record_keeps_its_units_moments_and_legs(run):
    # tan θ = 10 / 200 = 15 / 300, so h = 300 / (3000 × 0.05) = 2 ft.
    text = text_of(run(IMPERIAL))
    assert "D = 3000.0 LT; h = 2.000 ft" in text
    assert "Total moment, LT·ft" in text
    assert "2 | 300 | 10 | 22.5 | 37.5" in text
    assert "16 ft 8 in" in text


def test_the_parts_of_a_real_protocol_are_printed(run):
    result = run(full(), method="power-law")
    document = protocol(result, "en")
    text = words(document.blocks)
    assert "Inclining test protocol No. 7/2" in text
    assert "Their mean, 1.0020 t/m³, is used; their spread is 0.0020 t/m³" in text
    assert "τ = Σt / Σn = (23.0 + 46.0) / (5 + 10) = 4.60 s" in text
    assert f"= {4.6 * result.solution.heel.h**0.5 / 10:.3f}" in text
    assert "h with free surfaces removed" in text
    assert text.count("Member of the commission") == 2
    assert [row[0] for row in cells(titled(document, "before and after"))] == ["before", "after"]
    assert cells(titled(document, "Change of the lightship"))[-1][:2] == ["Metacentric height h, m", "3.250"]
    _, plan = (
        c for b in document.blocks if isinstance(b, Charts) for c in b.charts if isinstance(c, Drawing)
    )
    tagged = {tag: (x, y) for s in plan.series for x, y, tag in zip(s.x, s.y, s.tags, strict=False)}
    assert (tagged["1"], tagged["I2"], tagged["Head line"]) == ((3, 4), (-17, 0), (38, -9))  # port is up


def test_residuals_are_the_readings_less_their_line(run):
    data = box_trial(instruments=1)
    data["experiment"]["steps"][4]["readings"][0] += 4.5  # 1 mm on a metre, at the mean moment of nine points
    (charts,) = (b for b in protocol(run(data), "en").blocks if "Residuals of those" in words([b]))
    assert charts.charts[0].series[1].y == pytest.approx([-1 / 9] * 4 + [8 / 9] + [-1 / 9] * 4, abs=1e-4)


def turned(value, key=""):
    """Return the same record with x running aft."""
    if isinstance(value, dict):
        return {name: turned(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [turned(item) for item in value]
    return -value if key in ("x", "to_x", "x_c", "x_g", "midships") else value


def live_sheet_agrees(result):
    book = openpyxl.load_workbook(io.BytesIO(audited(Document("", "en", ()), result)), data_only=True)
    values = [
        str(cell)
        for sheet in book
        for row in sheet.iter_rows(values_only=True)
        for cell in row
        if cell is not None
    ]
    assert not [value for value in values if re.search(r"\b(None(?! of)|nan)\b|#NUM", value)]
    return "The formulas give the protocol's results." in values


def test_with_x_running_aft_every_abscissa_is_in_the_files_axes(run):
    data = full()
    data["experiment"]["weights"][0]["after_survey"] = True
    aft = turned(data)
    aft["vessel"]["x_positive"] = "aft"
    result = run(aft, method="power-law")
    documents = protocol(run(data, method="power-law"), "en"), protocol(result, "en")
    compared = 0
    for one, other in zip(*([b for b in d.blocks if isinstance(b, Table)] for d in documents), strict=True):
        for row, mirrored in zip(one.rows, other.rows, strict=True):
            for heading, a, b in zip(one.header, row.cells, mirrored.cells, strict=False):
                if hasattr(a, "value") and "±" not in str(heading):
                    along = re.match(r"x\b|x_|M_x", str(heading)) or "centre x_g" in str(row.cells[0])
                    assert b.value == pytest.approx(-a.value if along else a.value, abs=1e-9), (heading, row)
                    compared += bool(along)
    assert compared > 40
    check_formulas(documents[1])
    assert live_sheet_agrees(result)


def thinned(rng):
    """Return the full trial less a random choice of what is optional."""
    data = full()
    experiment, chance = data["experiment"], rng.choice([0.1, 0.3, 0.6])

    def drop(table, *keys):
        for key in keys:
            if rng.random() < chance:
                table.pop(key, None)

    if rng.random() < 0.75:
        known = {"displacement": 895.0, "x_c": -1.4, "draught": 1.5, "trim": -0.42}
        known |= rng.choice(
            [{"z_m": 6.3}, {"z_c": 0.75, "r": 5.55}, {"z_m": 6.3, "r": 5.55}, {"r": 5.55}, {}]
        )
        drop(known, "x_c", "draught", "trim")
        data["hydrostatics"] = {"at_waterline": known}
        if rng.random() < 0.2:
            data["survey"] = {"freeboards": data["survey"]["freeboards"][2:3]}
        drop(data, "survey", "conditions")
        if "survey" not in data:
            drop(data["vessel"], "length", "breadth", "depth")
    drop(data.get("survey", {}), "freeboards_after", "moorings")
    drop(data["loads"], *LOADS)
    drop(data["approved"], "x_g", "z_g", "h")
    for load in rng.sample(
        everything := [*experiment["weights"], *(r for rows in data["loads"].values() for r in rows)], 2
    ):
        drop(load, "x", "y", "z", "to_x", "to_z")
    if rng.random() < chance / 2:
        for load in everything:
            load.pop(axis := rng.choice("xyz"), None), load.pop(f"to_{axis}", None)
    experiment["weights"][0]["after_survey"] = rng.random() < 0.3
    if rng.random() < chance:
        masses = {weight["name"]: weight["mass"] for weight in experiment["weights"]}
        for step in experiment["steps"][1:]:
            step["moment"] = sum(masses[name] * way for name, way in step.pop("moves").items())
        drop(experiment, "weights")
    del experiment["steps"][rng.choice([2, 3, 9, 9]) :]
    drop(data, "roll", "approved", "loads")
    if rng.random() < 0.15:
        del data["experiment"]
    if rng.random() < 0.3:
        data = turned(data)
        data["vessel"]["x_positive"] = "aft"
    return data


def test_any_choice_of_optional_data_gives_documents_that_add_up(run):
    built = 0
    for seed in range(40):
        data = thinned(random.Random(seed))
        method = "power-law" if "points" in data["hydrostatics"] else "auto"
        try:
            result = run(data, method=method, rules=("river", "imo", "maritime")[seed % 3])
        except InputError:
            continue
        built += 1
        lang = ("ru", "en")[seed % 2]
        document = protocol(result, lang)
        text = words([*document.blocks, *summary(result, Wording(lang))], lang)
        assert not re.search(r"\b(None(?! of)|nan|inf)\b", text), seed
        check_formulas(document, 0)
        assert live_sheet_agrees(result), seed
        if seed % 10 == 0:
            assert protocol_bytes(result, ".pdf", lang).startswith(b"%PDF")
            assert all(
                protocol_bytes(result, suffix, lang).startswith(b"PK") for suffix in (".docx", ".xlsx")
            )
    assert built >= 33


def test_a_record_lists_only_the_accuracies_that_bear_on_it(run):
    text = text_of(run(SHORT))
    assert "a mass 0.5" in text
    assert not re.search("a breadth|a draught or freeboard|density 0", text)


def test_figures_converted_from_feet_get_no_false_digits(run):
    data = tomllib.loads(IMPERIAL) | {"conditions": {"wind": "5 knots"}}
    data["vessel"]["breadth"] = 36
    data["experiment"]["weights"][0]["mass"] = "22400 lb"
    text = text_of(run(data))
    assert all(figure in text for figure in ("10.973", "2.57", "m as written"))
    assert not re.search(r"10\.9728|2\.572|m,\sLT", text)
