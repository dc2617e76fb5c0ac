"""Retries, errors, keys and connections."""

import pickle
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from mortalis_client import (
    Client,
    InvalidRequest,
    MortalisError,
    ServiceUnavailable,
    UnexpectedReply,
)
from tests.client.mocks import ANSWER, HANG_UP, Reply, problem
from tests.support import free_port

PASSING = {
    "no reply": HANG_UP,
    "short of its length": Reply(missing=10),
    "broken chunks": Reply(framing="chunks", missing=20),
    "closed in mid JSON": Reply(framing="close", missing=10),
    **{
        str(status): Reply("<h1>Later</h1>", status, "text/html") for status in (429, 502, 503, 504)
    },
}


def page(status, **details):
    return Reply("<h1>Hello</h1>", status, "text/html", **details)


@pytest.mark.parametrize("fault", PASSING.values(), ids=PASSING)
def test_a_passing_fault_is_retried_with_the_same_bytes(mock, pauses, fault):
    service = mock(fault, fault, Reply())
    assert Client(service.url).run("lifetable", age=iter([0, 1])).summary == ANSWER["summary"]
    assert [seen.json for seen in service.seen] == [{"age": [0, 1]}] * 3
    assert len(pauses) == 2


@pytest.mark.parametrize(
    ("reply", "kind", "words"),
    [
        *(
            (Reply(problem(status, "Mend it."), status), InvalidRequest, "Mend it.")
            for status in (400, 401, 404, 413, 415, 422)
        ),
        (page(413), InvalidRequest, "proxy"),
        (page(403), InvalidRequest, "proxy"),
        (Reply(problem(500, "Report 12ab."), 500), ServiceUnavailable, "Report 12ab."),
        (page(500), ServiceUnavailable, "500"),
        (page(200), UnexpectedReply, "text/html"),
        (page(404), UnexpectedReply, "not as mortalis"),
        (Reply({"detail": "Not Found"}, 404), UnexpectedReply, "not as mortalis"),
        (Reply({"detail": "No", "errors": ["a", "b"]}, 404), UnexpectedReply, "not as mortalis"),
        (Reply({"ok": True}), UnexpectedReply, "not from mortalis"),
        (Reply([1]), UnexpectedReply, "not from mortalis"),
        (page(301, headers={"Location": "/login"}), UnexpectedReply, "redirects to /login"),
    ],
)
def test_any_other_failure_is_raised_at_once_and_survives_pickling(mock, reply, kind, words):
    service = mock(reply)
    with pytest.raises(kind, match=words) as caught:
        Client(service.url).run("lifetable")
    assert len(service.seen) == 1
    error, copy = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, MortalisError)
    assert error.status == reply.status
    assert error.body
    assert (type(copy), str(copy), vars(copy)) == (kind, str(error), vars(error))


def test_by_default_it_outlasts_the_ten_seconds_for_which_nginx_shuns_a_replica(mock, pauses):
    service = mock(page(502))
    with pytest.raises(ServiceUnavailable, match="9 attempts") as caught:
        Client(service.url).run("lifetable")
    assert (caught.value.status, caught.value.body) == (502, "<h1>Hello</h1>")
    assert sum(pauses) > 10
    assert pauses[:5] == sorted(pauses[:5])
    assert len(set(pauses[4:])) > 1, "the longest pauses have no jitter"


def test_retry_after_is_honoured_as_seconds_and_as_a_date(mock, pauses):
    date = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True)
    asks = [page(429, headers={"Retry-After": value}) for value in ("7", date, "soon")]
    Client(mock(*asks, Reply()).url).run("lifetable")
    assert pauses[0] == 7
    assert 60 < pauses[1] <= 100
    assert pauses[2] < 2


def test_a_request_to_wait_for_an_hour_is_reported_rather_than_slept_through(mock, pauses):
    with pytest.raises(ServiceUnavailable, match="Retry-After: 3600"):
        Client(mock(page(503, headers={"Retry-After": "3600"})).url).run("lifetable")
    assert pauses == []


def test_a_service_that_is_not_there(pauses):
    url = f"http://127.0.0.1:{free_port()}"
    with pytest.raises(ServiceUnavailable, match=f"{url} in 3 attempts.*mortalis serve") as caught:
        Client(url, retries=2).run("lifetable")
    assert caught.value.status is None


def test_a_timeout_is_not_retried(mock, pauses):
    release = threading.Event()
    service = mock(lambda seen: release.wait(5) and HANG_UP)
    with pytest.raises(ServiceUnavailable, match="longer timeout"):
        Client(service.url, timeout=0.05).run("lifetable")
    release.set()
    assert pauses == []


def test_the_key_is_sent_despite_netrc_and_is_never_shown(mock, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login someone password else")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    key = "open-sesame"
    service = mock(lambda seen: Reply(f"Denied: {seen.headers}", 403, "text/plain"))
    client = Client(service.url.replace("//", f"//user:{key}@"), api_key=key + "\n")
    with pytest.raises(InvalidRequest) as refused:
        client.run("lifetable")
    with pytest.raises(ValueError, match="api_key") as spoilt:
        Client(api_key=f"{key}\n{key}")
    assert service.seen[0].headers["Authorization"] == f"Bearer {key}"
    told = traceback.format_exception(refused.value) + traceback.format_exception(spoilt.value)
    assert key not in f"{client!r} {vars(refused.value)} {told}"


@pytest.mark.parametrize("setting", [{"url": "localhost:8000"}, {"timeout": 0}, {"retries": -1}])
def test_a_bad_setting_is_named(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        Client(**setting)


def test_each_thread_keeps_its_own_connection_until_the_client_is_closed(mock):
    service = mock(Reply())
    with Client(service.url) as client, ThreadPoolExecutor(1) as other:
        for _ in range(2):
            client.run("lifetable")
            other.submit(client.run, "lifetable").result()
    client.run("lifetable")
    here, there, here_again, there_again, reopened = (seen.port for seen in service.seen)
    assert (here, there) == (here_again, there_again)
    assert len({here, there, reopened}) == 3


def test_a_client_can_be_handed_to_another_process(mock):
    service = mock(Reply())
    pickle.loads(pickle.dumps(Client(f"{service.url}/under/", api_key="k"))).run("lifetable")
    assert service.seen[0].path == "/under/lifetable"
    assert service.seen[0].headers["Authorization"] == "Bearer k"
