"""The unit of each field of a trial, and the units in which people write the same quantities."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from inclining.model.base import Model
from inclining.model.particulars import Particulars
from inclining.model.trial import Accuracy
from inclining.readers.values.text import fold


@dataclass(frozen=True)
class Unit:
    """`size` is in the unit that a trial holds the quantity in: metres, tonnes, t/m³."""

    quantity: str
    size: Decimal = Decimal(1)
    symbol: str = field(default="", compare=False)
    is_inverse: bool = False  # a volume to the unit of mass, as 35 ft³/LT stands for a density

    def convert(self, value: float, target: "Unit") -> float:
        """Return `value` in the target unit, in decimal arithmetic so that 607 mm is exactly 0.607 m."""
        if self == target:
            return value
        number = 1 / Decimal(repr(value)) if self.is_inverse and value else Decimal(repr(value))
        return float(number * self.size / target.size)

    @property
    def runs_to_thousands(self) -> bool:
        """Whether a vessel may have a thousand of these, so that ``1,234`` has two plausible readings."""
        return self.size < 1 or self.quantity in ("mass", "volume", "area", "moment", "moment_per_cm")


_CENTI, _MILLI = Decimal("0.01"), Decimal("0.001")
_POUND = Decimal("0.00045359237")

# The first spelling is the symbol. Products, powers and quotients of lengths and masses need no entry.
_SPELLINGS = (
    ("length", 1, "m м метр метры метра метров метрах metre metres meter meters"),
    ("length", Decimal("0.1"), "dm дм"),
    ("length", _CENTI, "cm см centimetres centimeters"),
    ("length", _MILLI, "mm мм millimetres millimeters"),
    ("length", Decimal("0.3048"), "ft foot feet фт фут фута футы футов"),
    ("length", Decimal("0.0254"), "in ins inch inches дюйм дюйма дюймы дюймов"),
    ("mass", 1, "t т te тс тн тонн тонна тонны тоннах tonne tonnes mt metricton metrictons"),
    ("mass", _MILLI, "kg кг кгс kgf kgs kilogram kilograms"),
    ("mass", _MILLI**2, "g г гр gram grams gramme grammes грамм грамма граммы граммов"),
    ("mass", _POUND, "lb lbs pound pounds фунт фунта фунты фунтов"),
    ("mass", 2240 * _POUND, "LT lton ltons longton longtons"),
    ("mass", 2000 * _POUND, "ST shortton shorttons"),
    ("volume", _MILLI, "l л"),
    ("moment", 1, "t·m тм тсм"),
    ("moment", _MILLI, "kg·m кгм кгсм"),
    ("angle", 1, "° град градус градуса градусы градусов deg degree degrees"),
    ("angle", 1 / Decimal(60), "min мин"),
    ("angle", Decimal(math.degrees(1)), "rad рад"),
    ("speed", 1, "m/s м/с"),
    ("speed", 1 / Decimal("3.6"), "km/h км/ч"),
    ("speed", 1852 / Decimal(3600), "knots knot kt kts уз узел узла узлы узлов"),
    ("speed", Decimal("0.44704"), "mph"),
    ("time", 1, "s с sec сек seconds"),
    ("temperature", 1, "°C"),
    ("fraction", 1, "fraction доля доли"),
    ("fraction", _CENTI, "%"),
    ("force", 1, "kN кн"),
)
_POWERS = {"2": "area", "3": "volume", "4": "inertia"}
_POWER_WORDS = re.compile(r"^(?:(кв|sq)|куб|cu)[. ]*(.+)")
_PER_LENGTH = {"mass": "mass_per_cm", "moment": "moment_per_cm"}
_TON = re.compile(r"(?<!long )(?<!short )(?<!metric )(?<![a-z])tons?\b", re.I)
_LONGEST = 30  # characters


def _key(text: str) -> str:
    return re.sub(r"[.·⋅∙*×^-]", "", fold(text))


_NAMED = {
    _key(text): Unit(quantity, Decimal(size), texts.split()[0])
    for quantity, size, texts in _SPELLINGS
    for text in texts.split()
}


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """Return the unit that `text` spells, in Russian or English, or None."""
    if len(text) > _LONGEST:
        return None
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip().lower()
    above, slash, below = text.partition("/")
    if not slash:
        # A dot between them tells «кг·см» from «кгс·м»; a hyphen or a space may lie within one name.
        return _product(text, "[·⋅∙*×]") or _NAMED.get(_key(text)) or _power(text) or _product(text, "[-. ]")
    top, bottom = parse_unit(above), parse_unit(below)
    if top and bottom:
        size, symbol = top.size / bottom.size, f"{top.symbol}/{bottom.symbol}"
        if (top.quantity, bottom.quantity) == ("mass", "volume"):
            return Unit("density", size, symbol)
        if (top.quantity, bottom.quantity) == ("volume", "mass"):
            return Unit("density", 1 / size, symbol, is_inverse=True)
        if top.quantity in _PER_LENGTH and bottom.quantity == "length":
            return Unit(_PER_LENGTH[top.quantity], size * _CENTI, symbol)
    return _NAMED.get(_key(text))


def _product(text: str, separator: str) -> Unit | None:
    """Return a mass times a length, in either order. The words "in kg" are none."""
    parts = re.split(separator, text, maxsplit=1)
    found = {unit.quantity: unit for part in parts if (unit := _NAMED.get(_key(part)))}
    if found.keys() != {"mass", "length"} or text.startswith("in "):
        return None
    mass, length = found["mass"], found["length"]
    return Unit("moment", mass.size * length.size, f"{mass.symbol}·{length.symbol}")


def _power(text: str) -> Unit | None:
    words = _POWER_WORDS.fullmatch(text)
    name, power = (words[2], "2" if words[1] else "3") if words else (text[:-1], text[-1:])
    base = _NAMED.get(_key(name))
    if base is None or base.quantity != "length" or power not in _POWERS:
        return None
    return Unit(_POWERS[power], base.size ** int(power), base.symbol + "²³⁴"[int(power) - 2])


def known_unit(text: str) -> Unit:
    """Return the unit that a symbol of our own stands for."""
    unit = parse_unit(text)
    assert unit is not None, text
    return unit


def names_a_ton(text: str) -> bool:
    """Say whether a text has the bare word "ton", which may be 907, 1000 or 1016 kg."""
    return bool(_TON.search(text))


METRE, MILLIMETRE, FOOT, INCH, TONNE, DEGREE = map(known_unit, ("m", "mm", "ft", "in", "t", "°"))

_FIELDS = {
    "m": "length breadth depth midships keel_thickness water_depth draught distance reference trim r "
    "r_long x y z x_c z_c z_m x_f x_g y_g z_g to_x to_y to_z x_shift z_shift half_breadths waterlines "
    "deck_height port starboard moves rises h max_lever travel positions points keel keel_half_breadth chine "
    "chine_half_breadth chine_height deck deck_half_breadth aft fore height freeboard rise length_overall "
    "demihull_breadth hull_spacing cross_structure_height spacing bulkheads rake_fore rake_aft "
    "soundings kn propeller_z drive_distance deck_z error plumb_line plating",
    "mm": "readings",
    "t": "fill_mass mass displacement deadweight net_deadweight fresh_water provisions",
    "t/m³": "water_density density",
    "°": "heel crane_heel",
    "m³": "volume superstructure_volume demihull_volume",
    "m²": "waterplane_area area side_area bilge_keel_area shell_area",
    "t·m": "free_surface_moment moment total_moment turning_moment",
    "t/cm": "tonnes_per_cm",
    "t·m/cm": "moment_to_trim",
    "m/s": "wind current",
    "km/h": "speed top_speed",
    "kN": "pull",
    "%": "fill margin",
    "fraction": "permeability usable",
    "s": "seconds",
    "°C": "air_temperature water_temperature",
}
_FIELD_UNITS = {name: known_unit(symbol) for symbol, names in _FIELDS.items() for name in names.split()}
_COORDINATE = re.compile(r"(?:to_)?[xyz](?:_(?!positive)\w+)?")
_LAST_WORDS = "length breadth height depth draught spacing area volume moment speed heel pull"


def unit_of(model: type[Model], name: str) -> Unit | None:
    """Return the unit in which a trial holds a field, or None for text and pure numbers.

    A name that is not listed has the unit of its last word, as ``rake_height`` has that of ``height``.
    """
    if (model, name) == (Accuracy, "mass"):
        return known_unit("fraction")
    if (model, name) == (Particulars, "bulkheads"):  # their number
        return None
    last = name.rpartition("_")[2]
    if name in _FIELD_UNITS or last in _LAST_WORDS.split():
        return _FIELD_UNITS.get(name) or _FIELD_UNITS[last]
    return METRE if _COORDINATE.fullmatch(name) else DEGREE if last in ("angle", "angles") else None


def is_abscissa(name: str) -> bool:
    """Say whether a field is a position along the vessel, which follows the origin and direction of x."""
    is_x = bool(re.fullmatch(r"(?:\w+_)?x|x_(?!positive|shift)\w+", name))
    return is_x or name in ("midships", "aft", "fore", "bulkheads")
