"""Sinkage and trim: the one solver that floats a body under a load, at any number of heels."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from inclining.geometry.immersion import Immersion
from inclining.geometry.solid import Body
from inclining.geometry.triangles import Array

# Of the cube root of the volume. The last step is taken on the waterplane, so its square is the error left.
TOLERANCE = 2e-4
_MOST_STEPS = 60  # at free trim, and as many again with the trim held
_STEEPEST = 1.0  # tangent of the trim at which she is going down by one end


class ClosedBody(Body, Protocol):
    """A body that holds a known volume when it is wholly under water."""

    volume: float


def afloat(body: ClosedBody, volume: float, x_g: float, z_g: float, heels: Array) -> Immersion | None:
    """Return the body in equilibrium at each heel in radians; None if she sinks or up-ends when upright.

    `volume` is the displaced volume, m³, and (x_g, z_g) the centre of gravity.
    """
    if volume >= body.volume:
        return None
    draught = body.low[2] + (body.high[2] - body.low[2]) * (volume / body.volume) ** 0.8
    upright = balance(body, volume, x_g, z_g, np.zeros(1), draught, 0.0)
    if np.any(upright.held):
        return None
    start, cos = upright.settled(volume, x_g, z_g), np.cos(heels)
    # On her beam ends a box would sink by this share of her breadth; between, she passes over smoothly.
    aside = (volume / body.volume - 0.5) * (body.high[1] - body.low[1]) * np.abs(np.sin(heels)) ** 1.5
    return balance(body, volume, x_g, z_g, heels, start.level * cos + aside, start.slope * cos)


def balance(
    body: Body,
    volume: float,
    x_g: float | None,
    z_g: float,
    heels: Array,
    level: Array | float,
    slope: Array | float,
    tolerance: float = TOLERANCE,
) -> Immersion:
    """Return the body in equilibrium at each heel, by Newton's method from the planes given.

    With no `x_g` the slope is held, as it is at a heel where she finds no stable trim. A step's bound is
    halved when it turns back, which makes the method bisection where the waterplane misleads: at a deck
    edge, or between the hulls of a catamaran. Raises `ArithmeticError` if no waterline carries the load.
    """
    length, size, count = body.high[0] - body.low[0], np.cbrt(volume), len(heels)
    level, slope = level + np.zeros(count), slope + np.zeros(count)
    widest, first = (body.high - body.low)[1:].min() / 2, np.array([level, slope])
    bound, last = np.full((2, count), widest), np.zeros((2, count))
    sums, held, todo = np.empty((5, 5, count)), np.full(count, x_g is None), np.arange(count)
    for done in range(2 * _MOST_STEPS):
        found = replace(body.cut(heels[todo], level[todo], slope[todo]), held=held[todo])
        sums[..., todo] = found.sums
        sinkage, tilt, x_f = found.step(volume, x_g or 0.0, z_g)
        step = np.array([sinkage, tilt * length / 2])
        far = np.abs(step).sum(axis=0) > tolerance * size
        if not far.any():
            return Immersion(heels, level, slope, sums, held)
        todo, step, x_f = todo[far], step[:, far], np.clip(x_f[far], body.low[0], body.high[0])
        bound[:, todo] *= np.where(step * last[:, todo] < 0, 0.5, 1.2)
        last[:, todo] = step = np.clip(step, -bound[:, todo], bound[:, todo])
        level[todo] += step[0] - x_f * step[1] * 2 / length
        slope[todo] += step[1] * 2 / length
        lost = todo[~held[todo] & ((np.abs(slope[todo]) > _STEEPEST) | (done == _MOST_STEPS))]
        held[lost], bound[:, lost], (level[lost], slope[lost]) = True, widest, first[:, lost]
    raise ArithmeticError("the body finds no waterline")
