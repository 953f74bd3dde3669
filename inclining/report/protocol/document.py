"""The protocol of a trial as a neutral document: the first page, the numbered sections and the acts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from inclining.document.blocks import Block, Charts, Document, Heading, Table
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report import checks
from inclining.report.fitting import fitted
from inclining.report.protocol import acts, front
from inclining.report.protocol.sections import (
    arrangement,
    centre,
    cross_check,
    experiment,
    height,
    hydrostatics,
    lightship,
    roll,
    waterline,
)
from inclining.report.protocol.writer import Writer


def protocol(result: Result, lang: str = "ru") -> Document:
    """Return the protocol of an inclining or of a lightweight survey, in "ru" or "en"."""
    w = Writer(result, Wording(lang))
    blocks = front.first_page(w)
    sections = [(name, content) for name, content in _sections(w) if content]
    for number, (name, content) in enumerate(sections, 1):
        blocks += [Heading(f"{number}. " + w(f"section.{name}")), *content]
    blocks += acts.blocks(w)
    title = f"{front.title(w)}. {result.trial.vessel.name}"
    return Document(title, lang, tuple(_numbered(w, fitted(blocks, w.wording))), front.footer(w))


def _sections(w: Writer) -> Iterator[tuple[str, list[Block]]]:
    heel = w.result.solution.heel
    yield "vessel", front.vessel(w)
    yield "conditions", [*front.conditions(w), *arrangement.blocks(w)]
    yield "waterline", waterline.blocks(w)
    yield "hydrostatics", hydrostatics.blocks(w)
    if heel:
        yield "weights", experiment.weights(w, heel)
        yield "readings", experiment.readings(w, heel)
        yield "height", height.blocks(w, heel)
    yield "roll", roll.blocks(w)
    yield "centre" if heel else "centre_surveyed", centre.blocks(w)
    yield "lightship", lightship.blocks(w)
    yield "uncertainty", lightship.uncertainty(w)
    yield "cross_check", cross_check.blocks(w.result, w.wording)
    yield "checks", checks.blocks(w.result, w.wording)
    yield "remarks", front.remarks(w)
    yield "conclusion", front.conclusion(w)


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
