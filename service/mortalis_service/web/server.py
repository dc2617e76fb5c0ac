"""The production server: gunicorn, or waitress on Windows."""

import logging
import socket
import sys
from importlib.util import find_spec
from wsgiref.types import WSGIApplication

from mortalis_schemas.limits import BATCH_SECONDS, QUEUE_SECONDS
from mortalis_service.web.admission import Admission
from mortalis_service.web.request_log import LOG

# A thread mostly waits for its client, and is started only when needed. Admission bounds the work.
THREADS = 128
KEEP_ALIVE_SECONDS = 5
HAS_GUNICORN = sys.platform != "win32" and find_spec("gunicorn") is not None

_SENDING_SECONDS = 20
_BACKLOG = 2048


class CannotListenError(Exception):
    """The address is taken, forbidden or unknown."""


def graceful_seconds() -> int:
    """How long a stop waits: enough for a batch to get its turn, run and be sent."""
    return QUEUE_SECONDS.value + BATCH_SECONDS.value + _SENDING_SECONDS


def serve(app: WSGIApplication, host: str, port: int, workers: int) -> None:
    """Serve until stopped. Raises `CannotListenError`."""
    listener = _listen(host, port)
    _log_to_standard_error()
    if HAS_GUNICORN:
        from mortalis_service.web import gunicorn_server

        gunicorn_server.serve(Admission(app), listener, workers)
    else:
        from mortalis_service.web import waitress_server

        waitress_server.serve(Admission(app), listener)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise CannotListenError(f"Cannot listen on {host}, port {port}: {cause}.") from None


def _log_to_standard_error() -> None:
    logging._srcfile = None  # the logging HOWTO's way to skip a search for each line's caller
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    LOG.propagate = False
