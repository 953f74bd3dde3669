"""The form for checking a new condition by hand: its steps, one worked example, and a blank."""

from collections.abc import Iterator, Sequence

from inclining.document.blocks import Block, Content, Figure, Heading, PageBreak, Paragraph, Row, Table
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.report.parts import figure, mass_digits, row
from inclining.stability.booklet.by_hand import HandCheck, Line, check_by_hand, example, lines_of, reserve
from inclining.stability.booklet.tables import Booklet

COLUMNS = ("load", "mass", "x", "y", "z", "mx", "my", "mz", "surface")
RESULTS = ("x_g", "y_g", "z_g", "z_g_corrected", "trim", "fore", "aft", "h", "limit")
_BLANK_LINES = 6
_WIDTHS = (4.6, 1.7, 1.5, 1.4, 1.4, 1.9, 1.7, 1.8, 1.7)


def hand_check(booklet: Booklet, wording: Wording) -> Iterator[Block]:
    """Yield nothing if the booklet has no table of limits."""
    if booklet.limits is None:
        return
    for step in ("lines", "totals", "trim", "limit", "outside"):
        yield Paragraph(
            wording(f"booklet.form.step.{step}", reserve=reserve(booklet), offset=booklet.limits.offset),
            "item",
        )
    digits = mass_digits(booklet.stability.lightship.displacement)
    if booklet.tanks:
        columns = {"full": "mass", "surface": "free_surface"}
        columns |= {"when_full": "when_full"} if any(tank.when_full for tank in booklet.tanks) else {}
        rows = (
            row(tank.name, *(Figure(getattr(tank, name), digits + 1) for name in columns.values()))
            for tank in booklet.tanks
        )
        yield Table(tuple(wording(f"booklet.form.{key}") for key in ("tank", *columns)), tuple(rows))
    header = tuple(wording(f"stability.column.{key}") for key in COLUMNS)
    if condition := example(booklet):
        lines = [line for line in lines_of(booklet, condition) if line.mass]
        found = check_by_hand(booklet, lines)
        yield Heading(wording("booklet.form.example", name=condition.name), 2)
        yield Table(header, tuple(_filled(booklet, lines, found, wording)), widths=_WIDTHS)
        values = results(booklet, found)
        known = [
            row(wording(f"booklet.form.{key}"), figure(values[key]))
            for key in RESULTS
            if values[key] is not None
        ]
        yield Table(
            (),
            (
                *known,
                row(wording("booklet.form.verdict"), wording(f"booklet.hand.{found.verdict}"), style="total"),
            ),
        )
    yield PageBreak()
    yield Heading(wording("booklet.form.blank"), 2)
    light, *tanks = lines_of(booklet, None)
    names: list[Text | str] = [
        *(tank.name for tank in tanks),
        *[""] * _BLANK_LINES,
        wording("stability.total"),
    ]
    blank = (row(name, *[""] * (len(COLUMNS) - 1)) for name in names)
    yield Table(header, (row(*_cells(booklet, light, wording)), *blank), widths=_WIDTHS, writable=True)
    labels = (wording(f"booklet.form.{key}") for key in (*RESULTS, "verdict"))
    yield Table((), tuple(row(label, "") for label in labels), widths=(2.0, 1.0))


def results(booklet: Booklet, found: HandCheck) -> dict[str, float | None]:
    """Return each of RESULTS, with x in the file's axes; None for what the tables do not reach."""
    totals = (booklet.stability.trial.vessel.file_x(found.x_g), found.y_g, found.z_g, found.z_g_corrected)
    fore, aft = found.draught + found.trim / 2, found.draught - found.trim / 2
    read = (found.trim, fore, aft, found.z_m - found.z_g_corrected, found.limit if found.limit > 0 else None)
    return dict(
        zip(RESULTS, (*totals, *([None] * len(read) if found.verdict == "outside" else read)), strict=True)
    )


def line_name(line: Line, wording: Wording) -> Text | str:
    return wording("stability.lightship") if line.kind == "lightship" else line.name


def _cells(booklet: Booklet, line: Line, wording: Wording) -> list[Content]:
    digits = mass_digits(booklet.stability.lightship.displacement)
    place = (booklet.stability.trial.vessel.file_x(line.x), line.y, line.z)
    moments = (Figure(line.mass * arm, digits) for arm in place)
    surface = Figure(line.free_surface, digits) if line.free_surface else ""
    return [line_name(line, wording), Figure(line.mass, digits), *map(figure, place), *moments, surface]


def _filled(booklet: Booklet, lines: Sequence[Line], found: HandCheck, wording: Wording) -> Iterator[Row]:
    yield from (row(*_cells(booklet, line, wording)) for line in lines)
    surface = sum(line.free_surface for line in lines)
    total = Line("load", "", 0.0, found.displacement, found.x_g, found.y_g, found.z_g, surface)
    yield row(wording("stability.total"), *_cells(booklet, total, wording)[1:], style="total")
