"""A conversion's weight list as a sheet of live formulas: change a mass or a place, and all else follows."""

from inclining.conversion import Converted
from inclining.document.printing import DASH, MUTED
from inclining.document.xlsx.cells import CELL, HEADER, TITLE, OutputBook, OutputSheet, decimals
from inclining.experiment.conversion import ChangeCheck
from inclining.language.wording import Wording
from inclining.report.audit.page import GIVEN
from inclining.report.conversion.lines import COLUMNS, WeightLine, weight_lines

_WIDTHS = [52.0, *[14.0] * 7]
_SHARE, _RAISE = "$B$4", "$B$5"  # the cells of the two margins
_FIRST = 7  # the row of the first line, from zero
_ARMS, _MOMENTS = "CDE", "FGH"
_NUMBER = CELL | decimals(3)


def add_live_sheet(book: OutputBook, converted: Converted, wording: Wording) -> None:
    """Add the sheet to `book`. It is in metres and tonnes, in the axes of the trial's file."""
    sheet, conversion = book.sheet(wording("conversion.sheet.name")), converted.trial.conversion
    assert conversion is not None
    sheet.set_page(_WIDTHS, wording)
    sheet.across(0, wording("conversion.title"), TITLE)
    sheet.across(1, wording("conversion.sheet.about"), {"font_color": MUTED})
    for at, key in enumerate(("margin", "margin_height"), 3):
        sheet.text(at, 0, wording(f"fields.conversion.{key}.label"), CELL)
        sheet.number(at, 1, getattr(conversion, key), CELL | GIVEN)
    for column, name in enumerate(COLUMNS):
        sheet.text(_FIRST - 1, column, wording(f"protocol.column.{name}"), HEADER)
    lines = weight_lines(converted, wording, every_margin=True)
    for at, line in enumerate(lines, _FIRST):
        _write_line(sheet, at, line)
    if converted.rules.conversion:
        _write_checks(sheet, _FIRST + len(lines), converted, wording)


def _write_line(sheet: OutputSheet, at: int, line: WeightLine) -> None:
    bold = {"bold": line.kind == "sum"}
    sheet.text(at, 0, line.label, CELL | bold)
    if line.kind == "heading":
        return
    value, own = line.value, at + 1
    if line.kind == "given":
        sheet.number(at, 1, value.mass, CELL | GIVEN)
    else:
        sheet.formula(at, 1, _from_parts(line, "B"), value.mass, _NUMBER | bold)
    for axis, (arm, moment) in enumerate(zip(value.centre, value.moments, strict=True)):
        if moment is None:
            for column in (2 + axis, 5 + axis):
                sheet.text(at, column, DASH, CELL | {"align": "right"})
        elif line.kind == "given":
            sheet.number(at, 2 + axis, round(arm or 0.0, 12), CELL | GIVEN)
            sheet.formula(at, 5 + axis, f"B{own}*{_ARMS[axis]}{own}", moment, _NUMBER)
        else:
            centre = f'IF(B{own}=0,"",{_MOMENTS[axis]}{own}/B{own})'
            sheet.formula(at, 2 + axis, centre, "" if arm is None else arm, _NUMBER | bold)
            sheet.formula(at, 5 + axis, _from_parts(line, _MOMENTS[axis]), moment, _NUMBER | bold)


def _from_parts(line: WeightLine, column: str) -> str:
    """Return the formula of a mass or a moment. Lines that follow each other are summed as one range."""
    letter = "B" if line.kind == "raise" else column
    rows = [_FIRST + 1 + part for part in line.parts]
    own = set(rows)
    firsts, lasts = ([n for n in rows if n + step not in own] for step in (-1, 1))
    total = "+".join(
        f"SUM({letter}{a}:{letter}{b})" if a < b else f"{letter}{a}"
        for a, b in zip(firsts, lasts, strict=True)
    )
    if line.kind == "raise":
        return f"({total})*{_RAISE}" if column == _MOMENTS[-1] else "0"
    return f"{total}*{_SHARE}/100" if line.kind == "share" else total


def _write_checks(sheet: OutputSheet, last: int, converted: Converted, wording: Wording) -> None:
    """`last` is the number of the predicted lightship's row, from one."""
    clause, length, first = converted.rules.conversion, converted.trial.vessel.length, _FIRST + 1
    assert clause is not None
    for column, name in enumerate(("quantity", "size", "check", "inclining", "calls_for")):
        sheet.text(last + 1, column, wording(f"conversion.column.{name}"), HEADER)
    known = [check for check in converted.checks if check.requirement != "unknown"]
    for at, check in enumerate(known, last + 2):
        letter = {"displacement": "B", "x_g": "C", "z_g": "E"}[check.name]
        sheet.text(at, 0, wording(f"protocol.quantity.{check.name}"), CELL)
        sheet.formula(at, 1, f"ABS({letter}{last}-{letter}{first})", check.change or 0.0, _NUMBER)
        for column, allowed, value in zip(
            (3, 2), (clause.inclining, clause.check), check.limits or (), strict=True
        ):
            limit = {
                "displacement": f"MAX({allowed.mass_share!r}*B{first}/100,{allowed.least_mass!r})",
                "x_g": f"{allowed.x_g_share!r}*{length!r}/100",
                "z_g": f"{allowed.z_g_share!r}*ABS(E{first})/100",
            }[check.name]
            sheet.formula(at, column, limit, value, _NUMBER)
        _write_outcome(sheet, at, check, wording)
    sheet.across(last + 2 + len(known), clause.source[wording.lang], {"font_color": MUTED})


def _write_outcome(sheet: OutputSheet, at: int, check: ChangeCheck, wording: Wording) -> None:
    names = ("inclining", "lightweight_check", "calculation")
    words = {name: wording.phrase(f"conversion.calls_for.{name}")[:100].replace('"', "”") for name in names}
    beyond = (
        f'IF(ROUND(B{at + 1}-{c}{at + 1},9)>0,"{words[name]}",' for c, name in zip("DC", names, strict=False)
    )
    sheet.formula(at, 4, f'{"".join(beyond)}"{words["calculation"]}"))', words[check.requirement], CELL)
