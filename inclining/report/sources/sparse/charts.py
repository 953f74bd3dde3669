"""The paper's five charts, with the handbook's points, the trial's point and the fitted hull."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inclining.document.blocks import Chart, Charts, Series
from inclining.hydrostatics.recovery.power_law.curves import CurveValues, PowerLaw, curve_value
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.result import Curve, Elements, Floating, Hull
from inclining.model.trial import Vessel
from inclining.report.sources.axes import file_curves
from inclining.report.sources.sparse.curves import CURVES

SAMPLES, FITTED_SAMPLES = 17, 9  # along a curve
PUBLISHED, TRIAL, FITTED = 0, 1, 2  # colours
AXES = {"T_of_D": ("displacement", "draught"), "D_of_T": ("draught", "displacement")}

State = dict[str, float]
"""The draught, the displacement in the handbook's water, x_c, z_c and r."""


def five_curves(
    curves: PowerLaw, fitted: Hull | None, vessel: Vessel, surface: Floating, wording: Wording
) -> Charts:
    """Return the charts. The fitted hull, if there is one, is drawn level and at `surface`."""
    read = curves.read(surface)
    trial = _state(surface.draught, read.displacement, read, vessel)
    level: list[State] = []
    adopted: list[State] = []
    if fitted is not None:
        draughts = (*curves.curves["D_of_T"].x, surface.draught)
        for draught in np.linspace(min(draughts), max(draughts), FITTED_SAMPLES).tolist():
            with contextlib.suppress(InputError):  # beyond the hull's reach
                elements = fitted.at(Floating(draught))
                level.append(_state(draught, elements.volume * curves.density, elements, vessel))
        elements = fitted.at(surface)
        adopted.append(_state(surface.draught, elements.volume * curves.density, elements, vessel))
    charts = []
    for name in CURVES:
        axes, curve = AXES.get(name, ("displacement", name)), file_curves(curves.curves, vessel)[name]
        series = [
            Series(*_columns(level, axes), "line", wording("sparse.legend.fitted"), FITTED),
            *_published(name, curve, trial[axes[0]], wording),
            Series(curve.x, curve.y, "points", wording("sparse.legend.points"), PUBLISHED),
            Series(*_columns([trial], axes), "highlight", wording("sparse.legend.trial"), TRIAL),
            Series(*_columns(adopted, axes), "highlight", wording("sparse.legend.adopted"), FITTED),
        ]
        x, y = (wording(f"sparse.column.{key}") for key in axes)
        charts.append(Chart(wording(f"sparse.chart.{name}"), x, y, tuple(s for s in series if s.x)))
    return Charts(tuple(charts), wording("sparse.chart.caption"), columns=2)


def _state(draught: float, displacement: float, elements: Elements | CurveValues, vessel: Vessel) -> State:
    others = {"x_c": vessel.file_x(elements.x_c), "z_c": elements.z_c, "r": elements.r}
    return {"draught": float(draught), "displacement": displacement, **others}


def _columns(states: Sequence[State], axes: tuple[str, str]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    return tuple(state[axes[0]] for state in states), tuple(state[axes[1]] for state in states)


def _published(name: str, curve: Curve, trial: float, wording: Wording) -> list[Series]:
    """Return the curve over its points, and dashed from there to the trial."""

    def between(start: float, end: float) -> Series:
        x = tuple(map(float, np.linspace(start, end, SAMPLES)))
        y = tuple(curve_value(name, curve, at) for at in x)
        return Series(x, y, "line", wording("sparse.legend.curve"), PUBLISHED)

    series = [between(curve.x[0], curve.x[-1])]
    nearest = min(max(trial, curve.x[0]), curve.x[-1])
    if nearest != trial:
        label = wording("sparse.legend.extrapolated")
        series.append(replace(between(nearest, trial), style="dashed", label=label))
    return series
