"""A trial's values to and from the text of its file, keeping the comments and the layout."""

import re
import tomllib
from collections import Counter
from functools import lru_cache
from typing import Any, Self

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from inclining.model.notice import Place
from inclining.model.trial import MISSED, value_in
from inclining.readers.toml import read_toml

Data = dict[str, Any]

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(\#[^\n]*)''', re.DOTALL
)
_parsed: dict[str, tomlkit.TOMLDocument] = {}  # the last text written: tomlkit takes seconds over offsets


class Typed(float):
    """A number that remembers its digits, so that 1.000 is shown and saved as 1.000."""

    text: str

    def __new__(cls, text: str) -> Self:
        number = super().__new__(cls, text)
        number.text = str(text)
        return number

    def __deepcopy__(self, memo: object) -> Self:
        return self  # as a float does, which matters in a table of offsets


def rows_at(data: object, place: Place) -> list[Any]:
    """Return a list of the file, or an empty one if anything else stands there."""
    rows = value_in(data, place)
    return rows if isinstance(rows, list) else []


def name_of(row: object) -> str:
    name = value_in(row, ("name",))
    return "" if name is None else str(name).strip()


def is_empty(value: object) -> bool:
    """Say whether nothing has been typed in a value, a row or a whole section."""
    if isinstance(value, dict | list):
        return all(map(is_empty, value.values() if isinstance(value, dict) else value))
    return value is None or value in ("", MISSED)


@lru_cache(maxsize=4)
def values_of(text: str) -> Data:
    """Return a file's values, not to be altered. Raises `InputError` if it is not TOML."""
    read_toml(text.encode())
    return tomllib.loads(text, parse_float=Typed)


def rewritten(text: str, old: Data, new: Data) -> str:
    """Return `text`, which holds `old`, changed no more than it takes to hold `new`."""
    try:
        document = _parsed.pop(text, None) or tomlkit.parse(text)
        _bring(document, old, new)
        changed = tomlkit.dumps(document)
        if _holds(changed, new):
            _parsed.clear()
            _parsed[changed] = document
            return _with_comments(text, changed, new)
    except (TOMLKitError, LookupError, TypeError, ValueError, AttributeError):
        pass  # tomlkit cannot edit every layout, such as a table split over dotted keys
    document = tomlkit.document()
    _bring(document, {}, new)
    return _with_comments(text, tomlkit.dumps(document), new)


def _same(one: object, other: object) -> bool:
    """Unlike ==, this holds for a NaN, and tells 1 from true and from 1.0."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    return repr(one) == repr(other)


def _holds(text: str, values: Data) -> bool:
    try:
        return _same(tomllib.loads(text), values)
    except ValueError:
        return False


def _bring(node: Any, old: Any, new: Any) -> None:
    """Edit a table or an array of the document from `old` to `new`."""
    if isinstance(new, dict):
        for key in old.keys() - new.keys():
            del node[key]
        for key, value in new.items():
            if key in old:
                _replace(node, key, old[key], value)
            else:
                node[key] = _item(value, node)
        return
    tail = 0  # rows at the end that only moved, and so keep their comments
    while len(old) != len(new) and tail < min(len(old), len(new)) and _same(old[-1 - tail], new[-1 - tail]):
        tail += 1
    had, has = len(old) - tail, len(new) - tail
    for index in reversed(range(has, had)):
        del node[index]
    for index, value in enumerate(new[:has]):
        if index < had:
            _replace(node, index, old[index], value)
        else:
            node.insert(index, _item(value, node))


def _replace(node: Any, key: str | int, old: object, new: object) -> None:
    if _same(old, new):
        return
    # An inline table is written anew, since tomlkit spaces added keys badly.
    if isinstance(new, dict | list) and type(old) is type(new) and not isinstance(node[key], InlineTable):
        _bring(node[key], old, new)
    else:
        node[key] = _item(new, node)


def _item(value: object, parent: object) -> Any:
    """Return a value laid out as the samples are: sections as tables, and a row to a line."""
    at_top = isinstance(parent, tomlkit.TOMLDocument)
    has_rows = isinstance(value, dict) and any(map(_is_rows, value.values()))
    if isinstance(value, dict) and (
        at_top or isinstance(parent, AoT) or (has_rows and not isinstance(parent, Array))
    ):
        table = tomlkit.table()
        _bring(table, {}, value)
        return table
    if at_top and _is_rows(value):
        tables = tomlkit.aot()
        _bring(tables, [], value)
        return tables
    if isinstance(value, list) and _is_rows(value):
        return tomlkit.value("[\n" + "".join(f"  {_inline(row)},\n" for row in value) + "]")
    return tomlkit.value(_inline(value))


def _is_rows(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{tomlkit.key(key).as_string()} = {_inline(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return value.text if isinstance(value, Typed) else str(tomlkit.item(value).as_string())


def _with_comments(before: str, after: str, values: Data) -> str:
    """Put back the comments that went with a removed value, where the change begins."""
    had, has = (Counter(filter(None, _STRING_OR_COMMENT.findall(text))) for text in (before, after))
    lost = "".join(f"{comment}\n" for comment in (had - has).elements())
    if not lost:
        return after
    pairs = enumerate(zip(before, after, strict=False))
    at = after.rfind("\n", 0, next((n for n, (old, new) in pairs if old != new), len(after))) + 1
    in_place = after[:at] + lost + after[at:]
    return in_place if _holds(in_place, values) else lost + after
