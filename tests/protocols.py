"""Simulated trials that reach every branch of the protocol, and ways to read a document."""

import math
import re
from functools import cache
from pathlib import Path

import numpy as np
from trials import box_trial, noisy_trial, process

from inclining.document.blocks import Approval, Charts, Heading, Paragraph, Signatures, Table
from inclining.document.printing import cell_text
from inclining.language.wording import Wording
from inclining.process import process_trial
from inclining.readers import read_trial

SAMPLES = Path(__file__).parents[1] / "samples"
MARKUP = "<b>Ока</b> & {x}"
LOADS = {
    "surplus": [{"name": "Staging", "mass": 3.46, "x": 14.9, "y": 1.05, "z": 2.65}],
    "missing": [
        {"name": "Boat", "mass": 2.6, "x": -22.4, "y": -2.1, "z": 3.31},
        {"name": "Anchor", "mass": 0.375, "x": 28.0, "y": 0.0, "z": 3.2},
    ],
    "tanks": [
        {"name": "Fuel", "mass": 8.66, "x": -11.2, "y": 0, "z": 0.55, "free_surface_moment": 24.2},
        {"name": "Oil", "mass": 2.0, "x": 5, "y": 1, "z": 0.4, "length": 3.0, "breadth": 2.4, "density": 0.9},
    ],
    "relocated": [
        {"name": "Winch", "mass": 1.2, "x": 20, "y": 3, "z": 3.5, "to_x": 26, "to_y": 0, "to_z": 4}
    ],
}


def loaded(seed=1, **options):
    """A sound, noisy trial of a trimmed, listed and sagging box with loads of every kind."""
    surface = {"trim": -0.42, "sag": 0.02, "tan_list": 0.004} | options
    return noisy_trial(np.random.default_rng(seed), **surface) | {"loads": LOADS}


def late(seed=2, **options):
    data = loaded(seed, **options)
    for weight in data["experiment"]["weights"][:3]:
        weight["after_survey"] = True
    return data


def survey(approved=None):
    data = loaded(3)
    del data["experiment"]
    return data | ({"approved": approved} if approved else {})


def awkward():
    """Long names, four instruments, swings, gaps, set-asides, rises, a misreading and failed checks."""
    data = late(4, instruments=3, xs=(-27.0, -14.0, 0.0, 14.0, 27.0))
    data["vessel"] |= {
        "name": MARKUP + " прогулочный теплоход с очень длинным названием" * 3,
        "owner": MARKUP,
    }
    data["conditions"] |= {
        "wind": 6.5,
        "note": "Simulated. " * 20,
        "leader": "Leader L.",
        "surveyor": "S. S.",
    }
    data["survey"]["draughts"] = [{"x": 29.0, "port": 1.27}, {"x": -29.0, "port": 1.68, "starboard": 1.70}]
    data["approved"] = {"displacement": 840.0, "x_g": -1.2, "z_g": 3.2, "source": MARKUP}
    experiment = data["experiment"]
    experiment["weights"][3]["kind"] = "water"
    experiment["instruments"][1] |= {"name": "Шланговый ватерпас в машинном отделении", "kind": "u-tube"}
    experiment["instruments"].append({"name": "Inclinometer", "kind": "inclinometer"})
    steps = experiment["steps"]
    for step in steps:
        fore, middle, aft = step["readings"]
        degrees = round(float(np.degrees(np.arctan((fore - 300) / 4500))), 2)
        step["readings"] = [[round(fore + swing, 1) for swing in (12, -10, 8)], middle, aft, degrees]
        step["moves"] = {name: round(travel, 2) for name, travel in step["moves"].items()}
    for weight in experiment["weights"]:
        weight["mass"] = round(weight["mass"], 3)
    data["conditions"]["water_density"] = 1.001
    steps[2]["readings"][1] = "-"
    steps[3]["readings"][2] += 50
    steps[3]["set_aside_readings"] = {"Aft": "bob touched the trough"}
    steps[5]["set_aside"] = "a passing wake"
    steps[6]["rises"], steps[8]["rises"] = {"D": 0.4}, {"D": -0.4}
    steps[7]["readings"][1] += 45
    return data


