"""What is wrong between the keys of a criteria file: a name that stands for nothing, a ragged table."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from inclining.model.base import Model
from inclining.model.criteria import (
    ANGLES,
    COEFFICIENTS,
    EXTENT_SIZES,
    QUANTITIES,
    Criteria,
    Lookup,
    Moment,
    Requirement,
    Scoped,
    parts_of_term,
)
from inclining.model.notice import Notice, Place, note
from inclining.readers.values.text import excerpt, nearest

_OF_EVERY_MOMENT = ("formula", "title", "source", "mark")
_SPANS = ("angle", "lever", "lever_at", "residual_lever", "area", "residual_area", "area_ratio")
_NO_MOMENTS = ("h", "trim", "stern_freeboard", "acceleration")
_OF_GZ_ALONE = ("angle", "lever", "lever_at", "area")  # moments touch these only through their angles
_OF_A_CRITERION = ("end", "frequency")  # quantities that the roll or a limit must first work out


def contradictions(criteria: Criteria) -> Iterator[Notice]:
    """Yield each fault, at its place."""
    if not criteria.criteria:
        yield note("criteria.no_criteria", ("criteria",))
    ids = [each.id for each in criteria.criteria]
    for name, table in criteria.tables.items():
        yield from _table(table, ("tables", name), ids)
        if name in (*ANGLES, *QUANTITIES):
            yield note("criteria.name_taken", ("tables", name), name=name)
    plain = [name for name, table in criteria.tables.items() if table.by not in (*ids, *_OF_A_CRITERION)]
    figures = [*plain, *(name for name in QUANTITIES if name not in _OF_A_CRITERION)]
    for name, moment in criteria.moments.items():
        yield from _moment(moment, ("moments", name))
        keys = ("factor", "per_square_metre", "pressure", "above_base", "below_water")
        yield from _named(moment, keys, figures, ("moments", name))
        yield from _named(moment, ("height_factor",), plain, ("moments", name))
    if roll := criteria.roll:
        by_frequency = [name for name, table in criteria.tables.items() if table.by == "frequency"]
        yield from _named(roll, ("factor", "steepness", "keels"), [*figures, *by_frequency], ("roll",))
        yield from _named(roll, ("frequency",), figures, ("roll",))
        yield from _named(roll, ("about",), criteria.moments, ("roll",))
        yield from _scopes(roll, ("roll",), ())
    for index, extent in enumerate(criteria.extents):
        yield from _named(extent, ("length", "across", "height"), EXTENT_SIZES, ("extents", index))
    for part in ("provisions", "conditions", "extents"):
        for index, each in enumerate(getattr(criteria, part)):
            yield from _scopes(each, (part, index), ())
    for part in ("criteria", "damage"):
        for index, each in enumerate(getattr(criteria, part)):
            yield from _requirement(criteria, each, (part, index), figures, getattr(criteria, part))


def _table(table: Lookup, place: Place, ids: Collection[str]) -> Iterator[Notice]:
    if table.by:
        yield from _unknown(table.by, (*QUANTITIES, *ids), (*place, "by"))
    rows = list(table.rows.values()) or [table.values]
    if (
        bool(table.rows) != bool(table.rows_by)
        or (table.rows and table.values)
        or (table.at and not table.by)
    ):
        yield note("criteria.table_keys", place)
    elif any(len(row) != (len(table.at) if table.by else 1) or not row for row in rows) or any(
        a >= b for a, b in pairwise(table.at)
    ):
        yield note("criteria.bad_table", place)


def _moment(moment: Moment, place: Place) -> Iterator[Notice]:
    keys = COEFFICIENTS[moment.formula]
    for key in sorted(moment.model_fields_set - {*keys, *_OF_EVERY_MOMENT}):
        yield note("criteria.idle_key", (*place, key), key=key, name=moment.formula)
    for key in keys[: 2 if moment.formula == "crowding" else 1]:
        if not getattr(moment, key):
            yield note("input.missing_value", (*place, key), key=key)


def _requirement(
    criteria: Criteria, rule: Requirement, place: Place, figures: list[str], others: tuple[Requirement, ...]
) -> Iterator[Notice]:
    yield from _named(rule, ("moments", "or_moments", "dynamic"), criteria.moments, place)
    yield from _named(rule, ("start", "end"), (*ANGLES, *figures), place)
    yield from _named(rule, ("factor",), figures, place)
    by_end = [name for name, table in criteria.tables.items() if table.by == "end"]
    yield from _named(rule, ("limit",), (*ANGLES, *figures, *by_end), place)
    settled = {each.id for each in others} - {each.id for each in others if each.less}
    by_value = [name for name, table in criteria.tables.items() if table.by in settled]
    yield from _named(rule, ("less",), (*figures, *by_value), place)
    yield from _scopes(rule, place, () if rule.relaxed else [each.id for each in others if each.relaxed])
    if rule.relaxed:
        yield from _scopes(rule.relaxed, (*place, "relaxed"), ())
    is_dynamic = rule.measure == "dynamic_moment"
    needed = ("dynamic", "end") if is_dynamic else ("limit", "end") if rule.measure in _SPANS else ("limit",)
    for key in needed:
        if not getattr(rule, key):
            yield note("input.missing_value", (*place, key), key=key)
    idle = ["limit", "bound", "less", "relaxed"] if is_dynamic else [] if "end" in needed else ["end"]
    idle += ["factor"] * (rule.measure != "acceleration") + ["start"] * ("end" in idle and not rule.dynamic)
    names = {parts_of_term(term)[1] for term in (*rule.start, *rule.end, *rule.limit)}
    is_bare = (
        rule.measure in _OF_GZ_ALONE and not rule.dynamic and not names & {"equilibrium", "second_crossing"}
    )
    idle += ["moments", "or_moments", "dynamic"] * (is_bare or rule.measure in _NO_MOMENTS)
    idle += ["within"] * ("end" in idle)
    for key in idle:
        if getattr(rule, key):
            yield note("criteria.idle_key", (*place, key), key=key, name=rule.measure)
    if not criteria.roll and ("windward" in names or rule.measure == "acceleration"):
        yield note("criteria.no_moment", place, table="roll")
    starts, ends = ([term for term in terms if isinstance(term, float)] for terms in (rule.start, rule.end))
    if starts and ends and max(starts) >= min(ends):
        yield note("criteria.no_range", place, start=max(starts), end=min(ends))


def _scopes(scoped: Scoped, place: Place, relaxed: Collection[str]) -> Iterator[Notice]:
    known = [name for name in QUANTITIES if name not in _OF_A_CRITERION]
    for key in ("when", "unless"):
        for index, scope in enumerate(getattr(scoped, key)):
            yield from _named(scope, ("relaxed",), relaxed, (*place, key, index))
            for bound in ("least", "most", "above", "below"):
                for name in getattr(scope, bound):
                    yield from _unknown(name, known, (*place, key, index, bound))


def _named(part: Model, keys: tuple[str, ...], known: Collection[str], place: Place) -> Iterator[Notice]:
    """Yield a fault for each name under these keys that is not known there."""
    for key in keys:
        value = getattr(part, key)
        for term in value if isinstance(value, tuple) else (value,):
            if isinstance(term, str) and term not in known:
                is_term = "*" in term and key not in ("moments", "or_moments", "dynamic", "about", "relaxed")
                yield from _unknown(_name_in(term) if is_term else term, known, (*place, key))


def _name_in(term: str) -> str:
    return term.rpartition("*")[2].strip()


def _unknown(name: str, known: Collection[str], place: Place) -> Iterator[Notice]:
    if name not in known:
        closest = nearest(name, known, cutoff=0) if known else "—"
        yield note("criteria.unknown_name", place, name=excerpt(name), nearest=closest)
