"""Where and how to tape the hull, in two sketches."""

import numpy as np

from inclining.document.blocks import BLACK, BLUE, GREEN, GREY, RED, Charts, Drawing, Series
from inclining.language.wording import Wording
from inclining.plan import Plan
from inclining.report.outline import outline

# A made-up section with a chine and some flare, in half-breadths of its deck.
_CHINE, _DECK, _WATER, _OPENING = (0.74, 0.16), (1.0, 0.78), 0.42, (0.55, 0.98)


def section_sketch(wording: Wording) -> Charts:
    """Return a section with each measurement numbered, as the caption explains them."""
    (chine_y, chine_z), (edge, deck), (vent_y, vent_z) = _CHINE, _DECK, _OPENING
    side = chine_y + (edge - chine_y) * (_WATER - chine_z) / (deck - chine_z)
    hull = [(0, 0), _CHINE, _DECK, (-edge, deck), (-chine_y, chine_z)]
    vent = [(vent_y + across, z) for across, z in ((0, deck), (0, vent_z), (-0.1, vent_z), (-0.1, deck))]
    # Each dimension, and where its number stands.
    dimensions = [
        ((-edge, 1.1), (edge, 1.1), (0, 1.15)),
        ((-1.14, _WATER), (-1.14, deck), (-1.19, 0.6)),
        ((side, _WATER), (edge, _WATER), (0.92, 0.35)),
        ((-side, _WATER), (side, _WATER), (-0.3, 0.47)),
        ((-1.14, 0), (-1.14, chine_z), (-1.19, 0.08)),
        ((1.25, 0), (1.25, vent_z), (1.3, 0.7)),
    ]
    leads = [[(y, deck), (y, 1.13)] for y in (-edge, edge)]
    leads += [
        [(-edge, deck), (-1.17, deck)],
        [(-chine_y, chine_z), (-1.17, chine_z)],
        [_OPENING, (1.28, vent_z)],
    ]
    series = (
        Series.through(hull, "area", GREY),
        Series.through(vent, "area", GREY),
        Series.through([(-1.4, 0), (1.4, 0)], "chain", BLACK, wording("plan.taping.baseline")),
        Series.through([(-1.4, _WATER), (-side, _WATER)], "line", BLUE, wording("plan.taping.water")),
        Series.through([(edge, _WATER), (1.4, _WATER)], "line", BLUE),
        Series.through([_DECK, (edge, 0.24)], "arrow", GREEN, wording("plan.taping.plumb")),
        *(Series.through(lead, "thin", BLACK) for lead in leads),
        *(Series.through(ends, "dimension", RED) for *ends, _ in dimensions),
        Series.through((place for *_, place in dimensions), "text", tags="123456"),
    )
    return Charts((Drawing(series, height=135),), wording("plan.taping.section"))


def stations_sketch(plan: Plan, wording: Wording) -> Charts:
    """Return the stations on the vessel's outline, numbered as on the sheets."""
    vessel, stations = plan.trial.vessel, plan.breadth_stations

    kind, own = outline(plan.trial, plan.ship.elements.waterplane_area)

    def half(x: float) -> float:
        return float(np.interp(x, [at for at, _ in own], [y for _, y in own]))

    side = [(vessel.file_x(x), y) for x, y in own]
    across = [[(vessel.file_x(x), sign * half(x)) for sign in (1, -1)] for x in stations[1:-1]]
    names = [wording("plan.sheet.aft_end"), wording("plan.sheet.fore_end")]
    series = (
        Series.through([*side, *((x, -y) for x, y in reversed(side))], "area", GREY),
        *(Series.through(line, "line", RED) for line in across),
        Series.through((line[0] for line in across), "labels", tags=map(str, range(1, len(across) + 1))),
        Series.through(((side[end][0], -vessel.B / 2) for end in (0, -1)), "labels", tags=names),
    )
    drawing = Drawing(series, x_label=wording("plan.column.x"), height=90, mirrored=vessel.file_runs_aft)
    return Charts((drawing,), wording(f"plan.taping.stations{'_own' * (kind != 'conventional')}"))
