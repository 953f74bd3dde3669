"""Whatever form a hull is given in, the solid that is floated is the ship."""

import math

import numpy as np
import pytest
from hulls import refusal
from pytest import approx
from shapes import block, convex, cross_levers, finer, lowest_edge, prism, said, shape_of, source_of, without

from inclining.geometry.triangles import mirrored
from inclining.model.notice import Level
from inclining.model.result import Floating

BOX, VOLUME = block(), 40 * 8 * 3
SIDE = [(0, 0), (4, 0), (4, 3)]
OPEN = without(BOX, 2, 3)


def join(*parts):
    return np.concatenate(parts)


def sheet(a, b, c, d):
    return np.array([[a, b, c], [a, c, d]], dtype=float)


def along(points, xs=(-20, -10, 0, 10, 20)):
    return dict.fromkeys(xs, points)


def shuffled(triangles):
    random = np.random.default_rng(1)
    turned = np.where(random.random((len(triangles), 1, 1)) < 0.5, triangles, triangles[:, ::-1])
    return random.permutation(turned)


BULKHEAD = sheet((0, -4, 0), (0, 4, 0), (0, 4, 3), (0, -4, 3))
HALVES = [without(block(x=ends), 0, 0) for ends in ((-20, 0), (0, 20))]
MENDED = {
    "twice": (join(BOX, BOX + 0.0001), "mesh_united"),
    "twice, with other diagonals": (join(BOX, mirrored(BOX)), None),
    "a tank inside": (join(BOX, block((-5, 5), (-2, 2), (0.5, 2))), "mesh_united"),
    "a tank on the bottom": (join(BOX, block((-5, 5), (-4, 4), (0, 1))), "mesh_united"),
    "two skins": (join(BOX, block((-19.99, 19.99), (-3.99, 3.99), (0.01, 2.99))[:, ::-1]), "mesh_united"),
    "blocks that touch": (join(block(x=(-20, 0)), block(x=(0, 20))), None),
    "blocks that overlap": (join(block(x=(-20, 5)), block(x=(-5, 20))), "mesh_united"),
    "blocks side by side and in tiers": (
        join(*(block(y=y, z=z) for y in ((-4, 0), (0, 4)) for z in ((0, 1), (1, 3)))),
        None,
    ),
    "a bulkhead": (join(*HALVES, BULKHEAD), None),
    "a bulkhead and no deck": (without(join(*HALVES, BULKHEAD), 2, 3), "mesh_decked"),
    "a closed half": (block(y=(0, 4)), "mesh_mirrored"),
    "the port half, undecked": (without(without(block(y=(-4, 0)), 1, 0), 2, 3), "mesh_mirrored"),
    "no deck": (finer(OPEN, 2), "mesh_decked"),
    "no transom": (without(BOX, 0, -20), "mesh_transom"),
    "no deck or transom": (finer(without(OPEN, 0, -20), 2), "mesh_transom"),
    "open at both ends": (without(without(BOX, 0, -20), 0, 20), "mesh_transom"),
    "patches of unlike fineness": (join(finer(HALVES[0], 2), HALVES[1]), None),
    "a bulwark sheet": (join(BOX, sheet((-20, 4, 3), (20, 4, 3), (20, 4, 4), (-20, 4, 4))), "mesh_sheets"),
    "a bulwark all round": (join(BOX, without(without(block(z=(3, 4)), 2, 3), 2, 4)), "mesh_sheets"),
    "a house with no floor": (join(BOX, without(block((-5, 5), (-2, 2), (3, 5)), 2, 3)), "mesh_sheets"),
}


@pytest.mark.parametrize("mix", [np.asarray, shuffled])
@pytest.mark.parametrize("name", MENDED)
def test_a_mesh_is_made_one_solid(name, mix):
    triangles, notice = MENDED[name]
    shape = shape_of(mix(triangles))
    heel = math.radians(15)
    assert shape.body.solid.volume == approx(VOLUME, rel=2e-4)
    assert cross_levers(shape, 480.0, [15]) == approx(
        (0.75 + 64 / 18 * (1 + math.tan(heel) ** 2 / 2)) * math.sin(heel), abs=1e-3
    )
    assert lowest_edge(shape) == approx((4, 3), abs=1e-3)
    assert notice is None or notice in said(shape)
    assert not [each for each in shape.notices if each.level in (Level.WARNING, Level.BLUNDER)]


def test_a_hole_is_refused_with_its_place():
    fine = finer(BOX, 2)
    x, y, z = fine.mean(axis=1).T
    fault = refusal(lambda: source_of(fine[~((y > 3.99) & (x > 0) & (x < 10) & (z > 1.5) & (z < 2.25))]))
    place = {"aft": 0, "fore": 10, "port": 4, "starboard": 4, "low": 1.5, "high": 2.25}
    assert (fault.id, fault.values) == ("mesh_hole", approx(place))


