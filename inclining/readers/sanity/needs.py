"""Values that a partial record may leave out, but a trial worked on a hull may not."""

from collections.abc import Iterator

from inclining.model.base import Model
from inclining.model.notice import Notice, Place, note
from inclining.model.partial import has_hull, is_partial
from inclining.model.trial import Load, Trial
from inclining.readers.raw import RawTrial


def missing_values(trial: Trial, raw: RawTrial, with_loads: bool) -> Iterator[Notice]:
    """Yield a fault for each main dimension and, `with_loads`, each coordinate that is needed but absent."""
    rows: list[tuple[Place, Model, list[str]]] = []
    if has_hull(trial) or not is_partial(trial):
        rows.append((("vessel",), trial.vessel, ["length", "breadth"]))
    if with_loads and not is_partial(trial):
        tables: dict[Place, tuple[Load, ...]] = {("experiment", "weights"): trial.experiment.weights}
        for place, loads in (
            tables | {("loads", name): loads for name, loads in trial.loads.tables.items()}
        ).items():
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
