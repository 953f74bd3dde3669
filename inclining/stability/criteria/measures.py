"""What a criterion may measure on a curve, and the angles between which it does: one method each."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce

import numpy as np

from inclining.model.criteria import ANGLES, Requirement, parts_of_term
from inclining.model.notice import Notice, note
from inclining.model.result import Array
from inclining.stability.criteria.quantities import TermReader, Value, roll_coefficient
from inclining.stability.criteria.roll import Rolling
from inclining.stability.criteria.setting import ConditionData, G, lacking
from inclining.stability.curves import (
    CAPSIZED,
    DISPLACEMENT,
    DRAUGHT,
    FINE,
    STEP,
    Curves,
    Diagram,
    H,
    Levers,
    at,
    column,
    first_fall,
)

MOST_RATIO = 99.0  # a ratio has no bound as the wind and the roll die away
_MOST_ACCELERATION = 0.3  # of g (Maritime Register, part IV, 3.12.3)


class Measuring(TermReader):
    """One requirement on each curve, under one choice of its static moments.

    `under` gives what the named moments leave of the righting levers, and `roll` the roll.
    """

    def __init__(
        self,
        rule: Requirement,
        moments: Sequence[str],
        curves: Curves,
        setting: ConditionData,
        under: Callable[[Sequence[str]], Diagram],
        roll: Callable[[], Rolling],
        before_loss: Curves,
    ) -> None:
        super().__init__(curves, setting)
        self.rule, self._under, self._roll, self._before_loss = rule, under, roll, before_loss
        self.moments = [*moments, *rule.dynamic]  # every moment drawn upon
        self.static, self.residual = under(moments), under(self.moments)
        self.rolling: Rolling | None = None  # if it was drawn upon
        self.working: list[Notice] = []
        self.permissible: Array | None = None  # kN·m
        self.reach: Array | None = None  # the heel at which the permissible moment's work is done
        self.rests = rule.measure in ("heel", "heel_and_trim", "freeboard", "clearance", "area_ratio")

    def value(self) -> Array:
        return np.asarray(getattr(self, f"_{self.rule.measure}")() + 0 * self.curves.side)

    def strictest(self, terms: Iterable[float | str], least: bool) -> Array:
        """Return the least or the greatest of the terms that are known; NaN if none is."""
        values = (self.term(term, np.max if least else np.min) for term in terms)
        return np.asarray(reduce(np.fmin if least else np.fmax, values, np.nan * self.curves.side))

    def term(self, term: float | str, mildest: Callable[..., Value] = np.min) -> Value:
        share, name = parts_of_term(term)
        if name not in ANGLES:
            return super().term(term, mildest)
        angle = self._named(name)
        return np.where(angle >= CAPSIZED, angle, share * angle) if share > 1 else share * angle

    def quantity(self, name: str) -> Value:
        return self.end if name == "end" else super().quantity(name)

    @cached_property
    def start(self) -> Array:
        if self.rule.dynamic and not self.rule.start:
            return self.static.equilibrium
        return np.asarray(np.nan_to_num(self.strictest(self.rule.start, least=False)))

    @cached_property
    def end(self) -> Array:
        last = np.minimum(self.start + self.rule.within, CAPSIZED) if self.rule.within else CAPSIZED
        return np.asarray(np.fmin(self.strictest(self.rule.end, least=True), last))

    @cached_property
    def equilibrium(self) -> Array:
        """Her heel under the static moments; with dynamic ones, the furthest that she swings."""
        if not self.rule.dynamic or self.rule.measure == "dynamic_moment":
            return self.static.equilibrium
        residual, start = self.residual, self.static.equilibrium
        if self.rule.start and "equilibrium" not in self.rule.start:
            start = self.start
        work = column(residual.area(FINE[0], start)) - (residual.areas - residual.areas[:, :1])
        return first_fall(work, np.maximum(residual.equilibrium, start))

    def _named(self, name: str) -> Array:
        curves, outline = self.curves, self.setting.outline
        match name:
            case "equilibrium":
                self.rests = True
                return self.equilibrium
            case "deck":
                self._needs("deck_angle")
                return curves.deck_angle
            case "bilge" | "bottom":
                self._needs("bilge_angle")
                angles = outline.bilge_angles if name == "bilge" else outline.bottom_angles
                return np.repeat(angles, len(curves.rows))
            case "flooding":
                self._needs("clearance" if self.rule.below_openings else "flooding_angle")
                lowest = curves.clearance if self.rule.below_openings else curves.openings
                return first_fall(lowest - self.rule.below_openings, 0.0)
            case "peak":
                return curves.peak_angle
            case "first_peak":
                return curves.first_peak
            case "vanishing":
                return np.where(np.abs(curves.equilibrium) < CAPSIZED, curves.second_crossing, 0.0)
            case "second_crossing":
                return self.residual.second_crossing
            case "before_loss":
                return self._before_loss.equilibrium
        rule, self.rolling = self.setting.criteria.roll, self._roll()
        about = rule.about if rule else ()
        self.moments += about
        return np.asarray(np.maximum(self._under(about).equilibrium - self.rolling.amplitude, -CAPSIZED))

    def _needs(self, datum: str) -> None:
        """Name a datum that the hull would give, if the curves come from a table; and the openings."""
        setting = self.setting
        if datum in setting.outline.unknown:
            self.missing_data += lacking(datum)
        elif datum in ("flooding_angle", "clearance") and not setting.trial.hull.openings:
            self.missing_data += () if setting.outline.unknown else lacking("openings")
        elif datum == "flooding_angle" and not setting.service.all_openings:
            is_listed = any(each.is_unprotected for each in setting.trial.hull.openings)
            self.missing_data += () if is_listed else lacking("openings")

    def _h(self) -> Value:
        return self.curves.figure(H)

    def _heel(self) -> Value:
        return self.equilibrium

    def _trim(self) -> Value:
        self._needs("trim")
        return float(np.degrees(np.arctan(abs(self.setting.outline.slope))))

    def _heel_and_trim(self) -> Value:
        return self.equilibrium + self._trim()

    def _angle(self) -> Value:
        return self.end - self.start

    def _lever(self) -> Value:
        return self.curves.greatest(self.start, self.end)

    def _lever_at(self) -> Value:
        return at(self.curves.gz, self.end)

    def _residual_lever(self) -> Value:
        return self.residual.greatest(self.start, self.end)

    def _area(self) -> Value:
        return self.curves.area(self.start, self.end)

    def _residual_area(self) -> Value:
        return self.residual.area(self.start, self.end)

    def _area_ratio(self) -> Value:
        """The reserve b from equilibrium to the end, over the deficit a from the start to equilibrium."""
        residual, start, crossing = self.residual, self.start, self.residual.equilibrium
        a, b = -residual.area(start, crossing), residual.area(crossing, self.end)
        self.working.append(note("criteria.working.areas", a=a, b=b, crossing=crossing))
        ratio = np.clip(b / np.maximum(a, 1e-12), 0.0, MOST_RATIO)
        # Rolled past her vanishing angle to windward she does not come back, though the area a shrinks.
        return np.where((start < crossing) & (at(residual.gz, start) > 1e-6), 0.0, ratio)

    def _freeboard(self) -> Value:
        self._needs("deck_angle")
        return at(self.curves.deck, self.equilibrium)

    def _stern_freeboard(self) -> Value:
        self._needs("trim")
        outline = self.setting.outline
        return outline.stern_freeboard + outline.draught - self.curves.figure(DRAUGHT)

    def _clearance(self) -> Value:
        self._needs("clearance")
        return at(self.curves.clearance, self.equilibrium)

    def _dynamic_moment(self) -> Value:
        """The dynamic moments upright. The permissible one does as much work as she can take by the end.

        On the diagram of dynamic stability that is the steepest line from the start to the curve: a
        tangent, or else the chord to the end.
        """
        static, start, end = self.static, self.start, self.end
        levers = static.gz - self.residual.gz
        upright = levers[:, len(FINE) // 2]
        shape = Levers(
            np.divide(levers, column(upright), np.ones_like(levers), where=column(upright) > 1e-12)
        )
        taken, done = (
            np.column_stack(
                [each.areas - column(each.area(FINE[0], start) + each.areas[:, 0]), each.area(start, end)]
            )
            for each in (static, shape)
        )
        heels = np.column_stack([np.broadcast_to(FINE, levers.shape), end])
        inside = (heels > column(start) + STEP / 100) & (heels <= column(end)) & (done > 0)
        ratios = np.divide(taken, done, np.zeros_like(taken), where=inside)
        rows, best = np.arange(len(ratios)), ratios.argmax(axis=1)
        lever = np.where(at(static.gz, start) * (start < static.equilibrium) > 1e-6, 0.0, ratios[rows, best])
        weight = G * self.curves.figure(DISPLACEMENT)
        self.permissible, self.reach = lever * weight, np.where(lever > 0, heels[rows, best], start)
        figures = {"weight": weight, "lever": lever, "moment": self.permissible, "reach": self.reach}
        self.working.append(note("criteria.working.permissible", start=start, **figures))
        return upright * weight

    def _acceleration(self) -> Value:
        """K* = 0.3/a, with a = 0.0105·h0·k·θ/(c²·B) in shares of g."""
        self.rolling = self._roll()
        c, h0, k = (
            roll_coefficient(self.curves, self.setting),
            self.quantity("h0"),
            self.product(self.rule.factor),
        )
        breadth, roll = self.setting.trial.vessel.B, self.rolling.amplitude
        a = 0.0105 * h0 * k * roll / (c**2 * breadth)
        self.working.append(
            note("criteria.working.acceleration", h=h0, k=k, roll=roll, c=c, breadth=breadth, a=a)
        )
        return np.asarray(_MOST_ACCELERATION / np.maximum(a, _MOST_ACCELERATION / MOST_RATIO))
