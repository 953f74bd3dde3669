"""The protocol's sections on the inclining weights with their shifts, and on the readings."""

from collections.abc import Iterator, Mapping

from inclining.document.blocks import Block, Chart, Charts, Content, Figure, Paragraph, Row, Series, Table
from inclining.language.text import Text, join
from inclining.model.result import Heel
from inclining.model.trial import Experiment, Instrument, Step
from inclining.report.parts import Column, figure, numbered, significant_digits, typed_digits
from inclining.report.protocol.writer import Writer

TANGENT_DIGITS = 6  # a thousandth of a millimetre on a metre of pendulum
_FIGURES = 5  # of a moment, so that the table of shifts gives h to a millimetre
_MOST_CENTRE_DIGITS = 3  # the centre of a swing is a quotient, whose decimals need not end
_SHIFTS_DRAWN = 4  # fewer are plain from their table
_RULES = {"pendulum": "by_length", "u-tube": "by_length", "inclinometer": "by_angle", "tangent": "by_tangent"}


def moment_digits(heel: Heel) -> int:
    return significant_digits(max(abs(shift.moment) for shift in heel.shifts), _FIGURES)


def weights(w: Writer, heel: Heel) -> list[Block]:
    experiment = w.trial.experiment
    blocks: list[Block] = []
    if experiment.weights:
        mass = round(sum(weight.mass for weight in experiment.weights), w.mass_digits)
        blocks.append(w.body("weights.intro", mass=mass, act=w.act("weight")))
    if any(step.moment is not None for step in experiment.steps):
        blocks.append(w.body("weights.moments", act=w.act("readings")))
    if _has_rises(experiment):
        blocks.append(w.body("weights.rises"))
    if any(step.moves or step.rises for step in experiment.steps):
        blocks.append(_moves(w, heel))
    return [*blocks, _scheme(w, heel)] if len(heel.shifts) >= _SHIFTS_DRAWN else blocks


def _has_rises(experiment: Experiment) -> bool:
    return any(step.rises for step in experiment.steps)


def _moves(w: Writer, heel: Heel) -> Table:
    experiment, digits = w.result.trial.experiment, moment_digits(heel)
    masses = {weight.name: weight.mass for weight in experiment.weights}
    mass_digits = w.typed_digits(masses.values(), 2)
    travel_digits = w.typed_digits(
        (d for s in experiment.steps for d in (*s.moves.values(), *s.rises.values())), 2
    )
    rises, rows = _has_rises(experiment), []
    for index, (step, place) in enumerate(zip(experiment.steps, heel.positions, strict=True)):
        lines: list[list[Content]] = [
            [
                name,
                Figure(masses[name], mass_digits),
                Figure(travel := step.moves.get(name, 0.0), travel_digits, True),
                figure(step.rises.get(name), travel_digits, signed=True),
                Figure(masses[name] * travel, digits, True),
            ]
            for name in {**step.moves, **step.rises}
        ]
        if step.moment is not None:
            lines.append([w("weights.by_moment"), None, None, None, Figure(step.moment, digits, True)])
        if not lines:
            lines.append([w("weights.no_move" if index else "weights.start"), *[None] * 4])
        sums = (place.moment, place.rise_moment, place.heeling_moment) if rises else (place.moment,)
        for number, line in enumerate(lines, 1):
            totals = (Figure(value, digits, True) if number == len(lines) else "" for value in sums)
            rows.append(Row((str(index + 1) if number == 1 else "", *line, *totals)))
    columns = ["step", "weight", "mass", "travel", "rise", "move_moment"]
    columns += ["travel_moment", "rise_moment", "moment"] if rises else ["moment"]
    return w.table(w("weights.table"), columns, rows)


def _scheme(w: Writer, heel: Heel) -> Charts:
    experiment = w.trial.experiment
    tags = {weight.name: str(number) for number, weight in enumerate(experiment.weights, 1)}
    points = list(enumerate((place.heeling_moment for place in heel.positions), 1))
    moved = ["+".join(tags[name] for name in step.moves if len(tags) > 1) for step in experiment.steps]
    label = w("weights.moved") if any(moved) else ""
    order = (Series.through(points, "steps"), Series.through(points, "points", label=label, tags=moved))
    chart = Chart("", w("column.step"), w("column.moment"), order, height=80)
    return Charts((chart,), w("weights.caption", act=w.act("weight")) if label else w("weights.order"))


