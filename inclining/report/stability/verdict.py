"""The verdicts in words: of each condition, of them all, and by whose criteria."""

from collections.abc import Iterable, Iterator
from typing import Literal

from inclining.document.blocks import Block, Paragraph
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.report.stability.damaged import condition_findings, scope
from inclining.report.stability.names import check_name, said
from inclining.stability.result import Criterion, LoadedCondition, Stability, Verdict

STYLES: dict[Verdict, Literal["passed", "qualified", "failed"]] = {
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


def side_name(side: float, wording: Wording) -> Text:
    return wording("stability.starboard" if side >= 0 else "stability.port")


def whose(stability: Stability, wording: Wording) -> Paragraph:
    """Say whose criteria were used, why, and whose they are not."""
    criteria, lang = stability.criteria, wording.lang
    key = "stability.whose_river" if criteria.recalled else "stability.whose"
    key = "stability.whose_own" if criteria.origin else key
    return Paragraph(
        wording(key, title=criteria.title[lang], society=criteria.society[lang], why=stability.choice)
    )


def flag(stability: Stability, wording: Wording) -> list[Block]:
    """Return what every page must say: that the lightship is unreliable, the criteria provisional,
    or the damaged ship not checked.
    """
    texts = [wording.say(stability.flag)] if stability.flag else []
    texts += [wording("stability.provisional")] if stability.provisional else []
    return [*(Paragraph(text, "warning") for text in texts), *scope(stability, wording)]


def stamps(stability: Stability, wording: Wording) -> list[Text]:
    """Return the same in a few capitals, for the foot of a page."""
    keys = {"flag_short": stability.flag, "provisional_short": stability.provisional}
    return [wording(f"stability.{key}") for key, holds in keys.items() if holds]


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
        return Paragraph(text, STYLES[verdict])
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
        if found := [check for check in checks if check.outcome == name and not check.missing_data]:
            yield wording(f"stability.found.{name.replace(' ', '_')}", names=_names(found, wording))
    if any(check.capsizes for check in checks):
        yield wording("stability.found.capsizes")
    if condition.intact_verdict == "cannot tell":
        remedies = {check.advice.id: check.advice for check in reversed(checks) if check.advice}
        yield from map(wording.say, remedies.values())
    if unsure := [check for check in checks if check.outcome == "cannot tell" and check.missing_data]:
        yield wording(
            "stability.found.unsure", names=_names(unsure, wording), lacks=_lacking(unsure, wording)
        )
    if not stability.has_shape:
        yield wording("stability.found.no_curve", why=stability.hull)
    elif unchecked := [check for check in checks if check.outcome == "not checked"]:
        yield wording("stability.found.not_checked", count=len(unchecked), lacks=_lacking(unchecked, wording))
    elif not checks:
        yield wording("stability.found.none_binds")
    yield from (said(reservation, wording) for reservation in condition.reservations)
    yield from (
        text
        for text in condition_findings(condition, wording)
        if text not in [said(r, wording) for r in condition.reservations]
    )


def _lacking(checks: Iterable[Criterion], wording: Wording) -> Text:
    return join("; ", dict.fromkeys(wording.say(datum) for check in checks for datum in check.missing_data))


def _names(checks: Iterable[Criterion], wording: Wording) -> Text:
    return join("; ", (wording("rules.quoted", name=check_name(check.rule, wording)) for check in checks))
