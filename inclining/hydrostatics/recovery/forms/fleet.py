"""What monohulls look like in general: a fixed fleet of generated forms, the prior of the hull fit.

A form is a table of breadths without dimensions: x as a share of L from midships, the breadth as a
share of B, and z as a share of the handbook's deepest draught. Its features are drawn at random
from the ranges in `FEATURES`, which describe kinds of ship and no ship in particular.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float32]

DRAWN = 2500
CROSSINGS = 4  # each drawn body is given this many entrances and runs of its own kind, which is cheap
FORMS = DRAWN * CROSSINGS
SEED = 305
BATCH = 50  # forms built at once: all of one kind, and few enough to stay in the processor's cache

# Each station stands for a slice of the length. They are thinner at the ends, where the shape changes.
EDGES = np.r_[np.linspace(-0.56, -0.3, 14), np.linspace(-0.25, 0.25, 11), np.linspace(0.3, 0.54, 13)]
STATIONS = (EDGES[1:] + EDGES[:-1]) / 2
WIDTHS = np.diff(EDGES)
# Two levels hug the baseline, so that a flat bottom is a step; those below it hold a dragged keel.
LEVELS = np.r_[-0.3, -0.12, -0.001, 0.001, 0.05, 0.12, np.linspace(0.2, 1.4, 17), 1.52, 1.7, 2.0]

KINDS = {"pontoon": 0.1, "river": 0.28, "sea": 0.38, "launch": 0.24}
"""Each kind's share of the fleet."""

