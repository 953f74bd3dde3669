"""The stability of the loading condition that is being typed, and the verdicts of the others."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from inclining.document.blocks import Block, Heading, Paragraph, Table
from inclining.document.html.render import blocks_html
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.report.places import placed
from inclining.report.stability import damaged, verdict
from inclining.report.stability.capacity import capacity_blocks
from inclining.report.stability.condition import condition_blocks
from inclining.report.stability.inside.arrangement import arrangement
from inclining.report.stability.inside.damage import case_blocks, damage_table, floodable_length
from inclining.report.stability.working import working_blocks
from inclining.stability.result import Stability
from inclining.web.screens.conditions import Worked, is_divided, worked
from inclining.web.screens.parts import Panel, Tab, listed
from inclining.web.screens.where import Pace, Where
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import name_of, rows_at

_WIDTH, _WIDE = 330, 480  # points
_CASE = "case-"  # in an address, before the number of the case of damage in sight


def screen(workspace: Workspace, where: Where, pace: Pace) -> dict[str, Any]:
    """Return the tabs with each condition's verdict and displacement, a word on them all, and the panel."""
    rows, words, at = rows_at(workspace.data, ("loading",)), workspace.wording, where.at or 0
    conditions = worked(workspace, at, pace)
    tabs = [
        _marked(Tab(name_of(row) or f"№ {index + 1}", where.link(at=index), index == at), one, words)
        for index, (row, one) in enumerate(zip(rows, conditions, strict=True))
    ]
    tabs.append(Tab(words("page.stability.add"), where.link(at=len(rows)), at == len(rows)))
    shown = conditions[at] if at < len(rows) else Worked()
    side = _panel(shown.found, shown.is_whole, at, words) if shown.found else Panel(faults=shown.faults)
    is_pending = any(one.is_pending for one in conditions)
    context: dict[str, Any] = {"tabs": tabs, "side": side, "pending": is_pending or shown.awaits_capacity}
    if not (judged := [one.found for one in conditions if one.found]):
        return context
    whole = replace(
        shown.found or judged[0],
        conditions=tuple(one.conditions[0] for one in judged),
        provisional=any(one.provisional for one in judged),
    )
    if unworked := sum(bool(one.faults) for one in conditions):
        summary = [Paragraph(words("page.stability.unworked", count=unworked), "warning")]
    else:
        summary = [Paragraph(words("page.stability.pending"), "warning")] if is_pending else []
    is_done = not summary and whole.verdict == "meets" and not whole.flag
    if not summary:
        summary = [verdict.overall(whole, words)]
    if not side.faults:
        context["side"] = replace(side, state="done" if is_done else "" if is_pending else "doubt")
    if shown.found and shown.is_whole and shown.found.conditions[0].damage:
        context |= _damage(shown.found, None if is_pending or unworked else whole, where, words)
    return context | {
        "provisional": whole.provisional,
        "summary": Markup(blocks_html([*summary, *verdict.flag(whole, words)], words)),
    }


def _marked(tab: Tab, one: Worked, words: Wording) -> Tab:
    """A condition that is not worked whole has no verdict yet, unless it fails already."""
    if one.faults:
        return replace(tab, mark="unreadable", note=words("page.verdict.unfinished"))
    if one.found is None:
        return replace(tab, note=words("page.stability.in_work"))
    condition = one.found.conditions[0]
    mass = condition.weight.displacement
    weight = " · " + words.sized(mass)("page.stability.displacement", mass=mass)
    if one.is_whole or condition.verdict == "fails":
        return replace(
            tab, mark=condition.verdict.replace(" ", "_"), note=verdict.short(condition, words) + weight
        )
    return replace(tab, note=words("page.stability.in_work") + weight)


def _panel(found: Stability, is_whole: bool, at: int, words: Wording) -> Panel:
    """The verdict with what it assumes, the curve, how she floats, her picture and the criteria."""
    condition = found.conditions[0]
    parts = condition_blocks(found, condition, words)
    warnings = [one for one in found.warnings if one.place[:1] != ("loading",) or one.place[1:2] == (at,)]
    is_told = is_whole or condition.verdict == "fails" or not is_divided(found.trial)
    blocks = [
        *(parts["verdict"] if is_told else [Paragraph(words("page.stability.intact_so_far"), "warning")]),
        *(Paragraph(placed(words, one, {}), "warning") for one in warnings if one.place[:1] != ("loading",)),
        *parts["chart"],
        *(listed(table) for table in parts["floating"] if isinstance(table, Table)),
        *arrangement(found, words, condition, views=("profile", "section")),
        *parts["notes"],
        *(Paragraph(placed(words, one, {}), "small") for one in found.notices_of(Level.ASSUMPTION)),
    ]
    more: list[Block] = [
        *capacity_blocks(found, words),
        Heading(words("page.stability.criteria")),
        *(_unsourced(table) for table in parts["checks"] if isinstance(table, Table)),
        verdict.whose(found, words),
    ]
    working = [*parts["loads"], *(working_blocks(found, condition, words) if is_whole else ())]
    return Panel(
        blocks_html(blocks, words, _WIDTH),
        warnings,
        more=blocks_html(more, words, _WIDTH),
        working=blocks_html(working, words, _WIDE),
    )


def _damage(found: Stability, whole: Stability | None, where: Where, words: Wording) -> dict[str, Any]:
    """One case of this condition in full, by default the worst; and all cases against all conditions."""
    condition = found.conditions[0]
    cases = sorted(enumerate(condition.damage), key=lambda pair: damaged.worst_first(pair[1]))
    chosen = next((case for index, case in cases if where.wide == f"{_CASE}{index}"), cases[0][1])
    blocks = [
        _unsourced(one) if isinstance(one, Table) else one
        for one in case_blocks(found, condition, chosen, words)
    ]
    together = [*damage_table(whole, words), *floodable_length(found, words)] if whole else []
    return {
        "cases": [
            Tab(
                case.case.name,
                where.link(wide=f"{_CASE}{index}"),
                case is chosen,
                case.verdict.replace(" ", "_"),
                damaged.case_word(case, words),
            )
            for index, case in cases
        ],
        "case": Markup(blocks_html(blocks, words, _WIDE)),
        "all_cases": Markup(blocks_html(together, words, _WIDE)),
    }


def _unsourced(checks: Table) -> Table:
    """Leave the sources of the limits to the report, which lists them."""
    return Table(checks.header[:-1], tuple(replace(row, cells=row.cells[:-1]) for row in checks.rows))
