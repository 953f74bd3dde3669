"""The protocol's comparison of the lightship found with the one predicted for the conversion."""

from inclining.document.blocks import Block, Paragraph
from inclining.experiment.conversion import (
    MassMoments,
    change_checks,
    difference,
    predict,
    requirement,
    unaccounted,
)
from inclining.language.text import join
from inclining.report.parts import figure, row, symbol
from inclining.report.protocol.writer import CENTRE, Writer


def blocks(w: Writer) -> list[Block]:
    """Return the two lightships side by side, and the mass and centre of what the list does not explain."""
    prediction, found, widths = predict(w.trial), w.result.solution.lightship, w.result.uncertainty.lightship
    if prediction is None or (rest := unaccounted(found, prediction)) is None:
        return []
    rows = []
    for key in ("displacement", *CENTRE):
        values = [getattr(each, key) for each in (prediction.lightship, found, difference(found, prediction))]
        predicted, measured, gap = map(w.x, values) if key == "x_g" else values
        if gap is not None:
            cells = (figure(value, w.digits(key)) for value in (predicted, measured, widths.get(key)))
            rows.append(row(w(f"quantity.{key}"), *cells, figure(gap, w.digits(key), signed=True)))
    predicted_name, gap_name = (
        w.wording(f"conversion.column.{name}") for name in ("predicted", "difference")
    )
    said: list[Block] = [
        w.table(
            w.wording("conversion.compared.table"),
            ("quantity", predicted_name, "found", "interval", gap_name),
            rows,
        ),
        _unaccounted(w, rest, widths["displacement"]),
    ]
    if w.result.solution.heel is None:
        needed = requirement(change_checks(prediction, w.trial.vessel.length, w.result.rules))
        key = needed if w.result.rules.conversion else "no_limits"
        said.append(Paragraph(w.wording(f"conversion.requirement.{key}", rules=w.rules)))
    return said


def _unaccounted(w: Writer, rest: MassMoments, width: float) -> Paragraph:
    """Its centre is a moment over a mass, and means nothing while that mass is lost in the interval."""
    mass, width = (round(value, w.mass_digits) for value in (rest.mass, width))
    x, y, z = rest.centre
    centre = [
        symbol(axis) + "\u00a0=\u00a0" + w.wording("conversion.compared.metres", value=value)
        for axis, value in zip("xyz", (w.x(x), y, z), strict=True)
        if value is not None
    ]
    sentences = [w.wording(f"conversion.compared.{'heavier' if mass >= 0 else 'lighter'}", mass=abs(mass))]
    sentences += (
        [w.wording("conversion.compared.centre", centre=join("; ", centre))] if centre and mass else []
    )
    sentences += [w.wording("conversion.compared.within", width=width)] * (abs(mass) <= width)
    return Paragraph(join(" ", sentences))
