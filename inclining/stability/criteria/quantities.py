"""The named quantities of a ship, and the rules' tables that are read by them.

h is GM with the free surfaces allowed for, h0 is GM without, z_g is KG and T the draught at midships.
"""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from inclining.model.criteria import Lookup, parts_of_term
from inclining.model.notice import Notice, note
from inclining.model.result import Array
from inclining.stability.criteria.setting import ConditionData, Duty, lacking
from inclining.stability.curves import DISPLACEMENT, DRAUGHT, Z_G, Curves, H

Value = Array | float
LEAST_H = 1e-4  # m: stands for a negative h under a root

_OF_THE_FILE: Mapping[str, Callable[[Duty], float | None]] = {
    "L": lambda duty: duty.trial.vessel.L,
    "B": lambda duty: duty.trial.vessel.B,
    "speed": lambda duty: duty.particulars.speed,
    "power": lambda duty: duty.particulars.power,
    "pull": lambda duty: duty.service.towing.pull if duty.service.towing else None,
    "wave_height": lambda duty: duty.service.wave_height,
    "wave_limit": lambda duty: duty.service.wave_height or math.inf,
    "crane_heel": lambda duty: duty.service.crane_heel,
    "loads": lambda duty: math.fsum(load.mass for load in duty.loading.loads),
}
_LABELS: Mapping[str, Callable[[Duty], str | None]] = {
    "river_class": lambda duty: duty.particulars.river_class,
    "navigation_area": lambda duty: duty.service.navigation_area,
    "propulsion": lambda duty: "paddles" if duty.service.paddles else "screws",
    "lifting_waters": lambda duty: duty.service.lifting_waters,
    "wind_region": lambda duty: f"{duty.service.wind_region:.0f}" if duty.service.wind_region else None,
    "voyage": lambda duty: duty.service.voyage,
}
_DATA = {"pull": "towing", "tow_height": "towing"}  # what to ask for, where that is not the name itself


def of_the_file(name: str, duty: Duty) -> float | None:
    """Return a quantity that needs no curve; None if it does, and NaN if the file does not give it."""
    if name not in _OF_THE_FILE:
        return None
    value = _OF_THE_FILE[name](duty)
    return math.nan if value is None else value


def missing_quantity(name: str) -> tuple[Notice, ...]:
    return lacking(_DATA.get(name, name))


def roll_coefficient(curves: Curves, setting: ConditionData) -> Array:
    """Return c in the period of roll, 2·c·B/√h (Maritime Register, part IV, 2.1.5.1)."""
    ratio = setting.trial.vessel.B / curves.figure(DRAUGHT)
    return 0.373 + 0.023 * ratio - 0.043 * setting.outline.waterline_length / 100


class TermReader:
    """Works out the terms of one formula on each curve, and keeps what it read and what it lacked.

    A quantity that is not given is NaN. A table whose argument is not given yields its mildest value.
    """

    def __init__(self, curves: Curves, setting: ConditionData) -> None:
        self.curves, self.setting = curves, setting
        self.known: dict[str, Value] = {}  # quantities that the formula itself has worked out
        self.missing_data: list[Notice] = []
        self.readings: list[Notice] = []
        self.tables: list[Lookup] = []

    def term(self, term: float | str, mildest: Callable[..., Value] = np.min) -> Value:
        number, name = parts_of_term(term)
        if name in self.setting.criteria.tables:
            return number * self.table(name, mildest=mildest)
        return number * self.quantity(name) if name else number

    def product(self, terms: Iterable[float | str]) -> Value:
        """Return the product; 1 of no terms, and 0 if one is not known."""
        return np.asarray(np.nan_to_num(math.prod(map(self.term, terms), start=np.float64(1.0))))

    def table(
        self, name: str, argument: Value | None = None, mildest: Callable[..., Value] = np.min
    ) -> Value:
        table = self.setting.criteria.tables[name]
        self.tables.append(table)
        rows = self._rows(table)
        if not rows:
            return 0.0
        if table.by and argument is None:
            argument = self.quantity(table.by)
        if argument is None or np.isnan(argument).any():
            return mildest(rows)
        if table.steps:
            index = np.minimum(np.searchsorted(table.at, argument), len(table.at) - 1)
            value = mildest([np.array(row)[index] for row in rows], axis=0)
        else:
            value = mildest([np.interp(argument, table.at, row) for row in rows], axis=0)
        self.readings.append(note("criteria.working.table", name=name, by=table.by, at=argument, value=value))
        return value

    def _rows(self, table: Lookup) -> list[tuple[float, ...]]:
        """Return her row; all rows, if her label is not stated; none, if the rules have none for it."""
        if not table.rows_by:
            return [table.values]
        label = _LABELS[table.rows_by](self.setting)
        for key, row in table.rows.items():
            if {label or "-", "*"} & set(key.split()):
                return [row]
        if label:
            self.missing_data += lacking("pressure" if table.rows_by == "navigation_area" else "row")
            return []
        self.missing_data += lacking(table.rows_by)
        return list(table.rows.values())

    def quantity(self, name: str) -> Value:
        if name in self.known:
            return self.known[name]
        stated = of_the_file(name, self.setting)
        value = self._afloat(name) if stated is None else stated
        if np.isnan(value).any():
            self.missing_data += missing_quantity(name)
        return value

    def _afloat(self, name: str) -> Value:
        curves, setting = self.curves, self.setting
        breadth, outline, towing = setting.trial.vessel.B, setting.outline, setting.service.towing
        draught, z_g, h, mass = map(curves.figure, (DRAUGHT, Z_G, H, DISPLACEMENT))
        h0 = h + setting.free_surface / mass
        if name.startswith("windage"):
            self.missing_data += setting.windage_missing
        elif name in ("T", "B/T", "z_g/T", "block", "period", "tow_height"):
            self.missing_data += setting.draught_missing
        keels = setting.service.bilge_keel_area
        formulas: Mapping[str, Callable[[], Value]] = {
            "depth": lambda: outline.depth,
            "B/depth": lambda: breadth / outline.depth,
            "T": lambda: draught,
            "B/T": lambda: breadth / draught,
            "D": lambda: mass,
            "block": lambda: setting.block(mass, draught),
            "z_g": lambda: z_g,
            "z_g/B": lambda: z_g / breadth,
            "z_g/T": lambda: z_g / draught,
            "h": lambda: h,
            "h0": lambda: h0,
            "sqrt_h/B": lambda: np.sqrt(np.maximum(h, 0.0)) / breadth,
            "stiffness": lambda: h0 * breadth / (np.maximum(z_g, LEAST_H) * np.cbrt(mass / setting.density)),
            "period": lambda: (
                2 * roll_coefficient(curves, setting) * breadth / np.sqrt(np.maximum(h, LEAST_H))
            ),
            "windage_area": lambda: setting.windage.area,
            "windage_height": lambda: setting.windage.z - draught,
            "keel_share": lambda: (
                math.nan if keels is None else 100 * keels / (outline.waterline_length * breadth)
            ),
            "tow_height": lambda: towing.z - draught if towing else math.nan,
            "between_peaks": lambda: np.where(
                curves.first_peak > 0,
                np.minimum(curves.peak_angle, curves.flooding_angle) - curves.first_peak,
                0.0,
            ),
        }
        return formulas[name]()
