"""The results and the verdict, as the first page, the conclusion and the terminal all give them."""

from collections.abc import Iterator
from pathlib import PurePath

from inclining.document.blocks import Block, Content, Paragraph, Row, Table
from inclining.language.text import Text, join
from inclining.model.notice import Level, Notice
from inclining.report.checks import check_figures, check_name
from inclining.report.parts import LENGTH_DIGITS, figure, row, symbol
from inclining.report.places import placed
from inclining.report.protocol.writer import Writer

CENTRE = ("x_g", "y_g", "z_g")


def results(w: Writer) -> Table:
    """Return the lightship and the condition at the trial, each figure with its 95 % half-width."""
    afloat = "inclined" if w.result.solution.heel else "surveyed"
    return w.table("", ("quantity", "lightship", "interval", afloat, "interval"), _rows(w))


def _rows(w: Writer) -> Iterator[Row]:
    result, doubt = w.result, w.result.uncertainty
    for key in ("displacement", *CENTRE):
        digits = w.mass_digits if key == "displacement" else LENGTH_DIGITS
        cells: list[Content] = []
        for condition, widths in ((result.lightship, doubt.lightship), (result.inclined, doubt.inclined)):
            cells += [figure(getattr(condition, key), digits), figure(widths.get(key), digits)]
        if cells[0] is not None:
            yield row(w(f"quantity.{key}"), *cells)
    solution = result.solution
    if solution.heel:
        yield row(w("quantity.h"), None, None, figure(solution.heel.h), figure(doubt.inclined["h"]))
        if solution.h_basis != "measured":
            yield row(w(f"quantity.h_{solution.h_basis}"), None, None, figure(solution.h), None)


def upper_bound(w: Writer) -> list[Paragraph]:
    """Return the z_g to carry into stability work, unless there is none or it is not to be used."""
    upper = w.result.uncertainty.z_g_upper
    if upper is None or not w.result.possible:
        return []
    caveat = [w("verdict.despite_blunders")] if w.result.notices_of(Level.BLUNDER) else []
    return [Paragraph(join(" ", [w("verdict.upper", z_g=upper), *caveat]))]


def lightship_line(w: Writer) -> Text:
    """Return the lightship in one line."""
    light, widths = w.result.lightship, w.result.uncertainty.lightship
    mass = (w.number(value, w.mass_digits) for value in (light.displacement, widths["displacement"]))
    return join(
        "; ",
        [
            w("verdict.mass", figures=join("\u00a0±\u00a0", mass)),
            *(
                w("verdict.length", symbol=symbol(key), value=value, width=widths[key])
                for key in CENTRE
                if (value := getattr(light, key)) is not None
            ),
        ],
    )


def verdict(w: Writer) -> Paragraph:
    """Return the verdict: green only if every limit was checked and met, and no blunder is suspected."""
    result = w.result
    outcomes = [check.passed for check in result.checks]
    failed, unchecked = outcomes.count(False), outcomes.count(None)
    blunders = len(result.notices_of(Level.BLUNDER))
    if not result.possible:
        lead = "impossible"
    elif failed:
        lead = "failed"
    elif blunders:
        lead = "suspect"
    elif True not in outcomes:
        lead = "nothing_checked"
    else:
        lead = "partly_checked" if unchecked else "passed"
    sentences = [w(f"verdict.{lead}", rules=result.rules.name, failed=failed, count=len(outcomes))]
    if blunders:
        sentences.append(w("verdict.blunders", count=blunders))
    if unchecked and lead != "nothing_checked":
        sentences.append(w("verdict.unchecked", unchecked=unchecked, count=len(outcomes)))
    sound = result.accepted and not blunders
    if result.solution.heel is None and result.possible:
        sentences.append(w(f"verdict.reincline.{_reincline(w, sound)}"))
    text = join(" ", sentences)
    if not sound:
        return Paragraph(text, "failed")
    undecided = result.solution.heel is None and _reincline(w, sound) != "no"
    if lead == "passed" and not undecided:
        return Paragraph(text, "passed")
    return Paragraph(text.styled(bold=True), "warning")


def _reincline(w: Writer, sound: bool) -> str:
    change = w.result.change
    if change is None:
        return "no_approved"
    if change.reincline is None:
        return "no_limits"
    if change.reincline:
        return "yes"
    return "no" if sound else "unsure"


def open_checks(w: Writer) -> list[Block]:
    """Return the checks that failed, and then those that could not be made."""
    rows = [
        row(
            check_name(check, w.wording),
            *check_figures(check, w.wording),
            w.wording(f"rules.outcome.{outcome}"),
            style="failed" if passed is False else "plain",
        )
        for passed, outcome in ((False, "failed"), (None, "not_checked"))
        for check in w.result.checks
        if check.passed is passed
    ]
    columns = (w.wording(f"rules.column.{name}") for name in ("check", "value", "limit", "outcome"))
    return [w.table("", columns, rows)] if rows else []


def standing(w: Writer) -> Paragraph:
    """Return whose limits these are, and how many of them were not read in the rules' own text."""
    rules, checks = w.result.rules, w.result.checks
    sentences = [w("verdict.rules", rules=rules.name, society=rules.society[w.wording.lang])]
    if rules.origin:
        sentences.append(w("verdict.own_rules", file=PurePath(rules.origin.path).name))
    if doubtful := sum(check.mark != "read" for check in checks):
        sentences.append(w("verdict.unverified", doubtful=doubtful, count=len(checks)))
    return Paragraph(join(" ", sentences))


def remark(w: Writer, notice: Notice, *, flagged: bool = False) -> Paragraph:
    """Return a notice with its place in the file. A `flagged` one is set off, under the name of its level."""
    text = placed(w.wording, notice, w.result.trial.origin.cells, opening=not flagged)
    if flagged:
        return Paragraph(w(f"flag.{notice.level}", text=text), "warning")
    return Paragraph(text, "item")
