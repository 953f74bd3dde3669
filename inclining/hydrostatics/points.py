"""Handbook and table rows in one set of quantities, whichever of their equivalents the file gives."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.trial import Point, Trial, Vessel

POINTS: Place = ("hydrostatics", "points")
CM_PER_M = 100
# No handbook rounds a length more coarsely than this: a draught of 2 m stands for 2.00.
COARSEST_STEP = {"draught": 0.01, "z_c": 0.01, "x_c": 0.1, "r": 0.1, "z_m": 0.1, "x_f": 0.1, "r_long": 1.0}
# For a first guess at a draught: z_c / T, the block coefficient, and the power of T against V.
USUAL_Z_C = 0.56
USUAL_BLOCK = 0.65
USUAL_POWER = 0.8


@dataclass(frozen=True)
class Value:
    """One figure of a row, in metres and their powers, and the cell that it came from.

    `quantity` is draught, volume, x_c, z_c, r, z_m, waterplane_area, x_f, r_long or inertia_long
    (the waterplane's longitudinal moment of inertia, from the moment to trim). x is in the file's axes.
    """

    quantity: str
    value: float
    place: Place  # ("hydrostatics", "points", row, the file's key)
    unit: float  # the file's figure is value × unit
    step: float  # the last printed digit of its column, in the units of `value`

    @property
    def key(self) -> str:
        """The name of this figure in the file."""
        return str(self.place[-1])

    @property
    def printed(self) -> float:
        """This figure as the file has it."""
        return self.value * self.unit

    def error(self, reference: float) -> float:
        """Return the standard error of `value`: its rounding, and for a length at least `reference`."""
        if self.quantity not in COARSEST_STEP:
            return self.step / math.sqrt(12)
        return max(min(self.step, COARSEST_STEP[self.quantity]) / math.sqrt(12), reference)


@dataclass(frozen=True)
class HandbookRow:
    """A row of the handbook. `given` holds each figure of the file once, and nothing derived."""

    index: int
    trim: float
    given: tuple[Value, ...]

    def get(self, quantity: str) -> Value | None:
        """Return a quantity, given or following from the row's other figures.

        A derived value has the place of the figure that stands in for it: r from z_m, that of z_m.
        """
        values = {value.quantity: value for value in reversed(self.given)}
        if quantity in values:
            return values[quantity]
        other = {"r": "z_c", "z_c": "r"}.get(quantity)
        if other in values and "z_m" in values:
            z_m = values["z_m"]
            return replace(z_m, quantity=quantity, value=z_m.value - values[other].value)
        if quantity == "r_long" and "inertia_long" in values and "volume" in values:
            inertia, volume = values["inertia_long"], values["volume"].value
            return Value(
                quantity, inertia.value / volume, inertia.place, inertia.unit * volume, inertia.step / volume
            )
        return None

    def number(self, quantity: str) -> float | None:
        """Return the bare value of `get`."""
        found = self.get(quantity)
        return None if found is None else found.value

    def corrected(self, value: Value, printed: float | None) -> "HandbookRow":
        """Return this row with another figure in place of `value`, or without it."""
        given = [replace(value, value=printed / value.unit)] if printed is not None else []
        kept = (new for old in self.given for new in (given if old.place == value.place else [old]))
        return replace(self, given=tuple(kept))


def as_filed(vessel: Vessel, like: Value, figure: float) -> float:
    """Return a figure of the same quantity as `like`, in the unit and the axes of the user's file."""
    return vessel.file_x(figure) if like.quantity in ("x_c", "x_f") else figure * like.unit


def handbook_density(trial: Trial) -> float:
    """Return the density of the water in which the points' displacements are given, t/m³."""
    density = trial.hydrostatics.water_density
    if density is None:
        raise InputError([note("sparse.no_density", ("hydrostatics", "water_density"))])
    return density


def normalise(trial: Trial) -> tuple[HandbookRow, ...]:
    """Return the trial's points in the file's order.

    Masses become volumes by the handbook's density. The moment to trim is read as D·R / (100·L),
    which neglects the distance from B to G against the longitudinal radius R.
    """
    points = trial.hydrostatics.points
    if not points:
        return ()
    density = handbook_density(trial)
    meanings: Mapping[str, tuple[str, float]] = {
        "displacement": ("volume", density),
        "tonnes_per_cm": ("waterplane_area", density / CM_PER_M),
        "moment_to_trim": ("inertia_long", density / (CM_PER_M * trial.vessel.L)),
    }
    columns = []
    for key in Point.model_fields:
        figures = [figure for point in points if (figure := getattr(point, key)) is not None]
        if figures and key != "trim":
            columns.append((key, *meanings.get(key, (key, 1.0)), last_digit(figures)))
    return tuple(
        HandbookRow(
            index,
            point.trim,
            tuple(
                Value(quantity, figure / unit, (*POINTS, index, key), unit, step / unit)
                for key, quantity, unit, step in columns
                if (figure := getattr(point, key)) is not None
            ),
        )
        for index, point in enumerate(points)
    )


def guess_draughts(vessel: Vessel, rows: Sequence[HandbookRow]) -> list[float]:
    """Return each row's draught: as given, or else roughly from its volume."""
    sized = [(volume, row) for row in rows if (volume := row.number("volume"))]
    pairs = (
        {volume: draught for volume, row in sized if (draught := row.number("draught"))}
        or {volume: z_c / USUAL_Z_C for volume, row in sized if (z_c := row.number("z_c") or 0) > 0}
        or {vessel.L * vessel.B * USUAL_BLOCK: 1.0}
    )
    log_volumes, log_draughts = np.log(sorted(pairs.items())).T

    def guess(row: HandbookRow) -> float:
        at = math.log(row.number("volume") or max(pairs))
        beyond = at - min(max(at, log_volumes[0]), log_volumes[-1])
        return math.exp(np.interp(at, log_volumes, log_draughts) + USUAL_POWER * beyond)

    return [row.number("draught") or guess(row) for row in rows]


def chosen_draughts(rows: Sequence[HandbookRow]) -> bool:
    """Return whether the draughts look chosen, and so exact: evenly spaced, or all round figures.

    The draughts of loading conditions, which are rounded, do so by chance about once in twenty times.
    """
    draughts = sorted({draught for row in rows if (draught := row.number("draught"))})
    step = min(last_digit(draughts), COARSEST_STEP["draught"]) if draughts else 0.0
    even = len(draughts) > 2 and np.ptp(np.diff(draughts)) < 1.5 * step
    return bool(even) or (len(draughts) > 1 and last_digit([2 * draught for draught in draughts]) >= 0.1)


def last_digit(figures: list[float]) -> float:
    """Return the place of the last digit that a column prints: 0.01 for 1.2 and 1.35, and at most 1."""
    exponents = (int(Decimal(f"{figure:.10g}").normalize().as_tuple().exponent) for figure in figures)
    return 10.0 ** min(0, *exponents)
