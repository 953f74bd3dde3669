"""The control plots of tan θ against the moment, and their residuals."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal

import numpy as np

from inclining.document.blocks import (
    GREY,
    Chart,
    Charts,
    Series,
)
from inclining.experiment.statistics import centred
from inclining.model.result import FittedLine, Heel
from inclining.report.protocol.writer import Writer


def control_plots(w: Writer, heel: Heel) -> Charts:
    instruments = w.result.trial.experiment.instruments
    charts = tuple(
        Chart(
            w("height.plot", number=n + 1, name=instruments[n].name),
            w("column.moment"),
            w("height.axis"),
            series,
        )
        for n in range(len(instruments))
        if (series := tuple(_plot(w, heel, n)))
    )
    columns: Literal[1, 2] = 2 if len(charts) > 1 else 1
    return Charts(charts, w("height.caption"), columns)


def _on_line(heel: Heel, index: int, line: FittedLine) -> dict[int, float]:
    """Return, by step, the tan θ that an instrument's line gives. Each run of steps has its own zero."""
    used = {n: place for n, place in enumerate(heel.positions) if place.used[index]}
    tangents = np.array([place.tangents[index] for place in used.values()])
    moments, runs = zip(*((place.heeling_moment, place.run) for place in used.values()), strict=True)
    fitted = tangents - centred(tangents, runs) + line.slope * centred(moments, runs)
    return dict(zip(used, fitted.tolist(), strict=True))


def _plot(w: Writer, heel: Heel, index: int) -> Iterator[Series]:
    places = heel.positions
    if line := heel.instruments[index].line:
        runs = groupby(_on_line(heel, index, line).items(), lambda item: places[item[0]].run)
        for order, (_, run) in enumerate(runs):
            points = sorted((places[n].heeling_moment, tangent) for n, tangent in run)
            yield Series.through((points[0], points[-1]), "line", GREY, "" if order else w("height.fitted"))
    for counts in (True, False):
        shown = {
            str(number): (place.heeling_moment, tangent)
            for number, place in enumerate(places, 1)
            if (tangent := place.tangents[index]) is not None and place.used[index] is counts
        }
        if shown:
            label = w("height.points" if counts else "height.struck")
            yield Series.through(
                shown.values(), "points" if counts else "crosses", int(not counts), label, shown
            )


def residuals(w: Writer, heel: Heel) -> Charts:
    """Return how far each reading lies off its instrument's line, in millimetres on a metre of pendulum."""
    places, instruments = heel.positions, w.trial.experiment.instruments
    moments = [place.heeling_moment for place in places]
    series = [Series((min(moments), max(moments)), (0.0, 0.0), "line", colour=GREY)]
    for index, found in enumerate(heel.instruments):
        if found.line:
            # Rounded, or the axis would stretch the arithmetic's noise in an exact fit over the whole chart.
            gaps = {
                n: round(1000 * ((places[n].tangents[index] or 0.0) - tangent), 4)
                for n, tangent in _on_line(heel, index, found.line).items()
            }
            label = w("height.plot", number=index + 1, name=instruments[index].name)
            series.append(
                Series.through(((moments[n], gap) for n, gap in gaps.items()), "points", index, label)
            )
    chart = Chart("", w("column.moment"), w("height.residual_axis"), tuple(series), height=70)
    return Charts((chart,), w("height.residuals"))
