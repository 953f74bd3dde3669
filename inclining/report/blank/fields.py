"""What both kinds of blank say about a field: whether it is required, and what stands if it is empty."""

from inclining.readers.values.schema import Kind
from inclining.readers.workbook.layout import Entry, shape_at

ALWAYS_NEEDED = (("vessel",), ("conditions",))
"""The sections whose required fields every trial needs; those of the others, only once they are begun."""


def default_of(entry: Entry) -> object:
    """Return what a field is taken to be when it is left empty, or None."""
    parent = shape_at(entry.keys[:-1])
    model = (parent.item if parent.kind is Kind.LIST else parent).model
    field = model.model_fields.get(entry.keys[-1])
    return None if field is None or field.is_required() else field.default
