"""How close the recovery from handbook points comes to the truth, and how honest its intervals are.

    python benchmarks/accuracy.py [--hulls 6] [--seed 1] [--families] [--left-out] [--only SETUP]

Each analytic hull gets a handbook (three draughts with their displacements, and x_c, z_c and r at two
other displacements, all rounded) and four trials: inside the handbook's range or beyond it, level or
trimmed. The readings follow her true righting levers, and but for one setup are free of noise. Errors are
of the ship as inclined: displacement in % of itself, x_g in % of L, z_g in % of z_m.
"""

import argparse
import math
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from analytic_hulls import FAMILIES, LEFT_OUT, AnalyticHull, Random

from inclining.hydrostatics.points import last_digit
from inclining.hydrostatics.recovery.misprints.naming import find_misprints
from inclining.language.errors import InputError
from inclining.model.result import Array, Floating
from inclining.model.trial import Trial
from inclining.process import process_trial

QUANTITIES = ("displacement", "x_g", "z_g")
# The method asked for, and what the file gives.
SETUPS = {
    "power law": ("power-law", "points"),
    "handbook": ("auto", "points"),
    "breadths": ("auto", "points", "breadths"),
    "noisy readings": ("auto", "points", "breadths", "noise"),
    "bottom stated": ("auto", "points", "breadths", "bottom"),
    "offsets": ("auto", "offsets", "bottom"),
    "offsets with keel and ends": ("auto", "offsets", "profile", "bottom"),
    "offsets and handbook": ("auto", "offsets", "points", "bottom"),
}
BOTTOMS = {
    "stepped launch": "stepped",
    "one-step launch": "stepped",
    "tunnel stern": "tunnelled",
    "tunnelled pusher": "tunnelled",
}
EVEN = np.linspace(0, 1, 11)
CLOSER_AT_ENDS = (1 - np.cos(np.pi * EVEN)) / 2
TANGENTS = (0.02, 0.04)
READING_NOISE = 1.0  # mm
BREADTH_NOISE = 0.01
PENDULUM = 4.0

Points = list[dict[str, float]]


@dataclass(frozen=True)
class Case:
    family: str
    hull: AnalyticHull
    points: Points
    offsets: dict[str, Any]
    surface: Floating
    exact: dict[str, float]
    breadths: Points
    levers: tuple[float, ...]  # KN / cos θ at `TANGENTS`

    @property
    def truth(self) -> dict[str, float]:
        """The ship as inclined, whose h is half her r."""
        rise, psi = self.exact["r"] / 2, math.atan(self.surface.trim / self.hull.length)
        return {
            "displacement": self.exact["volume"],
            "x_g": self.exact["x_c"] - rise * math.sin(psi),
            "z_g": self.exact["z_c"] + rise * math.cos(psi),
        }

    @property
    def sizes(self) -> tuple[float, float, float]:
        return self.exact["volume"], self.hull.length, self.exact["z_c"] + self.exact["r"]


def handbook(hull: AnalyticHull, random: Random) -> Points:
    """Return five rounded rows. Half the handbooks give evenly spaced draughts, which are exact, and half
    give loading conditions, whose draughts are rounded.
    """
    top = hull.draught * random.uniform(0.85, 1.05)
    chosen = random.rand() < 0.5
    middle = 0.5 if chosen else random.uniform(0.3, 0.8)
    draughts = top * (1 - random.uniform(0.2, 0.35) * np.array([1, middle, 0, 0.85, 0.15]))
    if chosen:
        draughts = draughts.round(2)
    rows = []
    for index, draught in enumerate(draughts):
        exact = hull.exact(Floating(draught))
        row = {"draught": draught} if index < 3 else {name: exact[name] for name in ("x_c", "z_c", "r")}
        rows.append({name: round(float(value), 2) for name, value in row.items()})
        rows[-1]["displacement"] = float(f"{exact['volume']:.4g}")
    return rows


def tape(hull: AnalyticHull, surface: Floating, random: Random, shares: Array) -> Points:
    """Return breadths from one end of a waterline to the other."""
    wet = hull.stations[hull.breadths(hull.stations, hull.water(surface, hull.stations)) > 0]
    x = wet[0] + shares * (wet[-1] - wet[0])
    breadths = hull.breadths(x, hull.water(surface, x)) + random.normal(0, BREADTH_NOISE, len(x))
    return [{"x": round(a, 2), "breadth": max(round(b, 2), 0.0)} for a, b in zip(x, breadths, strict=True)]


