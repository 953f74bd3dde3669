"""Restrictions for the master. Each is a datum, a result of the calculation, or the designer's own."""

from collections.abc import Iterable, Iterator

from inclining.document.blocks import Block, Figure, Heading, Paragraph, Table
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.booklet import BookletText
from inclining.report.parts import figure, mass_digits, row
from inclining.report.stability import basis, verdict
from inclining.report.stability.condition import DIGITS
from inclining.report.stability.damaged import governing
from inclining.report.stability.names import label_name, with_unit
from inclining.stability.booklet.tables import Booklet
from inclining.stability.criteria.setting import Duty
from inclining.stability.result import Stability

_BLANK_LINES = 4
_SIDE_BY_SIDE = 5  # conditions in one summary table


def restrictions(booklet: Booklet, wording: Wording) -> Iterator[Block]:
    """Yield what she may do, what must stay closed or full, and the designer's own text."""
    found = booklet.stability
    duty = Duty(found.trial, found.criteria, found.conditions[0].loading)
    parts = {
        "service": [*_service(found, duty, wording)],
        "loading": [*_loading(booklet, duty, wording)],
        "closed": [*_closed(found, wording)],
        "tanks": [*_tanks(found, wording)],
    }
    for key, texts in parts.items():
        if texts:
            yield Heading(wording(f"booklet.guidance.{key}"), 2)
            yield from (Paragraph(text, "item") for text in texts)
    yield Heading(wording("fields.booklet.instructions.label"), 2)
    own = [line.strip() for line in ((found.trial.booklet or BookletText()).instructions or "").splitlines()]
    yield from (Paragraph(line, "item") for line in own if line)
    if not any(own):
        yield Table((wording("booklet.by_designer"),), (row(""),) * _BLANK_LINES, writable=True)


def _quoted(names: Iterable[str], wording: Wording) -> Text:
    return join(", ", (wording("rules.quoted", name=name) for name in dict.fromkeys(names)))


def _service(found: Stability, duty: Duty, wording: Wording) -> Iterator[Text]:
    service, particulars = duty.service, duty.particulars
    is_river = any(table.rows_by == "river_class" for table in found.criteria.tables.values())
    if particulars.river_class and is_river:
        key = "class_o_waters" if service.class_o_waters else "river_class"
        yield wording(f"booklet.rule.{key}", name=label_name(particulars.river_class, wording))
    if service.navigation_area and not is_river:
        yield wording("booklet.rule.area", name=label_name(service.navigation_area, wording))
    if service.wave_height:
        yield wording("booklet.rule.waves", height=service.wave_height)
    if not duty.moving:
        yield wording("booklet.rule.still")
    elif turning := [
        n
        for c in found.conditions
        if c.levers
        for n in c.levers.heeling
        if found.criteria.moments[n].formula == "turning"
    ]:
        is_top = found.criteria.moments[turning[0]].at_top_speed
        speeds = (particulars.speed or 0.0, service.top_speed or 0.0)
        if speed := max(speeds) if is_top else speeds[0] or speeds[1]:
            yield wording("booklet.rule.speed", speed=speed)
    if service.towing:
        yield wording("booklet.rule.towing", pull=service.towing.pull, z=service.towing.z)
    iced = [each.name for each in found.conditions if each.loading.ice]
    yield (
        wording("booklet.rule.ice", names=_quoted(iced, wording)) if iced else wording("booklet.rule.no_ice")
    )
    yield from (basis.proviso_text(each, wording) for each in basis.provisos(found, "restriction"))


def _loading(booklet: Booklet, duty: Duty, wording: Wording) -> Iterator[Text]:
    found, vessel = booklet.stability, duty.trial.vessel
    if duty.particulars.passengers:
        yield wording("booklet.rule.passengers", count=int(duty.particulars.passengers))
    sound = [each for each in found.conditions if each.verdict != "fails"]
    if failing := [each.name for each in found.conditions if each.verdict == "fails"]:
        yield wording("booklet.rule.failing", names=_quoted(failing, wording))
    if draughts := [each.surface.draught for each in sound if each.surface]:
        yield wording("booklet.rule.draught", draught=max(draughts))
    on_deck = (
        [
            load
            for load in each.loading.loads
            if load.mass and load.z > (vessel.depth or 0) and (load.side_area or load.vary)
        ]
        for each in sound
    )
    if cargo := max(on_deck, key=lambda loads: sum(load.mass for load in loads), default=[]):
        mass = sum(load.mass for load in cargo)
        yield wording(
            "booklet.rule.deck_cargo", mass=mass, z=sum(load.mass * load.z for load in cargo) / mass
        )
    for each in found.conditions:
        if each.capacity.load and each.capacity.load.value is not None:
            names = _quoted((load.name for load in each.loading.loads if load.vary), wording)
            yield wording(
                "booklet.rule.most_load", names=names, mass=each.capacity.load.value, condition=each.name
            )
    for each in sound:
        for load in each.loading.hook:
            values = {"mass": load.mass, "y": abs(load.y), "z": load.z, "condition": each.name}
            yield wording("booklet.rule.hook", **values)
    if any(each.loading.hook for each in sound) and (waters := duty.service.lifting_waters):
        yield wording(f"booklet.rule.lifting_{waters}")
    yield wording("booklet.rule.other_conditions" if booklet.limits else "booklet.rule.no_other_conditions")


