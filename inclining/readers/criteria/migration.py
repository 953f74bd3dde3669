"""A criteria file of the first form, written out in today's with the same meaning.

One thing differs on purpose. The first form dropped its last ten limits for a ship without passengers. Now
only those that are about passengers alone are set aside, and the report lists them.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from inclining.model.rule_set import Clause, Limit
from inclining.readers.criteria.first_form import (
    AreaLimit,
    CriteriaLimits,
    FirstForm,
    LeverLimit,
    PeakAreaLimit,
    PeakLimit,
    PlainTable,
    Weather,
    WindHeelLimit,
)

Data = dict[str, Any]

_EITHER = {"moments": ["crowding", "wind"], "or_moments": ["crowding", "turning"], "start": "equilibrium"}
_ALL = {"moments": ["crowding", "wind", "turning"]}
_TO_PEAK = ["peak", "flooding"]
_FORMS: dict[str, Data] = {
    "h_min": {"measure": "h"},
    "peak_angle": {"measure": "angle", "end": _TO_PEAK},
    "first_peak": {"measure": "angle", "end": "first_peak"},
    "flooding_angle": {"measure": "angle", "end": "flooding"},
    "weather": {"measure": "area_ratio", "moments": "gust", "start": "windward"},
    "wind_heel": {"measure": "heel", "moments": "steady"},
    "crowding_heel": {"measure": "heel", "moments": "crowding"},
    "crowding_freeboard": {"measure": "freeboard", "moments": "crowding"},
    "turning_heel": {"measure": "heel", "moments": "turning"},
    "crowding_wind_heel": {"measure": "heel", "moments": ["crowding", "wind"]},
    "crowding_turning_heel": {"measure": "heel", "moments": ["crowding", "turning"]},
    "peak_margin": {"measure": "angle", "end": "peak", **_EITHER},
    "flooding_margin": {"measure": "angle", "end": "flooding", **_EITHER},
    "residual_freeboard": {"measure": "freeboard", **_ALL},
    "residual_clearance": {"measure": "clearance", **_ALL},
    "freeboard": {"measure": "freeboard"},
}
_SHIPPED_SOURCES = ("RS Rules, part IV, 3.", "2008 IS Code, part A, 3.1")  # their chapters on passenger ships
_ANY_LENGTH = 1e6


def migrated(old: FirstForm) -> Data:
    """Return the data of a file of today's form."""
    kept = {"name", "title", "society", "edition", "passenger_only", "least_length", "provisions"}
    new: Data = old.model_dump(mode="json", include=kept, exclude_none=True) | {"tables": {}, "criteria": []}
    new["moments"] = dict(_moments(old))
    if old.weather:
        _add_weather(old.weather, new)
    small = old.small_ships
    for name in CriteriaLimits.model_fields:
        usual, own = getattr(old.limits, name), getattr(small.limits, name) if small else None
        if usual:
            differs = small and (own or name in small.without)
            _add(old, name, usual, {"least": {"L": small.length}} if small and differs else {}, new)
        if small and own:
            _add(old, name, own, {"below": {"L": small.length}}, new)
    return new


def _clause(clause: Clause) -> Data:
    return {"source": dict(clause.source), "mark": clause.mark}


def _table(table: PlainTable, by: str, clause: Clause) -> Data:
    return {"by": by, "at": list(table.at), "values": list(table.values), **_clause(clause)}


def _moments(old: FirstForm) -> Iterator[tuple[str, Data]]:
    for name in ("crowding", "wind", "turning"):
        if not (rule := getattr(old, name)):
            continue
        moment = {"formula": name, **rule.model_dump(mode="json", exclude_none=True)}
        if name == "wind":
            moment["above_base"] = 0.5
        if name == "turning":
            moment["trials_for_waterjets"] = moment.pop("not_for_waterjets")
            if old.limits.turning_heel and old.limits.turning_heel.by_trials:
                moment["trials_below"] = _ANY_LENGTH
            elif (small := old.small_ships) and getattr(small.limits.turning_heel, "by_trials", False):
                moment["trials_below"] = small.length
        yield name, moment


