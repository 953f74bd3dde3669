"""A scan or a photograph of a drawing, checked and made ready for a browser to show."""

import io
import threading
import warnings

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.limits import MEGABYTE

LARGEST_BYTES, MOST_PIXELS = 40 * MEGABYTE, 50_000_000
PAGE_PIXELS = 5000  # along the longer side of a page of a PDF
_PDFIUM = threading.Lock()  # the library is not safe between threads


def read_scan(data: bytes, page: int = 1) -> tuple[bytes, str]:
    """Return a PNG or JPEG as it is, or a PDF's `page` as a PNG, and its media type. Raises `InputError`."""
    from PIL import Image

    too_large = InputError(
        [note("taped.trace.too_large", limit=LARGEST_BYTES // MEGABYTE, pixels=MOST_PIXELS // 10**6)]
    )
    if len(data) > LARGEST_BYTES:
        raise too_large
    if b"%PDF-" in data[:1024]:
        return _page(data, page), "image/png"
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image,
        ):
            if image.width * image.height > MOST_PIXELS:
                raise too_large
            return data, "image/png" if image.format == "PNG" else "image/jpeg"
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError):
        raise InputError([note("taped.trace.unreadable")]) from None


def _page(data: bytes, number: int) -> bytes:
    import pypdfium2

    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            if not 1 <= number <= len(document):
                raise InputError([note("taped.trace.no_page", page=number, count=len(document))])
            page, file = document[number - 1], io.BytesIO()
            picture = page.render(scale=PAGE_PIXELS / max(page.get_size()), grayscale=True).to_pil()
            picture.save(file, "PNG", compress_level=1)
            return file.getvalue()
    except pypdfium2.PdfiumError:
        raise InputError([note("taped.trace.unreadable")]) from None
