"""A mass from a user's own prototypes, by the method of Ronnov and Kupaltseva.

The unit mass ψ = P / M is fitted against each candidate module M in each form of curve. Of the fits
that pass Fisher's test, the one with the closest correlation is chosen: their equations 4 to 9.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.estimates.keywords import DIMENSIONS
from inclining.estimates.result import EstimatedItem, Known, MethodEstimate, PrototypeCurve, Range
from inclining.estimates.working import RefusedError, outside
from inclining.experiment.statistics import student
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note, warning
from inclining.model.particulars import Prototype
from inclining.model.result import Array

CONFIDENCE = 0.95  # of the interval, and of Fisher's test, for which the paper names no level
FEWEST_SHIPS = 4
FEWEST_SIZES = 3  # so that a curve can still be drawn when any one ship is left out

MODULES: Mapping[str, Callable[..., Array]] = {  # table 1
    "LBH": lambda length, breadth, depth, _: length * breadth * depth,
    "(LBH)^2": lambda length, breadth, depth, _: (length * breadth * depth) ** 2,
    "(LBH)^(2/3)": lambda length, breadth, depth, _: (length * breadth * depth) ** (2 / 3),
    "L(B+H)": lambda length, breadth, depth, _: length * (breadth + depth),
    "L^1.75 B^1.25 H^0.5 delta^0.33": (
        lambda length, breadth, depth, block: length**1.75 * breadth**1.25 * depth**0.5 * block**0.33
    ),
}
# Whether M, and whether ψ, is taken as a logarithm to make the curve straight. The paper uses these forms.
FORMS = {
    "linear": (False, False),
    "logarithmic": (True, False),
    "power": (True, True),
    "exponential": (False, True),
}

_NOISE = 1e-12  # a relative difference that is only rounding
_MUCH_BETTER = 0.5  # a rival whose left-out error is under this share of the chosen fit's is worth naming
_NEGLIGIBLE_ERROR = 0.01


@dataclass(frozen=True)
class _CandidateCurve:
    """A fit, and what it says at the design's module in the straightened coordinates."""

    fit: PrototypeCurve
    module: float
    centre: float
    half_width: float
    slope: float


def fisher(r: float, ships: int) -> float:
    """Return Fisher's F for a straight line with correlation `r`; it stays finite for a perfect fit."""
    return r**2 * (ships - 2) / max(1 - r**2, _NOISE)


def regression(ships: Sequence[Prototype], known: Known) -> tuple[MethodEstimate, tuple[PrototypeCurve, ...]]:
    """Return the predicted mass in tonnes, and every fit that was tried, the closest first."""
    if len(ships) < FEWEST_SHIPS:
        raise InputError([note("estimate.too_few_prototypes", count=len(ships), least=FEWEST_SHIPS)])
    # Rounded, so that fits which differ only by rounding keep the order of the paper's table.
    candidates = sorted(_candidates(ships, known), key=lambda one: -round(abs(one.fit.r), 12))
    if not candidates:
        raise InputError([note("estimate.prototypes_alike", least=FEWEST_SIZES)])
    best, fits = candidates[0], [candidate.fit for candidate in candidates]
    ranges = _ranges(ships)
    cubic = math.prod(float(known[name]) for name in DIMENSIONS)
    notices = outside(ranges, {**known, "cubic_module": cubic}) + _about_fullness(ships, known)
    try:
        mass = _prediction(best)
    except RefusedError as refused:
        mass, error = EstimatedItem("mass", refusal=refused.reason), note("estimate.error.no_prediction")
    else:
        fits[0] = replace(best.fit, chosen=True)
        error = note("estimate.error.prototypes", count=len(ships), error=best.fit.left_out_error)
        notices += _better_rival(candidates)
    return MethodEstimate("prototypes", "ronnov", (mass,), ranges, error, notices), tuple(fits)


def _candidates(ships: Sequence[Prototype], known: Known) -> Iterator[_CandidateCurve]:
    names = (*DIMENSIONS, "block_coefficient")
    # The design is the last row. A coefficient that is not given is NaN, and so is the module that needs it.
    rows = [[getattr(ship, name) for name in names] for ship in ships] + [[known.get(name) for name in names]]
    columns = np.array(rows, dtype=float).T
    masses = np.array([ship.mass for ship in ships])
    for name, formula in MODULES.items():
        modules = formula(*columns)
        sizes = np.unique(np.round(np.log(modules[:-1]), 9))
        if np.isfinite(modules).all() and len(sizes) >= FEWEST_SIZES:
            found = (_fit(name, form, modules, masses) for form in FORMS)
            yield from (candidate for candidate in found if math.isfinite(candidate.fit.left_out_error))


