"""Replicas behind real nginx, with the configuration in deploy/."""

import os
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from mortalis_client import Client
from mortalis_schemas.limits import BODY_BYTES
from tests.faults.processes import mortalis, nginx, wait_for
from tests.faults.wire import GOOD_BODY, LONG_BATCH_PATH, RATES, head, long_batch


@pytest.fixture
def proxy(patient, tmp_path):
    with nginx(tmp_path, [patient.port, patient.port]) as server:
        yield server


def test_no_request_is_lost_as_a_worker_and_then_a_replica_are_killed(tmp_path, connect):
    with (
        mortalis(tmp_path) as first,
        mortalis(tmp_path) as second,
        nginx(tmp_path, [first.port, second.port]) as proxy,
        Client(proxy.url) as client,
        ThreadPoolExecutor(8) as pool,
    ):
        (worker,) = first.workers
        faults = {1500: lambda: os.kill(worker, signal.SIGKILL), 3000: second.kill}

        def ask(number):
            if number in faults:
                faults[number]()
            # Each has its own radix, so that an answer to the wrong request would show.
            return client.lifetable(**RATES, radix=number).tables["life_table"]["lx"][0]

        numbers = range(1001, 6001)
        assert list(pool.map(ask, numbers)) == list(numbers)
        assert first.workers not in ([], [worker])
        assert " POST /lifetable 200 " in second.log
        assert 'said="502, 200"' in proxy.log

        first.kill()
        reply = connect(proxy).post("/lifetable", GOOD_BODY, X_Request_ID="last").reply()
        assert "No replica" in reply.problem(502)
        assert reply.headers["X-Request-ID"] == "last"


def test_nginx_itself_repeats_a_post_that_a_dying_replica_took(patient, tmp_path, connect):
    taken = []

    def take_and_die(listener):
        while not taken or not taken[-1].startswith(b"POST"):
            with listener.accept()[0] as connection:
                taken.append(connection.recv(2**16))

    with socket.create_server(("127.0.0.1", 0)) as dying:
        threading.Thread(target=take_and_die, args=[dying], daemon=True).start()
        with nginx(tmp_path, [dying.getsockname()[1], patient.port]) as proxy:
            connection = connect(proxy)
            for _ in range(4):
                assert connection.still_works()
                if taken and taken[-1].startswith(b"POST"):
                    break
    assert taken[-1].startswith(b"POST /lifetable")


def test_stalled_requests_never_reach_a_replica(proxy, connect):
    stalled = [connect(proxy).send(head(length=1000), b"{") for _ in range(300)]
    assert proxy.is_healthy()
    assert not any(connection.has_news() for connection in stalled)


def test_a_batch_streams_through(proxy, patient, connect):
    batch = connect(proxy).post(LONG_BATCH_PATH, long_batch(), X_Request_ID="streamed")
    with batch.begin_reply() as reply:
        assert reply.read(12) == b'{"results":['
        assert " streamed POST " not in patient.log
    batch.socket.close()
    wait_for(lambda: " streamed POST " in patient.log)


def test_the_largest_body_passes_and_nginx_refusals_are_problems(proxy, connect):
    largest = BODY_BYTES.default
    assert connect(proxy).post("/lifetable", GOOD_BODY.ljust(largest)).reply().status == 200
    assert f"{largest:,} bytes" in connect(proxy).send(head(length=largest + 1)).reply().problem(
        413
    )
    connect(proxy).send(b"Perera,1961\r\n\r\n").reply().problem(400)
    connect(proxy).send(head("/" + "a" * 9000, 0)).reply().problem(400)
    connect(proxy).send(head("/.problem/502", 0)).reply().problem(404)
    assert "Perera" not in proxy.log


def test_a_redirect_keeps_the_callers_scheme_and_port(proxy, connect):
    assert connect(proxy).send(head("/docs//", 0, "GET")).reply().headers["Location"] == "/docs/"


def test_both_logs_have_the_id_and_neither_has_the_query(proxy, patient, tmp_path):
    for given in ({"X-Request-ID": "job-7"}, {"X-Request-ID": "not fit"}, {}):
        response = proxy.post("/lifetable?table=Perera", json=RATES, headers=given)
        identifier = response.headers["X-Request-ID"]
        assert (identifier == "job-7") == (given.get("X-Request-ID") == "job-7")
        line = f" {identifier} POST /lifetable {response.status_code} "
        wait_for(lambda line=line: line in proxy.log and line in patient.log)
    assert "Perera" not in proxy.log + patient.log + (tmp_path / "error.log").read_text()
