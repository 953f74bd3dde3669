import math

import navaltoolbox
import numpy as np
import pytest
import trimesh
from hulls import box, box_mesh, figures, ids, read_meshed, refusal
from pytest import approx
from trials import BREADTH, DEPTH, LENGTH

from inclining.hydrostatics.measured.mesh import MeshHull
from inclining.model.result import Floating

BOX = box_mesh()
DECK = (BOX[..., 2] == DEPTH).all(axis=1)
SURFACE = (1.5, -0.6, 0.05)


@pytest.fixture
def floated(tmp_path):
    return lambda triangles, surface=SURFACE, **options: MeshHull(
        read_meshed(tmp_path, triangles, **options)
    ).at(Floating(*surface))


@pytest.mark.parametrize(
    ("triangles", "options"),
    [
        pytest.param(BOX, {}, id="binary"),
        pytest.param(BOX, {"kind": "stl_ascii"}, id="text"),
        pytest.param(BOX[:, ::-1], {}, id="inside out"),
        pytest.param(np.concatenate([BOX[:5, ::-1], BOX[5:]]), {}, id="some faces turned"),
        pytest.param(np.concatenate([BOX, BOX[:3]]), {}, id="faces repeated"),
        pytest.param(BOX, {"kind": "obj", "file": "hull.obj"}, id="obj"),
        pytest.param(BOX * [1, 1, -1], {"up": "z-reversed"}, id="z down"),
        pytest.param(BOX[..., [1, 2, 0]], {"up": "y", "along": "z"}, id="y up, z forward"),
        pytest.param(
            (BOX + np.array([30, 0, -1])) * 1000, {"scale": 0.001, "x_shift": -30, "z_shift": 1}, id="mm"
        ),
    ],
)
def test_box(floated, triangles, options):
    found = floated(triangles, **options)
    assert figures(found, box(1)) == approx(box(*SURFACE), abs=1e-4)
    assert ids(found.notices) == {"mesh_is_whole_hull", "mesh_placed"}


@pytest.mark.parametrize("turned", [1, -1])
def test_twin_boxes(tmp_path, turned):
    twins = np.concatenate([box_mesh(breadth=2, y=-4), box_mesh(breadth=2, y=4)[:, ::turned]])
    hull, heel = MeshHull(read_meshed(tmp_path, twins)), math.radians(3)
    found, r = hull.at(Floating(1.5)), (2**2 / 12 + 4**2) / 1.5
    assert (found.volume, found.z_c, found.r) == approx((2 * LENGTH * 2 * 1.5, 0.75, r))
    exact = (0.75 + r * (1 + math.tan(heel) ** 2 / 2)) * math.sin(heel)
    assert hull.cross_levers(Floating(1.5), np.array([heel])) == approx([exact])


@pytest.mark.parametrize("draught", [0.7, 1.9])
@pytest.mark.parametrize("trim", [0.0, -0.8])
def test_agrees_with_navaltoolbox(tmp_path, floated, draught, trim):
    egg = np.array(trimesh.creation.icosphere(3).triangles)
    egg[..., 1] *= 1 - 0.3 * egg[..., 0]
    found = floated(egg * [LENGTH / 2, BREADTH / 2, 2] + [0, 0, 2], (draught, trim))
    ship = navaltoolbox.Vessel(navaltoolbox.Hull(str(tmp_path / "hull.stl")))
    other = navaltoolbox.HydrostaticsCalculator(ship).from_draft(
        draught, math.degrees(math.atan(trim / LENGTH))
    )
    expected = (other.volume, other.bmt, other.bml, other.waterplane_area)
    assert (found.volume, found.r, found.r_long, found.waterplane_area) == approx(expected, rel=1e-3)
    if not trim:  # when trimmed, its centres are in the water's axes and ours in the ship's
        assert (found.x_c, found.z_c, found.x_f) == approx((other.lcb, other.vcb, other.lcf), abs=1e-4)


@pytest.mark.parametrize(
    ("triangles", "fault"),
    [
        pytest.param(b"not a mesh", "mesh_unreadable", id="other file"),
        pytest.param(bytes(80) + b"\xff\0\0\0" + bytes(100), "mesh_unreadable", id="cut short"),
        pytest.param(BOX[~(BOX[..., 2] == 0).all(axis=1)], "mesh_hole", id="no bottom"),
        pytest.param(BOX[~(BOX[..., 1] == 5).all(axis=1)], "mesh_hole", id="no side"),
        pytest.param(BOX[..., [1, 0, 2]], "mesh_turned", id="y forward"),
        pytest.param(BOX[..., [0, 2, 1]], "mesh_turned", id="y up"),
        pytest.param(box_mesh(y=5), "mesh_off_centre", id="y from the side"),
        pytest.param(box_mesh(x=30), "mesh_off_midships", id="x from the stern"),
        pytest.param(box_mesh(bottom=-1.5, top=2), "mesh_off_baseline", id="z from the water"),
    ],
)
def test_unsound_meshes_are_refused(floated, triangles, fault):
    assert refusal(lambda: floated(triangles)).id == fault


@pytest.mark.parametrize("unit", [0.001, 0.3048])
def test_the_scale_is_suggested(floated, unit):
    fault = refusal(lambda: floated(BOX / unit))
    assert (fault.id, fault.values["scale"]) == ("mesh_units", unit)


def test_a_keel_above_the_baseline_is_suspected(floated):
    assert "mesh_off_baseline" in ids(floated(box_mesh(bottom=0.2)).notices)


@pytest.mark.parametrize(("triangles", "fault"), [(BOX, "not_afloat"), (BOX[~DECK], "mesh_open")])
def test_water_over_the_deck(floated, triangles, fault):
    assert refusal(lambda: floated(triangles, (3.2,))).id == fault
