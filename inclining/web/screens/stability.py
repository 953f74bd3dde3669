"""The stability of the loading condition that is being typed."""

from dataclasses import replace

from inclining.assess import assess_ship, assess_stability, prepare_ship
from inclining.document.blocks import Document, Paragraph, Table
from inclining.document.html.render import blocks_html
from inclining.report.stability import verdict
from inclining.report.stability.condition import condition_blocks
from inclining.report.stability.document import stability_report
from inclining.web.edits import rows_at
from inclining.web.screens.desk import Desk
from inclining.web.screens.parts import Panel

_WIDTH = 370  # points


def panel(desk: Desk, at: int) -> Panel:
    """The verdict, the curve, how she floats and the criteria. The lightship and the hull are kept."""
    conditions, words = rows_at(desk.data, ("loading",)), desk.wording
    if at == len(conditions):
        return Panel(blocks_html([Paragraph(words("page.step.stability.waiting"), "small")], words))
    # Another condition, half typed, must not hold this one up.
    alone = [one if index == at else {"name": f"№ {index + 1}"} for index, one in enumerate(conditions)]
    trial = desk.read(desk.data | {"loading": alone}, "assess")
    sections = [name for name in desk.data if name not in ("loading", "service")]
    ship = desk.kept(
        f"ship {desk.rules!r}", trial, sections, lambda: prepare_ship(trial, desk.method, desk.rules_name)
    )
    found = assess_ship(ship, trial, only=at)
    parts = condition_blocks(found, found.conditions[0], words)
    blocks = [
        *verdict.flag(found, words),
        *(block for name in ("chart", "verdict", "floating") for block in parts[name]),
        *(_narrow(table) for table in parts["checks"] if isinstance(table, Table)),
        *parts["notes"],
        *(Paragraph(words.say(notice), "warning") for notice in found.warnings),
        verdict.whose(found, words),
    ]
    return Panel(blocks_html(blocks, words, _WIDTH))


def _narrow(checks: Table) -> Table:
    """Leave the margins and the sources to the report."""
    rows = tuple(replace(row, cells=(*row.cells[:4], row.cells[-2])) for row in checks.rows)
    return Table((*checks.header[:4], checks.header[-2]), rows)


def report(desk: Desk) -> Document:
    found = assess_stability(desk.saved("assess"), method=desk.method, rules=desk.rules_name)
    return stability_report(found, desk.wording.lang)
