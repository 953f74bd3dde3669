"""The protocol's hydrostatics from a few handbook points: the published curves, and the fitted hull."""

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.recovery.power_law.curves import PowerLaw
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Floating, Result
from inclining.model.trial import Trial
from inclining.report.parts import points_table
from inclining.report.sources.axes import file_curves, file_points
from inclining.report.sources.sparse import charts as sparse_charts
from inclining.report.sources.sparse import comparison as sparse_comparison
from inclining.report.sources.sparse import curves as sparse_curves
from inclining.report.sources.sparse import fit as sparse_fit
from inclining.report.sources.waterlines import named_waterlines


def from_curves(hull: PowerLaw, result: Result, wording: Wording) -> list[Block]:
    """Return the points, and the way from them to V, x_c, z_c and r by the published curves."""
    return [*_points(result.trial, wording), *_published(result, hull, None, wording)]


def from_fitted_hull(hull: HullFit, result: Result, wording: Wording) -> list[Block]:
    """Return the same by the hull that is fitted to them."""
    return [
        *_points(result.trial, wording),
        *sparse_fit.blocks(result, hull, _waterlines(result, wording), wording),
    ]


def compared(hull: HullFit, result: Result, wording: Wording) -> list[Block]:
    """Return the published curves and their results beside those of a fitted hull."""
    published = result.comparison.solution.hull if result.comparison else None
    if result.comparison is None or not isinstance(published, PowerLaw):
        return [Paragraph(wording("sparse.report.no_comparison"))]
    return [
        *_published(result, published, hull, wording),
        *sparse_comparison.blocks(result, result.comparison, hull, wording),
    ]


def _waterlines(result: Result, wording: Wording) -> list[tuple[Text, Floating]]:
    return [(wording(f"sparse.report.{name}"), surface) for name, surface in named_waterlines(result).items()]


def _points(trial: Trial, wording: Wording) -> list[Block]:
    given = trial.hydrostatics
    table = points_table(
        file_points(trial, range(len(given.points))),
        wording("sparse.column.row"),
        lambda key: wording(f"sparse.column.{key}"),
        wording("sparse.report.points_table"),
    )
    return [
        Heading(wording("sparse.report.points"), 2),
        Paragraph(wording("sparse.report.density", density=given.water_density)),
        table,
    ]


def _published(result: Result, curves: PowerLaw, fitted: HullFit | None, wording: Wording) -> list[Block]:
    vessel, waterlines = result.trial.vessel, _waterlines(result, wording)
    section: list[Block] = [
        Heading(wording("sparse.report.curves_to_compare" if fitted else "sparse.report.curves"), 2),
        *sparse_curves.coefficients(file_curves(curves.curves, vessel), wording),
    ]
    for name, surface in waterlines:
        section += sparse_curves.reading(curves, vessel, name, surface, wording)
    return [*section, sparse_charts.five_curves(curves, fitted, vessel, waterlines[-1][1], wording)]
