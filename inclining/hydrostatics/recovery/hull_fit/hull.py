"""One fair hull, recovered from a few handbook figures and whatever was taped aboard."""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.points import POINTS
from inclining.hydrostatics.recovery.family.evidence import PlotBend, figures_of, metacentre_error
from inclining.hydrostatics.recovery.family.shell import (
    far_off,
    point_figures,
    shell_points,
)
from inclining.hydrostatics.recovery.hull_fit.drawing import FittedLines, draw_hull
from inclining.hydrostatics.recovery.hull_fit.expectation import (
    ODD_BOTTOMS,
    HandbookEstimate,
    Measured,
    require_enough,
)
from inclining.hydrostatics.recovery.hull_fit.form import CHINE
from inclining.hydrostatics.shape.agreement import breadth_figures, handbook_figures
from inclining.hydrostatics.shape.deck import DeckLine, deck_line
from inclining.hydrostatics.shape.source import ShapeSource, rim_of
from inclining.hydrostatics.shape.watertight import body_of, cut_notices, frames_to_deck
from inclining.hydrostatics.validity import outside_range
from inclining.language.errors import InputError
from inclining.model.notice import Level, Notice, assumption, note, warning
from inclining.model.result import Array, Elements, Floating, Hull, Method
from inclining.model.shape import Bend, GivenFigure, HullShape, Watertight
from inclining.model.trial import Trial

STRAINED = 9.0  # χ² for each datum: no fair hull of the family meets them all


