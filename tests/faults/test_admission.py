"""Heavy requests wait for one another."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from flask import Flask
from werkzeug.test import Client

from mortalis_service.web import errors, request_log
from mortalis_service.web.admission import Admission
from mortalis_service.web.body import read_body
from tests.faults.processes import PATIENCE

LARGEST = 2**20


@pytest.fixture
def post(monkeypatch):
    """Posts a body of this size. The request keeps its turn until its response is closed."""
    monkeypatch.setenv("MORTALIS_MAX_BODY_BYTES", str(LARGEST))
    monkeypatch.setenv("MORTALIS_MAX_QUEUE_SECONDS", "1")
    app = Flask(__name__)
    request_log.install(app)
    errors.install(app)
    app.post("/share")(lambda: str(1 / (len(read_body()) % 2)))
    client = Client(Admission(app))
    return lambda size: client.post("/share", data=b" " * size)


def test_a_large_body_is_refused_when_no_room_comes_but_a_smaller_one_fits(post):
    holding = post(LARGEST - 1)
    assert post(LARGEST - 1).status_code == 503
    assert holding.status_code == post(LARGEST // 2 - 1).status_code == 200


def test_a_waiting_request_goes_on_when_another_ends(post, monkeypatch):
    monkeypatch.setenv("MORTALIS_MAX_QUEUE_SECONDS", str(10 * PATIENCE))
    holding = post(LARGEST - 1)
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(post, LARGEST - 1)
        with pytest.raises(TimeoutError):
            waiting.result(0.3)
        holding.close()
        assert waiting.result(PATIENCE).status_code == 200


def test_a_failed_request_gives_up_its_turn(post):
    for _ in range(6):
        with post(LARGEST) as response:
            assert response.status_code == 500
