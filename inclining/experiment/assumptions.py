"""What the calculation took for granted because the file is silent."""

from collections.abc import Iterator, Mapping

from inclining.experiment.heel.error import ASSUMED_DEGREES, ASSUMED_MM, scatter_freedom
from inclining.experiment.waterline import UNMEASURED_LIST, UNMEASURED_SAG, read_marks
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Solution, Waterline
from inclining.model.trial import Accuracy, Trial

# A craft under this length, or else this displacement in tonnes, is a model: it is measured with a rule.
_MODEL_LENGTH = 2.0
_MODEL_MASS = 0.1
_MODEL_ACCURACY = 0.1  # of each default length
_NEAR_AN_END = 0.7  # of B: the sides at a station may be this close, or closer
_LENGTHS = ("draught", "breadth", "distance", "reference")


def is_model(trial: Trial) -> bool:
    """Say whether the craft is too small for a ship's allowances."""
    length, given = trial.vessel.length, trial.hydrostatics.at_waterline
    return length < _MODEL_LENGTH if length else bool(given and given.displacement < _MODEL_MASS)


def with_fitting_accuracy(trial: Trial) -> Trial:
    """Return the trial with a model's default accuracies, if it is of one. They still count as defaults."""
    if not is_model(trial):
        return trial
    stated = trial.accuracy.model_fields_set
    finer = {key: _MODEL_ACCURACY * getattr(Accuracy(), key) for key in _LENGTHS if key not in stated}
    accuracy = Accuracy.model_construct(set(stated), **(dict(trial.accuracy) | finer))
    return trial.model_copy(update={"accuracy": accuracy})


def accuracies_used(solution: Solution) -> list[str]:
    """Return the keys of `Accuracy` that bear on the intervals."""
    known, has_hull = solution.buoyancy, solution.hull is not None
    used = {
        "draught": has_hull or solution.listing is not None,
        "breadth": has_hull,
        "density": has_hull,
        "distance": bool(solution.items),
        "reference": known.z_m is not None or known.x_c is not None,
    }
    return [name for name in Accuracy.model_fields if used.get(name, True)]


def assumptions(trial: Trial, waterline: Waterline | None, solution: Solution) -> Iterator[Notice]:
    """Yield every assumption of the waterline, the experiment and the loads."""
    yield from _of_survey(trial, waterline, solution)
    if solution.hull is None:
        yield from _of_given(trial, solution)
    yield from _of_experiment(trial, solution)
    for index, (tank, moment) in enumerate(zip(trial.loads.tanks, solution.tank_moments, strict=True)):
        if (
            not moment
            and tank.free_surface_moment is None
            and solution.buoyancy.z_m
            and solution.h is not None
        ):
            yield assumption("trial.no_free_surface", ("loads", "tanks", index), name=tank.name)
    defaults = tuple(
        note(f"trial.accuracy.{name}", value=getattr(trial.accuracy, name))
        for name in accuracies_used(solution)
        if name not in trial.accuracy.model_fields_set
    )
    if defaults:
        yield assumption("trial.default_accuracy", values=defaults)


def _of_survey(trial: Trial, waterline: Waterline | None, solution: Solution) -> Iterator[Notice]:
    vessel, listing = trial.vessel, solution.listing
    if "midships" not in vessel.model_fields_set and (waterline or listing):
        yield assumption("trial.x_from_midships_aft" if vessel.file_runs_aft else "trial.x_from_midships")
    if waterline is None and any(read_marks(trial)):
        yield warning("partial.no_waterline", ("survey",))
    if waterline and trial.survey.draughts and "keel_thickness" not in vessel.model_fields_set:
        yield assumption("trial.no_keel_thickness")
    if waterline and solution.hull and not waterline.sag_measured:
        yield assumption("trial.sag_not_measured", allowance=UNMEASURED_SAG * vessel.L)
    if listing is None:
        if solution.hull:
            yield warning("trial.list_not_measured", ("survey",), allowance=UNMEASURED_LIST)
        return
    port, _ = listing.marks
    _, table, index, _ = port.place
    if getattr(trial.survey, str(table))[index].breadth is None:
        values = {"x": vessel.file_x(port.x), "breadth": vessel.B}
        if listing.narrowest < _NEAR_AN_END:
            yield warning("trial.list_from_an_end", port.place[:3], **values)
        else:
            yield assumption("trial.list_across_moulded_breadth", **values)


def _of_given(trial: Trial, solution: Solution) -> Iterator[Notice]:
    hull = solution.buoyancy
    if solution.heel and hull.x_c is not None and hull.trim != 0 and not solution.trim_angle:
        yield assumption("partial.no_trim_term")
    if solution.heel and (late := sum(w.mass for w in trial.experiment.weights if w.after_survey)):
        yield (warning if hull.z_m else assumption)("partial.late_weights", mass=late)
    if solution.lightship.displacement and not any(rows for _, rows in trial.loads.tables.items()):
        yield assumption("partial.no_loads")


def _has_legs(trial: Trial, index: int) -> bool:
    """Say whether an instrument's two levels were written: by name, or as a pair that became one reading."""
    for n, step in enumerate(trial.experiment.steps):
        own = trial.origin.as_written("experiment", "steps", n, "readings", index)
        if isinstance(own, Mapping) or (isinstance(own, list) and isinstance(step.readings[index], float)):
            return True
    return False


def _of_experiment(trial: Trial, solution: Solution) -> Iterator[Notice]:
    experiment = trial.experiment
    if solution.heel is None:
        on_paper = "conversion.z_g_as_predicted" if trial.conversion else "trial.z_g_as_approved"
        yield assumption(on_paper if solution.h_basis == "approved" else "trial.z_g_unknown")
        return
    for index, instrument in enumerate(experiment.instruments):
        place = ("experiment", "instruments", index)
        if instrument.kind == "u-tube" and not _has_legs(trial, index):
            yield assumption("trial.u_tube_difference", place, name=instrument.name)
        first = solution.heel.positions[0]
        if not first.used[index]:
            yield assumption("trial.zero_from_line", place, name=instrument.name)
    risen = {name for step in experiment.steps for name in step.rises}
    for index, weight in enumerate(experiment.weights):
        place = ("experiment", "weights", index)
        if weight.kind == "people" and weight.z is not None:
            yield assumption("trial.people_as_weight", place, name=weight.name, z=weight.z)
        if weight.kind == "water":
            yield assumption("trial.water_free_surface", place, name=weight.name)
            if weight.name not in risen:
                yield assumption("trial.water_keeps_height", place, name=weight.name)
    if not scatter_freedom(solution.heel):
        yield assumption("trial.reading_error_assumed", mm=ASSUMED_MM, degrees=ASSUMED_DEGREES)
