"""What a few handbook figures imply at any waterline, among the generated forms that resemble them.

Measured breadths then correct the waterplane, and with it whatever varies with that among the forms.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inclining.hydrostatics.points import POINTS, HandbookRow, guess_draughts, handbook_density, normalise
from inclining.hydrostatics.proportions import breaches
from inclining.hydrostatics.recovery.forms.elements import LINE, QUANTITIES
from inclining.hydrostatics.recovery.forms.fit import Handbook, plain_terms, roughness
from inclining.hydrostatics.recovery.forms.fleet import LEVELS, STATIONS
from inclining.hydrostatics.recovery.hull_fit.breadths import BREADTHS, Outline, measured_outline
from inclining.hydrostatics.recovery.misprints.diagnosis import (
    MOST_ROWS,
    MisprintDiagnosis,
    diagnose,
    handbook_of,
)
from inclining.hydrostatics.validity import inertia_power
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import NORMAL_95, Array, Elements, Floating
from inclining.model.trial import Trial

# The midship draughts that the forms can speak for, as shares of the handbook's deepest.
SHALLOWEST, DEEPEST = 0.1, float(LEVELS[-1])
# Waterlines this share of the draught apart no longer have their roughness in common.
ROUGHNESS_REACH = 0.05
BREADTH_TAILS = 4.0  # Student's degrees of freedom: breadths that surprise the forms outweigh them
# A handbook may seem so many times coarser than it prints: the first is usual in one computed by hand
# and gets a note, the second a warning.
COARSE, VERY_COARSE = 1.8, 3.0
# Where I_x grows faster than this power of V, a knuckle is near the water and the forms alone are too
# sure: ln r gains the second figure as a standard error for each unit of power beyond the first.
FAST_WIDENING, KNUCKLE_ERROR = 0.8, 0.15
# ln I_x, ln S, x_f and ln I_L from the seven figures of a waterline.
WATERPLANE = np.array(
    [[1, 0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 0, 1, 0], [1, 0, 0, 0, 0, 0, 1.0]]
)
# The growth of I_x is taken over this share of the draught. Flared sides give it at most the second figure
# as a power of the draught; more shows that the waterline lies on the bottom.
BELOW, SIDE_GROWTH = 0.1, 0.8
# The standard error of the bottom's mean height between the stations, as a share of the draught.
STEPS = {"plain": 0.0, None: 0.012, "stepped": 0.04, "tunnelled": 0.04}
STEPS_NOTED = 0.02  # of I_x, at 95 %
ODD_BOTTOMS: Mapping[str | None, float] = {"stepped": 2.0, "tunnelled": 2.0}  # times the forms' uncertainty
# What a void under the stern, of a unit share of the waterplane, adds to the taped ln I_x, ln S, x_f / L and
# ln I_L. The first depends on how far apart the tunnels are, and has a standard error of its own.
VOID, VOID_APART = np.array([0.65, 1.0, -0.42, 2.5]), 0.35
VOID_SHARE = 0.03  # the least standard error of that share, where there are tunnels
# An unstated void is suspected beyond so many standard errors, and adds these to ln V, x_c / L, z_c and ln r.
VOID_SHOWN, VOID_EFFECT = 2.5, np.array([0.07, 0.03, 0.0, 0.5])
NEEDED = {"volume": ("volume",), "x_c": ("x_c",), "z_c": ("z_c", "z_m"), "r": ("r", "z_m")}


@dataclass(frozen=True, eq=False)
class Measured:
    """The measured waterline against the handbook. Errors are standard, as shares of I_x."""

    outline: Outline
    surface: Floating
    expected: float  # I_x from the handbook alone, m⁴
    expected_error: float


class HandbookEstimate:
    """What the handbook's points, and the breadths measured at `surveyed`, imply at any waterline.

    If `misfit` is set, no plausible monohull has these figures, and the results must not be used.
    """

    def __init__(self, trial: Trial, surveyed: Floating | None = None) -> None:
        rows = normalise(trial)
        self.density = handbook_density(trial)
        self.rows = _nearest_rows(trial, rows, surveyed)
        handbook = handbook_of(trial, self.rows)
        if len(self.rows) < len(rows):
            handbook = replace(handbook, deepest=handbook_of(trial, rows).deepest)
        diagnosis = diagnose(handbook)
        self._fit = fit = diagnosis.fit
        self._known: dict[Floating, Array] = {}
        self.draught = fit.scale.draught  # the handbook's deepest
        # Of each row: at its own draught, or the one that the fit finds for it.
        self.surfaces = [
            replace(surface, draught=surface.draught + shift)
            for surface, shift in zip(fit.surfaces, fit.shifts.tolist(), strict=True)
        ]
        self.misfit = _misfit(handbook, diagnosis, bool(breaches(trial, self.rows)))
        self.notices = _cautions(rows, handbook, diagnosis)
        self._rough = np.array([roughness(fit.scale, quantity) for quantity in QUANTITIES[:7]])
        power = inertia_power(self.rows)
        self._rough[LINE["r"]] += KNUCKLE_ERROR * max(power - FAST_WIDENING, 0.0)
        self._widening = ODD_BOTTOMS.get(trial.hull.bottom, 1.0)
        if self._widening > 1:
            self.notices += (warning("sparse.odd_bottom", ("hull", "bottom")),)
        self.measured: Measured | None = None
        self._unexplained = np.zeros(7)  # the standard errors added by breadths that contradict the handbook
        if surveyed is not None and trial.survey.breadths and self.misfit is None:
            self._measure(trial, surveyed)
        if power > FAST_WIDENING and self.measured is None:
            self.notices += (warning("sparse.fast_widening", POINTS, power=power),)

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the greatest midship draught that the forms can speak for."""
        return SHALLOWEST * self.draught, DEEPEST * self.draught

    @cached_property
    def displacements(self) -> list[float]:
        """Of each row, in the handbook's water."""
        rows = zip(self.rows, self.surfaces, strict=True)
        volumes = (row.number("volume") or self.at(surface, measured=False).volume for row, surface in rows)
        return [self.density * volume for volume in volumes]

    def at(self, surface: Floating, *, measured: bool = True) -> Elements:
        """Return the elements below `surface`. Raises `InputError` if that is beyond `reach`."""
        low, high = self.reach
        if not low <= surface.draught <= high:
            raise InputError([note("sparse.beyond_fitted_hull", draught=surface.draught, low=low, high=high)])
        mean, covariance = self.joint([surface], measured=measured)
        volume, x_c, z_c, r, area, x_f, r_long = map(plain_terms, QUANTITIES, mean[0])
        sizes = np.array([volume, 1.0, 1.0, r, area, 1.0, r_long])
        plain = covariance * np.outer(sizes, sizes)
        return Elements(
            volume, x_c, z_c, r, area, x_f, r_long, plain[:4, :4], waterplane_covariance=plain[4:, 4:]
        )

    def joint(self, surfaces: Sequence[Floating], *, measured: bool = True) -> tuple[Array, Array]:
        """Return the first seven `QUANTITIES` by surface, in fitted terms, and the covariance of them all."""
        waterline = self.measured if measured else None
        count, every = 7 * len(surfaces), [*surfaces, *([waterline.surface] if waterline else [])]
        if new := [surface for surface in dict.fromkeys(every) if surface not in self._known]:
            self._known |= zip(new, self._fit.scale.elements(self._fit.forms, new)[:, :7], strict=True)
        mean, covariance = self._fit.predict(np.vstack([self._known[surface] for surface in every]))
        water = np.array([surface.draught + surface.trim * STATIONS for surface in every]) / self.draught
        alike = np.exp(-np.mean((water[:, None] - water) ** 2, axis=-1) / ROUGHNESS_REACH**2)
        covariance = self._widening**2 * (covariance + np.kron(alike, np.diag(self._rough**2)))
        if waterline:
            mean, covariance = _observe(mean, covariance, waterline.outline)
        unexplained = np.tile(np.diag(self._unexplained**2), (len(surfaces), len(surfaces)))
        return mean[:count].reshape(-1, 7), covariance[:count, :count] + unexplained

    def _measure(self, trial: Trial, surveyed: Floating) -> None:
        self.at(surveyed)
        lower = replace(surveyed, draught=(1 - BELOW) * surveyed.draught)
        mean, covariance = self.joint([surveyed, lower])
        inertia, below = mean @ WATERPLANE[0]
        expected, error = math.exp(inertia), math.sqrt(WATERPLANE[0] @ covariance[:7, :7] @ WATERPLANE[0])
        taped = measured_outline(trial, expected, error)
        outline = taped.outline
        self.notices += taped.notices
        # Either side of a contradiction may be the right one, so the interval must reach the other.
        self._unexplained[LINE["r"]] = abs(taped.contradiction) / 2
        if trial.hull.bottom is None and taped.has_waist:
            self._widening = ODD_BOTTOMS["stepped"]
        if outline is None:
            return
        # Where the water meets the bottom and not the side, a step between two stations moves its edge far.
        on_bottom = max((inertia - below) / BELOW - SIDE_GROWTH, 0.0)
        hidden = STEPS[trial.hull.bottom] * on_bottom * np.array([1.0, 1 / 3, 0.0, 1 / 3])
        if trial.hull.bottom is None and NORMAL_95 * hidden[0] > STEPS_NOTED:
            self.notices += (warning("sparse.waterline_on_bottom", BREADTHS, share=NORMAL_95 * hidden[0]),)
        outline = replace(outline, covariance=outline.covariance + np.outer(hidden, hidden))
        outline = self._with_tunnels(trial, outline, mean[0], covariance[:7, :7])
        self.measured = Measured(outline, surveyed, expected, error)

    def _with_tunnels(self, trial: Trial, outline: Outline, mean: Array, covariance: Array) -> Outline:
        """Allow for tunnels that rise above the water, which a tape across the skin counts as hull.

        Unless they are stated, the sign of them is more waterplane aft than the handbook allows. A stern that
        enters the water gives that sign too, so the breadths then stand, and only the intervals grow.
        """
        if trial.hull.bottom not in (None, "tunnelled"):
            return outline
        void = VOID * [1, 1, trial.vessel.L, 1]
        pull = np.linalg.solve(WATERPLANE @ covariance @ WATERPLANE.T + outline.covariance, void)
        share = float(pull @ (outline.figures - WATERPLANE @ mean) / (pull @ void))
        if trial.hull.bottom is None:
            if share * math.sqrt(pull @ void) > VOID_SHOWN:
                self.notices += (warning("sparse.waterplane_less_aft", BREADTHS, share=share),)
                self._unexplained[:4] = share * VOID_EFFECT * [1, trial.vessel.L, 1, 1]
            return outline
        spread = np.outer(void, void) + np.diag([VOID_APART**2, 0, 0, 0])
        return replace(outline, covariance=outline.covariance + max(share, VOID_SHARE) ** 2 * spread)


