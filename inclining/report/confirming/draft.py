"""An office's own copy of a set, while it is corrected and confirmed. Every change returns a new draft."""

import copy
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import tomlkit

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.criteria import ANGLES, QUANTITIES, Criteria
from inclining.model.notice import Place, note
from inclining.model.rule_set import RuleSet
from inclining.model.trial import value_in
from inclining.readers.criteria import build_criteria, read_criteria
from inclining.readers.raw import RawTrial
from inclining.readers.rules import build_rules, read_rules
from inclining.readers.values.text import excerpt, fold

SetKind = Literal["criteria", "rules"]
Data = dict[str, Any]

TERMS = (
    "factor", "pressure", "above_base", "below_water", "per_square_metre", "steepness", "keels", "frequency",
    "start", "end", "limit", "less", "length", "across", "height",
)  # fmt: skip
_FIXED = (
    "id", "title", "source", "mark", "formula", "measure", "by", "rows_by", "validity", "moments",
    "or_moments", "dynamic", "about", "height_factor", "part",
)  # fmt: skip
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")


@dataclass(frozen=True)
class Draft:
    """`data` is as a file of that kind holds it."""

    kind: SetKind
    data: Data

    @staticmethod
    def of(kind: SetKind, name_or_path: str | os.PathLike[str]) -> "Draft":
        """Return a shipped set, or one in a file, to work on. Raises `InputError`."""
        read = read_criteria(name_or_path) if kind == "criteria" else read_rules(name_or_path)
        return Draft(kind, read.model_dump(mode="json", exclude_defaults=True))

    @cached_property
    def model(self) -> Criteria | RuleSet:
        """The set itself. Raises `InputError` with every fault."""
        raw = RawTrial(copy.deepcopy(self.data))
        built = build_criteria(raw) if self.kind == "criteria" else build_rules(raw)
        if raw.faults:
            raise InputError(raw.faults)
        return built

    def places(self) -> Iterator[Place]:
        """Yield the place of each formula, table and limit, in the order of a book."""
        if self.kind == "rules":
            yield from (("limits", name) for name in self.data["limits"])
            return
        yield from (("moments", name) for name in self.data.get("moments", ()))
        yield from ((name,) for name in ("roll", "ice") if name in self.data)
        yield from (("tables", name) for name in self.data.get("tables", ()))
        for part in ("criteria", "extents", "damage"):
            yield from ((part, index) for index in range(len(self.data.get(part, ()))))
        yield from ((name,) for name, part in self.data.items() if _is_other_clause(name, part))

    def figures(self, place: Place) -> dict[str, Any]:
        """Return what may be corrected at a place, by its dotted path."""
        return dict(_leaves(value_in(self.data, place), ""))

    def corrected(
        self, place: Place, texts: Mapping[str, str], clause: str, tick: bool, wording: Wording
    ) -> "Draft":
        """Return the draft with one entry as typed. `texts` are by the keys of `figures`.

        With `tick` the entry is marked as read in the rules, which needs its `clause`. Without, it is
        unconfirmed. Raises `InputError`, whose places begin with `place`.
        """
        data, known = copy.deepcopy(self.data), self.figures(place)
        entry = value_in(data, place)
        if place not in set(self.places()) or not texts.keys() <= known.keys():
            raise InputError([note("confirming.unknown_entry", place)])
        for key, text in texts.items():
            path = _path(key)
            value = _parsed(text, known[key], path[-1] in TERMS, (*place, *path), wording)
            if key == "person" and isinstance(value, int | float) and value >= 1:
                raise InputError([note("confirming.in_kilograms", (*place, key), value=value)])
            value_in(entry, path[:-1])[path[-1]] = value
        entry |= _clause(clause, tick, place)
        return self._checked(data)

    def with_criterion(self, texts: Mapping[str, str], clause: str, wording: Wording) -> "Draft":
        """Return the draft with one more criterion, from `new_fields`; ticked if it has a clause.

        `moment` names one of the set's, or `factor` lists the factors of a new one, in kN·m.
        """
        data, typed = copy.deepcopy(self.data), {key: text.strip() for key, text in texts.items()}
        place: Place = ("criteria", len(data["criteria"]))
        title = typed.get("title")
        if not title:
            raise InputError([note("confirming.no_title", (*place, "title"))])
        taken = {*data.get("moments", ()), *(each["id"] for each in data["criteria"])}
        name = next(f"own_{n}" for n in range(1, len(taken) + 2) if f"own_{n}" not in taken)
        source = _clause(
            clause.strip() or wording.phrase("confirming.no_source"), bool(clause.strip()), place
        )
        common = {"title": {"ru": title, "en": title}, **source}
        terms = {
            key: _parsed(typed[key], [], True, (*place, key), wording)
            for key in ("factor", "start", "end", "limit")
            if typed.get(key)
        }
        moments = [typed["moment"]] if typed.get("moment") else []
        if factor := terms.pop("factor", None):
            data.setdefault("moments", {})[name] = {"formula": "given", "factor": factor, **common}
            moments.append(name)
        rule = {"id": name, "measure": typed.get("measure", ""), **terms, **common}
        is_dynamic = typed.get("applied") == "dynamic" or rule["measure"] == "dynamic_moment"
        rule |= {"dynamic" if is_dynamic else "moments": moments} if moments else {}
        rule |= {"when": [{"kind": [typed["kind"]]}]} if typed.get("kind") else {}
        data["criteria"].append(rule)
        return self._checked(data)

    def without(self, place: Place) -> "Draft":
        """Return the draft less a criterion or a limit that the book does not have."""
        if place not in set(self.places()) or place[0] not in ("criteria", "extents", "damage", "limits"):
            raise InputError([note("confirming.unknown_entry", place)])
        data = copy.deepcopy(self.data)
        gone = data[str(place[0])].pop(place[1])
        if gone.get("id", "").startswith("own_") and str(data).count(repr(gone["id"])) == 1:
            data["moments"].pop(gone["id"], None)
        return self._checked(data)

    def named(self, title: str, edition: str, confirmed_by: str = "") -> "Draft":
        """Return the draft under the office's own title and edition, which reports print."""
        texts = {"title": title.strip(), "edition": edition.strip()}
        if faults := [note(f"confirming.no_{key}", (key,)) for key, text in texts.items() if not text]:
            raise InputError(faults)
        data = self.data | {key: {"ru": text, "en": text} for key, text in texts.items()}
        data["name"] = f"{self.data['name'].removesuffix('-own')}-own"
        if self.kind == "criteria" and confirmed_by.strip():
            data["confirmed_by"] = confirmed_by.strip()
        return self._checked(data)

    def as_file(self) -> bytes:
        """Return the TOML file that `--criteria` or `--rules` takes."""
        head = f"# See docs/reference/{self.kind}.md.\n"
        return (head + tomlkit.dumps(self.data)).encode("utf-8")

    def _checked(self, data: Data) -> "Draft":
        draft = replace(self, data=data)
        return replace(draft, data=draft.model.model_dump(mode="json", exclude_defaults=True))


