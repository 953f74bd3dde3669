"""The stability of the loading condition that is being typed, and the verdicts of the others."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from inclining.assess import assess_ship, assess_stability, prepare_ship
from inclining.document.blocks import Block, Document, Heading, Paragraph, Table
from inclining.document.html.render import blocks_html
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.trial import value_in
from inclining.report.places import placed
from inclining.report.stability import verdict
from inclining.report.stability.condition import condition_blocks
from inclining.report.stability.document import stability_report
from inclining.report.stability.working import working_blocks
from inclining.stability.result import Stability
from inclining.web.screens.parts import Panel, Tab, as_input_error, listed
from inclining.web.screens.where import Where
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import name_of, rows_at

_WIDTH = 330  # points
_OF_THE_SERVICE = ("loading", "service", "damage", "booklet")


def screen(workspace: Workspace, where: Where) -> dict[str, Any]:
    """Return the tabs with each condition's verdict and displacement, a word on them all, and the panel."""
    conditions, words = rows_at(workspace.data, ("loading",)), workspace.wording
    at, side = (
        where.at or 0,
        Panel(blocks_html([Paragraph(words("page.step.stability.waiting"), "small")], words)),
    )
    tabs, judged, whole, provisional = [], [], None, False
    for index, row in enumerate(conditions):
        tab = Tab(name_of(row) or f"№ {index + 1}", where.link(at=index), index == at)
        try:
            found = _assessed(workspace, index, is_shown=index == at)
        except Exception as error:  # a condition half typed holds up no other
            tabs.append(replace(tab, mark="unreadable", note=words("page.verdict.unfinished")))
            side = Panel(faults=as_input_error(error).faults) if index == at else side
            continue
        if index == at:
            side = _panel(found, at, words)
        whole = found if index == at or whole is None else whole
        provisional |= found.provisional
        judged.append(one := found.conditions[0])
        mass = words.sized(one.weight.displacement)(
            "page.stability.displacement", mass=one.weight.displacement
        )
        tabs.append(
            replace(tab, mark=one.verdict.replace(" ", "_"), note=verdict.short(one, words) + " · " + mass)
        )
    tabs.append(Tab(words("page.stability.add"), where.link(at=len(conditions)), at == len(conditions)))
    if whole is None:
        return {"tabs": tabs, "side": side}
    whole, unworked = (
        replace(whole, conditions=tuple(judged), provisional=provisional),
        len(conditions) - len(judged),
    )
    summary = [Paragraph(words("page.stability.unworked", count=unworked), "warning")] if unworked else []
    if not unworked or whole.verdict == "fails":
        summary.append(verdict.overall(whole, words))
    is_done = not unworked and whole.verdict == "meets" and not whole.flag
    return {
        "tabs": tabs,
        "provisional": provisional,
        "summary": Markup(blocks_html([*summary, *verdict.flag(whole, words)], words)),
        "side": replace(side, state="" if side.faults else "done" if is_done else "doubt"),
    }


def _assessed(workspace: Workspace, index: int, *, is_shown: bool) -> Stability:
    """Judge one condition. The lightship, the hull and the conditions not in sight are kept."""
    data, conditions = workspace.data, rows_at(workspace.data, ("loading",))
    workspace.check_sets()

    def work() -> Stability:
        try:
            trial = workspace.assessed
        except InputError:
            alone = [one if n == index else {"name": f"№ {n + 1}"} for n, one in enumerate(conditions)]
            trial = workspace.read(data | {"loading": alone}, "assess")
        ship = workspace.kept(
            "ship",
            [name for name in data if name not in _OF_THE_SERVICE],
            lambda: prepare_ship(trial, workspace.method, workspace.rules_name),
        )
        return assess_ship(ship, trial, only=index)

    others = [name for name in data if name != "loading"]
    # One condition at least must have everyone aboard, so each verdict rests on the others' people.
    people = [(value_in(one, ("people",)), value_in(one, ("passengers",))) for one in conditions]
    name = f"condition {index} {conditions[index]!r} {people!r}"
    if is_shown:  # what is said of the conditions together rests on all of them
        found = workspace.kept(f"shown {name}", data, work)
        workspace.kept(name, others, lambda: found)
        return found
    return workspace.kept(name, others, work)


def _panel(found: Stability, at: int, words: Wording) -> Panel:
    """The verdict with what it assumes, the curve, how she floats and the criteria."""
    parts = condition_blocks(found, found.conditions[0], words)
    warnings = [one for one in found.warnings if one.place[:1] != ("loading",) or one.place[1:2] == (at,)]
    blocks = [
        *parts["verdict"],
        *(Paragraph(placed(words, one, {}), "warning") for one in warnings if one.place[:1] != ("loading",)),
        *parts["chart"],
        *(listed(table) for table in parts["floating"] if isinstance(table, Table)),
        *parts["notes"],
        *(Paragraph(placed(words, one, {}), "small") for one in found.notices_of(Level.ASSUMPTION)),
    ]
    more: list[Block] = [
        Heading(words("page.stability.criteria")),
        *(_unsourced(table) for table in parts["checks"] if isinstance(table, Table)),
        verdict.whose(found, words),
    ]
    return Panel(
        blocks_html(blocks, words, _WIDTH),
        warnings,
        more=blocks_html(more, words, _WIDTH),
        working=blocks_html(working_blocks(found, found.conditions[0], words), words, _WIDTH),
    )


def _unsourced(checks: Table) -> Table:
    """Leave the sources of the limits to the report, which lists them."""
    return Table(checks.header[:-1], tuple(replace(row, cells=row.cells[:-1]) for row in checks.rows))


def report(workspace: Workspace) -> Document:
    workspace.check_sets()
    return stability_report(assess_stability(workspace.saved("assess")), workspace.wording.lang)
