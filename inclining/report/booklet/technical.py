"""The booklet's tables: the limiting KG, hydrostatics, the load scale and the cross curves."""

import math
from collections.abc import Iterator
from itertools import product

from inclining.document.blocks import BLACK, BLUE, RED, Block, Chart, Charts, Figure, Paragraph, Series, Table
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.report.parts import figure, mass_digits, row, table, typed_digits
from inclining.report.stability.damaged import governing
from inclining.report.stability.names import check_name
from inclining.stability.booklet.limits import LimitPoint
from inclining.stability.booklet.tables import CROSS_HEELS, Booklet

_MOST_CURVES = 5  # of single criteria on a chart, the lowest first
_MOST_COLUMNS = 8
_CHARTED_HEELS = (10, 20, 30, 40, 60)


def limits(booklet: Booklet, wording: Wording) -> Iterator[Block]:
    """Yield the limiting KG for each trim, by criterion, with their envelope."""
    found, grid = booklet.stability, booklet.limits
    if grid is None:
        yield Paragraph(wording("booklet.no_tables"), "warning")
        return
    vessel, digits = found.trial.vessel, mass_digits(found.lightship.displacement)
    about = [wording("booklet.limits.about", density=found.density, offset=grid.offset)]
    about += [wording("booklet.limits.passengers", count=int(grid.passengers))] if grid.passengers else []
    area = sum(load.side_area or 0.0 for load in grid.deck_cargo)
    about.append(wording("booklet.limits.cargo", area=area) if area else wording("booklet.limits.no_cargo"))
    yield from (Paragraph(text, "small") for text in about)
    if not all(point.limit.complete for points in grid.points for point in points):
        yield Paragraph(wording("stability.ceiling_incomplete"), "warning")
    yield Charts(tuple(_limit_charts(booklet, wording)), in_workbook=True)
    count = len(grid.displacements)
    width = math.ceil(count / math.ceil(count / _MOST_COLUMNS))
    for (column, trim), first in product(enumerate(grid.trims), range(0, count, width)):
        points, masses = (
            [each[column] for each in grid.points[first : first + width]],
            grid.displacements[first:][:width],
        )
        rows = [
            row(wording("booklet.limits.x_g"), *(figure(vessel.file_x(point.x_g)) for point in points)),
            row(wording("stability.column.draught"), *(figure(point.draught) for point in points)),
            row(wording("stability.column.z_m"), *(figure(point.z_m) for point in points)),
        ]
        for key, rule in {id(rule): rule for point in points for rule, _ in point.by_criterion}.items():
            heights = (next((h for r, h in point.by_criterion if id(r) == key), None) for point in points)
            rows.append(
                row(
                    wording("booklet.limits.by", name=check_name(rule, wording)), *map(_rounded_down, heights)
                )
            )
        if found.damage.cases:
            damaged = (_rounded_down(point.limit.z_g) if point.limit.damage else "" for point in points)
            rows.append(row(wording("booklet.limits.damage"), *damaged))
        rows.append(
            row(
                wording("booklet.limits.envelope"),
                *(_rounded_down(p.limit.z_g) for p in points),
                style="total",
            )
        )
        if any(point.lowest for point in points):
            rows.append(
                row(
                    wording("booklet.limits.lowest"),
                    *(figure(point.lowest) for point in points),
                    style="total",
                )
            )
        header: list[Text | str] = [wording("stability.column.displacement")]
        header += (wording.number(mass, f".{digits}f") for mass in masses)
        title = wording("booklet.limits.at_trim", trim=trim)
        if names := dict.fromkeys(filter(None, (governing(point.limit, wording) for point in points))):
            title += ". " + wording("booklet.limits.set_by", names=tuple(names))
        yield Table(tuple(header), tuple(rows), title, widths=(4.0, *[1.0] * len(points)))


def _rounded_down(height: float | None) -> Figure | None:
    return None if height is None else Figure(math.floor(1000 * height) / 1000, 3)


