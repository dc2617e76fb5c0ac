"""The workbench: its files, and the two things that it needs of the service and no program does."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, abort, send_file

from mortalis_service.json_input import parse_json
from mortalis_service.settings import Settings
from mortalis_service.web.body import read_body
from mortalis_service.web.responses import json_response
from mortalis_service.web.workbench.paste import read_paste

_FOLDER = Path(__file__).with_name("static")
# Windows' registry can call a script text/plain, which browsers refuse to run as a module.
_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)


def install(app: Flask, settings: Settings) -> None:
    """Register the routes."""
    files = {path.name: path for path in _FOLDER.iterdir() if path.suffix in _TYPES}
    page = files.pop("index.html")

    @app.get("/")
    def workbench() -> Response:
        return _send(page)

    @app.get("/workbench/<name>")
    def workbench_file(name: str) -> Response:
        return _send(files.get(name) or abort(404))

    @app.get("/workbench/access")
    def workbench_access() -> Response:
        return json_response({"needs_key": bool(settings.api_keys)})

    @app.post("/workbench/paste")
    def workbench_paste() -> Response:
        return json_response(read_paste(parse_json(read_body())))

    app.wsgi_app = _with_quiet_refusals(app.wsgi_app)  # type: ignore[method-assign,assignment]


def _send(path: Path) -> Response:
    response = send_file(path, mimetype=_TYPES[path.suffix])
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["Referrer-Policy"] = "no-referrer"
    return response


def _with_quiet_refusals(application: WSGIApplication) -> WSGIApplication:
    """Send a 422 as a 200 to a caller that asks, with the problem document unchanged.

    Browsers log every 4xx as an error, and a mistyped cell is part of an analyst's ordinary work.
    This wraps Flask, so that the service's log keeps the true status.
    """

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start_quietly(status: str, *rest: Any) -> Any:
            return start_response("200 OK" if status.startswith("422") else status, *rest)

        is_asked = environ.get("HTTP_X_WORKBENCH_REFUSALS") == "quiet"
        return application(environ, start_quietly if is_asked else start_response)

    return answer
