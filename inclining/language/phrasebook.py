"""Keys and numbers to words, from ``templates/wording/<language>/<topic>.toml``.

A phrase has gaps in the style of `str.format` and the tags <sub>, <sup>, <b> and <i>. Only the
phrase is searched for tags, never the values, so a user's text prints as typed. A figure is given in
metres and tonnes, and is printed at the craft's `Scale` by the unit that follows its gap.
"""

import datetime
import numbers
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple, Self

from inclining.language.scale import UNIT, Scale
from inclining.language.templates import TEMPLATES, own_template
from inclining.language.text import Span, Text, join
from inclining.model.notice import Cells, Notice, Place, nearest_cell, note

LANGUAGES = ("ru", "en")
_STYLES = {"sub": "sub", "sup": "sup", "b": "bold", "i": "italic"}
_TAG = re.compile(r"<(/?)(sub|sup|b|i)>")
_FORMAT = re.compile(r"p?\+?(\.\d\d?[efg%])?")
_FIXED = re.compile(r"(.*)\.(\d+)f")
_AFTER_GAP = re.compile(rf"(?:</[bi]>)?\s{UNIT}")
_HEADING = re.compile(rf",\s{UNIT}$")
_SHARED_UNIT = re.compile(r"\s?([–±…]|to|and|or|against|до|и|или|против|вместо)\s?")


class Topic(NamedTuple):
    """A topic's phrases. If the user's own file has faults, they are the shipped ones."""

    phrases: Mapping[str, str]
    faults: tuple[Notice, ...] = ()
    file: str = ""
    edited: frozenset[str] = frozenset()


class _PhraseRun(NamedTuple):
    """A run of a phrase's words, and the gap after it."""

    literal: str
    gap: str | None
    spec: str
    unit: str  # of the gap, as the words after it spell it
    opening: str  # the unit of the gap before, with which `literal` opens


class Phrasebook:
    """The words of one language, passing over a user's broken file. See `Wording`, which refuses one."""

    def __init__(self, lang: str, scale: Scale | None = None) -> None:
        if lang not in LANGUAGES:
            raise ValueError(f"lang must be one of {LANGUAGES}, not {lang!r}")
        self.lang, self.scale = lang, scale or Scale()

    def __call__(self, key: str, /, **values: object) -> Text:
        phrase = self.phrase(key)
        spans: list[Span] = []
        styles: dict[str, bool] = {}
        for literal, figure in self._filled(key, phrase, values):
            pieces = _TAG.split(literal)
            spans.append(Span(pieces[0], **styles))
            for closing, tag, text in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
                styles[_STYLES[tag]] = not closing
                spans.append(Span(text, **styles))
            spans += figure.styled(**{style: True for style, on in styles.items() if on}).spans
        heading = _HEADING.search(phrase)
        return Text(tuple(span for span in spans if span.text), heading[1] if heading else "")

    def _filled(self, key: str, phrase: str, values: Mapping[str, object]) -> list[tuple[str, Text]]:
        """Return each run of a phrase's words with the value that follows it, at the craft's scale."""
        topic, _, name = key.partition(".")
        parts = _parsed(phrase)
        measured = [values[part.gap] for part in parts if part.gap and part.unit]
        # A user's own words might lend one unit to several figures in a way that cannot be foreseen.
        shifted = self.scale.small and name not in self.load(topic).edited and all(map(_numbers, measured))
        filled = []
        for literal, gap, spec, unit, opening in parts:
            value = "" if gap is None else values[gap]
            if shifted:
                literal = literal.replace(opening, self.scale.spelt(opening), 1)
            if figures := _numbers(value):
                shift = self.scale.shift(unit) * shifted
                spec = self._spec(spec, unit, shift, max(map(abs, figures)))
                value = [figure * 10**shift for figure in figures]
            filled.append((literal, self._value(value, spec)))
        return filled

    def _spec(self, spec: str, unit: str, shift: int, size: float) -> str:
        """Return a format with the decimals that the craft needs. No mass is printed as nothing."""
        if not (fixed := _FIXED.fullmatch(spec)):
            return spec
        digits = int(fixed[2]) + self.scale.finer(unit)
        if unit in ("t", "т"):
            digits = next((n for n in range(digits, digits + 4) if size >= 10 ** (1 - n)), digits)
        return f"{fixed[1]}.{max(0, digits - shift)}f"

    def sized(self, displacement: float | None) -> Self:
        """Return the same words for a craft of about this displacement, in tonnes."""
        return type(self)(self.lang, Scale.of(displacement))

    def phrase(self, key: str) -> str:
        """Return a phrase as it stands in its file. The key is ``topic.name`` or ``topic.table.name``."""
        topic, _, name = key.partition(".")
        return self.topic(topic)[name]

    def topic(self, topic: str) -> Mapping[str, str]:
        """Return every phrase of a topic by its dotted name, the user's own edits included."""
        return self.load(topic).phrases

    def load(self, topic: str) -> Topic:
        parts = ("wording", self.lang, f"{topic}.toml")
        return _topic(TEMPLATES.joinpath(*parts), own_template(*parts))

    def number(self, value: float, spec: str = "") -> str:
        """Format a number with a true minus, no exponent, and a decimal comma in Russian.

        `spec` is as for `format`, six significant digits by default. A leading ``p`` puts a negative
        number in parentheses, for use inside a formula.
        """
        bracket, spec = spec.startswith("p"), spec.removeprefix("p")
        text = format(value, spec or ("d" if isinstance(value, numbers.Integral) else ".6g"))
        if "e" in text and "e" not in spec and 1e-12 < abs(value) < 1e15:
            text = format(Decimal(text), "+f" if text[0] == "+" else "f")
        if not any(digit in text for digit in "123456789nN"):
            text = text.lstrip("+-")
        text = text.replace("-", "−").replace("%", "\u00a0%")
        if self.lang == "ru":
            text = text.replace(".", ",")
        return f"({text})" if bracket and text.startswith("−") else text

    def say(self, notice: Notice) -> Text:
        """Return a notice's message, without its place."""
        return self(notice.key, **notice.values)

    def located(self, notice: Notice, cells: Cells, file: str = "") -> Text:
        """Return a notice's message behind the file's name, if given, and its place in that file."""
        cell = nearest_cell(notice.place, cells)
        where: list[Text | str] = [name] if (name := cell.file or file) else []
        if cell.sheet:
            where.append(self("common.sheet", name=cell.sheet))
        if cell.line:
            where.append(self("common.line", number=cell.line))
        if cell.address:
            where.append(cell.address)
        elif notice.place and not cell.sheet:
            where.append(_path(notice.place))
        return join(", ", where) + ": " + self.say(notice) if where else self.say(notice)

    def _value(self, value: object, spec: str) -> Text:
        if isinstance(value, Text | str):
            return Text.of(value)
        if isinstance(value, Notice):
            return self.say(value)
        if isinstance(value, tuple | list):
            # A comma between numbers would be lost among decimal commas.
            separator = "; " if any(isinstance(item, float) for item in value) else ", "
            return join(separator, (self._value(item, spec) for item in value))
        if isinstance(value, datetime.date):
            return Text.of(f"{value:%d.%m.%Y}" if self.lang == "ru" else f"{value:%Y-%m-%d}")
        if isinstance(value, numbers.Real):
            return Text.of(self.number(value if isinstance(value, int) else float(value), spec))
        return Text.of(str(value))


