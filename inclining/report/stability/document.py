"""The stability report, and its summary for the terminal."""

from collections.abc import Iterator
from pathlib import Path

from inclining.document.blocks import (
    BLUE,
    RED,
    Block,
    Chart,
    Charts,
    Document,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Series,
    Table,
)
from inclining.document.saving import write_document
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.report.fitting import fitted
from inclining.report.parts import figure, mass_digits, row, typed_digits
from inclining.report.places import placed
from inclining.report.stability import basis, verdict
from inclining.report.stability.capacity import capacity_blocks
from inclining.report.stability.condition import condition_blocks, levers_table, sized
from inclining.report.stability.damaged import governing
from inclining.report.stability.inside.arrangement import arrangement
from inclining.report.stability.inside.damage import damage_blocks
from inclining.report.stability.inside.tables import spaces_table, tank_tables
from inclining.report.stability.working import working_blocks
from inclining.stability.result import Stability
from inclining.version import __version__

_CHARTED_HEELS = (10, 20, 30, 40, 60)

_TITLES = {  # by whether damage was worked
    False: ("stability.title", "stability.title_provisional"),
    True: ("spaces.title", "spaces.title_provisional"),
}


def write_stability(stability: Stability, path: str | Path, *, lang: str = "ru") -> None:
    """Write the stability report as PDF, Word or Excel, by the suffix of `path`, in "ru" or "en".

    The file appears whole or not at all, and replaces no trial and no edited file. Raises `InputError`
    if it cannot be written.
    """
    write_document(stability_report(stability, lang), path, stability.trial.origin.inputs)


def stability_report(stability: Stability, lang: str = "ru") -> Document:
    """Return the summary, a page a condition, the limiting KG, the cross curves and the working."""
    wording, name = sized(stability, Wording(lang)), stability.trial.vessel.name
    plain, provisional = _TITLES[any(each.damage for each in stability.conditions)]
    title = wording(provisional if stability.provisional else plain)
    number = basis.document_number(stability, wording)
    blocks: list[Block] = [basis.approval(stability, wording), Heading(title, 0)]
    blocks.append(Paragraph(Text.of(name).styled(bold=True) + "\n" + number, "centred"))
    blocks += fitted(_first_page(stability, wording), wording)
    for index, condition in enumerate(stability.conditions, 1):
        blocks += [PageBreak(), Heading(wording("stability.condition", number=index, name=condition.name))]
        blocks += [
            block for part in condition_blocks(stability, condition, wording).values() for block in part
        ]
    if stability.inside:
        blocks += [PageBreak(), Heading(wording("spaces.heading.inside"))]
        blocks += arrangement(stability, wording, stability.conditions[0])
        blocks += fitted([*spaces_table(stability, wording), *tank_tables(stability, wording)], wording)
    if any(each.damage for each in stability.conditions):
        blocks += [PageBreak(), Heading(wording("spaces.heading.damage"))]
        blocks += fitted(damage_blocks(stability, wording), wording)
    if stability.cross_curves:
        blocks += [
            PageBreak(),
            *fitted([*_limiting_kgs(stability, wording), *_cross_curves(stability, wording)], wording),
        ]
    blocks += fitted(_levers(stability, wording), wording)
    blocks += fitted(_working(stability, wording), wording)
    blocks += fitted(_basis(stability, wording), wording)
    named = number if stability.trial.booklet and stability.trial.booklet.number else wording(plain)
    footer = [named, Text.of(f"inclining {__version__}"), *verdict.stamps(stability, wording)]
    return Document(f"{title}. {name}", lang, tuple(blocks), join(" · ", footer))


def stability_summary(stability: Stability, wording: Wording) -> list[Block]:
    """Return what the terminal shows. The verdict comes last, where the eye stops."""
    wording, trial = sized(stability, wording), stability.trial
    blocks = [
        Heading(" — ".join(filter(None, (trial.vessel.name, trial.origin.file)))),
        *_summary(stability, wording),
        *assumptions(stability, wording),
        Heading(wording("protocol.section.conclusion"), 2),
        *warnings(stability, wording),
        *reasons(stability, wording),
        *verdict.flag(stability, wording),
        verdict.overall(stability, wording),
    ]
    return fitted(blocks, wording)


