"""Stand-ins for the characters that a legacy code page (866, 1251, 1252) cannot show."""

import unicodedata
from functools import cache

_SIGNS = {
    "−": "-", "–": "-", "—": "-", "‑": "-", "±": "+/-", "×": "x", "·": "*", "⋅": "*", "÷": "/",
    "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "√": "sqrt", "∫": "integral ", "∞": "inf", "∑": "sum ",
    "Σ": "sum ", "Δ": "d", "°": " deg", "′": "'", "«": '"', "»": '"', "“": '"', "”": '"', "„": '"',
    "‘": "'", "’": "'", "№": "No.", "→": "->", "←": "<-", "•": "*", "✓": "+", "✗": "x", "§": "s.",
}  # fmt: skip
# Russian on a Western console: better read in Latin letters than as question marks.
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_LATIN = "a b v g d e yo zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_LETTERS = dict(zip(_RUSSIAN, _LATIN.split(), strict=True))


def encodable(text: str, encoding: str) -> str:
    """Return `text` with each character that `encoding` lacks spelt in those that it has."""
    return text if _has(text, encoding) else "".join(_stand_in(letter, encoding) for letter in text)


def _has(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True


@cache
def _stand_in(character: str, encoding: str) -> str:
    if _has(character, encoding):
        return character
    if character in _SIGNS:
        return _SIGNS[character]
    if latin := _LETTERS.get(character.lower()):
        return latin.capitalize() if character.isupper() else latin
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.partition(" LETTER ")[2].split()[0].replace("LAMDA", "LAMBDA")
        return letter.capitalize() if character.isupper() else letter.lower()
    # ³ becomes 3, é becomes e, and a narrow space a plain one.
    bare = "".join(
        part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)
    )
    return "?" if bare in ("", character) else encodable(bare, encoding)
