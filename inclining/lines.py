"""From a vessel's documents and what was taped aboard to her lines."""

import contextlib
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from inclining.experiment.assumptions import with_fitting_accuracy
from inclining.experiment.waterline import can_fit, fit_waterline
from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid, upright
from inclining.geometry.triangles import X, Z, crossings, members, sections
from inclining.hydrostatics.choice import choose_hull
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.language.errors import InputError, naming_faults
from inclining.model.notice import Notice, Noticed, note, warning
from inclining.model.result import Array, Floating, Hull
from inclining.model.shape import HullShape
from inclining.model.trial import Experiment, Trial
from inclining.process import find_setting, work_trial
from inclining.readers import read_trial
from inclining.readers.processing import with_options
from inclining.readers.rules import read_rules

_OF_THE_HULL = ("vessel", "units", "hydrostatics", "hull", "survey", "processing")  # what bears on her
_STATIONS, _POINTS = 121, 33  # of the sections that are cut from a mesh
_DIGITS = 4  # of their coordinates
_VOLUME_TOLERANCE, _Z_M_TOLERANCE = 0.002, 0.003  # shares by which those sections may miss the mesh


@dataclass(frozen=True, eq=False)
class Lines(Noticed):
    """The hull that `process_trial` works on. Metres, with x forward."""

    trial: Trial
    shape: HullShape
    frames: Frames  # the shape's own, or cut from a mesh
    surface: Floating | None  # as surveyed
    notices: tuple[Notice, ...]

    def closed_surface(self) -> Array:
        """Return outward triangles in the axes of the user's file."""
        triangles: Array = self.shape.body.triangles + np.array([self.trial.vessel.midships, 0.0, 0.0])
        return triangles[:, ::-1] * [-1.0, 1.0, 1.0] if self.trial.vessel.file_runs_aft else triangles


def read_for_lines(path: str | Path) -> Trial:
    """Read a whole trial if the file holds one, and otherwise the vessel and her hull without the shifts."""
    with contextlib.suppress(InputError):
        return read_trial(path)
    trial = read_trial(path, "recover")
    if len(trial.experiment.steps) < 2:
        return trial
    origin = replace(trial.origin, notices=(*trial.origin.notices, warning("lines.trial_unused")))
    return trial.model_copy(update={"experiment": Experiment(), "origin": origin})


def hull_lines(trial: Trial, *, method: str | None = None) -> Lines:
    """Return the vessel's hull. No survey is needed. Raises `InputError` if the data give no shape."""
    trial, method, _ = with_options(trial, method)
    with naming_faults(trial.origin):
        hull, surface, notices = _adopted(trial, method)
        shape = hull_shape(trial, hull, surface)
        if isinstance(shape, Notice):
            raise InputError([note("lines.no_hull", shape.place, why=shape)])
        notices += [*shape.notices, *(hull.at(surface).notices if surface else ())]
    if shape.recovered and trial.survey.breadths and surface is None:
        notices.append(warning("recover.breadths_unused", ("survey", "breadths")))
    frames = frames_of(shape, trial.vessel.midships)
    if shape.frames is None:
        notices += _unfaithful(frames, shape, surface)
    once = (notice for index, notice in enumerate(notices) if notice not in notices[:index])
    return Lines(trial, shape, frames, surface, tuple(once))


def _adopted(trial: Trial, method: str) -> tuple[Hull, Floating | None, list[Notice]]:
    """Return the protocol's own hull if the trial can be worked, since its readings too bear on her."""
    read = [notice for notice in trial.origin.notices if not notice.place or notice.place[0] in _OF_THE_HULL]
    surface = fit_waterline(trial).surface if can_fit(trial) else None
    if surface and len(trial.experiment.steps) > 1:
        setting = find_setting(trial, method)
        try:
            if hull := work_trial(trial, setting, read_rules("river")).solution.hull:
                return hull, surface, [*read, *setting.notices]
        except InputError:
            read.append(warning("lines.trial_unused"))
    choice = choose_hull(with_fitting_accuracy(trial), method, surface)
    return choice.hull, surface, [*read, *choice.notices]


def frames_of(shape: HullShape, midships: float) -> Frames:
    """Return the shape's sections. Those of a mesh follow its outside, and miss tunnels and twin hulls."""
    if shape.frames is not None:
        return shape.frames
    solid, turn = shape.body.solid, np.linspace(-1, 1, _STATIONS)
    # Closer at the ends, and just inside them, so that a transom is cut and not grazed.
    shares = 0.5 + (turn + np.sin(turn * np.pi / 2)) / 4 * (1 - 1e-6)
    x = solid.low[X] + (solid.high[X] - solid.low[X]) * shares
    edge = shape.body.deck_edge[: len(shape.body.deck_edge) // 2]
    edge = edge[np.argsort(edge[:, X])]
    station, _, ends = sections(solid.triangles, solid.triangles[..., X], x)
    tops = np.interp(x, edge[:, X], edge[:, Z])
    outlines = [_outline(ends[rows][..., 1:], tops[station[rows[0]]]) for rows in members(station)]
    y, z = np.round(outlines, _DIGITS).transpose(1, 0, 2)
    return Frames(np.round(x[np.unique(station)] + midships, _DIGITS), y, z)


def _outline(segments: Array, top: float) -> Array:
    """Return the rows y and z of the starboard outside of a section, up to the height `top`."""
    low = segments[..., 1].min()
    high = min(segments[..., 1].max(), max(top, low))
    z = low + (high - low) * np.linspace(1e-3, 1 - 1e-6, _POINTS - 1) ** 2  # closer at the bilge
    y = np.fmax.reduce(crossings(segments, 1, z), axis=1, initial=0.0)
    return np.array([np.append(0.0, y), np.append(z[0], z)])


def _unfaithful(frames: Frames, shape: HullShape, surface: Floating | None) -> list[Notice]:
    draught = surface.draught if surface else float(shape.body.deck_edge[:, Z].min()) / 2
    cut, whole = (
        upright(solid, draught).elements[:, 0] for solid in (Solid(frames.triangles()), shape.body.solid)
    )
    volume, z_m = float(cut[0] / whole[0] - 1), float(cut[2:].sum() / whole[2:].sum() - 1)
    if abs(volume) <= _VOLUME_TOLERANCE and abs(z_m) <= _Z_M_TOLERANCE:
        return []
    return [warning("lines.sections_miss_mesh", draught=draught, volume=volume, z_m=z_m)]
