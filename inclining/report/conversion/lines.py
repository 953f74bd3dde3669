"""The lines of a conversion's weight list, which the printed table and the live sheet both follow."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from inclining.conversion import Converted
from inclining.experiment.conversion import MassMoments, of_lightship, weigh
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.conversion import ConversionItem
from inclining.model.trial import Vessel

COLUMNS = ("name", "mass", "x", "y", "z", "M_x", "M_y", "M_z")


@dataclass(frozen=True)
class WeightLine:
    """A line with its mass and moments in the file's axes. A sum's `parts` are the indices of its lines."""

    kind: Literal["given", "heading", "sum", "share", "raise"]
    label: Text | str
    value: MassMoments
    parts: tuple[int, ...] = ()


def weight_lines(converted: Converted, wording: Wording, every_margin: bool = False) -> list[WeightLine]:
    """Return the approved lightship, each list by its groups, the margins and the prediction.

    A margin of zero has no line, unless `every_margin` is wanted.
    """
    conversion, prediction, vessel = converted.trial.conversion, converted.prediction, converted.trial.vessel
    assert conversion is not None
    lines: list[WeightLine] = []

    def add(line: WeightLine) -> int:
        lines.append(line)
        return len(lines) - 1

    def add_sum(label: Text, parts: list[int]) -> int:
        return add(WeightLine("sum", label, MassMoments.total(lines[n].value for n in parts), tuple(parts)))

    def add_list(name: str, items: tuple[ConversionItem, ...], sign: float) -> int:
        add(WeightLine("heading", wording(f"conversion.line.{name}"), weigh(())))
        parts = []
        for group, members in _groups(items):
            own = [
                add(WeightLine("given", one.name, _in_file(weigh([one], sign), vessel))) for one in members
            ]
            parts += [add_sum(wording("conversion.line.group", name=group), own)] if group else own
        return add_sum(wording(f"conversion.line.{name}_total"), parts)

    start = wording(f"conversion.line.{'sister' if prediction.approved.sister else 'approved'}")
    whole = [add(WeightLine("given", start, _in_file(of_lightship(prediction.approved), vessel)))]
    whole += [add_list("removed", conversion.removed, -1.0)] if conversion.removed else []
    if conversion.added:
        whole.append(added := add_list("added", conversion.added, 1.0))
        if conversion.margin or every_margin:
            label, share = (
                wording("conversion.line.margin"),
                lines[added].value.times(conversion.margin / 100),
            )
            whole.append(add(WeightLine("share", label, share, (added,))))
    if conversion.margin_height or every_margin:
        moment = MassMoments(0.0, (0.0, 0.0, prediction.total.mass * conversion.margin_height))
        whole.append(add(WeightLine("raise", wording("conversion.line.margin_height"), moment, tuple(whole))))
    add_sum(wording("conversion.line.predicted"), whole)
    return lines


def _groups(items: tuple[ConversionItem, ...]) -> Iterator[tuple[str | None, list[ConversionItem]]]:
    """Yield the groups in the order of the file, and last the items that have none."""
    groups: dict[str | None, list[ConversionItem]] = {}
    for item in items:
        groups.setdefault(item.group, []).append(item)
    return iter(sorted(groups.items(), key=lambda pair: pair[0] is None))


def _in_file(part: MassMoments, vessel: Vessel) -> MassMoments:
    about_x, *others = part.moments
    return MassMoments(part.mass, (about_x and vessel.file_x(about_x), *others))
