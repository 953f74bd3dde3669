"""The one step from a file's raw values to a `Trial`."""

from collections.abc import Iterator, Mapping
from functools import partial
from statistics import fmean
from typing import Any, TypeVar, cast

from inclining.model.base import Model
from inclining.model.notice import Cell, Level, Notice, Place, assumption, warning
from inclining.model.record import Record
from inclining.model.trial import Experiment, Instrument, Step, Trial, Vessel, value_in
from inclining.readers.notation.assumptions import unit_assumptions
from inclining.readers.notation.buoyancy import supply_z_c
from inclining.readers.notation.readings import positions_read
from inclining.readers.notation.rows import POINTS
from inclining.readers.notation.shifts import STEPS, shifts_of
from inclining.readers.notation.written import as_written
from inclining.readers.raw import RawTrial
from inclining.readers.validation import build, read_values
from inclining.readers.values.file_units import symbol_of
from inclining.readers.values.marks import split_frame
from inclining.readers.values.numbers import WrittenNumber, along_file
from inclining.readers.values.schema import Kind, Spelling, ValueForm, fields_of
from inclining.readers.values.units import METRE, known_unit

M = TypeVar("M", bound=Model)

DENSITY: Place = ("conditions", "water_density")
_OTHER_BOUND = {"x_from": "x_to", "x_to": "x_from"}  # a mirror makes the least x the greatest
_SAMPLES_AGREE = 0.005  # t/m³, five divisions of a hydrometer


def canonical(raw: RawTrial, with_experiment: bool = True) -> tuple[Trial, dict[str, Any]]:
    """Return the trial, or its draft if `raw.faults` is then not empty, and the record as written.

    Unless `with_experiment`, steps that contradict themselves are not spoken of.
    """
    values = read_values(Record, raw)
    if values.get("conditions") == {}:  # the blank's heading, with nothing under it
        del values["conditions"]
    written = as_written(values, raw.units)
    raw.notices += unit_assumptions(values, raw)
    _scale_mesh(values, raw)
    samples = _average_density(values, raw)
    if isinstance(points := value_in(values, POINTS), list) and supply_z_c(points):
        raw.notices.append(assumption("notation.z_c_from_displacement", POINTS))
    record = build(Record, _forward(values, ValueForm(Kind.TABLE, model=Record), raw.units.runs_aft), raw)
    said: list[Notice] = []
    update: dict[str, object] = {
        "vessel": _as(Vessel, record.vessel, file_runs_aft=raw.units.runs_aft or None)
    }
    if record.conditions and samples:
        update["conditions"] = record.conditions.model_copy(update={"density_samples": samples})
    if "experiment" in values:
        update["experiment"] = _experiment(record, raw, said)
    if with_experiment:
        raw.refuse(notice for notice in said if notice.level is Level.NOTE)
        raw.notices += (notice for notice in said if notice.level is not Level.NOTE)
    return _as(Trial, record, **update), written


def _as(model: type[M], given: Model, **update: object) -> M:
    """Return a record's part as its plain namesake, in which an update of None unsets a field.

    It is not validated again, for it may be a draft.
    """
    values = {name: getattr(given, name) for name in given.model_fields_set & model.model_fields.keys()}
    kept: dict[str, Any] = {name: value for name, value in (values | update).items() if value is not None}
    return cast(M, model.model_construct(None, **kept))


def _forward(value: Any, shape: ValueForm, mirror: bool) -> Any:
    """Return the values as plain numbers with x forward. Readings keep their notation for now."""
    if shape.kind is Kind.TABLE and isinstance(value, Mapping):
        fields = fields_of(shape.model)
        turned = _OTHER_BOUND if mirror else {}
        ends = [x for key in _OTHER_BOUND if isinstance(x := value.get(key), WrittenNumber)]
        if len(ends) == 2 and all(x.side or split_frame(x.text) for x in ends):
            # «From frame 10 to frame 20» holds whichever way the frames count.
            value = {
                **value,
                **dict(
                    zip(_OTHER_BOUND, sorted(ends, key=partial(along_file, runs_aft=mirror)), strict=True)
                ),
            }
        return {turned.get(key, key): _forward(item, fields[key], mirror) for key, item in value.items()}
    if shape.kind is Kind.LIST and isinstance(value, list):
        return [_forward(item, shape.item, mirror) for item in value]
    if shape.kind is Kind.MAPPING and isinstance(value, Mapping):
        return {key: _forward(item, shape.item, mirror) for key, item in value.items()}
    if shape.kind is Kind.NUMBER and isinstance(value, float):
        return 0.0 - along_file(value, True) if mirror and shape.spelling is Spelling.ALONG else float(value)
    return value


def _scale_mesh(values: dict[str, Any], raw: RawTrial) -> None:
    """An STL file has no unit, so with no `scale` its numbers are as bare as the file's own."""
    place, unit = ("hydrostatics", "mesh"), known_unit(raw.units.length)
    if isinstance(mesh := value_in(values, place), dict) and "scale" not in mesh and unit != METRE:
        mesh["scale"] = float(unit.size)
        raw.notices.append(assumption("notation.mesh_unit", place, unit=symbol_of(unit)))


def _average_density(values: dict[str, Any], raw: RawTrial) -> tuple[float, ...]:
    """Put the mean in place of several samples, and return them."""
    given = value_in(values, DENSITY)
    if not isinstance(given, list):
        return ()
    samples = tuple(map(float, given))
    # One sample in other units must not hide in the mean: the checks see it instead.
    is_alike = 0 < max(samples) <= 1.5 * min(samples)
    values["conditions"]["water_density"] = (
        round(fmean(samples), 12) if is_alike else max(samples, key=lambda sample: abs(sample - 1))
    )
    if max(samples) - min(samples) > _SAMPLES_AGREE + 1e-9:
        raw.notices.append(warning("notation.samples_differ", DENSITY, low=min(samples), high=max(samples)))
    return samples if len(samples) > 1 else ()


def _experiment(record: Record, raw: RawTrial, said: list[Notice]) -> Experiment:
    given = record.experiment
    weights, shifts = shifts_of(given, said)
    steps = [_as(Step, step, **shift) for step, shift in zip(given.steps, shifts, strict=True)]
    moments = _as(Experiment, given, weights=weights, steps=tuple(steps)).moments
    instruments, readings = positions_read(given, moments, said)
    steps = [_as(Step, step, readings=row) for step, row in zip(steps, readings, strict=True)]
    raw.cells |= dict(_cells_of_shifts(record, raw))
    parts = {
        "weights": weights,
        "instruments": tuple(_as(Instrument, each) for each in instruments),
        "steps": tuple(steps),
    }
    return _as(Experiment, given, **{key: part for key, part in parts.items() if part})


def _cells_of_shifts(record: Record, raw: RawTrial) -> Iterator[tuple[Place, Cell]]:
    """A travel or a moment that was worked out stands where its source does."""
    for index, step in enumerate(record.experiment.steps):
        here = (*STEPS, index)
        for name in step.positions.keys() - step.moves.keys():
            yield (*here, "moves", name), raw.cell_of((*here, "positions", name))
        if step.moment is None and step.total_moment is not None:
            yield (*here, "moment"), raw.cell_of((*here, "total_moment"))
