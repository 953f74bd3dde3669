"""The protocol of a trial as a neutral document: the body that is signed, and its annexes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from inclining.document.blocks import Block, Charts, Document, Heading, PageBreak, Table
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report import checks
from inclining.report.fitting import fitted
from inclining.report.protocol import acts, front
from inclining.report.protocol.sections import (
    arrangement,
    centre,
    conversion,
    cross_check,
    experiment,
    height,
    hydrostatics,
    lightship,
    roll,
    waterline,
)
from inclining.report.protocol.writer import Writer
from inclining.report.sources.working import for_reference, working


def protocol(result: Result, lang: str = "ru", full: bool = False) -> Document:
    """Return the protocol of an inclining or of a lightweight survey, in "ru" or "en".

    With `full` it has one more annex: the offsets, the power laws, the budget of z_g and the advice.
    """
    w = Writer(result, Wording(lang))
    annexes = [(name, content) for name, content in _annexes(w, full) if content]
    w.annexes = tuple(name for name, _ in annexes)
    blocks = front.first_page(w)
    sections = [(name, content) for name, content in _sections(w) if content]
    for number, (name, content) in enumerate(sections, 1):
        blocks += [Heading(f"{number}. " + w(f"section.{name}")), *content]
    for name, content in annexes:
        heading = w("annex.heading", letter=w.annex(name), title=w(f"annex.title.{name}"))
        blocks += [PageBreak(), Heading(heading, 0 if name == "acts" else 1), *content]
    title = f"{front.title(w)}. {result.trial.vessel.name}"
    return Document(title, lang, tuple(_numbered(w, fitted(blocks, w.wording))), front.footer(w))


def _sections(w: Writer) -> Iterator[tuple[str, list[Block]]]:
    heel = w.result.solution.heel
    yield "vessel", front.vessel(w)
    yield "conditions", [*front.conditions(w), *(arrangement.blocks(w) if heel else ())]
    yield "waterline", waterline.blocks(w)
    yield "hydrostatics", hydrostatics.blocks(w)
    if heel:
        yield "weights", experiment.weights(w, heel)
        yield "readings", experiment.readings(w, heel)
        yield "height", height.blocks(w, heel)
    yield "roll", roll.blocks(w)
    yield "centre" if heel else "centre_surveyed", centre.blocks(w)
    yield "lightship", lightship.blocks(w)
    yield "conversion", conversion.blocks(w)
    yield "uncertainty", lightship.uncertainty(w)
    yield "checks", checks.blocks(w.result, w.wording)
    yield "remarks", front.remarks(w)
    yield "conclusion", front.conclusion(w)


def _annexes(w: Writer, full: bool) -> Iterator[tuple[str, list[Block]]]:
    heel, estimate = w.result.solution.heel, cross_check.blocks(w.result, w.wording)
    yield "acts", acts.blocks(w) if w.acts else []
    yield "hull", working(w.result, w.wording)
    details = [*(() if heel else arrangement.blocks(w)), *waterline.plot(w)]
    details += height.details(w, heel) if heel else []
    yield "details", [*details, *([w.subheading("section.cross_check"), *estimate] if estimate else [])]
    if full:
        yield "further", [*for_reference(w.result, w.wording), *lightship.budget(w)]


def _numbered(w: Writer, blocks: Iterable[Block]) -> Iterator[Block]:
    """Number the tables that have a title and the figures that have a caption."""
    tables, figures = count(1), count(1)
    for block in blocks:
        if isinstance(block, Table) and block.title:
            yield replace(block, title=w("table", number=next(tables), title=block.title))
        elif isinstance(block, Charts) and block.caption:
            yield replace(block, caption=w("figure", number=next(figures), caption=block.caption))
        else:
            yield block
