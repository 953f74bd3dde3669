"""The protocol's section on the rule set: every check, its outcome, and how well its limit is known."""

from collections.abc import Sequence
from pathlib import PurePath

from inclining.document.blocks import Block, Paragraph, Row, Table
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.result import Check, Result
from inclining.model.rule_set import RuleSet
from inclining.report.parts import figure, pairs, row, typed_digits

DIGITS = {"": 0, "m": 3, "mm": 0, "deg": 2, "percent": 2, "m/s": 1}
SIGNS = {"min": "≥", "max": "≤"}
MOST_DIGITS = 10  # enough to show any difference that fails a check
FORMULA_LIMITS = ("h_scatter", "h_error", "worst_condition_error")
"""Checks whose limit is computed from the trial, so that its formula is printed too."""


def blocks(result: Result, wording: Wording) -> list[Block]:
    """Return the rule set's identity, the table of checks, and the notes on it."""
    rules, checks = result.rules, result.checks
    return [
        identity(rules, wording),
        *([Paragraph(_method(rules, wording))] if result.solution.heel else []),
        *([checks_table(checks, wording)] if checks else [Paragraph(wording("rules.none_apply"))]),
        *_notes(result, wording),
        *sources(checks, wording),
        *_provisions(rules, wording),
        *to_verify(checks, wording),
    ]


def check_name(check: Check, wording: Wording) -> Text:
    """Return what the check measures, without its unit."""
    return wording(f"rules.check.{check.id}")


def check_figures(check: Check, wording: Wording) -> tuple[Text | None, Text | None]:
    """Return the value and the limit with their unit, as in "2.31°" and "≥ 2.00°"; None where unknown."""
    spec = f".{_digits(check)}f"
    return (
        None if check.value is None else _with_unit(wording.number(check.value, spec), check, wording),
        None
        if check.limit is None
        else f"{SIGNS[check.bound]}\u00a0" + _with_unit(wording.number(check.limit, spec), check, wording),
    )


def _digits(check: Check) -> int:
    """Return the decimals of a check's figures: enough that a value which fails never prints as its limit."""
    digits = DIGITS[check.unit]
    if check.id not in FORMULA_LIMITS:
        digits = typed_digits([check.limit], digits)
    if check.passed is False and check.value is not None and check.limit is not None:
        while digits < MOST_DIGITS and round(check.value, digits) == round(check.limit, digits):
            digits += 1
    return digits


def _with_unit(number: str, check: Check, wording: Wording) -> Text:
    return wording(f"rules.unit.{check.unit or 'count'}", value=number)


def identity(rules: RuleSet, wording: Wording) -> Table:
    """Return whose rules these are and, for a surveyor's own file, which file it was."""
    own = rules.origin
    return pairs(
        [
            (wording("rules.set"), rules.called(wording.lang)),
            (wording("rules.society"), rules.society[wording.lang]),
            (wording("rules.edition"), rules.edition[wording.lang]),
            (wording("rules.file"), wording("rules.own_file", name=PurePath(own.path).name) if own else None),
            (wording("rules.checksum"), own.checksum if own else None),
        ]
    )


def checks_table(checks: Sequence[Check], wording: Wording, topic: str = "rules") -> Table:
    """Return the checks, with the outcomes in the words of `topic`. `sources` explains the numbers."""
    columns = ("check", "value", "", "limit", "outcome", "source")
    header = tuple(name and wording(f"rules.column.{name}") for name in columns)
    numbers = _source_numbers(checks, wording.lang)
    rows = tuple(_row(check, numbers[check.source[wording.lang]], wording, topic) for check in checks)
    return Table(header, rows, wording("rules.table"), widths=(6.2, 2.0, 0.7, 1.6, 2.7, 3.8))


def sources(checks: Sequence[Check], wording: Wording) -> list[Block]:
    """Return the numbered sources of the limits."""
    numbers = _source_numbers(checks, wording.lang)
    return [Paragraph(f"[{number}] {source}", "small") for source, number in numbers.items()]


