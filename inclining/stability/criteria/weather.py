"""The weather criterion: a steady wind, a roll to windward, and a gust.

Source: Russian Maritime Register, Rules, part IV, 2.1 (2024), whose method is that of the IS Code.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from inclining.model.criteria import Lookup, Validity, Weather
from inclining.model.notice import Notice, note, warning
from inclining.model.result import Array
from inclining.stability.criteria.heeling import ConditionData, G, lacking
from inclining.stability.curves import CAPSIZED, DISPLACEMENT, DRAUGHT, STEP, Z_G, Curves, H, at, first_fall

MOST_RATIO = 99.0  # of the areas b and a, which has no bound as the wind and the roll die away


@dataclass(frozen=True, eq=False)
class WeatherCriterion:
    steady: Array  # the levers l_w1 and l_w2
    gust: Array
    heel: Array  # in the steady wind, degrees
    ratio: Array  # K = b / a
    wind_missing: tuple[Notice, ...]
    roll_missing: tuple[Notice, ...]
    notices: tuple[Notice, ...]
    working: Mapping[str, Array | float]


def look_up(table: Lookup, argument: Array | float) -> Array:
    return np.asarray(np.interp(argument, table.at, table.values))


def weather(rule: Weather, curves: Curves, setting: ConditionData) -> WeatherCriterion:
    """Return the criterion for each curve. The wind or the roll is nil if it lacks a datum."""
    area, sail = setting.service.navigation_area, setting.windage
    waters = next((each for each in rule.waters if not each.areas or area in each.areas), None)
    wind_missing = setting.windage_missing + (
        () if waters else lacking("pressure" if area else "navigation_area")
    )
    pressure, arm = waters.pressure if waters else 0.0, sail.z - setting.underwater.z
    steady = pressure * sail.area * arm / (1000 * G * curves.figure(DISPLACEMENT))
    gust = steady * (1 + (waters.gust if waters else 0.0))

    breadth, length, draught = setting.trial.vessel.B, setting.waterline_length, curves.figure(DRAUGHT)
    height = curves.figure(Z_G) / draught
    r = np.clip(0.73 + 0.6 * (height - 1), 0.0, rule.most_r)
    c = 0.373 + 0.023 * breadth / draught - 0.043 * length / 100
    period = 2 * c * breadth / np.sqrt(np.maximum(curves.figure(H), 1e-4))
    k, roll_missing = _damping(rule, setting)
    x1, x2 = look_up(rule.x1, breadth / draught), look_up(rule.x2, setting.block(curves))
    steepness = look_up(waters.steepness, period) if waters else 0 * period
    roll = 109 * k * x1 * x2 * np.sqrt(r * steepness)
    if rule.whole_degrees:
        roll = np.floor(roll + 0.5)

    heel, crossing = curves.heel_under(steady), curves.heel_under(gust)
    start = np.maximum(heel - roll, -CAPSIZED)
    second = first_fall(curves.gz - gust[:, None], crossing + STEP / 100)
    end = np.maximum(np.minimum(np.minimum(second, curves.flooding_angle), rule.end), crossing)
    a = gust * np.radians(crossing - start) - curves.area(start, crossing)
    b = curves.area(crossing, end) - gust * np.radians(end - crossing)
    ratio = np.clip(b / np.maximum(a, 1e-12), 0.0, MOST_RATIO)
    # Rolled past her vanishing angle to windward she does not come back, though the area a shrinks.
    ratio = np.where(at(curves.gz, start) > gust + 1e-6, 0.0, ratio)

    working: dict[str, Array | float] = {"windage_area": sail.area, "windage_z": sail.z}
    notices: tuple[Notice, ...] = ()
    if waters:
        working |= {"wind_arm": arm, "pressure": pressure}
    if waters and not roll_missing and curves.figure(H)[0] > 0:  # or she has no period of roll
        working |= {"waterline_length": length, "block": setting.block(curves), "period": period}
        working |= {"breadth_ratio": breadth / draught, "height_ratio": height}
        working |= {"k": k, "x1": x1, "x2": x2, "r": r, "steepness": steepness, "roll": roll, "a": a, "b": b}
        valid = rule.validity
        if valid and (reasons := tuple(_outside(valid, breadth / draught[0], height[0], period[0]))):
            notices = (warning("criteria.outside_range", reasons=reasons),)
    return WeatherCriterion(steady, gust, heel, ratio, wind_missing, roll_missing, notices, working)


def _damping(rule: Weather, setting: ConditionData) -> tuple[float, tuple[Notice, ...]]:
    """Return k. A sharp bilge needs no keels; with keels given, a bilge not stated is the worse, round."""
    hull, keels = setting.trial.hull, setting.service.bilge_keel_area
    if hull.bilge == "chine" or (hull.bilge is None and hull.chine_height):
        return rule.sharp_bilge, ()
    if keels is None:
        return 0.0, lacking("keels" if hull.bilge else "bilge")
    return float(look_up(rule.keels, 100 * keels / (setting.waterline_length * setting.trial.vessel.B))), ()


def _outside(valid: Validity, breadth: float, height: float, period: float) -> Iterator[Notice]:
    if breadth > valid.breadth_ratio:
        yield note("criteria.outside.breadth", most=valid.breadth_ratio)
    if not valid.least_height < height < valid.most_height:
        yield note("criteria.outside.height", least=valid.least_height, most=valid.most_height)
    if period > valid.period:
        yield note("criteria.outside.period", most=valid.period)
