"""Whether a table of cross curves could be the vessel's."""

from collections.abc import Iterator

from inclining.model.notice import Notice, note
from inclining.model.trial import Hydrostatics
from inclining.readers.sanity.scale import VesselSize, too_large

_PLACE = ("hydrostatics", "cross_curves")
_FEWEST_HEELS = 3


def cross_curve_faults(hull: Hydrostatics, scale: VesselSize) -> Iterator[Notice]:
    """Yield the faults of the table, if there is one."""
    if hull.cross_curves and hull.water_density is None:
        yield note("sanity.no_table_density", ("hydrostatics", "water_density"))
    heels: dict[float, dict[float, int]] = {}
    for index, point in enumerate(hull.cross_curves):
        here = (*_PLACE, index)
        yield from too_large(point.kn, scale.breadth / 2 + scale.height, (*here, "kn"))
        yield from too_large(point.draught, scale.height, (*here, "draught"))
        yield from too_large(point.displacement, scale.box(scale.height), (*here, "displacement"), "mass")
        if heels.setdefault(point.displacement, {}).setdefault(point.heel, index) != index:
            yield note("stability.table_twice", here, displacement=point.displacement, heel=point.heel)
        if point.heel == 0 and point.kn > 0:
            yield note("stability.table_upright", (*here, "kn"), value=point.kn)
    for displacement, rows in heels.items():
        if len(rows.keys() - {0.0}) < _FEWEST_HEELS:
            place = (*_PLACE, min(rows.values()))
            yield note("stability.table_short", place, displacement=displacement, least=_FEWEST_HEELS)
