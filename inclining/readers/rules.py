"""Reading a rule set: one of those shipped, by name, or a surveyor's own file."""

import hashlib
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES, own_template
from inclining.model.base import Model
from inclining.model.notice import Notice, note
from inclining.model.rule_set import Limits, RuleFile, RuleSet
from inclining.readers.files import read_bytes
from inclining.readers.raw import RawTrial
from inclining.readers.toml import read_toml
from inclining.readers.validation import validate
from inclining.readers.values.text import excerpt, nearest

SHIPPED = ("river", "maritime", "imo")

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Shelf(Generic[M]):
    """One kind of set of limits. `folder` is under templates/, and names the topic with `unknown_set`."""

    folder: str
    shipped: tuple[str, ...]
    build: Callable[[RawTrial], M]  # which refuses what is wrong into the raw file's faults

    def read(self, name_or_path: str | os.PathLike[str]) -> M:
        """Return the set of that name, or the one in that file. Raises `InputError` with every fault."""
        if isinstance(name_or_path, str) and (name := name_or_path.strip().lower()) in self.shipped:
            if own := own_template(self.folder, f"{name}.toml"):
                return self.read(own)
            return cast(M, _parse(self, (TEMPLATES / self.folder / f"{name}.toml").read_bytes()))
        path = Path(name_or_path)
        if not path.suffix and not os.path.lexists(path):
            raise InputError(
                [note(f"{self.folder}.unknown_set", name=excerpt(name_or_path), known=self.shipped)]
            )
        try:
            data = read_bytes(path)
            found = cast(M, _parse(self, data))
        except InputError as error:
            raise InputError(error.faults, str(path), error.cells) from error
        return found.model_copy(update={"origin": RuleFile(str(path), hashlib.sha256(data).hexdigest())})


def read_rules(name_or_path: str | os.PathLike[str]) -> RuleSet:
    """Return the rule set of that name, or the one in that file. Raises `InputError` with every fault."""
    return Shelf("rules", SHIPPED, build_rules).read(name_or_path)


@lru_cache(maxsize=16)
def _parse(shelf: Shelf[Any], data: bytes) -> object:
    """Cached by contents: a batch parses its set once, and a file edited meanwhile is parsed anew."""
    raw = read_toml(data)
    found = shelf.build(raw)
    if raw.faults:
        raise InputError(raw.faults, cells=raw.cells)
    return found


def build_rules(raw: RawTrial) -> RuleSet:
    """Return the rule set that `raw.data` describes, unusable if `raw.faults` is then not empty."""
    rules = validate(RuleSet, raw)
    raw.refuse(_contradictions(rules))
    return rules


def _contradictions(rules: RuleSet) -> Iterator[Notice]:
    limits = rules.limits
    if not any(limit for _, limit in limits):
        yield note("rules.no_limits", ("limits",))
    if limits.heel_min and limits.heel_max and limits.heel_min.limit >= limits.heel_max.limit:
        place = ("limits", "heel_min", "limit")
        yield note("rules.heel_range_empty", place, least=limits.heel_min.limit, most=limits.heel_max.limit)
    for index, name in enumerate(rules.reduce_h_on):
        if name not in Limits.model_fields:
            closest = nearest(name, Limits.model_fields, cutoff=0)
            yield note("rules.unknown_check", ("reduce_h_on", index), name=excerpt(name), nearest=closest)
        elif getattr(limits, name) is None:
            yield note("rules.check_without_limit", ("reduce_h_on", index), name=name)
