"""Signs that the file's x runs the other way than it says, so that bow and stern are swapped."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from inclining.model.notice import Notice, blunder, note, warning
from inclining.model.partial import has_free_origin
from inclining.model.result import Waterline
from inclining.model.trial import Instrument, Load, Trial

_ENDS = {
    1: re.compile(
        r"\b(нос(а|у|ов\w+)?|форпик\w*|бак[еа]|брашпил\w+|fore|forward|fwd|bow|forepeak|forecastle)\b"
    ),
    -1: re.compile(
        r"\b(корм(а|е|ы|ов\w+)|ахтерпик\w*|ют[еа]?|румпельн\w+|aft|stern|afterpeak|poop|rudder)\b"
    ),
}
# Our own thresholds, as shares of L.
_TOWARDS_AN_END = 0.2  # from midships
_SHEER = 0.002
_BOW_TRIM = 0.003
_BLUNT = 0.3  # of B: how much wider one end is than the other


def reversed_axis(trial: Trial, waterline: Waterline | None) -> Iterator[Notice]:
    """Yield a blunder for a contradiction, or a warning for two things that are merely unusual."""
    if trial.vessel.length is None or has_free_origin(trial):
        return
    way = note("blunder.axis.aft" if trial.vessel.file_runs_aft else "blunder.axis.forward")
    place = ("vessel", "x_positive")
    hints = (*_misnamed(trial), *_unusual(trial, waterline))
    if contradictions := (*_against_trims(trial), *_against_given(trial, waterline)):
        yield blunder("blunder.x_reversed", place, way=way, signs=(*contradictions, *hints))
    elif len(hints) > 1 and trial.origin.as_written(*place) is None:
        yield warning("blunder.x_may_be_reversed", place, way=way, signs=hints)


def _against_trims(trial: Trial) -> Iterator[Notice]:
    """At one draught or displacement, B moves forward as she trims by the bow."""
    rows = defaultdict(list)
    for point in trial.hydrostatics.points:
        if point.x_c is not None:
            rows[point.draught or point.displacement or point.volume].append((point.trim, point.x_c))
    moves = [b[1] - a[1] for row in rows.values() for a, b in pairwise(sorted(row)) if b[0] > a[0]]
    if 2 * sum(move < 0 for move in moves) > len(moves):
        yield note("blunder.axis.table")


def _against_given(trial: Trial, waterline: Waterline | None) -> Iterator[Notice]:
    """Figures made for the trial's own trim have its sign."""
    hull = trial.hydrostatics
    trims = {row.trim for row in (*hull.points, hull.at_waterline) if row}
    if waterline and len(trims) == 1 and (given := trims.pop()):
        trim = waterline.surface.trim
        if abs(trim + given) < abs(given) / 4 and abs(trim) > _BOW_TRIM * trial.vessel.L:
            yield note("blunder.axis.trim", given=given, trim=trim)


def _misnamed(trial: Trial) -> Iterator[Notice]:
    """Yield the first things named for an end that lie towards the other, unless as many lie rightly."""
    vessel, experiment = trial.vessel, trial.experiment
    things: list[Load | Instrument] = [*experiment.weights, *experiment.instruments]
    things += [load for _, rows in trial.loads.tables.items() for load in rows]
    wrong, right = [], 0
    for thing in things:
        end = sum(sign for sign, words in _ENDS.items() if words.search(thing.name.lower()))
        if end and thing.x is not None and abs(thing.x - vessel.midships) > _TOWARDS_AN_END * vessel.L:
            if end * (thing.x - vessel.midships) > 0:
                right += 1
            else:
                wrong.append(note("blunder.axis.name", name=thing.name, x=vessel.file_x(thing.x)))
    yield from wrong[:2] if len(wrong) > right else ()


def _unusual(trial: Trial, waterline: Waterline | None) -> Iterator[Notice]:
    """Most ships have the deck higher and the waterline finer forward, and trim by the stern when light."""
    length, survey = trial.vessel.L, trial.survey
    decks = sorted((row.x, row.deck_height) for row in survey.freeboards)
    if decks and decks[0][1] - decks[-1][1] > _SHEER * length:
        yield note("blunder.axis.sheer")
    breadths = [breadth for _, breadth in sorted((row.x, row.breadth) for row in survey.breadths)]
    if breadths and breadths[-1] - breadths[0] > _BLUNT * max(breadths):
        yield note("blunder.axis.blunt")
    if waterline and waterline.surface.trim > _BOW_TRIM * length:
        yield note("blunder.axis.bow_trim", trim=waterline.surface.trim)
