"""The stability of the loading condition that is being typed."""

from dataclasses import replace

from inclining.assess import assess_ship, assess_stability, prepare_ship
from inclining.document.blocks import Document, Heading, Paragraph, Table
from inclining.document.html.render import blocks_html
from inclining.report.places import placed
from inclining.report.stability import verdict
from inclining.report.stability.condition import condition_blocks
from inclining.report.stability.document import stability_report
from inclining.web.edits import rows_at
from inclining.web.screens.parts import Panel, listed
from inclining.web.screens.workspace import Workspace

_WIDTH = 330  # points


def panel(workspace: Workspace, at: int) -> Panel:
    """The verdict, the curve, how she floats and the criteria. The lightship and the hull are kept."""
    conditions, words = rows_at(workspace.data, ("loading",)), workspace.wording
    if at == len(conditions):
        return Panel(blocks_html([Paragraph(words("page.step.stability.waiting"), "small")], words))
    # Another condition, half typed, must not hold this one up.
    alone = [one if index == at else {"name": f"№ {index + 1}"} for index, one in enumerate(conditions)]
    trial = workspace.read(workspace.data | {"loading": alone}, "assess")
    sections = [name for name in workspace.data if name not in ("loading", "service")]
    ship = workspace.kept(
        f"ship {workspace.rules!r}",
        trial,
        sections,
        lambda: prepare_ship(trial, workspace.method, workspace.rules_name),
    )
    found = assess_ship(ship, trial, workspace.criteria_name, only=at)
    parts = condition_blocks(found, found.conditions[0], words)
    warnings = [one for one in found.warnings if one.place[:1] != ("loading",) or one.place[1:2] == (at,)]
    blocks = [
        *parts["verdict"],
        *parts["chart"],
        *(listed(table) for table in parts["floating"] if isinstance(table, Table)),
    ]
    more = [
        Heading(words("page.stability.criteria")),
        *verdict.flag(found, words),
        *(Paragraph(placed(words, one, {}), "warning") for one in warnings if one.place[:1] != ("loading",)),
        *(_unsourced(table) for table in parts["checks"] if isinstance(table, Table)),
        verdict.whose(found, words),
        *parts["notes"],
    ]
    return Panel(
        blocks_html(blocks, words, _WIDTH),
        warnings,
        more=blocks_html(more, words, _WIDTH),
        state="" if found.verdict == "meets" and not found.flag else "doubt",
    )


def _unsourced(checks: Table) -> Table:
    """Leave the sources of the limits to the report, which lists them."""
    return Table(checks.header[:-1], tuple(replace(row, cells=row.cells[:-1]) for row in checks.rows))


def report(workspace: Workspace) -> Document:
    found = assess_stability(
        workspace.saved("assess"),
        criteria=workspace.criteria_name,
        method=workspace.method,
        rules=workspace.rules_name,
    )
    return stability_report(found, workspace.wording.lang)
