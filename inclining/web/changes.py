"""What a change did to a trial, in the words of the forms: for a removal, an undo and a redo."""

from collections.abc import Iterator
from dataclasses import dataclass

from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Notice, Place, note
from inclining.report.places import placed
from inclining.web.cells import shown
from inclining.web.store.text import is_empty

_MOST_NAMED = 3
_LONGEST = 70  # characters of a value


@dataclass(frozen=True)
class Difference:
    place: Place
    before: object
    after: object


def differences(old: object, new: object, place: Place = ()) -> Iterator[Difference]:
    """Yield the values that differ. A row that came or went is one difference, however many moved."""
    if old == new or (is_empty(old) and is_empty(new)):
        return
    if isinstance(old or {}, dict) and isinstance(new or {}, dict) and 0 not in (old, new):
        before, after = (one if isinstance(one, dict) else {} for one in (old, new))
        for key in before | after:
            yield from differences(before.get(key), after.get(key), (*place, key))
    elif _holds_rows(old, place) or _holds_rows(new, place):
        had, has = (list(one) if isinstance(one, list) else [] for one in (old, new))
        while len(had) != len(has) and had and has and had[-1] == has[-1]:
            had, has = had[:-1], has[:-1]
        for index in range(max(len(had), len(has))):
            if index < min(len(had), len(has)):
                yield from differences(had[index], has[index], (*place, index))
            else:
                yield Difference((*place, index), *((rows[index:] or [None])[0] for rows in (had, has)))
    else:
        yield Difference(place, old, new)


def _holds_rows(value: object, place: Place) -> bool:
    is_cells = place[-1:] in (("readings",), ("half_breadths",))
    return isinstance(value, list) and (is_cells or any(isinstance(row, dict) for row in value))


def described(found: list[Difference], words: Wording) -> Text:
    """Return the first few differences, each behind its table, row and field."""
    lines = [placed(words, _said(one, words), {}) for one in found[:_MOST_NAMED]]
    if len(found) > _MOST_NAMED:
        lines.append(words("page.change.more", count=len(found) - _MOST_NAMED))
    return join("; ", lines)


def brief(value: object, words: Wording) -> str:
    """Return a value, or the values of a row, short enough for a message."""
    if isinstance(value, dict):
        parts = (brief(one, words) for one in value.values() if not is_empty(one))
        text = str(value["name"]) if value.get("name") else "; ".join(parts)
    elif isinstance(value, list) and any(isinstance(row, dict) for row in value):
        text = "; ".join(brief(row, words) for row in value)
    else:
        text = shown(value, words.lang)
        text = words.topic("fields").get(f"choice.{text}", text)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _said(one: Difference, words: Wording) -> Notice:
    before, after = brief(one.before, words), brief(one.after, words)
    kind = "changed" if before and after else "added" if after else "taken_out"
    return note(f"page.change.{kind}", one.place, before=before, after=after)
