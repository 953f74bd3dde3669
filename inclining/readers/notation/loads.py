"""Rows of a table of loads that belong elsewhere: a tank among the cargo, and the lightship itself."""

import math
from collections.abc import Iterator
from typing import Any

from inclining.model.loading import Stowed
from inclining.model.notice import Notice, Place, assumption, note, warning
from inclining.model.trial import Approved, Trial, value_in
from inclining.readers.raw import RawTrial
from inclining.readers.tables.totals import names_lightship
from inclining.readers.values.text import excerpt

_SAME_MASS = 0.002  # of the lightship
_SAME_CENTRE = 0.011  # m


def move_liquids(raw: RawTrial) -> None:
    """Put among the tanks each row of a sheet of loads that has a free-surface moment."""
    conditions = raw.data.get("loading")
    tables: list[Place] = [("loads", "surplus")]
    tables += [("loading", n, "loads") for n in range(len(conditions) if isinstance(conditions, list) else 0)]
    places: dict[Place, Place] = {}
    for table in tables:
        rows, section = value_in(raw.data, table), value_in(raw.data, table[:-1])
        if not isinstance(rows, list) or not any(
            _is_liquid(raw, (*table, n), row) for n, row in enumerate(rows)
        ):
            continue
        if not isinstance(tanks := section.get("tanks") or [], list):
            continue
        kept: list[Any] = []
        for n, row in enumerate(rows):
            key, to = ("tanks", tanks) if _is_liquid(raw, (*table, n), row) else (table[-1], kept)
            places[(*table, n)] = (*table[:-1], key, len(to))
            to.append(row)
        section |= {table[-1]: kept, "tanks": tanks}
    raw.move_rows(places)


def _is_liquid(raw: RawTrial, place: Place, row: object) -> bool:
    return isinstance(row, dict) and "free_surface_moment" in row and bool(raw.cell_of(place).address)


def without_lightship(trial: Trial, raw: RawTrial) -> Trial:
    """Leave out the row for the lightship with which a booklet begins each condition."""
    conditions = []
    for index, loading in enumerate(trial.loading):
        table = ("loading", index, "loads")
        found = dict(_lightship_rows(trial, loading.loads, table))
        raw.refuse(notice for notice in found.values() if notice.id == "lightship_row_differs")
        raw.notices += (notice for notice in found.values() if notice.id != "lightship_row_differs")
        kept = [n for n in range(len(loading.loads)) if n not in found]
        if found and not raw.faults:
            moved: dict[Place, Place] = {(*table, n): (*table, new) for new, n in enumerate(kept)}
            raw.move_rows(moved | {(*table, n): (*table, f"#{n + 1}") for n in found})
            loading = loading.model_copy(update={"loads": tuple(loading.loads[n] for n in kept)})
        conditions.append(loading)
    return trial.model_copy(update={"loading": tuple(conditions)}) if conditions else trial


def _lightship_rows(trial: Trial, rows: tuple[Stowed, ...], table: Place) -> Iterator[tuple[int, Notice]]:
    approved, survey = trial.approved, trial.survey
    is_found_anew = bool(trial.experiment.steps or survey.freeboards or survey.draughts or trial.conversion)
    for n, row in enumerate(rows):
        is_same = approved is not None and _is_same(row, approved)
        if row.mass > 0 and (
            names_lightship(row.name) or (is_same and approved and approved.z_g is not None)
        ):
            place, name = (*table, n), excerpt(row.name)
            if is_found_anew:
                yield n, warning("notation.lightship_row_replaced", place, name=name, mass=row.mass)
            elif is_same:
                yield n, assumption("notation.lightship_row", place, name=name)
            else:
                yield n, note("notation.lightship_row_differs", place, name=name, mass=row.mass)


def _is_same(row: Stowed, approved: Approved) -> bool:
    pairs = ((row.x, approved.x_g), (row.y, approved.y_g), (row.z, approved.z_g))
    return math.isclose(row.mass, approved.displacement, rel_tol=_SAME_MASS) and all(
        known is None or abs(given - known) <= _SAME_CENTRE for given, known in pairs
    )
