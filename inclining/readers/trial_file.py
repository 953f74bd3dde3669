"""From the path of a trial file, or of a bare table of points, to a sound `Trial`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.notice import Cell, Notice, Place, assumption, note
from inclining.model.trial import Mesh, Offsets, Origin, Point, Trial
from inclining.readers import limits
from inclining.readers.files import Files, is_text_table, is_workbook, linked_faults
from inclining.readers.raw import RawTrial
from inclining.readers.sanity.experiment import STEPS, with_listed_names
from inclining.readers.sanity.hull import CENTRE_REACH, OFFSETS, POINTS
from inclining.readers.sanity.review import Purpose, check
from inclining.readers.sanity.scale import Scale
from inclining.readers.tables.remarks import is_denial
from inclining.readers.toml import read_toml
from inclining.readers.validation import validate
from inclining.readers.values.numbers import is_blank
from inclining.readers.values.schema import Kind, Shape, fields_of, tables_of

FORMAT = 1  # the newest that this release reads


def read_trial(path: str | Path, purpose: Purpose = "process") -> Trial:
    """Read a trial from a TOML file or a workbook. Raises `InputError` with all of the file's faults.

    To "process" takes a whole trial; to "plan", one that lacks its measurements; to "recover", only the
    vessel and her hydrostatics. To "convert" asks only that each value is readable and each name known.
    """
    file = Path(path)
    files = Files(file.parent)
    with _naming(path):
        raw = _read_raw(file, files)
        _check_format(raw)
    _follow_links(raw, files)
    _drop_denials(raw)
    return _finish(raw, files, str(path), purpose, is_toml=not is_workbook(file))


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
        midships = Scale(length, 0.0, 0.0, 0.0).other_midships(centres, CENTRE_REACH)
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
    if density is None and _implied_density(rows) is None:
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


def _read_raw(file: Path, files: Files) -> RawTrial:
    data = files.read(file, file.name)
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
    tables: list[tuple[Place, type[Model]]] = [(OFFSETS, Offsets)]
    tables += [(keys, row) for keys, row in tables_of() if len(keys) == 2 and keys != STEPS]
    found = [
        (section, (outer, key), row)
        for (outer, key), row in tables
        if isinstance(section := raw.data.get(str(outer)), dict) and _is_link(section.get(key))
    ]
    if found:
        from inclining.readers.links import Links

        links = Links(raw, files)
        for section, place, row in found:
            section[place[1]] = links.follow(place, section[place[1]], row)


def _is_link(value: object) -> bool:
    if isinstance(value, dict):
        return "file" in value or "sheet" in value
    return isinstance(value, str) and not is_blank(value)


def _drop_denials(raw: RawTrial) -> None:
    """«Нет» in place of a reason sets nothing aside."""
    experiment = raw.data.get("experiment")
    steps = experiment.get("steps") if isinstance(experiment, dict) else None
    for step in steps if isinstance(steps, list) else ():
        if not isinstance(step, dict):
            continue
        if is_denial(step.get("set_aside")):
            step.pop("set_aside", None)
        if isinstance(reasons := step.get("set_aside_readings"), dict):
            step["set_aside_readings"] = {name: why for name, why in reasons.items() if not is_denial(why)}


def _finish(raw: RawTrial, files: Files, file: str, purpose: Purpose, is_toml: bool) -> Trial:
    if purpose != "convert":
        _supply_density(raw)
    trial = validate(Trial, raw)
    check(trial, purpose, raw)
    triangles = None if purpose == "convert" else _read_mesh(trial.hydrostatics.mesh, raw, files)
    said = [*_listed(raw), *raw.unread_columns()] if raw.faults else raw.notices
    said = said if is_toml else [_for_tables(notice, raw) for notice in said]
    if raw.faults:
        raise InputError(said, file, raw.cells)
    origin = Origin(file, files.checksums, tuple(files.inputs), raw.cells, tuple(said), triangles)
    update: dict[str, object] = {"origin": origin}
    if purpose != "recover" and trial.experiment.steps:
        update["experiment"] = with_listed_names(trial.experiment)
    return trial.model_copy(update=update)


def _supply_density(raw: RawTrial) -> None:
    hull = raw.data.get("hydrostatics")
    if not isinstance(hull, dict) or hull.get("water_density") is not None:
        return
    if isinstance(rows := hull.get("points"), list) and (density := _implied_density(rows)) is not None:
        hull["water_density"] = density
        raw.notices.append(assumption("sanity.density_from_table", POINTS, density=density))


def _implied_density(rows: list[Any]) -> float | None:
    """Return D / V, if the table gives both."""
    pairs: list[Any] = [(row.get("displacement"), row.get("volume")) for row in rows if isinstance(row, dict)]
    ratios = [pair[0] / pair[1] for pair in pairs if all(map(_is_size, pair))]
    return round(median(ratios), 3) if ratios else None


def _is_size(value: object) -> bool:
    return isinstance(value, int | float) and limits.SMALLEST < value < limits.LARGEST


def _read_mesh(mesh: Mesh | None, raw: RawTrial, files: Files) -> NDArray[np.float64] | None:
    place = ("hydrostatics", "mesh")
    if mesh is None or any(refused[:2] in (place, place[:1]) for refused in raw.refused):
        return None
    from inclining.readers.mesh import read_mesh

    try:
        data = files.read(files.find(mesh.file), mesh.file, limits.MESH_BYTES)
    except InputError as error:
        raw.faults += linked_faults(error, mesh.file, (*place, "file"))
        return None
    try:
        return read_mesh(data, mesh)
    except InputError as error:
        raw.faults += error.faults
        return None


def _listed(raw: RawTrial) -> list[Notice]:
    """Return the faults section by section and row by row, and beyond the limit only their number."""
    faults = sorted(raw.faults, key=lambda fault: _rank(fault.place))
    if len(faults) <= limits.FAULTS:
        return faults
    return [*faults[: limits.FAULTS], note("input.more_faults", count=len(faults) - limits.FAULTS)]


def _rank(place: Place) -> list[int]:
    """Return a key that sorts places as the format lists them, with an unknown key first."""
    rank, shape = [], Shape(Kind.TABLE, model=Trial)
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