def test_plating_lost_from_an_undecked_side_or_amidships_is_a_hole():
    fine = finer(OPEN, 2)
    x, y, z = fine.mean(axis=1).T
    for lost in ((y > 3.99) & (np.abs(x) < 10) & (z > 1.5), (x > 0) & (x < 10)):
        assert refusal(lambda lost=lost: source_of(fine[~lost])).id == "mesh_hole"


def test_a_mirrored_demihull_is_turned_outward():
    one = without(block(y=(2, 4)), 2, 3)
    found = source_of(join(one, one * [1, -1, 1]), kind="catamaran").at(Floating(1.0))
    assert (found.volume, found.r) == approx((160, 4 / 12 + 9))


@pytest.mark.parametrize("depth", [3.0, None])
def test_a_mesh_upside_down_is_questioned_and_one_upright_is_not(depth):
    hull = prism([(1, 0), (3.5, 1), (4, 3)])
    assert "mesh_upside_down" in said(shape_of(hull * [1, 1, -1] + [0, 0, 3], depth=depth))
    assert "mesh_upside_down" not in said(shape_of(hull, depth=depth))


def test_a_mesh_on_her_side_is_questioned():
    hull = prism([(1, 0), (3.5, 2), (4, 8)])[..., [0, 2, 1]] + [0, -4, 4]
    assert "mesh_on_side" in said(shape_of(hull, depth=8.0))


BULWARKS = [block(y=y, z=(3, 4)) for y in ((3.9, 4), (-4, -3.9))]
EDGES = {
    "camber": (prism([*SIDE, (2, 3.12), (0, 3.16)]), VOLUME + 40 * 0.8),
    "leaning transom": (
        convex([(x, y, z) for y in (-4, 4) for x, z in ((-20, 0), (-19.7, 3), (20, 0), (20, 3))]),
        VOLUME - 3.6,
    ),
    "bulb": (
        join(BOX, convex([(19, 0, 0), (19, 0, 1.6), (19, 0.8, 0.8), (19, -0.8, 0.8), (23, 0, 0.8)])),
        None,
    ),
    "fender": (join(BOX, *(block(y=y, z=(2.2, 2.4)) for y in ((3.9, 4.2), (-4.2, -3.9)))), VOLUME + 3.2),
    "bulwark": (join(BOX, *BULWARKS), VOLUME),
    "house": (join(BOX, block((-15, -5), (-3, 3), (3, 5.5))), VOLUME),
    "wide house": (join(BOX, block((-15, -5), (-3.8, 3.8), (3, 5.5))), VOLUME),
    "flush house": (join(BOX, block((-8, 6), (-4, 4), (3, 5.5))), VOLUME),
    "flush house over most of her": (join(BOX, block((-20, 12), (-4, 4), (3, 5.5))), VOLUME),
    "forecastle": (join(BOX, block((12, 20), (-4, 4), (3, 5))), VOLUME + 128),
}


@pytest.mark.parametrize("depth", [3.0, None])
@pytest.mark.parametrize("name", [name for name in EDGES if "most" not in name])
def test_the_deck_edge_and_what_gives_buoyancy(name, depth):
    triangles, volume = EDGES[name]
    shape = shape_of(triangles, depth=depth)
    assert (lowest_edge(shape), lowest_edge(shape, -1)) == (approx((4, 3)), approx((-4, 3)))
    assert volume is None or shape.body.solid.volume == approx(volume, rel=1e-3)
    assert ("above_deck_not_stated" in said(shape)) == ("house" in name or name == "bulwark")


def test_a_house_counts_once_it_is_said_to_be_watertight():
    triangles = EDGES["flush house over most of her"][0]
    assert shape_of(triangles).body.solid.volume == approx(VOLUME, rel=1e-3)
    assert shape_of(triangles, {"watertight_above_deck": True}).body.solid.volume == approx(
        VOLUME + 32 * 8 * 2.5
    )
    assert "above_deck_left_out" in said(shape_of(triangles, {"watertight_above_deck": False}))


def test_each_side_has_its_own_deck_edge():
    hull = convex([(x, y, z) for x in (-20, 20) for y, z in ((-4, 0), (4, 0), (4, 3), (-4, 2.5))])
    shape = shape_of(hull)
    assert (lowest_edge(shape), lowest_edge(shape, -1)) == (approx((4, 3)), approx((-4, 2.5)))


SECTIONS = {
    "camber": ([*SIDE, (2, 3.12), (0, 3.16)], VOLUME + 40 * 0.8),
    "up to the bulwark's top": ([(0, 0), (4, 0), (4, 4)], VOLUME),
    "over the bulwark": ([(0, 0), (4, 0), (4, 4), (3.9, 4), (3.9, 3), (0, 3)], VOLUME),
    "over a house": ([*SIDE, (3, 3), (3, 5), (0, 5)], VOLUME),
    "from the deck down": ([(0, 3), *SIDE[::-1]], VOLUME),
}


