"""The most passengers and load that she may carry, and the ballast that would cure her, in words and JSON."""

from collections.abc import Iterator
from typing import Any

from inclining.document.blocks import Block, Figure, Paragraph
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.report.parts import mass_digits, row, table
from inclining.report.stability.names import check_name
from inclining.stability.result import BallastCure, Capacity, Most, Stability


def capacity_blocks(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield a table of the most that each condition may carry, and a line for each that needs ballast."""
    digits, rows = mass_digits(stability.lightship.displacement), []
    for each in stability.conditions:
        parts = ((each.capacity.passengers, 0), (each.capacity.load, digits))
        if any(most for most, _ in parts):
            rows.append(row(each.name, *(cell for most, n in parts for cell in _cells(most, n, wording))))
    if rows:
        keys = (
            "stability.column.condition",
            "capacity.passengers",
            "capacity.set_by",
            "capacity.load",
            "capacity.set_by",
        )
        yield table(map(wording, keys), rows, wording("capacity.title"))
        yield Paragraph(wording("capacity.about"), "small")
    for each in stability.conditions:
        if cure := each.capacity.ballast:
            yield Paragraph(
                wording("rules.quoted", name=each.name) + ". " + _cure(stability, cure, wording), "item"
            )


def _cells(most: Most | None, digits: int, wording: Wording) -> tuple[Figure | Text | None, Text | None]:
    if most is None:
        return None, None
    return wording("capacity.none") if most.value is None else Figure(most.value, digits), _governs(
        most, wording
    )


def _governs(most: Most, wording: Wording) -> Text:
    if most.lacks_data:
        return wording("capacity.places" if most.governs else "capacity.table_ends")
    name = check_name(most.governs, wording) if most.governs else wording(f"stability.short.{most.state}")
    return wording("capacity.in_damage", name=name, case=most.damage) if most.damage else name


def _cure(stability: Stability, cure: BallastCure, wording: Wording) -> Text:
    place = {"x": stability.trial.vessel.file_x(cure.place.x), "y": cure.place.y, "z": cure.place.z}
    if cure.mass is None:
        return wording("capacity.no_cure", most=cure.tried, **place)
    return wording("capacity.cure", mass=cure.mass, **place)


def capacity_json(stability: Stability, capacity: Capacity, wording: Wording) -> dict[str, Any]:
    """Return a condition's `most` and `ballast`."""
    most: dict[str, Any] = {}
    for key, each in (("passengers", capacity.passengers), ("load", capacity.load)):
        most[key] = each and each.value
        most[f"{key}_governs"] = each and {
            "id": each.governs.id if each.governs else each.state,
            "damage": each.damage,
            "message": str(_governs(each, wording)),
        }
    cure = capacity.ballast
    ballast = cure and {
        "mass": cure.mass,
        **dict(cure.place) | {"x": stability.trial.vessel.file_x(cure.place.x)},
        "message": str(_cure(stability, cure, wording)),
    }
    return {"most": most, "ballast": ballast}
