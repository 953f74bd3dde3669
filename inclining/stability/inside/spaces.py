"""Rooms, tanks and houses, cut from the hull. x is from midships."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, product
from typing import Literal

import numpy as np

from inclining.geometry.booleans import Manifold, box, manifold_of, over_plan, triangles_of, under, union
from inclining.geometry.solid import Solid
from inclining.geometry.triangles import X, Y, Z
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, note, warning
from inclining.model.shape import HullShape
from inclining.model.spaces import House, Space
from inclining.model.trial import Trial

SLIVER = 1e-6  # of the hull's volume: anything smaller is rounding between bounds that were meant to meet
LEFT_OVER = 2e-4  # and a piece this small between the spaces is not worth a name
ABOVE_DECK = 0.3  # m: a tank that is typed so much higher than the hull was meant to stand above it
BRIDGED = 0.3  # of her height: a ship with nothing on the centreline below that has twin hulls


@dataclass(frozen=True, eq=False)
class Compartment:
    """A watertight part of the ship. `place` is empty for a room that lies between bulkheads."""

    given: Space
    kind: Literal["room", "tank", "house"]
    shape: Manifold
    place: Place = ()

    @property
    def name(self) -> str:
        return self.given.name

    @cached_property
    def solid(self) -> Solid:
        return Solid(triangles_of(self.shape))


@dataclass(frozen=True, eq=False)
class Inside:
    hull: Manifold
    compartments: Mapping[str, Compartment]  # by name
    notices: tuple[Notice, ...] = ()

    def of_kind(self, kind: str) -> list[Compartment]:
        return [each for each in self.compartments.values() if each.kind == kind]

    def in_parts(self) -> list[Compartment]:
        """Return the spaces that water cannot cross: those in both of twin hulls, or cut in two by a tank."""
        bridge, least = _bridge(self.hull), LEFT_OVER * self.hull.volume()

        def is_parted(each: Compartment) -> bool:
            low, high = each.solid.low, each.solid.high
            in_both = bridge is not None and low[Z] < bridge and low[Y] < -1e-3 and high[Y] > 1e-3
            return bool(in_both) or sum(piece.volume() > least for piece in each.shape.decompose()) > 1

        return [
            each
            for each in self.compartments.values()
            if each.place and each.kind != "house" and is_parted(each)
        ]


def _bridge(hull: Manifold) -> float | None:
    """Return the height up to which there is open water between twin hulls; None for one hull."""
    low, high = np.reshape(hull.bounding_box(), (2, 3))
    middle = hull ^ box((low[X] - 1, -1e-3, low[Z] - 1), (high[X] + 1, 1e-3, high[Z] + 1))
    under = float(high[Z] if middle.is_empty() else middle.bounding_box()[2])
    return under - 1e-3 if under > low[Z] + BRIDGED * (high[Z] - low[Z]) else None


def has_inside(trial: Trial) -> bool:
    return bool(trial.hull.spaces or trial.hull.houses or trial.hull.bulkheads)


def inside_of(trial: Trial, shape: HullShape) -> Inside:
    """Return the compartments of a hull. Raises `InputError` for one that is not in her, or overlaps another.

    Once any room or bulkhead is given, what is left of the hull is made into numbered rooms, from the bow.
    """
    hull, form = manifold_of(shape.body.triangles), trial.hull
    least = SLIVER * hull.volume()
    cut = [
        Compartment(
            space, "tank" if space.density else "room", hull ^ _box(space, trial), ("hull", "spaces", at)
        )
        for at, space in enumerate(form.spaces)
    ]
    if faults := list(_misplaced(cut, least, shape)):
        raise InputError(faults)
    tanks = union(each.shape for each in cut if each.kind == "tank")
    found = [
        each if each.kind == "tank" else Compartment(each.given, "room", each.shape - tanks, each.place)
        for each in cut
    ]
    notices = [
        warning("spaces.cut_at_deck", (*each.place, "z_to"), name=each.name, top=each.shape.bounding_box()[5])
        for each in cut
        if each.kind == "tank" and (each.given.z_to or 0.0) > hull.bounding_box()[5] + ABOVE_DECK
    ]
    if form.bulkheads or any(each.kind == "room" for each in cut):
        rest = list(_rooms_between(trial, hull, hull - union(each.shape for each in cut)))
        taken = {each.name for each in form.spaces} | {each.name for each in form.houses}
        numbers = (str(number) for number in range(1, len(rest) + len(form.spaces) + len(form.houses) + 1))
        free = (name for name in numbers if name not in taken)
        rooms = [
            Compartment(Space(name=name), "room", piece) for piece, name in zip(rest, free, strict=False)
        ]
        if rooms:
            notices.append(
                assumption("spaces.rooms_made", ("hull", "bulkheads"), names=tuple(r.name for r in rooms))
            )
        found += rooms
    found += _houses(trial, shape, hull, least)
    if empty := [each for each in found if each.shape.volume() <= least]:
        raise InputError(note("spaces.nothing_left", each.place, name=each.name) for each in empty)
    return Inside(hull, {each.name: each for each in found}, tuple(notices))


def _box(space: Space | House, trial: Trial) -> Manifold:
    far, midships = 4 * trial.vessel.L, trial.vessel.midships
    low, high = (
        [
            way * far if (bound := getattr(space, f"{axis}_{end}", None)) is None else bound - shift
            for axis, shift in zip("xyz", (midships, 0.0, 0.0), strict=True)
        ]
        for end, way in (("from", -1), ("to", 1))
    )
    return box(low, high)


def _misplaced(cut: Sequence[Compartment], least: float, shape: HullShape) -> Iterator[Notice]:
    top = shape.body.deck_edge[:, Z].min()
    for each in cut:
        if each.shape.volume() <= least:
            yield note("spaces.outside", each.place, name=each.name)
        elif shape.stops_short and each.kind == "tank" and each.shape.bounding_box()[5] >= top - 1e-6:
            yield note(
                "spaces.above_known_hull", (*each.place, "z_to"), name=each.name, why=shape.stops_short
            )
    bounds = [np.reshape(each.shape.bounding_box(), (2, 3)) for each in cut]
    for (one, own), (other, theirs) in combinations(zip(cut, bounds, strict=True), 2):
        if (np.minimum(own[1], theirs[1]) <= np.maximum(own[0], theirs[0])).any():
            continue
        shared = (one.shape ^ other.shape).volume()
        tank = min(one, other, key=lambda each: each.kind != "tank")
        is_held = one.kind != other.kind and shared >= tank.shape.volume() - least
        if shared > least and not is_held:
            yield note("spaces.overlap", other.place, name=other.name, other=one.name, volume=shared)


def _rooms_between(trial: Trial, hull: Manifold, rest: Manifold) -> Iterator[Manifold]:
    far, least = 4 * trial.vessel.L, LEFT_OVER * hull.volume()
    sides = [(-far, far)] if _bridge(hull) is None else [(0.0, far), (-far, 0.0)]
    ends = [far, *sorted((x - trial.vessel.midships for x in trial.hull.bulkheads), reverse=True), -far]
    for (fore, aft), (port, starboard) in product(pairwise(ends), sides):
        pieces = (rest ^ box((aft, port, -far), (fore, starboard, far))).decompose()
        kept = [piece for piece in pieces if piece.volume() > least]
        # A tank that touches no wall is a piece of its own, wound inward.
        voids = [piece for piece in pieces if piece.volume() < 0]
        for piece in sorted(kept, key=lambda piece: [-round(piece.bounding_box()[at], 3) for at in (3, 4)]):
            yield piece ^ rest if voids else piece


def _houses(trial: Trial, shape: HullShape, hull: Manifold, least: float) -> Iterator[Compartment]:
    """Yield each house: the part of its box that stands over the deck, and in no house before it."""
    edge = shape.body.deck_edge
    x, order = np.unique(edge[:, X], return_inverse=True)
    heights, taken = np.bincount(order, edge[:, Z]) / np.bincount(order), [hull]
    for at, house in enumerate(trial.hull.houses):
        whole = over_plan(_box(house, trial), hull)
        if not whole.is_empty():
            whole = whole - under(whole, x, heights) - union(taken)
        if whole.volume() <= least:
            raise InputError([note("spaces.house_off_deck", ("hull", "houses", at), name=house.name)])
        taken.append(whole)
        yield Compartment(Space(name=house.name, permeability=1.0), "house", whole, ("hull", "houses", at))
