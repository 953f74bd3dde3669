"""What every calculated part of a screen hands back."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from inclining.document.blocks import Row, Table
from inclining.language.errors import InputError
from inclining.language.text import Text
from inclining.model.notice import Notice, note


@dataclass(frozen=True)
class Panel:
    """Rendered blocks, and the notices to hang on the forms; or the faults that stand in their way."""

    html: str = ""
    notices: Sequence[Notice] = ()
    faults: Sequence[Notice] = ()
    more: str = ""  # what need not stay in sight while the forms are typed in
    working: str = ""  # how the figures were found, for a fold
    state: str = ""  # of its step, if the calculation has shown it
    verdict: str = ""
    look: str = ""  # a further class of the verdict's box
    headline: Text | str = ""


@dataclass(frozen=True)
class Tab:
    title: Text | str
    link: str
    is_current: bool
    mark: str = ""  # the look of its note
    note: Text | str = ""


def listed(table: Table) -> Table:
    """Turn a table of one row into names and values, which fit a narrow column."""
    return Table((), tuple(map(Row, zip(table.header, table.rows[0].cells, strict=True))))


def as_input_error(error: Exception) -> InputError:
    """Return the error itself, or the commands' message for a failure that no check foresaw."""
    if isinstance(error, InputError):
        return error
    logging.getLogger(__name__).exception("Unforeseen failure", exc_info=error)
    return InputError([note("cli.internal_error", cause=f"{type(error).__name__}: {error}")])