@pytest.mark.parametrize("name", SECTIONS)
def test_sections_end_at_the_deck_edge(name):
    points, volume = SECTIONS[name]
    shape = shape_of(along(points))
    assert (lowest_edge(shape), shape.body.solid.volume) == (approx((4, 3)), approx(volume, rel=1e-3))


def test_sheer_gives_buoyancy():
    sections = {x: [(0, 0), (4, 0), (4, 3 + (x / 20) ** 2)] for x in np.linspace(-20, 20, 9)}
    assert shape_of(sections).body.solid.volume == approx(VOLUME + 320 / 3, rel=1e-3)


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (4, 0), (4, 3), (4, 1)],
        [(0, 0), (3, 0), (4, 2), (3.8, 0.6), (4, 3)],
        [(0, 0), (4, 3), (4, 0), (3, 3)],
    ],
)
def test_points_out_of_order_are_named(points):
    fault = refusal(lambda: source_of(along(SIDE) | {0: points}))
    assert (fault.id, fault.place[2:4]) == ("section_out_of_order", ("sections", 2))


def test_a_figure_far_off_its_neighbours_is_named():
    points = [(0, 0), (3, 0.1), (3.8, 0.8), (4, 2), (4, 3)]
    found = source_of(along(points) | {10: [*points[:2], (2.8, 0.8), *points[3:]]}).at(Floating(1.5))
    assert [n.place[2:] for n in found.notices if n.id == "slip"] == [("sections", 3, "points", 2)]


def test_points_a_few_millimetres_apart_are_one_station():
    sections = {x + 0.001 * at: [point] for x in (-20, 0, 20) for at, point in enumerate(SIDE)}
    assert source_of(sections).at(Floating(1.0)).volume == approx(320)


def test_whole_sections_a_few_millimetres_apart_are_a_step():
    raised = [(0, 0.5), (4, 0.5), (4, 3)]
    assert source_of({-20: raised, 0: raised, 0.002: SIDE, 20: SIDE}).at(Floating(1.0)).volume == approx(
        240, abs=0.01
    )


RAKED = {x: [(0, keel), (4, keel), (4, 3)] for x, keel in ((-20, 2), (-14, 0), (16, 0), (20, 2))}
PONTOON = {
    "pontoon": {"length": 40, "breadth": 8, "depth": 3, "rake_aft": 6, "rake_fore": 4, "rake_height": 2}
}


@pytest.mark.parametrize("source", [RAKED, PONTOON])
def test_flat_plates_stay_flat(source):
    found = source_of(source).at(Floating(1.0))
    assert found.volume == approx(8 * (30 + 3 / 2 + 2 / 2))
    assert source is RAKED or found.covariance[0, 0] ** 0.5 < 0.002 * found.volume


PAIR = (2 * 40 * 2.5, 2.5**2 / 12 + 2.75**2)
ROWS = [
    {"draught": t, "volume": 100 * t, "x_c": 0, "z_c": t / 2, "r": 2.5**2 / 12 / t}
    for t in np.arange(0.5, 2.5, 0.25).tolist()
]
ONE = [(0, 0), (1.25, 0), (1.25, 3)]


@pytest.mark.parametrize(
    ("source", "spacing"),
    [
        (along([(1.5, 0), (4, 0), (4, 3)]), None),
        (along([(1.5, 0), (4, 0), (4, 3), (1.5, 3)]), None),
        (along([(0, 3), (1.5, 3), (1.5, 0), (4, 0), (4, 3)]), None),
        (along(ONE), 5.5),
        (prism(ONE), 5.5),
        ({"pontoon": {"length": 40, "breadth": 2.5, "depth": 3}}, 5.5),
        ({"water_density": 1.0, "points": ROWS}, 5.5),
    ],
)
def test_the_gap_between_twin_hulls_stays_open(source, spacing):
    hull = {"twin_spacing": spacing}
    found = source_of(source, hull, kind="catamaran").at(Floating(1.0))
    assert (found.volume, found.r) == approx(PAIR, rel=1e-4)
    if "points" not in source.__repr__():
        heel = math.radians(5)
        exact = (0.5 + PAIR[1] * (1 + math.tan(heel) ** 2 / 2)) * math.sin(heel)
        assert cross_levers(shape_of(source, hull, kind="catamaran"), 200.0, [5]) == approx([exact], rel=1e-4)


def test_a_catamaran_with_no_gap_is_refused():
    assert refusal(lambda: source_of(along(SIDE), kind="catamaran")).id == "twin_gap_filled"


