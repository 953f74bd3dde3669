"""Everything that there is to say about a worked trial: blunders first, assumptions last."""

from inclining.experiment.assumptions import assumptions
from inclining.experiment.blunders.axes import reversed_axis
from inclining.experiment.blunders.duplicates import duplicate_loads
from inclining.experiment.blunders.loads import load_warnings
from inclining.experiment.blunders.readings import hull_bend, reading_blunders
from inclining.experiment.blunders.result import (
    impossibilities,
    incredible_heel,
    large_heel,
    result_blunders,
    roll_warnings,
    sources_disagree,
)
from inclining.experiment.blunders.survey import grounding, survey_blunders, waterline_moved
from inclining.model.notice import Notice
from inclining.model.result import Result


def review(result: Result) -> tuple[Notice, ...]:
    """Return the notices of a trial. A cause comes before its effect, and hides those that add nothing."""
    trial, waterline, solution = result.trial, result.waterline, result.solution
    heel = solution.heel
    of_survey = solution.surveyed.notices if solution.surveyed else ()
    of_hull = solution.elements.notices if solution.elements else ()
    in_experiment = tuple(incredible_heel(trial.experiment, heel, solution.hull is not None)) or (
        *large_heel(solution),
        *(reading_blunders(trial.experiment, heel, hull_bend(solution)) if heel else ()),
        *(grounding(trial, waterline, heel.largest_tangent if heel else 0.0) if waterline else ()),
    )
    twice = tuple(duplicate_loads(trial, solution))
    return (
        *reversed_axis(trial, waterline),
        *(survey_blunders(trial, waterline) if waterline else ()),
        *waterline_moved(result),
        *sources_disagree(trial, solution),
        *in_experiment,
        *twice,
        *(
            notice
            for notice in load_warnings(trial, solution)
            if all(notice.place[:3] != n.place for n in twice)
        ),
        *(tuple(impossibilities(trial, solution)) or result_blunders(trial, solution)),
        *roll_warnings(trial, result.rolling),
        *of_survey,
        *(notice for notice in of_hull if all(notice.key != said.key for said in of_survey)),
        *solution.notices,
        *assumptions(trial, waterline, solution),
    )
