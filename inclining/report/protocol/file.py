"""Writing a result's protocol to a file."""

from pathlib import Path

from inclining.document.saving import write_document
from inclining.model.result import Result
from inclining.report.protocol.document import protocol


def write_protocol(result: Result, path: str | Path, *, lang: str = "ru") -> None:
    """Write the protocol as PDF, Word or Excel, by the suffix of `path`, in "ru" or "en".

    The file appears whole or not at all. It never replaces a trial, nor a Word file or workbook that has
    been edited. Raises `InputError` if it cannot be written.
    """
    write_document(protocol(result, lang), Path(path), result.trial.origin.inputs, result)
