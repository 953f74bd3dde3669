"""The protocol's comparison of the measured lightship with an estimate from the vessel's particulars."""

from collections.abc import Sequence

from inclining.document.blocks import Block, Figure, Paragraph, Table
from inclining.estimates.cross_check import CrossCheck, LightshipComparison
from inclining.estimates.keywords import phrases_of
from inclining.language.text import join
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.estimate.cross_check import attempted_cross_check
from inclining.report.estimate.parts import basis, remarks, side_by_side, sources
from inclining.report.parts import mass_digits, row


def blocks(result: Result, wording: Wording) -> list[Block]:
    """Return the section, which is empty if the file gives nothing to estimate from.

    A surveyor who did fill in particulars, but to no avail, is told why in its place.
    """
    check = attempted_cross_check(result)
    if check is None:
        return []
    if not check.comparisons:
        return _why_not(check, wording)
    methods = [comparison.method for comparison in check.comparisons]
    return [
        Paragraph(wording("estimate.cross_check.about")),
        _table(check.comparisons, wording),
        *remarks(check.notices, wording, {}),
        Paragraph(basis(methods, wording), "small"),
        *(Paragraph(wording("estimate.source", paper=paper), "small") for paper in sources(methods, wording)),
    ]


def _table(comparisons: Sequence[LightshipComparison], wording: Wording) -> Table:
    parts = side_by_side([one.method for one in comparisons], ("metal_hull", "hull_mass_ratio"), wording)
    rows = [row(*each.cells) for each in parts.rows]
    digits = mass_digits(comparisons[0].measured)
    lines = {
        "estimated": [Figure(one.estimated, min(digits, 2)) for one in comparisons],
        "measured": [Figure(one.measured, digits) for one in comparisons],
        "ratio": [Figure(one.ratio, 2) for one in comparisons],
    }
    for name, figures in lines.items():
        label = wording(f"estimate.cross_check.{name}")
        rows.append(row(label, *figures, style="total" if name == "ratio" else "plain"))
    return Table(parts.header, tuple(rows), wording("estimate.cross_check.table"))


def _why_not(check: CrossCheck, wording: Wording) -> list[Block]:
    if check.needs:
        names = join("; ", ("«" + wording(f"{phrases_of(name)}.label") + "»" for name in check.needs))
        return [Paragraph(wording("estimate.cross_check.lacks", names=names))]
    return [Paragraph(wording("estimate.cross_check.refused", reason=reason)) for reason in check.obstacles]
