"""The predicted lightship of a box barge. Each expected figure is worked by hand beside it."""

import json

import openpyxl
import pytest
from libreoffice import convert, needs_libreoffice
from protocols import words
from pytest import approx
from trial_files import ABSENT, changed, faults, write_trial
from trials import box_trial, process
from typer.testing import CliRunner

from inclining.assess import assess_stability
from inclining.cli.app import app
from inclining.conversion import predict_conversion
from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.plan import plan_trial
from inclining.report.conversion.document import conversion_document, write_conversion
from inclining.report.json import result_json
from inclining.report.protocol.document import protocol
from inclining.report.stability.json import stability_json

APPROVED = {"displacement": 800.0, "x_g": 1.0, "y_g": 0.0, "z_g": 3.0}
CONVERSION = {
    "removed": [
        {"name": "Engines", "mass": 30.0, "x": -20.0, "y": 0.0, "z": 1.0, "group": "Machinery"},
        {"name": "Mast", "mass": 2.0, "x": 10.0, "y": 0.0, "z": 10.0},
        {"name": "Shafts", "mass": 8.0, "x": -25.0, "y": 0.0, "z": 0.5, "group": "Machinery"},
    ],
    "added": [{"name": "=Cabins", "mass": 100.0, "x": -14.0, "y": 0.43, "z": 5.0, "group": "Outfit"}],
}
# D = 800 − 40 + 100; Mx = 800 + 780 − 1400; My = 43; Mz = 2400 − 54 + 500
PREDICTED = {"displacement": 860.0, "x_g": 180 / 860, "y_g": 0.05, "z_g": 2846 / 860}


def converted(**changes):
    data = box_trial(source="offsets") | json.loads(
        json.dumps({"approved": APPROVED, "conversion": CONVERSION})
    )
    return changed(data, changes)


def on_paper(**changes):
    return converted(**{"survey": ABSENT, "experiment": ABSENT} | changes)


def predicted(data, rules="maritime"):
    return predict_conversion(Trial.model_validate(data), rules=rules)


def test_the_prediction_with_and_without_margins():
    assert vars(predicted(on_paper()).prediction.lightship) == approx(PREDICTED)
    light = predicted(
        on_paper(**{"conversion.margin": 10.0, "conversion.margin_height": 0.1})
    ).prediction.lightship
    assert (light.displacement, light.x_g, light.z_g) == approx((870, 40 / 870, 2896 / 870 + 0.1))


@pytest.mark.parametrize(
    ("item", "needed"),
    [
        ((8.0, 1.0, 3.0), "calculation"),  # just 1 % of her mass
        ((8.1, 1.0, 3.0), "lightweight_check"),
        ((16.1, 1.0, 3.0), "inclining"),
        ((7.9, -30.0, 3.0), "lightweight_check"),  # x_g moves 0.303 m, and 0.5 % of L is 0.3
        ((2.0, 1.0, 10.0), "lightweight_check"),  # z_g rises 0.0175 m, and 0.5 % of it is 0.015
        ((4.0, 1.0, 10.0), "inclining"),
    ],
)
def test_what_the_change_calls_for(item, needed):
    added = [{"name": "Item", "y": 0.0, **dict(zip(("mass", "x", "z"), item, strict=True))}]
    data = on_paper(conversion={"added": added})
    assert predicted(data).requirement == needed
    assert predicted(data, "river").requirement == "unknown"


def test_a_light_craft_is_allowed_two_tonnes_and_an_unknown_centre_leaves_it_open():
    added = [{"name": "Item", "mass": 1.9, "x": 1.0, "y": 0.0, "z": 3.0}]
    data = on_paper(conversion={"added": added}, **{"approved.displacement": 40.0})
    assert predicted(data).requirement == "lightweight_check"
    assert predicted(changed(data, {"approved.z_g": ABSENT})).requirement == "unknown"


def test_the_command_needs_no_hull_and_keeps_the_files_axes(tmp_path):
    data = on_paper(hydrostatics=ABSENT, **{"vessel.x_positive": "aft"})
    arguments = ["conversion", str(write_trial(tmp_path, data)), "--json", "--rules", "maritime"]
    run = CliRunner().invoke(app, [*arguments, "-o", str(tmp_path / "list.docx")])
    record = json.loads(run.stdout)
    assert (record["predicted"], record["requirement"]) == (approx(PREDICTED), "inclining")
    assert (tmp_path / "list.docx").stat().st_size


