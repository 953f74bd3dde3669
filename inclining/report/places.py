"""A notice behind its place in the file, for a reader who may never have seen the keys of a TOML trial."""

from dataclasses import replace

from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Cells, Notice, Place, nearest_cell


def placed(wording: Wording, notice: Notice, cells: Cells, *, opening: bool = True) -> Text:
    """Return a notice behind its sheet and cell, or else behind its line, table and field.

    With `opening` the place begins a sentence, and so takes a capital unless it is a file's name.
    """
    place = notice.place
    cell = nearest_cell(place, cells)
    if not (cell.sheet or cell.address) and (names := _names(wording, place)):
        cell = replace(cell, address=str(names))
    text = wording.located(notice, {place: cell})
    if not opening or cell.file or not (cell.sheet or cell.line):
        return text
    first, *rest = text.spans
    return Text((replace(first, text=first.text[0].upper() + first.text[1:]), *rest))


def _names(wording: Wording, place: Place) -> Text:
    """Name a place as the workbook labels it: its table, the row counted from one, and the field."""
    labels = wording.topic("fields")
    keys: list[str] = []
    names: list[Text] = []
    in_row = False
    for part in place:
        if isinstance(part, str):
            keys.append(part)
            if label := labels.get(".".join([*keys, "label"])):
                names = [*names[:in_row], wording("output.named", name=label)]
        elif names and not in_row:
            names, in_row = [wording("output.numbered", table=names[-1], number=part + 1)], True
    return join(", ", names)
