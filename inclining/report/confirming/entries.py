"""Each formula, table and limit of a draft as the rules would print it, with the boxes that correct it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from inclining.document.blocks import Block, Paragraph, Table
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.criteria import Criteria, Extent, Lookup, MeasureName, Moment, Requirement, RollRule
from inclining.model.notice import Place
from inclining.model.particulars import VesselKind
from inclining.model.trial import value_in
from inclining.report.confirming.draft import Draft, as_typed, spoken_names
from inclining.report.parts import row
from inclining.report.stability import names

_UNITS = {
    "wind": "m/s",
    **dict.fromkeys(("initial_list", "heel_min", "heel_max"), "deg"),
    **dict.fromkeys(("trim", "missing_loads", "surplus_loads", "h_relative_error"), "percent"),
    **dict.fromkeys(("displacement_change", "x_g_change"), "percent"),
    "deflection": "mm",
    "h_min": "m",
}
_AT_LEAST = ("waterline_stations", "instruments", "shifts", "heel_min", "deflection", "h_min")


@dataclass(frozen=True)
class Box:
    """One box of a form. With `choices`, of (value, words), it is a list to pick from."""

    key: str
    label: Text
    text: str = ""
    choices: tuple[tuple[str, Text], ...] = ()


@dataclass(frozen=True)
class BookEntry:
    place: Place
    title: Text
    printed: tuple[Block, ...]
    boxes: tuple[Box, ...]
    source: str
    confirmed: bool


def book_entries(draft: Draft, wording: Wording) -> Iterator[BookEntry]:
    """Yield everything that is to be compared with the book."""
    for place in draft.places():
        data = value_in(draft.data, place)
        title, printed = _printed(draft, place, wording)
        boxes = tuple(
            Box(key, _label(key, wording), as_typed(value, wording))
            for key, value in draft.figures(place).items()
        )
        yield BookEntry(place, title, printed, boxes, data["source"][wording.lang], data["mark"] == "read")


def new_fields(draft: Draft, wording: Wording) -> tuple[Box, ...]:
    """Return the empty form of a criterion to add."""
    criteria, none = draft.model, ("", wording("confirming.none"))
    assert isinstance(criteria, Criteria)
    kinds = [(kind, names.label_name(kind, wording)) for kind in get_args(VesselKind)]
    choices = {
        "kind": [("", wording("criteria.scope.all")), *kinds],
        "measure": [(name, wording(f"criteria.measure.{name}")) for name in get_args(MeasureName)],
        "moment": [none, *((name, names.moment_name(criteria, name, wording)) for name in criteria.moments)],
        "applied": [(name, wording(f"confirming.{name}")) for name in ("static", "dynamic")],
    }
    keys = ("title", "kind", "measure", "moment", "factor", "applied", "start", "end", "limit")
    return tuple(Box(key, wording(f"confirming.new.{key}"), "", tuple(choices.get(key, ()))) for key in keys)


def how_to_type(wording: Wording) -> Text:
    """Return what may stand in a box."""
    return wording("confirming.how", names=tuple(spoken_names(wording)))


def _label(key: str, wording: Wording) -> Text:
    if key.startswith("rows."):
        return join(", ", (names.label_name(label, wording) for label in key.removeprefix("rows.").split()))
    phrases = wording.topic("confirming")
    parts = [part for part in key.split(".") if not part.isdigit()]
    known = [
        wording(f"confirming.box.{part}") if f"box.{part}" in phrases else Text.of(part) for part in parts
    ]
    return join(": ", known)


def _printed(draft: Draft, place: Place, wording: Wording) -> tuple[Text, tuple[Block, ...]]:
    criteria = draft.model
    if not isinstance(criteria, Criteria):
        name, limit = str(place[1]), value_in(draft.data, (*place, "limit"))
        title = wording(f"rules.check.{name}")
        if limit is None:
            return title, ()
        figure = (
            wording(f"rules.unit.{_UNITS[name]}", value=limit) if name in _UNITS else wording.number(limit)
        )
        return title, (Paragraph(title + (" ≥ " if name in _AT_LEAST else " ≤ ") + figure, "formula"),)
    part = getattr(criteria, str(place[0]))
    part = part[place[1]] if len(place) > 1 else part
    match part:
        case Lookup():
            return names.table_name(criteria, str(place[1]), wording), (_table(part, criteria, wording),)
        case Moment():
            title, lines = (
                names.moment_name(criteria, str(place[1]), wording),
                [_moment(part, criteria, wording)],
            )
        case RollRule():
            title, lines = wording("criteria.formula_name.roll"), list(_roll(part, criteria, wording))
        case Requirement():
            title, lines = names.with_unit(part, wording), list(_requirement(part, criteria, wording))
            title = wording("confirming.damaged", name=title) if place[0] == "damage" else title
        case Extent():
            name = part.title[wording.lang] if part.title else part.part
            title, lines = wording("confirming.breach", name=name), list(_extent(part, criteria, wording))
        case _:
            known = f"formula_name.{place[0]}" in wording.topic("criteria")
            title, lines = (
                wording(f"criteria.formula_name.{place[0]}") if known else Text.of(str(place[0])),
                [],
            )
    return title, tuple(Paragraph(line, "small" if n else "formula") for n, line in enumerate(lines))


def _table(table: Lookup, criteria: Criteria, wording: Wording) -> Table:
    rows = {_label(f"rows.{key}", wording): values for key, values in table.rows.items()}
    rows = rows or {wording("confirming.box.values"): table.values}
    header: tuple[Text | str, ...] = ()
    if table.by:
        at = (("≤ " if table.steps else "") + wording.number(each) for each in table.at)
        header = (names.quantity_name(table.by, criteria, wording), *at)
    return Table(header, tuple(row(label, *map(wording.number, values)) for label, values in rows.items()))


def _moment(rule: Moment, criteria: Criteria, wording: Wording) -> Text:
    def product(*terms: float | str | None) -> Text:
        return names.terms_text([term for term in terms if term is not None], "·", criteria, wording)

    values: dict[str, object] = {"factor": product(*rule.factor), "drift": rule.drift}
    key: str = rule.formula
    if key == "crowding":
        values |= {"person": rule.person, "density": product(rule.per_square_metre)}
    elif key == "wind":
        key += "_base" if rule.above_base is not None else "_water" if rule.below_water else ""
        values["factor"] = product(*rule.factor, rule.height_factor, rule.pressure)
        values["share"] = product(rule.above_base, *rule.below_water)
    elif key == "turning":
        values["factor"] = product(*rule.factor, "block" if rule.with_block else None)
        values["share"] = product(0.5 if rule.above_base is None else rule.above_base)
        values |= {
            "speed": rule.speed_share,
            "unit": wording(f"confirming.{'kn' if rule.weight_in_kn else 't'}"),
        }
    elif key == "given" and rule.by_cosine:
        values["factor"] = product(*rule.factor) + "·cos θ"
    return wording(f"confirming.formula.{key}", **values)


def _roll(rule: RollRule, criteria: Criteria, wording: Wording) -> Iterator[Text]:
    factor = names.terms_text(rule.factor, "·", criteria, wording)
    key = "roll" if rule.steepness is None else "roll_at_sea"
    yield wording(f"confirming.formula.{key}", factor=factor, sharp=rule.sharp_bilge)
    if rule.frequency:
        yield wording(
            "confirming.formula.frequency", factor=names.terms_text(rule.frequency, "·", criteria, wording)
        )
    yield wording("confirming.applies", scope=names.scope_text(rule, criteria, wording))


def _extent(extent: Extent, criteria: Criteria, wording: Wording) -> Iterator[Text]:
    sizes = []
    for key in ("length", "across", "height"):
        if terms := getattr(extent, key):
            size = as_typed(list(terms), wording).replace(" * ", "·")
            sizes.append(wording(f"confirming.box.{key}") + (f": min({size})" if terms[1:] else f": {size}"))
    yield join(". ", sizes)
    yield wording("confirming.applies", scope=names.scope_text(extent, criteria, wording))


def _requirement(rule: Requirement, criteria: Criteria, wording: Wording) -> Iterator[Text]:
    if rule.measure == "dynamic_moment":
        yield wording("confirming.formula.dynamic_moment")
    else:
        limit = names.terms_text(rule.limit, "min" if rule.sense == "max" else "max", criteria, wording)
        less = " − " + names.terms_text(rule.less, "·", criteria, wording) if rule.less else ""
        sign = " ≤ " if rule.sense == "max" else " ≥ "
        yield wording(f"criteria.measure.{rule.measure}") + sign + limit + less
    for key in ("moments", "or_moments", "dynamic"):
        if moments := getattr(rule, key):
            listed = join(" + ", (names.moment_name(criteria, name, wording) for name in moments))
            yield wording(f"confirming.under.{key}", names=listed)
    if rule.end:
        start = names.terms_text(
            rule.start or (("equilibrium",) if rule.dynamic else (0.0,)), "max", criteria, wording
        )
        yield wording(
            "confirming.between", start=start, end=names.terms_text(rule.end, "min", criteria, wording)
        )
    if rule.below_openings:
        yield wording("confirming.below_openings", value=rule.below_openings)
    yield wording("confirming.applies", scope=names.scope_text(rule, criteria, wording))
