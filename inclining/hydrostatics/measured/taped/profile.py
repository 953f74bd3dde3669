"""The lines along a taped hull: her keel, the bottom of her body, her deck edge; and where she ends."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.measured.taped import constants
from inclining.hydrostatics.measured.taped.section import SectionCurve
from inclining.hydrostatics.shape.deck import DeckLine
from inclining.hydrostatics.shape.fairing import bulges, smooth
from inclining.model.result import Array
from inclining.model.trial import Vessel

STATIONS = (
    49  # besides those measured: more than a lines plan has, so that the table is read back as it stands
)
NEAR = 0.006  # of L: measurements closer than this give no slope, unless they mark a step
AT_END = 0.45  # of L from midships: a waterline or a section that reaches so far was taped to the end
BLUNT = 0.05  # of B: a waterline that ends narrower than this has closed
AT_PERPENDICULAR = 0.01  # of L
FAIR_DIP = 0.12  # of its rise between two sections: by so much a fair bottom may lie below the usual curve
THINNEST = 0.02  # of the depth: the least height of a section


@dataclass(frozen=True, eq=False)
class FairLine:
    """A fair line through measured values. Past the last of them it goes on straight, or level."""

    x: Array
    values: Array
    error: float  # standard, of one value
    onward: tuple[float, float] = (-np.inf, np.inf)  # the limits of its outward slope past them

    @staticmethod
    def through(
        x: Array, values: Array, error: float, length: float, onward: tuple[float, float]
    ) -> "FairLine":
        order = np.argsort(x, kind="stable")
        x, values = x[order], values[order]
        gaps, rises = np.diff(x), np.abs(np.diff(values))
        apart = (gaps > NEAR * length) | ((rises > 5 * error) & (gaps > 1e-6 * length))
        groups = np.r_[0, np.cumsum(apart)]
        means = (np.bincount(groups, each) / np.bincount(groups) for each in (x, values))
        return FairLine(next(means), next(means), error, onward)

    def __call__(self, x: Array) -> Array:
        if len(self.x) < 2:
            return np.full(len(x), self.values[0])
        return np.asarray(smooth(self.x, self.values, x) + self._slopes.clip(*self.onward) @ self._past(x))

    @property
    def _slopes(self) -> Array:
        """Outward, at the stern and at the stem."""
        return np.asarray((self.values[[0, -1]] - self.values[[1, -2]]) / np.diff(self.x)[[0, -1]])

    def _past(self, x: Array) -> Array:
        return np.maximum([self.x[0] - x, x - self.x[-1]], 0)

    def errors(self, x: Array, *, measured: bool = True) -> Array:
        """Return its independent standard errors at each x, one a row; if `measured`, the tape's too."""
        if len(self.x) < 2:
            return np.full((1, len(x)), self.error)
        spread = constants.SPREAD
        between = spread.profile * bulges(self.x, self.values)[1][:, None] * arches(self.x, x)
        past = spread.beyond * (np.abs(self._slopes) + 0.05)[:, None] * self._past(x)
        return np.vstack([between, past, *([self.error * hats(self.x, x)] if measured else [])])


@dataclass(frozen=True, eq=False)
class Profile:
    x: Array  # the stations
    keel: FairLine  # on the centreline
    floor: FairLine  # the same, but above a skeg and below a tunnel
    top: FairLine
    width: FairLine  # the half-breadth there
    open_ends: tuple[bool, bool]  # nothing shows where the stern, or the stem, is
    dips: Array  # rows of x and of the depth that may be a skeg's, which no section shows


def hats(nodes: Array, x: Array) -> Array:
    """Return the weight of each node in a straight interpolation, by node and x."""
    numbers = np.arange(len(nodes))
    return np.asarray(np.maximum(1 - np.abs(np.interp(x, nodes, numbers) - numbers[:, None]), 0))


def arches(nodes: Array, x: Array, waves: int = 1) -> Array:
    """Return so many half-waves of a sine in each interval, by interval and x."""
    shares = np.clip((x - nodes[:-1, None]) / np.diff(nodes)[:, None], 0, 1)
    return np.asarray(np.sin(waves * np.pi * shares) * (shares < 1))


