import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import inclining
from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES
from inclining.language.wording import Wording
from inclining.model.notice import Cell, note

RU, EN = Wording("ru"), Wording("en")
TOPICS = sorted({path.stem for path in TEMPLATES.glob("wording/*/*.toml")})


def gaps(phrase):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(phrase) if name is not None}


@pytest.mark.parametrize("topic", TOPICS)
def test_both_languages_have_the_same_phrases_and_gaps(topic):
    ru, en = ({key: gaps(text) for key, text in wording.topic(topic).items()} for wording in (RU, EN))
    assert ru == en


def test_every_key_named_in_the_code_has_a_phrase():
    """A message for a rare fault must not fail on the day that it is needed."""
    missing = []
    for path in Path(inclining.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not (isinstance(call, ast.Call) and call.args and isinstance(call.args[0], ast.Constant)):
                continue
            named = re.fullmatch(r"(\w+)\.([\w.-]+)", str(call.args[0].value))
            if not named or named[1] not in TOPICS or not isinstance(call.func, ast.Name):
                continue
            phrase = EN.topic(named[1]).get(named[2])
            given = {keyword.arg for keyword in call.keywords}
            fills = call.func.id in ("note", "warning", "blunder", "assumption", "wording")
            if phrase is None or (fills and None not in given and {n for n, _ in gaps(phrase)} - given):
                missing.append((path.name, named[0]))
    assert not missing


@pytest.mark.parametrize(
    ("value", "spec", "printed"),
    [(-1.25, ".3f", "−1,250"), (-0.0001, ".3f", "0,000"), (1.5e-5, "", "0,000015"), (-2.0, "p.1f", "(−2,0)")],
)
def test_russian_numbers(value, spec, printed):
    assert RU.number(value, spec) == printed


def test_a_value_is_never_read_as_markup():
    text = EN("cli.written", path="<b>{x}</b>")
    assert str(text) == "Written: <b>{x}</b>"
    assert not any(span.bold for span in text.spans)


def test_a_place_is_a_cell_if_known_and_else_a_path_counted_from_one():
    place = ("survey", "freeboards", 2, "port")
    fault = note("trial.no_conditions", place)
    assert str(EN.located(fault, {}, "a.toml")).startswith("a.toml, survey.freeboards[3].port: ")
    cells = {place: Cell(sheet="Надводный борт", address="C4")}
    assert str(EN.located(fault, cells, "a.xlsx")).startswith("a.xlsx, sheet «Надводный борт», C4: ")


def own_wording(tmp_path, monkeypatch, text):
    file = tmp_path / "wording" / "en" / "cli.toml"
    file.parent.mkdir(parents=True)
    file.write_text(text, encoding="utf-8")
    monkeypatch.setenv("INCLINING_TEMPLATES", str(tmp_path))


def test_a_users_own_phrases_replace_only_themselves(tmp_path, monkeypatch):
    own_wording(tmp_path, monkeypatch, 'written = "Saved {path}"')
    assert (str(EN("cli.written", path="a")), str(EN("cli.progress"))) == ("Saved a", "Trials")


@pytest.mark.parametrize("text", ['writen = "Saved"', 'written = "Saved {file}"', "written = Saved"])
def test_a_users_broken_wording_is_refused_by_name(tmp_path, monkeypatch, text):
    own_wording(tmp_path, monkeypatch, text)
    with pytest.raises(InputError, match=r"cli\.toml"):
        EN("cli.written", path="a")
