"""Whether the spaces have sound bounds, and whatever names one names one that there is.

Whether a space lies in the hull, and how much a tank holds, is known only once the hull has a shape.
"""

from collections.abc import Iterator, Sequence

from inclining.model.notice import Notice, Place, note
from inclining.model.spaces import Filled
from inclining.model.trial import Trial
from inclining.readers import limits
from inclining.readers.sanity.scale import VesselSize, too_large
from inclining.readers.values.text import fold

_DENSITIES = (0.4, 3.5)  # t/m³, from a liquefied gas to a slurry
_HIGHEST_HOUSE = 0.6  # of the length


def space_faults(trial: Trial, scale: VesselSize, *, with_loading: bool) -> Iterator[Notice]:
    """Yield the faults of the spaces, the houses and the fills; `with_loading`, of conditions and
    damage too.
    """
    form, seen = trial.hull, set[str]()
    counts = {
        ("hull", "spaces"): len(form.spaces) + len(form.bulkheads) + len(form.houses),
        ("damage",): len(trial.damage),
    }
    for (place, count), limit in zip(counts.items(), (limits.SPACES, limits.DAMAGE_CASES), strict=True):
        if count > limit:
            yield note("spaces.too_many", place, count=count, limit=limit)
    for table in ("spaces", "houses"):
        for at, each in enumerate(getattr(form, table)):
            if each.name in seen:
                yield note("spaces.same_name", ("hull", table, at, "name"), name=each.name)
            seen.add(each.name)
            yield from _bounds(dict(each), ("hull", table, at), scale)
    for at, space in enumerate(form.spaces):
        if space.density and not _DENSITIES[0] <= space.density <= _DENSITIES[1]:
            yield note("spaces.density", ("hull", "spaces", at, "density"), value=space.density)
        if not space.density and (
            key := next((k for k in ("use", "usable") if k in space.model_fields_set), None)
        ):
            yield note("spaces.no_density", ("hull", "spaces", at, "density"), name=space.name, key=key)
    for at, x in enumerate(form.bulkheads):
        if abs(x - scale.midships) >= 0.55 * scale.length or x in form.bulkheads[:at]:
            yield note("spaces.bulkhead", ("hull", "bulkheads", at), value=scale.file_x(x))
    yield from _fills(trial, trial.loads, [tank.name for tank in trial.loads.tanks], ("loads",))
    if not with_loading:
        return
    for at, loading in enumerate(trial.loading):
        typed = [row.name for row in (*loading.tanks, *loading.loads) if row.mass]
        yield from _fills(trial, loading, typed, ("loading", at))
    for at, case in enumerate(trial.damage):
        if case.name in [other.name for other in trial.damage[:at]]:
            yield note("spaces.same_name", ("damage", at, "name"), name=case.name)


def _bounds(given: dict[str, float | None], place: Place, scale: VesselSize) -> Iterator[Notice]:
    reach = {
        "x": 2 * scale.length,
        "y": 2 * scale.breadth,
        "z": max(scale.height, _HIGHEST_HOUSE * scale.length),
    }
    for axis, limit in reach.items():
        low, high = given.get(f"{axis}_from"), given.get(f"{axis}_to")
        for end, value in (("from", low), ("to", high)):
            yield from too_large(value, limit, (*place, f"{axis}_{end}"))
        if low is not None and high is not None and low >= high:
            if axis == "x" and scale.way < 0:
                low, high = scale.file_x(high), scale.file_x(low)
            yield note("spaces.reversed", (*place, f"{axis}_to"), low=low, high=high)


def _fills(trial: Trial, filled: Filled, typed: Sequence[str], place: Place) -> Iterator[Notice]:
    tanks, seen = tuple(space.name for space in trial.hull.spaces if space.density), set[str]()
    for key, name, value in filled.fills():
        at = (*place, key, name)
        if name not in tanks:
            yield note("spaces.not_a_tank", at, name=name, known=tanks or ("—",))
        elif name in seen or fold(name) in map(fold, typed):
            yield note("spaces.filled_twice", at, name=name)
        elif key == "fill" and value > 100:
            yield note("spaces.over.fill", at, name=name, value=value, most=100)
        seen.add(name)
