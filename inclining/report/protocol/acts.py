"""The acts appended to the protocol: what was measured, as the file has it, each with lines to sign on."""

from collections.abc import Iterator

from inclining.document.blocks import Block, Content, Figure, Heading, PageBreak, Paragraph, Row, Table
from inclining.language.text import Text, join
from inclining.model.trial import Draught, Freeboard, RawReading, Weight
from inclining.report.parts import row, typed_digits
from inclining.report.protocol.front import signatures
from inclining.report.protocol.sections.experiment import is_struck, reading_notes, reading_unit
from inclining.report.protocol.sections.lightship import MOMENT_COLUMNS, sum_cells
from inclining.report.protocol.writer import Writer, numbered, rows_of, typed

_BREADTHS_IN_A_ROW = 11


def blocks(w: Writer) -> list[Block]:
    trial = w.result.trial
    found: list[Block] = [PageBreak(), Heading(w("acts.heading"), 0), Paragraph(trial.vessel.name, "centred")]
    for name in w.acts:
        relocated = name == "surplus" and bool(trial.loads.relocated)
        title = w(f"acts.title.{'surplus_and_relocated' if relocated else name}")
        found += [Heading(w("acts.number", number=w.act(name), title=title)), *_act(w, name)]
        found += [_relocated(w), signatures(w)] if relocated else [signatures(w)]
    return found


def _act(w: Writer, name: str) -> Iterator[Block]:
    if name == "waterline":
        yield from _survey(w)
    elif name == "readings":
        yield _readings(w)
        yield from reading_notes(w)
    elif any(item.kind == name for item in w.result.solution.items):
        yield _loads(w, name)
    else:
        yield w.body(f"acts.none.{name}")


def _survey(w: Writer) -> Iterator[Block]:
    survey = w.result.trial.survey
    if survey.freeboards:
        yield _stations(w, "freeboard", survey.freeboards, {"deck_height": "deck_height"})
    if survey.draughts:
        yield _stations(w, "mark", survey.draughts, {})
    for start in range(0, len(survey.breadths), _BREADTHS_IN_A_ROW):
        part = survey.breadths[start : start + _BREADTHS_IN_A_ROW]
        xs = [w.number(each.x, typed_digits([each.x], 1)) for each in part]
        breadths = row(w("column.waterline_breadth"), *typed([each.breadth for each in part], 2))
        yield Table((w("column.x"), *xs), (breadths,))


def _stations(
    w: Writer, kind: str, stations: tuple[Freeboard, ...] | tuple[Draught, ...], more: dict[str, str]
) -> Table:
    fields = {"x": "x", **more, "port": f"{kind}_port", "starboard": f"{kind}_starboard"}
    if any(station.breadth for station in stations):
        fields["breadth"] = "between"
    columns = (
        typed([getattr(station, field) for station in stations], 2 if field in ("x", "breadth") else 3)
        for field in fields
    )
    return w.table("", ("number", *fields.values()), rows_of(numbered(len(stations)), *columns))


def _loads(w: Writer, kind: str) -> Table:
    """Return the loads of one kind with their moments, all with a positive mass."""
    solution = w.result.solution
    items = [item for item in solution.items if item.kind == kind]
    masses = [abs(item.mass) for item in items]
    sign = 1.0 if kind == "missing" else -1.0
    weights = {weight.name: weight for weight in w.result.trial.experiment.weights}
    about: list[list[Content]] = [
        [Figure(abs(item.mass) * getattr(item, axis), w.mass_digits) for item in items] for axis in "xyz"
    ]
    columns: list[list[Content]] = [
        numbered(len(items)),
        [_weight_name(w, weights[item.name]) if kind == "weight" else item.name for item in items],
        typed(masses, w.mass_digits),
        *(typed([getattr(item, axis) for item in items], 2) for axis in "xyz"),
        *about,
    ]
    header, totals = ["number", "name", *MOMENT_COLUMNS], sum_cells(w, items, sign)
    totals[0] = typed([sum(masses), *masses], w.mass_digits)[0]
    if kind == "tank":
        header.append("free_surface")
        columns.append([Figure(moment, w.mass_digits) for moment in solution.tank_moments])
        totals.append(Figure(solution.free_surface, w.mass_digits))
    rows = rows_of(*columns)
    if len(items) > 1:
        rows.append(row("", w("acts.total"), *totals, style="total"))
    return w.table("", header, rows)


def _weight_name(w: Writer, weight: Weight) -> Text:
    marks = [w.wording(f"fields.choice.{weight.kind}")] * (weight.kind != "solid")
    marks += [w("acts.late")] * weight.after_survey
    return weight.name + (" (" + join("; ", marks) + ")" if marks else Text())


def _relocated(w: Writer) -> Table:
    loads = w.result.trial.loads.relocated
    fields = ("x", "y", "z", "to_x", "to_y", "to_z")
    rows = rows_of(
        numbered(len(loads)),
        (load.name for load in loads),
        typed([load.mass for load in loads], w.mass_digits),
        *(typed([getattr(load, field) for load in loads], 2) for field in fields),
    )
    places = [w("column.in_place" if "_" in field else "column.at_trial", axis=field[-1]) for field in fields]
    return w.table("", ("number", "relocated", "mass", *places), rows)


def _readings(w: Writer) -> Table:
    experiment = w.result.trial.experiment
    columns = []
    for index, instrument in enumerate(experiment.instruments):
        raw = [step.readings[index] for step in experiment.steps]
        digits = typed_digits(value for reading in raw for value in _values(reading))
        struck = (is_struck(step, instrument) for step in experiment.steps)
        columns.append([_reading(w, reading, digits, out) for reading, out in zip(raw, struck, strict=True)])
    header = (
        w("column.named_reading", number=number, name=instrument.name, unit=reading_unit(w, instrument))
        for number, instrument in enumerate(experiment.instruments, 1)
    )
    rows: list[Row] = rows_of(numbered(len(experiment.steps)), *columns)
    return w.table("", ("step", *header), rows)


def _values(reading: RawReading) -> tuple[float, ...]:
    if isinstance(reading, str):
        return ()
    return reading if isinstance(reading, tuple) else (reading,)


def _reading(w: Writer, reading: RawReading, digits: int, struck: bool) -> Content:
    values = _values(reading)
    if len(values) > 1:
        return join("; ", (w.number(value, digits) for value in values)).styled(struck=struck)
    return Figure(values[0], digits, struck=struck) if values else None
