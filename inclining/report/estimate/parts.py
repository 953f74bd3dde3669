"""What the terminal's estimates and the protocol's cross-check print alike."""

from collections.abc import Iterable, Sequence

from inclining.document.blocks import Block, Content, Figure, Paragraph, Row, Table
from inclining.estimates.result import EstimatedItem, MethodEstimate, distinct
from inclining.estimates.working import range_values
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Cells, Level, Notice, note
from inclining.report.parts import row
from inclining.report.places import placed

_DIGITS = {"t": 2, "m": 2, "kW": 0, "": 3}
_ORDER = (Level.WARNING, Level.ASSUMPTION, Level.NOTE)


def item_figure(item: EstimatedItem) -> Figure | None:
    return None if item.value is None else Figure(item.value, _DIGITS[item.unit])


def item_row(item: EstimatedItem, wording: Wording, *cells: Content) -> Row:
    name = wording(f"estimate.item.{item.id}")
    label = name + ", " + wording(f"estimate.unit.{item.unit}") if item.unit else name
    return row(label, *cells, style="total" if item.is_total else "plain")


def method_name(method: MethodEstimate, wording: Wording) -> Text:
    return wording(f"estimate.method.{method.id}")


def side_by_side(methods: Sequence[MethodEstimate], names: Iterable[str], wording: Wording) -> Table:
    """Return the named items, a column a method: a dash if missing, and empty if the method has none such."""
    items = [{item.id: item for item in method.items} for method in methods]
    rows = (
        item_row(first, wording, *(item_figure(own[name]) if name in own else "" for own in items))
        for name in names
        if (first := next((own[name] for own in items if name in own), None))
    )
    header = (wording("estimate.column.item"), *(method_name(method, wording) for method in methods))
    return Table(header, tuple(rows))


def basis(methods: Sequence[MethodEstimate], wording: Wording) -> Text:
    """Return the range and the stated error of the methods, each said once."""
    spans = distinct(span for method in methods for span in method.ranges)
    phrases = (wording.say(note("estimate.span", **range_values(span))) for span in spans)
    valid = [wording("estimate.valid_for", spans=join("; ", phrases))] if spans else []
    errors = distinct(method.stated_error for method in methods)
    return join(" ", [*valid, *map(wording.say, errors)])


def sources(methods: Iterable[MethodEstimate], wording: Wording) -> list[Text]:
    """Return the reference to each paper."""
    papers = distinct(method.paper for method in methods)
    return [wording(f"estimate.paper.{paper}") + "." for paper in papers]


def remarks(notices: Iterable[Notice], wording: Wording, cells: Cells) -> list[Block]:
    """Return the warnings, then the assumptions, then the notes."""
    return [
        Paragraph(placed(wording, notice, cells), "warning" if notice.level is Level.WARNING else "item")
        for notice in sorted(notices, key=lambda notice: _ORDER.index(notice.level))
    ]
