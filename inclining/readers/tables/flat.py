"""Lists within lists, which a sheet holds flat: the points of sections, and what each condition carries."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field, create_model

from inclining.model.base import Model, Name, Number
from inclining.model.loading import Loading
from inclining.model.notice import Place, assumption, note
from inclining.model.trial import Section
from inclining.readers import limits
from inclining.readers.raw import Findings
from inclining.readers.values.schema import tables_of
from inclining.readers.values.text import excerpt, fold

SECTIONS = ("hydrostatics", "offsets", "sections")

EVERY = {fold(word) for word in ("все", "всех", "все случаи", "во всех", "all", "every", "*")}

Rows = list[dict[str, Any]]


class SectionPoint(Section):
    x: Number = 0.0  # left empty, it is that of the row above
    y: Number
    z: Number
    points: tuple[tuple[Number, Number], ...] = Field(default=(), exclude=True)


def _with_condition(row: type[Model]) -> type[Model]:
    """Return the row with the name of its loading condition: left empty, that of the row above."""
    return create_model(f"{row.__name__}Row", __base__=row, condition=(Name | None, None))


FLAT: Mapping[tuple[str, ...], type[Model]] = {
    SECTIONS: SectionPoint,
    **{("loading", *keys): _with_condition(row) for keys, row in tables_of(Loading)},
}
"""The model of a sheet's rows, where it is not that of the trial's list."""


def flattened(keys: tuple[str, ...], outer: Sequence[Mapping[str, Any]]) -> Rows:
    """Return the rows for a sheet. `outer` are the sections, or the loading conditions."""
    if keys == SECTIONS:
        return [{"x": each.get("x"), "y": y, "z": z} for each in outer for y, z in each.get("points", ())]
    return [{"condition": each.get("name"), **row} for each in outer for row in each.get(keys[-1], ())]


def nested_sections(rows: Rows, found: Findings) -> Rows:
    """Return the sections of the points that were read at `SECTIONS`, and move `found` along."""
    sections: Rows = []
    numbers: dict[object, int] = {}
    places: dict[Place, Place] = {}
    x = None
    for n, row in enumerate(rows):
        x = row.get("x", x)
        if (number := numbers.setdefault(x, len(sections))) == len(sections):
            sections.append({"x": x, "points": []})
        points = sections[number]["points"]
        old, new = (*SECTIONS, n), (*SECTIONS, number, "points", len(points))
        places |= {(*old, "y"): (*new, 0), (*old, "z"): (*new, 1)}
        places |= (
            {old: new, (*old, "x"): (*new, "x")} if points else {old: new[:4], (*old, "x"): (*new[:4], "x")}
        )
        points.append([row.get("y"), row.get("z")])
    found.move(lambda place: places.get(place, place))
    return sections


def add_to_conditions(
    conditions: Rows, keys: tuple[str, ...], rows: Rows, found: Findings, are_listed: bool
) -> None:
    """Put the rows that were read at `keys` into their conditions. Unless those `are_listed`, make them."""
    places: dict[Place, Place] = {}
    cells, listed = dict(found.cells), len(conditions)
    name = conditions[0].get("name") if listed == 1 else None
    for n, row in enumerate(rows):
        old: Place = (*keys, n)
        is_named = "condition" in row
        name = row.pop("condition", name)
        chosen = [at for at, each in enumerate(conditions) if fold(str(each.get("name"))) == fold(str(name))]
        if not chosen and fold(str(name)) in EVERY:
            chosen = list(range(listed)) if are_listed else []  # else it is not yet known which they are
        elif not chosen and name and not are_listed:
            chosen = [len(conditions)]
            conditions.append({"name": name})
        if not chosen and (is_named or not n):
            key = "tables.condition_unknown" if name and are_listed else "tables.condition_absent"
            found.faults.append(note(key, (*old, "condition"), name=excerpt(name), known=_names(conditions)))
        for at in chosen if row else ():
            carried = conditions[at].setdefault(keys[-1], [])
            places[old] = new = (keys[0], at, keys[-1], len(carried))
            carried.append(dict(row))
            found.cells |= {(*new, *key): cells[(*old, *key)] for key in ((), *((field,) for field in row))}
    if made := conditions[listed:]:
        found.notices.append(assumption("tables.conditions_made", keys, names=_names(made)))
    found.move_rows(places)


def _names(conditions: Rows) -> tuple[str, ...]:
    return tuple(f"«{excerpt(each.get('name'))}»" for each in conditions[: limits.FAULTS])
