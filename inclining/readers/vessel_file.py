"""A vessel and her hydrostatics, from a trial file or from a bare table of points."""

from dataclasses import asdict, dataclass
from pathlib import Path

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.trial import Trial
from inclining.readers.files import is_text_table, is_workbook, read_bytes
from inclining.readers.trial_file import read_points, read_trial


@dataclass(frozen=True)
class BareTable:
    """What a bare table cannot say itself. The fields are named as the options that give them."""

    length: float | None = None
    breadth: float | None = None
    depth: float | None = None
    midships: float | None = None
    density: float | None = None
    sheet: str | None = None


def read_vessel(file: str, bare: BareTable) -> Trial:
    """Read either kind of file. Options that a trial file would make idle are refused, not ignored."""
    if _is_bare(file):
        return read_points(file, **asdict(bare))
    if given := tuple(f"--{name}" for name, value in asdict(bare).items() if value is not None):
        raise InputError([note("cli.dimensions_unused", options=given)], file)
    return read_trial(file, purpose="recover")


def _is_bare(file: str) -> bool:
    path = Path(file)
    if not is_workbook(path):
        return is_text_table(path)
    from inclining.readers.workbook.sheets import is_trial_workbook

    try:
        return not is_trial_workbook(read_bytes(path), path.name)
    except InputError as error:
        raise InputError(error.faults, file, error.cells) from error
