"""Which source of hydrostatics a trial is worked on, and why.

Each source is imported only when it is tried, since start-up time counts.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import median
from typing import TYPE_CHECKING

from inclining.hydrostatics.points import POINTS, guess_draughts, normalise
from inclining.hydrostatics.table.column import columns_of
from inclining.hydrostatics.twin import TwinHull, one_hull
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note, warning
from inclining.model.partial import has_hull, has_shape
from inclining.model.result import Elements, Floating, Hull
from inclining.model.shape import HullShape
from inclining.model.trial import Trial

if TYPE_CHECKING:
    from inclining.hydrostatics.table.hull import HydrostaticTable

METHODS = ("auto", "power-law", "hull-fit", "table", "offsets")
FULL_TABLE = 8  # rows of every element: so many leave a fitted hull nothing to add
SHORT_TABLE = 4  # rows enough for a cubic, though not to show the waterplane that a trim needs
WIDEST_GAP = 0.5  # between rows, as a share of the draught, that a short table is trusted across
SURER = 0.5  # a table displaces coarse offsets only with less than this share of their uncertainty
COARSE = 0.0025  # offsets that leave V and z_m this standard error, as a share, may give way to a table
LEVEL = 0.0005  # a trim below this share of L needs no correction to speak of


@dataclass(frozen=True)
class Choice:
    """The source adopted, the reason, and what was noticed in choosing it."""

    hull: Hull
    reason: Notice
    notices: tuple[Notice, ...] = ()
    is_table: bool = False


def choose_hull(trial: Trial, method: str, surface: Floating | None) -> Choice:
    """Return the source that `method` names; for ``auto``, the best that reaches `surface`.

    Without a waterline the file alone decides. Raises `InputError` if it cannot support the method.
    """
    if method not in METHODS:
        raise InputError([note("shapes.unknown_method", method=method, known=METHODS)])
    if not has_hull(trial):
        raise InputError([note("partial.needs_hull", ("hydrostatics",))])
    if trial.hull.twin_spacing:
        single = choose_hull(one_hull(trial), method, surface)
        return replace(single, hull=TwinHull(trial, single.hull))
    if method == "offsets":
        choice = _shape(trial, surface)
    elif method == "auto" and has_shape(trial):
        choice = _shape_or_points(trial, surface)
    else:
        choice = _points(trial, method, surface)
    if method == choice.hull.method:
        choice = replace(choice, reason=note("shapes.chosen_by_user", source=note(f"shapes.source.{method}")))
    if not trial.hydrostatics.points:
        return choice
    from inclining.hydrostatics.recovery.misprints.naming import find_misprints

    return replace(choice, notices=(*find_misprints(trial), *choice.notices))


def given_shape(trial: Trial, surface: Floating | None = None) -> Hull:
    """Return the hull of the file's mesh, or else of its offsets, pontoon or taped sections, checked."""
    if trial.hydrostatics.mesh is not None:
        from inclining.hydrostatics.measured.mesh import MeshHull

        return MeshHull(trial)
    from inclining.hydrostatics.measured.offsets import OffsetsHull
    from inclining.hydrostatics.measured.taped.measurements import measurements_to_fair

    if taped := measurements_to_fair(trial):
        from inclining.hydrostatics.measured.taped.hull import TapedHull

        return TapedHull(trial, taped, surface)
    return OffsetsHull(trial)


def _shape(trial: Trial, surface: Floating | None) -> Choice:
    from inclining.hydrostatics.shape.agreement import breadths_disagreement, disagreement

    hull, notices = given_shape(trial, surface), tuple[Notice, ...]()
    reason = note("shapes.chosen_mesh" if trial.hydrostatics.mesh else "shapes.chosen_offsets")
    if hull.is_taped:
        reason = note("taped.chosen")
    elif (
        surface
        and trial.survey.breadths
        and isinstance(shape := hull.shape(surface), HullShape)
        and shape.frames
    ):
        notices = breadths_disagreement(trial, shape.frames, surface)
    return Choice(hull, reason, disagreement(trial, hull) + notices)


