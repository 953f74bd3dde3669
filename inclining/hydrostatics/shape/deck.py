"""The deck edge as it was taped, and whether it can be believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.shape.fairing import outline
from inclining.hydrostatics.shape.source import levels
from inclining.model.notice import Notice, Place, assumption, blunder, warning
from inclining.model.result import Array, Floating
from inclining.model.shape import GivenFigure
from inclining.model.trial import Trial

DECK: Place = ("hull", "deck")
LENGTHS = (0.42, 0.68)  # of L from midships: where a deck may end
LONGEST_GAP = 0.3  # of L, between stations, unless the side is parallel there
BREADTHS = (0.75, 1.6)  # of B: the deck at its widest
DENT = 0.08  # of B: a breadth so far below both its neighbours is a slip
HIGHEST = 2.5  # times the depth, or the breadth if that is not given
STEP = 1e-4  # of L: two readings at one station are the two sides of a step
DISAGREEMENT = 0.015  # of B, between the deck's height and that of a freeboard's station
NEAR = 0.01  # of L
FLARED = 1.07  # of B: a deck that is wider stands on brackets or sponsons, and not on a flared side
AT_DECK = 0.97  # a hull that rises to this share of the depth has reached the deck
# The standard error of a half-breadth midway up a side that is known only at its foot and at the deck. The
# side may belly: by this share of itself, times its height over B, which counts up to the second figure.
BELLY, BELLY_REACH = 0.1, 0.25
FLARE = 0.33  # and it may spread early or late: by this share of the difference between foot and deck


@dataclass(frozen=True, eq=False)
class DeckLine:
    """The taped stations from aft, and their rows in the file."""

    rows: tuple[int, ...]
    x: Array
    half_breadths: Array  # of the watertight side
    heights: Array
    overhangs: Array  # of the deck beyond that, on each side

    def edge(self, x: Array) -> tuple[Array, Array]:
        """Return the height and the half-breadth at each x."""
        return outline(self.x, self.heights)(x), outline(self.x, self.half_breadths)(x)

    def figures(self, trial: Trial, frames: Frames) -> Iterator[GivenFigure]:
        """Yield each breadth and height beside the hull's own."""
        widths, heights = (np.interp(self.x, frames.x, v[:, -1]).tolist() for v in (2 * frames.y, frames.z))
        for at, row in enumerate(self.rows):
            point, place = trial.hull.deck[row], (*DECK, row)
            yield GivenFigure(
                (*place, "breadth"),
                "deck_breadth",
                point.breadth,
                widths[at] + 2 * float(self.overhangs[at]),
                x=point.x,
            )
            if key := "height" if point.height else "freeboard" if point.freeboard else None:
                yield GivenFigure(
                    (*place, key), "deck_height", float(self.heights[at]), heights[at], x=point.x
                )


def lower_deck(trial: Trial, edge: Array, surface: Floating | None) -> Iterator[Notice]:
    """Yield the row of `hull.deck` that lies furthest below the deck `edge` of a shape that has its own."""
    vessel, gaps = trial.vessel, []
    x, tops = edge[np.argsort(edge[:, 0])][:, [0, 2]].T
    for row, point in enumerate(trial.hull.deck):
        height, at = point.height, point.x - vessel.midships
        if height is None and surface and point.freeboard is not None:
            height = float(levels(np.array([point.x]), [surface], vessel)[0, 0]) + point.freeboard
        near = at + NEAR * vessel.L * np.array([-1, 0, 1])  # a step may be taped on either of its sides
        own = float(np.interp(near, x, tops).min())
        gaps += [] if height is None else [(own - height, row, height, own)]
    if gaps and max(gaps)[0] > 3 * trial.accuracy.breadth:
        _, row, height, own = max(gaps)
        yield blunder("shapes.deck_lower", (*DECK, row), height=height, own=own)


def bellied(frames: Frames, foot: Array, breadth: float, errors: float) -> Frames:
    """Return the frames fuller by so many standard errors, between the heights `foot` and the deck edge."""
    below = frames.up_to(np.minimum(foot, frames.z[:, -1]))
    height, edge = np.maximum(frames.z[:, -1:] - below.z[:, -1:], 1e-9), frames.y[:, -1:]
    error = np.hypot(
        BELLY * np.minimum(height / breadth, BELLY_REACH) * edge, FLARE * (edge - below.y[:, -1:])
    )
    share = np.clip((frames.z - below.z[:, -1:]) / height, 0, 1)
    return replace(frames, y=frames.y + errors * np.minimum(error * 4 * share * (1 - share), frames.y))


def sheer(trial: Trial) -> Callable[[Array], Array] | None:
    """Return the deck's height by x as the freeboards' stations have it, or else the depth."""
    known = {row.x: row.deck_height for row in trial.survey.freeboards}
    if not known and trial.vessel.depth:
        known = {0.0: trial.vessel.depth}
    x, heights = np.array(sorted(known.items())).reshape(-1, 2).T
    return (lambda at: np.interp(at, x, heights)) if known else None


