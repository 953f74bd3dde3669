"""A trial workbook while it is being read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from inclining.language.wording import Wording
from inclining.model.trial import value_in
from inclining.readers.grids.cells import Grid
from inclining.readers.raw import RawTrial
from inclining.readers.tables.reader import Manner
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import Comma
from inclining.readers.workbook.layout import Keys, sheet_name


@dataclass
class TrialBook:
    """The sheets that belong to the trial, by their keys in the layout, and the values found so far."""

    sheets: Mapping[str, Grid]
    wording: Wording  # of the workbook's labels, which need not be that of the messages
    comma: Comma
    raw: RawTrial = field(default_factory=RawTrial)

    @property
    def manner(self) -> Manner:
        """How numbers are written, by what has been read so far."""
        return Manner(None, self.comma, FileUnits.of(self.raw.data))

    def tab(self, sheet: str) -> str:
        """Return the name that a sheet has in this workbook, or should have."""
        return self.sheets[sheet].name if sheet in self.sheets else sheet_name(sheet, self.wording)

    def get(self, keys: Keys) -> Any:
        """Return what has been read at a place, or None."""
        return value_in(self.raw.data, keys)

    def put(self, keys: Keys, value: object) -> None:
        """Set a value, making the sections above it."""
        section = self.raw.data
        for key in keys[:-1]:
            section = section.setdefault(key, {})
        section[keys[-1]] = value
