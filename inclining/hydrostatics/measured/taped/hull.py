"""Hydrostatics of a hull that was taped at a few sections, and fitted to all else that is known of her."""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import cast

import numpy as np

from inclining.hydrostatics.measured.sections.lofting import frames_of, has_only_corners, with_top
from inclining.hydrostatics.measured.taped import constants
from inclining.hydrostatics.measured.taped.datums import wrong_datums
from inclining.hydrostatics.measured.taped.measurements import Measurements
from inclining.hydrostatics.measured.taped.profile import profile_of
from inclining.hydrostatics.measured.taped.section import SectionCurve
from inclining.hydrostatics.measured.taped.slips import deck_against_sections, sound_keel, sound_sections
from inclining.hydrostatics.measured.taped.surface import TapedSurface
from inclining.hydrostatics.measured.with_handbook import known_figures
from inclining.hydrostatics.recovery.family.evidence import Evidence, PlotBend, metacentre_error
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.family.shell import (
    ShellFit,
    every_point,
    point_figures,
    waterline_points,
)
from inclining.hydrostatics.shape.agreement import breadth_figures, handbook_figures
from inclining.hydrostatics.shape.deck import AT_DECK, deck_line
from inclining.hydrostatics.shape.placement import check_placement
from inclining.hydrostatics.shape.source import ShapeSource, open_rim
from inclining.hydrostatics.shape.watertight import body_of, cut_notices, frames_to_deck
from inclining.model.notice import Level, Notice, assumption, note, warning
from inclining.model.result import NORMAL_95, Array, Floating
from inclining.model.shape import Bend, HullShape, Watertight
from inclining.model.trial import Trial

# The roundness of the sections, and its standard error if not `Spread.roundness`: of flat plates, and of
# sections whose one inner point, or few points, may be chines or may lie on a curve.
PLATES, ONE_TURN, EITHER, ROUND = (0.0, 0.02), (0.2, 0.5), (0.6, 0.5), (1.0, None)
FEW_POINTS = 5
PLATES_LEAD = 6.0  # in −2·ln of the odds: sections of corners are plates unless the other data say otherwise
UNTIED = 0.3  # the share of each figure's error that also counts apart from the others'
TAILS = 1.15  # errors have longer tails than the normal law, so 95 % of them need this much more room
WIDE = 0.03  # a 95 % uncertainty in V or z_m beyond this share deserves a warning
USUAL_DRAUGHT = 0.6  # of the hull's height, where no waterline was surveyed