def as_typed(value: object, wording: Wording) -> str:
    """Return a figure, or a list of them, as it stands in a box of the form."""
    if isinstance(value, list):
        return "; ".join(as_typed(item, wording) for item in value)
    if isinstance(value, bool):
        return wording.phrase(f"fields.choice.{str(value).lower()}")
    if isinstance(value, int | float):
        return wording.number(value, ".12g").replace("−", "-")
    share, star, name = str(value).rpartition("*")
    words = {key: word for word, key in spoken_names(wording).items()}
    number = f"{as_typed(float(share.replace(',', '.')), wording)} * " if star else ""
    return number + words.get(name.strip(), name.strip())


def spoken_names(wording: Wording) -> dict[str, str]:
    """Return the names of the angles and quantities, by the words that stand for them in a form."""
    phrases = {
        name: str(wording(f"criteria.quantity.{name.replace('/', '_per_')}"))
        for name in (*ANGLES, *QUANTITIES)
    }
    return {words: name for name, words in phrases.items() if " " in words}


def _is_other_clause(name: str, part: object) -> bool:
    return isinstance(part, dict) and "mark" in part and name not in ("roll", "ice")


def _path(key: str) -> Place:
    if key.startswith("rows."):
        return ("rows", key.removeprefix("rows."))
    return tuple(int(part) if part.isdigit() else part for part in key.split("."))


def _leaves(value: Any, key: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            if name not in _FIXED and not (name == "relaxed" and isinstance(inner, str)):
                yield from _leaves(inner, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for index, inner in enumerate(value):
            yield from _leaves(inner, f"{key}.{index}")
    else:
        yield key, value


def _parsed(text: str, before: object, has_names: bool, place: Place, wording: Wording) -> object:
    """Return what was typed, in the form of the value that it replaces."""
    if isinstance(before, list):
        sample = before[0] if before and not has_names else 0.0
        parts = text.split(";") if has_names or ";" in text else text.split()
        return [_parsed(part, sample, has_names, place, wording) for part in parts if part.strip()]
    plain = text.strip().replace("−", "-").replace("×", "*").replace("·", "*")
    if isinstance(before, bool):
        answers = {fold(as_typed(flag, wording)): flag for flag in (True, False)} | {
            "true": True,
            "false": False,
        }
        if fold(plain) in answers:
            return answers[fold(plain)]
    elif _NUMBER.fullmatch(number := plain.replace(",", ".")):
        return int(number) if isinstance(before, int) and number.isdigit() else float(number)
    elif (has_names or isinstance(before, str)) and re.search(r"^[^\W\d]|\*", plain):
        share, star, name = plain.rpartition("*")
        names = {fold(words): key for words, key in spoken_names(wording).items()}
        number = f"{share.strip().replace(',', '.')} * " if star else ""
        return number + names.get(fold(name), name.strip())
    raise InputError([note("confirming.not_a_figure", place, value=excerpt(text))])


def _clause(clause: str, tick: bool, place: Place) -> Data:
    clause = clause.strip()
    if tick and not clause:
        raise InputError([note("confirming.no_clause", (*place, "source"))])
    source = {"source": {"ru": clause, "en": clause}} if clause else {}
    return {**source, "mark": "read" if tick else "unconfirmed"}
