"""A load floated upright on any source of hydrostatics, by the solver that floats solids."""

from dataclasses import dataclass, field

import numpy as np

from inclining.geometry.equilibrium import balance
from inclining.geometry.immersion import ALONG, DEPTH, ONE, Immersion, U
from inclining.language.errors import InputError
from inclining.model.result import Array, Elements, Floating, Hull
from inclining.model.trial import Vessel

_TOLERANCE = 2e-5  # see `balance`


def float_load(
    hull: Hull,
    vessel: Vessel,
    start: Floating,
    volume: float,
    x_g: float | None = None,
    z_g: float | None = None,
) -> tuple[Floating, Elements] | None:
    """Return the upright waterline that displaces `volume`, m³; None if the hydrostatics do not reach it.

    With `x_g` she has a straight keel, and trims until B is under G; G is level with B if `z_g` is not
    known. Without, she keeps the trim and the sag of `start`.
    """
    body = _Upright(hull, vessel, start, start.sag if x_g is None else 0.0)
    try:
        along, height = (
            None if x_g is None else x_g - vessel.midships,
            hull.at(start).z_c if z_g is None else z_g,
        )
        found = balance(
            body, volume, along, height, np.zeros(1), start.draught, start.trim / vessel.L, _TOLERANCE
        )
        level = found.settled(volume, along or 0.0, height)
        surface = Floating(float(level.level[0]), float(level.slope[0]) * vessel.L, body.sag)
        return None if along is not None and np.any(found.held) else (surface, hull.at(surface))
    except (InputError, ArithmeticError):
        return None


@dataclass
class _Upright:
    """A source of hydrostatics as a body that can be cut, at no heel."""

    hull: Hull
    vessel: Vessel
    start: Floating
    sag: float
    low: Array = field(init=False)
    high: Array = field(init=False)

    def __post_init__(self) -> None:
        self.high = np.array([self.vessel.L / 2, self.vessel.B / 2, 2 * self.start.draught])
        self.low = self.high * [-1, -1, 0]

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        length, midships = self.vessel.L, self.vessel.midships
        found = self.hull.at(Floating(float(level[0]), float(slope[0]) * length, self.sag))
        area, x_f = found.waterplane_area, found.x_f - midships
        inertia = found.r_long * found.volume + area * x_f**2
        # Curves for a level keel are blind to trim, so its change since `start` is added as a wedge.
        unseen = 0.0 if self.hull.allows_for_trim else float(slope[0]) - self.start.trim / length
        sums = np.zeros((5, 5, 1))
        sums[ONE, ONE], sums[ONE, ALONG], sums[ALONG, ALONG] = area, area * x_f, inertia
        sums[ONE, DEPTH], sums[U, DEPTH] = found.volume + area * x_f * unseen, found.volume * found.z_c
        sums[ALONG, DEPTH] = found.volume * (found.x_c - midships) + inertia * unseen
        return Immersion(heels, level, slope, sums)
