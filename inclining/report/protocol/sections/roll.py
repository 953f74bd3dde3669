"""The protocol's section on the period of roll."""

from inclining.document.blocks import (
    Block,
    Figure,
)
from inclining.report.formula import Function, Quantity, given
from inclining.report.parts import numbered, typed
from inclining.report.protocol.writer import Writer, total


def blocks(w: Writer) -> list[Block]:
    """Return the timed rolls, their period and the coefficient of the captain's formula."""
    found, series, heel = w.result.rolling, w.trial.roll.series, w.result.solution.heel
    if found is None:
        return []
    table = w.columns(
        w("roll.table"),
        ("number", numbered(len(series))),
        ("rolls", typed([each.rolls for each in series])),
        ("seconds", typed([each.seconds for each in series], 1)),
        ("period", [Figure(period, 2) for period in found.periods]),
    )
    period = Quantity("τ", found.period, 2)
    time = total("Σt", [given("t", each.seconds, 1) for each in series], 1)
    blocks: list[Block] = [
        table,
        w.formula(period, time / total("Σn", [given("n", each.rolls) for each in series], 0), "s"),
    ]
    if found.coefficient is not None and heel:
        share = period * Function("sqrt", w.quantity("h_measured", heel.h)) / given("B", w.trial.vessel.B, 2)
        blocks += [w.body("roll.coefficient"), w.formula(Quantity("C", found.coefficient), share)]
    return blocks


def brief(w: Writer) -> list[Block]:
    """Return the same in one line, for the terminal."""
    found = w.result.rolling
    key = "roll.brief" if found and found.coefficient else "roll.period"
    return [w.body(key, period=found.period, coefficient=found.coefficient)] if found else []
