"""The unit of each field of a trial, and the units in which people write the same quantities."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from inclining.model.base import Model
from inclining.model.trial import Accuracy
from inclining.readers.values.text import fold


@dataclass(frozen=True)
class Unit:
    """`size` is in the unit that a trial file uses for the quantity: metres, tonnes, t/m³."""

    quantity: str
    size: Decimal = Decimal(1)

    def convert(self, value: float, target: "Unit") -> float:
        """Return `value` in the target unit, in decimal arithmetic so that 607 mm is exactly 0.607 m."""
        return value if self == target else float(Decimal(repr(value)) * self.size / target.size)

    @property
    def runs_to_thousands(self) -> bool:
        """Whether a vessel may have a thousand of these, so that ``1,234`` has two plausible readings."""
        return self.size < 1 or self.quantity in ("mass", "volume", "area", "moment", "moment_per_cm")


_MILLI = Decimal("0.001")
METRE = Unit("length")
MILLIMETRE = Unit("length", _MILLI)
TONNE = Unit("mass")
DEGREE = Unit("angle")
_DENSITY = Unit("density")
_FRACTION = Unit("fraction")

_SPELLINGS = {
    METRE: "m м метр метры метров метрах metre metres meter meters",
    Unit("length", Decimal("0.1")): "dm дм",
    Unit("length", Decimal("0.01")): "cm см",
    MILLIMETRE: "mm мм",
    Unit("length", Decimal("0.3048")): "ft feet фут футы",
    TONNE: "t т тс тн тонн тонны тоннах tonne tonnes mt",
    Unit("mass", _MILLI): "kg кг кгс",
    _DENSITY: "t/m3 т/м3 тс/м3 т/куб.м g/cm3 г/см3 kg/l кг/л kg/dm3 кг/дм3",
    Unit("density", _MILLI): "kg/m3 кг/м3 кг/куб.м",
    Unit("volume"): "m3 м3 куб.м",
    Unit("volume", _MILLI): "l л",
    Unit("area"): "m2 м2 кв.м",
    Unit("inertia"): "m4 м4",
    Unit("moment"): "tm тм тсм",
    Unit("moment", _MILLI): "kgm кгм кгсм",
    Unit("mass_per_cm"): "t/cm т/см тс/см",
    Unit("mass_per_cm", Decimal("0.01")): "t/m т/м",
    Unit("moment_per_cm"): "tm/cm тм/см тсм/см",
    Unit("moment_per_cm", Decimal("0.01")): "tm/m тм/м",
    DEGREE: "° град градусы градусов deg degree degrees",
    Unit("speed"): "m/s м/с",
    Unit("speed", 1 / Decimal("3.6")): "km/h км/ч",
    Unit("speed", 1852 / Decimal(3600)): "уз узлы узлов knots",
    Unit("temperature"): "°c",
    _FRACTION: "доля доли fraction",
    Unit("fraction", Decimal("0.01")): "%",
    Unit("force"): "kn кн",
}
_FIELDS = {
    METRE: "length breadth depth midships keel_thickness water_depth draught distance reference trim r "
    "r_long x y z x_c z_c z_m x_f x_g y_g z_g to_x to_y to_z x_shift z_shift half_breadths waterlines "
    "deck_height port starboard moves rises h max_lever travel positions points keel keel_half_breadth chine "
    "chine_half_breadth chine_height deck deck_half_breadth aft fore height freeboard rise",
    MILLIMETRE: "readings",
    TONNE: "mass displacement",
    _DENSITY: "water_density density",
    DEGREE: "heel",
    Unit("volume"): "volume",
    Unit("area"): "waterplane_area area side_area bilge_keel_area",
    Unit("moment"): "free_surface_moment moment total_moment turning_moment",
    Unit("mass_per_cm"): "tonnes_per_cm",
    Unit("moment_per_cm"): "moment_to_trim",
    Unit("speed"): "wind current",
    Unit("temperature"): "air_temperature water_temperature",
}


def _key(text: str) -> str:
    return re.sub(r"[.·⋅∙*×^-]", "", fold(unicodedata.normalize("NFKC", text.replace("º", "°"))))


_UNITS = {_key(text): unit for unit, texts in _SPELLINGS.items() for text in texts.split()}
_FIELD_UNITS = {name: unit for unit, names in _FIELDS.items() for name in names.split()}


def parse_unit(text: str) -> Unit | None:
    """Return the unit that `text` spells, in Russian or English, or None."""
    return _UNITS.get(_key(text))


def unit_of(model: type[Model], name: str) -> Unit | None:
    """Return the unit in which a trial holds a field, or None for text and pure numbers."""
    return _FRACTION if (model, name) == (Accuracy, "mass") else _FIELD_UNITS.get(name)
