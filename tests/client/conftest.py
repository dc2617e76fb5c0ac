from types import SimpleNamespace

import pytest

from mortalis_client import Client, transport
from mortalis_service.methods import METHODS
from tests.client.mocks import Mock


@pytest.fixture
def client(server):
    with Client(server, retries=0) as client:
        yield client


@pytest.fixture
def rates():
    """A request for a life table that raises no warning."""
    return METHODS["/lifetable"].example


@pytest.fixture
def mock():
    """Starts a server that gives these replies."""
    started = []

    def start(*replies):
        started.append(Mock(replies))
        return started[-1]

    yield start
    for server in started:
        server.shutdown()
        server.server_close()


@pytest.fixture
def pauses(monkeypatch):
    """The seconds that the client would have slept between attempts."""
    slept = []
    monkeypatch.setattr(transport, "time", SimpleNamespace(sleep=slept.append))
    return slept
