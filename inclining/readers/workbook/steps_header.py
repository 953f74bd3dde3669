"""The header of the sheet of shifts and readings, whose columns depend on the instruments."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, product

from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.readers import limits
from inclining.readers.tables.columns import header_key, meant_key, split_unit
from inclining.readers.tables.headers import TableSheet
from inclining.readers.values.marks import side_named
from inclining.readers.values.numbers import is_blank
from inclining.readers.values.text import tidy
from inclining.readers.values.units import Unit
from inclining.readers.workbook.layout import instrument_header, step_words

# Only the sign that we expect: a header that states the other must not be read.
_OUR_SIGN = re.compile(
    r"\((?:плюс|plus|positive|\+)[\s—–:-]*(?:на |to )?(?:пр?б|правый борт|starboard|stbd)\)", re.I
)
_NAMES = {
    "number": "№|№ п/п|№ переноса|замер|№ замера|номер замера|номер|номер переноса|"
    "шаг|step|shift|step no.|shift no.|n|#",
    "weight": "грузы|группа|группа грузов|переносимый груз|балласт|group|weights|weight moved",
    "moves": "плечо|плечо переноса|плечо с борта на борт|перенос|путь|перемещение|e|"
    "move|distance|whole travel",
    "rises": "подъём груза|δz",
    "positions": "новая ордината|новое положение|ордината после переноса|new position|new y",
    "moment": "момент переноса|приращение момента|δm|moment of the shift",
    "total_moment": "суммарный кренящий момент|накопленный момент|σm|running total|cumulative moment",
    # Either of the last two, or a column worked out from the travels.
    "some_moment": "момент|кренящий момент|мкр|moment|heeling moment|inclining moment",
    "set_aside": "причина исключения|исключён",
}
_OF_INSTRUMENT = {
    "reading": "отсчёт|отсчёты|отсчёт прибора|отсчёт веска|отсчёт по веску|показание|показания|прибор|весок|"
    "reading|readings|reading of|reading of instrument|instrument|pendulum",
    "reason": "причина исключения отсчёта|причина исключения отсчёта прибора|set_aside_readings|"
    "why the reading is set aside",
}
LEGS = {
    "port": "лб|левая трубка|port|port leg",
    "starboard": "прб|пб|правая трубка|starboard|stbd|starboard leg",
}
SHIFTS = ("weight", "moves", "positions", "moment", "total_moment", "some_moment")
TANGENT = Unit("tangent")
_TANGENT = re.compile(r"[,(] ?(?:tg|tan|тангенс(?: угла)?) ?[θΘ]?\)?$", re.I)


@dataclass(frozen=True)
class Role:
    """What a column holds: a key of `_NAMES`, or of `_OF_INSTRUMENT` or `LEGS` with an instrument."""

    kind: str
    instrument: int = 0


@dataclass(frozen=True)
class StepColumn:
    """A column under its header. `role` is None if the header is unknown."""

    text: str
    role: Role | None
    units: frozenset[Unit]  # "мм (град)" names two, and leaves the choice to the instrument

    def unit(self, own: Unit | None) -> Unit | None:
        """Return the one unit named that measures the same as `own`, or None."""
        fitting = [unit for unit in self.units if own and unit.quantity == own.quantity]
        return fitting[0] if len(fitting) == 1 else None


class StepsHeader:
    """Finds the header on a sheet. `row` is its last row, or None if the sheet has none."""

    def __init__(self, sheet: TableSheet, instruments: Sequence[str], is_fragment: bool = False) -> None:
        self._sheet, self._openers = (
            sheet,
            (*SHIFTS, "rises", "set_aside", "reading") if is_fragment else SHIFTS,
        )
        self._roles = _roles(instruments)
        self._exact = {
            instrument_header(kind, Wording(lang), name): Role(kind, index)
            for (index, name), kind in product(enumerate(instruments), (*_OF_INSTRUMENT, *LEGS))
            for lang in LANGUAGES
        }
        self.row: int | None = None
        self.columns: dict[int, StepColumn] = {}
        for row, cells in islice(sheet.rows.items(), limits.SEARCHED_ROWS):
            if len(cells) <= limits.COLUMNS and any(map(self._opens_header, cells.values())):
                self._read(row)
                if len({column.role for column in self.columns.values()} - {None}) > (not is_fragment):
                    break
                self.row, self.columns = None, {}

    def resembled(self, text: str) -> Role | None:
        """Return the role that an unknown header may be meant to have. Instrument -1 is an unlisted one."""
        key = _bare(text)[0]
        if any(key.startswith(header_key(name)) for name in _OF_INSTRUMENT["reading"].split("|")):
            return Role("reading", -1)
        found = meant_key(text, key, self._roles)
        return self._roles[found] if found else None

    def _opens_header(self, value: object) -> bool:
        role = self._column([value]).role if isinstance(value, str) else None
        return role is not None and role.kind in self._openers

    def _read(self, row: int) -> None:
        rows = self._sheet.rows
        below = rows.get(row + 1, {})
        # Instruments may be called 1 and 2, so only the merges tell their names from a first reading.
        is_merged = any(self._sheet.merged_across(row, c) for c in below if c not in rows[row]) or any(
            self._sheet.merged_down(row + 1, column) for column in rows[row]
        )
        has_no_values = all(
            isinstance(text, str) and re.search(r"[^\W\d]|°", text) and not is_measured(text)
            for text in below.values()
        )
        # A header that was supplied for a pasted block stands above the first row, and is whole.
        self.row = row + 1 if row >= 0 and below and (is_merged or has_no_values) else row
        for column in sorted({*rows[row], *rows[self.row], *rows.get(row - 1, {})}):
            lines = [
                rows.get(r, {}).get(column, self._sheet.merged_across(r, column))
                for r in range(row - 1, self.row + 1)
            ]
            texts = [str(line).removesuffix(".0") for line in lines if not is_blank(line)]
            readings = [self._column(texts[start:]) for start in range(len(texts))]
            if readings:
                own = readings[min(len(readings) - 1, not is_blank(lines[0]))]  # without a title above
                found = next((found for found in readings if found.role), own)
                if found.role and found.role.kind in ("reading", *LEGS) and not found.units:
                    # A heading over the instruments gives them its unit.
                    above = (
                        unit for unit in readings[0].units if unit.quantity in ("length", "angle", "tangent")
                    )
                    found = replace(found, units=frozenset(above))
                self.columns[column] = found

    def _column(self, lines: Sequence[str]) -> StepColumn:
        text = " ".join(tidy(line[: limits.TEXT_LENGTH + 100]) for line in lines)
        parts = [_bare(line) for line in lines]
        units = {unit for _, found in parts for unit in found}
        role = self._exact.get(_without_units(text)[0]) or self._roles.get("".join(key for key, _ in parts))
        if role is None and len(lines) > 1 and not (last := _bare(f",{lines[-1]}"))[0] and last[1]:
            role, units = self._roles.get("".join(key for key, _ in parts[:-1])), set(last[1])
        return StepColumn(text, role, frozenset(units))


def is_measured(text: str) -> bool:
    """Say whether a text begins as a figure does, perhaps after a side: «ЛБ 512; ПрБ 488»."""
    found = re.match(r"\s*(?:([^\W\d]+)[:=]? )?[-−–+]?[.,]?\d", text)
    return bool(found and (not found[1] or side_named(found[1])))


def _without_units(text: str) -> tuple[str, list[Unit]]:
    text, count = _TANGENT.subn("", text)
    units = [TANGENT] * count
    while (parts := split_unit(text))[1]:
        text = parts[0]
        units.append(parts[1])
    return text.strip(), units


def _bare(text: str) -> tuple[str, list[Unit]]:
    """Return the key of a header without its units, and those units."""
    text, units = _without_units(_OUR_SIGN.sub("", tidy(text[:200])).strip())
    # The sign № would fold to "no", and "Весок №1" is "Весок 1".
    return header_key(re.sub(r"№\s*(?=\d)", "", text)), units


@cache
def _fixed_roles() -> Mapping[str, Role]:
    names = {kind: [kind, *spellings.split("|")] for kind, spellings in _NAMES.items()}
    for wording in map(Wording, LANGUAGES):
        for kind, spellings in names.items():
            spellings += [] if kind == "some_moment" else [step_words(kind, wording)[0]]
    return {key: Role(kind) for kind in names for name in names[kind] if (key := _bare(name)[0])}


def _roles(instruments: Sequence[str]) -> Mapping[str, Role | None]:
    """Return the roles by the key of a header; None where two instruments would answer to it."""
    roles: dict[str, Role | None] = {}
    for index, name in enumerate(instruments):
        for kind in _OF_INSTRUMENT:
            for key in {_bare(text)[0] for text in _spellings(kind, index, name, len(instruments))} - {""}:
                roles[key] = None if key in roles else Role(kind, index)
    legs = {
        key + header_key(word): role and Role(side, role.instrument)
        for key, role in roles.items()
        for side, words in LEGS.items()
        for word in words.split("|")
        if role is None or role.kind == "reading"
    }
    fixed = _fixed_roles()  # an instrument may have been called «Момент» before that was a column's name
    return {
        **legs,
        **fixed,
        **roles,
        **{key: role for key, role in fixed.items() if role.kind not in SHIFTS[2:]},
    }


def _spellings(kind: str, index: int, name: str, count: int) -> Iterator[str]:
    for wording in map(Wording, LANGUAGES):
        yield from (instrument_header(kind, wording, which) for which in (name, index + 1))
    for words in _OF_INSTRUMENT[kind].split("|"):
        yield from (f"{words} {name}", f"{name} {words}", f"{words} {index + 1}")
        if count == 1:
            yield words
    if kind == "reading":
        yield name
        yield from (f"{index + 1} {name}", f"no {index + 1} {name}", f"a{index + 1}")  # as in the protocol
