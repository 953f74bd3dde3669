"""The plan of a trial: as a document with field sheets, as a summary, and as JSON."""

import math
from dataclasses import asdict
from typing import Any

from inclining.document.blocks import (
    BLUE,
    GREEN,
    RED,
    Block,
    Chart,
    Charts,
    Document,
    Drawing,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Series,
    Table,
)
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice
from inclining.plan import Plan
from inclining.report import checks
from inclining.report.fitting import fitted
from inclining.report.formula import Quantity, formula, given
from inclining.report.parts import figure, mass_digits, pairs, row, typed_digits
from inclining.report.places import placed
from inclining.report.plan.field_sheets import axes, field_sheets
from inclining.report.plan.taping import section_sketch, stations_sketch
from inclining.report.records import check_json, notices_json
from inclining.version import __version__


def plan_document(plan: Plan, lang: str) -> Document:
    """Return the plan, followed by blank sheets to take aboard."""
    wording, name = _wording(plan, lang), plan.trial.vessel.name
    sections = {
        "summary": [
            *_verdict(plan, wording),
            _essentials(plan, wording),
            *_notices(plan, Level.WARNING, wording),
        ],
        "ship": _ship(plan, wording),
        "ballast": _ballast(plan, wording),
        "shifts": _shifts(plan, wording),
        "limits": _limits(plan, wording),
        "taping": _taping(plan, wording),
    }
    blocks: list[Block] = [Heading(wording("plan.title"), 0), Paragraph(name, "centred")]
    for number, (key, section) in enumerate(sections.items(), 1):
        blocks += [PageBreak()] * (key == "taping")  # a page to take along
        blocks += [Heading(f"{number}. " + wording(f"plan.section.{key}")), *section]
    footer = wording("plan.footer", version=__version__)
    blocks = [*fitted(blocks, wording), *field_sheets(plan, wording)]
    return Document(f"{wording('plan.title')}: {name}", lang, tuple(blocks), footer)


def plan_summary(plan: Plan, wording: Wording) -> list[Block]:
    """Return the plan in brief, for the terminal."""
    wording = _wording(plan, wording.lang)
    blocks = [
        Heading(wording("plan.title") + ": " + plan.trial.vessel.name, 0),
        _essentials(plan, wording),
        _shifts_table(plan, wording),
        *_notices(plan, Level.ASSUMPTION, wording),
        *_notices(plan, Level.WARNING, wording),
        *_verdict(plan, wording),
    ]
    return fitted(blocks, wording)


def plan_json(plan: Plan, lang: str) -> dict[str, Any]:
    """Return the plan for scripts: metres, tonnes, degrees, and deflections in millimetres."""
    wording, ship, scheme, errors = _wording(plan, lang), plan.ship, plan.scheme, plan.forecast
    cells, file_x = plan.trial.origin.cells, plan.trial.vessel.file_x
    groups = [asdict(group) | {"x": file_x(group.x)} for group in scheme.groups]
    return {
        "file": plan.trial.origin.file,
        "method": plan.method,
        "rules": plan.rules.name,
        "feasible": plan.feasible,
        "expected": {
            "draught": ship.surface.draught,
            "trim": ship.surface.trim,
            "displacement": ship.displacement,
            "z_m": ship.elements.z_m,
            "z_g": ship.z_g,
            "h": ship.h,
            "heel": math.degrees(scheme.heel),
        },
        "h_range": list(errors.h_range),
        "ballast": {"mass": scheme.mass, "travel": scheme.travel, "groups": groups},
        "instruments": asdict(plan.rig),
        "shifts": [
            {
                "group": move.group,
                "travel": move.travel,
                "moment": move.moment,
                "heel": math.degrees(math.atan(move.tangent)),
                "deflection": plan.rig.deflection(move.tangent),
            }
            for move in scheme.moves
        ],
        "stations": _stations(plan),
        "uncertainty": {"displacement": errors.displacement, "h": errors.h, "z_g": errors.z_g},
        "h_error": errors.error,
        "checks": [check_json(check, lang) for check in plan.checks],
        "assumptions": notices_json(plan.notices_of(Level.ASSUMPTION), wording, cells),
        "warnings": notices_json(plan.warnings, wording, cells),
    }


def _wording(plan: Plan, lang: str) -> Wording:
    return Wording(lang).sized(plan.ship.displacement)


