"""How close a hull taped on the slip comes to the truth, and how honest her intervals are.

    python benchmarks/taped.py [--hulls 6] [--seed 11] [--left-out] [--families] [--levers]
        [--calibrate CURVE|SPREAD]

Each analytic hull is taped at seven sections of up to seven points, at six places of the keel, and at eleven
of the waterline and of the deck, all with 1 cm of noise. Two surveyors in three put their points where the
section bends most, and the third spaces them evenly. Errors are as in `accuracy` and `righting`.
--calibrate searches for the constants of `taped.constants` under which the true hulls are likeliest.
"""

import argparse
from collections import defaultdict
from dataclasses import asdict, replace

import numpy as np
import righting
import tomlkit
from accuracy import BOTTOMS, CLOSER_AT_ENDS, EVEN, QUANTITIES, TANGENTS, Case, summary, tape, trial_of
from analytic_hulls import FAMILIES, LEFT_OUT, AnalyticHull, Tunnelled
from righting import Decked

from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.measured.taped import constants
from inclining.model.result import Floating
from inclining.model.trial import Trial
from inclining.process import process_trial

SECTIONS = np.array([0.03, 0.13, 0.29, 0.5, 0.72, 0.87, 0.95])  # shares of the deck's length
NOISE, POINTS = 0.01, 7
SLIPS = ("slip", "point_left_out")


def outline(ship, x):
    """Return a section as many points y + i·z, round any tunnel in it."""
    hull, z = ship.hull, np.linspace(1e-6, float(ship.deck(np.array(x))), 500)
    walls = hull.walls(np.full_like(z, x), z)[0] / 2
    first = int(np.argmax(walls[0] > 0))
    line = np.r_[1j * z[first], (walls[0] + 1j * z)[first:]]
    if isinstance(hull.shape, Tunnelled) and (is_open := (walls[1] > walls[2]) & (walls[1] < walls[0])).any():
        inner, outer = ((wall + 1j * z)[is_open] for wall in walls[:0:-1])
        start = [line[0], *inner] if inner[0].real else [inner[-1]]
        line = np.r_[start, outer[::-1], line[1:]]
    return line


def picked(line, at_bends):
    """Return the points that a surveyor tapes: those furthest from the chords so far, or evenly spaced."""
    if not at_bends:
        girth = np.r_[0, np.cumsum(np.abs(np.diff(line)))]
        return np.interp(np.linspace(0, girth[-1], POINTS), girth, line)
    kept = [0, len(line) - 1]
    while len(kept) < POINTS:
        after = np.searchsorted(kept, np.arange(len(line)), side="right").clip(1, len(kept) - 1)
        start, end = line[np.array(kept)[after - 1]], line[np.array(kept)[after]]
        off = np.abs(((line - start) * (end - start).conj()).imag) / np.abs(end - start + 1e-12)
        if off.max() < 1.5 * NOISE:
            break
        kept = sorted([*kept, int(off.argmax())])
    return line[kept]


def taped(ship, random):
    """Return the sections and the table `hull` of a trial file."""
    deck, at_bends = ship.taped(random, CLOSER_AT_ENDS), random.rand() < 2 / 3
    at_bends |= isinstance(ship.hull.shape, Tunnelled)
    x = deck[0]["x"] + (deck[-1]["x"] - deck[0]["x"]) * (SECTIONS + random.uniform(-0.015, 0.015, 7))
    sections = []
    for at in x.round(2).tolist():
        line = picked(outline(ship, at), at_bends)
        points = np.column_stack([line.real, line.imag]) + random.normal(0, NOISE, (len(line), 2))
        points[0, 0] = 0
        sections.append({"x": at, "points": np.abs(points * [1, 0]).round(2) + points.round(2) * [0, 1]})
        sections[-1]["points"] = sections[-1]["points"].tolist()
    between = ((x[1:] + x[:-1]) / 2).round(2).tolist()
    keel = [{"x": at, "z": round(outline(ship, at)[0].imag + random.normal(0, NOISE), 2)} for at in between]
    return {"sections": sections}, {"deck": deck, "keel": keel}