def _fit(name: str, form: str, modules: Array, masses: Array) -> _CandidateCurve:
    """Fit one curve by least squares. The last of `modules` is the design's."""
    log_x, log_y = FORMS[form]
    count, unit_masses = len(masses), masses / modules[:-1]
    xs = np.log(modules) if log_x else modules
    y = np.log(unit_masses) if log_y else unit_masses
    mean_x = xs[:-1].mean()
    dx, dy = xs[:-1] - mean_x, y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    intercept = float(y.mean() - slope * mean_x)
    constant = np.ptp(unit_masses) <= _NOISE * unit_masses.max()
    r = 0.0 if constant else float(np.clip(dx @ dy / math.sqrt((dx @ dx) * (dy @ dy)), -1, 1))
    residuals = dy - slope * dx
    leverages = 1 / count + (xs - mean_x) ** 2 / (dx @ dx)
    with np.errstate(all="ignore"):  # one ship far from the rest may send a curve to infinity
        left_out = y - residuals / (1 - leverages[:-1])
        errors = (np.exp(left_out) if log_y else left_out) / unit_masses - 1
        left_out_error = float(np.sqrt(np.mean(errors**2)))
        a, b = (float(np.exp(intercept)), slope) if log_y else (slope, intercept)
    t = student(CONFIDENCE, count - 2)
    half_width = t * math.sqrt(residuals @ residuals / (count - 2) * (1 + leverages[-1]))
    fit = PrototypeCurve(
        name, form, a, b, r, fisher(r, count), t**2, left_out_error if math.isfinite(a) else math.inf
    )
    return _CandidateCurve(fit, float(modules[-1]), intercept + slope * float(xs[-1]), half_width, slope)


def _prediction(best: _CandidateCurve) -> EstimatedItem:
    """Return the mass with its prediction interval, or raise `RefusedError`."""
    fit = best.fit
    if fit.fisher < fit.fisher_limit:
        raise RefusedError("estimate.no_significant_fit", fisher=fit.fisher, limit=fit.fisher_limit)
    log_x, log_y = FORMS[fit.form]
    if not log_y and best.centre <= 0:
        raise RefusedError("estimate.fit_turns_negative")
    # d ln P / d ln M = 1 + d ln ψ / d ln M
    if 1 + best.slope * (1 if log_x else best.module) / (1 if log_y else best.centre) <= 0:
        raise RefusedError("estimate.fit_falls_with_size")
    levels = best.centre + best.half_width * np.array([-1.0, 0.0, 1.0])
    with np.errstate(over="ignore"):
        low, mass, high = map(float, best.module * (np.exp(levels) if log_y else levels))
    if not math.isfinite(high):
        raise RefusedError("estimate.not_computable")
    return EstimatedItem("mass", mass, interval=(max(low, 0.0), high), is_total=True)


def _ranges(ships: Sequence[Prototype]) -> tuple[Range, ...]:
    sizes = {name: [getattr(ship, name) for ship in ships] for name in DIMENSIONS}
    cubics = [ship.length * ship.breadth * ship.depth for ship in ships]
    spans = (Range(name, min(values), max(values), "m") for name, values in sizes.items())
    return *spans, Range("cubic_module", min(cubics), max(cubics), "m3")


def _about_fullness(ships: Sequence[Prototype], known: Known) -> tuple[Notice, ...]:
    given = [ship.block_coefficient is not None for ship in ships] + ["block_coefficient" in known]
    if all(given):
        return ()
    return ((warning if any(given) else note)("estimate.fullness_module_skipped"),)


def _better_rival(candidates: Sequence[_CandidateCurve]) -> tuple[Notice, ...]:
    """Name a fit that predicts far better than the chosen one: M in both ψ and M flatters a correlation."""
    chosen, rival = (
        candidates[0].fit,
        min((one.fit for one in candidates), key=lambda fit: fit.left_out_error),
    )
    if (
        chosen.left_out_error < _NEGLIGIBLE_ERROR
        or rival.left_out_error >= _MUCH_BETTER * chosen.left_out_error
    ):
        return ()
    return (warning("estimate.better_rival", chosen=chosen.left_out_error, rival=rival.left_out_error),)
