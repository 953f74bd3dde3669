"""What a reader found in a file, before any of it is believed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from inclining.model.notice import Cell, Notice, Place, nearest_cell, note
from inclining.readers.origins import StatedZero
from inclining.readers.values.file_units import FileUnits


@dataclass(frozen=True)
class UnknownColumn:
    """A column that was not read. A row of `columns` with this `table` and `header` answers it."""

    table: str  # "hydrostatics.points", "loading.loads"
    header: str  # or the column's letter, if it has none
    samples: tuple[str, ...]  # its first cells
    choices: tuple[str, ...]  # the fields that it may be


@dataclass(kw_only=True)
class Findings:
    """The cell that each value came from, and what a reader has to say."""

    cells: dict[Place, Cell] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    faults: list[Notice] = field(default_factory=list)
    excused: set[Place] = field(default_factory=set)  # unread for a fault elsewhere, such as in a header
    zeros: list[StatedZero] = field(default_factory=list)  # the origins of x that headers name
    densities: list[tuple[Place, float]] = field(default_factory=list)  # of the water that headers name
    unknown: list[UnknownColumn] = field(default_factory=list)

    def absorb(self, found: "Findings") -> None:
        """Take over the findings on one table. Placing its values is left to the caller."""
        self.cells |= found.cells
        self.notices += found.notices
        self.faults += found.faults
        self.excused |= found.excused
        self.zeros += found.zeros
        self.densities += found.densities
        self.unknown += found.unknown

    def move(self, moved: Callable[[Place], Place]) -> None:
        """Carry all that is known of each place to another."""
        self.cells = {moved(place): cell for place, cell in self.cells.items()}
        self.excused = set(map(moved, self.excused))
        for notices in (self.faults, self.notices):
            notices[:] = [replace(notice, place=moved(notice.place)) for notice in notices]

    def move_rows(self, rows: Mapping[Place, Place]) -> None:
        """Do so for these rows, and the values in them."""
        depths = {len(row) for row in rows}
        if rows:
            self.move(lambda at: next(((*rows[at[:n]], *at[n:]) for n in depths if at[:n] in rows), at))


@dataclass
class RawTrial(Findings):
    """A trial's values under the keys of the TOML format, with the cell that each came from.

    A reader that cannot read a value records a fault and leaves the value out, or puts None in its
    place in a list. Validation then says nothing more about that place.
    """

    data: dict[str, Any] = field(default_factory=dict)
    units: FileUnits = field(default_factory=FileUnits)  # of the bare numbers in `data`

    @property
    def refused(self) -> set[Place]:
        """The places about which nothing more is to be said."""
        return {fault.place for fault in self.faults if fault.place} | self.excused

    def cell_of(self, place: Place) -> Cell:
        """Return where a value stands, or else the nearest thing that holds it."""
        return nearest_cell(place, self.cells)

    def unread_columns(self) -> list[Notice]:
        """Name the columns that were not read on each sheet that has a fault: they may be its cause."""
        faulty = {self._sheet_of(fault) for fault in self.faults}
        return [
            note("tables.columns_unread", one.place, columns=one.values["columns"])
            for one in self.notices
            if one.id in ("columns_ignored", "column_beside_loads") and self._sheet_of(one) in faulty
        ]

    def _sheet_of(self, notice: Notice) -> tuple[str | None, str | None]:
        cell = self.cell_of(notice.place)
        return cell.file, cell.sheet

    def refuse(self, faults: Iterable[Notice]) -> None:
        """Add the faults, except those at or within a place that was already refused."""
        refused = self.refused
        self.faults += [
            fault
            for fault in faults
            if not any(fault.place[: n + 1] in refused for n in range(len(fault.place)))
        ]
