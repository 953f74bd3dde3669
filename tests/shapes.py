"""Simple solids as triangles, and a vessel's shape as the stability calculation meets it."""

from dataclasses import replace

import numpy as np
import trimesh

from inclining.geometry.equilibrium import afloat
from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.model.trial import Trial

VESSEL = {"name": "Test hull", "length": 40.0, "breadth": 8.0, "depth": 3.0}


def block(x=(-20, 20), y=(-4, 4), z=(0, 3)):
    return np.array(trimesh.creation.box(bounds=np.array([x, y, z], dtype=float).T).triangles)


def convex(points):
    return np.array(trimesh.convex.convex_hull(np.array(points, dtype=float)).triangles)


def prism(section, x=(-20, 20)):
    """A hull whose convex starboard section is the same from end to end."""
    return convex([(end, side * y, z) for end in x for side in (1, -1) for y, z in section])


def without(triangles, axis, value):
    return triangles[~np.isclose(triangles[..., axis], value).all(axis=1)]


def finer(triangles, times=1):
    mesh = trimesh.Trimesh(triangles.reshape(-1, 3), np.arange(triangles.size // 3).reshape(-1, 3))
    for _ in range(times):
        mesh = mesh.subdivide()
    return np.array(mesh.triangles)


def trial_of(source, hull=None, **vessel):
    """`source` is a mesh's triangles, sections as {x: points}, or the keys of [hydrostatics]."""
    given = {"mesh": {"file": "hull.stl"}} if isinstance(source, np.ndarray) else source
    if not isinstance(next(iter(given)), str):
        given = {
            "offsets": {
                "sections": [{"x": float(x), "points": np.array(p, float).tolist()} for x, p in given.items()]
            }
        }
    trial = Trial.model_validate({"vessel": VESSEL | vessel, "hydrostatics": given, "hull": hull or {}})
    if isinstance(source, np.ndarray):
        trial = trial.model_copy(update={"origin": replace(trial.origin, triangles=source)})
    return trial


def source_of(source, hull=None, **vessel):
    return choose_hull(trial_of(source, hull, **vessel), "auto", None).hull


def shape_of(source, hull=None, **vessel):
    trial = trial_of(source, hull, **vessel)
    return hull_shape(trial, choose_hull(trial, "auto", None).hull, None)


def cross_levers(shape, volume, heels):
    return afloat(shape.body.solid, volume, 0.0, 2.0, np.radians(heels)).settled(volume, 0.0, 2.0).kn


def lowest_edge(shape, side=1):
    edge = shape.body.deck_edge
    edge = edge[side * edge[:, 1] > 0]
    return tuple(edge[np.lexsort((-side * edge[:, 1], edge[:, 2].round(3)))[0], 1:])


def said(thing):
    return {notice.id for notice in thing.notices}
