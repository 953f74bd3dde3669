"""A conversion as plain data. Keys may be added, never renamed. Every x is in the file's axes."""

from dataclasses import asdict
from typing import Any

from inclining.conversion import Converted
from inclining.experiment.conversion import (
    MassMoments,
    change_checks,
    difference,
    predict,
    requirement,
    unaccounted,
)
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.result import Lightship, Result
from inclining.model.trial import Vessel
from inclining.report.records import notices_json


def conversion_json(converted: Converted, lang: str = "en") -> dict[str, Any]:
    """Return the prediction, unrounded, with messages in `lang`."""
    trial, prediction, clause = converted.trial, converted.prediction, converted.rules.conversion
    wording, cells = Wording(lang), trial.origin.cells
    return {
        "file": trial.origin.file,
        "rules": converted.rules.name,
        "predicted": _lightship(prediction.lightship, trial.vessel),
        **{name: _mass(getattr(prediction, name), trial.vessel) for name in ("removed", "added", "margin")},
        "requirement": converted.requirement,
        "source": clause and clause.source[lang],
        "checks": [
            {"id": one.name, "change": one.change, "requirement": one.requirement}
            | dict(zip(("inclining_beyond", "check_beyond"), one.limits or (None, None), strict=True))
            for one in converted.checks
        ],
        "warnings": notices_json(converted.warnings, wording, cells),
        "assumptions": notices_json(converted.notices_of(Level.ASSUMPTION), wording, cells),
    }


def comparison_json(result: Result) -> dict[str, Any] | None:
    """Return the prediction against a trial's lightship, or None if the file lists no conversion."""
    if (prediction := predict(result.trial)) is None:
        return None
    vessel, found = result.trial.vessel, result.solution.lightship
    rest = unaccounted(found, prediction)
    return {
        "predicted": _lightship(prediction.lightship, vessel),
        "difference": _lightship(difference(found, prediction), vessel),
        "unaccounted": rest and _mass(rest, vessel),
        "requirement": requirement(change_checks(prediction, vessel.length, result.rules)),
    }


def _lightship(light: Lightship, vessel: Vessel) -> dict[str, float | None]:
    return asdict(light) | {"x_g": light.x_g and vessel.file_x(light.x_g)}


def _mass(part: MassMoments, vessel: Vessel) -> dict[str, float | None]:
    x, y, z = part.centre
    return {"mass": part.mass, "x": x and vessel.file_x(x), "y": y, "z": z}
