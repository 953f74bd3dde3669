"""The ship to scale in profile, plan and section, with her spaces, loads, openings and the water."""

import math
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from inclining.document.blocks import AMBER, BLACK, BLUE, GREEN, GREY, RED, Charts, Drawing, Series, Style
from inclining.geometry.booleans import Manifold, box, outlines
from inclining.geometry.triangles import X, Y, Z
from inclining.language.wording import Wording
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.inside.spaces import Compartment, Inside
from inclining.stability.lightship import carried
from inclining.stability.result import DamagedCondition, LoadedCondition

_VIEWS = {"profile": (X, Z), "plan": (X, Y), "section": (Y, Z)}
_HEIGHT = 105.0  # points, of each view at the most
_MOST_LOADS = 60


class Arranged(Protocol):
    """A ship with her spaces laid out.

    The page draws one while it is typed, before any condition is worked.
    """

    @property
    def trial(self) -> Trial: ...

    @property
    def inside(self) -> Inside | None: ...


def arrangement(
    ship: Arranged,
    wording: Wording,
    condition: LoadedCondition | None = None,
    case: DamagedCondition | None = None,
    views: Sequence[str] = tuple(_VIEWS),
) -> list[Charts]:
    """Return the views of the empty ship, of a condition, or of that in a case of damage; none without
    spaces.

    Spaces carry their numbers in `spaces_table`. The section is cut through what is flooded, or else through
    the fullest tank.
    """
    inside = ship.inside
    if inside is None:
        return []
    flooded = [inside.compartments[name] for name in case.flooded] if case else []
    tanks = sorted(condition.tanks if condition else (), key=lambda load: -load.mass)
    through = next(iter([*flooded, *(load.tank for load in tanks), *inside.of_kind("tank")]), None)
    at = float(through.solid.low[X] + through.solid.high[X]) / 2 if through else 0.0
    drawings = [_View(ship, name, at).drawn(wording, condition, case, flooded) for name in views]
    return [Charts(tuple(drawings), wording("spaces.picture.damaged" if case else "spaces.picture.caption"))]


def numbers(ship: Arranged) -> dict[str, str]:
    """Return the tag of each compartment on the drawings. A room between bulkheads keeps its own number."""
    parts = ship.inside.compartments if ship.inside else {}
    own = {name for name in parts if name.isdecimal()}
    free = (tag for tag in map(str, range(1, 2 * len(parts) + 1)) if tag not in own)
    return {name: name if name in own else next(free) for name in parts}


class _View:
    """One projection, or the section at x = `at` from midships, in the axes of the user's file."""

    def __init__(self, ship: Arranged, name: str, at: float) -> None:
        self._ship, self._name, self._axes, self._at = ship, name, _VIEWS[name], at
        self._vessel = ship.trial.vessel

    def drawn(
        self,
        wording: Wording,
        condition: LoadedCondition | None,
        case: DamagedCondition | None,
        flooded: Sequence[Compartment],
    ) -> Drawing:
        inside, vessel = self._ship.inside, self._vessel
        assert inside is not None
        series = [one for each in flooded for one in self._outline(each.shape, "area", RED)]
        for load in condition.tanks if condition else ():
            if load.mass and load.tank not in flooded:
                top = load.liquid.level() if load.liquid else load.tank.solid.high[Z]
                liquid = load.tank.shape ^ box(
                    load.tank.solid.low - 1, (*(load.tank.solid.high[:2] + 1), top)
                )
                series += self._outline(liquid, "area", BLUE)
        places, tags = [], []
        for each, tag in zip(inside.compartments.values(), numbers(self._ship).values(), strict=True):
            lines = self._outline(each.shape, "fine", {"room": GREY, "tank": BLUE, "house": BLACK}[each.kind])
            series += lines
            if lines:
                x, y = (np.concatenate([getattr(line, axis) for line in lines]) for axis in "xy")
                places.append(
                    ((x.min() + x.max()) / 2, y.min() + np.ptp(y) * (0.75 if each.kind == "room" else 0.5))
                )
                tags.append(tag)
        series += self._outline(inside.hull, "line", BLACK)
        series += self._water(condition, case)
        series.append(Series.through(places, "inset", BLACK, tags=tags))
        series += self._marks(wording, condition)
        where = vessel.file_x(self._at + vessel.midships)
        along = self._axes[0] == X
        return Drawing(
            tuple(each for each in series if each.x),
            wording(f"spaces.picture.{self._name}", x=where),
            wording("shapes.column.x") if self._name == "plan" else "",
            height=_HEIGHT,
            mirrored=along and vessel.file_runs_aft,
        )

    def _placed(self, points: Array) -> Array:
        """Return points of this view, with x from midships, as they are drawn. Starboard is below in plan."""
        across, up = points.T
        if self._axes[0] == X:
            across = self._vessel.file_x(1.0) * (across + self._vessel.midships)
        return np.column_stack([across, -up if self._name == "plan" else up])

    def _outline(self, shape: Manifold, style: Style, colour: int) -> list[Series]:
        rings = outlines(shape, self._axes, self._at if self._name == "section" else None)
        return [Series.through(self._placed(np.vstack([ring, ring[:1]])), style, colour) for ring in rings]

    def _water(self, condition: LoadedCondition | None, case: DamagedCondition | None) -> list[Series]:
        afloat = case or condition
        if afloat is None or afloat.surface is None or self._name == "plan":
            return []
        draught, slope = afloat.surface.draught, afloat.surface.trim / self._vessel.L
        if self._name == "profile":
            ends = np.array([-0.54, 0.54]) * self._vessel.L
            heights = draught + slope * ends
        else:
            ends = np.array([-0.65, 0.65]) * self._vessel.B
            heights = draught + slope * self._at + math.tan(math.radians(min(afloat.list or 0.0, 45))) * ends
        return [Series.through(self._placed(np.column_stack([ends, heights])), "dashed", BLUE)]

    def _marks(self, wording: Wording, condition: LoadedCondition | None) -> Iterator[Series]:
        """Yield the openings and the loads. The section shows them all, whatever their x."""
        loads = sorted(carried(condition.loading) if condition else (), key=lambda load: -load.mass)
        kinds: dict[str, tuple[Sequence[object], Style, int]] = {
            "openings": (self._ship.trial.hull.openings, "crosses", AMBER),
            "loads": ([load for load in loads if load.mass][:_MOST_LOADS], "points", GREEN),
        }
        for name, (things, style, colour) in kinds.items():
            points = np.array([[getattr(each, axis) for axis in "xyz"] for each in things]).reshape(-1, 3)
            points[:, X] -= self._vessel.midships
            label = wording(f"spaces.picture.{name}") if self._name == "profile" else ""
            yield Series.through(self._placed(points[:, self._axes]), style, colour, label)