def lines_plan(hull: AnalyticHull, random: Random) -> dict[str, Any]:
    """Return 21 stations between the perpendiculars, by 7 to 9 waterlines, with no keel, chine or ends."""
    z = np.linspace(0, min(1.6 * hull.draught, hull.depth), random.randint(7, 10)).round(3)
    x = np.linspace(-0.5, 0.5, 21) * hull.length
    halves = (hull.breadths(0.9999 * x[:, None], np.maximum(z, 1e-6)) / 2).round(3)
    stations = [{"x": at, "half_breadths": row} for at, row in zip(x.tolist(), halves.tolist(), strict=True)]
    return {"waterlines": z.tolist(), "stations": stations}


def with_profile(hull: AnalyticHull, offsets: dict[str, Any]) -> dict[str, Any]:
    """Return the table with the keel's height at each station, and the ends of each waterline."""
    levels, x = offsets["waterlines"], np.linspace(-0.56, 0.56, 1500) * hull.length
    z = np.linspace(1e-6, levels[-1], 1500)
    stations, ends = [], []
    for station in offsets["stations"]:
        wet = z[hull.breadths(np.full_like(z, 0.9999 * station["x"]), z) > 0]
        stations.append(station | ({"keel": round(float(max(wet[0] - z[1] / 2, 0)), 3)} if len(wet) else {}))
    for level in levels:
        if len(wet := x[hull.breadths(x, np.full_like(x, max(level, z[1]))) > 0]):
            ends.append({"z": level, "aft": round(float(wet[0]), 2), "fore": round(float(wet[-1]), 2)})
    return offsets | {"stations": stations, "ends": ends}


def cases(families: Iterable[str], hulls: int, seed: int) -> Iterator[Case]:
    random = np.random.RandomState(seed)
    for family in families:
        for _ in range(hulls):
            hull = AnalyticHull.draw(family, random)
            points, offsets = handbook(hull, random), lines_plan(hull, random)
            shares = EVEN if random.rand() < 0.4 else CLOSER_AT_ENDS
            low, top = points[0]["draught"], points[2]["draught"]
            # 0.006 L, as in the paper's trial, unless that would lift an end out of the water.
            trim = min(0.006 * hull.length, 0.4 * top)
            for draught, share in (
                (random.uniform(low, top), 0.0),
                (random.uniform(0.9 * low, top), -random.uniform(0.5, 1.5)),
                (top * random.uniform(1.05, 1.12), -random.uniform(0.5, 1.5)),
                (top * random.uniform(1.05, 1.12), random.uniform(0.3, 1.0)),
            ):
                surface = Floating(draught, share * trim, random.normal(0, 0.0002) * hull.length)
                exact, breadths = hull.exact(surface), tape(hull, surface, random, shares)
                levers = tuple(hull.cross_lever(surface, exact, tangent) for tangent in TANGENTS)
                yield Case(family, hull, points, offsets, surface, exact, breadths, levers)


def trial_of(case: Case, given: Collection[str] = ("points",), points: Points | None = None) -> Trial:
    """Return the trial of a case: five draught marks, and a weight moved to heel her twice to each side."""
    hull, volume = case.hull, case.exact["volume"]
    x = np.linspace(-0.45, 0.45, 5) * hull.length
    marks = zip(x, hull.water(case.surface, x), strict=True)
    sides = np.array([0, 1, 2, 1, 0, -1, -2, -1, 0])
    tangents, levers = (np.sign(sides) * np.r_[0, both][abs(sides)] for both in (TANGENTS, case.levers))
    moments = volume * (levers - (case.exact["z_c"] + case.exact["r"] / 2) * tangents)
    mass = moments.max() / hull.breadth
    noise = READING_NOISE * ("noise" in given) * np.random.RandomState(round(volume * 1e3) % 2**31).randn(9)
    readings = (1000 * PENDULUM * tangents + noise).round(1).tolist()
    offsets = with_profile(hull, case.offsets) if "profile" in given else case.offsets
    hydrostatics = {"points": points or case.points, "offsets": offsets}
    data: dict[str, Any] = {
        "vessel": {"name": case.family, "length": hull.length, "breadth": hull.breadth, "depth": hull.depth},
        "conditions": {"water_density": 1.0},
        "accuracy": {"draught": 0.0003, "breadth": BREADTH_NOISE, "density": 0, "mass": 0, "distance": 0},
        "hydrostatics": {"water_density": 1.0}
        | {key: hydrostatics[key] for key in hydrostatics if key in given},
        "survey": {
            "draughts": [{"x": at, "port": draught, "starboard": draught} for at, draught in marks],
            "breadths": case.breadths if "breadths" in given else [],
        },
        "hull": {"bottom": BOTTOMS.get(case.family, "plain")} if "bottom" in given else {},
        "experiment": {
            "weights": [{"name": "A", "mass": mass, "x": 0.0, "y": 0.0, "z": hull.draught}],
            "instruments": [{"name": "P", "length": PENDULUM}],
            "steps": [
                {"moves": {"A": move / mass} if move else {}, "readings": [reading]}
                for move, reading in zip(np.diff(moments, prepend=0).tolist(), readings, strict=True)
            ],
        },
    }
    return Trial.model_validate(data)


