"""A loopback server that misbehaves to order."""

import json
import threading
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

ANSWER = {"summary": {"e0": 61.5}, "tables": {}, "warnings": [], "method": {"name": "Mock"}}


@dataclass
class Seen:
    """A request as it arrived."""

    path: str
    headers: Message
    body: bytes
    port: int

    @property
    def json(self):
        return json.loads(self.body)


@dataclass
class Reply:
    """`framing` says how the body's end is marked, and `missing` how many bytes never come."""

    body: object = field(default_factory=lambda: ANSWER)
    status: int = 200
    media_type: str = "application/json"
    headers: dict = field(default_factory=dict)
    framing: str = "length"
    missing: int = 0


HANG_UP = object()


def problem(status, detail="No.", pointer=""):
    errors = [{"pointer": pointer, "detail": detail}]
    return {"status": status, "detail": detail, "errors": errors, "error_count": 1}


class Mock(ThreadingHTTPServer):
    """Gives its replies in turn, and repeats the last. A reply may be a function of the request."""

    def __init__(self, replies):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.replies, self.seen = list(replies), []
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        seen = Seen(self.path, self.headers, body, self.client_address[1])
        self.server.seen.append(seen)
        replies = self.server.replies
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        reply = reply(seen) if callable(reply) else reply
        if reply is HANG_UP:
            self.close_connection = True
        else:
            self._send(reply)

    def _send(self, reply):
        body = (reply.body if isinstance(reply.body, str) else json.dumps(reply.body)).encode()
        self.send_response(reply.status)
        for name, value in (reply.headers | {"Content-Type": reply.media_type}).items():
            self.send_header(name, value)
        if reply.framing == "length":
            self.send_header("Content-Length", len(body))
        if reply.framing == "chunks":
            self.send_header("Transfer-Encoding", "chunked")
            body = b"%x\r\n%b\r\n0\r\n\r\n" % (len(body), body)
        self.end_headers()
        self.wfile.write(body[: len(body) - reply.missing])
        self.close_connection = bool(reply.missing) or reply.framing == "close"

    def log_message(self, *arguments):
        pass
