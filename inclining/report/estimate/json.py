"""Estimates as the records that ``--json`` prints. Keys may be added, never renamed."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from inclining.estimates.result import Estimate, EstimatedItem, MethodEstimate
from inclining.estimates.working import values_of
from inclining.language.wording import Wording
from inclining.model.notice import Cells, Level, Notice
from inclining.report.records import notices_json

if TYPE_CHECKING:
    from inclining.estimates.cross_check import CrossCheck

_LEVELS = {"warnings": Level.WARNING, "assumptions": Level.ASSUMPTION, "notes": Level.NOTE}


def estimate_json(estimate: Estimate, lang: str = "en") -> dict[str, Any]:
    """Return an estimate as unrounded data, with messages in `lang`. See docs/reference/estimates.md."""
    wording = Wording(lang)
    return {
        "kind": estimate.kind,
        "given": dict(estimate.given),
        "methods": {
            method.id: {
                "items": {item.id: _item(item, wording) for item in method.items},
                "needs": list(method.needs),
                **_basis(method, wording),
            }
            for method in estimate.methods
        },
        **({"fits": [asdict(fit) for fit in estimate.fits]} if estimate.fits else {}),
        **_notices(estimate.notices, wording, estimate.cells),
    }


def comparisons_json(check: "CrossCheck", lang: str) -> dict[str, Any]:
    """Return the comparisons of a cross-check that has some."""
    wording, methods = Wording(lang), {}
    for one in check.comparisons:
        values = values_of(one.method.items)
        methods[one.method.id] = {
            "estimated": one.estimated,
            "ratio": one.ratio,
            "metal_hull": values.get("metal_hull"),
            "hull_mass_ratio": values.get("hull_mass_ratio"),
            "hull_mass_ratio_source": one.share_source and str(wording.say(one.share_source)),
            **_basis(one.method, wording),
        }
    measured = check.comparisons[0].measured
    return {"measured": measured, "methods": methods, **_notices(check.notices, wording, {})}


def _item(item: EstimatedItem, wording: Wording) -> dict[str, Any]:
    return {
        "value": item.value,
        "unit": item.unit,
        "spread": item.spread,
        "interval": item.interval and list(item.interval),
        "needs": list(item.needs),
        "refused": item.refusal and {"id": item.refusal.id, "message": str(wording.say(item.refusal))},
    }


def _basis(method: MethodEstimate, wording: Wording) -> dict[str, Any]:
    return {
        "source": str(wording(f"estimate.paper.{method.paper}")),
        "range": [asdict(span) for span in method.ranges],
        "stated_error": str(wording.say(method.stated_error)),
    }


def _notices(notices: Sequence[Notice], wording: Wording, cells: Cells) -> dict[str, Any]:
    return {
        key: notices_json((notice for notice in notices if notice.level is level), wording, cells)
        for key, level in _LEVELS.items()
    }
