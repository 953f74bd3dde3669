"""The promise of the format: a file of format 1 opens whole in every later release."""

import hashlib
import re
import tomllib
from pathlib import Path

import pytest

from inclining.model.record import Record
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.readers.values.schema import fields_of

ROOT = Path(__file__).parents[2]
FROZEN = ROOT / "tests" / "formats" / "format-1.toml"


def leaves(value, place=()):
    if isinstance(value, dict | list | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*place, key))
    else:
        yield place, value


def test_the_frozen_file_is_unedited():
    assert hashlib.sha256(FROZEN.read_bytes()).hexdigest().startswith("d9035319bddbe6b0")


def test_every_value_of_the_frozen_file_arrives():
    written = tomllib.loads(FROZEN.read_text(encoding="utf-8"))
    written["loads"]["missing"] = [{"name": "Шлюпка", "mass": 0.85, "x": 17.5, "y": 2.1, "z": 4.2}]
    trial = read_trial(FROZEN)
    assert dict(leaves(trial.model_dump(exclude_unset=True))) == dict(leaves(written))
    assert list(trial.origin.checksums) == ["format-1.toml", "format-1-missing.csv", "format-1-box.stl"]
    assert trial.origin.triangles.min(axis=(0, 1)) == pytest.approx([0, -5, 0])
    assert trial.origin.notices == ()


def test_the_frozen_file_keeps_its_meaning():
    solution = process_trial(read_trial(FROZEN)).solution
    assert solution.inclined.displacement == pytest.approx(60 * 10 * 1.5)
    assert solution.h == pytest.approx(3.0, abs=0.005)
    assert solution.lightship.displacement == pytest.approx(900 - 3 * 6.75 - 3 - 8 - 4 + 0.85)


def keys_of(model):
    for name, shape in fields_of(model).items():
        yield from (name, *keys_of((shape.item if shape.items else shape).model))


def test_the_manual_names_every_key():
    manual = (ROOT / "docs" / "reference" / "trial-file.md").read_text(encoding="utf-8")
    assert set(keys_of(Record)) - set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", manual)))) == set()


@pytest.mark.parametrize("path", sorted((ROOT / "samples").glob("*.toml")), ids=lambda path: path.name)
def test_samples_load_without_a_word(path):
    assert read_trial(path).origin.notices == ()
