"""What a number looks like in its cell's format (ECMA-376, part 1, 18.8.31), and whether that misleads."""

import operator
import re
from functools import lru_cache

BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "d"
)
"""The formats that a file names only by number, so far as they change what a number means."""

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq,
    "<>": operator.ne,
}  # fmt: skip
_DIGITS = ("0", "#", "?")
_FIGURES = re.compile(r"[.,]?\d(?:[\d.,'’\s]*\d)?")
_NOT_DECIMAL = re.compile(r"\d\s*/\s*\d|\d[eE][-+]?\d|##")  # a fraction, an exponent, too narrow a column
_MINUS = re.compile(r"^\W*[-−–(]|[-−–]\s*$|\b(?:ЛБ|P|PS|port)\b")
_LONGEST = 255  # characters in a format


class Shown(float):
    """A stored number whose cell shows words beside it, or other figures. `text` is what it shows."""

    text: str

    def __new__(cls, value: float, text: str = "") -> "Shown":
        self = super().__new__(cls, value)
        self.text = text
        return self

    @property
    def words(self) -> str:
        """What stands beside the figures, such as a unit."""
        return _FIGURES.sub("", self.text, count=1).strip("-−–+() \xa0")

    @property
    def has_its_size(self) -> bool:
        """Whether the figures shown are the stored ones, rounded, whichever mark is the decimal one."""
        if _NOT_DECIMAL.search(self.text):
            return True
        if not (found := _FIGURES.search(self.text)):
            return not self  # a dash or a word for zero
        for mark in ".,":
            whole, _, fraction = (re.sub(r"\D", "", part) for part in found[0].partition(mark))
            last_digit = 10.0 ** -len(fraction)
            if abs(float(f"0{whole}.{fraction}0") - abs(self)) <= 0.501 * last_digit + 1e-12 * abs(self):
                return True
        return False

    @property
    def has_its_sign(self) -> bool:
        return (self < 0) == bool(_MINUS.search(self.text)) or not re.search("[1-9]", self.text)


def is_date(code: str) -> bool:
    """Say whether a format shows a number as a date or a time."""
    return any(re.fullmatch(r"[dmyhs]|\[[hms]+\]", token, re.I) for token in _sections(code)[0])


def hides_text(code: str) -> bool:
    """Say whether a format shows nothing of a text, as ``;;;`` does."""
    return len(sections := _sections(code)) > 3 and "@" not in sections[3]


def shown(value: float, code: str) -> str | None:
    """Return roughly what a format shows of a number, with every digit; None if just the number itself."""
    if re.fullmatch(r"(?:#,##)?0(?:\.0+)?|[^\W\d_]*|@", code):  # a bare word is "General" in some language
        return None
    tokens, is_signed = _section(value, _sections(code))
    places = [n for n, token in enumerate(tokens) if token in (*_DIGITS, "@") or token.lower() == "general"]
    if not places:
        return _literal(tokens)
    first, last = places[0], places[-1]
    inner, after = tokens[first:last], tokens[last + 1 :]
    commas = next((n for n, token in enumerate(after) if token != ","), len(after))
    size = abs(value) * 100 ** tokens.count("%") / 1000**commas
    for n, token in enumerate(inner):
        if token in ("\\.", '"."', "\\,", '","') and "." not in inner:  # a point that is only drawn
            size /= 10 ** (1 + sum(later in _DIGITS for later in inner[n:]))
            break
    figures = f"{size:.12f}".rstrip("0").removesuffix(".")
    before = _literal(tokens[:first]).removesuffix(".")
    return "-" * (is_signed and value < 0) + before + figures + _literal(after[commas:])


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _section(value: float, sections: list[list[str]]) -> tuple[list[str], bool]:
    """Return the part of a format that serves a number, and whether the minus is added to it."""
    parts = [tokens for n, tokens in enumerate(sections[:3]) if not n or "@" not in tokens]
    usual = (value > 0 or (value == 0 and len(parts) < 3), value < 0)
    for n, tokens in enumerate(parts[:-1]):
        condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        if _TESTS[condition[1]](value, float(condition[2])) if condition else usual[n]:
            return tokens, bool(condition) and "-" not in _literal(tokens)
    has_conditions = any(_CONDITION.fullmatch(token) for tokens in parts for token in tokens)
    return parts[-1], len(parts) == 1 or (has_conditions and "-" not in _literal(parts[-1]))


def _literal(tokens: list[str]) -> str:
    printed = (token for token in tokens if token[0] not in "[_*")
    return "".join(token[1:] if token[0] == "\\" else token.strip('"') for token in printed)
