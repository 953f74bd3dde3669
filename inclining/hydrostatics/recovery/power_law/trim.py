"""What the published method leaves out: the difference between the ship's trim and that of the rows.

A curve read at one place is a weighted sum of its points, so it carries the same weighted sum of what
their trims added to them. The amounts are those of a wall-sided ship.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from inclining.model.result import Array, Curve, Elements, Floating
from inclining.model.trial import Vessel

Trims = Mapping[str, tuple[float, ...]]  # of each curve's points, in their order


@dataclass(frozen=True, eq=False)
class TrimEffect:
    """The ship's trim against the rows'."""

    bias: Array  # what it would add to (volume, x_c, z_c, r) as the curves give them
    apart: Mapping[str, float]  # by curve: how far its rows' trims are from the ship's, m; they do not cancel


def line_weights(offsets: Array) -> Array:
    """Return each point's share in a least-squares line, read where the points' `offsets` are zero."""
    centred = offsets - offsets.mean()
    return np.asarray(1 / len(offsets) - offsets.mean() * centred / np.sum(centred**2))


def layer(level: Elements, surface: Floating) -> Array:
    """Return d(volume, x_c, z_c, r)/d(ln V) for a layer added at an unchanging waterplane."""
    return np.array([level.volume, level.x_f - level.x_c, surface.draught - level.z_c, -level.r])


def flotation(curves: Mapping[str, Curve], trims: Trims, displacement: float, per_trim: float) -> float:
    """Return x_f = d(V·x_c)/dV on a level keel. `per_trim` is R / L: the shift of x_c by a metre of trim."""
    curve = curves["x_c"]
    shifts = per_trim * _radii(curves, "x_c", displacement) * trims["x_c"]
    # The moment D·(a·D + b) has the slope 2·a·D + b: the line itself, read at 2·D.
    return float(line_weights(np.array(curve.x) - 2 * displacement) @ (curve.y - shifts))


def trim_effect(
    vessel: Vessel,
    curves: Mapping[str, Curve],
    trims: Trims,
    displacement: float,
    level: Elements,
    surface: Floating,
) -> TrimEffect:
    """Return the effect on `level`, which the curves give at `displacement` in the handbook's water."""
    weights = {
        "D_of_T": line_weights(np.log(np.array(curves["D_of_T"].x) / surface.draught)),
        "x_c": line_weights(np.array(curves["x_c"].x) - displacement),
        **{name: line_weights(np.log(np.array(curves[name].x) / displacement)) for name in ("z_c", "r")},
    }
    slope = surface.trim / vessel.L
    slopes = {name: np.array(trims[name]) / vessel.L for name in weights}
    sinkage = (slope - weights["D_of_T"] @ slopes["D_of_T"]) * (level.x_f - vessel.midships)
    forward = slope - weights["x_c"] @ (_radii(curves, "x_c", displacement) * slopes["x_c"])
    upward = (slope**2 - weights["z_c"] @ (_radii(curves, "z_c", displacement) * slopes["z_c"] ** 2)) / 2
    tilt = level.r_long * np.array([0.0, forward, upward, 0.0])
    apart = {name: _apart(shares, surface.trim - np.array(trims[name])) for name, shares in weights.items()}
    return TrimEffect(tilt + layer(level, surface) * level.waterplane_area * sinkage / level.volume, apart)


def _radii(curves: Mapping[str, Curve], name: str, displacement: float) -> Array:
    """Return R at a curve's points as shares of R at `displacement`: it varies as S / V, and so as 1 / T."""
    return np.asarray((displacement / np.array(curves[name].x)) ** curves["T_of_D"].b)


def _apart(weights: Array, differences: Array) -> float:
    return max(abs(float(weights @ differences)), float(np.average(abs(differences), weights=abs(weights))))
