"""From the ship as inclined to the lightship, by moments."""

import math
from collections.abc import Sequence

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Change, Condition, Item, Lightship
from inclining.model.trial import Approved, Load, Loads


def lightship_items(weights: Sequence[Load], loads: Loads) -> tuple[Item, ...]:
    """Return what comes off (negative mass) and what goes on; the weights are in their first position."""
    items = [Item("weight", w.name, -w.mass, w.x, w.y, w.z) for w in weights]
    items += [Item("surplus", s.name, -s.mass, s.x, s.y, s.z) for s in loads.surplus]
    items += [Item("tank", t.name, -t.mass, t.x, t.y, t.z) for t in loads.tanks]
    items += [Item("missing", m.name, m.mass, m.x, m.y, m.z) for m in loads.missing]
    for load in loads.relocated:
        items.append(Item("relocated_from", load.name, -load.mass, load.x, load.y, load.z))
        items.append(Item("relocated_to", load.name, load.mass, load.to_x, load.to_y, load.to_z))
    return tuple(items)


def moments(items: Sequence[Item]) -> tuple[float, float, float, float]:
    """Return the items' total mass in tonnes, and their moments Σmx, Σmy and Σmz in t·m."""
    return (
        math.fsum(item.mass for item in items),
        math.fsum(item.mass * item.x for item in items),
        math.fsum(item.mass * item.y for item in items),
        math.fsum(item.mass * item.z for item in items),
    )


def lightship(inclined: Condition, items: Sequence[Item]) -> Lightship:
    """Return the lightship. A coordinate that is unknown as inclined stays unknown."""
    mass, about_x, about_y, about_z = moments(items)
    afloat = inclined.displacement
    light = afloat + mass
    if light <= 0:
        largest = min(items, key=lambda item: item.mass)
        values = {"removed": -mass, "displacement": afloat, "name": largest.name, "mass": -largest.mass}
        raise InputError([note("trial.lightship_without_mass", ("loads",), **values)])
    return Lightship(
        light,
        (afloat * inclined.x_g + about_x) / light,
        None if inclined.y_g is None else (afloat * inclined.y_g + about_y) / light,
        None if inclined.z_g is None else (afloat * inclined.z_g + about_z) / light,
    )


def z_g_afloat(approved: Approved | None, displacement: float, items: Sequence[Item]) -> float | None:
    """Return z_g with the items aboard, if the lightship still has its approved z_g."""
    if approved is None or approved.z_g is None:
        return None
    mass, _, _, about_z = moments(items)
    return ((displacement + mass) * approved.z_g - about_z) / displacement


def change_from(approved: Approved, found: Lightship, reincline: bool | None) -> Change:
    """Return the lightship found less the lightship approved."""
    return Change(
        found.displacement - approved.displacement,
        found.x_g - approved.x_g,
        None if found.y_g is None or approved.y_g is None else found.y_g - approved.y_g,
        None if found.z_g is None or approved.z_g is None else found.z_g - approved.z_g,
        reincline,
    )
