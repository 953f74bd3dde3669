"""From a vessel's documents to her hydrostatic table, with 95 % bands."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from inclining.experiment.waterline import fit_waterline
from inclining.hydrostatics.choice import Choice, choose_hull, relative_error
from inclining.hydrostatics.points import CM_PER_M, guess_draughts, normalise
from inclining.hydrostatics.recovery.power_law.curves import fit_curves
from inclining.language.errors import InputError, naming_faults
from inclining.model.notice import Level, Notice, Place, assumption, note, warning
from inclining.model.result import NORMAL_95, Curve, Elements, Floating, Hull, Method
from inclining.model.trial import Trial
from inclining.readers.processing import with_options

if TYPE_CHECKING:
    import pandas

MOST_ROWS = 5000
FRESH_WATER = 1.0
_MOST_STEPS = 20  # between the draughts chosen by default
_POINTS_RANGE = (0.9, 1.15)  # shares of the handbook's least and greatest draught


@dataclass(frozen=True)
class RecoveredRow:
    """The elements at one waterline.

    Keys are those of a trial file's points: displacement, volume, x_c, z_c, r, z_m, waterplane_area,
    tonnes_per_cm, x_f, r_long and moment_to_trim.
    """

    draught: float  # at midships
    trim: float
    values: Mapping[str, float]
    uncertainty: Mapping[str, float]  # 95 % half-widths
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class RowNotice:
    """A notice, and the rows that it concerns. Its figures are those of the last, the least sure."""

    notice: Notice
    rows: tuple[RecoveredRow, ...] = ()  # none if it holds for the whole table as it stands


@dataclass(frozen=True, eq=False)
class Recovery:
    """A hydrostatic table, by rising trim and then draught."""

    trial: Trial
    method: Method
    choice: Notice  # which source of hydrostatics, and why
    density: float  # of the water, for the masses
    rows: tuple[RecoveredRow, ...]
    curves: Mapping[str, Curve] | None  # the published method's, if the points are enough for it
    remarks: tuple[RowNotice, ...]
    hull: Hull | None = None  # the source itself

    def remarks_of(self, *levels: Level) -> tuple[RowNotice, ...]:
        return tuple(remark for level in levels for remark in self.remarks if remark.notice.level is level)

    @property
    def warnings(self) -> tuple[RowNotice, ...]:
        """Suspected blunders, then cautions."""
        return self.remarks_of(Level.BLUNDER, Level.WARNING)

    def to_frame(self) -> "pandas.DataFrame":
        """Return the table by (trim, draught): each value, and its 95 % half-width as ``<key>_error``."""
        import pandas  # half a second that no command needs

        records = [
            {"trim": row.trim, "draught": row.draught, **row.values}
            | {f"{name}_error": width for name, width in row.uncertainty.items()}
            for row in self.rows
        ]
        return pandas.DataFrame(records).set_index(["trim", "draught"])


def recover_hydrostatics(
    trial: Trial,
    *,
    method: str | None = None,
    draughts: Iterable[float] | None = None,
    trims: Iterable[float] = (0.0,),
) -> Recovery:
    """Return the vessel's elements at every midship draught and trim, in metres.

    By default the draughts are round ones over the range of her documents. Raises `InputError` if the
    source cannot reach a waterline that was asked for.
    """
    trial, method, _ = with_options(trial, method)
    with naming_faults(trial.origin):
        choice, unused = _choice(trial, method)
        density, assumed = _density(trial)
        wanted = _usual_draughts(trial, choice.hull) if draughts is None else sorted(set(draughts))
        found, left_out = _elements(choice.hull, wanted, sorted(set(trims)), strict=draughts is not None)
    rows = [_row(surface, elements, density, trial.vessel.L) for surface, elements in found]
    general = (*trial.origin.notices, *choice.notices, *unused, *assumed, *left_out)
    remarks = (*map(RowNotice, general), *_remarks(rows, [elements for _, elements in found]))
    return Recovery(
        trial,
        choice.hull.method,
        choice.reason,
        density,
        tuple(rows),
        fit_curves(trial),
        remarks,
        choice.hull,
    )


def _choice(trial: Trial, method: str) -> tuple[Choice, list[Notice]]:
    """Choose from the documents alone. A fitted hull then takes in the breadths, if any were measured."""
    choice = choose_hull(trial, method, None)
    if not choice.hull.single.is_compared or not trial.survey.breadths:
        return choice, []
    try:
        surveyed = fit_waterline(trial).surface
    except InputError:
        return choice, [warning("recover.breadths_unused", ("survey", "breadths"))]
    measured = choose_hull(trial, "hull-fit", surveyed)
    return Choice(measured.hull.for_table(), choice.reason, measured.notices), []


def _density(trial: Trial) -> tuple[float, list[Notice]]:
    if trial.hydrostatics.water_density is not None:
        return trial.hydrostatics.water_density, []
    if trial.conditions is not None and trial.conditions.water_density is not None:
        return trial.conditions.water_density, []
    return FRESH_WATER, [assumption("recover.fresh_water", density=FRESH_WATER)]


def _usual_draughts(trial: Trial, hull: Hull) -> list[float]:
    depth = trial.vessel.depth or math.inf
    if own := hull.usual_draughts():
        low, high = own
    else:
        known = guess_draughts(trial.vessel, normalise(trial))
        low, high = _POINTS_RANGE[0] * min(known), min(_POINTS_RANGE[1] * max(known), max(depth, *known))
    if not 0 < low < high:
        raise InputError([note("recover.no_range")])
    decade = 10.0 ** math.floor(math.log10((high - low) / _MOST_STEPS))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade * _MOST_STEPS >= high - low)
    first, last = math.ceil(round(low / step, 6)), math.floor(round(high / step, 6))
    return [round(count * step, 9) for count in range(first, last + 1)]


def _elements(
    hull: Hull, draughts: Sequence[float], trims: Sequence[float], strict: bool
) -> tuple[list[tuple[Floating, Elements]], list[Notice]]:
    """Return the waterlines reached. Unless `strict`, others are left out with a warning."""
    faults = [note("recover.bad_draught", draught=value) for value in draughts if not 0 < value < math.inf]
    faults += [note("recover.bad_trim", trim=value) for value in trims if not math.isfinite(value)]
    if not 0 < len(draughts) * len(trims) <= MOST_ROWS:
        faults.append(note("recover.row_count", count=len(draughts) * len(trims), most=MOST_ROWS))
    if faults:
        raise InputError(faults[:1])
    found, left_out = [], []
    for trim in trims:
        missed = []
        for draught in draughts:
            surface = Floating(float(draught), float(trim))
            try:
                found.append((surface, hull.at(surface)))
            except InputError as error:
                missed.append(surface.draught)
                if strict or len(missed) == len(draughts):
                    raise InputError(error.faults) from None
        if missed:
            left_out.append(warning("recover.rows_left_out", draughts=tuple(missed), trim=float(trim)))
    return found, left_out


def _row(surface: Floating, hull: Elements, density: float, length: float) -> RecoveredRow:
    """The moment to trim is D·R / (100·L): without a centre of gravity, R stands in for the height."""
    per_cm, per_radius = density / CM_PER_M, density * hull.volume / (CM_PER_M * length)
    values = {
        "displacement": density * hull.volume,
        "volume": hull.volume,
        "x_c": hull.x_c,
        "z_c": hull.z_c,
        "r": hull.r,
        "z_m": hull.z_m,
        "waterplane_area": hull.waterplane_area,
        "tonnes_per_cm": per_cm * hull.waterplane_area,
        "x_f": hull.x_f,
        "r_long": hull.r_long,
        "moment_to_trim": per_radius * hull.r_long,
    }
    volume, x_c, z_c, r = np.sqrt(hull.covariance.diagonal())
    z_m = math.sqrt(max(hull.covariance[2:, 2:].sum(), 0.0))
    errors = {"displacement": density * volume, "volume": volume, "x_c": x_c, "z_c": z_c, "r": r, "z_m": z_m}
    if hull.waterplane_covariance is not None:
        area, x_f, r_long = np.sqrt(hull.waterplane_covariance.diagonal())
        errors |= {
            "waterplane_area": area,
            "tonnes_per_cm": per_cm * area,
            "x_f": x_f,
            "r_long": r_long,
            "moment_to_trim": per_radius * math.hypot(r_long, hull.r_long * volume / hull.volume),
        }
    return RecoveredRow(
        surface.draught,
        surface.trim,
        {name: float(value) for name, value in values.items()},
        {name: float(NORMAL_95 * error) for name, error in errors.items()},
        tuple(notice for notice in hull.notices if notice.level in (Level.BLUNDER, Level.WARNING)),
    )


def _remarks(rows: Sequence[RecoveredRow], found: Sequence[Elements]) -> list[RowNotice]:
    """Say each thing once, however many rows it was noticed in."""
    groups: dict[tuple[str, Place], list[tuple[RecoveredRow, Notice]]] = {}
    for row, elements in sorted(zip(rows, found, strict=True), key=lambda pair: relative_error(pair[1])):
        for notice in elements.notices:
            groups.setdefault((notice.key, notice.place), []).append((row, notice))
    remarks = []
    for group in groups.values():
        last = group[-1][1]
        general = len(group) == len(rows) and all(notice == last for _, notice in group)
        remarks.append(RowNotice(last, () if general else tuple(row for row, _ in group)))
    return remarks
