"""Hulls given by formulas, with their exact hydrostatics, for the accuracy benchmark.

None is built the way the hull fit's own forms are. Each family returns the breadth as a share of B
at u = 2x/L and at z in design draughts.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from inclining.model.result import Array, Floating

Shape = Callable[[Array, Array], Array]
Random = np.random.RandomState

SLICES, LAYERS = 560, 120  # of the midpoint rule; doubling both changes V and r by under 0.05 %
WEDGE = 48  # layers of each wedge when heeled
REACH = 1.12  # of the stations, in half-lengths


@dataclass(frozen=True)
class Tunnelled:
    """A shape with a tunnel on each side of the centreline, `apart` from centre to centre."""

    outside: Shape
    tunnel: Shape  # the width of one
    apart: float

    def __call__(self, u, z):
        return self.outside(u, z)

    def walls(self, u, z):
        """Return the breadths over the skin, over the tunnels' outer walls and over their inner ones."""
        skin, width = self.outside(u, z), self.tunnel(u, z)
        return [skin, *(np.clip(self.apart + side * width, 0, skin) for side in (1, -1))]


def _root(values):
    return np.sqrt(np.maximum(values, 0))


def wigley(random: Random) -> Shape:
    """Wigley's parabolic hull with a fuller waterline, wall-sided above the design draught."""
    fuller, skew = random.uniform(0, 0.8), random.uniform(-0.15, 0.05)

    def shape(u, z):
        waterline = np.maximum(1 - u**2, 0) * (1 + fuller * u**2 + skew * u)
        return waterline * (1 - np.maximum(1 - z, 0) ** 2)

    return shape


def superellipsoid(random: Random) -> Shape:
    """A double-ended round-bilged boat, curved everywhere."""
    fore, aft, girth = random.uniform(1.8, 3), random.uniform(2.2, 5), random.uniform(2, 4)
    deck = random.uniform(1.3, 1.8)

    def shape(u, z):
        depth = np.maximum(1 - z / deck, 0) ** girth
        rest = 1 - np.abs(u / 1.04) ** np.where(u > 0, fore, aft) - depth
        return np.maximum(rest, 0) ** (1 / girth * 1.5)

    return shape


def barge(random: Random) -> Shape:
    """A swim-ended barge: straight rakes, chamfered corners and chamfered bilges."""
    bow, stern, taper = random.uniform(0.15, 0.4), random.uniform(0.1, 0.35), random.uniform(0, 0.4)
    bow_top, stern_top = random.uniform(0.9, 1.4), random.uniform(0.5, 1.2)

    def shape(u, z):
        height = z - np.interp(u, [-1, stern - 1, 1 - bow, 1], [stern_top, 0, 0, bow_top])
        plan = np.interp(u, [1 - bow, 1], [1, 1 - taper])
        return np.where((height > 0) & (np.abs(u) < 1), plan - 0.3 * np.maximum(0.15 - height, 0), 0)

    return shape


def river(random: Random) -> Shape:
    """A flat-bottomed river ship: circular bilges, a spoon bow and a sine-shaped sledge stern."""
    entrance, run, radius = random.uniform(0.3, 0.8), random.uniform(0.35, 0.7), random.uniform(0.15, 0.5)
    top, transom, spoon = random.uniform(0.65, 1.1), random.uniform(0.4, 0.95), random.uniform(0.2, 0.9)

    def shape(u, z):
        fore, aft = np.clip((u - 1) / entrance + 1, 0, 1), np.clip(1 - (u + 1) / run, 0, 1)
        height = z - top * np.sin(np.pi / 2 * aft) ** 2 - spoon * (1 - _root(1 - fore**4))
        plan = np.cos(np.pi / 2 * fore) ** 0.8 * (transom + (1 - transom) * _root(1 - aft**2))
        turn = 1 - _root(1 - np.clip(1 - height / radius, 0, 1) ** 2)
        return np.where((height > 0) & (np.abs(u) < 1), np.maximum(plan - 0.4 * radius * turn, 0), 0)

    return shape


