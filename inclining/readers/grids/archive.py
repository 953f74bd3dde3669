"""The zip archive of XML parts that xlsx and ods files both are, unpacked within limits."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.limits import MEGABYTE

MAX_UNPACKED = 1000 * MEGABYTE  # twenty columns formatted down to the last row take about 600
MAX_CONTENT = 50 * MEGABYTE  # of XML, once the empty formatted cells are dropped


class Archive:
    """The parts of one workbook, by name in any letter case."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._content = 0
        # zipfile never unpacks more than the size that a part declares.
        if sum(part.file_size for part in self._parts.values()) > MAX_UNPACKED:
            raise _too_large(MAX_UNPACKED)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str, dropping: re.Pattern[bytes] | None = None) -> bytes:
        """Return a part, less whatever matches `dropping`."""
        pieces = []
        with self._zip.open(self._parts[name.lower()]) as stream:
            while piece := stream.read(MEGABYTE):
                pieces.append(dropping.sub(b"", piece) if dropping else piece)
                self._content += len(pieces[-1])
                if self._content > MAX_CONTENT:
                    raise _too_large(MAX_CONTENT)
        return b"".join(pieces)

    def elements(self, name: str, dropping: re.Pattern[bytes] | None = None) -> Iterator[Element]:
        """Yield each element of a part as it closes, with no namespace in its tag."""
        xml = self.read(name, dropping)
        if b"<!ENTITY" in xml:  # no spreadsheet program writes one, and it could swell past the limit
            raise ValueError("an entity declaration")
        for _, element in iterparse(io.BytesIO(xml)):
            element.tag = element.tag.rpartition("}")[2]
            yield element


def _too_large(limit: int) -> InputError:
    return InputError([note("workbook.too_large_unpacked", limit=limit // MEGABYTE)])