def test_the_table_sums_the_groups_and_never_calls_the_result_approved():
    text = words(conversion_document(predicted(on_paper()), "ru").blocks, "ru")
    assert "По разделу «Machinery»" in text
    assert "−38,00" in text
    assert "одобрен" not in text.lower()


@needs_libreoffice
def test_the_workbook_follows_a_changed_mass_and_margin(tmp_path):
    write_conversion(predicted(on_paper()), tmp_path / "list.xlsx", lang="en")
    book = openpyxl.load_workbook(tmp_path / "list.xlsx")
    rows = {row[0].value: row for row in book["Live calculation"].iter_rows()}
    rows["=Cabins"][1].value, rows["Margin on the added mass, %"][1].value = 40, 25
    rows["Margin on z_g, m"][1].value = 0.1
    book.save(tmp_path / "changed.xlsx")
    (tmp_path / "out").mkdir()
    (saved,) = convert([tmp_path / "changed.xlsx"], "xlsx", tmp_path / "out")
    found = {
        row[0]: row[1:] for row in openpyxl.load_workbook(saved, data_only=True)["Live calculation"].values
    }
    assert found["Predicted lightship"][:4] == approx((810, 880 / 810, 21.5 / 810, 2596 / 810 + 0.1))
    assert found["Displacement D, t"][:4] == (approx(10), 8, 16, "lightweight check")


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"approved": ABSENT}, "no_approved"),
        ({"conversion.removed.0.mass": 795.0}, "too_much_removed"),
        ({"conversion.removed.0.mass": 500.0, "conversion.removed.0.z": 6.0}, "too_high_removed"),
        ({"conversion": {"margin": 5.0}}, "none"),
    ],
)
def test_a_list_that_cannot_be_hers_is_refused(tmp_path, changes, fault):
    assert [name for name, _ in faults(write_trial(tmp_path, on_paper(**changes)), purpose="predict")] == [
        fault
    ]


def test_the_plan_floats_the_prediction():
    plan = plan_trial(Trial.model_validate(on_paper()))
    ballast = sum(group.mass for group in plan.scheme.groups)
    assert plan.ship.displacement == approx(860 + ballast, rel=1e-3)
    assert plan.ship.z_g == approx((2846 + 3 * ballast) / (860 + ballast), abs=0.002)
    # A box trims by L·x_g / (R − BG), with R = L² / 12 T.
    assert plan.ship.surface.trim == approx(
        60 * (180 / 860) / (300 / plan.ship.surface.draught - 2.6), rel=0.01
    )


def test_stability_stands_on_the_prediction_and_says_so():
    found = assess_stability(Trial.model_validate(on_paper(loading=[{"name": "Light"}])))
    record = stability_json(found, "en")
    assert {key: record["lightship"][key] for key in PREDICTED} == approx(PREDICTED)
    assert "stability.not_measured" in [warning["id"] for warning in record["warnings"]]


def test_the_trial_shows_what_is_unaccounted_for():
    """She is found at 900 − 32 t, on a level keel, with Mz = 900 (0.75 + 100/18 − 3) − 32 × 3.4."""
    result = process(converted())
    record, about_z = result_json(result)["conversion"], 900 * (0.75 + 100 / 18 - 3) - 32 * 3.4
    assert record["predicted"] == approx(PREDICTED)
    assert record["difference"]["displacement"] == approx(8)
    assert record["difference"]["z_g"] == approx(about_z / 868 - 2846 / 860, abs=0.002)
    assert record["unaccounted"] == approx(
        {"mass": 8, "x": -22.5, "y": -5.375, "z": (about_z - 2846) / 8}, abs=0.2
    )
    assert "heavier than predicted: 8" in words(protocol(result, "en").blocks)


@pytest.mark.parametrize(("z", "reincline"), [(3.0, False), (12.0, True)])
def test_a_weighing_cannot_waive_the_inclining_that_a_higher_z_g_calls_for(z, reincline):
    added = [{"name": "Tank on the mast", "mass": 4.0, "x": 0.0, "y": 0.0, "z": z}]
    light = {"displacement": 896.0, "x_g": 0.0, "y_g": 0.0, "z_g": 3.0}
    result = process(
        converted(experiment=ABSENT, approved=light, conversion={"added": added}), rules="maritime"
    )
    assert result.change.reincline is reincline
    assert (result.accepted, [c.id for c in result.checks if c.passed is False]) == (
        not reincline,
        ["conversion_z_g"] * reincline,
    )
    assert (
        str(Wording("en")("protocol.forward.nothing")) in words(protocol(result, "en").blocks)
    ) is reincline
