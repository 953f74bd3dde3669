"""The cross-check as ``--json`` prints it. Imported on every run, so the estimates load only if needed."""

from typing import TYPE_CHECKING, Any

from inclining.model.result import Result

if TYPE_CHECKING:
    from inclining.estimates.cross_check import CrossCheck


def attempted_cross_check(result: Result) -> "CrossCheck | None":
    """Return the cross-check if the file invites one: it has particulars, or a tanker's dimensions."""
    vessel, particulars = result.trial.vessel, result.trial.particulars
    has_particulars = particulars is not None and any(value is not None for _, value in particulars)
    if not has_particulars and not (vessel.kind == "tanker" and vessel.depth):
        return None
    from inclining.estimates.cross_check import cross_check

    return cross_check(result)


def cross_check_json(result: Result, lang: str) -> dict[str, Any] | None:
    """Return the measured lightship beside its estimates, or None if there is nothing to compare."""
    check = attempted_cross_check(result)
    if check is None or not check.comparisons:
        return None
    from inclining.report.estimate.json import comparisons_json

    return {"kind": result.trial.vessel.kind, **comparisons_json(check, lang)}
