"""Writing files so that nothing is lost: a failure leaves the earlier file, and nobody's work is replaced."""

import contextlib
import errno
import os
import stat
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from inclining.document.blocks import Document
from inclining.document.seal import is_stamped, is_untouched
from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.windows import is_reserved, patiently

if TYPE_CHECKING:
    from inclining.document.xlsx.cells import OutputBook

SUFFIXES = (".pdf", ".docx", ".xlsx")
# A zip package, a password-protected or older Word file, and RTF: Word opens them all under this suffix.
_WORD_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")

AnyPath = str | os.PathLike[str]
AddSheets = Callable[["OutputBook"], None]


def write_document(
    document: Document, path: AnyPath, protect: Iterable[str] = (), add_sheets: AddSheets | None = None
) -> None:
    """Write a PDF, Word or Excel file, by the suffix. A workbook also gets what `add_sheets` adds."""
    protect = tuple(protect)
    check_target(path, SUFFIXES, protect)
    write_bytes(path, render(document, Path(path).suffix.lower(), add_sheets), protect)


def check_target(path: AnyPath, suffixes: Iterable[str] = SUFFIXES, protect: Iterable[str] = ()) -> None:
    """Raise `InputError` unless `path` has one of `suffixes` and may be written. Writes nothing."""
    target, suffixes = Path(path), tuple(suffixes)
    _check(target, protect, overwrite=True)
    if target.suffix.lower() not in suffixes:
        raise _refusal(target, "unknown_suffix", suffixes=suffixes)


def check_header(path: AnyPath, headers: Iterable[bytes]) -> None:
    """Raise `InputError` if `path` holds a table that begins with none of the program's own `headers`."""
    _check_contents(Path(path), lambda target: _starts_with(target, tuple(headers)), "foreign_table")


def check_own(path: AnyPath) -> None:
    """Raise `InputError` if `path` holds a file that the program did not write, or that was since edited."""
    known = {".pdf": _is_own_pdf, ".xlsx": is_untouched, ".docx": is_untouched}
    _check_contents(Path(path), known.get(Path(path).suffix.lower(), is_stamped), "foreign_file")


def _check_contents(target: Path, is_own: Callable[[Path], bool], refusal: str) -> None:
    try:
        if target.exists() and target.stat().st_size and not is_own(target):
            raise _refusal(target, refusal)
    except OSError as error:
        raise _failure(target, error) from error


def _is_own_pdf(target: Path) -> bool:
    """A viewer appends a signature or a comment behind the file's end, with an end of its own."""
    data = target.read_bytes()
    return b"/Creator (inclining " in data and data.count(b"%%EOF") == 1 and b"/Annots" not in data


def write_bytes(path: AnyPath, data: bytes, protect: Iterable[str] = (), overwrite: bool = True) -> None:
    """Write a whole file or nothing. The files in `protect`, under any name, are never replaced."""
    target = Path(path)
    _check(target, protect, overwrite)
    try:
        if overwrite:
            _replace(target, data)
        else:
            _create(target, data)
    except OSError as error:
        raise _failure(target, error) from error


def render(document: Document, suffix: str, add_sheets: AddSheets | None = None) -> bytes:
    """Return the bytes of a file with one of `SUFFIXES`, and write nothing."""
    if suffix not in SUFFIXES:
        raise ValueError(f"suffix must be one of {SUFFIXES}, not {suffix!r}")
    # Each library takes a tenth of a second to load, so only the one needed is imported.
    if suffix == ".pdf":
        from inclining.document.pdf.render import render_pdf

        return render_pdf(document)
    if suffix == ".docx":
        from inclining.document.docx.render import render_docx

        return render_docx(document)
    from inclining.document.xlsx.render import render_xlsx

    return render_xlsx(document, add_sheets)


def _check(target: Path, protect: Iterable[str], overwrite: bool) -> None:
    # Elsewhere such a file can be saved again, but none is made: it could not be handed to Windows.
    if is_reserved(target.name) and (os.name == "nt" or not os.path.lexists(target)):
        raise _refusal(target, "reserved")
    try:
        if not target.parent.is_dir():
            raise _refusal(target, "no_folder", folder=str(target.parent))
        if target.exists() and (reason := _reason_to_keep(target, protect, overwrite)):
            raise _refusal(target, reason)
    except OSError as error:
        raise _failure(target, error) from error


def _reason_to_keep(target: Path, protect: Iterable[str], overwrite: bool) -> str | None:
    if not target.is_file():
        return "not_a_file"
    if not overwrite:
        return "exists"
    if any(Path(name).exists() and target.samefile(name) for name in protect):
        return "is_input"
    suffix = target.suffix.lower()
    if suffix == ".xlsx" and target.stat().st_size and not is_untouched(target):
        return "foreign_workbook"
    if suffix == ".docx" and _starts_with(target, _WORD_STARTS) and not is_untouched(target):
        return "foreign_document"
    # Renaming over a file takes no notice of its write protection, so it is honoured here.
    return None if target.stat().st_mode & stat.S_IWUSR else "read_only"


def _starts_with(target: Path, starts: tuple[bytes, ...]) -> bool:
    with target.open("rb") as file:
        return file.read(max(map(len, starts))).startswith(starts)


def _replace(target: Path, data: bytes) -> None:
    # In the same folder, since only a rename within one file system is atomic.
    draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        _create(draft, data)
    except PermissionError as error:
        raise _refusal(target, "folder_read_only") from error
    try:
        with contextlib.suppress(OSError):  # a new file, or a drive that has no permissions
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        patiently(lambda: draft.replace(target))
    finally:
        draft.unlink(missing_ok=True)


def _create(path: Path, data: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def _failure(target: Path, error: OSError) -> InputError:
    if isinstance(error, PermissionError):
        # This is how Windows reports a file that a viewer holds open.
        return _refusal(target, "held_open" if os.path.lexists(target) else "folder_read_only")
    known = {errno.EEXIST: "exists", errno.ENOSPC: "disk_full", errno.EROFS: "folder_read_only"}
    if error.errno in known:
        return _refusal(target, known[error.errno])
    return _refusal(target, "not_written", cause=error.strerror or str(error))


def _refusal(target: Path, name: str, **values: object) -> InputError:
    return InputError([note(f"output.{name}", **values)], str(target))
