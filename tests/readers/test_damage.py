"""A damaged file gives a result or an `InputError` that has words, and never another exception."""

import json
import math
import random
import tomllib
from pathlib import Path

import pytest
from trial_files import ABSENT, toml_text
from trials import box_trial

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.report.json import result_json

SAMPLES = Path(__file__).parents[2] / "samples"
SEEDS = range(4)
TRIES = 25
ODD = [
    ABSENT,
    0,
    -1,
    1e-9,
    1e9,
    10**30,
    math.nan,
    -math.inf,
    "",
    "-",
    "1,234",
    "текст",
    True,
    [],
    {},
    [[]],
    [{}],
]
SCRAPS = [*(bytes([c]) for c in b"\0\xff\n\"'[]{},;.=#-e09\t "), b"nan", b"1e99", "−\u00a0Я".encode()]
TABLES = {
    "points": "Осадка, мм;D, т;Xc;Zc;r\n1000;600;0;0,5;8,333\n1400;840;0;0,7;5,952\n1800;1080;0;0,9;4,63\n",
    "offsets": "x,0,1,2,3\n-30,5,5,5,5\n-10,5,5,5,5\n10,5,5,5,5\n30,5,5,5,5\n",
}


def sound_trials():
    texts = [
        (SAMPLES / name).read_text(encoding="utf-8") for name in ("launch.toml", "lightweight-survey.toml")
    ]
    return [*map(tomllib.loads, texts), box_trial(), box_trial(source="offsets")]


def slots(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from slots(value)


def damage_value(data, rng):
    node, key = rng.choice(list(slots(data)))
    value = node[key]
    if isinstance(value, float) and rng.random() < 0.7:
        node[key] = value * rng.choice([-1, 0, 1e-6, 0.001, 0.1, 0.5, 1.5, 10, 1000])
    elif isinstance(node, list) and rng.random() < 0.5:
        node[key] = rng.choice(node)
    elif (odd := rng.choice(ODD)) is ABSENT:
        del node[key]
    else:
        node[key] = json.loads(json.dumps(odd))


def damage_bytes(data, rng):
    start = rng.randrange(len(data) + 1)
    end = start + rng.choice([0, 1, 1, 1, 5, 40, len(data)])
    return data[:start] + rng.choice([b"", data[start:end] * 2, *rng.sample(SCRAPS, 4)]) + data[end:]


def outcome(path, rng):
    try:
        method = rng.choice(["auto", "power-law", "power-law"])
        result = process_trial(read_trial(path), method=method if b"points" in path.read_bytes() else "auto")
    except InputError as error:
        for lang in LANGUAGES:
            error.describe(lang)
        return "refused"
    assert all(json.dumps(result_json(result, lang), allow_nan=False) for lang in LANGUAGES)
    return "processed"


def damaged_values(folder, rng):
    data = rng.choice(sound_trials())
    for _ in range(rng.choice([1, 1, 2, 4])):
        damage_value(data, rng)
    (folder / "t.toml").write_text(toml_text(data), encoding="utf-8")


def damaged_toml(folder, rng):
    (folder / "t.toml").write_bytes(damage_bytes(toml_text(rng.choice(sound_trials())).encode(), rng))


def damaged_csv(folder, rng):
    key = rng.choice(list(TABLES))
    content = TABLES[key].encode(rng.choice(["utf-8", "cp1251", "utf-16"]))
    (folder / "t.csv").write_bytes(damage_bytes(content, rng))
    data = box_trial() | {"hydrostatics": {"water_density": 1.0, key: "t.csv"}}
    (folder / "t.toml").write_text(toml_text(data), encoding="utf-8")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("damage", [damaged_values, damaged_toml, damaged_csv])
def test_damage_gives_a_result_or_a_message(tmp_path, damage, seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(TRIES):
        damage(tmp_path, rng)
        outcomes.add(outcome(tmp_path / "t.toml", rng))
    assert "refused" in outcomes
