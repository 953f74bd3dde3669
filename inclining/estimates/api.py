"""The estimates as callers see them: particulars in, an `Estimate` out.

Keywords and units are those of a trial's ``[particulars]``, with `length`, `breadth` and `depth` in
metres. Each function raises `InputError` for a bad value, or if too little is given to estimate anything.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal, Unpack

from inclining.estimates import catamaran, passenger, tanker
from inclining.estimates.inputs import known_of
from inclining.estimates.keywords import Catamaran, Design, Passenger, Tanker
from inclining.estimates.result import Estimate
from inclining.language.errors import InputError, naming_faults
from inclining.model.notice import note

_METHODS = {"passenger": passenger.methods, "tanker": tanker.methods, "catamaran": catamaran.methods}


def estimate_passenger(**particulars: Unpack[Passenger]) -> Estimate:
    """Estimate a small river passenger ship; `passengers` and `architectural_type` are enough to start."""
    return _started(by_papers("passenger", particulars))


def estimate_tanker(**particulars: Unpack[Tanker]) -> Estimate:
    """Estimate a river-sea tanker's metal hull and lightship; `length`, `breadth` and `depth` are needed."""
    return by_papers("tanker", particulars)


def estimate_catamaran(**particulars: Unpack[Catamaran]) -> Estimate:
    """Estimate a fast aluminium catamaran by Grubisic's method and by Karayannis's."""
    return _started(by_papers("catamaran", particulars))


def estimate_from_prototypes(
    prototypes: str | os.PathLike[str] | Iterable[Mapping[str, object]],
    *,
    sheet: str | None = None,
    **particulars: Unpack[Design],
) -> Estimate:
    """Predict a mass, with its 95 % interval, from that of similar ships.

    `prototypes` is the path of a CSV file or workbook, or rows with the keys `length`, `breadth`,
    `depth`, `mass` and, optionally, `block_coefficient` and `name`.
    """
    from inclining.estimates.prototypes import regression
    from inclining.readers.prototypes import prototypes_of, read_prototypes

    known = known_of("prototypes", particulars)
    if isinstance(prototypes, str | os.PathLike):
        ships, origin = read_prototypes(prototypes, sheet)
    else:
        ships, origin = prototypes_of(prototypes)
    with naming_faults(origin):
        method, fits = regression(ships, known)
    method = replace(method, notices=origin.notices + method.notices)
    return Estimate("prototypes", known, (method,), fits, origin.cells)


def by_papers(kind: Literal["passenger", "tanker", "catamaran"], values: Mapping[str, object]) -> Estimate:
    """Return every published method for this kind of vessel, whether or not the values suffice for it."""
    known = known_of(kind, values)
    return Estimate(kind, known, _METHODS[kind](known))


def _started(estimate: Estimate) -> Estimate:
    if not any(method.started for method in estimate.methods):
        raise InputError([note(f"estimate.too_little.{estimate.kind}")])
    return estimate
