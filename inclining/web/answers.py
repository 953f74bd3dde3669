"""What every route knows of its request, and how it answers."""

from collections.abc import Iterable

from flask import Response, current_app, jsonify, request

from inclining.language.phrasebook import LANGUAGES
from inclining.model.notice import Notice
from inclining.web.screens.where import Where
from inclining.web.words import PageWording


def where() -> Where:
    given = request.args
    lang, at = given.get("lang", ""), given.get("at", "")
    trial, step, part = (given.get(name, "") for name in ("trial", "step", "part"))
    number = int(at[:6]) if at.isdecimal() else None
    lang = lang if lang in LANGUAGES else current_app.config["LANG"]
    return Where(lang, trial, step, part, number, given.get("wide", ""))


def wording() -> PageWording:
    return PageWording(where().lang)


def answer(notices: Iterable[Notice | None], **more: object) -> Response:
    words = dict.fromkeys(str(wording().say(notice)) for notice in notices if notice)
    return jsonify(message="\n".join(line[:1].upper() + line[1:] for line in words), **more)
