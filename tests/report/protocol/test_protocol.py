"""What the protocol and the terminal summary say, and above all that no bad news is left out."""

import hashlib
import io
import re
import shutil
from dataclasses import replace
from itertools import takewhile

import pypdfium2
import pytest
from protocols import CASES, MARKUP, SAMPLES, case, cells, titled, words
from rich.console import Console
from trials import box_trial, process

from inclining.document.blocks import Charts, Figure, Heading, Paragraph, Signatures, Table
from inclining.document.pdf.render import render_pdf
from inclining.document.printing import spans
from inclining.document.terminal import show
from inclining.language.templates import TEMPLATES
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import Level, blunder, note
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.report.protocol.document import protocol
from inclining.report.protocol.summary import summary
from inclining.version import __version__

EN = Wording("en")
RIVER = "“River Register”"


def first_page(result):
    blocks = protocol(result, "en").blocks
    return list(takewhile(lambda block: not (isinstance(block, Heading) and block.level == 1), blocks))


def verdict(result):
    """Return the style and the words of the verdict, which ends the summary and is on the first page."""
    last = summary(result, EN)[-1]
    assert last in first_page(result)
    return last.style, words([last])


def headings(name):
    blocks = protocol(case(name), "en").blocks
    return [str(block.text) for block in blocks if isinstance(block, Heading) and block.level == 1]


def test_sections_and_acts_follow_the_russian_practice():
    assert headings("loaded") == [
        "1. Vessel",
        "2. Conditions and organisation",
        "3. Draughts and freeboards",
        "4. Hydrostatics",
        "5. Inclining weights and scheme of shifts",
        "6. Readings and heel",
        "7. Metacentric height and its quality",
        "8. Centre of gravity as inclined",
        "9. Lightship",
        "10. Uncertainty",
        "11. Compliance with the rules",
        "12. Remarks and assumptions",
        "13. Conclusion",
        "Act 1. Freeboards and draughts",
        "Act 2. Missing loads",
        "Act 3. Tanks",
        "Act 4. Surplus loads, and loads to be relocated",
        "Act 5. Inclining weights, in their first position",
        "Act 6. Readings",
        "Annex B. Working of the hydrostatics",
        "Annex C. Drawings and auxiliary calculations",
    ]


def test_a_mass_estimate_gets_its_own_section():
    data = box_trial()
    data["vessel"]["kind"] = "tanker"
    assert "Comparison with an independent mass estimate" in words(protocol(process(data), "en").blocks)


def test_a_lightweight_survey_has_no_experiment_and_no_z_g():
    assert not [
        heading for heading in headings("survey") if re.search("Readings|weights|Metacentric", heading)
    ]
    page = words(first_page(case("lightweight-survey")))
    assert "Lightweight survey protocol" in page
    assert "Vertical centre" not in page
    assert "was not measured, and the approved 0.840" in page


def test_the_first_page_has_the_box_s_closed_form_results():
    # 900 t afloat, z_g = 0.75 + 100/18 − 3; less 32 t of weights at 3.4 m.
    (table,) = (block for block in first_page(case("plain")) if isinstance(block, Table))
    rows = {row[0]: (row[1], row[3]) for row in cells(table)}
    assert rows["Displacement D, t"] == ("868.00", "900.00")
    assert rows["Vertical centre z_g, m"] == ("3.302", "3.306")
    # Light, she floats at 868/600 m: h = T/2 + 100/(12·T) − z_g.
    assert rows["Metacentric height h, m"] == ("3.182", "3.000")


def test_the_first_page_names_the_program_the_input_and_the_simulation():
    page = words(first_page(case("launch")))
    assert f"inclining {__version__}" in page
    assert hashlib.sha256((SAMPLES / "launch.toml").read_bytes()).hexdigest() in page
    assert "смоделированы" in page


def confirmed(result):
    return replace(result, checks=tuple(replace(check, mark="read") for check in result.checks))


def test_a_sound_trial_is_green_only_if_its_limits_are_confirmed():
    assert verdict(confirmed(case("plain"))) == ("passed", f"The limits of the rule set {RIVER} are met.")
    style, text = verdict(case("plain"))
    assert style == "qualified"
    assert "are met. Limits unconfirmed by the rules' own text: 10 of 10." in text
    assert words(protocol(case("plain"), "en").blocks).count(text) == 2  # the first page and the conclusion


def test_a_failed_check_is_named_on_the_first_page():
    data = box_trial()
    data["conditions"]["wind"] = 6.5
    result = process(data)
    assert verdict(confirmed(result)) == (
        "failed",
        f"NOT ACCEPTED. Limits of the rule set {RIVER} that failed: 1 of 10.",
    )
    assert "6.5 m/s | ≤ 3.0 m/s | FAILED" in words(first_page(result))


