"""A wording file edited under any release still opens, whichever of its phrases it holds."""

import re
import tomllib
from pathlib import Path

import pytest

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES, retired
from inclining.language.wording import Wording

RELEASED = {}
for fixture in sorted((Path(__file__).parents[1] / "formats").glob("wording-*.toml")):
    for name, listed in tomllib.loads(fixture.read_text(encoding="utf-8")).items():
        RELEASED.setdefault(name, {}).update(re.findall(r"([^\s{]+)(\S*)", listed))


@pytest.fixture
def edit(tmp_path, monkeypatch):
    def write(lang, topic, phrases):
        file = tmp_path / "wording" / lang / f"{topic}.toml"
        file.parent.mkdir(parents=True)
        file.write_text("".join(f'"{key}" = "{text}"\n' for key, text in phrases.items()), encoding="utf-8")
        monkeypatch.setenv("INCLINING_TEMPLATES", str(tmp_path))
        return Wording(lang)

    return write


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("topic", RELEASED)
def test_a_file_with_every_released_phrase_opens_and_takes_effect(edit, lang, topic):
    own = {key: f"mine {gaps}" for key, gaps in RELEASED[topic].items()}
    loaded = edit(lang, topic, own).load(topic)
    assert [fault.place for fault in loaded.faults] == []
    assert all(loaded.phrases[key] == own[key] for key in own if f"{topic}.{key}" not in retired())


def test_a_retired_key_was_released_and_is_shipped_no_more():
    for topic, _, key in (name.partition(".") for name in retired()):
        assert key in RELEASED[topic]
        assert key not in Wording("en").topic(topic)


def test_a_gap_may_have_other_digits(edit):
    wording = edit("en", "protocol", {"verdict.upper": "At most {z_g:+.1f}"})
    assert str(wording("protocol.verdict.upper", z_g=2.345)) == "At most +2.3"


@pytest.mark.parametrize("gap", ["{z_g:d}", "{z_g:.2}", "{z_g:,.2f}", "{z_g:{z_g}}", "{z_g.real}", "{}"])
def test_a_gap_that_could_fail_or_mislead_is_refused(edit, gap):
    with pytest.raises(InputError, match=r"verdict\.upper"):
        edit("en", "protocol", {"verdict.upper": gap}).topic("protocol")