class TapedHull(ShapeSource):
    """The fair hull through the measurements. Raises `InputError` if they cannot be the vessel's."""

    better_data = "taping"
    is_taped = True

    def __init__(self, trial: Trial, taped: Measurements, surveyed: Floating | None) -> None:
        self._trial, self.taped, self.surveyed = trial, taped, surveyed
        self.deck, self._deck_notices = deck_line(trial, surveyed)
        self._plot: PlotBend | None = None
        self._keel, slips = sound_keel(trial, taped)
        self._waterline = waterline_points(trial, surveyed)
        kinds = _kinds(trial, taped)
        tried = [self._fitted(*kind) for kind in kinds]
        best = int(np.argmin([fit.surprise + PLATES_LEAD * at for at, (fit, _) in enumerate(tried)]))
        fit, named = tried[best]
        self._adopt(fit)
        noise = 3 * max(taped.errors)
        misplaced = check_placement(self.solid, trial.vessel, taped.place, None)
        places = {notice.place for notice in named}
        form = {PLATES: "plates", ROUND: "round"}.get(kinds[best], "either")
        self._remarks = (
            *(
                notice
                for notice in misplaced
                if abs(cast(float, notice.values.get("keel", math.inf))) > noise
            ),
            *(notice for notice in taped.notices if notice.place not in places),
            *slips,
            *named,
            *wrong_datums(trial, taped, self.deck),
            *deck_against_sections(trial, taped, self.deck),
            assumption("taped.bare_hull"),
            assumption(f"taped.sections.{form}", ("hull", "bilge")),
            *([assumption("taped.ends_assumed", taped.place)] if len(fit.hull.family.stretches) else []),
        )

    def _fitted(self, roundness: float, error: float | None) -> tuple[ShellFit, list[Notice]]:
        trial, taped = self._trial, self.taped
        keel = np.array([(point.x, point.z) for point in self._keel]).reshape(-1, 2)
        waterline = np.array(sorted((point.x, point.y, point.z) for point in self._waterline)).reshape(-1, 3)
        others = np.array([point.x for point in taped.loose])

        def surface_of(curves: Sequence[SectionCurve]) -> TapedSurface:
            return TapedSurface(curves, profile_of(trial.vessel, curves, keel, self.deck, waterline, others))

        surface, slips = sound_sections(trial, taped, taped.curves(roundness, self.deck), surface_of)
        family = surface.family(constants.SPREAD.roundness if error is None else error, trial.hull.bottom)
        start = Member(family, np.zeros(family.size))
        return ShellFit.of(start, [*self._waterline, *taped.loose], [], trial.vessel.B), slips

    def _adopt(self, fit: ShellFit) -> None:
        vessel = self._trial.vessel
        self.fit, self.posterior = fit, fit.posterior(TAILS)
        self.frames = frames = fit.hull.frames.rounded()
        super().__init__(
            self._trial, frames.triangles(vessel.midships), open_rim(frames, vessel), self.taped.place
        )

    def _with(self, more: Evidence) -> "TapedHull":
        other = copy.copy(self)
        other._adopt(self.fit.with_evidence(more))
        return other

    def adjusted(self, surface: Floating | None) -> "TapedHull | None":
        figures = known_figures(self._trial, self.top)
        return self._with(figures.exact_for(self.fit.hull)) if figures else None

    def bent(self, bend: Bend) -> "TapedHull":
        if self.surveyed is None:
            return self
        plot = PlotBend(self._trial.vessel, self.surveyed, bend)
        other = self._with(plot)
        other._plot = plot
        return other

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        plot = self._plot and replace(self._plot, surface=surface)
        return metacentre_error(self.fit.hull, self.at(surface), plot, tangent, correction)

    def shape(self, surface: Floating | None) -> HullShape:
        trial, deck, vessel = self._trial, self.deck, self._trial.vessel
        frames = self.frames
        if deck is not None and not trial.hull.watertight_above_deck:
            # Sections that rise above the taped deck may have been taped up a bulwark.
            heights, tops = deck.edge(frames.x)[0], frames.z[:, -1]
            if np.median(tops - heights) > 3 * max(self.taped.errors):
                frames = frames.up_to(np.minimum(heights, tops))
        frames = frames_to_deck(trial, frames, taped=deck is not None)
        top, notices = float(np.interp(vessel.midships, frames.x, frames.z[:, -1])), [*self._deck_notices]
        short = None
        if deck is None and top < AT_DECK * (vessel.depth or 0.0):
            notices.append(note("shapes.stops_below_deck", self._place, top=top))
            short = notices[0]  # a deck that was taped and set aside is the reason, before its being absent
        outlines = self.taped.outlines
        cambered = with_top(frames, outlines, whole=bool(trial.hull.watertight_above_deck))
        body = replace(body_of(trial, frames, deck), triangles=cambered.triangles(vessel.midships))
        outside = with_top(self.frames, outlines, whole=True).triangles(vessel.midships)
        figures = (
            *handbook_figures(trial, self),
            *(breadth_figures(trial, frames, surface) if surface else ()),
            *(deck.figures(trial, frames) if deck else ()),
            *point_figures(self.frames, every_point(trial)),
        )

        @cache
        def draws() -> tuple[Watertight, ...]:
            drawn = self.posterior.draws(surface or Floating(USUAL_DRAUGHT * top), vessel)
            cut = (each if frames is self.frames else each.up_to(frames.z[:, -1]) for each in drawn)
            return tuple(body_of(trial, each, deck) for each in cut)

        said = (*self._remarks, *self.fit.notices, *notices, *cut_notices(trial, outside, body))
        return HullShape("taped", body, outside, frames, short, figures, said, draws)

    def _errors(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        changes = self.posterior.errors(surface, self._trial.vessel)
        errors = np.vstack([changes, UNTIED * np.diag(np.linalg.norm(changes, axis=0))])
        volume = float(NORMAL_95 * np.linalg.norm(errors[:, 0]) / figures[0])
        z_m = float(NORMAL_95 * np.linalg.norm(errors[:, 2] + errors[:, 3]) / figures[2:4].sum())
        # The deck hardly bears on the lightship, so a slip in it is only a warning here.
        deck = [replace(n, level=Level.WARNING) for n in self._deck_notices if n.level is Level.BLUNDER]
        wide = [warning("taped.wide", self._place, volume=volume, z_m=z_m)] * (max(volume, z_m) > WIDE)
        return errors, (*self._remarks, *self.fit.notices, *deck, *wide)


def _kinds(trial: Trial, taped: Measurements) -> list[tuple[float, float | None]]:
    """Return the roundness to expect of the sections, and one to try if the other data contradict that."""
    form = trial.hull
    if form.bilge == "round":
        return [ROUND]
    if has_only_corners(frames_of(taped.outlines)):
        return [PLATES] if form.bilge or form.chine_height else [PLATES, EITHER]
    count = np.median([len(outline.shell) for outline in taped.outlines])
    if count > FEW_POINTS:
        return [ROUND]
    return [PLATES, EITHER] if form.bilge or form.chine_height else [EITHER if count > 3 else ONE_TURN]
