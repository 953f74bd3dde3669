"""A result as the record that ``--json`` prints. Keys may be added, never renamed.

Figures are metric, and every x is in the axes of the trial's file.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.result import (
    Change,
    Curve,
    Floating,
    Heel,
    Lightship,
    Result,
    Solution,
    Waterline,
)
from inclining.report.conversion.json import comparison_json
from inclining.report.estimate.cross_check import cross_check_json
from inclining.report.records import check_json, notices_json

_FIGURES = ("displacement", "x_g", "y_g", "z_g")
_SURVEYED = ("displacement", "x_g")  # what a lightweight survey seeks


def result_json(result: Result, lang: str = "en") -> dict[str, Any]:
    """Return the result as plain, unrounded data, with messages in `lang`. See docs/reference/commands.md."""
    solution, cells, uncertainty = result.solution, result.trial.origin.cells, result.uncertainty
    wording = Wording(lang).sized(solution.inclined.displacement)
    hull, levers, comparison, light = (
        solution.buoyancy,
        solution.levers,
        result.comparison,
        result.light_afloat,
    )
    change, after, conditions = result.change, result.waterline_after, result.trial.conditions
    samples = conditions.density_samples if conditions else ()
    return {
        "file": result.trial.origin.file,
        "method": result.method,
        "method_reason": str(wording.say(result.choice)),
        "rules": result.rules.name,
        "accepted": result.accepted,
        "verdict": result.verdict,
        "waterline": _waterline(result, result.waterline) if result.waterline else _given_waterline(result),
        "waterline_after": after and _waterline(result, after),
        "water_density": conditions and conditions.water_density,
        "water_density_spread": max(samples) - min(samples) if samples else None,
        "hydrostatics": {
            "volume": hull.volume,
            "x_c": result.file_x(hull.x_c),
            "z_c": hull.z_c,
            "r": hull.r,
            "z_m": hull.z_m,
            "sag_volume": solution.elements and solution.elements.sag_volume,
        },
        "curves": result.curves and {name: _curve(result, name, c) for name, c in result.curves.items()},
        "experiment": solution.heel and _experiment(result, solution.heel),
        "levers": levers
        and {"z_g": levers.z_g, "z_g_plain": levers.z_g_plain, "correction": levers.correction},
        "h_basis": solution.h_basis,
        "h_adopted": solution.h,
        "h_solid": solution.h_solid,
        **_conditions(result, solution),
        "lightship_afloat": light and _surface(light.surface) | {"h": light.h},
        "roll": result.rolling and asdict(result.rolling) | {"periods": list(result.rolling.periods)},
        "uncertainty": {
            "inclined": _widths(uncertainty.inclined, (*_FIGURES, "h") if solution.heel else _SURVEYED),
            "lightship": _widths(uncertainty.lightship, _FIGURES if solution.heel else _SURVEYED),
            "budget": dict(uncertainty.budget),
            "z_g_upper": uncertainty.z_g_upper,
            "advice": uncertainty.advice and str(wording.say(uncertainty.advice)),
        },
        "power_law": comparison and _conditions(result, comparison.solution),
        "change": change and _mirrored(result, change),
        "conversion": comparison_json(result),
        "cross_check": cross_check_json(result, lang),
        "checks": [
            check_json(check, lang) | {"lacks": check.missing_data and str(wording.say(check.missing_data))}
            for check in result.checks
        ],
        "warnings": notices_json(result.warnings, wording, cells),
        "assumptions": notices_json(result.notices_of(Level.ASSUMPTION), wording, cells),
        "lacks": notices_json(result.missing_data, wording, cells),
    }


def _widths(known: Mapping[str, float], keys: Sequence[str]) -> dict[str, float | None]:
    return {**dict.fromkeys(keys), **known}


def _mirrored(result: Result, figures: Lightship | Change) -> dict[str, Any]:
    return asdict(figures) | {"x_g": result.file_x(figures.x_g)}


def _curve(result: Result, name: str, curve: Curve) -> dict[str, float | None]:
    if name == "x_c":
        return {"a": result.file_x(curve.a), "b": result.file_x(curve.b)}
    return {"a": curve.a, "b": curve.b}


def _surface(surface: Floating) -> dict[str, Any]:
    return {
        "draught_fore": surface.fore,
        "draught_mid": surface.draught,
        "draught_aft": surface.aft,
        "trim": surface.trim,
    }


def _waterline(result: Result, waterline: Waterline) -> dict[str, Any]:
    is_known = waterline.list_marks or result.solution.hull  # a hull is taken as upright, with a warning
    return _surface(waterline.surface) | {
        "list": math.degrees(waterline.list_angle) if is_known else None,
        "sag": waterline.surface.sag,
        "readings": [
            {"x": result.file_x(m.x), "side": m.place[-1], "draught": m.draught, "residual": m.residual}
            for m in waterline.marks
        ],
    }


def _given_waterline(result: Result) -> dict[str, Any]:
    hull, listing = result.solution.buoyancy, result.solution.listing
    known = {"draught_fore": None, "draught_mid": hull.draught, "draught_aft": None, "trim": hull.trim}
    if hull.draught is not None and hull.trim is not None:
        known = _surface(Floating(hull.draught, hull.trim))
    return {**known, "list": listing and math.degrees(listing.angle), "sag": None, "readings": []}


def _conditions(result: Result, solution: Solution) -> dict[str, Any]:
    inclined = _mirrored(result, solution.inclined) | {"h": solution.heel and solution.heel.h}
    return {"inclined": inclined, "lightship": _mirrored(result, solution.lightship)}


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
