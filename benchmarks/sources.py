"""How well tables and offsets of a usual size stand for a hull: python benchmarks/sources.py

The truth is that of `analytic_hulls`. Each hull floats between the rows, with a trim of up to 0.3 of
her draught and hog or sag of up to L / 2000.
"""

import argparse
from functools import partial

import numpy as np
from analytic_hulls import FAMILIES, REACH, AnalyticHull

from inclining.hydrostatics.choice import choose_hull
from inclining.model.result import Floating
from inclining.model.trial import Trial

ELEMENTS = ("volume", "x_c", "z_c", "r")
ROWS = np.linspace(0.4, 1.3, 10)  # in design draughts


def table(hull, names, trims=(0.0,)):
    """Return rows rounded as a stability booklet prints them. Trims are in design draughts."""
    points = []
    for trim in np.round(np.array(trims) * hull.draught, 2).tolist():
        for draught in np.round(ROWS * hull.draught, 2).tolist():
            exact = hull.exact(Floating(draught, trim))
            figures = {name: round(exact[name], 2 if name == "volume" else 3) for name in names}
            points.append({"draught": draught, "trim": trim, **figures})
    return {"water_density": 1.0, "points": points}


def offsets(hull, stations, waterlines):
    """Return evenly spaced offsets from end to end of the hull, up to 1.5 design draughts."""
    zs = np.linspace(0, 1.5 * hull.draught, waterlines)
    fine = np.linspace(-REACH / 2, REACH / 2, 5000) * hull.length
    xs = np.linspace(*fine[hull.breadths(fine, np.full_like(fine, zs[-1])) > 0][[0, -1]], stations)
    halves = np.round(hull.breadths(*np.meshgrid(xs, np.maximum(zs, 1e-9), indexing="ij")) / 2, 3)
    rows = [{"x": x, "half_breadths": row} for x, row in zip(xs.tolist(), halves.tolist(), strict=True)]
    return {"offsets": {"waterlines": zs.tolist(), "stations": rows}}


SOURCES = {
    "table, 5 trims": partial(table, names=ELEMENTS, trims=(-0.4, -0.2, 0.0, 0.2, 0.4)),
    "level table with x_f and R": partial(table, names=(*ELEMENTS, "waterplane_area", "x_f", "r_long")),
    "level table without them": partial(table, names=ELEMENTS),
    "offsets, 21 × 9": partial(offsets, stations=21, waterlines=9),
    "offsets, 41 × 21": partial(offsets, stations=41, waterlines=21),
}


def errors(hull, surface, hydrostatics):
    """Return the errors and the 95 % half-widths of V, x_c and z_m, in % of V, L and z_m."""
    vessel = {"name": "Analytic", "length": hull.length, "breadth": hull.breadth}
    trial = Trial.model_validate({"vessel": vessel, "hydrostatics": hydrostatics})
    found, exact = choose_hull(trial, "auto", surface).hull.at(surface), hull.exact(surface)
    sums = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1]])
    sizes = np.array([exact["volume"], hull.length, exact["z_c"] + exact["r"]]) / 100
    wrong = sums @ [getattr(found, name) - exact[name] for name in ELEMENTS]
    return abs(wrong) / sizes, 1.96 * np.sqrt(np.diag(sums @ found.covariance @ sums.T)) / sizes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hulls", type=int, default=6, help="of each family")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    random, cases = np.random.RandomState(options.seed), []
    for family in list(FAMILIES) * options.hulls:
        hull = AnalyticHull.draw(family, random)
        draught, trim = hull.draught * random.uniform([0.6, -0.3], [1.1, 0.3])
        cases.append((hull, Floating(draught, trim, hull.length * random.uniform(-1, 1) / 2000)))
    print(f"{len(cases)} hulls. 90th percentile of the error, % (share inside the 95 % interval)")
    print(f"{'':28}{'V':>15}{'x_c / L':>15}{'z_m':>15}")
    for name, source in SOURCES.items():
        wrong, widths = np.array([errors(h, surface, source(h)) for h, surface in cases]).transpose(1, 0, 2)
        columns = zip(np.percentile(wrong, 90, axis=0), (wrong <= widths).mean(axis=0), strict=True)
        print(f"{name:28}" + "".join(f"{f'{error:.2f} ({inside:.0%})':>15}" for error, inside in columns))


if __name__ == "__main__":
    main()
