"""Hydrostatics at any waterline from a few handbook figures, taken as belonging to one hull.

`form_fit` corrects the generated forms to the handbook. Measured waterline breadths then correct
the waterplane's moment of inertia, and with it whatever varies with that among the forms.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.forms.elements import LINE, QUANTITIES
from inclining.hydrostatics.forms.fit import Handbook, plain_terms, roughness
from inclining.hydrostatics.forms.fleet import LEVELS, STATIONS
from inclining.hydrostatics.hull_fit.breadths import Outline, measured_outline
from inclining.hydrostatics.misprints.diagnosis import MOST_ROWS, Diagnosis, diagnose, handbook_of
from inclining.hydrostatics.points import POINTS, Row, Value, guess_draughts, handbook_density, normalise
from inclining.hydrostatics.proportions import breaches
from inclining.hydrostatics.validity import inertia_power, outside_range
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Array, Elements, Floating, Method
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
FAST_WIDENING, KNUCKLE_DOUBT = 0.8, 0.15
NEEDED = {"volume": ("volume",), "x_c": ("x_c",), "z_c": ("z_c", "z_m"), "r": ("r", "z_m")}


@dataclass(frozen=True)
class Residual:
    """A figure of the handbook beside the fitted hull's, both as the file has it."""

    value: Value
    draught: float  # of its row: given, or found by the fit
    fitted: float


@dataclass(frozen=True, eq=False)
class Measured:
    """The measured waterline against the handbook. Errors are standard, as shares of I_x."""

    outline: Outline
    surface: Floating
    inertias: Array  # ln I_x of each form at `surface`
    expected: float  # I_x from the handbook alone, m⁴
    expected_error: float


class HullFit:
    """One hull fitted to the handbook's points, and to the breadths measured at `surveyed`.

    Raises `InputError` if the points say too little. If `misfit` is set, no plausible monohull has
    these figures, and the results must not be used.
    """

    method: Method = "hull-fit"

    def __init__(self, trial: Trial, surveyed: Floating | None = None) -> None:
        rows = normalise(trial)
        _require_enough(trial, rows)
        self.density = handbook_density(trial)
        self.rows = _nearest_rows(trial, rows, surveyed)
        handbook = handbook_of(trial, self.rows)
        if len(self.rows) < len(rows):
            handbook = replace(handbook, deepest=handbook_of(trial, rows).deepest)
        diagnosis = diagnose(handbook)
        self._fit = diagnosis.fit
        self.misfit = _misfit(handbook, diagnosis, bool(breaches(trial, self.rows)))
        self._notices = _cautions(rows, handbook, diagnosis)
        volumes = self._fit.predict(self._forms(self._fit.surfaces)[:, LINE["volume"]])[0]
        self._displacements = [
            self.density * (row.number("volume") or plain_terms("volume", fitted))
            for row, fitted in zip(self.rows, volumes, strict=True)
        ]
        power = inertia_power(self.rows)
        self._rough = np.array([roughness(self._fit.scale, quantity) for quantity in QUANTITIES])
        self._rough[LINE["r"]] += KNUCKLE_DOUBT * max(power - FAST_WIDENING, 0.0)
        self.measured: Measured | None = None
        self._unexplained = 0.0  # the standard error added to ln r by breadths that contradict it
        if surveyed is not None and trial.survey.breadths and self.misfit is None:
            self._measure(trial, surveyed)
        if power > FAST_WIDENING and self.measured is None:
            self._notices += (warning("sparse.fast_widening", POINTS, power=power),)

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the greatest midship draught that the fit can speak for."""
        return SHALLOWEST * self._fit.scale.draught, DEEPEST * self._fit.scale.draught

    def at(self, surface: Floating) -> Elements:
        """Return the elements below `surface`, trim and hog or sag included."""
        elements = self._elements(surface, self.measured)
        if surface.sag:
            plane = self._elements(replace(surface, sag=0.0), self.measured)
            elements = replace(elements, sag_volume=elements.volume - plane.volume)
        outside = outside_range(elements.volume * self.density, self._displacements)
        return replace(elements, notices=self._notices + outside)

    def from_handbook(self, surface: Floating) -> Elements:
        """Return the elements below `surface` as they would be without the measured breadths."""
        return self._elements(surface, None)

    def residuals(self) -> tuple[Residual, ...]:
        """Return every figure but the draughts beside what the fitted hull has there."""
        residuals = []
        for row, surface, shift in zip(self.rows, self._fit.surfaces, self._fit.shifts, strict=True):
            settled = replace(surface, draught=surface.draught + float(shift))
            means, _ = self._fit.predict(self._forms([settled])[0])
            residuals += [
                Residual(
                    value,
                    settled.draught,
                    plain_terms(value.quantity, means[LINE[value.quantity]]) * value.unit,
                )
                for value in row.given
                if value.quantity in LINE
            ]
        return tuple(residuals)

    def _forms(self, surfaces: Sequence[Floating]) -> Array:
        return self._fit.scale.elements(self._fit.forms, surfaces)

    def _afloat(self, surface: Floating) -> Array:
        """Return the forms' elements at a waterline, if it is one that they can speak for."""
        low, high = self.reach
        if not low <= surface.draught <= high:
            raise InputError([note("sparse.beyond_fitted_hull", draught=surface.draught, low=low, high=high)])
        return np.asarray(self._forms([surface])[0])

    def _measure(self, trial: Trial, surveyed: Floating) -> None:
        forms = self._afloat(surveyed)
        inertias = forms[LINE["volume"]] + forms[LINE["r"]]
        mean, covariance = self._fit.predict(inertias[None])
        expected = plain_terms("r", mean[0])
        error = math.hypot(math.sqrt(covariance[0, 0]), self._rough[LINE["r"]])
        outline, notices = measured_outline(trial, expected, error)
        self._notices += notices
        if outline is not None:
            self.measured = Measured(outline, surveyed, inertias, expected, error)
        # Either side of a contradiction may be the right one, so the interval must reach the other.
        shares = [notice.values["share"] for notice in notices if "share" in notice.values]
        self._unexplained = max((abs(share) / 2 for share in shares if isinstance(share, float)), default=0.0)

    def _elements(self, surface: Floating, measured: Measured | None) -> Elements:
        forms, rough = self._afloat(surface), self._rough
        if measured is None:
            mean, covariance = self._fit.predict(forms)
            covariance += np.diag(rough**2)
        else:
            mean, covariance = self._fit.predict(np.vstack([forms, measured.inertias]))
            covariance += np.diag(np.r_[rough, rough[LINE["r"]]] ** 2)
            shared = rough[LINE["r"]] ** 2 * self._likeness(surface, measured.surface)
            covariance[[LINE["r"], -1], [-1, LINE["r"]]] += shared
            mean, covariance = _observe_last(mean, covariance, measured.outline)
        covariance[LINE["r"], LINE["r"]] += self._unexplained**2
        volume, x_c, z_c, r, area, x_f, r_long, *_ = map(plain_terms, QUANTITIES, mean)
        sizes = np.array([volume, 1.0, 1.0, r, area, 1.0, r_long])
        plain = covariance[:7, :7] * np.outer(sizes, sizes)
        return Elements(
            volume, x_c, z_c, r, area, x_f, r_long, plain[:4, :4], waterplane_covariance=plain[4:, 4:]
        )

    def _likeness(self, one: Floating, other: Floating) -> float:
        """Return 1 for the same waterline, falling to 0 as they part."""
        apart = one.draught - other.draught + (one.trim - other.trim) * STATIONS
        return math.exp(-float(np.mean(apart**2)) / (ROUGHNESS_REACH * self._fit.scale.draught) ** 2)