def _add_weather(rule: Weather, new: Data) -> None:
    clause, tables = _clause(rule), new["tables"]
    waters = {" ".join(each.areas) or "*": each for each in reversed(rule.waters)}
    waters = dict(reversed(waters.items()))  # the first that names her area counts
    periods = sorted({period for each in rule.waters for period in each.steepness.at})
    rows = {
        "pressure": {key: [each.pressure] for key, each in waters.items()},
        "gustiness": {key: [1 + each.gust] for key, each in waters.items()},
        "steepness": {
            key: np.interp(periods, each.steepness.at, each.steepness.values).tolist()
            for key, each in waters.items()
        },
    }
    tables |= {name: {"rows_by": "navigation_area", "rows": each, **clause} for name, each in rows.items()}
    tables["steepness"] |= {"by": "period", "at": periods}
    for name, by in (("keels", "keel_share"), ("x1", "B/T"), ("x2", "block")):
        tables[name] = _table(getattr(rule, name), by, rule)
    wind = {"formula": "wind", "pressure": "pressure", **clause}
    new["moments"] |= {"steady": wind, "gust": wind | {"factor": "gustiness"}}
    kept = {"most_r", "whole_degrees", "sharp_bilge", "validity", "source", "mark"}
    new["roll"] = rule.model_dump(mode="json", include=kept, exclude_none=True)
    new["roll"] |= {"factor": ["x1", "x2"], "steepness": "steepness", "keels": "keels", "about": "steady"}


def _add(old: FirstForm, name: str, rule: Limit, when: Data, new: Data) -> None:
    """Add one limit, and the tables that it reads."""
    made: Data = {"id": name, "limit": rule.limit, **_FORMS.get(name, {}), **_clause(rule)}
    tables, stem = new["tables"], f"{name}_small" if "below" in when else name
    match rule:
        case AreaLimit():
            made |= {"measure": "area", "start": rule.start, "end": [rule.end, "flooding"]}
        case PeakAreaLimit():
            made |= {"measure": "area", "end": [rule.end, *_TO_PEAK]}
            if rule.least_angle < rule.end:
                values = [rule.limit + rule.per_degree * (rule.end - rule.least_angle), rule.limit]
                tables[stem] = {"by": "end", "at": [rule.least_angle, rule.end], "values": values}
                tables[stem] |= _clause(rule)
                made["limit"] = stem
        case LeverLimit():
            span = {"measure": "lever", "start": rule.start, "end": "flooding"}
            made |= span if rule.start else {"measure": "lever_at", "end": _TO_PEAK}
            if rule.by_length:
                tables[stem], made["limit"] = _table(rule.by_length, "L", rule), stem
        case PeakLimit():
            if rule.less_by_ratio and rule.less_by_weather and old.limits.weather:
                tables[f"{stem}_by_ratio"] = _table(rule.less_by_ratio, "B/depth", rule)
                tables[f"{stem}_by_weather"] = _table(rule.less_by_weather, "weather", rule)
                made["less"] = [f"{stem}_by_ratio", f"{stem}_by_weather"]
            if rule.broad:
                made["relaxed"] = {
                    "limit": rule.broad.limit,
                    "when": {"above": {"B/depth": rule.broad.ratio}},
                }
        case WindHeelLimit(deck_share=share) if share:
            made["limit"] = [rule.limit, f"{share:.9f} * deck"]
    if name == "weather" and old.weather:
        made["end"] = [old.weather.end, "flooding", "second_crossing"]
    elif name == "first_peak":
        when = when | {"above": {"between_peaks": 1.0}}
    elif name == "broad_area":
        if not any(each.get("relaxed") for each in new["criteria"]):
            return  # the condition of an allowance that the file does not make
        when = when | {"relaxed": "peak_angle"}
    elif name == "crowding_heel" or (rule.source.en.startswith(_SHIPPED_SOURCES) and "moments" in made):
        when = when | {"kind": "passenger"}
    new["criteria"].append(made | ({"when": when} if when else {}))
