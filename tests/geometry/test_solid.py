import math

import numpy as np
from pytest import approx
from shapes import block

from inclining.geometry.booleans import box, manifold_of, triangles_of, under
from inclining.geometry.equilibrium import afloat
from inclining.geometry.solid import Assembly, Solid, upright
from inclining.geometry.triangles import sections


def test_a_sum_of_solids_loses_the_buoyancy_of_a_part():
    ship = Assembly({"hull": (1.0, Solid(block())), "hold": (-0.5, Solid(block(x=(-4, 4))))})
    volume, x_c, z_c, r = upright(ship, 2.0).elements[:, 0]
    assert (ship.volume, volume, x_c, z_c, r) == approx((36 * 24, 36 * 16, 0, 1, 8**2 / 24))


def test_a_box_trims_until_b_is_under_g():
    slope, draught, z_g = 0.02, 1.5, 2.0
    x_c, z_c = 40**2 * slope / (12 * draught), draught / 2 + 40**2 * slope**2 / (24 * draught)
    x_g = x_c + slope * (z_c - z_g)
    found = afloat(Solid(block()), 480.0, x_g, z_g, np.zeros(1)).settled(480.0, x_g, z_g)
    assert (found.level[0], found.slope[0]) == approx((draught, slope), abs=1e-6)


def test_a_section_of_a_box_has_its_girth():
    hull = block()
    plane, _, ends = sections(hull, hull[..., 0], np.array([-3.0, 7.0, 25.0]))
    assert np.bincount(plane, np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)) == approx([22, 22])


def test_capped_cuts():
    hull = manifold_of(block())
    assert Solid(triangles_of(hull ^ box((0, 1, -1), (10, 9, 2)))).volume == approx(10 * 3 * 2)
    wedge = Solid(triangles_of(under(hull, np.array([-20.0, 20.0]), np.array([1.0, 3.0]))))
    assert (wedge.volume, upright(wedge, math.pi).elements[1, 0]) == approx((40 * 8 * 2, 10 / 3))
