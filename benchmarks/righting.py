"""How close GZ on a recovered hull comes to the truth, and how honest its band is.

    python benchmarks/righting.py [--hulls 5] [--seed 5] [--families] [--offsets] [--points] [--calibrate]

Each analytic hull, her tunnels filled in, gets one kind of topsides, a depth and a sheer. Her file has five
rounded handbook rows, eleven breadths of the waterline and eleven of the deck, a trial with exact readings,
and a light and a loaded condition. A condition's error is its largest in GZ from 0 to 40°, in % of B; it is
covered if the 95 % half-width at that heel is no less; "by heel" is the share of all its levers in the band.
With --offsets, a coarse table that stops short of the deck replaces the handbook and the breadths.
With --points, the bilge and the middle of the side are also taped at three frames. --calibrate finds the
sizes of the three changes of form that make up most of the band: squareness, belly and flare.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from accuracy import CLOSER_AT_ENDS, EVEN, TANGENTS, Case, handbook, lines_plan, tape, trial_of
from analytic_hulls import FAMILIES, LEFT_OUT, AnalyticHull, Random

from inclining.assess import assess_ship, prepare_ship
from inclining.hydrostatics.recovery.hull_fit import drawing
from inclining.hydrostatics.shape import deck as side_above
from inclining.model.result import Array, Floating
from inclining.model.trial import Trial

HEELS = np.arange(0.0, 41.0, 5.0)
COVERED = 0.95
LAYERS = 100  # from the baseline to the deck; doubling them changes GZ by under 0.01 % of B
# What is added to the breadth, by the share of the way from the design draught to the deck amidships.
TOPSIDES = {
    "as drawn": lambda up, size: 0 * up,
    "hollow flare": lambda up, size: size * up**2,
    "flare to a knuckle": lambda up, size: size * np.minimum(up / 0.5, 1),
    "tumblehome": lambda up, size: -size * up**2,
    "overhanging deck": lambda up, size: size * np.clip(4 * up - 3, 0, 1),
}


@dataclass(frozen=True)
class Decked:
    """A hull, and the rise of her deck at the stern and at the stem."""

    hull: AnalyticHull
    sheer: tuple[float, float]

    @staticmethod
    def draw(family: str, topsides: str, random: Random) -> "Decked":
        hull, size = AnalyticHull.draw(family, random), random.uniform(0.02, 0.1)
        deck = random.uniform(1.35, 2.2)

        def shape(u: Array, z: Array) -> Array:
            return hull.shape(u, z) * (1 + TOPSIDES[topsides](np.clip((z - 1) / (deck - 1), 0, 1), size))

        rise = (random.rand() < 0.6) * random.uniform(0.1, 0.5) * hull.draught
        return Decked(replace(hull, shape=shape, depth=round(deck * hull.draught, 2)), (rise / 2, rise))

    def deck(self, x: Array) -> Array:
        return self.hull.depth + np.where(x < 0, *self.sheer) * (2 * x / self.hull.length) ** 2

    def taped(self, random: Random, shares: Array) -> list[dict[str, float]]:
        """Return the deck's breadths, with 1 cm of noise, and its heights. The side reaches its edge."""
        hull = self.hull
        ends = hull.stations[hull.breadths(hull.stations, self.deck(hull.stations)) > 0][[0, -1]]
        x = ends[0] + shares * np.ptp(ends)
        breadths = np.maximum(hull.breadths(x, self.deck(x)) + random.normal(0, 0.01, len(x)), 0)
        rows = np.array([x, breadths, breadths, self.deck(x)]).T.round(2).tolist()
        return [dict(zip(("x", "breadth", "shell_breadth", "height"), row, strict=True)) for row in rows]

    def points(self, draught: float, random: Random) -> list[dict[str, float]]:
        """Return points of three frames, at a third of the draught and midway up the side."""
        x = np.repeat([-0.25, 0.0, 0.25], 2) * self.hull.length
        z = np.where(np.arange(6) % 2, (draught + self.deck(x)) / 2, draught / 3)
        rows = np.array([x, self.hull.breadths(x, z) / 2 + random.normal(0, 0.01, 6), z]).T.round(2).tolist()
        return [dict(zip("xyz", row, strict=True)) for row in rows if row[1] > 0.05]

    def levers(self, volume: float, x_g: float, z_g: float) -> Array:
        """Return GZ at free trim. Each cell of a grid in x and z is a beam that the water cuts exactly."""
        x = self.hull.stations[::2, None] + np.diff(self.hull.stations[:2]) / 2
        z = self.deck(x) * (np.arange(LAYERS) + 0.5) / LAYERS
        half, cells = self.hull.breadths(x, z) / 2, self.deck(x) / LAYERS * (x[1] - x[0])
        line, found = np.hstack([np.ones_like(x), x]), [0.0]
        water = np.array([volume / np.sum(2 * half * cells) * self.hull.depth, 0.0])
        for heel in np.radians(HEELS[1:]):
            for _ in range(40):
                edge = np.clip((z - (line @ water)[:, None]) / np.tan(heel), -half, half)
                wet, across = (half - edge) * cells, np.sum((half**2 - edge**2) / 2 * cells) / volume
                rise = np.sum(wet * z) / volume - z_g
                lean = water[1] * np.cos(heel) * (rise * np.cos(heel) - across * np.sin(heel))
                lack = volume * np.array([1, x_g - lean]) - wet.sum(axis=1) @ line
                plane = np.sum((np.abs(edge) < half) * cells, axis=1) / np.tan(heel)
                step = np.linalg.solve(line.T * plane @ line, lack)
                size = np.abs(line @ step).max()
                water += step / max(1, 10 * size / self.hull.depth)  # a long step can leave the hull
                if size < 1e-6:
                    break
            else:
                raise ArithmeticError("the true hull finds no waterline")
            found.append(across * np.cos(heel) + rise * np.sin(heel))
        return np.array(found)


