"""A condition's diagrams of static and of dynamic stability."""

import numpy as np

from inclining.document.blocks import AMBER, BLACK, BLUE, GREEN, GREY, RED, VIOLET, Chart, Series, Style
from inclining.language.wording import Wording
from inclining.model.criteria import Criteria
from inclining.model.result import Array
from inclining.report.stability.names import moment_name
from inclining.report.stability.verdict import side_name
from inclining.stability.result import Criterion, RightingCurve

_LEAST_HEEL = 28  # degrees that the chart always shows
_HEIGHT = 115.0  # points
_COLOURS = (RED, GREEN, VIOLET, AMBER, BLACK)
_NAMED = ("crowding", "wind", "turning", "steady", "gust")  # moments that have a phrase of their own
_RADIAN = 57.3


def static_chart(levers: RightingCurve, criteria: Criteria, wording: Wording) -> Chart:
    """Return GZ to the worse side with its band, the heeling levers, and that side's angles."""
    heels = np.arange(0.0, 88.0, 0.5)
    # A broad, shallow ship's curve plunges once it has vanished, and would flatten the part that matters.
    lost = (heels > max(levers.peak_angle, _LEAST_HEEL)) & (
        levers.lever(heels, levers.side) < -levers.peak / 3
    )
    heels = heels[: lost.argmax() + 1] if lost.any() else heels
    gz, uncertainty = levers.lever(heels, levers.side), levers.half_width(heels, levers.side)
    x, top = tuple(heels.tolist()), max(levers.peak, 0.0)
    lower, upper = (tuple(edge.tolist()) for edge in (gz - uncertainty, gz + uncertainty))
    series = [
        Series(x, lower, "band", wording("stability.chart.band"), BLUE, upper),
        Series(x, tuple(gz.tolist()), "line", wording("stability.chart.gz"), BLUE),
    ]
    for index, (name, lever) in enumerate(levers.heeling.items()):
        if name in _NAMED and not criteria.moments[name].title:
            label = wording(f"stability.chart.{name}", lever=lever)
        else:
            label = wording("stability.chart.moment", name=moment_name(criteria, name, wording), lever=lever)
        curve = _heeling(levers, (name,), heels, levers.side)
        series.append(Series(x, tuple(curve.tolist()), "dashed", label, _COLOURS[index % len(_COLOURS)]))
    under = levers.immersions[levers.side]
    marks: dict[str, tuple[float | None, Style]] = {
        "deck_angle": (under.deck_angle, "thin"),
        "flooding_angle" if under.opening else "flooding_alone": (under.flooding_angle, "chain"),
    }
    for name, (angle, style) in marks.items():
        if angle is not None and angle <= heels[-1]:
            label = wording(f"stability.chart.{name}", angle=angle, name=under.opening)
            series.append(Series.through([(angle, 0), (angle, top)], style, GREY, label))
    title = wording("stability.chart.title", side=side_name(levers.side, wording))
    return Chart(
        title, wording("stability.chart.heel"), wording("stability.column.gz"), tuple(series), _HEIGHT
    )


def dynamic_chart(levers: RightingCurve, check: Criterion, displacement: float, wording: Wording) -> Chart:
    """Return the dynamic levers with the construction of the permissible moment.

    From the starting point A a line runs to the curve at B. One radian on, it has risen by the lever.
    """
    if check.span is None or check.reach is None or check.limit is None:
        raise ValueError(f"{check.id} has no permissible moment")
    start, side = check.span[0], check.side
    last = min(max(check.span[1] + 5, _LEAST_HEEL), max(check.reach + 15, start + _RADIAN), 88.0)
    heels = np.arange(min(np.floor(start) - 3, 0.0), last, 0.5)
    static = _heeling(levers, check.rule.moments, heels, side)
    work = np.radians(0.5) * (np.cumsum(static) - static / 2)
    dynamic = levers.area(heels, side) - work + np.interp(0.0, heels, work)
    lever, level = check.limit / (9.81 * displacement), float(np.interp(start, heels, dynamic))
    touch, far = (check.reach, float(np.interp(check.reach, heels, dynamic))), start + _RADIAN
    shown = (dynamic >= min(level, 0.0) - 0.3 * abs(lever)) | (heels <= check.reach)
    series = (
        Series.through(
            zip(heels[shown], dynamic[shown], strict=True), "line", BLUE, wording("stability.chart.dynamic")
        ),
        Series.through(
            [(start, level), max(touch, (far, level + lever))],
            "fine",
            RED,
            wording("stability.chart.construction"),
        ),
        Series.through([(start, level), (far, level)], "dashed", GREY, wording("stability.chart.radian")),
        Series.through(
            [(far, level), (far, level + lever)],
            "bold",
            GREEN,
            wording("stability.chart.permissible", lever=lever),
        ),
        Series.through([(start, level), touch], "points", RED, tags=("A", "B")),
    )
    title = wording("stability.chart.dynamic_title", side=side_name(side, wording))
    return Chart(
        title, wording("stability.chart.heel"), wording("stability.chart.dynamic_axis"), series, _HEIGHT
    )


def _heeling(levers: RightingCurve, names: tuple[str, ...], heels: Array, side: int) -> Array:
    curves = (levers.heeling_curves[name][int(side < 0)] for name in names if name in levers.heeling_curves)
    return sum((np.interp(heels, levers.heels, curve) for curve in curves), 0 * heels)
