"""How much a trial knows of its hull, which decides what else it must have."""

from inclining.model.taped import TapedPoint, sections_among
from inclining.model.trial import Trial

FEWEST_SECTIONS = (3, 5)  # that make a hull: alone, and in place of one recovered from a handbook
LEAST_SPAN = 0.6  # of L, from the first of them to the last


def has_hull(trial: Trial) -> bool:
    """Say whether the file describes the hull at more than one waterline."""
    return len(trial.hydrostatics.points) > 1 or has_shape(trial)


def has_shape(trial: Trial) -> bool:
    """Say whether the file gives the hull's surface."""
    hull = trial.hydrostatics
    if hull.offsets or hull.mesh or hull.pontoon:
        return True
    sections = taped_sections(trial)
    is_enough = len(sections) >= FEWEST_SECTIONS[len(hull.points) > 1]
    return is_enough and sections[-1][0].x - sections[0][0].x >= LEAST_SPAN * trial.vessel.L


def keel_points(trial: Trial) -> list[TapedPoint]:
    """Return `hull.keel` as points of the shell."""
    error, rows = trial.accuracy.breadth, enumerate(trial.hull.keel)
    return [TapedPoint(row.x, 0.0, row.z, error, ("hull", "keel", at)) for at, row in rows]


def taped_points(trial: Trial) -> list[TapedPoint]:
    """Return `hull.points` and `hull.slip_points` on the hull's own axes."""
    hull, vessel, error = trial.hull, trial.vessel, trial.accuracy.breadth
    points = [
        TapedPoint(row.x, abs(row.y), row.z, row.error or error, ("hull", "points", at), row.y < 0)
        for at, row in enumerate(hull.points)
    ]
    for at, row in enumerate(hull.slip_points if vessel.length else ()):
        y, z = hull.slip.in_hull_axes(row, 0.5 + (row.x - vessel.midships) / vessel.L, vessel.L)
        points.append(TapedPoint(row.x, abs(y), z, error, ("hull", "slip_points", at), y < 0))
    return points


def taped_sections(trial: Trial) -> list[list[TapedPoint]]:
    """Return those of `taped_points` that make whole sections."""
    vessel = trial.vessel
    if not (vessel.length and vessel.breadth):
        return []
    return sections_among(taped_points(trial), vessel.L, vessel.B, vessel.depth)


def is_partial(trial: Trial) -> bool:
    """Say whether the hydrostatics are given for the trial's waterline, which makes much else optional."""
    hull = trial.hydrostatics
    return hull.at_waterline is not None or (bool(hull.points) and not has_hull(trial))


def has_free_origin(trial: Trial) -> bool:
    """Say whether x may count from anywhere, since no survey or key ties it to midships."""
    survey, is_stated = trial.survey, "midships" in trial.vessel.model_fields_set
    return is_partial(trial) and not (is_stated or survey.freeboards or survey.draughts)