def chine(random: Random) -> Shape:
    """A hard-chine launch: straight frames from the keel to the chine to the deck, and a transom."""
    chine_aft, chine_fore = random.uniform(0.45, 0.85), random.uniform(1.2, 1.8)
    narrow, transom, rocker = random.uniform(0.82, 0.95), random.uniform(0.75, 0.95), random.uniform(0, 0.4)

    def shape(u, z):
        fore, aft = np.maximum(u, 0), np.maximum(-u, 0)
        keel = rocker * aft**2 + fore**7
        knuckle = chine_aft + (chine_fore - chine_aft) * fore**2 + rocker / 2 * aft**2
        deck = np.maximum(1 - (fore / 1.08) ** 3, 0) * (1 - (1 - transom) * aft**2)
        at_chine = narrow * deck * _root(1 - (fore / 1.05) ** 2)
        bottom = at_chine * (z - keel) / np.maximum(knuckle - keel, 0.01)
        side = at_chine + (deck - at_chine) * (z - knuckle) / (2.4 - knuckle)
        return np.where((z > keel) & (u > -1), np.where(z < knuckle, bottom, side), 0)

    return shape


def merchant(random: Random) -> Shape:
    """A single-screw ship: tanh waterlines, and a counter that spreads near the design draught."""
    bow, stern, bilge = random.uniform(0.22, 0.6), random.uniform(0.35, 0.7), random.uniform(0.04, 0.15)
    counter, spread = random.uniform(0.8, 1.15), random.uniform(0.15, 0.4)

    def shape(u, z):
        upper = 0.5 + 0.5 * np.tanh((z - counter) / spread)
        fore = np.tanh(np.maximum(0.97 + 0.03 * z - u, 0) / (bow * (1.15 - 0.2 * np.minimum(z, 2)))) ** 1.2
        aft = np.tanh(np.maximum(u + 0.94 + 0.22 * upper, 0) / (stern * (1 - 0.55 * upper)))
        middle = np.tanh(1 / bow) * np.tanh(1.05 / (0.72 * stern))
        return np.minimum(fore * aft / middle, 1) * (1 - 0.4 * np.exp(-z / bilge)) * (u > -1.06)

    return shape


def frigate(random: Random) -> Shape:
    """A fine transom-sterned ship whose frames are power curves, from V forward to flat aft."""
    rise, transom, middle = random.uniform(0.6, 0.95), random.uniform(0.45, 0.8), random.uniform(0.15, 0.3)

    def shape(u, z):
        keel = rise * np.clip((-u - 0.2) / 0.8, 0, 1) ** 1.6
        widths = np.where(
            u > -0.1, 1 - (np.abs(u + 0.1) / 1.1) ** 2, 1 - (1 - transom) * (u + 0.1) ** 2 / 0.81
        )
        frames = np.maximum((z - keel) / (1 - keel), 0)
        frames = np.where(frames > 1, 1 + np.tanh(frames - 1) * (1 - keel), frames)
        power = middle + 0.5 * np.maximum(u, 0) ** 2
        return np.maximum(widths, 0) * frames**power * (u > -1)

    return shape


def tug(random: Random) -> Shape:
    """A beamy tug: elliptic frames that fan out towards a rounded counter, and a keel with drag."""
    drag, counter, girth = random.uniform(0, 0.15), random.uniform(0.7, 1.1), random.uniform(2, 3.2)
    bow, deck = random.uniform(2.0, 3.0), random.uniform(1.2, 1.6)

    def shape(u, z):
        keel = drag * (u + 1) / 2 + counter * np.clip((-u - 0.35) / 0.7, 0, 1) ** 2 + np.maximum(u, 0) ** 12
        ends = np.where(u > 0, 1 - np.abs(u / 1.05) ** bow, _root(1 - np.abs(u / 1.08) ** 4))
        top = deck + 0.9 * np.maximum(u, 0) ** 2 + 0.3 * np.maximum(-u, 0) ** 2
        depth = np.clip((top - z) / np.maximum(top - keel, 0.01), 0, 1)
        power = girth - (girth - 1.3) * np.minimum(u**2, 1)
        return np.maximum(ends, 0) * (1 - depth**power) ** (1 / power)

    return shape


