"""The commands' messages as the page gives them: with no option, key or line of a file in them."""

import re
from functools import cached_property, lru_cache

from inclining.language.errors import InputError
from inclining.language.phrasebook import Topic
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import Cell, Cells, Notice, nearest_cell
from inclining.report.places import placed

_SECTIONS = "vessel|hull|service|particulars|hydrostatics"
_KEYS = rf"x_positive|rises_to|[xz]_shift|twin_spacing|(?:{_SECTIONS})\.[a-z][^()]*"
_IN_BRACKETS = re.compile(rf"\s\((?:{_KEYS}|[^()]*(?:--[a-z]|\s\[[a-z_.]+\])[^()]*)\)")
_OF_TOML = re.compile(r"; (?:in TOML,|в TOML —) [^.]*")
_SENTENCE_WITH_OPTION = re.compile(r"(?<=\.)\s[^.]*--[a-z][^.]*\.")


class PageWording(Wording):
    """A phrase that the page words otherwise stands under ``page.instead``. Others lose their options."""

    @cached_property
    def _topics(self) -> dict[str, Topic]:
        return {}

    def load(self, topic: str) -> Topic:
        """One screen asks for a thousand phrases, so each topic's file is looked for only once."""
        if topic not in self._topics:
            self._topics[topic] = super().load(topic)
        return self._topics[topic]

    def phrase(self, key: str) -> str:
        return self.topic("page").get(f"instead.{key}") or _without_options(super().phrase(key))

    def located(self, notice: Notice, cells: Cells, file: str = "") -> Text:
        """Name a place by its labels. Only a sheet, or another file, is named as the commands name it."""
        cell = nearest_cell(notice.place, cells)
        if cell.sheet or cell.file:
            return super().located(notice, cells, file)
        if cell.address:
            return super().located(notice, {notice.place: Cell(address=cell.address)}, file)
        return Text.of(f"{file}: " if file else "") + self.say(notice)

    def describe(self, error: InputError) -> str:
        """Return one line a fault. A file that is not TOML at all is mended by its lines, so they stay."""
        if any(fault.id.startswith(("syntax", "decimal_comma")) for fault in error.faults):
            return error.describe(self.lang)
        name = re.split(r"[/\\]", error.file)[-1]
        return "\n".join(
            str(placed(self, fault, error.cells) if fault.place else self.located(fault, error.cells, name))
            for fault in error.faults
        )


@lru_cache(maxsize=4096)
def _without_options(phrase: str) -> str:
    return _SENTENCE_WITH_OPTION.sub("", _OF_TOML.sub("", _IN_BRACKETS.sub("", phrase)))
