"""One trial, written in any mix of notations and units, gives one result.

The writer here converts with its own table of units, and shares no code with the readers.
"""

import math
import random
from itertools import pairwise

import pytest
from trial_files import write_trial
from trials import box_trial

from inclining.model.trial import Trial
from inclining.process import process_trial
from inclining.readers import read_trial
from inclining.report.blank.file import new_trial
from inclining.report.json import result_json

LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
MASSES = {"t": 1, "kg": 0.001, "lb": 0.00045359237, "LT": 1.0160469088, "ST": 0.90718474}
SIDES = {1: ["S", "stbd", "ПрБ", "ПБ"], -1: ["P", "port", "ЛБ"]}
ALONG = {"x", "x_c", "x_g", "midships"}
MASS_KEYS = {"mass", "displacement"}
PURE = {"format", "water_density", "wind"}


def plain_trial():
    """A trimmed, listed box with x from the aft perpendicular, loads, and readings that scatter."""
    data = box_trial(source="offsets", instruments=3, trim=-0.4, tan_list=0.003)
    data["loads"] = {
        "surplus": [{"name": "Staging", "mass": 3.6, "x": 12.0, "y": -1.0, "z": 3.6}],
        "tanks": [{"name": "Fuel", "mass": 9.0, "x": -9.0, "y": 2.0, "z": 0.75, "free_surface_moment": 22.5}],
    }
    data["approved"] = {"displacement": 850.0, "x_g": 28.5}
    data["vessel"]["midships"] = 30.0
    tables = [
        data["hydrostatics"]["offsets"]["stations"],
        data["survey"]["freeboards"],
        *data["loads"].values(),
    ]
    for row in (row for table in [*tables, data["experiment"]["weights"]] for row in table):
        row["x"] += 30.0
    rng = random.Random(0)
    for n, step in enumerate(data["experiment"]["steps"]):
        step["readings"] = [value - 300 + rng.gauss(0, 0.7) * bool(n) for value in step["readings"]]
    return data


