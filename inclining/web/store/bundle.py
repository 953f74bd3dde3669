"""A trial together with the files that it names: handing it to a colleague, and taking it in."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from copy import deepcopy
from pathlib import PurePosixPath
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.record import Record
from inclining.model.trial import Offsets, value_in
from inclining.readers import limits
from inclining.readers.files import Files, linked_faults
from inclining.readers.trial_file import read_written
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.web.store.folder import SIZE_LIMITS, Folder, safe_stem
from inclining.web.store.text import Data

OWN_SETS: tuple[Place, ...] = (("processing", "rules"), ("service", "criteria"))
_WHOLE = ValueForm(Kind.TABLE, model=Record)
_MOST_MEMBERS = 50


def is_link(value: object) -> bool:
    """Say whether a table's value names a file or a sheet in place of its rows."""
    return isinstance(value, str) or bool(value_in(value, ("file",)) or value_in(value, ("sheet",)))


def links(value: Any, shape: ValueForm = _WHOLE, place: Place = ()) -> Iterator[Place]:
    """Yield the places of the tables that stand in other files."""
    has_rows = shape.kind is Kind.LIST and shape.item.kind is Kind.TABLE
    if (has_rows or shape.model is Offsets) and value and is_link(value):
        yield place
    elif has_rows and isinstance(value, list):
        for index, row in enumerate(value):
            yield from links(row, shape.item, (*place, index))
    elif shape.kind is Kind.TABLE and isinstance(value, dict):
        for key in value.keys() & fields_of(shape.model).keys():
            yield from links(value[key], fields_of(shape.model)[key], (*place, key))


def with_rows(folder: Folder, name: str, data: Data, *, whole: bool = True) -> Data:
    """Return the values with each linked table's rows in its place.

    With `whole`, raises `InputError` rather than leave out anything that a table holds.
    """
    if not (places := list(links(data))):
        return data
    written, filled = read_written(folder.path(name), folder.root), deepcopy(data)
    for place in places:
        lost = [fault for fault in written.lost if fault.place[: len(place)] == place]
        if lost and whole:
            raise InputError(lost, cells=written.cells)
        # Sections that are linked alone are read as the offsets.
        value_in(filled, place[:-1])[place[-1]] = value_in(written.values, place) or []
    return filled


def named_files(value: object, place: Place = ()) -> Iterator[Place]:
    """Yield the places that hold the name of a file: a mesh, a linked table, an own set of limits."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from named_files(item, (*place, key))
        if not place:
            yield from (link for link in links(value) if isinstance(value_in(value, link), str))
    elif isinstance(value, str) and (
        place[-1] == "file" or (place in OWN_SETS and PurePosixPath(value).suffix)
    ):
        yield place


def attachments(folder: Folder, data: Data) -> tuple[Data, dict[str, bytes]]:
    """Return the values as they stand in a zip, and the files that they name, by their names there."""
    files, data, found = Files(folder.root, folder.root), deepcopy(data), dict[str, bytes]()
    for place in list(named_files(data)):
        name = value_in(data, place)
        try:
            contents = files.read(path := files.find(name), name, limits.MESH_BYTES)
        except InputError as error:
            raise InputError(linked_faults(error, name, place)) from error
        plain = safe_stem(path.stem) + path.suffix
        while found.get(plain, contents) != contents:
            plain = f"_{plain}"
        found[plain], value_in(data, place[:-1])[place[-1]] = contents, plain
    return data, found


def renamed(data: Data, names: Mapping[str, str]) -> Data:
    """Return the values with the files called as they are now. `names` are by the old name, in any case."""
    data, known = deepcopy(data), {old.casefold(): new for old, new in names.items()}
    for place in list(named_files(data)):
        old = PurePosixPath(value_in(data, place).strip().replace("\\", "/")).name
        if new := known.get(old.casefold()):
            value_in(data, place[:-1])[place[-1]] = new
    return data


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def unzipped(name: str, data: bytes) -> dict[str, bytes]:
    """Return the files of a zip that the readers could take, by their plain names. Raises `InputError`."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            paths = {one: PurePosixPath(one.filename.replace("\\", "/")) for one in archive.infolist()}
            wanted = {
                one: path.name
                for one, path in paths.items()
                if path.suffix.lower() in SIZE_LIMITS and not path.name.startswith((".", "~$"))
            }
            if len(wanted) > _MOST_MEMBERS or sum(one.file_size for one in wanted) > 2 * limits.MESH_BYTES:
                raise InputError(
                    [note("input.file_too_large", limit=limits.MESH_BYTES // limits.MEGABYTE)], name
                )
            if not wanted or len(set(wanted.values())) < len(wanted):
                raise InputError([note("page.bad_zip")], name)
            return {plain: archive.read(one) for one, plain in wanted.items()}
    except (zipfile.BadZipFile, RuntimeError, NotImplementedError, EOFError, OSError) as error:
        raise InputError([note("page.bad_zip")], name) from error
