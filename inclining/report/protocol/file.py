"""Writing a result's protocol to a file."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from inclining.document.saving import render, write_document
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.protocol.document import protocol

if TYPE_CHECKING:
    from inclining.document.xlsx.cells import OutputBook


def write_protocol(result: Result, path: str | Path, *, lang: str = "ru", full: bool = False) -> None:
    """Write the protocol as PDF, Word or Excel, by the suffix of `path`, in "ru" or "en".

    `full` adds the annex with the offsets, the power laws, the budget of z_g and the advice.
    The file appears whole or not at all. It never replaces a trial, nor a Word file or workbook that has
    been edited. Raises `InputError` if it cannot be written.
    """
    write_document(
        protocol(result, lang, full), Path(path), result.trial.origin.inputs, _live_sheets(result, lang)
    )


def protocol_bytes(result: Result, suffix: str, lang: str = "ru", full: bool = False) -> bytes:
    """Return the protocol as a ".pdf", ".docx" or ".xlsx" file would hold it."""
    return render(protocol(result, lang, full), suffix, _live_sheets(result, lang))


def _live_sheets(result: Result, lang: str) -> Callable[["OutputBook"], None]:
    def add(book: "OutputBook") -> None:
        from inclining.report.audit.sheets import add_audit

        add_audit(book, result, Wording(lang))

    return add
