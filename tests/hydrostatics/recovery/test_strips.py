"""The sums by sections that the fit differentiates, against the solid and against finite differences."""

import numpy as np
import pytest
from pytest import approx

from inclining.geometry.equilibrium import balance
from inclining.geometry.solid import Solid
from inclining.hydrostatics.recovery.family import strips
from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.recovery.hull_fit.form import family_of, profile_of
from inclining.hydrostatics.shape.source import surface_figures
from inclining.model.result import Floating
from inclining.model.trial import Trial

TRIAL = Trial.model_validate({"vessel": {"name": "A", "length": 50, "breadth": 9}})
VESSEL, WATER, TANGENTS = TRIAL.vessel, Floating(1.8, -0.3), np.array([0.02, 0.05])


@pytest.fixture(params=[False, True], ids=["round", "chine"])
def hull(request):
    family = family_of(profile_of(TRIAL, 2.0, WATER, None, None), 2.0, (0.8, 0.8), chine=request.param)
    return Member(family, np.random.RandomState(1).normal(0, 0.5, family.size))


def upright(hull):
    return [part[0] for part in strips.upright(hull, [WATER], VESSEL)]


def heeled(hull):
    return strips.heeled(hull, WATER, TANGENTS, VESSEL)


def exact(hull):
    return [surface_figures(Solid(hull.frames.triangles()), [WATER], VESSEL)[0]]


def slope_errors(hull, values, slopes):
    """Return how far each row of `slopes` is from the central differences of `values`, as a share."""
    steps = 1e-4 * np.eye(hull.family.size)
    ahead, back = (
        [values(Member(hull.family, hull.unknowns + step))[0] for step in way] for way in (steps, -steps)
    )
    differences = (np.array(ahead) - back).T / 2e-4
    return np.linalg.norm(differences - slopes, axis=1) / np.linalg.norm(differences, axis=1)


def test_the_sums_are_those_of_the_solid(hull):
    figures, (whole,) = upright(hull)[0], exact(hull)
    assert figures[[1, 5]] == approx(whole[[1, 5]], abs=0.001 * VESSEL.L)
    assert np.delete(figures, [1, 5]) == approx(np.delete(whole, [1, 5]), rel=0.005)
    volume, x_c, z_c = whole[:3]
    heels = np.arctan(TANGENTS)
    start = WATER.draught * np.cos(heels), WATER.trim / VESSEL.L * np.cos(heels)
    afloat = balance(Solid(hull.frames.triangles()), volume, x_c, z_c, heels, *start, 1e-6)
    assert heeled(hull)[0] == approx(volume * afloat.settled(volume, x_c, z_c).kn / np.cos(heels), rel=0.005)


def test_the_slopes_are_those_of_the_sums(hull):
    assert slope_errors(hull, upright, upright(hull)[1]).max() < 1e-4
    assert slope_errors(hull, heeled, heeled(hull)[1]).max() < 0.01


def test_the_slopes_of_volume_and_centre_are_those_of_the_solid(hull):
    assert slope_errors(hull, exact, upright(hull)[1])[:3].max() < 0.02
