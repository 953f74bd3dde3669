"""The names and symbols that Russian and English tables give to the fields of a trial.

Alternatives are parted by "|". Spaces, punctuation, letter case and Cyrillic look-alikes do not
matter, except for the symbols in `BY_CASE`. A header may combine several: "Осадка T", "Осадка/Draft".
"""

from collections.abc import Mapping

from inclining.model.base import Model
from inclining.model.conversion import ConversionItem
from inclining.model.hull import DeckPoint, Opening, Windage
from inclining.model.loading import CrowdArea, Liquid, Loading, Stowed
from inclining.model.particulars import Prototype
from inclining.model.trial import (
    Breadth,
    Draught,
    Ends,
    Freeboard,
    Instrument,
    Load,
    Point,
    Relocation,
    RollSeries,
    Section,
    Station,
    Tank,
    Weight,
)

_OF_BUOYANCY = "цв|центра величины"
_OF_GRAVITY = "цт|центра тяжести|цм|центра масс"


def _of(coordinate: str, centres: str) -> str:
    return "|".join(f"{coordinate} {centre}" for centre in centres.split("|"))


_X = "x|абсцисса|отстояние от миделя|расстояние от миделя|от миделя|по длине|from midships|longitudinal"
_STATION_X = _X + "|абсцисса сечения|абсцисса шпангоута|абсцисса замера|position"
_NAME = "наименование|название|имя|обозначение|item|items|description|item name|designation"
_OF_A_LOAD = "груза|грузов|жидкости|цистерны|плечо|плечи|координата|координаты|цт|центр тяжести|of load|"
_OF_A_LOAD += "lever|arm|liquid|liquids|solid|solids"
_BREADTH = "b|ширина|breadth|beam|width"
_SIDES = {
    "x": _STATION_X,
    "port": "лб|л.б|левый|левый борт|лев|лев. борт|слева|port|port side|ps",
    "starboard": "пб|прб|правый|правый борт|прав|пр. борт|справа|starboard|starboard side|stbd|stb|sb",
    "breadth": _BREADTH + "|ширина в месте замера|ширина в сечении|расстояние между замерами|"
    "между замерами|between the readings",
}
_LOAD = {
    "name": _NAME + "|груз|статья нагрузки|load|weight",
    "mass": "m|p|w|масса|вес|weight|weights|masses|total mass|total weight|масса общая|общая масса",
    "x": f"{_X}|xg|lcg|long. arm|{_of('абсцисса', _OF_GRAVITY)}",
    "y": f"yg|tcg|trans. arm|ордината|{_of('ордината', _OF_GRAVITY)}|от дп|по ширине|transverse",
    "z": f"zg|vcg|kg|vert. arm|аппликата|{_of('аппликата', _OF_GRAVITY)}|"
    "возвышение|от оп|над оп|от ол|над ол|по высоте|vertical",
}
_TANK = {
    "name": "цистерна|танк|отсек|tank",
    "free_surface_moment": "fsm|total fsm|frsm|fs moment|δmh|δm|mh|mсв|mfs|момент свободной поверхности|"
    "поправочный момент|поправка на свободную поверхность",
    "length": "l|длина",
    "breadth": _BREADTH,
    "density": "ρ|γ|плотность|удельный вес",
}
_PLACED = {key: _LOAD[key] for key in "xyz"} | {"name": _NAME}

