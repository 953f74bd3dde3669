"""Where to tape a hull: a whole survey on the slip, or the few points that her file still lacks."""

import numpy as np

from inclining.model.notice import Notice, note
from inclining.model.partial import has_shape, taped_points, taped_sections
from inclining.model.trial import Trial, Vessel

SECTIONS = np.array([-0.47, -0.37, -0.21, 0.0, 0.22, 0.37, 0.46])  # of L from midships
SIDE_FRAMES = np.array([-0.25, 0.0, 0.25])  # the bilge and the side of these decide the righting levers
NEAR = 0.1  # of L: a point so close to one of those frames serves for it
CLOSE_ENOUGH = 0.07  # of L between sections


def slip_stations(vessel: Vessel) -> tuple[list[float], list[float]]:
    """Return the x of the sections to tape, and of the keel's heights between them."""
    x = vessel.midships + SECTIONS * vessel.L
    return x.tolist(), ((x[1:] + x[:-1]) / 2).tolist()


def next_to_tape(trial: Trial, share: float = 1.0) -> Notice | None:
    """Return the measurement that would most narrow the band of GZ; None for a table of offsets or a mesh.

    `share` is that of the hull's shape in the band's variance.
    """
    vessel, offsets = trial.vessel, trial.offsets
    if trial.hydrostatics.mesh or (offsets and not offsets.sections):
        return None
    if not has_shape(trial):
        points, depth = taped_points(trial), vessel.depth or vessel.B / 3
        wanted = [
            x
            for x in (vessel.midships + SIDE_FRAMES * vessel.L).tolist()
            if len({p.z > depth / 2 for p in points if abs(p.x - x) < NEAR * vessel.L and p.y > vessel.B / 8})
            < 2
        ]
        if wanted:
            return note("taped.advice.side", frames=_in_file(vessel, wanted), share=share)
    taped = [section.x for section in offsets.sections] if offsets else []
    taped += [points[0].x for points in taped_sections(trial)]
    if not has_shape(trial):
        wanted = [
            x
            for x in slip_stations(vessel)[0]
            if all(abs(x - at) > CLOSE_ENOUGH / 2 * vessel.L for at in taped)
        ]
        return note("taped.advice.sections", frames=_in_file(vessel, wanted), share=share)
    x = np.unique(taped)
    widest = np.sort(np.argsort(-np.diff(x))[:2])
    wanted = [float(x[at] + x[at + 1]) / 2 for at in widest if x[at + 1] - x[at] > CLOSE_ENOUGH * vessel.L]
    return (
        note("taped.advice.sections", frames=_in_file(vessel, wanted), share=share)
        if wanted
        else note("taped.advice.points", share=share)
    )


def _in_file(vessel: Vessel, frames: list[float]) -> tuple[Notice, ...]:
    return tuple(note("taped.advice.frame", x=vessel.file_x(x)) for x in frames)