def _first_page(stability: Stability, wording: Wording) -> Iterator[Block]:
    origin, conditions = stability.trial.origin, stability.trial.conditions
    if conditions and conditions.note:
        yield Paragraph(wording("protocol.front.note", note=conditions.note))
    yield verdict.overall(stability, wording)
    yield from verdict.flag(stability, wording)
    yield from _summary(stability, wording)
    yield from reasons(stability, wording)
    yield from warnings(stability, wording)
    files = [
        wording("protocol.front.checksum", file=name, checksum=sha) for name, sha in origin.checksums.items()
    ]
    yield Paragraph(join("\n", [wording("protocol.front.program", version=__version__), *files]), "small")
    yield basis.signatures(stability, wording)


def lightship_text(stability: Stability, wording: Wording) -> Text:
    """Return the lightship with its source, and where the hull's shape comes from."""
    light = stability.lightship
    found = wording(
        "stability.light",
        basis=stability.basis,
        mass=light.displacement,
        x=light.x_g,
        y=light.y_g,
        z=light.z_g,
    )
    if result := stability.result:
        found += " " + wording("stability.trial_rules", name=result.rules.called(wording.lang))
    return found + " " + wording.say(stability.hull) if stability.has_shape else found


def _summary(stability: Stability, wording: Wording) -> Iterator[Block]:
    digits = mass_digits(stability.lightship.displacement)
    yield verdict.whose(stability, wording)
    yield Paragraph(lightship_text(stability, wording))
    if stability.damage.scope == "whole":
        yield Paragraph(wording("spaces.scope.whole", count=len(stability.damage.cases)))
    columns = ("condition", "displacement", "fore", "aft", "list", "h", "z_g_corrected", "ceiling", "verdict")
    rows = (
        row(
            each.name,
            Figure(each.weight.displacement, digits),
            figure(each.surface.fore if each.surface else None, 2),
            figure(each.surface.aft if each.surface else None, 2),
            figure(each.list, 1),
            figure(each.h),
            figure(each.z_g_corrected),
            figure(each.limiting_kg.z_g if each.limiting_kg else None),
            verdict.short(each, wording),
            style="failed" if each.verdict == "fails" else "plain",
        )
        for each in stability.conditions
    )
    yield Table(tuple(wording(f"stability.column.{name}") for name in columns), tuple(rows))
    yield from capacity_blocks(stability, wording)


