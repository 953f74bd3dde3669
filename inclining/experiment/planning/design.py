"""Designing a trial: the heel, the ballast, the order of shifts and the instruments.

Metres, tonnes and radians. The heel is linear in the moment, tan θ = M / (D·h). Every constant here is
the program's own choice; only the limits come from the rule set.
"""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from inclining.model.result import Elements, Floating
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Vessel

MARGIN = 1.25  # kept from a limit of heel or deflection, since h is only expected
LEAST_MARGIN = 1.1  # what is left of it when the deck edge or the bilge is in the way
USUAL_HEEL = math.radians(2.8)  # as many times 2° as 4° is of it, so h may be out either way alike
LEAST_HEEL = math.radians(1.0)  # where the rule set has no least heel of its own
USUAL_TRAVEL = 0.85  # of the breadth: room for the weights themselves, inside the rails
USUAL_DEFLECTION = 0.150  # wanted of a pendulum where there is room, whatever the rule set
LEAST_DEFLECTION = 0.100  # below this a millimetre of misreading is over 2 % of a shift
HEADROOM = 2.0  # a pendulum can be hung this far above the deck, and reach down to the bottom
LONGEST_PENDULUM = 6.0  # a longer one is too slow to settle and catches every draught of air
THREE_INSTRUMENTS_FROM = 30.0  # length of the vessel; the third shows which of the others is wrong
GROUP_SPACING = 0.05  # of L, so that a group set down on the far side finds the deck clear
FREEBOARD_REACH = 0.45  # of L from midships: nearer the ends the side is seldom upright
FREEBOARD_STATIONS = 5
BREADTH_STATIONS = 13


@dataclass(frozen=True, eq=False)
class ExpectedShip:
    """The ship as she is expected to be inclined, with the ballast aboard."""

    surface: Floating
    elements: Elements
    density: float
    h: float  # as the instruments will measure it, so lessened by free surfaces
    z_g: float  # free surfaces removed

    @property
    def displacement(self) -> float:
        return self.density * self.elements.volume


@dataclass(frozen=True)
class BallastGroup:
    """A part of the ballast that is moved as one, in its first position."""

    name: str
    mass: float
    x: float
    y: float


@dataclass(frozen=True)
class Move:
    """One shift, and the heel from the first position that it leaves; + is to starboard."""

    group: str
    travel: float
    moment: float  # of all the shifts so far, t·m
    tangent: float


@dataclass(frozen=True)
class Scheme:
    """The ballast and the order in which it is moved."""

    groups: tuple[BallastGroup, ...]
    moves: tuple[Move, ...]

    @property
    def mass(self) -> float:
        return math.fsum(group.mass for group in self.groups)

    @property
    def travel(self) -> float:
        return abs(self.moves[0].travel)

    @property
    def tangent(self) -> float:
        """The greatest tan θ, the same to each side."""
        return max(move.tangent for move in self.moves)

    @property
    def heel(self) -> float:
        return math.atan(self.tangent)


@dataclass(frozen=True)
class Rig:
    """The instruments, all alike. A U-tube's length is the span between its legs."""

    kind: Literal["pendulum", "u-tube"]
    count: int
    length: float

    def deflection(self, tangent: float) -> float:
        """Return what each instrument shows at tan θ, in millimetres."""
        return 1000 * self.length * tangent


def heel_limits(rules: RuleSet) -> tuple[float | None, float | None]:
    """Return the least and the greatest heel that the rule set allows."""
    least, most = rules.limits.heel_min, rules.limits.heel_max
    return (math.radians(least.limit) if least else None, math.radians(most.limit) if most else None)


def deck_edge_angle(vessel: Vessel, surface: Floating) -> float | None:
    """Return the heel that wets a deck without sheer at its lower end; None if the depth is unknown."""
    if vessel.depth is None:
        return None
    freeboard = vessel.depth - max(surface.draught, surface.fore, surface.aft)
    return math.atan(max(freeboard, 0.0) / (vessel.B / 2))


def bilge_angle(vessel: Vessel, surface: Floating) -> float:
    """Return the heel that lifts the edge of a flat bottom out of the water at midships."""
    return math.atan(surface.draught / (vessel.B / 2))


def choose_heel(vessel: Vessel, surface: Floating, rules: RuleSet) -> float:
    """Return a heel well inside the rule's range, and clear of deck edge and bilge if the range allows."""
    least, most = heel_limits(rules)
    most = most or math.inf
    least = least or min(LEAST_HEEL, most / 2)
    middle = math.sqrt(least * most)
    heel = min(max(USUAL_HEEL, least * MARGIN), max(most / MARGIN, middle))
    edges = [
        angle
        for angle in (deck_edge_angle(vessel, surface), bilge_angle(vessel, surface))
        if angle is not None
    ]
    return max(min(heel, min(edges) / MARGIN), min(least * LEAST_MARGIN, heel))


def usual_travel(vessel: Vessel) -> float:
    """Return how far a weight can usually be moved across the deck, to a decimetre."""
    return _round_down(USUAL_TRAVEL * vessel.B) or USUAL_TRAVEL * vessel.B


