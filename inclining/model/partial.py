"""How much a trial knows of its hull, which decides what else it must have."""

from inclining.model.trial import Trial


def has_hull(trial: Trial) -> bool:
    """Say whether the file describes the hull at more than one waterline."""
    return len(trial.hydrostatics.points) > 1 or has_shape(trial)


def has_shape(trial: Trial) -> bool:
    """Say whether the file gives the hull's surface."""
    hull = trial.hydrostatics
    return bool(hull.offsets or hull.mesh or hull.pontoon)


def is_partial(trial: Trial) -> bool:
    """Say whether the hydrostatics are given for the trial's waterline, which makes much else optional."""
    hull = trial.hydrostatics
    return hull.at_waterline is not None or (bool(hull.points) and not has_hull(trial))


def has_free_origin(trial: Trial) -> bool:
    """Say whether x may count from anywhere, since no survey or key ties it to midships."""
    survey, is_stated = trial.survey, "midships" in trial.vessel.model_fields_set
    return is_partial(trial) and not (is_stated or survey.freeboards or survey.draughts)
