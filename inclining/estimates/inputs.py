"""A caller's particulars, checked."""

from collections.abc import Iterator, Mapping

from inclining.estimates.keywords import DIMENSIONS, KEYWORDS
from inclining.estimates.result import Kind, Known
from inclining.language.errors import InputError
from inclining.model.base import Positive
from inclining.model.notice import Notice, note
from inclining.model.particulars import Particulars
from inclining.readers.raw import RawTrial
from inclining.readers.validation import validate
from inclining.readers.values.text import nearest

# (part, whole, how many of the part must fit into the whole with room to spare)
_PARTS = (
    ("draught", "depth", 1),
    ("breadth", "length", 1),
    ("net_deadweight", "displacement", 1),
    ("deadweight", "displacement", 1),
    ("demihull_breadth", "breadth", 2),
    ("hull_spacing", "breadth", 1),
)


class _Vessel(Particulars):
    speed: Positive | None = None
    length: Positive | None = None
    breadth: Positive | None = None
    depth: Positive | None = None


def known_of(kind: Kind, values: Mapping[str, object]) -> Known:
    """Return the values that are not None, or raise `InputError` with every fault among them."""
    keywords = KEYWORDS[kind]
    given = {name: value for name, value in values.items() if value is not None}
    raw = RawTrial({name: value for name, value in given.items() if name in keywords})
    for name in given.keys() - keywords:
        raw.faults.append(note("estimate.unknown_particular", (name,), nearest=nearest(name, keywords, 0)))
    if kind in ("tanker", "prototypes"):
        raw.faults += (note("estimate.required", (name,)) for name in DIMENSIONS if name not in given)
    vessel = validate(_Vessel, raw)
    if raw.faults:
        raise InputError(raw.faults)
    known: Known = vessel.model_dump(exclude_none=True)
    if faults := list(_contradictions(known)):
        raise InputError(faults)
    return known


def _contradictions(known: Known) -> Iterator[Notice]:
    for part, whole, count in _PARTS:
        if part in known and whole in known and count * float(known[part]) >= float(known[whole]):
            yield note(f"estimate.too_large.{part}", (part,), value=known[part], limit=known[whole])
    if "length" in known and float(known.get("length_overall", known["length"])) < float(known["length"]):
        overall, limit = known["length_overall"], known["length"]
        yield note("estimate.shorter_than_waterline", ("length_overall",), value=overall, limit=limit)
