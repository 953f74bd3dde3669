"""From the path of a trial file, or of a bare table of points, to a sound `Trial`."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.loading import Loading
from inclining.model.notice import Cell, Cells, Notice, Place, assumption, note
from inclining.model.record import Record
from inclining.model.trial import Offsets, Origin, Point, Trial, value_in
from inclining.readers import limits
from inclining.readers.files import Files, is_text_table, is_workbook, linked_faults, read_bytes
from inclining.readers.notation.canonical import canonical
from inclining.readers.notation.density import implied_density, supply_density
from inclining.readers.notation.loads import move_liquids, without_lightship
from inclining.readers.notation.rows import even_rows
from inclining.readers.notation.written import as_written, quoted
from inclining.readers.processing import keep_chosen_source, loaded_ship_fault, without_loaded_ship
from inclining.readers.raw import RawTrial, UnknownColumn
from inclining.readers.sanity.experiment import STEPS, with_listed_names
from inclining.readers.sanity.hull import CENTRE_REACH, OFFSETS, POINTS
from inclining.readers.sanity.review import Purpose, check
from inclining.readers.sanity.scale import VesselSize
from inclining.readers.toml import read_toml
from inclining.readers.validation import read_values
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import is_blank
from inclining.readers.values.schema import Kind, ValueForm, fields_of, tables_of

FORMAT = 1  # the newest that this release reads

_UNUSED = ("column_beside_loads", "count_unread", "surface_unread", "moment_differs", "title_unread")
_OF_CONVERSION = {
    "format",
    "units",
    "columns",
    "vessel",
    "conditions",
    "approved",
    "conversion",
    "processing",
}


def read_trial(path: str | Path, purpose: Purpose = "process", *, within: Path | None = None) -> Trial:
    """Read a trial from a TOML file or a workbook. Raises `InputError` with all of the file's faults.

    To "process" takes a whole trial; to "plan", one that lacks its measurements; to "recover", only the
    vessel and her hydrostatics; to "predict", only the approved lightship and the conversion.
    To "convert" asks only that each value is readable and each name known.
    With `within`, the files that the trial names must lie in that folder.
    """

    def read(spared: Notice | None) -> Trial:
        files = Files(Path(path).parent, within)
        raw = _read_raw(path, files, purpose, spared)
        return _finish(raw, files, str(path), purpose, is_toml=not is_workbook(Path(path)))

    return _sparing(read, purpose)


def draft_trial(
    data: Mapping[str, Any],
    folder: Path,
    name: str = "",
    purpose: Purpose = "process",
    overlooking: Collection[str] = (),
) -> tuple[Trial | None, tuple[Notice, ...]]:
    """Return the trial that values under the keys of the TOML format describe, or None and their faults.

    The files that they name are counted from `folder`, and must lie in it. `name` is for the protocol.
    The sections in `overlooking` may be at fault: they then hold NaN, and are not to be used.
    """

    def read(spared: Notice | None) -> Trial:
        raw, files = RawTrial(deepcopy(dict(data))), Files(folder, folder)
        _gather(raw, files, purpose, spared)
        return _finish(raw, files, name, purpose, is_toml=False, overlooking=overlooking)

    try:
        return _sparing(read, purpose), ()
    except InputError as error:
        return None, error.faults


def _sparing(read: Callable[[Notice | None], Trial], purpose: Purpose) -> Trial:
    """Read a trial whole; or else without its loading conditions, if they are at fault and not needed."""
    try:
        return read(None)
    except InputError as error:
        fault = None if purpose in ("assess", "convert") else loaded_ship_fault(error.faults)
        if fault is None:
            raise
    return read(fault)


class Written(NamedTuple):
    """A trial that may be half filled in."""

    values: dict[str, Any]  # as TOML holds them
    lost: tuple[Notice, ...]  # the faults of the values that could not be read, and are left out
    notices: tuple[Notice, ...]
    cells: Cells


def unknown_columns(data: Mapping[str, Any], folder: Path) -> tuple[UnknownColumn, ...]:
    """Return the columns that are not understood in the tables which such values name in other files."""
    raw = RawTrial(deepcopy(dict(data)))
    raw.units = FileUnits.of(raw.data)
    with suppress(InputError):  # `draft_trial` reports it
        _follow_links(raw, Files(folder, folder))
    return tuple(dict.fromkeys(raw.unknown))


def read_written(path: str | Path, within: Path | None = None) -> Written:
    """Return what a trial file holds, however little. Raises `InputError` if it is no such file at all."""
    raw = _read_raw(path, Files(Path(path).parent, within))
    values = as_written(read_values(Record, raw), raw.units)
    lost = tuple(fault for fault in raw.faults if fault.id not in ("missing_value", "missing_section"))
    return Written(values, lost, tuple(raw.notices), raw.cells)


def read_points(
    path: str | Path,
    *,
    length: float | None,
    breadth: float | None,
    depth: float | None = None,
    midships: float | None = None,
    density: float | None = None,
    sheet: str | None = None,
) -> Trial:
    """Read a CSV file or a workbook that holds only hydrostatic points, as a trial to recover from.

    Lengths are in metres and `density`, that of the table's water, in t/m³. Raises `InputError`.
    """
    from inclining.readers.links import TableFile

    file = Path(path)
    files, raw = Files(file.parent), RawTrial()
    with _naming(path, is_toml=False):
        rows = TableFile.of(files.read(file, file.name)).rows(Point, POINTS, raw, sheet)
    if midships is None and length:
        centres = [x for row in rows if isinstance(x := row.get("x_c"), float)]
        midships = VesselSize(length, 0.0, 0.0, 0.0).other_midships(centres, CENTRE_REACH)
        if raw.zeros:  # a header says
            midships = length / 2 if raw.zeros[0].zero == "aft" else None
        if midships is not None:
            raw.notices.append(assumption("tables.midships_inferred", POINTS, midships=midships))
    vessel = {"name": file.stem, "length": length, "breadth": breadth, "depth": depth, "midships": midships}
    raw.data = {"vessel": vessel, "hydrostatics": {"water_density": density, "points": rows}}
    for name in ("length", "breadth"):
        if vessel[name] is None:
            raw.faults.append(note("tables.dimension_needed", option=f"--{name}"))
            raw.excused.add(("vessel", name))
    if density is None and not raw.densities and implied_density(rows, raw.units) is None:
        raw.faults.append(note("tables.density_needed"))
        raw.excused.add(("hydrostatics", "water_density"))
    return _finish(raw, files, str(path), "recover", is_toml=False)


@contextmanager
def _naming(path: str | Path, is_toml: bool = True) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = error.faults if is_toml else map(_without_keys, error.faults)
        raise InputError(faults, str(path), error.cells) from error


def _without_keys(notice: Notice) -> Notice:
    """Take out the keys that a message names for those who write TOML."""
    phrases = {name: value for name, value in notice.values.items() if isinstance(value, Notice)}
    plain = {name: "" if one.key == "input.key" else _without_keys(one) for name, one in phrases.items()}
    return replace(notice, values={**notice.values, **plain})


def _for_tables(notice: Notice, raw: RawTrial) -> Notice:
    """Return a message for one who has no TOML file. A bare CSV file is its own place."""
    is_whole_file = notice.place == POINTS and raw.cell_of(POINTS) == Cell()
    return _without_keys(replace(notice, place=()) if is_whole_file else notice)


def _read_raw(
    path: str | Path, files: Files, purpose: Purpose = "convert", spared: Notice | None = None
) -> RawTrial:
    file = Path(path)
    with _naming(path):
        raw = _parse(file, files.record(file, file.name, read_bytes(file)))
        _gather(raw, files, purpose, spared)
    return raw


def _gather(raw: RawTrial, files: Files, purpose: Purpose, spared: Notice | None) -> None:
    """Drop what does not count, learn the file's units, and bring in the tables that stand in other files."""
    _check_format(raw)
    if purpose == "predict":
        _keep_conversion(raw)
    elif purpose != "convert":
        keep_chosen_source(raw)
    if spared:
        without_loaded_ship(raw, spared)
    raw.units = FileUnits.of(raw.data)
    _follow_links(raw, files)
    move_liquids(raw)
    raw.units = FileUnits.of(raw.data)  # the instruments may have been among them