def ferry(random: Random) -> Shape:
    """A twin-screw ferry: a flared hollow bow, and a wide flat stern that lies close to the water."""
    top, run, deadrise = random.uniform(0.8, 1.12), random.uniform(0.5, 0.9), random.uniform(0.05, 0.3)
    entrance, bilge = random.uniform(0.7, 1.1), random.uniform(0.08, 0.25)

    def shape(u, z):
        aft = np.clip(1 - (u + 1.02) / run, 0, 1)
        height = np.maximum(z - top * np.sin(np.pi / 2 * aft) ** 1.5, 0)
        frames = 1 - (0.45 + 0.55 * aft) * np.exp(-height / (bilge + (deadrise - bilge) * aft))
        fore = np.clip((0.99 + 0.02 * z**2 - u) / entrance, 0, 1)
        plan = np.sin(np.pi / 2 * fore) ** (1.5 - 0.4 * np.minimum(z, 1.7) ** 1.5)
        return np.where((height > 0) & (u > -1.02), plan * frames, 0)

    return shape


def cargo(random: Random) -> Shape:
    """A cargo ship drawn from her curve of areas: each frame is the parabola that has its area."""
    middle, ends, flare = random.uniform(0.88, 0.985), random.uniform(0.5, 0.75), random.uniform(0.3, 1)
    bow, stern = random.uniform(2.2, 6), random.uniform(2.8, 6)

    def shape(u, z):
        reach = np.abs(u) / np.where(u > 0, 1.0, 1.04)
        waterline = np.maximum(1 - reach ** np.where(u > 0, bow, stern), 0)
        fullness = middle - (middle - ends + 0.12 * (u < 0)) * np.minimum(reach, 1) ** 2.5
        power = 1 / fullness - 1
        above = 1 + flare * np.minimum(power, 1.5) * (1 - waterline) * (z - 1)
        return np.minimum(waterline * np.where(z < 1, np.maximum(z, 0) ** power, above), 1)

    return shape


def stepped(random: Random) -> Shape:
    """A planing hull: a chine launch whose bottom jumps up at each of a few steps, and falls abaft it."""
    launch = (chine if random.rand() < 0.5 else awash)(random)
    count, height = random.randint(1, 4), random.uniform(0.06, 0.18)
    first = random.uniform(0.05, 0.35)

    def shape(u, z):
        return launch(u, z - height * np.where(u < first, (count * (u + 1.01) / (first + 1.01)) % 1, 0))

    return shape


def scow(random: Random) -> Shape:
    """A flat-bottomed workboat with rocker, straight flared sides and a low V."""
    rocker, bow, flare = random.uniform(0.3, 1.0), random.uniform(0.8, 1.4), random.uniform(0.03, 0.12)
    deadrise, stem = random.uniform(0.02, 0.5), random.uniform(0.1, 0.7)

    def shape(u, z):
        height = z - np.where(u > 0, bow * np.abs(u) ** 3, rocker * np.abs(u) ** 2.5)
        plan = 1 - np.where(u > 0, 1 - stem, 0.15) * np.abs(u) ** 2.5
        side = plan + flare * (z - 1.6)
        return np.clip(np.minimum(side, side * height / deadrise), 0, None) * (np.abs(u) < 1) * (side > 0)

    return shape


