"""The ways in which a figure is miscopied, and how likely each is."""

from collections.abc import Iterator

from inclining.hydrostatics.points import Value, last_digit

# Of all misprints, roughly: one wrong digit, two digits swapped, a lost sign, a misplaced decimal mark.
WRONG_DIGIT, SWAPPED, SIGN, DECIMAL_MARK = 0.55, 0.15, 0.1, 0.1
SIGNED = ("x_c", "x_f")


def originals(value: Value) -> dict[float, float]:
    """Return the figures that one slip would turn into `value`, each with the chance of that slip."""
    chances: dict[float, float] = {}
    for figure, chance in _slips(value):
        if figure != round(value.printed, 9) and (figure > 0 or value.quantity in SIGNED):
            chances[figure] = chances.get(figure, 0.0) + chance
    return chances


def decimals(value: Value) -> int:
    """Return how many decimals the column of `value` prints."""
    return len(f"{last_digit([value.step * value.unit]):.12f}".rstrip("0").partition(".")[2])


def _slips(value: Value) -> Iterator[tuple[float, float]]:
    places = decimals(value)
    digits = f"{abs(value.printed):.{places}f}".replace(".", "")

    def figure(text: str) -> float:
        return round((-1 if value.printed < 0 else 1) * int(text) / 10.0**places, 9)

    for at in range(len(digits)):
        for digit in "0123456789":
            yield figure(digits[:at] + digit + digits[at + 1 :]), WRONG_DIGIT / (9 * len(digits))
    # A swap may have put a zero in front, where it is not printed.
    padded = "0" + digits
    for at in range(len(digits)):
        yield figure(padded[:at] + padded[at + 1] + padded[at] + padded[at + 2 :]), SWAPPED / len(digits)
    for power in (-3, -2, -1, 1, 2, 3):
        yield round(value.printed * 10.0**power, 9), DECIMAL_MARK / 6
    if value.quantity in SIGNED:
        yield round(-value.printed, 9), SIGN
