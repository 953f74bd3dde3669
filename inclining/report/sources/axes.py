"""Figures that have an x in them, turned to the axes of the user's file."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from inclining.model.result import Curve, Elements
from inclining.model.trial import Point, Trial, Vessel

ELEMENTS = ("volume", "x_c", "z_c", "r")
_ALONG = ("x_c", "x_f")


def in_file(name: str, value: float, vessel: Vessel) -> float:
    """Return the value of a handbook point's key."""
    return vessel.file_x(value) if name in _ALONG else value


def file_elements(elements: Elements, vessel: Vessel) -> list[float]:
    """Return V, x_c, z_c and r."""
    return [in_file(name, getattr(elements, name), vessel) for name in ELEMENTS]


def file_points(trial: Trial, indices: Iterable[int]) -> dict[int, Point]:
    def turned(point: Point) -> Point:
        along = {name: trial.vessel.file_x(x) for name in _ALONG if (x := getattr(point, name)) is not None}
        return point.model_copy(update=along)

    return {index: turned(trial.hydrostatics.points[index]) for index in indices}


def file_curves(curves: Mapping[str, Curve], vessel: Vessel) -> dict[str, Curve]:
    line, turn = curves["x_c"], vessel.file_x
    y, residuals = (tuple(map(turn, values)) for values in (line.y, line.residuals))
    return {**curves, "x_c": replace(line, a=turn(line.a), b=turn(line.b), y=y, residuals=residuals)}
