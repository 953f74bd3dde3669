"""Who may talk to the page: a browser on this computer that was given the address, and nobody else."""

import hmac
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from inclining.language.phrasebook import LANGUAGES, Phrasebook

LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    """Serves `app` under ``/<token>/`` only.

    The token stands in the path, so that every relative address carries it. A cookie would not do:
    browsers send cookies to every port of a host.
    """

    def __init__(self, app: WSGIApplication, token: str) -> None:
        self._app, self._prefix = app, f"/{token}"

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *rest: Any) -> Any:
            own = [header for header in headers if header[0] not in _HEADERS]
            return start_response(status, [*own, *_HEADERS.items()], *rest)

        if not self._admits(environ):
            start("403 Forbidden", [("Content-Type", "text/plain; charset=utf-8")])
            return ["\n\n".join(Phrasebook(lang).phrase("page.refused") for lang in LANGUAGES).encode()]
        environ["SCRIPT_NAME"] = self._prefix
        environ["PATH_INFO"] = environ["PATH_INFO"].removeprefix(self._prefix)
        return self._app(environ, start)

    def _admits(self, environ: WSGIEnvironment) -> bool:
        host, wanted = environ.get("HTTP_HOST"), f"{self._prefix}/"
        given = environ.get("PATH_INFO", "")[: len(wanted)]
        return (
            # Any other name is an outside site's, pointed at this computer.
            host in [f"{name}:{environ['SERVER_PORT']}" for name in (LOOPBACK, "localhost")]
            and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"
            and hmac.compare_digest(given.encode(), wanted.encode())
        )