def trials(
    families: Iterable[str], hulls: int, seed: int, offsets: bool = False, side: bool = False
) -> Iterator[tuple[str, Trial, Array]]:
    """Yield the kind of topsides, the file, and the true GZ by condition and heel."""
    random = np.random.RandomState(seed)
    for family in families:
        for topsides in np.resize(random.permutation(list(TOPSIDES)), hulls).tolist():
            ship = Decked.draw(family, topsides, random)
            hull, shares = ship.hull, EVEN if random.rand() < 0.4 else CLOSER_AT_ENDS
            points = handbook(hull, random)
            top = points[2]["draught"]
            trim = -random.uniform(-0.3, 1) * min(0.006 * hull.length, 0.4 * top)
            surface = Floating(top * random.uniform(0.7, 0.95), trim)
            exact, breadths = hull.exact(surface), tape(hull, surface, random, shares)
            levers = tuple(hull.cross_lever(surface, exact, tangent) for tangent in TANGENTS)
            table = lines_plan(replace(hull, depth=1.15 * hull.draught), random) if offsets else {}
            case = Case(family, hull, points, table, surface, exact, breadths, levers)
            given = ("offsets",) if offsets else ("points", "breadths")
            data = trial_of(case, given).model_dump(exclude_unset=True)
            data["hull"] = {"deck": ship.taped(random, shares)}
            if side:
                data["hull"]["points"] = ship.points(surface.draught, np.random.RandomState(seed))
            truth = load(ship, case, data, random)
            yield topsides, Trial.model_validate(data), truth


def load(ship: Decked, case: Case, data: dict, random: Random) -> Array:
    """Add a light and a loaded condition to the file's `data`, and return their true GZ."""
    (mass, x_g, z_g), truth, data["loading"] = case.truth.values(), [], []
    for name, share in (("Light", 0.05), ("Loaded", random.uniform(0.15, 0.4))):
        cargo = {"name": "Load", "mass": share * mass, "x": x_g, "y": 0.0, "z": z_g}
        data["loading"].append({"name": name, "loads": [*data["experiment"]["weights"], cargo]})
        truth.append(ship.levers((1 + share) * mass, x_g, z_g))
    return np.array(truth)