def supply(random: Random) -> Shape:
    """A supply ship: a box-like body, a flat ramp aft over a narrow skeg, and a short flared bow."""
    ramp, top, bilge = random.uniform(0.4, 0.7), random.uniform(0.7, 1.15), random.uniform(0.1, 0.3)
    entrance, skeg = random.uniform(0.45, 0.8), random.uniform(0.03, 0.15)

    def shape(u, z):
        height = z - top * np.clip(1 - (u + 1.04) / ramp, 0, 1)
        body = np.where(
            height > 0, 1 - 0.5 * bilge * np.maximum(1 - height / bilge, 0) ** 2.5, skeg * (u > -0.9)
        )
        fore = np.clip((0.97 + 0.05 * z - u) / entrance, 0, 1)
        return body * (1 - (1 - fore) ** (1.5 + 0.7 * z)) * (u > -1.04)

    return shape


def awash(random: Random) -> Shape:
    """A crew boat with a deep V, whose chine runs close to the design waterline for most of her length."""
    height, lift, entrance = random.uniform(0.8, 1.1), random.uniform(0.3, 0.9), random.uniform(0.7, 1.1)
    narrow, transom = random.uniform(0.85, 0.97), random.uniform(0.85, 1.0)

    def shape(u, z):
        fore = np.clip((u - 1) / entrance + 1, 0, 1)
        keel, knuckle = 1.1 * fore**5, height + lift * fore**3
        plan = np.cos(np.pi / 2 * fore / 1.04) ** 0.7 * (1 - (1 - transom) * np.maximum(-u, 0))
        bottom, side = narrow * (z - keel) / (knuckle - keel + 0.01), narrow + (1 - narrow) * (z - knuckle)
        return plan * np.clip(np.minimum(bottom, side), 0, None) * (np.abs(u) < 1)

    return shape


def tunnel_stern(random: Random) -> Shape:
    """A river ship with two screws in arched tunnels, whose roofs may stand above the water."""
    roof, width, length = random.uniform(0.9, 1.35), random.uniform(0.16, 0.26), random.uniform(0.4, 0.6)

    def tunnel(u, z):
        height = roof * np.sin(np.pi * 0.65 * np.clip(1 - (u + 1) / length, 0, 1)) + 1e-9
        return width * _root(1 - (z / height) ** 4)

    return Tunnelled(river(random), tunnel, random.uniform(0.36, 0.5))


def pusher(random: Random) -> Shape:
    """A pusher: a short barge with one wide, flat-roofed tunnel that rises to the transom."""
    roof, width, length = random.uniform(0.85, 1.25), random.uniform(0.4, 0.65), random.uniform(0.6, 0.9)

    def tunnel(u, z):
        return width * np.clip((roof * np.minimum(1.3 * (1 - (u + 1) / length), 1) - z) / 0.15, 0, 1)

    return Tunnelled(barge(random), tunnel, 0.0)


def sharpie(random: Random) -> Shape:
    """A low-V passenger launch with a raised, flatter afterbody behind one step, and flared sides."""
    step, height, vee = random.uniform(-0.3, 0.1), random.uniform(0.1, 0.3), random.uniform(0.5, 0.95)
    flare, bow = random.uniform(0.03, 0.1), random.uniform(2.2, 3.5)

    def shape(u, z):
        fore = np.maximum(u, 0)
        above = z - height * (u < step) - 0.9 * fore**6
        side = (1 - fore**bow) * (1 + flare * (z - 1.7))
        return (
            np.maximum(side * np.minimum(above / (vee * (1 + fore - 0.2 * (u < step))), 1), 0)
            * (abs(u) < 1)
            * (side > 0)
        )

    return shape


def trawler(random: Random) -> Shape:
    """A double-chine trawler with a raked stem and a transom."""
    lower, upper, narrow = random.uniform(0.2, 0.45), random.uniform(0.6, 1.05), random.uniform(0.55, 0.8)
    rise, bow = random.uniform(0.3, 0.7), random.uniform(2, 3.2)

    def shape(u, z):
        fore, aft = np.maximum(u, 0), np.maximum(-u - 0.1, 0)
        frame = (z - rise * aft**1.8) / (1 + 0.9 * fore**2 - 0.55 * aft**1.5)
        plan = np.maximum(1 - (fore / (0.95 + 0.05 * z)) ** bow, 0) * (1 - 0.2 * aft**2)
        return plan * np.interp(frame, [0, lower, upper, 3], [0, narrow, 0.97, 1.02]) * (u > -1.03)

    return shape


