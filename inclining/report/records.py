"""The parts that the JSON of every command shares. Keys may be added, never renamed."""

from collections.abc import Iterable
from typing import Any

from inclining.language.wording import Wording
from inclining.model.notice import Cells, Notice
from inclining.model.result import Check


def notices_json(notices: Iterable[Notice], wording: Wording, cells: Cells) -> list[dict[str, str]]:
    """Return each notice's id, level and message, its place included."""
    return [{"id": n.id, "level": n.level.value, "message": str(wording.located(n, cells))} for n in notices]


def check_json(check: Check, lang: str) -> dict[str, Any]:
    """Return a check; `confirmed` is true only if its clause was read."""
    return {
        "id": check.id,
        "passed": check.passed,
        "value": check.value,
        "limit": check.limit,
        "unit": check.unit,
        "source": check.source[lang],
        "mark": check.mark,
        "confirmed": check.mark == "read",
    }
