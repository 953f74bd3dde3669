"""The account that each source of hydrostatics gives of itself. Only this tells them apart."""

from functools import singledispatch

from inclining.document.blocks import Block, Paragraph
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.recovery.power_law.curves import PowerLaw
from inclining.hydrostatics.shape.source import ShapeSource
from inclining.hydrostatics.table.hull import HydrostaticTable
from inclining.language.wording import Wording
from inclining.model.result import Hull, Result
from inclining.report.formula import Quantity, formula, given
from inclining.report.parts import mass_digits
from inclining.report.sources import shapes
from inclining.report.sources.drawn import recovered_offsets
from inclining.report.sources.sparse import section as sparse


def working(result: Result, wording: Wording) -> list[Block]:
    """Return the way from the file's data to V, x_c, z_c and r; nothing if those were given."""
    hull, surface = result.solution.hull, result.solution.surface
    if hull is None or surface is None:
        return []
    own = _of_source(hull.single, result, wording)
    if hull.single is hull:
        return own
    one, pair, spacing = hull.single.at(surface), hull.at(surface), result.trial.hull.twin_spacing or 0.0
    volume = Quantity("V_1", one.volume, mass_digits(pair.volume))
    gain = Quantity("S_1", one.waterplane_area, 2) * (given("s", spacing, 2) / 2) ** 2 / volume
    return [
        Paragraph(wording("protocol.hull.twin", spacing=spacing)),
        *own,
        Paragraph(wording("protocol.hull.pair")),
        formula(wording, Quantity("V", pair.volume, mass_digits(pair.volume)), 2 * volume, "m3"),
        formula(wording, Quantity("r", pair.r), Quantity("r_1", one.r) + gain, "m"),
    ]


def for_reference(result: Result, wording: Wording) -> list[Block]:
    """Return a recovered hull's offsets, and the power laws where they were not adopted."""
    return _reference(hull, result, wording) if (hull := result.solution.hull) else []


@singledispatch
def _of_source(hull: Hull, result: Result, wording: Wording) -> list[Block]:
    return []


@singledispatch
def _reference(hull: Hull, result: Result, wording: Wording) -> list[Block]:
    return []


@_reference.register(ShapeSource)
def _offsets(hull: Hull, result: Result, wording: Wording) -> list[Block]:
    return recovered_offsets(
        result.trial, hull, result.waterline.surface if result.waterline else None, wording
    )


@_reference.register(HullFit)
def _offsets_and_curves(hull: HullFit, result: Result, wording: Wording) -> list[Block]:
    return [*_offsets(hull, result, wording), *sparse.compared(hull, result, wording)]


_of_source.register(PowerLaw, sparse.from_curves)
_of_source.register(HullFit, sparse.from_fitted_hull)
_of_source.register(HydrostaticTable, shapes.from_table)
_of_source.register(ShapeSource, shapes.from_shape)
