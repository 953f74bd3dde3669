"""What both kinds of blank say about a field: what stands if it is empty."""

from inclining.readers.workbook.layout import Entry, row_model


def default_of(entry: Entry) -> object:
    """Return what a field is taken to be when it is left empty, or None."""
    field = row_model(entry.keys[:-1]).model_fields.get(entry.keys[-1])
    return None if field is None or field.is_required() or entry.shape.items else field.default