class Writer:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.pick = self.rng.choice
        self.units = {
            "length": self.pick([*LENGTHS]),
            "mass": self.pick([*MASSES]),
            "reading": self.pick(["mm", "cm", "m", "in"]),
        }
        self.ahead = self.pick([1, -1])

    def figure(self, value, sizes, bare, sided=False, sense=1):
        """A number in the file's unit or with its own, and perhaps with a side letter for its sign."""
        side = self.pick(SIDES[1 if value >= 0 else -1]) if sided and self.pick([0, 1]) else ""
        value = abs(value) if side else sense * value
        unit, sign = self.pick([None, None, *sizes]), "-" * (value < 0)
        if unit is None:
            text = f"{value / sizes[bare]:.12f}"
            if not side:
                return value / sizes[bare]
        elif unit == "ft":
            feet, inches = divmod(round(abs(value) / 0.0254, 10), 12)
            text = self.pick(["{}{:.0f} ft {:.10f} in", "{}{:.0f}' {:.10f}\""]).format(sign, feet, inches)
        elif unit == "°" and self.pick([0, 1]):
            degrees, minutes = divmod(round(abs(value) * 60, 10), 60)
            text = f"{sign}{degrees:.0f}°{minutes:.10f}′"
        else:
            text = f"{value / sizes[unit]:.12f} {unit}".replace(".", self.pick(".,"))
        return self.pick([f"{text} {side}", f"{side} {text}"]).strip()

    def length(self, metres, sided=False):
        return self.figure(metres, LENGTHS, self.units["length"], sided)

    def moment(self, value, sided=True):
        sizes = {f"{m}·{n}": MASSES[m] * LENGTHS[n] for m in MASSES for n in LENGTHS}
        bare = "{mass}·{length}".format(**self.units)
        return self.figure(value, {key: sizes[key] for key in (bare, "t·m", "LT·ft")}, bare, sided)

    def values(self, value, key=""):
        if isinstance(value, dict):
            return {name: self.values(item, name) for name, item in value.items()}
        if isinstance(value, list):
            return [self.values(item, key) for item in value]
        if isinstance(value, str) or key in PURE:
            return value
        if key in MASS_KEYS:
            return self.figure(value, MASSES, self.units["mass"])
        if key == "free_surface_moment":
            return self.moment(value, sided=False)
        return self.length(value * (self.ahead if key in ALONG else 1), sided=key == "y")

    def shifts(self, experiment):
        masses = {weight["name"]: weight["mass"] for weight in experiment["weights"]}
        ys = {weight["name"]: weight["y"] for weight in experiment["weights"]}
        total, is_named = 0.0, True
        ways = self.pick([["moves", "positions"], ["moves", "positions", "moment", "total_moment"]])
        yield {}
        for step in experiment["steps"][1:]:
            moment = sum(masses[name] * travel for name, travel in step["moves"].items())
            total += moment
            ys |= {name: ys[name] + travel for name, travel in step["moves"].items()}
            spellings = {
                "moves": {name: self.length(travel, True) for name, travel in step["moves"].items()},
                "positions": {
                    name: self.length(ys[name], True) for name in (step["moves"] if is_named else ys)
                },
                "moment": self.moment(moment),
                "total_moment": self.moment(total),
            }
            chosen = self.rng.sample(ways, self.pick([1, 1, 2]))
            is_named = is_named and bool({"moves", "positions"} & set(chosen))
            yield {way: spellings[way] for way in chosen}

    def instrument(self, plain, readings, are_changes):
        """The same heels, as another kind of instrument would have read them."""
        kind, sense = self.pick(["pendulum", "u-tube", "inclinometer", "tangent"]), self.pick([1, -1])
        row = {"name": plain["name"], "kind": kind, "rises_to": {1: "starboard", -1: "port"}[sense]}
        values = [reading / 1000 / plain["length"] for reading in readings]
        is_angle = kind == "inclinometer" or self.pick([0, 0, 0, 1])
        sizes, bare = {"°": 1}, "°"
        if kind in ("pendulum", "u-tube"):
            row["length"] = self.length(plain["length"])
        if is_angle:
            values = [math.degrees(math.atan(value)) for value in values]
        elif kind != "tangent":
            values, sizes, bare = (
                [value * plain["length"] for value in values],
                LENGTHS,
                self.units["reading"],
            )
        if are_changes:
            values = [0.0, *(after - before for before, after in pairwise(values))]
        if is_angle and kind != "inclinometer":
            return row, [f"{sense * value:.12f}°" for value in values]
        if kind == "tangent":
            return row, [sense * value for value in values]
        if kind == "u-tube" and self.pick([0, 1]):
            legs = [
                {"port": 0.5 - sense * value / 2, "starboard": 0.5 + sense * value / 2} for value in values
            ]
            return row, [{side: self.figure(leg, sizes, bare) for side, leg in pair.items()} for pair in legs]
        return row, [self.figure(value, sizes, bare, True, sense) for value in values]

    def record(self, plain):
        experiment, are_changes = plain["experiment"], self.pick([False, True])
        record = self.values({key: value for key, value in plain.items() if key != "experiment"})
        record["units"] = self.units
        record["vessel"]["x_positive"] = {1: "forward", -1: "aft"}[self.ahead]
        record["conditions"]["water_density"] = self.pick([1.0, [0.999, 1.001], "1000 kg/m3"])
        columns = zip(*(step["readings"] for step in experiment["steps"]), strict=True)
        pairs = zip(experiment["instruments"], columns, strict=True)
        instruments, columns = zip(*(self.instrument(*pair, are_changes) for pair in pairs), strict=True)
        rows = zip(self.shifts(experiment), zip(*columns, strict=True), strict=True)
        steps = [shift | {"readings": list(readings)} for shift, readings in rows]
        record["experiment"] = {
            "weights": self.values(experiment["weights"]),
            "instruments": list(instruments),
            "readings_are": "changes" if are_changes else "positions",
            "steps": steps[are_changes and "positions" not in steps[1] and self.pick([0, 1]) :],
        }
        return record


def figures(trial, ahead=1):
    record = result_json(process_trial(trial))
    found = {f"{part}.{key}": record[part][key] for part in ("inclined", "lightship") for key in record[part]}
    found |= {key: record["waterline"][key] for key in ("draught_fore", "draught_aft", "trim", "list")}
    return {key: value * (ahead if key.endswith("x_g") else 1) for key, value in found.items()}


@pytest.fixture(scope="module")
def expected():
    found = figures(Trial.model_validate(plain_trial()))
    assert found["inclined.h"] == pytest.approx(3.0, abs=0.02)
    return pytest.approx(found, rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("seed", range(25))
def test_any_mix_of_notations_gives_one_result(tmp_path, expected, seed):
    writer = Writer(seed)
    assert figures(read_trial(write_trial(tmp_path, writer.record(plain_trial()))), writer.ahead) == expected


@pytest.mark.parametrize("seed", range(40, 46))
def test_any_mix_survives_a_workbook_and_the_way_back(tmp_path, expected, seed):
    writer, lang = Writer(seed), ("ru", "en")[seed % 2]
    path = write_trial(tmp_path, writer.record(plain_trial()))
    for name in ("copy.xlsx", "back.toml"):
        new_trial(tmp_path / name, lang, read_trial(path, "convert"))
        trial = read_trial(path := tmp_path / name)
        assert figures(trial, writer.ahead) == expected
        assert trial.origin.written["units"] == writer.units
