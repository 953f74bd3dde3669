"""Text with subscripts and emphasis, in which a user's words can never be taken for markup."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Span:
    """A run of characters in one style."""

    text: str
    sub: bool = False
    sup: bool = False
    bold: bool = False
    italic: bool = False
    struck: bool = False


@dataclass(frozen=True)
class Text:
    """Styled text. `str()` gives it plain, with ``z_g`` for a subscript and ``D^0.9`` for a power."""

    spans: tuple[Span, ...] = ()
    unit: str = field(default="", compare=False)  # with which a heading such as "Mass, t" ends

    @staticmethod
    def of(value: "Text | str") -> "Text":
        """Return `value` as text; a string is taken literally."""
        return value if isinstance(value, Text) else Text((Span(value),))

    def __add__(self, other: "Text | str") -> "Text":
        return Text(self.spans + Text.of(other).spans)

    def __radd__(self, other: str) -> "Text":
        return Text.of(other) + self

    def __bool__(self) -> bool:
        return any(span.text for span in self.spans)

    def __str__(self) -> str:
        parts, level = [], ""
        for span in self.spans:
            mark = "_" if span.sub else "^" if span.sup else ""
            parts.append(span.text if mark == level else mark + span.text)
            level = mark
        return "".join(parts)

    def styled(self, **styles: bool) -> "Text":
        """Return this text with the named styles of `Span` set throughout."""
        return Text(tuple(replace(span, text=span.text, **styles) for span in self.spans))


def join(separator: str, parts: Iterable[Text | str]) -> Text:
    """Return the parts with `separator` between them."""
    spans: list[Span] = []
    for index, part in enumerate(parts):
        spans += [Span(separator)] * bool(index) + list(Text.of(part).spans)
    return Text(tuple(spans))