def _limit_charts(booklet: Booklet, wording: Wording) -> Iterator[Chart]:
    found, grid = booklet.stability, booklet.limits
    assert grid is not None

    def curve(heights: list[float | None]) -> list[tuple[float, float]]:
        return [(mass, h) for mass, h in zip(grid.displacements, heights, strict=True) if h is not None]

    level: list[LimitPoint] = [points[grid.trims.index(0.0)] for points in grid.points]
    rules = {id(rule): rule for point in level for rule, _ in point.by_criterion}
    own = {
        key: curve([next((h for r, h in p.by_criterion if id(r) == key), None) for p in level])
        for key in rules
    }
    lowest = sorted((key for key in own if own[key]), key=lambda key: min(h for _, h in own[key]))[
        :_MOST_CURVES
    ]
    series = [
        Series.through(own[key], "dashed", n, check_name(rules[key], wording)) for n, key in enumerate(lowest)
    ]
    series.append(
        Series.through(
            curve([p.limit.z_g for p in level]), "bold", BLACK, wording("booklet.limits.chart_envelope")
        )
    )
    axes = wording("stability.column.displacement"), wording("stability.column.z_g_corrected")
    yield Chart(wording("booklet.limits.chart_level"), *axes, tuple(series))
    afloat = {str(n): each for n, each in enumerate(found.conditions, 1) if each.surface}
    by_trim = [
        Series.through(
            curve([p[n].limit.z_g for p in grid.points]),
            "line",
            n,
            wording("booklet.limits.chart_trim", trim=trim),
        )
        for n, trim in enumerate(grid.trims)
    ]
    marks = [(each.weight.displacement, each.z_g_corrected) for each in afloat.values()]
    by_trim.append(Series.through(marks, "points", BLACK, wording("stability.chart.conditions"), afloat))
    yield Chart(wording("booklet.limits.chart_trims"), *axes, tuple(by_trim))


def hydrostatics(booklet: Booklet, wording: Wording) -> Iterator[Block]:
    """Yield the hydrostatics on a level keel, and the load scale."""
    found, lines = booklet.stability, booklet.waterlines
    if not lines:
        return
    vessel, light = found.trial.vessel, found.lightship.displacement
    digits, steps = mass_digits(light), typed_digits((line.draught for line in lines), 2)
    yield Paragraph(wording("booklet.hydrostatics.about", density=found.density), "small")
    keys = ("x_c", "z_c", "r", "z_m", "x_f", "moment_to_trim")
    first = wording("stability.column.draught"), wording("stability.column.displacement")
    rows = (
        row(
            Figure(line.draught, steps),
            Figure(line.displacement, digits),
            *map(
                figure,
                (vessel.file_x(line.x_c), line.z_c, line.r, line.z_c + line.r, vessel.file_x(line.x_f)),
            ),
            Figure(line.moment_to_trim, digits + 1),
        )
        for line in lines
    )
    yield Table((*first, *(wording(f"booklet.hydrostatics.{key}") for key in keys)), tuple(rows))
    scale = (
        row(
            Figure(line.draught, steps),
            Figure(line.displacement, digits),
            Figure(line.displacement - light, digits),
            Figure(line.tonnes_per_cm, digits + 1),
            Figure(line.freeboard, 2),
        )
        for line in lines
    )
    header = (
        *first,
        *(wording(f"booklet.hydrostatics.{key}") for key in ("deadweight", "per_cm", "freeboard")),
    )
    yield Table(header, tuple(scale), wording("booklet.hydrostatics.scale"))
    series = (
        Series.through([(line.displacement, line.draught) for line in lines], "line", BLUE),
        Series.through(
            [(c.weight.displacement, c.surface.draught) for c in found.conditions if c.surface],
            "points",
            RED,
            tags=[str(n) for n, c in enumerate(found.conditions, 1) if c.surface],
        ),
    )
    yield Charts((Chart(wording("booklet.hydrostatics.size"), first[1], first[0], series),), in_workbook=True)


def cross_curves(booklet: Booklet, wording: Wording) -> Iterator[Block]:
    """Yield KN with the angles of deck immersion and of flooding: the hull's, or else the file's own."""
    found, lines = booklet.stability, booklet.waterlines
    digits, across = mass_digits(found.lightship.displacement), wording("stability.column.displacement")
    if not lines:
        points = found.trial.hydrostatics.cross_curves
        kn = {(point.displacement, point.heel): point.kn for point in points}
        heels, masses = sorted({heel for _, heel in kn}), sorted({mass for mass, _ in kn})
        rows = (
            row(Figure(mass, digits), *(figure(kn.get((mass, heel))) for heel in heels)) for mass in masses
        )
        if points:
            yield Table((across, *(wording("stability.column.kn", heel=heel) for heel in heels)), tuple(rows))
        return
    yield Paragraph(wording("stability.cross_text"), "small")
    header = (across, *(wording("stability.column.kn", heel=heel) for heel in CROSS_HEELS))
    yield Table(
        header, tuple(row(Figure(n.displacement, digits), *map(figure, n.kn.values())) for n in lines)
    )
    curves = (
        Series.through([(line.displacement, line.kn[heel]) for line in lines], "line", n, f"{heel}°")
        for n, heel in enumerate(_CHARTED_HEELS)
    )
    chart = Chart(
        wording("stability.section.cross_curves"), across, wording("stability.chart.kn"), tuple(curves)
    )
    yield Charts((chart,), in_workbook=True)
    angles = (
        row(Figure(n.displacement, digits), figure(n.deck_angle, 1), figure(n.flooding_angle, 1))
        for n in lines
    )
    names = (wording(f"stability.column.{key}") for key in ("deck_angle", "flooding_angle"))
    yield table((across, *names), angles, wording("booklet.angles"))
