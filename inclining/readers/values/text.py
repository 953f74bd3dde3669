"""Bytes to text in whatever encoding Windows chose, and names compared as a person compares them."""

import codecs
import difflib
import re
import unicodedata
from collections.abc import Iterable

from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.readers.grids.cells import is_spreadsheet

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_CODE_PAGES = ["cp1251", "cp866", "koi8_r", "mac_cyrillic", "cp1252"]
# What another code page looks like when read as Windows-1251: rare signs, "Mьller", or "тЕПЛОХОД".
_NOT_RUSSIAN = re.compile(r"[^\x00-\x7fА-яЁёІіЇїЄє№«»„“”’—–…°·±§\xa0]|[A-Za-z][бгджзийлфц-я]|\b[а-я][А-Я]{3}")
_LINE_END = re.compile(r"\r{1,2}\n|\r")
_LOOK_ALIKES = str.maketrans("авеёкмнорстухі", "abeekmhopctyxi")
_EXCERPT_LENGTH = 60  # of a user's text quoted in a message


def decode(data: bytes) -> tuple[str, list[Notice]]:
    """Return a text file with plain line ends, and an assumption if its encoding had to be guessed."""
    if is_spreadsheet(data):
        raise InputError([note("input.workbook_as_text")])
    try:
        text, notices = _decode(data)
    except UnicodeDecodeError as error:
        raise InputError([note("input.not_text")]) from error
    if "\0" in text:
        raise InputError([note("input.not_text")])
    return _LINE_END.sub("\n", text.lstrip("\ufeff").rstrip("\x1a")), notices


def _decode(data: bytes) -> tuple[str, list[Notice]]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding), []
    if b"\0" in data:
        # UTF-16 without a mark: digits and Latin letters have a zero in their high byte.
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"), []
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError:
        text = data.decode("utf-8", errors="replace")
    # Text in a code page is hardly ever valid UTF-8, so a file that mostly is has only been damaged.
    if 4 * text.count("\ufffd") < len(text) - len(text.encode("ascii", errors="ignore")):
        return text, [assumption("input.stray_bytes", line=text.count("\n", 0, text.index("\ufffd")) + 1)]
    text = data.decode("cp1251", errors="replace")
    if not _NOT_RUSSIAN.search(text):
        return text, []

    from charset_normalizer import from_bytes

    # Only words with non-ASCII letters tell code pages apart; columns of digits drown them.
    words = b" ".join(word for word in re.findall(rb"[A-Za-z\x80-\xff]+", data) if not word.isascii())
    best = from_bytes(words, cp_isolation=_OTHER_CODE_PAGES).best()
    encoding = best.encoding if best else "cp1251"
    return data.decode(encoding), [assumption("input.encoding_guessed", encoding=encoding)]


def tidy(text: str) -> str:
    """Return text without invisible characters or outer spaces, its accents composed."""
    if text.isprintable():
        return unicodedata.normalize("NFC", text).strip()
    spaced = re.sub(r"[^\S\n]", " ", unicodedata.normalize("NFC", text))
    return "".join(
        c for c in spaced if c == "\n" or unicodedata.category(c) not in ("Cc", "Cf", "Cs")
    ).strip()


def fold(name: str) -> str:
    """Return a key that is equal for names differing in case, spacing or Cyrillic look-alike letters."""
    return "".join(tidy(name).casefold().translate(_LOOK_ALIKES).split())


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that `name` most resembles, if any is at least `cutoff` alike."""
    by_key = {fold(other): other for other in known}
    matches = difflib.get_close_matches(fold(name[:_EXCERPT_LENGTH]), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def excerpt(value: object) -> str:
    """Return a user's value on one line, short enough to quote in a message."""
    text = " ".join(tidy(str(value)[: 2 * _EXCERPT_LENGTH]).split())
    return text if len(text) <= _EXCERPT_LENGTH else text[:_EXCERPT_LENGTH] + "…"