def impossible():
    data = box_trial()
    for step in data["experiment"]["steps"]:
        step["readings"] = [-value for value in step["readings"]]
    return data


def one_shift():
    data = box_trial(instruments=1, xs=(-27.0, 27.0))
    del data["experiment"]["steps"][2:], data["conditions"]["wind"]
    for station in data["survey"]["freeboards"]:
        del station["port"]
    return data


def many_shifts():
    data = loaded(5)
    data["experiment"]["steps"] += 2 * data["experiment"]["steps"][1:]
    return data


def _sample(name, **options):
    return process_trial(read_trial(SAMPLES / f"{name}.toml"), **options)


CASES = {
    "project-305": lambda: _sample("project-305"),
    "project-305 as published": lambda: _sample("project-305", method="power-law"),
    "launch": lambda: _sample("launch"),
    "lightweight-survey": lambda: _sample("lightweight-survey"),
    "plain": lambda: process(box_trial()),
    "loaded": lambda: process(loaded()),
    "by line": lambda: process(loaded(), rules="imo"),
    "reduced": lambda: process(loaded(reading=6.0), rules="maritime"),
    "levers": lambda: process(loaded(source="offsets", mass=2.0)),
    "levers adopted": lambda: process(box_trial(source="offsets", mass=11.0) | {"loads": LOADS}),
    "late": lambda: process(late()),
    "late on offsets": lambda: process(late(source="offsets"), rules="maritime"),
    "awkward": lambda: process(awkward()),
    "impossible": lambda: process(impossible()),
    "one shift": lambda: process(one_shift()),
    "many shifts": lambda: process(many_shifts()),
    "survey": lambda: process(survey()),
    "survey, changed": lambda: process(survey({"displacement": 800.0, "x_g": -1.3, "z_g": 2.9})),
}


@cache
def case(name):
    return CASES[name]()


def cells(table, lang="en"):
    """Return a table's rows as printed."""
    return [[str(cell_text(cell, row, Wording(lang))) for cell in row.cells] for row in table.rows]


def words(blocks, lang="en"):
    """Return all the text of the blocks, with plain spaces."""
    parts = []
    for block in blocks:
        match block:
            case Heading(text) | Paragraph(text):
                parts.append(text)
            case Table():
                parts += [block.title, *block.header, *(" | ".join(row) for row in cells(block, lang))]
            case Charts():
                parts.append(block.caption)
            case Approval(lines) | Signatures(lines):
                parts += [part for line in lines for part in line]
    return "\n".join(map(str, parts)).replace("\u00a0", " ")


def titled(document, title):
    """Return the one table whose title has these words."""
    (table,) = (block for block in document.blocks if isinstance(block, Table) and title in str(block.title))
    return table


# A reader's calculator: it takes the printed text alone, and shares no code with the formulas' builder.
KEYS = {
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "arctan": lambda tangent: math.degrees(math.atan(tangent)),
    "sqrt": math.sqrt,
    "__builtins__": {},
}
SPELLING = {"\u00a0": " ", ",": ".", "−": "-", "·": "*", "°": "", "tg": "tan", "√": "sqrt "}


def number(text):
    return float(text.replace("−", "-").replace(",", "."))


def keyed_in(paragraph):
    """Return what the formula's numbers come to, the result printed, and its decimals."""
    text = "".join(f"**({span.text})" if span.sup else span.text for span in paragraph.text.spans)
    for printed, typed in SPELLING.items():
        text = text.replace(printed, typed)
    *_, numbers, result = text.split(" = ")
    expression = re.sub(r"(sin|cos|tan|sqrt) +([\d.]+)", r"\1(\2)", numbers)
    value = result.split()[0]
    return eval(expression, KEYS), float(value), len(value.partition(".")[2])


def check_formulas(document, least=5):
    formulas = [b for b in document.blocks if isinstance(b, Paragraph) and b.style == "formula"]
    worked = [paragraph for paragraph in formulas if str(paragraph.text).count(" = ") >= 2]
    assert len(worked) >= least
    for paragraph in worked:
        found, printed, digits = keyed_in(paragraph)
        assert abs(found - printed) <= 0.501 * 10**-digits, str(paragraph.text)
