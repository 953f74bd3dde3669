"""From the ship as inclined to the lightship, by moments."""

import math
from collections.abc import Sequence

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Change, Condition, Lightship, LightshipItem
from inclining.model.trial import Approved, Load, Loads


def lightship_items(weights: Sequence[Load], loads: Loads) -> tuple[LightshipItem, ...]:
    """Return what comes off (negative mass) and what goes on; the weights are in their first position."""
    items = [LightshipItem("weight", w.name, -w.mass, w.x, w.y, w.z) for w in weights]
    items += [LightshipItem("surplus", s.name, -s.mass, s.x, s.y, s.z) for s in loads.surplus]
    items += [LightshipItem("tank", t.name, -t.mass, t.x, t.y, t.z) for t in loads.tanks]
    items += [LightshipItem("missing", m.name, m.mass, m.x, m.y, m.z) for m in loads.missing]
    for load in loads.relocated:
        items.append(LightshipItem("relocated_from", load.name, -load.mass, load.x, load.y, load.z))
        items.append(LightshipItem("relocated_to", load.name, load.mass, load.to_x, load.to_y, load.to_z))
    return tuple(items)


def moments(items: Sequence[LightshipItem]) -> tuple[float, float | None, float | None, float | None]:
    """Return the items' total mass in tonnes, and Σmx, Σmy and Σmz in t·m: None if one lacks its arm."""

    def about(axis: str) -> float | None:
        if any(getattr(item, axis) is None for item in items):
            return None
        return math.fsum(item.mass * getattr(item, axis) for item in items)

    return math.fsum(item.mass for item in items), about("x"), about("y"), about("z")


def lightship(inclined: Condition, items: Sequence[LightshipItem]) -> Condition:
    """Return the lightship. A coordinate that is unknown as inclined, or of any item, stays unknown."""
    mass, about_x, about_y, about_z = moments(items)
    afloat = inclined.displacement
    light = afloat + mass
    if light <= 0:
        largest = min(items, key=lambda item: item.mass)
        values = {"removed": -mass, "displacement": afloat, "name": largest.name, "mass": -largest.mass}
        raise InputError([note("trial.lightship_without_mass", ("loads",), **values)])
    parts = ((inclined.x_g, about_x), (inclined.y_g, about_y), (inclined.z_g, about_z))
    return Condition(
        light,
        *(None if at is None or moment is None else (afloat * at + moment) / light for at, moment in parts),
    )


def z_g_afloat(
    approved: Approved | None, displacement: float, items: Sequence[LightshipItem]
) -> float | None:
    """Return z_g with the items aboard, if the lightship still has its approved z_g."""
    mass, _, _, about_z = moments(items)
    if approved is None or approved.z_g is None or about_z is None:
        return None
    return ((displacement + mass) * approved.z_g - about_z) / displacement


def change_from(approved: Approved, found: Lightship, reincline: bool | None) -> Change:
    """Return the lightship found less the lightship approved."""
    pairs = ((getattr(found, key), getattr(approved, key)) for key in ("displacement", "x_g", "y_g", "z_g"))
    mass, x_g, y_g, z_g = (None if now is None or then is None else now - then for now, then in pairs)
    return Change(mass, x_g, y_g, z_g, reincline)