def test_a_check_without_data_is_not_green():
    data = box_trial()
    del data["conditions"]["wind"]
    result = process(data)
    style, text = verdict(confirmed(result))
    assert style == "qualified"
    assert "Not checked for lack of data: 1 of 10" in text
    assert "Not checked: “Wind speed”" in words(first_page(result))


def test_no_checks_are_not_a_pass():
    assert verdict(replace(case("plain"), checks=())) == (
        "qualified",
        f"No limit of the rule set {RIVER} was checked.",
    )


def test_a_surveyor_s_own_limits_are_declared_on_the_first_page(tmp_path):
    own = shutil.copy(TEMPLATES / "rules" / "river.toml", tmp_path / "mine.toml")
    assert "the user's own file mine.toml" in words(first_page(process(box_trial(), rules=own)))


def test_a_suspected_blunder_turns_an_accepted_trial_red():
    data = box_trial()
    data["experiment"]["steps"][3]["readings"][0] += 14
    result = process(data)
    style, text = verdict(result)
    assert result.accepted
    assert style == "failed"
    assert "CHECK THE DATA BEFORE SIGNING" in text
    assert "does not allow for the suspected blunders" in words(protocol(result, "en").blocks)
    assert "Suspected blunder — «Shifts and readings» no. 4" in words(first_page(result))


def test_an_impossible_result_gives_no_upper_bound():
    result = case("impossible")
    assert "PHYSICALLY IMPOSSIBLE" in verdict(result)[1]
    text = words(protocol(result, "en").blocks)
    assert "Upper bound" not in text
    assert "forward for approval" not in text


def test_one_lightship_is_put_forward_and_the_upper_bound_stands_elsewhere():
    result = case("project-305")
    front, upper = words(first_page(result)), f"{result.uncertainty.z_g_upper:.3f}"
    (line,) = (line for line in front.splitlines() if line.startswith("Put forward for approval"))
    assert f"{result.lightship.displacement:.2f}" in line
    assert f"{result.lightship.z_g:.3f}" in line
    assert upper not in front
    assert upper in words(protocol(result, "en").blocks)


def test_nothing_is_put_forward_over_a_suspected_blunder():
    result = replace(case("plain"), notices=(blunder("blunder.g_near_keel", z_g=0.1, depth=3),))
    assert "No lightship is put forward" in words(first_page(result))


@pytest.mark.parametrize(("sample", "body", "whole"), [("project-305", 8, 15), ("lightweight-survey", 4, 8)])
def test_the_signed_body_is_short(sample, body, whole):
    result = process_trial(read_trial(SAMPLES / f"{sample}.toml"))
    pages = [
        page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(render_pdf(protocol(result)))
    ]
    assert next(n for n, text in enumerate(pages) if text.startswith("Приложение А")) <= body
    assert len(pages) <= whole


def test_the_optional_annex_holds_what_the_rest_leaves_out():
    short, full = (words(protocol(case("project-305"), "en", full).blocks) for full in (False, True))
    for part in ("Table of offsets", "What would help most", "Annex D. For reference"):
        assert part in full
        assert part not in short


def test_the_first_page_counts_the_blunders_that_it_has_no_room_for():
    many = tuple(blunder("blunder.g_near_keel", z_g=n / 100, depth=3) for n in range(8))
    assert "has 3 more" in words(first_page(replace(case("plain"), notices=many)))


@pytest.mark.parametrize(
    ("displacement", "style", "sentence"),
    [
        (None, "qualified", "not established"),
        (895.0, "passed", "need not be"),
        (883.0, "qualified", "its 95 % interval is not"),  # 1.93 % off, against a limit of 2 %
        (800.0, "failed", "must be inclined again"),
    ],
)
def test_a_survey_says_whether_to_incline_again(displacement, style, sentence):
    data = box_trial(source="offsets") | {"experiment": {}}  # of 900 t
    data |= {"approved": {"displacement": displacement, "x_g": 0.0}} if displacement else {}
    found = verdict(confirmed(process(data)))
    assert found[0] == style
    assert sentence in found[1]


def test_a_survey_with_a_blunder_does_not_waive_the_inclining():
    result = replace(
        case("lightweight-survey"), notices=(blunder("blunder.draught_above_depth", draught=2, depth=1),)
    )
    assert "cannot be waived" in verdict(result)[1]


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("name", CASES)
def test_every_notice_is_printed(name, lang):
    wording = Wording(lang)
    result = replace(case(name), notices=(*case(name).notices, note("trial.shift_without_heel")))
    paper, screen = words(protocol(result, lang).blocks, lang), words(summary(result, wording), lang)
    for notice in (*result.notices, result.choice):
        message = words([Paragraph(wording.say(notice))])
        assert message in paper
        assert message in screen or (notice.level is Level.NOTE and notice is not result.choice)


