"""One taped section as a curve: round where its points show a curve, and sharp at a chine.

Points are complex numbers y + i·z, in metres, from the centreline to the deck edge.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from inclining.hydrostatics.measured.taped import constants
from inclining.model.result import Array

Line = NDArray[np.complex128]

PARTS = (5, 13, 13)  # points of a skeg or a tunnel, of the bottom, and of the side
FINE = 8  # pieces of each interval, in measuring the curve
TURN = 0.5  # a right angle counts as this share of a part's girth in spacing its points
LIKE_NEIGHBOUR = 0.25  # how strongly a section's bilge is drawn to the same share of the girth as the next
# The body's bottom is carried in to the centreline from between these shares of the half-breadth, if it is
# flatter there than the slope. What hangs below it by the share of the section's height is a skeg.
BOTTOM, FLAT_SLOPE, SKEG = np.array([0.2, 0.4]), 0.6, 0.08


@dataclass(frozen=True, eq=False)
class SectionCurve:
    """A place on the curve is the number of a point, and the share of the way on to the next."""

    x: float
    points: Line
    errors: Array  # standard, of each point
    roundness: float  # 0 for flat plates, 1 for a round bilge

    @cached_property
    def turns(self) -> Array:
        """The change of direction at each inner point, radians; positive round a bilge."""
        steps = np.diff(self.points)
        return np.asarray(np.angle(steps[1:] * steps[:-1].conj()))

    @cached_property
    def asked(self) -> Array:
        """The bulge that the turn at its start and at its end asks of each interval, positive outward.

        It is a circle's, except that a long interval beside a short one is taken to be the straighter:
        a surveyor spaces the points by the curvature.
        """
        lengths, known = np.abs(np.diff(self.points)), constants.CURVE
        if len(lengths) < 2:
            return np.zeros((2, len(lengths)))

        def bulge(own: Array, other: Array) -> Array:
            shorter = own * (other / own) ** known.spacing
            return np.asarray(self.turns / 8 * np.where(own < other, 2 * own**2 / (own + other), shorter))

        starts, ends = bulge(lengths[1:], lengths[:-1]), bulge(lengths[:-1], lengths[1:])
        return np.array([np.r_[known.keel * ends[0], starts], np.r_[ends, known.deck * starts[-1]]])

    @cached_property
    def bulges(self) -> Array:
        """Of a round section: exact on a circle, and none on a flat, even beside a chine."""
        start, end = self.asked
        mean = np.divide(2 * start * end, start + end, out=0 * start, where=start * end > 0)
        unlike = np.abs(start - end) / (np.abs(start + end) + 1e-12)
        return np.asarray(mean * (1 + constants.CURVE.gain * np.minimum(unlike, 1)))

    def arches(self, places: Array) -> tuple[NDArray[np.intp], Line]:
        """Return the interval of each place, and how far a unit bulge of that interval moves it."""
        steps = np.diff(self.points)
        at = np.minimum(places.astype(int), len(steps) - 1)
        share, (start, end) = places - at, np.abs(self.asked[:, at]) + 1e-12
        lean = np.clip((end - start) / (end + start), -1 / 3, 1 / 3)
        outward = -1j * steps[at] / np.abs(steps[at])
        return at, outward * 4 * share * (1 - share) * (1 + lean * (2 * share - 1))

    def at(self, places: Array) -> Line:
        interval, arches = self.arches(places)
        found = np.interp(places, np.arange(len(self.points)), self.points)
        found = found + self.roundness * self.bulges[interval] * arches
        # A bilge does not sag below the flat of the bottom, nor swell beyond an upright side.
        y, z = self.points.real, self.points.imag
        return np.asarray(found.real.clip(0, y.max()) + 1j * found.imag.clip(z.min(), z.max()))

    @cached_property
    def fine(self) -> tuple[Array, Line]:
        places = np.arange(FINE * (len(self.points) - 1) + 1) / FINE
        return places, self.at(places)

    @cached_property
    def floor(self) -> tuple[float, int]:
        """The height of the body's bottom, and the `fine` point at which a skeg or a tunnel meets it."""
        y, z = self.fine[1].real, self.fine[1].imag
        if z[0] - z.min() > SKEG * np.ptp(z):
            return float(z.min()), int(np.argmax(z < z.min() + SKEG / 4 * np.ptp(z)))
        inner, outer = np.interp(BOTTOM * y.max(), np.maximum.accumulate(y) + 1e-9 * np.arange(len(y)), z)
        body = min(2 * inner - outer, inner)
        if body - z[0] > SKEG * np.ptp(z) and outer - inner < FLAT_SLOPE * np.ptp(BOTTOM) * y.max():
            return float(body), int(np.argmax(z >= body - 1e-9))
        return float(z[0]), 0


def like_places(curves: Sequence[SectionCurve]) -> Array:
    """Return as many places on each section, such that skeg is joined to skeg and bilge to bilge."""
    sizes = [np.ptp(curve.points.real) * np.ptp(curve.points.imag) for curve in curves]
    fullest, bilges = int(np.argmax(sizes)), dict[int, tuple[int, float]]()
    for at in (*range(fullest, len(curves)), *range(fullest - 1, -1, -1)):
        inner = bilges.get(at - 1 if at > fullest else at + 1)
        bilges[at] = _bilge(curves[at], inner[1] if inner else None)
    has_skeg, rows = any(curve.floor[1] for curve in curves), []
    for at, curve in enumerate(curves):
        (places, line), start, bilge = curve.fine, curve.floor[1], bilges[at][0]
        parts = zip(((0, start), (start, bilge), (bilge, len(line) - 1)), PARTS, strict=True)
        spaced = [_spaced(places[a : b + 1], line[a : b + 1], count)[1:] for (a, b), count in parts]
        rows.append(np.concatenate([[0.0], *spaced[0 if has_skeg else 1 :]]))
    return np.array(rows)


def _bilge(curve: SectionCurve, neighbour: float | None) -> tuple[int, float]:
    """Return the `fine` point that stands furthest out on the diagonal, and its share of the girth."""
    start = curve.floor[1]
    line = curve.fine[1][start:]
    square = line.real / max(line.real.max(), 1e-9) + 1j * line.imag / max(np.ptp(line.imag), 1e-9)
    girth = np.r_[0, np.cumsum(np.abs(np.diff(square)) + 1e-12)]
    girth /= max(girth[-1], 1e-12)
    apart = np.abs(girth - (0.5 if neighbour is None else neighbour))
    at = int(
        np.argmax(square.real - square.imag - LIKE_NEIGHBOUR * apart * (neighbour is not None) - apart / 50)
    )
    return start + at, float(girth[at])


def _spaced(places: Array, line: Line, count: int) -> Array:
    """Return places evenly spaced in girth and turning together, so that every corner gets one."""
    if len(line) < 2:
        return np.full(count, places[0])
    steps = np.diff(line)
    lengths = np.abs(steps) + 1e-12
    turns = np.r_[0, np.abs(np.angle(steps[1:] * steps[:-1].conj()))] * TURN / (np.pi / 2)
    progress = np.r_[0, np.cumsum(np.column_stack([turns + 1e-12, lengths / lengths.sum()]))]
    return np.asarray(np.interp(np.linspace(0, progress[-1], count), progress, np.repeat(places, 2)[:-1]))
