"""The published method in the protocol: coefficients, residuals, and the curves read step by step."""

from collections.abc import Mapping

from inclining.document.blocks import Block, Figure, Paragraph, Row, Table
from inclining.hydrostatics.recovery.power_law.curves import ELEMENTS, PowerLaw
from inclining.hydrostatics.validity import RANGE_MARGIN, beyond
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.result import Curve, Floating
from inclining.model.trial import Vessel
from inclining.report.formula import Quantity, Term, formula, given
from inclining.report.parts import LENGTH_DIGITS, mass_digits, row, significant_digits
from inclining.report.sources.axes import file_curves, in_file

CURVES = ("T_of_D", "D_of_T", *ELEMENTS)  # in the paper's order
# Excel's four decimals leave the paper's own T(D) and D(T) 1.6 % apart.
COEFFICIENT_FIGURES = 6
MOST_RESIDUALS = 40  # of a longer table only the largest on each curve is printed

Curves = Mapping[str, Curve]


def coefficients(curves: Curves, wording: Wording) -> list[Block]:
    """Return each curve's coefficients and range, and the residuals of its points."""
    header = ("curve", "form", "a", "b", "count", "range", "largest_residual")
    table = Table(
        tuple(wording(f"sparse.column.{name}") for name in header),
        tuple(_coefficient_row(curves, name, wording) for name in CURVES),
        wording("sparse.report.coefficients"),
    )
    section: list[Block] = [Paragraph(wording("sparse.report.curves_method")), table]
    if exact := [wording(f"sparse.curve.{name}") for name in CURVES if len(curves[name].x) == 2]:
        section.append(Paragraph(wording("sparse.report.two_points", curves=exact), "small"))
    rows = [line for name in CURVES for line in _residual_rows(curves, name, wording)]
    if 0 < len(rows) <= MOST_RESIDUALS:
        header_cells = ("curve", "argument", "handbook", "by_curve", "residual")
        names = tuple(wording(f"sparse.column.{name}") for name in header_cells)
        section.append(Table(names, tuple(rows), wording("sparse.report.residuals")))
    return section


def reading(
    law: PowerLaw, vessel: Vessel, waterline: Text, surface: Floating, wording: Wording
) -> list[Block]:
    """Return the curves read at `surface`, every formula with its numbers."""
    curves = file_curves(law.curves, vessel)
    read, digits = law.read(surface), _mass_digits(curves)
    draught = Quantity("T", surface.draught)
    density = given(wording("sparse.symbol.density"), law.density, LENGTH_DIGITS)
    loading = curves["D_of_T"]
    mass = Quantity(wording("sparse.symbol.displacement"), read.displacement, digits)
    section: list[Block] = [
        Paragraph(wording("sparse.report.read_at", waterline=waterline, draught=surface.draught))
    ]
    if round(read.level_displacement, digits) == round(read.displacement, digits):
        section.append(formula(wording, mass, _expression("D_of_T", loading, draught), "t"))
    else:
        level = Quantity("D_0", read.level_displacement, digits)
        area = Quantity("S", read.waterplane_area, 1)
        added = Quantity("ΔV", read.sag_volume, digits)
        sag, fullness = Quantity("f", surface.sag), Quantity("α", read.fullness)
        section += [
            formula(wording, level, _expression("D_of_T", loading, draught), "t"),
            Paragraph(wording("sparse.report.sag", fullness=read.fullness)),
            formula(wording, area, _coefficient("b", loading.b) * level / (density * draught), "m2"),
            formula(wording, added, sag * area / (6 * fullness - 9), "m3"),
            formula(wording, mass, level + density * added, "t"),
        ]
    volume = Quantity("V", read.displacement / law.density, digits)
    section.append(formula(wording, volume, mass / density, "m3"))
    for name in ELEMENTS:
        element = Quantity(name, in_file(name, getattr(read, name), vessel))
        section.append(formula(wording, element, _expression(name, curves[name], mass), "m"))
    return [*section, *_extrapolation(curves, read.displacement, wording)]


def _extrapolation(curves: Curves, displacement: float, wording: Wording) -> list[Block]:
    names: dict[float, list[Text]] = {}
    for name in CURVES:
        curve = curves[name]
        share = round(beyond(displacement, curve.y if name == "D_of_T" else curve.x), 3)
        if abs(share) > RANGE_MARGIN:
            names.setdefault(share, []).append(wording(f"sparse.curve.{name}"))
    if not names:
        return [Paragraph(wording("sparse.report.within_range"))]
    parts = [
        wording(f"sparse.report.{'above' if share > 0 else 'below'}", curves=listed, share=abs(share))
        for share, listed in names.items()
    ]
    return [Paragraph(wording("sparse.report.extrapolated", parts=join("; ", parts)))]


def _coefficient(name: str, value: float) -> Quantity:
    # A box's x_c has a slope of nothing but rounding noise, which needs no more decimals than this.
    return Quantity(name, value, min(significant_digits(value, COEFFICIENT_FIGURES), 2 * COEFFICIENT_FIGURES))


def _expression(name: str, curve: Curve, argument: Quantity) -> Term:
    a, b = _coefficient("a", curve.a), _coefficient("b", curve.b)
    return a * argument + b if name == "x_c" else a * argument**b


def _mass_digits(curves: Curves) -> int:
    return mass_digits(max(curves["D_of_T"].y))


def _digits(curves: Curves, name: str) -> tuple[int, int]:
    """Return the decimals of a curve's argument and of its value."""
    masses = _mass_digits(curves)
    return (LENGTH_DIGITS, masses) if name == "D_of_T" else (masses, LENGTH_DIGITS)


def _coefficient_row(curves: Curves, name: str, wording: Wording) -> Row:
    curve, (of_argument, of_value) = curves[name], _digits(curves, name)
    ends = (wording.number(x, f".{of_argument}f") for x in (curve.x[0], curve.x[-1]))
    return row(
        wording(f"sparse.curve_with_unit.{name}"),
        wording(f"sparse.form.{name}"),
        *(Figure(value, _coefficient("", value).digits) for value in (curve.a, curve.b)),
        Figure(len(curve.x), 0),
        " – ".join(ends),
        Figure(max(curve.residuals, key=abs), of_value, signed=True),
    )


def _residual_rows(curves: Curves, name: str, wording: Wording) -> list[Row]:
    curve, (of_argument, of_value) = curves[name], _digits(curves, name)
    return [
        row(
            wording(f"sparse.curve_with_unit.{name}"),
            Figure(x, of_argument),
            Figure(y, of_value),
            Figure(y - residual, of_value),
            Figure(residual, of_value, signed=True),
        )
        for x, y, residual in zip(curve.x, curve.y, curve.residuals, strict=True)
        if len(curve.x) > 2
    ]
