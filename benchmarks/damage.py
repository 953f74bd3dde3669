"""The cost of damage: python benchmarks/damage.py

The passenger sample's four conditions are worked in ten cases and in a hundred, and one of her tanks is
refilled as on the page. Exits with 1 if a target is missed.
"""

import itertools
import sys
import tempfile
import timeit
from pathlib import Path

from speed import BASELINE, measure

from inclining import read_trial
from inclining.assess import assess_ship, prepare_ship
from inclining.document.html.render import blocks_html
from inclining.language.wording import Wording
from inclining.report.stability.condition import condition_blocks
from inclining.report.stability.inside.arrangement import arrangement

SAMPLE = Path(__file__).parents[1] / "samples" / "passenger.toml"
MOST_MEGABYTES = 400


def with_cases(count: int) -> str:
    """Return the sample with so many cases of one or two spaces."""
    names = [*map(str, range(1, 10)), "Машинное отделение", "Топливо", "Пресная вода", "Сточные воды"]
    cases = [*((name,) for name in names), *itertools.permutations(names, 2)][:count]
    rows = (f'\n[[damage]]\nname = "{n}"\nspaces = {list(spaces)}\n' for n, spaces in enumerate(cases))
    return SAMPLE.read_text(encoding="utf-8") + "".join(rows)


def refill() -> float:
    """Return the seconds from a new fill to the intact condition and its picture."""
    trial, fills, wording = read_trial(SAMPLE, "assess"), itertools.count(20.0), Wording("ru")
    ship = prepare_ship(trial)

    def redraw() -> None:
        loading = trial.loading[0].model_copy(update={"fill": {"Топливо": next(fills)}})
        found = assess_ship(ship, trial.model_copy(update={"loading": (loading,)}), only=0, damage=False)
        parts = condition_blocks(found, found.conditions[0], wording).values()
        blocks_html([*arrangement(found, wording, found.conditions[0]), *itertools.chain(*parts)], wording)

    return min(timeit.repeat(redraw, number=1, repeat=5))


def main() -> int:
    commands: dict[str, tuple[object, ...]] = {"imports": BASELINE}
    with tempfile.TemporaryDirectory() as folder:
        for count in (10, 100):
            (path := Path(folder, f"{count}.toml")).write_text(with_cases(count), encoding="utf-8")
            commands[f"{count} cases"] = ("-m", "inclining", "stability", path, "--json")
        costs = measure(commands)
    (imports, ten, hundred), redrawn = costs.values(), refill()
    for name, cost in costs.items():
        print(
            f"{name}: {cost.seconds:.2f} s (×{cost.seconds / imports.seconds:.1f}), {cost.megabytes:.0f} MB"
        )
    print(f"a new fill: {redrawn:.2f} s (×{redrawn / imports.seconds:.2f})")
    met = [ten.seconds <= 8 * imports.seconds, hundred.seconds <= 10 * ten.seconds]
    met += [ten.megabytes <= MOST_MEGABYTES, redrawn <= 0.3 * imports.seconds]
    print("Every target is met." if all(met) else "A target is MISSED.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
