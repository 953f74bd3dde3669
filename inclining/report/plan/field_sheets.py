"""Blank sheets to fill in aboard. Their headings are those of the trial workbook, for easy copying."""

from collections.abc import Sequence

from inclining.document.blocks import Block, Content, Figure, Heading, PageBreak, Paragraph, Signatures, Table
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.plan import Plan
from inclining.report.parts import row, typed_digits
from inclining.report.plan.taping import section_sketch

CONDITIONS = (
    "date", "start_time", "end_time", "place", "water_density", "wind", "waves", "current", "water_depth",
    "air_temperature", "water_temperature", "weather", "moorings",
)  # fmt: skip
AXES = ("x", "y", "z")  # headed by the symbol alone, to leave room for writing
DRAUGHT = ("x", "port", "starboard", "breadth")
FREEBOARD = ("x", "deck_height", *DRAUGHT[1:])
LOAD = ("name", "mass", *AXES)
LOADS = {
    "missing": (LOAD, 6),
    "surplus": (LOAD, 7),
    "relocated": ((*LOAD, "to_x", "to_y", "to_z"), 3),
    "tanks": ((*LOAD, "length", "breadth", "density"), 14),
}
"""For each kind of load, its columns and the number of empty lines."""

DRAUGHT_MARKS = 3  # aft, midships, fore
SPARE_SHIFTS = 2  # empty lines, for a shift that has to be repeated
OPENINGS, WINDAGE_PARTS, ROLL_SERIES = 6, 6, 5  # empty lines
SWING_EXTREMES = 3  # the fewest that cancel the damping of a swing


def field_sheets(plan: Plan, wording: Wording) -> list[Block]:
    """Return the sheets, each on a page of its own and with a line to sign."""
    pages: list[tuple[str, list[Block]]] = [
        ("conditions", [_named("conditions", CONDITIONS, wording), *_waterline(plan, wording)]),
        ("breadths", _breadths(plan, wording)),
        ("deck", _deck(plan, wording)),
        ("form", _form_and_openings(wording)),
        ("experiment", [_weights(plan, wording), *_instruments(plan, wording)]),
        *(("readings", _readings(plan, number, wording)) for number in range(1, plan.rig.count + 1)),
        ("after", _after(plan, wording)),
        ("loads", [_loads(kind, wording) for kind in ("missing", "surplus", "relocated")]),
        ("tanks", [_loads("tanks", wording), Paragraph(wording("plan.sheet.tanks_hint"), "small")]),
    ]
    blocks: list[Block] = []
    for number, (key, sheet) in enumerate(pages, 1):
        title = wording("plan.sheet.title", number=number, name=wording(f"plan.sheet.{key}"))
        signature = Signatures(((wording("plan.sheet.measured_by"), ""),))
        if key != "readings":
            sheet.append(axes(plan, "plan.sheet.axes", wording))
        blocks += [PageBreak(), Heading(title), Paragraph(plan.trial.vessel.name, "small"), *sheet, signature]
    return blocks


def axes(plan: Plan, key: str, wording: Wording) -> Paragraph:
    """Return the phrase `key` on the file's axes, with a caution if its units are not the sheets'."""
    vessel, origin = plan.trial.vessel, plan.trial.origin
    text = wording(key + "_aft" * vessel.file_runs_aft, midships=vessel.file_x(vessel.midships))
    metric = {"length": "m", "mass": "t", "reading": "mm"}
    if any(origin.as_written("units", name) not in (None, unit) for name, unit in metric.items()):
        text += " " + wording("plan.other_units")
    return Paragraph(text, "small")


def _blank(
    header: Sequence[Text], starts: Sequence[Sequence[Content]], title: Text | str = "", first: float = 1.0
) -> Table:
    """Return a table whose rows begin with `starts` and are otherwise empty; `first` widens column one."""
    rows = tuple(row(*start, *[""] * (len(header) - len(start))) for start in starts)
    return Table(tuple(header), rows, title, (first, *[1.0] * (len(header) - 1)), writable=True)


def _form(
    section: str,
    columns: Sequence[str],
    starts: Sequence[Sequence[Content]],
    wording: Wording,
    first: float = 1.0,
) -> Table:
    """Return a blank table for a section of the trial file."""
    header = [
        wording(f"plan.column.{column}" if column in AXES else f"fields.{section}.{column}.label")
        for column in columns
    ]
    return _blank(header, starts, wording(f"fields.{section}.label"), first)


def _stations(stations: Sequence[float]) -> list[list[Content]]:
    digits = min(typed_digits(stations, 1), 2)
    return [[Figure(x, digits)] for x in stations]


def _freeboard_stations(plan: Plan) -> list[list[Content]]:
    return _stations([plan.trial.vessel.file_x(x) for x in plan.freeboard_stations])


def _named(section: str, keys: Sequence[str], wording: Wording) -> Table:
    rows = tuple(row(wording(f"fields.{section}.{key}.label"), "") for key in keys)
    return Table((), rows, widths=(1.0, 1.2), writable=True)


