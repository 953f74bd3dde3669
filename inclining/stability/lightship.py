"""The lightship that the conditions are built on: the trial's, or the approved one."""

from dataclasses import dataclass

import numpy as np

from inclining.experiment.conversion import lightship_on_paper
from inclining.language.errors import InputError
from inclining.model.loading import Loading, People, Stowed
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Array, Result
from inclining.model.trial import Trial
from inclining.stability.result import LoadedWeight

_FRESH_WATER = 1.0


@dataclass(frozen=True, eq=False)
class Light:
    weight: LoadedWeight
    result: Result | None
    basis: Notice
    flag: Notice | None  # why it is not to be relied on
    notices: tuple[Notice, ...]


def has_trial(trial: Trial) -> bool:
    """Whether the file holds an inclining or a lightweight survey."""
    survey = trial.survey
    return bool(trial.experiment.steps or survey.freeboards or survey.draughts)


def find_lightship(trial: Trial, result: Result | None) -> Light:
    """Return the lightship. Raises `InputError`, naming the datum, if her mass, x_g or z_g is unknown.

    A lightweight survey finds no z_g, so the approved one stands in. After a conversion, its prediction
    takes the place of the approved lightship.
    """
    approved = lightship_on_paper(trial)
    found = result.solution.lightship if result else approved
    if found is None:
        raise InputError([note("stability.no_lightship", ("approved",))])
    if result is None and (unused := [name for name, rows in trial.loads if rows]):
        raise InputError([note("stability.loads_without_trial", ("loads", unused[0]))])
    inclined = result is not None and result.solution.heel is not None
    height = found if inclined else approved
    z_g = height.z_g if height else None
    if found.displacement is None or found.x_g is None or z_g is None:
        if result and result.missing_data:
            raise InputError([note("stability.lightship_incomplete"), *result.missing_data])
        key = "z_g" if z_g is None else "x_g"
        raise InputError(
            [note("stability.approved_incomplete", ("approved", key), name=note(f"stability.{key}"))]
        )
    notices = [] if found.y_g is not None else [assumption("stability.no_y_g")]
    basis = note(f"stability.basis.{'inclined' if inclined else 'surveyed' if result else 'approved'}")
    if not inclined and trial.approved and trial.approved.sister:
        basis = note(f"stability.basis.{'sister_surveyed' if result else 'sister'}")
    if trial.conversion and not inclined:
        basis = note(f"conversion.stability.{'surveyed' if result else 'predicted'}")
        notices.append(
            assumption("conversion.stability.z_g_exact")
            if result
            else warning("conversion.stability.not_measured")
        )
    elif not inclined:
        notices.append(assumption("stability.approved_z_g_exact" if result else "stability.approved_exact"))
    if result and result.solution.reduction:
        notices.append(warning("stability.h_reduced", error=result.solution.reduction))
    weight = LoadedWeight(found.displacement, found.x_g, found.y_g or 0.0, z_g)
    return Light(weight, result, basis, _flag(trial, result), tuple(notices))


def _flag(trial: Trial, result: Result | None) -> Notice | None:
    if result is None:
        return warning("stability.flag.sister") if trial.approved and trial.approved.sister else None
    if result.change and result.change.reincline:
        return warning("stability.flag.reincline")
    if result.change and result.change.reincline is None and result.solution.heel is None:
        return warning("stability.flag.not_waived")
    return warning(f"stability.flag.{result.verdict}") if result.verdict in ("rejected", "doubtful") else None


def usual_density(trial: Trial) -> float:
    """Return the density for a condition that names none: the trial's, the handbook's, or fresh water's."""
    at_trial = trial.conditions.water_density if trial.conditions else None
    return at_trial or trial.hydrostatics.water_density or _FRESH_WATER


def carried(loading: Loading) -> tuple[Stowed | People, ...]:
    """Return all that has mass in a condition."""
    return (*loading.people, *loading.loads, *loading.hook, *loading.tanks)


def with_loads(lightships: Array, loading: Loading, ice: tuple[Stowed, ...] = ()) -> Array:
    """Return (D, x_g, y_g, z_g) in a condition, for each such row of the lightship."""
    rows = [(row.mass, row.x, row.y, row.z) for row in (*carried(loading), *ice)]
    loads = np.array(rows).reshape(-1, 4)
    mass = lightships[:, :1] + loads[:, 0].sum()
    return np.hstack([mass, (lightships[:, :1] * lightships[:, 1:] + loads[:, 0] @ loads[:, 1:]) / mass])
