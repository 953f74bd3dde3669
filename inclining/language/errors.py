"""The one exception for bad input. Calculations raise it with notices, and never see its words."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from inclining.language.phrasebook import Phrasebook
from inclining.model.notice import Cells, Notice

if TYPE_CHECKING:
    from inclining.model.trial import Origin


class InputError(Exception):
    """The input cannot be used. Carries every fault found; `describe` puts them into words."""

    def __init__(self, faults: Iterable[Notice], file: str = "", cells: Cells | None = None) -> None:
        self.faults = tuple(faults)
        self.file = file
        self.cells: Cells = cells or {}
        super().__init__(self.faults, file, cells)

    def describe(self, lang: str = "en") -> str:
        """Return one line a fault, each naming the file, the place, the value and the remedy."""
        words = Phrasebook(lang)
        return "\n".join(str(words.located(fault, self.cells, self.file)) for fault in self.faults)

    def __str__(self) -> str:
        return self.describe()


@contextmanager
def naming_faults(origin: "Origin") -> Iterator[None]:
    """Give a file's name and cells to an `InputError` from a calculation, which knows neither."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        raise InputError(error.faults, origin.file, origin.cells) from None
