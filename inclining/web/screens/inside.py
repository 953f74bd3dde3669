"""The Compartments step: the ship to scale with her rooms, tanks and openings, as they are typed."""

from copy import deepcopy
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
from inclining.web.screens.workspace import Workspace, without_inside
from inclining.web.store.text import Data, rows_at

_SECTIONS = ("format", "units", "vessel", "hydrostatics", "hull", "processing", "columns")
_MOST_LEFT_OUT = 4  # rounds of faults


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
    data["hull"], faults = deepcopy(data.get("hull", {})), list[Notice]()
    numbers = {key: list(range(len(rows_at(data, ("hull", key))))) for key in data["hull"]}
    for rounds_left in reversed(range(_MOST_LEFT_OUT)):
        try:
            trial = workspace.read(data, "recover")
            return Unloaded(trial, inside_of(trial, shape)), faults
        except InputError as error:
            rows = [one for one in error.faults if one.place[:1] == ("hull",) and one.place[2:]]
            if not rows or not rounds_left:
                raise InputError([*faults, *(error.faults if not faults else ())]) from error
            for fault in rows:  # at the row's own number, though rows above it may have been left out
                _, key, index, *rest = fault.place
                faults.append(replace(fault, place=("hull", key, numbers[str(key)][int(index)], *rest)))
            for key, index in sorted({(str(one.place[1]), int(one.place[2])) for one in rows}, reverse=True):
                del data["hull"][key][index], numbers[key][index]
    raise AssertionError
