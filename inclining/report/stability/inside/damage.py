"""The damaged ship in the report: what was worked, every condition against every case, and the
worst in full.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from inclining.document.blocks import (
    BLUE,
    GREY,
    RED,
    Block,
    Chart,
    Charts,
    Heading,
    PageBreak,
    Paragraph,
    Series,
    Table,
)
from inclining.geometry.triangles import X
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.report.parts import figure, row
from inclining.report.stability.condition import checks_table
from inclining.report.stability.damaged import case_findings, case_word, worst_first
from inclining.report.stability.inside.arrangement import arrangement
from inclining.report.stability.verdict import STYLES, side_name
from inclining.stability.curves import FINE
from inclining.stability.damage.floodable_length import PERMEABILITY
from inclining.stability.result import DamagedCondition, LoadedCondition, Stability

_LAST_HEEL = 45  # degrees, on the chart


def damage_blocks(stability: Stability, wording: Wording, in_full: int | None = 3) -> list[Block]:
    """Return the section on damage, less its heading.

    `in_full` cases get a sketch and a curve; None is all.
    """
    blocks: list[Block] = [*_extents(stability, wording), *damage_table(stability, wording)]
    blocks += floodable_length(stability, wording)
    for condition, case in worst_of_each(stability)[:in_full]:
        blocks.append(PageBreak())
        blocks.append(
            Heading(wording("spaces.damage.case", name=case.case.name, condition=condition.name), 2)
        )
        blocks += case_blocks(stability, condition, case, wording)
    return blocks


def worst_of_each(stability: Stability) -> list[tuple[LoadedCondition, DamagedCondition]]:
    """Return each case in the condition in which it is worst, the worst case first."""
    pairs = [(condition, case) for condition in stability.conditions for case in condition.damage]
    found: dict[str, tuple[LoadedCondition, DamagedCondition]] = {}
    for condition, case in sorted(pairs, key=lambda pair: worst_first(pair[1])):
        found.setdefault(case.case.name, (condition, case))
    return list(found.values())


def damage_table(stability: Stability, wording: Wording) -> list[Block]:
    """Return the cases against the conditions, the worst first, with the figures of each one's worst."""
    pairs, conditions = worst_of_each(stability), stability.conditions
    if not pairs:
        return []
    by_name = [{each.case.name: each for each in condition.damage} for condition in conditions]
    columns = ("case", "worst", "fore", "aft", "list", "h", "deck", "opening")
    header = [wording(f"spaces.column.{name}") for name in columns]
    rows, verdicts = [], []
    for condition, case in pairs:
        style = "failed" if case.verdict == "fails" else "plain"
        draughts = (case.surface.fore, case.surface.aft) if case.surface else (None, None)
        lowest = min(case.openings.values(), default=None)
        figures = [
            *(figure(each, 2) for each in draughts),
            figure(case.list, 1),
            figure(case.h, 2),
            figure(case.deck_clearance, 2),
            figure(lowest, 2),
        ]
        rows.append(row(case.case.name, str(conditions.index(condition) + 1), *figures, style=style))  # type: ignore[arg-type]
        words = (
            case_word(own[case.case.name], wording) if case.case.name in own else None for own in by_name
        )
        verdicts.append(row(case.case.name, *words, style=style))  # type: ignore[arg-type]
    names = [f"{number}. {each.name}" for number, each in enumerate(conditions, 1)]
    tables: list[Block] = [
        Table(
            (header[0], *names[at : at + 5]),
            tuple(row(r.cells[0], *r.cells[1 + at : 6 + at], style=r.style) for r in verdicts),
            wording("spaces.damage.matrix"),
        )
        for at in range(0, len(names), 5)
    ]
    return [*tables, Table(tuple(header), tuple(rows), wording("spaces.damage.figures"))]