def profile_of(
    vessel: Vessel,
    curves: Sequence[SectionCurve],
    keel: Array,
    deck: DeckLine | None,
    waterline: Array,
    others: Array,
) -> Profile:
    """Return the lines through the sections, rows (x, z) of the `keel`, and the `deck`.

    `waterline` has rows (x, y, z) from aft, and `others` the x of any other points; they show her ends.
    """
    x, error = np.array([curve.x for curve in curves]), float(np.median([c.errors.mean() for c in curves]))
    edges = np.array([curve.points[-1] for curve in curves])
    widths, tops = np.array([curve.points.real.max() for curve in curves]), edges.imag
    ends, open_ends = _ends(vessel, x, deck, waterline[:, 0], np.r_[keel[:, 0], others])
    at = x
    if deck is not None:
        own = np.abs(x[:, None] - deck.x).min(axis=1) > NEAR * vessel.L
        height, breadth = deck.edge(x)
        # Where the two disagree, as when the deck was taped over a fender, the sections set the size.
        size, lift = np.median(edges.real / np.maximum(breadth, 1e-6)), np.median(tops - height)
        at = np.r_[deck.x, x[own]]
        widths = np.r_[deck.half_breadths * size, edges.real[own]]
        tops = np.r_[deck.heights + lift * (abs(lift) > 3 * error), tops[own]]
    top = FairLine.through(at, tops, error, vessel.L, (0.0, 0.0))
    width = FairLine.through(at, widths, error / 2, vessel.L, (-np.inf, 0.0))

    centres, floors = np.array([(curve.points[0].imag, curve.floor[0]) for curve in curves]).T
    plain = np.interp(keel[:, 0], x, np.abs(centres - floors)) == 0
    lifts, lines = _skegs(vessel, x, floors, keel) * plain, []
    body = (keel + np.outer(constants.CURVE.skeg * lifts, [0, 1]))[plain]
    for heights, rows in ((centres, keel), (floors, body)):
        line = FairLine.through(
            np.r_[x, rows[:, 0]], np.r_[heights, rows[:, 1]], error, vessel.L, (0.0, np.inf)
        )
        lines.append(_run_out(vessel, line, ends, waterline, top, width))

    shares = np.linspace(0, 1, STATIONS)
    even = ends[0] + np.ptp(ends) * (0.4 * shares + 0.3 * (1 - np.cos(np.pi * shares)))
    fixed = np.r_[x, ends]
    for more, gap in ((np.r_[lines[0].x, top.x, width.x], 5e-5), (even, 2e-3)):
        more = np.unique(more.clip(*ends))
        fixed = np.r_[fixed, more[np.abs(more[:, None] - fixed).min(axis=1) > gap * vessel.L]]
    return Profile(
        np.unique(fixed), lines[0], lines[1], top, width, open_ends, np.column_stack([keel[:, 0], lifts])
    )


def _skegs(vessel: Vessel, x: Array, floors: Array, keel: Array) -> Array:
    """Return how far each point of the after keel hangs below any fair line through the sections' bottoms."""
    after = np.searchsorted(x, keel[:, 0]).clip(1, len(x) - 1)
    dips = smooth(x, floors, keel[:, 0]) - keel[:, 1] - FAIR_DIP * np.abs(floors[after] - floors[after - 1])
    return np.asarray(np.maximum(dips, 0) * (keel[:, 0] < vessel.midships))


def _ends(
    vessel: Vessel, x: Array, deck: DeckLine | None, wet: Array, others: Array
) -> tuple[Array, tuple[bool, bool]]:
    """Return where she ends: at the furthest measurement, or else at the perpendicular."""
    outward, known = np.array([-1.0, 1.0]), np.r_[x, wet, others, deck.x if deck else []]
    ends = np.array([known.min(), known.max()])
    if deck is not None:
        return ends, (False, False)
    reach = outward * (ends - vessel.midships) / vessel.L
    ends = np.where(reach < 0.5 - AT_PERPENDICULAR / 2, vessel.midships + outward * vessel.L / 2, ends)
    aft, fore = (reach < 0.5 + AT_PERPENDICULAR).tolist()
    return ends, (aft, fore)


def _run_out(
    vessel: Vessel, line: FairLine, ends: Array, waterline: Array, top: FairLine, width: FairLine
) -> FairLine:
    """Return the keel carried out of the water where the waterline ends, and up a stem to its head."""
    near = NEAR * vessel.L
    for end, outward in ((0, -1), (-1, 1)):
        more = []
        x, y, z = waterline[end] if len(waterline) else (vessel.midships, 0.0, 0.0)
        closed = 2 * y < BLUNT * vessel.B
        leaves = x + outward * near * (not closed)
        overhangs = outward * (ends[end] - x) > near and outward * (leaves - line.x[end]) > near / 4
        if outward * (x - vessel.midships) > AT_END * vessel.L and overhangs:
            if closed or line(np.array([leaves]))[0] < z:
                more.append((leaves, z))
            if closed and 2 * width(ends)[end] < BLUNT * vessel.B:
                more.append((ends[end], top(ends)[end]))
        if more:
            places, values = np.vstack([np.column_stack([line.x, line.values]), more]).T
            order = np.unique(places, return_index=True)[1]
            line = replace(line, x=places[order], values=values[order])
    return line