def _observe(mean: Array, covariance: Array, outline: Outline) -> tuple[Array, Array]:
    """Condition a normal law on the measured waterplane of its last surface."""
    seen = np.pad(WATERPLANE, ((0, 0), (len(mean) - 7, 0)))
    surprise, noise = outline.figures - seen @ mean, outline.covariance + 1e-10 * np.eye(len(seen))
    distance = surprise @ np.linalg.solve(seen @ covariance @ seen.T + noise, surprise)
    covariance = covariance * max(1.0, (BREADTH_TAILS + distance) / (BREADTH_TAILS + len(seen)))
    gain = np.linalg.solve(seen @ covariance @ seen.T + noise, seen @ covariance).T
    return mean + gain @ surprise, covariance - gain @ seen @ covariance


def require_enough(trial: Trial) -> None:
    """Raise `InputError` unless the points give each element, and two loading conditions."""
    rows = normalise(trial)
    if not rows:
        raise InputError([note("sparse.no_points", POINTS)])
    given = {value.quantity for row in rows for value in row.given}
    missing = [name for name, sources in NEEDED.items() if given.isdisjoint(sources)]
    faults = [note("sparse.quantity_missing", POINTS, name=note(f"sparse.name.{name}")) for name in missing]
    if len(set(guess_draughts(trial.vessel, rows))) < 2:
        faults.append(note("sparse.one_condition", POINTS))
    if faults:
        raise InputError(faults)


