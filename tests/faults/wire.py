"""HTTP by hand, for clients that misbehave, and the requests that the fault tests share."""

import contextlib
import http.client
import select
import socket
from typing import NamedTuple

import orjson

from mortalis_service.methods import METHODS
from tests.faults.processes import PATIENCE

RATES = METHODS["/lifetable"].example
GOOD_BODY = orjson.dumps(RATES)
LONG_BATCH_PATH = "/batch/model-table/lookup"


def long_batch(items=50_000, tables=True):
    """A small request whose answer, with tables, is far more than any socket's buffer holds."""
    defaults = {"sex": "female", "e0": 60}
    return orjson.dumps({"defaults": defaults, "items": [{}] * items, "tables": tables})


def head(path="/lifetable", length=None, verb="POST", **headers):
    """A request up to its body, which is chunked if it has no length."""
    framing = {"Transfer-Encoding": "chunked"} if length is None else {"Content-Length": length}
    fields = {"Host": "127.0.0.1", "Content-Type": "application/json"} | framing
    fields |= {name.replace("_", "-"): value for name, value in headers.items()}
    lines = [f"{verb} {path} HTTP/1.1", *(f"{name}: {value}" for name, value in fields.items())]
    return "\r\n".join([*lines, "", ""]).encode()


def chunked(body, size=2**20):
    pieces = [body[start : start + size] for start in range(0, len(body), size)]
    return b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in [*pieces, b""])


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def problem(self, status):
        """The detail of the problem document that this must be."""
        assert (self.status, self.headers["Content-Type"]) == (status, "application/problem+json")
        document = orjson.loads(self.body)
        assert document.keys() == {"type", "title", "status", "detail", "errors", "error_count"}
        assert document["status"] == status
        return document["detail"]


class Connection:
    """One connection, which is never reopened."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=PATIENCE)

    def send(self, *pieces):
        for piece in pieces:
            self.socket.sendall(piece)
        return self

    def post(self, path, body, **headers):
        return self.send(head(path, len(body), **headers), body)

    def begin_reply(self):
        response = http.client.HTTPResponse(self.socket)
        response.begin()
        return response

    def reply(self):
        with self.begin_reply() as response:
            return Reply(response.status, response.headers, response.read())

    def still_works(self, **headers):
        return self.post("/lifetable", GOOD_BODY, **headers).reply().status == 200

    def has_news(self, seconds=0):
        """Whether the server has answered or hung up."""
        return bool(select.select([self.socket], [], [], seconds)[0])

    def read_to_end(self):
        pieces = []
        with contextlib.suppress(ConnectionResetError):
            while piece := self.socket.recv(2**20):
                pieces.append(piece)
        return b"".join(pieces)
