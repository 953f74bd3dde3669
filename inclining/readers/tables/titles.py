"""A title over a table that states a unit, a sign or the water's density, which its columns do not."""

import re

from inclining.model.base import Model
from inclining.model.notice import blunder
from inclining.readers.origins import split_way
from inclining.readers.tables.headers import Header
from inclining.readers.tables.reader import SheetReader
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import parse_unit

_LONGEST = 200
_UNIT = re.compile(r"(?<![\d/]\s)(?<![\w/])(кг|kg|lbs?|мм|mm|см|cm|ft)(?![\w/])", re.I)
_TO_PORT = re.compile(
    r"(?:\+ ?(?:ve)?|positive|плюс|положит\w*) (?:to |на |к )?(?:port|лев\w+ борт|лб\b)", re.I
)
_DENSITY = re.compile(r"(?:density|плотност\w+|\bs\.?g\b)\D{0,25}([01][.,]\d+)", re.I)
_ALONG = {"x", "x_c", "x_f"}


def check_titles(reader: SheetReader, header: Header, model: type[Model]) -> None:
    """Take the water's density from a title, and speak of a unit or a sign there that no column has."""
    if reader.manner.file is None:  # the trial's own sheets are headed by hints, which speak of units too
        return
    forms, columns = fields_of(model), header.columns.values()
    fields = {each.field for each in columns}
    bare = [unit for each in columns if not each.unit and (unit := forms[each.field].unit)]
    is_open = "displacement" in fields and not any(each.density for each in columns)
    for row, cells in reader.sheet.rows.items():
        if row >= header.row:
            break
        if len(cells) > 2:  # a line of the header
            continue
        text = " ".join(map(str, cells.values()))[:_LONGEST]
        if is_open and (found := _DENSITY.search(text)):
            reader.found.densities.append(
                (reader.place_of(row, min(cells)), float(found[1].replace(",", ".")))
            )
        units = filter(None, map(parse_unit, _UNIT.findall(text)))
        if (
            any(
                own.quantity == unit.quantity and reader.manner.units.bare(own) != unit
                for unit in units
                for own in bare
            )
            or (split_way(text)[1] < 0 and any(each.field in _ALONG and not each.way for each in columns))
            or ("y" in fields and _TO_PORT.search(text))
        ):
            reader.say(blunder("tables.title_unread", text=excerpt(text)), row, min(cells))
