"""The lines drawing: three views to standard scales above a title block, then the tables."""

from dataclasses import replace
from pathlib import Path

from inclining.document.blocks import Block, Charts, Document, Drawing, PageBreak, Paragraph, Series, Table
from inclining.document.picture.layout import PAD, RULER
from inclining.document.printing import MM, PageSize
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.lines import Lines
from inclining.model.notice import Level
from inclining.report.lines import tables, views
from inclining.report.lines.cuts import SPACES, round_up
from inclining.report.lines.measured import measured_plan
from inclining.report.parts import row
from inclining.report.places import placed
from inclining.version import __version__

_METRE = 1000 * MM  # in points, at full size
_SCALES = (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)
_ROOM, _VIEWS_HEIGHT = 255.0, 150.0  # points, at most: for all three views, and for the two long ones
_LOWEST_PROFILE = 30.0  # points: in a lower one the buttocks run together, so the lengths are shortened
_BETWEEN = 24.0  # points from the half-breadth plan to the profile


def mark(lines: Lines, wording: Wording) -> Text:
    """Say whether the hull is recovered, taped or given."""
    return wording(f"lines.{views.origin(lines.shape)}")


def remarks(lines: Lines, wording: Wording) -> list[Paragraph]:
    """Return where the hull stops, the warnings about it, and what was assumed."""
    cells = lines.trial.origin.cells
    return [
        *tables.extent(lines.shape, wording),
        *(Paragraph(placed(wording, notice, cells), "warning") for notice in lines.warnings),
        *(Paragraph(placed(wording, notice, cells), "item") for notice in lines.notices_of(Level.ASSUMPTION)),
    ]


def lines_drawing(lines: Lines, lang: str) -> Document:
    """Return the drawing, for A4 paper on its side."""
    wording, vessel, frames = Wording(lang), lines.trial.vessel, lines.frames
    width = PageSize.a4(landscape=True).width - 2 * PAD
    length, half = float(frames.x[-1] - frames.x[0]), float(frames.y.max())
    height = float(frames.z.max() - frames.z.min())
    along = across = _scale(min(width / length, _VIEWS_HEIGHT / (height + half)))
    if height * _METRE / along < _LOWEST_PROFILE:
        across = _scale(min(_VIEWS_HEIGHT / (height + half), 2 * _LOWEST_PROFILE / height))
    left = _ROOM - (height + half) * _METRE / across
    of_body = _scale(min(left / height, (width - RULER) / (2 * half)))
    scales = wording(f"lines.view.{'true' if along == across else 'shortened'}", along=along, across=across)
    body = replace(
        views.body(frames, vessel, wording, lines.surface),
        title=wording("lines.view.body", scale=of_body),
        x_label="",
        scale=_METRE / of_body,
    )
    caveats = [mark(lines, wording), *(paragraph.text for paragraph in tables.extent(lines.shape, wording))]
    caveats += [wording("lines.see_warnings")] * bool(lines.warnings)
    blocks: list[Block] = [
        Charts((body,)),
        Charts((_long_views(lines, along, across, wording),)),
        _title_block(lines, scales, wording),
        Paragraph(join(" ", caveats), "warning" if lines.shape.recovered or lines.warnings else "small"),
        PageBreak(),
        *tables.plan_table(frames, vessel, wording),
        Paragraph(wording("lines.plan_note", spacing=vessel.L / SPACES), "small"),
        *remarks(lines, wording),
        *(
            measured_plan(lines.trial, frames, wording)
            if any(one.point for one in lines.shape.figures)
            else ()
        ),
        *tables.comparison(lines.shape, vessel, wording),
        *(tables.exact_offsets(frames, vessel, wording) if views.origin(lines.shape) != "given" else ()),
    ]
    title = wording("lines.title") + ": " + vessel.name
    footer = join(" · ", (wording(f"lines.footer.{views.origin(lines.shape)}"), title))
    return Document(str(title), lang, tuple(blocks), footer, landscape=True)


def _scale(most: float) -> float:
    """Return N of the largest standard scale 1:N that gives a metre no more than so many points."""
    return round_up(_METRE / most, _SCALES)


def _long_views(lines: Lines, along: float, across: float, wording: Wording) -> Drawing:
    """Return the profile above the half-breadth plan, on the same stations."""
    frames, vessel, point = lines.frames, lines.trial.vessel, across / _METRE
    grid, half = views.grid_of(frames, vessel, wording), float(frames.y.max())
    rise = half + _BETWEEN * point - float(frames.z.min())
    middle = (frames.x[0] + frames.x[-1]) / 2
    names = wording("lines.view.half_breadth"), wording("lines.view.profile")
    places = (middle, half + 7 * point), (middle, rise + frames.z.max() + 7 * point)
    series = (
        *views.half_breadth(frames, grid, 7 * point),
        *views.raised(views.profile(frames, grid, lines.surface, vessel), rise),
        Series.through(places, "text", tags=names),
    )
    return Drawing(series, stretch=along / across, scale=_METRE / along)


def _title_block(lines: Lines, scales: Text, wording: Wording) -> Table:
    vessel = lines.trial.vessel
    sizes = [
        wording(f"lines.size.{name}", value=value)
        for name in ("length", "breadth", "depth")
        if (value := getattr(vessel, name)) is not None
    ]
    source = wording("lines.made_from", file=Path(lines.trial.origin.file).name or "—", version=__version__)
    header = tuple(
        wording(f"lines.{key}") for key in ("title", "block.sizes", "block.scales", "block.source")
    )
    return Table(header, (row(Text.of(vessel.name).styled(bold=True), join("; ", sizes), scales, source),))