def _closed(found: Stability, wording: Wording) -> Iterator[Text]:
    hull = found.trial.hull
    if names := [each.name for each in hull.openings if each.is_unprotected]:
        angles = [c.levers.flooding_angle for c in found.conditions if c.levers and c.levers.flooding_angle]
        yield wording("booklet.rule.open", names=_quoted(names, wording))
        if angles:
            yield wording("booklet.rule.flooding", angle=min(angles))
    if names := [each.name for each in hull.openings if not each.is_unprotected]:
        yield wording("booklet.rule.weathertight", names=_quoted(names, wording))
    if found.has_shape:
        yield wording("booklet.rule.hull_closed")
    if hull.houses:
        yield wording("booklet.rule.houses", names=_quoted((each.name for each in hull.houses), wording))
    if found.damage.cases:
        yield wording("booklet.rule.bulkheads")


def _tanks(found: Stability, wording: Wording) -> Iterator[Text]:
    """A tank that no condition has slack was never checked so."""
    typed = [tank for each in found.conditions for tank in each.loading.tanks if tank.mass]
    slack = [tank.name for tank in typed if tank.free_surface_moment or tank.length]
    slack += [load.name for each in found.conditions for load in each.tanks if load.liquid]
    every = [
        *(tank.name for tank in typed),
        *(space.name for space in found.trial.hull.spaces if space.density),
    ]
    if slack:
        yield wording("booklet.rule.slack", names=_quoted(slack, wording))
    if others := [name for name in every if name not in slack]:
        yield wording("booklet.rule.not_slack", names=_quoted(others, wording))


def summary(found: Stability, wording: Wording) -> Iterator[Table]:
    """Yield the conditions side by side: how she floats, and each criterion's value against its limit."""
    digits, numbered = mass_digits(found.lightship.displacement), list(enumerate(found.conditions, 1))
    for first in range(0, len(numbered), _SIDE_BY_SIDE):
        part = [each for _, each in numbered[first : first + _SIDE_BY_SIDE]]
        figures: dict[str, list[Figure | None]] = {
            "displacement": [Figure(each.weight.displacement, digits) for each in part],
            "fore": [figure(each.surface.fore if each.surface else None, 2) for each in part],
            "aft": [figure(each.surface.aft if each.surface else None, 2) for each in part],
            "list": [figure(each.list, 1) for each in part],
            "x_g": [figure(each.weight.x_g) for each in part],
            "z_g": [figure(each.weight.z_g) for each in part],
            "correction": [figure(each.z_g_corrected - each.weight.z_g) for each in part],
            "z_g_corrected": [figure(each.z_g_corrected) for each in part],
            "ceiling": [figure(each.limiting_kg.z_g if each.limiting_kg else None) for each in part],
            "flooding_angle": [
                figure(each.levers.flooding_angle if each.levers else None, 1) for each in part
            ],
        }
        rows = [row(wording(f"stability.column.{key}"), *cells) for key, cells in figures.items()]
        for rule in {id(check.rule): check.rule for each in part for check in each.checks}.values():
            values: list[str | None] = []
            for check in (next((c for c in each.checks if c.rule is rule), None) for each in part):
                pair = (check.value, check.limit) if check else (None, None)
                texts = [wording.number(n, f".{DIGITS[rule.unit]}f") for n in pair if n is not None]
                values.append(
                    f"{texts[0]} ({'≥' if rule.sense == 'min' else '≤'}\u00a0{texts[1]})"
                    if texts[1:]
                    else None
                )
            rows.append(row(with_unit(rule, wording), *values))
        governs = (governing(each.limiting_kg, wording) if each.limiting_kg else None for each in part)
        rows.append(row(wording("stability.column.governs"), *governs))
        rows.append(
            row(
                wording("stability.column.verdict"),
                *(verdict.short(each, wording) for each in part),
                style="total",
            )
        )
        names = (f"{number}. {each.name}" for number, each in numbered[first : first + _SIDE_BY_SIDE])
        yield Table(
            (wording("stability.column.condition"), *names), tuple(rows), widths=(1.7, *[1.0] * len(part))
        )
