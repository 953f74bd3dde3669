"""The cases of damage: those that the file lists, or every one that the criteria's extents can make.

The hull is probed at points just inside every bound of every space, so a breach that reaches a space by a
millimetre is found. Breaches that are shorter, shallower or lower than the extent are cases too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from inclining.geometry.booleans import triangles_of
from inclining.geometry.triangles import Mask, X, Y, Z, crossings, members, sections
from inclining.model.criteria import Extent, Terms, parts_of_term
from inclining.model.result import Array
from inclining.model.spaces import Damage
from inclining.model.trial import Vessel
from inclining.stability.inside.spaces import Compartment, Inside

_JUST = 0.002  # m inside a bound
_PROBES = (60, 24, 8)  # along, across and up the hull, besides those at the bounds


@dataclass(frozen=True)
class Breach:
    """An extent in metres. `across` is inward from the side, or the breadth of a breach in the bottom."""

    extent: Extent
    length: float
    across: float
    height: float


def breach_of(extent: Extent, vessel: Vessel, waterline_length: float) -> Breach:
    sizes = {"": 1.0, "L": vessel.L, "B": vessel.B, "L_wl": waterline_length, "L2/3": vessel.L ** (2 / 3)}

    def least(terms: Terms) -> float:
        return min((number * sizes[name] for number, name in map(parts_of_term, terms)), default=np.inf)

    return Breach(
        extent, max(least(extent.length), extent.least_length), least(extent.across), least(extent.height)
    )


def damage_cases(inside: Inside, breaches: Sequence[Breach], draught: float, most: int) -> tuple[Damage, ...]:
    """Return each set of compartments that a breach can open, from the bow. `draught` is her deepest.

    It stops once there are more than `most`.
    """
    probes, found = _Probes(inside, draught), set[tuple[int, ...]]()
    for breach in breaches:
        stretches = probes.stretches(breach)
        for reached in {each.tobytes(): each for each in probes.reached(breach)}.values():
            found |= {tuple(np.flatnonzero(reached[rows].any(axis=0)).tolist()) for rows in stretches}
            if len(found) > most + 1:
                break
    parts = probes.compartments
    # A house alone, above the water, is no case: nothing floods.
    cases = [[parts[at] for at in case] for case in found if any(parts[at].kind != "house" for at in case)]
    cases = [
        sorted(case, key=lambda each: (each.kind != "room", -each.solid.high[X], each.name)) for case in cases
    ]
    cases.sort(key=lambda case: (-case[0].solid.high[X], len(case), [each.name for each in case]))
    return tuple(
        Damage(name=" + ".join(names), spaces=names)
        for names in (tuple(c.name for c in case) for case in cases)
    )


class _Probes:
    """A grid of points through the ship, and the compartment that each lies in (−1 for none)."""

    def __init__(self, inside: Inside, draught: float) -> None:
        self.compartments: list[Compartment] = list(inside.compartments.values())
        corners = np.concatenate([[each.solid.low, each.solid.high] for each in self.compartments])
        low, high = corners.min(axis=0), corners.max(axis=0)
        self.bounds = [np.unique(corners[:, axis].round(4)) for axis in range(3)]
        self.x, self.y, self.z = (
            np.unique(
                np.r_[np.linspace(low[axis], high[axis], 2 * count + 1)[1::2], bounds - _JUST, bounds + _JUST]
            )
            for axis, (count, bounds) in enumerate(zip(_PROBES, self.bounds, strict=True))
        )
        self.owner = np.full((len(self.x), len(self.y), len(self.z)), -1, dtype=np.int16)
        for number, each in enumerate(self.compartments):
            axes = zip((self.x, self.y, self.z), each.solid.low, each.solid.high, strict=True)
            box = tuple(slice(*np.searchsorted(axis, ends)) for axis, *ends in axes)
            grid = np.stack(
                np.meshgrid(self.x[box[X]], self.y[box[Y]], self.z[box[Z]], indexing="ij"), axis=-1
            )
            within = np.array(each.shape.winding_number(grid.reshape(-1, 3))).reshape(grid.shape[:3]) > 0
            self.owner[box][within] = number
        self._shell(triangles_of(inside.hull), draught)

    def _shell(self, hull: Array, draught: float) -> None:
        """Find the bottom under each probe, and each station's side at the deepest waterline."""
        self.bottom = np.full((len(self.x), len(self.y)), np.nan)
        self.sides = np.full((2, len(self.x)), np.nan)
        station, _, ends = sections(hull, hull[..., X], self.x)
        for rows in members(station):
            cut, at = ends[rows][..., 1:], station[rows[0]]
            self.bottom[at] = np.fmin.reduce(crossings(cut, 0, self.y), axis=1)
            waterline = crossings(cut, 1, np.array([draught]))[0]
            across = cut[..., 0].ravel() if np.isnan(waterline).all() else waterline
            self.sides[:, at] = np.nanmax(across), -np.nanmin(across)
        self.bottom[self.bottom >= draught] = np.nan

    def reached(self, breach: Breach) -> Iterator[Mask]:
        """Yield, for each breach of this section or a smaller one, what it opens: by station and
        compartment.
        """
        count = len(self.compartments)
        for opened in self._of_side(breach) if breach.extent.part == "side" else self._of_bottom(breach):
            station = np.nonzero(opened & (self.owner >= 0))[0]
            found = np.zeros((len(self.x), count), dtype=bool)
            found[station, self.owner[opened & (self.owner >= 0)]] = True
            yield found

    def _of_side(self, breach: Breach) -> Iterator[Mask]:
        floors = [-np.inf, *self._walls(Z)]
        spans = [(low, high) for low, high in product(floors, [*floors[1:], np.inf]) if low < high]
        for side, shell in zip((1, -1), self.sides, strict=True):
            within = side * self.y > shell[:, None] - breach.across
            for wall, (low, high) in product([-np.inf, *(side * y for y in self._walls(Y))], spans):
                tiers = (self.z > low) & (self.z < min(high, max(low, 0.0) + breach.height))
                opened = (within & (side * self.y > wall))[..., None] & tiers
                yield opened

    def _of_bottom(self, breach: Breach) -> Iterator[Mask]:
        near = self.z < self.bottom[..., None] + breach.height
        walls = [-np.inf, *self._walls(Y), np.inf]
        for first, (port, _) in enumerate(pairwise(walls)):
            for inner, starboard in pairwise(walls[first:]):
                if inner - walls[first + 1] >= breach.across and inner > port:
                    break
                for top in (*self._walls(Z), np.inf):
                    yield near & ((self.y > port) & (self.y < starboard))[:, None] & (self.z < top)

    def _walls(self, axis: int) -> list[float]:
        """Return where the file's boxes end across the ship, or in height; and the deck, under a house."""
        keys = [f"{'xyz'[axis]}_{end}" for end in ("from", "to")]
        given = {getattr(each.given, key) for each in self.compartments for key in keys}
        decks = {float(each.solid.low[Z]) for each in self.compartments if each.kind == "house" and axis == Z}
        return sorted((given | decks | (self._gap() if axis == Y else set())) - {None})

    def _gap(self) -> set[float]:
        """Return the two sides of the open water between twin hulls."""
        wet = ~np.isnan(self.bottom).all(axis=0)
        port, starboard = self.y[wet & (self.y < 0)], self.y[wet & (self.y > 0)]
        between = self.y[(self.y > port.max(initial=-np.inf)) & (self.y < starboard.min(initial=np.inf))]
        return (
            {float(between[0]), float(between[-1])} if len(between) and not wet[self.y == 0].any() else set()
        )

    def stretches(self, breach: Breach) -> list[slice]:
        """Return the runs of stations that one breach can span."""
        bounds, rooms = self.bounds[X], [each.solid for each in self.compartments if each.kind == "room"]
        spared: list[float] = []
        if breach.extent.between_bulkheads:
            walls = [
                x for x in bounds if any(min(abs(r.low[X] - x), abs(r.high[X] - x)) < _JUST for r in rooms)
            ]
            walls = [x for x in walls if not any(r.low[X] + _JUST < x < r.high[X] - _JUST for r in rooms)]
            # A peak counts whatever its length. Any other room that is shorter than the breach does not.
            lengths = np.r_[np.inf, np.diff(walls)[1:-1], np.inf]
            spared = [
                x
                for x, *around in zip(walls[1:-1], lengths, lengths[1:], strict=False)
                if min(around) > breach.length
            ]
        found = []
        for first, aft in enumerate(bounds[:-1]):
            for last in range(first + 1, len(bounds)):
                crossed = bounds[first + 1 : last]
                if len(crossed) and (np.ptp(crossed) >= breach.length or crossed[-1] in spared):
                    break
                # Past a bound the breach reaches only as far as its length allows.
                start, end = (aft, bounds[last])
                if len(crossed):
                    start, end = max(start, crossed[-1] - breach.length), min(end, crossed[0] + breach.length)
                found.append(slice(*np.searchsorted(self.x, [start, end])))
        return found