ALIASES: Mapping[type[Model], Mapping[str, str]] = {
    Model: {
        "condition": "случай|состояние нагрузки|вариант нагрузки|вариант|case|loading condition|load case",
        "x_from": "x от|от x|x1|x min|from x",
        "x_to": "x до|до x|x2|x max|to x",
        "count": "число|количество|кол-во|человек|число людей|persons",
        "group": "группа|раздел|раздел нагрузки",
        "spacing": "шпация|frame spacing",
    },
    Point: {
        "trim": "tr|дифферент|дифф|дифферент на нос|trim by the bow|trim by bow",
        "draught": "t|d|tср|dср|tm|dm|осадка|средняя осадка|осадка средняя|осадка на миделе|draft|"
        "mean draught|mean draft|moulded draught|moulded draft|draught amidships|draft amidships|"
        "draught midships|draft midships|draught mid|draft mid|midship draught|midship draft|tmld|tmid",
        "displacement": "d|д|m|w|водоизмещение|весовое водоизмещение|водоизмещение весовое|"
        "массовое водоизмещение|водоизмещение массовое|масса|mass|displ|disp|dispt|displt|weight|"
        "total displacement|displacement mass",
        "volume": "v|объём|объёмное водоизмещение|водоизмещение объёмное|водоизмещение|vol|"
        "displacement|displaced volume|volume of displacement|volm|volmld|volt|displ vol|disp vol",
        "x_c": f"xb|lcb|{_of('абсцисса', _OF_BUOYANCY)}|{_of('отстояние', _OF_BUOYANCY)}|"
        "центр величины x|центр величины абсцисса|longitudinal centre of buoyancy|"
        "longitudinal center of buoyancy",
        "z_c": f"zb|kb|vcb|{_of('аппликата', _OF_BUOYANCY)}|{_of('возвышение', _OF_BUOYANCY)}|"
        "центр величины z|центр величины аппликата|vertical centre of buoyancy|vertical center of buoyancy",
        "r": "ρ|ro|r0|bm|bmt|tbm|метацентрический радиус|поперечный метацентрический радиус|"
        "метацентрический радиус поперечный|метацентрический радиус малый|"
        "малый метацентрический радиус|metacentric radius|transverse metacentric radius",
        "z_m": "zmo|zm0|km|kmt|аппликата метацентра|аппликата поперечного метацентра|"
        "возвышение метацентра|возвышение поперечного метацентра|height of metacentre|"
        "tkm|kmtr|km t|transverse km|transverse metacentre|transverse metacenter|vmt",
        "waterplane_area": "s|sвл|aw|awp|awl|wpa|площадь вл|площадь ватерлинии|waterline area|"
        "wla|wpl area|waterpl. area|wp area|waterplane|area of waterplane",
        "tonnes_per_cm": "q|tpc|tpcm|число тонн на 1 см|число тонн на 1 см осадки|тонн на 1 см|"
        "weight/cm|immersion|tpc immersion|tonnes per cm immersion|tcm",
        "x_f": f"lcf|lca|{_of('абсцисса', 'цт вл|цт ватерлинии|цт площади вл|центра тяжести ватерлинии')}|"
        "абсцисса центра тяжести площади ватерлинии|centre of flotation|"
        "longitudinal centre of flotation|longitudinal center of flotation",
        "r_long": "bml|lbm|rl|продольный метацентрический радиус|большой метацентрический радиус|"
        "метацентрический радиус продольный|метацентрический радиус большой|longitudinal metacentric radius",
        "moment_to_trim": "moment to change trim|moment to change trim 1 cm|mct|mtc|mct1cm|mctc|mt1cm|"
        "mtcm|moment to trim 1 cm|moment/cm trim|мдиф|m1см|момент дифферентующий на 1 см|"
        "дифферентующий момент|момент на 1 см дифферента|D*R/(L*100)|D*R/(100*L)",
    },
    Station: {"x": _STATION_X},
    Section: {
        "x": _STATION_X + "|station x|station position",
        "y": "ордината|полуширота|half-breadth|half-beam|half-width|offset|hb",
        "z": "аппликата|высота|height|waterline z|waterline height|wl z|высота вл|высота ватерлинии",
    },
    Ends: {"z": "высота|height", "aft": "корма|ахтерштевень|stern", "fore": "нос|форштевень|stem|bow"},
    DeckPoint: {
        "x": _STATION_X,
        "breadth": _BREADTH + "|deck breadth",
        "height": "z|h|высота|высота борта|depth",
        "freeboard": "f",
    },
    Opening: _PLACED | {"name": _NAME + "|отверстие|opening"},
    Windage: _PLACED | {"area": "a|s|площадь"},
    CrowdArea: _PLACED | {"area": "s|площадь", "seats": "сиденья|мест|число мест"},
    RollSeries: {
        "rolls": "n|колебания|колебаний|число колебаний|number of rolls|oscillations",
        "seconds": "t|время|time",
    },
    Loading: {
        "name": _NAME + "|случай|состояние нагрузки|condition|case",
        "water_density": "плотность|density",
        "passengers": "пассажиры|пассажиров|число пассажиров",
    },
    Freeboard: _SIDES | {"deck_height": "h|высота борта|высота палубы|аппликата палубы|depth|deck"},
    Draught: _SIDES,
    Breadth: {
        "x": _STATION_X,
        "breadth": _BREADTH + "|bвл|bwl|ширина вл|ширина по вл|ширина ватерлинии|ширина по ватерлинии|"
        "waterline breadth",
    },
    Load: _LOAD,
    ConversionItem: _LOAD,
    Stowed: _LOAD,
    Weight: {"name": "группа|group", "kind": "вид|тип|type", "after_survey": "принят после замера осадок"},
    Tank: _TANK,
    Liquid: _TANK,
    Relocation: {
        "name": "груз не на штатном месте|перемещаемый груз|load to relocate",
        "to_x": "x2|новое x|штатное x|на место x|куда x|x на месте|new x|x in place",
        "to_y": "y2|новое y|штатное y|на место y|куда y|y на месте|new y|y in place",
        "to_z": "z2|новое z|штатное z|на место z|куда z|z на месте|new z|z in place",
    },
    Instrument: {
        "name": "наименование|название|прибор|instrument",
        "kind": "вид|тип|type",
        "length": "l|λ|длина|база|длина или база",
        "place": "место|location",
    },
    Prototype: {
        "name": "наименование|название|судно|проект|прототип|наименование проекта|ship|vessel|project|"
        "prototype",
        "length": "l|lpp|длина|расчётная длина|длина расчётная",
        "breadth": _BREADTH + "|расчётная ширина|ширина расчётная",
        "depth": "h|высота борта|высота борта на миделе|moulded depth",
        "block_coefficient": "δ|delta|cb|коэффициент общей полноты",
        "mass": "p|pмк|масса|вес|масса корпуса|масса металла корпуса|масса металлического корпуса|"
        "корпус металлический|металлический корпус|масса порожнем|водоизмещение порожнем|weight|"
        "hull mass|hull weight|steel mass|steel weight|metal hull|lightship",
    },
}
"""By row model; a model also takes the aliases of its bases, and each field's own key."""

