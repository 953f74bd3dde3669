"""The seal by which a file that is just as the program wrote it is told from any other.

A plain file has a short checksum near its start. A Word file or workbook has a SHA-256 of every part of
the package in a document property. Styles, pictures and comments count as well as text, since they too
are someone's work; so a file that an editor has saved has lost it.
"""

import hashlib
import io
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

UNSEALED = "sha256:" + "0" * 64
"""The value to give a document property, for `sealed` to fill in."""

STAMP = "inclining:0000000000"
"""The words to put near the start of a plain file, for `stamped` to fill in."""

_STAMP = re.compile(rb"inclining:[0-9a-f]{10}")
_SEAL = re.compile(rb"(?<=>)sha256:[0-9a-f]{64}(?=<)")
_PROPERTIES = "docProps/"
_LARGEST = 200 << 20  # bytes unpacked: far above any output, so a larger file is not ours


def unpacked(package: bytes) -> dict[str, bytes]:
    """Return the parts of a package by name."""
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def sealed(parts: Mapping[str, bytes]) -> bytes:
    """Return the package of these parts with its seal, and without the time of writing that zip records."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in _with_seal(parts, _digest(parts)).items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def stamped(data: bytes) -> bytes:
    """Return a plain file with its checksum in the place of its first `STAMP`, blank or filled."""
    digest = hashlib.sha256(_STAMP.sub(STAMP.encode(), data, 1)).hexdigest()
    return _STAMP.sub(f"inclining:{digest[:10]}".encode(), data, 1)


def is_stamped(path: Path) -> bool:
    """Tell whether a plain file is just as `stamped` returned it."""
    data = path.read_bytes() if path.stat().st_size <= _LARGEST else b""
    return bool(_STAMP.search(data)) and stamped(data) == data


def is_untouched(path: Path) -> bool:
    """Tell whether the program wrote this file and nothing in it has changed since."""
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                if sum(part.file_size for part in archive.infolist()) > _LARGEST:
                    return False
                parts = {name: archive.read(name) for name in archive.namelist()}
        except Exception:  # zipfile and its codecs raise many kinds; whatever is unreadable is not ours
            return False
    seal = _digest(parts).encode()
    return any(seal in part for name, part in parts.items() if name.startswith(_PROPERTIES))


def _digest(parts: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name, part in sorted(_with_seal(parts, UNSEALED).items()):
        digest.update(f"{name}\0{len(part)}\0".encode())
        digest.update(part)
    return f"sha256:{digest.hexdigest()}"


def _with_seal(parts: Mapping[str, bytes], seal: str) -> dict[str, bytes]:
    return {
        name: _SEAL.sub(seal.encode(), part) if name.startswith(_PROPERTIES) else part
        for name, part in parts.items()
    }
