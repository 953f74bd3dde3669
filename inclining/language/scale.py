"""How one craft's figures are printed: in tonnes or kilograms, and to how many digits.

The program's figures are always in metres and tonnes. A figure changes its unit only
together with the unit that is printed beside it, so no wording can part the two.
"""

import re
from dataclasses import dataclass

SMALL_CRAFT = 1.0  # t: a lighter craft is printed in kilograms, and with lengths ten times finer

# For each unit: the power of ten from tonnes to kilograms, and the decimals that a craft a tenth as
# long needs besides, a mass counting as a volume.
_UNITS = {
    "m": (0, 1), "m²": (0, 2), "m³": (0, 3), "m⁴": (0, 4), "%": (0, 0),
    "t": (3, 3), "t·m": (3, 4), "(t·m)²": (6, 8), "1/(t·m)": (-3, 0),
    "t/m²": (3, 1), "t/m³": (3, 0), "t/cm": (3, 3), "t·m/cm": (3, 4),
}  # fmt: skip
_LATIN = str.maketrans("тмс", "tmc")
_SPELLINGS = [spelt for unit in _UNITS for spelt in (unit, unit.translate(str.maketrans("tmc", "тмс")))]
UNIT = rf"({'|'.join(map(re.escape, _SPELLINGS))})(?![\w·/⁴-])"
"""Matches a unit in either language."""


@dataclass(frozen=True)
class Scale:
    """The default is a ship's."""

    small: bool = False

    @staticmethod
    def of(displacement: float | None) -> "Scale":
        """Return the scale for a craft of about this displacement in tonnes, if that is known."""
        return Scale(displacement is not None and 0 < displacement < SMALL_CRAFT)

    def shift(self, unit: str) -> int:
        """Return the power of ten by which a figure in `unit` is multiplied in print."""
        return _UNITS[unit.translate(_LATIN)][0] if self.small and unit else 0

    def finer(self, unit: str) -> int:
        """Return how many more decimals than a ship's a figure in `unit` needs, before any shift."""
        return _UNITS[unit.translate(_LATIN)][1] if self.small and unit else 0

    def spelt(self, unit: str) -> str:
        """Return `unit` as it stands beside a shifted figure."""
        return unit.replace("t", "kg").replace("т", "кг") if self.small else unit
