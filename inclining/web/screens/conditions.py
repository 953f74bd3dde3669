"""The loading conditions as far as they are worked out, and what is kept from one edit to the next.

The intact ship takes a moment; her damage and the most that she may carry take seconds. So a tab that is
being typed in asks first for the one, and then for the rest, a condition at a time.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

from inclining.assess import assess_ship, prepare_ship
from inclining.language.errors import InputError
from inclining.model.notice import Notice
from inclining.model.trial import Trial, value_in
from inclining.stability.capacity import capacity
from inclining.stability.criteria.setting import Duty
from inclining.stability.result import DamagePlan, Stability
from inclining.stability.ship import Ship
from inclining.web.screens.parts import as_input_error
from inclining.web.screens.steps import INSIDE
from inclining.web.screens.where import Pace
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import rows_at

_OF_THE_SERVICE = ("loading", "service", "damage", "booklet")
_OF_OTHERS = ("people", "passengers")


@dataclass(frozen=True)
class Worked:
    """One condition: refused, still to be worked, worked intact only, or whole."""

    found: Stability | None = None
    is_whole: bool = False
    faults: tuple[Notice, ...] = ()
    awaits_capacity: bool = False  # the most that she may carry is sought last, and only for the one in sight

    @property
    def is_pending(self) -> bool:
        return not (self.is_whole or self.faults)


def worked(workspace: Workspace, shown: int, pace: Pace) -> list[Worked]:
    """Return every condition. That of the index `shown` is worked at least intact."""
    count = len(rows_at(workspace.data, ("loading",)))
    allowed, found = {"quick": 0, "more": 1, "whole": count}[pace], {}
    for index in sorted(range(count), key=lambda index: index != shown):
        name, sections = _key(workspace, index)
        if not workspace.has_kept(name, sections):
            if not allowed:
                found[index] = _work(workspace, index, whole=False) if index == shown else Worked()
                continue
            allowed -= 1
        found[index] = workspace.kept(name, sections, lambda: _work(workspace, index, whole=True))  # noqa: B023
    if shown in found and found[shown].is_whole:
        name, sections = _key(workspace, shown)
        if pace == "whole" or allowed or workspace.has_kept(f"most {name}", sections):
            found[shown] = workspace.kept(
                f"most {name}", sections, lambda: _with_capacity(workspace, found[shown])
            )
        else:
            found[shown] = replace(found[shown], awaits_capacity=True)
    return [found[index] for index in range(count)]


def _with_capacity(workspace: Workspace, one: Worked) -> Worked:
    assert one.found is not None
    found, condition = one.found, one.found.conditions[0]
    # The search works with x forward, and a result has it in the file's axes.
    forward = replace(condition, weight=condition.weight.in_file(found.trial.vessel))
    duty = Duty(found.trial, found.criteria, condition.loading)
    most = capacity(ship_of(workspace, found.trial), duty, forward, found.damage)
    return replace(one, found=replace(found, conditions=(replace(condition, capacity=most),)))


def is_divided(trial: Trial) -> bool:
    """Say whether a trial may have cases of damage."""
    return bool(trial.damage or trial.hull.bulkheads or any(not space.density for space in trial.hull.spaces))


def ship_of(workspace: Workspace, trial: Trial) -> Ship:
    """Return the lightship, the hull and her inside, which serve for every condition."""
    sections = [*(name for name in workspace.data if name not in _OF_THE_SERVICE), INSIDE]
    return workspace.kept(
        "ship", sections, lambda: prepare_ship(trial, workspace.method, workspace.rules_name)
    )


def _key(workspace: Workspace, index: int) -> tuple[str, list[str]]:
    """One condition at least must have everyone aboard, so each verdict rests on the others' people."""
    conditions = rows_at(workspace.data, ("loading",))
    people = [[value_in(one, (key,)) for key in _OF_OTHERS] for one in conditions]
    files = workspace.stamps({"loading": conditions})
    sections = [*(name for name in workspace.data if name not in ("loading", "booklet")), INSIDE]
    return repr((index, conditions[index], people, files)), sections


def _trial(workspace: Workspace, index: int) -> Trial:
    """Return the trial. Another condition, half typed, keeps only its people, and so holds up no other."""
    with suppress(InputError):
        return workspace.assessed

    def keeping(keys: tuple[str, ...]) -> Trial:
        conditions = [
            one
            if n == index
            else {"name": f"№ {n + 1}"} | {key: one[key] for key in keys if value_in(one, (key,)) is not None}
            for n, one in enumerate(rows_at(workspace.data, ("loading",)))
        ]
        return workspace.read(workspace.data | {"loading": conditions}, "assess")

    with suppress(InputError):
        return keeping(_OF_OTHERS)
    return keeping(())


def _work(workspace: Workspace, index: int, *, whole: bool) -> Worked:
    try:
        workspace.check_sets()
        trial = _trial(workspace, index)
        plan = DamagePlan() if not whole and is_divided(trial) else None  # even the cases take time to make
        return Worked(
            assess_ship(ship_of(workspace, trial), trial, only=index, damage=whole, plan=plan), whole
        )
    except Exception as error:
        return Worked(faults=as_input_error(error).faults)