def test_what_is_set_aside_stays_visible_with_its_reason():
    document = protocol(case("awkward"), "en")
    readings = titled(document, "Readings and tangents")
    struck = [
        (step, column)
        for step, row in enumerate(readings.rows, 1)
        for column, cell in enumerate(row.cells)
        if isinstance(cell, Figure) and cell.struck
    ]
    assert struck == [(4, 6), (4, 7)]
    assert cells(readings)[2][4:6] == ["—", "—"]
    assert [row.cells[0] for row in titled(document, "shift by shift").rows if row.style == "struck"] == [
        "5–6"
    ]
    text = words(document.blocks)
    assert "Step 4, instrument “Aft”: the reading is set aside. Reason: bob touched the trough" in text
    assert "Shift 5–6 does not count — set aside by the surveyor: a passing wake" in text
    swing = case("awkward").trial.experiment.steps[0].readings[0]
    assert "; ".join(f"{value:.1f}" for value in swing) in text


def test_each_instrument_has_its_plot_through_its_readings():
    (plots,) = (b for b in protocol(case("plain"), "en").blocks if "against the moment;" in words([b]))
    assert isinstance(plots, Charts)
    assert len(plots.charts) == 2
    for chart in plots.charts:
        for series in chart.series:
            assert series.y == pytest.approx([moment / (900 * 3) for moment in series.x], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("loaded", "takes the mean over the shifts"),
        ("by line", "takes the measured h from the least-squares line"),
        ("reduced", "requires the error to be taken off"),
        ("levers", "the levers serve only as a check"),
        ("levers adopted", "has the correction applied"),
    ],
)
def test_the_adopted_h_has_its_reason(name, reason):
    assert reason in words(protocol(case(name), "en").blocks)


@pytest.mark.parametrize("name", ["project-305", "project-305 as published", "lightweight-survey"])
def test_the_source_of_the_hydrostatics_is_named_once(name):
    assert words(protocol(case(name), "en").blocks).count(case(name).trial.hydrostatics.source) == 1


def test_nobody_is_named_whom_the_file_does_not_name():
    def names(name):
        blocks = protocol(case(name), "ru").blocks
        return {person for b in blocks if isinstance(b, Signatures) for _, person in b.signers}

    assert names("project-305") == {""}
    assert names("awkward") == {"", "Leader L.", "S. S."}


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_an_awkward_trial_keeps_its_verdict_on_the_first_sheet(lang):
    result = case("awkward")
    sheet = pypdfium2.PdfDocument(render_pdf(protocol(result, lang)))[0].get_textpage().get_text_range()
    sheet = " ".join(sheet.split())
    assert MARKUP in sheet
    assert words(summary(result, Wording(lang))[-1:]) in sheet
    assert f"inclining {__version__}" in sheet


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("name", ["project-305", "lightweight-survey"])
def test_the_summary_is_short_at_80_columns(name, lang):
    console = Console(file=io.StringIO(), width=80, force_terminal=True, color_system=None)
    show(summary(case(name), Wording(lang)), Wording(lang), console)
    lines = console.file.getvalue().splitlines()
    assert max(map(len, lines)) <= 80
    assert len(lines) <= 50


def test_the_summary_says_what_is_set_aside_and_why():
    text = words(summary(case("awkward"), EN))
    assert all(said in text for said in ("Set aside", "a passing wake", "bob touched the trough"))
    assert "Set aside" not in words(summary(case("plain"), EN))


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("name", ["launch", "project-305", "awkward", "impossible", "late on offsets"])
def test_no_remark_shows_a_toml_key_or_starts_in_lower_case(name, lang):
    blocks = protocol(case(name), lang).blocks
    assert not re.findall(r"\b(?:hydrostatics|accuracy|experiment|survey|loads)\.[a-z]+", words(blocks))
    items = [str(block.text) for block in blocks if isinstance(block, Paragraph) and block.style == "item"]
    assert not [item for item in items if item[0].islower()]


def test_every_table_of_the_hydrostatics_has_a_caption():
    blocks = iter(protocol(case("project-305"), "en").blocks)
    next(block for block in blocks if isinstance(block, Heading) and str(block.text).startswith("4. "))
    section = takewhile(lambda block: not (isinstance(block, Heading) and block.level == 1), blocks)
    assert {bool(block.title) for block in section if isinstance(block, Table)} == {True}


def test_a_number_is_tied_to_its_unit_and_the_users_text_is_as_typed():
    text = Wording("ru")("blunder.heavy_load", name="бак 2 т", mass=80.0, share=0.1, tonnes=0.08)
    assert "«бак 2 т», 80\u00a0т," in "".join(span.text for span in spans(text))
    assert [span.text for span in spans(Text.of("4") + " точки")] == ["4 точки"]


def test_an_exact_waterline_plots_no_residuals():
    document = protocol(process(box_trial(trim=-0.5)), "en")
    charts = [chart for block in document.blocks if isinstance(block, Charts) for chart in block.charts]
    (chart,) = (chart for chart in charts if str(chart.title) == "Residuals")
    assert {y for series in chart.series for y in series.y} == {0}
