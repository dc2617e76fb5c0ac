"""One line a request, with its id. Never a body or a query: users' data are confidential."""

import logging
import os
import re
import time
from urllib.parse import quote

from flask import Flask, Response, request

LOG = logging.getLogger("mortalis")

_SAFE_ID = re.compile(r"[\w.:/+=-]{1,128}", re.ASCII)


def install(app: Flask) -> None:
    """Register the hooks, before any that can refuse a request."""
    app.before_request(_begin)
    app.after_request(_end)


def request_id() -> str:
    """The caller's `X-Request-ID` if it is fit for a log, or else one made here."""
    return str(request.environ.get("mortalis.id", "-"))


def _begin() -> None:
    environ = request.environ
    given = environ.get("HTTP_X_REQUEST_ID", "")
    environ["mortalis.id"] = given if _SAFE_ID.fullmatch(given) else os.urandom(8).hex()
    environ["mortalis.began"] = time.perf_counter()


def _end(response: Response) -> Response:
    identifier, began = request_id(), request.environ["mortalis.began"]
    line = (
        f"{identifier} {quote(request.method)} {quote(request.path[:200])} {response.status_code}"
    )
    response.headers["X-Request-ID"] = identifier
    response.headers["X-Content-Type-Options"] = "nosniff"

    def log() -> None:
        LOG.info("%s %.1f ms", line, 1000 * (time.perf_counter() - began))

    if response.is_streamed and not response.direct_passthrough:
        response.call_on_close(log)
    else:
        log()
    return response
