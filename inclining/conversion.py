"""From the approved lightship and a conversion's weight list to the prediction."""

from dataclasses import dataclass
from pathlib import Path

from inclining.experiment.conversion import (
    ChangeCheck,
    Prediction,
    Requirement,
    change_checks,
    predict,
    requirement,
)
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Noticed, note
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Trial
from inclining.readers.processing import with_options
from inclining.readers.rules import read_rules


@dataclass(frozen=True, eq=False)
class Converted(Noticed):
    """The predicted lightship, and what the rule set asks for such a change."""

    trial: Trial
    rules: RuleSet
    prediction: Prediction
    checks: tuple[ChangeCheck, ...]
    notices: tuple[Notice, ...]

    @property
    def requirement(self) -> Requirement:
        return requirement(self.checks)


def predict_conversion(trial: Trial, *, rules: str | Path | None = None) -> Converted:
    """Predict the lightship after the file's `[conversion]`. Raises `InputError` if it lists none."""
    trial, _, rules = with_options(trial, None, rules)
    rule_set, origin = read_rules(rules), trial.origin
    if (prediction := predict(trial)) is None:
        raise InputError([note("conversion.none", ("conversion",))], origin.file, origin.cells)
    checks = change_checks(prediction, trial.vessel.length, rule_set)
    return Converted(trial, rule_set, prediction, checks, origin.notices)
