"""Which datum would give each figure that a result lacks."""

from collections import defaultdict
from collections.abc import Iterator

from inclining.model.notice import Notice, note
from inclining.model.result import Result

_NAMES_LISTED = 8


def missing_data(result: Result) -> Iterator[Notice]:
    """Yield a sentence a datum, the most useful first."""
    solution, trial = result.solution, result.trial
    hull, light = solution.buoyancy, solution.lightship
    if solution.heel and hull.z_m is None:
        yield note("partial.lacks.z_m")
    if light.displacement is None:
        yield note("partial.lacks.weights")
    if hull.x_c is None:
        yield note("partial.lacks.x_c")
    if solution.hull is None and solution.listing is None and solution.h is not None:
        yield note("partial.lacks.list")
    unplaced = defaultdict(list)
    for axis in "xyz" if solution.heel else "x":
        if names := tuple(dict.fromkeys(item.name for item in solution.items if getattr(item, axis) is None)):
            unplaced[names].append(axis)
    for names, axes in unplaced.items():
        listed = [note("rules.quoted", name=name) for name in names[:_NAMES_LISTED]]
        listed += [note("partial.lacks.others")] * (len(names) > _NAMES_LISTED)
        centres = tuple(note("partial.lacks.centre", axis=axis) for axis in axes)
        yield note("partial.lacks.coordinate", centres=centres, axes=tuple(axes), names=tuple(listed))
    if result.light_afloat is None and light.x_g is not None:
        yield note("partial.lacks.hydrostatics", displacement=light.displacement)
    if result.rolling and solution.heel and trial.vessel.breadth is None:
        yield note("partial.lacks.breadth")