def _nearest_rows(
    trial: Trial, rows: Sequence[HandbookRow], surveyed: Floating | None
) -> tuple[HandbookRow, ...]:
    """Return the rows to fit. Of a long table: those nearest the trial, or else some of every draught."""
    if len(rows) <= MOST_ROWS:
        return tuple(rows)
    draughts = dict(zip(rows, guess_draughts(trial.vessel, rows), strict=True))
    if surveyed is not None:
        ranked = sorted(
            rows, key=lambda row: math.hypot(draughts[row] - surveyed.draught, (row.trim - surveyed.trim) / 4)
        )
    else:
        upper = sorted(
            (row for row in rows if draughts[row] > max(draughts.values()) / 4), key=draughts.__getitem__
        )
        ranked = [upper[round(at)] for at in np.linspace(0, len(upper) - 1, MOST_ROWS)] + list(rows)
    chosen = dict.fromkeys(ranked[:MOST_ROWS])
    for sources in NEEDED.values():
        having = [row for row in ranked if any(value.quantity in sources for value in row.given)]
        chosen |= dict.fromkeys(having[:2])
    return tuple(sorted(chosen, key=lambda row: row.index))


def _misfit(handbook: Handbook, diagnosis: MisprintDiagnosis, impossible: bool) -> Notice | None:
    if handbook.vessel.kind == "catamaran":
        return warning("sparse.catamaran_not_fitted")
    if diagnosis.suspects:
        value = diagnosis.suspects[0].value
        name, row = note(f"sparse.name.{value.key}"), int(value.place[-2]) + 1
        return warning("sparse.misprint_not_fitted", name=name, row=row)
    return None if diagnosis.plausible and not impossible else warning("sparse.no_monohull_fits")


def _cautions(
    rows: Sequence[HandbookRow], handbook: Handbook, diagnosis: MisprintDiagnosis
) -> tuple[Notice, ...]:
    used = handbook.rows
    exact = handbook.draughts == "chosen" and diagnosis.fit.agreement.exact > 0.5
    notices = [assumption("sparse.chosen_draughts", POINTS)] if exact else []
    if len(used) < len(rows):
        notices.append(note("sparse.rows_thinned", POINTS, used=len(used), count=len(rows)))
    single = [
        note(f"sparse.name.{name}")
        for name, sources in NEEDED.items()
        if sum(any(value.quantity in sources for value in row.given) for row in used) == 1
    ]
    if single:
        notices.append(warning("sparse.single_point", POINTS, names=tuple(single)))
    if not any(row.get("draught") for row in used):
        notices.append(warning("sparse.no_draughts", POINTS))
    if (factor := diagnosis.fit.agreement.coarseness) > COARSE:
        remark = warning if factor > VERY_COARSE else note
        notices.append(remark("sparse.handbook_coarse", POINTS, factor=factor))
    return tuple(notices)
