"""Misprints among the handbook's points, each named by its place.

Every row is held against L and B. A few rows are then tested together as one hull; a table, along
its columns.
"""

from collections.abc import Sequence

from inclining.hydrostatics.points import POINTS, HandbookRow, Value, normalise
from inclining.hydrostatics.proportions import Breach, breaches, look_twin
from inclining.hydrostatics.recovery.misprints.diagnosis import MOST_ROWS, Suspect, diagnose, handbook_of
from inclining.hydrostatics.recovery.misprints.slips import decimals
from inclining.hydrostatics.recovery.misprints.spikes import long_columns, spikes
from inclining.model.notice import Notice, blunder, note, warning
from inclining.model.trial import Trial

MOST_NAMED = 5
FEWEST_FIGURES = 4  # besides draughts: fewer cannot check one another
CLOSE_HULLS = 1.0  # I_x against S·B²/12: a box's, or that of two fine hulls close together


def find_misprints(trial: Trial) -> tuple[Notice, ...]:
    """Return a notice for each figure that is probably wrong."""
    rows = normalise(trial)
    if not rows:
        return ()
    if trial.vessel.kind != "catamaran" and _unstated_twin(trial, rows):
        stated = trial.model_copy(update={"vessel": trial.vessel.model_copy(update={"kind": "catamaran"})})
        return (warning("sparse.looks_like_twin_hulls", POINTS), *find_misprints(stated))
    found = breaches(trial, rows)
    if columns := long_columns(rows):
        strays = [stray for column in columns for stray in spikes(trial, column)]
        blamed = {value.place[:-1] for value, _ in strays}
        found = strays + [breach for breach in found if breach[0].place[:-1] not in blamed]
    elif len(rows) <= MOST_ROWS and _figures(rows) >= FEWEST_FIGURES:
        return _as_one_hull(trial, rows, found)
    return _named(rows, found)


def _unstated_twin(trial: Trial, rows: Sequence[HandbookRow]) -> bool:
    """Return whether the rows look like twin hulls, and no column in other units or terms explains it."""
    if not look_twin(trial.vessel, rows, CLOSE_HULLS):
        return False
    if any(reason.id == "reason.inertia" for _, reason in breaches(trial, rows)):
        return False  # more than even the whole rectangle L × B has
    if len(rows) > MOST_ROWS:
        return look_twin(trial.vessel, rows)
    single = diagnose(handbook_of(trial, rows))
    if single.plausible or single.suspects:
        return False
    return look_twin(trial.vessel, rows) or diagnose(handbook_of(trial, rows, twin=True)).plausible


def _figures(rows: Sequence[HandbookRow]) -> int:
    return sum(value.quantity != "draught" for row in rows for value in row.given)


def _as_one_hull(trial: Trial, rows: Sequence[HandbookRow], found: list[Breach]) -> tuple[Notice, ...]:
    diagnosis = diagnose(handbook_of(trial, rows, twin=trial.vessel.kind == "catamaran"))
    if not diagnosis.suspects:
        unexplained = () if diagnosis.plausible else (warning("sparse.points_disagree", POINTS),)
        return _named(rows, found) or unexplained
    first, *rivals = diagnosis.suspects
    reasons = dict(found)
    return (
        _suspect(first, reasons.get(first.value)),
        *(
            blunder("sparse.rival_suspect", rival.value.place, **_figure(rival.value), reason=_hint(rival))
            for rival in rivals[: MOST_NAMED - 1]
            if not rival.column
        ),
    )


def _suspect(suspect: Suspect, breach: Notice | None) -> Notice:
    value = suspect.value
    if suspect.column:
        return blunder(f"sparse.column_is_{suspect.column}", value.place)
    reason = note("sparse.reason.both", one=breach, other=_hint(suspect)) if breach else _hint(suspect)
    return blunder("sparse.suspect_point", value.place, **_figure(value), reason=reason)


def _hint(suspect: Suspect) -> Notice:
    return note("sparse.reason.others", expected=round(suspect.expected, decimals(suspect.value)))


def _figure(value: Value) -> dict[str, object]:
    return {"name": note(f"sparse.name.{value.key}"), "value": value.printed}


def _named(rows: Sequence[HandbookRow], found: Sequence[Breach]) -> tuple[Notice, ...]:
    """Name each figure; but most of a column breaking one limit points at units, axes, L or B instead."""
    groups: dict[tuple[str, str], list[Breach]] = {}
    for value, reason in found:
        groups.setdefault((value.key, reason.key), []).append((value, reason))
    notices = []
    for (key, _), group in groups.items():
        in_column = sum(value.key == key for row in rows for value in row.given)
        whole = len(group) > MOST_NAMED or len(group) >= max(2, in_column / 2)
        wording = "sparse.suspect_column" if whole else "sparse.suspect_point"
        notices += [
            blunder(wording, value.place, **_figure(value), reason=reason, count=len(group))
            for value, reason in (group[:1] if whole else group)
        ]
    return tuple(notices)