def to_verify(checks: Sequence[Check], wording: Wording) -> list[Block]:
    """Return the request to verify every limit that was not read in the rule's own text."""
    doubtful = [check for check in checks if check.mark != "read"]
    if not doubtful:
        return []
    if len(doubtful) == len(checks):
        return [Paragraph(wording("rules.verify_all"), "warning")]
    names = join("; ", (wording("rules.quoted", name=check_name(check, wording)) for check in doubtful))
    return [Paragraph(wording("rules.verify", names=names), "warning")]


def _source_numbers(checks: Sequence[Check], lang: str) -> dict[str, int]:
    distinct = dict.fromkeys(check.source[lang] for check in checks)
    return {source: number for number, source in enumerate(distinct, 1)}


def _row(check: Check, source: int, wording: Wording, topic: str) -> Row:
    outcome = {True: "passed", False: "failed", None: "not_checked"}[check.passed]
    if check.passed is None and check.limit is None:
        topic = "rules"  # a limit that the file's data do not fix cannot be ensured on the day either
    # The unit and the sign stand apart, so that the figures reach a spreadsheet as numbers.
    unit = str(_with_unit("", check, wording)).strip()
    return row(
        check_name(check, wording) + (f",\u00a0{unit}" if unit else ""),
        figure(check.value, _digits(check)),
        "" if check.limit is None else SIGNS[check.bound],
        figure(check.limit, _digits(check)),
        wording(f"{topic}.outcome.{outcome}"),
        f"[{source}] " + wording(f"rules.mark.{check.mark}"),
        style="failed" if check.passed is False else "plain",
    )


def _method(rules: RuleSet, wording: Wording) -> Text:
    sentences = [wording(f"rules.adopt.{rules.adopt}"), wording("rules.confidence", level=rules.confidence)]
    if rules.drop_worst_shift:
        sentences.append(wording("rules.drop_worst_shift"))
    if rules.reduce_h_on:
        names = (wording("rules.quoted", name=wording(f"rules.check.{name}")) for name in rules.reduce_h_on)
        sentences.append(wording("rules.reduce_h", names=join("; ", names)))
    return join(" ", sentences)


def _notes(result: Result, wording: Wording) -> list[Block]:
    """Return, for each check that needs it, what data it lacks or how its figures came about."""
    return [
        Paragraph(check_name(check, wording) + ": " + text, "small")
        for check in result.checks
        if (
            text := wording("rules.not_checked", reason=check.missing_data)
            if check.missing_data
            else _basis(check, result, wording)
        )
    ]


def _basis(check: Check, result: Result, wording: Wording) -> Text | None:
    limits, worst = result.rules.limits, result.trial.worst_condition
    match check.id:
        case "trim" if check.limit is None:
            return wording("rules.basis.trim")
        case "waterline_stations" if (stations := limits.waterline_stations) and stations.draught_marks:
            return wording("rules.basis.stations", freeboards=stations.limit, marks=stations.draught_marks)
        case "surplus_loads" if limits.surplus_loads and result.trial.loads.tanks:
            return wording(f"rules.basis.{'with' if limits.surplus_loads.with_tanks else 'without'}_tanks")
        case "shifts" if limits.shifts and (straight := limits.shifts.if_straight):
            return wording("rules.basis.shifts", usual=limits.shifts.limit, **dict(straight))
        case "h_scatter" if limits.h_scatter:
            return wording("rules.basis.h_scatter", times=limits.h_scatter.limit)
        case "h_error" if limits.h_error:
            bounds = (wording("rules.basis.bound", **dict(bound)) for bound in limits.h_error.least_of)
            return wording("rules.basis.h_error", bounds=join("; ", bounds))
        case "worst_condition_error" if limits.worst_condition_error and worst:
            return wording("rules.basis.worst_condition", **dict(limits.worst_condition_error), **dict(worst))
    return None


def _provisions(rules: RuleSet, wording: Wording) -> list[Block]:
    return [
        Paragraph(
            wording(
                "rules.provision",
                text=provision.text[wording.lang],
                source=provision.source[wording.lang],
                mark=wording(f"rules.mark.{provision.mark}"),
            ),
            "small",
        )
        for provision in rules.provisions
    ]