def _observe_last(mean: Array, covariance: Array, outline: Outline) -> tuple[Array, Array]:
    """Condition a normal law on a measurement of its last variable, ln I_x."""
    surprise = math.log(outline.inertia) - mean[-1]
    distance = surprise**2 / (covariance[-1, -1] + outline.error**2)
    covariance = covariance * max(1.0, (BREADTH_TAILS + distance) / (BREADTH_TAILS + 1))
    gain = covariance[-1] / (covariance[-1, -1] + outline.error**2)
    return mean + gain * surprise, covariance - np.outer(gain, covariance[-1])


def _require_enough(trial: Trial, rows: Sequence[Row]) -> None:
    if not rows:
        raise InputError([note("sparse.no_points", POINTS)])
    given = {value.quantity for row in rows for value in row.given}
    missing = [name for name, sources in NEEDED.items() if given.isdisjoint(sources)]
    faults = [note("sparse.quantity_missing", POINTS, name=note(f"sparse.name.{name}")) for name in missing]
    if len(set(guess_draughts(trial.vessel, rows))) < 2:
        faults.append(note("sparse.one_condition", POINTS))
    if faults:
        raise InputError(faults)


def _nearest_rows(trial: Trial, rows: Sequence[Row], surveyed: Floating | None) -> tuple[Row, ...]:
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


def _misfit(handbook: Handbook, diagnosis: Diagnosis, impossible: bool) -> Notice | None:
    if handbook.vessel.kind == "catamaran":
        return warning("sparse.catamaran_not_fitted")
    if diagnosis.suspects:
        value = diagnosis.suspects[0].value
        name, row = note(f"sparse.name.{value.key}"), int(value.place[-2]) + 1
        return warning("sparse.misprint_not_fitted", name=name, row=row)
    return None if diagnosis.plausible and not impossible else warning("sparse.no_monohull_fits")


def _cautions(rows: Sequence[Row], handbook: Handbook, diagnosis: Diagnosis) -> tuple[Notice, ...]:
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