@cache
def _parsed(phrase: str) -> tuple[_PhraseRun, ...]:
    parts: list[_PhraseRun] = []
    unit = ""
    for literal, gap, spec, _ in reversed(list(Formatter().parse(phrase))):
        opening = found[1] if (found := _AFTER_GAP.match(literal)) else ""
        parts.append(_PhraseRun(literal, gap, spec or "", unit, opening))
        unit = unit if _SHARED_UNIT.fullmatch(literal) else opening
    return tuple(reversed(parts))


def _numbers(value: object) -> list[float]:
    """Return a value's figures, if it is one or a list of them."""
    items = value if isinstance(value, tuple | list) else [value]
    figures = [item for item in items if isinstance(item, int | float)]
    return figures if len(figures) == len(items) else []


def _path(place: Place) -> str:
    """Spell a place as ``survey.freeboards[3].port``, rows counted from one as people do."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


@cache
def _topic(shipped: Path, own: Path | None) -> Topic:
    phrases = _flatten(tomllib.loads(shipped.read_text(encoding="utf-8-sig")))
    if own is None:
        return Topic(phrases)
    try:
        edits = _flatten(tomllib.loads(own.read_text(encoding="utf-8-sig")))
        edits = {key: text for key, text in edits.items() if f"{shipped.stem}.{key}" not in retired()}
        wrong = [key for key, text in edits.items() if key not in phrases or not _fits(text, phrases[key])]
    except (OSError, ValueError) as error:
        return Topic(phrases, (note("common.template_unreadable", cause=str(error)),), str(own))
    if wrong:
        return Topic(phrases, tuple(note("common.template_phrase", (key,)) for key in wrong), str(own))
    return Topic(phrases | edits, edited=frozenset(key for key in edits if edits[key] != phrases[key]))


@cache
def retired() -> frozenset[str]:
    """Return the keys that are no longer printed. A user's file may still hold them, to no effect."""
    files = TEMPLATES.glob("wording/retired/*.txt")
    return frozenset(key for file in files for key in file.read_text(encoding="utf-8").split())


def _fits(edited: str, shipped: str) -> bool:
    """Tell whether a user's phrase asks only for values that it will get, in formats that suit any number."""
    names = {name for _, name, _, _ in Formatter().parse(shipped)}
    gaps = [(name, spec) for _, name, spec, _ in Formatter().parse(edited) if name is not None]
    return all(name in names and _FORMAT.fullmatch(spec or "") for name, spec in gaps)


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    phrases: dict[str, str] = {}
    for key, value in table.items():
        phrases |= (
            _flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: str(value)}
        )
    return phrases
