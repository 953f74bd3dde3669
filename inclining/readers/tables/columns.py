"""A column's header to the field that it holds and the unit in which it is written."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.base import Model
from inclining.model.notice import Notice, note
from inclining.model.record import Record
from inclining.readers.origins import Zero, split_way, split_zero
from inclining.readers.values.aliases import ALIASES, BY_CASE, FILLERS
from inclining.readers.values.schema import Kind, cell_fields, fields_of
from inclining.readers.values.text import fold, nearest, tidy
from inclining.readers.values.units import Unit, is_abscissa, parse_unit

_WORD = re.compile(r"[^\s,;:()\[\]/\\*_]+")
_LAST_PART = re.compile(r"[,(\[]([^,(\[\])]+)[)\]]?[\s*:]*$")
_WATERS = {
    1.025: re.compile(
        r"(?:\b|_|(?<=disp)|(?<=displ))s\.?w(?![^\W_])\.?|\b(?:salt|sea) ?water|(?:морск|сол[её]н)\w+ вод\w",
        re.I,
    ),
    1.0: re.compile(r"(?:\b|_|(?<=disp)|(?<=displ))f\.?w(?![^\W_])\.?|\bfresh ?water|пресн\w+ вод\w", re.I),
}
_MOST_WORDS = 20  # in a header; anything longer is a remark
_LONGEST_UNIT = 12  # letters
_MISSPELT = 0.8  # likeness at which a header is taken for a misspelling
_SHORTEST_MISSPELT = 4  # letters; shorter symbols are all alike


@dataclass(frozen=True)
class ColumnMeaning:
    """What a header means. `unit` is None where it names none."""

    field: str
    unit: Unit | None = None
    weak: bool = False  # known by its lowest line alone, so it yields to a better header
    zero: Zero | None = None  # whence its x is measured, if it says
    way: int = 0  # +1 if it says that forward is positive, −1 if aft
    density: float | None = None  # t/m³, if it says that its water is salt or fresh


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    """Return a key that is equal for headers differing in case, punctuation or look-alike letters."""
    return re.sub(r"[\W_]", "", fold(unicodedata.normalize("NFKC", text)))


def split_unit(header: str) -> tuple[str, Unit | None]:
    """Return a header without the unit that ends it, as in ``Длина, м`` or ``T [mm]``, and that unit."""
    found = _LAST_PART.search(header[-40:])
    unit = parse_unit(found[1]) if found else None
    return (header[: -len(found[0])].strip(), unit) if found and unit else (header, None)


def match_header(lines: Sequence[str], model: type[Model]) -> ColumnMeaning | None:
    """Return the column of `model` that a header names, or None. Its `lines` run from top to bottom.

    The upper lines may be a title or the heading of a group, which gives its unit to the column.
    """
    for start in range(len(lines)):
        own = lines[start:]
        # «Метацентрический радиус» over «поперечный» reads from the bottom up.
        if column := _match_text(own, model) or (len(own) == 2 and _match_text(own[::-1], model)):
            units = [unit for line in lines[:start] if (unit := split_unit(line)[1])]
            if units and units[-1].quantity == "moment" and not _fits(units[-1], model, column.field):
                return None  # the x, y and z under "Moments, t·m"
            if column.unit is None and units and _fits(units[-1], model, column.field):
                column = replace(column, unit=units[-1])
            return replace(column, weak=start > 0)
    return None


def resembled(header: str, model: type[Model]) -> set[str]:
    """Return the fields that an unknown header may stand for: misspelt, with odd words or an odd unit."""
    names = _names(model)
    text = tidy(header)[:200]
    words = [found.span() for found in _WORD.finditer(text)][:_MOST_WORDS]
    fields: set[str] = set()
    for first, (start, _) in enumerate(words):
        for _, end in words[first:]:
            key = header_key(text[start:end])
            # A short word counts only at the start: later on, "m" and "т" are units.
            if first == 0 or len(key) >= _SHORTEST_MISSPELT:
                fields |= {field for field, keys in names.items() if key in keys}
    if fields or len(bare := header_key(split_unit(text)[0])) < _SHORTEST_MISSPELT:
        return fields
    closest = nearest(bare, set().union(*names.values()), _MISSPELT)
    return {field for field, keys in names.items() if closest in keys}


def meant_key(label: str, key: str, known: Collection[str]) -> str | None:
    """Return the known key that an unknown label may stand for. `key` is its own, without its unit."""
    # What follows a known name may be a unit that we do not know: "Длина, сажени".
    start = header_key(re.split(r"[,(\[]", label)[0])
    return start if start in known else nearest(key, known, _MISSPELT)


def usual_header(model: type[Model], field: str) -> Notice | str:
    """Return the header that the blank workbook gives to a field, or else its key, for a message."""
    return next((note(key) for key in _label_keys(model, field)), field)


def _match_text(lines: Sequence[str], model: type[Model]) -> ColumnMeaning | None:
    text = tidy(" , ".join(lines))
    plain, way = split_way(text)
    rest, zero = split_zero(plain)
    if zero or way:
        column = _match(rest, model) or _match(plain, model)
        is_along = column and (is_abscissa(column.field) or (column.field == "trim" and not zero))
        return replace(column, zero=zero, way=way) if column and is_along else None
    for density, pattern in _WATERS.items() if "displacement" in fields_of(model) else ():
        if pattern.search(text) and (column := _match(pattern.sub(" ", text), model)):
            return replace(column, density=density) if column.field == "displacement" else None
    return _match(text, model)


@lru_cache(maxsize=4096)
def _match(text: str, model: type[Model]) -> ColumnMeaning | None:
    words = [found.span() for found in _WORD.finditer(text)]
    if not 0 < len(words) <= _MOST_WORDS or not _may_begin(header_key(text[slice(*words[0])]), model):
        return None
    phrases = {(i, j + 1): text[words[i][0] : words[j][1]] for j in range(len(words)) for i in range(j + 1)}
    parts = [header_key(text[start:end]) for start, end in words]
    keys = {(i, j): "".join(parts[i:j]) for i, j in phrases}
    units = {
        (i, j): unit
        for (i, j), phrase in phrases.items()
        if i and len(keys[i, j]) <= _LONGEST_UNIT and (unit := parse_unit(_slashed(phrase)))
    }
    # "TK m" is the draught to the keel in metres, and not TKM.
    whole = {(i, j): key for (i, j), key in keys.items() if j - i == 1 or parts[j - 1] != "m" or key == "zm"}
    fillers = {span for span, key in keys.items() if key in _fillers(model) or not key}
    symbols = BY_CASE.get(model, {})
    readings = []
    for field, names in _names(model).items():
        named = {
            span
            for span, phrase in phrases.items()
            if (symbols[phrase] == field if phrase in symbols else whole.get(span) in names)
        }
        meant = {span: _per_centimetre(unit, model, field) for span, unit in units.items()}
        fitting = {span: unit for span, unit in meant.items() if _fits(unit, model, field)}
        if named:
            readings += [ColumnMeaning(field, unit) for unit in _covers(len(words), named, fitting, fillers)]
    # "D, м" is a draught and "D, т" a displacement. With no unit, the likelier field decides.
    return min(readings, key=lambda column: (column.unit is None, _unlikely(text, column)), default=None)


def _slashed(unit: str) -> str:
    """Return a unit that is spelt as in a program: ``t_per_cm``, ``t_m``."""
    return re.sub(r"[ _]per[ _]|_(?=cm$)", "/", unit).replace("_", "-")


def _may_begin(key: str, model: type[Model]) -> bool:
    """Say whether a header can begin with this word: most text on a sheet is turned away here, quickly."""
    known = (*_names(model).values(), _fillers(model), map(header_key, BY_CASE.get(model, {})))
    return any(name.startswith(key) for names in known for name in names)


def _unlikely(text: str, column: ColumnMeaning) -> bool:
    """A bare D is a displacement, as the River Register writes it; a bare d is a draught."""
    if column.field == "draught":
        return text == "D"
    return column.field == "name" and text.lower() == "weight"


def _covers(
    count: int,
    named: set[tuple[int, int]],
    units: Mapping[tuple[int, int], Unit],
    fillers: set[tuple[int, int]],
) -> list[Unit | None]:
    """Return the unit of each way to read all `count` words as names, fillers and one unit."""
    reached: list[set[tuple[bool, Unit | None]]] = [set() for _ in range(count + 1)]
    reached[0].add((False, None))
    for start, end in sorted(named | fillers | set(units)):
        for has_name, unit in reached[start]:
            if (start, end) in named:
                reached[end].add((True, unit))
            if (start, end) in fillers:
                reached[end].add((has_name, unit))
            if (start, end) in units and unit in (None, units[start, end]):
                reached[end].add((has_name, units[start, end]))
    found = [unit for has_name, unit in reached[count] if has_name]
    return sorted(found, key=lambda unit: unit.size if unit else 0)


def _per_centimetre(unit: Unit, model: type[Model], field: str) -> Unit:
    """The name says "per centimetre", so booklets write "TPC, t" and "MTC, t·m"."""
    own = fields_of(model)[field].unit
    return own if own and own.quantity == f"{unit.quantity}_per_cm" and unit.size == 1 else unit


def _fits(unit: Unit, model: type[Model], field: str) -> bool:
    own = fields_of(model)[field].unit
    return own is not None and own.quantity == unit.quantity


@cache
def _names(model: type[Model]) -> Mapping[str, frozenset[str]]:
    """Return the keys of every name of each field that can stand in one cell."""
    names = {}
    for field in cell_fields(model):
        aliases = [
            alias for base in model.__mro__ for alias in ALIASES.get(base, {}).get(field, "").split("|")
        ]
        labels = [
            split_unit(Wording(lang).phrase(key))[0]
            for key in _label_keys(model, field)
            for lang in LANGUAGES
        ]
        names[field] = frozenset(filter(None, map(header_key, [field, *aliases, *labels])))
    return names


@cache
def _fillers(model: type[Model]) -> frozenset[str]:
    return frozenset(header_key(word) for base in model.__mro__ for word in FILLERS.get(base, "").split("|"))


@cache
def _label_keys(model: type[Model], field: str) -> tuple[str, ...]:
    """Return the phrases that head a field's column, in each table that has such rows."""
    parts = list(parts_of(Record))
    nearest_first = (*model.__mro__[: model.__mro__.index(Model)], *model.__subclasses__())
    own = next((kin for kin in nearest_first if any(kin is row for _, row in parts)), model)
    if field not in fields_of(own):
        return (f"workbook.column.{field}.label",)
    return tuple(".".join(("fields", *keys, field, "label")) for keys, row in parts if row is own)


def parts_of(model: type[Model]) -> Iterator[tuple[tuple[str, ...], type[Model]]]:
    """Yield the keys of each section and each list of rows within a model, and its own model."""
    for name, shape in fields_of(model).items():
        inner = shape.item if shape.kind is Kind.LIST else shape
        if inner.kind is Kind.TABLE:
            yield (name,), inner.model
            yield from (((name, *keys), part) for keys, part in parts_of(inner.model))
