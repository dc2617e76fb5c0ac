"""waitress, for Windows, where gunicorn does not run. It reads a whole body before answering."""

import socket
import sys
import time
from typing import Any, cast
from wsgiref.types import WSGIApplication

from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask

from mortalis_schemas.limits import BODY_BYTES, STALL_SECONDS
from mortalis_service.answer import to_json
from mortalis_service.problems import Problem
from mortalis_service.web.request_log import LOG
from mortalis_service.web.server import THREADS


def serve(app: WSGIApplication, listener: socket.socket) -> None:
    """Serve until stopped."""
    server: Any = create_server(
        app,
        sockets=[listener],
        threads=THREADS,
        connection_limit=2 * THREADS,
        # Up to here the application refuses, which keeps the connection. Past it waitress hangs up.
        max_request_body_size=2 * BODY_BYTES.value,
        # Past these sizes, users' data would go to temporary files.
        inbuf_overflow=sys.maxsize,
        outbuf_overflow=sys.maxsize,
        outbuf_high_watermark=2**20,
        recv_bytes=2**18,
        channel_timeout=STALL_SECONDS.value,
        cleanup_interval=1,
    )
    server.channel_class = _Channel
    LOG.info("Listening at: http://%s:%s", server.effective_host, server.effective_port)
    server.run()


class _Refusal(ErrorTask):
    """waitress's own refusals, as problem documents."""

    def execute(self) -> None:
        error = cast(Any, self.request).error
        if error.code == 413:
            problem = Problem.of(BODY_BYTES.exceeded("The request"))
        elif error.code == 500:
            problem = Problem(500, "The server failed. Please report it.")
        else:
            detail = "The request is not valid HTTP. Send it with an HTTP library."
            problem = Problem(error.code, detail)
        LOG.warning("- - - %d %s", error.code, type(error).__name__)
        body = to_json(problem.to_dict())
        self.status = f"{error.code} {error.reason}"
        self.response_headers = [("Content-Type", "application/problem+json")]
        self.set_close_on_finish()
        self.content_length = len(body)
        self.write(body)


class _Channel(HTTPChannel):
    """A connection that drops a client who stops reading, for whom waitress would wait for ever."""

    error_task_class = _Refusal
    _caught_up = 0.0

    def writable(self) -> bool:
        now = time.time()
        if not self.total_outbufs_len:
            self._caught_up = now
        elif now - max(self._caught_up, self.last_activity) > self.adj.channel_timeout:
            self.handle_close()
            return False
        return super().writable()