# Uniform ranges. Lengths are shares of L, breadths of B, and heights of the design draught.
# A range that passes a natural limit (a negative bulb, a transom wider than the ship) is cut off
# there, so that the limit itself is common.
# fmt: off
FEATURES = {
    #                  pontoon        river          sea            launch
    "entrance":       ((0.02, 0.25),  (0.10, 0.45),  (0.15, 0.65),  (0.35, 0.75)),   # its length
    "entrance_power": ((1.8, 4.0),    (1.5, 3.2),    (1.5, 3.2),    (1.6, 3.2)),     # 2 is a parabola
    "hollow":         ((0.5, 1.0),    (0.55, 1.2),   (0.6, 1.5),    (0.7, 1.3)),     # above 1 is hollow
    "bow_flare":      ((0.0, 0.1),    (-0.1, 0.6),   (-0.1, 0.6),   (-0.2, 0.6)),    # fuller with height
    "bow_width":      ((0.2, 1.6),    (-0.9, 0.15),  (0.0, 0.0),    (0.0, 0.0)),
    "stem_rake":      ((0.0, 0.0),    (-0.01, 0.05), (-0.02, 0.05), (0.0, 0.08)),    # for each draught
    "forefoot":       ((0.02, 0.22),  (0.03, 0.25),  (0.02, 0.15),  (0.05, 0.4)),    # where the keel rises
    "forefoot_rise":  ((-0.5, 1.6),   (-0.3, 1.1),   (-0.6, 0.6),   (0.0, 1.0)),
    "bow_vee":        ((-0.5, 0.2),   (-0.3, 0.8),   (0.0, 1.0),    (0.3, 1.0)),     # 0 is U, 1 is V
    "bulb":           ((0.0, 0.0),    (0.0, 0.0),    (-0.25, 0.25), (0.0, 0.0)),     # its breadth
    "run":            ((0.02, 0.25),  (0.10, 0.40),  (0.15, 0.55),  (0.25, 0.55)),
    "run_power":      ((1.8, 4.0),    (1.6, 3.5),    (1.6, 3.5),    (1.6, 3.0)),
    "stern_flare":    ((0.0, 0.1),    (-0.1, 0.5),   (-0.1, 0.9),   (-0.2, 0.5)),
    "counter":        ((0.0, 0.0),    (-0.8, 0.6),   (-0.6, 1.0),   (-0.8, 0.6)),    # a stern that spreads
    "counter_at":     ((1.0, 1.0),    (0.6, 1.3),    (0.6, 1.3),    (0.6, 1.3)),     # about this height
    "counter_depth":  ((1.0, 1.0),    (0.1, 0.4),    (0.1, 0.4),    (0.1, 0.4)),
    "transom":        ((0.7, 1.4),    (-0.1, 1.1),   (-0.3, 1.2),   (-0.1, 1.1)),    # its breadth
    "stern_rake":     ((0.0, 0.0),    (-0.03, 0.04), (-0.04, 0.06), (-0.04, 0.05)),
    "overhang":       ((-0.02, 0.01), (-0.02, 0.03), (-0.02, 0.06), (-0.02, 0.04)),  # abaft the perpendicular
    "cut_up":         ((0.04, 0.25),  (0.12, 0.38),  (0.10, 0.42),  (0.20, 0.55)),   # its length
    "cut_up_rise":    ((-0.5, 1.4),   (0.3, 1.25),   (0.4, 1.25),   (-0.3, 1.1)),
    "cut_up_power":   ((1.0, 2.0),    (1.0, 2.2),    (1.0, 2.5),    (1.0, 2.5)),
    "tunnel":         ((0.0, 0.0),    (-0.7, 1.0),   (-0.7, 1.0),   (-0.7, 0.7)),    # 1: the rise ends level
    "stern_bilge":    ((0.02, 0.3),   (0.05, 0.7),   (0.15, 1.2),   (0.2, 1.2)),     # its height
    "stern_floor":    ((0.8, 1.2),    (0.2, 1.0),    (-0.3, 0.7),   (-0.3, 0.4)),    # the flat of the bottom
    "skeg":           ((0.0, 0.0),    (-0.3, 0.2),   (-0.3, 0.8),   (-0.1, 0.2)),    # the body under a cut-up
    "bilge":          ((0.02, 0.3),   (0.1, 0.7),    (0.15, 1.0),   (0.4, 1.5)),
    "floor":          ((0.85, 1.2),   (0.7, 1.0),    (0.2, 0.95),   (-0.1, 0.5)),
    "bilge_power":    ((1.0, 3.0),    (1.5, 3.5),    (1.8, 3.5),    (1.0, 3.2)),     # 1 is a hard chine
    "flare":          ((-0.15, 0.06), (-0.12, 0.08), (-0.12, 0.08), (-0.04, 0.2)),   # of the side
    "drag":           ((0.0, 0.0),    (0.0, 0.0),    (-0.8, 0.2),   (-0.4, 0.5)),    # of the keel, over L
    "keel":           ((0.0, 0.0),    (0.0, 0.0),    (-0.2, 0.03),  (-0.25, 0.25)),  # bottom above the base
}
# fmt: on
NOT_NEGATIVE = (
    *("bow_flare", "stem_rake", "forefoot_rise", "bulb", "stern_flare", "stern_rake", "cut_up_rise"),
    *("skeg", "flare", "drag", "keel"),
)
LEANING = (
    *("bow_flare", "stern_flare", "counter", "bow_vee", "flare", "stem_rake", "stern_rake"),
    "forefoot_rise",
)
SEA = list(KINDS).index("sea")
SHARES = ("bow_width", "bow_vee", "counter", "transom", "tunnel")


