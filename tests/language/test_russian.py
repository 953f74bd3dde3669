"""Russian text has no bare English key in it, and one name for each thing."""

import re

import pytest
from protocols import CASES, case, words

from inclining.language.templates import TEMPLATES
from inclining.language.wording import Wording
from inclining.report.protocol.document import protocol
from inclining.report.protocol.summary import summary

RU = Wording("ru")
# A key may stand where it has to be typed: in the options' help, after its flag, or as a key's value.
KEY = re.compile(
    r"(?<![\w.=/-])(river|maritime|imo|inland-passenger|hull-fit|power-law|offsets|auto|u-tube)\b"
)
TYPED = re.compile(r"--(method|rules|criteria) [\w-]+|\w+ = \S+|\{[^}]*\}|\[[\w.]+\]")
OTHER_NAMES = {
    "шланговый ватерпас": r"U-образн|шлангов\w+ уров|(?<!шлангов.. )(?<!шлангов... )ватерпас",
    "весок": r"маятник",
    "инклинометр": r"креномер|кренограф",
    "крен-балласт": r"кренбалласт|крен балласт|кренящ\w+ груз",
    "набор норм": r"набор\w* требований",
    "марка углубления": r"мар(к\w+|ок) осад",
    "излишние грузы": r"\bлишн\w+ груз",
    "грузы не на штатных местах": r"перемещаем\w+ груз",
    "замер": r"(этом|первый|двух) шаг",
    "эксперт": r"инспектор|сюрвейер",
    "ПрБ": r"(?<!ПрБ, )\bПБ\b",
}


def phrases():
    for path in sorted(TEMPLATES.glob("wording/ru/*.toml")):
        for key, text in RU.topic(path.stem).items():
            yield f"{path.stem}.{key}", text.replace("\u00a0", " ")


def test_no_phrase_has_a_bare_key():
    prose = ((key, text) for key, text in phrases() if not re.match(r"cli\.|\w+\.command\.", key))
    assert [key for key, text in prose if KEY.search(TYPED.sub("", text))] == []


@pytest.mark.parametrize("name", OTHER_NAMES)
def test_a_thing_has_one_name(name):
    assert [key for key, text in phrases() if re.search(OTHER_NAMES[name], text, re.IGNORECASE)] == []


@pytest.mark.parametrize("name", CASES)
def test_no_key_reaches_a_protocol_through_a_gap(name):
    text = words([*protocol(case(name), "ru").blocks, *summary(case(name), RU)], "ru")
    assert not KEY.findall(TYPED.sub("", text))
