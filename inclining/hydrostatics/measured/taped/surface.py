"""The surface through taped sections, and the family of hulls that the measurements leave open.

Each section is scaled to the half-breadth of its deck and to its height above the keel. The scaled shapes
change little along a ship, so they are what is faired, and the keel and the deck carry them out to her ends.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.measured.reading import ODD_BOTTOMS, OVERHANG, odd_bottom
from inclining.hydrostatics.measured.taped import constants
from inclining.hydrostatics.measured.taped.profile import THINNEST, Profile, arches, hats
from inclining.hydrostatics.measured.taped.section import Line, SectionCurve, like_places
from inclining.hydrostatics.recovery.family.members import PointFamily, waves
from inclining.hydrostatics.shape.fairing import smooth
from inclining.model.result import Array

GROUPS = 7  # a section's errors are gathered into so many, however many points it has
POINTED = 0.02  # of the greatest half-breadth: a narrower section is a stem, and has no shape to pass on
SKEG_ERROR = 0.5  # of a dip in the keel: it is all a skeg's, or none of it
FINER = (
    0.5  # each further half-wave of an error, along the ship or round the girth, is this share of the last
)


class TapedSurface:
    """Points are y + i·z, by station and point. `shapes` are the scaled sections; `faired`, all stations."""

    def __init__(self, curves: Sequence[SectionCurve], profile: Profile) -> None:
        widest = max(curve.points.real.max() for curve in curves)
        shaped = [c for c in curves if min(c.points.real.max(), np.ptp(c.points.imag)) > POINTED * widest]
        self.curves = curves = shaped if len(shaped) > 1 else curves
        self.profile, self.x, x = profile, np.array([curve.x for curve in curves]), profile.x
        self.places = like_places(curves)
        lines = np.array([curve.at(places) for curve, places in zip(curves, self.places, strict=True)])
        # What a skeg or a tunnel adds to the body's bottom follows the keel, and is not scaled.
        floors = np.array([curve.floor[0] for curve in curves])[:, None]
        inner = self.places < np.array([curve.fine[0][curve.floor[1]] for curve in curves])[:, None]
        hung = (lines.imag - floors) * inner
        width, floor, height = self._sizes(self.x)
        self.shapes = lines.real / width + 1j * (lines.imag - hung - floor) / height
        self.faired = smooth(self.x, self.shapes.real, x) + 1j * smooth(self.x, self.shapes.imag, x)
        self.width, floor, self.height = self._sizes(x)
        hanging = hats(self.x, x).T @ np.abs(hung)
        self.hanging = hanging / np.maximum(hanging[:, :1], 1e-9)
        self.hanging[:, 0] = 1.0
        keel = np.minimum(profile.keel(x)[:, None], floor + self.height)
        points = self.unscaled(self.faired) + 1j * (floor + self.hanging * (keel - floor))
        self.frames = Frames(x, points.real.clip(0), points.imag)

    def _sizes(self, x: Array) -> tuple[Array, Array, Array]:
        """Return the deck's half-breadth, the body's bottom and the height between them, as columns."""
        profile = self.profile
        top, depth = profile.top(x), profile.top.values.max() - profile.floor.values.min()
        height = np.maximum(top - profile.floor(x), THINNEST * depth)
        return np.maximum(profile.width(x), 1e-3)[:, None], (top - height)[:, None], height[:, None]

    def unscaled(self, shapes: Line) -> Line:
        return np.asarray(shapes.real * self.width + 1j * shapes.imag * self.height)

    def from_others(self, at: int) -> Line:
        """Return a section as all the others would have it, then as the one abaft, and the one before."""
        between = hats(np.delete(self.x, at), self.x[[at]])[:, 0] @ np.delete(self.shapes, at, axis=0)
        beside = [other if 0 <= other < len(self.x) else 2 * at - other for other in (at - 1, at + 1)]
        shapes = np.vstack([between, self.shapes[beside]])
        width, floor, height = (size[0] for size in self._sizes(self.x[[at]]))
        return np.asarray(shapes.real * width + 1j * (floor + shapes.imag * height))

    def family(self, roundness_error: float, bottom: str | None) -> PointFamily:
        """Return the hulls that pass through the measurements within their errors, and are fair between."""
        moves = [*self._of_sections(roundness_error), *self._between_sections(), *self._of_profile()]
        if bottom in ODD_BOTTOMS and not (bottom == "tunnelled" and self._shows_tunnels):
            unseen = odd_bottom(self.frames, bottom)
            moves.append(1j * waves(len(self.frames.x), unseen.reach).T[:4, :, None] * unseen.z)
        every = np.concatenate(moves)
        sizes = np.abs(every).max(axis=(1, 2))
        every = every[sizes > 1e-4 * self.width.max()].transpose(2, 1, 0)
        base, count = self.frames, self.frames.y.shape[1]
        across = every.real * (np.arange(count) > 0)[:, None, None]

        def sections(departures: Array) -> tuple[Array, Array]:
            moved = departures.swapaxes(-1, -2)
            return np.maximum(base.y + moved[..., :count], 0), base.z + moved[..., count:]

        return PointFamily(
            base.x, sections, np.ascontiguousarray(np.concatenate([across, every.imag])), self._stretches()
        )

    @property
    def _shows_tunnels(self) -> bool:
        lines = (curve.points.imag for curve in self.curves)
        return any((np.maximum.accumulate(z) - z).max() > 0.1 * np.ptp(z) for z in lines)

    def _of_sections(self, roundness_error: float) -> Iterator[Line]:
        """Yield the errors of the tape and of the curve between its points, carried along the ship."""
        width, _, height = self._sizes(self.x)
        together = np.zeros_like(self.faired)
        for at, (curve, weights) in enumerate(zip(self.curves, hats(self.x, self.frames.x), strict=True)):
            places, count = self.places[at], len(curve.points)
            taped = _gathered(hats(np.arange(float(count)), places) * curve.errors[:, None])
            interval, arch = curve.arches(places)
            sizes = (
                constants.SPREAD.bulge
                * max(curve.roundness, roundness_error)
                * np.abs(curve.asked).max(axis=0)
            )
            bulging = _gathered((interval == np.arange(count - 1)[:, None]) * sizes[:, None]) * arch
            own = np.vstack([taped, 1j * taped, bulging, roundness_error * curve.bulges[interval] * arch])
            scaled = own.real / width[at] + 1j * own.imag / height[at]
            moves = self.unscaled(scaled[:, None]) * weights[:, None]
            together += moves[-1]
            yield moves[:-1]
        yield together[None]

    def _between_sections(self) -> Iterator[Line]:
        """Yield how the shape may differ between sections and past the last: early or late, or fuller."""
        x, spread, gaps = self.frames.x, constants.SPREAD, np.diff(self.x)
        changes, length = np.diff(self.shapes, axis=0), np.ptp(x)
        past = 2 * np.maximum([self.x[0] - x, x - self.x[-1]], 0) / gaps[[0, -1], None]
        weights = np.vstack([arches(self.x, x), FINER * arches(self.x, x, 2), np.minimum(past, 3)])
        which = np.r_[np.arange(len(gaps)), np.arange(len(gaps)), 0, -1]
        steps = np.abs(np.diff(self.faired, axis=1))
        girth = (
            np.pad(np.cumsum(steps, axis=1), ((0, 0), (1, 0))) / np.maximum(steps.sum(axis=1), 1e-9)[:, None]
        )
        free = self.faired.real * (1 - self.faired.imag.clip(0, 1))
        unlike = np.sqrt(
            np.abs(changes).mean(axis=1) + np.abs(np.diff(self._sizes(self.x)[0][:, 0])) / self.width.max()
        )
        for number in range(3 if len(gaps) < 12 else 1):
            wave = FINER**number * np.cos(number * np.pi * girth) * weights[..., None]
            yield self.unscaled(spread.change * changes[which, None] * wave)
            sizes = (spread.form * gaps / length * 4 * unlike)[which, None, None] * wave * free
            yield from (sizes * self.width + 0j, 1j * sizes * self.height)

    def _of_profile(self) -> Iterator[Line]:
        """Yield the errors of the keel and the deck. The sections stay where they were taped."""
        profile, x = self.profile, self.frames.x
        kept, lift = hats(self.x, x), 1j * (1 - self.faired.imag.clip(0, 1)) * (1 - self.hanging)
        nodes, (places, dips) = profile.floor.x, profile.dips.T
        yield (SKEG_ERROR * dips[:, None] * (hats(nodes, places).T @ hats(nodes, x)))[..., None] * lift
        for line, moved in (
            (profile.floor, lift),
            (profile.keel, 1j * self.hanging),
            (profile.width, self.faired.real + 0j),
        ):
            errors = line.errors(x) - line.errors(self.x) @ kept
            yield (
                np.minimum(np.abs(errors), self.height.T / 2)[..., None] * np.sign(errors)[..., None] * moved
            )

    def _stretches(self) -> Array:
        """Let an end that nothing was measured at lie further out, or further in."""
        x, stretches = self.frames.x, []
        for end, outward in ((0, -1), (-1, 1)):
            if self.profile.open_ends[end]:
                inner = x[end] - outward * max(abs(x[end] - self.x[end]), 0.1 * np.ptp(x))
                areas = np.asarray(np.trapezoid(self.frames.y, self.frames.z, axis=1))
                closing = 1.0 if x[end] != self.x[end] else (1 - areas[end] / areas.max()) / 2
                shares = np.maximum((x - inner) / (x[end] - inner), 0)
                stretches.append(outward * OVERHANG / 2 * np.ptp(x) * closing * shares)
        return np.array(stretches).reshape(-1, len(x))


def _gathered(errors: Array) -> Array:
    """Return rows of independent errors as `GROUPS` at most, which move an area as much."""
    groups = np.array_split(errors, min(GROUPS, len(errors)))
    return np.array([group.sum(axis=0) / np.sqrt(len(group)) for group in groups])
