"""The protocol's section on the rule set."""

import pytest
from trials import box_trial, process

from inclining.document.blocks import Figure, Paragraph, Table
from inclining.language.templates import TEMPLATES
from inclining.language.wording import Wording
from inclining.model.result import Check
from inclining.report.checks import blocks, check_figures


def printed(cell):
    return f"{cell.value:.{cell.digits}f}" if isinstance(cell, Figure) else str(cell).replace("\xa0", " ")


def section(data, rules, lang="en"):
    """Return the rows of every table by their first cell, and all the paragraphs as one text."""
    made = blocks(process(data, rules=rules), Wording(lang))
    tables = [each for each in made if isinstance(each, Table)]
    rows = [[printed(cell) for cell in row.cells] for table in tables for row in table.rows]
    text = "\n".join(str(each.text) for each in made if isinstance(each, Paragraph))
    return {first: rest for first, *rest in rows}, text


@pytest.mark.parametrize(
    ("value", "limit", "bound", "unit", "expected"),
    [
        (1.9996, 2.0, "min", "deg", ("1.9996°", "≥ 2.0000°")),
        (4.004, 4.0, "max", "deg", ("4.004°", "≤ 4.000°")),
        (149.7, 150.0, "min", "mm", ("149.7 mm", "≥ 150.0 mm")),
        (3.5, 3.25, "max", "m/s", ("3.50 m/s", "≤ 3.25 m/s")),
    ],
)
def test_a_failing_value_never_prints_as_its_limit(value, limit, bound, unit, expected):
    figures = check_figures(Check("wind", False, value, limit, bound, unit, {}, "read"), Wording("en"))
    assert tuple(map(printed, figures)) == expected


def test_each_check_shows_value_limit_outcome_source_and_mark():
    rows, text = section(box_trial(instruments=1), "river")
    assert rows["Wind speed, m/s"] == ["1.0", "≤", "3.0", "passed", "[1] unconfirmed"]
    assert rows["Number of instruments"] == ["1", "≥", "2", "FAILED", "[1] unconfirmed"]
    assert "[1] Attributed to the River Register" in text
    assert "verify each against the edition in force" in text


def test_a_check_without_data_says_what_it_lacks():
    rows, text = section(box_trial(), "maritime")
    assert rows["Error of h in the worst loading condition, m"][3] == "not checked"
    assert "the worst loading condition is not given" in text


def test_only_unread_limits_are_to_be_verified():
    request = section(box_trial(), "imo")[1].splitlines()[-1]
    assert "Greatest heel" in request
    assert "Number of shifts" not in request


@pytest.mark.parametrize("rules", ["river", "maritime", "imo"])
@pytest.mark.parametrize("steps", [0, 2, 9])
def test_the_russian_section_has_a_row_for_every_check(rules, steps):
    data = box_trial() | {"worst_condition": {"displacement": 1000.0, "h": 1.0, "max_lever": 0.5}}
    data["experiment"]["steps"] = data["experiment"]["steps"][:steps]
    rows, _ = section(data, rules, "ru")
    outcomes = [cells[3] for cells in rows.values() if len(cells) == 5]
    words = {True: "выполнено", False: "НЕ ВЫПОЛНЕНО", None: "не проверено"}
    assert outcomes == [words[check.passed] for check in process(data, rules=rules).checks]


def test_an_own_file_is_named_with_its_checksum():
    rows, _ = section(box_trial(), TEMPLATES / "rules" / "imo.toml")
    assert rows["Own file of limits"][0].startswith("imo.toml;")
    assert len(rows["Its SHA-256"][0]) == 64