@pytest.mark.parametrize("stated", [None, 8.0])
def test_a_deck_wider_than_the_hull_overhangs_her(stated):
    deck = [{"x": x, "breadth": 11.0, "height": 3.0, "shell_breadth": stated} for x in (-20.0, 0.0, 20.0)]
    shape = shape_of(along([(0, 0), (4, 0), (4, 2)]), {"deck": deck})
    assert (shape.body.solid.volume, lowest_edge(shape)) == (approx(VOLUME), approx((5.5, 3)))
    assert ("deck_overhangs" in said(shape)) == (stated is None)


@pytest.mark.parametrize("seed", range(6))
def test_the_same_ship_in_any_form_gives_the_same_figures(seed):
    random = np.random.default_rng(seed)
    chine, floor, camber, rake = random.uniform([2.5, 0.2, 0.0, 0.3], [3.8, 0.8, 0.15, 1.2]).tolist()

    def section(rise):
        return [(0, rise), (chine, rise), (4, floor + rise), (4, 3), (0, 3 + camber)]

    sections = {-20: section(0), 0: section(0), 12: section(0), 20: section(rake)}
    offsets = {
        "sections": [{"x": x, "points": points} for x, points in sections.items()],
        "between": "straight",
    }
    parts = [
        convex([(x, side * y, z) for x in xs for side in (1, -1) for y, z in sections[x]])
        for xs in ((-20, 0), (0, 12, 20))
    ]
    whole = convex(np.concatenate(parts).reshape(-1, 3))
    heels, volume = np.array([-50, -20, 5, 30, 60]), random.uniform(250, 550)
    expected = cross_levers(shape_of(whole), volume, heels)
    for source in ({"offsets": offsets}, join(*parts), join(whole, whole + 1e-4), shuffled(finer(whole))):
        assert cross_levers(shape_of(source), volume, heels) == approx(expected, abs=5e-4)
        assert lowest_edge(shape_of(source)) == approx((4, 3), abs=1e-3)
    skew = join(whole, block((-10, 0), (3, 4.2), (1, 3)), block((2, 4), (-4.2, -3), (1, 3)))
    own, image = shape_of(skew), shape_of(skew * [1, -1, 1])
    assert cross_levers(image, volume, -heels) == approx(-cross_levers(own, volume, heels), abs=1e-6)
    assert lowest_edge(image, -1) == approx((-4.2, 3))


@pytest.mark.parametrize(("floor", "is_well"), [(0.5, True), (0.0, False), (2.8, False)])
def test_an_open_hold_is_questioned_but_not_a_moon_pool_or_a_shallow_recess(floor, is_well):
    ends = [block(x=x) for x in ((-20, -10), (10, 20))]
    wings = [block(x=(-10, 10), y=y) for y in ((-4, -3), (3, 4))]
    bottom = [block((-10, 10), (-3, 3), (0, floor))] if floor else []
    wells = [each for each in shape_of(join(*ends, *wings, *bottom)).notices if each.id == "mesh_well"]
    assert [each.values["area"] for each in wells] == approx([20 * 6] * is_well)


def test_a_step_that_is_taken_for_a_forecastle_is_told_with_its_volume():
    shape = shape_of(join(BOX, block(x=(12, 20), z=(3, 4))))
    (told,) = (each for each in shape.notices if each.id == "forecastle_counted")
    assert told.values["volume"] == approx(8 * 8 * 1, rel=0.02)


def test_a_taped_deck_overhangs_sections_that_reach_the_deck_themselves():
    deck = [{"x": x, "breadth": 10.0, "height": 3.0, "shell_breadth": 8.0} for x in (-20.0, 0.0, 20.0)]
    shape = shape_of(along(SIDE), {"deck": deck})
    assert (shape.body.solid.volume, *lowest_edge(shape)) == approx((VOLUME, 5, 3))


def test_a_round_float_whose_depth_is_to_her_crown_has_a_whole_shape():
    turn = np.linspace(-np.pi / 2, np.pi / 2, 17)
    tube = prism(np.column_stack([1.5 * np.cos(turn), 1.5 + 1.5 * np.sin(turn)]))
    assert shape_of(tube, breadth=3.0).stops_short is None


def test_a_body_plan_of_keel_chine_and_deck_is_a_hard_chine_hull():
    """The chine is a soft one. Below it she is a wedge whose breadth is a parabola along her."""
    widths = {x: 4 - 2 * (x / 20) ** 2 for x in range(-20, 21, 4)}
    hull = source_of({x: [(0, 0), (0.75 * y, 1.5), (y, 3)] for x, y in widths.items()})
    assert hull.at(Floating(1.5)).volume == approx(0.75 * 1.5 * 40 * (4 - 2 / 3), rel=0.003)