def _keep_conversion(raw: RawTrial) -> None:
    """The prediction comes first in the work, while the rest of the file may be half filled in."""
    rest = fields_of(Record).keys() - _OF_CONVERSION
    raw.data = {key: value for key, value in raw.data.items() if key not in rest} | {"hydrostatics": {}}
    raw.excused = {place for place in raw.excused if rest.isdisjoint(place[:1])}
    for notices in (raw.faults, raw.notices):
        notices[:] = [notice for notice in notices if rest.isdisjoint(notice.place[:1])]


def _parse(file: Path, data: bytes) -> RawTrial:
    if is_workbook(file):
        from inclining.readers.workbook.sheets import read_workbook

        return read_workbook(data, file.name)
    try:
        return read_toml(data)
    except InputError as error:
        # Notepad saves "trial.toml" as "trial.toml.txt".
        if is_text_table(file) and ".toml" not in file.name.lower():
            raise InputError([note("tables.not_a_trial", name=file.name)]) from error
        raise


def _check_format(raw: RawTrial) -> None:
    """Refuse a newer file with one message, rather than one for each key that is new in it."""
    given = raw.data.get("format")
    number = int(given) if isinstance(given, str) and given.isdecimal() and len(given) < 9 else given
    if isinstance(number, int | float) and FORMAT < number < limits.LARGEST:
        raise InputError(
            [note("input.newer_format", ("format",), value=number, known=FORMAT)], cells=raw.cells
        )