def misses(trial: Trial, truth: Array) -> Array:
    """Return the error and the half-width in % of B, by condition and heel; none if there is no curve."""
    ship = prepare_ship(trial)
    curves = [assess_ship(ship, trial, only=n).conditions[0].levers for n in range(len(truth))]
    found = [
        (curve.lever(HEELS) - true, curve.half_width(HEELS))
        for curve, true in zip(curves, truth, strict=True)
        if curve
    ]
    return 100 / trial.vessel.B * np.array(found).reshape(-1, 2, len(HEELS))


def summary(found: Array) -> str:
    rows, worst = np.arange(len(found)), np.abs(found[:, 0]).argmax(axis=1)
    errors, widths = np.abs(found[rows, 0, worst]), found[rows, 1, worst]
    figures = "".join(f"{value:8.2f}" for value in (*np.quantile(errors, [0.5, 0.9, 1]), np.median(widths)))
    each = np.mean(np.abs(found[:, 0, 1:]) <= found[:, 1, 1:])
    return (
        f"{len(found):6}{figures}{np.mean(errors <= widths):9.0%}{each:9.0%}{found[:, 0, -3].mean():+13.2f}"
    )


def report(cases: Iterable[tuple[str, Trial, Array]], by_family: bool) -> None:
    groups, lost = defaultdict(list), 0
    for topsides, trial, truth in cases:
        found = misses(trial, truth)
        lost += len(truth) - len(found)
        for group in ("all", f"topsides: {topsides}", f"family: {trial.vessel.name}")[: 2 + by_family]:
            groups[group].extend(found)
    print(" " * 32 + " count  median     p90   worst   width  covered  by heel  bias at 30°")
    for group in sorted(groups):
        print(f"{group:32}{summary(np.array(groups[group]))}")
    print(f"Conditions that got no curve: {lost}")


def calibrate(cases: Iterable[tuple[str, Trial, Array]]) -> None:
    """Print the constants that give the narrowest band that covers `COVERED` of the conditions.

    The band's variance is linear in the square of each, so four runs give it for any values.
    """
    names, files = ((drawing, "SQUARENESS"), (side_above, "BELLY"), (side_above, "FLARE")), list(cases)
    sizes, runs = np.array([getattr(*name) for name in names]), []
    for kept in np.vstack([np.zeros(3), np.eye(3)]):
        for name, size in zip(names, sizes * kept, strict=True):
            setattr(*name, size)
        runs.append(np.concatenate([misses(trial, truth) for _, trial, truth in files]))
    rows, worst = np.arange(len(runs[0])), np.abs(runs[0][:, 0]).argmax(axis=1)
    errors, squares = np.abs(runs[0][rows, 0, worst]), np.array([run[rows, 1, worst] ** 2 for run in runs])
    factors = np.array(list(product(np.arange(0.3, 1.5, 0.1), repeat=3)))
    widths = np.sqrt(squares[0] + factors**2 @ np.maximum(squares[1:] - squares[0], 0))
    covered, median = np.mean(errors <= widths, axis=1), np.median(widths, axis=1)
    best = np.where(covered >= min(COVERED, covered.max()), widths.mean(axis=1), np.inf).argmin()
    print(*(f"{name} = {size:.3f}" for (_, name), size in zip(names, sizes * factors[best], strict=True)))
    print(
        f"{len(errors)} conditions, {covered[best]:.0%} covered, median half-width {median[best]:.2f} % of B"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--hulls", type=int, default=5, help="of each family")
    parser.add_argument("--seed", type=int, default=5, help="the band was calibrated on 1 to 4")
    parser.add_argument("--families", action="store_true", help="also list each family")
    parser.add_argument("--offsets", action="store_true", help="give coarse offsets and the deck")
    parser.add_argument("--points", action="store_true", help="also give six points of the shell")
    parser.add_argument("--calibrate", action="store_true")
    arguments = parser.parse_args()
    cases = trials(FAMILIES | LEFT_OUT, arguments.hulls, arguments.seed, arguments.offsets, arguments.points)
    if arguments.calibrate:
        calibrate(cases)
    else:
        report(cases, arguments.families)


if __name__ == "__main__":
    main()
