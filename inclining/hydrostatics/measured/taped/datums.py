"""Misses that all the sections share. They point to a wrong datum, which no scatter would show."""

import math
from collections.abc import Iterator

import numpy as np

from inclining.hydrostatics.measured.taped.measurements import Measurements
from inclining.hydrostatics.measured.taped.section import Line
from inclining.hydrostatics.shape.deck import DeckLine
from inclining.model.notice import Notice, Place, blunder, warning
from inclining.model.partial import taped_sections
from inclining.model.result import Array
from inclining.model.trial import Trial

LEAST, SIGMAS = 0.003, 3.0  # a shared miss exceeds this share of B and so many standard errors of a mean
MEANT_DECK = 0.15  # of the deck's height: a section that ends so near the deck was meant to end at it
AMIDSHIPS = 0.1  # of L: without a taped deck, the depth is the deck's height within this


def wrong_datums(trial: Trial, taped: Measurements, deck: DeckLine | None) -> Iterator[Notice]:
    """Yield a notice if the two sides differ alike at every frame, or the sections all miss the deck."""
    vessel, on_slip = trial.vessel, taped.place[1] == "slip_points"
    place: Place = ("hull", "slip") if on_slip else taped.place

    def shared(misses: Array) -> float:
        if not len(misses):
            return 0.0
        miss, error = float(np.median(misses)), max(taped.errors) * math.sqrt(2 / len(misses))
        return miss * (abs(miss) > LEAST * vessel.B + SIGMAS * error)

    pairs = _edges_of_both_sides(trial)
    if (rise := shared(pairs.imag)) or shared(pairs.real):
        yield blunder("taped.sides_differ", place, rise=rise, width=shared(pairs.real))
    x, tops = np.array([(outline.x, outline.shell[-1, 1]) for outline in taped.outlines]).T
    known = (
        deck.edge(x)[0]
        if deck
        else np.where(np.abs(x - vessel.midships) < AMIDSHIPS * vessel.L, vessel.depth or np.nan, np.nan)
    )
    misses = tops - known
    meant = (misses > -MEANT_DECK * known) & ((misses < MEANT_DECK * known) | (deck is not None))
    if miss := shared(misses[meant]):
        yield (blunder if on_slip else warning)("taped.sections_miss_deck", place, miss=miss)


def _edges_of_both_sides(trial: Trial) -> Line:
    """Return the starboard deck edge less the port one, as y + i·z, at each frame that has both."""
    found = []
    for points in taped_sections(trial):
        sides = ([p for p in points if p.is_port == is_port] for is_port in (False, True))
        edges = [max(side, key=lambda point: point.z) for side in sides if side]
        if len(edges) == 2 and abs(edges[0].z - edges[1].z) < MEANT_DECK * edges[0].z:
            found.append(complex(edges[0].y - edges[1].y, edges[0].z - edges[1].z))
    return np.array(found, dtype=complex)
