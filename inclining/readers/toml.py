"""A TOML file to raw values, with the line of each and a plain word on the usual slips of syntax."""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass

from inclining.language.errors import InputError
from inclining.model.notice import Cell, Notice, Place, note
from inclining.readers import limits
from inclining.readers.raw import RawTrial
from inclining.readers.values.text import decode, excerpt

_TOKEN = re.compile(
    r'''"""(?:[^\\]|\\.)*?(?:"{3,5}|\Z)|'{3}.*?(?:'{3,5}|\Z)|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?'''
    r"""|\#[^\n]*|[\[\]{}=,\n]|[^\s\[\]{}=,"'#]+""",
    re.DOTALL,
)
_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_DECIMAL_COMMA = re.compile(r"=\s*([-+]?\d+,\d+)")
_WHOLE = re.compile(r"[-+]?\d+")
# Each slip is known by a pattern in its line, or else by the parser's complaint.
_SLIPS = (
    (re.compile(r"(?:=|[\[,])\s*[«“”„]"), "input.syntax_typographic_quotes"),
    (re.compile(r"(?:=|[\[,])\s*[−–—]\d"), "input.syntax_typographic_minus"),
    (re.compile(r'=\s*"[^"]*\\'), "input.syntax_backslash"),
    (re.compile(r"(?:^|[{,])\s*[\w ]{0,60}[А-яЁё][\w ]{0,60}="), "input.syntax_unquoted_key"),
    (re.compile(r"=\s*(?:[^\W\d]|\d+[./]\d+[./]\d+)"), "input.syntax_unquoted_text"),
)


def read_toml(data: bytes) -> RawTrial:
    """Return the values of a TOML file and their lines. Raises `InputError` if it is not TOML."""
    text, notices = decode(data)
    # A non-breaking space pasted from Word looks like a space, and TOML would refuse it.
    text = text.replace("\xa0", " ")
    outline = _Outline(text)
    try:
        values = tomllib.loads(text)
    except ValueError as error:
        raise _syntax_error(text, str(error)) from error
    return RawTrial(values, cells=outline.cells, notices=notices, faults=outline.faults)


def _syntax_error(text: str, complaint: str) -> InputError:
    lines = text.rstrip().split("\n")
    position = _POSITION.search(complaint)
    first = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    commas = {
        number: found[1]
        for number, line in enumerate(lines[first - 1 :], first)
        if (found := _DECIMAL_COMMA.search(re.sub(r'"[^"]*"|#.*', "", line)))
    }
    if value := commas.pop(first, None):
        key = "input.decimal_commas" if commas else "input.decimal_comma"
        others = tuple(commas)[: limits.FAULTS]
        fault = note(key, value=excerpt(value), fixed=excerpt(value.replace(",", ".")), lines=others)
    else:
        fault = _slip(lines[first - 1], _POSITION.sub("", complaint))
    return InputError([fault], cells={(): Cell(line=first)})


def _slip(line: str, complaint: str) -> Notice:
    if re.search("overwrite|twice|Duplicate|redefine", complaint):
        return note("input.syntax_repeated", text=excerpt(line))
    key = next((key for pattern, key in _SLIPS if pattern.search(line)), None)
    if key is None and "Unclosed" in complaint:
        key = "input.syntax_unclosed"
    return note(key or "input.syntax", text=excerpt(line), cause=excerpt(complaint))


@dataclass
class _Bracket:
    """An open array or inline table."""

    place: Place
    is_array: bool
    index: int = 0
    joined: str = ""  # the first pair like "250,5" among its items
    spaced: bool = False  # whether some comma in it has a space after it


class _Outline:
    """The line of every key and array item, which `tomllib` does not report.

    It reads any text without complaint, since it runs before the parser to bound the nesting.
    """

    def __init__(self, text: str) -> None:
        self.cells: dict[Place, Cell] = {}
        self.faults: list[Notice] = []
        self._text = text
        self._line = 1
        self._cell = Cell(line=1)
        self._table: Place = ()
        self._rows: Counter[Place] = Counter()  # of each [[array of tables]] so far
        self._open: list[_Bracket] = []
        self._key: list[str] = []
        self._target: Place | None = None  # where the next value goes, once "=" is passed
        self._header = 0  # brackets of the [table header] being read
        self._previous = ""
        for match in _TOKEN.finditer(text):
            self._take(match[0], match.end())
            self._previous = match[0]

    def _take(self, token: str, end: int) -> None:
        inner = self._open[-1] if self._open else None
        if token == "\n":
            if inner is None:
                self._key, self._target, self._header = [], None, 0
        elif token[0] == "#":
            return
        elif token == ",":
            self._comma(inner, end)
        elif token in ("]", "}"):
            self._close()
        elif inner is not None and inner.is_array:
            self._value((*inner.place, inner.index), token)
        elif self._target is not None:
            self._value(self._target, token)
        elif token == "=":
            self._target = self._mark(inner.place if inner else self._table)
        elif token == "[":
            self._header += 1
        else:
            self._key += [token[1:-1]] if token[0] in "\"'" else filter(None, token.split("."))
        if "\n" in token:
            self._line += token.count("\n")
            self._cell = Cell(line=self._line)

    def _mark(self, place: Place) -> Place:
        """Record the line of the key just read, which lies within `place`, and return its own place."""
        self._bound(len(place) + len(self._key))
        for part in self._key:
            if self._rows[place]:
                place = (*place, self._rows[place] - 1)
            place = (*place, part)
            self.cells.setdefault(place, self._cell)
        self._key = []
        return place

    def _value(self, place: Place, token: str) -> None:
        if len(token) > limits.TEXT_LENGTH and token[0].isdigit():  # Python cannot even print such a one
            raise InputError([note("input.number_too_large", limit=limits.LARGEST)], cells={(): self._cell})
        if self.cells.get(place[:-1]) is not self._cell or token in ("[", "{"):
            self.cells.setdefault(place, self._cell)
        if token in ("[", "{"):
            self._open.append(_Bracket(place, token == "["))
            self._target = None
            self._bound(len(self._open))

    def _comma(self, inner: _Bracket | None, end: int) -> None:
        self._target = None
        if inner is None or not inner.is_array:
            return
        inner.index += 1
        if inner.index > limits.ROWS:
            raise InputError([note("input.too_many_rows", inner.place, limit=limits.ROWS)], cells=self.cells)
        digits = re.match(r"\d+(?![\d.])", self._text[end : end + 20])
        if digits and _WHOLE.fullmatch(self._previous):
            inner.joined = inner.joined or f"{self._previous},{digits[0]}"
        elif self._text[end : end + 1].isspace():
            inner.spaced = True

    def _close(self) -> None:
        if self._open:
            closed = self._open.pop()
            self._target = None
            # [250,5, 300,2] is sound TOML for four numbers, but was meant as two.
            if closed.joined and closed.spaced:
                fixed = closed.joined.replace(",", ".")
                self.faults.append(
                    note("input.decimal_comma_in_list", closed.place, value=closed.joined, fixed=fixed)
                )
        elif self._key:
            self._table = self._mark(())
            if self._header > 1:
                self._rows[self._table] += 1
                self._table = (*self._table, self._rows[self._table] - 1)
            self.cells[self._table] = self._cell

    def _bound(self, depth: int) -> None:
        if depth > limits.NESTING:
            raise InputError([note("input.nested_too_deeply", limit=limits.NESTING)], cells={(): self._cell})
