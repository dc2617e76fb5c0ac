"""One line a request, with its id. Never a body or a query: users' data are confidential."""

import logging
import os
import re
import time
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, request
from werkzeug.wsgi import ClosingIterator

LOG = logging.getLogger("mortalis")

_ID = "mortalis.id"
_SAFE_ID = re.compile(r"[\w.:/+=-]{1,128}", re.ASCII)


def install(app: Flask) -> None:
    """Wrap the application, which costs a request less than Flask's hooks do."""
    app.wsgi_app = _logged(app.wsgi_app)  # type: ignore[method-assign,assignment]


def request_id() -> str:
    """The caller's `X-Request-ID` if it is fit for a log, or else one made here."""
    return str(request.environ.get(_ID, "-"))


def _logged(application: WSGIApplication) -> WSGIApplication:
    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        began, given = time.perf_counter(), environ.get("HTTP_X_REQUEST_ID", "")
        identifier = environ[_ID] = given if _SAFE_ID.fullmatch(given) else os.urandom(8).hex()
        code, is_streamed = "-", False

        def start(status: str, headers: list[tuple[str, str]], *rest: Any) -> Any:
            nonlocal code, is_streamed
            code, is_streamed = status[:3], "Content-Length" not in dict(headers)
            added = [("X-Request-ID", identifier), ("X-Content-Type-Options", "nosniff")]
            return start_response(status, headers + added, *rest)

        def log() -> None:
            verb = quote(environ["REQUEST_METHOD"])
            path = quote(environ["PATH_INFO"][:200], encoding="latin-1", errors="replace")
            milliseconds = 1000 * (time.perf_counter() - began)
            LOG.info("%s %s %s %s %.1f ms", identifier, verb, path, code, milliseconds)

        body = application(environ, start)
        if is_streamed:
            return ClosingIterator(body, log)
        log()
        return body

    return answer
