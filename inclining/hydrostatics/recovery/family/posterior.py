"""The likeliest hull of a family, and how far the true one may differ from her."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.recovery.family import strips
from inclining.hydrostatics.recovery.family.members import Family, Member
from inclining.model.result import Array, Floating
from inclining.model.trial import Vessel

DRAWS = 16  # a power of two
PROBED_HEELS = np.radians([10.0, 25.0, 40.0])
PROBED_DRAUGHTS = (1.0, 1.3)  # as shares of the trial's


@dataclass(frozen=True, eq=False)
class Posterior:
    """A normal law of the unknowns about those of `hull`."""

    hull: Member
    error_sources: Array  # independent standard errors of the unknowns, one a column

    @staticmethod
    def expected(family: Family) -> "Posterior":
        """Return the prior: what is known of a family before anything is measured."""
        return Posterior(Member(family, np.zeros(family.size)), np.eye(family.size))

    def errors(self, surface: Floating, vessel: Vessel) -> Array:
        """Return the standard errors of `strips.FIGURES`, one row an error source."""
        return np.asarray(strips.upright(self.hull, [surface], vessel)[1][0] @ self.error_sources).T

    def draws(self, surface: Floating, vessel: Vessel) -> tuple[Frames, ...]:
        """Return hulls with the mean and the covariance of this law, in whatever moves the righting levers.

        Each departs by one standard error along each of the directions that move them most, with the signs
        of a Hadamard matrix. So few hulls drawn at random would misjudge the uncertainty by a fifth.
        """
        decked = Member(replace(self.hull.family, sections=_decked(self.hull.family)), self.hull.unknowns)
        figures, slopes = (part[0] for part in strips.upright(decked, [surface], vessel))
        probes = [slopes[:4] / np.array([figures[0], vessel.L, vessel.B, vessel.B])[:, None]]
        for share in PROBED_DRAUGHTS:
            deeper = replace(surface, draught=share * surface.draught)
            levers = strips.heeled(decked, deeper, np.tan(PROBED_HEELS), vessel)[1]
            probes.append(levers / (figures[0] * vessel.B))
        directions = np.linalg.svd(np.vstack(probes) @ self.error_sources, full_matrices=False).Vh
        steps = signs()[:, 1 : len(directions) + 1] @ directions @ self.error_sources.T
        return tuple(self.hull.family.frames(self.hull.unknowns + step) for step in steps)


def signs() -> Array:
    """Return ±1 by drawn hull and direction. The last two are spare, for errors beyond the family's."""
    from scipy.linalg import hadamard

    return np.asarray(hadamard(DRAWS), dtype=float)


def _decked(family: Family) -> Callable[[Array], tuple[Array, Array]]:
    """Return the family's sections with one more point, which closes them at the deck."""

    def sections(departures: Array) -> tuple[Array, Array]:
        y, z = family.sections(departures)
        return np.concatenate([y, 0 * y[..., -1:]], axis=-1), np.concatenate([z, z[..., -1:]], axis=-1)

    return sections
