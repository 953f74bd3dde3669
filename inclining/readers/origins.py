"""A header that says whence its x is measured, against the axes of the trial."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from inclining.model.notice import Notice, Place, note

Zero = Literal["aft", "midships"]

_FROM = r"\b(?:от|(?:(?:fwd|forward) )?(?:from|of))\s+(?:the )?"
_ZEROS: dict[Zero, re.Pattern[str]] = {
    "aft": re.compile(_FROM + r"(?:кп|корм(?:ового|\.) ?перп\w*\.?|a\.?p\b\.?|aft perp\w*\.?)(?!\w)", re.I),
    "midships": re.compile(_FROM + r"(?:миделя|мидель-шпангоута|a?midships?)(?!\w)", re.I),
}
_POSITIVE = r"(?:\+ ?(?:ve|ive)?|positive|pos\.?|плюс|положит\w*\.?)"
_TOWARDS = r"(?:(?:by|to|the|в|на|к) )*(?:(?P<{0}>fwd|forward|bow|head|носу?)|aft|stern|корм[уе])\b"
_WAY = re.compile(rf"{_POSITIVE} ?{_TOWARDS.format('a')}|\b{_TOWARDS.format('b')} ?(?:is )?{_POSITIVE}", re.I)
_SAME_MIDSHIPS = 0.01  # of L: documents differ on where the perpendiculars stand


@dataclass(frozen=True)
class StatedZero:
    """A column's header, at `place`, names its origin. `midships` is the table's own, if it has one."""

    place: Place
    header: str
    zero: Zero
    midships: float | None = None


def split_zero(header: str) -> tuple[str, Zero | None]:
    """Return a header without the words that name an origin of x, and that origin."""
    for zero, pattern in _ZEROS.items():
        if pattern.search(header):
            return pattern.sub(" ", header), zero
    return header, None


def split_way(header: str) -> tuple[str, int]:
    """Return a header without words such as "+ve aft", and +1 if they make forward positive, −1 or 0."""
    if found := _WAY.search(header):
        return re.sub(r"\(\s*\)", " ", _WAY.sub(" ", header, count=1)), 1 if found["a"] or found["b"] else -1
    return header, 0


def zero_faults(stated: Iterable[StatedZero], length: float, midships: float) -> Iterator[Notice]:
    """Yield a fault for each header whose origin is not that of its table's axes. Lengths are in metres."""
    for column in stated:
        given = midships if column.midships is None else column.midships
        needed = length / 2 if column.zero == "aft" else 0.0
        if abs(given - needed) > _SAME_MIDSHIPS * length:
            values = {"header": column.header, "needed": needed, "stated": given, "shift": given - needed}
            yield note("tables.other_origin", column.place, **values)
