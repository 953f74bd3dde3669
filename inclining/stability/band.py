"""The uncertainty of a condition's curve: the hull's and the lightship's, with what ties them."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np

from inclining.geometry.immersion import Immersion
from inclining.model.result import NORMAL_95, Array
from inclining.stability.curves import CLEARANCE, DECK, GZ, HEELS, OPENINGS, UPRIGHT, H
from inclining.stability.levers import Heeled
from inclining.stability.ship import Ship
from inclining.stability.tabulated import Tabulated


@dataclass(frozen=True, eq=False)
class Band:
    """The best row of a condition, and its independent standard errors as rows, each with its source."""

    best: Array
    errors: Array
    error_sources: Sequence[str]

    @staticmethod
    def of(ship: Ship, heeled: Heeled | Tabulated, heels: Array | None = None) -> "Band":
        """Disturb the lightship by each of her errors, and the hull by each draw with its own lightship.

        The draws are cut at `heels` to each side, or at all of hers. Her spaces stay as they are.
        """
        light = np.array(astuple(ship.light.weight))

        def loaded(changes: Array) -> Array:
            sums = _sums(heeled.weight) + _sums(light + changes) - _sums(light)
            return np.hstack([sums[:, :1], sums[:, 1:] / sums[:, :1]])

        error_sources = [source for source, rows in ship.standard_errors.items() for _ in rows]
        rows = heeled.rows(loaded(np.vstack([np.zeros(4), *ship.standard_errors.values()])))
        errors = rows[1:] - rows[0]
        if isinstance(heeled, Tabulated):
            errors = np.vstack([errors, heeled.errors()])
            error_sources += ["cross_curves"] * 2
        elif draws := ship.geometry.draws if ship.geometry else ():
            own = heeled.immersion
            at = np.isin(np.abs(own.heels).round(9), (np.abs(own.heels) if heels is None else heels).round(9))
            planes = own.heels[at], own.level[at], own.slope[at]
            sums = np.array([form.body.cut(*planes).sums for form in draws])
            sums += own.sums[..., at] - sums.mean(axis=0)
            cuts = (Immersion(*planes, each, np.broadcast_to(own.held, at.shape)[at]) for each in sums)
            drawn = np.vstack(
                [
                    heeled.rows(loaded(form.shift[None]), cut, form)
                    for form, cut in zip(draws, cuts, strict=True)
                ]
            )
            errors = np.vstack([errors, (drawn - drawn.mean(axis=0)) / math.sqrt(len(draws))])
            error_sources += ["hydrostatics"] * len(draws)
        return Band(heeled.best(), errors, error_sources)

    @cached_property
    def half_widths(self) -> Array:
        return np.asarray(NORMAL_95 * np.linalg.norm(self.errors, axis=0))

    def edges(self) -> Array:
        """Return the weakest ship within the band to starboard and to port, and then the strongest."""
        widths, steps = self.half_widths, np.zeros((2, len(self.best)))
        for part in (H, DECK, OPENINGS, CLEARANCE):
            steps[:, part] = widths[part]
        for step, side in zip(steps, (1, -1), strict=True):
            # To windward the weaker ship is nearer to zero too, beyond what an error in her list explains.
            windward = np.minimum(2 * widths[GZ][UPRIGHT] - widths[GZ], widths[GZ])
            step[GZ] = side * np.where(side * HEELS >= 0, widths[GZ], windward)
        return np.concatenate([self.best - steps, self.best + steps])


def _sums(weights: Array) -> Array:
    """Return the mass and its three moments, from (D, x_g, y_g, z_g)."""
    return np.concatenate([weights[..., :1], weights[..., :1] * weights[..., 1:]], axis=-1)