def report_errors(all_cases: list[Case], setups: Iterable[str], by_family: bool) -> None:
    print(f"{'':26}" + "".join(f"{name:>36}" for name in QUANTITIES))
    print(f"{'':26}" + f"{'median':>10}{'p90':>6}{'max':>6}{'covered':>8}{'width':>6}" * len(QUANTITIES))
    for setup in setups:
        method, *given = SETUPS[setup]
        groups, fallen, started = defaultdict(list), 0, time.process_time()
        for case in all_cases:
            result = process_trial(trial_of(case, given), method=method)
            fallen += method == "auto" and result.method == "power-law"
            errors = [abs(getattr(result.inclined, name) - case.truth[name]) for name in QUANTITIES]
            widths = [result.uncertainty.inclined[name] for name in QUANTITIES]
            for group in (setup, f"  {case.family}")[: 1 + by_family]:
                groups[group].append(100 * np.array([errors, widths]) / case.sizes)
        for group, rows in groups.items():
            print(f"{group:26}" + "".join(map(summary, *np.array(rows).transpose(1, 2, 0))))
        each = 1000 * (time.process_time() - started) / len(all_cases)
        print(f"  {len(all_cases)} trials, {each:.0f} ms each; {fallen} fell back to the power law")


def summary(errors: Array, widths: Array) -> str:
    line = f"{np.median(errors):10.2f}{np.quantile(errors, 0.9):6.2f}{errors.max():6.2f}"
    return line + f"{np.mean(errors <= widths):8.0%}{np.median(widths):6.2f}"


def misprinted(points: Points, random: Random) -> tuple[Points, tuple[int, str]]:
    """Return the rows with one digit changed, not the last, or two digits swapped, and the place."""
    while True:
        row = int(random.randint(len(points)))
        key = str(random.choice(sorted(points[row])))
        step = last_digit([point[key] for point in points if key in point])
        digits = list(str(round(abs(points[row][key]) / step)).zfill(3))
        at = random.randint(len(digits) - 1)
        if random.rand() < 0.75:
            digits[at] = str(random.randint(10))
        else:
            digits[at : at + 2] = digits[at + 1], digits[at]
        figure = round(math.copysign(int("".join(digits)) * step, points[row][key]), 6)
        if figure and figure != points[row][key]:
            return [*points[:row], points[row] | {key: figure}, *points[row + 1 :]], (row, key)


def report_misprints(all_cases: list[Case], seed: int) -> None:
    """Spoil one figure in a trial. A misprint that passes unseen matters only if it misleads."""
    random = np.random.RandomState(seed)
    alarms = sum(bool(find_misprints(trial_of(case))) for case in all_cases[::4])
    print(f"\nfalse alarms: {alarms} of {len(all_cases) // 4} sound handbooks")
    outcomes: dict[str, int] = defaultdict(int)
    spoilt = all_cases[::3]  # the search is slow, and every third still has each kind of trial
    for case in spoilt:
        points, place = misprinted(case.points, random)
        outcomes[_outcome(case, trial_of(case, points=points), place)] += 1
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:4} of {len(spoilt)} misprints {outcome}")


def _outcome(case: Case, trial: Trial, place: tuple[int, str]) -> str:
    if named := [notice.place[2:] for notice in find_misprints(trial)]:
        return "noticed, the figure named" if place in named else "noticed, but not traced to the figure"
    try:
        result = process_trial(trial)
    except InputError:
        return "noticed, but not traced to the figure"
    widths = result.uncertainty.inclined
    if all(abs(getattr(result.inclined, name) - case.truth[name]) <= widths[name] for name in QUANTITIES):
        return "unseen, every result within its interval"
    return "unseen, a result outside its interval"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--hulls", type=int, default=6, help="of each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--families", action="store_true", help="also list each family")
    parser.add_argument("--left-out", action="store_true", help="take the families that set no constant")
    parser.add_argument("--only", choices=SETUPS, action="append", help="run this setup alone")
    arguments = parser.parse_args()
    all_cases = list(cases(LEFT_OUT if arguments.left_out else FAMILIES, arguments.hulls, arguments.seed))
    report_errors(all_cases, arguments.only or SETUPS, arguments.families)
    if not arguments.only:
        report_misprints(all_cases, arguments.seed)


if __name__ == "__main__":
    main()