def _stations(plan: Plan) -> dict[str, list[float]]:
    stations = {"freeboards": plan.freeboard_stations, "breadths": plan.breadth_stations}
    return {name: list(map(plan.trial.vessel.file_x, xs)) for name, xs in stations.items()}


def _say(plan: Plan, notice: Notice, wording: Wording) -> Text:
    return placed(wording, notice, plan.trial.origin.cells)


def _notices(plan: Plan, level: Level, wording: Wording) -> list[Block]:
    if level is Level.WARNING:
        return [Paragraph(_say(plan, each, wording), "warning") for each in plan.warnings]
    return [Paragraph(_say(plan, each, wording), "item") for each in plan.notices_of(level)]


def _verdict(plan: Plan, wording: Wording) -> list[Block]:
    rules = plan.rules.called(wording.lang)
    if plan.feasible:
        met = wording("plan.feasible", rules=rules)
        if all(check.mark == "read" for check in plan.checks):
            return [Paragraph(met, "passed")]
        return [Paragraph(met + " " + wording("plan.unconfirmed"), "qualified")]
    failed = (
        checks.check_name(check, wording) + " " + wording("plan.against", value=value, limit=limit)
        for check in plan.checks
        if check.passed is False
        for value, limit in [checks.check_figures(check, wording)]
    )
    return [Paragraph(wording("plan.not_feasible", rules=rules, checks=join("; ", failed)), "failed")]


def _essentials(plan: Plan, wording: Wording) -> Table:
    ship, scheme, rig, errors = plan.ship, plan.scheme, plan.rig, plan.forecast
    lowest, highest = errors.h_range
    displacement = round(ship.displacement, mass_digits(ship.displacement))
    lines = {
        "ship": wording("plan.value.ship", draught=ship.surface.draught, displacement=displacement, h=ship.h),
        "ballast": wording(
            "plan.value.ballast",
            mass=scheme.mass,
            share=scheme.mass / ship.displacement,
            count=len(scheme.groups),
            each=scheme.groups[0].mass,
        ),
        "shifts": wording("plan.value.shifts", count=len(scheme.moves), travel=scheme.travel),
        "heel": wording("plan.value.heel", heel=math.degrees(scheme.heel)),
        "instruments": wording(f"plan.value.{rig.kind}", count=rig.count, length=rig.length),
        "deflection": wording(
            "plan.value.deflection",
            shift=rig.deflection(scheme.moves[0].tangent),
            side=rig.deflection(scheme.tangent),
        ),
        **{name: wording("plan.value.stations", xs=xs) for name, xs in _stations(plan).items()},
        "uncertainty": wording("plan.value.uncertainty", **asdict(errors)),
        "h_range": wording(
            f"plan.value.h_{'between' if highest else 'above'}", lowest=lowest, highest=highest
        ),
    }
    if not plan.feasible:
        del lines["h_range"]
    return pairs((wording(f"plan.line.{key}"), value) for key, value in lines.items())


def _ship(plan: Plan, wording: Wording) -> list[Block]:
    ship = plan.ship
    values = {
        "draught": figure(ship.surface.draught),
        "trim": figure(ship.surface.trim, signed=True),
        "density": figure(ship.density),
        "displacement": figure(ship.displacement, mass_digits(ship.displacement)),
        "z_m": figure(ship.elements.z_m),
        "z_g": figure(ship.z_g),
        "h": figure(ship.h),
    }
    return [
        Paragraph(wording("plan.with_ballast") + " " + wording.say(plan.choice)),
        pairs((wording(f"plan.ship.{key}"), value) for key, value in values.items()),
        *_notices(plan, Level.ASSUMPTION, wording),
    ]


def _ballast(plan: Plan, wording: Wording) -> list[Block]:
    scheme, ship = plan.scheme, plan.ship
    digits = typed_digits(group.mass for group in scheme.groups)
    header = tuple(wording(f"plan.column.{key}") for key in ("group", "mass", "x", "y", "side"))
    rows = tuple(
        row(
            group.name,
            Figure(group.mass, digits),
            Figure(plan.trial.vessel.file_x(group.x), 2),
            Figure(group.y, 2, signed=True),
            wording("plan.starboard" if group.y > 0 else "plan.port"),
        )
        for group in scheme.groups
    )
    tangent = Quantity(wording("formula.tan", argument="θ"), scheme.tangent, 4)
    moment = given("m", scheme.mass / 2, unit="t") * given("l", scheme.travel)
    stiffness = Quantity("D", ship.displacement, mass_digits(ship.displacement), unit="t") * Quantity(
        "h", ship.h
    )
    return [
        Paragraph(wording("plan.ballast_heels")),
        formula(wording, tangent, moment / stiffness),
        Table(header, rows, wording("plan.first_position")),
        axes(plan, "plan.axes", wording),
        Charts((_deck_chart(plan, wording),)),
    ]


