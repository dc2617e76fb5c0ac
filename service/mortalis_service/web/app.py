"""The Flask application."""

from flask import Flask

from mortalis_schemas.limits import LIMITS
from mortalis_service.settings import Settings
from mortalis_service.web import access, body, errors, method_routes, pages, request_log


def create_app(settings: Settings | None = None) -> Flask:
    """The service, with its settings from the environment unless they are given."""
    for limit in LIMITS:
        _ = limit.value  # a mistyped setting stops the start, not some later request
    app = Flask(__name__, static_folder=None)
    request_log.install(app)
    access.install(app, settings or Settings.from_environment())
    body.install(app)
    errors.install(app)
    method_routes.install(app)
    pages.install(app)
    return app