def trials(families, hulls, seed, levers=False):
    """Yield each case, its file, and with `levers` the true GZ of two conditions."""
    random = np.random.RandomState(seed)
    for family in list(families) * hulls:
        hull = AnalyticHull.draw(family, random)
        ship = Decked(hull, (0.0, 0.0))
        if levers:
            ship = Decked.draw(family, random.choice(list(righting.TOPSIDES)[:4]), random)
        hull, draught = ship.hull, ship.hull.draught * random.uniform(0.75, 1.05)
        surface = Floating(draught, -random.uniform(-0.3, 1) * min(0.006 * hull.length, 0.4 * draught))
        exact = hull.exact(surface)
        breadths = tape(hull, surface, random, EVEN if random.rand() < 0.4 else CLOSER_AT_ENDS)
        heeled = tuple(hull.cross_lever(surface, exact, tangent) for tangent in TANGENTS)
        sections, form = taped(ship, random)
        case = Case(family, hull, [], sections, surface, exact, breadths, heeled)
        data = trial_of(case, ("offsets", "breadths")).model_dump(exclude_unset=True)
        data["hull"] = form | {"bottom": BOTTOMS.get(family)}
        truth = righting.load(ship, case, data, random) if levers else None
        yield case, Trial.model_validate(data), truth


def errors(case, trial):
    """Return the errors and the 95 % half-widths of the ship as inclined, and whether a slip was named."""
    result = process_trial(trial)
    wrong = [getattr(result.inclined, name) - case.truth[name] for name in QUANTITIES]
    widths = [result.uncertainty.inclined[name] for name in QUANTITIES]
    return 100 * np.array([wrong, widths]) / case.sizes, any(n.id in SLIPS for n in result.notices)


def report(found, by_family):
    groups, alarms = defaultdict(list), 0
    for case, trial, _ in found:
        row, alarm = errors(case, trial)
        alarms += alarm
        for group in ("all", f"  {case.family}")[: 1 + by_family]:
            groups[group].append(row)
    print(f"{'':26}" + "".join(f"{name:>36}" for name in QUANTITIES) + "     bias")
    print(f"{'':26}" + f"{'median':>10}{'p90':>6}{'max':>6}{'covered':>8}{'width':>6}" * len(QUANTITIES))
    for group, rows in groups.items():
        line = "".join(map(summary, *np.abs(rows).transpose(1, 2, 0)))
        print(f"{group:26}{line}   {np.median(rows, axis=0)[0].round(2)}")
    print(f"{len(groups['all'])} trials; a sound figure was taken for a slip in {alarms}")


def surprise(found):
    """Return the mean −ln of the density that the fit gives the true V, x_c and z_m, by Student's law."""
    sums, total = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1]]), 0.0
    for case, trial, _ in found:
        own = choose_hull(trial, "auto", case.surface).hull.at(case.surface)
        wrong = sums @ [getattr(own, name) - case.exact[name] for name in ("volume", "x_c", "z_c", "r")]
        spread = np.sqrt(np.diag(sums @ own.covariance @ sums.T))
        total += np.mean(np.log(spread / case.sizes) + 4.5 * np.log1p((wrong / spread) ** 2 / 6))
    return total / len(found)


def calibrate(found, groups, step=1.4):
    """Try each constant larger and smaller by `step`, and keep what is better. Run it until nothing moves."""
    best = surprise(found)
    for group in groups:
        for name, value in asdict(getattr(constants, group)).items():
            for factor in (step, 1 / step):
                before = getattr(constants, group)
                setattr(constants, group, replace(before, **{name: round(value * factor, 2)}))
                if (score := surprise(found)) < best - 0.002:
                    best = score
                    break
                setattr(constants, group, before)
        print(getattr(constants, group), f"{best:.3f}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--hulls", type=int, default=6, help="of each family")
    parser.add_argument("--seed", type=int, default=11, help="the constants were set on 1 and 2")
    parser.add_argument("--left-out", action="store_true", help="take the families that set no constant")
    parser.add_argument("--families", action="store_true", help="also list each family")
    parser.add_argument("--levers", action="store_true", help="measure GZ")
    parser.add_argument("--calibrate", choices=("CURVE", "SPREAD"), action="append")
    parser.add_argument("--sample", action="store_true", help="only print the file of one such trial")
    options = parser.parse_args()
    if options.sample:
        trial = next(trials(["river ship"], 1, options.seed))[1]
        print(tomlkit.dumps(trial.model_dump(mode="json", exclude_unset=True, exclude_none=True)))
        return
    families = LEFT_OUT if options.left_out else FAMILIES
    if options.levers:  # the true levers are of a hull with no tunnels
        families = [name for name in families if BOTTOMS.get(name) != "tunnelled"]
    found = list(trials(families, options.hulls, options.seed, options.levers))
    if options.calibrate:
        calibrate(found, options.calibrate)
    elif options.levers:
        righting.report((("all kinds", trial, truth) for _, trial, truth in found), options.families)
    else:
        report(found, options.families)


if __name__ == "__main__":
    main()