@cache
def fleet() -> Table:
    """Return the breadths of every form, indexed by form, station and level."""
    features = _draw()
    forms = np.empty((DRAWN // BATCH, CROSSINGS, BATCH, len(STATIONS), len(LEVELS)), np.float32)
    for index, batch in enumerate(forms):
        form = {name: values[index * BATCH : (index + 1) * BATCH] for name, values in features.items()}
        entrances, runs, sections, appendages = (np.ascontiguousarray(part.T) for part in _parts(form))
        for turn, crossed in enumerate(batch):
            body = sections * np.roll(entrances, turn, axis=0) * np.roll(runs, -turn, axis=0)
            np.maximum(body, appendages, out=crossed)
    forms.flags.writeable = False
    return forms.reshape(FORMS, len(STATIONS), len(LEVELS))


def _draw() -> dict[str, Table]:
    # RandomState's stream is frozen across numpy versions, so a protocol can be reproduced later.
    random = np.random.RandomState(SEED)
    kinds = np.repeat(np.arange(len(KINDS)), [round(share * DRAWN) for share in KINDS.values()])
    drawn = {name: random.uniform(*np.array(ranges)[kinds].T) for name, ranges in FEATURES.items()}
    drawn |= {name: np.maximum(drawn[name], 0) for name in NOT_NEGATIVE}
    drawn |= {name: np.clip(drawn[name], 0, 1) for name in SHARES}

    def seldom(share: float, low: float, high: float) -> NDArray[np.float64]:
        return np.where(random.rand(DRAWN) < share, random.uniform(low, high, DRAWN), 0.0)

    # A handbook usually ends near the design draught, but may stop short of it or go beyond.
    drawn["design"] = np.exp(random.normal(0.03, 0.1, DRAWN) + seldom(0.25, -0.3, 0.5))
    # Frames are seldom straight: above a knuckle the flare may die out or grow.
    drawn["knuckle"] = random.uniform(0.6, 1.25, DRAWN)
    drawn["upper_flare"] = np.maximum(random.uniform(-0.5, 1.6, DRAWN), 0)
    # Nor do they follow any formula: each form's heights are stretched and squeezed by a gentle wave.
    drawn["wave"] = random.uniform(0, 0.95, DRAWN)
    drawn["wave_number"] = 2 * np.pi / random.uniform(0.6, 1.4, DRAWN)
    drawn["wave_phase"] = random.uniform(0, 2 * np.pi, DRAWN)
    # Some have a hard chine, some a bilge that never straightens, and some frames that are all curve.
    drawn["bilge_power"] = np.maximum(drawn["bilge_power"] - seldom(0.25, 0.0, 3.0) * (kinds != SEA), 1)
    drawn["bilge"] *= 1 + seldom(0.2, 0.0, 1.0)
    drawn["roundness"] = 1 - seldom(0.35, 0.0, 0.75)
    # Plain hulls are commoner than independent draws would make them: upright ends, a level keel aft,
    # or one frame shape from midships to the stern.
    upright, level, uniform = (np.minimum(seldom(share, 0.5, 2.0), 1) for share in (0.15, 0.12, 0.2))
    drawn |= {name: drawn[name] * (1 - upright) for name in LEANING}
    drawn["cut_up_rise"] *= 1 - level
    for name in ("bilge", "floor"):
        drawn[f"stern_{name}"] += uniform * (drawn[name] - drawn[f"stern_{name}"])
    # The stated L and B are not always those of the design waterline.
    drawn["stem"] = 0.5 + random.normal(0, 0.006, DRAWN) - seldom(0.25, -0.01, 0.07)
    drawn["overhang"] -= seldom(0.1, 0.0, 0.05)
    drawn["widest_at"] = 1 + seldom(0.5, 0.0, 0.8)
    drawn["breadth"] = 1 + random.normal(0, 0.004, DRAWN) - seldom(0.15, -0.03, 0.08)
    # B may be that of a flared side at the deck, or include the guards.
    drawn["breadth"] -= seldom(0.08, 0.05, 0.35)
    return {name: values.astype(np.float32) for name, values in drawn.items()}


def _parts(form: Mapping[str, Table]) -> tuple[Table, Table, Table, Table]:
    """Return the entrance, the run and the sections, whose product is the hull, and the appendages.

    Each is indexed by level, station and form.
    """
    x = STATIONS.astype(np.float32)[:, None]
    z = LEVELS.astype(np.float32)[:, None, None] / form["design"]
    phase, number = form["wave_phase"], form["wave_number"]
    z += form["wave"] / number * (np.sin(number * z + phase) - np.sin(phase))
    above_keel = z - form["keel"] - form["drag"] * x
    side = 1 + form["flare"] * (_flared(form, z) - _flared(form, form["widest_at"]))
    sections = _sections(form, x, above_keel) * (side * form["breadth"])
    return _entrance(form, x, z), _run(form, x, z), sections, _appendages(form, x, above_keel)


def _entrance(form: Mapping[str, Table], x: Table, z: Table) -> Table:
    stem = form["stem"] + form["stem_rake"] * (z - 1)
    start = form["stem"] - form["entrance"]
    along = (x - start) / np.maximum(stem - start, 0.01)
    power = form["entrance_power"] * np.exp(form["bow_flare"] * _flared(form, z))
    width = form["bow_width"]
    breadth: Table = (width + (1 - width) * _power(1 - _power(along, power), form["hollow"])) * (along < 1)
    return breadth


def _run(form: Mapping[str, Table], x: Table, z: Table) -> Table:
    counter = form["counter"] * (np.tanh((z - form["counter_at"]) / form["counter_depth"]) - 1) / 2
    stern = -0.5 - form["overhang"] - form["stern_rake"] * (z - 1) - 0.08 * counter
    start = form["run"] - 0.5 - form["overhang"]
    along = (start - x) / np.maximum(start - stern, 0.01)
    fuller = np.exp(form["stern_flare"] * _flared(form, z) + counter)
    width = 1 - _power(1 - form["transom"], fuller)
    breadth: Table = (1 - (1 - width) * _power(along, form["run_power"] * fuller)) * (along < 1)
    return breadth


def _sections(form: Mapping[str, Table], x: Table, z: Table) -> Table:
    """Return the share of the waterline's breadth that the bottom and the bilge leave."""
    aft = _share(1 - (x + 0.5 + form["overhang"]) / form["cut_up"])
    tunnel = form["tunnel"]
    rise = (1 - tunnel) * _power(aft, form["cut_up_power"]) + tunnel * aft**2 * (3 - 2 * aft)
    forefoot = _share(1 - (form["stem"] - x) / form["forefoot"])
    bottom = form["cut_up_rise"] * rise + form["forefoot_rise"] * forefoot**2
    vee = form["bow_vee"] * _share(1 - (form["stem"] - x) / form["entrance"])
    bilge = form["bilge"] + (form["stern_bilge"] - form["bilge"]) * aft + vee
    floor = _share(form["floor"] + (form["stern_floor"] - form["floor"]) * aft) * (1 - vee)
    height = (z - bottom) / bilge
    frame = 1 - (1 - floor) * _power(1 - height, form["bilge_power"])
    share: Table = _power(frame, form["roundness"]) * (height > 0)
    return share


def _appendages(form: Mapping[str, Table], x: Table, z: Table) -> Table:
    """Return the breadth of the skeg or the single-screw body aft, and of the bulb."""
    skeg = form["skeg"] * _share((x + 0.48) / form["cut_up"]) * (x < 0) * _share(6 * z)
    bulb = _share(1 - ((x - form["stem"] + 0.04) / 0.08) ** 2) * _share(1 - ((z - 0.42) / 0.45) ** 2)
    breadth: Table = np.maximum(skeg, form["bulb"] * bulb)
    return breadth


def _flared(form: Mapping[str, Table], z: Table) -> Table:
    """Return the height above the design waterline, stretched or shrunk above the knuckle."""
    above = np.maximum(z - form["knuckle"], 0) - np.maximum(1 - form["knuckle"], 0)
    height: Table = np.minimum(z - 1 + (form["upper_flare"] - 1) * above, 0.8)
    return height


def _share(values: NDArray[np.floating[Any]]) -> Table:
    share: Table = np.clip(values, 0, 1)
    return share


def _power(base: Table, exponent: Table) -> Table:
    """Return a power of `base` held within (0, 1]; exp and log are several times faster than `**`."""
    power: Table = np.exp(exponent * np.log(np.clip(base, 1e-4, 1)))
    return power
