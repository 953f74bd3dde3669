"""A box floating at half her depth, whose righting lever has a closed form at every heel.

She turns about her centre, so heights above water have one too. Nothing here uses the program's methods.
"""

import math
from dataclasses import dataclass, replace

from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from inclining.assess import assess_ship, prepare_ship
from inclining.model.trial import Trial


@dataclass(frozen=True)
class Box:
    length: float = 60.0
    breadth: float = 10.0
    depth: float = 8.0
    z_g: float = 3.5
    opening: float = 40.0  # its height; it is at both sides
    sail: float = 100.0  # m² above the deck, centred 2 m above it
    passengers: int = 100
    speed: float = 20.0  # km/h

    @property
    def draught(self):
        return self.depth / 2

    @property
    def mass(self):
        return self.length * self.breadth * self.draught

    @property
    def r(self):
        return self.breadth**2 / (12 * self.draught)

    @property
    def h(self):
        return self.draught / 2 + self.r - self.z_g

    @property
    def deck_angle(self):
        return math.degrees(math.atan(self.depth / self.breadth))

    @property
    def flooding_angle(self):
        return math.degrees(math.atan((self.opening - self.draught) / (self.breadth / 2)))

    def gz(self, heel):
        angle = math.radians(abs(heel))
        if abs(heel) <= self.deck_angle:
            lever = math.sin(angle) * (self.h + self.r * math.tan(angle) ** 2 / 2)
        else:
            form = self.breadth / 4 - self.depth**2 * (2 + 1 / math.tan(angle) ** 2) / (12 * self.breadth)
            lever = (self.draught - self.z_g) * math.sin(angle) + math.cos(angle) * form
        return lever if heel >= 0 else -lever

    def area(self, start, end):
        return math.radians(quad(self.gz, start, end)[0]) if end > start else 0.0

    @property
    def peak_angle(self):
        return minimize_scalar(lambda heel: -self.gz(heel), bounds=(0, 90), method="bounded").x

    def heel_under(self, lever):
        return brentq(lambda heel: self.gz(heel) - lever, 0, self.peak_angle)

    def above_water(self, z, heel):
        """The height of a point at the low side."""
        angle = math.radians(heel)
        return (z - self.draught) * math.cos(angle) - self.breadth / 2 * math.sin(angle)

    def data(self, **sections):
        """Her file: nine tenths of her is the approved lightship, and the rest one load."""
        half, ends = self.breadth / 2, (-self.length / 2, 0.0, self.length / 2)
        stations = [{"x": x, "half_breadths": [half] * 3} for x in ends]
        load = {"name": "Load", "mass": 0.1 * self.mass, "x": 0.0, "y": 0.0, "z": self.z_g}
        sides = (("Starboard vent", half), ("Port vent", -half))
        data = {
            "vessel": {"name": "Box", "length": self.length, "breadth": self.breadth, "depth": self.depth},
            "conditions": {"water_density": 1.0},
            "accuracy": {"reference": 0.0},
            "hydrostatics": {
                "offsets": {"waterlines": [0.0, self.draught, self.depth], "stations": stations}
            },
            "hull": {
                "bilge": "chine",
                "openings": [{"name": name, "x": 0.0, "y": y, "z": self.opening} for name, y in sides],
                "windage": [{"name": "House", "area": self.sail, "z": self.depth + 2}],
            },
            "approved": {"displacement": 0.9 * self.mass, "x_g": 0.0, "y_g": 0.0, "z_g": self.z_g},
            "particulars": {"passengers": self.passengers, "speed": self.speed},
            "service": {"voyage": "day-trip", "navigation_area": "R2"},
            "loading": [{"name": "Loaded", "loads": [load]}],
        }
        for name, change in sections.items():
            data[name] = data.get(name, {}) | change if isinstance(change, dict) else change
        return {name: value for name, value in data.items() if value is not None}

    def but(self, **changes):
        return replace(self, **changes)


def assess(data, criteria=None, only=0):
    trial = Trial.model_validate(data)
    return assess_ship(prepare_ship(trial), trial, criteria, only)


def condition(data, criteria=None):
    return assess(data, criteria).conditions[0]


def checks(data, criteria):
    return {check.id: check for check in condition(data, criteria).checks}


def load(mass, x=0.0, y=0.0, z=3.5, name="Load", **more):
    return {"name": name, "mass": float(mass), "x": float(x), "y": float(y), "z": float(z), **more}


def loaded(*loads, **more):
    return [{"name": "Loaded", "loads": list(loads), **more}]
