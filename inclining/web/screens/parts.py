"""What every calculated part of a screen hands back."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from inclining.language.errors import InputError
from inclining.language.text import Text
from inclining.model.notice import Notice, note


@dataclass(frozen=True)
class Panel:
    """Rendered blocks, and the notices to hang on the forms; or the faults that stand in their way."""

    html: str = ""
    notices: Sequence[Notice] = ()
    faults: Sequence[Notice] = ()
    has_lines: bool = False
    state: str = ""  # of its step, if the calculation has shown it
    verdict: str = ""
    look: str = ""  # a further class of the verdict's box
    headline: Text | str = ""


def as_input_error(error: Exception) -> InputError:
    """Return the error itself, or the commands' message for a failure that no check foresaw."""
    if isinstance(error, InputError):
        return error
    logging.getLogger(__name__).exception("Unforeseen failure", exc_info=error)
    return InputError([note("cli.internal_error", cause=f"{type(error).__name__}: {error}")])
