"""The acts appended to the protocol: what was measured, as the file has it, each with lines to sign on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from inclining.document.blocks import Block, Content, Figure, Heading, Paragraph, Table
from inclining.document.printing import cell_text
from inclining.language.text import Text, join
from inclining.model.trial import MISSED, Instrument, Load, Weight, value_in
from inclining.report.parts import Column, figure, numbered, row, typed, typed_digits
from inclining.report.protocol import written
from inclining.report.protocol.front import signatures
from inclining.report.protocol.sections.experiment import is_struck, reading_heading, reading_notes
from inclining.report.protocol.sections.lightship import sum_cells
from inclining.report.protocol.writer import SIDES, Writer

_BREADTHS_IN_A_ROW = 11
_TABLES = {
    "missing": ("loads", "missing"),
    "tank": ("loads", "tanks"),
    "surplus": ("loads", "surplus"),
    "weight": ("experiment", "weights"),
}


def blocks(w: Writer) -> list[Block]:
    trial = w.trial
    found: list[Block] = [Paragraph(trial.vessel.name, "centred")]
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
        yield from _readings(w)
        yield from reading_notes(w)
    elif any(item.kind == name for item in w.result.solution.items):
        yield _loads(w, name)
    else:
        yield w.body(f"acts.none.{name}")


def _survey(w: Writer) -> Iterator[Block]:
    survey = w.trial.survey
    twice = survey.freeboards_after or survey.draughts_after
    for when, suffix in (("before", ""), ("after", "_after")):
        if twice:
            yield w.body(f"acts.{when}")
        for kind, table in (("freeboard", f"freeboards{suffix}"), ("mark", f"draughts{suffix}")):
            if count := len(getattr(survey, table)):
                yield _stations(w, kind, table, count)
    place = ("survey", "breadths")
    lines = (
        written.column(w, "x", place, "x", 1),
        written.column(w, "waterline_breadth", place, "breadth", 2),
    )
    for start in range(0, len(survey.breadths), _BREADTHS_IN_A_ROW):
        xs, breadths = (row(name, *cells[start : start + _BREADTHS_IN_A_ROW]) for name, cells in lines)
        yield Table(tuple(cell_text(cell, xs, w.wording) for cell in xs.cells), (breadths,))


def _stations(w: Writer, kind: str, table: str, count: int) -> Table:
    fields = {"x": "x", "deck_height": "deck_height"} if kind == "freeboard" else {"x": "x"}
    fields |= {"port": f"{kind}_port", "starboard": f"{kind}_starboard", "breadth": "between"}
    columns = (
        written.column(w, heading, ("survey", table), field, 2 if field in ("x", "breadth") else 3)
        for field, heading in fields.items()
    )
    return w.columns("", ("number", numbered(count)), *columns)


def _loads(w: Writer, kind: str) -> Table:
    """Return the loads of one kind as written, and their masses and moments as they are calculated with."""
    solution, place = w.result.solution, _TABLES[kind]
    listed: Sequence[Load] = getattr(getattr(w.trial, place[0]), place[1])
    # A lightweight survey leaves out the weights that were not aboard.
    kept = [n for n, load in enumerate(listed) if solution.heel or not getattr(load, "after_survey", False)]
    loads = [listed[n] for n in kept]
    masses = [load.mass for load in loads]
    items = [item for item in solution.items if item.kind == kind]
    _, *totals = sum_cells(w, items, 1.0 if kind == "missing" else -1.0)
    mass = typed([sum(masses), *masses], w.mass_digits)[0]

    def own(field: str, least: int) -> Column:
        heading, cells = written.column(w, field, place, field, least)
        return heading, [cells[n] for n in kept]

    columns: list[tuple[Column, Content]] = [
        (("number", numbered(len(loads))), ""),
        (("name", [_load_name(w, load) for load in loads]), w("acts.total")),
    ]
    as_typed = own("mass", w.mass_digits)
    if written.file_unit(w, "mass") == ("kg" if w.wording.scale.small else "t") and all(
        isinstance(cell, Figure) for cell in as_typed[1]
    ):
        columns.append((("mass", typed(masses, w.mass_digits)), mass))
    else:
        has_bare = any(isinstance(cell, Figure) for cell in as_typed[1])
        heading = w("column.mass_written") + (",\u00a0" + written.unit_name(w, "mass")) * has_bare
        converted: Column = ("mass", [Figure(each, w.mass_digits) for each in masses])
        columns += [((heading, as_typed[1]), ""), (converted, Figure(sum(masses), w.mass_digits))]
    metric = written.is_metric(w, "length")
    columns += [(own(axis, 2), arm if metric else "") for axis, arm in zip("xyz", totals, strict=False)]
    for axis, moment in zip("xyz", totals[3:], strict=True):
        arms = [w.x(load.x) if axis == "x" else getattr(load, axis) for load in loads]
        about = [figure(arm and mass * arm, w.moment_digits) for mass, arm in zip(masses, arms, strict=True)]
        columns.append(((f"M_{axis}", about), moment))
    if kind == "tank":
        if not written.is_metric(w, "moment"):
            columns.append((written.column(w, "free_surface", place, "free_surface_moment"), ""))
        moments = [Figure(moment, w.mass_digits) for moment in solution.tank_moments]
        columns.append((("free_surface", moments), Figure(solution.free_surface, w.mass_digits)))
    columns.append((("certificate", [getattr(load, "certificate", None) for load in loads]), ""))
    total = [cell for _, cell in columns] if len(loads) > 1 else ()
    return w.columns("", *(column for column, _ in columns), total=total)


def _load_name(w: Writer, load: Load) -> Text:
    marks = []
    if isinstance(load, Weight):
        marks += [w.wording(f"fields.choice.{load.kind}")] * (load.kind != "solid")
        marks += [w("acts.late")] * load.after_survey
    return load.name + (" (" + join("; ", marks) + ")" if marks else Text())


def _relocated(w: Writer) -> Table:
    loads, place = w.trial.loads.relocated, ("loads", "relocated")
    places = (
        written.column(w, w(f"column.{heading}", axis=axis), place, prefix + axis, 2)
        for heading, prefix in (("at_trial", ""), ("in_place", "to_"))
        for axis in "xyz"
    )
    return w.columns(
        "",
        ("number", numbered(len(loads))),
        ("relocated", [load.name for load in loads]),
        written.column(w, "mass", place, "mass", w.mass_digits),
        *places,
    )


def _readings(w: Writer) -> Iterator[Block]:
    experiment, origin = w.trial.experiment, w.trial.origin
    steps = origin.as_written("experiment", "steps") or [step.model_dump() for step in experiment.steps]
    columns: list[Column] = [("step", numbered(len(steps)))]
    for key in ("moves", "positions", "rises", "moment", "total_moment"):
        values = [step.get(key) for step in steps]
        if key.endswith("moment"):
            quantity, cells = "moment", written.cells(values)
        else:
            quantity, cells = "length", _by_weight(w, [moved or {} for moved in values])
        columns.append((w(f"acts.column.{key}", unit=written.unit_name(w, quantity)) + "", cells))
    for index, instrument in enumerate(experiment.instruments):
        columns += _instrument(w, index, instrument, [value_in(step, ("readings", index)) for step in steps])
    yield w.columns("", *columns)
    if origin.as_written("experiment", "readings_are") == "changes":
        yield w.small("acts.changes")
    _, lengths = written.column(w, "length", ("experiment", "instruments"), "length", 3)
    if lengths != typed([each.length for each in experiment.instruments], 3):
        unit = "\u00a0" + written.unit_name(w, "length")
        spelt = (
            w("quoted", name=each.name) + " — " + _printed(w, length) + unit * isinstance(length, Figure)
            for each, length in zip(experiment.instruments, lengths, strict=True)
            if length is not None
        )
        yield w.small("acts.lengths", lengths=join("; ", spelt))


def _printed(w: Writer, cell: Content) -> Text:
    return cell_text(cell, row(), w.wording)


def _by_weight(w: Writer, steps: Sequence[Mapping[str, object]]) -> list[Content]:
    """Return for each step the weights that it names, a line each."""
    figures = iter(written.cells([value for step in steps for value in step.values()]))
    return [join("\n", (f"{name}: " + _printed(w, next(figures)) for name in step)) or None for step in steps]


def _instrument(w: Writer, index: int, instrument: Instrument, readings: Sequence[Any]) -> Iterator[Column]:
    """Yield an instrument's readings, and a column for each leg if a U-tube's two levels were written."""
    name = reading_heading(w, index, instrument, written.unit_name(w, "reading"), named=True)
    struck = [is_struck(step, instrument) for step in w.trial.experiment.steps]
    whole = [MISSED if isinstance(reading, Mapping) else reading for reading in readings]
    yield name, _swings(w, whole, struck)
    for side in SIDES:
        levels = [reading.get(side) if isinstance(reading, Mapping) else MISSED for reading in readings]
        yield name + "; " + w(f"waterline.{side}"), _swings(w, levels, struck)


def _swings(w: Writer, readings: Sequence[Any], struck: Sequence[bool]) -> list[Content]:
    swings = [
        each if isinstance(each, list | tuple) else [] if each in (MISSED, None, "") else [each]
        for each in readings
    ]
    digits = typed_digits(value for swing in swings for value in swing if isinstance(value, int | float))
    found: list[Content] = []
    for swing, out in zip(swings, struck, strict=True):
        cells = written.cells(swing, digits)
        if len(cells) == 1 and isinstance(cells[0], Figure):
            found.append(replace(cells[0], struck=out))
        else:
            found.append(join("; ", (_printed(w, cell) for cell in cells)).styled(struck=out) or None)
    return found
