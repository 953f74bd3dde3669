"""The lightship that a conversion's weight list predicts, and what the rules and a trial make of it.

Metres and tonnes, x forward. z_g is KG and x_g is LCG.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from inclining.model.conversion import ConversionItem
from inclining.model.result import Lightship
from inclining.model.rule_set import AllowedChange, RuleSet
from inclining.model.trial import Approved, Trial

Requirement = Literal["inclining", "lightweight_check", "calculation", "unknown"]
"""What a change calls for. "calculation" is neither trial; "unknown" is for want of limits or data."""

_ROUNDING = 1e-9


@dataclass(frozen=True)
class MassMoments:
    """A mass, negative if it comes off, and its moments m·x, m·y and m·z: None where those are unknown."""

    mass: float
    moments: tuple[float | None, ...]

    @staticmethod
    def at(mass: float, *centre: float | None) -> "MassMoments":
        return MassMoments(mass, tuple(None if arm is None else mass * arm for arm in centre))

    @staticmethod
    def total(parts: Iterable["MassMoments"]) -> "MassMoments":
        parts = tuple(parts)
        columns = ([part.moments[axis] for part in parts] for axis in range(3))
        sums = (None if None in column else math.fsum(filter(None, column)) for column in columns)
        return MassMoments(math.fsum(part.mass for part in parts), tuple(sums))

    @property
    def centre(self) -> tuple[float | None, ...]:
        is_nil = abs(self.mass) < _ROUNDING
        return tuple(None if moment is None or is_nil else moment / self.mass for moment in self.moments)

    def times(self, factor: float) -> "MassMoments":
        return MassMoments(factor * self.mass, tuple(moment and factor * moment for moment in self.moments))


@dataclass(frozen=True)
class Prediction:
    """The approved lightship, less what is removed, plus what is added and the margins."""

    approved: Approved
    removed: MassMoments
    added: MassMoments
    margin: MassMoments  # a share of the added mass, and the moment that raises z_g
    total: MassMoments

    @property
    def lightship(self) -> Lightship:
        return Lightship(self.total.mass, *self.total.centre)


@dataclass(frozen=True)
class ChangeCheck:
    """One change, unsigned, against the most that is allowed with no inclining and with no check at all."""

    name: Literal["displacement", "x_g", "z_g"]
    change: float | None
    limits: tuple[float, float] | None

    @property
    def requirement(self) -> Requirement:
        if self.change is None or self.limits is None:
            return "unknown"
        inclining, check = (self.change > limit + _ROUNDING for limit in self.limits)
        return "inclining" if inclining else "lightweight_check" if check else "calculation"


def weigh(items: Iterable[ConversionItem], sign: float = 1.0) -> MassMoments:
    """Return the items' mass and moments together."""
    return MassMoments.total(MassMoments.at(sign * item.mass, item.x, item.y, item.z) for item in items)


def of_lightship(light: Approved | Lightship) -> MassMoments:
    return MassMoments.at(light.displacement or 0.0, light.x_g, light.y_g, light.z_g)


def predict(trial: Trial) -> Prediction | None:
    """Return the prediction, or None if the file lists no conversion of an approved lightship."""
    approved, conversion = trial.approved, trial.conversion
    if not (approved and conversion):
        return None
    removed, added = weigh(conversion.removed, -1.0), weigh(conversion.added)
    share = added.times(conversion.margin / 100)
    mass = approved.displacement + removed.mass + added.mass + share.mass
    margin = MassMoments.total([share, MassMoments(0.0, (0.0, 0.0, mass * conversion.margin_height))])
    total = MassMoments.total([of_lightship(approved), removed, added, margin])
    return Prediction(approved, removed, added, margin, total)


def lightship_on_paper(trial: Trial) -> Approved | None:
    """Return the lightship as it is known before any trial: the prediction, or else the approved one."""
    if (prediction := predict(trial)) is None:
        return trial.approved
    return prediction.approved.model_copy(update={**vars(prediction.lightship), "h": None})


def change_checks(prediction: Prediction, length: float | None, rules: RuleSet) -> tuple[ChangeCheck, ...]:
    """Return the net changes of mass, x_g and z_g, with the limits of the rule set if it has them."""
    before, after, clause = prediction.approved, prediction.lightship, rules.conversion

    def most(allowed: AllowedChange) -> dict[str, float | None]:
        return {
            "displacement": max(allowed.mass_share * before.displacement / 100, allowed.least_mass),
            "x_g": length and allowed.x_g_share * length / 100,
            "z_g": before.z_g and allowed.z_g_share * abs(before.z_g) / 100,
        }

    def check(name: Literal["displacement", "x_g", "z_g"]) -> ChangeCheck:
        old, new = getattr(before, name), getattr(after, name)
        first, second = (most(clause.inclining)[name], most(clause.check)[name]) if clause else (None, None)
        limits = None if first is None or second is None else (first, second)
        return ChangeCheck(name, None if old is None or new is None else abs(new - old), limits)

    return check("displacement"), check("x_g"), check("z_g")


def requirement(checks: Iterable[ChangeCheck]) -> Requirement:
    """Return the most that any change calls for. Short of an inclining, an unknown one leaves it open."""
    found = {check.requirement for check in checks}
    order: tuple[Requirement, ...] = ("inclining", "unknown", "lightweight_check", "calculation")
    return next(name for name in order if name in found)


def must_incline_converted(trial: Trial, rules: RuleSet, by_survey: bool | None) -> bool | None:
    """Return a lightweight survey's verdict, which cannot waive the inclining that a conversion calls for."""
    if by_survey or (prediction := predict(trial)) is None:
        return by_survey
    needed = requirement(change_checks(prediction, trial.vessel.length, rules))
    return True if needed == "inclining" else None if needed == "unknown" else by_survey


def difference(found: Lightship, prediction: Prediction) -> Lightship:
    """Return each figure that the trial found, less the predicted one."""
    pairs = zip(vars(found).values(), vars(prediction.lightship).values(), strict=True)
    return Lightship(*(None if now is None or then is None else now - then for now, then in pairs))


def unaccounted(found: Lightship, prediction: Prediction) -> MassMoments | None:
    """Return what is aboard beyond the weight list and its margins; negative if she is lighter."""
    if found.displacement is None:
        return None
    return MassMoments.total([of_lightship(found), prediction.total.times(-1.0)])
