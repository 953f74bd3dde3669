"""The hull that goes with a recovered table."""

import contextlib

import numpy as np

from inclining.document.blocks import Block, Figure, Paragraph, Table
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.result import Floating
from inclining.recover import Recovery
from inclining.report.parts import LENGTH_DIGITS, mass_digits, row
from inclining.report.sources.axes import ELEMENTS, file_elements
from inclining.report.sources.drawn import hull_account

_MOST_ROWS = 12


def hull_section(recovery: Recovery, wording: Wording) -> list[Block]:
    """Return the hull's body plan, and her offsets if she is recovered. A table or a power law has none."""
    hull, said = recovery.hull, [remark.notice for remark in recovery.remarks]
    if hull is None or hull.method not in ("hull-fit", "offsets"):
        return []
    method = _beside_table(recovery, hull, wording) if isinstance(hull, HullFit) else []
    return hull_account(recovery.trial, hull, None, said, wording, method)


def _beside_table(recovery: Recovery, hull: HullFit, wording: Wording) -> list[Block]:
    """The table is not this hull's integral, so some of its rows show by how much the two differ."""
    chosen = np.unique(np.linspace(0, len(recovery.rows) - 1, _MOST_ROWS).round().astype(int))
    digits = (mass_digits(recovery.rows[-1].values["volume"]), *[LENGTH_DIGITS] * 3)
    rows = []
    for line in (recovery.rows[index] for index in chosen):
        with contextlib.suppress(InputError):  # above her top
            own = file_elements(hull.integrated.at(Floating(line.draught, line.trim)), recovery.trial.vessel)
            cells = (
                cell
                for name, value, places in zip(ELEMENTS, own, digits, strict=True)
                for cell in (Figure(value, places), Figure(line.values[name] - value, places, signed=True))
            )
            rows.append(row(Figure(line.draught, LENGTH_DIGITS), Figure(line.trim, LENGTH_DIGITS), *cells))
    draught, trim, *names = (wording(f"recover.column.{name}") for name in ("draught", "trim", *ELEMENTS))
    header = (draught, trim, *(cell for name in names for cell in (name, "Δ" + name)))
    table = Table(header, tuple(rows), wording("lines.source.beside_table"))
    return [Paragraph(wording("lines.source.for_table")), table]