def bulbous(random: Random) -> Shape:
    """A container ship: a bulb ahead of the perpendicular, and a wide counter behind the other."""
    ship, bulb, reach = merchant(random), random.uniform(0.08, 0.18), random.uniform(1.03, 1.08)
    counter, width = random.uniform(0.85, 1.15), random.uniform(0.6, 0.9)

    def shape(u, z):
        nose = bulb * _root(1 - ((z - 0.5) / 0.45) ** 2 - (np.maximum(u - 0.93, 0) / (reach - 0.93)) ** 2)
        stern = (
            width * np.tanh(np.maximum(z - counter * (0.5 - u) / 1.55, 0) / 0.15) * (u > -1.07) * (u < -0.5)
        )
        return np.maximum(np.maximum(ship(u, z), nose * (u > 0.6)), np.minimum(stern, ship(0.6 * u, z)))

    return shape


def sponsoned(random: Random) -> Shape:
    """A double-ended ferry whose round frames spread into sponsons about the design draught."""
    start, height, body = random.uniform(0.9, 1.25), random.uniform(0.3, 0.6), random.uniform(0.78, 0.92)
    ends, rise = random.uniform(2.2, 4), random.uniform(0.2, 0.9)

    def shape(u, z):
        depth = np.clip(1 - (z - rise * u**4) / 0.9, 0, 1)
        spread = np.clip((z - start) / height, 0, 1)
        plan = np.maximum(1 - np.abs(u / 1.02) ** (ends + 3 * spread), 0)
        return plan * (body + (1 - body) * spread) * (1 - depth**2.5) ** 0.4

    return shape


# The shape, and the ranges of L, L/B and B/T.
FAMILIES = {
    "Wigley": (wigley, (20, 60), (5, 9), (2, 4)),
    "round-bilged boat": (superellipsoid, (12, 35), (3, 5), (2.5, 4)),
    "swim-ended barge": (barge, (30, 90), (4, 6.5), (4, 8)),
    "river ship": (river, (35, 110), (5, 8.5), (4, 8)),
    "hard-chine launch": (chine, (12, 30), (3.5, 5.5), (4, 6)),
    "merchant ship": (merchant, (60, 140), (5.5, 8), (2.4, 4)),
    "fine transom ship": (frigate, (30, 120), (6, 8.5), (3, 5)),
    "tug": (tug, (15, 40), (2.8, 4.5), (2.3, 3.5)),
    "flat-sterned ferry": (ferry, (40, 130), (4.5, 7), (3, 6)),
    "cargo ship": (cargo, (50, 140), (5.5, 8.5), (2.4, 5)),
    "stepped launch": (stepped, (12, 30), (3.5, 5.5), (4, 6)),
    "scow": (scow, (10, 30), (3, 5), (4, 8)),
    "supply ship": (supply, (40, 90), (3.8, 5), (3, 5)),
    "chine awash": (awash, (12, 30), (3.5, 5.5), (4.5, 7)),
    "tunnel stern": (tunnel_stern, (30, 90), (5, 8), (5, 9)),
}
# No constant of the program was set on these, but for the error of tunnels in offsets, set on the pusher.
LEFT_OUT = {
    "double-chine trawler": (trawler, (14, 35), (3, 4.2), (2.6, 4)),
    "bulbous ship": (bulbous, (80, 160), (5.5, 7.5), (2.6, 4)),
    "sponsoned ferry": (sponsoned, (25, 80), (3.5, 5.5), (4, 7)),
    "tunnelled pusher": (pusher, (18, 40), (3, 4.5), (5, 8)),
    "one-step launch": (sharpie, (12, 30), (4, 6), (4.5, 7)),
}


