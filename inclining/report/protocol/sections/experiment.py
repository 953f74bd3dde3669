"""The protocol's sections on the inclining weights with their shifts, and on the readings."""

from collections.abc import Iterator

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Content, Figure, Paragraph, Row, Series, Table
from inclining.language.text import Text, join
from inclining.model.result import Heel
from inclining.model.trial import Experiment, Instrument, Step
from inclining.report.parts import figure, significant_digits, typed_digits
from inclining.report.protocol.writer import Writer, numbered, rows_of, typed

TANGENT_DIGITS = 6  # a thousandth of a millimetre on a metre of pendulum
_FIGURES = 5  # of a moment, so that the table of shifts gives h to a millimetre
_MOST_CENTRE_DIGITS = 3  # the centre of a swing is a quotient, whose decimals need not end


def moment_digits(heel: Heel) -> int:
    return significant_digits(max(abs(shift.moment) for shift in heel.shifts), _FIGURES)


def weights(w: Writer, heel: Heel) -> list[Block]:
    experiment = w.result.trial.experiment
    mass = w.number(sum(weight.mass for weight in experiment.weights), w.mass_digits)
    return [
        w.body("weights.intro", mass=mass, act=w.act("weight")),
        *([w.body("weights.rises")] if _has_rises(experiment) else []),
        _moves(w, heel),
        _scheme(w, heel),
    ]


def _has_rises(experiment: Experiment) -> bool:
    return any(step.rises for step in experiment.steps)


def _moves(w: Writer, heel: Heel) -> Table:
    experiment, digits = w.result.trial.experiment, moment_digits(heel)
    masses = {weight.name: weight.mass for weight in experiment.weights}
    mass_digits = typed_digits(masses.values(), 2)
    travel_digits = typed_digits(
        (d for s in experiment.steps for d in (*s.moves.values(), *s.rises.values())), 2
    )
    rises = _has_rises(experiment)
    rows = []
    for index, (step, place) in enumerate(zip(experiment.steps, heel.positions, strict=True)):
        lines: list[list[Content]] = []
        for name in {**step.moves, **step.rises}:
            travel = step.moves.get(name, 0.0)
            lines.append([name, Figure(masses[name], mass_digits), Figure(travel, travel_digits, True)])
            lines[-1] += [figure(step.rises.get(name), travel_digits, signed=True)] * rises
            lines[-1].append(Figure(masses[name] * travel, digits, True))
        if not lines:
            lines.append([w("weights.no_move" if index else "weights.start"), *[None] * (3 + rises)])
        sums = (place.moment, place.rise_moment, place.heeling_moment) if rises else (place.moment,)
        for number, line in enumerate(lines, 1):
            totals = (Figure(value, digits, True) if number == len(lines) else "" for value in sums)
            rows.append(Row((str(index + 1) if number == 1 else "", *line, *totals)))
    columns = ["step", "weight", "mass", "travel", *["rise"] * rises, "move_moment"]
    columns += ["travel_moment", "rise_moment", "moment"] if rises else ["moment"]
    return w.table(w("weights.table"), columns, rows)


def _scheme(w: Writer, heel: Heel) -> Charts:
    experiment = w.result.trial.experiment
    tags = {weight.name: str(number) for number, weight in enumerate(experiment.weights, 1)}
    plan: list[Series] = []
    for weight in experiment.weights:
        places = weight.y + np.cumsum([step.moves.get(weight.name, 0.0) for step in experiment.steps])
        reach = (min(weight.y, float(places.min())), max(weight.y, float(places.max())))
        plan.append(Series((weight.x, weight.x), reach, "dashed", "" if plan else w("weights.path"), 5))
    xs, ys = zip(*((weight.x, weight.y) for weight in experiment.weights), strict=True)
    plan.append(Series(xs, ys, "points", w("weights.first_position"), tags=tuple(tags.values())))
    steps = tuple(map(float, range(1, len(heel.positions) + 1)))
    moments = tuple(place.heeling_moment for place in heel.positions)
    moved = tuple("+".join(tags[name] for name in step.moves) for step in experiment.steps)
    order = (
        Series(steps, moments, "steps"),
        Series(steps, moments, "points", w("weights.moved"), tags=moved),
    )
    charts = (
        Chart(w("weights.plan"), w("column.x"), w("weights.y_axis"), tuple(plan)),
        Chart(w("weights.order"), w("column.step"), w("column.moment"), order),
    )
    return Charts(charts, w("weights.caption", act=w.act("weight")), 2)


def readings(w: Writer, heel: Heel) -> list[Block]:
    experiment = w.result.trial.experiment
    kinds = {instrument.kind == "inclinometer" for instrument in experiment.instruments}
    swings = any(isinstance(value, tuple) for step in experiment.steps for value in step.readings)
    sentences = [w("readings.intro", act=w.act("readings"))]
    sentences += [w("readings.by_length")] * (False in kinds) + [w("readings.by_angle")] * (True in kinds)
    sentences += [w("readings.swings")] * swings
    return [_instruments(w), Paragraph(join(" ", sentences)), _readings(w, heel), *reading_notes(w)]


def _instruments(w: Writer) -> Table:
    instruments = w.result.trial.experiment.instruments
    rows = rows_of(
        numbered(len(instruments)),
        (instrument.name for instrument in instruments),
        (w.wording(f"fields.choice.{instrument.kind}") for instrument in instruments),
        typed([None if each.kind == "inclinometer" else each.length for each in instruments], 3),
    )
    return w.table(w("readings.instruments"), ("number", "instrument", "kind", "length"), rows)


def reading_unit(w: Writer, instrument: Instrument) -> Text:
    return w("readings.degrees" if instrument.kind == "inclinometer" else "readings.millimetres")


def is_struck(step: Step, instrument: Instrument) -> bool:
    return instrument.name in step.set_aside_readings


def _readings(w: Writer, heel: Heel) -> Table:
    experiment, places = w.result.trial.experiment, heel.positions
    header: list[str | Text] = ["step", "moment"]
    columns: list[list[Content]] = [
        numbered(len(places)),
        [Figure(place.heeling_moment, moment_digits(heel), True) for place in places],
    ]
    for index, instrument in enumerate(experiment.instruments):
        header.append(w("column.reading", number=index + 1, unit=reading_unit(w, instrument)))
        header.append(w("column.tangent_of", number=index + 1))
        centres = [place.readings[index] for place in places]
        tangents = [place.tangents[index] for place in places]
        struck = [is_struck(step, instrument) for step in experiment.steps]
        digits = min(typed_digits(centres), _MOST_CENTRE_DIGITS)
        for values, decimals in ((centres, digits), (tangents, TANGENT_DIGITS)):
            columns.append(
                [
                    None if value is None else Figure(value, decimals, struck=out)
                    for value, out in zip(values, struck, strict=True)
                ]
            )
    if len(experiment.instruments) > 1:
        header.append("tangent")
        columns.append([figure(place.tangent, TANGENT_DIGITS) for place in places])
    return w.table(w("readings.table"), header, rows_of(*columns))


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