def _deck_chart(plan: Plan, wording: Wording) -> Drawing:
    """Return the deck from above, with each group where it starts and where it is set down."""
    vessel, groups = plan.trial.vessel, plan.scheme.groups
    first = [(vessel.file_x(group.x), -group.y) for group in groups]
    low, high = min(first)[0], max(first)[0]
    ends = (low - (high - low) / 3, high + (high - low) / 3)
    names = (group.name for group in groups)
    series = (
        Series(ends, (vessel.B / 2,) * 2, "line", wording("plan.chart.port"), BLUE),
        Series(ends, (-vessel.B / 2,) * 2, "line", wording("plan.chart.starboard"), GREEN),
        *(Series((x, x), (y, -y), "dashed", colour=RED) for x, y in first),
        Series.through(first, "points", RED, wording("plan.chart.first"), names),
        Series.through(((x, -y) for x, y in first), "crosses", RED, wording("plan.chart.moved")),
    )
    title, label = wording("plan.chart.title"), wording("plan.column.x")
    return Drawing(series, title, label, height=130, mirrored=vessel.file_runs_aft)


def _shifts(plan: Plan, wording: Wording) -> list[Block]:
    spare = [Paragraph(wording("plan.spare_shift"))] if plan.rules.drop_worst_shift else []
    return [
        _shifts_table(plan, wording),
        Paragraph(
            wording(f"plan.rigging.{plan.rig.kind}", swing=2 * plan.rig.deflection(plan.scheme.tangent))
        ),
        *spare,
        Paragraph(wording("plan.first_shift")),
        Charts((_control_chart(plan, wording),)),
    ]


def _control_chart(plan: Plan, wording: Wording) -> Chart:
    """Return the expected line, on which to plot the readings by hand."""
    points = sorted({(move.moment, plan.rig.deflection(move.tangent)) for move in plan.scheme.moves})
    moments, deflections = zip(*points, strict=True)
    return Chart(
        wording("plan.chart.control"),
        wording("plan.column.moment"),
        wording("plan.column.deflection"),
        (Series(moments, deflections, "dashed", wording("plan.chart.expected")),),
    )


def _shifts_table(plan: Plan, wording: Wording) -> Table:
    keys = ("step", "group", "travel", "moment", "heel", "deflection")
    digits = typed_digits([plan.scheme.travel], 1)
    rows = tuple(
        row(
            str(number),
            move.group,
            Figure(move.travel, digits, signed=True),
            Figure(move.moment, mass_digits(plan.ship.displacement), signed=True),
            Figure(math.degrees(math.atan(move.tangent)), 2, signed=True),
            Figure(plan.rig.deflection(move.tangent), 0, signed=True),
        )
        for number, move in enumerate(plan.scheme.moves, 2)
    )
    first = row("1", wording("plan.sheet.start"), None, None, None, None)
    return Table(
        tuple(wording(f"plan.column.{key}") for key in keys), (first, *rows), wording("plan.shifts_table")
    )


def _taping(plan: Plan, wording: Wording) -> list[Block]:
    return [
        Paragraph(wording("plan.taping.optional" if plan.method == "offsets" else "plan.taping.use")),
        stations_sketch(plan, wording),
        section_sketch(wording),
        *(
            Paragraph(wording(f"plan.taping.{key}"), "item")
            for key in ("marking", "waterline", "deck", "form")
        ),
    ]


def _limits(plan: Plan, wording: Wording) -> list[Block]:
    return [
        checks.identity(plan.rules, wording),
        checks.checks_table(plan.checks, wording, topic="plan"),
        *checks.sources(plan.checks, wording),
        Paragraph(
            wording("plan.error_basis", mass=plan.trial.accuracy.mass, distance=plan.trial.accuracy.distance),
            "small",
        ),
        *checks.to_verify(plan.checks, wording),
    ]
