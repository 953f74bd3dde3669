"""The routes of the list of trials: opening, uploading, copying, renaming and removing."""

from pathlib import Path
from typing import Literal

from flask import Flask, Response, jsonify, request
from pydantic import BaseModel

from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.web.answers import answer, wording
from inclining.web.screens.where import Where
from inclining.web.store import library, opening
from inclining.web.store.bundle import unzipped
from inclining.web.store.folder import Folder
from inclining.web.store.versions import TrialFile


class _Opening(BaseModel):
    """A file of the folder and what to do with it, a sample, or else the name and source of a new trial."""

    file: str = ""
    do: Literal["open", "copy", "sister", "rename", "remove", "bring_back"] = "open"
    sample: str = ""
    name: str = ""
    source: str = ""


def add_home_routes(app: Flask, folder: Folder) -> None:
    @app.post("/open")
    def open_trial() -> Response:
        wanted, words = _Opening.model_validate_json(request.data), wording()
        notices: list[Notice] = []
        if wanted.do in ("rename", "remove", "bring_back"):
            return _filed(folder, wanted)
        if wanted.file:
            name = opening.open_trial(folder, wanted.file, words, notices)
        elif wanted.sample:
            name = opening.open_sample(folder, wanted.sample)
        else:
            name = opening.new_trial(folder, wanted.name.strip(), wanted.source, words)
        if wanted.do != "open":
            name, notices = _copied(TrialFile(folder, name), wanted)
        return answer(notices, query=Where(words.lang, name).query)

    @app.post("/upload")
    def upload() -> Response:
        files: dict[str, bytes] = {}
        for sent in request.files.getlist("file"):
            name, data = Path((sent.filename or "").replace("\\", "/")).name, sent.stream.read()
            files |= unzipped(name, data) if name.lower().endswith(".zip") else {name: data}
        notices: list[Notice] = []
        trial, names = opening.take_trial(folder, files, wording(), notices)
        return answer(notices, names=names, trial=trial)

    @app.get("/summary")
    def summary() -> Response:
        from inclining.web.screens import home
        from inclining.web.screens.workspace import WORKING

        with WORKING:
            return jsonify(home.worded(home.summary(folder, request.args["file"], wording()), wording()))


def _filed(folder: Folder, wanted: _Opening) -> Response:
    """Rename, remove or bring back a trial, and stay on the list."""
    home = Where(wording().lang).query
    if wanted.do == "bring_back":
        return answer(
            [note("page.home.brought_back", name=library.bring_back(folder, wanted.file))], query=home
        )
    if wanted.file not in (one.name for one in folder.trials()):
        raise InputError([note("input.file_not_found")], wanted.file)
    if wanted.do == "rename":
        name = library.rename(folder, wanted.file, wanted.name)
        return answer([note("page.home.renamed", old=wanted.file, name=name)], query=home)
    box = library.remove(folder, wanted.file)
    offer = {"label": wording().phrase("page.undo"), "open": {"file": box, "do": "bring_back"}}
    said = note("page.home.was_removed", name=wanted.file, folder=library.REMOVED)
    return answer([said], query=home, offers=[offer])


def _copied(file: TrialFile, wanted: _Opening) -> tuple[str, list[Notice]]:
    from inclining.web.screens import home
    from inclining.web.screens.workspace import WORKING

    words, name = wording(), wanted.name.strip()
    if wanted.do == "copy":
        copy = library.copy(file, name or str(words("page.stability.copied", name=Path(file.name).stem)))
        return copy, [note("page.home.copied", name=copy)]
    if not name:
        raise InputError([note("page.home.name_needed")])
    with WORKING:
        approved = home.lead_ship(file, words)
    copy = library.copy(file, name, name, approved)
    return copy, [note("page.home.sister_begun" if approved else "page.home.sister_alone", name=copy)]
