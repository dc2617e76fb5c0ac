"""Reading a request's body within the limit, and leaving the connection fit for the next one."""

import contextlib
import socket
from collections.abc import Iterator

from flask import Flask, Response, request
from werkzeug.exceptions import ClientDisconnected

from mortalis_schemas.limits import BODY_BYTES
from mortalis_service.problems import Problem

STALL_SECONDS = 30
_CHUNK_BYTES = 2**18
# A client sends its whole body before it reads a refusal, but an endless one is not waited for.
_MOST_DRAINED = 2**30


def install(app: Flask) -> None:
    """Register the hook that reads what a refused request left unread."""
    app.after_request(_drain)


def read_body() -> bytes:
    """The body. Flask's own limit is not used, because it cuts a chunked body off silently."""
    BODY_BYTES.check(request.content_length or 0, "The request")
    chunks, size = [], 0
    try:
        for chunk in _chunks():
            size += len(chunk)
            BODY_BYTES.check(size, "The request")
            chunks.append(chunk)
    except (OSError, ClientDisconnected):
        request.environ["mortalis.read"] = True
        raise Problem(400, "The body stalled or broke off before its end. Send it again.") from None
    request.environ["mortalis.read"] = True
    return b"".join(chunks)


def _chunks() -> Iterator[bytes]:
    # gunicorn's own timeout does not end a stalled upload in a threaded worker.
    connection: socket.socket | None = request.environ.get("gunicorn.socket")
    if connection is not None:
        connection.settimeout(STALL_SECONDS)
    while chunk := request.stream.read(_CHUNK_BYTES):
        yield chunk


def _drain(response: Response) -> Response:
    if not request.environ.get("mortalis.read"):
        drained = 0
        with contextlib.suppress(OSError, ClientDisconnected):
            for chunk in _chunks():
                drained += len(chunk)
                if drained > _MOST_DRAINED:
                    break
    return response
