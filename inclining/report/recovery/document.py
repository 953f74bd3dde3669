"""A recovered hydrostatic table: on the terminal, as JSON or CSV, and as a document."""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from inclining.document.blocks import Block, Content, Document, Figure, Heading, Paragraph, Table
from inclining.document.csv import render_csv
from inclining.document.saving import (
    SUFFIXES,
    AnyPath,
    check_header,
    check_target,
    write_bytes,
    write_document,
)
from inclining.language.phrasebook import LANGUAGES
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice
from inclining.recover import RecoveredRow, Recovery, RowNotice
from inclining.report.fitting import fitted
from inclining.report.parts import (
    LENGTH_DIGITS,
    figure,
    pairs,
    row,
    significant_digits,
    typed_digits,
)
from inclining.report.places import placed
from inclining.report.recovery.charts import curves_with_bands
from inclining.report.recovery.hull import hull_section
from inclining.report.sources.axes import file_curves
from inclining.report.sources.sparse.curves import coefficients
from inclining.report.sources.table import file_rows
from inclining.version import __version__

TABLES = {
    "buoyancy": ("displacement", "x_c", "z_c", "r", "z_m"),
    "waterplane": ("waterplane_area", "tonnes_per_cm", "x_f", "r_long", "moment_to_trim"),
}
# Significant figures of a column's largest value; the other columns are lengths in millimetres.
FIGURES = {
    "displacement": 5,
    "volume": 5,
    "waterplane_area": 4,
    "tonnes_per_cm": 4,
    "r_long": 4,
    "moment_to_trim": 4,
}
MOST_POINTS = 40  # a longer table is a document of its own, and is not reprinted
FLAG = "*"


def recovery_summary(recovery: Recovery, wording: Wording) -> list[Block]:
    """Return the table and what must be known about it, for the terminal."""
    wording = _wording(recovery, wording.lang)
    blocks = [
        Heading(wording("recover.title") + ": " + recovery.trial.vessel.name, 0),
        Paragraph(wording.say(recovery.choice)),
        *_tables(recovery, wording),
        *_listed(recovery, wording),
        *_warnings(recovery, wording),
    ]
    return fitted(blocks, wording)


def recovery_document(recovery: Recovery, lang: str) -> Document:
    """Return the source data, the table and the curves."""
    wording, name = _wording(recovery, lang), recovery.trial.vessel.name
    sections = {
        "source": _source(recovery, wording),
        "table": _tables(recovery, wording),
        "curves": curves_with_bands(recovery, wording),
        "hull": hull_section(recovery, wording),
        "assumptions": _listed(recovery, wording),
    }
    blocks: list[Block] = [Heading(wording("recover.title"), 0), Paragraph(name, "centred")]
    blocks += _warnings(recovery, wording)
    for number, key in enumerate((key for key, section in sections.items() if section), 1):
        blocks += [Heading(f"{number}. " + wording(f"recover.section.{key}")), *sections[key]]
    footer = wording("recover.footer", version=__version__)
    return Document(f"{wording('recover.title')}: {name}", lang, tuple(fitted(blocks, wording)), footer)


def recovery_json(recovery: Recovery, lang: str = "en") -> dict[str, Any]:
    """Return the table as plain, unrounded data, with messages in `lang`. See docs/manual/recover.md."""
    wording = _wording(recovery, lang)
    curves = recovery.curves and file_curves(recovery.curves, recovery.trial.vessel)

    def messages(remarks: Iterable[RowNotice]) -> list[dict[str, str]]:
        return [
            {"id": r.notice.id, "level": r.notice.level.value, "message": str(_say(recovery, r, wording))}
            for r in remarks
        ]

    return {
        "file": recovery.trial.origin.file,
        "method": recovery.method,
        "method_reason": str(wording.say(recovery.choice)),
        "water_density": recovery.density,
        "curves": curves and {name: {"a": curve.a, "b": curve.b} for name, curve in curves.items()},
        "table": [
            {
                "draught": line.draught,
                "trim": line.trim,
                **line.values,
                "uncertainty": {name: line.uncertainty.get(name) for name in line.values},
                "warnings": [notice.id for notice in line.warnings],
            }
            for line in recovery.rows
        ],
        "warnings": messages(recovery.warnings),
        "assumptions": messages(recovery.remarks_of(Level.ASSUMPTION)),
    }


def write_recovery(recovery: Recovery, path: AnyPath, lang: str = "ru") -> None:
    """Write a CSV, JSON, PDF, Word or Excel file, by the suffix. No input or edited file is replaced."""
    inputs, suffix = recovery.trial.origin.inputs, Path(path).suffix.lower()
    check_target(path, (".csv", ".json", *SUFFIXES), inputs)
    if suffix == ".csv":
        wording = Wording(lang)
        check_header(path, (render_csv([_csv_header(recovery, w)], w) for w in map(Wording, LANGUAGES)))
        rows = [_csv_header(recovery, wording), *_csv_rows(recovery, wording)]
        write_bytes(path, render_csv(rows, wording), inputs)
    elif suffix == ".json":
        text = json.dumps(recovery_json(recovery, lang), ensure_ascii=False, allow_nan=False, indent=2)
        write_bytes(path, f"{text}\n".encode(), inputs)
    else:
        write_document(recovery_document(recovery, lang), path, inputs)


