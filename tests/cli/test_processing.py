"""The choices that a trial file makes for itself, and the options that win over them."""

import json
import shutil
import subprocess
import sys

import pytest
from pytest import approx

from inclining import InputError, process_trial, read_trial
from inclining.language.templates import TEMPLATES
from inclining.report.blank.file import new_trial

# A box 40 × 8 m at 1.5 m in fresh water displaces 480 t. The figure for her waterline says 400 t.
ROWS = ", ".join(
    f"{{ draught = {t}, displacement = {320 * t}, x_c = 0, z_c = {t / 2}, r = {64 / (12 * t)} }}"
    for t in (1.0, 1.125, 1.25, 1.375, 1.5, 1.625, 1.75, 1.875)
)
BOX = f"""
[vessel]
name = "Box"
length = 40
breadth = 8
[conditions]
water_density = 1.0
[hydrostatics]
water_density = 1.0
points = [{ROWS}]
at_waterline = {{ displacement = 400, z_m = 4 }}
[survey]
draughts = [{{ x = -18, port = 1.5, starboard = 1.5 }}, {{ x = 18, port = 1.5, starboard = 1.5 }}]
"""


def written(folder, more, text=BOX):
    (path := folder / "box.toml").write_text(text + more, encoding="utf-8")
    return path


def command(*words):
    done = subprocess.run([sys.executable, "-m", "inclining", *words, "--json"], capture_output=True)
    return json.loads(done.stdout)


@pytest.mark.parametrize(("source", "displacement"), [("points", 480), ("at_waterline", 400)])
def test_only_the_source_chosen_counts_in_either_kind_of_file(tmp_path, source, displacement):
    path = written(tmp_path, f'[processing]\nsource = "{source}"\nrules = "imo"\n')
    new_trial(book := tmp_path / "box.xlsx", source=read_trial(path, "convert"))
    for result in (process_trial(read_trial(one)) for one in (path, book)):
        assert result.inclined.displacement == approx(displacement)
        assert result.rules.name == "imo"
        assert "only_source" in [notice.id for notice in result.notices]


def test_a_source_that_is_chosen_and_absent_is_refused(tmp_path):
    with pytest.raises(InputError, match="come from the offsets, and nothing is given"):
        read_trial(written(tmp_path, '[processing]\nsource = "offsets"\n'))


def test_an_own_rule_set_is_found_beside_the_trial(tmp_path):
    shutil.copy(TEMPLATES / "rules" / "maritime.toml", tmp_path / "ours.toml")
    trial = read_trial(written(tmp_path, '[processing]\nrules = "ours.toml"\n'))
    for result in (process_trial(trial), process_trial(trial, rules=tmp_path / "ours.toml")):
        assert result.rules.name == "maritime"
        assert "other_rules" not in [notice.id for notice in result.notices]


def test_an_option_wins_and_the_output_says_so(tmp_path):
    path = written(tmp_path, '[processing]\nrules = "imo"\nmethod = "power-law"\n')
    own = command("process", path)
    assert (own["rules"], own["method"]) == ("imo", "power-law")
    assert command("recover", path)["method"] == "power-law"
    other = command("process", path, "--rules", "river", "--method", "table", "--lang", "en")
    assert (other["rules"], other["method"]) == ("river", "table")
    assert all(f"«{name}», but" in json.dumps(other, ensure_ascii=False) for name in ("imo", "power-law"))


@pytest.mark.parametrize(
    "fault",
    ['[[loading]]\nname = "A"\nloads = [{ name = "B", mass = "heavy" }]', "[service]\ntop_speed = -1"],
)
def test_a_fault_in_the_loaded_ship_holds_up_only_the_stability(tmp_path, fault):
    path = written(tmp_path, f'[[loading]]\nname = "Sound"\n{fault}\n')
    result = process_trial(trial := read_trial(path))
    assert result.inclined.displacement == approx(400)
    assert "loading_unread" in [notice.id for notice in result.warnings]
    assert trial.loading == ()
    with pytest.raises(InputError):
        read_trial(path, "assess")
