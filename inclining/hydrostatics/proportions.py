"""Limits that geometry sets to one handbook row: against L and B, and against the row's other figures.

They are wide enough for any hull, so a figure beyond one is wrong, or else L or B is.
"""

from collections.abc import Iterator, Sequence
from statistics import median_low

from inclining.hydrostatics.points import USUAL_Z_C, HandbookRow, Value, guess_draughts
from inclining.model.notice import Notice, note
from inclining.model.trial import Trial, Vessel

# A waterline may be a little longer than L, and plating and flare make it a little wider than B.
FULLEST = 1.15  # the block or waterplane coefficient
FINEST = 0.04  # the block coefficient of a deep-keeled boat at a light draught, with room to spare
MOST_INERTIA = 1.25  # I_x against L·B³/12, which only a box reaches
LEAST_INERTIA = 0.01  # a waterline of a third of B has more
# z_c / T is 1/2 for a box and 2/3 for a triangle. A sonar dome lowers it, and a deep keel raises it.
Z_C_SHARES = (0.3, 0.92)
FARTHEST = 0.25  # x_c or x_f from midships, as a share of L
SUM_TOLERANCE = 0.005  # between figures that say the same, as a share, besides their last digits
DEEP_ENOUGH = 0.3  # of the deepest row: nearer the keel, appendages decide the proportions
# I_x against S·B²/12. Filling the breadth B, one hull reaches 1; two, a quarter of B apart, have 1.3.
TWIN_SPREAD = 1.2

Breach = tuple[Value, Notice]


def breaches(trial: Trial, rows: Sequence[HandbookRow]) -> list[Breach]:
    """Return the figures that no hull can have, each with the first reason why not."""
    draughts = guess_draughts(trial.vessel, rows)
    middle = sorted(draughts)[len(draughts) // 2]
    loading = any(row.get("draught") and row.get("volume") for row in rows)  # so D(T) gives the rest
    found: dict[Value, Notice] = {}
    for row, draught in zip(rows, draughts, strict=True):
        reasons = [*_repeats(row), *_against_box(trial.vessel, row)]
        if draught > DEEP_ENOUGH * min(max(draughts), 2 * middle) + abs(row.trim):
            reasons += _against_draught(trial.vessel, row, draught, loading or bool(row.get("draught")))
        for value, reason in reasons:
            found.setdefault(value, reason)
    return list(found.items())


def look_twin(vessel: Vessel, rows: Sequence[HandbookRow], least: float = TWIN_SPREAD) -> bool:
    """Return whether the waterplane lies further from the centreline than one hull's can, row after row.

    The area is that of frames with V ~ Tⁿ, for which S = n·V / T and z_c / T = n / (n + 1).
    """
    if not any(row.get("draught") and row.get("volume") for row in rows):
        return False
    spreads = []
    for row, draught in zip(rows, guess_draughts(vessel, rows), strict=True):
        if r := row.number("r"):
            share = max((row.number("z_c") or USUAL_Z_C * draught) / draught, 0.5)
            spreads.append(12 * r * draught * (1 - share) / share / vessel.B**2)
    # Most rows, and so never one alone: that would be a misprint.
    return len(spreads) > 1 and median_low(spreads) > least


def _box_inertia(vessel: Vessel) -> float:
    return vessel.L * vessel.B**3 / 12


def _repeats(row: HandbookRow) -> Iterator[Breach]:
    """Compare the figures that say the same: D and V, the area and tonnes per cm, z_m and z_c + r."""
    first: dict[str, Value] = {}
    for value in row.given:
        other = first.setdefault(value.quantity, value)
        if abs(value.value - other.value) > SUM_TOLERANCE * abs(value.value) + value.step + other.step:
            figures = {"other": other.printed, "expected": other.value * value.unit}
            yield value, note("sparse.reason.repeat", name=note(f"sparse.name.{other.key}"), **figures)
    if first.keys() >= {"z_c", "r", "z_m"}:
        z_c, r, z_m = first["z_c"], first["r"], first["z_m"]
        total = z_c.value + r.value
        if abs(z_m.value - total) > SUM_TOLERANCE * z_m.value + z_c.step + r.step + z_m.step:
            yield z_m, note("sparse.reason.sum", z_c=z_c.value, r=r.value, total=total)


def _against_box(vessel: Vessel, row: HandbookRow) -> Iterator[Breach]:
    """Compare the waterplane with the rectangle L × B."""
    plan = vessel.L * vessel.B
    if (area := row.get("waterplane_area")) and area.value > FULLEST * plan:
        yield area, note("sparse.reason.waterplane", coefficient=area.value / plan)
    # A catamaran's breadth may be stated for one hull.
    if (r := row.get("r")) and (volume := row.number("volume")) and vessel.kind != "catamaran":
        box = _box_inertia(vessel)
        if r.value * volume > MOST_INERTIA * box:
            yield r, note("sparse.reason.inertia", inertia=r.value * volume, box=box)


def _against_draught(vessel: Vessel, row: HandbookRow, draught: float, known: bool) -> Iterator[Breach]:
    """Compare the volume and its centre with the box L × B × T. Unless `known`, the draught is a guess."""
    for value in row.given:
        if value.quantity in ("x_c", "x_f") and abs(value.value - vessel.midships) > FARTHEST * vessel.L:
            share = abs(value.value - vessel.midships) / vessel.L
            yield value, note("sparse.reason.far_from_midships", share=share, midships=vessel.midships)
    volume = row.get("volume")
    if volume and (r := row.get("r")) and r.value * volume.value < LEAST_INERTIA * _box_inertia(vessel):
        yield r, note("sparse.reason.little_inertia", share=r.value * volume.value / _box_inertia(vessel))
    if volume and row.get("draught") and vessel.kind != "catamaran":
        block = volume.value / (vessel.L * vessel.B * draught)
        if not FINEST < block < FULLEST:
            yield volume, note("sparse.reason.block", draught=draught, coefficient=block)
    if known and (z_c := row.get("z_c")) and not Z_C_SHARES[0] < z_c.value / draught < Z_C_SHARES[1]:
        yield z_c, note("sparse.reason.z_c", draught=draught, share=z_c.value / draught)