BY_CASE: Mapping[type[Model], Mapping[str, str]] = {
    Point: {
        "R": "r_long",
        "Ro": "r_long",
        "R0": "r_long",
        "Δ": "displacement",
        "∆": "displacement",
        "∇": "volume",
        "г": "r",  # what a Russian keyboard has for it
    },
}
"""Symbols that mean something else in the other case: r is transverse, δ is a coefficient."""

FILLERS: Mapping[type[Model], str] = {
    Model: "в|in|судна",
    Point: "над ол|над оп|от ол|от оп|над основной плоскостью|над основной линией|от основной плоскости|"
    "above baseline|above the baseline|above base|above bl|from baseline|from base|from zero pt|from origin|"
    "displaced|moulded|molded|mld",
    Freeboard: "надводный борт|высота надводного борта|борт|freeboard|freeboards|f",
    Draught: "осадка|осадка по маркам|осадка по марке|борт|draught mark|draught|draft|draughts|drafts|t",
    Load: _OF_A_LOAD,
    ConversionItem: _OF_A_LOAD,
    Stowed: _OF_A_LOAD,
    Ends: "x|абсцисса",
    Relocation: "при опыте|as found",
    Instrument: "прибора|веска",
}
"""Words that may stand in a header of this table without changing its meaning."""