def reasons(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield why conditions do not meet the criteria, and their warnings; each sentence once."""
    names: dict[Text, list[Text]] = {}
    for each in stability.conditions:
        sentences = list(verdict.findings(stability, each, wording))[1:]
        sentences = [text for text in sentences if text != wording("stability.reserved.provisional")]
        sentences += [wording.say(notice) for notice in each.notices if notice.level is Level.WARNING]
        for sentence in sentences:
            names.setdefault(sentence, []).append(wording("rules.quoted", name=each.name))
    for sentence, found in names.items():
        everywhere = len(found) == len(stability.conditions)
        yield Paragraph(sentence if everywhere else join(", ", found) + ". " + sentence, "item")


def warnings(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield those of the whole assessment, each behind its place in the file."""
    for notice in stability.warnings:
        yield Paragraph(placed(wording, notice, stability.trial.origin.cells), "warning")


def assumptions(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield all that was assumed, under a heading."""
    own = (notice for each in stability.conditions for notice in each.notices)
    notices = (*stability.notices_of(Level.ASSUMPTION), *(n for n in own if n.level is Level.ASSUMPTION))
    if texts := dict.fromkeys(placed(wording, notice, stability.trial.origin.cells) for notice in notices):
        yield Heading(wording("stability.section.assumptions"), 2)
        yield from (Paragraph(text, "item") for text in texts)


def _limiting_kgs(stability: Stability, wording: Wording) -> Iterator[Block]:
    curves, digits = stability.cross_curves, mass_digits(stability.lightship.displacement)
    yield Heading(wording("stability.section.ceiling"))
    yield from verdict.flag(stability, wording)
    yield Paragraph(wording("stability.ceiling_text", density=stability.density), "small")
    if not all(curve.limiting_kg.complete for curve in curves):
        yield Paragraph(wording("stability.ceiling_incomplete"), "warning")
    rows = (
        row(
            Figure(curve.draught, typed_digits((each.draught for each in curves), 2)),
            Figure(curve.displacement, digits),
            *map(figure, (curve.z_m, curve.limiting_kg.z_g, curve.limiting_kg.h)),
            governing(curve.limiting_kg, wording),
        )
        for curve in curves
    )
    columns = ("draught", "displacement", "z_m", "ceiling", "least_h", "governs")
    yield Table(tuple(wording(f"stability.column.{name}") for name in columns), tuple(rows))
    limits = [
        (curve.displacement, curve.limiting_kg.z_g) for curve in curves if curve.limiting_kg.z_g is not None
    ]
    afloat = {str(n): each for n, each in enumerate(stability.conditions, 1) if each.surface}
    points = [(each.weight.displacement, each.z_g_corrected) for each in afloat.values()]
    series = (
        Series.through(limits, "line", RED, wording("stability.chart.ceiling")),
        Series.through(points, "points", BLUE, wording("stability.chart.conditions"), afloat),
    )
    across = wording("stability.column.displacement")
    crossed = (
        Series.through([(curve.displacement, curve.kn[heel]) for curve in curves], "line", n, f"{heel}°")
        for n, heel in enumerate(_CHARTED_HEELS)
    )
    charts = (
        Chart(
            wording("stability.section.ceiling"), across, wording("stability.column.z_g_corrected"), series
        ),
        Chart(
            wording("stability.section.cross_curves"), across, wording("stability.chart.kn"), tuple(crossed)
        ),
    )
    yield Charts(charts, columns=2, in_workbook=True)


def _cross_curves(stability: Stability, wording: Wording) -> Iterator[Block]:
    curves, digits = stability.cross_curves, mass_digits(stability.lightship.displacement)
    yield Heading(wording("stability.section.cross_curves"))
    yield from verdict.flag(stability, wording)
    yield Paragraph(wording("stability.cross_text"), "small")
    heels = (wording("stability.column.kn", heel=heel) for heel in curves[0].kn)
    rows = (row(Figure(curve.displacement, digits), *map(figure, curve.kn.values())) for curve in curves)
    yield Table((wording("stability.column.displacement"), *heels), tuple(rows))


def _levers(stability: Stability, wording: Wording) -> Iterator[Block]:
    yield PageBreak()
    if any(each.levers for each in stability.conditions):
        yield Heading(wording("stability.section.levers"))
        yield from verdict.flag(stability, wording)
    for number, each in enumerate(stability.conditions, 1):
        if each.levers:
            side = verdict.side_name(each.levers.side, wording)
            title = wording("stability.levers_of", number=number, name=each.name, side=side)
            yield levers_table(each.levers, title, wording)


def _working(stability: Stability, wording: Wording) -> Iterator[Block]:
    parts = [list(working_blocks(stability, each, wording)) for each in stability.conditions]
    if any(parts):
        yield Heading(wording("stability.section.working"))
        yield from verdict.flag(stability, wording)
    for number, (each, part) in enumerate(zip(stability.conditions, parts, strict=True), 1):
        if part:
            yield Heading(wording("stability.condition", number=number, name=each.name), 2)
            yield from part


def _basis(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield the criteria with their sources, the data that they drew on, and the method."""
    yield Heading(wording("stability.section.criteria"))
    yield from basis.criteria_blocks(stability, wording)
    yield Heading(wording("stability.section.particulars"), 2)
    yield basis.particulars(stability, wording)
    yield from basis.inputs(stability, wording)
    yield from assumptions(stability, wording)
    yield Heading(wording("stability.section.method"), 2)
    yield Paragraph(wording("stability.method"), "small")