def _wording(recovery: Recovery, lang: str) -> Wording:
    return Wording(lang).sized(max(line.values["displacement"] for line in recovery.rows))


def _csv_header(recovery: Recovery, wording: Wording) -> list[Content]:
    draught, trim, *values, warnings = (
        wording(f"recover.column.{name}")
        for name in ("draught", "trim", *recovery.rows[0].values, "warnings")
    )
    return [draught, trim, *values, *(f"± {label}" for label in values), warnings]


def _csv_rows(recovery: Recovery, wording: Wording) -> Iterator[list[Content]]:
    digits, names = _digits(recovery), list(recovery.rows[0].values)

    # On every row, since a row may be copied elsewhere without its neighbours.
    general = [remark.notice for remark in recovery.warnings if not remark.rows]
    for line in recovery.rows:
        notices = general + [notice for notice in line.warnings if notice not in general]
        warnings = join(" ", _located(recovery, notices, wording))
        yield [
            figure(line.draught, digits["draught"]),
            figure(line.trim, digits["trim"]),
            *(figure(line.values[name], digits[name]) for name in names),
            *(figure(line.uncertainty.get(name), digits[name]) for name in names),
            wording("recover.csv_warnings", warnings=warnings) if notices else "",
        ]


def _digits(recovery: Recovery) -> dict[str, int]:
    rows = recovery.rows
    digits = dict.fromkeys(rows[0].values, LENGTH_DIGITS)
    for name, figures in FIGURES.items():
        digits[name] = max(1, significant_digits(max(line.values[name] for line in rows), figures))
    digits["draught"] = typed_digits((line.draught for line in rows), 2)
    digits["trim"] = typed_digits((line.trim for line in rows), 2)
    return digits


def _source(recovery: Recovery, wording: Wording) -> list[Block]:
    trial, vessel = recovery.trial, recovery.trial.vessel
    lengths = {name: getattr(vessel, name) for name in ("length", "breadth", "depth")}
    lengths["midships"] = vessel.file_x(vessel.midships)
    facts: dict[str, Content] = {name: figure(x, typed_digits([x], 2)) for name, x in lengths.items()}
    facts |= {"source": trial.hydrostatics.source, "file": Path(trial.origin.file).name or None}
    section: list[Block] = [
        pairs((wording(f"recover.fact.{name}"), value) for name, value in facts.items()),
        Paragraph(wording.say(recovery.choice)),
    ]
    if recovery.method != "offsets" and len(points := trial.hydrostatics.points) <= MOST_POINTS:
        section.append(file_rows(trial, range(len(points)), wording("recover.points"), wording))
    if recovery.method in ("power-law", "hull-fit") and recovery.curves:
        title = "recover.curves" if recovery.method == "power-law" else "recover.curves_to_compare"
        section += [Heading(wording(title), 2), *coefficients(file_curves(recovery.curves, vessel), wording)]
    return section


def _tables(recovery: Recovery, wording: Wording) -> list[Block]:
    digits = _digits(recovery)
    particular = [remark for remark in recovery.warnings if remark.rows]
    flagged = {(line.draught, line.trim) for remark in particular for line in remark.rows}

    def cells(line: RecoveredRow, names: Iterable[str]) -> Iterable[Content]:
        yield Figure(line.draught, digits["draught"])
        for name in names:
            yield Figure(line.values[name], digits[name])
            yield figure(line.uncertainty.get(name), digits[name])
        if flagged:
            yield FLAG if (line.draught, line.trim) in flagged else ""

    section: list[Block] = [Paragraph(wording("recover.how_to_read", density=recovery.density))]
    for trim, group in groupby(recovery.rows, key=lambda line: line.trim):
        lines = list(group)
        for kind, names in TABLES.items():
            labels = (cell for name in names for cell in (wording(f"recover.column.{name}"), "±"))
            header = (wording("recover.column.draught"), *labels, *[""] * bool(flagged))
            attitude = wording("recover.trimmed", trim=trim) if trim else wording("recover.level")
            title = wording(f"recover.table.{kind}", attitude=attitude)
            section.append(Table(header, tuple(row(*cells(line, names)) for line in lines), title))
    section.append(
        Paragraph(wording("recover.symbols" + "_aft" * recovery.trial.vessel.file_runs_aft), "small")
    )
    return [*section, Paragraph(wording("recover.flagged", flag=FLAG), "small")] if flagged else section


def _warnings(recovery: Recovery, wording: Wording) -> list[Block]:
    return [Paragraph(_say(recovery, remark, wording), "warning") for remark in recovery.warnings]


def _listed(recovery: Recovery, wording: Wording) -> list[Block]:
    remarks = recovery.remarks_of(Level.ASSUMPTION, Level.NOTE)
    return [Paragraph(_say(recovery, remark, wording), "item") for remark in remarks]


def _located(recovery: Recovery, notices: Iterable[Notice], wording: Wording) -> list[Text]:
    return [placed(wording, notice, recovery.trial.origin.cells) for notice in notices]


def _say(recovery: Recovery, remark: RowNotice, wording: Wording) -> Text:
    (message,) = _located(recovery, [remark.notice], wording)
    if not remark.rows:
        return message
    last, count = remark.rows[-1], len(remark.rows)
    key = "recover.in_row" if count == 1 else "recover.in_rows"
    return wording(key, message=message, draught=last.draught, trim=last.trim, count=count)
