"""A hull as an STL mesh, a table of offsets or a drawing, and in brief for the terminal."""

from pathlib import Path

from inclining.document.blocks import Block, Content, Document, Heading, Paragraph
from inclining.document.csv import render_csv
from inclining.document.saving import AnyPath, check_own, check_target, render, write_bytes
from inclining.document.seal import STAMP, stamped
from inclining.document.stl import render_stl
from inclining.language.wording import Wording
from inclining.lines import Lines
from inclining.report.lines import tables
from inclining.report.lines.drawing import lines_drawing, mark, remarks

SUFFIXES = (".stl", ".csv", ".xlsx", ".pdf", ".dxf")
_ORIGINS = {"recovered": "recovered, not measured", "taped": "faired through measured points"}


def lines_summary(lines: Lines, lang: str) -> list[Block]:
    """Return what the hull is, and how it meets the figures given."""
    wording = Wording(lang)
    return [
        Heading(wording("lines.title") + ": " + lines.trial.vessel.name, 0),
        Paragraph(mark(lines, wording)),
        _axes(lines, wording),
        *tables.comparison(lines.shape, lines.trial.vessel, wording),
        *remarks(lines, wording),
    ]


def check_lines_target(lines: Lines, path: AnyPath) -> None:
    """Raise `InputError` unless the hull may be written to `path`. A ship's own drawing may stand there."""
    check_target(path, SUFFIXES, lines.trial.origin.inputs)
    check_own(path)


def write_lines(lines: Lines, path: AnyPath, lang: str = "ru") -> None:
    """Write a mesh, offsets or the drawing, by the suffix. Only the program's unedited output is replaced."""
    check_lines_target(lines, path)
    write_bytes(path, render_lines(lines, Path(path).suffix.lower(), lang), lines.trial.origin.inputs)


def render_lines(lines: Lines, suffix: str, lang: str = "ru") -> bytes:
    """Return the bytes of a file with one of `SUFFIXES`."""
    if suffix == ".stl":
        origin = _ORIGINS.get(lines.shape.kind, "from given lines")
        top = "" if not lines.shape.stops_short else "; stops below the deck"
        return render_stl(lines.closed_surface(), f"{origin}; metres{top}")
    if suffix == ".dxf":
        from inclining.report.lines.dxf import render_dxf

        return render_dxf(lines, lang)
    if suffix == ".pdf":
        return render(lines_drawing(lines, lang), suffix)
    wording, vessel = Wording(lang), lines.trial.vessel
    title = wording("lines.offsets_title", name=vessel.name)
    notes = [Paragraph(mark(lines, wording)), _axes(lines, wording), *tables.extent(lines.shape, wording)]
    notes += [note for note in remarks(lines, wording) if note.style == "warning"]
    table = tables.points_list(lines.frames, vessel, wording)
    if suffix == ".csv":
        above: list[tuple[Content]] = [(f"{title} ({STAMP})",), *((note.text,) for note in notes)]
        return stamped(render_csv([*above, table.header, *(row.cells for row in table.rows)], wording))
    return render(Document(str(title), lang, (Heading(title, 0), *notes, table)), suffix)


def _axes(lines: Lines, wording: Wording) -> Paragraph:
    vessel = lines.trial.vessel
    key = "aft" if vessel.file_runs_aft else "forward"
    return Paragraph(wording(f"lines.axes.{key}", midships=vessel.file_x(vessel.midships)))
