"""How far the published method may be out: rounding, the curves' form, and the trim that it ignores.

Each error source is a vector of standard errors in (volume, x_c, z_c, r), and they are independent.
benchmarks/accuracy.py measures how often the intervals cover the truth.
"""

import math
from collections.abc import Mapping
from statistics import geometric_mean

import numpy as np

from inclining.hydrostatics.fullness import TWIN_RADIUS_ERROR
from inclining.hydrostatics.points import handbook_density, last_digit
from inclining.hydrostatics.recovery.power_law.trim import TrimEffect, layer, line_weights
from inclining.model.result import Array, Curve, Elements, Floating
from inclining.model.trial import Trial

# How much real curves bend, as standard values of d²(ln y)/d(ln x)²; for x_c, of d²(x_c/L)/d(ln D)².
BEND = {"D_of_T": 0.15, "x_c": 0.04, "z_c": 0.08, "r": 0.45}
# Where I_x grows fast with the draught the frames flare, and the flare must end somewhere: r bends by
# this much more for each unit of the power of I_x against D.
FLARE_BEND = 1.0
LOADING_FLARE_BEND = 0.6  # and D(T) likewise, for each unit of its power beyond the 1 of upright sides
# A bias that is known but not corrected counts as this many standard errors of itself: the 95 %
# interval is then 1.4 times the estimate, which is as well as the estimate is known.
BIAS = 0.7
# Twin hulls may be pontoons or needles, and the figures do not tell which: R may be 1.4 times the estimate.
TWIN_BIAS = 0.8
WEDGE_ERROR = 0.1  # of the shift of x_c by a difference of trims; it remains where the rows' shifts cancel
# Standard errors of what the curves imply about the waterplane.
FLOTATION_ERROR = 0.012  # of x_f, as a share of L
SAG_ERROR = 0.15  # of the hog or sag volume, as a share of it
# The ends of the waterline widen and narrow with trim: the standard change of ln r for trim = draught.
R_PER_TRIM = 0.12
# Standard errors of the area, x_f and R, as shares of the area, L and R: in the middle of the points,
# and for each unit of ln D away from there.
WATERPLANE_ERROR = (0.015, 0.004, 0.06)
WATERPLANE_DRIFT = (0.17, 0.05, 0.4)


def covariance(
    trial: Trial,
    curves: Mapping[str, Curve],
    level: Elements,
    surface: Floating,
    trim: TrimEffect,
    twin: bool,
) -> Array:
    """Return the covariance of (volume, x_c, z_c, r) as the curves give them at `surface`."""
    length, reference = trial.vessel.L, trial.accuracy.reference
    per_metre = level.waterplane_area / level.volume  # d(ln V)/dT
    displacement = level.volume * handbook_density(trial)
    # The layer is −4·f·I_L / L²; the curves' own comes from a cruder fullness than R does.
    sag_volume = -4 * surface.sag * level.r_long * level.volume / length**2

    loading = curves["D_of_T"]
    noise = math.hypot(_noise(loading.x, reference) * per_metre, _noise(loading.y, 0.0) / displacement)
    bend = math.hypot(BEND["D_of_T"], LOADING_FLARE_BEND * (loading.b - 1))
    volume = math.hypot(
        _curve_error(loading, surface.draught, noise, bend, np.array(loading.y)),
        FLOTATION_ERROR * trim.apart["D_of_T"] * per_metre,
        (TWIN_RADIUS_ERROR if twin else SAG_ERROR) * sag_volume / level.volume,
        BIAS * (sag_volume - level.sag_volume) / level.volume,
    )
    own = [0.0]
    for name, size in (("x_c", length), ("z_c", level.z_c), ("r", level.r)):
        curve = curves[name]
        sizes = np.full(len(curve.y), length) if name == "x_c" else np.array(curve.y)
        noise = _noise(curve.y, reference) / float(sizes.mean())
        bend = math.hypot(BEND[name], FLARE_BEND * (1 + curve.b) if name == "r" else 0.0)
        own.append(size * _curve_error(curve, displacement, noise, bend, sizes))

    error_sources = [
        layer(level, surface) * volume,
        *np.diag(own),
        np.array([0.0, 0.0, 0.0, level.r * R_PER_TRIM * trim.apart["r"] / surface.draught]),
        (TWIN_BIAS if twin else BIAS) * trim.bias,
        np.array([0.0, WEDGE_ERROR * level.r_long * trim.apart["x_c"] / length, 0.0, 0.0]),
    ]
    return np.array(error_sources).T @ np.array(error_sources)


def waterplane_covariance(
    trial: Trial,
    curves: Mapping[str, Curve],
    level: Elements,
    surface: Floating,
    trim: TrimEffect,
    twin: bool,
) -> Array:
    """Return the covariance of (area, x_f, r_long), which come from the curves' slopes.

    A slope is right in the middle of the points, and drifts by the curve's bend away from there.
    """
    displacement = level.volume * handbook_density(trial)
    away = math.hypot(
        math.log(displacement / geometric_mean(curves["D_of_T"].y)),
        max(trim.apart.values()) / surface.draught / 2,
    )
    sizes = np.array([level.waterplane_area, trial.vessel.L, level.r_long])
    shares = np.hypot(WATERPLANE_ERROR, np.multiply(WATERPLANE_DRIFT, away))
    return np.diag((sizes * np.hypot(shares, [0.0, 0.0, TWIN_RADIUS_ERROR * twin])) ** 2)


def _noise(column: tuple[float, ...], reference: float) -> float:
    """Return the standard error of a printed figure. Round figures, such as 2 m, are taken as exact."""
    step = min(last_digit(list(column)), 0.01 * max(1.0, *column))
    return math.hypot(step / math.sqrt(12), reference)


def _curve_error(curve: Curve, at: float, noise: float, bend: float, sizes: Array) -> float:
    """Return the relative standard error at `at` of a straight line fitted against ln x."""
    u = np.log(np.array(curve.x) / at)
    weights = line_weights(u)
    scatter = np.sum((np.array(curve.residuals) / sizes) ** 2) / max(len(u) - 2, 1)
    return math.hypot(noise * float(np.linalg.norm(weights)), bend / 2 * weights @ u**2, math.sqrt(scatter))