@dataclass(frozen=True)
class AnalyticHull:
    shape: Shape
    length: float
    breadth: float
    draught: float  # the design draught
    depth: float  # to a level deck

    @staticmethod
    def draw(family: str, random: Random) -> "AnalyticHull":
        shape, lengths, slenderness, flatness = (FAMILIES | LEFT_OUT)[family]
        length = round(random.uniform(*lengths), 1)
        breadth = round(length / random.uniform(*slenderness), 2)
        draught = breadth / random.uniform(*flatness)
        return AnalyticHull(
            shape(random), length, breadth, draught, round(draught * random.uniform(1.55, 2), 2)
        )

    @property
    def stations(self) -> Array:
        return ((np.arange(SLICES) + 0.5) / SLICES - 0.5) * REACH * self.length

    def water(self, surface: Floating, x: Array) -> Array:
        share = x / self.length
        return surface.draught + surface.trim * share - 4 * surface.sag * share**2

    def breadths(self, x: Array, z: Array) -> Array:
        return self.breadth * self.shape(2 * x / self.length, z / self.draught)

    def walls(self, x: Array, z: Array) -> tuple[Array, Array]:
        """Return nested breadths along a new first axis, and whether each adds to the hull or is cut out."""
        if not isinstance(self.shape, Tunnelled):
            return self.breadths(x, z)[None], np.ones(1)
        walls = self.shape.walls(2 * x / self.length, z / self.draught)
        return self.breadth * np.array(walls), np.array([1.0, -1.0, 1.0])

    def solid(self, x: Array, z: Array, power: int = 1) -> Array:
        """Return the breadth, or a power of it, less the tunnels'."""
        walls, signs = self.walls(x, z)
        return np.tensordot(signs, walls**power, 1)

    def exact(self, surface: Floating) -> dict[str, float]:
        """Return the elements below `surface`, named as in a trial file."""
        x, step = self.stations, REACH * self.length / SLICES
        water = self.water(surface, x)
        z = water[:, None] * (np.arange(LAYERS) + 0.5) / LAYERS
        cells = self.solid(x[:, None], z) * water[:, None] / LAYERS * step
        volume, waterline = cells.sum(), self.solid(x, water)
        x_f = waterline @ x / waterline.sum()
        elements = {
            "volume": volume,
            "x_c": cells.sum(axis=1) @ x / volume,
            "z_c": (cells * z).sum() / volume,
            "r": self.solid(x, water, 3).sum() * step / 12 / volume,
            "waterplane_area": waterline.sum() * step,
            "x_f": x_f,
            "r_long": waterline @ (x - x_f) ** 2 * step / volume,
        }
        return {name: float(value) for name, value in elements.items()}

    def cross_lever(self, surface: Floating, upright: dict[str, float], tangent: float) -> float:
        """Return KN / cos θ at tan θ > 0, keeping the volume and x_c of `upright`, from the two wedges."""
        x, step = self.stations[:, None], REACH * self.length / SLICES
        water, shares = self.water(surface, x), (np.arange(WEDGE) + 0.5) / WEDGE
        below, above = (np.minimum(room, tangent * self.breadth) for room in (water, self.depth - water))
        z = water + np.hstack([-below * shares, above * shares])
        cells = np.repeat(np.hstack([below, above]), WEDGE, axis=1) * step / WEDGE
        (walls, signs), line = self.walls(x, z), np.hstack([np.ones_like(x), x / self.length])
        half, cells = walls / 2, signs[:, None, None] * cells
        sinkage = np.zeros(2)
        for _ in range(6):
            edge = np.clip((z - water - (line @ sinkage)[:, None]) / tangent, -half, half)
            gained = (half - edge - 2 * half * (z < water)) * cells
            plane = np.sum((np.abs(edge) < half) * cells, axis=(0, 2)) / tangent
            sinkage -= np.linalg.solve(line.T * plane @ line, gained.sum(axis=(0, 2)) @ line)
        across = np.sum((half**2 - edge**2) / 2 * cells)
        return float(tangent * upright["z_c"] + (across + tangent * np.sum(gained * z)) / upright["volume"])
