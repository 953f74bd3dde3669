"""A column whose header the readers do not know: the page asks what it is, and the file keeps the answer."""

from inclining.language.wording import Wording
from inclining.model.notice import Notice, note
from inclining.readers.raw import UnknownColumn
from inclining.readers.values.schema import fields_of
from inclining.readers.values.units import METRE, TONNE
from inclining.readers.workbook.layout import describe, row_model
from inclining.web.edits import Editor
from inclining.web.store.text import rows_at

_OTHER_UNITS = {TONNE: "kg", METRE: "mm"}


def question(column: UnknownColumn) -> Notice:
    return note("page.header.question", header=column.header, samples="; ".join(column.samples))


def meanings(column: UnknownColumn, words: Wording) -> list[tuple[str, str]]:
    """Return what a column may be, as the file would say it and as the page does. Rarer units come last."""
    keys = tuple(column.table.split("."))
    labels = {key: describe((*keys, key), words)[0] for key in column.choices}
    fields = fields_of(row_model(keys))
    others = [
        (f"{key}, {unit}", f"{label.rpartition(', ')[0]}, {words.phrase(f'fields.choice.{unit}')}")
        for key, label in labels.items()
        if key in fields and (own := fields[key].unit) and (unit := _OTHER_UNITS.get(own))
    ]
    return [
        ("", words.phrase("page.log.ask")),
        ("unused", words.phrase("page.header.unused")),
        *labels.items(),
        *others,
    ]


def keep_answer(editor: Editor, table: str, header: str, means: str) -> None:
    if means:
        row = {"header": header, "means": means, "table": table}
        editor.put(("columns", len(rows_at(editor.data, ("columns",)))), row)
