"""The verdict on damage in words."""

import math
from collections.abc import Iterator

from inclining.document.blocks import Paragraph
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.report.stability.names import check_name, said
from inclining.stability.result import DamagedCondition, LimitingKG, LoadedCondition, Stability

_ORDER = ("fails", "cannot tell", "meets")
_LOST = ("sinks", "plunges", "capsizes", "floods")
_MOST_NAMED = 4


def worst_first(case: DamagedCondition) -> tuple[int, int, float]:
    """Return a key that sorts by verdict, then by how she lies, then by the least margin for its limit."""
    margins = (
        c.margin / max(abs(c.limit or 0.0), 0.1 if c.unit == "m" else 1e-3)
        for c in case.checks
        if c.margin is not None
    )
    least = min(margins, default=-math.inf if case.deck_clearance is None else case.deck_clearance)
    return _ORDER.index(case.verdict), _LOST.index(case.state) if case.state in _LOST else len(_LOST), least


def case_word(case: DamagedCondition, wording: Wording) -> Text:
    """Return the verdict in a word or two, for a table."""
    return wording(f"stability.short.{case.state if case.state in _LOST else case.verdict.replace(' ', '_')}")


def case_findings(case: DamagedCondition, wording: Wording) -> Iterator[Text]:
    """Yield the verdict on one case, how she lies, and what failed or is not known."""
    yield wording(f"spaces.verdict.{case.verdict.replace(' ', '_')}")
    if case.state != "afloat":
        yield wording(f"spaces.state.{case.state}")
    if further := [name for name in case.flooded if name not in case.case.spaces]:
        yield wording("spaces.damage.spreads", names=tuple(further))
    yield from _reasons([case], wording)


def condition_findings(condition: LoadedCondition, wording: Wording) -> Iterator[Text]:
    """Yield in which cases a condition fails, or else in which it cannot be told, and why."""
    # That the criteria are unconfirmed is said once, of the whole.
    open_ones = [
        case
        for case in condition.damage
        if case.verdict == "fails"
        or any(check.outcome != "meets" for check in case.checks)
        or any(each not in condition.reservations for each in case.reservations)
    ]
    for verdict in _ORDER[:2]:
        if cases := sorted((case for case in open_ones if case.verdict == verdict), key=worst_first):
            names = join("; ", (wording("rules.quoted", name=case.case.name) for case in cases[:_MOST_NAMED]))
            names += "; …" if len(cases) > _MOST_NAMED else ""
            yield wording(
                f"spaces.found.{verdict.replace(' ', '_')}",
                count=len(cases),
                total=len(condition.damage),
                names=names,
            )
            yield from _reasons(cases, wording)
            return


def _reasons(cases: list[DamagedCondition], wording: Wording) -> Iterator[Text]:
    checks = [check for case in cases if case.state not in _LOST[:3] for check in case.checks]
    if any(case.verdict == "fails" for case in cases):
        checks = [check for check in checks if check.outcome == "fails"]
    for outcome in _ORDER[:2]:
        names = (check_name(c.rule, wording) for c in checks if c.outcome == outcome and not c.missing_data)
        if quoted := [wording("rules.quoted", name=name) for name in dict.fromkeys(names)]:
            yield wording(
                f"stability.found.{outcome.replace(' ', '_')}", names=join("; ", quoted[:_MOST_NAMED])
            )
    if missing := dict.fromkeys(wording.say(datum) for check in checks for datum in check.missing_data):
        yield wording("spaces.found.missing", lacks=join("; ", missing))
    open_ones = (case for case in cases if case.verdict == "cannot tell")
    yield from dict.fromkeys(said(each, wording) for case in open_ones for each in case.reservations)


def scope(stability: Stability, wording: Wording) -> list[Paragraph]:
    """Return what the verdict covers, if that is less than the criteria ask."""
    plan = stability.damage
    if plan.scope == "intact only":
        return [Paragraph(wording("spaces.scope.intact_only"), "warning")]
    if plan.scope != "listed":
        return []
    text = wording("spaces.scope.listed", count=len(plan.cases))
    if plan.left_out:
        text += " " + wording(
            "spaces.scope.left_out", count=len(plan.left_out), names=plan.left_out[:_MOST_NAMED]
        )
    return [Paragraph(text, "warning")]


def governing(limit: LimitingKG, wording: Wording) -> Text | None:
    """Return the criterion that sets a limiting KG, and the case of damage if it is one."""
    name = check_name(limit.governs, wording) if limit.governs else None
    if limit.damage is None:
        return name
    return wording("spaces.damage.governs", name=name or wording("stability.short.sinks"), case=limit.damage)
