"""The parts of a form, as the templates take them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from inclining.language.text import Text
from inclining.model.notice import Place
from inclining.web.screens.where import element_id

Tone = Literal["fault", "doubt", "needed"]


@dataclass(frozen=True)
class FieldMessage:
    text: Text
    tone: Tone
    stray: Place = ()  # the place of an unknown key, which can only be removed


@dataclass
class Node:
    place: Place
    label: str = ""
    hint: str = ""
    remarks: list[FieldMessage] = field(default_factory=list)
    filled: bool = False

    @property
    def inner(self) -> Sequence["Node"]:
        return ()

    @property
    def warnings(self) -> int:
        """How many remarks in it must not stay hidden in a fold."""
        own = sum(remark.tone != "needed" or isinstance(self, Field) for remark in self.remarks)
        return own + sum(node.warnings for node in self.inner)

    @property
    def id(self) -> str:
        return element_id(self.place)

    @property
    def path(self) -> str:
        return json.dumps(self.place, ensure_ascii=False)


@dataclass
class Field(Node):
    text: str = ""
    kind: Literal["text", "lines", "number", "list", "choice", "file"] = "text"
    choices: Sequence[tuple[str, str]] = ()
    default: str = ""
    is_flag: bool = False  # a choice of yes or no
    needed: bool = False
    suspected: bool = False  # by a remark on its whole row

    @property
    def tone(self) -> str:
        tones = [remark.tone for remark in self.remarks] + ["doubt"] * self.suspected
        return next((tone for tone in ("fault", "doubt") if tone in tones), "needed" if self.needed else "")


@dataclass
class FormRow(Node):
    cells: Sequence[Field] = ()

    @property
    def inner(self) -> Sequence[Node]:
        return self.cells


@dataclass
class FormTable(Node):
    """A table. Its last row is an empty one to type in."""

    rows: Sequence[FormRow] = ()
    has_more: bool = False  # columns that are rare and empty
    is_wide: bool = False  # they are shown too
    left_out: int = 0  # rows beyond those shown
    linkable: bool = False
    template: str = "grid"

    @property
    def inner(self) -> Sequence[Node]:
        return self.rows


@dataclass
class FormSection(Node):
    """A section. What is rare stands in a fold, which says so if anything in it is filled."""

    fields: Sequence[Field] = ()
    parts: Sequence["FormSection | FormTable"] = ()
    rare_fields: Sequence[Field] = ()
    rare_parts: Sequence["FormSection | FormTable"] = ()
    linked: bool = False
    linked_rows: Sequence[FormTable] = ()  # shown, but changed only in their own file
    linkable: bool = False
    template = "group"

    @property
    def inner(self) -> Sequence[Node]:
        return (*self.fields, *self.parts, *self.rare_fields, *self.rare_parts, *self.linked_rows)