def _follow_links(raw: RawTrial, files: Files) -> None:
    offsets = value_in(raw.data, OFFSETS)
    if isinstance(offsets, dict) and offsets.keys() == {"sections"} and _is_link(offsets["sections"]):
        raw.data["hydrostatics"]["offsets"] = offsets["sections"]
    tables: list[tuple[Place, type[Model]]] = [(OFFSETS, Offsets)]
    tables += [(keys, row) for keys, row in tables_of() if len(keys) == 2 and keys != STEPS]
    conditions = raw.data.get("loading")
    for index in range(len(conditions) if isinstance(conditions, list) else 0):
        tables += [(("loading", index, *keys), row) for keys, row in tables_of(Loading)]
    if found := [(place, row) for place, row in tables if _is_link(value_in(raw.data, place))]:
        from inclining.readers.links import Links

        links = Links(raw, files)
        for place, row in found:
            value_in(raw.data, place[:-1])[place[-1]] = links.follow(place, value_in(raw.data, place), row)


def _is_link(value: object) -> bool:
    if isinstance(value, dict):
        return "file" in value or "sheet" in value
    return isinstance(value, str) and not is_blank(value)


def _finish(
    raw: RawTrial, files: Files, file: str, purpose: Purpose, is_toml: bool, overlooking: Collection[str] = ()
) -> Trial:
    cells = raw.cells
    in_file = even_rows(raw)
    if purpose != "convert":
        supply_density(raw)
    trial, written = canonical(raw, with_experiment=purpose not in ("convert", "recover"))
    check(trial, purpose, raw)
    if purpose == "assess":
        trial = without_lightship(trial, raw)
    triangles = None if purpose == "convert" else _read_mesh(trial, raw, files)
    raw.faults = [fault for fault in raw.faults if not fault.place or fault.place[0] not in overlooking]
    faults = [quoted(fault, written, raw.units) for fault in _listed(raw)]
    said = [*faults, *raw.unread_columns()] if faults else raw.notices
    said = said if is_toml else [_for_tables(notice, raw) for notice in said]
    if faults:
        raise InputError(map(in_file, said), file, cells)
    unused = tuple(notice for notice in said if notice.id in _UNUSED)
    origin = Origin(
        file, files.checksums, tuple(files.inputs), raw.cells, tuple(said), triangles, written, unused
    )
    update: dict[str, object] = {"origin": origin}
    if purpose != "recover" and trial.experiment.steps:
        update["experiment"] = with_listed_names(trial.experiment)
    return trial.model_copy(update=update)


def _read_mesh(trial: Trial, raw: RawTrial, files: Files) -> NDArray[np.float64] | None:
    mesh, place = trial.hydrostatics.mesh, ("hydrostatics", "mesh")
    if mesh is None or any(refused[:2] in (place, place[:1]) for refused in raw.refused):
        return None
    from inclining.readers.mesh import read_mesh

    try:
        data = files.read(files.find(mesh.file), mesh.file, limits.MESH_BYTES)
    except InputError as error:
        raw.faults += linked_faults(error, mesh.file, (*place, "file"))
        return None
    try:
        triangles = read_mesh(data, mesh)
    except InputError as error:
        raw.faults += error.faults
        return None
    # A mirror turns the faces inside out, so their corners are taken the other way round.
    return triangles[:, ::-1] * [-1.0, 1.0, 1.0] if trial.vessel.file_runs_aft else triangles


def _listed(raw: RawTrial) -> list[Notice]:
    """Return the faults section by section and row by row, and beyond the limit only their number."""
    faults = sorted(raw.faults, key=lambda fault: _rank(fault.place))
    if len(faults) <= limits.FAULTS:
        return faults
    return [*faults[: limits.FAULTS], note("input.more_faults", count=len(faults) - limits.FAULTS)]


def _rank(place: Place) -> list[int]:
    """Return a key that sorts places as the format lists them, with an unknown key first."""
    rank, shape = [], ValueForm(Kind.TABLE, model=Record)
    for part in place:
        if isinstance(part, int) and shape.kind is Kind.LIST:
            rank.append(part)
            shape = shape.item
        elif isinstance(part, str) and part in (fields := fields_of(shape.model)):
            rank.append(list(fields).index(part))
            shape = fields[part]
        else:
            break
    return rank
