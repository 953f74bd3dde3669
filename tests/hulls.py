"""Hulls whose hydrostatics have a closed form, as tables, offsets and meshes."""

import numpy as np
import pytest
import trimesh
from trial_files import write_trial
from trials import BREADTH, DEPTH, LENGTH

from inclining.language.errors import InputError
from inclining.model.trial import Trial
from inclining.readers import read_trial

VESSEL = {"name": "Test hull", "length": LENGTH, "breadth": BREADTH, "depth": DEPTH}
WIGLEY_DRAUGHT = 2.0
# A Wigley hull at her design draught: parabolic waterlines and frames.
WIGLEY = {
    "volume": 4 / 9 * LENGTH * BREADTH * WIGLEY_DRAUGHT,
    "z_c": 5 / 8 * WIGLEY_DRAUGHT,
    "r": 3 / 35 * BREADTH**2 / WIGLEY_DRAUGHT,
    "waterplane_area": 2 / 3 * LENGTH * BREADTH,
    "r_long": 3 / 40 * LENGTH**2 / WIGLEY_DRAUGHT,
}


def vessel_with(hydrostatics, **vessel):
    return Trial.model_validate({"vessel": VESSEL | vessel, "hydrostatics": hydrostatics})


def table_of(points, **vessel):
    return vessel_with({"water_density": 1.0, "points": points}, **vessel)


def box(draught, trim=0.0, sag=0.0):
    """The box's elements, from the means of T(ξ), ξ·T(ξ) and T(ξ)² along the ship."""
    mean = draught - sag / 3
    square = draught**2 + trim**2 / 12 - 2 * draught * sag / 3 + sag**2 / 5
    return {
        "volume": LENGTH * BREADTH * mean,
        "x_c": LENGTH * trim / (12 * mean),
        "z_c": square / (2 * mean),
        "r": BREADTH**2 / (12 * mean) * float(np.hypot(1, trim / LENGTH)),
    }


def box_rows(draughts=(1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4), trims=(0.0,)):
    return [{"draught": t, "trim": trim, **box(t, trim)} for trim in trims for t in draughts]


def offsets_of(half_breadth, xs, zs):
    stations = [{"x": float(x), "half_breadths": [float(half_breadth(x, z)) for z in zs]} for x in xs]
    return {"waterlines": [float(z) for z in zs], "stations": stations}


def wigley_offsets(stations=21, waterlines=13):
    def half_breadth(x, z):
        return BREADTH / 2 * (1 - (2 * x / LENGTH) ** 2) * (1 - max(1 - z / WIGLEY_DRAUGHT, 0) ** 2)

    xs = np.linspace(-LENGTH / 2, LENGTH / 2, stations)
    return offsets_of(half_breadth, xs, np.linspace(0, DEPTH, waterlines))


def box_mesh(length=LENGTH, breadth=BREADTH, x=0.0, y=0.0, bottom=0.0, top=DEPTH):
    corners = [[x - length / 2, y - breadth / 2, bottom], [x + length / 2, y + breadth / 2, top]]
    return np.array(trimesh.creation.box(bounds=corners).triangles)


def read_meshed(folder, triangles, kind="stl", **mesh):
    """Write triangles, or any bytes, as an STL file with its trial, and read that as a user would."""
    data = triangles
    if not isinstance(data, bytes):
        faces = np.arange(triangles.size // 3).reshape(-1, 3)
        data = trimesh.Trimesh(triangles.reshape(-1, 3), faces, process=False).export(file_type=kind)
    (folder / mesh.get("file", "hull.stl")).write_bytes(data.encode() if isinstance(data, str) else data)
    trial = {"format": 1, "vessel": VESSEL, "hydrostatics": {"mesh": {"file": "hull.stl", **mesh}}}
    return read_trial(write_trial(folder, trial, "hull.toml"), "recover")


def figures(elements, names):
    return {name: getattr(elements, name) for name in names}


def ids(notices):
    return {notice.id for notice in notices}


def refusal(action):
    """Return the first fault that `action` raises, having put it into words in both languages."""
    with pytest.raises(InputError) as raised:
        action()
    assert raised.value.describe("ru") != raised.value.describe("en")
    return raised.value.faults[0]
