"""Starting the page's server on loopback."""

import contextlib
import logging
import secrets
import socket
import threading
import time
from urllib.parse import urlencode

from waitress.server import create_server

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.web.app import LARGEST_REQUEST, create_app
from inclining.web.guard import LOOPBACK, Guard
from inclining.web.store.folder import Folder

# The same port as last time, if it is free: only then can a new tab hand its token to an old one.
_USUAL_PORTS = (*range(8305, 8315), 0)
_LAST_ANSWER = 0.3  # s in which the answer to a request to quit is sent
_FIRST_SCREEN = 1.0  # s in which the first screen has the processor to itself


class Server:
    """The page for one working folder. It listens from the start, and answers once `run` is called."""

    def __init__(self, folder: Folder, port: int | None, lang: str) -> None:
        self._token, listener = secrets.token_urlsafe(24), _listen(port)
        self._lang, self._stopping = lang, threading.Event()
        self._port = listener.getsockname()[1]
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a busy moment is no news to a surveyor
        self._server = create_server(
            Guard(create_app(folder, lang, self._stopping.set), self._token),
            sockets=[listener],
            threads=6,
            max_request_body_size=LARGEST_REQUEST,
        )

    def address(self, trial: str = "") -> str:
        """Return the address of the list of trials, or of one trial."""
        query = f"?{urlencode({'trial': trial})}" if trial else ""
        return f"http://{LOOPBACK}:{self._port}/{self._token}/{query}"

    def run(self) -> None:
        """Serve until interrupted, or told to quit."""
        timer = threading.Timer(_FIRST_SCREEN, _warm_up, (self._lang,))
        timer.daemon = True
        timer.start()
        threading.Thread(target=self._server.run, daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            while not self._stopping.wait(_LAST_ANSWER):  # on Windows a plain wait is deaf to Ctrl+C
                pass
            time.sleep(_LAST_ANSWER)
        self._server.task_dispatcher.shutdown()  # lets a save that is under way finish


def _warm_up(lang: str) -> None:
    """Load the calculations and draw the sketch while the surveyor reads the first screen."""
    import inclining.web.screens.panels  # noqa: F401
    from inclining.report.blank.sketch import axes_sketch
    from inclining.web.screens.workspace import WORKING

    with WORKING:
        axes_sketch(lang, False)


def _listen(port: int | None) -> socket.socket:
    cause = ""
    for candidate in _USUAL_PORTS if port is None else (port,):
        try:
            return socket.create_server((LOOPBACK, candidate))
        except (OSError, OverflowError) as error:
            cause = str(error)
    raise InputError([note("page.port_taken", port=str(port), cause=cause)])
