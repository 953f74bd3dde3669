"""The page's routes. All but ``/`` and ``/download`` answer in JSON, with a `message` if there is one."""

import json
import mimetypes
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args
from urllib.parse import quote

from flask import Flask, Response, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.text import Text
from inclining.model.notice import note
from inclining.readers import limits
from inclining.readers.files import TEXT_TABLE_SUFFIXES, WORKBOOK_SUFFIXES
from inclining.web.answers import answer, where, wording
from inclining.web.home_routes import add_home_routes
from inclining.web.screens.steps import SOURCES, screen_of
from inclining.web.screens.where import Pace, Where, element_id
from inclining.web.store.folder import Folder
from inclining.web.store.text import values_of
from inclining.web.store.versions import NotSavedError, Outcome, TrialFile
from inclining.web.tracing import add_tracing_routes
from inclining.web.words import PageWording

if TYPE_CHECKING:
    from inclining.web.actions import Reply

LARGEST_REQUEST = limits.MESH_BYTES + limits.MEGABYTE
_FEW_COLUMNS = 5
_VOWEL, _CONSONANT = "[аеёиоуыэюя]", "[б-джзк-нп-тф-щ]"
_SYLLABLE = re.compile(rf"(?:(?<=\w\w{_VOWEL})|(?<=\w{_VOWEL}{_CONSONANT}))(?={_CONSONANT}{_VOWEL}\w)")
_MOST_MARKED = 50  # fields that an undo points at


def create_app(folder: Folder, default_lang: str, stop: Callable[[], None] = lambda: None) -> Flask:
    """Return the application for one working folder. It trusts its caller: see `Guard`."""
    # Windows may have scripts as plain text, which browsers will not run.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST, LANG=default_lang)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters |= {"text": _html, "json": _json, "heading": _heading}
    add_home_routes(app, folder)

    def file() -> TrialFile:
        return TrialFile(folder, where().trial)

    add_tracing_routes(app, file)

    @app.get("/")
    def screen() -> str:
        here, fault = where(), ""
        if here.trial:
            from inclining.web.screens.view import trial_screen
            from inclining.web.screens.workspace import WORKING

            # A browser asks for the slow part afterwards. Any other caller gets the screen whole.
            usual: Pace = "quick" if request.headers.get("Sec-Fetch-Mode") == "navigate" else "whole"
            pace: Pace = next((one for one in get_args(Pace) if one == request.args.get("pace")), usual)
            try:
                with WORKING:
                    return _render(folder, *trial_screen(file(), here, wording(), pace))
            except InputError as error:
                fault = wording().describe(error)
        from inclining.web.screens import home

        return _render(folder, "home", Where(here.lang), home.contents(folder, wording()) | {"fault": fault})

    @app.post("/edit")
    def edit() -> Response:
        from inclining.web.actions import Request, perform

        asked = Request.model_validate_json(request.data)
        return _saved(*perform(file(), asked.version, asked.edits, wording()))

    @app.post("/check")
    def check() -> Response:
        return _saved(file().compare(str(request.json["version"]))) if where().trial else answer(())

    @app.post("/quit")
    def quit_program() -> Response:
        stop()
        return answer([note("page.quit.done")])

    @app.get("/download")
    def download() -> Response:
        from inclining.web.downloads import document, trial_file
        from inclining.web.screens.workspace import WORKING, Workspace

        what, trial = Path(request.args["what"]), file()
        stem, suffix = Path(trial.name).stem, what.suffix
        with WORKING:
            workspace = Workspace(trial, values_of(trial.current().text), wording())
            if what.stem == "trial":
                data, suffix = trial_file(workspace, suffix)
            else:
                data = document(workspace, what.stem, suffix)
                stem = str(wording()(f"page.download.{what.stem}", name=stem))
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(stem + suffix, safe='')}"}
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
        return jsonify(message=wording().describe(as_input_error(error))), status

    return app


def _saved(outcome: Outcome, reply: "Reply | None" = None) -> Response:
    """Answer with the version on disk, the buttons of the message, and where to look."""
    words, here = wording(), where()
    offers = {key: one.model_dump() for key, one in reply.offers.items()} if reply else {}
    if outcome.kept:
        offers = {"page.saving.restore_mine": {"op": "restore", "text": outcome.kept}}
    changed = reply.changed[:_MOST_MARKED] if reply else []
    screens = [screen_of(place, here) for place in changed]
    if reply and reply.goes:
        screens = [replace(here, at=reply.goes["at"])]
    return answer(
        [*(reply.notices if reply else ()), outcome.notice],
        version=outcome.version,
        kept=outcome.kept,
        offers=[{"label": words.phrase(key), "edit": edit} for key, edit in offers.items()],
        options=reply.options if reply else [],
        changed=[element_id(place) for place in changed],
        query=screens[0].query if screens and here not in screens else None,
    )


def _render(folder: Folder, template: str, where: Where, context: dict[str, Any]) -> str:
    words = PageWording(where.lang)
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


def _heading(label: str, columns: int) -> str:
    """Keep a unit with its name; but in a crowded table, let a long Russian word break between syllables."""
    if columns <= _FEW_COLUMNS:
        return label.replace(", ", ",\u00a0")
    return _SYLLABLE.sub("\u00ad", label)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
