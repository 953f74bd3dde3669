"""Rule sets by name, and a surveyor's own file."""

import hashlib

import pytest
from trials import box_trial, process

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES
from inclining.readers.rules import SHIPPED, read_rules

RIVER = (TEMPLATES / "rules" / "river.toml").read_text(encoding="utf-8")


@pytest.fixture
def edited(tmp_path):
    def write(*edits, encoding="utf-8", text=RIVER):
        for old, new in edits:
            assert old in text
            text = text.replace(old, new, 1)
        path = tmp_path / "мои нормы.toml"
        path.write_text(text, encoding=encoding, errors="replace")
        return path

    return write


def refusal(name_or_path):
    with pytest.raises(InputError) as caught:
        read_rules(name_or_path)
    assert caught.value.describe("ru") != caught.value.describe("en")
    return caught.value


def test_every_shipped_file_has_its_name():
    assert sorted(path.stem for path in (TEMPLATES / "rules").iterdir()) == sorted(SHIPPED)
    assert [(read_rules(name.upper()).name, read_rules(name).origin) for name in SHIPPED] == [
        (name, None) for name in SHIPPED
    ]


def test_no_river_limit_claims_to_be_confirmed():
    assert {limit.mark for _, limit in read_rules("river").limits if limit} == {"unconfirmed"}


def test_only_clauses_that_were_read_say_so():
    read = {
        (name, check)
        for name in SHIPPED
        for check, limit in read_rules(name).limits
        if limit and limit.mark == "read"
    }
    changes = {"shifts", "displacement_change", "x_g_change"}
    clauses = {
        "imo": {"waterline_stations", "missing_loads", "surplus_loads"},
        "maritime": {"h_min", "h_scatter", "shifts_set_aside", "h_error", "worst_condition_error"},
    }
    assert read == {(name, check) for name, checks in clauses.items() for check in checks | changes}


def test_a_maritime_limit_cites_chapter_1_5_only_if_it_stands_there():
    for _, limit in read_rules("maritime").limits:
        if limit:
            assert ("1.5" in limit.source.en) == ("1.5" in limit.source.ru) == (limit.mark == "read")


def test_an_edited_limit_decides_and_the_file_is_identified(edited):
    path = edited(("limit = 3.0", "limit = 0.5"))
    result = process(box_trial(), rules=path)
    assert [(check.id, check.limit) for check in result.checks if not check.passed] == [("wind", 0.5)]
    assert result.rules.origin.path == str(path)
    assert result.rules.origin.checksum == hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_file_edited_between_two_reads_is_read_again(edited):
    assert read_rules(edited()).limits.wind.limit == 3
    assert read_rules(edited(("limit = 3.0", "limit = 4"))).limits.wind.limit == 4


def test_tanks_can_be_left_out_of_the_surplus(edited):
    data = box_trial() | {"loads": {"tanks": [{"name": "Fuel", "mass": 60.0, "x": 0.0, "y": 0.0, "z": 1.0}]}}
    assert not process(data).accepted
    assert process(data, rules=edited(("with_tanks = true", "with_tanks = false"))).accepted


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_whatever_notepad_saved_is_read(edited, encoding):
    assert read_rules(edited(encoding=encoding)).society.ru == "Российский Речной Регистр"


def test_a_set_in_the_users_templates_replaces_the_shipped_one_openly(tmp_path, monkeypatch):
    (tmp_path / "rules").mkdir()
    (tmp_path / "rules" / "river.toml").write_text(
        RIVER.replace("limit = 3.0", "limit = 5"), encoding="utf-8"
    )
    monkeypatch.setenv("INCLINING_TEMPLATES", str(tmp_path))
    rules = read_rules("river")
    assert (rules.limits.wind.limit, rules.origin.path) == (5, str(tmp_path / "rules" / "river.toml"))


def test_all_faults_are_listed_by_place(edited):
    path = edited(
        ("confidence = 0.98", "confidence = 98"),
        ("reduce_h_on = []", 'reduce_h_on = ["h_eror", "trim"]'),
        ("[limits.wind]", "[limits.wnid]"),
        ("limit = 0.5", "limit = -0.5"),
        ("limit = 8", "limit = 7.5"),
        ("limit = 4.0", "limit = 1.5"),
        ('mark = "second-hand"', 'mark = "sure"'),
    )
    error = refusal(path)
    assert {fault.place for fault in error.faults} == {
        ("confidence",),
        ("reduce_h_on", 0),
        ("reduce_h_on", 1),
        ("provisions", 0, "mark"),
        ("limits", "wnid"),
        ("limits", "initial_list", "limit"),
        ("limits", "shifts", "limit"),
        ("limits", "heel_min", "limit"),
    }
    message = next(line for line in error.describe().splitlines() if "wnid" in line)
    assert message.startswith(f"{path}, line {RIVER.splitlines().index('[limits.wind]') + 1}")
    assert "wind" in message


def test_a_set_without_limits_is_refused(edited):
    path = edited(text=RIVER[: RIVER.index("[limits.wind]")] + "[limits]\n")
    assert [fault.id for fault in refusal(path).faults] == ["no_limits"]


def test_an_unknown_name_lists_the_known_ones():
    assert "river, maritime, imo" in refusal("rivr").describe()


def test_a_missing_file_is_named(tmp_path):
    assert refusal(tmp_path / "absent.toml").describe().startswith(str(tmp_path / "absent.toml"))
