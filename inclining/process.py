"""From a trial to its result."""

from dataclasses import dataclass, replace
from pathlib import Path

from inclining.experiment.afloat import find_rolling, float_lightship
from inclining.experiment.assumptions import with_fitting_accuracy
from inclining.experiment.blunders.readings import reversed_scales
from inclining.experiment.blunders.result import impossibilities
from inclining.experiment.conversion import must_incline_converted
from inclining.experiment.heel.bend import find_bend
from inclining.experiment.lightship import change_from
from inclining.experiment.missing_data import missing_data
from inclining.experiment.review import review
from inclining.experiment.rules import judge, must_reincline, reduces_h, verdict_warnings
from inclining.experiment.solution import float_ship, solve, water_density
from inclining.experiment.uncertainty import find_uncertainty
from inclining.experiment.waterline import can_fit, find_list, fit_after, fit_waterline, list_tangent
from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.given import Given, find_given
from inclining.hydrostatics.recovery.power_law.curves import PowerLaw
from inclining.language.errors import InputError, naming_faults
from inclining.model.notice import Notice, note
from inclining.model.partial import has_hull
from inclining.model.result import Comparison, Hull, Result, Waterline
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Trial
from inclining.readers.processing import with_options
from inclining.readers.rules import read_rules


@dataclass(frozen=True, eq=False)
class Flotation:
    """The waterline and the source of hydrostatics: the slow part, on which no weight or reading bears."""

    waterline: Waterline | None
    tan_list: float  # as surveyed; zero if it was not
    source: Hull | Given
    reason: Notice
    notices: tuple[Notice, ...] = ()
    published: PowerLaw | None = None  # if the points are enough for it

    def displacement(self, trial: Trial) -> float:
        """Return the displacement as inclined, in tonnes."""
        return float_ship(trial, self.waterline, self.source).displacement


def process_trial(trial: Trial, *, method: str | None = None, rules: str | Path | None = None) -> Result:
    """Work a trial through to the lightship and judge it. Raises `InputError` if that cannot be done.

    `method` is "auto", "power-law", "hull-fit", "table" or "offsets"; `rules` is "river", "maritime",
    "imo" or the path of a rule file. By default they are those of the file's `[processing]`, or else "auto"
    and "river".
    """
    trial, method, rules = with_options(trial, method, rules)
    rule_set = read_rules(rules)
    return work_trial(trial, find_setting(trial, method), rule_set)


def find_setting(trial: Trial, method: str = "auto") -> Flotation:
    """Fit the waterline and choose the hydrostatics. Raises `InputError`."""
    trial, tan_list = with_fitting_accuracy(trial), list_tangent(find_list(trial))
    with naming_faults(trial.origin):
        waterline = fit_waterline(trial) if can_fit(trial) else None
        if given := find_given(trial, waterline.surface if waterline else None):
            if trial.hull.twin_spacing and not has_hull(trial):
                raise InputError([note("shapes.twin_needs_hull", ("hull", "twin_spacing"))])
            # Figures for the very waterline come first, unless only the hull can give z_g.
            if method == "auto" and not (has_hull(trial) and waterline and given.buoyancy.z_m is None):
                return Flotation(waterline, tan_list, given, note("partial.chosen"), given.notices)
            if not has_hull(trial):
                raise InputError([note("partial.method_needs_hull", given.place, method=method)])
        waterline = waterline or fit_waterline(trial)
        choice = choose_hull(trial, method, waterline.surface)
    published = _power_law(trial)
    return Flotation(waterline, tan_list, choice.hull, choice.reason, choice.notices, published)


def work_trial(trial: Trial, setting: Flotation, rules: RuleSet) -> Result:
    """Do the rest of `process_trial`, in the setting of this vessel, her hydrostatics and her survey."""
    trial = with_fitting_accuracy(trial)
    with naming_faults(trial.origin):
        if faults := reversed_scales(trial.experiment):
            raise InputError(faults)
        setting = _bent(trial, setting)
        trial, filled = _with_tanks(trial, setting)
        result = _judged(trial, setting, rules, reduce_h=False)
        if reduce_h := reduces_h(rules, result.checks):
            result = _judged(trial, setting, rules, reduce_h=True)
        solution = result.solution
        reincline = None if solution.heel else must_incline_converted(trial, rules, must_reincline(result))
        result = replace(
            result,
            comparison=_published(trial, setting, rules, reduce_h)
            if solution.hull and solution.hull.is_compared
            else None,
            change=change_from(trial.approved, solution.lightship, reincline) if trial.approved else None,
            waterline_after=fit_after(trial),
            light_afloat=float_lightship(trial, solution) if result.possible else None,
            rolling=find_rolling(trial, solution),
        )
        notices = (
            *trial.origin.notices,
            *setting.notices,
            *filled,
            *review(result),
            *verdict_warnings(result),
        )
    return replace(result, notices=notices, missing_data=tuple(missing_data(result)))


def _with_tanks(trial: Trial, setting: Flotation) -> tuple[Trial, tuple[Notice, ...]]:
    """Turn the tanks that are filled by per cent, mass or sounding into rows of the loads."""
    if not any(trial.loads.fills()):
        return trial, ()
    from inclining.stability.inside.at_trial import with_filled_tanks

    hull = None if isinstance(setting.source, Given) else setting.source
    return with_filled_tanks(trial, hull, setting.waterline.surface if setting.waterline else None)


def _bent(trial: Trial, setting: Flotation) -> Flotation:
    """Let a recovered hull take in the bend of the plot."""
    if isinstance(setting.source, Given):
        return setting
    bend = find_bend(trial.experiment, setting.tan_list, water_density(trial))
    return setting if bend is None else replace(setting, source=setting.source.bent(bend))


def _judged(trial: Trial, setting: Flotation, rules: RuleSet, reduce_h: bool) -> Result:
    solution = solve(trial, setting.waterline, setting.source, rules, reduce_h=reduce_h)
    result = Result(
        trial=trial,
        rules=rules,
        waterline=setting.waterline,
        solution=solution,
        uncertainty=find_uncertainty(trial, setting.waterline, solution, rules),
        choice=setting.reason,
        curves=setting.published.curves if setting.published else None,
        comparison=None,
        possible=not any(impossibilities(trial, solution)),
    )
    return replace(result, checks=judge(result))


def _power_law(trial: Trial) -> PowerLaw | None:
    try:
        return PowerLaw(trial)
    except InputError:
        return None


def _published(trial: Trial, setting: Flotation, rules: RuleSet, reduce_h: bool) -> Comparison | None:
    """Return the power law's results for comparison, if it gives any."""
    if setting.published is None:
        return None
    try:
        solution = solve(trial, setting.waterline, setting.published, rules, reduce_h=reduce_h)
    except InputError:
        return None
    return Comparison(solution, find_uncertainty(trial, setting.waterline, solution, rules))
