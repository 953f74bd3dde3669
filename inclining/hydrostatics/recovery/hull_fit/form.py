"""The family of forms in which a hull is recovered from a handbook.

A frame is a bottom from the keel to a corner, and a side from there to the deck edge. The corner is a hard
chine, or is rounded into a bilge. The expected features describe monohulls in general, and no ship.
"""

from dataclasses import dataclass

import numpy as np

from inclining.hydrostatics.recovery.family.members import Family, waves
from inclining.hydrostatics.recovery.hull_fit.breadths import Outline
from inclining.hydrostatics.shape.deck import DeckLine, sheer
from inclining.hydrostatics.shape.source import levels
from inclining.model.partial import taped_points
from inclining.model.result import Array, Floating
from inclining.model.trial import Trial

STATIONS = 45  # more than a lines plan has, so that the table is read back as it stands
BOTTOM, BILGE, SIDE = np.linspace(0, 1, 4)[:-1], np.linspace(0, 1, 9), np.linspace(0, 1, 5)[1:]
CHINE = 4  # the chine's point in a section that has one
# Without a deck the hull ends this far above the handbook's deepest draught, as a share of it, and this far
# above the trial's waterline, as a share of B, which lets her heel by 7°.
ABOVE_HANDBOOK, ABOVE_WATER = 0.25, 0.06
BLUNT = 0.2  # of B: a waterline or a deck that ends wider than this ends square
OVERHANG, LENGTH_ERROR = 0.012, 0.02  # of L, at an end that nothing was measured at
UNTAPED = 1.02
SAME_END = 0.004  # of L
SOFT = 0.02  # the width of the turn by which a feature comes to rest on zero

# Each feature's expected value and standard error: amidships, and what is added to both at the stern and at
# the stem. Heights are shares of the draught. Values below zero count as zero, so that a level keel, a flat
# bottom and a parallel side are all common.
# fmt: off
FEATURES = {
    #            expected                standard error         reach
    "keel":     ((-0.06, 0.80, 0.45),   (0.06, 0.40, 0.40),    3.0),  # its height
    "deadrise": ((0.00, 0.22, 0.25),    (0.14, 0.25, 0.30),    2.0),  # of the corner above the keel
    "flare":    ((0.02, 0.10, 0.55),    (0.05, 0.15, 0.25),    2.0),  # the corner's way in from the edge
    "taper":    ((-0.06, 0.40, 1.05),   (0.05, 0.25, 0.25),    2.5),  # the deck edge's share inside B
    "breadth":  ((0.0, 0.0, 0.0),       (0.03, 0.0, 0.0),      0.3),  # of the whole
    "side":     ((0.0, 0.2, -0.2),      (0.5, 0.1, 0.1),       1.5),  # its bulge; negative is hollow
    "bottom":   ((0.0, 0.1, 0.0),       (0.4, 0.3, 0.1),       1.5),  # its hollow
    "bilge":    ((0.0, 1.0, 1.3) ,      (1.1, 0.0, 0.0),       1.5),  # the logit of the share that is rounded
}
WITH_CHINE = {
    "deadrise": ((0.00, -0.10, 0.75),   (0.30, 0.0, 0.20),     1.2),
    "keel":     ((-0.04, 0.35, 0.60),   (0.05, 0.35, 0.35),    2.5),
    "flare":    ((0.07, 0.0, 0.35),     (0.06, 0.03, 0.20),    1.5),
    "taper":    ((-0.02, 0.15, 1.05),   (0.04, 0.12, 0.20),    2.0),
    "side":     ((0.0, 0.0, 0.0),       (0.15, 0.0, 0.1),      1.0),
    "bottom":   ((0.0, 0.0, 0.0),       (0.1, 0.0, 0.1),       1.0),
}
WITH_DECK = {
    "taper":    ((-1.0, 0.0, 0.0),      (0.0, 0.0, 0.0),       1.0),
    "breadth":  ((0.0, 0.0, 0.0),       (0.002, 0.01, 0.01),   4.0),
}
# fmt: on
# What is added amidships, by the share of the box S × T that the hull leaves empty.
DEADRISE = (0.05, 0.2, 0.35, 0.55), (-0.03, 0.02, 0.25, 0.7)
DEADRISE_WITH_CHINE = (0.05, 0.25, 0.55), (0.0, 0.25, 0.9)
ROUNDING = (0.0, 0.1, 0.3), (-2.5, -1.0, 0.6)


