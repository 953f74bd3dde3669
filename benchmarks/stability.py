"""Time and memory of ``inclining stability`` and ``booklet``, and one curve against navaltoolbox's.

    python benchmarks/stability.py [dtmb5415.stl]

With that mesh, from NavalToolbox/navaltoolbox-lib, the curve is also compared with the published one.
Exits 1 if a target is missed.
"""

import sys
import tempfile
import timeit
import tomllib
from pathlib import Path

import navaltoolbox
import numpy as np
import tomlkit
import trimesh
from speed import BASELINE, MOST_MEGABYTES, measure

from inclining.geometry.equilibrium import afloat
from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid

SAMPLE = Path(__file__).parents[1] / "samples" / "passenger.toml"
HOTEL = SAMPLE.with_name("hotel.toml")
# The hotel's criteria are provisional, so her command exits 1.
WHATEVER_THE_VERDICT = """
from inclining.cli.app import main
try:
    main()
except SystemExit as end:
    raise SystemExit(end.code > 1)
"""
HEELS = np.arange(0.0, 61.0, 5.0)
# DTMB 5415 at 8635 t in water of 1.025 t/m³, z_g = 7.555 m: Ariffin's thesis (2017), figure 3.15, as
# navaltoolbox's tests quote it. x_g is where she floats level in the mesh's axes.
DTMB = (8635 / 1.025, 70.255, 7.555)
PUBLISHED = (0, 0.171, 0.339, 0.505, 0.674, 0.848, 0.993, 1.069, 1.077, 1.025, 0.924, 0.789, 0.625)


def with_conditions(count: int) -> str:
    """Return the sample vessel, less her inside, with so many conditions, each heavier than the last."""
    data = tomllib.loads(SAMPLE.read_text(encoding="utf-8"))
    data["hull"] = {key: value for key, value in data["hull"].items() if key not in ("spaces", "bulkheads")}
    del data["loads"]["fill_mass"]
    people = [{"name": "Saloon", "count": 120, "x": 1.0, "y": 0.0, "z": 3.2}]
    cargo = (
        {"name": "Load", "mass": 1 + 15 * n / count, "x": n % 3 - 1, "y": 0.05, "z": 3.2}
        for n in range(count)
    )
    data["loading"] = [{"name": str(n), "people": people, "loads": [load]} for n, load in enumerate(cargo, 1)]
    return tomlkit.dumps(data)


def launch(path: Path) -> tuple[float, float, float]:
    """Write a hull of some 20 000 facets, and return a volume, x_g and z_g for her."""
    along, up = np.linspace(-1, 1, 121)[:, None], np.linspace(0, 1, 41)
    keel, deck = 0.8 * np.clip(-along, 0, 1) ** 2, 2.4 + 0.4 * along**2
    y = 3 * (1 - np.clip(along, 0, 1) ** 2) * up**0.2
    triangles = Frames(15 * along[:, 0], y, keel + (deck - keel) * up).triangles()
    trimesh.Trimesh(**trimesh.triangles.to_kwargs(triangles)).export(path)
    return 140.0, -1.5, 1.7


def curve(path: Path, volume: float, x_g: float, z_g: float) -> tuple[np.ndarray, bool]:
    """Return our curve, and whether it was no slower. Only ours is timed with its preparation."""
    triangles, heels = np.array(trimesh.load(path).triangles), np.radians(HEELS)
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1000.0)

    def ours() -> np.ndarray:
        return afloat(Solid(triangles), volume, x_g, z_g, heels).settled(volume, x_g, z_g).kn - z_g * np.sin(
            heels
        )

    def theirs() -> list[float]:
        return calculator.gz_curve(1000 * volume, (x_g, 0.0, z_g), HEELS.tolist()).values()

    own, other = (min(timeit.repeat(work, number=1, repeat=3)) for work in (ours, theirs))
    apart = np.abs(ours() - theirs()).max()
    print(
        f"{path.name}, {len(triangles)} facets: {own:.3f} s, navaltoolbox {other:.3f} s; {apart:.4f} m apart"
    )
    return ours(), own <= other


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = [curve(folder / "launch.stl", *launch(folder / "launch.stl"))[1]]
        if sys.argv[1:]:
            gz, quick = curve(Path(sys.argv[1]), *DTMB)
            print(f"DTMB 5415: at most {np.abs(gz - PUBLISHED).max():.3f} m from the published GZ")
            met += [quick, np.abs(gz - PUBLISHED).max() <= 0.035]
        commands: dict[str, tuple[object, ...]] = {"imports": BASELINE}
        for count in (6, 60):
            (path := folder / f"{count}.toml").write_text(with_conditions(count), encoding="utf-8")
            commands[f"{count} conditions"] = ("-m", "inclining", "stability", path, "--json")
        commands["the hotel's booklet"] = (
            "-c",
            WHATEVER_THE_VERDICT,
            "booklet",
            HOTEL,
            "-o",
            folder / "b.pdf",
        )
        costs = measure(commands)
    imports, six, sixty, booklet = costs.values()
    for name, cost in costs.items():
        print(
            f"{name}: {cost.seconds:.2f} s (×{cost.seconds / imports.seconds:.1f}), {cost.megabytes:.0f} MB"
        )
    met += [six.seconds <= 3 * imports.seconds, sixty.seconds <= 10 * six.seconds]
    met += [max(six.megabytes, sixty.megabytes) <= MOST_MEGABYTES]
    met += [booklet.seconds <= 15 * imports.seconds, booklet.megabytes <= 400]
    print("Every target is met." if all(met) else "A target is MISSED.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
