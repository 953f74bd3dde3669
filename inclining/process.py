"""From a trial to its result."""

from dataclasses import replace
from pathlib import Path

from inclining.hydrostatics.choice import Choice, choose_hull
from inclining.hydrostatics.power_law.curves import PowerLaw, fit_curves
from inclining.language.errors import InputError, naming_faults
from inclining.model.result import Comparison, Result, Waterline
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Trial
from inclining.readers.rules import read_rules
from inclining.stability.blunders.readings import reversed_scales
from inclining.stability.blunders.result import impossibilities
from inclining.stability.lightship import change_from
from inclining.stability.review import review
from inclining.stability.rules import judge, must_reincline, reduces_h, verdict_doubts
from inclining.stability.solution import solve
from inclining.stability.uncertainty import find_uncertainty
from inclining.stability.waterline import fit_waterline


def process_trial(trial: Trial, *, method: str = "auto", rules: str | Path = "river") -> Result:
    """Work a trial through to the lightship and judge it. Raises `InputError` if that cannot be done.

    `method` is "auto", "power-law", "hull-fit", "table" or "offsets"; `rules` is "river", "maritime",
    "imo" or the path of a rule file.
    """
    rule_set = read_rules(rules)
    with naming_faults(trial.origin):
        if faults := reversed_scales(trial.experiment):
            raise InputError(faults)
        waterline = fit_waterline(trial)
        choice = choose_hull(trial, method, waterline.surface)
        result = _judged(trial, waterline, choice, rule_set, reduce_h=False)
        if reduces_h(rule_set, result.checks):
            result = _judged(trial, waterline, choice, rule_set, reduce_h=True)
    if trial.approved is None:
        return result
    reincline = None if result.solution.heel else must_reincline(rule_set, result.checks)
    return replace(result, change=change_from(trial.approved, result.lightship, reincline))


def _judged(trial: Trial, waterline: Waterline, choice: Choice, rules: RuleSet, reduce_h: bool) -> Result:
    solution = solve(trial, waterline, choice.hull, rules, reduce_h=reduce_h)
    impossible = tuple(impossibilities(trial, solution))
    result = Result(
        trial=trial,
        rules=rules,
        waterline=waterline,
        solution=solution,
        uncertainty=find_uncertainty(trial, waterline, solution, rules),
        choice=choice.reason,
        curves=fit_curves(trial),
        comparison=_published(trial, waterline, rules, reduce_h)
        if choice.hull.method == "hull-fit"
        else None,
        notices=(*trial.origin.notices, *choice.notices, *review(trial, waterline, solution, impossible)),
        possible=not impossible,
    )
    result = replace(result, checks=judge(result))
    return replace(result, notices=(*result.notices, *verdict_doubts(result)))


def _published(trial: Trial, waterline: Waterline, rules: RuleSet, reduce_h: bool) -> Comparison | None:
    """Return the power law's results for comparison, if the points are enough for it."""
    try:
        solution = solve(trial, waterline, PowerLaw(trial), rules, reduce_h=reduce_h)
    except InputError:
        return None
    return Comparison(solution, find_uncertainty(trial, waterline, solution, rules))