@dataclass(frozen=True, eq=False)
class HullFit(Hull):
    """The hull that agrees with the handbook's points, the breadths at `surveyed`, the deck and the bilge.

    She is drawn when first asked about. If `misfit` is set, no plausible monohull has the handbook's
    figures, and the results must not be used.
    """

    trial: Trial
    expected: HandbookEstimate
    surveyed: Floating | None
    deck: DeckLine | None
    deck_notices: tuple[Notice, ...]
    bend: Bend | None = None
    known: Elements | None = None  # at `surveyed`, from a source better than the handbook's points
    method: Method = "hull-fit"
    is_compared = True
    _found: dict[Floating, Elements] = field(default_factory=dict, init=False)

    @staticmethod
    def of(trial: Trial, surveyed: Floating | None = None) -> "HullFit":
        """Raises `InputError` if the points say too little."""
        require_enough(trial)
        expected = HandbookEstimate(trial, surveyed)
        reached = surveyed is not None and expected.reach[0] <= surveyed.draught <= expected.reach[1]
        return HullFit(trial, expected, surveyed if reached else None, *deck_line(trial, surveyed))

    @property
    def misfit(self) -> Notice | None:
        return self.expected.misfit

    @property
    def measured(self) -> Measured | None:
        return self.expected.measured

    @property
    def reach(self) -> tuple[float, float]:
        return self.expected.reach

    @property
    def better_data(self) -> str:  # type: ignore[override]
        return "hydrostatics" if self.trial.survey.breadths else "breadths"

    def for_table(self) -> "HullFit":
        return replace(self, surveyed=None)

    def bent(self, bend: Bend) -> "HullFit":
        return replace(self, bend=bend)

    def at(self, surface: Floating) -> Elements:
        """Return the hull's elements below `surface`; above her top, those that the handbook implies.

        Without a trial's waterline to draw her for, the latter are the surer everywhere.
        """
        if surface not in self._found:
            self._found[surface] = self._at(surface)
        return self._found[surface]

    def from_handbook(self, surface: Floating) -> Elements:
        """Return the elements below `surface` that the handbook implies by itself."""
        return self.expected.at(surface, measured=False)

    def cross_levers(self, surface: Floating, heels: Array) -> Array:
        return self.integrated.cross_levers(surface, heels)

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        plot = PlotBend(self.trial.vessel, surface, self.bend) if self.bend else None
        return metacentre_error(self.drawing.posterior.hull, self.at(surface), plot, tangent, correction)

    @cached_property
    def drawing(self) -> FittedLines:
        return draw_hull(self.trial, self.expected, self.surveyed, self.deck, self.bend, self.known)

    @cached_property
    def frames(self) -> Frames:
        return self.drawing.posterior.hull.frames.rounded()

    @cached_property
    def integrated(self) -> ShapeSource:
        """The drawn hull herself, as a source."""
        vessel, frames = self.trial.vessel, self.frames
        return ShapeSource(
            self.trial, frames.triangles(vessel.midships), rim_of(frames.deck_edge, vessel), POINTS
        )

    def shape(self, surface: Floating | None) -> HullShape | Notice:
        if self.misfit:
            return note("shapes.not_recovered", why=self.misfit)
        trial, deck, form, midships = self.trial, self.deck, self.trial.hull, self.trial.vessel.midships
        frames = frames_to_deck(trial, self.frames, taped=True) if deck else self.frames
        figures, notices = (
            handbook_figures(trial, self.integrated, self.expected.rows),
            list(self.deck_notices),
        )
        figures += breadth_figures(trial, frames, self.surveyed) if self.surveyed else ()
        figures += tuple(deck.figures(trial, self.frames)) if deck else ()
        points = [point for point in shell_points(trial) if deck or point.z < frames.z.max()]
        figures += point_figures(frames, points)
        notices += far_off(frames, points, trial.vessel.B)
        notices.append(
            assumption("shapes.side_taken_fair")
            if deck
            else note("shapes.no_deck", top=float(frames.z.max()))
        )
        short = None if deck else notices[0]  # a deck that was taped and set aside is the first reason
        if form.chine_height:
            own = float(np.interp(midships, frames.x, self.frames.z[:, CHINE]))
            figures += (
                GivenFigure(("hull", "chine_height"), "chine_height", form.chine_height, own, x=midships),
            )
        elif form.bilge is None:
            notices.append(
                assumption("shapes.drawn_with_chine" if self.drawing.chine else "shapes.drawn_round")
            )
        if form.bottom in ODD_BOTTOMS:
            notices.append(warning("shapes.drawn_plain", ("hull", "bottom")))
        body, outside = body_of(trial, frames, deck), self.integrated.solid.triangles
        notices += cut_notices(trial, outside, body)

        @cache
        def draws() -> tuple[Watertight, ...]:
            drawn = self.drawing.draws(self.surveyed or Floating(self.expected.draught), trial.vessel, points)
            cut = (each if frames is self.frames else each.up_to(frames.z[:, -1]) for each in drawn)
            return tuple(body_of(trial, each, deck) for each in cut)

        return HullShape("recovered", body, outside, frames, short, figures, tuple(notices), draws)

    def _at(self, surface: Floating) -> Elements:
        own = expected = self.expected.at(surface)
        if self.surveyed:
            try:
                own = self.integrated.at(surface)
            except InputError:
                own = replace(own, notices=(note("sparse.beyond_recovered_hull", top=self.integrated.top),))
        if surface.sag and not own.sag_volume:
            own = replace(own, sag_volume=own.volume - self.expected.at(replace(surface, sag=0.0)).volume)
        assert expected.waterplane_covariance is not None
        apart = np.diag((figures_of(own) - figures_of(expected)) ** 2)
        outside = outside_range(own.volume * self.expected.density, self.expected.displacements)
        return replace(
            own,
            covariance=expected.covariance + apart[:4, :4],
            waterplane_covariance=expected.waterplane_covariance + apart[4:, 4:],
            notices=(
                *self.expected.notices,
                *(self._cautions() if self.surveyed else ()),
                *own.notices,
                *outside,
            ),
        )

    def _cautions(self) -> list[Notice]:
        # The deck hardly bears on the lightship, so a slip in it is only a warning here.
        notices = [
            replace(n, level=Level.WARNING)
            for n in self.deck_notices
            if n.level in (Level.WARNING, Level.BLUNDER)
        ]
        form = self.trial.hull
        if form.chine_height and form.bilge == "round":
            notices.append(warning("sparse.round_with_chine", ("hull", "bilge")))
        if self.drawing.strain > STRAINED:
            notices.append(warning("sparse.hull_strained"))
        return notices
