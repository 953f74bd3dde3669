"""Rows that others refer to by name: a weight in its moves, an instrument, a tank in its fills."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from inclining.model.notice import Place
from inclining.model.trial import value_in
from inclining.web.store.text import Data, name_of, rows_at

WEIGHTS, INSTRUMENTS, STEPS = (("experiment", name) for name in ("weights", "instruments", "steps"))
SPACES, HOUSES = ("hull", "spaces"), ("hull", "houses")
REFERRED_TO: Mapping[Place, tuple[tuple[Place, str], ...]] = {
    WEIGHTS: ((STEPS, "moves"), (STEPS, "rises"), (STEPS, "positions")),
    INSTRUMENTS: ((STEPS, "set_aside_readings"),),
    SPACES: (
        (("loading",), "fill"),
        (("loading",), "fill_mass"),
        (("loading",), "soundings"),
        (("loads",), "fill"),
        (("loads",), "fill_mass"),
        (("loads",), "soundings"),
        (("damage",), "spaces"),
        (("hull", "openings"), "space"),
    ),
    HOUSES: ((("damage",), "spaces"), (("hull", "openings"), "space")),
}
"""For a table, the tables or sections that name its rows, and the key under which they do."""

NAMED_BY = {key: table for table, users in REFERRED_TO.items() for holder, key in users if holder == STEPS}
FILLS = ("fill", "fill_mass", "soundings")


def handles(data: Data, table: Place) -> list[str]:
    """Return what each row is referred to by: its name, or its number while that is empty or shared."""
    names = [name_of(row) for row in rows_at(data, table)]
    counts = Counter(names)
    return [name if name and counts[name] == 1 else f"№ {n}" for n, name in enumerate(names, 1)]


def uses(data: Data, table: Place, handle: str) -> list[Place]:
    """Return the rows or sections that refer to one row of a table."""
    found = (
        place
        for place, holder, key in _holders(data, table)
        if handle in (held if isinstance(held := holder[key], dict | list) else [held])
    )
    return list(dict.fromkeys(found))


def follow(data: Data, table: Place, renamed: Mapping[str, str | None]) -> None:
    """Give every reference its row's new handle, all at once. Under None it is dropped."""
    for _, holder, key in _holders(data, table):
        match held := holder[key]:
            case dict():
                holder[key] = {new: held[old] for old in held if (new := renamed.get(old, old))}
            case list():
                holder[key] = [new for old in held if (new := renamed.get(str(old), old))]
            case str():
                holder[key] = renamed.get(held, held)
        if held and not holder[key]:
            del holder[key]


def _holders(data: Data, table: Place) -> Iterator[tuple[Place, dict[str, Any], str]]:
    for place, key in REFERRED_TO.get(table, ()):
        held = value_in(data, place)
        rows = [((*place, n), row) for n, row in enumerate(held)] if isinstance(held, list) else []
        for at, row in rows or [(place, held)]:
            if isinstance(row, dict) and key in row:
                yield at, row, key
