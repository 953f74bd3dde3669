"""The card of one step at the quay: the move to make, and a field for each instrument.

The page turns to the next card by itself, since a quick hand does not wait for the server. So each
screen also carries an empty card, and what the next few will show.
"""

from dataclasses import dataclass, replace
from typing import Any

from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.trial import Experiment, Step, value_in
from inclining.readers.values.file_units import FileUnits, unit_name
from inclining.readers.values.units import METRE
from inclining.web.cells import shown
from inclining.web.names import INSTRUMENTS, STEPS, WEIGHTS
from inclining.web.screens.forms import Forms
from inclining.web.screens.nodes import Field
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import Data, is_empty, rows_at

BLANK = 987654
"""The step of the empty card, which the page replaces with the one that it needs."""

_AHEAD = 12  # cards
_AT_HOME = 0.25  # of a weight's longest travel
_NOTATIONS = ("moves", "positions", "moment", "total_moment")


@dataclass(frozen=True)
class Card:
    at: int
    title: Text
    move: Text
    moves: list[Field]
    readings: list[Field]
    proposed: Field | None  # shown, and saved with whatever is typed on the card
    first: Field | None
    is_recorded: bool
    following: int  # the step that Enter leads to


def next_move(experiment: Experiment) -> tuple[str, float] | None:
    """Return the weight to move next and its travel in metres, + to starboard, or 0 if that is not known.

    The scheme is that of a plan: the weights of one side go across one by one and come back in the same
    order, and then those of the other.
    """
    ways = {
        one.name: [step.moves.get(one.name, 0.0) for step in experiment.steps] for one in experiment.weights
    }
    out = {one.name: next(filter(None, ways[one.name]), -2 * (one.y or 0.0)) for one in experiment.weights}
    cycle = [
        (name, is_away)
        for side in ([name for name in out if out[name] >= 0], [name for name in out if out[name] < 0])
        for is_away in (False, True)
        for name in side
    ]
    away = {name: abs(sum(way)) > _AT_HOME * max(map(abs, way), default=0.0) for name, way in ways.items()}
    moved = [name for step in experiment.steps for name, way in step.moves.items() if way and name in out]
    start = cycle.index((moved[-1], not away[moved[-1]])) + 1 if moved else 0
    for name, is_away in cycle[start:] + cycle[:start]:
        if away[name] == is_away:
            return name, -sum(ways[name]) if is_away else out[name]
    return None


def read_by(step: object) -> set[int]:
    """Return the instruments that have a reading in a step of the file."""
    return {n for n, reading in enumerate(rows_at(step, ("readings",))) if not is_empty(reading)}


def unread(data: Data, at: int) -> set[int]:
    """Return the instruments that a step lacks, of those read in the step before; in the first, of all."""
    steps = rows_at(data, STEPS)
    before = next((read for step in steps[:at][::-1] if (read := read_by(step))), None)
    return (before or set(range(len(rows_at(data, INSTRUMENTS))))) - read_by(value_in(steps, (at,)))


def last_read(data: Data) -> int:
    return max((n for n, step in enumerate(rows_at(data, STEPS)) if read_by(step)), default=-1)


def current_step(data: Data) -> int:
    """Return the step to be read now: the last one begun if it is half read, or else the next."""
    last = last_read(data)
    return last if last >= 0 and unread(data, last) else last + 1


def cards(workspace: Workspace, forms: Forms, at: int, experiment: Experiment | None) -> dict[str, Any]:
    """Return the card of a step, an empty one, and what those after it show if the proposals are taken."""
    card, experiment = _card(workspace, forms, at, experiment)
    ahead, following = [], card.following
    for _ in range(_AHEAD):
        one, experiment = _card(workspace, forms.unseen, following, experiment)
        following = one.following
        ahead.append(
            {
                "at": one.at,
                "move": str(one.move),
                "values": {field.id: field.text for field in (*one.moves, *one.readings) if field.text},
                "proposed": one.proposed and one.proposed.id,
                "first": one.first and one.first.id,
            }
        )
    has_legs = any(value_in(one, ("kind",)) == "u-tube" for one in rows_at(workspace.data, INSTRUMENTS))
    return {
        "card": card,
        "blank": replace(_card(workspace, forms.unseen, BLANK, None)[0], following=BLANK + 1),
        "ahead": ahead,
        "card_hint": workspace.wording("page.shifts.legs" if has_legs else "page.shifts.hint"),
    }


def title(step: int, words: Wording) -> Text:
    return words("page.shifts.step", number=step + 1)


def _card(
    workspace: Workspace, forms: Forms, at: int, experiment: Experiment | None
) -> tuple[Card, Experiment | None]:
    """Return a card, and the experiment as it will be once its proposal is taken."""
    data, words, row = workspace.data, workspace.wording, (*STEPS, at)
    used = [key for key in _NOTATIONS if any(not is_empty(value_in(s, (key,))) for s in rows_at(data, STEPS))]
    own = [key for key in used if not is_empty(value_in(data, (*row, key)))]
    notation = [*own, *used, "moves" if rows_at(data, WEIGHTS) else "moment"][0]
    moves, readings = forms.cells(row, notation) if at else [], forms.cells(row, "readings")
    proposed: Field | None = None
    travels: dict[str, float] = {}
    if experiment and at < len(experiment.steps):
        travels = dict(experiment.steps[at].moves)
    elif experiment:
        if notation == "moves" and at and (move := next_move(experiment)):
            travels = dict([move])
            proposed = next((field for field in moves if field.place[-1] == move[0] and move[1]), None)
        step = Step.model_construct(moves=travels, readings=())
        experiment = experiment.model_copy(update={"steps": (*experiment.steps, step)})
    unit = FileUnits.of(data).bare(METRE) or METRE
    travels = {name: round(METRE.convert(way, unit), 4) for name, way in travels.items()}
    if proposed:
        proposed.text = shown(travels[str(proposed.place[-1])], words.lang)
    named = [
        words(
            f"page.shifts.to_{'starboard' if way > 0 else 'port' if way else 'either'}",
            name=name,
            travel=abs(way),
            unit=unit_name(unit, words),
        )
        for name, way in travels.items()
    ]
    is_told, current = not at or any(field.text for field in moves), current_step(data)
    wanted = [field for field in readings if not field.text and at >= current] or readings
    card = Card(
        at,
        title(at, words),
        join("; ", named) or words(f"page.shifts.{'first' if not at else 'read' if is_told else 'tell'}"),
        moves,
        readings,
        proposed,
        first=next(iter(wanted if is_told else moves), None),
        is_recorded=at < current and any(field.text for field in readings),
        following=max(current, at + 1),
    )
    return card, experiment
