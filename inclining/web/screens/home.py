"""The list of trials: each one's vessel, date and verdict."""

import contextlib
import json
from pathlib import Path
from typing import Any

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.model.trial import value_in
from inclining.readers.files import is_workbook
from inclining.readers.trial_file import read_trial, read_written
from inclining.readers.values.words import read_date
from inclining.version import __version__
from inclining.web.cells import shown
from inclining.web.choices import carry_over
from inclining.web.store import library, opening
from inclining.web.store.bundle import named_files
from inclining.web.store.folder import Folder
from inclining.web.store.text import Data, name_of, values_of
from inclining.web.store.versions import HIDDEN, TrialFile

_KEPT = (HIDDEN, "list.json")  # verdicts take a second each, so they are kept until their files change


def contents(folder: Folder, words: Wording) -> dict[str, Any]:
    """Return what the template needs. A trial not summed up yet has no `verdict`: the page asks for it."""
    kept, names = _kept(folder), words.topic("page")
    trials = []
    for entry in library.entries(folder):
        known = kept.get(entry.name, {})
        is_fresh = known.get("stamp") == _stamp(folder, known.get("files", [entry.name]))
        trials.append(vars(entry) | (worded(known, words) if is_fresh else {}))
    return {
        "trials": trials,
        "removed": library.removed(folder),
        "samples": [
            (name, names.get(f"sample.{Path(name).stem}", title)) for name, title in opening.samples().items()
        ],
    }


def summary(folder: Folder, name: str, words: Wording) -> dict[str, Any]:
    """Work a trial through for its line in the list, and keep that."""
    found: dict[str, Any] = {"vessel": "", "date": "", "verdict": "unreadable", "files": [name]}
    try:
        data = _values(folder, name, words)
        found["files"] += [value_in(data, place) for place in named_files(data)]
        found |= {"vessel": name_of(data.get("vessel")), "verdict": "unfinished"}
        with contextlib.suppress(InputError):
            found["date"] = read_date(value_in(data, ("conditions", "date")) or "", ()).isoformat()
        found["verdict"] = _result(folder, name, data, words).verdict
    except Exception as error:  # its own screens will say what is wrong
        if isinstance(error, InputError) and error.faults[0].key == "workbook.not_a_trial":
            found["verdict"] = "table"
        elif (
            found["verdict"] == "unfinished"
            and "approved" in data
            and not data.keys() & {"survey", "experiment"}
        ):
            found["verdict"] = "no_trial"
    found["stamp"] = _stamp(folder, found["files"])
    with contextlib.suppress(InputError):
        kept = {key: value for key, value in _kept(folder).items() if folder.has(key)}
        folder.write(_KEPT, json.dumps(kept | {name: found}).encode())
    return found


def worded(found: dict[str, Any], words: Wording) -> dict[str, str]:
    verdict = found["verdict"]
    return {
        "vessel": found["vessel"],
        "date": shown(read_date(found["date"], ()), words.lang) if found["date"] else "",
        "verdict": verdict,
        "said": words.phrase(f"page.verdict.{verdict}"),
    }


def lead_ship(file: TrialFile, words: Wording) -> dict[str, object] | None:
    """Return an accepted trial's lightship as the `[approved]` of her sister."""
    try:
        result = _result(file.folder, file.name, _values(file.folder, file.name, words), words)
    except InputError:
        return None
    if result.verdict != "accepted":
        return None
    light, trial = result.lightship, result.trial
    figures = {"displacement": (light.displacement, "t")} | {
        key: (getattr(light, key), "m") for key in ("x_g", "y_g", "z_g")
    }
    is_metric = not trial.origin.as_written("units")
    date = shown(trial.conditions and trial.conditions.date, words.lang)
    return {
        **{
            key: round(float(value), 4) if is_metric else f"{value:.4f} {unit}"
            for key, (value, unit) in figures.items()
            if value is not None
        },
        "source": str(words("page.home.lead_ship", name=trial.vessel.name, date=date)).strip(", "),
        "sister": True,
    }


def _values(folder: Folder, name: str, words: Wording) -> Data:
    if is_workbook(Path(name)):
        return read_written(folder.path(name), folder.root).values
    carry_over(file := TrialFile(folder, name), words)
    return values_of(file.current().text)


def _result(folder: Folder, name: str, data: Data, words: Wording) -> Result:
    from inclining.process import process_trial
    from inclining.web.screens.workspace import own_set

    rules = own_set(folder, value_in(data, ("processing", "rules")))
    return process_trial(read_trial(folder.path(name), within=folder.root), rules=rules)


def _kept(folder: Folder) -> dict[str, Any]:
    try:
        return dict(json.loads(folder.path(*_KEPT).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _stamp(folder: Folder, names: list[str]) -> str:
    return repr((__version__, folder.stamps(names)))
