"""An x that is written as a frame: «35 шп.», "fr 35 + 0.2". Metres, in the axes of the file."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, note
from inclining.model.trial import value_in
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.marks import ENDS, split_frame
from inclining.readers.values.numbers import Comma, WrittenNumber, is_blank, read_number
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import METRE

FRAMES: Place = ("vessel", "frames")

_AGREE = 0.02  # m, between a row's x and where the row above puts its frame


@dataclass(frozen=True)
class FrameScale:
    """Each row is a frame's number, its x, and the spacing from there on. The first also holds before it."""

    rows: tuple[tuple[float, float, float], ...]
    units: FileUnits
    faults: tuple[Notice, ...] = ()
    is_spoilt: bool = False  # by a value whose fault is reported with the others

    @staticmethod
    def of(data: Mapping[str, Any], units: FileUnits) -> "FrameScale":
        """Return the scale of a trial's raw values."""
        given = value_in(data, FRAMES) or ()
        rows: list[tuple[float, float, float]] = []
        for index, row in enumerate(given if isinstance(given, list | tuple) else [None]):
            number, x, spacing = (_figure(row, key, units) for key in ("number", "x", "spacing"))
            if number is None or spacing is None or (x is None and not is_blank(value_in(row, ("x",)))):
                return FrameScale((), units, is_spoilt=True)
            follows = rows[-1][1] + (number - rows[-1][0]) * rows[-1][2] if rows else x
            here, fault = (*FRAMES, index), None
            if follows is None:
                fault = note("notation.frames.no_start", (*here, "x"))
            elif not spacing or (rows and (number <= rows[-1][0] or spacing * rows[-1][2] < 0)):
                fault = note("notation.frames.disorder", here)
            elif x is not None and abs(x - follows) > _AGREE:
                fault = note("notation.frames.gap", (*here, "x"), number=number, stated=x, follows=follows)
            if fault or follows is None:
                return FrameScale((), units, (fault,) if fault else (), True)
            rows.append((number, follows if x is None else x, spacing))
        return FrameScale(tuple(rows), units)

    def x_of(self, text: str, place: Place, said: list[Notice]) -> WrittenNumber:
        """Return the x of a frame, or of a place beside one. Raises `InputError`."""
        frame = split_frame(text)
        if frame is None or not self.rows:
            key = "input.not_a_number" if frame is None else "notation.frames.absent"
            raise InputError([] if self.is_spoilt else [note(key, place, value=excerpt(text))])
        number, rest = frame
        first, x, spacing = next((row for row in self.rows[::-1] if row[0] <= number), self.rows[0])
        offset = self._offset(rest, place) if rest else 0.0
        if abs(offset) > 2 * abs(spacing):
            raise InputError([note("notation.frames.far", place, value=excerpt(text), spacing=abs(spacing))])
        if isinstance(offset, WrittenNumber) and offset.side:
            offset *= -1 if self.units.runs_aft else 1
        elif offset and spacing < 0:
            said.append(assumption("notation.frames.offset_along_x", place, value=excerpt(text)))
        figure = WrittenNumber(round(x + (number - first) * spacing + offset, 9))
        figure.source, figure.text, figure.number = text, text, float(figure)
        figure.unit, figure.side, figure.comma = METRE, 0, Comma.UNKNOWN
        return figure

    def _offset(self, text: str, place: Place) -> float:
        text = text.lstrip("+ ")
        comma = Comma.DECIMAL if "," in text else Comma.UNKNOWN
        return read_number(text, place, METRE, comma=comma, bare=self.units.bare(METRE), signs=ENDS)


def _figure(row: object, key: str, units: FileUnits) -> float | None:
    unit = None if key == "number" else METRE
    with suppress(InputError):
        return float(read_number(value_in(row, (key,)), (), unit, bare=units.bare(unit)))
    return None
