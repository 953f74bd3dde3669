"""The hulls drawn for the band, and the band against hulls whose sides are known."""

import numpy as np
import pytest
from boxes import Box, condition, loaded
from pytest import approx

from inclining.geometry.equilibrium import afloat
from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid
from inclining.hydrostatics.recovery.hull_fit.drawing import _squared
from inclining.hydrostatics.shape.deck import BELLY, FLARE, bellied


def prism(y, z):
    return Frames(np.array([-30.0, 30.0]), np.tile(y, (2, 1)), np.tile(z, (2, 1)))


def test_a_side_is_in_doubt_only_between_its_foot_and_the_deck():
    frames = prism([0.0, 4, 4, 4.5, 5], [0.0, 0, 1, 2, 3])
    moved = bellied(frames, np.ones(2), 10.0, -1.0).y[0] - frames.y[0]
    assert moved == approx([0, 0, 0, -np.hypot(BELLY * 0.2 * 5, FLARE * 1.0), 0])


def test_a_squarer_bilge_keeps_the_wetted_area_and_the_waterline():
    turn = np.linspace(0, np.pi / 2, 20)
    frames = prism(np.r_[5 * np.sin(turn), 5], np.r_[2 - 2 * np.cos(turn), 3])
    squared = _squared(frames, np.full(2, 2.0), 1.0)
    assert np.trapezoid(2 - squared.z[0, :-1], squared.y[0, :-1]) == approx(np.pi * 10 / 4, rel=2e-3)
    assert squared.z[0, 0] > 0.05
    assert squared.z[0, -2:] == approx([2, 3])


@pytest.mark.parametrize("middle", [5.05, 5.45])
def test_the_band_holds_a_side_that_flares_early_or_late_above_the_offsets(middle):
    """The offsets end 5 m from the centreline at z = 2, and the deck is taped 5.5 m from it at z = 4."""
    stations = [{"x": x, "half_breadths": [5.0] * 3} for x in (-30.0, 0.0, 30.0)]
    deck = [{"x": x, "breadth": 11.0, "shell_breadth": 11.0, "height": 4.0} for x in (-30.0, 0.0, 30.0)]
    offsets = {"offsets": {"waterlines": [0.0, 1.0, 2.0], "stations": stations}}
    data = Box(depth=4.0, z_g=3.0).data(hydrostatics=offsets, hull={"deck": deck}, loading=loaded())
    levers, heels = condition(data).levers, np.array([10.0, 20, 30, 40])
    body = Solid(prism([0.0, 5, 5, middle, 5.5], [0.0, 0, 2, 3, 4]).triangles())
    kn = afloat(body, 1080.0, 0.0, 3.0, np.radians(heels)).settled(1080.0, 0.0, 3.0).kn
    misses = np.abs(levers.lever(heels) - kn + 3 * np.sin(np.radians(heels))) / levers.half_width(heels)
    assert 0.4 < misses.min() <= misses.max() < 1
