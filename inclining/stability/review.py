"""Everything that there is to say about a worked trial: blunders first, assumptions last."""

from collections.abc import Sequence

from inclining.model.notice import Notice
from inclining.model.result import Solution, Waterline
from inclining.model.trial import Trial
from inclining.stability.assumptions import assumptions
from inclining.stability.blunders.loads import load_doubts
from inclining.stability.blunders.readings import reading_blunders
from inclining.stability.blunders.result import incredible_heel, result_blunders
from inclining.stability.blunders.survey import grounding, survey_blunders


def review(
    trial: Trial, waterline: Waterline, solution: Solution, impossible: Sequence[Notice]
) -> tuple[Notice, ...]:
    """Return the notices of a trial. A cause comes before its effect, and hides those that add nothing."""
    said = {notice.key for notice in solution.surveyed.notices}
    in_experiment = tuple(incredible_heel(trial, solution)) or (
        *reading_blunders(trial.experiment, solution),
        *grounding(trial, waterline, solution.heel.largest_tangent if solution.heel else 0.0),
    )
    return (
        *survey_blunders(trial, waterline),
        *in_experiment,
        *load_doubts(trial, solution),
        *(impossible or result_blunders(trial, solution)),
        *solution.surveyed.notices,
        *(notice for notice in solution.elements.notices if notice.key not in said),
        *solution.notices,
        *assumptions(trial, waterline, solution),
    )
