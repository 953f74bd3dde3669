"""What the calculation took for granted because the file is silent."""

from collections.abc import Iterator

from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Solution, Waterline
from inclining.model.trial import Accuracy, Trial
from inclining.stability.heel_error import ASSUMED_DEGREES, ASSUMED_MM, scatter_freedom
from inclining.stability.waterline import UNMEASURED_LIST, UNMEASURED_SAG


def assumptions(trial: Trial, waterline: Waterline, solution: Solution) -> Iterator[Notice]:
    """Yield every assumption of the waterline, the experiment and the loads."""
    yield from _of_survey(trial, waterline)
    yield from _of_experiment(trial, solution)
    for index, (tank, moment) in enumerate(zip(trial.loads.tanks, solution.tank_moments, strict=True)):
        if not moment and tank.free_surface_moment is None and solution.h is not None:
            yield assumption("trial.no_free_surface", ("loads", "tanks", index), name=tank.name)
    defaults = tuple(
        note(f"trial.accuracy.{name}", value=getattr(trial.accuracy, name))
        for name in Accuracy.model_fields
        if name not in trial.accuracy.model_fields_set
    )
    if defaults:
        yield assumption("trial.default_accuracy", values=defaults)


def _of_survey(trial: Trial, waterline: Waterline) -> Iterator[Notice]:
    vessel = trial.vessel
    if "midships" not in vessel.model_fields_set:
        yield assumption("trial.x_from_midships")
    if trial.survey.draughts and "keel_thickness" not in vessel.model_fields_set:
        yield assumption("trial.no_keel_thickness")
    if not waterline.sag_measured:
        yield assumption("trial.sag_not_measured", allowance=UNMEASURED_SAG * vessel.L)
    if waterline.list_marks is None:
        yield warning("trial.list_not_measured", ("survey",), allowance=UNMEASURED_LIST)
        return
    port, _ = waterline.list_marks
    _, table, index, _ = port.place
    if getattr(trial.survey, str(table))[index].breadth is None:
        yield assumption("trial.list_across_moulded_breadth", x=port.x, breadth=vessel.B)


def _of_experiment(trial: Trial, solution: Solution) -> Iterator[Notice]:
    experiment = trial.experiment
    if solution.heel is None:
        yield assumption("trial.z_g_as_approved" if solution.h_basis == "approved" else "trial.z_g_unknown")
        return
    for index, instrument in enumerate(experiment.instruments):
        place = ("experiment", "instruments", index)
        if instrument.kind == "u-tube":
            yield assumption("trial.u_tube_difference", place, name=instrument.name)
        first = solution.heel.positions[0]
        if not first.used[index]:
            yield assumption("trial.zero_from_line", place, name=instrument.name)
    risen = {name for step in experiment.steps for name in step.rises}
    for index, weight in enumerate(experiment.weights):
        place = ("experiment", "weights", index)
        if weight.kind == "people":
            yield assumption("trial.people_as_weight", place, name=weight.name, z=weight.z)
        if weight.kind == "water":
            yield assumption("trial.water_free_surface", place, name=weight.name)
            if weight.name not in risen:
                yield assumption("trial.water_keeps_height", place, name=weight.name)
    if not scatter_freedom(solution.heel):
        yield assumption("trial.reading_error_assumed", mm=ASSUMED_MM, degrees=ASSUMED_DEGREES)
