"""The tanks that were filled at the inclining, as rows of its loads."""

from inclining.hydrostatics.hull_shape import hull_shape
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Floating, Hull
from inclining.model.trial import Loads, Tank, Trial
from inclining.stability.inside.spaces import inside_of
from inclining.stability.inside.tanks import fill_tanks


def with_filled_tanks(
    trial: Trial, hull: Hull | None, surface: Floating | None
) -> tuple[Trial, tuple[Notice, ...]]:
    """Return the trial with each tank that `[loads]` fills as a row of `tanks`, at the trim of `surface`."""
    if (first := next(trial.loads.fills(), None)) is None:
        return trial, ()
    shape = hull_shape(trial, hull, surface)
    if isinstance(shape, Notice):
        raise InputError([note("spaces.no_shape_for_tanks", ("loads", *first[:2]), why=shape)])
    slope = surface.trim / trial.vessel.L if surface else None
    loads = [
        load for load in fill_tanks(inside_of(trial, shape), trial.loads, ("loads",), slope) if load.mass
    ]
    rows = [Tank(**load.figures(trial.vessel.midships)) for load in loads]
    filled = Loads(**{**trial.loads.tables, "tanks": (*trial.loads.tanks, *rows)})
    said = (
        assumption(
            "spaces.filled_at_trial", ("loads",), name=load.name, share=load.share, capacity=load.capacity
        )
        for load in loads
    )
    return trial.model_copy(update={"loads": filled}), tuple(said)
