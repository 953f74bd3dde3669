"""The verdicts in words: of each condition, of them all, and by whose criteria."""

from collections.abc import Iterable, Iterator
from typing import Literal

from inclining.document.blocks import Block, Paragraph
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.criteria import AreaLimit, LeverLimit
from inclining.model.rule_set import Limit
from inclining.stability.result import Criterion, LoadedCondition, Stability, Verdict

_STYLES: dict[Verdict, Literal["passed", "qualified", "failed"]] = {
    "meets": "passed",
    "cannot tell": "qualified",
    "fails": "failed",
}


def outcome(name: str, wording: Wording) -> Text:
    return wording(f"criteria.outcome.{name.replace(' ', '_')}")


def short(condition: LoadedCondition, wording: Wording) -> Text:
    """Return the verdict in a word or two, for a table."""
    name = condition.verdict if condition.state == "afloat" else condition.state
    return wording(f"stability.short.{name.replace(' ', '_')}")


def check_name(name: str, limit: Limit, wording: Wording) -> Text:
    """Return what is measured, with the angles that the criteria's file gives."""
    match limit:
        case AreaLimit(start=start, end=end):
            return wording(
                "criteria.span.area" if start else "criteria.span.area_from_upright", start=start, end=end
            )
        case LeverLimit(start=start) if start:
            return wording("criteria.span.lever", start=start)
    return wording(f"criteria.check.{name}")


def side_name(side: float, wording: Wording) -> Text:
    return wording("stability.starboard" if side >= 0 else "stability.port")


def whose(stability: Stability, wording: Wording) -> Paragraph:
    """Say whose criteria were used, why, and whose they are not."""
    criteria, lang = stability.criteria, wording.lang
    key = "stability.whose_own" if criteria.origin else "stability.whose"
    return Paragraph(
        wording(key, title=criteria.title[lang], society=criteria.society[lang], why=stability.choice)
    )


def flag(stability: Stability, wording: Wording) -> list[Block]:
    return [Paragraph(wording.say(stability.flag), "warning")] if stability.flag else []


def overall(stability: Stability, wording: Wording) -> Paragraph:
    """Return the verdict on all the conditions."""
    verdict = stability.verdict
    count = sum(condition.verdict == verdict for condition in stability.conditions)
    text = wording(
        f"stability.overall.{verdict.replace(' ', '_')}",
        count=count,
        total=len(stability.conditions),
        title=stability.criteria.title[wording.lang],
    )
    return _styled(stability, text, verdict, wording)


def of_condition(stability: Stability, condition: LoadedCondition, wording: Wording) -> Paragraph:
    """Return one condition's verdict, with what its table of criteria does not show."""
    text = join(" ", findings(stability, condition, wording, named=False))
    return _styled(stability, text, condition.verdict, wording)


def _styled(stability: Stability, text: Text, verdict: Verdict, wording: Wording) -> Paragraph:
    """A verdict on a flagged lightship says so, and is never green."""
    if not stability.flag:
        return Paragraph(text, _STYLES[verdict])
    return Paragraph(
        text + " " + wording("stability.flagged"), "failed" if verdict == "fails" else "qualified"
    )


def findings(
    stability: Stability, condition: LoadedCondition, wording: Wording, *, named: bool = True
) -> Iterator[Text]:
    """Yield the sentences: the verdict, how she lies, and what failed, is in doubt or was not checked."""
    yield wording(f"stability.verdict.{condition.verdict.replace(' ', '_')}")
    if condition.state != "afloat":
        heel = condition.list or 0.0
        yield wording(f"stability.state.{condition.state}", heel=abs(heel), side=side_name(heel, wording))
    if condition.state in ("sinks", "capsizes"):
        return
    checks = condition.checks
    for name in ("fails", "cannot tell") if named else ():
        if found := [check for check in checks if check.outcome == name]:
            yield wording(f"stability.found.{name.replace(' ', '_')}", names=_names(found, wording))
    if any(check.capsizes for check in checks):
        yield wording("stability.found.capsizes")
    if condition.verdict == "cannot tell":
        remedies = {check.advice.id: check.advice for check in reversed(checks) if check.advice}
        yield from map(wording.say, remedies.values())
    if not stability.has_shape:
        yield wording("stability.found.no_curve", why=stability.hull)
    elif missing_data := _once(wording.say(lack) for check in checks for lack in check.missing_data):
        count = sum(check.outcome == "not checked" for check in checks)
        yield wording("stability.found.not_checked", count=count, lacks=join("; ", missing_data))


def _names(checks: Iterable[Criterion], wording: Wording) -> Text:
    return join(
        "; ", (wording("rules.quoted", name=check_name(check.id, check.clause, wording)) for check in checks)
    )


def _once(texts: Iterable[Text]) -> list[Text]:
    return list(dict.fromkeys(texts))
