"""Writing a result's protocol to a file."""

from pathlib import Path
from typing import TYPE_CHECKING

from inclining.document.saving import write_document
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.protocol.document import protocol

if TYPE_CHECKING:
    from inclining.document.xlsx.cells import Book


def write_protocol(result: Result, path: str | Path, *, lang: str = "ru") -> None:
    """Write the protocol as PDF, Word or Excel, by the suffix of `path`, in "ru" or "en".

    The file appears whole or not at all. It never replaces a trial, nor a Word file or workbook that has
    been edited. Raises `InputError` if it cannot be written.
    """

    def add_live_calculation(book: "Book") -> None:
        from inclining.report.audit.sheets import add_audit

        add_audit(book, result, Wording(lang))

    write_document(protocol(result, lang), Path(path), result.trial.origin.inputs, add_live_calculation)
