"""An estimate as tables for the terminal."""

from collections.abc import Sequence

from inclining.document.blocks import Block, Figure, Heading, Paragraph, Table
from inclining.estimates.keywords import option_of
from inclining.estimates.result import Estimate, EstimatedItem, MethodEstimate, PrototypeCurve, distinct
from inclining.estimates.working import values_of
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import note
from inclining.report.estimate.parts import (
    basis,
    item_figure,
    item_row,
    method_name,
    remarks,
    side_by_side,
    sources,
)
from inclining.report.parts import figure, row, table

_SIDE_BY_SIDE = ("grubisic", "karayannis")
_FITS_SHOWN = 8  # of twenty; the JSON has them all
# Each method has items that the other lacks, so the order of their common table is stated.
_CATAMARAN_ROWS = (
    "structure", "superstructure", "coating", "non_metal", "hull",
    "engines", "gearboxes", "propulsors", "auxiliaries", "machinery",
    "outfit", "margin", "lightship", "deadweight", "displacement",
)  # fmt: skip


def estimate_summary(estimate: Estimate, wording: Wording) -> list[Block]:
    """Return each method that gave something, the remarks, what would unlock more, and the sources."""
    started = [method for method in estimate.methods if method.started]
    blocks: list[Block] = [Heading(wording(f"estimate.title.{estimate.kind}"), 0)]
    if pair := [method for method in estimate.methods if method.id in _SIDE_BY_SIDE]:
        blocks += [side_by_side(pair, _CATAMARAN_ROWS, wording), *_footnotes(pair, wording)]
    for method in started:
        if method.id in _SIDE_BY_SIDE:
            continue
        if values_of(method.items):
            blocks += [_table(method, wording), *_footnotes([method], wording)]
        else:
            blocks += [Heading(_title(method, wording)), *_refusals([method], wording)]
    if estimate.fits:
        blocks += _fits(estimate.fits, wording)
    if estimate.notices:
        blocks += [Heading(wording("estimate.remarks")), *remarks(estimate.notices, wording, estimate.cells)]
    return [
        *blocks,
        *_unlocking(estimate, wording),
        Heading(wording("estimate.sources")),
        *(Paragraph(paper, "small") for paper in sources(started, wording)),
    ]


def _table(method: MethodEstimate, wording: Wording) -> Table:
    header = [wording(f"estimate.column.{name}") for name in ("item", "value", "low", "high")]
    rows = []
    for item in method.items:
        spread = (item.spread, *(item.interval or (None, None)))
        rows.append(item_row(item, wording, item_figure(item), *(figure(each, 2) or "" for each in spread)))
    return table((*header[:2], "±", *header[2:]), rows, _title(method, wording))


def _title(method: MethodEstimate, wording: Wording) -> Text:
    authors = note(f"estimate.authors.{method.paper}")
    return wording("estimate.titled", method=method_name(method, wording), authors=authors)


def _footnotes(methods: Sequence[MethodEstimate], wording: Wording) -> list[Block]:
    return [*_refusals(methods, wording), Paragraph(basis(methods, wording), "small")]


def _refusals(methods: Sequence[MethodEstimate], wording: Wording) -> list[Block]:
    """Return why items are refused, those with one reason together."""
    refused: list[EstimatedItem] = [item for method in methods for item in method.items if item.own_refusal]
    blocks: list[Block] = []
    for reason in distinct(item.refusal for item in refused):
        names = join(
            "; ", (wording(f"estimate.item.{item.id}") for item in refused if item.refusal == reason)
        )
        blocks.append(Paragraph(wording("estimate.refused", items=names, reason=reason), "warning"))
    return blocks


def _fits(fits: Sequence[PrototypeCurve], wording: Wording) -> list[Block]:
    names = ("module", "form", "r", "fisher", "left_out")
    rows = tuple(
        row(
            _module(fit, wording),
            wording(f"estimate.form.{fit.form}"),
            Figure(fit.r, 4),
            Figure(fit.fisher, 1),
            Figure(100 * fit.left_out_error, 1),
            style="total" if fit.chosen else "plain",
        )
        for fit in fits[:_FITS_SHOWN]
    )
    title = wording("estimate.fits", shown=len(rows), count=len(fits))
    best = fits[0]
    curve = wording(f"estimate.curve.{best.form}", a=best.a, b=best.b)
    chosen = wording("estimate.chosen", module=_module(best, wording), curve=curve)
    return [
        Table(tuple(wording(f"estimate.column.{name}") for name in names), rows, title),
        *([Paragraph(chosen)] if best.chosen else []),
        Paragraph(wording("estimate.about_fits", limit=best.fisher_limit), "small"),
    ]


def _module(fit: PrototypeCurve, wording: Wording) -> str:
    name = fit.module.replace("delta", "δ").replace(" ", "·")
    return name.replace(".", ",") if wording.lang == "ru" else name


def _unlocking(estimate: Estimate, wording: Wording) -> list[Block]:
    """Return, for each method that could give more, the options that it lacks."""
    lines: list[Block] = [
        Paragraph(method_name(method, wording) + ": " + " ".join(map(option_of, method.needs)), "item")
        for method in estimate.methods
        if method.needs
    ]
    if not lines:
        return []
    explained = Paragraph(wording("estimate.options_explained", kind=estimate.kind), "small")
    return [Heading(wording("estimate.unlock")), *lines, explained]
