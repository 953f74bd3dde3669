"""A result as the record that ``--json`` prints. Keys may be added, never renamed."""

import math
from dataclasses import asdict
from typing import Any

from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.result import Heel, Result, Solution
from inclining.report.estimate.cross_check import cross_check_json
from inclining.report.records import check_json, notices_json


def result_json(result: Result, lang: str = "en") -> dict[str, Any]:
    """Return the result as plain, unrounded data, with messages in `lang`. See docs/reference/commands.md."""
    wording, solution, cells = Wording(lang), result.solution, result.trial.origin.cells
    surface, hull, doubt = result.waterline.surface, solution.elements, result.uncertainty
    levers, comparison = solution.levers, result.comparison
    return {
        "file": result.trial.origin.file,
        "method": result.method,
        "method_reason": str(wording.say(result.choice)),
        "rules": result.rules.name,
        "accepted": result.accepted,
        "verdict": result.verdict,
        "waterline": {
            "draught_fore": surface.fore,
            "draught_mid": surface.draught,
            "draught_aft": surface.aft,
            "trim": surface.trim,
            "list": math.degrees(result.waterline.list_angle),
            "sag": surface.sag,
            "readings": [
                {"x": mark.x, "side": mark.place[-1], "draught": mark.draught, "residual": mark.residual}
                for mark in result.waterline.marks
            ],
        },
        "hydrostatics": {
            "volume": hull.volume,
            "x_c": hull.x_c,
            "z_c": hull.z_c,
            "r": hull.r,
            "sag_volume": hull.sag_volume,
        },
        "curves": result.curves and {name: {"a": c.a, "b": c.b} for name, c in result.curves.items()},
        "experiment": solution.heel and _experiment(result, solution.heel),
        "levers": levers and {"z_g": levers.z_g, "z_g_plain": levers.z_g_plain},
        "h_basis": solution.h_basis,
        **_conditions(solution),
        "uncertainty": {
            "inclined": dict(doubt.inclined),
            "lightship": dict(doubt.lightship),
            "budget": dict(doubt.budget),
            "z_g_upper": doubt.z_g_upper,
            "advice": doubt.advice and str(wording.say(doubt.advice)),
        },
        "power_law": comparison and _conditions(comparison.solution),
        "change": result.change and asdict(result.change),
        "cross_check": cross_check_json(result, lang),
        "checks": [check_json(check, lang) for check in result.checks],
        "warnings": notices_json(result.warnings, wording, cells),
        "assumptions": notices_json(result.notices_of(Level.ASSUMPTION), wording, cells),
    }


def _conditions(solution: Solution) -> dict[str, Any]:
    inclined = asdict(solution.inclined) | {"h": solution.heel and solution.heel.h}
    return {"inclined": inclined, "lightship": asdict(solution.lightship)}


def _experiment(result: Result, heel: Heel) -> dict[str, Any]:
    return {
        "h_shifts": heel.h_shifts,
        "h_line": heel.line.h,
        "error": heel.error,
        "shifts": [
            {
                "step": s.end + 1,
                "moment": s.moment,
                "tangent": s.tangent,
                "h": s.h,
                "used": s.set_aside is None,
            }
            for s in heel.shifts
        ],
        "instruments": [
            {"name": instrument.name, "h_shifts": found.h_shifts, "h_line": found.line and found.line.h}
            for instrument, found in zip(result.trial.experiment.instruments, heel.instruments, strict=True)
        ],
    }
