"""Whether the taped keel and points of the shell are in the vessel's units and axes."""

from collections.abc import Iterator

from inclining.model.hull import HullForm
from inclining.model.notice import Notice, note
from inclining.readers import limits
from inclining.readers.sanity.scale import VesselSize, off_the_hull, too_large

_STEEPEST = 15.0  # degrees of heel on a slip
_THICKEST = 0.5  # m, of a keel


def taped_faults(hull: HullForm, scale: VesselSize) -> Iterator[Notice]:
    """Yield the first fault of each column, since a table in millimetres has one in every row."""
    across, up = 2 * scale.breadth, scale.height
    columns = {"y": across, "z": up, "error": scale.breadth / 10, "distance": across, "height": 2 * up}
    for name in ("keel", "points", "slip_points"):
        rows, faults = getattr(hull, name), dict[str, list[Notice]]()
        if len(rows) > limits.STATIONS:
            yield note("taped.too_many", ("hull", name), count=len(rows), limit=limits.STATIONS)
        for at, row in enumerate(rows):
            faults.setdefault("x", []).extend(off_the_hull(row.x, scale, ("hull", name, at, "x")))
            for key, limit in (columns | {"plumb_line": across}).items():
                found = too_large(getattr(row, key, None), limit, ("hull", name, at, key))
                faults.setdefault(key, []).extend(found)
        yield from (found[0] for found in faults.values() if found)
    slip = hull.slip
    for key, limit in (("plumb_line", across), ("aft_height", 2 * up), ("fore_height", 2 * up)):
        yield from too_large(getattr(slip, key), limit, ("hull", "slip", key))
    yield from too_large(slip.plating, _THICKEST, ("hull", "slip", "plating"))
    if abs(slip.heel) > _STEEPEST:
        yield note("taped.slip_heel", ("hull", "slip", "heel"), value=slip.heel, limit=_STEEPEST)
    if len(absent := {"aft_height", "fore_height"} - slip.model_fields_set) == 1:
        yield note("taped.one_keel_height", ("hull", "slip", absent.pop()))
    if slip.plumb_line is None and any(row.plumb_line is None for row in hull.slip_points):
        yield note("taped.no_plumb_line", ("hull", "slip", "plumb_line"))