def _shape_or_points(trial: Trial, surface: Floating | None) -> Choice:
    """Prefer the shape, unless it stops short of the water. Coarse offsets are helped by the other data."""
    shape, given = _shape(trial, surface), trial.hydrostatics
    taped = next((key for key in ("points", "slip_points", "keel") if getattr(trial.hull, key)), None)
    if not given.points and not taped and not (surface and trial.survey.breadths):
        return shape
    draughts = guess_draughts(trial.vessel, normalise(trial)) if given.points else shape.hull.usual_draughts()
    probe = surface or Floating(median(draughts or (0.0,)))
    try:
        shaped = shape.hull.at(probe)
    except InputError as error:
        if surface is None or not given.points:
            return shape
        try:
            points = _points(trial, "auto", surface)
        except InputError:
            raise error from None
        passed_over = warning("shapes.shape_not_used", error.faults[0].place, why=error.faults[0])
        return replace(points, notices=(passed_over, *shape.notices, *points.notices))
    is_contradicted = bool(shape.notices)
    if taped and not shape.hull.is_taped:
        shape = replace(shape, notices=(*shape.notices, warning("taped.points_unused", ("hull", taped))))
    if is_contradicted or given.mesh:
        return shape
    if relative_error(shaped) > COARSE and len(given.points) >= SHORT_TABLE:
        with suppress(InputError):
            tabled = _points(trial, "auto", surface)
            if tabled.is_table and relative_error(tabled.hull.at(probe)) < SURER * relative_error(shaped):
                return replace(
                    tabled, reason=note("shapes.chosen_over_offsets", source=note("shapes.source.table"))
                )
    hull = shape.hull.adjusted(surface)
    if hull is None:
        return shape
    return Choice(hull, note("taped.chosen_with_handbook" if hull.is_taped else "shapes.chosen_together"))


def relative_error(elements: Elements) -> float:
    """Return the standard errors of V and z_m, each as a share of itself, added as squares."""
    covariance = elements.covariance
    return math.sqrt(covariance[0, 0] / elements.volume**2 + covariance[2:, 2:].sum() / elements.z_m**2)


def _points(trial: Trial, method: str, surface: Floating | None) -> Choice:
    if not trial.hydrostatics.points:
        raise InputError([note("shapes.no_points", POINTS, method=method)])
    if method == "power-law":
        return _power_law(trial, note("shapes.chosen_power_law"))
    if method == "hull-fit":
        return _sparse(trial, surface)
    from inclining.hydrostatics.table.hull import HydrostaticTable

    if method == "auto" and not columns_of(normalise(trial)):
        return _sparse(trial, surface)
    table = HydrostaticTable(trial)
    if method == "table":
        return Choice(table, note("shapes.chosen_table"), is_table=True)
    return _table_or_sparse(trial, table, surface)


def _table_or_sparse(trial: Trial, table: "HydrostaticTable", surface: Floating | None) -> Choice:
    """Prefer a full table, then a fitted hull, then a short table, and the power law last."""
    rows = max(column.size for column in table.columns)
    try:
        if surface is not None:
            table.work(surface)
    except InputError as error:
        sparse = _sparse(trial, surface)
        if rows < FULL_TABLE:
            return sparse
        passed_over = warning("shapes.table_not_used", POINTS, why=error.faults[0])
        return replace(sparse, notices=(passed_over, *sparse.notices))
    tabled = Choice(table, note("shapes.chosen_table"), is_table=True)
    if rows >= FULL_TABLE or (surface is not None and _short_table_serves(trial, table, surface)):
        return tabled
    sparse = _sparse(trial, surface)
    if sparse.hull.allows_for_trim or rows < SHORT_TABLE:
        return sparse
    return replace(tabled, reason=note("shapes.chosen_short_table"))


def _short_table_serves(trial: Trial, table: "HydrostaticTable", surface: Floating) -> bool:
    """Return whether a few rows lie close around the waterline, and have what its trim needs."""
    draught, columns = surface.draught, table.columns_for(surface)
    close = all(
        column.size >= SHORT_TABLE
        and column.low <= draught <= column.high
        and all(series.gap(draught) <= WIDEST_GAP * draught for series in column.series.values())
        for column in columns
    )
    level = abs(surface.trim - columns[0].trim) <= LEVEL * trial.vessel.L
    return close and (level or len(columns) > 1 or columns[0].has("r_long", draught))


def _sparse(trial: Trial, surface: Floating | None) -> Choice:
    if trial.vessel.kind == "catamaran":
        return _fall_back(trial, note("sparse.catamaran_not_fitted"))
    from inclining.hydrostatics.recovery.hull_fit.hull import HullFit

    hull = HullFit.of(trial, surface)
    if hull.misfit is not None:
        return _fall_back(trial, hull.misfit)
    return Choice(hull, note("shapes.chosen_hull_fit"))


def _fall_back(trial: Trial, why: Notice) -> Choice:
    try:
        choice = _power_law(trial, note("shapes.chosen_power_law"))
    except InputError as error:
        raise InputError([why, *error.faults]) from None
    return replace(choice, notices=(warning("shapes.fell_back_to_power_law", why.place, why=why),))


def _power_law(trial: Trial, reason: Notice) -> Choice:
    from inclining.hydrostatics.recovery.power_law.curves import PowerLaw

    return Choice(PowerLaw(trial), reason)