@dataclass(frozen=True, eq=False)
class FixedOutline:
    """What is fixed before the fit, by station."""

    x: Array
    top: Array  # the height of the deck edge, or of the hull's open edge
    half_breadths: Array  # there, before any taper
    floor: Array  # the stem and the stern: the keel is no lower
    tumblehome: float  # the share by which the measured waterline stands out beyond the deck
    widest: float  # no half-breadth is greater: B / 2, unless a measurement shows more
    decked: bool
    free_ends: bool  # nothing shows where the hull ends


def profile_of(
    trial: Trial, draught: float, surface: Floating | None, waterline: Outline | None, deck: DeckLine | None
) -> FixedOutline:
    """Set out the stations between the ends of the deck, of the measured waterline or of L."""
    vessel = trial.vessel
    outward, gap = np.array([-1.0, 1.0]), SAME_END * vessel.L
    perpendiculars = vessel.midships + outward * vessel.L / 2
    wet, blunt = perpendiculars, np.array([True, False])
    if waterline is not None:
        wet, blunt = waterline.x[[0, -1]], waterline.breadths[[0, -1]] > BLUNT * vessel.B
        wet = wet + outward * ~blunt * _tips(waterline, vessel.L, deck)
    if deck is not None:
        ends = deck.x[[0, -1]]
    elif waterline is None:
        ends = perpendiculars + outward * OVERHANG * vessel.L
    else:
        transom = blunt & (outward * (perpendiculars - wet) < 2.5 * OVERHANG * vessel.L)
        beyond = outward * np.maximum(outward * wet + OVERHANG * vessel.L, outward * perpendiculars)
        ends = np.where(transom, wet, beyond)
    if waterline is not None:
        ends = outward * np.maximum(outward * ends, outward * wet)
    shares = np.linspace(0, 1, STATIONS)
    x = ends[0] + (ends[1] - ends[0]) * (0.4 * shares + 0.3 * (1 - np.cos(np.pi * shares)))

    overhung = outward * (ends - wet) > gap
    if waterline is None:
        overhung &= [False, deck is not None and 2 * deck.half_breadths[-1] < BLUNT * vessel.B]
    for end in np.flatnonzero(overhung):
        at = int(np.clip(np.abs(x - wet[end]).argmin(), 1 + blunt[end], STATIONS - 2 - blunt[end]))
        x[at] = wet[end]
        if blunt[end]:
            x[at + int(outward[end])] = wet[end] + outward[end] * gap / 2
    x.sort()

    water = levels(x, [surface or Floating(draught)], vessel)[0]
    if deck is None:
        top = max((1 + ABOVE_HANDBOOK) * draught, water.max() + ABOVE_WATER * vessel.B)
        if (known := sheer(trial)) is not None:
            top = min(top, max(known(x).max(), 1.05 * max(draught, water.max())))
        heights, half_breadths = np.full(STATIONS, top), np.full(STATIONS, vessel.B / 2)
    else:
        heights, half_breadths = deck.edge(x)
    floor = np.zeros(STATIONS)
    for end in np.flatnonzero(overhung):
        level = float(np.interp(wet[end], x, water)) if waterline is not None else draught
        past = outward[end] * (x - wet[end]) - blunt[end] * gap / 2
        stem = end == 1 and not blunt[end] and (deck is None or half_breadths[-1] < BLUNT * vessel.B / 2)
        # A stem rises straight to its head. Of a counter it is only known that it stays clear of the water.
        rake = (heights[-1] - level) / (ends[1] - wet[1]) if stem else 2 * draught / vessel.L
        inside = draught / (gap / 4) if blunt[end] else max(rake, draught / (0.03 * vessel.L))
        floor = np.maximum(floor, level + past * np.where(past > 0, rake, inside))
    tumblehome = 0.0
    if deck is not None and waterline is not None:
        wide = waterline.breadths > waterline.breadths.max() / 2
        tumblehome = max(
            np.max(waterline.breadths[wide] / (2 * deck.edge(waterline.x[wide])[1] + 1e-9)) - 1, 0.0
        )
    return FixedOutline(
        x,
        heights,
        half_breadths,
        floor,
        min(tumblehome, 0.5) + SOFT / 4,
        _widest(trial, waterline, deck),
        deck is not None,
        deck is None and waterline is None,
    )


def _widest(trial: Trial, waterline: Outline | None, deck: DeckLine | None) -> float:
    taped = [point.y for point in taped_points(trial)]
    taped += [float(waterline.breadths.max()) / 2] if waterline is not None else []
    taped += [float(deck.half_breadths.max())] if deck is not None else []
    moulded = trial.vessel.B / 2
    # What was taped shows that she flares, but may have missed her widest place.
    return moulded if max(taped, default=0.0) <= moulded + trial.accuracy.breadth else UNTAPED * max(taped)


