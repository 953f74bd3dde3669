"""The Compartments step: the ship to scale with her rooms, tanks and openings, as they are typed."""

from dataclasses import dataclass, replace

from inclining.document.blocks import Paragraph
from inclining.document.html.render import blocks_html
from inclining.language.errors import InputError
from inclining.model.notice import Level, Notice
from inclining.model.shape import HullShape
from inclining.model.trial import Trial
from inclining.report.stability.inside.arrangement import arrangement
from inclining.report.stability.inside.tables import spaces_table, tank_tables
from inclining.stability.inside.spaces import Inside, inside_of
from inclining.web.screens.panels import SIDE, drawn_hull
from inclining.web.screens.parts import Panel
from inclining.web.screens.steps import INSIDE, INSIDE_KEYS, step_of
from inclining.web.screens.workspace import Workspace, without_inside
from inclining.web.store.bundle import links, with_rows
from inclining.web.store.text import Data, rows_at

_SECTIONS = ("format", "units", "vessel", "hydrostatics", "hull", "processing", "columns")
_MOST_ROUNDS = 6  # of leaving out what is at fault


@dataclass(frozen=True)
class Unloaded:
    trial: Trial
    inside: Inside


def panel(workspace: Workspace) -> Panel:
    """It needs only the hull's shape. A row that is half typed or at fault is left off the picture."""
    bare = Workspace(workspace.file, without_inside(workspace.data), workspace.wording)
    ship, faults = _arranged(workspace, drawn_hull(bare).shape)
    words, notices = workspace.wording, ship.inside.notices
    assumed = [Paragraph(words.say(one), "small") for one in notices if one.level is Level.ASSUMPTION]
    return Panel(
        blocks_html([*arrangement(ship, words), *assumed], words, SIDE),
        [*(one for one in notices if one.level is not Level.ASSUMPTION), *workspace.assessed_notices],
        faults,
        more=blocks_html(spaces_table(ship, words), words, SIDE) if ship.inside.compartments else "",
        working=blocks_html(tank_tables(ship, words), words, SIDE),
    )


def _arranged(workspace: Workspace, shape: HullShape) -> tuple[Unloaded, list[Notice]]:
    """Return the ship without the rows that are refused, and their faults."""
    data: Data = {key: workspace.data[key] for key in _SECTIONS if key in workspace.data}
    if any(place[0] == "hull" for place in links(data)):  # so that one row of them can be left out
        data["hull"] = with_rows(workspace.file.folder, workspace.file.name, workspace.data)["hull"]
    faults = [one for one in workspace.assessed_notices if one.level is Level.NOTE and _is_of_row(one)]
    for _ in range(_MOST_ROUNDS):
        refused = {one.place[1:3] for one in faults}
        kept = {
            key: [n for n in range(len(rows_at(data, ("hull", key)))) if (key, n) not in refused]
            for key in INSIDE_KEYS
        }
        rows = {key: [data["hull"][key][n] for n in kept[str(key)]] for key, _ in refused}
        try:
            trial = workspace.read(data | {"hull": data.get("hull", {}) | rows} if rows else data, "recover")
            return Unloaded(trial, inside_of(trial, shape)), faults
        except InputError as error:
            if not all(map(_is_of_row, error.faults)):
                raise
            for fault in error.faults:  # at the row's own number, though rows above it were left out
                _, key, index, *rest = fault.place
                number = [*kept[str(key)][int(index) :], index][0]
                faults.append(replace(fault, place=("hull", key, number, *rest)))
    raise InputError(faults)


def _is_of_row(fault: Notice) -> bool:
    return (
        step_of(fault.place) == INSIDE
        and fault.place[0] == "hull"
        and [*map(type, fault.place[2:3])] == [int]
    )
