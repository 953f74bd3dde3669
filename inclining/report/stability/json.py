"""An assessment of stability as the record that ``--json`` prints. Keys may be added, never renamed."""

from dataclasses import asdict
from typing import Any

import numpy as np

from inclining.language.text import join
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.result import Array
from inclining.report.records import notices_json
from inclining.report.stability.capacity import capacity_json
from inclining.report.stability.damaged import case_findings, scope
from inclining.report.stability.names import check_name, said, scope_text
from inclining.report.stability.verdict import findings
from inclining.stability.curves import FINE
from inclining.stability.result import (
    Criterion,
    DamagedCondition,
    LimitingKG,
    LoadedCondition,
    RightingCurve,
    Stability,
)

HEELS = range(0, 91, 5)
_OF_TANKS = {"name", "mass", "x", "y", "z", "free_surface_moment"}
_OF_LEVERS = ("deck_angle", "flooding_angle", "opening", "peak_angle", "peak", "vanishing_angle")


def stability_json(stability: Stability, lang: str = "en") -> dict[str, Any]:
    """Return plain, unrounded data, with messages in `lang`. See docs/manual/stability.md."""
    wording = Wording(lang).sized(stability.lightship.displacement)
    result, cells = stability.result, stability.trial.origin.cells
    flag = [stability.flag] if stability.flag else []
    return {
        "file": stability.trial.origin.file,
        "criteria": stability.criteria.name,
        "criteria_reason": str(wording.say(stability.choice)),
        "verdict": stability.verdict,
        "provisional": stability.provisional,
        "damage_scope": stability.damage.scope,
        "scope": str(join(" ", (each.text for each in scope(stability, wording)))),
        "floodable_length": _floodable_length(stability),
        "not_applied": [
            {
                "id": rule.id,
                "applies_to": str(scope_text(rule, stability.criteria, wording)),
                "source": rule.source[lang],
            }
            for rule in stability.not_applied
        ],
        "lightship": asdict(stability.lightship),
        "trial_verdict": result and result.verdict,
        "lightship_flagged": bool(flag),
        "hull": str(wording.say(stability.hull)),
        "conditions": [_condition(stability, each, wording) for each in stability.conditions],
        "cross_curves": [
            {
                "draught": curve.draught,
                "displacement": curve.displacement,
                "z_m": curve.z_m,
                "heel": list(curve.kn),
                "kn": list(curve.kn.values()),
                "highest": _limit(curve.limiting_kg),
            }
            for curve in stability.cross_curves
        ],
        "warnings": notices_json([*flag, *stability.warnings], wording, cells),
        "assumptions": notices_json(stability.notices_of(Level.ASSUMPTION), wording, cells),
    }


def _condition(stability: Stability, condition: LoadedCondition, wording: Wording) -> dict[str, Any]:
    surface, levers = condition.surface, condition.levers
    flag = [stability.flag] if stability.flag else []
    return {
        "name": condition.name,
        **asdict(condition.weight),
        "z_g_corrected": condition.z_g_corrected,
        "water_density": condition.density,
        "state": condition.state,
        "draught_fore": surface and surface.fore,
        "draught_mid": surface and surface.draught,
        "draught_aft": surface and surface.aft,
        "list": condition.list,
        "h": condition.h,
        "h_uncertainty": condition.h_uncertainty,
        **_curve(levers),
        **{name: levers and getattr(levers, name) for name in _OF_LEVERS},
        "worse_side": levers and ("starboard" if levers.side > 0 else "port"),
        "heeling_levers": levers and dict(levers.heeling),
        "checks": [_check(check, wording) for check in condition.checks],
        **capacity_json(stability, condition.capacity, wording),
        "highest": condition.limiting_kg and _limit(condition.limiting_kg),
        "tanks": [
            {
                **row.model_dump(include=_OF_TANKS),
                "x": stability.trial.vessel.file_x(row.x),
                "capacity": load.capacity,
            }
            for load, row in zip(condition.tanks, condition.tank_rows, strict=True)
        ],
        "damage": [_damage(case, wording) for case in condition.damage],
        "intact_verdict": condition.intact_verdict,
        "verdict": condition.verdict,
        "reservations": [
            {"id": each.id.removeprefix("reserved."), "message": str(said(each, wording))}
            for each in condition.reservations
        ],
        "reason": str(join(" ", findings(stability, condition, wording))),
        "warnings": notices_json([*flag, *condition.notices], wording, stability.trial.origin.cells),
    }


def _damage(case: DamagedCondition, wording: Wording) -> dict[str, Any]:
    heels = np.array(HEELS, dtype=np.float64)

    def along(values: Array | None, side: int, sign: int = 1) -> list[float] | None:
        return None if values is None else (sign * np.interp(side * heels, FINE, values)).tolist()

    return {
        "name": case.case.name,
        "spaces": list(case.flooded),
        "state": case.state,
        "displacement": case.displacement,
        "draught_fore": case.surface and case.surface.fore,
        "draught_aft": case.surface and case.surface.aft,
        "list": case.list,
        "h": case.h,
        "heel": None if case.gz is None else list(HEELS),
        "gz": along(case.gz, 1),
        "gz_port": along(case.gz, -1, -1),
        "gz_uncertainty": along(case.uncertainty, 1),
        "deck_clearance": case.deck_clearance,
        "openings": [{"name": name, "clearance": height} for name, height in case.openings.items()],
        "checks": [_check(check, wording) | {"stage": check.stage} for check in case.checks],
        "verdict": case.verdict,
        "reason": str(join(" ", case_findings(case, wording))),
    }


def _floodable_length(stability: Stability) -> dict[str, list[float]] | None:
    curve, vessel = stability.floodable_length, stability.trial.vessel
    if curve is None:
        return None
    return {
        "x": [vessel.file_x(x + vessel.midships) for x in curve[:, 0].tolist()],
        "length": curve[:, 1].tolist(),
    }


def _limit(limit: LimitingKG) -> dict[str, Any]:
    governs = limit.governs and limit.governs.id
    return {
        "z_g": limit.z_g,
        "h": limit.h,
        "governs": governs,
        "complete": limit.complete,
        "damage": limit.damage,
    }


def _curve(levers: RightingCurve | None) -> dict[str, Any]:
    if levers is None:
        return dict.fromkeys(("heel", "gz", "gz_uncertainty", "area", "gz_port", "gz_port_uncertainty"))
    heels = np.array(HEELS, dtype=np.float64)
    return {
        "heel": list(HEELS),
        "gz": levers.lever(heels).tolist(),
        "gz_uncertainty": levers.half_width(heels).tolist(),
        "area": levers.area(heels).tolist(),
        "gz_port": levers.lever(heels, -1).tolist(),
        "gz_port_uncertainty": levers.half_width(heels, -1).tolist(),
    }


def _check(check: Criterion, wording: Wording) -> dict[str, Any]:
    return {
        "id": check.id,
        "name": str(check_name(check.rule, wording)),
        "passed": check.passed,
        "outcome": check.outcome,
        "value": check.value,
        "limit": check.limit,
        "unit": check.unit,
        "side": "starboard" if check.side > 0 else "port",
        "between": check.span and list(check.span),
        "margin": check.margin,
        "margin_band": check.band and list(check.band),
        "lacks": [str(wording.say(lack)) for lack in check.missing_data],
        "advice": check.advice and str(wording.say(check.advice)),
        "source": check.rule.source[wording.lang],
        "mark": check.rule.mark,
        "confirmed": all(clause.mark == "read" for clause in (check.rule, *check.clauses)),
    }