def _tips(waterline: Outline, length: float, deck: DeckLine | None) -> Array:
    """Return how far beyond each end station a fine waterline closes, along its last chord."""
    x, breadths = waterline.x, waterline.breadths
    closing = (breadths[[1, -2]] - breadths[[0, -1]]) / np.diff(x)[[0, -1]]
    room = OVERHANG * length if deck is None else (deck.x[[0, -1]] - x[[0, -1]]) * [-1, 1]
    return np.asarray(np.clip(breadths[[0, -1]] / np.maximum(closing, 1e-9), 0, np.maximum(room, 0)))


def family_of(profile: FixedOutline, draught: float, fullness: tuple[float, float], *, chine: bool) -> Family:
    """Return the forms for a handbook's deepest draught, at which `fullness` is S / (L·B) and V / (S·T)."""
    table = FEATURES | (WITH_CHINE if chine else {}) | (WITH_DECK if profile.decked else {})
    expected, errors, reaches = (np.array(part) for part in zip(*table.values(), strict=True))
    keel, deadrise, bilge = map(list(table).index, ("keel", "deadrise", "bilge"))
    # A full waterplane has a long parallel body, and a hull that fills the box below it has square frames.
    parallel, lean = np.interp(fullness[0], [0.68, 0.78, 0.88, 1], [0, 0.15, 0.45, 0.8]), 1 - fullness[1]
    along = np.interp(profile.x, profile.x[[0, -1]], [-1, 1])
    ends = np.maximum(np.array([-along, along]) - parallel, 0) / (1 - parallel)
    expected[deadrise, 0] += np.interp(lean, *(DEADRISE_WITH_CHINE if chine else DEADRISE))
    expected[bilge, 0] += np.interp(lean, *ROUNDING)
    expected[:, 1:] *= np.interp(fullness[0] * fullness[1], [0.85, 1], [1, 0])
    forefoot = expected[keel, 2] * (ends[1] ** 2 - ends[1] ** 5)
    expected = expected[:, :1] + expected[:, 1:] @ ends**2
    expected[keel] -= forefoot
    errors = errors[:, :1] + errors[:, 1:] @ ends**1.5
    count = len(table) - chine

    def sections(departures: Array) -> tuple[Array, Array]:
        features = np.moveaxis(expected[:count] + errors[:count] * departures, -2, 0)[..., None]
        return _sections(profile, draught, *features)

    stretches = LENGTH_ERROR * np.ptp(profile.x) * np.array([-ends[0], ends[1]])[: 2 * profile.free_ends]
    return Family(
        profile.x, sections, np.array([waves(STATIONS, reach) for reach in reaches[:count]]), stretches
    )


def _sections(
    profile: FixedOutline,
    draught: float,
    keel: Array,
    deadrise: Array,
    flare: Array,
    taper: Array,
    breadth: Array,
    side: Array,
    bottom: Array,
    bilge: Array | None = None,
) -> tuple[Array, Array]:
    """Return the points of each frame. A bilge is the parabola that touches the bottom and the side."""
    top = profile.top[:, None]
    keel = np.minimum(np.maximum(draught * _positive(keel), profile.floor[:, None]), 0.98 * top)
    room = 0.9 * (top - keel)
    rise = room * np.tanh(draught * _positive(deadrise) / room)
    edge = profile.half_breadths[:, None] * (1 + breadth) * _positive(1 - _positive(taper))
    corner = edge * _positive(1 + profile.tumblehome - _positive(flare))
    if bilge is None:
        out, up = np.r_[np.linspace(0, 1, CHINE + 1), np.ones(len(SIDE))], np.r_[np.zeros(CHINE + 1), SIDE]
    else:
        share = 0.02 + 0.93 / (1 + np.exp(-bilge))
        inward = share**1.5
        out = np.concatenate(
            [(1 - inward) * BOTTOM, 1 - inward * (1 - BILGE) ** 2, 1 + 0 * share * SIDE], axis=-1
        )
        up = np.concatenate([0 * share * BOTTOM, share * BILGE**2, share + (1 - share) * SIDE], axis=-1)
    y = corner * out + (edge - corner) * up * (1 + np.tanh(side) * (1 - up))
    z = keel + rise * out * (1 + np.tanh(bottom) * (1 - out)) + (top - keel - rise) * up
    turn = profile.widest * SOFT / 20
    return profile.widest - turn * np.logaddexp(0, (profile.widest - y) / turn), z


def _positive(values: Array) -> Array:
    return np.asarray(SOFT * np.logaddexp(0, values / SOFT))
