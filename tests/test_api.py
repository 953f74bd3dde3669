"""The public names, whose use must keep working in every later release."""

import json
from pathlib import Path

import pytest
from trials import box_trial

import inclining

LAUNCH = Path(__file__).parents[1] / "samples" / "launch.toml"


def test_every_public_name_is_documented():
    assert all(callable(getattr(inclining, name)) for name in inclining.__all__ if name != "__version__")
    assert all(getattr(inclining, name).__doc__ for name in inclining.__all__)
    assert not hasattr(inclining, "proces_trial")


def test_from_a_file_to_a_protocol(tmp_path):
    trial = inclining.read_trial(LAUNCH)
    result = inclining.process_trial(trial, method="power-law", rules="imo")
    inclining.write_protocol(result, tmp_path / "protocol.pdf", lang="en")
    record = json.loads(json.dumps(inclining.result_json(result)))
    assert (result.method, record["rules"]) == ("power-law", "imo")
    assert record["lightship"]["z_g"] == result.lightship.z_g
    assert record["uncertainty"]["lightship"] == result.uncertainty.lightship
    assert (tmp_path / "protocol.pdf").read_bytes().startswith(b"%PDF")


def test_a_recovered_table_as_a_data_frame():
    trial = inclining.Trial.model_validate(box_trial(source="offsets"))
    table = inclining.recover_hydrostatics(trial, draughts=[1.0, 2.0], trims=[0.0, -0.3]).to_frame()
    assert table.loc[-0.3, "displacement"].tolist() == pytest.approx([600, 1200])
    assert (table["r_error"] > 0).all()


def test_bad_input_is_one_exception_in_either_language(tmp_path):
    with pytest.raises(inclining.InputError, match=r"absent\.toml") as caught:
        inclining.read_trial(tmp_path / "absent.toml")
    assert "файл" in caught.value.describe("ru")


def test_from_a_file_to_a_stability_report(tmp_path):
    found = inclining.assess_stability(inclining.read_trial(LAUNCH.with_name("passenger.toml"), "assess"))
    inclining.write_stability(found, tmp_path / "stability.pdf", lang="en")
    record = json.loads(json.dumps(inclining.stability_json(found)))
    assert isinstance(found, inclining.Stability)
    assert record["lightship"]["z_g"] == pytest.approx(2.15, abs=0.05)  # as the sample was simulated
    assert [(each["name"], each["h"], each["verdict"]) for each in record["conditions"]] == [
        (each.name, each.h, each.verdict) for each in found.conditions
    ]
    assert any("overhangs the side" in each["message"] for each in record["assumptions"])
    assert (tmp_path / "stability.pdf").read_bytes().startswith(b"%PDF")