def deck_line(trial: Trial, surface: Floating | None) -> tuple[DeckLine | None, tuple[Notice, ...]]:
    """Return the taped deck if it can be used, and what there is to say about it."""
    points, vessel = trial.hull.deck, trial.vessel
    if not points:
        return None, ()
    # At a step the higher reading belongs to the side whose deck is the higher.
    rows = sorted(
        range(len(points)), key=lambda row: (points[row].x, -row if points[0].x > points[-1].x else row)
    )
    x, breadths, heights, freeboards = np.array(
        [(p.x, p.breadth, p.height, p.freeboard) for p in map(points.__getitem__, rows)], dtype=float
    ).T
    steps = STEP * vessel.L * np.arange(len(x))
    x = np.maximum.accumulate(x - steps) + steps
    water = levels(x, [surface], vessel)[0] if surface else np.full(len(x), np.nan)
    notices = list(_disagreements(trial, rows, x, heights, water + freeboards))
    heights = np.where(np.isnan(heights), water + freeboards, heights)
    if (known := ~np.isnan(heights)).any():
        heights = np.interp(x, x[known], heights[known])
    elif fallback := sheer(trial):
        heights = fallback(x)
    else:
        return None, (warning("shapes.deck_without_heights", DECK),)
    if not known.all():
        notices.append(assumption("shapes.deck_heights_filled", DECK, count=int((~known).sum())))
    shell, said = _shell_breadths(trial, rows, x, breadths)
    line = DeckLine(tuple(rows), x, shell / 2, heights, (breadths - shell) / 2)
    faults = tuple(_faults(trial, line, water))
    return (None, faults[:1]) if faults else (line, (*notices, *said))


def _shell_breadths(trial: Trial, rows: list[int], x: Array, deck: Array) -> tuple[Array, tuple[Notice, ...]]:
    """Return the breadths of the watertight side under the deck's. An overhang gives no buoyancy."""
    stated = np.array([trial.hull.deck[row].shell_breadth for row in rows], dtype=float)
    unstated, moulded = np.isnan(stated), trial.vessel.B
    shell, wide = np.where(unstated, deck, stated), unstated & (deck > FLARED * moulded)
    if not wide.any():
        return shell, ()
    overhang = float(deck[wide].max() - moulded)
    if unstated.all():  # taken to run all round her, as on most river passenger ships
        wet = np.array(sorted((row.x, row.breadth) for row in trial.survey.breadths) or [(0.0, 0.0)]).T
        shell = np.minimum(
            np.maximum(deck - overhang, np.maximum(deck / 3, np.interp(x, wet[0], wet[1], 0, 0))), deck
        )
    else:
        shell[unstated] = np.minimum(deck, moulded)[unstated]
    place = (*DECK, rows[int(np.argmax(deck * wide))], "shell_breadth")
    return shell, (warning("shapes.deck_overhangs", place, overhang=overhang / 2, B=moulded),)


def _faults(trial: Trial, line: DeckLine, water: Array) -> Iterator[Notice]:
    vessel, x, breadths = trial.vessel, line.x, 2 * (line.half_breadths + line.overhangs)
    reaches = np.array([vessel.midships - x[0], x[-1] - vessel.midships]) / vessel.L
    narrow = np.minimum(breadths[1:], breadths[:-1]) < 0.95 * breadths.max()
    if not LENGTHS[0] < reaches.min() <= reaches.max() < LENGTHS[1] or np.any(
        narrow & (np.diff(x) > LONGEST_GAP * vessel.L)
    ):
        aft, fore = (vessel.file_x(float(end)) for end in x[[0, -1]])
        yield warning(
            "shapes.deck_incomplete", DECK, count=len(x), aft=aft, fore=fore, gap=LONGEST_GAP * vessel.L
        )
    if not BREADTHS[0] < breadths.max() / vessel.B < BREADTHS[1]:
        place = (*DECK, line.rows[breadths.argmax()], "breadth")
        yield blunder("shapes.deck_breadth", place, breadth=float(breadths.max()), B=vessel.B)
    for at in np.flatnonzero(breadths[1:-1] < np.minimum(breadths[2:], breadths[:-2]) - DENT * vessel.B) + 1:
        aft, own, fore = breadths[at - 1 : at + 2].tolist()
        yield blunder("shapes.deck_waist", (*DECK, line.rows[at], "breadth"), breadth=own, aft=aft, fore=fore)
    shell = 2 * line.half_breadths
    if line.overhangs.min() < 0 or shell.max() < BREADTHS[0] * vessel.B:
        at = line.overhangs.argmin() if line.overhangs.min() < 0 else shell.argmax()
        yield blunder(
            "shapes.shell_breadth", (*DECK, line.rows[at], "shell_breadth"), breadth=float(shell[at])
        )
    lowest, highest = np.nan_to_num(water), HIGHEST * (vessel.depth or vessel.B)
    for at in np.flatnonzero((line.heights <= lowest) | (line.heights > highest)):
        values = {"height": float(line.heights[at]), "low": float(lowest[at]), "high": highest}
        yield blunder("shapes.deck_height", (*DECK, line.rows[at]), **values)


def _disagreements(
    trial: Trial, rows: list[int], x: Array, heights: Array, afloat: Array
) -> Iterator[Notice]:
    """Yield the height that its own freeboard, or a freeboard's station close by, contradicts most."""
    others = afloat.copy()
    for row in trial.survey.freeboards:
        near = np.isnan(others) & (np.abs(x - row.x) < 0.02 * trial.vessel.L)
        others[near] = row.deck_height
    gaps = np.nan_to_num(np.abs(heights - others))
    if gaps.max() > DISAGREEMENT * trial.vessel.B:
        at = gaps.argmax()
        values = {"height": float(heights[at]), "other": float(others[at])}
        yield warning("shapes.deck_heights_differ", (*DECK, rows[at], "height"), **values)
