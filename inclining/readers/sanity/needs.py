"""Values that a partial record may leave out, but a trial worked on a hull may not."""

from collections.abc import Iterator

from inclining.model.base import Model
from inclining.model.notice import Notice, Place, note
from inclining.model.trial import Hydrostatics, Load, Trial
from inclining.readers.raw import RawTrial


def is_partial(hull: Hydrostatics) -> bool:
    """Say whether the hydrostatics are given for the trial's waterline, which makes much else optional."""
    return hull.at_waterline is not None or (len(hull.points) == 1 and not (hull.offsets or hull.mesh))


def has_free_origin(trial: Trial) -> bool:
    """Say whether x may count from anywhere, since no hull, survey or key ties it to midships."""
    survey, is_stated = trial.survey, "midships" in trial.vessel.model_fields_set
    return is_partial(trial.hydrostatics) and not (is_stated or survey.freeboards or survey.draughts)


def missing_values(trial: Trial, raw: RawTrial, with_loads: bool) -> Iterator[Notice]:
    """Yield a fault for each main dimension and, `with_loads`, each coordinate that is needed but absent."""
    hull = trial.hydrostatics
    rows: list[tuple[Place, Model, list[str]]] = []
    if not is_partial(hull) or len(hull.points) > 1 or hull.offsets or hull.mesh:
        rows.append((("vessel",), trial.vessel, ["length", "breadth"]))
    if with_loads and not is_partial(hull):
        tables: dict[Place, tuple[Load, ...]] = {("experiment", "weights"): trial.experiment.weights}
        for place, loads in (tables | {("loads", name): loads for name, loads in trial.loads}).items():
            keys = ["x", "y", "z", "to_x", "to_y", "to_z"]
            rows += [((*place, index), load, keys) for index, load in enumerate(loads)]
    for place, row, keys in rows:
        for key in keys:
            if getattr(row, key, 0.0) is None:
                yield note("input.missing_value", (*place, key), key=_name(row, key, place, raw))


def _name(row: Model, key: str, place: Place, raw: RawTrial) -> Notice | str:
    """Return what the user's file calls a field: a key in TOML, a header in a table."""
    cell = raw.cell_of(place)
    if not (cell.sheet or cell.address):
        return key
    from inclining.readers.tables.columns import usual_header

    return usual_header(type(row), key)
