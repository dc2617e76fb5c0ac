"""gunicorn's threaded worker, mended so that no client can hold it up.

The worker's methods are not a public interface, so pyproject.toml holds gunicorn to one major
version. The tests in tests/faults tell whether the next one will do.
"""

import contextlib
import ctypes
import os
import platform
import socket
from time import monotonic
from typing import Any
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication
from gunicorn.http import errors
from gunicorn.workers.gthread import ThreadWorker

from mortalis_schemas.limits import STALL_SECONDS
from mortalis_service.answer import to_json
from mortalis_service.problems import Problem
from mortalis_service.web.paced_socket import PacedSocket
from mortalis_service.web.request_log import LOG
from mortalis_service.web.server import KEEP_ALIVE_SECONDS, THREADS, graceful_seconds

# A client sends its whole body before it reads a refusal, but an endless one is not waited for.
_MOST_DRAINED = 2**30
_CHUNK_BYTES = 2**18
_LINGER_SECONDS = 2
# A worker that has not run its loop for this long is replaced. Parsing a large body stops the loop.
_HUNG_SECONDS = 120
_SHARED_MEMORY = "/dev/shm"
_M_ARENA_MAX = -8  # from glibc's malloc.h
_STATUSES = {
    errors.LimitRequestLine: 414,
    errors.ExpectationFailed: 417,
    errors.LimitRequestHeaders: 431,
}


def serve(app: WSGIApplication, listener: socket.socket, workers: int) -> None:
    """Serve until stopped, with this many processes."""
    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": Worker,
        "threads": THREADS,
        "preload_app": True,
        "control_socket_disable": True,
        "keepalive": KEEP_ALIVE_SECONDS,
        "graceful_timeout": graceful_seconds(),
        "timeout": _HUNG_SECONDS,
        "sendfile": False,  # it would go round PacedSocket
        # The heartbeat is an empty, nameless file, and a container's /tmp may be read-only.
        "worker_tmp_dir": _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> WSGIApplication:
            return app

    _share_heaps_between_threads()
    Server().run()


def _share_heaps_between_threads() -> None:
    """glibc gives threads heaps of their own, and each keeps up to 64 MiB after a large request."""
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


class Worker(ThreadWorker):  # type: ignore[misc]
    """One loop accepts connections, and a thread has each from its request to its response."""

    def handle(self, conn: Any) -> object:
        """Serve one request, in a thread. False means that the connection is over."""
        if isinstance(conn.sock, PacedSocket):
            conn.sock.renew_patience()
        else:
            conn.sock = PacedSocket(conn.sock, STALL_SECONDS.value)
        outcome = super().handle(conn)
        if outcome is False:
            _hang_up(conn.sock)
        return outcome

    def handle_request(self, req: Any, conn: Any) -> bool:
        """Answer first and then discard an unread body, so that a refusal comes at once."""
        keep_alive = super().handle_request(req, conn)
        return _drained(req.body) and keep_alive

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: Exception) -> None:
        """Refuse what is not HTTP. gunicorn would log the faulty line, which may be users' data."""
        fault = type(exc).__name__
        if req is None and isinstance(exc, errors.ParseException):
            detail = f"The request is not valid HTTP ({fault}). Send it with an HTTP library."
            problem = Problem(_STATUSES.get(type(exc), 400), detail)
        else:
            problem = Problem(500, f"The server failed ({fault}). Please report it.")
        LOG.warning("- - - %d %s", problem.status, fault)
        with contextlib.suppress(OSError):
            client.sendall(_last_response(problem))

    def set_accept_enabled(self, enabled: bool) -> None:
        """On a stop, close the port. gunicorn would leave new clients waiting until the end."""
        super().set_accept_enabled(enabled)
        if not (enabled or self.alive):
            for listener in self.sockets:
                self._accept_waiting(listener)
                listener.close()

    def is_parent_alive(self) -> bool:
        """An orphan stops as if it had been told to, so that its successor can have the port."""
        self.alive: bool = self.alive and super().is_parent_alive()
        return self.alive

    def handle_quit(self, sig: int, frame: object) -> None:
        """Ctrl-C. A normal exit would wait for every thread, and there is nothing to save."""
        os._exit(0)

    def _accept_waiting(self, listener: Any) -> None:
        listener.setblocking(False)
        accepted = None
        while accepted != self.nr_conns and self.nr_conns < self.worker_connections:
            accepted = self.nr_conns
            self.accept(listener)


def _drained(body: Any) -> bool:
    """Read what is left of a body, and tell whether the connection is fit for another request."""
    if not body.failed:
        with contextlib.suppress(OSError, errors.ParseException):
            for _ in range(_MOST_DRAINED // _CHUNK_BYTES):
                if not body.read(_CHUNK_BYTES):
                    return True
    return False


def _hang_up(connection: socket.socket) -> None:
    """Let the client read the last response before the close.

    gunicorn does that in its one loop, where each client that lingers stops all others for 2 s.
    """
    deadline = monotonic() + _LINGER_SECONDS
    with contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_WR)
        while (seconds := deadline - monotonic()) > 0:
            connection.settimeout(seconds)
            if not connection.recv(_CHUNK_BYTES):
                break
    with contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_RD)


def _last_response(problem: Problem) -> bytes:
    document = problem.to_dict()
    body = to_json(document)
    head = (
        f"HTTP/1.1 {problem.status} {document['title']}\r\nConnection: close\r\n"
        f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return head.encode() + body
