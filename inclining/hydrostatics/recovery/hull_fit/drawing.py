"""Drawing one hull: which forms are tried, what they are fitted to, and which is kept."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.recovery.family.adjust import Adjusted, adjust, match
from inclining.hydrostatics.recovery.family.evidence import (
    Evidence,
    Figures,
    Height,
    PlotBend,
    Points,
    figures_of,
    logged,
)
from inclining.hydrostatics.recovery.family.members import Family, Member
from inclining.hydrostatics.recovery.family.posterior import Posterior, signs
from inclining.hydrostatics.recovery.family.shell import (
    as_evidence,
    distances,
    shell_points,
)
from inclining.hydrostatics.recovery.hull_fit.expectation import HandbookEstimate
from inclining.hydrostatics.recovery.hull_fit.form import CHINE, FixedOutline, family_of, profile_of
from inclining.hydrostatics.shape.deck import DeckLine, bellied
from inclining.hydrostatics.shape.source import levels
from inclining.model.result import Array, Elements, Floating
from inclining.model.shape import Bend
from inclining.model.taped import TapedPoint
from inclining.model.trial import Trial, Vessel

# The damping of each step: the first, those with sums by sections, and those corrected to the surface.
FIRST, SUMMED, EXACT = (0.5,), (8.0, 8.0), (8.0, 8.0, 12.0, 20.0, 30.0)
CHINE_LEAD = 0.25  # a chine is adopted if its χ² after the first step is under this share of a round bilge's
CHINE_ODDS = 0.3  # beforehand, where both kinds are fitted to the end
KNUCKLE = 0.01  # a plot that surely bends by this share of I_x has a knuckle near the water
# Besides the handbook's range and the trial's waterline, the hull is held to the expected figures at these
# shares of the least and of the greatest draught. The latter is a guess, which a taped deck makes needless.
LOWER, HIGHER = 0.6, 1.15
APART = 0.04  # of the draught: waterlines closer than this say the same
# No figure is fitted closer than this: shares of V, L, T, r, S, L and R.
CLOSEST = np.array([0.001, 0.0003, 0.002, 0.004, 0.007, 0.003, 0.015])
# The forms' own figures are less sure than a few smooth waves can show, so the shape's uncertainty is that
# of errors this many times larger.
SLACK = 5.0
# Upright figures hardly tell a deep keel and a slack bilge from a flat floor and a hard one, but a heeled
# hull does. The standard error of the depth at the side against that at the keel, as a share of the depth.
SQUARENESS = 0.25
STRETCHES, LOCAL = 5, 1.2  # in each of so many parts of her length a change has a part of its own, this large


@dataclass(frozen=True, eq=False)
class FittedLines:
    posterior: Posterior
    chine: bool
    strain: float  # χ² for each figure and measurement fitted

    def draws(self, surface: Floating, vessel: Vessel, points: Sequence[TapedPoint]) -> tuple[Frames, ...]:
        """Return hulls drawn from the posterior, each also changed in squareness and in her topsides.

        The family understates those two changes. Taped `points` lessen each, as far as they show it.
        """
        best, drawn = self.posterior.hull.frames, []
        water = levels(best.x, [surface], vessel)[0]
        sizes = [
            _unseen(best, other, points)
            for other in (_squared(best, water, 1), bellied(best, water, vessel.B, 1))
        ]
        for frames, (bilge, side) in zip(
            self.posterior.draws(surface, vessel), signs()[:, -2:] * sizes, strict=True
        ):
            water = levels(frames.x, [surface], vessel)[0]
            drawn.append(_squared(bellied(frames, water, vessel.B, side), water, bilge))
        return tuple(drawn)


def _unseen(frames: Frames, changed: Frames, points: Sequence[TapedPoint]) -> float:
    """Return the share of a standard change of the hull that is left unknown once the points are taped."""
    if not points:
        return 1.0
    own = distances(frames, points)
    shown = (distances(changed, points) - own) ** 2 / (
        own**2 + np.array([point.error for point in points]) ** 2
    )
    # The points of one stretch of the ship show only that stretch, and the ends count for little.
    parts = ((np.array([point.x for point in points]) - frames.x[0]) / np.ptp(frames.x) * STRETCHES).astype(
        int
    )
    each = (
        np.bincount(parts.clip(0, STRETCHES - 1), shown, STRETCHES)
        * np.sin(np.pi * (np.arange(STRETCHES) + 0.5) / STRETCHES) ** 2
    )
    return float((1 + np.sum(each / (1 + LOCAL**2 * each))) ** -0.5)


def _squared(frames: Frames, water: Array, errors: float) -> Frames:
    """Return the frames deeper at the bilge and shallower at the keel, with the same wetted areas."""
    depth, waterline = np.maximum(water[:, None] - frames.z, 0), frames.up_to(water).y[:, -1:]
    out = np.minimum(frames.y / np.maximum(waterline, 1e-6), 1) ** 2
    mean = np.trapezoid(depth * out, frames.y) / np.maximum(np.trapezoid(depth, frames.y), 1e-9)
    return replace(frames, z=frames.z - errors * SQUARENESS * depth * (out - np.clip(mean, 0, 1)[:, None]))


def draw_hull(
    trial: Trial,
    expected: HandbookEstimate,
    surveyed: Floating | None,
    deck: DeckLine | None,
    bend: Bend | None,
    known: Elements | None,
) -> FittedLines:
    """Return the fairest hull that meets the data, and has at `surveyed` the `known` or expected elements."""
    vessel, form, draught = trial.vessel, trial.hull, expected.draught
    outline = expected.measured.outline if expected.measured else None
    profile = profile_of(trial, draught, surveyed, outline, deck)
    figures, aboard = _figures(trial, expected, surveyed, profile), list[Evidence]()
    if surveyed and outline:
        aboard.append(Points.of_waterline(trial, surveyed, outline.x, outline.breadths))
    if points := [
        point for point in shell_points(trial) if point.z <= np.interp(point.x, profile.x, profile.top)
    ]:
        aboard.append(as_evidence(points, vessel.B))
    if surveyed and bend:
        aboard.append(PlotBend(vessel, surveyed, bend))
    if form.chine_height:
        at = int(np.abs(profile.x - vessel.midships).argmin())
        height = min(form.chine_height, 0.85 * profile.top[at])
        aboard.append(Height(at, CHINE, height, math.hypot(trial.accuracy.breadth / 2, 0.002 * draught)))

    level = expected.at(Floating(draught))
    fullness = level.waterplane_area / (vessel.L * vessel.B), level.volume / (level.waterplane_area * draught)
    kinds = [True] if form.chine_height else [form.bilge == "chine"] if form.bilge else [False, True]
    families = {chine: family_of(profile, draught, fullness, chine=chine) for chine in kinds}
    knuckle = bend is not None and abs(bend.change) - 2 * bend.error > KNUCKLE * level.r * level.volume
    # One step often favours a chine wrongly. Upright that is harmless, but it overstates the levers.
    chine, fit = _likeliest(families, figures, aboard, thoroughly=knuckle or profile.decked)
    surface = figures.surfaces[0]
    elements = known or expected.at(surface)
    sizes = np.array([elements.volume, 1, 1, elements.r])
    covariance = elements.covariance / np.outer(sizes, sizes) + 1e-10 * np.eye(4)
    wanted = Figures.of(vessel, [surface], np.arange(7) < 4, logged(figures_of(elements)), covariance)
    return FittedLines(match(fit.posterior(SLACK), wanted), chine, float(np.mean(fit.misses**2)))


def _likeliest(
    families: dict[bool, Family], figures: Figures, aboard: Sequence[Evidence], *, thoroughly: bool
) -> tuple[bool, Adjusted]:
    """Fit each kind of bilge. Unless `thoroughly`, only the one that leads after a step goes further."""
    evidence = [figures, *aboard]
    fits = {
        chine: adjust(Adjusted.at(Member(family, np.zeros(family.size)), evidence), evidence, FIRST)
        for chine, family in families.items()
    }
    if len(fits) > 1 and not thoroughly:
        del fits[fits[True].cost > CHINE_LEAD * fits[False].cost]
    for chine, fit in fits.items():
        hull = adjust(fit, evidence, SUMMED * (1 + thoroughly)).hull
        exact = [figures.exact_for(hull), *aboard]
        fits[chine] = adjust(Adjusted.at(hull, exact), exact, EXACT)
    return min(fits.items(), key=lambda kind: kind[1].surprise - 2 * kind[0] * math.log(CHINE_ODDS))


def _figures(
    trial: Trial, expected: HandbookEstimate, surveyed: Floating | None, profile: FixedOutline
) -> Figures:
    """Return the expected figures at the trial's waterline, and at level ones over the handbook's range."""
    vessel, high = trial.vessel, expected.draught
    low = min(max(min(surface.draught for surface in expected.surfaces), expected.reach[0] / LOWER), high)
    draughts: list[float] = []
    for draught in (high, low, (low + high) / 2, LOWER * low, (1 if profile.decked else HIGHER) * high):
        if draught < profile.top.min() and all(abs(draught - other) > APART * high for other in draughts):
            draughts.append(draught)
    surfaces = [*([surveyed] if surveyed else []), *map(Floating, draughts or [0.9 * profile.top.min()])]
    mean, covariance = expected.joint(surfaces)
    # At the first waterline the hull is to have V, x_c, z_c and r as they are expected, however uncertain.
    covariance[:4], covariance[:, :4] = 0, 0
    covariance += np.diag(np.tile(CLOSEST * [1, vessel.L, high, 1, 1, vessel.L, 1], len(surfaces)) ** 2)
    return Figures.of(vessel, surfaces, np.ones(mean.shape, bool), mean, covariance)
