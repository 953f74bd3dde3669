"""The page's routes. All but ``/`` and ``/download`` answer in JSON, with a `message` if there is one."""

import json
import mimetypes
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Flask, Response, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from pydantic import BaseModel, ValidationError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import Notice, note
from inclining.readers import limits
from inclining.readers.files import TEXT_TABLE_SUFFIXES, WORKBOOK_SUFFIXES
from inclining.web.screens.steps import SOURCES
from inclining.web.screens.where import Where
from inclining.web.store import opening
from inclining.web.store.folder import TRIAL_SUFFIXES, Folder
from inclining.web.store.text import values_of
from inclining.web.store.versions import NotSavedError, Outcome, TrialFile

LARGEST_REQUEST = limits.MESH_BYTES + limits.MEGABYTE


class _Opening(BaseModel):
    """A file of the folder, a sample, or else the name and the source of a new trial."""

    file: str = ""
    sample: str = ""
    name: str = ""
    source: str = ""


def create_app(folder: Folder, default_lang: str) -> Flask:
    """Return the application for one working folder. It trusts its caller: see `Guard`."""
    mimetypes.add_type(
        "text/javascript", ".js"
    )  # Windows may have it as plain text, which browsers will not run
    mimetypes.add_type("text/css", ".css")
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters |= {"text": _html, "json": _json}

    def where() -> Where:
        given = request.args
        lang, at = given.get("lang", ""), given.get("at", "")
        trial, step, part = (given.get(name, "") for name in ("trial", "step", "part"))
        number = int(at[:6]) if at.isdecimal() else None
        return Where(
            lang if lang in LANGUAGES else default_lang, trial, step, part, number, given.get("wide", "")
        )

    def wording() -> Wording:
        return Wording(where().lang)

    def file() -> TrialFile:
        return TrialFile(folder, where().trial)

    def answer(notices: Iterable[Notice | None], **more: object) -> Response:
        words = dict.fromkeys(str(wording().say(notice)) for notice in notices if notice)
        return jsonify(message="\n".join(line[:1].upper() + line[1:] for line in words), **more)

    def saved(outcome: Outcome, notices: Iterable[Notice] = ()) -> Response:
        return answer([*notices, outcome.notice], version=outcome.version, kept=outcome.kept)

    @app.get("/")
    def screen() -> str:
        here, fault = where(), ""
        if here.trial:
            from inclining.web.screens.view import trial_screen
            from inclining.web.screens.workspace import WORKING

            try:
                with WORKING:
                    return _render(folder, *trial_screen(file(), here, wording()))
            except InputError as error:
                fault = error.describe(here.lang)
        names = wording().topic("page")
        samples = [
            (name, names.get(f"sample.{Path(name).stem}", title)) for name, title in opening.samples().items()
        ]
        return _render(
            folder, "home", Where(here.lang), {"trials": folder.trials(), "samples": samples, "fault": fault}
        )

    @app.post("/open")
    def open_trial() -> Response:
        wanted, words = _Opening.model_validate_json(request.data), wording()
        notices: list[Notice] = []
        if wanted.file:
            name = opening.open_trial(folder, wanted.file, words, notices)
        elif wanted.sample:
            name = opening.open_sample(folder, wanted.sample)
        else:
            name = opening.new_trial(folder, wanted.name.strip(), wanted.source, words)
        return answer(notices, query=Where(words.lang, name).query)

    @app.post("/edit")
    def edit() -> Response:
        from inclining.web.actions import Request, perform

        asked = Request.model_validate_json(request.data)
        return saved(*perform(file(), asked.version, asked.edits, wording()))

    @app.post("/check")
    def check() -> Response:
        return saved(file().compare(str(request.json["version"]))) if where().trial else answer(())

    @app.post("/upload")
    def upload() -> Response:
        names = [folder.take(sent.filename or "", sent.stream) for sent in request.files.getlist("file")]
        # Of a trial chosen together with its tables, the TOML file is the trial.
        by_kind = [name for suffix in TRIAL_SUFFIXES for name in names if name.endswith(suffix)]
        return answer((), names=names, trial=[*by_kind, *names, ""][0])

    @app.get("/download")
    def download() -> Response:
        from inclining.web.downloads import download
        from inclining.web.screens.workspace import WORKING, Workspace

        what, trial = Path(request.args["what"]), file()
        with WORKING:
            data = download(
                Workspace(trial, values_of(trial.current().text), wording()), what.stem, what.suffix
            )
        stem = Path(trial.name).stem
        name = (
            stem if what.stem == "trial" else str(wording()(f"page.download.{what.stem}", name=stem))
        ) + what.suffix
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
        return Response(data, mimetype="application/octet-stream", headers=headers)

    @app.get("/sketch")
    def sketch() -> Response:
        from inclining.report.blank.sketch import axes_sketch
        from inclining.web.screens.workspace import WORKING

        with WORKING:
            return Response(axes_sketch(where().lang, "aft" in request.args), mimetype="image/png")

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> ResponseReturnValue:
        from inclining.web.screens.parts import as_input_error

        status = 423 if isinstance(error, NotSavedError) else 422 if isinstance(error, InputError) else 500
        if isinstance(error, RequestEntityTooLarge):
            error, status = (
                InputError([note("input.file_too_large", limit=limits.MESH_BYTES // limits.MEGABYTE)]),
                413,
            )
        elif isinstance(error, HTTPException | ValidationError):
            error, status = InputError([note("page.bad_request")]), getattr(error, "code", 400)
        return jsonify(message=as_input_error(error).describe(where().lang)), status

    return app


def _render(folder: Folder, template: str, where: Where, context: dict[str, Any]) -> str:
    words = Wording(where.lang)
    return render_template(
        f"{template}.html",
        **vars(where) | context,
        screen=f"{where.step}-{where.part}".strip("-") or "home",
        query=where.query,
        folder=str(folder.root),
        other_lang=next(lang for lang in LANGUAGES if lang != where.lang),
        link=where.link,
        t=lambda key, **values: words(f"page.{key}", **values),
        edit=lambda op, **more: _json({"op": op, **more}),
        LARGEST=limits.MESH_BYTES,
        SOURCES=SOURCES,
        TABLES=",".join((*TEXT_TABLE_SUFFIXES, *WORKBOOK_SUFFIXES)),
    )


def _html(text: Text | str) -> Markup:
    from inclining.document.html.render import text_html

    return Markup(text_html(text))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