def case_blocks(
    stability: Stability, condition: LoadedCondition, case: DamagedCondition, wording: Wording
) -> list[Block]:
    """Return one case in one condition: the verdict, the sketch, the curve and the criteria."""
    blocks: list[Block] = [Paragraph(join(" ", case_findings(case, wording)), STYLES[case.verdict])]
    blocks += arrangement(stability, wording, condition, case, ("profile", "plan"))
    section = [
        view
        for each in arrangement(stability, wording, condition, case, ("section",))
        for view in each.charts
    ]
    blocks.append(Charts((*section, *([] if case.gz is None else [_curve(case, wording)])), columns=2))
    if case.checks:
        blocks.append(checks_table(stability, case.checks, wording))
    if case.openings:
        heights = (
            wording("spaces.damage.opening", name=name, height=h)
            for name, h in sorted(case.openings.items(), key=lambda each: each[1])
        )
        blocks.append(Paragraph(wording("spaces.damage.openings", heights=join("; ", heights)), "small"))
    return blocks


def _curve(case: DamagedCondition, wording: Wording) -> Chart:
    assert case.gz is not None
    assert case.uncertainty is not None
    heels, series = np.arange(0.0, _LAST_HEEL + 0.5, 0.5), []
    worse = -1 if (case.list or 0.0) < 0 else 1
    for side, colour in ((worse, BLUE), (-worse, GREY)):
        gz, error = (
            side * np.interp(side * heels, FINE, case.gz),
            np.interp(side * heels, FINE, case.uncertainty),
        )
        if side == worse:
            series.append(
                Series(
                    tuple(heels),
                    tuple(gz - error),
                    "band",
                    wording("stability.chart.band"),
                    BLUE,
                    tuple(gz + error),
                )
            )
        series.append(
            Series(
                tuple(heels),
                tuple(gz),
                "line" if side == worse else "dashed",
                side_name(side, wording),
                colour,
            )
        )
    labels = wording("stability.chart.heel"), wording("stability.column.gz")
    return Chart(wording("spaces.damage.curve"), *labels, tuple(series), 95.0)


def floodable_length(stability: Stability, wording: Wording) -> list[Block]:
    """Return the floodable length, with each room as a triangle as high as it is long."""
    curve, vessel = stability.floodable_length, stability.trial.vessel
    if curve is None or not len(curve) or stability.inside is None:
        return []

    def placed(points: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
        return [(vessel.file_x(x + vessel.midships), length) for x, length in points]

    series = [Series.through(placed(curve.tolist()), "line", BLUE, wording("spaces.floodable.curve"))]
    rooms = {
        (float(each.solid.low[X]), float(each.solid.high[X])) for each in stability.inside.of_kind("room")
    }
    for at, (aft, fore) in enumerate(sorted(rooms)):
        label = "" if at else wording("spaces.floodable.rooms")
        series.append(
            Series.through(placed([(aft, 0), ((aft + fore) / 2, fore - aft), (fore, 0)]), "fine", RED, label)
        )
    chart = Chart(
        wording("spaces.floodable.title"),
        wording("shapes.column.x"),
        wording("spaces.floodable.axis"),
        tuple(series),
        110.0,
    )
    return [Charts((chart,), wording("spaces.floodable.caption", permeability=PERMEABILITY))]


def _extents(stability: Stability, wording: Wording) -> Iterator[Block]:
    yield Paragraph(wording("spaces.damage.method"), "small")
    rows = []
    for extent, *sizes in stability.damage.breaches:
        name = Text.of(extent.title[wording.lang]) if extent.title else wording(f"spaces.part.{extent.part}")
        cells = (wording("spaces.damage.no_limit") if math.isinf(size) else figure(size, 2) for size in sizes)
        source = wording(
            "spaces.damage.source",
            source=extent.source[wording.lang],
            mark=wording(f"spaces.mark.{extent.mark}"),
        )
        rows.append(row(name, *cells, source))
    if rows:
        header = tuple(
            wording(f"spaces.column.{name}") for name in ("breach", "length", "across", "height", "source")
        )
        yield Table(header, tuple(rows), wording("spaces.damage.extents"), (4.2, 1.6, 1.6, 2.2, 6.0))
