"""The sketch of axes and signs in a trial workbook. Its lengths are arbitrary units."""

import io
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from inclining.language.wording import Wording

_INK, _AXIS, _WATER, _WEIGHT = "#30363D", "#B3261E", "#2F7FD0", "#D9822B"
_Point = tuple[float, float]


@cache
def axes_sketch(lang: str, runs_aft: bool) -> bytes:
    """Return a PNG, 8.4 by 3.3 inches: the vessel from her starboard side, and from astern."""
    figure = Figure(figsize=(8.4, 3.3))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 84), ylim=(0, 33))
    axes.set_axis_off()
    wording = Wording(lang)
    _side_view(axes, wording, runs_aft)
    _stern_view(axes, wording)
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=144, metadata={"Software": None})
    return file.getvalue()


def _side_view(axes: Axes, wording: Wording, runs_aft: bool) -> None:
    def say(x: float, y: float, key: str, colour: str = _INK, align: str = "center") -> None:
        _say(axes, (x, y), wording.phrase(f"blank.sketch.{key}"), colour, align)

    _say(axes, (24, 31), wording.phrase("blank.sketch.side_view"), bold=True)
    _water(axes, 0.5, 47, 12.5)
    _hull(axes, [(2, 18), (2, 12), (8, 8), (39, 8), (42, 11), (45, 19), (36, 18)])
    _arrow(axes, (23, 8), (0.5 if runs_aft else 47, 8), _AXIS)
    _arrow(axes, (23, 8), (23, 27), _AXIS)
    axes.plot(23, 8, "o", color=_AXIS, markersize=4)
    if runs_aft:
        say(0.5, 6, "x_aft", _AXIS, "left")
    else:
        say(47, 6, "x", _AXIS, "right")
    say(24, 26, "z", _AXIS, "left")
    say(19, 5, "origin")
    say(5, 19.5, "aft")
    say(42, 20.5, "fore")
    for x, low, high, key in (
        (9, 8, 18, "deck_height"),
        (27, 12.5, 18, "freeboard"),
        (27, 8, 12.5, "draught"),
    ):
        _arrow(axes, (x, low), (x, high), _INK, "<->")
        say(x + 0.8, (max(low, 12.5 * (high > 12.5)) + high) / 2, key, align="left")


def _stern_view(axes: Axes, wording: Wording) -> None:
    heel = np.radians(7)

    def at(y: float, z: float) -> _Point:
        """From the vessel's axes, heeled to starboard, to the page."""
        return 64 + y * np.cos(heel) + z * np.sin(heel), 8 - y * np.sin(heel) + z * np.cos(heel)

    def say(point: _Point, key: str, colour: str = _INK, align: str = "center") -> None:
        _say(axes, point, wording.phrase(f"blank.sketch.{key}"), colour, align)

    _say(axes, (67, 31), wording.phrase("blank.sketch.stern_view"), bold=True)
    _water(axes, 50, 83.5, 12.5)
    _hull(axes, [at(*corner) for corner in ((-12, 10), (-12, 2), (-10, 0), (10, 0), (12, 2), (12, 10))])
    _arrow(axes, at(0, 0), at(18, 0), _AXIS)
    say((83.5, 3.6), "y", _AXIS, "right")
    say((54, 6.5), "port")
    for y, is_moved in ((-11, False), (8, True)):
        block = [at(y, 10), at(y + 3, 10), at(y + 3, 12.2), at(y, 12.2)]
        axes.add_patch(
            Polygon(
                block,
                facecolor=_WEIGHT,
                fill=is_moved,
                edgecolor=_WEIGHT,
                linestyle="-" if is_moved else "--",
            )
        )
    _arrow(axes, at(-7.5, 11.1), at(7.5, 11.1), _WEIGHT)
    say((58.5, 23.2), "travel", _WEIGHT)
    pivot = at(0, 19)
    axes.plot(*zip(at(0, 0), pivot, strict=True), color=_INK, linewidth=0.6, linestyle="-.")
    axes.plot([pivot[0]] * 2, [pivot[1], 14.3], color=_INK, linewidth=1, marker="o", markersize=3)
    axes.plot(*zip(at(-4, 5.6), at(6, 5.6), strict=True), color=_INK, linewidth=2)
    say((pivot[0] + 1, 25.5), "reading", align="left")


def _water(axes: Axes, left: float, right: float, level: float) -> None:
    axes.add_patch(Rectangle((left, 2), right - left, level - 2, color="#E4F0FB", zorder=0))
    axes.plot([left, right], [level, level], color=_WATER, linewidth=1, zorder=1.5)


def _hull(axes: Axes, corners: list[_Point]) -> None:
    axes.add_patch(Polygon(corners, facecolor="#F6F7F9", edgecolor=_INK, linewidth=1.3))


def _arrow(axes: Axes, start: _Point, end: _Point, colour: str, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.2}
    axes.annotate("", end, start, arrowprops=look)


def _say(
    axes: Axes, point: _Point, text: str, colour: str = _INK, align: str = "center", bold: bool = False
) -> None:
    weight = "bold" if bold else "normal"
    axes.text(
        *point, text, color=colour, ha=align, va="center", fontsize=8.5, fontweight=weight, parse_math=False
    )
