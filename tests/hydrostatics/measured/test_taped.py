"""A hull from a few taped sections, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.hydrostatics.what_to_tape import next_to_tape
from inclining.language.errors import InputError
from inclining.model.notice import Level
from inclining.model.result import Floating
from inclining.model.trial import Trial
from inclining.readers import read_trial

# Parabolic waterlines, and frames that are half ellipses up to T and upright above it.
L, B, T, H = 40.0, 8.0, 2.0, 3.0
VOLUME = math.pi / 4 * B * T * 2 / 3 * L
Z_M = T * (1 - 4 / (3 * math.pi)) + B**3 * L / 12 * 16 / 35 / VOLUME
FRAMES = (-18.0, -14.0, -8.0, 0.0, 8.0, 14.0, 18.0)
ALONG = np.linspace(-20, 20, 11).tolist()
WATER = Floating(T)


def half(x):
    return B / 2 * (1 - (x / 20) ** 2)


def frame(x, count=6):
    turn = np.linspace(0, math.pi / 2, count).tolist()
    return [*((half(x) * math.sin(a), T * (1 - math.cos(a))) for a in turn), (half(x), H)]


def trial_of(sections=None, hull=(), breadths=None, points=(), deck=True):
    offsets = sections and {"sections": [{"x": x, "points": own} for x, own in sections.items()]}
    edge = [{"x": x, "breadth": 2 * half(x), "height": H} for x in ALONG]
    return Trial.model_validate(
        {
            "vessel": {"name": "Taped", "length": L, "breadth": B, "depth": H},
            "accuracy": {"breadth": 0.005},
            "hydrostatics": {"offsets": offsets, "points": points, "water_density": 1.0},
            "hull": {"deck": edge * deck} | dict(hull),
            "survey": {"breadths": [{"x": x, "breadth": b} for x, b in (breadths or {}).items()]},
        }
    )


def found(trial, surface=WATER):
    return choose_hull(trial, "auto", surface).hull.at(surface)


def width(elements):
    return 1.96 * elements.covariance[0, 0] ** 0.5


def named(elements):
    return [(n.id, n.place[-3:]) for n in elements.notices if n.level in (Level.WARNING, Level.BLUNDER)]


ROUND = {x: frame(x) for x in FRAMES}


def test_seven_round_sections_give_the_hull_out_to_her_ends():
    own = found(trial_of(ROUND))
    # Their chords alone, cut off at the end sections, fall 3 % short.
    assert (own.volume, own.z_m) == (approx(VOLUME, rel=0.005), approx(Z_M, rel=0.005))
    assert abs(own.volume - VOLUME) < width(own) < 0.025 * VOLUME
    assert (own.x_c, named(own)) == (approx(0, abs=0.01), [])


def test_without_a_deck_she_runs_to_the_perpendiculars_and_says_so():
    own = found(trial_of(ROUND, deck=False))
    assert own.volume == approx(VOLUME, rel=0.008)
    assert "ends_assumed" in [notice.id for notice in own.notices]


def test_a_round_bilge_of_few_points_is_not_taken_for_chines():
    own = found(trial_of({x: frame(x, 3) for x in FRAMES}))
    assert abs(own.volume - VOLUME) < width(own)


def test_the_waterline_tells_a_round_bilge_from_a_corner():
    sections = {x: [(0, 0), (0.8 * half(x), 0.4 * T), (half(x), H)] for x in FRAMES}
    low = Floating(0.8 * T)
    for breadths, kind in (
        ({x: 2 * half(x) * math.sqrt(1 - 0.2**2) for x in ALONG}, "either"),
        ({x: 2 * half(x) * (0.8 + 0.2 * 0.8 / 2.2) for x in ALONG}, "plates"),
    ):
        own = found(trial_of(sections, {"bilge": None}, breadths), low)
        keys = [notice.key for notice in own.notices]
        assert f"taped.sections.{kind}" in keys or (kind == "plates" and "taped.sections.either" in keys)
        assert own.waterplane_area == approx(breadths[0.0] * 2 / 3 * L, rel=0.015)


@pytest.mark.parametrize(
    ("shares", "heights", "area"),
    [
        ((0, 1, 1), (0, 1, H), 1.5),
        ((0, 0.7, 1, 1), (0, 0.2, 1, H), 0.07 + 0.68 + 1),
        ((0, 0.1, 0.1, 1, 1), (0, 0, 0.8, 0.8, H), 0.08 + 1.2),
        ((0, 0.3, 0.3, 1, 1), (0.7, 0.7, 0, 0, H), 2 - 0.21),
    ],
    ids=["chine", "two chines", "skeg", "tunnel"],
)
def test_corners_stay_sharp(shares, heights, area):
    sections = {x: [(half(x) * y, z) for y, z in zip(shares, heights, strict=True)] for x in FRAMES}
    assert found(trial_of(sections, {"bilge": "chine"})).volume == approx(area * B * 2 / 3 * L, rel=0.002)


def test_the_keel_shapes_the_bottom_between_sections():
    def keel(x):
        return 1.5 * max(x / 20 - 0.4, 0) ** 2 / 0.36

    sections = {x: [(0, keel(x)), (4, keel(x)), (4, H)] for x in (-20.0, 0.0, 8.0, 20.0)}
    hull = {"keel": [{"x": x, "z": keel(x)} for x in (11.0, 14.0, 17.0)]}
    assert found(trial_of(sections, hull, deck=False)).volume == approx(8 * (80 - 1.5 * 12 / 3), rel=0.002)


def test_a_slip_of_the_tape_is_named_and_does_not_bend_the_hull():
    sound = found(trial_of(ROUND, breadths={x: 2 * half(x) for x in ALONG}))
    dented = [(y - 0.6 * (at == 3), z) for at, (y, z) in enumerate(frame(0.0))]
    for trial, said in (
        (trial_of(ROUND | {0.0: dented}), ("slip", (3, "points", 3))),
        (trial_of(ROUND, {"keel": [{"x": 4.0, "z": 0.5}]}), ("slip", ("hull", "keel", 0))),
        (
            trial_of(ROUND, breadths={x: 2 * half(x) - (x == 4) for x in ALONG}),
            ("point_left_out", ("breadths", 6, "breadth")),
        ),
        (
            trial_of(ROUND, {"points": [{"x": 1, "y": 3, "z": 2.5}]}),
            ("point_left_out", ("hull", "points", 0)),
        ),
    ):
        own = found(trial)
        assert (named(own), own.volume) == ([said], approx(sound.volume, rel=0.005))


def test_one_section_that_is_no_outline_is_left_out_aloud():
    crossed = [frame(8.0)[at] for at in (0, 4, 1, 2, 3, 5, 6)]
    own = found(trial_of(ROUND | {8.0: crossed}))
    assert (named(own)[0][0], own.volume) == ("section_left_out", approx(VOLUME, rel=0.01))


def test_a_known_displacement_narrows_the_interval():
    alone, helped = (found(trial_of(ROUND, points=rows)) for rows in ((), [{"draught": T, "volume": VOLUME}]))
    assert width(helped) < 0.7 * width(alone)
    assert abs(helped.volume - VOLUME) < min(abs(alone.volume - VOLUME), width(helped))


def test_points_of_both_sides_in_any_order_make_sections():
    rows = [{"x": x, "y": side * y, "z": z} for x in FRAMES for side in (1, -1) for y, z in frame(x)]
    mixed = [rows[at] for at in np.random.RandomState(1).permutation(len(rows))]
    trial = trial_of(hull={"points": mixed})
    assert found(trial).volume == approx(found(trial_of(ROUND)).volume, rel=1e-3)
    shape = hull_shape(trial, None, WATER)
    assert (shape.kind, shape.stops_short, len(shape.draws())) == ("taped", None, 16)
    assert max(abs(figure.given) for figure in shape.figures if figure.point) < 0.01


def test_figures_from_the_slip_are_brought_to_the_hulls_axes():
    heel, rows = math.radians(2), []
    for x in FRAMES:
        for at, (y, z) in enumerate(frame(x)):
            y, z = y * (-1) ** at, z + 0.01
            out, up = y * math.cos(heel) + z * math.sin(heel), z * math.cos(heel) - y * math.sin(heel)
            height = up * math.sqrt(1 - 0.05**2) + 1.5 + 0.05 * x
            side = "starboard" if out >= 0 else "port"
            rows.append({"x": x, "distance": 5 - abs(out), "height": height, "side": side})
    slip = {"plumb_line": 5, "aft_height": 0.5, "fore_height": 2.5, "heel": 2, "plating": 0.01}
    own, direct = found(trial_of(hull={"slip": slip, "slip_points": rows})), found(trial_of(ROUND))
    assert (own.volume, own.z_m) == approx((direct.volume, direct.z_m), rel=1e-4)


def test_points_beside_an_exact_surface_are_said_to_be_unused():
    trial = trial_of(hull={"points": [{"x": 0, "y": 4, "z": 1}]}, deck=False).model_dump(exclude_unset=True)
    trial["hydrostatics"] = {"pontoon": {"length": L, "breadth": B, "depth": H}}
    choice = choose_hull(Trial.model_validate(trial), "auto", WATER)
    assert ([n.id for n in choice.notices], choice.hull.at(WATER).volume) == (["points_unused"], approx(640))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("points = [{ x = 0, y = 4, z = 1 }]", "too_few_sections"),
        ("slip_points = [{ x = 0, distance = 1, height = 1 }]", "no_plumb_line"),
        ("slip = { aft_height = 0.5 }", "one_keel_height"),
        ("keel = [{ x = 0, z = 450 }]", "too_large"),
    ],
)
def test_what_cannot_be_a_hull_is_refused(tmp_path, text, fault):
    path = tmp_path / "trial.toml"
    path.write_text(f'[vessel]\nname = "A"\nlength = 40\nbreadth = 8\n[hull]\n{text}\n', encoding="utf-8")
    with pytest.raises(InputError) as refused:
        read_trial(path, "recover")
    assert fault in [each.id for each in refused.value.faults]


def test_a_taped_hull_needs_no_surveyed_waterline():
    trial = trial_of(ROUND, {"keel": [{"x": 4.0, "z": 0.0}]})
    assert choose_hull(trial, "auto", None).hull.at(WATER).volume == approx(VOLUME, rel=0.005)


def test_the_advice_never_asks_for_what_is_given():
    def advised(trial):
        notice = next_to_tape(trial)
        return notice.id, [frame.values["x"] for frame in notice.values["frames"]]

    side = [{"x": x, "y": 3.0, "z": z} for x in (-10.0, 0.0, 10.0) for z in (0.7, 2.5)]
    assert advised(trial_of()) == ("advice.side", [-10, 0, 10])
    assert advised(trial_of(hull={"points": side[1:4]})) == ("advice.side", [-10, 10])
    assert advised(trial_of(hull={"points": side}))[0] == "advice.sections"
    assert advised(trial_of(ROUND)) == ("advice.sections", [-4, 4])


@pytest.mark.parametrize(("sides", "said"), [((1,), "sections_miss_deck"), ((1, -1), "sides_differ")])
def test_a_forgotten_heel_on_the_slip_is_a_blunder(sides, said):
    names, heel = {1: "starboard", -1: "port"}, math.radians(1)
    rows = [
        {"x": x, "distance": 5 - y - side * z * heel, "height": z - side * y * heel, "side": names[side]}
        for x in FRAMES
        for side in sides
        for y, z in frame(x)
    ]
    forgotten, stated = (
        found(trial_of(hull={"slip": {"plumb_line": 5, "heel": given}, "slip_points": rows}))
        for given in (0, 1)
    )
    assert said in [notice.id for notice in forgotten.notices if notice.level is Level.BLUNDER]
    assert named(stated) == []


def test_sections_above_the_taped_deck_give_no_buoyancy():
    deck = [{"x": x, "breadth": 2 * half(x), "height": H - 0.6} for x in ALONG]
    shape = hull_shape(trial_of(ROUND, {"deck": deck}), None, WATER)
    assert shape.body.solid.volume == approx(VOLUME + 0.4 * B * 2 / 3 * L, rel=0.005)
    assert "sections_miss_deck" in [notice.id for notice in shape.notices]
