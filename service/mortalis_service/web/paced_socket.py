"""A connection that does not wait for ever, whether the client is silent or only drips."""

import errno
import socket
from collections.abc import Callable
from time import monotonic
from typing import Any, TypeVar

SLOWEST_BYTES_PER_SECOND = 4096

Result = TypeVar("Result")


class PacedSocket(socket.socket):
    """Waiting for the client uses up patience, and each byte moved earns some back.

    A plain timeout would let one byte a minute hold a thread, and would cut off a long `sendall`.
    """

    def __init__(self, plain: socket.socket, stall_seconds: float) -> None:
        super().__init__(plain.family, plain.type, plain.proto, plain.detach())
        self._most_patience = self._patience = stall_seconds

    def renew_patience(self) -> None:
        """Begin a new request."""
        self._patience = self._most_patience

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        try:
            data = super().recv(size, flags | socket.MSG_DONTWAIT)
        except BlockingIOError:
            data = self._waiting(super().recv, size, flags)
        self._earn(len(data))
        return data

    def sendall(self, data: Any, flags: int = 0, /) -> None:
        rest = memoryview(data)
        while rest:
            try:
                sent = self.send(rest, flags | socket.MSG_DONTWAIT)
            except BlockingIOError:
                sent = self._waiting(self.send, rest, flags)
            self._earn(sent)
            rest = rest[sent:]

    def _earn(self, size: int) -> None:
        self._patience = min(self._patience + size / SLOWEST_BYTES_PER_SECOND, self._most_patience)

    def _waiting(self, move: Callable[..., Result], *arguments: object) -> Result:
        began, usual = monotonic(), self.gettimeout()
        self.settimeout(max(self._patience, 0))
        try:
            return move(*arguments)
        except (TimeoutError, BlockingIOError):
            # gunicorn takes this for a client that left, and logs no traceback.
            raise ConnectionResetError(errno.ECONNRESET, "The client stalled") from None
        finally:
            self._patience -= monotonic() - began
            self.settimeout(usual)