def _waterline(plan: Plan, wording: Wording) -> list[Block]:
    return [
        _form("survey.freeboards", FREEBOARD, _freeboard_stations(plan), wording),
        _form("survey.draughts", DRAUGHT, [()] * DRAUGHT_MARKS, wording),
        Paragraph(wording("plan.sheet.waterline_hint"), "small"),
    ]


def _after(plan: Plan, wording: Wording) -> list[Block]:
    return [
        Paragraph(wording("plan.sheet.after_hint")),
        _form("survey.freeboards_after", FREEBOARD, _freeboard_stations(plan), wording),
        _form("survey.draughts_after", DRAUGHT, [()] * DRAUGHT_MARKS, wording),
        Paragraph(wording("plan.sheet.roll_hint")),
        _form("roll.series", ("rolls", "seconds"), [()] * ROLL_SERIES, wording),
    ]


def _along(plan: Plan, columns: Sequence[Text], wording: Wording) -> Table:
    """Return a blank table with a row for each station at which the hull is taped."""
    stations = plan.breadth_stations
    in_file = _stations([plan.trial.vessel.file_x(x) for x in stations])
    from_aft = _stations([x - stations[0] for x in stations])
    inner = zip(in_file[1:-1], from_aft[1:-1], strict=True)
    starts: list[Sequence[Content]] = [
        [wording("plan.sheet.aft_end")],
        *([str(number), *x, *distance] for number, (x, distance) in enumerate(inner, 1)),
        [wording("plan.sheet.fore_end")],
    ]
    return _blank(
        [*(wording(f"plan.column.{key}") for key in ("station", "x", "from_aft")), *columns], starts
    )


def _breadths(plan: Plan, wording: Wording) -> list[Block]:
    use = "breadths_use" if plan.method == "hull-fit" else "breadths_optional"
    keys = ("deck_breadth", "port_inset", "starboard_inset", "breadth")
    return [
        Paragraph(wording(f"plan.sheet.{use}")),
        Paragraph(wording("plan.sheet.breadths_hint")),
        _along(plan, [wording(f"plan.column.{key}") for key in keys], wording),
    ]


def _deck(plan: Plan, wording: Wording) -> list[Block]:
    columns = [
        wording("fields.hull.deck.breadth.label"),
        *(wording(f"plan.column.{side}_freeboard") for side in ("port", "starboard", "mean")),
    ]
    return [
        Paragraph(wording("plan.sheet.deck_hint")),
        section_sketch(wording),
        _along(plan, columns, wording),
    ]


def _form_and_openings(wording: Wording) -> list[Block]:
    return [
        Paragraph(wording("plan.sheet.form_hint")),
        _named("hull", ("bilge", "chine_height", "bottom"), wording),
        Paragraph(wording("plan.sheet.openings_hint")),
        _form("hull.openings", ("name", *AXES), [()] * OPENINGS, wording, first=2.0),
        Paragraph(wording("fields.hull.windage.hint")),
        _form("hull.windage", ("name", "area", "z"), [()] * WINDAGE_PARTS, wording, first=2.0),
    ]


def _weights(plan: Plan, wording: Wording) -> Table:
    return _form("experiment.weights", LOAD, [[group.name] for group in plan.scheme.groups], wording)


def _steps(plan: Plan, wording: Wording) -> list[Sequence[Content]]:
    """Return each step's number and group, counted from the first position as in the protocol."""
    groups: list[Content] = [wording("plan.sheet.start"), *(move.group for move in plan.scheme.moves)]
    return [*([str(number), group] for number, group in enumerate(groups, 1)), *[()] * SPARE_SHIFTS]


def _instruments(plan: Plan, wording: Wording) -> list[Block]:
    numbers = [[str(number)] for number in range(1, plan.rig.count + 1)]
    header = [wording(f"plan.column.{key}") for key in ("step", "group", "travel_measured", "time", "remark")]
    return [
        _form("experiment.instruments", ("name", "kind", "length", "x"), numbers, wording),
        _blank(header, _steps(plan, wording), wording("plan.sheet.moves")),
    ]


def _readings(plan: Plan, instrument: int, wording: Wording) -> list[Block]:
    """Return one observer's sheet. It shows no expected reading, which would bias the eye."""
    if plan.rig.kind == "pendulum":
        values = [wording("plan.column.extreme", number=n) for n in range(1, SWING_EXTREMES + 1)]
    else:
        values = [wording(f"plan.column.{key}") for key in ("port_level", "starboard_level", "difference")]
    header = [
        wording("plan.column.step"),
        wording("plan.column.group"),
        *values,
        wording("plan.column.remark"),
    ]
    return [
        Paragraph(wording(f"plan.sheet.hint.{plan.rig.kind}")),
        _blank(header, _steps(plan, wording), wording("plan.sheet.instrument", number=instrument)),
    ]


def _loads(kind: str, wording: Wording) -> Table:
    columns, lines = LOADS[kind]
    return _form(f"loads.{kind}", columns, [()] * lines, wording, first=2.0)
