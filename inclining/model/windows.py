"""Windows' habits with files: names that are devices, and files that another program holds for a moment."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_DEVICES = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"} | {
    port + digit for port in ("COM", "LPT") for digit in "0123456789¹²³"
}
_PAUSES = (0.05, 0.1, 0.2, 0.4)  # s: a virus scanner lets go of a small file sooner


def is_reserved(name: str) -> bool:
    """Say whether Windows would take a file's name for a device, whatever its suffix."""
    return name.partition(".")[0].partition(":")[0].rstrip(" ").upper() in _DEVICES


def patiently(work: Callable[[], T]) -> T:
    """Return `work()`, trying again for most of a second while its file is held."""
    for pause in _PAUSES:
        try:
            return work()
        except PermissionError:
            time.sleep(pause)
    return work()
