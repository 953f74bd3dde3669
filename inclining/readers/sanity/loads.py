"""Whether each load could be aboard: its mass in tonnes, and its place within the vessel."""

import math
from collections.abc import Iterator, Sequence

from inclining.model.loading import Liquid, Stowed
from inclining.model.notice import Notice, Place, note, warning
from inclining.model.trial import Load, Loads, Relocation, Tank
from inclining.readers.sanity.scale import VesselSize, bad_density, off_the_hull, or_nan, remedy, too_large
from inclining.readers.tables.totals import LoadRow, sums_of_others

# River ships carry sponsons far beyond the moulded side, so a load there is doubted, not refused.
SIDE = 0.55  # of B from the centreplane
FARTHEST_SIDE = 1.0

_END = 0.56  # of L from midships
_LIQUIDS = (0.4, 3.0)  # t/m³, from liquefied gas to drilling mud
_SURFACE = ("length", "breadth", "density")
_THIN_LAYER = 0.1  # m
_NOTABLE_SURFACE = 0.01  # m of correction to z_g
_SAME_MOMENT = 0.1  # share by which a tank's moment may differ from that of its rectangle


def load_faults(loads: Loads, scale: VesselSize, displacement: float) -> Iterator[Notice]:
    """Yield what is wrong or doubtful in the loads. `displacement` is more than the vessel's, in tonnes."""
    for name, rows in loads.tables.items():
        yield from placed_faults(rows, ("loads", name), scale, displacement)
    for index, tank in enumerate(loads.tanks):
        yield from free_surface_faults(tank, ("loads", "tanks", index), scale, displacement)


def placed_faults(
    rows: Sequence[Load], place: Place, scale: VesselSize, displacement: float
) -> Iterator[Notice]:
    """Yield the same for the masses and positions of one table."""
    for index, load in enumerate(rows):
        here = (*place, index)
        yield from too_large(load.mass, displacement, (*here, "mass"), "mass", "outweighs")
        for prefix in ("", "to_") if isinstance(load, Relocation) else ("",):
            yield from position_faults(load, prefix, here, scale)
    lines = [LoadRow(load.mass, (or_nan(load.x), or_nan(load.y), or_nan(load.z))) for load in rows]
    for index, count in sums_of_others(lines) if all(line.is_placed for line in lines) else ():
        name, mass = rows[index].name, rows[index].mass
        yield warning("sanity.sum_of_rows", (*place, index, "mass"), name=name, mass=mass, count=count)


def position_faults(load: Load | Stowed, prefix: str, place: Place, scale: VesselSize) -> Iterator[Notice]:
    """Yield what is wrong or doubtful in the x, y and z whose keys begin with `prefix`."""
    x, y, z = (or_nan(getattr(load, prefix + axis)) for axis in "xyz")
    at_x, at_y, at_z = ((*place, prefix + axis) for axis in "xyz")
    if faults := list(off_the_hull(x, scale, at_x)):
        yield from faults
    elif not scale.reaches([x], scale.midships, _END):
        gap = abs(x - scale.midships) - scale.length / 2
        yield warning("sanity.beyond_end", at_x, name=load.name, value=scale.file_x(x), gap=gap)

    half = scale.breadth / 2
    if abs(y) > FARTHEST_SIDE * scale.breadth:
        yield note("sanity.y_off_hull", at_y, value=y, half=half, remedy=remedy(y, "length", half))
    elif abs(y) > SIDE * scale.breadth:
        yield warning("sanity.beyond_side", at_y, name=load.name, value=y, gap=abs(y) - half)

    highest = max(scale.length, 2 * scale.height)  # a sailing vessel's mast
    if z < -half:
        yield note("sanity.z_off_hull", at_z, value=z)
    elif z < 0:
        yield warning("sanity.below_baseline", at_z, name=load.name, value=z)
    elif z > highest:
        yield from too_large(z, highest, at_z)
    elif z > scale.height:
        yield warning("sanity.high", at_z, name=load.name, value=z, fixed=z / 100)


def free_surface_faults(
    tank: Tank | Liquid, place: Place, scale: VesselSize, displacement: float
) -> Iterator[Notice]:
    """Yield what is wrong or doubtful in a tank's moment and in its rectangle."""
    moment = tank.free_surface_moment
    whole_ship = 2 * scale.length * scale.breadth**3 / 12
    yield from too_large(moment, whole_ship, (*place, "free_surface_moment"), "moment")
    # Spread over the whole breadth, the liquid would lie mass·B² / (12·moment) deep; in any less, thinner.
    thinnest = tank.mass * scale.breadth**2 / (12 * _THIN_LAYER)
    if moment is not None and thinnest < moment <= whole_ship and moment > _NOTABLE_SURFACE * displacement:
        yield warning("sanity.surface_large", (*place, "free_surface_moment"), value=moment, mass=tank.mass)
    yield from too_large(tank.length, 1.1 * scale.length, (*place, "length"))
    yield from too_large(tank.breadth, 1.5 * scale.breadth, (*place, "breadth"))
    yield from bad_density(tank.density, *_LIQUIDS, (*place, "density"))
    missing = tuple(name for name in _SURFACE if getattr(tank, name) is None)
    if moment is None and missing and (tank.length or tank.breadth):
        names = tuple(note(f"sanity.surface.{name}") for name in missing)
        yield note("sanity.surface_incomplete", place, names=names)
    if moment is not None and tank.density and tank.length and tank.breadth:
        rectangle = tank.density * tank.length * tank.breadth**3 / 12
        if not math.isnan(moment + rectangle) and abs(moment - rectangle) > _SAME_MOMENT * rectangle + 0.05:
            yield warning(
                "sanity.surface_twice", (*place, "free_surface_moment"), value=moment, other=rectangle
            )
