"""Time and memory of the commands, against importing the numerical stack in the same run.

    python benchmarks/speed.py

Exits 1 if a target is missed. Peak memory comes from wait4, so this runs on Linux and macOS.
"""

import compileall
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

import inclining

REPEATS = 5
BATCH = 68
FURTHER = "each further trial"
MOST_MEGABYTES = 300
BASELINE = ("-c", "import numpy, scipy.optimize, pandas, reportlab.platypus")
SAMPLE = Path(__file__).parents[1] / "samples" / "project-305.toml"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def run_once(arguments: tuple[object, ...]) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"exit code {child.returncode} from {arguments}")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(time.perf_counter() - start, usage.ru_maxrss / unit)


def measure(commands: dict[str, tuple[object, ...]]) -> dict[str, Cost]:
    """Return each command's best time and worst memory. They take turns, so a busy spell is shared."""
    rounds = [{name: run_once(arguments) for name, arguments in commands.items()} for _ in range(REPEATS)]
    return {
        name: Cost(min(r[name].seconds for r in rounds), max(r[name].megabytes for r in rounds))
        for name in commands
    }


def barge(size: int, draught: float = 1.5, trim: float = -0.3) -> str:
    """Return a simulated trial of a 60 × 10 m box with 8 shifts, 10 loads and 5 points, each × `size`."""
    draughts = [1.0 + 0.8 * n / (5 * size - 1) for n in range(5 * size)]
    points = [
        f"{{draught={t:.5f}, displacement={600 * t:.3f}, x_c=0.0, z_c={t / 2:.5f}, r={100 / 12 / t:.5f}}}"
        for t in draughts
    ]
    freeboards = [
        f"{{x={x}, deck_height=3.0, port={(f := 3 - draught - trim * x / 60):.3f}, starboard={f:.3f}}}"
        for x in (-27.0, -14.0, 0.0, 14.0, 27.0)
    ]
    sides = {"A": -4.0, "B": -4.0, "C": 4.0, "D": 4.0}
    weights = [f'{{name="{name}", mass=8.0, x=0.0, y={y}, z=3.4}}' for name, y in sides.items()]
    steps, moment = ["{readings=[300.0, 300.0]}"], 0.0
    for n, (name, travel) in enumerate(
        zip("ABABCDCD" * size, (8, 8, -8, -8, -8, -8, 8, 8) * size, strict=True)
    ):
        moment += 8.0 * travel
        readings = [
            round(300 + mm * moment / (600 * draught * 3) + 0.5 * math.sin(n * mm), 1) for mm in (4500, 4000)
        ]
        steps.append(f"{{moves={{{name}={travel}.0}}, readings={readings}}}")
    loads = [f'{{name="Load {n}", mass={1 / size}, x={n % 20}.0, y=0.0, z=3.2}}' for n in range(10 * size)]
    tables = {"points": points, "freeboards": freeboards, "weights": weights, "steps": steps, "loads": loads}
    rows = {name: ",\n".join(lines) for name, lines in tables.items()}
    return f"""format = 1
vessel = {{name="Box (simulated)", length=60.0, breadth=10.0, depth=3.0}}
conditions = {{water_density=1.0}}
[hydrostatics]
water_density = 1.0
points = [{rows["points"]}]
[survey]
freeboards = [{rows["freeboards"]}]
[experiment]
weights = [{rows["weights"]}]
instruments = [{{name="Fore", length=4.5}}, {{name="Aft", length=4.0}}]
steps = [{rows["steps"]}]
[loads]
surplus = [{rows["loads"]}]
"""


def taped_trial() -> str:
    """Return the file of a river ship that was taped at seven sections, and has no handbook."""
    # In another process, since a child's peak memory counts that of its parent.
    script = Path(__file__).with_name("taped.py")
    return subprocess.check_output([sys.executable, script, "--sample"], encoding="utf-8")


def commands(folder: Path) -> dict[str, tuple[object, ...]]:
    def saved(name: str, text: str) -> Path:
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    process = ("-m", "inclining", "process")
    fitted = (*process, "--method", "hull-fit")  # with more points, auto would take the quicker table
    batch = [saved(f"{n}.toml", barge(1, 1.3 + n / 200, -n / 150)) for n in range(BATCH)]
    listed: dict[str, tuple[object, ...]] = {
        "imports": BASELINE,
        "--help": ("-m", "inclining", "--help"),
        "--json, power law": (*process, SAMPLE, "--json", "--method", "power-law"),
        "--json, fitted hull": (*process, SAMPLE, "--json"),
        "--json, taped hull": (*process, saved("taped.toml", taped_trial()), "--json"),
        "PDF protocol": (*process, SAMPLE, "-o", folder / "protocol.pdf"),
        "PDF protocol from a workbook": (
            *process,
            SAMPLE.with_suffix(".xlsx"),
            "-o",
            folder / "protocol.pdf",
        ),
        "one trial": (*fitted, batch[-1], "--json"),
        f"{BATCH} trials": (*fitted, *batch, "--json"),
    }
    for size, label in ((1, "usual"), (10, "tenfold")):
        trial, workbook = saved(f"{label}.toml", barge(size)), folder / f"{label}.xlsx"
        run_once(("-m", "inclining", "new", workbook, "--from", trial))
        listed[f"{label} trial"] = (*fitted, trial, "--json")
        for suffix in ("pdf", "docx", "xlsx"):
            listed[f"{label} workbook to {suffix}"] = (*fitted, workbook, "-o", folder / f"out.{suffix}")
    return listed


def target(name: str) -> tuple[str, float] | None:
    """Return what a command is compared with, and how many times that it may take."""
    if name.startswith("tenfold"):
        return name.replace("tenfold", "usual"), 10.0
    return {
        "--help": ("imports", 0.5),
        "--json, power law": ("imports", 1.5),
        "--json, fitted hull": ("imports", 1.5),
        "PDF protocol": ("imports", 3.0),
        "PDF protocol from a workbook": ("imports", 3.0),
        "--json, taped hull": ("imports", 2.5),
        FURTHER: ("imports", 0.12),
    }.get(name)


def main() -> int:
    # An installed package is compiled, as the baseline's libraries are; a checkout may not be.
    compileall.compile_dir(Path(inclining.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        costs = measure(commands(Path(folder)))
    batch = costs[f"{BATCH} trials"]
    costs[FURTHER] = replace(batch, seconds=(batch.seconds - costs["one trial"].seconds) / (BATCH - 1))
    print("| Run | s | MB | Against | Times | At most |\n|---|---|---|---|---|---|")
    missed = []
    for name, cost in costs.items():
        against = "| |"
        if goal := target(name):
            ratio = cost.seconds / costs[goal[0]].seconds
            against = f"{goal[0]} | {ratio:.2f} | {goal[1]:g}"
            if ratio > goal[1] or cost.megabytes > MOST_MEGABYTES:
                missed.append(name)
        print(f"| {name} | {cost.seconds:.2f} | {cost.megabytes:.0f} | {against} |")
    print(f"\nMissed: {'; '.join(missed)}" if missed else "\nEvery target is met.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
