"""What a picture is made of. Lengths are in points, with y upward."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from inclining.document.charts import Point
from inclining.document.printing import INK, LEADING, SUB_RISE, SUP_RISE, estimate, spans
from inclining.language.text import Span, Text

SIZE = 7.0  # of type
GAP = 3.0
ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}  # the share of a line that stands before its point
_SANS = 1.2  # how much wider than Times a screen's font may be

Measure = Callable[[Span, float], float]
"""The width of a span at a size of type."""


def guess(span: Span, size: float) -> float:
    """The `Measure` for a font that is not known."""
    return _SANS * estimate(span, size)


@dataclass(frozen=True)
class Path:
    points: Sequence[Point]
    stroke: str | None = None
    width: float = 1.0
    dashes: tuple[float, ...] = ()
    fill: str | None = None
    opacity: float = 1.0  # of the fill


@dataclass(frozen=True)
class Dot:
    centre: Point
    radius: float
    fill: str


@dataclass(frozen=True)
class Words:
    """One line of text, on a baseline through `at`."""

    spans: tuple[Span, ...]
    at: Point
    anchor: Literal["start", "middle", "end"] = "start"
    size: float = SIZE
    colour: str = INK
    upright: bool = False  # read from below upward


Mark = Path | Dot | Words


@dataclass(frozen=True)
class Picture:
    width: float
    height: float
    marks: tuple[Mark, ...]
    title: str = ""  # for those who cannot see it


def rise(span: Span) -> float:
    """Return how far a span stands above the baseline, in sizes of its line."""
    return SUB_RISE if span.sub else SUP_RISE if span.sup else 0.0


def moved(marks: Iterable[Mark], right: float, up: float) -> list[Mark]:
    def move(mark: Mark) -> Mark:
        if isinstance(mark, Path):
            return replace(mark, points=[(x + right, y + up) for x, y in mark.points])
        if isinstance(mark, Dot):
            return replace(mark, centre=(mark.centre[0] + right, mark.centre[1] + up))
        return replace(mark, at=(mark.at[0] + right, mark.at[1] + up))

    return list(map(move, marks))


class WrappedText:
    """Text wrapped to a width."""

    def __init__(self, text: Text | str, width: float, measure: Measure, size: float = SIZE) -> None:
        lines: list[list[Span]] = []
        used = self.width = 0.0
        for word in _words(text, width, lambda span: measure(span, size)):
            length = sum(measure(span, size) for span in word)
            if not lines or used + length > width:
                lines.append([])
                word[0] = replace(word[0], text=word[0].text.lstrip(" "))
                used = 0.0
            lines[-1] += word
            used += length
            self.width = max(self.width, used)
        self._lines = [tuple(spans(Text(tuple(line)))) for line in lines]
        self._size, self.height = size, len(lines) * size * LEADING

    def hung(
        self, at: Point, anchor: Literal["start", "middle"] = "middle", upright: bool = False
    ) -> list[Mark]:
        """Return the lines under `at`, or to the right of it if they are upright."""
        drops = (self._size * (1 + index * LEADING) for index in range(len(self._lines)))
        places = ((at[0] + drop, at[1]) if upright else (at[0], at[1] - drop) for drop in drops)
        return [
            Words(line, place, anchor, self._size, upright=upright)
            for line, place in zip(self._lines, places, strict=True)
        ]


def _words(text: Text | str, width: float, measure: Callable[[Span], float]) -> list[list[Span]]:
    """Return the unbroken pieces, each with the space before it. An index stays with its letter."""
    words: list[list[Span]] = []
    for span in spans(text):
        for piece in re.findall(" ?[^ ]+| ", span.text):
            part = replace(span, text=piece)
            if measure(part) > width:
                words += ([replace(span, text=letter)] for letter in piece)
            elif words and piece[0] != " ":
                words[-1].append(part)
            else:
                words.append([part])
    return words
