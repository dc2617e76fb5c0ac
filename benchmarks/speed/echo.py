"""The yardstick: Flask and orjson sending a request back, under the service's own gunicorn."""

import sys

import orjson
from flask import Flask, Response, request

from mortalis_service.web.server import serve

app = Flask(__name__)


@app.post("/echo")
def echo() -> Response:
    return Response(orjson.dumps(orjson.loads(request.get_data())), content_type="application/json")


@app.get("/health")
def health() -> str:
    return "ok"


if __name__ == "__main__":
    serve(app, "127.0.0.1", int(sys.argv[-1]), workers=1)
