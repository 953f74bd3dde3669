"""Reading a rule set: one of those shipped, by name, or a surveyor's own file."""

import hashlib
import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from inclining.language.errors import InputError
from inclining.language.templates import TEMPLATES, own_template
from inclining.model.notice import Notice, note
from inclining.model.rule_set import Limits, RuleFile, RuleSet
from inclining.readers.files import read_bytes
from inclining.readers.toml import read_toml
from inclining.readers.validation import validate
from inclining.readers.values.text import excerpt, nearest

SHIPPED = ("river", "maritime", "imo")


def read_rules(name_or_path: str | os.PathLike[str]) -> RuleSet:
    """Return the rule set of that name, or the one in that file. Raises `InputError` with every fault."""
    if isinstance(name_or_path, str) and (name := name_or_path.strip().lower()) in SHIPPED:
        own = own_template("rules", f"{name}.toml")
        return _read_file(own) if own else _read_shipped(name)
    path = Path(name_or_path)
    if not path.suffix and not os.path.lexists(path):
        raise InputError([note("rules.unknown_set", name=excerpt(name_or_path), known=SHIPPED)])
    return _read_file(path)


@lru_cache
def _read_shipped(name: str) -> RuleSet:
    return _parse((TEMPLATES / "rules" / f"{name}.toml").read_bytes())


def _read_file(path: Path) -> RuleSet:
    try:
        data = read_bytes(path)
        rules = _parse(data)
    except InputError as error:
        raise InputError(error.faults, str(path), error.cells) from error
    return rules.model_copy(update={"origin": RuleFile(str(path), hashlib.sha256(data).hexdigest())})


@lru_cache(maxsize=8)
def _parse(data: bytes) -> RuleSet:
    """Cached by contents: a batch parses its rules once, and a file edited meanwhile is parsed anew."""
    raw = read_toml(data)
    rules = validate(RuleSet, raw)
    raw.refuse(_contradictions(rules))
    if raw.faults:
        raise InputError(raw.faults, cells=raw.cells)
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