def shift_count(rules: RuleSet) -> int:
    """Return the number of shifts: whole cycles of four, and a spare if the rule set may drop one.

    Under the 2σ rule a sound trial of eight shifts loses one about one time in twelve. Nine serve better
    than twelve, among which chance more often puts two beyond 2σ.
    """
    return 4 * _groups_a_side(rules) + rules.drop_worst_shift


def ballast_mass(ship: ExpectedShip, rules: RuleSet, heel: float, travel: float) -> float:
    """Return the whole ballast, half of which heels the ship by `heel`, in groups of a round mass."""
    groups = 2 * _groups_a_side(rules)
    group = 2 * ship.displacement * ship.h * math.tan(heel) / (travel * groups)
    return groups * round(group, -math.floor(math.log10(group / 30)))  # rounded by 1.7 % at most


def design_scheme(vessel: Vessel, ship: ExpectedShip, rules: RuleSet, mass: float, travel: float) -> Scheme:
    """Stand half the groups on each side; move each half across one by one, and back in the same order."""
    half = _groups_a_side(rules)
    spacing = min(GROUP_SPACING, FREEBOARD_REACH / half) * vessel.L
    groups = []
    for index in range(2 * half):
        side, rank = divmod(index, half)
        x = vessel.midships + round((2 * rank + side - half + 0.5) * spacing, 1)
        groups.append(BallastGroup(str(index + 1), mass / (2 * half), x, travel / 2 if side else -travel / 2))
    cycle = [
        (group.name, sign)
        for side, across in ((groups[:half], 1), (groups[half:], -1))
        for sign in (across, -across)
        for group in side
    ]
    order = (cycle * 2)[: shift_count(rules)]
    moments = [groups[0].mass * travel * net for net in accumulate(sign for _, sign in order)]
    moves = (
        Move(name, sign * travel, moment, moment / (ship.displacement * ship.h))
        for (name, sign), moment in zip(order, moments, strict=True)
    )
    return Scheme(tuple(groups), tuple(moves))


def instrument_count(vessel: Vessel, rules: RuleSet) -> int:
    """Return how many instruments to rig."""
    usual = 3 if vessel.L >= THREE_INSTRUMENTS_FROM else 2
    return max(usual, rules.limits.instruments.limit if rules.limits.instruments else 0)


def room_for_pendulum(vessel: Vessel, surface: Floating) -> float:
    """Return the longest pendulum that can be hung without a mast."""
    return _round_down(min((vessel.depth or surface.draught) + HEADROOM, LONGEST_PENDULUM))


def choose_rig(vessel: Vessel, surface: Floating, rules: RuleSet, tangent: float, accurate: float) -> Rig:
    """Return pendulums if long enough ones fit, else U-tubes across the deck.

    `accurate` is the length that the limits of ε ask for. If nothing that fits is long enough, the longest
    that fits is taken; only the rule's least deflection is met even with a mast or an outrigger.
    """
    by_rule = rules.limits.deflection.limit / 1000 * MARGIN / tangent if rules.limits.deflection else 0.0
    needed = max(by_rule, LEAST_DEFLECTION / tangent, accurate)
    room, span = room_for_pendulum(vessel, surface), _round_down(vessel.B)
    count = instrument_count(vessel, rules)
    tubes_do_better = span > max(room, by_rule) or by_rule > LONGEST_PENDULUM
    if needed <= room or not tubes_do_better:
        wanted = min(max(needed, USUAL_DEFLECTION * MARGIN / tangent), room)
        return Rig("pendulum", count, _round_up(max(wanted, by_rule)))
    return Rig("u-tube", count, _round_up(max(span, by_rule)))


def freeboard_stations(vessel: Vessel, rules: RuleSet) -> tuple[float, ...]:
    """Return evenly spaced x, an odd number of them so that one stands at midships and gives the list."""
    stations = rules.limits.waterline_stations
    half = max(FREEBOARD_STATIONS, stations.limit if stations else 0) // 2
    return tuple(_station(vessel, FREEBOARD_REACH * index / half) for index in range(-half, half + 1))


def breadth_stations(vessel: Vessel) -> tuple[float, ...]:
    """Return x from one perpendicular to the other, closer at the ends where the breadth changes fastest."""
    half = BREADTH_STATIONS // 2
    inner = (_station(vessel, math.sin(math.pi / 2 * index / half) / 2) for index in range(1 - half, half))
    return (vessel.midships - vessel.L / 2, *inner, vessel.midships + vessel.L / 2)


def _station(vessel: Vessel, share: float) -> float:
    """Return the x at a share of L from midships: to a decimetre, or a centimetre on a boat."""
    return vessel.midships + round(share * vessel.L, 1 if vessel.L >= 10 else 2)


def _groups_a_side(rules: RuleSet) -> int:
    return max(2, math.ceil(rules.limits.shifts.limit / 4) if rules.limits.shifts else 0)


def _round_up(length: float) -> float:
    return math.ceil(round(10 * length, 6)) / 10


def _round_down(length: float) -> float:
    return math.floor(round(10 * length, 6)) / 10
