"""Simulated trials of a box barge, as the dictionaries that a trial file holds.

Every figure here comes from a closed form, so the tests' expectations owe nothing to the program.
"""

import math

from inclining.model.trial import Trial
from inclining.process import process_trial

LENGTH, BREADTH, DEPTH = 60.0, 10.0, 3.0
MOVES = [
    {},
    {"A": 8.0},
    {"B": 8.0},
    {"A": -8.0},
    {"B": -8.0},
    {"C": -8.0},
    {"D": -8.0},
    {"C": 8.0},
    {"D": 8.0},
]
PENDULUMS = {"Fore": 4.5, "Mid": 4.0, "Aft": 3.5}


def box_points(draughts=(1.0, 1.4, 1.8), length=LENGTH, breadth=BREADTH):
    """Handbook rows of the box in fresh water."""
    return [
        {
            "draught": t,
            "displacement": length * breadth * t,
            "x_c": 0.0,
            "z_c": t / 2,
            "r": breadth**2 / (12 * t),
        }
        for t in draughts
    ]


def box_offsets():
    waterlines = [0.0, 1.0, 2.0, DEPTH]
    xs = [LENGTH * (n / 10 - 0.5) for n in range(11)]
    return {"waterlines": waterlines, "stations": [{"x": x, "half_breadths": [BREADTH / 2] * 4} for x in xs]}


def box_hydrostatics(source):
    """The box as a handbook's "points", a full "table" or "offsets"."""
    if source == "offsets":
        return {"offsets": box_offsets()}
    points = box_points() if source == "points" else box_points([n / 10 for n in range(11, 20)])
    return {"water_density": 1.0, "points": points}


def freeboards(draught=1.5, trim=0.0, sag=0.0, tan_list=0.0, xs=(-27.0, -14.0, 0.0, 14.0, 27.0)):
    rows = []
    for x in xs:
        mean = DEPTH - (draught + trim * x / LENGTH - 4 * sag * (x / LENGTH) ** 2)
        side = tan_list * BREADTH / 2
        rows.append({"x": x, "deck_height": DEPTH, "port": mean + side, "starboard": mean - side})
    return rows


def steps(stiffness, masses, pendulums, moves=MOVES):
    """Readings on a straight line: tan θ = moment / stiffness, where stiffness = D·h."""
    rows, moment = [], 0.0
    for move in moves:
        moment += sum(masses[name] * travel for name, travel in move.items())
        readings = [300.0 + 1000 * length * moment / stiffness for length in pendulums]
        rows.append({"moves": dict(move), "readings": readings})
    return rows


def box_trial(h=3.0, draught=1.5, instruments=2, source="points", mass=8.0, **surface):
    """A sound trial without noise. `surface` may hold trim, sag, tan_list and the stations' xs."""
    displacement = LENGTH * BREADTH * (draught - surface.get("sag", 0.0) / 3)
    pendulums = dict(list(PENDULUMS.items())[:instruments])
    places = {"A": (3.0, -4.0), "B": (-3.0, -4.0), "C": (6.0, 4.0), "D": (-6.0, 4.0)}
    masses = dict.fromkeys(places, mass) if isinstance(mass, float) else mass
    return {
        "format": 1,
        "vessel": {"name": "Box (simulated)", "length": LENGTH, "breadth": BREADTH, "depth": DEPTH},
        "conditions": {"water_density": 1.0, "wind": 1.0},
        "hydrostatics": box_hydrostatics(source),
        "survey": {"freeboards": freeboards(draught, **surface)},
        "experiment": {
            "weights": [
                {"name": n, "mass": masses[n], "x": x, "y": y, "z": 3.4} for n, (x, y) in places.items()
            ],
            "instruments": [{"name": n, "kind": "pendulum", "length": m} for n, m in pendulums.items()],
            "steps": steps(displacement * h, masses, pendulums.values()),
        },
    }


def noisy_trial(rng, h=3.0, instruments=2, reading=1.0, wind=0.0, **options):
    """The same trial as a surveyor would record it, with every error at its default size.

    `reading` is the error of one reading in mm; `wind`, in degrees, heels all the instruments alike.
    """
    data = box_trial(h, instruments=instruments, **options)
    for step in data["experiment"]["steps"]:
        gust = math.tan(math.radians(rng.normal(0, wind)))
        step["readings"] = [
            round(value + 1000 * length * gust + rng.normal(0, reading), 1)
            for value, length in zip(step["readings"], PENDULUMS.values(), strict=False)
        ]
        step["moves"] = {name: travel + rng.normal(0, 0.01) for name, travel in step["moves"].items()}
    for weight in data["experiment"]["weights"]:
        weight["mass"] *= 1 + rng.normal(0, 0.005)
    for row in data["survey"]["freeboards"]:
        for side in ("port", "starboard"):
            row[side] = round(row[side] + rng.normal(0, 0.005), 3)
    data["conditions"]["water_density"] += rng.normal(0, 0.001)
    return data


def process(data, method=None, **options):
    """Process a dictionary. The box's curves are exact power laws, so that method is the default here."""
    default = "power-law" if "points" in data["hydrostatics"] else "auto"
    return process_trial(Trial.model_validate(data), method=method or default, **options)
