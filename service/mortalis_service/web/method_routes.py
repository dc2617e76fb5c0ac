"""A route for each method."""

from functools import partial

from flask import Flask, Response, request

from mortalis_service.json_input import parse_json
from mortalis_service.method import Method
from mortalis_service.methods import METHODS, run
from mortalis_service.problems import Problem
from mortalis_service.web.body import read_body
from mortalis_service.web.responses import json_response


def install(app: Flask) -> None:
    """Register the routes."""
    for method in METHODS.values():
        app.add_url_rule(method.path, method.identifier, partial(_answer, method), methods=["POST"])


def _answer(method: Method) -> Response:
    if not request.is_json:
        raise Problem(415, "Send the request with the header Content-Type: application/json.")
    return json_response(run(method, parse_json(read_body())).to_dict())
