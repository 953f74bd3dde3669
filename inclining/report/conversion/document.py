"""The predicted lightship of a conversion as a document to file, and in one screen."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from inclining.conversion import Converted
from inclining.document.blocks import (
    Block,
    Content,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Signatures,
    Table,
)
from inclining.document.saving import AddSheets, render, write_document
from inclining.experiment.conversion import ChangeCheck, requirement
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.rule_set import RuleSet
from inclining.report.conversion.lines import COLUMNS, WeightLine, weight_lines
from inclining.report.fitting import fitted
from inclining.report.parts import LENGTH_DIGITS, figure, mass_digits, row, table, typed_digits
from inclining.report.places import placed
from inclining.version import __version__

_FIGURES = ("displacement", "x_g", "y_g", "z_g")


def write_conversion(converted: Converted, path: str | Path, *, lang: str = "ru") -> None:
    """Write the prediction as PDF, Word or Excel, by the suffix. Raises `InputError` on failure."""
    inputs = converted.trial.origin.inputs
    write_document(conversion_document(converted, lang), Path(path), inputs, _live_sheet(converted, lang))


def conversion_bytes(converted: Converted, suffix: str, lang: str = "ru") -> bytes:
    """Return the prediction as a ".pdf", ".docx" or ".xlsx" file would hold it."""
    return render(conversion_document(converted, lang), suffix, _live_sheet(converted, lang))


def _live_sheet(converted: Converted, lang: str) -> AddSheets:
    from inclining.report.conversion.sheet import add_live_sheet

    return partial(add_live_sheet, converted=converted, wording=Wording(lang))


def conversion_document(converted: Converted, lang: str = "ru") -> Document:
    """Return the result, what it calls for, the weight list and the lines to sign on."""
    trial, w = converted.trial, Wording(lang).sized(converted.prediction.total.mass)
    vessel, source, title = trial.vessel, converted.prediction.approved.source, w("conversion.title")
    axes = w(f"conversion.axes{'_aft' * vessel.file_runs_aft}", midships=vessel.file_x(vessel.midships))
    files = [
        w("protocol.front.checksum", file=name, checksum=sha) for name, sha in trial.origin.checksums.items()
    ]
    blocks: list[Block] = [
        Heading(title, 0),
        Paragraph(Text.of(vessel.name).styled(bold=True), "centred"),
        *(
            [Paragraph(w("protocol.front.note", note=note))]
            if (note := trial.conditions and trial.conditions.note)
            else []
        ),
        Paragraph(w("conversion.about")),
        *([Paragraph(w("protocol.change.source", source=source))] if source else []),
        *_results(converted, w),
        _weight_list(converted, w),
        Paragraph(axes, "small"),
        *_remarks(converted, w),
        Paragraph(join("\n", [w("protocol.front.program", version=__version__), *files]), "small"),
        Signatures(((w("conversion.signer.author"), ""), (w("conversion.signer.checker"), ""))),
    ]
    return Document(
        f"{title}. {vessel.name}", lang, tuple(fitted(blocks, w)), join(" · ", [title, vessel.name])
    )


def conversion_summary(converted: Converted, wording: Wording) -> list[Block]:
    """Return the prediction and what it calls for, for the terminal and the page."""
    w = wording.sized(converted.prediction.total.mass)
    heading = Heading(join(". ", [w("conversion.title"), converted.trial.vessel.name]))
    return fitted([heading, *_results(converted, w), *_remarks(converted, w)], w)


def _results(converted: Converted, w: Wording) -> list[Block]:
    prediction, vessel, rows = converted.prediction, converted.trial.vessel, []
    for key in _FIGURES:
        before, after = getattr(prediction.approved, key), getattr(prediction.lightship, key)
        if before is not None:
            before, after = (vessel.file_x(before), vessel.file_x(after)) if key == "x_g" else (before, after)
            digits = mass_digits(before) if key == "displacement" else LENGTH_DIGITS
            cells = (Figure(before, digits), Figure(after, digits), Figure(after - before, digits, True))
            rows.append(row(w(f"protocol.quantity.{key}"), *cells))
    header = [w(f"conversion.column.{name}") for name in ("quantity", "before", "predicted", "change")]
    conversion = converted.trial.conversion
    margins = (conversion.margin, conversion.margin_height) if conversion else (0.0, 0.0)
    said = (
        w("conversion.margins", share=margins[0], height=margins[1])
        if any(margins)
        else w("conversion.no_margin")
    )
    return [
        table(header, rows),
        Paragraph(said),
        *requirement_blocks(converted.checks, converted.rules, mass_digits(prediction.total.mass), w),
    ]


def requirement_blocks(checks: Sequence[ChangeCheck], rules: RuleSet, digits: int, w: Wording) -> list[Block]:
    """Return the changes against the limits, and what they call for. `digits` are those of a mass."""
    if (clause := rules.conversion) is None:
        return [Paragraph(w("conversion.requirement.no_limits", rules=rules.called(w.lang)), "qualified")]
    rows = [
        row(
            w(f"protocol.quantity.{one.name}"),
            *(
                figure(value, digits if one.name == "displacement" else LENGTH_DIGITS)
                for value in (one.change, *(one.limits or (None, None))[::-1])
            ),
            w(f"conversion.calls_for.{one.requirement}"),
        )
        for one in checks
    ]
    header = [
        w(f"conversion.column.{name}") for name in ("quantity", "size", "check", "inclining", "calls_for")
    ]
    basis = w(
        "conversion.requirement.basis", source=clause.source[w.lang], mark=w(f"rules.mark.{clause.mark}")
    )
    verdict = w(f"conversion.requirement.{requirement(checks)}") + " " + basis
    return [table(header, rows), Paragraph(verdict, "qualified")]


def _weight_list(converted: Converted, w: Wording) -> Table:
    lines = weight_lines(converted, w)
    given = [round(line.value.mass, 9) for line in lines if line.kind == "given"]
    least = mass_digits(converted.prediction.total.mass)
    rows = [_row(line, min(typed_digits(given, least), least + 1), least) for line in lines]
    return table([w(f"protocol.column.{name}") for name in COLUMNS], rows, w("conversion.table"))


def _row(line: WeightLine, digits: int, moment_digits: int) -> Row:
    if line.kind == "heading":
        return row(line.label, *[""] * (len(COLUMNS) - 1))
    value = line.value
    cells: list[Content] = [Figure(value.mass, digits), *map(figure, value.centre)]
    cells += [figure(moment, moment_digits) for moment in value.moments]
    if line.kind == "raise":
        cells[:-1] = [""] * (len(cells) - 1)
    return row(line.label, *cells, style="total" if line.kind == "sum" else "plain")


def _remarks(converted: Converted, w: Wording) -> list[Block]:
    blocks: list[Block] = []
    for level in (Level.BLUNDER, Level.WARNING, Level.ASSUMPTION):
        if notices := converted.notices_of(level):
            blocks.append(Heading(w(f"protocol.level.{level}"), 2))
            blocks += [Paragraph(placed(w, one, converted.trial.origin.cells), "item") for one in notices]
    return blocks