def readings(w: Writer, heel: Heel) -> list[Block]:
    experiment = w.trial.experiment
    rules = dict.fromkeys(_RULES[instrument.kind] for instrument in experiment.instruments)
    swings = any(isinstance(value, tuple) for step in experiment.steps for value in step.readings)
    sentences = [w("readings.intro", act=w.act("readings"))]
    others = list(_other_notations(w))
    sentences += [w("readings.reduced")] * bool(others)
    sentences += [w("readings.legs")] * any(isinstance(own, Mapping) for own in others)
    sentences += [w(f"readings.{rule}") for rule in rules] + [w("readings.swings")] * swings
    return [_instruments(w), Paragraph(join(" ", sentences)), _readings(w, heel), *reading_notes(w)]


def _other_notations(w: Writer) -> Iterator[object]:
    """Yield each reading that was written otherwise than it is calculated with."""
    for number, step in enumerate(w.trial.experiment.steps):
        for index, reading in enumerate(step.readings):
            own = w.trial.origin.as_written("experiment", "steps", number, "readings", index)
            if own is not None and (tuple(own) if isinstance(own, list) else own) != reading:
                yield own


def _instruments(w: Writer) -> Table:
    instruments = w.trial.experiment.instruments
    sides = [
        w.trial.origin.as_written("experiment", "instruments", n, "rises_to") for n in range(len(instruments))
    ]
    return w.columns(
        w("readings.instruments"),
        ("number", numbered(len(instruments))),
        ("instrument", [each.name for each in instruments]),
        ("kind", [w.wording(f"fields.choice.{each.kind}") for each in instruments]),
        (
            "length",
            w.typed([each.length if _RULES[each.kind] == "by_length" else None for each in instruments], 3),
        ),
        ("place", [each.place for each in instruments]),
        ("x", w.typed([w.x(each.x) for each in instruments], 2)),
        ("y", w.typed([each.y for each in instruments], 2)),
        ("rises_to", [w(f"waterline.{side or 'starboard'}") for side in sides]),
        ("calibration", [each.calibration for each in instruments]),
    )


def reading_heading(
    w: Writer, index: int, instrument: Instrument, unit: Text | str, *, named: bool = False
) -> Text:
    """Return the heading of an instrument's readings; `unit` is that of a pendulum's."""
    units = {"inclinometer": w("readings.degrees"), "tangent": w("height.axis")}
    key = "column.named_reading" if named else "column.reading"
    return w(key, number=index + 1, name=instrument.name, unit=units.get(instrument.kind, unit))


def is_struck(step: Step, instrument: Instrument) -> bool:
    return instrument.name in step.set_aside_readings


def _readings(w: Writer, heel: Heel) -> Table:
    experiment, places = w.result.trial.experiment, heel.positions
    columns: list[Column] = [
        ("step", numbered(len(places))),
        ("moment", [Figure(place.heeling_moment, moment_digits(heel), True) for place in places]),
    ]
    for index, instrument in enumerate(experiment.instruments):
        centres = [place.readings[index] for place in places]
        shown = [
            (
                w("column.tangent_of", number=index + 1),
                [place.tangents[index] for place in places],
                TANGENT_DIGITS,
            )
        ]
        if instrument.kind != "tangent":
            heading = reading_heading(w, index, instrument, w("readings.millimetres"))
            shown.insert(0, (heading, centres, min(typed_digits(centres), _MOST_CENTRE_DIGITS)))
        for heading, values, digits in shown:
            cells = (
                None if value is None else Figure(value, digits, struck=is_struck(step, instrument))
                for value, step in zip(values, experiment.steps, strict=True)
            )
            columns.append((heading, list(cells)))
    if len(experiment.instruments) > 1:
        columns.append(("tangent", [figure(place.tangent, TANGENT_DIGITS) for place in places]))
    return w.columns(w("readings.table"), *columns)


def set_aside_readings(w: Writer) -> Iterator[Block]:
    """Yield why each struck reading is not used."""
    for number, step in enumerate(w.result.trial.experiment.steps, 1):
        for name, reason in step.set_aside_readings.items():
            yield Paragraph(w("readings.set_aside", step=number, name=name, reason=reason), "item")


def reading_notes(w: Writer) -> Iterator[Block]:
    """Yield what stands under a table of readings: those set aside, and what a dash means if there is one."""
    yield from set_aside_readings(w)
    if any(isinstance(value, str) for step in w.result.trial.experiment.steps for value in step.readings):
        yield w.small("readings.missed")
