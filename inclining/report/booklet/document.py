"""The stability booklet, on the pattern of the Maritime Register's Rules, part IV, appendix 1."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from inclining.document.blocks import Block, Contents, Document, Heading, PageBreak, Paragraph, Table
from inclining.document.saving import AddSheets, write_document
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.report.booklet import form, guidance, technical
from inclining.report.booklet.calculator import add_calculator
from inclining.report.fitting import fitted
from inclining.report.parts import row
from inclining.report.stability import basis, verdict
from inclining.report.stability.capacity import capacity_blocks
from inclining.report.stability.condition import condition_blocks, sized
from inclining.report.stability.document import assumptions, lightship_text, reasons, warnings
from inclining.report.stability.inside.arrangement import arrangement
from inclining.report.stability.inside.damage import damage_blocks
from inclining.report.stability.inside.tables import spaces_table, tank_tables
from inclining.stability.booklet.tables import Booklet
from inclining.stability.result import Stability
from inclining.version import __version__

_ACQUAINTED = 6  # lines to sign on
_SKETCHED = 20  # cases of damage, the worst first


def write_booklet(booklet: Booklet, path: str | Path, *, lang: str = "ru") -> None:
    """Write the booklet as PDF, Word or Excel, by the suffix of `path`. A workbook is also the calculator.

    The file appears whole or not at all, and replaces no trial and no edited file. Raises `InputError`
    if it cannot be written.
    """
    inputs = booklet.stability.trial.origin.inputs
    write_document(booklet_document(booklet, lang), path, inputs, calculator_sheets(booklet, lang))


def calculator_sheets(booklet: Booklet, lang: str) -> AddSheets | None:
    """Return what adds the master's calculator to a workbook; None if the booklet has no table of limits."""
    wording = Wording(lang)
    return (
        partial(add_calculator, booklet, stamps(booklet.stability, wording), wording)
        if booklet.limits
        else None
    )


def stamps(found: Stability, wording: Wording) -> list[Text]:
    """Return what every page must say of a booklet that is not fit to sail by."""
    said = [] if found.verdict == "meets" else [wording(f"booklet.stamp.{found.verdict.replace(' ', '_')}")]
    said += [wording("booklet.stamp.predicted")] * (found.result is None and bool(found.trial.conversion))
    said += [wording("booklet.stamp.intact_only")] * (found.damage.scope == "intact only")
    return [*said, *verdict.stamps(found, wording)]


def booklet_document(booklet: Booklet, lang: str = "ru") -> Document:
    """Return the title, the particulars, the guidance, the conditions, the tables and the form."""
    found = booklet.stability
    wording, name = sized(found, Wording(lang)), found.trial.vessel.name
    title = wording("booklet.title_with_damage" if found.damage.cases else "booklet.title")
    sections: dict[str, Iterable[Block]] = {
        "particulars": _particulars(found, wording),
        "guidance": guidance.restrictions(booklet, wording),
        "conditions": _conditions(found, wording),
        "damage": damage_blocks(found, wording, _SKETCHED) if found.damage.cases else (),
        "limits": technical.limits(booklet, wording),
        "form": form.hand_check(booklet, wording),
        "hydrostatics": technical.hydrostatics(booklet, wording),
        "cross_curves": technical.cross_curves(booklet, wording),
        "tanks": tank_tables(found, wording),
        "basis": _basis(found, wording),
        "acquainted": _acquainted(wording),
    }
    stamped = join(" · ", stamps(found, wording))
    blocks = [*_title_page(found, title, wording), PageBreak(), Contents(wording("booklet.contents"))]
    blocks += [Paragraph(wording(f"booklet.{key}"), "small") for key in ("pattern", "axes")]
    filled = [(key, part) for key, each in sections.items() if (part := list(each))]
    for number, (key, part) in enumerate(filled, 1):
        blocks += [PageBreak()] * (key not in ("tanks", "cross_curves"))
        blocks.append(Heading(f"{number}. " + wording(f"booklet.section.{key}")))
        blocks += [Paragraph(stamped, "warning")] if stamped else []
        blocks += part if key == "conditions" else fitted(part, wording)
    footer = [stamped.styled(bold=True)] if stamped else []
    footer += [basis.document_number(found, wording), Text.of(name)]
    return Document(f"{title}. {name}", lang, tuple(blocks), join(" · ", footer))


def _unplaced(found: Stability) -> Stability:
    """The master never sees the file, so a remark names its table, and not its line or its cell."""
    origin = replace(found.trial.origin, cells={})
    return replace(found, trial=found.trial.model_copy(update={"origin": origin}))


def _title_page(found: Stability, title: Text, wording: Wording) -> Iterator[Block]:
    trial = found.trial
    yield basis.approval(found, wording)
    yield Heading(title, 0)
    yield Paragraph(
        Text.of(trial.vessel.name).styled(bold=True) + "\n" + basis.document_number(found, wording), "centred"
    )
    if trial.conditions and trial.conditions.note:
        yield Paragraph(wording("protocol.front.note", note=trial.conditions.note))
    yield verdict.overall(found, wording)
    yield from verdict.flag(found, wording)
    yield verdict.whose(found, wording)
    yield from reasons(found, wording)
    yield from warnings(_unplaced(found), wording)
    files = (
        wording("protocol.front.checksum", file=n, checksum=sha) for n, sha in trial.origin.checksums.items()
    )
    yield Paragraph(join("\n", [wording("protocol.front.program", version=__version__), *files]), "small")
    yield basis.signatures(found, wording)


def _particulars(found: Stability, wording: Wording) -> Iterator[Block]:
    trial = found.trial
    yield basis.particulars(found, wording)
    yield Heading(wording("stability.lightship"), 2)
    yield Paragraph(lightship_text(found, wording))
    held = trial.conditions if found.result else None
    sources = {
        "fields.conditions.date": held and held.date and wording("booklet.value", value=held.date),
        "fields.conditions.place": held and held.place,
        "fields.conditions.document_number": held and held.document_number,
        "fields.approved.source": trial.approved and trial.approved.source,
        "fields.hydrostatics.source": trial.hydrostatics.source,
        "fields.conditions.documents": trial.conditions and trial.conditions.documents,
    }
    if lines := [row(wording(f"{key}.label"), text) for key, text in sources.items() if text]:
        yield Table((), tuple(lines), wording("booklet.sources"))
    if found.inside:
        yield from arrangement(found, wording)
        yield from spaces_table(found, wording)


def _conditions(found: Stability, wording: Wording) -> Iterator[Block]:
    yield from fitted([*guidance.summary(found, wording), *capacity_blocks(found, wording)], wording)
    for number, condition in enumerate(found.conditions, 1):
        yield PageBreak()
        yield Heading(wording("stability.condition", number=number, name=condition.name), 2)
        yield from (block for part in condition_blocks(found, condition, wording).values() for block in part)


def _basis(found: Stability, wording: Wording) -> Iterator[Block]:
    yield from basis.criteria_blocks(found, wording)
    yield from basis.inputs(found, wording)
    yield from assumptions(_unplaced(found), wording)
    yield Heading(wording("stability.section.method"), 2)
    yield Paragraph(wording("stability.method"), "small")


def _acquainted(wording: Wording) -> Iterator[Block]:
    header = tuple(wording(f"booklet.acquainted.{key}") for key in ("post", "name", "date", "signature"))
    yield Table(header, (row(*[""] * len(header)),) * _ACQUAINTED, writable=True)
